"""The courses that share students, as a few lists. A catalogue has millions of such pairs, which nobody should list."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from math import comb
from typing import NamedTuple

from .classes import ClassTree, Mark
from .entities import Course
from .problem import Problem

MOST_LISTED = 16  # pairs for each course, up to which an engine is quicker with the pairs than with counts


class Rivalry(NamedTuple):
    """Pairs of courses: each two of `courses` or, with `others`, each of `courses` with each of `others`.

    No course is in both lists.
    """

    courses: Sequence[str]
    others: Sequence[str] | None = None

    @property
    def n_pairs(self) -> int:
        return comb(len(self.courses), 2) if self.others is None else len(self.courses) * len(self.others)

    @property
    def is_crowded(self) -> bool:
        return self.n_pairs > MOST_LISTED * (len(self.courses) + len(self.others or ()))

    def pairs(self) -> Iterable[tuple[str, str]]:
        return combinations(self.courses, 2) if self.others is None else product(self.courses, self.others)


def rivalries(problem: Problem, course_ids: Iterable[str], *, binding: bool = False) -> list[Rivalry]:
    """The pairs of these courses that share students and are not of one block, whatever their weeks.

    Each pair is in exactly one rivalry. `binding` keeps only the pairs of which a student must attend both courses, and
    so leaves out two electives that may overlap.
    """
    found = _of_classes(problem.tree, map(problem.course.__getitem__, course_ids))
    if binding and problem.electives_may_overlap:
        found = (part for rivalry in found for part in _with_a_required_course(problem, rivalry))
    return [rivalry for rivalry in found if rivalry.n_pairs]


def _of_classes(tree: ClassTree, courses: Iterable[Course]) -> Iterator[Rivalry]:
    """The rivalries that classes make. A *plain* course has one class and no block, and any other is *joint*."""
    plain: dict[Mark, list[str]] = defaultdict(list)
    joint: dict[tuple[tuple[str, ...], object], list[str]] = defaultdict(list)  # of several classes, or of a block
    for course in courses:
        nodes = tree.expand(course.classes)
        if len(nodes) == 1 and not course.block:
            for mark in tree.marks(nodes[0]):
                plain[mark].append(course.id)
        elif nodes:
            joint[tuple(sorted(nodes)), course.block and (course.term, course.block)].append(course.id)
    yield from _among_plain(plain)
    yield from _with_joint(tree, plain, joint)


def _among_plain(plain: dict[Mark, list[str]]) -> Iterator[Rivalry]:
    """Two plain courses share students through just one pair of marks, so listing them by mark repeats no pair."""
    beside: dict[str, list[str]] = {}  # by node, the courses under its marks that have been seen so far
    for (node, division), marked in plain.items():
        if division is None:
            yield Rivalry(marked)
        yield Rivalry(marked, earlier := beside.get(node, []))
        beside[node] = earlier + marked


def _with_joint(
    tree: ClassTree, plain: dict[Mark, list[str]], joint: dict[tuple[tuple[str, ...], object], list[str]]
) -> Iterator[Rivalry]:
    """The pairs that have a joint course. `joint` lists the courses that have the same nodes and block."""
    against: dict[Mark, list[str]] = defaultdict(list)
    seen: dict[Mark, list[int]] = defaultdict(list)  # the numbers of the lists of joint courses so far
    lists = sorted(joint.items(), key=lambda item: len(item[1]))  # short first, so no long list is copied often
    for number, ((nodes, block), alike) in enumerate(lists):
        own, rivals = tree.marked(nodes)
        for mark in rivals:
            # Skip a mark under another rival mark, whose list has the same courses already.
            if mark in plain and rivals.isdisjoint(tree.marks(mark[0])[1:]):
                against[mark] += alike
        sharing = (lists[other] for other in sorted({other for mark in rivals for other in seen.get(mark, ())}))
        yield Rivalry(alike, [course for (_, of), others in sharing if not block or of != block for course in others])
        if not block:
            yield Rivalry(alike)
        for mark in own:
            seen[mark].append(number)
    yield from (Rivalry(marked, against[mark]) for mark, marked in plain.items() if mark in against)


def _with_a_required_course(problem: Problem, rivalry: Rivalry) -> Iterator[Rivalry]:
    required = [course for course in rivalry.courses if problem.course[course].required]
    electives = [course for course in rivalry.courses if not problem.course[course].required]
    yield Rivalry(required, rivalry.others)
    others = rivalry.courses if rivalry.others is None else rivalry.others
    yield Rivalry(electives, [course for course in others if problem.course[course].required])
