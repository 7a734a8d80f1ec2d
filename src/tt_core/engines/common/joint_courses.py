"""The pairs of courses that are each open to several classes, as counts by audience.

A catalogue may have hundreds of different sets of classes with a few courses each, so that no rivalry is crowded,
and yet most courses share students. An *audience* is a set of classes in some weeks. The kernels are told which
audiences share students, and count for each the lessons of its rivals: see audiences.pxi.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import chain
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model import Course, Problem
from ...model.classes import Mark
from ...model.layers import Layer, Layers
from ...model.rivalries import MOST_LISTED, Rivalry

MOST_PLACES = 2  # in crowds, for each joint course, up to which those are quicker than counts by audience


def take_out_joint_courses(problem: Problem, rivalries: list[Rivalry]) -> tuple[list[Rivalry], list[str]]:
    """Choose the courses to count by audience: if the joint ones have many pairs, those and their rivals.

    Returns the rivalries without the pairs of two such courses, and the courses. None is of a block.
    """
    named = dict.fromkeys(chain.from_iterable(chain(own, others or ()) for own, others in rivalries))
    free = [course for course in map(problem.course.__getitem__, named) if not course.block]
    joint = {course.id for course in free if len(problem.tree.expand(course.classes)) > 1}
    of_joint = (rivalry for rivalry in rivalries if rivalry.courses[0] in joint)  # its `courses` are all joint, or none
    if sum(_places(rivalry, joint) for rivalry in of_joint) <= MOST_PLACES * len(joint):
        return rivalries, []
    rival_marks = frozenset().union(*(problem.tree.marked(problem.course[course].classes).rivals for course in joint))
    counted = [course.id for course in free if not rival_marks.isdisjoint(problem.tree.marked(course.classes).own)]
    return [rivalry for rivalry in _without(rivalries, set(counted)) if rivalry.n_pairs], counted


def _places(rivalry: Rivalry, joint: set[str]) -> float:
    """The work that its pairs of joint courses make, listed or as a crowd, in places in a crowd."""
    within = Rivalry(rivalry.courses, rivalry.others and list(filter(joint.__contains__, rivalry.others)))
    return min(within.n_pairs / MOST_LISTED, len(within.courses) + len(within.others or ()))


def _without(rivalries: Iterable[Rivalry], counted: set[str]) -> Iterator[Rivalry]:
    for courses, others in rivalries:
        inside = [course for course in courses if course in counted]
        outside = [course for course in courses if course not in counted]
        yield Rivalry(outside, others)
        yield Rivalry(inside, outside if others is None else [course for course in others if course not in counted])


class AudienceArrays(NamedTuple):
    rivals: NDArray[np.uint8]  # [audience]: a bit for each that shares students with it in some week
    n_rows: int  # of counters, which have a column for each audience


class Audiences:
    """Numbers the audiences, and deals out rows of counters."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._numbers: dict[tuple[tuple[str, ...], Layers], int] = {}
        self._n_rows = 0

    def number(self, course: Course, *, by_weeks: bool = True) -> int:
        """Without `by_weeks`, it is taken to run all year. That is for an engine whose times know their weeks."""
        classes = tuple(sorted(self._problem.tree.expand(course.classes)))
        weeks = self._problem.layers[course.id] if by_weeks else frozenset()
        return self._numbers.setdefault((classes, weeks), len(self._numbers))

    def reserve(self, n_rows: int) -> int:
        self._n_rows += n_rows
        return self._n_rows - n_rows

    def arrays(self) -> AudienceArrays:
        marked = self._problem.tree.marked
        with_mark: dict[Mark, int] = defaultdict(int)  # audiences, as bits
        in_layer: dict[Layer, int] = defaultdict(int)
        for (classes, weeks), number in self._numbers.items():
            for mark in marked(classes).own:
                with_mark[mark] |= 1 << number
            for layer in weeks:
                in_layer[layer] |= 1 << number
        rows = []
        for classes, weeks in self._numbers:
            concurrent = reduce(or_, map(in_layer.__getitem__, weeks)) if weeks else -1
            rows.append(concurrent & reduce(or_, map(with_mark.__getitem__, marked(classes).rivals)))
        n_bytes = len(rows) // 8 + 1
        rivals = np.frombuffer(b"".join(row.to_bytes(n_bytes, "little") for row in rows), np.uint8)
        return AudienceArrays(rivals.reshape(-1, n_bytes), self._n_rows)
