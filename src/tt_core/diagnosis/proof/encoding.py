"""A problem's rules as a CP-SAT model: a Boolean for each start, and one for each start and room option."""

from __future__ import annotations

import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations, product
from typing import Any

from ortools.sat.python import cp_model

from ...model import DayPattern, Limit, Link, Meeting, Pairing, Placement, Relation, RoomCount, RoomOption, Timetable
from ...model.constraints import ROOM_LINKS
from ...scoring.clashes import students_choose
from ..bitsets import members
from ..cliques import MOST_GROUPS, Clique, student_weeks, teacher_cliques, used_roots
from ..domains import Domains, Event, event_of
from ..pair_tables import PairTable
from .measures import UNMODELLED, Linear, WeekShape

Literal = Any  # a Boolean variable or its negation
MOST_VARIABLES = 1_500_000


class TooBig(Exception):
    """The model cannot be built in the time or memory that there is."""


class Builder:
    """A model that is made against a deadline."""

    def __init__(self, deadline: float | None) -> None:
        self.model = cp_model.CpModel()
        self._deadline = deadline
        self._groups: set[frozenset[int]] = set()

    def _on_time(self) -> None:
        if self._deadline is not None and time.monotonic() > self._deadline:
            raise TooBig

    def _at_most_one(self, literals: Sequence[Literal]) -> None:
        """A literal that is listed twice is forbidden: two meetings that start together want the same thing."""
        key = frozenset(each.index for each in literals)
        if len(literals) > 1 and (len(key) < len(literals) or key not in self._groups):
            self._groups.add(key)
            self.model.add_at_most_one(literals)


class Encoding(Builder):
    """Every timetable that keeps the rules is a solution.

    The converse holds unless a limit has an UNMODELLED measure, or a meeting has more than `most_options` room options:
    such a meeting gets no room.
    """

    def __init__(self, domains: Domains, *, most_options: int | None = None, deadline: float | None = None) -> None:
        super().__init__(deadline)
        self.domains, self.problem, self.attendance = domains, domains.problem, domains.attendance
        self.start: dict[Meeting, dict[int, Literal]] = {}
        self.place: dict[Meeting, dict[RoomOption, dict[int, Literal]]] = {}  # by option, then by start
        self._table = PairTable(self.problem.week)
        self._shapes: dict[tuple[str, ...], WeekShape] = {}
        self._exclusive: set[tuple[str, ...]] = set()  # sets of courses whose meetings never overlap
        self._unions: dict[frozenset[int], Literal] = {}
        self._on_site: dict[tuple[Link, Meeting, int], dict[object, Literal]] = {}
        with_room = [
            each for each in domains.starts if most_options is None or len(domains.options(each)) <= most_options
        ]
        if sum(len(domains.options(each)) * domains.starts[each].bit_count() for each in with_room) > MOST_VARIABLES:
            raise TooBig
        self._add_starts()
        for meeting in with_room:
            self._add_place(meeting)
        self._keep_people_apart()
        self._keep_rooms_single()
        for _, rule in domains.resolved():
            self._on_time()
            if isinstance(rule, Relation):
                self._add_relation(rule)
            elif isinstance(rule, RoomCount):
                self._add_room_count(rule)
            elif isinstance(rule, DayPattern):
                self._add_pattern(rule)
            elif rule.measure not in UNMODELLED:
                self.model.add(self.excess(rule) <= rule.per_week)

    def timetable(self, solver: cp_model.CpSolver) -> Timetable:
        """A solution, with no room for the meetings that the model gave none."""
        placements = {}
        for meeting, starts in self.start.items():
            start = next(slot for slot, chosen in starts.items() if solver.boolean_value(chosen))
            options = self.place.get(meeting, {}).items()
            rooms = next((option for option, at in options if start in at and solver.boolean_value(at[start])), ())
            placements[meeting] = Placement(start, rooms)
        return Timetable(placements)

    def excess(self, limit: Limit) -> Linear:
        """The sum over days of what is beyond a resolved limit's `per_day`. It may be overstated, never understated."""
        courses = limit.courses or ()
        if courses not in self._shapes:
            meetings = [(self.start[each], self.problem.length(each)) for each in self._meetings(courses)]
            exclusive = courses in self._exclusive or len(courses) == 1
            self._shapes[courses] = WeekShape(self.model, self.problem.week, meetings, exclusive=exclusive)
        return self._shapes[courses].excess(limit)

    def _meetings(self, courses: Iterable[str]) -> list[Meeting]:
        return [meeting for course in courses for meeting in self.problem.course[course].meetings]

    def _add_starts(self) -> None:
        events: dict[Event, dict[int, Literal]] = {}
        for meeting, starts in self.domains.starts.items():
            event = event_of(self.problem.course[meeting.course], meeting.number)
            if event not in events:
                self._on_time()
                events[event] = {slot: self.model.new_bool_var("") for slot in members(starts)}
                self.model.add_exactly_one(list(events[event].values()))
            self.start[meeting] = events[event]

    def _add_place(self, meeting: Meeting) -> None:
        self._on_time()
        starts = self.start[meeting]
        options = list(dict.fromkeys(self.domains.options(meeting)))
        if len(options) == 1:
            self.place[meeting] = {options[0]: starts}
            return
        place = self.place[meeting] = {}
        for option in options:
            usable = self.domains.open_starts(meeting, option)
            place[option] = {slot: self.model.new_bool_var("") for slot in starts if usable >> slot & 1}
        for slot, chosen in starts.items():
            self.model.add_exactly_one([~chosen, *(at[slot] for at in place.values() if slot in at)])

    def _any(self, literals: Iterable[Literal]) -> Literal:
        """A literal that is true if one of these is."""
        distinct = {each.index: each for each in literals}
        if len(distinct) == 1:
            return next(iter(distinct.values()))
        if (key := frozenset(distinct)) not in self._unions:
            self._unions[key] = self.model.new_bool_var("")
            for each in distinct.values():
                self.model.add_implication(each, self._unions[key])
        return self._unions[key]

    def _occupying(self, courses: Iterable[str]) -> dict[int, list[Literal]]:
        """By slot, the starts from which these courses would be in it."""
        found: dict[int, list[Literal]] = defaultdict(list)
        for meeting in self._meetings(courses):
            for start, chosen in self.start[meeting].items():
                for slot in range(start, start + self.problem.length(meeting)):
                    found[slot].append(chosen)
        return found

    def _keep_people_apart(self) -> None:
        alone = (Clique((), (course.id,)) for course in self.attendance.courses if len(course.lengths) > 1)
        for clique in chain(teacher_cliques(self.attendance, self.attendance.by_teacher), alone):
            self._on_time()
            self._exclusive.add(clique.courses)
            for literals in self._occupying(clique.courses).values():
                self._at_most_one(literals)
        weeks = student_weeks(self.attendance, used_roots(self.attendance))
        for courses in chain((week.courses for week in weeks), self._unsampled_pairs()):
            self._on_time()
            self._keep_students_apart(courses)

    def _unsampled_pairs(self) -> Iterator[tuple[str, str]]:
        """Where a tree has too many groups to list, each two of its courses that share students."""
        tree, order = self.problem.tree, self.attendance.order
        for root in used_roots(self.attendance):
            if tree.count_groups(root) > MOST_GROUPS:
                for course in self.attendance.of_nodes(tree.below(root)):
                    for other in sorted(self.attendance.sharing_students(self.problem.course[course])):
                        if order[course] < order[other] and self.attendance.concurrent(course, other):
                            yield course, other

    def _keep_students_apart(self, ids: tuple[str, ...]) -> None:
        problem = self.problem
        courses = [problem.course[each] for each in ids]
        electives = [each for each in courses if problem.electives_may_overlap and not each.required]
        required = [each for each in courses if each.required or not problem.electives_may_overlap]
        if not any(students_choose(problem, a, b) for a, b in combinations(courses, 2)):
            self._exclusive.add(ids)
        for clique in [[*required, elective] for elective in electives] or [required]:
            blocks: dict[Event, list[str]] = defaultdict(list)
            for course in clique:
                blocks[event_of(course, 0)].append(course.id)
            by_slot: dict[int, list[Literal]] = defaultdict(list)
            for block in blocks.values():
                # A block's courses share their variables, and its meetings of different numbers cannot overlap.
                for slot, literals in self._occupying(block).items():
                    by_slot[slot] += {each.index: each for each in literals}.values()
            for literals in by_slot.values():
                self._at_most_one(literals)

    def _keep_rooms_single(self) -> None:
        for courses in self.attendance.weeks(tuple(self.attendance.order)):
            users: dict[tuple[str, int], list[Literal]] = defaultdict(list)
            for meeting in self._meetings(courses):
                self._on_time()
                length = self.problem.length(meeting)
                for option, starts in self.place.get(meeting, {}).items():
                    for room in dict.fromkeys(option):
                        for start, chosen in starts.items():
                            for slot in range(start, start + length):
                                users[room, slot].append(chosen)
            for literals in users.values():
                self._at_most_one(literals)

    def _add_room_count(self, rule: RoomCount) -> None:
        uses: dict[frozenset[str] | int, list[Literal]] = defaultdict(list)
        numbers = rule.site_numbers()
        for meeting in self._meetings(rule.courses or ()):
            for option, starts in self.place.get(meeting, {}).items():
                if starts and (site := frozenset(option) if rule.sites is None else numbers.get(frozenset(option))):
                    uses[site] += starts.values()
        if rule.per_site is None:
            self.model.add(sum(map(self._any, uses.values())) <= rule.most)
            return
        beyond = [self.model.new_int_var(0, rule.most, "") for _ in uses]
        for literals, extra in zip(uses.values(), beyond, strict=True):
            self.model.add(sum(literals) <= rule.per_site + extra)
        self.model.add(sum(beyond) <= rule.most)

    def _add_pattern(self, rule: DayPattern) -> None:
        """A Boolean for each set and period. A meeting has a start exactly if one that gives it that start is true."""
        week = self.problem.week
        for course in rule.courses or ():
            starts = [self.start[each] for each in self._meetings((course,))]
            giving: dict[tuple[int, int], list[Literal]] = defaultdict(list)  # by meeting and start
            for days, period in product(dict.fromkeys(rule.days), range(week.n_periods)):
                slots = [week.slot(day, period) for day in days]
                if all(slot in own for slot, own in zip(slots, starts, strict=True)):
                    chosen = self.model.new_bool_var("")
                    for each in enumerate(slots):
                        giving[each].append(chosen)
            for index, own in enumerate(starts):
                for slot, chosen in own.items():
                    self.model.add_exactly_one([~chosen, *giving[index, slot]])

    def _add_relation(self, rule: Relation) -> None:
        if rule.link is Link.DAYS_APART and rule.pairing is Pairing.ALL and rule.others is None:
            self._spread_over_days(rule)
            return
        for a, b in self.attendance.pairs(rule):
            self._on_time()
            lengths = self.problem.length(a), self.problem.length(b)
            for start, chosen in self.start[a].items():
                allowed = self._table.allowed(rule, start, *lengths)
                if rule.link in ROOM_LINKS:
                    self._forbid_site_changes(rule, a, start, b, ~allowed)
                    continue
                good = [other for slot, other in self.start[b].items() if allowed >> slot & 1]
                bad = [other for slot, other in self.start[b].items() if not allowed >> slot & 1]
                if len(good) <= len(bad):
                    self.model.add_bool_or([~chosen, *good])
                elif bad:
                    self._at_most_one([chosen, *bad])

    def _spread_over_days(self, rule: Relation) -> None:
        """One meeting in any `size` days in a row: stronger than pair by pair."""
        week = self.problem.week
        starts = [each for meeting in self._meetings(rule.courses or ()) for each in self.start[meeting].items()]
        for first in range(max(1, week.n_days - rule.size + 1)):
            self._at_most_one([chosen for slot, chosen in starts if 0 <= slot // week.n_periods - first < rule.size])

    def _forbid_site_changes(self, rule: Relation, a: Meeting, start: int, b: Meeting, too_close: int) -> None:
        for slot in (each for each in self.start[b] if too_close >> each & 1):
            there = self._sites(rule.link, b, slot)
            for site, chosen in self._sites(rule.link, a, start).items():
                self._at_most_one([chosen, *(other for each, other in there.items() if each != site)])

    def _sites(self, link: Link, meeting: Meeting, start: int) -> dict[object, Literal]:
        """By campus, building or set of rooms, a literal that is true if the meeting starts there then."""

        def site(option: RoomOption) -> object:
            if link is Link.TRAVEL:
                return self.problem.campus(option)
            return self.problem.room[option[0]].building if link is Link.WALK and option else frozenset(option)

        if (key := (link, meeting, start)) not in self._on_site:
            literals: dict[object, list[Literal]] = defaultdict(list)
            if meeting in self.place:
                for option, starts in self.place[meeting].items():
                    if start in starts:
                        literals[site(option)].append(starts[start])
            elif len(only := set(map(site, self.domains.options(meeting)))) == 1:  # no room, but its site is known
                literals[only.pop()].append(self.start[meeting][start])
            self._on_site[key] = {each: self._any(own) for each, own in literals.items() if each}
        return self._on_site[key]
