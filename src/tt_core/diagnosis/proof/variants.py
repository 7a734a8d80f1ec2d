"""A problem with edits, and parts of it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby

from ...model import Constraint, Course, Limit, Measure, Pairing, Problem, Relation, TimeRule
from ...model.attendance import Attendance
from ...model.constraints import FILLABLE, without_courses
from ...model.exams import Candidates, cohorts_within
from ...model.pieces import resolve_with_choices
from ...model.staff_rules import LoadLimit, SameTeacher, StaffRule
from ...model.staffing import Staffing
from ..choices import Event, event_of

# Taking a course away can break a limit on one of these measures.
_NEED_ALL = FILLABLE | {Measure.ISOLATED, Measure.LONG_RUNS, Measure.BLOCKS, Measure.LONG_BLOCKS}
_FEW_ROOMS = 3  # courses with no more options than this compete for their rooms


def _closed_room(rule: Constraint) -> str | None:
    return rule.room if isinstance(rule, TimeRule) else None


@dataclass(frozen=True)
class Variant:
    """Rules go by their index in `base.constraints`, whatever is edited. None is something removed."""

    base: Problem
    courses: Mapping[str, Course | None] = field(default_factory=dict)
    rules: Mapping[int, Constraint | None] = field(default_factory=dict)

    def with_course(self, course_id: str, course: Course | None) -> Variant:
        return self.with_courses({course_id: course})

    def with_courses(self, courses: Mapping[str, Course | None]) -> Variant:
        return Variant(self.base, {**self.courses, **courses}, self.rules)

    def with_rule(self, index: int, rule: Constraint | None) -> Variant:
        return Variant(self.base, self.courses, {**self.rules, index: rule})

    def with_overlapping_electives(self) -> Variant:
        return replace(self, base=replace(self.base, electives_may_overlap=True))

    @cached_property
    def constraints(self) -> dict[int, Constraint]:
        edited = ((index, self.rules.get(index, rule)) for index, rule in enumerate(self.base.constraints))
        gone = {course_id for course_id, course in self.courses.items() if course is None}
        return {index: without_courses(rule, gone) if gone else rule for index, rule in edited if rule}

    @cached_property
    def problem(self) -> Problem:
        if not self.courses and not self.rules:
            return self.base
        courses = (self.courses.get(course.id, course) for course in self.base.courses)
        constraints = tuple(rule for rule in self.constraints.values() if rule.courses != ())
        kept = tuple(filter(None, courses))
        return replace(self.base, courses=kept, constraints=constraints, cohorts=cohorts_within(self.base, kept))

    @cached_property
    def attendance(self) -> Attendance:
        return self.problem.once(Attendance)

    @cached_property
    def scope(self) -> dict[int, tuple[str, ...]]:
        """For each rule that does not close a room, the courses that it is about."""
        return {
            index: self._courses_under(rule)
            for index, rule in self.constraints.items()
            if rule.goal is None and _closed_room(rule) is None
        }

    def _courses_under(self, rule: Constraint) -> tuple[str, ...]:
        pieces = resolve_with_choices(self.attendance, rule)
        return tuple(dict.fromkeys(course for piece in pieces for course in piece.courses or ()))

    def rules_on(self, courses: Collection[str]) -> list[int]:
        """The rules that bear on some of these courses."""
        ids = set(courses)
        lists = {id(course.rooms): course.rooms for course in map(self.problem.course.__getitem__, ids)}
        rooms = {room for options in lists.values() for option in options for room in option}
        return [
            index
            for index, rule in self.constraints.items()
            if rule.goal is None
            and (self._bears_on(index, ids) if index in self.scope else _closed_room(rule) in rooms)
        ]

    def _bears_on(self, index: int, ids: set[str]) -> bool:
        """Whether a rule is about one of these courses. A rule on teachers with no weekly course always counts."""
        scope = self.scope[index]
        is_staff_rule = isinstance(self.constraints[index], StaffRule)
        return not ids.isdisjoint(scope) or (is_staff_rule and self.attendance.order.keys().isdisjoint(scope))

    def part(self, courses: Iterable[str], rules: Iterable[int] | None = None) -> Problem:
        """Some courses under some rules (by default, all), with no goals and no students.

        Any timetable of the whole is one of the part, so a part that is impossible proves the whole to be.
        """
        kept = {course for course in courses if course in self.attendance.order}
        indices = self.rules_on(kept) if rules is None else [index for index in rules if index in self.constraints]
        listed = tuple(self.problem.course[course] for course in sorted(kept, key=self.attendance.order.__getitem__))
        of_staff = (self.scope.get(index, ()) for index in indices if isinstance(self.constraints[index], StaffRule))
        unslotted = dict.fromkeys(course for ids in of_staff for course in ids if course not in self.attendance.order)
        listed += tuple(map(self.problem.course.__getitem__, unslotted))  # they have teachers, and add to loads
        kept.update(unslotted)
        constraints = tuple(piece for index in indices for piece in self._within(index, kept))
        listed = tuple(replace(course, parent=None) if course.parent else course for course in listed)
        whole = replace(self.problem, cohorts=cohorts_within(self.problem, listed), students=(), offerings=())
        return replace(whole, courses=listed, constraints=constraints, weights={})

    def _within(self, index: int, kept: set[str]) -> Iterator[Constraint]:
        rule = self.constraints[index]
        if isinstance(rule, Limit) and rule.measure in _NEED_ALL and not kept.issuperset(self.scope[index]):
            return
        if isinstance(rule, LoadLimit) and rule.least and not kept.issuperset(self.scope[index]):
            rule = replace(rule, least=0)
        if isinstance(rule, SameTeacher) or (isinstance(rule, Relation) and rule.pairing is Pairing.CHAIN):
            # Cut the chain where a course is gone. Closing the gap would tie two courses that were never tied.
            for present, run in groupby(self.scope[index], kept.__contains__):
                if present:
                    yield replace(rule, courses=tuple(run))
            return
        others = rule.others or () if isinstance(rule, Relation) else ()
        narrowed = without_courses(rule, {*(rule.courses or ()), *others} - kept)
        if narrowed.courses != ():
            yield narrowed

    @cached_property
    def _ties(self) -> dict[str, list[list[str]]]:
        """By course, the sets of courses that a block, a rule or a short list of rooms puts it in."""
        sets: dict[str | int | Event, list[str]] = defaultdict(list)
        for course in self.attendance.courses:
            sets[event_of(course, 0)].append(course.id)
            if len(course.rooms) <= _FEW_ROOMS:
                for room in {room for option in course.rooms for room in option}:
                    sets[room].append(course.id)
        for index, courses in self.scope.items():
            rule = self.constraints[index]
            if isinstance(rule, Relation | Limit | StaffRule) and rule.courses is not None:
                others = rule.others or () if isinstance(rule, Relation) else ()
                sets[index] = [course for course in (*courses, *others) if course in self.attendance.order]
        ties: dict[str, list[list[str]]] = defaultdict(list)
        for tied in sets.values():
            for course_id in tied:
                ties[course_id].append(tied)
        return ties

    def around(self, courses: Collection[str]) -> set[str]:
        """These courses and those that they compete with: over a person, a scarce room, a block or a rule."""
        near, staffing = set(courses), self.problem.once(Staffing)
        for course in map(self.problem.course.__getitem__, courses):
            rivals = self.attendance.sharing_people(course)
            rivals.update(*map(staffing.may_teach, (*course.teachers, *course.candidates)))
            near.update(rival for rival in rivals if self.attendance.concurrent(course.id, rival))
            near.update(*self._ties[course.id], self.problem.once(Candidates).shared[course.id])
        return near
