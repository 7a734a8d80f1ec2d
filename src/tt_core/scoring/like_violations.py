"""Many pairs that fail in one way at one time are one violation, so that violations grow only as the courses do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from ..model import Meeting
from .layout import Layout, Lesson
from .neighbours import Pairs

MOST_LISTED_APART = 5  # like pairs


class Failure(NamedTuple):
    """Of one pair, or of several with that one as their example."""

    a: Lesson
    b: Lesson
    amount: int
    n_pairs: int = 1
    others: tuple[Meeting, ...] = ()


def failures(layout: Layout, failing: Iterable[tuple[Pairs, int]]) -> Iterator[Failure]:
    """From pairs, each with the amount by which one of them fails."""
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
    """The class, the shorter of the two terms, and the later start."""
    term, parts = a.course.term, layout.problem.term_parts
    if term != b.course.term:
        term = min(term, b.course.term, key=lambda name: (len(parts[name]), name))
    return a.course.classes[:1], term, max(a.start, b.start)
