"""Rows that are one lecture under several codes. They become one course, so no search can part them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from tt_core.formats.log import CellError, brief
from tt_core.model import Course, RoomOption, Text
from tt_core.model.classes import ClassTree
from tt_core.spelling.names import key, one_line

from ...schema import cells
from ..resources.rooms import Rooms
from ..terms.sheet import Terms
from .rows import CourseRow


def lectures(rows: list[CourseRow], terms: Terms) -> list[list[CourseRow]]:
    """The rows of each lecture, in the order of the sheet."""
    found: list[list[CourseRow]] = []
    joint: dict[str, dict[str, list[CourseRow]]] = defaultdict(dict)  # by label and term
    for entry in rows:
        label = _label(entry) if "together" in entry.row.cells else ""
        lecture = joint[label].setdefault(entry.term, []) if label else []
        if not lecture:
            found.append(lecture)
        lecture.append(entry)
    by_code = {(key(entry.code), entry.term): entry for entry in rows} if joint else {}
    for label, by_term in joint.items():
        seen: dict[str, str] = {}
        for term, lecture in by_term.items():
            overlapping = {seen.setdefault(part, term) for part in terms.parts(term)} - {term}
            # A short number is a label, even where some course happens to have it as its id.
            named = by_code.get((label, term)) if len(label) > 2 or not label.isdecimal() else None
            _warn_of_strays(lecture, min(overlapping, default=None), named)
            _check_agreement(lecture)
    return found


def as_mark(label: str) -> bool | None:
    """The yes or no that the key of a `together` cell says. None for a label."""
    if not label or label in ("1", "y", "n"):  # 1, y and n are more likely labels in a series than a yes or a no
        return None
    try:
        return cells.yes_or_no(label, ("合併", "合同", "joint", "together"), ("単独",))
    except CellError:
        return None


def _label(entry: CourseRow) -> str:
    """A row's `together` value. A yes or a no is none, since it would join every row that has it."""
    label = key(entry.row["together"])
    if (marked := as_mark(label)) is None:
        return label
    if marked:
        shown = brief(entry.row["together"])
        entry.row.warn(
            "together",
            Text(
                '"{shown}" does not say which rows are one lecture, so this row stays apart. Give the rows of '
                "each lecture a value of their own, such as one of their ids.",
                shown=shown,
            ),
            kind="together-mark",
        )
    return ""


def _warn_of_strays(lecture: list[CourseRow], overlapping: str | None, named: CourseRow | None) -> None:
    """Rows that were probably meant to be in a lecture, and are not."""
    row = lecture[0].row
    shown = brief(one_line(row["together"]))
    if overlapping is not None:
        text = Text(
            '"{shown}" is also in the term "{overlapping}". Only rows of the same term are one lecture.',
            shown=shown,
            overlapping=brief(overlapping),
        )
    elif named and named not in lecture:
        at = named.row.origin.row
        text = Text(
            '"{shown}" is the id of row {at}, which stays apart unless it has the same value in this column.',
            shown=shown,
            at=at,
        )
    elif len(lecture) == 1:
        text = Text(
            'No other row of this term has "{shown}", so it joins nothing. Give the rows of a lecture one value.',
            shown=shown,
        )
    else:
        return
    row.warn("together", text, kind="not-together", about=shown)


def _check_agreement(lecture: list[CourseRow]) -> None:
    first = lecture[0]
    in_block = next((entry for entry in lecture if entry.block), first)
    for entry in lecture[1:]:
        if {"per week", "length", "weeks"} & {*entry.row.spoiled, *first.row.spoiled}:
            continue
        if len(entry.lengths) != len(first.lengths):
            column = "per week" if entry.row["per week"] or first.row["per week"] else "length"
            _differs(entry, first, column, Text("meetings a week"), len(entry.lengths), len(first.lengths))
        elif entry.lengths != first.lengths:
            own, other = ("+".join(map(str, course.lengths)) for course in (entry, first))
            _differs(entry, first, "length", Text("length"), own, other)
        if entry.weeks != first.weeks:
            _differs(entry, first, "weeks", Text("weeks"), entry.row["weeks"] or "-", first.row["weeks"] or "-")
        if entry.block and entry.block != in_block.block:
            _differs(entry, in_block, "block", Text("block"), entry.block, in_block.block)


def _differs(entry: CourseRow, other: CourseRow, column: str, message: Text, own: object, theirs: object) -> None:
    at, values = other.row.origin.row, (brief(str(own)), brief(str(theirs)))
    entry.row.error(
        column,
        Text(
            "This row is taught together with row {at}, but they differ in {message}: {values} here, "
            '{other_values} there. Make them agree, or clear "together".',
            at=at,
            message=message,
            values=values[0],
            other_values=values[1],
        ),
    )


def common_rooms(lecture: list[CourseRow], students: int, rooms: Rooms) -> tuple[RoomOption, ...]:
    """The options that every row allows. A blank cell leaves the choice to the other rows."""
    if len(lecture) == 1:
        return rooms.of(lecture[0].row, students)
    asking = {key(entry.row["rooms"]): entry.row for entry in reversed(lecture) if entry.row["rooms"]}
    first, *others = sorted(asking.values(), key=lambda row: row.origin.row) or [lecture[0].row]
    options = rooms.of(first, students)
    for row in others:
        allowed = set(map(frozenset, rooms.of(row, students)))
        left = tuple(option for option in options if frozenset(option) in allowed)
        # Where no room of a type is large enough, the counting checks say so.
        if options and allowed and not left and "rooms" not in (*row.spoiled, *first.spoiled):
            row.error(
                "rooms",
                Text(
                    "This row is taught together with row {row}, but no room suits all of the lecture's rows and "
                    "its {students} students. Name the same rooms, or leave all but one cell blank.",
                    row=first.origin.row,
                    students=students,
                ),
            )
            break
        options = left
    return options


def check_choices(course_of: Mapping[CourseRow, Course], tree: ClassTree) -> None:
    """Check the rows that are in a block only through `together`: their students were not meant to choose within it."""
    drawn_in = [(entry, course) for entry, course in course_of.items() if course.block and not entry.block]
    blocks: dict[tuple[str, str], list[CourseRow]] = defaultdict(list)
    for entry, course in course_of.items() if drawn_in else ():
        blocks[course.term, course.block].append(entry)
    for entry, course in drawn_in:
        own = [name for other in blocks[course.term, course.block] if course_of[other] is course and other.block
               for name in other.classes]  # fmt: skip
        for other in blocks[course.term, course.block]:
            if course_of[other] is not course and any(
                tree.overlap(a, b) for a in entry.classes if a not in own for b in other.classes
            ):
                at, block = other.row.origin.row, brief(course.block)
                entry.row.error(
                    "block",
                    Text(
                        'This row is taught together with one in the block "{block}", so it meets with row {at}, '
                        "which has the same students. If they choose between them, name the block here too.",
                        block=block,
                        at=at,
                    ),
                )
                break
