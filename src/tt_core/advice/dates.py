"""For the daily work on dates: the best make-ups, free rooms, who could cover, and why something has no place."""

from __future__ import annotations

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from ..model import DateChange, Occurrence, Problem, Reason, Resource, Score, Text, Time, Timetable, Violation
from ..model.meeting_dates import between
from ..model.occurrences import Blank
from ..scoring.agenda import Agenda, bits
from ..scoring.date_words import dates_words, occurrence_name, when_text
from ..scoring.phrases import course_name, either, listed, resource_name
from .blank_times import times_of_length
from .openings import Obstacle, Opening, Openings, placed

MAKE_UP_DAYS = 28  # after a cancellation, in which make-ups are offered
MOST_ON_A_DATE = 2  # offers, so that there is a choice of days
_WEEK = 7
MOST_REASONS = 200
_FREE_MINUTES = 60  # of each stretch that is listed in clock time
_ROOM = Text("the room")
_MOVE_EXAMS = Reason(
    text=Text("to move the exams out of the way, solve them again from their present timetable"), on_dates=True
)


class Offer(NamedTuple):
    occurrence: Occurrence  # with its date, time, rooms and teachers
    price: float
    parts: tuple[tuple[Text, float], ...]  # of the price, the dearest first


class Free(NamedTuple):
    time: Time
    rooms: tuple[str, ...]  # the smallest first


class DateAdvice:
    """Keep one for as long as the problem and the timetable stay the same: it remembers the dates it has looked at."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.agenda = problem, Agenda(problem, timetable)
        self.diary, self._openings = self.agenda.diary, Openings(self.agenda)

    def make_ups(self, missed: Occurrence, dates: Iterable[datetime.date] | None = None, most: int = 8) -> list[Offer]:
        """The cheapest places for a meeting that is, or will be, cancelled. By default in the next four weeks."""
        course = missed.meeting.course
        chosen = tuple(sorted(set(dates))) if dates is not None else self._weeks_after(missed)
        if not chosen:
            return []
        change = DateChange(kind="add", courses=(course,), dates=chosen)
        blank = Blank("add", course, chosen, missed.usual or missed, change)
        return list(islice(self._offers(blank, MOST_ON_A_DATE if len(chosen) > 1 else most), most))

    def other_rooms(self, occurrence: Occurrence, most: int = 8) -> list[Offer]:
        """Where else a meeting could be at its own time, the cheapest first."""
        blank = Blank("room", occurrence.meeting.course, (occurrence.date,), occurrence)
        openings = [opening for opening in self._openings.survey(blank) if isinstance(opening, Opening)]
        found = (
            Offer(placed(blank, opening, rooms), round(price, 2), ((_ROOM, price),))
            for opening in openings
            for price, rooms in self._openings.rooms(blank, opening)
        )
        return list(islice(found, most))

    def _weeks_after(self, missed: Occurrence) -> tuple[datetime.date, ...]:
        """Within its term, unless that ends within the week."""
        first, last = (missed.date + datetime.timedelta(days) for days in (1, MAKE_UP_DAYS))
        spans = self.problem.calendar.spans[self.problem.course[missed.meeting.course].term]
        if spans and (spans[-1][1] - missed.date).days >= _WEEK:
            last = min(last, spans[-1][1])
        return tuple(between(first, last))

    def _offers(self, blank: Blank, most_on_a_date: int) -> Iterator[Offer]:
        n_on_date: Counter[datetime.date] = Counter()
        for opening in self._openings.of(blank):
            n_on_date[opening.occurrence.date] += 1
            if n_on_date[opening.occurrence.date] <= most_on_a_date and (
                best := self._openings.best_rooms(blank, opening)
            ):
                parts: dict[Text, float] = defaultdict(float)
                for words, price in (*opening.parts, (_ROOM, best.price)):
                    parts[words] += price
                dearest = sorted(((words, price) for words, price in parts.items() if price), key=lambda part: -part[1])
                yield Offer(placed(blank, opening, best.rooms), round(opening.price + best.price, 2), tuple(dearest))

    def free(
        self, date: datetime.date, times: Sequence[Time] | None = None, *, seats: int = 0, course: str | None = None
    ) -> list[Free]:
        """For each time, the rooms that are free throughout. By default the periods, or in clock time the hours.

        With a `course`, only the times at which all its teachers and students are free too, by default as long as its
        meetings, and only the rooms that would do for it.
        """
        problem, day = self.problem, self.problem.calendar.day_of(date)
        if course is not None:
            return self._free_for(course, date, times, seats)
        if times is None:
            length = problem.week.periods_within(_FREE_MINUTES)
            times = problem.once(times_of_length, day, length, False)
        fitting = [room for room in problem.rooms if room.seats is None or room.seats >= seats]
        by_size = sorted(fitting, key=lambda room: (room.seats is None, room.seats))
        busy = {room.name: self._openings.spare.busy(room.name, date) for room in by_size}
        return [Free(time, tuple(room for room, taken in busy.items() if not taken & bits(time))) for time in times]

    def _free_for(self, course: str, date: datetime.date, times: Sequence[Time] | None, seats: int) -> list[Free]:
        blank = Blank("add", course, (date,), None, DateChange(kind="add", courses=(course,), dates=(date,)))
        found = []
        for opening in self._openings.survey(blank, times):
            if isinstance(opening, Opening):
                options = [rooms for _, rooms in self._openings.rooms(blank, opening) if rooms]
                seating = [rooms for rooms in options if (self.problem.seats_in(rooms) or seats) >= seats]
                found.append(Free(opening.occurrence.time, tuple(map("+".join, seating))))
        return found

    def who_could_cover(self, occurrence: Occurrence, most: int = 5) -> list[str]:
        """Teachers who are free then. First come those who teach the same subject, then its classes, then that day."""
        problem, agenda = self.problem, self.agenda
        course, at_work = problem.course[occurrence.meeting.course], agenda.day(occurrence.date).by_teacher
        subject = problem.once(_teachers_by_subject)[course.name]
        known = {name for other in agenda.rules.classmates(course.id) for name in problem.course[other].teachers}
        names = [teacher.name for teacher in problem.teachers if teacher.name not in occurrence.teachers]
        names.sort(key=lambda name: (name not in subject, name not in known, not at_work.get(name)))
        return list(islice((name for name in names if self._can_cover(name, occurrence)), most))

    def _can_cover(self, teacher: str, occurrence: Occurrence) -> bool:
        agenda, who = self.agenda, Resource("teacher", teacher)
        rules = (rule for rule in agenda.time_rules(occurrence._replace(teachers=(teacher,))) if rule.subject == who)
        if any(
            not rule.goal and agenda.rules.periods(rule.slots, occurrence.date) & bits(occurrence.time)
            for rule in rules
        ):
            return False
        if any(not limit.goal for limit, _ in agenda.exceeded(occurrence, [who])):
            return False
        others = agenda.day(occurrence.date).by_teacher.get(teacher, ())
        return not self.diary.rows.closing(who, occurrence) and not any(
            other.time.gap(occurrence.time) < 0
            or self.problem.too_far(other.time, other.rooms, occurrence.time, occurrence.rooms)
            for other in others
        )

    def why_no_place(self, blank: Blank) -> Text:
        """What rules out each of its times, counted."""
        causes: Counter[Obstacle] = Counter()
        for found in self._openings.survey(blank):
            if isinstance(found, Opening) and self._openings.best_rooms(blank, found):
                return Text("there is a place for it, which a search will choose")
            causes[found if isinstance(found, Obstacle) else Obstacle()] += 1
        if not causes:
            return Text("no time of the day is long enough")
        if causes.total() == 1:
            return _cause(next(iter(causes)))
        counted = [Text("{cause} ({n})", cause=_cause(cause), n=n) for cause, n in causes.most_common()]
        return Text("at its {n} possible times, {causes}", n=causes.total(), causes=listed(counted))


def _teachers_by_subject(problem: Problem) -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    for course in problem.courses:
        found[course.name].update(course.teachers, course.candidates)
    return found


def _cause(obstacle: Obstacle) -> Text:
    if obstacle.shared is None:
        return Text("no room that would do is free")
    if obstacle.exam:
        return Text("its students or teachers are at the exam of {name}", name=obstacle.exam)
    resource, student = obstacle.shared
    if resource and obstacle.limit:
        return Text('{who} would be over "{limit}"', who=resource_name(resource), limit=obstacle.limit)
    if resource and obstacle.is_closed:
        return Text("{who} is not available", who=resource_name(resource))
    if resource:
        return Text("{who} has another meeting", who=resource_name(resource))
    if student:
        return Text("enrolled students have another meeting")
    if obstacle.is_closed:
        return Text("the course is cancelled or barred then")
    return Text("the course, or one that is kept apart from it, meets then")


def date_reasons(problem: Problem, timetable: Timetable, score: Score) -> list[Reason]:
    """Why each blank has no place, and who could cover each meeting of an absent teacher."""
    if not (faults := [violation for violation in score.broken if violation.dates]):
        return []
    advice = DateAdvice(problem, timetable)
    unfilled = {
        (blank.kind, blank.course, blank.dates, blank.like): blank for blank in advice.diary.blanks if not blank.choice
    }
    absences = (
        fault for fault in faults if fault.kind == "date closed" and fault.resource and fault.resource.kind == "teacher"
    )
    return [
        *(_no_place(advice, blank) for blank in islice(unfilled.values(), MOST_REASONS)),
        *(_cover(advice, fault) for fault in islice(absences, MOST_REASONS) if fault.courses),
        *[_MOVE_EXAMS] * any(occurrence.exam for fault in faults for occurrence in fault.occurrences),
    ]


def _no_place(advice: DateAdvice, blank: Blank) -> Reason:
    problem, name = advice.problem, course_name(advice.problem, blank.course)
    if blank.kind == "room" and blank.like:
        what = Text("{name} needs another room on {when}", name=name, when=when_text(problem.week, blank.like))
    elif blank.kind == "add":
        what = Text("the make-up of {name} on {dates} is not placed", name=name, dates=dates_words(blank.dates))
    else:
        what = Text("{name} lacks sessions on {dates}", name=name, dates=dates_words(blank.dates))
    row = blank.change or advice.diary.rows.intensive.get(blank.course)
    text = Text("{what}: {why}", what=what, why=advice.why_no_place(blank))
    return Reason(
        text=text, on_dates=True, courses=(blank.course,), origins=(row.origin,) if row and row.origin else ()
    )


def _cover(advice: DateAdvice, absence: Violation) -> Reason:
    occurrence = absence.occurrences[0]
    words = {"name": occurrence_name(advice.problem, occurrence), "when": when_text(advice.problem.week, occurrence)}
    if names := advice.who_could_cover(occurrence):
        text = Text("{name} on {when} could be cancelled, or covered by {names}", names=either(names), **words)
    else:
        text = Text("nobody is free to cover {name} on {when}, so cancel it", **words)
    return Reason(
        text=text, on_dates=True, courses=absence.courses, origins=(absence.origin,) if absence.origin else ()
    )
