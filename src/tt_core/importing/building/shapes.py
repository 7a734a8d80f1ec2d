"""Courses in clock time as rows with a pattern each: all the times that the file gives to courses of one shape."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ...formats.workbook.schema.words import Word
from ...formats.workbook.template.writer import Rows
from ...model import Language, Text
from ...model.clock import clock_text
from ...spelling.days import WEEKDAYS
from ..doubts import Doubts
from ..entries import Entry
from ..notation.patterns import CODE
from .draft import Cells, Draft, Taught
from .joining import Offering, grouped, keys, records_of

_BETWEEN_DAYS = Word("/", "・")
_SPARE = "0.5"  # the strength with which a time that no such course had is avoided

_Time = tuple[tuple[int, ...], int]  # days and a start


class _Shape(NamedTuple):
    n_days: int
    minutes: int
    band: str


def one_time_each(offerings: list[Offering], doubts: Doubts, *, has_requests: bool) -> list[Offering]:
    """A row has one time and one room on all its days, so a course that meets otherwise becomes several."""
    found = []
    labels: dict[Hashable, dict[Hashable, int]] = defaultdict(dict)
    for offering in offerings:
        entry = offering.entry
        more = {name: text for name, text in entry.more.items() if name not in ("length", "per week", "pinned")}
        if not offering.meetings:
            if entry.more.get("per week") != "0":
                doubts.add("no-pattern", entry.origin, entry.name)
            found.append(Offering(replace(entry, more=more | {"per week": "0"})))
        rows = grouped(offering.meetings, lambda each: (each.clock, keys(each.rooms)))
        if len(rows) > 1:
            doubts.add("split-course", entry.origin, entry.name, len(rows))
        lengths = Counter(map(_minutes, rows))
        for meetings in rows:
            own, days = dict(more), frozenset(each.day for each in meetings)
            # Rows that share a label meet at once, so each of its times needs a label of its own.
            for name, time in (("together", meetings[0].clock), ("block", meetings[0].clock[0])):
                if name in own:
                    seen = labels[name, own[name]]
                    number = seen.setdefault((days, time), len(seen) + 1)
                    own[name] += f"-{number}" * (number > 1)
            # Without requests only an id makes its like rows one section, which a rule can keep on different days.
            needs_id = lengths[_minutes(meetings)] > 1 and not has_requests
            may_be_id = entry.in_grid or all(map(CODE.fullmatch, entry.name.split("/")))
            code = entry.code or (entry.name if needs_id and may_be_id else "")
            found.append(Offering(replace(entry, code=code, records=records_of(meetings), more=own), meetings))
    return found


def _minutes(meetings: list[Entry]) -> int:
    start, end = meetings[0].clock
    return end - start


def days_text(days: Iterable[int], language: Language) -> str:
    return _BETWEEN_DAYS(language).join(WEEKDAYS[language][day] for day in days)


def patterns(draft: Draft) -> Rows:
    """The rows of Patterns. Each course is given the name of its own."""
    times: dict[_Shape, set[_Time]] = defaultdict(set)
    for course in draft.timed:
        times[_shape(course)].add((tuple(meeting.day or 0 for meeting in course.meetings), course.meetings[0].clock[0]))
        course.cells["pattern"] = _name(_shape(course), draft.language)
    rows = [row for shape in sorted(times) for row in _rows(draft, shape, _name(shape, draft.language), times[shape])]
    # Courses that clash in the file must part, for which the times that their shape had may be too few.
    for clashing in grouped((course for course in draft.timed if course.clashes), _shape):
        shape = _shape(clashing[0])
        name = Text("{pattern} spare", pattern=_name(shape, draft.language))(draft.language)
        if spare := _spare_times(shape, times) - times[shape]:
            rows += [row | {"avoid": _SPARE} for row in _rows(draft, shape, name, spare)]
            for course in clashing:
                course.cells["pattern"] += f", {name}"
    return rows


def _shape(course: Taught) -> _Shape:
    return _Shape(len(course.meetings), _minutes(course.meetings), course.band)


def _name(shape: _Shape, language: Language) -> str:
    name = Text("{n} x {minutes} min", n=shape.n_days, minutes=shape.minutes)
    return f"{name(language)} {shape.band}".strip()


def _spare_times(shape: _Shape, times: dict[_Shape, set[_Time]]) -> set[_Time]:
    """Every set of days at every start of its band, as long as it ends no later than others do."""
    band = [(other, days, start) for other, own in times.items() if other.band == shape.band for days, start in own]
    last_end = max(start + other.minutes for other, _, start in band)
    starts = {start for _, _, start in band if start + shape.minutes <= last_end}
    if shape.n_days == 1:
        return set(product({(day,) for _, days, _ in band for day in days}, starts))
    return set(product({days for other, days, _ in band if other.n_days == shape.n_days}, starts))


def _rows(draft: Draft, shape: _Shape, name: str, times: set[_Time]) -> list[Cells]:
    in_order = sorted(times, key=lambda time: ([draft.days.index(day) for day in time[0]], time[1]))
    return [
        {
            "pattern": name,
            "days": days_text(same_days[0][0], draft.language),
            "start": ", ".join(clock_text(start) for _, start in same_days),
            "minutes": str(shape.minutes),
        }
        for same_days in grouped(in_order, lambda time: time[0])
    ]
