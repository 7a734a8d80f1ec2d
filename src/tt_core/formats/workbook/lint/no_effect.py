"""Rows and cells that were written to have an effect, and can have none."""

from __future__ import annotations

from collections.abc import Iterable

from tt_core.formats.log import Log, brief
from tt_core.model import Link, Origin, Problem, Relation, Resource, Severity, Text
from tt_core.model.constraints import ONE_SECTION
from tt_core.spelling.names import nearest, offer

from ..schema.sheets import IGNORE

_MOST_COMPARISONS = 20_000  # of names, to find what to suggest


def warn_of_no_effect(problem: Problem, log: Log) -> None:
    _warn_of_idle_subjects(problem, log)
    _warn_of_loose_divisions(problem, log)
    _warn_of_unasked_types(problem, log)
    for rule in problem.constraints:
        written = isinstance(rule, Relation) and rule.link is Link.NOT_TOGETHER and rule.label != ONE_SECTION
        if written and rule.origin and rule.courses:
            _warn_of_rule(problem, rule.courses, rule.origin, log)


def _warn_of_idle_subjects(problem: Problem, log: Log) -> None:
    """Rules for a teacher or a class that no course names are most likely meant for another spelling."""
    named = {
        "teacher": {name for course in problem.courses for name in course.teachers},
        "class": {name for course in problem.courses for name in course.classes},
    }
    named["teacher"].update(*(course.candidates for course in problem.courses if course.teacher_choices))
    origins: dict[Resource, Origin] = {}
    for rule in problem.constraints:
        who = rule.subject
        if who and rule.origin and who.kind in named and who.name not in named[who.kind]:
            origins.setdefault(who, rule.origin)
    if not origins:
        return
    unlisted = [
        teacher.name
        for teacher in problem.teachers
        if teacher.name in named["teacher"] and teacher.origin and teacher.origin.column
    ]
    for index, (who, origin) in enumerate(origins.items()):
        if who.kind == "class" and not named["class"].isdisjoint(problem.tree.overlapping(who.name)):
            continue
        others = unlisted if who.kind == "teacher" and (index + 1) * len(unlisted) < _MOST_COMPARISONS else []
        name = brief(who.name)
        hint = offer(nearest(who.name, others))
        log.warn(
            origin,
            Text(
                'No course names "{name}", so the times and limits in this row bind nothing.{hint} If the row is '
                "not needed now, add {ignore} to the name.",
                name=name,
                hint=hint,
                ignore=IGNORE,
            ),
            kind=f"idle-{who.kind}",
            severity=Severity.CLASH,
            about=name,
        )


def _warn_of_loose_divisions(problem: Problem, log: Log) -> None:
    loose = [
        student_class for student_class in problem.classes if student_class.division and student_class.part_of is None
    ]
    for student_class in loose if len({student_class.division for student_class in loose}) > 1 else ():
        if student_class.origin:
            name = brief(student_class.name)
            log.lose(
                student_class.origin.at("division"),
                Text(
                    '"{name}" is part of no class, so its division has no effect, and it may meet at once with '
                    'classes of other divisions. Fill in "part of", or clear this cell.',
                    name=name,
                ),
                kind="loose-division",
                about=name,
            )


def _warn_of_unasked_types(problem: Problem, log: Log) -> None:
    """An office that fills in a type for every room means "classroom" as a description, not to set it aside."""
    typed = [room for room in problem.rooms if room.type]
    if len(typed) < len(problem.rooms) or not typed or all(course.rooms for course in problem.courses):
        return
    if origin := typed[0].origin:
        log.warn(
            origin.at("type"),
            Text(
                "Every room has a type, so none is left for a course that names no room. Clear the type of "
                "ordinary rooms."
            ),
            kind="all-rooms-typed",
        )


def _warn_of_rule(problem: Problem, ids: Iterable[str], origin: Origin, log: Log) -> None:
    layers = [problem.layers[course] for course in ids if problem.course[course].lengths]
    kinds = set(layers)
    if len(layers) > 1 and len(kinds) == len(layers) and sum(map(len, kinds)) == len(frozenset().union(*kinds)):
        log.warn(
            origin,
            Text(
                "This rule has no effect, since no two of these courses meet in the same week. Check their terms "
                "and weeks, or delete the row."
            ),
            kind="rule-across-terms",
        )
