"""What is wrong on single dates: clashes, closed times, limits, unfilled blanks, and changes that find nothing."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import replace

from ..model import Occurrence, Origin, Problem, Resource, TimeRule, Timetable, Violation
from ..model.occurrences import Blank
from ..model.score import ViolationKind
from .agenda import Agenda, bits


def date_violations(problem: Problem, timetable: Timetable) -> list[Violation]:
    agenda = Agenda(problem, timetable)
    diary = agenda.diary
    unusual = [
        occurrence for course in diary.touched for occurrence in diary.of_course(course) if _is_unusual(occurrence)
    ]
    unusual += (*diary.bookings, *diary.exams)
    found = [*_clashes(agenda, unusual), *_closed(agenda, unusual), *_over_limits(agenda, unusual), *_unsettled(agenda)]
    for change, dates in diary.unmatched:
        origin = change.origin and change.origin.at("date")
        found.append(Violation(kind="date unmatched", meetings=(), dates=dates, courses=change.courses, origin=origin))
    return sorted(
        found,
        key=lambda violation: (violation.dates[0], [occurrence.time.start for occurrence in violation.occurrences]),
    )


def _is_unusual(occurrence: Occurrence) -> bool:
    return occurrence.status != "cancelled" and (occurrence.status != "held" or not occurrence.is_weekly)


def _violation(
    kind: ViolationKind, origin: Origin | None, *occurrences: Occurrence, resource: Resource | None
) -> Violation:
    return Violation(
        kind=kind,
        meetings=(),
        resource=resource,
        occurrences=occurrences,
        dates=(occurrences[0].date,),
        courses=tuple(
            dict.fromkeys(occurrence.meeting.course for occurrence in occurrences if not occurrence.is_booking)
        ),
        origin=origin,
    )


def _origin(agenda: Agenda, occurrence: Occurrence) -> Origin | None:
    if occurrence.changes:
        return occurrence.changes[-1].origin
    intensive = agenda.diary.rows.intensive.get(occurrence.meeting.course)
    return intensive.origin if intensive else None


def _clashes(agenda: Agenda, unusual: list[Occurrence]) -> Iterator[Violation]:
    done: set[int] = set()
    for occurrence in unusual:
        done.add(id(occurrence))
        for other, shared, is_travel in agenda.conflicts(occurrence):
            if id(other) not in done:
                kind: ViolationKind = "date travel" if is_travel else "date clash"
                if shared.student and not is_travel:
                    kind = "date students"
                origin = _origin(agenda, occurrence) or _origin(agenda, other)
                yield _violation(kind, origin, occurrence, other, resource=shared.resource)


def _closed(agenda: Agenda, unusual: list[Occurrence]) -> Iterator[Violation]:
    dates = sorted({date for closure in agenda.problem.closures for date in closure.dates})
    for occurrence in (occurrence for date in dates for occurrence in _of_closed(agenda, date)):
        for subject, origin in {closure.subject: closure.origin for closure in agenda.closures(occurrence)}.items():
            yield _violation("date closed", origin, occurrence, resource=subject)
    chosen = {blank.choice[:4] for blank in agenda.diary.blanks if blank.choice and time_is_open(blank)}
    for occurrence in unusual:
        for rule in barring(agenda, occurrence, time_is_chosen=occurrence.placement[:4] in chosen):
            yield _violation("date closed", rule.origin, occurrence, resource=rule.subject)


def _over_limits(agenda: Agenda, unusual: list[Occurrence]) -> Iterator[Violation]:
    """A violation for each limit and date. A weekly meeting counts only for a teacher who stands in."""
    found: dict[tuple[int, datetime.date], Violation] = {}
    for occurrence in unusual:
        covering = [
            Resource("teacher", name)
            for name in occurrence.teachers
            if name not in (occurrence.usual or occurrence).teachers
        ]
        for limit, units in agenda.exceeded(occurrence, covering if occurrence.is_weekly else None):
            if not limit.goal:
                violation = _violation("date limit", limit.origin, occurrence, resource=limit.subject)
                found[id(limit), occurrence.date] = replace(violation, constraint=limit, amount=units)
    return iter(found.values())


def _of_closed(agenda: Agenda, date: datetime.date) -> list[Occurrence]:
    """The occurrences of a date whose teacher, class or room has a closure that day."""
    day, found = agenda.day(date), []
    for subject in agenda.diary.rows.closed_on[date]:
        if subject.kind == "class":
            found += [
                occurrence
                for course in agenda.rules.courses_of(subject.name)
                for occurrence in day.by_course.get(course, ())
            ]
        else:
            found += (day.by_room if subject.kind == "room" else day.by_teacher).get(subject.name, ())
    return list({id(occurrence): occurrence for occurrence in found}.values())


def time_is_open(blank: Blank) -> bool:
    """Whether the search chooses when it is, and not only where."""
    if blank.kind == "add" and blank.change:
        return blank.change.slots is None or len(blank.dates) > 1
    return blank.kind == "session"


def barring(agenda: Agenda, occurrence: Occurrence, *, time_is_chosen: bool) -> list[TimeRule]:
    """The weekly rules that an occurrence breaks.

    People's rules bind only a time that the search chose, since a time that the office typed was agreed.
    """
    if occurrence.is_booking:  # a room may be closed to courses for the very sake of this booking
        return []
    course, date = occurrence.meeting.course, occurrence.date
    had = (occurrence.usual or occurrence).rooms if occurrence.is_weekly else ()
    rules = [rule for room in occurrence.rooms if room not in had for rule in agenda.room_rules(room, course, date)]
    if time_is_chosen:
        rules += [rule for rule in agenda.time_rules(occurrence) if rule.goal is None]
    return [rule for rule in rules if agenda.rules.periods(rule.slots, date) & bits(occurrence.time)]


def _unsettled(agenda: Agenda) -> Iterator[Violation]:
    """The blanks that are not filled. All the sessions of a course make one violation.

    A meeting whose room is closed is left out, since it is reported as being in a closed room.
    """
    sessions: dict[str, Violation] = {}
    for blank in agenda.diary.blanks:
        if blank.choice or (blank.kind == "room" and not blank.change):
            continue
        if blank.course in sessions and blank.kind == "session":
            sessions[blank.course].amount += 1
            continue
        origin = blank.change.origin if blank.change else agenda.diary.rows.intensive[blank.course].origin
        violation = Violation(
            kind="date unsettled" if blank.change else "date sessions",
            meetings=(),
            occurrences=(blank.like,) if blank.kind == "room" and blank.like else (),
            dates=blank.dates,
            courses=(blank.course,),
            origin=origin,
        )
        if blank.kind == "session":
            sessions[blank.course] = violation
        yield violation
