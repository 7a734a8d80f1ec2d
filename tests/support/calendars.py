"""Calendars as an independent library expands them."""

from datetime import date
from pathlib import Path

import icalendar
import recurring_ical_events


def events(path):
    calendar = icalendar.Calendar.from_ical(Path(path).read_bytes())
    found = recurring_ical_events.of(calendar).between(date(2026, 1, 1), date(2031, 1, 1))
    return sorted(found, key=lambda event: event.start)


def month_days(path, name):
    return " ".join(f"{each.start.month}/{each.start.day}" for each in events(path) if each["summary"] == name)


def uids(path):
    """By the event's name and its last line of description."""
    found = icalendar.Calendar.from_ical(Path(path).read_bytes()).events
    return {(str(each["summary"]), each["description"].splitlines()[-1]): str(each["uid"]) for each in found}
