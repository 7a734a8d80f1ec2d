"""iCalendar files: one for each teacher and class."""

from __future__ import annotations

import datetime
import zoneinfo
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain
from pathlib import Path

import icalendar

from ..model import Course, Note, Occurrence, Resource, RoomOption
from ..model.meeting_dates import between
from ..system.files import safe_stem
from .dates import Dates
from .entries import Entry
from .handout import Handout
from .time_zones import WEEKDAY_CODES, vtimezone, zone_of
from .uids import event_uids

_SEQUENCE_ZERO = datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)
_END = b"END:VCALENDAR\r\n"
_CONTROLS = dict.fromkeys([*range(10), *range(11, 32), 127], " ")

Whole = Callable[[Entry, str], bytes]  # a meeting's events on all of its dates, given any line on what is left out


def calendar_files(
    handout: Handout, dates: Dates, notes: list[Note], earlier: Iterable[Path] = ()
) -> Iterator[tuple[str, bytes]]:
    """`earlier` are folders that may hold the calendars which these replace."""
    zone = zone_of(handout.problem, notes)
    # Unplaced meetings get their UIDs too, so that no other meeting takes one over meanwhile.
    weekly = [entry for entry in handout.meetings if handout.problem.calendar.spans[entry.course.term]]
    uids = event_uids(handout.problem, list(dict.fromkeys([*weekly, *dates.of])), earlier)
    events = _Events(handout, uids, zone)
    all_dates = {occurrence.date for held in dates.of.values() for occurrence in held}
    rules = vtimezone(zone, min(all_dates), max(all_dates))
    # An event is in several calendars, and serialising is most of the work, so each is done once.
    whole = cache(lambda entry, see_also: events.written(entry, dates.of[entry], see_also))
    calendars = {"classes": _of_classes(handout, dates, whole), "teachers": _of_teachers(handout, dates, events, whole)}
    for folder, by_name in calendars.items():
        taken: set[str] = set()
        for name, mine in by_name.items():
            if mine:
                title = f"{name} {handout.words['timetable']}"
                if folder == "classes" and handout.see_also(Resource("class", name)):
                    title = handout.words["in_part"].format(title)
                content = calendar_bytes(title, zone, rules, mine)
                yield f"calendars/{folder}/{safe_stem(name, taken)}.ics", content


def _of_classes(handout: Handout, dates: Dates, whole: Whole) -> dict[str, list[bytes]]:
    """Each event says what its calendar leaves out, since an import keeps nothing but the events."""
    by_course = defaultdict(list)
    for entry in dates.of:
        by_course[entry.course.id].append(entry)
    found = {}
    for viewer in (Resource("class", group.name) for group in handout.problem.classes):
        courses = dict.fromkeys(entry.course.id for entry in (*handout.of(viewer), *handout.unslotted(viewer)))
        see_also = handout.see_also(viewer)
        found[viewer.name] = [whole(entry, see_also) for course in courses for entry in by_course.get(course, ())]
    return found


def _of_teachers(handout: Handout, dates: Dates, events: _Events, whole: Whole) -> dict[str, list[bytes]]:
    """Each teacher's events, with only the dates taught: in the teacher's own weeks, as cover, and not when covered."""
    found: dict[str, list[bytes]] = {teacher.name: [] for teacher in handout.problem.teachers}
    for entry, held in dates.of.items():
        is_shared = not entry.course.teacher_weeks and not any(occurrence.usual for occurrence in held)
        for name in entry.teachers if is_shared else dict.fromkeys(chain(*map(_ever_teaching, held))):
            if is_shared:
                found[name].append(whole(entry, ""))
            else:
                own = [_as_seen_by(name, occurrence) for occurrence in held if name in _ever_teaching(occurrence)]
                found[name].append(events.written(entry, own))
    return found


def _ever_teaching(occurrence: Occurrence) -> tuple[str, ...]:
    return (*occurrence.teachers, *(occurrence.usual or occurrence).teachers)


def _as_seen_by(teacher: str, occurrence: Occurrence) -> Occurrence:
    return occurrence if teacher in occurrence.teachers else occurrence._replace(status="cancelled")


def calendar_bytes(name: str, zone: zoneinfo.ZoneInfo, rules: bytes, events: Iterable[bytes]) -> bytes:
    """`rules` is the zone's VTIMEZONE."""
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Komawari//Timetable//EN")
    calendar.add("x-wr-calname", icalendar.vText(name.translate(_CONTROLS)))
    calendar.add("x-wr-timezone", zone.key)
    return b"".join((calendar.to_ical().removesuffix(_END), rules, *events, _END))


def new_event(
    uid: str, now: datetime.datetime, summary: str, start: datetime.datetime, end: datetime.datetime, location: str
) -> icalendar.Event:
    event = icalendar.Event()
    event.add("uid", uid)
    event.add("dtstamp", now)
    # A calendar takes a known UID's new times only if its sequence has grown. This fits 32 bits until 2088.
    event.add("sequence", max(0, int((now - _SEQUENCE_ZERO).total_seconds())))
    event.add("summary", summary.translate(_CONTROLS))
    event.add("dtstart", start)
    event.add("dtend", end)
    if location:
        event.add("location", location.translate(_CONTROLS))
    return event


class _Events:
    def __init__(self, handout: Handout, uids: dict[Entry, str], zone: zoneinfo.ZoneInfo) -> None:
        self._handout, self._uids, self._zone = handout, uids, zone
        self._now = datetime.datetime.now(datetime.UTC).replace(microsecond=0)

    def written(self, entry: Entry, held: list[Occurrence], see_also: str = "") -> bytes:
        """Its event and, by RFC 5545 section 3.8.4.4, another of the same UID for each date that differs from it."""
        first, cancelled = held[0], [occurrence.date for occurrence in held if occurrence.status == "cancelled"]
        event = self._event(entry, first, held, entry.teachers, self._handout.captions.where(entry), see_also)
        # A single event that is cancelled gets a rule too: that way it goes even where STATUS is not heeded.
        if first.is_weekly or cancelled:
            rule, skipped = _recurrence(
                tuple(occurrence.date for occurrence in held), alternate=bool(entry.course.weeks)
            )
            event.add("rrule", rule)
            if left_out := sorted(skipped + cancelled):
                event.add("exdate", [self._at(date, first.start) for date in left_out])
        if len(cancelled) == len(held):
            event.add("status", "CANCELLED")
        events = [event]
        for occurrence in held:
            if occurrence.is_weekly and occurrence.status == "changed":
                events.append(
                    self._event(entry, occurrence, [occurrence], occurrence.teachers, occurrence.rooms, see_also)
                )
                events[-1].add("recurrence-id", self._at(occurrence.date, occurrence.start))
        return b"".join(event.to_ical() for event in events)

    def _at(self, date: datetime.date, time: datetime.time | None) -> datetime.datetime:
        assert time is not None
        return datetime.datetime.combine(date, time, self._zone)

    def _event(
        self,
        entry: Entry,
        first: Occurrence,
        held: list[Occurrence],
        teachers: tuple[str, ...],
        rooms: RoomOption,
        see_also: str,
    ) -> icalendar.Event:
        course, handout = entry.course, self._handout
        start, end = self._at(first.date, first.start), self._at(first.date, first.end)
        summary = f"{course.name} ({handout.words['make_up']})" if first.is_make_up else course.name
        where = "+".join(rooms) or handout.captions.place(course)
        event = new_event(self._uids[entry], self._now, summary, start, end + datetime.timedelta(end < start), where)
        lines = filter(None, (self._description(course, held, teachers), see_also))
        event.add("description", "\n".join(lines).translate(_CONTROLS))
        return event

    def _description(self, course: Course, held: list[Occurrence], teachers: tuple[str, ...]) -> str:
        handout, words = self._handout, self._handout.words
        swapped = [
            f"{occurrence.date} {words['runs_as'].format(handout.week.days[occurrence.day])}"
            for occurrence in held
            if occurrence.date.weekday() != handout.problem.calendar.weekdays[occurrence.day] and occurrence.is_weekly
        ]
        lines = (
            ("id", [listing.code for listing in course.listings]),
            ("class", course.classes),
            ("teacher", handout.captions.teachers(course, teachers)),
            ("swap_days", swapped),
        )
        return "\n".join(f"{words[key]}: {', '.join(names)}" for key, names in lines if names)


def _recurrence(dates: tuple[datetime.date, ...], *, alternate: bool) -> tuple[dict[str, object], list[datetime.date]]:
    """A weekly rule that takes in all of the dates, and what else it takes in.

    A swap day's weekday joins the rule. As an event of its own it would stay in a calendar when a later timetable
    moves the meeting, and clients differ over RDATE.
    """
    weekdays = sorted({date.weekday() for date in dates})
    interval = 2 if alternate and not any((date - dates[0]).days % 14 for date in dates) else 1
    series = [date for date in between(dates[0], dates[-1]) if date.weekday() in weekdays][::interval]
    rule: dict[str, object] = {"freq": "weekly", "interval": interval, "count": len(series)}
    if len(weekdays) > 1:
        rule["byday"] = [WEEKDAY_CODES[weekday] for weekday in weekdays]
    return rule, sorted(set(series).difference(dates))
