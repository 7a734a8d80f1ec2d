"""One constraint as its resolved pieces, each with its `courses` listed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from .attendance import Attendance
from .constraints import Constraint, Limit, TimeRule
from .entities import Resource
from .frozen import maker
from .problem import Problem
from .staff_rules import AvoidTeacher, KeepTeachers, LoadLimit, StaffRule, if_chosen
from .staffing import Staffing

_new_time_rule = maker(TimeRule)


def resolve_with_choices(attendance: Attendance, constraint: Constraint) -> tuple[Constraint, ...]:
    """As `resolve_one`, but a teacher's constraint also covers the courses for which they may be chosen."""
    subject, staffing = constraint.subject, attendance.problem.once(Staffing)
    is_candidate = subject is not None and subject.kind == "teacher" and subject.name in staffing.offers
    if subject is None or not is_candidate or isinstance(constraint, StaffRule):
        return resolve_one(attendance, constraint)
    # A rule on times is about each meeting by itself, so the teacher's own courses need no condition.
    alone = isinstance(constraint, TimeRule)
    possible = tuple(staffing.offers[subject.name]) if alone else staffing.may_teach(subject.name)
    courses = _covered(attendance, constraint, possible)
    if isinstance(constraint, Limit):
        sets = attendance.weeks(courses, constraint.during, teacher=subject.name)
    else:
        sets = [courses] if courses else []
    pieces = tuple(if_chosen(replace(constraint, courses=some)) for some in sets)
    return (*resolve_one(attendance, constraint), *pieces) if alone else pieces


def resolve_one(attendance: Attendance, constraint: Constraint) -> tuple[Constraint, ...]:
    """A constraint's pieces, as far as they hold whichever teachers are chosen.

    The pieces of the problem's own constraints are cached, since many callers ask for them.
    """
    kept = attendance.problem.once(_kept_pieces)
    if (pieces := kept.get(id(constraint))) is None:
        pieces = _pieces(attendance, constraint)
        if id(constraint) in kept:
            kept[id(constraint)] = pieces
    return pieces


def _kept_pieces(problem: Problem) -> dict[int, tuple[Constraint, ...] | None]:
    """A cache of pieces, by the identity of the constraint, since equal constraints may have different origins.

    The problem keeps its constraints alive, so no id is reused.
    """
    return dict.fromkeys(map(id, problem.constraints))


def _pieces(attendance: Attendance, constraint: Constraint) -> tuple[Constraint, ...]:
    subject = constraint.subject
    if isinstance(constraint, TimeRule):
        if subject and subject.kind == "room":
            return (constraint,)
    elif isinstance(constraint, LoadLimit):
        return tuple(attendance.problem.once(Staffing).in_each_part(constraint))
    elif isinstance(constraint, StaffRule):
        return tuple(_among_staffed(attendance, constraint))
    elif isinstance(constraint, Limit):
        return tuple(_each_week(attendance, constraint))
    if not (courses := _covered(attendance, constraint, attendance.of(subject) if subject else None)):
        return ()
    return (constraint if courses == constraint.courses else _over(constraint, courses),)


def _over(rule: Constraint, courses: tuple[str, ...]) -> Constraint:
    """The rule with these courses. Nearly every teacher has a TimeRule, for which `replace` takes far longer."""
    if type(rule) is not TimeRule:  # a subclass may have more fields
        return replace(rule, courses=courses)
    return _new_time_rule(
        subject=rule.subject,
        courses=courses,
        goal=rule.goal,
        strength=rule.strength,
        during=rule.during,
        label=rule.label,
        origin=rule.origin,
        slots=rule.slots,
        meeting=rule.meeting,
        start_only=rule.start_only,
        flat=rule.flat,
        weeks=rule.weeks,
    )


def _among_staffed(attendance: Attendance, rule: StaffRule) -> Iterator[StaffRule]:
    """The pieces of a rule on teachers. They cover courses with no weekly slot too, since those have teachers."""
    problem, courses = attendance.problem, rule.courses
    if rule.subject:
        offers = problem.once(Staffing).offers.get(rule.subject.name, ())
        courses = tuple(offers if courses is None else filter(set(offers).__contains__, courses))
    if courses := tuple(course for course in dict.fromkeys(courses or ()) if problem.holds_for(rule, course)):
        one_by_one = isinstance(rule, AvoidTeacher | KeepTeachers)  # a piece each, so as to tie no terms together
        yield from (replace(rule, courses=some) for some in (zip(courses) if one_by_one else [courses]))


def _covered(attendance: Attendance, constraint: Constraint, attended: tuple[str, ...] | None) -> tuple[str, ...]:
    if constraint.courses is None:
        courses = tuple(attendance.order) if attended is None else attended
    else:
        allowed = attendance.order if attended is None else set(attended)
        courses = tuple(dict.fromkeys(course for course in constraint.courses if course in allowed))
    if constraint.during is None:
        return courses
    return tuple(course for course in courses if attendance.problem.holds_for(constraint, course))


def _each_week(attendance: Attendance, limit: Limit) -> Iterator[Limit]:
    people: list[tuple[Resource | None, tuple[str, ...] | None, float]]
    if limit.subject and limit.subject.kind == "class":
        groups = attendance.groups_in(limit.subject.name)
        people = [(Resource("class", group.home), attendance.of_nodes(group.classes), group.share) for group in groups]
    else:
        people = [(limit.subject, attendance.of(limit.subject) if limit.subject else None, 1.0)]
    teacher = limit.subject.name if limit.subject and limit.subject.kind == "teacher" else None
    shares: dict[tuple[Resource | None, tuple[str, ...]], float] = defaultdict(float)
    for subject, attended, share in people:
        for courses in attendance.weeks(_covered(attendance, limit, attended), limit.during, teacher=teacher):
            shares[subject, courses] += share
    for (subject, courses), share in shares.items():
        # As in the standard goals, dividing a class into streams does not make its wish weigh more.
        strength = limit.strength * share if limit.goal == "limits" else limit.strength
        yield replace(limit, subject=subject, courses=courses, strength=strength)
