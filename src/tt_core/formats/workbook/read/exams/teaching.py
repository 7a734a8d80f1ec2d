"""The teaching that goes on during a session: make-ups, courses on dates, and the lectures that do not stop."""

from __future__ import annotations

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, cached_property

from tt_core.formats.log import Log, brief
from tt_core.model import (
    Cohort,
    Course,
    DateChange,
    Diary,
    Meeting,
    Occurrence,
    Origin,
    Problem,
    Resource,
    Severity,
    Text,
    TimeRule,
    Timetable,
)
from tt_core.model.exams import Candidates

from .papers import Paper
from .sittings import SessionTimes
from .terms import ENDING_TOGETHER

LAST_WEEK = datetime.timedelta(days=7)  # of a term: no weekly meeting comes round again after a sitting in it


class Teaching:
    """The teaching during a session: the sittings that it takes from the exams, and the exams that it must avoid."""

    def __init__(
        self,
        courses: Problem,
        times: SessionTimes,
        papers: list[Paper],
        is_examined: Callable[[Course], bool],
        *,
        follows: bool,
    ) -> None:
        """With `follows`, the exams are meant to be at their lectures' times."""
        self._problem, self._times, self._papers = courses, times, papers
        self._dates = dates = {sitting.date for sitting in times.sittings.values()}
        self._stopped = self._stopping(is_examined, follows)
        running = {term: times.on_dates(courses.calendar.days(term), None) for term in courses.calendar.spans}
        self._weekly = {
            course.id
            for course in courses.courses
            if any(course.id not in self._stopped[slot] for slot in running[course.term])
        }
        on_dates = {intensive.course for intensive in courses.intensives if not dates.isdisjoint(intensive.dates)}
        for change in courses.changes:
            if change.kind in ("add", "room", "teacher") and not dates.isdisjoint(change.dates):
                on_dates.update(change.courses)
        self.courses = [course for course in courses.courses if course.id in self._weekly or course.id in on_dates]

    def _stopping(self, is_examined: Callable[[Course], bool], follows: bool) -> dict[int, frozenset[str]]:
        """By sitting, the courses whose weekly meetings give way to it.

        Examined courses stop for a session that ends their term. In mid-term, a lecture gives way only to its own exam:
        where that is pinned, or at any sitting if the exams follow their lectures.
        """
        problem, sittings, last = self._problem, self._times.sittings, max(self._dates)
        ends = [(term, end) for term, spans in problem.calendar.spans.items() for _, end in spans]
        own = frozenset(course.id for paper in self._papers for course in paper.courses if follows)
        examined = list(filter(is_examined, problem.courses))

        @cache
        def on(date: datetime.date) -> frozenset[str]:
            over = {term for term, end in ends if end - last < LAST_WEEK and date <= end <= date + ENDING_TOGETHER}
            return own.union(course.id for course in examined if course.term in over)

        pinned: dict[int, set[str]] = defaultdict(set)
        for paper in self._papers:
            if len(slots := paper.row.get("pinned", self._times.pinned) or ()) == 1:
                pinned[min(slots)].update(course.id for course in paper.courses)
        return {slot: on(sitting.date) | pinned[slot] for slot, sitting in sittings.items()}

    def _meetings(self, lectures: Timetable) -> Iterator[tuple[Course, Occurrence, frozenset[int], Origin | None]]:
        """The meetings that overlap sittings, each with those sittings and the row that it comes from."""
        diary = Diary(self._problem, lectures)
        for course in self.courses:
            for occurrence in diary.of_course(course.id):
                during = (
                    self._times.during(occurrence)
                    if occurrence.date in self._dates and occurrence.status != "cancelled"
                    else ()
                )
                if slots := frozenset(slot for slot in during if not occurrence.gives_way(self._stopped[slot])):
                    yield (
                        course,
                        occurrence,
                        slots,
                        occurrence.changes[-1].origin if occurrence.changes else course.origin,
                    )

    def closing(self, lectures: Timetable) -> Iterator[TimeRule]:
        """Rules that close the sittings in which teaching takes a room or a teacher."""
        for _, occurrence, slots, origin in self._meetings(lectures):
            busy = (
                *(Resource("room", name) for name in occurrence.rooms),
                *(Resource("teacher", name) for name in occurrence.teachers),
            )
            yield from (TimeRule(subject=who, slots=slots, label="not at", origin=origin) for who in busy)

    def _nodes(self, paper: Paper) -> frozenset[str]:
        """The classes that share students with an exam's."""
        return frozenset[str]().union(*map(self._problem.tree.overlapping, paper.classes))

    def _attended(self, paper: Paper) -> frozenset[str]:
        """An exam's own courses, and those of its classes."""
        return frozenset(course.id for course in paper.courses).union(
            *(self._of_node[node] for node in self._nodes(paper))
        )

    @cached_property
    def _of_node(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for course in self._problem.courses:
            for node in self._problem.tree.expand(course.classes):
                found[node].append(course.id)
        return found

    def bookings(self, session: Problem, made: Timetable) -> Iterator[DateChange]:
        of_exam = session.once(Candidates).of_exam
        for paper in self._papers:
            if (place := made.placements.get(Meeting(paper.id, 1))) and (
                slots := self._times.teaching_slots(place.start)
            ):
                yield DateChange(
                    kind="exam",
                    dates=(self._times.sittings[place.start].date,),
                    slots=slots,
                    rooms=tuple(room for room in place.rooms if room in self._problem.room),
                    teachers=tuple(name for hall in place.halls for name in hall.invigilators),
                    title=session.course[paper.id].name,
                    students_of=self._attended(paper),
                    classes=self._nodes(paper),
                    students=frozenset(cohort.name for cohort in of_exam[paper.id] if not cohort.classes),
                    in_place_of=self._stopped[place.start],
                )

    def of_students(self, lectures: Timetable, cohorts: Iterable[Cohort]) -> Iterator[TimeRule]:
        """Rules that keep an exam out of the sittings in which its course, classes or enrolled students are taught."""
        if not self.courses:
            return
        exams: dict[str, set[str]] = defaultdict(set)  # by course
        for paper in self._papers:
            for attended in self._attended(paper):
                exams[attended].add(paper.id)
        sections = {offering.id: offering.sections for offering in self._problem.offerings}
        sits = {cohort.name: cohort.exams for cohort in cohorts if not cohort.classes}
        for student in self._problem.students:
            possible = (section for offering in student.requests for section in sections[offering])
            for section in lectures.enrolments.get(student.name, possible):
                exams[section].update(sits.get(student.name, ()))
        for course, _, slots, origin in self._meetings(lectures):
            if exams[course.id]:
                yield TimeRule(courses=tuple(sorted(exams[course.id])), slots=slots, label="not at", origin=origin)

    def before_last_session(self, lectures: Timetable) -> Iterator[TimeRule]:
        """The exam of a course on dates follows its last session, unless the office has pinned it."""
        own = [(paper, course) for paper in self._papers for course in paper.courses if not course.lengths]
        if not own:
            return
        diary = Diary(self._problem, lectures)
        for paper, course in own:
            held = (occurrence for occurrence in diary.of_course(course.id) if occurrence.status != "cancelled")
            unknown = (blank for blank in diary.blanks if blank.course == course.id and not blank.choice)
            slots = frozenset[int]().union(
                *(self._times.during(occurrence, and_before=True) for occurrence in held),
                *(self._times.before(max(blank.dates)) for blank in unknown),
            )
            if slots and not paper.row["pinned"]:
                origin = course.origin and course.origin.at("dates")
                yield TimeRule(courses=(paper.id,), slots=slots, label="not at", origin=origin)

    def warn_of_unknown(self, lectures: Timetable, origin: Origin, log: Log) -> None:
        if not self.courses:
            return
        blanks = (blank for blank in Diary(self._problem, lectures).blanks if blank.kind != "room")
        unknown = {blank.course for blank in blanks if not blank.choice and not self._dates.isdisjoint(blank.dates)}
        for course in self.courses:
            if course.id in self._weekly and any(meeting not in lectures.placements for meeting in course.meetings):
                unknown.add(course.id)
        if unknown:
            text = Text(
                "Some courses may be taught on these dates, at times that are not known, so the exams cannot "
                "keep clear of them ({names}). Make and save the courses' timetable first, or name its file "
                'under "lecture timetable".',
                names=brief(", ".join(sorted(unknown))),
            )
            log.warn(origin, text, kind="unknown-teaching", severity=Severity.CLASH)
