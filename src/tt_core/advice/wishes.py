"""What stands in the way of a teacher's unmet wish, and what meeting it would cost the others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from ..model import Constraint, Limit, Measure, Meeting, Time, Violation
from ..model.fairness import FAIRNESS, bearer
from ..model.problem import MILLION
from ..model.staff_rules import LoadLimit, StaffRule
from .alternatives import Move, as_trial, price_plan, price_with, teacher_prices
from .obstacles import Obstacle
from .starts import Plan
from .trial_moves import MoveTester

MOST_GROUPS = 3  # meetings, or days of meetings, that are tried elsewhere for one wish
MOST_PRICED = 6  # free starts of one meeting: those that are best for the teacher
MOST_REPAIRS = 2
MOST_HANDOVERS = 20
NEGLIGIBLE = 1e-6

Repair = Callable[[MoveTester, Meeting, int], list[Move]]  # ways to have a meeting at a start that others hold


class Way(NamedTuple):
    """A move that meets a wish, or eases it."""

    move: Move
    gain: int  # by how much the teacher's wishes of this kind get cheaper, in millionths
    is_whole: bool
    is_direct: bool  # no other meeting has to make way
    own: float  # the change in the teacher's own cost
    others: Mapping[str, float]  # and in everything else, by goal, but for `fairness`


class Prospect(NamedTuple):
    way: Way | None  # the cheapest that was found
    blocked: dict[Meeting, dict[Time, list[Obstacle]]]  # the times that would help, and what keeps a meeting from them
    refused: list[tuple[str, Obstacle]]  # a course that would help by changing hands, and what prevents that
    confining: list[Constraint]  # where no time would help, the rules that leave its meetings no better one
    is_searched: bool  # other meetings were asked to make way, wherever that could give a better way
    is_open: bool  # they might, but were not asked


def prospect(tester: MoveTester, wish: Violation, repair: Repair | None) -> Prospect:
    """How a wish could be met. Only a few meetings are moved, so a longer chain may exist where this finds no way."""
    return _Search(tester, wish).run(repair)


class _Search:
    def __init__(self, tester: MoveTester, wish: Violation) -> None:
        assert wish.resource
        self._tester, self._wish, self._name = tester, wish, wish.resource.name
        self._meetings = [meeting for meeting in wish.meetings if meeting in tester.layout.lesson]
        self._blocked: dict[Meeting, dict[Time, list[Obstacle]]] = defaultdict(dict)
        self._gains: dict[tuple[Meeting, Time], int] = {}  # of the times that would help, as in a Way
        self._refused: list[tuple[str, Obstacle]] = []

    def run(self, repair: Repair | None) -> Prospect:
        groups = [] if isinstance(self._wish.constraint, StaffRule) else self._groups()
        moves = [*filter(None, map(self._moved, groups)), *self._handovers()]
        ways = list(filter(None, map(self._way, moves)))
        held = [] if any(way.is_whole for way in ways) else self._held_starts(groups)
        for meeting, start in held:
            # A search is slow. It is spared if a way that is known helps as much, and lowers the total cost too.
            gain = self._gains[meeting, self._tester.problem.numbered_times(meeting)[start]]
            if repair and not any(way.gain >= gain and way.move.cost <= 0 for way in ways):
                moves = repair(self._tester, meeting, start)
                ways += filter(None, (self._way(move, is_direct=False) for move in moves))
        best = min(ways, key=lambda way: (not way.is_whole, way.move.cost), default=None)
        stuck = [] if best or self._blocked else [meeting for group in groups for meeting in group]
        rules = {id(rule): rule for meeting in stuck for rule in self._tester.choices.confining(meeting)}
        return Prospect(
            best,
            dict(self._blocked),
            self._refused,
            list(rules.values()),
            bool(held and repair),
            bool(held and not repair),
        )

    def _is_theirs(self, constraint: Constraint) -> bool:
        return bearer(constraint) == self._name

    def _is_wished(self, constraint: Constraint) -> bool:
        return constraint.goal == self._wish.goal and self._is_theirs(constraint)

    def _groups(self) -> list[list[Meeting]]:
        """Meetings of which all must move to help: for a wish about days those of a day, and otherwise any one."""
        rule, lessons = self._wish.constraint, self._tester.layout.lesson
        if not (isinstance(rule, Limit) and rule.measure is Measure.DAYS):
            ends = dict.fromkeys([*self._meetings[-1:], *self._meetings])  # a day's first and last are the likeliest
            return [[meeting] for meeting in ends][:MOST_GROUPS]
        of_day = defaultdict(list)
        for meeting in self._meetings:
            for day in lessons[meeting].time.days:
                of_day[day].append(meeting)
        return list(map(list, sorted(dict.fromkeys(map(tuple, of_day.values())), key=len)))[:MOST_GROUPS]

    def _moved(self, group: list[Meeting]) -> Move | None:
        """Move the group's meetings one by one, each to its cheapest start. Those still to move count as lifted."""
        tester, move = self._tester, None
        plan: Plan = {}
        for meeting in group:
            if meeting in plan:  # it has moved with an earlier meeting
                continue
            moves = self._free_starts(meeting, plan, group)
            if (move := min(moves, key=lambda found: found.cost, default=None)) is None:
                return None
            plan = {own: tester.problem.time_of(own, place) for own, place in move.places.items()}
        return move

    def _free_starts(self, meeting: Meeting, so_far: Plan, group: list[Meeting]) -> Iterator[Move]:
        tester, helpful = self._tester, []
        for start, own in tester.starts.first_plans(meeting):
            plan = own | so_far
            lifted, lessons = [other for other in group if other not in plan], tester.roomless(plan)
            trial = {**dict.fromkeys(lifted), **{lesson.meeting: lesson for lesson in lessons}}
            gain = -sum(tester.pricer.judge(trial, self._is_wished).costs.values())
            if gain <= 0 or tester.clash_within(lessons):
                continue
            self._gains[meeting, plan[meeting]] = gain
            obstacles = tester.obstacles(lessons, trial)
            if not obstacles:
                helpful.append((sum(tester.pricer.judge(trial, self._is_theirs).costs.values()), start, plan, lifted))
            elif not any(self._is_own(obstacle) for obstacle in obstacles):
                self._blocked[meeting][plan[meeting]] = obstacles
        for _, _, plan, lifted in sorted(helpful, key=lambda found: found[:2])[:MOST_PRICED]:
            if isinstance(outcome := price_plan(tester, plan, keep_rooms=True, lifted=lifted), Move):
                yield outcome
            else:
                self._blocked[meeting][plan[meeting]] = list(outcome)

    def _is_own(self, obstacle: Obstacle) -> bool:
        """Whether the obstacle is the teacher's own other course, which is not worth telling the teacher."""
        return obstacle.kind == "busy" and obstacle.who in (None, self._wish.resource)

    def _held_starts(self, groups: list[list[Meeting]]) -> list[tuple[Meeting, int]]:
        """The helpful starts that have the fewest meetings in the way."""
        starts = [
            (sum(len(obstacle.others) for obstacle in obstacles), meeting, start)
            for (meeting, *more) in groups
            for time, obstacles in self._blocked.get(meeting, {}).items()
            if not more and all(obstacle.others for obstacle in obstacles)
            if (start := self._tester.starts.number(meeting, time)) is not None
        ]
        return [(meeting, start) for _, meeting, start in sorted(starts)[:MOST_REPAIRS]]

    def _handovers(self) -> Iterator[Move]:
        """Give one of the wish's courses to somebody else or, for too light a load, take one over."""
        tester, rule = self._tester, self._wish.constraint
        courses = list(dict(self._meetings))
        staffing = tester.choices.candidates.staffing
        if isinstance(rule, LoadLimit) and sum(map(staffing.steps_of, dict(self._wish.meetings))) < staffing.steps(
            rule.least
        ):
            offered = (course for course in rule.courses or () if course not in courses)
            placed = (course for course in offered if tester.layout.of_course.get(course))
            teams = ((own, team) for own in placed for team in tester.problem.course[own].teams if self._name in team)
            outcomes = [(own, price_with(tester, own, team)) for own, team in islice(teams, MOST_HANDOVERS)]
        else:
            prices = ((course, teacher_prices(tester, course)) for course in courses[:MOST_GROUPS])
            outcomes = [(course, outcome) for course, own in prices for team, outcome in own if self._name not in team]
        for course, outcome in outcomes:
            if isinstance(outcome, Move):
                yield outcome
            else:
                self._refused.append((course, outcome[0]))

    def _way(self, move: Move, *, is_direct: bool = True) -> Way | None:
        own = self._tester.pricer.judge(as_trial(self._tester, move.places), self._is_theirs).costs
        if (gain := -own[self._wish.goal or ""]) <= 0:
            return None
        rest = {goal: move.costs.get(goal, 0) - own[goal] / MILLION for goal in (*move.costs, *own) if goal != FAIRNESS}
        others = {goal: round(cost, 6) for goal, cost in rest.items() if abs(cost) > NEGLIGIBLE}
        is_whole = gain / MILLION > self._wish.cost - NEGLIGIBLE
        return Way(move, gain, is_whole, is_direct, sum(own.values()) / MILLION, others)
