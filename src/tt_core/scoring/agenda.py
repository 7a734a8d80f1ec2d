"""Who and what is busy on each date, and what stands in the way of a meeting there."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ..model import (
    Closure,
    Constraint,
    DateChange,
    Diary,
    Limit,
    Link,
    Measure,
    Occurrence,
    Problem,
    Relation,
    Resource,
    Time,
    TimeRule,
    Timetable,
)
from ..model.classes import Mark
from ..model.dated import periods_of
from . import measures
from .clashes import students_choose

_OF_ONE_DAY = (Measure.LOAD, Measure.MEETINGS, Measure.RUNS)  # `max per day` and `max in a row`


class Shared(NamedTuple):
    """Who cannot be at two occurrences at once.

    With neither a resource nor a student, the two are of one course, or a rule keeps them apart.
    """

    resource: Resource | None = None
    student: str | None = None


class Conflict(NamedTuple):
    other: Occurrence
    shared: Shared
    is_travel: bool = False  # the two do not overlap, but leave no time to get from one to the other


class Day:
    """The occurrences of one date that take place."""

    def __init__(self, occurrences: Iterable[Occurrence]) -> None:
        self.by_course: dict[str, list[Occurrence]] = defaultdict(list)
        self.by_teacher: dict[str, list[Occurrence]] = defaultdict(list)
        self.by_room: dict[str, list[Occurrence]] = defaultdict(list)
        for occurrence in occurrences:
            if occurrence.status != "cancelled":
                self.add(occurrence)

    def add(self, occurrence: Occurrence) -> None:
        self.by_course[occurrence.meeting.course].append(occurrence)
        for teacher in occurrence.teachers:
            self.by_teacher[teacher].append(occurrence)
        for room in occurrence.rooms:
            self.by_room[room].append(occurrence)

    def remove(self, occurrence: Occurrence) -> None:
        self.by_course[occurrence.meeting.course].remove(occurrence)
        for teacher in occurrence.teachers:
            self.by_teacher[teacher].remove(occurrence)
        for room in occurrence.rooms:
            self.by_room[room].remove(occurrence)


class Agenda:
    """A timetable on its dates, indexed a date at a time. Keep one for as long as the timetable stays the same."""

    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem, self.diary = problem, Diary(problem, timetable)
        self.rules = problem.once(StandingRules)
        self._days: dict[datetime.date, Day] = {}
        self._rivals: dict[str, dict[str, Shared]] = {"": {}}  # a booking has none
        self._at_exam: dict[int, frozenset[str]] = {}  # by its identity

    def day(self, date: datetime.date) -> Day:
        if date not in self._days:
            self._days[date] = Day(self.diary.on(date))
        return self._days[date]

    def rivals(self, course_id: str) -> dict[str, Shared]:
        """The courses that may never meet with this one, whoever teaches them, each with the people who have both."""
        if course_id not in self._rivals:
            problem, enrolments = self.problem, self.diary.timetable.enrolments
            found = dict.fromkeys(self.rules.kept_apart.get(course_id, ()), Shared())
            for student in reversed(self._students.get(course_id, ())):
                found.update(dict.fromkeys(enrolments[student], Shared(student=student)))
            course = problem.course[course_id]
            for other, name in self.rules.classmates(course_id).items():
                if not students_choose(problem, course, problem.course[other]):
                    found[other] = Shared(Resource("class", name))
            self._rivals[course_id] = found | {course_id: Shared()}
        return self._rivals[course_id]

    @cached_property
    def _students(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for student, courses in self.diary.timetable.enrolments.items():
            for course in courses:
                found[course].append(student)
        return found

    def n_students(self, course_id: str) -> int:
        """The students of a course who need a seat. Enrolments may list only some of them."""
        return max(len(self._students.get(course_id, ())), self.problem.course[course_id].students)

    def of_people(self, occurrence: Occurrence) -> list[Occurrence]:
        """What else the occurrence's teachers and students have that day."""
        day, rivals = self.day(occurrence.date), self.rivals(occurrence.meeting.course)
        lists = [day.by_teacher.get(name, ()) for name in occurrence.teachers]
        lists += [day.by_course[course] for course in sorted(day.by_course.keys() & rivals.keys())]
        if occurrence.exam:
            lists += [day.by_course[course] for course in sorted(day.by_course.keys() & self._sitting(occurrence.exam))]
        elif self.problem.made_exams and not occurrence.is_booking:
            lists.append([other for other in day.by_course.get("", ()) if self._takes_students(other, occurrence)])
        return list({id(other): other for some in lists for other in some if not _is_same(occurrence, other)}.values())

    def _sitting(self, exam: DateChange) -> frozenset[str]:
        """The courses that have students at an exam."""
        if id(exam) not in self._at_exam:
            enrolments = self.diary.timetable.enrolments
            self._at_exam[id(exam)] = exam.students_of.union(*(enrolments.get(name, ()) for name in exam.students))
        return self._at_exam[id(exam)]

    def _takes_students(self, booking: Occurrence, other: Occurrence) -> bool:
        return booking.exam is not None and other.meeting.course in self._sitting(booking.exam)

    def conflicts(self, occurrence: Occurrence) -> Iterator[Conflict]:
        by_room = self.day(occurrence.date).by_room
        in_rooms = [other for room in occurrence.rooms for other in by_room.get(room, ())]
        for other in {id(other): other for other in (*self.of_people(occurrence), *in_rooms)}.values():
            if conflict := self.between(occurrence, other):
                yield conflict

    def between(self, a: Occurrence, b: Occurrence) -> Conflict | None:
        """The conflict between two occurrences of one date. What recurs every week is left to the weekly rules."""
        gap = a.time.gap(b.time)
        if gap >= self.rules.reach or _is_same(a, b):
            return None
        for exam, other in ((a.exam, b), (b.exam, a)):
            # The session's own rules judge two exams, and leave no time to travel.
            if exam and (gap >= 0 or other.exam or other.gives_way(exam.in_place_of)):
                return None
        if gap >= 0:
            if not self.problem.too_far(a.time, a.rooms, b.time, b.rooms):
                return None
            was_too_far = self.problem.too_far(a.time, (a.usual or a).rooms, b.time, (b.usual or b).rooms)
            shared = self.people(a, b, only_new=a.is_weekly and b.is_weekly and was_too_far)
            return Conflict(b, shared, is_travel=True) if shared and any(shared) else None
        if shared := self.people(a, b, only_new=a.is_weekly and b.is_weekly):
            return Conflict(b, shared)
        for room in a.rooms:
            if room in b.rooms and not all(
                occurrence.is_weekly and room in (occurrence.usual or occurrence).rooms for occurrence in (a, b)
            ):
                return Conflict(b, Shared(Resource("room", room)))
        return None

    def people(self, a: Occurrence, b: Occurrence, *, only_new: bool = False) -> Shared | None:
        """Somebody who has both occurrences. With `only_new`, the usual teachers and classes do not count."""
        for name in a.teachers:
            if name not in b.teachers or self.is_guest(name, a) or self.is_guest(name, b):
                continue
            if not only_new or any(name not in (occurrence.usual or occurrence).teachers for occurrence in (a, b)):
                return Shared(Resource("teacher", name))
        if self._takes_students(a, b) or self._takes_students(b, a):
            return Shared()
        return None if only_new else self.rivals(a.meeting.course).get(b.meeting.course)

    def is_guest(self, teacher: str, occurrence: Occurrence) -> bool:
        """Whether a teacher is a guest of the course, whose weeks are not known, and no change names them that day."""
        if occurrence.is_booking or teacher not in self.problem.course[occurrence.meeting.course].guests:
            return False
        return not any(teacher in change.teachers for change in occurrence.changes)

    def resources(self, occurrence: Occurrence) -> list[Resource]:
        """Its teachers, and every class that has students in it."""
        teachers = [Resource("teacher", name) for name in occurrence.teachers if not self.is_guest(name, occurrence)]
        return teachers + self.rules.classes_of(occurrence.meeting.course)

    def closures(self, occurrence: Occurrence) -> list[Closure]:
        subjects = (*self.resources(occurrence), *(Resource("room", room) for room in occurrence.rooms))
        return [closure for subject in subjects for closure in self.diary.rows.closing(subject, occurrence)]

    def time_rules(self, occurrence: Occurrence) -> list[TimeRule]:
        """The weekly rules and wishes of its people that hold on its date, and for a session those of its course."""
        course = occurrence.meeting.course
        rules = [rule for subject in self.resources(occurrence) for rule in self.rules.of_subject.get(subject, ())]
        if not occurrence.is_weekly and (occurrence.usual or occurrence).status == "held":
            rules += self.rules.of_course.get(course, ())
        return [rule for rule in rules if self.rules.holds(rule, course, occurrence.date)]

    def exceeded(
        self, occurrence: Occurrence, subjects: Iterable[Resource] | None = None, beside: Iterable[Occurrence] = ()
    ) -> Iterator[tuple[Limit, int]]:
        """The limits on a day that a meeting takes its people over, and by how much. `beside` are held too."""
        if not self.rules.limits or occurrence.is_booking:
            return
        course, date = occurrence.meeting.course, occurrence.date
        for subject in self.resources(occurrence) if subjects is None else subjects:
            for limit in self.rules.limits.get(subject, ()):
                if self.rules.holds(limit, course, date):
                    days = self._days_of(subject, occurrence, beside)
                    if units := max((self._added(limit, occurrence, others) for others in days), default=0):
                        yield limit, units

    def _days_of(self, who: Resource, occurrence: Occurrence, beside: Iterable[Occurrence]) -> list[list[Occurrence]]:
        """What else a teacher has that day or, for a class, each group of its students that attends the occurrence."""
        day, tree, course = self.day(occurrence.date), self.problem.tree, self.problem.course
        if who.kind == "teacher":
            own = [*day.by_teacher.get(who.name, ()), *(met for met in beside if who.name in met.teachers)]
            return [
                [
                    met
                    for met in own
                    if not (met.is_booking or _is_same(occurrence, met) or self.is_guest(who.name, met))
                ]
            ]
        held = [*(met for other in self.rules.courses_of(who.name) for met in day.by_course.get(other, ())), *beside]
        nodes = [
            (met, tree.expand(course[met.meeting.course].classes)) for met in held if not _is_same(occurrence, met)
        ]
        attending = tree.expand(course[occurrence.meeting.course].classes)
        used = {*attending, *(node for _, own in nodes for node in own)}
        groups = (
            set(group.classes)
            for node in tree.expand([who.name])
            for group in tree.groups(tree.lineage(node)[0], {*used, node})
            if node in group.classes
        )
        return [
            [met for met, own in nodes if group.intersection(own)] for group in groups if group.intersection(attending)
        ]

    def _added(self, limit: Limit, occurrence: Occurrence, others: list[Occurrence]) -> int:
        def over(meetings: list[Occurrence]) -> int:
            day = measures.Day(self.problem.week, occurrence.day, [occurrence.time for occurrence in meetings], limit)
            return max(0, measures.MEASURES[limit.measure](day)[0] - limit.per_day)

        return max(0, over([*others, occurrence]) - over(others))

    def room_rules(self, room: str, course: str, date: datetime.date) -> list[TimeRule]:
        rules = self.rules.of_subject.get(Resource("room", room), ())
        return [rule for rule in rules if rule.goal is None and self.rules.holds(rule, course, date)]


def _is_same(a: Occurrence, b: Occurrence) -> bool:
    return a is b or (a.meeting == b.meeting and a.is_weekly)


def bits(time: Time) -> int:
    """A bit for each of its periods."""
    return (1 << time.end) - (1 << time.start)


class StandingRules:
    """What of the weekly problem also holds on a single date. Share one by `problem.once(StandingRules)`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.of_subject: dict[Resource, list[TimeRule]] = defaultdict(list)
        self.of_course: dict[str, list[TimeRule]] = defaultdict(list)
        self.limits: dict[Resource, list[Limit]] = defaultdict(list)
        self.kept_apart: dict[str, list[str]] = defaultdict(list)  # by the rule `not together`
        self._periods: dict[tuple[frozenset[int], int | None], int] = {}
        self._classes: dict[str, list[Resource]] = {"": []}
        self._courses: dict[str, list[str]] = {}  # by class
        for rule in problem.constraints:
            if isinstance(rule, TimeRule) and not rule.start_only and rule.meeting is None:
                if rule.subject and rule.courses is None:
                    self.of_subject[rule.subject].append(rule)
                for course in rule.courses or () if rule.subject is None else ():
                    self.of_course[course].append(rule)
            elif isinstance(rule, Limit) and rule.measure in _OF_ONE_DAY:
                if rule.subject and rule.courses is None and not rule.per_week:
                    self.limits[rule.subject].append(rule)
            elif isinstance(rule, Relation) and rule.link is Link.NOT_TOGETHER:
                if rule.goal is not None or rule.others is not None:
                    continue
                for course in rule.courses or ():
                    self.kept_apart[course] += rule.courses or ()
        self.reach = problem.required_travel.farthest  # the gap from which two meetings never concern each other

    def classes_of(self, course: str) -> list[Resource]:
        if course not in self._classes:
            names = set[str]().union(*map(self._problem.tree.overlapping, self._problem.course[course].classes))
            self._classes[course] = [Resource("class", name) for name in sorted(names)]
        return self._classes[course]

    def classmates(self, course: str) -> dict[str, str]:
        """The courses that one of its classes has students in, each with that class."""
        names = reversed(self._problem.course[course].classes)
        return {other: name for name in names for other in self.courses_of(name)}

    def courses_of(self, name: str) -> list[str]:
        """The courses that any student of a class attends, with a weekly slot or not."""
        if name not in self._courses:
            marks = self._problem.tree.marked((name,)).rivals
            self._courses[name] = sorted({course for mark in marks for course in self._marks.get(mark, ())})
        return self._courses[name]

    @cached_property
    def _marks(self) -> dict[Mark, list[str]]:
        found = defaultdict(list)
        for course in self._problem.courses:
            for mark in self._problem.tree.marked(course.classes).own:
                found[mark].append(course.id)
        return found

    def holds(self, rule: Constraint, course: str, date: datetime.date) -> bool:
        """A rule for one term holds on that term's dates, and for its courses."""
        if rule.during is None:
            return True
        problem, parts = self._problem, set(self._problem.parts_of(rule.during))
        within = (term for term, own in problem.term_parts.items() if parts.issuperset(own))
        if any(first <= date <= last for term in within for first, last in problem.calendar.spans[term]):
            return True
        return bool(course) and problem.holds_for(rule, course)

    def periods(self, slots: frozenset[int], date: datetime.date) -> int:
        """The bits of a weekly rule's periods on a date. A date outside the week's days gets those common to all."""
        week, day = self._problem.week, self._problem.calendar.day_run_on(date)
        if (slots, day) not in self._periods:
            found = -1
            for own in range(week.n_days) if day is None else (day,):
                found &= sum(1 << period for period in periods_of(week, slots, own))
            self._periods[slots, day] = found
        return self._periods[slots, day]
