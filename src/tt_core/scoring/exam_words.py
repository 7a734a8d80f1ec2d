"""The words for what only an exam session has."""

from __future__ import annotations

from ..model import Constraint, Problem, Text, Violation
from ..model.constraints import Crowd, Crowding, MixedLengths, Parts, Split

_WISHES = {
    "large_early": Text("{names} is a large exam, and is late"),
    "avoided_rooms": Text("{names} is in a room to avoid"),
    "lecture_time": Text("{names} is not on the day and at the time of its lectures"),
    "lecture_room": Text("{names} is not in the room of its lectures"),
    "own_teacher": Text("{names} is at a time when none of its teachers can come"),
}
_DUTIES = {
    "two duties": Text("{who} invigilates in several rooms at once: {names}"),
    "closed duty": Text("{who} invigilates {names} at a closed time"),
    "too many duties": Text('the duties of {who} are {n} over "max duties"'),
}


def about_exams(problem: Problem, violation: Violation, names: Text) -> Text | None:
    """The sentence for a violation that only an exam can have. None for any other."""
    rule, n = violation.constraint, violation.amount
    if isinstance(rule, Crowding | MixedLengths | Split):
        return Text("{excess}: {names}", excess=exam_units(rule, n), names=names)
    if rule and rule.goal in _WISHES:
        return _WISHES[rule.goal].filled(names=names)
    if violation.kind in _DUTIES:
        return _DUTIES[violation.kind].filled(names=names, n=n, who=violation.resource and violation.resource.name)
    if violation.kind == "too few invigilators":
        where = Text("{names} in {room}", names=names, room=violation.resource.name) if violation.resource else names
        return Text.plural("{where} lacks {n} invigilator", "{where} lacks {n} invigilators", n, where=where)
    if violation.kind == "exams at once":
        return Text.plural("{n} student sits {names} at once", "{n} students sit {names} at once", n, names=names)
    if violation.kind == "too few seats":
        return Text.plural(
            "{n} student has no seat for {names}", "{n} students have no seat for {names}", n, names=names
        )
    if violation.kind == "overrun" and (minutes := problem.course[violation.meetings[0].course].minutes):
        return Text("{names} is not in a sitting that lasts its {minutes} minutes", names=names, minutes=minutes)
    return None


def exam_units(constraint: Constraint | None, n: float) -> Text | None:
    """The words for units that only an exam session has. None for any other."""
    match constraint:
        case Crowding(crowd=Crowd.IN_A_ROW):
            return Text.plural("{n} case of two exams in a row", "{n} cases of two exams in a row", n)
        case Crowding(crowd=Crowd.IN_A_DAY):
            return Text.plural("{n} case of two exams in a day", "{n} cases of two exams in a day", n)
        case Crowding(crowd=Crowd.THIRD_IN_A_DAY):
            return Text.plural("{n} case of a third exam in a day", "{n} cases of a third exam in a day", n)
        case Crowding():
            return Text.plural("{n} case of exams close together", "{n} cases of exams close together", n)
        case MixedLengths():
            return Text.plural("{n} extra length in a room", "{n} extra lengths in a room", n)
        case Split(parts=Parts.ROOMS):
            return Text.plural("{n} extra room", "{n} extra rooms", n)
        case Split(parts=Parts.BUILDINGS):
            return Text.plural("{n} extra building", "{n} extra buildings", n)
        case Split():
            return Text.plural("{n} extra campus", "{n} extra campuses", n)
        case Constraint(goal="large_early"):
            return Text.plural("{n} large exam late", "{n} large exams late", n)
        case Constraint(goal="lecture_time" | "lecture_room" | "own_teacher" | "avoided_sittings"):
            return Text.plural("{n} exam", "{n} exams", n)
        case Constraint(goal="avoided_rooms"):
            return Text.plural("{n} use of an avoided room", "{n} uses of an avoided room", n)
    return None
