"""Many like violations are one, so that their number grows only as the courses do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from ..model import Limit, Meeting, Problem, Violation
from .layout import Layout, Lesson
from .neighbours import Pairs

MOST_LISTED_APART = 5  # that are alike


class Failure(NamedTuple):
    """The failure of one pair, or of `n_pairs` like pairs of which `a` and `b` are the example."""

    a: Lesson
    b: Lesson
    amount: int
    n_pairs: int = 1
    others: tuple[Meeting, ...] = ()


def failures(layout: Layout, failing: Iterable[tuple[Pairs, int]]) -> Iterator[Failure]:
    """A Failure for each failing pair, or one for many like pairs. `failing` has the amount for a single pair."""
    alike: dict[Hashable, list[tuple[Pairs, int]]] = defaultdict(list)
    for pairs, amount in failing:
        alike[_likeness(layout, pairs.firsts[0], pairs.seconds[0])].append((pairs, amount))
    for group in alike.values():
        if (n_pairs := sum([pairs.n for pairs, _ in group])) <= MOST_LISTED_APART:
            yield from (Failure(a, b, amount) for pairs, amount in group for a, b in pairs.listed())
            continue
        a, b = next(group[0][0].listed())
        lists = {id(some): some for pairs, _ in group for some in (pairs.firsts, pairs.seconds)}
        meetings = dict.fromkeys(
            [a.meeting, b.meeting, *(lesson.meeting for some in lists.values() for lesson in some)]
        )
        others = tuple(meetings)[2:]
        yield Failure(a, b, sum([pairs.n * amount for pairs, amount in group]), n_pairs, others)


def _likeness(layout: Layout, a: Lesson, b: Lesson) -> Hashable:
    """What like failures have in common: the class, the shorter of the two terms, and the later start."""
    term, parts = a.course.term, layout.problem.term_parts
    if term != b.course.term:
        term = min(term, b.course.term, key=lambda name: (len(parts[name]), name))
    return a.course.classes[:1], term, max(a.start, b.start)


def by_class(problem: Problem, violations: Iterable[Violation]) -> Iterator[list[Violation]]:
    """The violations in groups to report.

    Where a class misses one wish on many days and streams of a term, those make one group. Any other stands alone.
    """
    alike: dict[Hashable, list[Violation]] = {}
    last, group = None, []
    for number, violation in enumerate(violations):
        rule, who = violation.constraint, violation.resource
        if not (isinstance(rule, Limit) and rule.goal and rule.courses and who and who.kind == "class"):
            alike[number] = [violation]
            continue
        if rule is not last:
            term = problem.course[rule.courses[0]].term
            last, group = rule, alike.setdefault((who, rule.goal, rule.measure, rule.origin, term), [])
        group.append(violation)
    for group in alike.values():
        yield from [group] if len(group) > MOST_LISTED_APART else ([violation] for violation in group)


def as_one(alike: list[Violation]) -> Violation:
    return replace(
        alike[0],
        meetings=tuple(dict.fromkeys(chain.from_iterable([violation.meetings for violation in alike]))),
        slots=tuple(sorted(set().union(*[violation.slots for violation in alike]))),
        amount=sum([violation.amount for violation in alike]),
        cost=round(sum([violation.cost for violation in alike]), 6),
        count=len(alike),
    )
