"""Can every request have its sections? Students' clashes are a goal, so that does not depend on times and rooms."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ...engines.clock.compiler import compile_students
from ...model import Course, Note, Offering, Problem, Reason, Student, Text, Timetable
from ...model.students import Configuration
from .. import wording
from ..counting.places import short_of_places, shortage
from .feasibility import has_cp_sat

MOST_PLANS = 20_000  # of one offering
Plan = tuple[str, ...]  # the courses of a section of each part of one configuration
Party = tuple[list[str], list[Plan]]  # students who have named the same sections, and the plans that have those


class Seating(NamedTuple):
    shortages: list[Reason]  # proved
    undecided: list[str]  # offerings in which some got no place, though there may be one
    steps: list[Note]  # limits to raise, so that everybody has a place
    limits: Mapping[str, int]  # their new values, by section
    enrolments: Mapping[str, tuple[str, ...]]


def seat_students(problem: Problem, seconds: float) -> Seating:
    """Give every request its sections, or say why not. CP-SAT may take `seconds` for each offering."""
    if not problem.students:
        return Seating([], [], [], {}, {})
    part = compile_students(problem, Timetable({}))
    first = part.enrolments(part.encode(Timetable({})))
    asking: dict[str, list[Student]] = defaultdict(list)
    for student in problem.students:
        for name in student.requests:
            asking[name].append(student)
    enrolments: dict[str, tuple[str, ...]] = defaultdict(tuple)
    shortages, undecided = short_of_places(problem), []
    counted = {section for reason in shortages for section in reason.courses}
    for offering in problem.offerings:
        students, sections = asking[offering.id], set(offering.sections)
        own = {student.name: tuple(filter(sections.__contains__, first.get(student.name, ()))) for student in students}
        given = {name: plan for name, plan in own.items() if plan}
        if len(given) < len(students):
            plans = list(islice(_every_plan(problem, offering), MOST_PLANS + 1))
            parties = _parties(offering, students, plans)
            best = _most(problem, parties, seconds) if len(plans) <= MOST_PLANS else None
            given = given if best is None else best
            if len(given) < len(students) and counted.isdisjoint(sections):
                if best is None:
                    undecided.append(offering.id)
                else:
                    shortages.append(shortage(problem, offering, len(students), len(best)))
            for party in parties:
                given |= _the_rest(problem, party, given)
        for name, plan in given.items():
            enrolments[name] += plan
    limits = _limits_needed(problem, enrolments)
    steps = [_raising(problem, problem.course[section], limit) for section, limit in limits.items()]
    return Seating(shortages, undecided, steps, limits, dict(enrolments))


def _limits_needed(problem: Problem, enrolments: Mapping[str, tuple[str, ...]]) -> dict[str, int]:
    """The number of students in each section that has more than its limit."""
    sizes = Counter(section for sections in enrolments.values() for section in sections)
    over = [course for course in problem.courses if course.limit is not None and sizes[course.id] > course.limit]
    return {course.id: sizes[course.id] for course in over}


def _raising(problem: Problem, course: Course, n: int) -> Note:
    name = wording.course(problem, course.id)
    text = Text("Raise the limit of {name} from {limit} to {n}", name=name, limit=course.limit, n=n)
    return Note(wording.sentence(text), course.origin and course.origin.at("limit"))


def with_limits(problem: Problem, limits: Mapping[str, int]) -> Problem:
    """A larger section loses the rooms that no longer seat it, as it would if its workbook were read again."""

    def raised(course: Course, n: int) -> Course:
        if problem.format == "itc2019":  # whose classes list their rooms, whatever the seats
            return replace(course, limit=n)
        rooms = tuple(option for option in course.rooms if (seats := problem.seats_in(option)) is None or seats >= n)
        return replace(course, limit=n, students=max(course.students, n), rooms=rooms)

    courses = tuple(raised(course, limits[course.id]) if course.id in limits else course for course in problem.courses)
    return replace(problem, courses=courses)


def _every_plan(problem: Problem, offering: Offering) -> Iterator[Plan]:
    def extend(plan: Plan, parts: Configuration) -> Iterator[Plan]:
        if not parts:
            yield plan
            return
        waiting = {section for part in parts for section in part}
        part = next(part for part in parts if all(problem.course[section].parent not in waiting for section in part))
        for section in part:
            if problem.course[section].parent in (None, *plan):
                yield from extend(
                    (*plan, *offering.courses_of(section)), tuple(other for other in parts if other is not part)
                )

    for parts in offering.configurations:
        yield from extend((), parts)


def _parties(offering: Offering, students: list[Student], plans: list[Plan]) -> list[Party]:
    alike: dict[frozenset[str], list[str]] = defaultdict(list)
    for student in students:
        alike[student.named_in(offering)].append(student.name)
    return [(names, [plan for plan in plans if named.issubset(plan)]) for named, names in alike.items()]


def _most(problem: Problem, parties: list[Party], seconds: float) -> dict[str, Plan] | None:
    """A plan for as many of the students as the limits allow; None if that is not proved."""
    if not has_cp_sat():
        return None
    from ortools.sat.python import cp_model

    model, solver, users = cp_model.CpModel(), cp_model.CpSolver(), defaultdict(list)
    takers = [{plan: model.new_int_var(0, len(names), "") for plan in plans} for names, plans in parties]
    for (names, _), own in zip(parties, takers, strict=True):
        model.add(sum(own.values()) <= len(names))
        for plan, n in own.items():
            for section in plan:
                users[section].append(n)
    for section, numbers in users.items():
        if (limit := problem.course[section].limit) is not None:
            model.add(sum(numbers) <= limit)
    model.maximize(sum(n for own in takers for n in own.values()))
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 1
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) != cp_model.OPTIMAL:
        return None
    given: dict[str, Plan] = {}
    for (names, _), own in zip(parties, takers, strict=True):
        given |= zip(names, (plan for plan, n in own.items() for _ in range(solver.value(n))), strict=False)
    return given


def _the_rest(problem: Problem, party: Party, given: Mapping[str, Plan]) -> dict[str, Plan]:
    """A plan for the students who have none: the one that goes least beyond its limits, and then the emptiest."""
    names, plans = party
    left = [name for name in names if name not in given]
    sizes = Counter(section for plan in given.values() for section in plan)

    def beyond(plan: Plan) -> int:
        limits = ((section, problem.course[section].limit) for section in plan)
        return sum(max(0, sizes[section] + len(left) - limit) for section, limit in limits if limit is not None)

    if not plans:
        return {}
    return dict.fromkeys(left, min(plans, key=lambda plan: (beyond(plan), sum(sizes[section] for section in plan))))
