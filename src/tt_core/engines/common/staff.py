"""Posts and their teams, as both kernels' `Staffing` takes them.

A post is a course whose teachers a kernel has to know: it has a choice of them, or one of them is a candidate
elsewhere, or their own cost is counted for `fairness`. All other teachers are compiled away.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ...model import Constraint, Course, Problem, TimeRule, Timetable
from ...model.entities import Team
from ...model.fairness import MOST_STEPS, Fairness, bearer
from ...model.layers import Layers
from ...model.problem import MILLION
from ...model.staff_rules import IfChosen, StaffRule
from .engine import NONE, Numbers, Records
from .tallies import Tally, tallies_of

Types = Mapping[str, np.dtype[np.void]]


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class StaffArrays:
    """staffing.pxi and fairness.pxi explain the records."""

    posts: Records
    teams: Records
    entries: Records
    tallies: Records
    duties: Records
    ledgers: Records
    holders: Numbers
    weeks_meet: NDArray[np.uint8]
    n_open: int
    unavoidable: int
    scale: int
    most_steps: int


@dataclass(slots=True, eq=False)
class Post:
    course: Course
    teams: list[Team]  # those that no rule bars; with none, it cannot be placed
    time_rules: dict[str, list[TimeRule]] = field(
        default_factory=dict
    )  # by teacher: those that hold if they are chosen
    # By teacher, the wishes of those whom the course names outright.
    wishes: dict[str, list[TimeRule]] = field(default_factory=dict)
    index: int = NONE
    team_at: int = NONE


class Staff:
    """A compiler makes one, drops the teams that have no time, and then numbers it."""

    def __init__(
        self, problem: Problem, courses: Sequence[Course], constraints: Sequence[Constraint], scale: int
    ) -> None:
        self._problem, self._scale = problem, scale
        self.candidates = {name for course in courses for name in course.candidates}
        self.fairness = [goal for goal in constraints if isinstance(goal, Fairness)]
        self._ledgers = {
            (goal.subject.name, course): ledger
            for ledger, goal in enumerate(self.fairness)
            for course in goal.courses or ()
            if goal.subject
        }
        known = self.candidates.union(teacher for teacher, _ in self._ledgers)
        self.posts = {
            course.id: Post(course, list(course.teams))
            for course in (courses if known else ())
            if course.teacher_choices or not known.isdisjoint(course.teachers)
        }
        self.numbered: list[Post] = []
        rules = (rule for rule in constraints if isinstance(rule, StaffRule))
        self._tallies = [tally for rule in rules for tally in tallies_of(problem, rule)]
        self._unavoidable = 0
        self._drop_barred_teams()
        if self.posts:
            self._deal_time_rules(constraints)

    def _drop_barred_teams(self) -> None:
        for tally in filter(lambda tally: tally.is_hard, self._tallies):
            self._unavoidable += tally.over > 0
            tally.over = min(tally.over, 0)
            for course, amounts in tally.amounts.items():
                if course in self.posts and tally.over + max(amounts.values(), default=0) > 0:
                    post = self.posts[course]
                    post.teams = [team for team in post.teams if tally.over + amounts.get(team, 0) <= 0]

    def _deal_time_rules(self, constraints: Iterable[Constraint]) -> None:
        for constraint in constraints:
            rule = constraint.over(constraint.courses or ()) if isinstance(constraint, IfChosen) else constraint
            if isinstance(rule, TimeRule) and rule.subject and (rule is not constraint or bearer(rule)):
                for post in filter(None, map(self.posts.get, rule.courses or ())):
                    rules = post.wishes if rule is constraint else post.time_rules
                    rules.setdefault(rule.subject.name, []).append(rule)

    def ledger(self, teacher: str | None, course: str) -> int:
        return self._ledgers.get((teacher or "", course), NONE)

    def ledger_of(self, goal: Constraint) -> int:
        """The ledger that a teacher's limit or staff rule adds to, or NONE."""
        teacher = bearer(goal) if self._ledgers else None
        return max((self.ledger(teacher, course) for course in goal.courses or ()), default=NONE) if teacher else NONE

    def duties(self, post: Post, team: Team) -> list[tuple[str, Layers]]:
        """The members of a team whom the kernel itself keeps from clashes, each with their weeks."""
        return [(name, self._problem.teacher_layers(post.course.id, name)) for name in team if name in self.candidates]

    def keep_apart(self, courses: Iterable[str]) -> None:
        """Forbid two of these courses, which meet at once, to have one teacher in the same week."""
        tallies: dict[tuple[str, object], dict[str, dict[Team, int]]] = defaultdict(lambda: defaultdict(dict))
        for post in filter(None, map(self.posts.get, courses)):
            for team in post.teams:
                for teacher, layers in self.duties(post, team):
                    for layer in sorted(layers):
                        tallies[teacher, layer][post.course.id][team] = 1
        different = {(teacher, *amounts): amounts for (teacher, _), amounts in tallies.items() if len(amounts) > 1}
        self._tallies += (Tally(-1, amounts={**amounts}) for amounts in different.values())

    def number(self) -> None:
        """Number the posts, first those that have a choice. A post with no team gets no number."""
        self.numbered = sorted(
            (post for post in self.posts.values() if post.teams), key=lambda post: not post.teams[1:]
        )
        n_teams = 0
        for index, post in enumerate(self.numbered):
            post.index, post.team_at, n_teams = index, n_teams, n_teams + len(post.teams)

    def arrays(self, types: Types, price: Callable[[Constraint], int]) -> StaffArrays:
        entries: dict[tuple[str, Team], list[tuple[int, int]]] = defaultdict(list)
        tallies: list[tuple[int, ...]] = []
        holders: list[int] = []
        for tally in filter(_can_be_over, self._tallies):
            at = len(holders)
            for course, amounts in tally.amounts.items():
                if (post := self.posts.get(course)) and post.teams:
                    holders += [post.index] * (max(amounts.values(), default=0) > 0)
                    for team, amount in amounts.items():
                        entries[course, team].append((len(tallies), amount))
            goal = None if tally.is_hard else tally.rule
            tallies.append(
                (price(goal) if goal else 0, tally.over, at, len(holders), self.ledger_of(goal) if goal else NONE)
            )
        teams = [(post, team) for post in self.numbered for team in post.teams]
        of_teams = [entries.get((post.course.id, team), []) for post, team in teams]
        duties, weeks_meet = self._duty_rows(teams)
        posts = [(post.team_at, post.team_at + len(post.teams), post.team_at, 0) for post in self.numbered]
        ledgers = [
            (price(goal), round(goal.floor * MILLION), round(goal.step * MILLION), 0, 0) for goal in self.fairness
        ]
        return StaffArrays(
            posts=np.array(posts, types["posts"]),
            teams=np.array([(*a, *b) for a, b in zip(spans(of_teams), spans(duties), strict=True)], types["teams"]),
            entries=np.array(list(chain.from_iterable(of_teams)), types["entries"]),
            tallies=np.array(tallies, types["tallies"]),
            duties=np.array(list(chain.from_iterable(duties)), types["duties"]),
            ledgers=np.array(ledgers, types["ledgers"]),
            holders=np.array(holders, np.int32),
            weeks_meet=weeks_meet,
            n_open=sum(len(post.teams) > 1 for post in self.numbered),
            unavoidable=self._unavoidable,
            scale=self._scale,
            most_steps=MOST_STEPS,
        )

    def _duty_rows(self, teams: list[tuple[Post, Team]]) -> tuple[list[list[tuple[int, int]]], NDArray[np.uint8]]:
        teachers = {name: number for number, name in enumerate(sorted(self.candidates))}
        kinds: dict[Layers, int] = {}
        rows = [
            [(teachers[name], kinds.setdefault(layers, len(kinds))) for name, layers in self.duties(post, team)]
            for post, team in teams
        ]
        meet = np.array([[not a.isdisjoint(b) for b in kinds] for a in kinds], np.uint8)
        return rows, meet.reshape(len(kinds), len(kinds))

    def names(self) -> TeamNames:
        return TeamNames(
            {
                post.course.id: (post.index, post.team_at, post.teams)
                for post in self.numbered
                if post.course.teacher_choices
            },
            len(self.numbered),
        )


@dataclass(frozen=True, slots=True, eq=False)
class TeamNames:
    """The way between a solution's last numbers, which are its posts' teams, and teachers' names."""

    of_course: Mapping[str, tuple[int, int, Sequence[Team]]]  # its post, the number of its first team, and its teams
    n_posts: int

    def decode(self, choices: Numbers) -> dict[str, Team]:
        """By course. One that has no meeting placed has some team, or none."""
        numbers = choices[len(choices) - self.n_posts :].tolist()
        own = self.of_course.items()
        return {course: teams[numbers[post] - at] for course, (post, at, teams) in own if numbers[post] != NONE}

    def encode(self, timetable: Timetable) -> Numbers:
        """NONE leaves the choice to the kernel."""
        numbers = np.full(self.n_posts, NONE, np.int32)
        for (course, _), place in timetable.placements.items() if self.of_course else ():
            if course in self.of_course:
                post, at, teams = self.of_course[course]
                numbers[post] = next(
                    (n for n, team in enumerate(teams, at) if set(team) == set(place.teachers)), numbers[post]
                )
        return numbers


def _can_be_over(tally: Tally) -> bool:
    return tally.over + sum(max([0, *amounts.values()]) for amounts in tally.amounts.values()) > 0


def spans(lists: Iterable[Sequence[object]], first: int = 0) -> Iterator[tuple[int, int]]:
    """Where each list begins and ends, once they are joined."""
    for items in lists:
        yield first, first + len(items)
        first += len(items)


def goal_prices(constraints: Iterable[Constraint], price: Callable[[Constraint], int]) -> list[int]:
    """For each goal, the most that a unit costs.

    `fairness` is left out: its units come too many at a time to set a temperature by.
    """
    prices: dict[str, int] = {}
    for constraint in constraints:
        if constraint.goal is not None and not isinstance(constraint, Fairness):
            prices[constraint.goal] = max(prices.get(constraint.goal, 1), price(constraint))
    return list(prices.values()) or [1]
