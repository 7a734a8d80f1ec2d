"""The dates on which each meeting takes place."""

from __future__ import annotations

import datetime
import unicodedata
from functools import cache

from ..model import Note, Problem, Term, Text
from .handout import Entry, Handout

Span = tuple[datetime.date, datetime.date]

_ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_JAPANESE = "月火水木金土日"


class Dates:
    """`days` has the meetings that can go in a calendar, and `notes` says why others cannot."""

    def __init__(self, handout: Handout) -> None:
        problem, week = handout.problem, handout.week
        self._problem = problem
        self._parts = {term: set(parts) for term, parts in problem.term_parts.items()}
        self.spans = {term: self._spans(term) for term in self._parts}
        self.days: dict[Entry, list[datetime.date]] = {}
        weekdays = [_weekday(day) for day in week.days]
        days_of = cache(self._days)
        lacking: dict[Text, dict[str, None]] = {_NO_DATES: {}, _NO_TIMES: {}, _NO_WEEKDAY: {}}
        for entry in handout.entries:
            if not entry.slots:
                continue
            day, period = week.split(entry.slots.start)
            first, last = week.periods[period], week.periods[period + len(entry.slots) - 1]
            if not self.spans[entry.course.term]:
                lacking[_NO_DATES][entry.course.term] = None
            elif first.start is None or last.end is None:
                lacking[_NO_TIMES][(first if first.start is None else last).name] = None
            elif (weekday := weekdays[day]) is None:
                lacking[_NO_WEEKDAY][week.days[day]] = None
            elif days := days_of(entry.course.term, entry.course.weeks, weekday):
                self.days[entry] = days
        self.notes = [_note(text, sorted(names)) for text, names in lacking.items() if names]

    def _spans(self, name: str) -> list[Span]:
        """A term's own dates, or else those of the terms that make it up, as two semesters do a year."""
        dated = {
            term.name: (term.first_day, term.last_day)
            for term in self._problem.terms
            if term.first_day and term.last_day
        }
        if name in dated:
            return [dated[name]]
        inside = [term for term in dated if self._parts[term] <= self._parts[name]]
        whole = {part for term in inside for part in self._parts[term]} == self._parts[name]
        return sorted(dated[term] for term in inside) if whole else []

    def _days(self, name: str, weeks: str, weekday: int) -> list[datetime.date]:
        holidays = {day for term in self._problem.terms if self._rests_with(name, term) for day in term.holidays}
        days = {
            datetime.date.fromordinal(ordinal)
            for first, last in self.spans[name]
            for ordinal in range(first.toordinal() + (weekday - first.weekday()) % 7, last.toordinal() + 1, 7)
        }
        if weeks:
            monday = self._first_monday(name)
            days = {day for day in days if (day - monday).days // 7 % 2 == (weeks == "even")}
        return sorted(days - holidays)

    def _rests_with(self, name: str, other: Term) -> bool:
        """Terms that overlap share their holidays, but a summer term runs on through the vacation of the year."""
        own, theirs = self._parts[name], self._parts[other.name]
        inner, outer = self.spans[name], self.spans[other.name]
        around = outer and outer[0][0] < inner[0][0] and inner[-1][1] < outer[-1][1]
        return bool(own & theirs) and (own <= theirs or not around)

    def _first_monday(self, name: str) -> datetime.date:
        """Week 1. Overlapping terms count together, or one's odd weeks could be another's even weeks, and clash."""
        alternating = {course.term for course in self._problem.courses if course.weeks and self.spans[course.term]}
        linked = [name]
        for term in linked:
            linked += [other for other in alternating - set(linked) if self._parts[other] & self._parts[term]]
        first = min(self.spans[term][0][0] for term in linked)
        return first - datetime.timedelta(days=first.weekday())


def has_dates(problem: Problem) -> bool:
    return any(term.first_day or term.last_day for term in problem.terms)


def _weekday(name: str) -> int | None:
    word = unicodedata.normalize("NFKC", name).casefold().strip(" .")
    for index, (english, japanese) in enumerate(zip(_ENGLISH, _JAPANESE, strict=True)):
        if (len(word) > 1 and english.startswith(word)) or (word and f"{japanese}曜日".startswith(word)):
            return index
    return None


_NO_DATES = Text(
    "no calendar entries for a term without a first day and a last day on the Terms sheet{}",
    "学期シートに開始日と終了日がない学期の授業は、カレンダーに出力できません{}",
)
_NO_TIMES = Text(
    "no calendar entries for a period without a start and an end on the Periods sheet{}",
    "時限シートに開始・終了の時刻がない時限の授業は、カレンダーに出力できません{}",
)
_NO_WEEKDAY = Text(
    "no calendar entries for a day that is not named as a day of the week{}",
    "曜日の名前として読めない日の授業は、カレンダーに出力できません{}",
)


def _note(text: Text, names: list[str]) -> Note:
    which = f": {', '.join(names)}" if any(names) else ""
    return Note(Text(text.en.format(which), text.ja.format(which)))
