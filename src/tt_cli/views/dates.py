"""What the commands print about single dates."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from tt_core.model import NO_ROOM, Diary, Problem, Result, Text, Timetable
from tt_core.scoring.date_words import date_text, occurrence_name, when_text
from tt_core.scoring.phrases import course_name, listed
from tt_core.spelling.names import room_set
from tt_core.spelling.notation import notation

from .. import console

if TYPE_CHECKING:
    from tt_core.advice.dates import Free

MOST_CHOICES = 20
MOST_ROOMS = 30  # in a line; --json has them all


def print_choices(problem: Problem, timetable: Timetable) -> None:
    """What the search has chosen on dates."""
    if not timetable.on_dates:
        return
    diary, rows = Diary(problem, timetable), []
    for choice in sorted(timetable.on_dates)[:MOST_CHOICES]:
        for occurrence in (
            occurrence for occurrence in diary.of_course(choice.course) if occurrence.placement[:2] == choice[:2]
        ):
            was = (
                f"{room_set(occurrence.usual.rooms)} -> "
                if occurrence.usual and occurrence.usual.rooms != occurrence.rooms
                else ""
            )
            rows.append(
                (
                    when_text(problem.week, occurrence),
                    occurrence_name(problem, occurrence),
                    was + room_set(occurrence.rooms),
                )
            )
    console.say()
    console.say(Text("Chosen on dates:"))
    console.say_table(rows)
    if (rest := len(timetable.on_dates) - MOST_CHOICES) > 0:
        console.say(Text("  and {rest:,} more, listed in dates.csv", rest=rest))


def print_date_changes(result: Result) -> None:
    """How the choices on dates differ from the earlier timetable's. `print_choices` and the warnings name them."""
    if result.date_changes:
        n_new = len(result.timetable.on_dates.intersection(result.date_changes))
        text = Text(
            "Changed on dates: {n_new:,} newly chosen, {n_gone:,} withdrawn.",
            n_new=n_new,
            n_gone=len(result.date_changes) - n_new,
        )
        console.say()
        console.say(text)


def say_free(problem: Problem, found: Mapping[datetime.date, Sequence[Free]], course: str | None) -> None:
    for date, times in found.items():
        if course is None:
            console.say(Text("Free rooms on {date}:", date=date_text(date)))
        else:
            text = Text("When {name} could meet on {date}:", name=course_name(problem, course), date=date_text(date))
            console.say(text)
        nothing = (
            Text.in_context("none is free", "no room")
            if course is None or problem.course[course].rooms != NO_ROOM
            else ""
        )
        console.say_table(
            (notation(problem.week).hours_text(time), listed(rooms, MOST_ROOMS) if rooms else nothing)
            for time, rooms in times
        )
        if not times:
            console.say(Text("  at no time"))
