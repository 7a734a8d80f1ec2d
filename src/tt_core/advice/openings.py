"""Where a make-up, a session or a displaced meeting could go on its dates, and at what price."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..model import DatedPlacement, Occurrence, Resource, RoomOption, Text, Time
from ..model.dated import periods_of, touches
from ..model.goals import goal_title
from ..model.occurrences import Blank, changed, in_rooms, occurrence_at
from ..model.problem import MILLION
from ..scoring.agenda import Agenda, Shared, bits
from ..scoring.on_dates import time_is_open
from .blank_times import dates_for, times_for
from .spare_rooms import Priced, SpareRooms

# The prices that are no goal's, in the goals' units, each with its words.
_SAME_DATE = (Text("the day of the cancellation"), 30.0)
_TOO_EARLY = (Text("before the cancelled meeting"), 3.0)
_DELAY = (Text("days of delay"), 0.05)
_DAY_OFF = (Text("a holiday or a weekend"), 15.0)
_CLASS_DAY = (Text("students come only for this"), 4.0)
_ODD_START = (Text("an unusual start"), 2.0)
_UNEVEN = (Text("sessions spread unevenly"), 3.0)
_LATE = (Text("later in the day"), 0.01)
_OUT_OF_TURN = (Text("sessions not in a row"), 0.2)

Parts = list[tuple[Text, float]]


class Obstacle(NamedTuple):
    """Why a time cannot be had. With no `shared`, no room is free."""

    shared: Shared | None = None
    is_closed: bool = False  # by `not at`, and not by another meeting
    exam: str = ""  # the name of one that its people are at
    limit: str = ""  # or the label of one that they would go over


@dataclass(frozen=True, slots=True)
class Opening:
    """A date and time at which a blank's teachers and students are free."""

    occurrence: Occurrence  # in no room yet
    parts: Parts  # of the time's price
    price: float
    ranked: list[Priced]  # the rooms to try
    near: list[Occurrence]  # of the same people, and so close that the way to them matters


class Openings:
    """Against all that an agenda holds when it is first asked about a date."""

    def __init__(self, agenda: Agenda) -> None:
        self.agenda, self.problem, self.spare = agenda, agenda.problem, SpareRooms(agenda)
        self._session_rooms: dict[str, RoomOption | None] = {}

    def of(self, blank: Blank) -> list[Opening]:
        """The openings of a blank that have a room, the cheapest first."""
        found = [opening for opening in self.survey(blank) if isinstance(opening, Opening)]
        best = [
            (opening.price + rooms.price, index)
            for index, opening in enumerate(found)
            if (rooms := self.best_rooms(blank, opening))
        ]
        return [found[index] for _, index in sorted(best)]

    def survey(self, blank: Blank, times: Sequence[Time] | None = None) -> Iterator[Opening | Obstacle]:
        """An opening or an obstacle for each of a blank's dates and times. `times` replaces its own times."""
        ranked = self._rooms_for(blank)
        for date in dates_for(self.agenda.diary, blank):
            views: dict[tuple[str, ...], _DayOfPeople] = {}  # by teachers, who may be changed for some periods
            for time in times_for(self.agenda.diary, blank, date) if times is None else times:
                occurrence = self._occurrence(blank, date, time)
                if occurrence is None:
                    yield Obstacle(Shared(), is_closed=True)
                    continue
                if occurrence.teachers not in views:
                    views[occurrence.teachers] = _DayOfPeople(self, blank, occurrence)
                named = [Priced(0.0, occurrence.rooms)] if occurrence.rooms else ranked
                yield views[occurrence.teachers].opening(occurrence._replace(rooms=()), named)

    def rooms(self, blank: Blank, opening: Opening) -> Iterator[Priced]:
        """The rooms that are free at an opening, and near enough, the cheapest first."""
        occurrence, busy = opening.occurrence, self.spare.busy
        date, periods, kept = occurrence.date, bits(occurrence.time), self.rooms_kept(blank)
        vacated = set(blank.like.rooms) if blank.kind == "room" and blank.like else None
        for priced in opening.ranked:
            for room in priced.rooms:
                if room not in kept and busy(room, date, blank.course) & periods:
                    break
            else:
                if vacated is not None and (not priced.rooms or set(priced.rooms) == vacated):
                    continue
                if not opening.near or self._is_near_enough(placed(blank, opening, priced.rooms), opening.near):
                    yield priced

    def best_rooms(self, blank: Blank, opening: Opening) -> Priced | None:
        return next(self.rooms(blank, opening), None)

    def _is_near_enough(self, occurrence: Occurrence, near: list[Occurrence]) -> bool:
        return not any(self.agenda.between(occurrence, other) for other in near)

    def rooms_kept(self, blank: Blank) -> RoomOption:
        """The rooms that a meeting in several rooms keeps, when a closure takes the others."""
        if blank.kind != "room" or blank.change or not blank.like:
            return ()
        like, closing = blank.like, self.agenda.diary.rows.closing
        return tuple(room for room in like.rooms if not closing(Resource("room", room), like))

    def _occurrence(self, blank: Blank, date: datetime.date, time: Time) -> Occurrence | None:
        """As the other changes would leave it. None for a make-up where its course is cancelled."""
        diary = self.agenda.diary
        if blank.kind == "room" and blank.like:
            return blank.like._replace(rooms=())
        place = DatedPlacement(date, time.start, time.length, blank.course)
        found = occurrence_at(self.problem, place, diary.teachers_for(blank), blank.change)
        for change in diary.rows.changes.get(blank.course, ()):
            if change.kind == "add" or date not in change.dates:
                continue
            if change.kind == "cancel" and blank.kind == "add" and self._is_cancelled(found, change.slots):
                return None
            if change.kind != "cancel" and touches(self.problem.week, change.slots, found.day, time):
                found = changed(found, change)
        return found

    def _is_cancelled(self, make_up: Occurrence, slots: frozenset[int] | None) -> bool:
        """Whether a make-up would take the time of a cancelled meeting, or would itself be taken
        for the cancelled one."""
        week, own = self.problem.week, self.agenda.diary.of_course(make_up.meeting.course)
        regular = [
            occurrence
            for occurrence in own
            if occurrence.date == make_up.date and (occurrence.usual or occurrence).status != "added"
        ]
        hit = [occurrence for occurrence in regular if touches(week, slots, occurrence.day, occurrence.time)]
        if hit:
            return any(occurrence.time.gap(make_up.time) < 0 for occurrence in hit)
        return touches(week, slots, make_up.day, make_up.time)

    def _rooms_for(self, blank: Blank) -> list[Priced]:
        if blank.kind == "add" and blank.change and blank.change.rooms is not None:
            return [Priced(0.0, blank.change.rooms)]
        if blank.kind == "room" and blank.like:
            return self.spare.ranked(blank.course, blank.like.rooms or None)
        if blank.kind == "session":  # as a weekly course does, it keeps to the rooms that its row allows
            listed = set(map(frozenset, self.problem.course[blank.course].rooms))
            ranked = self.spare.ranked(blank.course, self.usual_rooms(blank))
            own = [priced for priced in ranked if frozenset(priced.rooms) in listed]
            return own or [Priced(0.0, rooms) for rooms in self.problem.course[blank.course].rooms]
        return self.spare.ranked(blank.course, self.usual_rooms(blank))

    def usual_rooms(self, blank: Blank) -> RoomOption | None:
        if blank.like:
            return (blank.like.usual or blank.like).rooms
        diary = self.agenda.diary
        if own := Counter((occurrence.usual or occurrence).rooms for occurrence in diary.of_course(blank.course)):
            return own.most_common(1)[0][0]
        return self._room_for_sessions(blank.course) if blank.course in diary.rows.intensive else None

    def _room_for_sessions(self, course: str) -> RoomOption | None:
        """The room to aim at for all a course's sessions: the least used on its dates, counting
        earlier courses' aims."""
        if course not in self._session_rooms:
            intensive = self.agenda.diary.rows.intensive
            dates = set(intensive[course].dates)
            others = [
                rooms for other, rooms in self._session_rooms.items() if not dates.isdisjoint(intensive[other].dates)
            ]
            taken = Counter(room for rooms in others for room in rooms or ())

            def use(priced: Priced) -> tuple[int, float]:
                n_days = sum(bool(self.spare.busy(room, date, course)) for room in priced.rooms for date in dates)
                return n_days + len(dates) * sum(taken[room] for room in priced.rooms), priced.price

            best = min(self.spare.ranked(course, None), key=use, default=None)
            self._session_rooms[course] = best and best.rooms
        return self._session_rooms[course]

    @cached_property
    def part_timers(self) -> set[str]:
        return {teacher.name for teacher in self.problem.teachers if teacher.part_time}


def placed(blank: Blank, opening: Opening, rooms: RoomOption) -> Occurrence:
    if blank.kind == "room" and blank.like:
        return in_rooms(blank.like, rooms)
    return opening.occurrence._replace(rooms=rooms)


class _DayOfPeople:
    """One date, as a blank's teachers and students have it."""

    def __init__(self, openings: Openings, blank: Blank, probe: Occurrence) -> None:
        self._openings, self._blank, self._probe = openings, blank, probe
        self._agenda, self._problem = agenda, problem = openings.agenda, openings.problem
        self._is_fixed = blank.kind == "room"
        self._others = agenda.of_people(probe) if not self._is_fixed or agenda.rules.reach else []
        self._barred: list[tuple[int, Obstacle]] = []  # periods, as bits
        self._avoided: list[tuple[int, float]] = []
        if self._is_fixed:
            return
        closures = agenda.diary.rows.closures
        for subject in agenda.resources(probe):
            for closure in closures[subject].get(probe.date, ()) if subject in closures else ():
                periods = sum(1 << period for period in periods_of(problem.week, closure.slots, probe.day))
                self._barred.append((periods, Obstacle(Shared(subject), is_closed=True)))
        for rule in agenda.time_rules(probe) if time_is_open(blank) else ():
            periods = agenda.rules.periods(rule.slots, probe.date)
            if rule.goal is None:
                self._barred.append((periods, Obstacle(Shared(rule.subject), is_closed=True)))
            else:
                self._avoided.append((periods, problem.price(rule) / MILLION))
        for other in self._others:
            if shared := agenda.people(probe, other):
                exam = other.exam.title if other.exam else ""
                self._barred.append((bits(other.time), Obstacle(shared, exam=exam)))

    def opening(self, occurrence: Occurrence, ranked: list[Priced]) -> Opening | Obstacle:
        time, periods = occurrence.time, bits(occurrence.time)
        for barred, obstacle in self._barred:
            if barred & periods:
                return obstacle
        over = list(self._agenda.exceeded(occurrence)) if time_is_open(self._blank) else []
        if rule := next((limit for limit, _ in over if not limit.goal), None):
            return Obstacle(Shared(rule.subject), limit=rule.label or rule.measure)
        near = [other for other in self._others if 0 <= time.gap(other.time) < self._agenda.rules.reach]
        parts = [] if self._is_fixed else [part for part in (*self._of_date, *self._of_time(time)) if part[1]]
        parts += [(goal_title(wish.goal or ""), n * self._problem.price(wish) / MILLION) for wish, n in over]
        return Opening(occurrence, parts, sum(price for _, price in parts), ranked, near)

    @cached_property
    def _diaries(self) -> list[tuple[str, list[Time]]]:
        """For each teacher and class, the goal for its idle time, and the times that it already has."""
        day, rules, course = (
            self._agenda.day(self._probe.date),
            self._agenda.rules,
            self._problem.course[self._blank.course],
        )
        found = [
            ("teacher_idle", [other.time for other in day.by_teacher.get(name, ())]) for name in self._probe.teachers
        ]
        for name in course.classes:
            others = (other for course in rules.courses_of(name) for other in day.by_course.get(course, ()))
            found.append(("student_idle", [other.time for other in others]))
        return found

    @cached_property
    def _of_date(self) -> Parts:
        blank, date, problem = self._blank, self._probe.date, self._problem
        parts = [_DAY_OFF] * (not problem.calendar.is_working_day(problem.course[blank.course].term, date))
        if blank.kind == "session":
            return [*parts, _times(_UNEVEN, abs((date - self._turn[0]).days))]
        missed = blank.like.date if blank.like else blank.dates[0]
        parts.append(_times(_DELAY, abs((date - missed).days)))
        if blank.like and date <= missed:
            parts.append(_SAME_DATE if date == missed else _TOO_EARLY)
        for name, (_, times) in zip(self._probe.teachers, self._diaries, strict=False):
            if not times:
                goal = "part_timer_days" if name in self._openings.part_timers else "teacher_days"
                parts.append((goal_title(goal), problem.weights.get(goal, 0.0)))
        return [*parts, _times(_CLASS_DAY, sum(not times for goal, times in self._diaries if goal == "student_idle"))]

    @cached_property
    def _turn(self) -> tuple[datetime.date, int]:
        """This session's date if the sessions were dealt evenly over the working days, and how many precede it that
        day."""
        blank, problem = self._blank, self._problem
        term, n_sessions = (
            problem.course[blank.course].term,
            len(self._agenda.diary.rows.intensive[blank.course].sessions),
        )
        dates = [date for date in blank.dates if problem.calendar.is_working_day(term, date)] or blank.dates
        turns = [number * len(dates) // n_sessions for number in range(blank.number + 1)]
        return dates[turns[-1]], turns.count(turns[-1]) - 1

    def _of_time(self, time: Time) -> Iterator[tuple[Text, float]]:
        problem, week, periods = self._problem, self._problem.week, bits(time)
        yield goal_title("avoid"), sum(price * (avoided & periods).bit_count() for avoided, price in self._avoided)

        yield _times(_LATE, time.start * week.period_weight)
        for goal, times in self._diaries:
            if times and min(time.gap(other) for other in times) < 0:
                soft = "guest_clash" if goal == "teacher_idle" else "elective_overlap"
                yield goal_title(soft), problem.weights.get(soft, 0.0)
            elif times and not min(other.start for other in times) < time.start < max(other.start for other in times):
                idle = max(0, min(time.gap(other) for other in times) - week.pause)
                yield goal_title(goal), problem.weights.get(goal, 0.0) * idle * week.period_weight
        if time.start not in problem.usual_hours[0]:
            yield _ODD_START
        if self._blank.kind == "session":
            starts = [other.start for other in times_for(self._agenda.diary, self._blank, self._probe.date)]
            yield _times(_OUT_OF_TURN, abs(sorted(starts).index(time.start) - self._turn[1]) ** 2 / len(starts))


def _times(part: tuple[Text, float], n: float) -> tuple[Text, float]:
    return part[0], part[1] * n
