"""Each meeting on each of its dates, with the term's changes: what calendars, counts and free rooms are made from."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property

from .dated import Closure, DateChange, DatedPlacement, Intensive, periods_of, touches
from .entities import Course, Resource, RoomOption
from .matching import claim
from .occurrences import Blank, Occurrence, changed, in_rooms, occurrence_at, runs_of
from .problem import Problem, Timetable
from .times import Time


def occurrences(problem: Problem, timetable: Timetable) -> Iterator[Occurrence]:
    """Course by course, then bookings and exams. A weekly meeting of a term without dates has none."""
    diary = Diary(problem, timetable)
    for course in problem.courses:
        yield from diary.of_course(course.id)
    yield from (*diary.bookings, *diary.exams)


class DatedRows:
    """A problem's changes, closures and courses on dates, for looking up. Share one by `problem.once(DatedRows)`."""

    def __init__(self, problem: Problem) -> None:
        self._week = problem.week
        self.intensive = {intensive.course: intensive for intensive in problem.intensives}
        self.changes: dict[str, list[DateChange]] = defaultdict(list)  # by course
        self.closures: dict[Resource, dict[datetime.date, list[Closure]]] = {}
        self.closed_on: dict[datetime.date, dict[Resource, None]] = defaultdict(dict)
        for change in problem.changes:
            for course in change.courses[:1] if change.kind == "add" else change.courses:
                self.changes[course].append(change)
        for closure in problem.closures:
            by_date = self.closures.setdefault(closure.subject, {})
            for date in closure.dates:
                by_date.setdefault(date, []).append(closure)
                self.closed_on[date][closure.subject] = None
        self.closed_rooms = {subject.name for subject in self.closures if subject.kind == "room"}

    def closing(self, subject: Resource, occurrence: Occurrence) -> list[Closure]:
        """The closures of a teacher, class or room at the time of an occurrence."""
        closures = self.closures[subject].get(occurrence.date, ()) if subject in self.closures else ()
        return [closure for closure in closures if touches(self._week, closure.slots, occurrence.day, occurrence.time)]

    def is_shut_out(self, occurrence: Occurrence) -> bool:
        return any(self.closing(Resource("room", room), occurrence) for room in occurrence.rooms)


class Diary:
    """A timetable on its dates. A course is worked out when it is first asked for."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.timetable = problem, timetable
        self.rows = problem.once(DatedRows)
        self._choices: dict[str, list[DatedPlacement]] = defaultdict(list)
        for choice in sorted(timetable.on_dates):
            self._choices[choice.course].append(choice)
        self._courses: dict[str, _CourseDiary] = {}

    def of_course(self, course: str) -> list[Occurrence]:
        """Weekly meetings by number and then date, then sessions and make-ups. Cancelled ones are among them."""
        return self._course(course).occurrences

    def _course(self, course: str) -> _CourseDiary:
        if course not in self._courses:
            self._courses[course] = _CourseDiary(self, self.problem.course[course], self._choices.get(course, []))
        return self._courses[course]

    @cached_property
    def touched(self) -> list[str]:
        """The courses that may differ from the weekly timetable on some date."""
        rows, placements = self.rows, self.timetable.placements.items() if self.rows.closed_rooms else ()
        found = {meeting.course for meeting, place in placements if not rows.closed_rooms.isdisjoint(place.rooms)}
        found.update(rows.changes, rows.intensive)
        return [course.id for course in self.problem.courses if course.id in found]

    @cached_property
    def blanks(self) -> list[Blank]:
        """All that is the search's to choose, whether or not the timetable has a choice for it."""
        return [blank for course in self.touched for blank in self._course(course).blanks]

    @cached_property
    def bookings(self) -> list[Occurrence]:
        return self._booked(change for change in self.problem.changes if change.kind == "booking")

    @cached_property
    def exams(self) -> list[Occurrence]:
        """The exams that have been made, as bookings. They are in the session's hand-outs, and not the lectures'."""
        return self._booked(self.problem.made_exams)

    def _booked(self, changes: Iterable[DateChange]) -> list[Occurrence]:
        problem, found = self.problem, []
        for change in changes:
            for date in change.dates:
                if periods := periods_of(problem.week, change.slots, problem.calendar.day_of(date)):
                    place = DatedPlacement(date, periods[0], periods[-1] + 1 - periods[0], "", change.rooms or ())
                    found.append(occurrence_at(problem, place, change.teachers, change))
        return found

    @cached_property
    def unmatched(self) -> list[tuple[DateChange, tuple[datetime.date, ...]]]:
        """The changes that find no meeting, with the dates. A range of dates needs only one."""
        found = []
        for change in (change for change in self.problem.changes if change.kind not in ("add", "booking")):
            hit = {date for course in change.courses for date in self._course(course).matched.get(id(change), ())}
            if missed := tuple(date for run in runs_of(change.dates) if hit.isdisjoint(run) for date in run):
                found.append((change, missed))
        return found

    def on(self, date: datetime.date) -> list[Occurrence]:
        """All that there is on a date, with bookings, exams and cancelled meetings."""
        calendar, course = self.problem.calendar, self.problem.course
        found = [
            weekly._replace(date=date, teachers=_teaching(self.problem, course[weekly.meeting.course], weekly, date))
            if course[weekly.meeting.course].teacher_weeks
            else Occurrence(date, *weekly[1:])
            for dates, alike in self._untouched.get(calendar.day_of(date), ())
            if date in dates
            for weekly in alike
        ]
        return found + self._touched_by_date.get(date, [])

    @cached_property
    def _untouched(self) -> dict[int, list[tuple[frozenset[datetime.date], list[Occurrence]]]]:
        """By day of the week, the meetings of unchanged courses, grouped by their dates.

        One occurrence stands for a meeting on all those dates.
        """
        touched = set(self.touched)
        alike: dict[tuple[int, tuple[datetime.date, ...]], list[Occurrence]] = defaultdict(list)
        for course in (course for course in self.problem.courses if course.id not in touched):
            for weekly, dates in _weekly(self.problem, self.timetable, course):
                alike[weekly.day, dates].append(weekly)
        by_day = defaultdict(list)
        for (day, dates), meetings in alike.items():
            by_day[day].append((frozenset(dates), meetings))
        return by_day

    @cached_property
    def _touched_by_date(self) -> dict[datetime.date, list[Occurrence]]:
        found = defaultdict(list)
        for some in (*map(self.of_course, self.touched), self.bookings, self.exams):
            for occurrence in some:
                found[occurrence.date].append(occurrence)
        return found

    def teachers_for(self, blank: Blank) -> tuple[str, ...]:
        """The teachers whom the blank's row names, or else those of the meeting made up for, or else the course's."""
        if blank.kind == "add" and blank.change and blank.change.teachers:
            return blank.change.teachers
        if blank.like:
            return blank.like.teachers
        course, placements = self.problem.course[blank.course], self.timetable.placements
        placed = next((meeting for meeting in course.meetings if meeting in placements), None)
        return self.problem.teachers_of(placed, placements[placed]) if placed else course.teachers

    def length_for(self, blank: Blank) -> int:
        """The length of a make-up whose row gives none: that of the meeting made up for, or else of the first."""
        if blank.like:
            return blank.like.time.length
        course, placements = self.problem.course[blank.course], self.timetable.placements
        placed = (
            self.problem.time_of(meeting, placements[meeting]) for meeting in course.meetings if meeting in placements
        )
        sessions = self.rows.intensive[course.id].sessions if course.id in self.rows.intensive else ()
        time = next(placed, None) or next((time for times in sessions for time in times), None)
        return time.length if time else max(1, 2 * self.problem.week.pause)

    def hours_for(self, blank: Blank, date: datetime.date) -> tuple[int, int] | None:
        """The start and the length that a make-up's row fixes, if it does."""
        week, change = self.problem.week, blank.change
        if change is None or change.slots is None:
            return None
        periods = periods_of(week, change.slots, self.problem.calendar.day_of(date)) or [0]
        length = self.length_for(blank) if change.start_only else periods[-1] + 1 - periods[0]
        return periods[0], min(length, week.n_periods - periods[0])


def _weekly(
    problem: Problem, timetable: Timetable, course: Course
) -> Iterator[tuple[Occurrence, tuple[datetime.date, ...]]]:
    """For each placed meeting and each of its days of the week: one occurrence, with all teachers, and its dates."""
    week, calendar = problem.week, problem.calendar
    for meeting in course.meetings if calendar.spans[course.term] else ():
        if placement := timetable.placements.get(meeting):
            time, everyone = problem.time_of(meeting, placement), problem.teachers_of(meeting, placement)
            for day in time.days:
                if dates := calendar.dates(course, day, time.weeks):
                    start, end = week.clock(week.slot(day, time.start))[0], week.clock(week.slot(day, time.end - 1))[1]
                    yield Occurrence(dates[0], meeting, day, time, start, end, placement.rooms, everyone), dates


def _teaching(problem: Problem, course: Course, weekly: Occurrence, date: datetime.date) -> tuple[str, ...]:
    own_weeks, is_in = dict(course.teacher_weeks), problem.calendar.is_in
    return tuple(name for name in weekly.teachers if is_in(course.term, own_weeks.get(name, ""), date))


class _CourseDiary:
    """One course: its weekly meetings and sessions, then what is cancelled, added and changed, in that order."""

    def __init__(self, diary: Diary, course: Course, choices: list[DatedPlacement]) -> None:
        self._diary, self._course, self._choices = diary, course, choices
        self.blanks: list[Blank] = []
        self.matched: dict[int, set[datetime.date]] = defaultdict(set)  # by the identity of a change
        self.occurrences = self._as_timetabled()
        rows = diary.rows
        changes = rows.changes.get(course.id, [])
        if changes or course.id in rows.intensive:
            self._apply(changes, rows.intensive.get(course.id))
        if changes or rows.closed_rooms:
            self._rehouse()

    def _as_timetabled(self) -> list[Occurrence]:
        problem, course, found = self._diary.problem, self._course, []
        for weekly, dates in _weekly(problem, self._diary.timetable, course):
            rest = weekly[1:]
            on_dates = [Occurrence(date, *rest) for date in dates]
            if course.teacher_weeks:
                on_dates = [
                    occurrence._replace(teachers=_teaching(problem, course, occurrence, occurrence.date))
                    for occurrence in on_dates
                ]
            found += on_dates
        if len(course.lengths) == 1:  # its one meeting may have several days
            found.sort(key=lambda occurrence: occurrence.date)
        return found

    def _apply(self, changes: list[DateChange], intensive: Intensive | None) -> None:
        cancels = [change for change in changes if change.kind == "cancel"]
        missed = [self.occurrences[index] for index in {at for change in cancels for at in self._about(change)}]
        missed.sort(key=lambda occurrence: (occurrence.date, occurrence.time.start))
        adds = sorted((change for change in changes if change.kind == "add"), key=lambda change: change.dates)
        wanted = [
            Blank("add", self._course.id, change.dates, missed[index] if index < len(missed) else None, change)
            for index, change in enumerate(adds)
        ]
        if intensive:
            numbers = range(len(intensive.sessions))
            wanted[:0] = [Blank("session", intensive.course, intensive.dates, number=number) for number in numbers]
        self._add(wanted)
        for change in sorted(changes, key=lambda change: change.kind == "cancel"):
            for index in self._about(change) if change.kind != "add" else ():
                self.matched[id(change)].add(self.occurrences[index].date)
                self.occurrences[index] = changed(self.occurrences[index], change)

    def _about(self, change: DateChange) -> list[int]:
        """The indices of the occurrences that a change names.

        A cancellation spares a make-up if it also finds a regular meeting on that date.
        """
        week, dates = self._diary.problem.week, set(change.dates)
        found = {
            index: occurrence
            for index, occurrence in enumerate(self.occurrences)
            if occurrence.date in dates and touches(week, change.slots, occurrence.day, occurrence.time)
        }
        if change.kind == "room" and change.rooms is None:  # only a weekly meeting has a room to leave
            return [index for index, occurrence in found.items() if occurrence.is_weekly]
        regular = (
            {occurrence.date for occurrence in found.values() if occurrence.status != "added"}
            if change.kind == "cancel"
            else set()
        )
        return [
            index
            for index, occurrence in found.items()
            if occurrence.status != "added" or occurrence.date not in regular
        ]

    def _add(self, wanted: list[Blank]) -> None:
        diary = self._diary
        written = {index: place for index, blank in enumerate(wanted) if (place := self._as_written(blank))}
        taken = {place[:2] for place in written.values()}
        choices = [choice for choice in self._choices if not choice.weekly and choice[:2] not in taken]
        chosen = self._paired({index: blank for index, blank in enumerate(wanted) if index not in written}, choices)
        for index, blank in enumerate(wanted):
            place = written.get(index) or chosen.get(index)
            if place and blank.change and blank.change.rooms is not None:
                place = place._replace(rooms=blank.change.rooms)
            if index not in written:
                self.blanks.append(blank._replace(choice=place))
            if place:
                self.occurrences.append(occurrence_at(diary.problem, place, diary.teachers_for(blank), blank.change))

    def _as_written(self, blank: Blank) -> DatedPlacement | None:
        """A make-up whose row leaves nothing to choose."""
        if blank.change is None or len(blank.dates) > 1:
            return None
        rooms = () if blank.change.rooms is None and self._course.rooms == ((),) else blank.change.rooms
        hours = self._diary.hours_for(blank, blank.dates[0])
        return DatedPlacement(blank.dates[0], *hours, blank.course, rooms) if hours and rooms is not None else None

    def _paired(self, wanted: dict[int, Blank], choices: list[DatedPlacement]) -> dict[int, DatedPlacement]:
        """As many blanks as can be, each with a choice that it allows: a matching, by augmenting paths."""
        allowed = {
            index: [choice for choice in choices if self._allows(blank, choice)] for index, blank in wanted.items()
        }
        holder: dict[DatedPlacement, int] = {}
        for index in wanted:
            if len(holder) < len(choices):
                claim(index, allowed.__getitem__, holder, set())
        return {index: choice for choice, index in holder.items()}

    def _allows(self, blank: Blank, choice: DatedPlacement) -> bool:
        diary = self._diary
        if choice.date not in blank.dates:
            return False
        if blank.kind == "session":
            day, times = diary.problem.calendar.day_of(choice.date), diary.rows.intensive[blank.course].sessions
            return Time(days=(day,), start=choice.start, length=choice.length) in times[blank.number]
        if hours := diary.hours_for(blank, choice.date):
            return hours == (choice.start, choice.length)
        # Any of the course's lengths will do, since a later cancellation may pair the make-ups with other meetings.
        lengths = {occurrence.time.length for occurrence in self.occurrences}
        return choice.length in lengths or choice.length == diary.length_for(blank)

    def _rehouse(self) -> None:
        """A weekly meeting needs a room where its own is closed, or where a change asks for another and names none."""
        rows = self._diary.rows
        chosen = {choice[:2]: choice for choice in self._choices if choice.weekly}
        for index, occurrence in enumerate(self.occurrences):
            if occurrence.status == "cancelled" or (
                not occurrence.changes and rows.closed_rooms.isdisjoint(occurrence.rooms)
            ):
                continue
            asked = [change for change in occurrence.changes if change.kind == "room"]
            named = any(change.rooms is not None for change in asked)
            if occurrence.is_weekly and not named and (asked or rows.is_shut_out(occurrence)):
                choice = chosen.get((occurrence.date, occurrence.time.start))
                choice = (
                    occurrence._replace(rooms=choice.rooms).placement
                    if choice and _are_others(choice.rooms, occurrence)
                    else None
                )
                self.blanks.append(
                    Blank("room", self._course.id, (occurrence.date,), occurrence, next(iter(asked), None), 0, choice)
                )
                if choice:
                    self.occurrences[index] = in_rooms(occurrence, choice.rooms)


def _are_others(rooms: RoomOption, occurrence: Occurrence) -> bool:
    return bool(rooms) and set(rooms) != set(occurrence.rooms)
