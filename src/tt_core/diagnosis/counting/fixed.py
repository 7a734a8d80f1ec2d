"""Rules that the scorer finds broken already by the meetings that have only one time."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...model import Constraint, Limit, Link, Meeting, Problem, Reason, Relation, RoomOption, Text, Timetable
from ...model.pieces import resolve_one
from ...scoring.judge import judge_constraint
from ...scoring.layout import Layout
from ...scoring.phrases import listed
from .. import wording
from ..choices import GROWING, Choices


def broken_by_fixed(problem: Problem) -> Iterator[Reason]:
    choices = problem.once(Choices)
    rules = [rule for rule in choices.shared_rules if _stays_broken(rule)]
    fixed = {meeting: times[0] for meeting, times in choices.times.items() if len(times) == 1}
    if not rules or not fixed:
        return
    places = {meeting: problem.placement(time, _on_its_campus(choices, meeting)) for meeting, time in fixed.items()}
    layout = Layout(problem, Timetable(places))
    courses = {meeting.course for meeting in fixed}
    for rule in rules:
        for piece in resolve_one(choices.attendance, rule):
            if own := tuple(course for course in piece.courses or () if course in courses):
                # A chain pairs each course with the next one listed, so none may drop out.
                narrowed = piece if isinstance(piece, Relation) else replace(piece, courses=own)
                for finding in judge_constraint(layout, narrowed):
                    yield _reason(choices, rule, finding.meetings, layout)


def _stays_broken(rule: Constraint) -> bool:
    if isinstance(rule, Limit):
        return rule.measure in GROWING
    return isinstance(rule, Relation) and rule.link is Link.TRAVEL


def _on_its_campus(choices: Choices, meeting: Meeting) -> RoomOption:
    """One of a meeting's options if all are on one campus, or else no room."""
    options = choices.rooms(meeting)
    campuses = map(choices.problem.campus, options)
    first = next(campuses)
    return options[0] if first and all(campus == first for campus in campuses) else ()


def _reason(choices: Choices, rule: Constraint, meetings: tuple[Meeting, ...], layout: Layout) -> Reason:
    problem, lessons = choices.problem, [layout.lesson[meeting] for meeting in meetings]
    where = Text.verbatim("")
    if isinstance(rule, Relation):
        where = Text(", at {sites}", sites=listed([problem.campus(lesson.rooms) for lesson in lessons]))
    text = Text(
        "{names} can only be at {when}{where}, but {asked}",
        names=wording.courses(problem, (meeting.course for meeting in meetings)),
        when=wording.times(problem.week, {slot for lesson in lessons for slot in lesson.slots}),
        where=where,
        asked=wording.rule_text(problem, rule),
    )
    pins = [pin for meeting in meetings for pin in choices.confining(meeting)]
    return wording.reason(problem, text, meetings, cited=[rule, *pins])
