"""The Rules sheet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from tt_core.model import Constraint, Course, Link, Pairing, Relation, RoomCount, Text
from tt_core.model.problem import MAX_WEIGHT
from tt_core.model.staff_rules import DifferentTeachers, SameTeacher
from tt_core.spelling.names import key

from ..schema import cells
from ..schema.sheets import RULE_NAMES
from ..tables.row import Row
from .courses.ids import CourseIndex
from .times.week_kinds import WeekKind

MAX_RULE_COURSES = 1000
_OF_TEACHERS = {"same teacher": SameTeacher, "different teachers": DifferentTeachers}
_LINKS = {
    "same day": (Link.SAME_DAY, Pairing.CHAIN),
    "same period": (Link.SAME_PERIOD, Pairing.ALL),
    "different days": (Link.DAYS_APART, Pairing.ALL),
    "not together": (Link.NOT_TOGETHER, Pairing.ALL),
    "in order": (Link.IN_ORDER, Pairing.CHAIN),
    "back to back": (Link.BACK_TO_BACK, Pairing.CHAIN),
}


def read_rules(rows: list[Row], kind: WeekKind, scale: float) -> Iterator[Constraint]:
    """`scale` is the weight of the goal "rules", which multiplies each row's."""
    if not rows or not kind.courses:
        return
    index = CourseIndex(kind.courses)
    for row in rows:
        name = row.word("rule", RULE_NAMES, Text("the kind of rule"))
        row.need("courses", Text("the courses' ids or names"))
        found = index.find(row, ordered=name in ("in order", "back to back"), chained=name == "same day")
        weight = _weight(row, scale)
        if name and not row.spoiled and weight != 0 and _enough(row, name, found):
            rule = _tie(name, tuple(course.id for course in found), kind)
            yield replace(
                rule, goal="rules" if weight else None, strength=weight or 1.0, label=name, origin=row.at("rule")
            )


def _tie(name: str, courses: tuple[str, ...], kind: WeekKind) -> Constraint:
    if name == "same room":
        return RoomCount(courses=courses)
    if name in _OF_TEACHERS:
        return _OF_TEACHERS[name](courses=courses)
    link, pairing = _LINKS[name]
    size = (kind.times.week.pause or 1) if link is Link.BACK_TO_BACK else 1
    return Relation(courses=courses, link=link, pairing=pairing, size=size)


def _weight(row: Row, scale: float) -> float | None:
    """None for a rule that must hold."""
    weight = None if key(row["weight"]) in ("hard", "必須", "絶対", "-") else row.get("weight", cells.weight)
    if weight and weight * scale > MAX_WEIGHT:
        message = Text(
            "Times the weight of weighted rules on the Goals sheet, this is over {max_weight:,}. Lower one.",
            max_weight=MAX_WEIGHT,
        )
        row.error("weight", message)
    return weight


def _enough(row: Row, name: str, found: list[Course]) -> bool:
    alone = name in ("same period", "different days", "same room")  # these rules also tie one course's meetings
    if len(found) > MAX_RULE_COURSES:
        row.error(
            "courses",
            Text("The limit is {max_rule_courses:,} courses a rule.", max_rule_courses=MAX_RULE_COURSES),
        )
    elif len(found) < 2 and not (alone and found):
        row.error(
            "courses",
            Text("This rule needs two courses or more. Separate them with commas."),
        )
    elif (
        name not in _OF_TEACHERS and sum(len(course.lengths) if alone else bool(course.lengths) for course in found) < 2
    ):
        row.warn(
            "courses",
            Text("This rule has no effect: there are no two weekly meetings for it to tie. Mend or delete the row."),
            kind="idle-rule",
        )
    return not row.spoiled
