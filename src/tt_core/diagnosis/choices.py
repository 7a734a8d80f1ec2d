"""What each meeting may take, once its block and its course's pattern of days have narrowed its domain."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from ..model import (
    Constraint,
    Course,
    DayPattern,
    Limit,
    Measure,
    Meeting,
    Problem,
    Relation,
    RoomCount,
    RoomOption,
    Time,
)
from ..model.attendance import Attendance
from ..model.domains import Domains, Times
from ..model.pieces import resolve_one
from .candidates import Candidates

Event = tuple[str, str, int]  # what starts at one time: a meeting, or a block's meetings of one number
Beginning = tuple[tuple[int, ...], int]  # days, and a start
SharedRule = Limit | Relation | RoomCount | DayPattern  # these bind several meetings together
# Measures that no further meeting can lower.
GROWING = (
    Measure.LOAD,
    Measure.LENGTHS,
    Measure.MEETINGS,
    Measure.DAYS,
    Measure.WEEKDAYS,
    Measure.RUNS,
    Measure.SPAN,
    Measure.SURPLUS,
    Measure.OVERLAPS,
)


def event_of(course: Course, number: int) -> Event:
    return (course.block, course.term if course.block else course.id, number)


def beginning(time: Time) -> Beginning:
    """What the meetings of a block have in common."""
    return time.days, time.start


class Choices:
    """Share one by `problem.once(Choices)`. Equal lists of times are mostly one tuple, known by its identity."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.attendance = problem.once(Attendance)
        self.domains = problem.once(Domains)
        self.candidates = problem.once(Candidates)
        self.shared_rules = [
            rule
            for rule in problem.constraints
            if rule.goal is None and isinstance(rule, SharedRule) and self._holds_whoever_is_chosen(rule)
        ]
        self.times: dict[Meeting, Times] = {}
        self.blocks: dict[Event, list[Meeting]] = defaultdict(list)
        self._rooms: dict[Meeting, tuple[RoomOption, ...]] = {}
        self._patterns: dict[str, list[DayPattern]] = defaultdict(list)  # by course
        self._narrowed: dict[tuple[int, frozenset[Beginning]], Times] = {}
        self._beginnings: dict[int, frozenset[Beginning]] = {}
        self._needed_rooms: dict[int, list[str]] = {}
        for course in self.attendance.courses:
            for meeting in course.meetings:
                self.times[meeting], self._rooms[meeting], _ = self.domains.of(meeting)
                if course.block:
                    self.blocks[event_of(course, meeting.number)].append(meeting)
        for rule in self.shared_rules:
            if isinstance(rule, DayPattern):
                for course_id in self.courses_under(rule):
                    self._patterns[course_id].append(rule)
        self._share_in_blocks()
        if self._patterns:
            for course_id in self._patterns:
                self._keep_to_days(course_id)
            self._share_in_blocks()

    def _holds_whoever_is_chosen(self, rule: Constraint) -> bool:
        """False for a limit that a candidate could come to keep by getting one more course, such as one on gaps."""
        return not isinstance(rule, Limit) or rule.measure in GROWING or not self.candidates.binds_candidate(rule)

    def rooms(self, meeting: Meeting) -> tuple[RoomOption, ...]:
        return self._rooms[meeting]

    def needed_rooms(self, meeting: Meeting) -> list[str]:
        """The rooms that are in every one of its options, and that hold one meeting at a time."""
        options = self.rooms(meeting)
        if id(options) not in self._needed_rooms:
            first = dict.fromkeys(options[0] if options else ())
            single = (room for room in first if not self.problem.room[room].shared)
            self._needed_rooms[id(options)] = [room for room in single if all(room in option for option in options)]
        return self._needed_rooms[id(options)]

    def together(self, meeting: Meeting) -> list[Meeting]:
        """The meetings that start with this one, itself among them."""
        course = self.problem.course[meeting.course]
        return self.blocks[event_of(course, meeting.number)] if course.block else [meeting]

    def meetings_of(self, courses: Iterable[str]) -> list[Meeting]:
        return [meeting for course in courses for meeting in self.problem.course[course].meetings]

    def courses_under(self, rule: Constraint) -> list[str]:
        return [course for piece in resolve_one(self.attendance, rule) for course in piece.courses or ()]

    def resolved(self) -> Iterator[tuple[Constraint, Constraint]]:
        """Each shared rule as it was written, with each of its resolved pieces."""
        for rule in self.shared_rules:
            for piece in resolve_one(self.attendance, rule):
                yield rule, piece

    def _beginnings_of(self, times: Times) -> frozenset[Beginning]:
        if id(times) not in self._beginnings:
            self._beginnings[id(times)] = frozenset(map(beginning, times))
        return self._beginnings[id(times)]

    def _narrow(self, meeting: Meeting, allowed: frozenset[Beginning]) -> None:
        times = self.times[meeting]
        if (key := (id(times), allowed)) not in self._narrowed:
            kept = tuple(time for time in times if beginning(time) in allowed)
            self._narrowed[key] = kept if len(kept) < len(times) else times
        self.times[meeting] = self._narrowed[key]

    def _share_in_blocks(self) -> None:
        for meetings in self.blocks.values():
            common = frozenset.intersection(*(self._beginnings_of(self.times[meeting]) for meeting in meetings))
            for meeting in meetings:
                self._narrow(meeting, common)

    def _keep_to_days(self, course_id: str) -> None:
        """Keep the starts that the course's other meetings can have too, on one of its sets of days."""
        meetings, (first, *others) = self.problem.course[course_id].meetings, self._patterns[course_id]
        # A meeting with no time at all is a mistake of its own, and takes none from the others.
        possible = {
            n: self._beginnings_of(self.times[meeting]) for n, meeting in enumerate(meetings) if self.times[meeting]
        }
        allowed: list[set[Beginning]] = [set() for _ in meetings]
        for days in first.days:
            if all(days in rule.days for rule in others):
                starts = [{start for on, start in own if on == (days[n],)} for n, own in possible.items()]
                for start in set.intersection(*starts) if starts else ():
                    for own, day in zip(allowed, days, strict=True):
                        own.add(((day,), start))
        for meeting, own in zip(meetings, allowed, strict=True):
            self._narrow(meeting, frozenset(own))

    def confining(self, meeting: Meeting, slots: Collection[int] = (), *, alone: bool = False) -> list[Constraint]:
        """A few rules that together explain the times that a meeting has lost, ignoring times within `slots`.

        Unless `alone`, the rules of its block and of its course's other meetings count too.
        """
        week = self.problem.week
        kept = set(self.domains.of(meeting).times if alone else self.times[meeting])
        lost = {
            beginning(time)
            for time in self.problem.times_offered(meeting)
            if time not in kept and not all(slot in slots for slot in time.slots(week))
        }
        members = [meeting] if alone else self.together(meeting)
        for member in members:
            lost &= self._beginnings_of(self.problem.times_offered(member))
        found = self._time_rules_behind(members, lost)
        for member in members:
            found += self._room_rules_behind(member, lost)
        if lost and not alone:
            for course in (member.course for member in members if member.course in self._patterns):
                found += self._patterns[course]
                linked = (mate for own in self.meetings_of([course]) for mate in self.together(own))
                found += [rule for mate in linked for rule in self.confining(mate, alone=True)]
        return found

    def _time_rules_behind(self, members: Sequence[Meeting], lost: set[Beginning]) -> list[Constraint]:
        """The time rules that bar the `lost` starts, which are taken out of that set. Redundant rules are left out."""
        rules: dict[int, Constraint] = {}
        barred: dict[int, set[Beginning]] = defaultdict(set)
        for member in members:
            for time in self.problem.times_offered(member):
                if beginning(time) in lost:
                    for rule in self.domains.barring(member, time):
                        rules[id(rule)] = rule
                        barred[id(rule)].add(beginning(time))
        # Drop the narrowest rules first, so that a pin, which bars most, stays.
        for key in sorted(barred, key=lambda key: len(barred[key])):
            if not barred[key].difference(*(own for other, own in barred.items() if other != key)):
                del barred[key]
        lost.difference_update(*barred.values())
        return [rules[key] for key in barred]

    def _room_rules_behind(self, meeting: Meeting, lost: set[Beginning]) -> list[Constraint]:
        """The rules that close all a meeting's rooms at some `lost` starts, which are taken out of that set."""
        domain = self.domains.of(meeting)
        shut = [
            time for time in self.domains.free_times(meeting) if beginning(time) in lost and time not in domain.times
        ]
        if not shut:
            return []
        lost.difference_update(map(beginning, shut))
        closing = (
            rule for option in domain.rooms for time in shut for rule in self.domains.closing(meeting, time, option)
        )
        return [*{id(rule): rule for rule in closing}.values(), *self.domains.room_rules(meeting)]
