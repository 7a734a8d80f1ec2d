"""Many like violations are one, so that their number grows only as the courses do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

from ..model import Limit, Meeting, Problem, Violation
from .layout import Layout, Lesson
from .neighbours import Pairs

MOST_LISTED_APART = 5  # that are alike


def failures(layout: Layout, failing: Iterable[tuple[Pairs, int]], *, per_class: bool = True) -> Iterator[Violation]:
    """A violation for each failing pair, or one for many like pairs, whose first two meetings are an example.

    `failing` has the amount for a single pair. Without `per_class`, pairs of different classes may be alike.
    """
    alike: dict[Hashable, list[tuple[Pairs, int]]] = defaultdict(list)
    n_pairs: dict[Hashable, int] = defaultdict(int)
    for pairs, amount in failing:
        alike[likeness := _likeness(layout, pairs.firsts[0], pairs.seconds[0], per_class)].append((pairs, amount))
        n_pairs[likeness] += pairs.n
    for group, n in zip(alike.values(), n_pairs.values(), strict=True):
        if n <= MOST_LISTED_APART:
            for pairs, amount in group:
                for a, b in pairs.listed():
                    yield Violation("relation", (a.meeting, b.meeting), _slots(a, b), amount)
            continue
        a, b = next(iter(group[0][0].listed()))
        lists = {id(some): some for pairs, _ in group for some in (pairs.firsts, pairs.seconds)}
        meetings = dict.fromkeys(
            [a.meeting, b.meeting, *(lesson.meeting for some in lists.values() for lesson in some)]
        )
        yield Violation(
            "relation", tuple(meetings), _slots(a, b), sum([pairs.n * amount for pairs, amount in group]), n
        )


def _slots(a: Lesson, b: Lesson) -> tuple[int, ...]:
    return a.slots + b.slots if a.slots[-1] < b.slots[0] else tuple(sorted({*a.slots, *b.slots}))


def _likeness(layout: Layout, a: Lesson, b: Lesson, per_class: bool) -> Hashable:
    """What like failures have in common: the class, the shorter of the two terms, and the later start."""
    term, parts = a.course.term, layout.problem.term_parts
    if term != b.course.term:
        term = min(term, b.course.term, key=lambda name: (len(parts[name]), name))
    return per_class and a.course.classes[:1], term, max(a.start, b.start)


def by_class(problem: Problem, violations: Iterable[Violation]) -> Iterator[list[Violation]]:
    """The violations in groups to report.

    Where a class misses one wish on many days and streams of a term, those make one group. Any other stands alone.
    """
    alike: dict[Hashable, list[Violation]] = {}
    last, group = None, []
    for number, violation in enumerate(violations):
        rule, who = violation.constraint, violation.resource
        if last and rule is last:
            group.append(violation)
        elif who and who.kind == "class" and isinstance(rule, Limit) and rule.goal and rule.courses:
            term = problem.course[rule.courses[0]].term
            last, group = rule, alike.setdefault((who, rule.goal, rule.measure, rule.origin, term), [])
            group.append(violation)
        else:
            alike[number] = [violation]
    for group in alike.values():
        if len(group) > MOST_LISTED_APART or len(group) == 1:
            yield group
        else:
            yield from ([violation] for violation in group)


def as_one(alike: list[Violation]) -> Violation:
    """Unmet wishes of one group, added up."""
    meetings: list[Meeting] = []
    slots: list[int] = []
    amount, cost, first = 0, 0.0, alike[0]
    for violation in alike:
        meetings += violation.meetings
        slots += violation.slots
        amount += violation.amount
        cost += violation.cost
    return Violation(
        kind=first.kind,
        meetings=tuple(dict.fromkeys(meetings)),
        slots=tuple(sorted(set(slots))),
        resource=first.resource,
        goal=first.goal,
        amount=amount,
        count=len(alike),
        cost=round(cost, 6),
        constraint=first.constraint,
        origin=first.origin,
    )
