"""How an occurrence is shown to everybody. A change's notes, and why a teacher or a room is closed, are never in it."""

from __future__ import annotations

import datetime
from typing import NamedTuple

from ..model import Language, Occurrence, Problem
from ..model.diary import Diary
from ..scoring.date_words import date_text
from ..spelling.notation import notation
from .words import WORDS


class Shown(NamedTuple):
    hours: str
    tags: tuple[str, ...]  # what kind of change it is
    rooms: str  # after a change, `R1 → R2`
    teachers: str


class Announcer:
    def __init__(self, diary: Diary, language: Language) -> None:
        self._problem, self._language = diary.problem, language
        self._roomless = {
            blank.like.placement for blank in diary.blanks if blank.kind == "room" and blank.like and not blank.choice
        }

    def is_news(self, occurrence: Occurrence) -> bool:
        return occurrence.status != "held" or self._lacks_room(occurrence)

    def _lacks_room(self, occurrence: Occurrence) -> bool:
        """Whether an occurrence must leave its room, and has no other yet."""
        return bool(self._roomless) and occurrence.placement in self._roomless

    def shown(self, occurrence: Occurrence) -> Shown:
        language, usual = self._language, occurrence.usual or occurrence
        hours = notation(self._problem.week).hours_text(occurrence.time)(language)
        rooms, teachers = self._place(usual), ", ".join(usual.teachers)
        kinds = ["exam" if occurrence.exam else "booked"] * occurrence.is_booking + ["make_up"] * occurrence.is_make_up
        if occurrence.status == "cancelled":
            kinds.append("cancelled")
        else:
            if self._lacks_room(occurrence) or set(occurrence.rooms) != set(usual.rooms):
                now = WORDS["no_room_yet"](language) if self._lacks_room(occurrence) else self._place(occurrence)
                kinds.append("other_room")
                rooms = f"{rooms or '—'} → {now or '—'}"
            if set(occurrence.teachers) != set(usual.teachers):
                kinds.append("cover")
                teachers = f"{teachers or '—'} → {', '.join(occurrence.teachers)}"
        return Shown(hours, tuple(WORDS[kind](language) for kind in kinds), rooms, teachers)

    def _place(self, occurrence: Occurrence) -> str:
        if occurrence.rooms or occurrence.is_booking:
            return "+".join(occurrence.rooms)
        course = self._problem.course[occurrence.meeting.course]
        return course.place or WORDS["online"](self._language) * course.online


def day_heading(problem: Problem, date: datetime.date, language: Language) -> str:
    """A date in words, with the day whose timetable it runs if that is not its own."""
    words = date_text(date)(language)
    day = problem.calendar.day_run_on(date)
    if day is None or problem.calendar.weekdays[day] == date.weekday():
        return words
    return f"{words} {WORDS['runs_as'](language).format(problem.week.days[day])}"
