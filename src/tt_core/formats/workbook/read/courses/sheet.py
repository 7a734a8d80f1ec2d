"""The Courses sheet."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import chain
from operator import attrgetter

from tt_core.model import Course, RoomOption, Severity, Text, Week
from tt_core.model.frozen import maker
from tt_core.spelling.duties import Duty
from tt_core.spelling.names import NOTHING, Names, key, one_line

from ...schema import cells
from ...tables.row import Row
from ..resources.people import Classes, Teachers, own_weeks
from ..resources.rooms import Rooms
from ..terms.sheet import Terms
from .blocks import check_blocks
from .enrolments import Enrolments
from .ids import give_ids
from .rows import CourseRow, read_lengths
from .sizes import Sizes
from .together import check_choices, common_rooms, lectures

MAX_MEETINGS = 500_000
_new_course = maker(Course)


def read_courses(
    rows: list[Row],
    week: Week,
    terms: Terms,
    teachers: Teachers,
    classes: Classes,
    rooms: Rooms,
    enrolments: Enrolments,
) -> list[tuple[Course, Row]]:
    """Each row with its course. Rows that are taught together have the same one."""
    read = _read_rows(rows, week, terms, teachers, classes)
    give_ids(read, terms)
    sizes = Sizes(classes, rooms)
    course_of: dict[CourseRow, Course] = {}
    every_lecture = lectures(read, terms)
    enrolments.resolve(every_lecture, terms)
    for lecture in every_lecture:
        students, demand = sizes.of(lecture), enrolments.demand(lecture)
        if demand.most:
            students = max(students, sizes.of_enrolled(lecture, demand))
        course = _course(lecture, students, common_rooms(lecture, students, rooms))
        if rooms.places and (place := max(rooms.place_of(listed.row) for listed in lecture)):
            course = replace(course, place=place)
        if not demand.most:
            sizes.warn_if_unknown(lecture, course)
        course = enrolments.section(course)
        for entry in lecture:
            course_of[entry] = course
    found = [(course_of[entry], entry.row) for entry in read]
    check_blocks(found, terms)
    check_choices(course_of, classes.tree)
    if not enrolments.students:
        _warn_of_no_classes(read)
    return found


def _read_rows(rows: list[Row], week: Week, terms: Terms, teachers: Teachers, classes: Classes) -> list[CourseRow]:
    has_terms = any(row["term"] for row in rows)
    blocks = Names()
    found = []
    n_meetings = 0
    its_name, its_term = Text("the course's name"), Text("the term, as other rows do")
    for row in rows:
        name = one_line(row.need("course", its_name))
        lengths = read_lengths(row, week)
        if name and lengths and has_terms:
            row.need("term", its_term)
        n_meetings += len(lengths)
        if n_meetings > MAX_MEETINGS:
            row.error("per week", Text("The limit is {max_meetings:,} meetings.", max_meetings=MAX_MEETINGS))
            row.log.check()
        weeks = row.get("weeks", cells.weeks) or ""
        names, teacher_weeks, teacher_choices = teachers.of(row, weeks)
        found.append(
            CourseRow(
                row=row,
                written_code=_written_code(row),
                name=name,
                term=terms.use(row, weekly=bool(lengths)),
                classes=classes.of(row),
                teachers=names,
                teacher_weeks=teacher_weeks,
                teacher_choices=teacher_choices,
                load=row.get("load", cells.load),
                lengths=lengths,
                weeks=weeks,
                through_break=bool(row.get("through break", cells.yes_or_no)),
                block=blocks.add(one_line(block))
                if (block := row.cells.get("block")) and key(block) not in NOTHING
                else "",
                students=row.get("students", cells.count),
                required=row.get("required", cells.required) is not False,
            )
        )
    return found


def _written_code(row: Row) -> str:
    code, section = row.cells.get("id", ""), row.cells.get("section")
    return one_line(f"{code}-{section}" if code and section else str(code))


def _course(lecture: list[CourseRow], students: int, rooms: tuple[RoomOption, ...]) -> Course:
    # By code, not by position, so that sorting the sheet changes no id.
    is_joint = len(lecture) > 1
    rows = sorted(lecture, key=attrgetter("code")) if is_joint else lecture
    first = rows[0]
    course = _new_course(
        id=first.id,
        name=first.name,
        classes=first.classes,
        teachers=first.teachers,
        teacher_choices=first.teacher_choices,
        load=first.load,
        rooms=rooms,
        lengths=first.lengths,
        students=students,
        term=first.term,
        weeks=first.weeks,
        teacher_weeks=tuple(first.teacher_weeks.items()),
        through_break=first.through_break,
        block=first.block,
        required=first.required,
        listed_as=tuple(entry.listing for entry in rows) if is_joint or first.code != first.id else (),
        has_code="id" in first.row.cells,
        category=first.category,
        key=one_line(first.row.cells.get("key", "")),
        online=first.online,
        origin=first.row.origin,
    )
    return _joint(course, rows) if is_joint else course


def _joint(course: Course, rows: list[CourseRow]) -> Course:
    duties = [
        Duty(name, entry.teacher_weeks.get(name, ""))
        for entry in rows
        for name in chain(entry.teachers, *entry.teacher_choices)
    ]
    choices: Counter[tuple[str, ...]] = Counter()
    for entry in rows:  # a choice that several rows repeat is made once
        choices |= Counter(entry.teacher_choices)
    return replace(
        course,
        teacher_weeks=tuple(own_weeks(duties).items()),
        teacher_choices=tuple(choices.elements()),
        load=max((entry.load for entry in rows if entry.load is not None), default=None),
        through_break=any(entry.through_break for entry in rows),
        name=" / ".join(dict.fromkeys(entry.name for entry in rows)),
        classes=tuple(dict.fromkeys(name for entry in rows for name in entry.classes)),
        teachers=tuple(dict.fromkeys(name for entry in rows for name in entry.teachers)),
        block=max(entry.block for entry in rows),
        required=any(entry.required for entry in rows),
        online=any(entry.online for entry in rows),
    )


def _warn_of_no_classes(read: list[CourseRow]) -> None:
    """A blank may be an oversight, where `none` is a statement."""
    classless = (entry for entry in read if not entry.classes)
    blank = [entry.row for entry in classless if entry.name and entry.lengths and not entry.row["classes"]]
    if any(entry.classes for entry in read):
        why = Text("This course has no classes, so its students are not kept from clashes.")
    else:
        why = Text("No classes are given, so students are not kept from clashes.")
        del blank[1:]
    for row in blank:
        row.warn(
            "classes",
            Text('{why} Under "classes", name those that attend, or write "none".', why=why),
            kind="no-classes",
            severity=Severity.CLASH,
        )
