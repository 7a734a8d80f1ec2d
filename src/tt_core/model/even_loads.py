"""The goal `load_balance`: teachers who can stand in for each other have loads as even as their limits allow."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .constraints import Constraint
from .entities import Resource
from .staff_rules import LoadLimit
from .staffing import Staffing


class _Reach(NamedTuple):
    """The loads that a teacher could have in a part of the year, in steps."""

    own: int  # of the courses that name them outright
    least: int
    most: int

    def at(self, level: int) -> int:
        return max(self.least, min(level, self.most))


def even_loads(staffing: Staffing) -> Iterator[Constraint]:
    limits: dict[str, list[LoadLimit]] = defaultdict(list)
    for rule in staffing.problem.constraints if staffing.open else ():
        if isinstance(rule, LoadLimit) and rule.subject and rule.courses is None:
            limits[rule.subject.name].append(rule)
    pieces = (
        piece
        for part in staffing.parts
        for pool in _pools(staffing, part)
        for piece in _aims(staffing, part, pool, limits)
    )
    yield from dict.fromkeys(pieces)


def _pools(staffing: Staffing, part: str) -> Iterator[list[str]]:
    """The sets of teachers that choices join, directly or through others."""
    problem, seen = staffing.problem, set()
    choices: dict[str, set[tuple[str, ...]]] = defaultdict(set)
    for course in staffing.open:
        for choice in course.teacher_choices if part in problem.term_parts[course.term] else ():
            for name in choice:
                choices[name].add(choice)
    for first in choices:
        pool = [] if first in seen else [first]
        seen.add(first)
        for name in pool:
            others = sorted({other for choice in choices[name] for other in choice} - seen)
            seen.update(others)
            pool += others
        if len(pool) > 1:
            yield pool


def _aims(staffing: Staffing, part: str, pool: list[str], limits: dict[str, list[LoadLimit]]) -> Iterator[LoadLimit]:
    """The load that each teacher of a pool aims at.

    One common level is raised until all the pool's work is given out. A teacher aims at that level, or as near to it as
    their own courses and limits allow.
    """
    loading = {name: staffing.loading(name, part) for name in pool}
    reaches = {name: _reach(staffing, name, part, limits[name]) for name in pool}
    courses = map(staffing.problem.course.__getitem__, {course for own in loading.values() for course in own})
    work = sum(reach.own for reach in reaches.values())
    for course in courses:
        work += staffing.steps_of(course.id) * sum(choice[0] in reaches for choice in course.teacher_choices)

    def given_out(level: int) -> int:
        return sum(reach.at(level) for reach in reaches.values())

    high = bisect_left(range(work), work, key=given_out)
    low = high - (given_out(high) > work)
    for name, reach in reaches.items():
        yield LoadLimit(
            subject=Resource("teacher", name),
            courses=loading[name],
            goal="load_balance",
            strength=staffing.step,
            step=staffing.step,
            least=reach.at(low) * staffing.step,
            most=reach.at(high) * staffing.step,
        )


def _reach(staffing: Staffing, teacher: str, part: str, limits: list[LoadLimit]) -> _Reach:
    problem, courses = staffing.problem, staffing.loading(teacher, part)
    own = sum(staffing.steps_of(course) for course in courses if teacher in problem.course[course].teachers)
    held = [limit for limit in limits if limit.during is None or part in problem.parts_of(limit.during)]
    possible = sum(map(staffing.steps_of, courses))
    least = max([own, *(staffing.steps(limit.least) for limit in held)])
    most = min([possible, *(staffing.steps(limit.most) for limit in held if limit.most is not None)])
    return _Reach(own, min(least, possible), most)
