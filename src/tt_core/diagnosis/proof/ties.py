"""What ties two meetings, as clauses. It asks which times and rooms fail, so a new Link needs nothing here."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

from ...model import Link, Meeting, Problem, Relation, RoomOption, Time
from ...model.rivalries import Rivalry
from ...scoring.layout import Lesson
from ...scoring.neighbours import Neighbours, site_for
from ..choices import Choices
from ..pairs import PairJudge, Tie
from .clauses import Clauses, Literal

RoomSet = frozenset[RoomOption]


class _Way(NamedTuple):
    """Pairs of room options that no tie can tell apart."""

    key: Hashable
    here: RoomOption  # one of the pairs
    there: RoomOption
    pairs: list[tuple[RoomSet, RoomSet]]  # all of them: any of the first meeting's with any of the second's


_ANY_ROOMS = _Way(None, (), (), [])


class TieEncoder:
    def __init__(
        self,
        problem: Problem,
        clauses: Clauses,
        time: Mapping[Meeting, Mapping[Time, Literal]],
        place: Mapping[Meeting, Mapping[RoomOption, Mapping[Time, Literal]]],
    ) -> None:
        self._problem, self._choices, self._judge = problem, problem.once(Choices), PairJudge(problem)
        self._clauses, self._time, self._place = clauses, time, place
        self._ways: dict[tuple[int, int], list[_Way]] = {}  # by the identities of two lists of options
        self._rows: dict[Hashable, dict[Time, int]] = defaultdict(dict)
        self._bits: dict[Meeting, list[tuple[int, Literal]]] = {}
        self._in_rooms: dict[tuple[Meeting, RoomSet], Literal] = {}

    def add(self, tie: Tie, a: Meeting, b: Meeting, unless: Sequence[Literal] = ()) -> None:
        """Forbid the times and rooms at which two meetings fail a tie, except when a literal of `unless` is true.

        Times that fail in all rooms are forbidden outright, and the rest only with the rooms in which they fail.
        """
        self._clauses.check_deadline()
        if not self._time[a] or not self._time[b]:
            return
        ways = self._ways_between(a, b) if self._judge.looks_at_rooms(tie) else [_ANY_ROOMS]
        by_table: dict[tuple[int, ...], list[tuple[RoomSet, RoomSet]]] = defaultdict(list)
        for way in ways:
            by_table[self._table(tie, a, b, way)] += way.pairs
        always = [reduce(and_, rows) for rows in zip(*by_table, strict=True)]
        self._forbid(a, b, always, [*unless])
        for table, pairs in by_table.items():
            more = [row & ~common for row, common in zip(table, always, strict=True)]
            if any(more):
                self._forbid(a, b, more, [*unless, ~self._in_any(a, b, pairs)])

    def add_crowds(self, tie: Tie, crowds: Sequence[Rivalry]) -> None:
        """Tie crowds by a literal for each time and site at which one may meet, with none for any pair of meetings."""
        attendance, link = self._choices.attendance, tie.link if isinstance(tie, Relation) else Link.SAME_ATTENDEES
        reach = tie.reach if isinstance(tie, Relation) else self._problem.longest_people_travel
        courses = dict.fromkeys(course for crowd in crowds for course in (*crowd.courses, *(crowd.others or ())))
        lessons, literal = [], {}
        for meeting in self._choices.meetings_of(courses):
            self._clauses.check_deadline()
            places = self._place.get(meeting) if self._judge.looks_at_rooms(tie) else None
            for rooms, times in (places or {(): self._time[meeting]}).items():
                for time, chosen in times.items():
                    lessons.append(lesson := self._judge.lesson(meeting, time, rooms))
                    literal[id(lesson)] = chosen
        neighbours = Neighbours(lessons, reach or 0, site_for(self._problem, link))
        for crowd in crowds:
            any_of: dict[int, Literal] = {}  # by the identity of a list of alike lessons, which the loop keeps alive
            for pairs in list(neighbours.of_students([crowd])):
                firsts, seconds = pairs.firsts, pairs.seconds
                self._clauses.check_deadline()
                a, b = firsts[0], seconds[0]
                if not attendance.concurrent(a.course.id, b.course.id) or not self._judge.fails(tie, a, b):
                    continue
                if firsts is seconds:
                    self._clauses.at_most_one([literal[id(lesson)] for lesson in firsts])
                    continue
                for some in (firsts, seconds):
                    if id(some) not in any_of:
                        any_of[id(some)] = self._clauses.implied_by_any(literal[id(lesson)] for lesson in some)
                self._clauses.model.add_bool_or([~any_of[id(firsts)], ~any_of[id(seconds)]])

    def _ways_between(self, a: Meeting, b: Meeting) -> list[_Way]:
        one, other = self._choices.rooms(a), self._choices.rooms(b)
        if (key := (id(one), id(other))) not in self._ways:
            partners: dict[Hashable, dict[RoomOption, list[RoomOption]]] = defaultdict(lambda: defaultdict(list))
            for here in one:
                self._clauses.check_deadline()
                for there in other:
                    partners[self._judge.way(here, there)][here].append(there)
            self._ways[key] = []
            for way, theres in partners.items():
                heres: dict[RoomSet, list[RoomOption]] = defaultdict(list)
                for here, own in theres.items():
                    heres[frozenset(own)].append(here)
                pairs = [(frozenset(own), common) for common, own in heres.items()]
                self._ways[key].append(_Way(way, min(pairs[0][0]), min(pairs[0][1]), pairs))
        return self._ways[key]

    def _table(self, tie: Tie, a: Meeting, b: Meeting, way: _Way) -> tuple[int, ...]:
        """For each time of a, a mask of the times offered to b that fail with it. Like meetings share their rows."""
        offered, courses = self._problem.times_offered(b), (self._problem.course[meeting.course] for meeting in (a, b))
        test = (tie.link, tie.size, tie.skip) if isinstance(tie, Relation) else tie.kind
        rows = self._rows[test, way.key, id(offered), *((course.term, course.weeks) for course in courses)]
        others: list[Lesson] = []
        for time in self._time[a]:
            if time not in rows:
                self._clauses.check_deadline()
                others = others or [self._judge.lesson(b, other, way.there) for other in offered]
                own = self._judge.lesson(a, time, way.here)
                rows[time] = sum(1 << bit for bit, other in enumerate(others) if self._judge.fails(tie, own, other))
        return tuple(rows[time] for time in self._time[a])

    def _forbid(self, a: Meeting, b: Meeting, table: Sequence[int], unless: list[Literal]) -> None:
        if b not in self._bits:
            bit_of = {time: 1 << bit for bit, time in enumerate(self._problem.times_offered(b))}
            self._bits[b] = [(bit_of[time], chosen) for time, chosen in self._time[b].items()]
        model, others = self._clauses.model, self._bits[b]
        for chosen, row in zip(self._time[a].values(), table, strict=True):
            bad = [other for bit, other in others if row & bit] if row else []
            if 2 * len(bad) >= len(others):
                model.add_bool_or([*unless, ~chosen, *(other for bit, other in others if not row & bit)])
            elif bad and not unless:
                self._clauses.at_most_one([chosen, *bad])
            else:
                for other in bad:
                    model.add_bool_or([*unless, ~chosen, ~other])

    def _in_any(self, a: Meeting, b: Meeting, pairs: list[tuple[RoomSet, RoomSet]]) -> Literal:
        """True if the two are in one of these pairs of rooms, as far as the model gives them rooms."""
        found = self._clauses.new_literal()
        for pair in pairs:
            undecided = [
                (meeting, own)
                for meeting, own in zip((a, b), pair, strict=True)
                if own != set(self._choices.rooms(meeting))
            ]
            if all(meeting in self._place for meeting, _ in undecided):
                self._clauses.model.add_bool_or([found, *(~self._is_in(*where) for where in undecided)])
        return found

    def _is_in(self, meeting: Meeting, options: RoomSet) -> Literal:
        if (meeting, options) not in self._in_rooms:
            places = (at for option, at in self._place[meeting].items() if option in options)
            self._in_rooms[meeting, options] = self._clauses.implied_by_any(
                literal for at in places for literal in at.values()
            )
        return self._in_rooms[meeting, options]
