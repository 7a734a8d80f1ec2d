"""Find courses and rules that cannot all hold, and cut them down until nothing more can be dropped."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple, TypeVar

from ...model import Problem, Reason, Violation
from ...scoring import check_week
from ..counting.checks import contradictions
from .feasibility import UNDECIDED, Answer, Decider
from .variants import Variant

T = TypeVar("T")


class Core(NamedTuple):
    courses: list[str]
    rules: list[int]
    minimal: bool  # it was proved that none can be dropped


def locate(decider: Decider, variant: Variant, courses: Collection[str], *, share: float = 1.0) -> Answer | list[str]:
    """Some of these courses that have no timetable together; or else what is known of them all.

    `share` is the part of the time left that it may use.
    """
    whole = variant.part(courses)
    if reason := next(contradictions(whole), None):
        for candidates in (set(reason.courses), variant.around(reason.courses).intersection(courses)):
            if next(contradictions(variant.part(candidates)), None):
                return list(candidates)
        return list(courses)
    candidates = set()
    if (found := decider.attempt(whole)) is not None:
        if not (broken := check_week(whole, found).broken):
            return Answer(True, found)
        candidates = _in_violations(broken).intersection(courses)
    # What a search leaves out lies in or beside the contradiction, so the proof starts there and widens.
    while candidates and len(candidates) < len(courses) / 2:
        if decider.decide(variant.part(candidates), share=0.15 * share, search=False).solvable is False:
            return list(candidates)
        wider = variant.around(candidates).intersection(courses)
        candidates = wider if len(wider) > len(candidates) else set()
    answer = decider.decide(whole, share=share * (0.6 if decider.search else 1), search=False)
    if answer.solvable is None and (found := decider.attempt(whole, decider.left * share)) is not None:
        return UNDECIDED if check_week(whole, found).broken else Answer(True, found)
    return list(courses) if answer.solvable is False else answer


def _in_violations(violations: Sequence[Violation]) -> set[str]:
    named = {meeting.course for broken in violations for meeting in broken.meetings}
    # A limit on free days can be broken by no meeting in particular.
    return named.union(
        *(broken.constraint.courses or () for broken in violations if broken.constraint and not broken.meetings)
    )


def shrink(decider: Decider, variant: Variant, candidates: Collection[str]) -> Core:
    """Cut a contradiction down. Courses go first, since with few courses left most rules no longer apply."""

    def solvable(problem: Problem) -> bool | None:
        return decider.decide(problem, share=0.1).solvable

    ordered = sorted(candidates, key=variant.attendance.order.__getitem__)
    courses, sure = _needed(decider, ordered, lambda some: solvable(variant.part(some)))
    rules, also_sure = _needed(decider, variant.rules_on(courses), lambda some: solvable(variant.part(courses, some)))
    return Core(courses, rules, sure and also_sure)


def rules_counted(decider: Decider, variant: Variant, overload: Reason) -> list[int]:
    """The rules without which an overload would be smaller."""

    def is_smaller(rules: list[int]) -> bool:
        reasons = contradictions(variant.part(overload.courses, rules))
        return all(reason.excess < overload.excess for reason in reasons)

    return _needed(decider, variant.rules_on(overload.courses), is_smaller)[0]


def surplus(variant: Variant, courses: list[str]) -> list[str]:
    """The tail of `courses`, from the first course that counting finds no place for beside those before it."""

    def is_overloaded(n: int) -> bool:
        return any(contradictions(variant.part(courses[: n + 1])))

    return courses[bisect_left(range(len(courses)), True, key=is_overloaded) :]


def _needed(decider: Decider, items: Sequence[T], decide: Callable[[list[T]], bool | None]) -> tuple[list[T], bool]:
    """Drop halves, then quarters, and at last single items, for as long as the rest stays impossible."""
    kept, size, sure = list(items), len(items), True
    while size > 1 or size == len(items) == 1:
        size, at = (size + 1) // 2, 0
        while at < len(kept):
            if not decider.left:
                return kept, False
            rest = kept[:at] + kept[at + size :]
            solvable = decide(rest)
            if solvable is False:
                kept = rest
            else:
                at += size
                sure &= solvable is True or size > 1
        if size == 1:
            break
    return kept, sure
