"""Evening and weekend courses are for other students, so they stay there, and the others stay out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from itertools import product

from ...model import Text
from ...model.clock import clock_text
from ...spelling.days import weekday_text
from ..building.draft import Draft, Slot, Taught
from ..building.joining import keys
from ..entries import Entry
from .listing import Habits
from .slots import close, slots_of

_EVENING = 18 * 60  # people who work by day can come from then on
_LATE_END = 19 * 60  # what starts before the evening and ends after this is of neither kind
_WORKING_DAYS = 5
_SCHOOL_DAY_SHARE = 0.5  # of a sixth day's courses that meet on other days too, where it is a day like any other
_FIRST_NIGHT_PERIOD = 6  # five periods fill a university's day
_NIGHT_SHARE = 0.9  # of the late meetings that belong to classes with no earlier ones
_EFFECT = Text("They stay there, and the others stay out.")


def keep_bands(draft: Draft, habits: Habits) -> None:
    timed = draft.timed
    weekend = _keep_weekend(draft, timed, habits)
    if draft.in_clock_time:
        _name_bands(draft, timed, weekend, habits)
        return
    night = _keep_night(draft, timed, habits)
    if not (weekend or night):
        return
    week = product(draft.days, range(1, draft.n_periods + 1))
    band_of: dict[Slot, tuple[bool, bool]] = {(day, period): (day in weekend, period in night) for day, period in week}
    for course in draft.courses:
        own = {band_of[slot] for slot in slots_of(course)} or {(False, False)}
        close(course, {slot for slot, band in band_of.items() if band not in own})


def _keep_weekend(draft: Draft, timed: list[Taught], habits: Habits) -> set[int]:
    """The days outside the busiest five in a row, if they have courses of their own."""
    loads = Counter(meeting.day for course in timed for meeting in course.meetings)
    weeks = [{(first + step) % 7 for step in range(_WORKING_DAYS)} for first in (0, 6, 5)]  # from Mon, Sun or Sat
    usual = max(weeks, key=lambda days: (len(days.intersection(draft.days)), sum(loads[day] for day in days)))
    weekend = {day for day in draft.days if loads[day]} - usual
    there = [days for course in timed if (days := {meeting.day for meeting in course.meetings}) & weekend]
    n_only = sum(days <= weekend for days in there)
    if not there or len(there) - n_only >= _SCHOOL_DAY_SHARE * len(there):
        return set()
    evidence = Text(
        "{n} of {total} courses meet only on {days}.",
        n=n_only,
        total=len(timed),
        days=Text.joined(weekday_text(day) for day in sorted(weekend)),
    )
    return weekend if habits.adopt("weekend", evidence, _EFFECT) else set()


def _name_bands(draft: Draft, timed: list[Taught], weekend: Collection[int], habits: Habits) -> None:
    late = {course: word for course in timed if (word := _lateness(course.meetings[0]))}
    evidence = Text(
        "{n} of {total} courses start at {start} or later, or run past {end}.",
        n=len(late),
        total=len(timed),
        start=clock_text(_EVENING),
        end=clock_text(_LATE_END),
    )
    if not (0 < len(late) < len(timed) and habits.adopt("evening", evidence, _EFFECT)):
        late = {}
    for course in timed:
        words = [late[course]] if course in late else []
        if any(meeting.day in weekend for meeting in course.meetings):
            words.append(Text("weekend"))
        course.band = " ".join(word(draft.language) for word in words)


def _lateness(meeting: Entry) -> Text | None:
    start, end = meeting.clock
    if start >= _EVENING:
        return Text("evening")
    return Text("late") if end > _LATE_END else None


def _keep_night(draft: Draft, timed: list[Taught], habits: Habits) -> range:
    """The evening's periods: by their clock times, or else those that whole classes keep to."""
    starts = {period: clock[0] for period, clock in draft.facts.clocks.items() if clock}
    if starts:
        first = min((period for period, start in starts.items() if start >= _EVENING), default=0)
    else:
        candidates = range(_FIRST_NIGHT_PERIOD, draft.n_periods + 1)
        first = next((period for period in candidates if _has_classes_of_its_own(timed, period)), 0)
    late = [meeting for course in timed for meeting in course.meetings if first and meeting.periods[-1] >= first]
    n_within = sum(meeting.periods[0] >= first for meeting in late)
    if 2 * n_within <= len(late):  # they are only the ends of afternoon meetings
        return range(0)
    evidence = Text(
        "{n} of {total} meetings are in the evening, from period {period}.",
        n=n_within,
        total=sum(len(course.meetings) for course in timed),
        period=first,
    )
    return range(first, draft.n_periods + 1) if habits.adopt("evening", evidence, _EFFECT) else range(0)


def _has_classes_of_its_own(timed: list[Taught], period: int) -> bool:
    meetings = [meeting for course in timed for meeting in course.meetings]
    by_day = keys(name for meeting in meetings if meeting.periods[0] < period for name in meeting.classes)
    late = [meeting for meeting in meetings if meeting.periods[0] >= period]
    n_own = sum(bool(meeting.classes) and by_day.isdisjoint(keys(meeting.classes)) for meeting in late)
    return n_own > 1 and n_own >= _NIGHT_SHARE * len(late)
