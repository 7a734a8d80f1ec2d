"""The choice of sections alone, for times that stay as they are.

The grid engine sees only a weight for each two courses, so sections are chosen before it runs, and again, by the clock
engine, for the timetable that it made. From an earlier timetable, either engine's may be chosen again.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Set
from dataclasses import replace
from itertools import combinations

from ..engines.clock.compiler import compile_students
from ..engines.common import Solution
from ..model import KeepSections, Link, Meeting, Problem, Relation, Timetable
from ..model.attendance import Attendance
from ..model.students import count_clashes
from ..scoring.enrolments import clashing_meetings

Enrolments = dict[str, tuple[str, ...]]
Clash = tuple[Meeting, Meeting]  # that some student cannot attend both of

MOVES_PER_REQUEST = 40
LEAST_MOVES = 30_000
HOT, COLD = 0.6, 0.05  # in clashes; the second in changes of section, if those have a lower price


def first_sections(problem: Problem, earlier: Timetable | None) -> Enrolments:
    part = compile_students(problem, Timetable({}, enrolments=earlier.enrolments if earlier else {}))
    return part.enrolments(part.encode(Timetable({})))


def as_weights(problem: Problem, enrolments: Enrolments) -> Problem:
    """The problem without its students, and with a wish to keep apart each two courses that share some."""
    shared = Counter(pair for courses in enrolments.values() for pair in combinations(sorted(courses), 2))
    weekly = problem.once(Attendance).order if problem.weights.get("student_clash") else {}
    wish = Relation(link=Link.SAME_ATTENDEES if problem.travel.farthest else Link.NOT_TOGETHER, goal="student_clash")
    wishes = [
        replace(wish, courses=(a,), others=(b,), strength=n)
        for (a, b), n in shared.items()
        if a in weekly and b in weekly
    ]
    if problem.travel.farthest:  # between one course's meetings too
        sizes = Counter(course for courses in enrolments.values() for course in courses if course in weekly)
        wishes += [replace(wish, courses=(a,), strength=n) for a, n in sizes.items() if problem.course[a].lengths[1:]]
    others = (constraint for constraint in problem.constraints if not isinstance(constraint, KeepSections))
    return replace(problem, students=(), constraints=(*others, *wishes))


def best_sections(problem: Problem, timetable: Timetable, seed: int, settled: Container[str] = ()) -> Timetable:
    """The same times and rooms, with sections that fit those rooms and give the fewest clashes found."""
    part = compile_students(problem, timetable, settled)
    arrays = part.arrays
    if not len(arrays.movable) or not part.meetings:
        return replace(timetable, enrolments=part.enrolments(part.encode(timetable)))
    kernel = part.kernel(seed)
    kernel.load(*part.encode(timetable))
    if kernel.soft and (clash := arrays.student_price):
        n_moves = max(LEAST_MOVES, MOVES_PER_REQUEST * (len(arrays.movable) + len(part.meetings)))
        kernel.anneal(n_moves, HOT * clash, COLD * min(clash, arrays.leaver_price or clash), 0)
    return replace(timetable, enrolments=part.enrolments(Solution(*kernel.best.solution())))


def accepted_clashes(problem: Problem, earlier: Timetable, altered: Set[Meeting]) -> frozenset[Clash]:
    """The clashes that students already had when their sections were chosen."""
    return frozenset(clash for clash in clashing_meetings(problem, earlier) if altered.isdisjoint(clash))


def with_needed_changes(
    problem: Problem, timetable: Timetable, earlier: Timetable, accepted: Set[Clash], seed: int
) -> Timetable:
    """The times and rooms of `timetable`, and the earlier sections for every student who has no new clash.

    The search itself ends every clash that it can, since it cannot know whose week will change.
    """
    start = replace(timetable, enrolments=earlier.enrolments)
    part = compile_students(problem, start)
    start = replace(timetable, enrolments=part.enrolments(part.encode(start)))
    clashes = clashing_meetings(problem, start)
    n_all, n_new = count_clashes(start.enrolments, clashes), count_clashes(start.enrolments, clashes - accepted)
    settled = {
        student
        for student, own in start.enrolments.items()
        if set(own) == set(earlier.enrolments.get(student, ()))
        and not n_new[student]
        and n_all[student] <= earlier.n_clashes.get(student, n_all[student])
    }
    return start if len(settled) == len(start.enrolments) else best_sections(problem, start, seed, settled)
