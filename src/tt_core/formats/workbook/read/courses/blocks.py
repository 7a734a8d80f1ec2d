"""What the courses of a block must have in common, and what they cannot."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from tt_core.formats.log import brief
from tt_core.model import Course, Text, Weeks
from tt_core.model.times import GUEST, numbers_of

from ...tables.row import Row
from ..terms.sheet import Terms


def check_blocks(courses: list[tuple[Course, Row]], terms: Terms) -> None:
    blocks: dict[str, dict[str, list[tuple[Course, Row]]]] = defaultdict(lambda: defaultdict(list))
    for course, row in courses:
        if course.block and course.lengths:
            blocks[course.block][course.term].append((course, row))
    for block, by_term in blocks.items():
        seen: dict[str, str] = {}
        for term, members in by_term.items():
            _check_block(brief(block), members)
            if len(by_term) > 1 and (others := {seen.setdefault(part, term) for part in terms.parts(term)} - {term}):
                members[0][1].warn(
                    "block",
                    Text(
                        'The block "{block}" is also in the term "{min}". Only rows of the same term start together.',
                        block=brief(block),
                        min=brief(min(others)),
                    ),
                )


def _check_block(block: str, members: list[tuple[Course, Row]]) -> None:
    users: dict[tuple[str, str], list[tuple[Course, Row, Weeks]]] = defaultdict(list)  # by column and name
    for course, row in members:
        _check_meetings(block, course, row, *members[0])
        for column, name, weeks in _uses(course, row):
            earlier = users[column, name]
            if earlier and (other := _rival(course, weeks, earlier)):
                message = Text(
                    '"{name}" is also in row {row}, and the courses of the block "{block}" meet at once. '
                    "Change one, or take it out of the block.",
                    name=brief(name),
                    row=other.origin.row,
                    block=block,
                )
                row.error(column, message)
            earlier.append((course, row, weeks))


def _rival(course: Course, weeks: Weeks, users: list[tuple[Course, Row, Weeks]]) -> Row | None:
    return next((row for user, row, own in users if user is not course and numbers_of(own) & numbers_of(weeks)), None)


def _check_meetings(block: str, course: Course, row: Row, leader: Course, leading_row: Row) -> None:
    if len(course.lengths) == len(leader.lengths) or {"per week", "length"} & {*row.spoiled, *leading_row.spoiled}:
        return
    message = Text(
        'The courses of the block "{block}" must meet equally often, but this one has {n} a week and '
        "row {row} has {other_n}.",
        block=block,
        n=len(course.lengths),
        row=leading_row.origin.row,
        other_n=len(leader.lengths),
    )
    row.error("per week" if "per week" in row.origin.columns else "length", message)


def _uses(course: Course, row: Row) -> Iterator[tuple[str, str, Weeks]]:
    """The teachers and the rooms that a row is sure to take up, each with its column and its weeks."""
    own_weeks = dict(course.teacher_weeks)
    listings = (listing.teachers for listing in course.listed_as if listing.origin is row.origin)
    for name in next(listings, course.teachers):
        if name not in own_weeks:
            yield "teachers", name, course.weeks
        elif own_weeks[name] != GUEST:
            yield "teachers", name, numbers_of(course.weeks) & numbers_of(own_weeks[name])
    for name in course.rooms[0] if len(course.rooms) == 1 and row["rooms"] else ():
        yield "rooms", name, course.weeks
