"""Contradictions that counting finds. Each check relaxes the problem, so none can call a solvable one impossible."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ...model import Problem, Reason
from .alone import without_start
from .exams import overloaded_session
from .fixed import broken_by_fixed
from .footprints import footprints
from .limits import tight_limits, tight_totals
from .people import overloaded_people
from .rooms import overloaded_rooms
from .staff import impossible_loads, short_of_teachers
from .ties import impossible_pairs, shared_in_blocks, too_few_days

MOST_REASONS = 50
_CHECKS = (
    without_start,  # first: later checks skip meetings with no start, so one mistake gives one reason
    shared_in_blocks,
    overloaded_people,
    short_of_teachers,
    impossible_loads,
    overloaded_session,
    overloaded_rooms,
    tight_limits,
    tight_totals,
    broken_by_fixed,
    too_few_days,
    impossible_pairs,
)


def precheck(problem: Problem) -> list[Reason]:
    """Reasons why the problem has no times and rooms for its meetings. An empty list proves nothing."""
    found: list[Reason] = []
    for reason in contradictions(problem):
        twin = next((n for n, earlier in enumerate(found) if _is_one_overload(problem, earlier, reason)), None)
        if twin is None:
            found.append(reason)
        elif reason.excess > found[twin].excess:
            found[twin] = reason
        if len(found) == MOST_REASONS:
            break
    return found


def _is_one_overload(problem: Problem, first: Reason, second: Reason) -> bool:
    """Whether the courses that both name are too many by themselves, as a class's are in each of its streams."""

    def periods(courses: set[str]) -> int:
        prints = problem.once(footprints)
        meetings = (meeting for course in courses for meeting in problem.course[course].meetings)
        return sum(prints[meeting].least for meeting in meetings if meeting in prints)

    if first.attendee is None or first.attendee != second.attendee:
        return False
    one, other = set(first.courses), set(second.courses)
    return bool(one & other) and periods(one - other) < first.excess and periods(other - one) < second.excess


def contradictions(problem: Problem) -> Iterator[Reason]:
    """The reasons that counting finds: one for a set of courses, and none for a pair within an earlier reason."""
    named: dict[str, list[frozenset[str]]] = defaultdict(list)  # by course
    for check in _CHECKS:
        for reason in check(problem):
            courses = frozenset(reason.courses)
            earlier = named[min(courses, default="")]
            if courses in earlier or (check is impossible_pairs and courses and any(courses < own for own in earlier)):
                continue
            for course in courses:
                named[course].append(courses)
            yield reason
