"""What each meeting may take, if it were the only one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .attendance import Attendance
from .constraints import Constraint, DayPattern, Fit, OptionPrice, OptionRule, RoomFit, RoomRule, TimeRule
from .entities import Course, Meeting, RoomOption
from .pieces import resolve_one
from .problem import Problem
from .times import Time, mask_of

Times = tuple[Time, ...]
TimeBar = TimeRule | OptionRule | OptionPrice | DayPattern
RoomBar = RoomRule | RoomFit
_Bar = TimeBar | RoomBar
_Entry = tuple[int, int, Time]  # a time's bit in its list, the mask of its slots, and the time


class Domain(NamedTuple):
    """A meeting takes one item of each field. Meetings with equal lists mostly share one tuple."""

    times: tuple[Time, ...]
    rooms: tuple[RoomOption, ...]
    teachers: tuple[tuple[str, ...], ...]  # each option is all who teach it


class Domains:
    """The rules that bind a meeting by itself, as they were written. Share one by `problem.once(Domains)`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._time_rules: dict[str, list[TimeBar]] = defaultdict(list)  # by course
        self._room_rules: dict[str, list[RoomBar]] = defaultdict(list)
        self._closures: dict[str, list[TimeRule]] = defaultdict(list)  # by room
        # Thousands of meetings share a few lists of times, so these caches are keyed by a list's identity.
        self._entries: dict[int, list[_Entry]] = {}
        self._barred_by_slots: dict[tuple[int, frozenset[int], bool, frozenset[int]], int] = {}
        self._left: dict[tuple[int, int], Times] = {}
        self._may_all_close: dict[int, bool] = {}  # by the identity of a domain's rooms
        self._rooms: dict[Meeting, tuple[RoomOption, ...]] = {}  # those that rules narrow, kept for their identity
        self._domains: dict[Meeting, Domain] = {}
        attendance = problem.once(Attendance)
        for rule in problem.constraints:
            if rule.goal is not None or not isinstance(rule, _Bar):
                continue
            if isinstance(rule, TimeRule) and rule.room is not None:
                self._closures[rule.room].append(rule)
                continue
            for piece in resolve_one(attendance, rule):
                for course in piece.courses or ():
                    if isinstance(rule, TimeBar):
                        self._time_rules[course].append(rule)
                    else:
                        self._room_rules[course].append(rule)

    def offered(self, meeting: Meeting) -> Domain:
        """The domain that the meeting's course lists, before any rule narrows it."""
        course = self.problem.course[meeting.course]
        return Domain(self.problem.times_offered(meeting), course.rooms, course.teams)

    def of(self, meeting: Meeting) -> Domain:
        """The rooms that its rules allow, and the times that they allow at which one of those rooms is open."""
        if (domain := self._domains.get(meeting)) is None:
            course = self.problem.course[meeting.course]
            times = self.problem.times_offered(meeting)
            times = self._without(times, self.barred(meeting, course, times))
            domain = self._domains[meeting] = Domain(times, self.allowed_rooms(meeting), course.teams)
        return domain

    def barred(self, meeting: Meeting, course: Course, offered: Times) -> int:
        """A bit for each of the times `offered` to a meeting of this course that its domain does not have."""
        rules = self._time_rules.get(course.id)
        barred = self._barred(meeting, offered, rules) if rules else 0
        rooms = self.allowed_rooms(meeting) if course.id in self._room_rules else course.rooms
        if (may_all_close := self._may_all_close.get(id(rooms))) is None:
            may_all_close = all(not self._closures.keys().isdisjoint(option) for option in rooms)
            self._may_all_close[id(rooms)] = may_all_close
        return barred | self._all_closed(meeting, offered, rooms, ~barred) if may_all_close else barred

    def free_times(self, meeting: Meeting) -> tuple[Time, ...]:
        """The times that no rule bars, whatever the rooms."""
        times = self.problem.times_offered(meeting)
        rules = self._time_rules.get(meeting.course)
        return self._without(times, self._barred(meeting, times, rules)) if rules else times

    def entries_of(self, times: Times) -> list[_Entry]:
        if id(times) not in self._entries:
            week = self.problem.week
            self._entries[id(times)] = [(1 << index, time.mask(week), time) for index, time in enumerate(times)]
        return self._entries[id(times)]

    def _barred(self, meeting: Meeting, times: Times, rules: Iterable[TimeBar]) -> int:
        """A bit for each of the times that one of the rules bars. It does what `bars` does, for many times at once."""
        barred = 0
        for rule in rules:
            if not isinstance(rule, TimeRule):
                barred |= sum(bit for bit, _, time in self.entries_of(times) if self.bars(rule, meeting, time))
            elif rule.meeting is None or rule.meeting == meeting.number:
                if (key := (id(times), rule.slots, rule.start_only, rule.weeks)) not in self._barred_by_slots:
                    self._barred_by_slots[key] = _against(rule, self.entries_of(times))
                barred |= self._barred_by_slots[key]
        return barred

    def _without(self, times: Times, barred: int) -> Times:
        if not barred:
            return times
        if (key := (id(times), barred)) not in self._left:
            self._left[key] = tuple([time for bit, _, time in self.entries_of(times) if not barred & bit])
        return self._left[key]

    def _all_closed(self, meeting: Meeting, times: Times, rooms: tuple[RoomOption, ...], among: int) -> int:
        """The bits, `among` some, of the times at which every one of these rooms is closed."""
        shut = among & (1 << len(times)) - 1
        for option in rooms:
            if not (shut := shut & self._barred(meeting, times, self.closures(meeting, option))):
                break
        return shut

    def allowed_rooms(self, meeting: Meeting) -> tuple[RoomOption, ...]:
        course = self.problem.course[meeting.course]
        rooms = course.rooms
        if course.id not in self._room_rules:
            return rooms
        if meeting in self._rooms:
            return self._rooms[meeting]
        for rule in self.room_rules(meeting):
            if isinstance(rule, RoomRule):
                wanted = set(map(frozenset, rule.options))
                splits = [option for option in rule.options if is_split(course, option, rooms)]
                rooms = (*(option for option in rooms if frozenset(option) in wanted), *splits)
            else:
                rooms = tuple(option for option in rooms if not self._is_misfit(meeting, option, rule.fit))
        self._rooms[meeting] = rooms
        return rooms

    def open_rooms(self, meeting: Meeting, time: Time) -> Iterator[RoomOption]:
        return (rooms for rooms in self.of(meeting).rooms if not self.closing(meeting, time, rooms))

    def time_rules(self, meeting: Meeting) -> list[TimeBar]:
        """The rules on the times of the meeting, of its teachers and of its classes."""
        return [rule for rule in self._time_rules.get(meeting.course, ()) if _covers(rule, meeting)]

    def room_rules(self, meeting: Meeting) -> list[RoomBar]:
        return [rule for rule in self._room_rules.get(meeting.course, ()) if _covers(rule, meeting)]

    def closures(self, meeting: Meeting, rooms: RoomOption) -> list[TimeRule]:
        """The rules that keep a meeting out of these rooms at some time."""
        return [
            rule
            for room in rooms
            for rule in self._closures.get(room, ())
            if _covers(rule, meeting)
            and (rule.courses is None or meeting.course in rule.courses)
            and self.problem.holds_for(rule, meeting.course)
        ]

    def closing(self, meeting: Meeting, time: Time, rooms: RoomOption) -> list[TimeRule]:
        """The closures that keep a meeting out of these rooms at this time."""
        return [rule for rule in self.closures(meeting, rooms) if self.bars(rule, meeting, time)]

    def barring(self, meeting: Meeting, time: Time) -> list[TimeBar]:
        """The meeting's time rules that bar this time."""
        return [rule for rule in self.time_rules(meeting) if self.bars(rule, meeting, time)]

    def bars(self, rule: TimeBar, meeting: Meeting, time: Time) -> bool:
        match rule:
            case TimeRule():
                return bool(rule.slots_against(time, self.problem.week))
            case OptionRule():
                return time not in rule.times
            case DayPattern():
                return all((days[meeting.number - 1],) != time.days for days in rule.days)
        return bool(self.problem.course[meeting.course].price_of(time))

    def _is_misfit(self, meeting: Meeting, option: RoomOption, fit: Fit) -> bool:
        course, seats_in = self.problem.course[meeting.course], self.problem.seats_in
        seats = seats_in(option)
        if seats is None or fit.suits(seats, course.students):
            return False
        offered = (seats for seats in map(seats_in, course.rooms) if seats is not None)
        return fit is Fit.OVERFLOW or any(fit.suits(seats, course.students) for seats in offered)


def is_split(exam: Course, rooms: RoomOption, options: tuple[RoomOption, ...]) -> bool:
    """Whether `rooms` are several of the exam's single-room options, and no more than it may be split over."""
    return 1 < len(set(rooms)) == len(rooms) <= exam.most_rooms and all((room,) in options for room in rooms)


def _against(rule: TimeRule, entries: list[_Entry]) -> int:
    """The bits of the times that go against a rule."""
    closed, start_only, weeks = mask_of(rule.slots), rule.start_only, rule.weeks
    barred = 0
    for bit, slots, time in entries:
        if closed & (slots & -slots if start_only else slots) and (not weeks or time.in_weeks(weeks)):
            barred |= bit
    return barred


def _covers(rule: Constraint, meeting: Meeting) -> bool:
    return getattr(rule, "meeting", None) in (None, meeting.number)
