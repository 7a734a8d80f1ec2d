"""The columns `can teach`, `min load` and `max load` of Teachers, and the courses whose teacher is `?`."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import prod

from tt_core.formats.log import CellError, brief
from tt_core.model import Constraint, Course, Resource, Text
from tt_core.model.entities import MAX_TEAMS
from tt_core.model.staff_rules import AvoidTeacher, LoadLimit
from tt_core.spelling.duties import split_reluctance
from tt_core.spelling.names import NOTHING, fold, key

from ...schema import cells
from ...tables.row import Row
from ..courses.ids import CourseIndex
from ..terms.sheet import Terms
from .limits import SOFT
from .people import ANYONE, Teachers, warn_of_nobody
from .row_terms import RowTerms

LOADS = ("min load", "max load")


class Qualifications:
    """Who can teach each course, and how reluctantly."""

    def __init__(
        self, teachers: Teachers, courses: list[tuple[Course, Row]], terms: Terms, row_terms: RowTerms
    ) -> None:
        self._terms, self._row_terms = terms, row_terms
        self._able: dict[str, dict[str, tuple[float, Row]]] = defaultdict(dict)  # by course, then teacher
        rows = [(name, row) for name, own in teachers.rows.every.items() for row in own if "can teach" in row.cells]
        if rows:
            self._index = CourseIndex(courses)
        for name, row in rows:
            for text in row.get("can teach", self._index.split) or ():
                if key(text) not in NOTHING:
                    self._read(name, row, text)

    def _read(self, teacher: str, row: Row, text: str) -> None:
        try:
            name, reluctance = (text, 0.0) if self._index.named(text) else split_reluctance(text)
        except CellError as error:
            row.lose("can teach", error.text)
            return
        if not (courses := self._index.named(name)):
            message = Text(
                'No course has the id or name "{text}".{hint}', text=brief(name), hint=self._index.offer(name)
            )
            row.warn("can teach", message, kind="unknown-qualification", about=brief(name))
        term = self._row_terms.of(row)
        for course in courses:
            if term is None or not set(term.parts).isdisjoint(self._terms.parts(course.term)):
                able = self._able[course.id]
                if teacher not in able or able[teacher][0] < reluctance:
                    able[teacher] = (reluctance, row)

    def filled_in(self, courses: list[tuple[Course, Row]]) -> list[tuple[Course, Row]]:
        """The courses with the candidates for each `?` filled in."""
        done: dict[str, Course] = {}
        for course, row in courses:
            if course.teacher_choices and course.id not in done:
                done[course.id] = self._with_candidates(course, row)
        return [(done.get(course.id, course), row) for course, row in courses] if done else courses

    def _with_candidates(self, course: Course, row: Row) -> Course:
        able = tuple(name for name in self._able.get(course.id, ()) if name not in course.teachers)
        if ANYONE in course.teacher_choices and not able:
            warn_of_nobody(row, "?")
        choices = tuple(filter(None, (choice or able for choice in course.teacher_choices)))
        course = replace(course, teacher_choices=choices)
        if choices and not course.lengths:
            message = Text("No teacher is chosen for a course with no weekly slot. Name its teachers.")
        elif prod(map(len, choices)) > MAX_TEAMS:
            message = Text(
                "The limit is {most:,} ways to choose a course's teachers. Name some of them.", most=MAX_TEAMS
            )
        elif not course.teams:
            message = Text("There are too few teachers to give each of these choices a different one. Name more.")
        else:
            return course
        row.error("teachers", message)
        return replace(course, teacher_choices=())

    def wishes(self, courses: list[tuple[Course, Row]]) -> Iterator[Constraint]:
        alike: dict[tuple[str, float, Row], dict[str, None]] = defaultdict(dict)
        for course, _ in courses if self._able else ():
            for name in course.candidates:
                reluctance, row = self._able[course.id].get(name, (0, None))
                if reluctance and row:
                    alike[name, reluctance, row][course.id] = None
        for (name, reluctance, row), ids in alike.items():
            yield AvoidTeacher(
                subject=Resource("teacher", name),
                courses=tuple(ids),
                goal="teacher_choice",
                strength=reluctance,
                label="can teach",
                origin=row.at("can teach"),
            )


def load_limits(row: Row, teacher: Resource) -> Iterator[LoadLimit]:
    least, most = (row.get(column, partial(_bounds, is_most=column == "max load")) or {} for column in LOADS)
    if False in least and False in most and least[False] > most[False]:
        row.error("min load", Text('This is above "max load". Change one.'))
    for column, bounds in zip(LOADS, (least, most), strict=True):
        for is_soft, bound in bounds.items():
            limit = LoadLimit(subject=teacher, goal="limits" if is_soft else None, label=column, origin=row.at(column))
            yield replace(limit, most=bound) if column == "max load" else replace(limit, least=bound)


def _bounds(text: str, *, is_most: bool) -> dict[bool, float]:
    """The bounds in a cell such as `6`, `4.5 (soft)` or `6, 5 (soft)`: a wish under True, and a rule under False."""
    if key(text) in NOTHING:
        return {}
    pieces = [SOFT.subn("", piece) for piece in re.split(r",(?!\d+\s*(?:$|[,、;]))|[、;\n]", fold(text))]
    found = {bool(n_marks): cells.load(typed) or 0.0 for typed, n_marks in pieces}
    if len(found) < len(pieces) or (len(found) == 2 and (found[True] < found[False]) != is_most):
        message = Text(
            '"{text}" is not a limit. Write 6 for a rule, 5 (soft) for a wish, or both, the wish the stricter.',
            text=brief(text),
        )
        raise CellError(message)
    return found
