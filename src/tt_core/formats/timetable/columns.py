"""How a time is written in a timetable's files: as a day and a period, or as days, a start, an end and weeks."""

from __future__ import annotations

from tt_core.model import Week
from tt_core.spelling.notation import notation

_COLUMNS = ("id", "meeting", "course", "term", "day", "period", "length", "classes", "teachers", "rooms")
DATED_COLUMNS = ("date", "id", "course", "period", "length", "start", "end", "classes", "teachers", "rooms", "status")


def columns(week: Week) -> tuple[str, ...]:
    return (*_COLUMNS, *notation(week).further_columns)


def editable(week: Week) -> tuple[str, ...]:
    """The columns that say where a meeting is."""
    return (*notation(week).time_columns, "rooms")
