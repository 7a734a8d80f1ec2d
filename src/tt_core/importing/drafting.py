"""The steps from entries to the workbook's rows, in order: what the file says, and then its habits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Hashable
from typing import NamedTuple

from ..formats.workbook.schema.choices import marks
from ..formats.workbook.template.writer import Rows
from ..model import Language
from .building import joining, overlaps, shapes, sheets, week
from .building.dates import add_term_dates, keep_clock_time
from .building.draft import Draft
from .building.enrolments import Enrolments, unlisted_courses
from .building.sections import tell_apart
from .building.simultaneous import Lecture, Parts, among, at_once, rooms_of, teachers_of
from .building.terms import settle_terms
from .doubts import Doubts
from .entries import Entry, Facts, Request
from .habits import bands, cohorts, days, long_meetings, quiet_times, room_lists, rooms, sharing, sizes
from .habits.listing import Habit, Habits


class Built(NamedTuple):
    rows: dict[str, Rows]  # by sheet
    offerings: list[joining.Offering]  # one for each row of Courses
    meetings: list[Entry]
    days: list[int]
    bookings: Counter[tuple[str, Hashable]]  # the lectures of each teacher in each busy period
    habits: list[Habit]


class _Overlaps(NamedTuple):
    """What the file has at one time, and what explains it."""

    lectures: list[Lecture]
    electives_overlap: bool
    places: set[str]
    guests: sharing.Guests
    room_choices: room_lists.Choices
    clashing: set[int]  # the id() of each meeting whose overlap nothing explains


def build(
    entries: list[Entry],
    requests: list[Request],
    facts: Facts,
    doubts: Doubts,
    language: Language,
    dropped_habits: Collection[str] = (),
) -> Built:
    """It changes the entries."""
    habits = Habits(dropped_habits)
    entries = entries + (unlisted_courses(requests, entries, doubts) if requests else [])
    parts = settle_terms(entries, doubts, language)
    overlaps.choose_weeks(entries, doubts)
    meetings = joining.meetings(joining.without_echoes(entries), facts.breaks)

    found = _overlaps(meetings, parts, habits, doubts, language)

    week_days = week.days(meetings, facts)
    offerings = joining.offerings(meetings, lambda meeting: (week_days.index(meeting.day or 0), *meeting.periods))
    in_clock_time = any(meeting.clock for meeting in meetings) or any(entry.once and entry.once[1] for entry in entries)
    if in_clock_time:
        offerings = shapes.one_time_each(offerings, doubts, has_requests=bool(requests))
    enrolments = Enrolments(requests, offerings, doubts) if requests else None
    tell_apart(offerings, parts, has_requests=bool(requests))
    last_once = max((entry.once[0][-1] for entry in entries if entry.once), default=0)
    draft = Draft(
        offerings=offerings,
        facts=facts,
        parts=parts,
        language=language,
        days=week_days,
        n_periods=0 if in_clock_time else max(week.n_periods(offerings, facts, len(week_days), doubts), last_once),
        has_requests=bool(requests),
        electives_overlap=found.electives_overlap,
        guests=found.guests,
        breaks=set(facts.breaks),
    )
    for place in found.places:
        draft.rooms[place]["many at once"] = marks(language)[0]
    _add_habits(draft, found, habits, doubts)
    doubts.notes += habits.doubts()
    rows = sheets.all_rows(draft, doubts) | {"Enrolments": enrolments.rows() if enrolments else []}
    if any(entry.held_on for entry in entries):
        rows["Courses"] = courses = [dict(cells) for cells in rows["Courses"]]
        keep_clock_time(draft, courses)
        rows["Terms"] = add_term_dates(draft, courses, rows["Terms"])
    return Built(
        rows, offerings, meetings, week_days, overlaps.bookings(found.lectures, found.guests, parts), habits.found
    )


def _overlaps(meetings: list[Entry], parts: Parts, habits: Habits, doubts: Doubts, language: Language) -> _Overlaps:
    lectures, doubted = overlaps.lectures(meetings)
    by_teacher = at_once(lectures, teachers_of, parts)
    stand_ins = sharing.stand_ins(lectures, by_teacher, habits)
    if any(len(lecture) > 1 and teachers_of(lecture) & stand_ins for lecture in lectures):
        lectures, doubted = overlaps.lectures(meetings, stand_ins)  # having one in common makes no two courses one
        by_teacher = at_once(lectures, teachers_of, parts)
    for first, second in doubted:
        doubts.add("together", second.origin, first.name, second.name)
    electives_overlap = overlaps.explain(lectures, parts, doubts, language)
    by_room = at_once(lectures, rooms_of, parts)
    places = sharing.shared_places(lectures, by_room, habits)
    guests = sharing.guests(lectures, by_teacher, stand_ins, places, habits)
    choices = room_lists.room_choices(lectures, by_room, habits)
    unexplained = (
        among(by_teacher, lambda name, lecture: name not in guests.get(id(lecture[0]), ())),
        among(by_room, lambda name, lecture: name not in places and id(lecture[0]) not in choices),
    )
    clashing = overlaps.clashing(lectures, unexplained, parts, electives_overlap=electives_overlap)
    return _Overlaps(lectures, electives_overlap, places, guests, choices, clashing)


def _add_habits(draft: Draft, found: _Overlaps, habits: Habits, doubts: Doubts) -> None:
    lectures, clashing = found.lectures, found.clashing
    for course in draft.courses if clashing else ():
        course.clashes = any(id(meeting) in clashing for row in course.rows for meeting in row.meetings)
    kinds = rooms.keep_kinds(draft, habits)
    room_lists.offer_choices(draft, found.room_choices)
    sizes.keep_sizes(draft, kinds, habits)
    bands.keep_bands(draft, habits)
    days.keep_paired_days(draft, habits)
    days.keep_rows_apart(draft, habits)
    long_meetings.keep_breaks(draft, habits)
    quiet_times.keep_quiet_times(draft, habits)
    cohorts.nest_classes(draft, lectures, habits, doubts)
    cohorts.loosen_departments(draft, lectures, habits)
    days.offer_teachers_days(draft, habits)
