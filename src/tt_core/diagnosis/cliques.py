"""Cliques: sets of courses of which no two may meet at once, because one person attends them all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..model import Course, Resource
from ..model.attendance import Attendance

MOST_GROUPS = 128  # of one class tree; beyond that, a sample of them


class Clique(NamedTuple):
    """Courses of one week. Students are excused where two are of one block; teachers never."""

    who: tuple[Resource, ...]  # a teacher, or all the classes that the students are in; empty for a course alone
    courses: tuple[str, ...]

    @property
    def of_students(self) -> bool:
        return bool(self.who) and self.who[0].kind == "class"


def cliques_with(attendance: Attendance, course_ids: Iterable[str]) -> Iterator[Clique]:
    """The cliques that have one of these courses: of teachers, of students, and of a course's own meetings."""
    problem, wanted = attendance.problem, dict.fromkeys(course_ids)
    courses = [problem.course[course_id] for course_id in wanted]
    for teacher in dict.fromkeys(name for course in courses for name in course.teachers):
        for taught in attendance.weeks(tuple(dict.fromkeys(attendance.by_teacher[teacher])), teacher=teacher):
            yield Clique((Resource("teacher", teacher),), taught)
    nodes = (node for course in courses for node in problem.tree.expand(course.classes))
    for week in _student_weeks(attendance, dict.fromkeys(problem.tree.lineage(node)[0] for node in nodes)):
        for clique in without_overlaps(attendance, week):
            if not wanted.keys().isdisjoint(clique.courses):
                yield clique
    for course in courses:
        if len(course.lengths) > 1 and len(course.guests) == len(course.teachers):  # no teacher keeps them apart
            yield Clique((), (course.id,))


def _student_weeks(attendance: Attendance, roots: Iterable[str]) -> Iterator[Clique]:
    """What each group of students attends in each kind of week, electives included whether or not they may overlap."""
    seen: set[tuple[str, ...]] = set()
    for root in roots:
        for group in attendance.problem.tree.groups(root, attendance.by_node, MOST_GROUPS):
            for courses in attendance.weeks(attendance.of_nodes(group.classes)):
                if courses not in seen:
                    seen.add(courses)
                    yield Clique(tuple(Resource("class", name) for name in group.classes), courses)


def without_overlaps(attendance: Attendance, week: Clique) -> Iterator[Clique]:
    """Where electives may overlap, the required courses make a clique with each elective in turn."""
    problem = attendance.problem
    electives = [course for course in week.courses if not problem.course[course].required]
    if not week.of_students or not problem.electives_may_overlap or len(electives) < 2:
        yield week
        return
    required = tuple(course for course in week.courses if problem.course[course].required)
    for elective in electives:
        yield Clique(week.who, (*required, elective))


def is_sampled(attendance: Attendance, course: Course) -> bool:
    """Whether one of its classes is in a tree with too many groups for each to have its cliques."""
    problem = attendance.problem
    roots = (problem.tree.lineage(node)[0] for node in problem.tree.expand(course.classes))
    return any(problem.tree.count_groups(root) > MOST_GROUPS for root in roots)
