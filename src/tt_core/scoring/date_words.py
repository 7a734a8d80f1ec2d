"""Occurrences, and what is wrong on a date, in words."""

from __future__ import annotations

import datetime
from collections.abc import Sequence

from ..model import Limit, Occurrence, Problem, Text, Violation, Week
from ..model.occurrences import runs_of
from ..spelling.days import weekday_text
from ..spelling.notation import notation
from .phrases import course_name, listed, resource_name
from .units import excess_text

_MOST_RUNS = 4


def date_text(date: datetime.date) -> Text:
    return Text("{date} ({weekday})", date=date, weekday=weekday_text(date.weekday()))


def dates_words(dates: Sequence[datetime.date]) -> Text:
    if len(dates) == 1:
        return date_text(dates[0])
    return listed([f"{run[0]} ~ {run[-1]}" if run[1:] else str(run[0]) for run in runs_of(dates)], _MOST_RUNS)


def when_text(week: Week, occurrence: Occurrence) -> Text:
    return Text("{date}, {hours}", date=date_text(occurrence.date), hours=notation(week).hours_text(occurrence.time))


def occurrence_name(problem: Problem, occurrence: Occurrence) -> Text:
    if occurrence.exam:
        return Text("the exam of {name}", name=occurrence.exam.title)
    if occurrence.is_booking:
        title = occurrence.changes[0].title
        return Text('the booking "{title}"', title=title) if title else Text("a booking")
    name = course_name(problem, occurrence.meeting.course)
    if (occurrence.usual or occurrence).status == "added":
        return Text("the make-up of {name}", name=name)
    return Text.verbatim(name)


def about_dates(problem: Problem, violation: Violation) -> Text:
    if violation.kind in ("date clash", "date students", "date travel", "date closed", "date limit"):
        return Text(
            "{when}: {what}", when=when_text(problem.week, violation.occurrences[0]), what=_fault(problem, violation)
        )
    name, dates = course_name(problem, violation.courses[0]), dates_words(violation.dates)
    if violation.kind == "date unmatched":
        return Text(
            "a change finds no meeting of {name} on {dates}: mend its date or time, or delete its row",
            name=name,
            dates=dates,
        )
    if violation.kind == "date sessions":
        return Text.plural(
            "{n} session of {name} is not placed on {dates}",
            "{n} sessions of {name} are not placed on {dates}",
            violation.amount,
            name=name,
            dates=dates,
        )
    if violation.occurrences:
        when = when_text(problem.week, violation.occurrences[0])
        return Text("{when}: no other room is chosen for {name}", when=when, name=name)
    return Text("the make-up of {name} on {dates} is not placed", name=name, dates=dates)


def _fault(problem: Problem, violation: Violation) -> Text:
    names = listed([occurrence_name(problem, occurrence) for occurrence in violation.occurrences])
    who = resource_name(violation.resource) if violation.resource else None
    if isinstance(limit := violation.constraint, Limit):
        excess = excess_text(problem.week, limit, violation.amount)
        return Text("with {names}, {who} has {excess}", names=names, who=who, excess=excess)
    if violation.kind == "date closed":
        if who is None:
            return Text("{names} meets at a time that is not allowed", names=names)
        return Text("{who} is not available for {names}", who=who, names=names)
    if violation.kind != "date clash" and who is None:
        who = Text("enrolled students")
    if who is None:
        return Text("{names} are at the same time", names=names)
    if violation.kind == "date travel":
        return Text("there is no time for {who} to get between {names}", who=who, names=names)
    return Text("{names} clash for {shared}", names=names, shared=who)
