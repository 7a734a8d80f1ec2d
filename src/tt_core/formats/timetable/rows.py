"""The rows of a timetable as placements: each one's course, time, rooms and teachers, and whether it was moved."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from tt_core.model import Course, DayPattern, Domains, Meeting, Placement, Problem, RoomOption, Text
from tt_core.spelling.names import key, unquote

from ..log import CellError, brief
from ..workbook.read.resources.rooms import ALSO_NO_ROOM
from ..workbook.schema.stand_ins import NO_ROOM_WORDS
from ..workbook.tables.row import Row
from .clock_cells import ClockCells
from .columns import editable
from .edits import BY_HAND, are_other_rooms, as_written
from .matching import Matcher, Spellings
from .period_cells import PeriodCells
from .sitting_cells import SittingCells
from .time_cells import TimeCells, quiet

_WRONG_SHAPE = (
    2  # rows of the wrong number or length say more against a course than a room or time that it may not take
)


class Placed(NamedTuple):
    """What the rows of one code say of a meeting."""

    row: Row  # the first that has a day, which messages name
    rows: list[Row]
    place: Placement | None


Places = dict[int, Placed]  # of one course, by meeting number


def time_reader(problem: Problem, earlier: bool) -> TimeCells:
    if problem.week.sittings:
        return SittingCells(problem, earlier)
    return (ClockCells if problem.week.minutes else PeriodCells)(problem, earlier)


class RowReader:
    """With `earlier`, what the problem no longer has is passed over with a warning."""

    def __init__(self, problem: Problem, earlier: bool) -> None:
        self._problem = problem
        self._earlier = earlier
        self.cells = time_reader(problem, earlier)
        self._rooms = Spellings(problem.room, joiners="+＋")
        self._matcher = Matcher(problem, earlier=earlier)
        # By the id and term that rows have, their course: the ids may have been renumbered. None if it is gone.
        self.course_of_row: dict[tuple[str, str], Course | None] = {}

    def read(self, rows: list[Row]) -> dict[Meeting, Placed]:
        """The meetings that are placed."""
        matched, strays = self._matcher.match(rows, self._misfit)
        for row, error in strays:
            self.cells.gone(row, "id" if row["id"] else "course", error)
            self.course_of_row[row["id"], row["term"]] = None
        by_code: dict[str, list[Places]] = defaultdict(list)
        for index, own in sorted(matched.items()):
            course = self._matcher.listed[index].course
            for row in own:
                self.course_of_row[row["id"], row["term"]] = course
                if not self._earlier:
                    self._matcher.warn_of_edits(row, index)
            by_code[course.id].append(self._places(course, own))
        found = {}
        for course_id, codes in by_code.items():
            course = self._problem.course[course_id]
            for number, placed in sorted(self._in_pattern_order(course, self._agreed(course, codes)).items()):
                if placed.place:
                    found[Meeting(course_id, number)] = placed
        return found

    def moved(self, course: Course, placed: Placed) -> tuple[bool, bool]:
        """Whether a meeting's time, and its rooms, are not those that its rows were written with."""
        time = rooms = False
        if not placed.place or "as written" not in placed.row.origin.columns:
            return time, rooms
        for row in placed.rows:
            if row["as written"] == as_written(*(row[column] for column in editable(self._problem.week))):
                continue
            if (old := self.cells.as_written(row)) is None:
                time, rooms = True, rooms or row["as written"] == BY_HAND[True]
                continue
            time |= self.cells.start(old) != self.cells.start(quiet(row))
            # A room that is gone, or was left to the search, is nobody's choice.
            if not row.spoiled:
                rooms |= are_other_rooms(course, placed.place.rooms, self._option(old, course))
        return time, rooms

    def lengthened(self, placed: Mapping[Meeting, Placed]) -> frozenset[Meeting]:
        """The meetings that the input has made longer since their rows were written."""
        return frozenset(
            meeting
            for meeting, (row, _, place) in placed.items()
            if place and meeting.number <= len(self._problem.course[meeting.course].lengths)
            if self.cells.is_longer(self._problem.time_of(meeting, place), row)
        )

    def _places(self, course: Course, rows: list[Row]) -> Places:
        places = {}
        for number, own in self.cells.meetings(course, rows).items():
            held = [row for row in own if self.cells.has_day(row)] or own
            place = None
            if time := self.cells.time(course, number, own):
                place = self._problem.placement(time, (), self._teachers_of(course, held[0]))
                place = self.cells.housed(place, {row: self._option(row, course) for row in held})
            places[number] = Placed(held[0], own, place)
        return places

    def _teachers_of(self, course: Course, row: Row) -> tuple[str, ...]:
        """The teachers that a row names, if they are one of its course's choices. Otherwise none, and the input
        decides."""
        options = self._matcher.teacher_choices(course)
        named = self._matcher.names("teachers", row["teachers"]) if options else None
        return next((option for option in options if named == frozenset(map(key, option))), ())

    def _option(self, row: Row, course: Course) -> RoomOption:
        if "rooms" not in row.origin.columns and len(course.rooms) == 1:
            return course.rooms[0]
        if course.place and key(unquote(row["rooms"])) == key(course.place):
            return ()
        found: dict[str, None] = {}
        for text in row.get("rooms", self._rooms.split) or ():
            if name := self._rooms.get(text):
                found[name] = None
            elif key(text) not in NO_ROOM_WORDS and key(text) not in ALSO_NO_ROOM:
                hint = self._rooms.names.offer(text)
                error = CellError(Text('The input has no room "{text}".{hint}', text=brief(text), hint=hint))
                self.cells.gone(row, "rooms", error)
        rooms = tuple(found)
        if len(rooms) > 1 and rooms not in course.rooms:
            return next((option for option in course.rooms if found.keys() == set(option)), rooms)
        return rooms

    def _agreed(self, course: Course, codes: list[Places]) -> Places:
        """The places of a lecture, from those that the rows of each of its codes give it."""
        agreed, *others = codes
        for places in others:
            if _unnumbered(course, places) != _unnumbered(course, agreed):
                for number, placed in places.items():
                    agreed[number] = self._one_of(agreed.get(number, placed), placed)
        return agreed

    def _one_of(self, first: Placed, second: Placed) -> Placed:
        """Two codes must place a meeting alike, though one of them may leave its rooms blank."""
        kept, other = (first, second) if first.place else (second, first)
        if not kept.place or _outline(kept.place) == _outline(other.place):
            return first
        at_once = other.place and (other.place.start, other.place.time) == (kept.place.start, kept.place.time)
        if at_once and not all(any(row["rooms"] for row in placed.rows) for placed in (first, second)):
            return second if any(row["rooms"] for row in second.rows) else first
        if not any(row.spoiled for row in (*first.rows, *second.rows)):
            text = Text(
                "This row is taught together with row {row}, which is at {where}. Give them the same time and rooms.",
                row=kept.row.origin.row,
                where=brief(f"{self._problem.week.label(kept.place.start)} {'+'.join(kept.place.rooms)}".strip()),
            )
            self.cells.gone(other.row, "rooms" if at_once else "day", CellError(text))
        return kept

    def _in_pattern_order(self, course: Course, places: Places) -> Places:
        """A pattern gives each meeting its day. Rows that have one of its sets in another order trade numbers."""
        pattern, week = self._patterns.get(course.id), self._problem.week
        if pattern and len(set(course.lengths)) == 1 and len(places) == len(course.lengths):
            on_day = {week.split(placed.place.start)[0]: placed for _, placed in sorted(places.items()) if placed.place}
            fitting = [days for days in pattern.days if on_day.keys() == set(days)]
            if fitting and tuple(on_day) not in fitting:
                return {number: on_day[day] for number, day in enumerate(fitting[0], 1)}
        return places

    @cached_property
    def _patterns(self) -> dict[str, DayPattern]:
        rules = (rule for rule in self._problem.constraints if isinstance(rule, DayPattern))
        return {course: rule for rule in rules for course in rule.courses or ()}

    def _misfit(self, rows: list[Row], course: Course) -> int:
        """How badly some rows suit a course, to tell apart courses that look alike.

        Rooms and times do not count against a current id, or a wrong move by hand would be read as the other course.
        """
        if not rows:
            return 0
        total = _WRONG_SHAPE * self.cells.n_misfits(course, [quiet(row) for row in rows])
        for number, (row, _, place) in self._places(course, [quiet(row) for row in rows]).items():
            if place and (self._earlier or not row["id"]):
                total += bool(row["rooms"]) and place.rooms not in course.rooms
                if (meeting := Meeting(course.id, number)) in course.meetings:
                    total += self._problem.time_of(meeting, place) not in self._problem.once(Domains).free_times(
                        meeting
                    )
        return total


def _outline(place: Placement | None) -> object:
    return place and (place.start, place.time, frozenset(place.rooms))


def _unnumbered(course: Course, places: Places) -> Counter[object]:
    """Meetings of one length may be numbered in any order."""
    return Counter((course.lengths[number - 1 : number], _outline(placed.place)) for number, placed in places.items())
