"""The look of the sheets: colours, headings, and a meeting as the text of a cell."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

from ...model import Resource
from ..entries import Entry, Stretch
from ..handout import Handout
from ..master import Block, Look, Master
from .book import Font, Run, Style
from .measure import ems
from .sheet import Sheet

MUTED, NAVY, RED, PALE = "4A5866", "1F3A56", "B3261E", "EEF2F6"
FAULT_FILL = "FBDDDA"
FILLS: dict[Look, str] = {"own": "E4EFFA", "joint": "E3F3E6", "block": "FDF1D6"}
_KEYS: dict[Look, str] = {"own": "A9CBEE", "joint": "A5D6AF", "block": "F3D48A"}  # darker, to show in a small square

PLAIN = Style(Font(9), align="left", edges="    ")
SUBTITLE = PLAIN._replace(font=Font(11, True, NAVY))
WARNING = PLAIN._replace(font=Font(10, True, RED))
HEAD = Style(Font(10, True, "FFFFFF"), NAVY, edges="||||")
LABEL = Style(Font(9, True), PALE, edges="||||")
# Of tables
TITLE = HEAD._replace(align="left")
FIELD = Style(Font(9), align="left")
FIELD_NAME = FIELD._replace(font=Font(9, True), fill=PALE)
REMARK = PLAIN._replace(font=Font(8, False, MUTED))

_MOST_IN_TWO_FONTS = 5_000  # meetings


def is_large(handout: Handout) -> bool:
    """Whether to draw more plainly: XlsxWriter takes ten times as long over a cell in two fonts."""
    return len(handout.result.timetable.placements) > _MOST_IN_TWO_FONTS


def _in_one_font(text: list[Run], font: Font) -> list[Run]:
    return [(font, "".join([words for _, words in text]))]


class Painter:
    """Words meetings in one size of type. `joiner` stands between their details."""

    def __init__(self, handout: Handout, master: Master, size: float, joiner: str) -> None:
        self._handout, self._master, self._joiner = handout, master, joiner
        self._name, self._small = Font(size, True), Font(max(size - 2, min(size - 1, 8)), False, MUTED)
        self._only_font = Font(self._small.size) if is_large(handout) else None
        self._style = cache(lambda fill, edges: Style(self._name, fill, edges=edges))

    def text(
        self,
        item: Entry | Block,
        stretch: Stretch,
        viewer: Resource | None,
        *,
        gap: str = "\n",
        shared: bool = False,
        periods: bool = False,
    ) -> list[Run]:
        """`gap` follows the name. A `shared` cell is seen by other classes than the viewer too.

        With `periods`, a long meeting names its own, for a cell whose height does not show them.
        """
        handout = self._handout
        if isinstance(item, Block):
            name, lines = item.name, [item.subjects, handout.words["n_courses"].format(len(item.entries))]
        else:
            name, code, category = handout.captions.of(item.course, None if shared else viewer)
            long = periods and len(item.slots) > 1 and not item.hours
            tag = " ".join(filter(None, (handout.periods(item) if long else "", handout.captions.tag(item, stretch))))
            narrow = gap == self._joiner and (len(item.slots) == 1 or bool(item.hours))
            about = (item.hours, " ".join(filter(None, (code, category))), tag and f"[{tag}]")
            details = handout.captions.details(item, viewer, narrow=narrow)
            lines = [
                ("\n" if narrow else " · " if item.hours else " ").join(filter(None, about)),
                self._joiner.join(details),
            ]
        head = (self._name._replace(colour=RED), f"! {name}") if self._at_fault(item) else (self._name, name)
        text = [head, (self._small, gap.join(["", *filter(None, lines)]))]
        return _in_one_font(text, self._only_font) if self._only_font else text

    def cell(
        self,
        items: Sequence[Entry | Block],
        stretch: Stretch,
        viewer: Resource | None,
        edges: str,
        *,
        shared: bool = False,
        upright: bool = False,
    ) -> tuple[list[Run], Style]:
        """Periods go down an `upright` cell, so meetings that share one would seem to follow one another."""
        text: list[Run] = []
        gap, periods = "  " if len(items) > 2 else "\n", upright and len(items) > 1
        for item in items:
            if text:
                text[-1] = (text[-1][0], text[-1][1] + "\n")
            text += self.text(item, stretch, viewer, gap=gap, shared=shared, periods=periods)
        if self._only_font and len(text) > 1:
            text = _in_one_font(text, self._only_font)
        return text, self._style(self.fill(items), edges)

    def fill(self, items: Sequence[Entry | Block]) -> str:
        return FAULT_FILL if any(map(self._at_fault, items)) else FILLS[self._master.look(items[0])]

    def _at_fault(self, item: Entry | Block) -> bool:
        if isinstance(item, Block):
            return any(map(self._at_fault, item.entries))
        return item.meeting in self._handout.findings.at_fault


def heading(sheet: Sheet, handout: Handout, title: str) -> None:
    text = [(Font(16, True, NAVY), title), (Font(13, False, NAVY), f"   {handout.title}".rstrip())]
    sheet.put(sheet.add_rows(28), 0, text, PLAIN, 1, sheet.columns_within(700))
    if handout.findings.warning:
        sheet.put(sheet.add_rows(18), 0, f"! {handout.findings.warning}", WARNING, 1, sheet.columns_within(700))


def legend(sheet: Sheet, handout: Handout, looks: Iterable[Look]) -> None:
    """What the colours mean, if there are several."""
    if len(present := set(looks)) > 1:
        keys = [(_KEYS[look], handout.words[look]) for look in FILLS if look in present]
        text = [
            run for key, word in keys for run in ((Font(9, False, key), "■ "), (Font(8, False, MUTED), f"{word}   "))
        ]
        sheet.put(sheet.add_rows(16), 0, text, PLAIN, 1, sheet.columns_within(300))


def period_label(handout: Handout, period: int, size: float, small: float, day: int | None = None) -> list[Run]:
    """A period's label, with the clock times of one day, or else the usual ones and then the exceptions."""
    others = handout.other_hours(period) if day is None else []
    hours = "\n".join(filter(None, (handout.axis.hours(period, day), *(f"{days}\n{times}" for days, times in others))))
    text = [(Font(size, True), handout.week.periods[period].name), (Font(small, False, MUTED), hours and f"\n{hours}")]
    return _in_one_font(text, Font(small, True)) if is_large(handout) else text


def label_width(names: Iterable[str], size: float, most: float = 110) -> float:
    return min(most, max(30, 10 + size * max(map(ems, names), default=0)))
