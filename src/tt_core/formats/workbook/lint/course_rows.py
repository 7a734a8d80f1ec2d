"""Rows of Courses that may not be a course each: a merged cell's second line, a student's choice, a heading."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from tt_core.formats.log import brief
from tt_core.model import Course, Text
from tt_core.spelling.names import fold, key

from ..schema import cells
from ..schema.sheets import IGNORE
from ..tables.row import Row

_STUDENT = re.compile(r"(?:student|pupil|学生|生徒)\s*[\w-]{1,12}|[a-z]{0,3}\d{7,}[a-z]?|\S+@\S+\.\S+")
_MAY_DIFFER = ("classes", "teachers", "key")  # between rows that may be one course
_MANY_CLASSES = 40  # rows that differ in their class alone; no course has so many sections


def join_merged(rows: list[Row]) -> list[Row]:
    """A course whose cells are merged down over several rows, so that each teacher has a line, is one course."""
    kept: list[Row] = []
    for row in rows:
        if row.own is None or not kept or "course" in row.own or row.own & {"id", "section", "term", "weeks"}:
            kept.append(row)
            continue
        name, above = brief(row["course"]), kept[-1]
        alike = all(row[column] == above[column] for column in {*row.cells, *above.cells} - {"teachers"})
        if alike and row.own <= {"teachers"} and not row["block"]:
            if row.own:
                above.cells["teachers"] = f"{above['teachers']}\n{row['teachers']}".strip()
            row.warn(
                "teachers" if row.own else "course",
                Text(
                    'The cells of "{name}" are merged, so this row is read as part of the course in row {row}, '
                    "and adds no meeting. To end this warning, write the course in one row; for two courses, "
                    'tell them apart under "section".',
                    name=name,
                    row=above.origin.row,
                ),
                kind="merged-course",
                about=name,
            )
            continue
        if not row["block"] and not row.own >= {"classes", "teachers"}:
            _warn_of_second_course(row, above)
        kept.append(row)
    return kept


def _warn_of_second_course(row: Row, first: Row) -> None:
    name = brief(row["course"])
    row.warn(
        "course",
        Text(
            '"{name}" is taken as a second course beside that of row {row}, with meetings of its own. If they '
            'are one, write its teachers and classes in one row; if not, tell them apart under "section".',
            name=name,
            row=first.origin.row,
        ),
        kind="second-course",
        about=name,
    )


def warn_of_course_rows(courses: list[tuple[Course, Row]]) -> None:
    _warn_of_bare_names([row for _, row in courses])
    _warn_of_blocks(courses)
    alike: dict[tuple[str, ...], list[tuple[Course, Row]]] = defaultdict(list)
    for course, row in courses:
        if course.lengths != (1,):
            _warn_of_units(course, row)
        if course.lengths and row.cells.keys().isdisjoint(("id", "section", "block", "together")):
            rest = (f"{column}={key(text)}" for column, text in row.cells.items() if column not in _MAY_DIFFER)
            alike[tuple(sorted(rest))].append((course, row))
    for group in alike.values():
        if len(group) > 1 and not _warn_of_students(group):
            firsts: dict[frozenset[str], Row] = {}
            for course, row in group:
                first = firsts.setdefault(frozenset(course.classes), row)
                if first is not row and row.own is None and (course.classes or row["teachers"] == first["teachers"]):
                    _warn_of_second_course(row, first)


def _warn_of_students(group: list[tuple[Course, Row]]) -> bool:
    """A list of enrolments has a row for each student of a course."""
    names = {course.classes[0] for course, _ in group if len(course.classes) == 1}
    one_teacher = len({course.teachers for course, _ in group}) == 1
    if (
        len(names) < 2
        or not one_teacher
        or not (len(names) >= _MANY_CLASSES or all(_STUDENT.fullmatch(fold(name)) for name in names))
    ):
        return False
    name, row = brief(group[0][0].name), group[1][1]
    row.warn(
        "classes",
        Text(
            '"{name}" has {n:,} rows, and each is taken as a course of its own, though "{classes}" looks like '
            "one student. For one lecture, list all who attend in one row; for several, tell them apart under "
            '"section".',
            name=name,
            n=len(group),
            classes=brief(row["classes"]),
        ),
        kind="row-per-student",
        about=name,
    )
    return True


def _warn_of_bare_names(rows: list[Row]) -> None:
    bare = [row for row in rows if len(row.cells) == 1]
    if not bare or 2 * len(bare) > len(rows):
        return
    numbers = {row.origin.row for row in rows}
    has_classes = any(row["classes"] for row in rows)
    for row in bare:
        name = brief(row["course"])
        if has_classes and len(name) < 12 and row.origin.row - 1 in numbers:
            continue  # more likely a course, whose blank classes have a warning of their own
        row.warn(
            "course",
            Text(
                '"{name}" is taken as a course, though nothing else is filled in. If it is a heading or a '
                'remark, add {ignore} to it; if not, fill in its classes, or "none".',
                name=name,
                ignore=IGNORE,
            ),
            kind="bare-course",
            about=name,
        )


def _warn_of_blocks(courses: Iterable[tuple[Course, Row]]) -> None:
    blocks: dict[str, list[Row]] = defaultdict(list)
    for course, row in courses:
        if course.block:
            blocks[course.block].append(row)
    for block, rows in blocks.items():
        name = brief(block)
        if len(rows) == 1:
            rows[0].warn(
                "block",
                Text(
                    'No other course is in the block "{name}", so it has no effect. Spell it as the others do, '
                    "or clear it.",
                    name=name,
                ),
                kind="lone-block",
                about=name,
            )
        elif _is_mark(block):
            rows[0].lose(
                "block",
                Text(
                    '"{name}" is taken as the name of a block, so its {n:,} courses start together in each term, '
                    "even for one class. Give each block a name of its own, and leave other courses blank.",
                    name=name,
                    n=len(rows),
                ),
                kind="marked-block",
            )


def _is_mark(text: str) -> bool:
    """A label such as 1 or y may be one of a series, and no yes or no."""
    return key(text) in cells.YES_OR_NO and key(text) not in ("1", "y", "n")


def _warn_of_units(course: Course, row: Row) -> None:
    """`2回` under length, or `4コマ` under per week beside a length of 2."""
    if max(course.lengths, default=1) == 1:
        return
    for column, units in (("length", r"週|回|日|限|time|meeting|day"), ("per week", r"コマ|限|period")):
        text = row[column]
        if text and not text.isdigit() and re.search(units, fold(text)):
            times, length = len(course.lengths), course.lengths[0]
            row.warn(
                column,
                Text(
                    '"{text}" is read as a plain number: the course meets {times} a week, for {length} periods '
                    "in a row. If that is right, write the number alone.",
                    text=brief(text),
                    times=times,
                    length=length,
                ),
                kind="unit",
                about=brief(text),
            )
