"""Find courses and rules that cannot all hold, and cut them down until nothing more can be dropped."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple, TypeVar

from ...model import Problem, Timetable
from ...scoring import check
from ..counting.checks import contradictions
from ..domains import Openings
from .edits import Draft
from .feasibility import UNDECIDED, Answer, Oracle

T = TypeVar("T")


class Core(NamedTuple):
    courses: list[str]
    rules: list[int]
    minimal: bool  # it was proved that none can be dropped


def locate(oracle: Oracle, draft: Draft, courses: Collection[str], *, share: float = 1.0) -> Answer | list[str]:
    """Some of these courses that have no timetable together; or else what is known of them all.

    `share` is the part of the time left that it may use.
    """
    whole = draft.part(courses)
    if reason := next(contradictions(Openings(whole)), None):
        for suspects in (set(reason.courses), draft.around(reason.courses).intersection(courses)):
            if next(contradictions(Openings(draft.part(suspects))), None):
                return list(suspects)
        return list(courses)
    suspects = set()
    if (found := oracle.attempt(whole)) is not None and not (suspects := _in_trouble(whole, found)):
        return Answer(True, found)
    # What a search leaves out lies in or beside the contradiction, so the proof starts there and widens.
    while suspects and len(suspects) < len(courses) / 2:
        if oracle.decide(draft.part(suspects), share=0.15 * share, search=False).solvable is False:
            return list(suspects)
        wider = draft.around(suspects).intersection(courses)
        suspects = wider if len(wider) > len(suspects) else set()
    answer = oracle.decide(whole, share=share * (0.6 if oracle.search else 1), search=False)
    if answer.solvable is None and (found := oracle.attempt(whole, oracle.left * share)) is not None:
        return UNDECIDED if _in_trouble(whole, found) else Answer(True, found)
    return list(courses) if answer.solvable is False else answer


def _in_trouble(problem: Problem, timetable: Timetable) -> set[str]:
    violations = check(problem, timetable).broken
    named = {meeting.course for each in violations for meeting in each.meetings}
    # A limit on free days can be broken by no meeting in particular.
    return named.union(*(each.constraint.courses or () for each in violations if each.constraint and not each.meetings))


def shrink(oracle: Oracle, draft: Draft, suspects: Collection[str]) -> Core:
    """Courses first: with few of them left, most rules fall away unasked."""
    ordered = sorted(suspects, key=draft.attendance.order.__getitem__)
    courses, sure = _needed(oracle, ordered, draft.part)
    rules, sure_of_rules = _needed(oracle, draft.rules_on(courses), lambda some: draft.part(courses, some))
    return Core(courses, rules, sure and sure_of_rules)


def _needed(oracle: Oracle, items: Sequence[T], part: Callable[[list[T]], Problem]) -> tuple[list[T], bool]:
    """Drop halves, then quarters, and at last single items, for as long as the rest stays impossible."""
    kept, size, sure = list(items), len(items), True
    while size > 1 or size == len(items) == 1:
        size, at = (size + 1) // 2, 0
        while at < len(kept):
            if not oracle.left:
                return kept, False
            rest = kept[:at] + kept[at + size :]
            solvable = oracle.decide(part(rest), share=0.1).solvable
            if solvable is False:
                kept = rest
            else:
                at += size
                sure &= solvable is True or size > 1
        if size == 1:
            break
    return kept, sure
