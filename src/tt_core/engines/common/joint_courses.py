"""The pairs of courses that are each open to several classes, as lists with weights.

A catalogue may have hundreds of different sets of classes with a few courses each, so that no rivalry is crowded,
and yet most courses share students. The pairs are those within any one group's courses. By inclusion and exclusion,
that is the sum over groups, less the pairs that two groups both have, and so on.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from ...model import Problem
from ...model.classes import ClassTree
from ...model.rivalries import MOST_LISTED, Rivalry

MOST_GROUPS = 4096  # of a tree whose groups are gone through
MOST_CLASSES = 6  # of a course in the weighted lists, since it may be in one for each subset of them
LEAST_GAIN = 2  # how many times less work the weighted lists must be

Weighted = list[tuple[list[str], int]]


def weigh_joint_courses(problem: Problem, rivalries: list[Rivalry]) -> tuple[list[Rivalry], Weighted]:
    """Take the pairs of two joint courses out of the rivalries, if weighted lists are much less work.

    Returns the other pairs, and lists of courses. Over the lists that have both of two joint courses, the weights add
    up to 1 if those share students and to 0 if not. Over the lists that have one course, they add up to 1.
    """
    alike = _by_classes(problem, (course for own, others in rivalries for course in (*own, *(others or ()))))
    lists = list(alike.values())
    joint = set(chain.from_iterable(lists))
    kept, work = [], 0.0  # in places in a crowd
    for rivalry in rivalries:
        if rivalry.courses[0] not in joint:  # a rivalry's `courses` are all joint, or none is
            kept.append(rivalry)
            continue
        rest = Rivalry(rivalry.courses, [course for course in rivalry.others or () if course not in joint])
        if rest.n_pairs:
            kept.append(rest)
        work += min((rivalry.n_pairs - rest.n_pairs) / MOST_LISTED, len(rivalry.courses) + len(rivalry.others or ()))
    if (most := work / LEAST_GAIN) > len(joint):
        weights = _weights(_attended(problem.tree, list(alike)), list(map(len, lists)), most)
        if weights:
            return kept, [([course for n in sorted(term) for course in lists[n]], weights[term]) for term in weights]
    return rivalries, []


def _by_classes(problem: Problem, course_ids: Iterable[str]) -> dict[frozenset[str], list[str]]:
    """The joint courses. Those of a block are left out, as they make no pair with each other."""
    alike = defaultdict(list)
    for course in map(problem.course.__getitem__, dict.fromkeys(course_ids)):
        if not course.block and 1 < len(nodes := problem.tree.expand(course.classes)) <= MOST_CLASSES:
            alike[frozenset(nodes)].append(course.id)
    return alike


def _attended(tree: ClassTree, class_sets: list[frozenset[str]]) -> list[frozenset[int]]:
    """For each group of students, the numbers of the sets that have one of its classes. Empty if there are too many."""
    having: dict[str, list[int]] = defaultdict(list)
    for number, nodes in enumerate(class_sets):
        for node in nodes:
            having[node].append(number)
    roots = sorted({tree.lineage(node)[0] for node in having})
    if any(tree.count_groups(root) > MOST_GROUPS for root in roots):
        return []
    groups = (group for root in roots for group in tree.groups(root, having))
    attended = (frozenset(number for node in group.classes for number in having.get(node, ())) for group in groups)
    return list(dict.fromkeys(filter(None, attended)))


def _weights(attended: Iterable[frozenset[int]], sizes: list[int], most: float) -> dict[frozenset[int], int]:
    """The terms of inclusion and exclusion. Empty if they hold over `most` courses, at `sizes` for each number."""
    weights: dict[frozenset[int], int] = {}
    n_held = 0
    for group in attended:
        shared = [(term & group, -weight) for term, weight in weights.items() if not term.isdisjoint(group)]
        for term, weight in (*shared, (group, 1)):
            before = weights.pop(term, 0)
            if before + weight:
                weights[term] = before + weight
            n_held += (bool(before + weight) - bool(before)) * sum(map(sizes.__getitem__, term))
        if n_held > most:
            return {}
    return weights
