"""When a result's meetings take place, and how many times each weekday and course does."""

from __future__ import annotations

import datetime
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

from ..model import Course, Meeting, Note, Occurrence, Problem, Text, Time
from ..model.diary import Diary
from ..model.meeting_dates import Tally
from ..model.occurrences import NOT_WEEKLY
from .entries import Entry

if TYPE_CHECKING:
    from .handout import Handout


class CourseCount(NamedTuple):
    course: Course
    dates: list[datetime.date]  # of all its meetings that take place, in order
    due: int  # how many there would be if none were cancelled, and each were on the day that comes most often
    owed: int  # cancelled meetings that have no make-up yet

    @property
    def short(self) -> int:
        return max(0, self.due - len(self.dates))


class Dates:
    """`of` has the occurrences of each event of the calendars, and `notes` says why some meetings have none.

    A make-up or a session is an event of its own, whose entry counts down from meeting -1.
    """

    def __init__(self, handout: Handout) -> None:
        self._problem = problem = handout.problem
        self._lacking: dict[Text, set[str]] = {_NO_DATES: set(), _NO_TIMES: set(), _NO_WEEKDAY: set(), _NEVER: set()}
        self.of: dict[Entry, list[Occurrence]] = {}
        held: dict[Meeting, list[Occurrence]] = defaultdict(list)
        for course in problem.courses:
            for occurrence in handout.diary.of_course(course.id):
                held[occurrence.meeting].append(occurrence)
        for entry in handout.meetings:
            if entry.time is not None:
                self._add_weekly(entry, entry.time, held[entry.meeting])
        for course in problem.courses:
            for number, single in enumerate(held.get(Meeting(course.id, NOT_WEEKLY), ()), 1):
                if self._has_clock_times(single.time):
                    entry = Entry(-1, Meeting(course.id, -number), course, single.teachers, rooms=single.rooms)
                    self.of[entry] = [single]
        self.notes = [_note(text, sorted(names)) for text, names in self._lacking.items() if names]

    def _add_weekly(self, entry: Entry, time: Time, held: list[Occurrence]) -> None:
        week, calendar = self._problem.week, self._problem.calendar
        if not calendar.spans[entry.course.term]:
            self._lacking[_NO_DATES].add(entry.course.term)
        elif not self._has_clock_times(time):
            return
        elif unnamed := [week.days[day] for day in time.days if calendar.weekdays[day] is None]:
            self._lacking[_NO_WEEKDAY].update(unnamed)
        elif held:
            self.of[entry] = held
        else:
            self._lacking[_NEVER].add(entry.course.name)

    def _has_clock_times(self, time: Time) -> bool:
        week = self._problem.week
        first = time.first_slot(week)
        start, end = week.clock(first)[0], week.clock(first + time.length - 1)[1]
        if start is None or end is None:
            self._lacking[_NO_TIMES].add(week.periods[time.start if start is None else time.end - 1].name)
        return start is not None and end is not None


def has_dates(problem: Problem) -> bool:
    return any(term.first_day or term.last_day for term in problem.terms)


def course_counts(diary: Diary) -> list[CourseCount]:
    """A count for each weekly course of a dated term, and each course on dates. Unplaced meetings count as missing."""
    found = []
    for course in diary.problem.courses if has_dates(diary.problem) else ():
        if (due := _due_of_course(diary, course)) is not None:
            own = diary.of_course(course.id)
            dates = sorted(occurrence.date for occurrence in own if occurrence.status != "cancelled")
            found.append(CourseCount(course, dates, due, n_owed(own) if len(dates) < len(own) else 0))
    return found


def n_owed(own: list[Occurrence]) -> int:
    """The make-ups that a course with these occurrences still owes."""
    n_missed = sum(occurrence.status == "cancelled" and not occurrence.is_make_up for occurrence in own)
    return max(0, n_missed - sum(occurrence.status != "cancelled" and occurrence.is_make_up for occurrence in own))


def _due_of_course(diary: Diary, course: Course) -> int | None:
    """None if its meetings have no dates."""
    problem, placements = diary.problem, diary.timetable.placements
    if intensive := diary.rows.intensive.get(course.id):
        return len(intensive.sessions)
    if not course.lengths:
        return 0 if diary.of_course(course.id) else None
    tally = problem.calendar.tally_of(course)
    times = {
        meeting: problem.time_of(meeting, placements[meeting]) for meeting in course.meetings if meeting in placements
    }
    if not tally or any(day not in tally.counts for time in times.values() for day in time.days):
        return None
    due = 0
    for meeting in course.meetings:
        options = (times[meeting],) if meeting in times else problem.times_offered(meeting)
        due += min((_due(problem, course, tally, time) for time in options), default=0)
    return due


def _due(problem: Problem, course: Course, tally: Tally, time: Time) -> int:
    if not time.weeks and isinstance(course.weeks, str):
        return tally.most * len(time.days)
    return max(len(problem.calendar.dates(course, day, time.weeks)) for day in tally.counts) * len(time.days)


def tally_record(problem: Problem, tally: Tally) -> dict[str, object]:
    days = problem.week.days
    counts = {days[day]: count for day, count in tally.counts.items()}
    return {"term": tally.term, "weeks": tally.weeks, "days": counts, "short": [days[day] for day in tally.short]}


_MOST_NAMED = 20
_NO_DATES = Text("no calendar entries for a term without a first day and a last day on the Terms sheet{which}")
_NO_TIMES = Text("no calendar entries for a period without a start and an end on the Periods sheet{which}")
_NO_WEEKDAY = Text("no calendar entries for a day that is not named as a day of the week{which}")
_NEVER = Text("no calendar entries for a meeting whose day never comes in its term{which}")


def _note(text: Text, names: list[str]) -> Note:
    which = f": {', '.join(names[:_MOST_NAMED])}{', …' * (len(names) > _MOST_NAMED)}" if any(names) else ""
    return Note(text.filled(which=which))
