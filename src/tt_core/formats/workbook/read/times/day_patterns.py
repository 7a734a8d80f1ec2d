"""The `days` column of Courses: the sets of days that a course's meetings may use, all in one period."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import combinations, islice

from tt_core.formats.log import CellError, brief
from tt_core.model import Constraint, Course, DayPattern, Text, TimeRule
from tt_core.model.day_sets import MAX_DAY_SETS, DaySets, searchable
from tt_core.spelling.day_sets import Spelled, day_sets
from tt_core.spelling.names import fold, key
from tt_core.spelling.times import Times

from ...lint.unread_columns import has_times_of_day
from ...schema import cells
from ...schema.stand_ins import is_nothing, is_undecided
from ...tables.row import Row
from ...tables.table import Table
from .patterns import has_pattern
from .pins import pins

_Pins = list[tuple[Row, TimeRule]]
_Patterns = list[tuple[Row, DaySets]]

_AND, _OR = Text("/"), Text(" or ")
_ANY = ("any", "anyday", "任意", "いつでも", "指定なし")


def states_days(row: Row) -> bool:
    text = row["days"]
    return bool(text) and not (is_nothing(text) or is_undecided(text) or key(text) in _ANY)


class DayColumn:
    def __init__(self, table: Table, rows: list[Row], times: Times) -> None:
        self._times = times
        self._spelled = cache(lambda text: day_sets(text, times))
        self._sets: dict[int, DaySets] = {}  # by row
        if "days" in table.present and has_times_of_day(table):
            table.pass_over("days", rows)  # it says when the courses meet now, which is for `tt import`
        for row in rows if "days" in table.present else ():
            if states_days(row) and not has_pattern(row):  # beside a pattern, it only chooses among its times
                try:
                    self._read(row, self._spelled(row["days"]))
                except CellError as error:
                    row.lose("days", error.text)

    def sets_of(self, row: Row) -> DaySets | None:
        return self._sets.get(row.origin.row)

    def _read(self, row: Row, spelled: Spelled) -> None:
        """Read a row's sets of days. If the row does not say how often the course meets, the days decide that."""
        sets, n = spelled.sets, self._stated(row)
        if n == 0:
            _warn(
                row,
                "idle",
                Text("This course takes no weekly slot, so its days have no effect."),
            )
            return
        singles = len(sets) > 1 and all(len(days) == 1 for days in sets)
        if singles and n not in (None, 1):
            sets = (tuple(day for (day,) in sets),)
        elif n is None:
            n = len(sets[0])
            if singles or spelled.doubtful or any(len(days) != n for days in sets):
                days = self._named(tuple(days for days in sets if len(days) == n))
                _warn(
                    row,
                    "count",
                    Text(
                        '"{days}" is read as {n} a week, on {other_days}. Give the meetings under "per week". A '
                        "comma means or; for Monday and Wednesday write MW.",
                        days=brief(row["days"]),
                        n=n,
                        other_days=days,
                    ),
                )
                sets = tuple(days for days in sets if len(days) == n)
            if n > 1:
                row.cells["per week"] = str(n)
        self._sets[row.origin.row] = self._of_size(row, sets, n or 1)

    def _stated(self, row: Row) -> int | None:
        """The meetings a week. A mistake in them is reported when the course is read."""
        week = self._times.week
        try:
            if row["per week"]:
                return cells.per_week(row["per week"], week.n_slots)
        except CellError:
            return len(self._spelled(row["days"]).sets[0])
        if any(cells.takes_no_slot(row[column]) for column in ("length", "pinned")):
            return 0
        return fold(row["length"]).count("+") + 1 if "+" in fold(row["length"]) else None

    def _of_size(self, row: Row, sets: DaySets, n: int) -> DaySets:
        shown, fitting = brief(row["days"]), tuple(days for days in sets if len(days) == n)
        within = (subset for days in sets for subset in combinations(days, n))
        kept = fitting or tuple(dict.fromkeys(islice(within, 100 * MAX_DAY_SETS)))
        if not kept:
            raise CellError(
                Text('The course has {n} meetings a week, and no set in "{shown}" has so many days.', n=n, shown=shown),
            )
        if len(kept) > MAX_DAY_SETS:
            raise CellError(Text("The limit is {max_day_sets} sets of days.", max_day_sets=MAX_DAY_SETS))
        if kept != sets:
            days = self._named(kept)
            _warn(
                row,
                "size",
                Text(
                    'With {n} a week, "{shown}" is read as {days}. A set needs a day for each meeting.',
                    n=n,
                    shown=shown,
                    days=days,
                ),
            )
        return kept

    def _named(self, sets: DaySets) -> Text:
        named = (Text.joined((self._times.week.days[day] for day in days), _AND) for days in sets)
        either = Text.joined(named, _OR)
        return Text.verbatim(lambda language: brief(either(language)))

    def rules(self, courses: list[tuple[Course, Row]]) -> dict[Row, list[Constraint]]:
        """By row, its pins and its pattern. A pin goes to the meeting whose day it names."""
        lectures: dict[str, tuple[Course, list[Row]]] = {}
        for course, row in courses:
            if "pinned" in row.cells or "days" in row.cells:
                lectures.setdefault(course.id, (course, []))[1].append(row)
        found: dict[Row, list[Constraint]] = defaultdict(list)
        for course, rows in lectures.values():
            for row, rule in self._of_course(course, rows):
                found[row].append(rule)
        return found

    def _of_course(self, course: Course, rows: list[Row]) -> Iterator[tuple[Row, Constraint]]:
        pinned = [(row, pin) for row in rows for pin in pins(course, row, self._times)]
        alike = len(set(course.lengths)) == 1  # else the order of the days says which has which length
        patterns = [
            (row, tuple(dict.fromkeys(tuple(sorted(days)) if alike else days for days in sets)))
            for row in rows
            if (sets := self._sets.get(row.origin.row)) and len(sets[0]) == len(course.lengths)
        ]
        starts = {pin.meeting: self._start(pin) for _, pin in pinned} if patterns else {}
        if patterns and len(starts) == len(course.lengths):
            _warn_of_overruled(patterns, list(starts.values()))
            patterns = []
        elif starts and alike:
            pinned, patterns = _in_one_order(pinned, patterns, {number: day for number, (day, _) in starts.items()})
        yield from pinned
        for row, sets in patterns:
            self._warn_of_unsearched(row, sets)
            yield row, DayPattern(courses=(course.id,), days=sets, label="days", origin=row.at("days"))

    def _start(self, pin: TimeRule) -> tuple[int, int]:
        return self._times.week.split(min(self._times.everything - pin.slots))

    def _warn_of_unsearched(self, row: Row, sets: DaySets) -> None:
        if left_out := tuple(days for days in sets if days not in searchable(sets)):
            days = self._named(left_out)
            _warn(
                row,
                "unsearched",
                Text(
                    "The search will not use {days}: its days and the other sets' combine into one that is not "
                    "listed. Put first the sets that matter most.",
                    days=days,
                ),
            )


def _warn(row: Row, kind: str, message: Text) -> None:
    row.warn("days", message, kind=f"days-{kind}", about=brief(row["days"]))


def _warn_of_overruled(patterns: _Patterns, starts: list[tuple[int, int]]) -> None:
    """Warn of each row whose days the pins go against. `starts` has the day and the period of every meeting."""
    days, periods = sorted(day for day, _ in starts), {period for _, period in starts}
    for row, sets in patterns:
        if len(periods) > 1 or days not in map(sorted, sets):
            _warn(
                row, "pinned", Text("Every meeting is pinned, and not to these days in one period. The pins are kept.")
            )


def _in_one_order(pinned: _Pins, patterns: _Patterns, day_of: dict[int | None, int]) -> tuple[_Pins, _Patterns]:
    """Renumber the pins, or reorder the sets of days, so that a pinned meeting has its day's place in each set."""
    days = list(day_of.values())
    places = {tuple(map(one_set.index, days)) for _, sets in patterns for one_set in sets if {*days} <= {*one_set}}
    if len(places) == 1:
        numbers = dict(zip(day_of, places.pop(), strict=True))
        pinned = [(row, replace(pin, meeting=numbers[pin.meeting] + 1)) for row, pin in pinned]
    elif places:  # the pinned day is the first of one set, and the second of another
        order = {day: index - len(days) for index, day in enumerate(days)}
        patterns = [
            (row, tuple(tuple(sorted(one_set, key=lambda day: order.get(day, day))) for one_set in sets))
            for row, sets in patterns
        ]
    return pinned, patterns
