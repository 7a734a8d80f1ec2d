"""Who may teach what, and the loads that come of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from math import gcd

from .attendance import Attendance
from .entities import Course
from .problem import Problem
from .staff_rules import LoadLimit

LOAD_PARTS = 600  # loads are reckoned in so many parts of one, which is exact for hundredths and for minutes


def load_of(problem: Problem, course: Course) -> float:
    """What a course adds to the load of each of its teachers: as stated, or its fewest periods or hours in a week."""
    if course.load is not None:
        return course.load
    return sum(map(course.fewest_periods, course.lengths)) * problem.week.period_weight


class Staffing:
    """Share one by `problem.once(Staffing)`. Course ids come in the problem's order."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._attendance = problem, problem.once(Attendance)
        self.open = [course for course in problem.courses if course.teacher_choices]
        self.offers: dict[str, list[str]] = {}  # by candidate, the courses for which they may be chosen
        for course in self.open:
            for name in course.candidates:
                self.offers.setdefault(name, []).append(course.id)

    @cached_property
    def _possible(self) -> dict[str, list[Course]]:
        found = defaultdict(list)
        for course in self.problem.courses:
            for name in dict.fromkeys((*course.teachers, *course.candidates)):
                found[name].append(course)
        return found

    def may_teach(self, teacher: str) -> tuple[str, ...]:
        """The weekly courses that a teacher has, or may be chosen for."""
        if teacher not in self.offers:
            return tuple(dict.fromkeys(self._attendance.by_teacher.get(teacher, ())))
        return tuple(course.id for course in self._possible[teacher] if course.lengths)

    @cached_property
    def parts(self) -> list[str]:
        """The parts of the year that have a weekly course."""
        terms = dict.fromkeys(course.term for course in self.problem.courses if course.lengths)
        return list(dict.fromkeys(part for term in terms for part in self.problem.term_parts[term]))

    def loading(self, teacher: str, part: str) -> tuple[str, ...]:
        """The courses, weekly or not, that may add to a teacher's load in a part of the year."""
        parts = self.problem.term_parts
        return tuple(course.id for course in self._possible.get(teacher, ()) if part in parts[course.term])

    @cached_property
    def loads(self) -> dict[str, float]:
        """By course, its `load_of`."""
        known: dict[object, float] = {}  # many courses share one list of times
        loads = {}
        for course in self.problem.courses:
            if course.load is not None:
                loads[course.id] = course.load
            elif (key := (id(course.times), course.lengths)) in known:
                loads[course.id] = known[key]
            else:
                loads[course.id] = known[key] = load_of(self.problem, course)
        return loads

    @cached_property
    def _load_parts(self) -> dict[str, int]:
        return {course: round(load * LOAD_PARTS) for course, load in self.loads.items()}

    @cached_property
    def _step_parts(self) -> int:
        limits = (rule for rule in self.problem.constraints if isinstance(rule, LoadLimit))
        bounds = (round(bound * LOAD_PARTS) for limit in limits for bound in (limit.least, limit.most or 0))
        return gcd(LOAD_PARTS, *self._load_parts.values(), *bounds)

    @property
    def step(self) -> float:
        """Every load and every bound is a whole number of these."""
        return self._step_parts / LOAD_PARTS

    def steps(self, load: float) -> int:
        return round(load * LOAD_PARTS) // self._step_parts

    def steps_of(self, course: str) -> int:
        return self._load_parts[course] // self._step_parts

    def in_each_part(self, limit: LoadLimit) -> Iterator[LoadLimit]:
        """A limit's resolved pieces: one for each part of the year, or for several parts that have the same courses."""
        assert limit.subject
        held = self.problem.parts_of(limit.during) if limit.during else self.parts
        for courses in dict.fromkeys(self.loading(limit.subject.name, part) for part in self.parts if part in held):
            counted = courses if limit.courses is None else tuple(filter(set(limit.courses).__contains__, courses))
            yield replace(limit, courses=counted, step=self.step, strength=limit.strength * self.step / limit.step)
