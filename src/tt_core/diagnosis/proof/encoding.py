"""A problem's rules as a CP-SAT model: a Boolean for each time of a meeting, and one for each time and room option."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, product

from ortools.sat.python import cp_model

from ...model import (
    DayPattern,
    Limit,
    Link,
    Meeting,
    Pairing,
    Problem,
    Relation,
    Resource,
    RoomCount,
    RoomOption,
    Time,
    Timetable,
)
from ...model.constraints import NEIGHBOUR_LINKS
from ...model.rivalries import Rivalry, rivalries
from ...model.staff_rules import IfChosen
from ..choices import Beginning, Choices, Event, beginning, event_of
from ..cliques import cliques_with, is_sampled
from ..pairs import Tie, longest_way_of_people, shared_person
from .clauses import Clauses, Literal, Options, TooBig
from .measures import MODELLED, Linear, WeekShapes
from .teams import TeamEncoder
from .ties import TieEncoder

MOST_PLACES = 1_500_000  # times in room options or with candidates, each counted once for each of its days
_STUDENTS = Resource("class", "")  # a tie asks only what kind of resource it is


class Encoding:
    """Every timetable that keeps the rules is a solution.

    The converse holds unless a limit's measure is not MODELLED, or a meeting has more than `most_options` room options:
    such a meeting gets no room.
    """

    def __init__(self, problem: Problem, *, most_options: int | None = None, deadline: float | None = None) -> None:
        self.problem, self.choices = problem, problem.once(Choices)
        self.attendance = self.choices.attendance
        self._clauses = Clauses(deadline)
        self.model = self._clauses.model
        self.time: dict[Meeting, dict[Time, Literal]] = {}
        self.place: dict[Meeting, dict[RoomOption, dict[Time, Literal]]] = {}
        self._beginnings: dict[Event, dict[Beginning, Literal]] = {}
        self._ties = TieEncoder(problem, self._clauses, self.time, self.place)
        self._shapes: dict[tuple[str, ...], WeekShapes] = {}
        self._exclusive: set[tuple[str, ...]] = set()  # sets of courses whose meetings never overlap
        meetings = list(self.choices.times)
        with_room = [
            meeting for meeting in meetings if most_options is None or len(self.choices.rooms(meeting)) <= most_options
        ]
        if sum(map(self._n_places, with_room)) + sum(map(self._n_duties, meetings)) > MOST_PLACES:
            raise TooBig
        for meeting in meetings:
            self._add_time(meeting)
        for meeting in with_room:
            self._add_place(meeting)
        self._teams = TeamEncoder(problem, self._clauses, self.time)
        self._add_candidates_limits()
        self._keep_cliques_apart()
        self._keep_pairs_apart()
        self._keep_rooms_single()
        for _, rule in self.choices.resolved():
            self._clauses.check_deadline()
            match rule:
                case Relation():
                    self._add_relation(rule)
                case RoomCount():
                    self._add_room_count(rule)
                case DayPattern():
                    self._add_pattern(rule)
                case Limit() if rule.measure in MODELLED:
                    for excess in self.excesses(rule):
                        self.model.add(excess <= rule.per_week)

    def timetable(self, solver: cp_model.CpSolver) -> Timetable:
        """A solution, with no room for the meetings that the model gave none."""
        placements = {}
        for meeting, times in self.time.items():
            time = next(time for time, chosen in times.items() if solver.boolean_value(chosen))
            options = self.place.get(meeting, {}).items()
            rooms = next((option for option, at in options if time in at and solver.boolean_value(at[time])), ())
            placements[meeting] = self.problem.placement(time, rooms, self._teams.solution(solver, meeting.course))
        return Timetable(placements)

    def forbid(self, timetable: Timetable, courses: Iterable[str]) -> None:
        """Not all of these courses' meetings may be as a solution has them. They must have rooms in the model."""
        places = [(meeting, timetable.placements[meeting]) for meeting in self.choices.meetings_of(courses)]
        time_of = self.problem.time_of
        elsewhere = [~self.place[meeting][at.rooms][time_of(meeting, at)] for meeting, at in places]
        with_others = [~self._teams.team[meeting.course][at.teachers] for meeting, at in places if at.teachers]
        self.model.add_bool_or([*elsewhere, *with_others])

    def excesses(self, limit: Limit) -> list[Linear]:
        """For each kind of week, the sum over days of what is beyond a resolved limit's `per_day`.

        It may be overstated, never understated.
        """
        courses = limit.courses or ()
        if courses not in self._shapes:
            exclusive = courses in self._exclusive or len(courses) == 1
            self._shapes[courses] = WeekShapes(
                self.model, self.problem.week, self._options(courses), exclusive=exclusive
            )
        return self._shapes[courses].excesses(limit)

    def _n_places(self, meeting: Meeting) -> int:
        return sum(len(time.days) for time in self.choices.times[meeting]) * len(self.choices.rooms(meeting))

    def _n_duties(self, meeting: Meeting) -> int:
        candidates = self.problem.course[meeting.course].candidates
        return len(candidates) and len(candidates) * sum(len(time.days) for time in self.choices.times[meeting])

    def _add_candidates_limits(self) -> None:
        for _, piece in self.choices.candidates.resolved:
            limit = piece.rule if isinstance(piece, IfChosen) else None
            if isinstance(limit, Limit) and limit.measure in MODELLED and limit.subject:
                self._clauses.check_deadline()
                options = self._teams.options(limit.subject.name, piece.courses or ())
                for excess in WeekShapes(self.model, self.problem.week, options, exclusive=True).excesses(limit):
                    self.model.add(excess <= limit.per_week)

    def _options(self, courses: Iterable[str]) -> Options:
        return [option for meeting in self.choices.meetings_of(courses) for option in self.time[meeting].items()]

    def _add_time(self, meeting: Meeting) -> None:
        """The meetings of a block share the literal of each beginning."""
        self._clauses.check_deadline()
        alike: dict[Beginning, list[Time]] = defaultdict(list)
        for time in dict.fromkeys(self.choices.times[meeting]):
            alike[beginning(time)].append(time)
        event = event_of(self.problem.course[meeting.course], meeting.number)
        if event not in self._beginnings:
            self._beginnings[event] = {start: self._clauses.new_literal() for start in alike}
            self.model.add_exactly_one(list(self._beginnings[event].values()))
        self.time[meeting] = {}
        for start, times in alike.items():
            chosen = self._beginnings[event][start]
            own = {time: self._clauses.new_literal() if times[1:] else chosen for time in times}
            if times[1:]:
                self.model.add_exactly_one([~chosen, *own.values()])
            self.time[meeting] |= own

    def _add_place(self, meeting: Meeting) -> None:
        self._clauses.check_deadline()
        times, domains = self.time[meeting], self.choices.domains
        options = list(dict.fromkeys(self.choices.rooms(meeting)))
        if len(options) == 1:
            self.place[meeting] = {options[0]: times}
            return
        place = self.place[meeting] = {}
        for option in options:
            closures = domains.closures(meeting, option)
            usable = (time for time in times if not any(domains.bars(rule, meeting, time) for rule in closures))
            place[option] = {time: self._clauses.new_literal() for time in usable}
        for time, chosen in times.items():
            self.model.add_exactly_one([~chosen, *(at[time] for at in place.values() if time in at)])

    def _keep_cliques_apart(self) -> None:
        problem, attendance = self.problem, self.attendance
        for clique in cliques_with(attendance, attendance.order):
            events: dict[Event, list[str]] = defaultdict(list)
            for course in clique.courses:
                events[event_of(problem.course[course], 0) if clique.of_students else ("", course, 0)].append(course)
            if len(events) == len(clique.courses):
                self._exclusive.add(clique.courses)
            self._clauses.one_at_a_time(
                problem.week, [option for own in events.values() for option in self._attended(own)]
            )

    def _keep_pairs_apart(self) -> None:
        """Cliques know nothing of travel, nor of the groups that a sample has left out."""
        problem, attendance = self.problem, self.attendance
        with_travel = problem.once(longest_way_of_people) > 0
        courses = [course.id for course in attendance.courses if with_travel or is_sampled(attendance, course)]
        pairs = [rivalry.pairs() for rivalry in self._uncrowded(_STUDENTS, rivalries(problem, courses, binding=True))]
        pairs += (combinations(taught, 2) for taught in attendance.by_teacher.values() if with_travel)
        for pair in dict.fromkeys(tuple(sorted(pair)) for pair in chain.from_iterable(pairs)):
            one, other = map(problem.course.__getitem__, pair)
            if one is not other and (who := shared_person(attendance, one, other)):
                for a, b in product(one.meetings, other.meetings):
                    self._ties.add(who, a, b)
        for name, one, another, unless in self._teams.may_share() if with_travel else ():
            for a, b in product(one.meetings, another.meetings):
                self._ties.add(Resource("teacher", name), a, b, unless)

    def _uncrowded(self, tie: Tie, among: list[Rivalry]) -> list[Rivalry]:
        """Tie the crowded rivalries as wholes, and return the rest, which are to be tied pair by pair."""
        self._ties.add_crowds(tie, [rivalry for rivalry in among if rivalry.is_crowded])
        return [rivalry for rivalry in among if not rivalry.is_crowded]

    def _attended(self, block: Sequence[str]) -> Options:
        """The times that keep a block's students busy, of which no two that overlap are ever both taken."""
        if len(block) == 1:
            return self._options(block)
        return [
            (replace(time, start=period, length=1, weeks=weeks), self._clauses.implied_by_any(literals))
            for (time, period, weeks), literals in self._by_period(block).items()
        ]

    def _by_period(self, block: Sequence[str]) -> dict[tuple[Time, int, frozenset[int]], list[Literal]]:
        """By beginning, period and week, the times of a block's courses that take that period up."""
        options = self._options(block)
        every_week = range(self.problem.week.n_weeks)
        have_weeks = any(time.weeks for time, _ in options)
        found = defaultdict(list)
        for time, chosen in options:
            first = Time(days=time.days, start=time.start, length=1)
            for weeks in [frozenset([number]) for number in time.weeks or every_week] if have_weeks else [time.weeks]:
                for period in range(time.start, time.end):
                    found[first, period, weeks].append(chosen)
        return found

    def _places(self, courses: Iterable[str]) -> Iterator[tuple[RoomOption, dict[Time, Literal]]]:
        for meeting in self.choices.meetings_of(courses):
            yield from self.place.get(meeting, {}).items()

    def _keep_rooms_single(self) -> None:
        for courses in self.attendance.weeks(tuple(self.attendance.order)):
            users: dict[str, list[tuple[Time, Literal]]] = defaultdict(list)
            for option, times in self._places(courses):
                for room in dict.fromkeys(option):
                    users[room] += times.items()
            for room, options in users.items():
                if not self.problem.room[room].shared:  # whose seats are left to the scorer
                    self._clauses.one_at_a_time(self.problem.week, options)

    def _add_room_count(self, rule: RoomCount) -> None:
        uses: dict[frozenset[str] | int, list[Literal]] = defaultdict(list)
        numbers = rule.site_numbers()
        for option, times in self._places(rule.courses or ()):
            if times and (site := frozenset(option) if rule.sites is None else numbers.get(frozenset(option))):
                uses[site] += times.values()
        if rule.per_site is None:
            self.model.add(sum(map(self._clauses.implied_by_any, uses.values())) <= rule.most)
            return
        beyond = [self.model.new_int_var(0, rule.most, "") for _ in uses]
        for literals, extra in zip(uses.values(), beyond, strict=True):
            self.model.add(sum(literals) <= rule.per_site + extra)
        self.model.add(sum(beyond) <= rule.most)

    def _add_pattern(self, rule: DayPattern) -> None:
        """A Boolean for each set and period. A meeting has a start exactly if one that gives it that start is true."""
        for course in map(self.problem.course.__getitem__, rule.courses or ()):
            starts = [self._beginnings[event_of(course, meeting.number)] for meeting in course.meetings]
            giving: dict[tuple[int, Beginning], list[Literal]] = defaultdict(list)  # by meeting and start
            for days in dict.fromkeys(rule.days):
                for period in range(self.problem.week.n_periods):
                    wanted = [((day,), period) for day in days]
                    if all(start in own for start, own in zip(wanted, starts, strict=True)):
                        chosen = self._clauses.new_literal()
                        for key in enumerate(wanted):
                            giving[key].append(chosen)
            for index, own in enumerate(starts):
                for start, chosen in own.items():
                    self.model.add_exactly_one([~chosen, *giving[index, start]])

    def _add_relation(self, rule: Relation) -> None:
        """Where it keeps a whole set of meetings apart, that is said at once, which is stronger than pair by pair."""
        courses = rule.courses or ()
        if rule.pairing is Pairing.ALL and rule.others is None:
            if rule.link is Link.DAYS_APART:
                self._spread_over_days(courses, rule.size)
                return
            if rule.link in (Link.NOT_TOGETHER, Link.SAME_ATTENDEES):
                for together in self.attendance.weeks(courses):
                    self._clauses.one_at_a_time(self.problem.week, self._options(together))
                if rule.link is Link.NOT_TOGETHER or not self.problem.longest_travel:
                    return
        listed = None
        if rule.pairing is Pairing.SHARING and rule.link in NEIGHBOUR_LINKS:
            listed = self._uncrowded(rule, self.attendance.rivalries(rule))
            self._add_for_chosen_teachers(rule)
        for a, b in self.attendance.pairs(rule, listed):
            self._ties.add(rule, a, b)

    def _add_for_chosen_teachers(self, rule: Relation) -> None:
        covered = set(rule.courses or ())
        for name, one, other, unless in self._teams.may_share():
            is_bound = self.attendance.binds(rule.link, one, other, is_rule=True, teams=((name,), (name,)))
            if is_bound and one.id in covered and other.id in covered:
                for a, b in product(one.meetings, other.meetings):
                    self._ties.add(rule, a, b, unless)

    def _spread_over_days(self, courses: Collection[str], n_days: int) -> None:
        """One meeting in any `n_days` in a row."""
        options = self._options(courses)
        for first in range(max(1, self.problem.week.n_days - n_days + 1)):
            stretch = set(range(first, first + n_days))
            self._clauses.at_most_one([chosen for time, chosen in options if not stretch.isdisjoint(time.days)])
