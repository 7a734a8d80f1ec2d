"""In clock time, the times and rooms that each meeting could have if it were the only one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ..model import Constraint, Meeting, OptionPrice, OptionRule, Problem, RoomOption, TimeOption, TimeRule
from .bitsets import mask_of
from .domains import Domains, courses_under

Times = tuple[TimeOption, ...]


def beginning(time: TimeOption) -> tuple[tuple[int, ...], int]:
    """What the courses of a block have in common."""
    return time.days, time.start


class ClockDomains(Domains):
    """What `Domains` says of rules and rooms holds here too. Its masks of starts do not."""

    def __init__(self, problem: Problem) -> None:
        self._option_rules: dict[str, list[OptionRule | OptionPrice]] = defaultdict(list)
        self._masks: dict[tuple[tuple[int, ...], int, int], int] = {}
        self._distinct: dict[int, Times] = {}  # by the identity of a course's list
        self._own: dict[Meeting, Times] = {}
        self._times: dict[Meeting, Times] = {}
        self._has_time: dict[Meeting, bool] = {}
        super().__init__(problem)

    def _file(self, rule: Constraint) -> None:
        if isinstance(rule, OptionRule | OptionPrice):
            for course in courses_under(self.attendance, rule):
                self._option_rules[course].append(rule)
        else:
            super()._file(rule)

    def mask(self, time: TimeOption) -> int:
        """The slots that a time takes up, in whichever weeks."""
        if (key := (time.days, time.start, time.length)) not in self._masks:
            run, week = (1 << time.length) - 1, self.problem.week
            self._masks[key] = sum(run << week.slot(day, time.start) for day in time.days)
        return self._masks[key]

    def bars(self, rule: TimeRule, time: TimeOption) -> bool:
        if rule.weeks and time.weeks and rule.weeks.isdisjoint(time.weeks):
            return False
        if rule.start_only:
            return time.first_slot(self.problem.week) in rule.slots
        return bool(mask_of(rule.slots) & self.mask(time))

    def barring(self, meeting: Meeting, time: TimeOption) -> list[Constraint]:
        """The rules on a meeting, its teachers and its classes that keep it from one of its times."""
        found: list[Constraint] = [rule for rule in self.time_rules(meeting) if self.bars(rule, time)]
        for rule in self._option_rules.get(meeting.course, ()):
            times = self.problem.course[meeting.course].times
            if time not in rule.times if isinstance(rule, OptionRule) else times[times.index(time)].price:
                found.append(rule)
        return found

    def closing(self, meeting: Meeting, time: TimeOption, rooms: RoomOption) -> list[TimeRule]:
        return [rule for rule in self.closures_for(meeting, rooms) if self.bars(rule, time)]

    def open_rooms(self, meeting: Meeting, time: TimeOption) -> Iterator[RoomOption]:
        return (rooms for rooms in self.options(meeting) if not self.closing(meeting, time, rooms))

    def offered(self, meeting: Meeting) -> Times:
        """Its course's times, each once. Equal lists stay one object."""
        times = self.problem.course[meeting.course].times
        if id(times) not in self._distinct:
            self._distinct[id(times)] = tuple(dict.fromkeys(times))
        return self._distinct[id(times)]

    def own_times(self, meeting: Meeting) -> Times:
        """The times that no rule bars, whatever the rooms. It may list one twice."""
        times = self.problem.course[meeting.course].times
        if meeting.course not in self._time_rules and meeting.course not in self._option_rules:
            return times
        if meeting not in self._own:
            self._own[meeting] = tuple(time for time in self.offered(meeting) if not self.barring(meeting, time))
        return self._own[meeting]

    def housed(self, meeting: Meeting) -> Iterator[TimeOption]:
        """Those of its own times at which a room is open to it."""
        return (time for time in self.own_times(meeting) if next(self.open_rooms(meeting, time), None) is not None)

    def has_time(self, meeting: Meeting) -> bool:
        """Whether it has any `times`, without listing them all."""
        if meeting not in self._has_time:
            alone = len(self.together(meeting)) == 1
            self._has_time[meeting] = bool(next(self.housed(meeting), None) if alone else self.times(meeting))
        return self._has_time[meeting]

    def narrowing(self, meeting: Meeting, *, rooms: bool = False) -> list[Constraint]:
        """Rules that between them take away the times that it cannot have: with `rooms`, for want of one too."""
        found: dict[int, Constraint] = {}
        for time in self.offered(meeting):
            if barring := self.barring(meeting, time):
                if not any(id(rule) in found for rule in barring):
                    found[id(barring[0])] = barring[0]
            elif rooms and next(self.open_rooms(meeting, time), None) is None:
                closing = [self.closing(meeting, time, option)[0] for option in self.options(meeting)]
                found.update((id(rule), rule) for rule in (*closing, *self.room_rules(meeting)))
        return list(found.values())

    def closed_to_all(self, room: str) -> list[TimeRule]:
        """The rules by which no meeting may be in a room at their slots."""
        rules = self.closures.get(room, ())
        return [r for r in rules if r.courses is None and not (r.meeting or r.during or r.start_only)]

    def times(self, meeting: Meeting) -> Times:
        """The times that suit it, a room for it and the rest of its block."""
        if meeting not in self._times:
            housed = {each: dict.fromkeys(self.housed(each)) for each in self.together(meeting)}
            common = set.intersection(*(set(map(beginning, times)) for times in housed.values()))
            for each, times in housed.items():
                self._times[each] = tuple(time for time in times if beginning(time) in common)
        return self._times[meeting]


def domains_of(problem: Problem) -> Domains:
    return ClockDomains(problem) if problem.week.minutes else Domains(problem)
