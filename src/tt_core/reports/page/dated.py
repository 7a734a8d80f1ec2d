"""The occurrences, for the page's weeks by date."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import Any

from ...model import Occurrence
from ...model.meeting_dates import between
from ..announcing import Announcer, day_heading
from ..handout import Handout

_WEEK = datetime.timedelta(7)


def dated_data(handout: Handout, number: dict[str, int]) -> dict[str, Any] | None:
    """A row stands for the occurrences that differ only in their dates, and has those by their place in `dates`."""
    announcer, rows = Announcer(handout.diary, handout.language), []
    lists: dict[tuple[datetime.date, ...], int] = {}
    for first, dates in _alike(handout, announcer):
        usual = first.usual or first
        rows.append(
            (
                number.get(first.meeting.course),
                lists.setdefault(tuple(dates), len(lists)),
                first.time.start,
                first.time.end,
                "changed" if first.status == "held" and announcer.is_news(first) else first.status,
                announcer.shown(first),
                list(dict.fromkeys(usual.teachers + first.teachers)),
                list(dict.fromkeys(usual.rooms + first.rooms)),
                first.changes[0].title * (not handout.public) if first.is_booking else "",
            )
        )
    if not rows:
        return None
    problem, used = handout.problem, set(chain(*lists))
    weeks = sorted(set(map(problem.week.start_of_week, used)))
    days = [date for start in weeks for date in between(start, start + _WEEK - datetime.timedelta(1))]
    place = {date: index for index, date in enumerate(days)}
    return {
        "days": [
            (str(date), day_heading(problem, date, handout.language), problem.calendar.day_run_on(date) is not None)
            for date in days
        ],
        "dates": [[place[date] for date in dates] for dates in lists],
        "rows": rows,
    }


def _alike(handout: Handout, announcer: Announcer) -> Iterator[tuple[Occurrence, list[datetime.date]]]:
    diary = handout.diary
    touched = set(diary.touched)
    for course in handout.problem.courses:
        usual: dict[object, list[Occurrence]] = defaultdict(list)
        for occurrence in diary.of_course(course.id):
            if course.id in touched and (not occurrence.is_weekly or announcer.is_news(occurrence)):
                yield occurrence, [occurrence.date]
            else:
                usual[occurrence.meeting.number, occurrence.teachers].append(occurrence)
        yield from ((alike[0], [occurrence.date for occurrence in alike]) for alike in usual.values())
    # The public learns that a room is taken, but neither what for nor by whom.
    bookings = (booking._replace(teachers=()) if handout.public else booking for booking in diary.bookings)
    yield from ((booking, [booking.date]) for booking in bookings if booking.rooms or booking.teachers)
