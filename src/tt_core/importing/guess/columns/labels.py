"""Say what a table's labels are: the names of its sheets, its titles, and the heads of a grid's rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from ...fields import TIMES
from ...layout.parts import CAPTIONS, SHEET
from ...notation import patterns
from .samples import Naming, Sample


class LabelNamer:
    def __init__(self, columns: list[Sample], naming: Naming, is_open: Callable[[str], bool], *, grid: bool) -> None:
        self.columns, self.naming, self.keys = columns, naming, naming.keys
        self._open, self._grid = is_open, grid

    def name_all(self) -> None:
        """Most say whose lessons these are."""
        labels = [sample for sample in self.columns if sample.label]
        for sample in sorted(
            labels,
            key=lambda sample: (
                sample.key in CAPTIONS,
                sample.key == SHEET,
                -sample.distinct * sample.key.startswith("row"),
            ),
        ):
            free = sample.key not in self.naming.how and not self._repeats_a_title(sample)
            if free and (name := next(filter(self._open, self._label_fields(sample)), "")):
                self.naming.take(name, sample.key, "layout")

    def _repeats_a_title(self, label: Sample) -> bool:
        """A sheet that is named for the `Class: 1A` on it says no more."""
        titles = (
            sample for sample in self.columns if sample.key.startswith("title-") and sample.key in self.naming.how
        )
        return label.key in CAPTIONS and any(sample.within(label) or label.within(sample) for sample in titles)

    def _label_fields(self, label: Sample) -> Iterator[str]:
        """What a label may be, the likeliest first."""
        if (name := time_or_year(label)) and (name != "period" or self._open(name)):  # else 1-2 is a class
            yield name
            return
        grid, caption = self._grid, label.key in CAPTIONS
        room, group = label.like("rooms"), label.like("classes")
        if caption and not grid and label.distinct > 2 and label.like("course") > 0.6 and self._lacks_courses():
            yield "course"
        if room > max(group, 0.3) and (room >= 0.7 or not caption):
            yield "rooms"
        if (grid or "classes" in self.keys) and self._names_people(label):
            yield "teachers"
        if (group > 0.4 or (grid and label.distinct > 1)) and not (caption and self._rows_say_whose()):
            yield "classes"
        if (label.distinct > 1 and not caption) if grid else (label.distinct > 1 or label.key == SHEET):
            yield "department"

    def _lacks_courses(self) -> bool:
        """Whether its rows are the sections of a course that is named above them."""
        return "teachers" in self.keys and not self.keys.keys().isdisjoint(TIMES)

    def _names_people(self, label: Sample) -> bool:
        person = label.like("teachers")
        several = label.distinct > 2 or ("classes" in self.keys and (label.distinct > 1 or label.key != SHEET))
        plain_names = label.matching(patterns.DEPARTMENT_ENDING) < 0.3
        return person > 0.95 or (person > max(0.5, label.like("classes")) and several and plain_names)

    def _rows_say_whose(self) -> bool:
        return any(
            sample.label and sample.key not in CAPTIONS and sample.key in self.naming.how for sample in self.columns
        )


def time_or_year(label: Sample) -> str:
    if label.like("day") > 0.7:
        return "day"
    if label.like("period") > 0.7 and label.matching(r"\D") > 0.7:
        return "period"
    if label.like("time") > 0.7 and label.timing == "time" and label.key in CAPTIONS:
        return "time"
    if label.like("term") > 0.7:
        return "term"
    return "year" if label.matching(patterns.YEAR_LABEL) > 0.7 else ""
