"""iCalendar files: one for each teacher and class."""

from __future__ import annotations

import datetime
import uuid
import zoneinfo
from collections.abc import Iterator

import icalendar

from ..model import InputError, Note, Problem, Resource, Text
from ..system.files import safe_stem
from .dates import Dates
from .handout import Entry, Handout, Kind

_NAMESPACE = uuid.UUID("5d0f6f0e-7c1b-4b55-9a55-6b6f6d617761")  # a change would double every imported event
_FOLDERS: dict[Kind, str] = {"class": "classes", "teacher": "teachers"}
_END = b"END:VCALENDAR\r\n"
_CONTROLS = dict.fromkeys([*range(10), *range(11, 32), 127], " ")


def calendar_files(handout: Handout, dates: Dates, notes: list[Note]) -> Iterator[tuple[str, bytes]]:
    zone = _zone(handout.problem, notes)
    now = datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    # An event is in several calendars, and serialising is most of the work, so each is done once.
    events = {entry: _event(handout, entry, dates, zone, now) for entry in dates.days}
    every = [day for days in dates.days.values() for day in (days[0], days[-1])]
    year = datetime.timedelta(days=366)
    rules = icalendar.Timezone.from_tzinfo(zone, zone.key, min(every) - year, max(every) + year).to_ical()
    for kind, folder in _FOLDERS.items():
        taken: set[str] = set()
        for resource in (Resource(kind, name) for name in handout.names(kind)):
            if mine := [events[entry] for entry in handout.of(resource) if entry in events]:
                head = _calendar(f"{resource.name} {handout.words['timetable']}", zone).removesuffix(_END)
                yield f"calendars/{folder}/{safe_stem(resource.name, taken)}.ics", b"".join((head, rules, *mine, _END))


def _calendar(name: str, zone: zoneinfo.ZoneInfo) -> bytes:
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Komawari//Timetable//EN")
    calendar.add("x-wr-calname", icalendar.vText(name.translate(_CONTROLS)))
    calendar.add("x-wr-timezone", zone.key)
    return bytes(calendar.to_ical())


def _event(handout: Handout, entry: Entry, dates: Dates, zone: zoneinfo.ZoneInfo, now: datetime.datetime) -> bytes:
    course, week, words, days = entry.course, handout.week, handout.words, dates.days[entry]
    start = week.periods[entry.slots[0] % week.n_periods].start
    end = week.periods[entry.slots[-1] % week.n_periods].end
    assert start is not None and end is not None  # `Dates` has only meetings with times
    interval = 2 if course.weeks else 1
    step = datetime.timedelta(weeks=interval)
    series = [days[0] + step * index for index in range((days[-1] - days[0]) // step + 1)]
    event = icalendar.Event()
    # Nothing that a new solve can change is in the UID. The year keeps next year's course from replacing this one.
    identity = (course.id, entry.meeting.number, course.term, dates.spans[course.term][0][0].year)
    event.add("uid", str(uuid.uuid5(_NAMESPACE, "\x1f".join(map(str, identity)))))
    event.add("dtstamp", now)
    # A calendar takes a known UID's new times only if its sequence has grown. This fits 32 bits until 2088.
    event.add("sequence", max(0, int((now - datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)).total_seconds())))
    event.add("summary", course.name.translate(_CONTROLS))
    event.add("dtstart", datetime.datetime.combine(days[0], start, zone))
    event.add("dtend", datetime.datetime.combine(days[0] + datetime.timedelta(days=end < start), end, zone))
    event.add("rrule", {"freq": "weekly", "interval": interval, "count": len(series)})
    if skipped := sorted(set(series) - set(days)):
        event.add("exdate", [datetime.datetime.combine(day, start, zone) for day in skipped])
    if entry.rooms:
        event.add("location", "+".join(entry.rooms).translate(_CONTROLS))
    lines = (("id", (course.id,)), ("class", course.classes), ("teacher", course.teachers))
    description = "\n".join(f"{words[key]}: {', '.join(names)}" for key, names in lines if names)
    event.add("description", description.translate(_CONTROLS))
    return bytes(event.to_ical())


def _named_zone(name: str) -> zoneinfo.ZoneInfo:
    try:
        return zoneinfo.ZoneInfo(name)
    except (LookupError, ValueError, OSError):
        text = Text(
            f"there is no time zone “{name}”; write one as Asia/Tokyo or Europe/London",
            f"タイムゾーン「{name}」はありません。Asia/Tokyo のように指定してください",
        )
        raise InputError([Note(text)]) from None


def _zone(problem: Problem, notes: list[Note]) -> zoneinfo.ZoneInfo:
    if problem.time_zone or problem.language == "ja":
        return _named_zone(problem.time_zone or "Asia/Tokyo")
    import tzlocal

    try:
        zone = zoneinfo.ZoneInfo(tzlocal.get_localzone_name() or "UTC")
    except (LookupError, ValueError, OSError):
        zone = zoneinfo.ZoneInfo("UTC")
    text = Text(
        f"the calendars are in this computer's time zone, {zone.key}; for another, add “time zone” to Settings",
        f"カレンダーのタイムゾーンは、このコンピューターの {zone.key} にしました。"
        "変えるには、設定シートに「タイムゾーン」を加えてください",
    )
    notes.append(Note(text))
    return zone
