"""What a move does to the rules and goals. The scorer counts the units, of only what the move touches."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from ..diagnosis.choices import Choices, SharedRule
from ..model import (
    Constraint,
    KeepSections,
    Link,
    Meeting,
    Pairing,
    Relation,
    RoomOption,
    StudentClash,
    Timetable,
)
from ..model.constraints import BY_PEOPLE
from ..model.fairness import Fairness
from ..model.resolve import resolve
from ..model.staff_rules import IfChosen, StaffRule
from ..scoring import links
from ..scoring.judge import judge_constraint
from ..scoring.layout import Lesson
from .occupancy import Occupancy

MOST_SCOPES = 500  # that are kept

Filter = Callable[[Constraint], bool]
_Whole = SharedRule | StaffRule | IfChosen | Fairness  # their units depend on courses that do not move


class Verdict(NamedTuple):
    broken: list[Constraint]  # rules that are worse off, as they were written
    costs: Counter[str]  # the change by goal, in millionths

    @property
    def rank(self) -> tuple[int, int]:
        return len(self.broken), sum(self.costs.values())


class Scope:
    """The constraints on some meetings, and what is known of them while the timetable stays as it is."""

    def __init__(self, meetings: frozenset[Meeting], constraints: list[Constraint]) -> None:
        self.meetings = meetings
        self.constraints = constraints
        self.units: dict[int, int] = {}  # by a constraint's identity
        self.pairs: dict[int, list[tuple[Meeting, Meeting]]] = {}  # by a relation's identity
        self.room_ranks: dict[RoomOption, tuple[int, int]] = {}  # of a lone meeting's rooms, at whatever time
        self._chosen: dict[Filter | None, list[Constraint]] = {None: constraints}

    def chosen(self, only: Filter | None) -> list[Constraint]:
        if only not in self._chosen:
            self._chosen[only] = list(filter(only, self.constraints))
        return self._chosen[only]


class Pricer:
    """Prices trial moves. It skips clashes and the rules on a single meeting, which the tester has checked before."""

    def __init__(self, occupancy: Occupancy, timetable: Timetable, *, goals: bool) -> None:
        self._occupancy, self._layout = occupancy, occupancy.layout
        self._problem, self._attendance = self._layout.problem, self._layout.attendance
        self._written: dict[int, Constraint] = {}  # by the identity of a rule's piece
        pieces = [piece for piece in resolve(self._attendance) if piece.goal] if goals else []
        choices = self._problem.once(Choices)
        for rule, piece in (*choices.resolved(), *choices.candidates.resolved):
            pieces.append(piece)
            self._written[id(piece)] = rule
        self._on_course: dict[str | None, list[Constraint]] = defaultdict(list)  # None: on any
        for piece in pieces:
            if not isinstance(piece, KeepSections):  # no move changes anybody's sections
                for course in (None,) if piece.courses is None else set(courses_of(piece)):
                    self._on_course[course].append(piece)
        self._course_sets: dict[int, frozenset[str]] = {}  # by a constraint's identity
        self._scopes: dict[frozenset[Meeting], Scope] = {}
        self.sharing = lru_cache(MOST_SCOPES)(self._sharing_in_its_weeks)
        self.farthest = self._problem.travel.farthest
        self._enrol(timetable)

    def follow(self, timetable: Timetable) -> None:
        """Forget what was cached for the last timetable. Call it after the occupancy has changed for good."""
        self._scopes.clear()
        if timetable.enrolments is not self._enrolments:
            self._enrol(timetable)

    def _enrol(self, timetable: Timetable) -> None:
        self._enrolments = timetable.enrolments
        self._diaries: dict[str, list[tuple[str, ...]]] = defaultdict(list)  # by course, those of its students
        self._shared: dict[str, Counter[str]] = {}
        for student in self._problem.students:
            diary = timetable.enrolments.get(student.name, ())
            for course in diary:
                self._diaries[course].append(diary)

    def shared_students(self, course: str) -> Counter[str]:
        """For each course, this one included, the number of enrolled students that it shares with this one."""
        if course not in self._shared:
            self._shared[course] = Counter(other for diary in self._diaries.get(course, ()) for other in diary)
        return self._shared[course]

    def constraints_on(self, courses: Collection[str]) -> list[Constraint]:
        """The resolved constraints that moving these courses can affect, each cut down to what can change."""
        touched = {id(piece): piece for course in (None, *sorted(courses)) for piece in self._on_course.get(course, ())}
        return [piece if isinstance(piece, _Whole) else self.among(piece, courses) for piece in touched.values()]

    def among(self, piece: Constraint, courses: Collection[str]) -> Constraint:
        """One of the resolved constraints, about only those of its courses that are among these."""
        kept = courses if piece.courses is None else self._courses(piece).intersection(courses)
        order = self._attendance.order
        return replace(piece, courses=tuple(sorted(filter(order.__contains__, kept), key=order.__getitem__)))

    def narrowed(self, piece: Constraint, courses: Collection[str]) -> Constraint:
        """A relation between all who share people may list the whole campus. Keep those that share with these."""
        if not isinstance(piece, Relation) or piece.pairing not in BY_PEOPLE:
            return piece
        return self.among(piece, set(courses).union(*map(self.sharing, courses)))

    def _sharing_in_its_weeks(self, course: str) -> set[str]:
        """The courses that share people with one, and run in one of its weeks."""
        return self._attendance.concurrent_with(course, self._attendance.sharing_people(self._problem.course[course]))

    def _courses(self, piece: Constraint) -> frozenset[str]:
        if id(piece) not in self._course_sets:
            self._course_sets[id(piece)] = frozenset(piece.courses or ())
        return self._course_sets[id(piece)]

    def scope(self, meetings: Iterable[Meeting]) -> Scope:
        if (key := frozenset(meetings)) not in self._scopes:
            if len(self._scopes) > MOST_SCOPES:
                self._scopes.clear()
            self._scopes[key] = Scope(key, self.constraints_on({meeting.course for meeting in key}))
        return self._scopes[key]

    def judge(self, trial: Mapping[Meeting, Lesson | None], only: Filter | None = None) -> Verdict:
        """What these lessons would do to the constraints, or to some of them. None lifts a meeting."""
        scope, verdict = self.scope(trial), Verdict([], Counter())
        if not (constraints := self._bearing(scope.chosen(only), trial)):
            return verdict
        if unknown := [piece for piece in constraints if id(piece) not in scope.units]:
            scope.units.update(zip(map(id, unknown), self._count(scope, unknown), strict=True))
        # Only relations ask who is busy when. The other constraints look at the layout alone.
        put = self._occupancy.put if any(isinstance(piece, Relation) for piece in constraints) else self._occupancy.lay
        were = {meeting: put(meeting, lesson) for meeting, lesson in trial.items()}
        try:
            after = self._count(scope, constraints)
        finally:
            for meeting, lesson in were.items():
                put(meeting, lesson)
        for piece, units in zip(constraints, after, strict=True):
            change = units - scope.units[id(piece)]
            if change and piece.goal:
                verdict.costs[piece.goal] += change * self._problem.price(piece)
            elif change > 0 and (rule := self._written[id(piece)]) not in verdict.broken:
                verdict.broken.append(rule)
        return verdict

    def _bearing(self, constraints: list[Constraint], trial: Mapping[Meeting, Lesson | None]) -> list[Constraint]:
        """The constraints without the goals of candidates who neither have nor get one of the trial's meetings."""
        if not any(self._problem.course[meeting.course].teacher_choices for meeting in trial):
            return constraints
        lessons = filter(None, (*trial.values(), *map(self._layout.lesson.get, trial)))
        names = {name for lesson in lessons for name in lesson.teachers}
        return [
            piece
            for piece in constraints
            if not (piece.goal and piece.subject and isinstance(piece, IfChosen | StaffRule | Fairness))
            or piece.subject.name in names
        ]

    def _count(self, scope: Scope, constraints: list[Constraint]) -> list[int]:
        layout, counts = self._layout, []
        for piece in constraints:
            if isinstance(piece, Relation):
                units = sum(links.units(layout, piece, a, b) for a, b in self._placed_pairs(scope, piece))
            elif isinstance(piece, StudentClash):
                units = self._student_clashes(scope)
            else:
                units = sum(finding.amount for finding in judge_constraint(layout, piece))
            counts.append(units)
        return counts

    def _student_clashes(self, scope: Scope) -> int:
        layout = self._layout
        return sum(
            n_students
            for a in filter(None, map(layout.lesson.get, scope.meetings))
            for course, n_students in self.shared_students(a.course.id).items()
            for b in layout.of_course.get(course, ())
            if _counts_once(scope, a, b) and links.cannot_attend_both(layout, a, b)
        )

    def _placed_pairs(self, scope: Scope, relation: Relation) -> Iterator[tuple[Lesson, Lesson]]:
        placed = self._layout.lesson
        if relation.reach is not None:
            for a in filter(None, map(placed.get, scope.meetings)):
                yield from ((a, b) for b in self._neighbours(relation, a) if _counts_once(scope, a, b))
        else:
            yield from ((placed[a], placed[b]) for a, b in self._pairs(scope, relation) if a in placed and b in placed)

    def _neighbours(self, relation: Relation, lesson: Lesson) -> list[Lesson]:
        """A meeting shares people with many, but few of them are near enough in time to matter."""
        courses, course = self._courses(relation), lesson.course
        if course.id not in courses:
            return []
        near = {
            other.meeting: other
            for other, who in self._occupancy.sharing_people(lesson, relation.reach or 0)
            if other.course.id in courses
            if relation.pairing is Pairing.SHARING or (who.kind == "class" and other.course is not course)
        }
        binds = partial(self._attendance.binds, relation.link, course, is_rule=not relation.goal)
        return [
            other
            for other in near.values()
            if other.course is course or binds(other.course, teams=(lesson.teachers, other.teachers))
        ]

    def _pairs(self, scope: Scope, relation: Relation) -> list[tuple[Meeting, Meeting]]:
        if id(relation) not in scope.pairs:
            narrowed = self.narrowed(relation, {meeting.course for meeting in scope.meetings})
            assert isinstance(narrowed, Relation)
            pairs = self._attendance.pairs(narrowed)
            scope.pairs[id(relation)] = [pair for pair in pairs if not scope.meetings.isdisjoint(pair)]
        return scope.pairs[id(relation)]

    def partners(self, scope: Scope, relation: Relation, lesson: Lesson) -> list[Lesson]:
        """The lessons whose rooms a relation may compare with those of this one."""
        if relation.reach is not None:
            return self._neighbours(relation, lesson)
        meetings = (a if b == lesson.meeting else b for a, b in self._pairs(scope, relation))
        found = list(filter(None, map(self._layout.lesson.get, meetings)))
        if relation.link is Link.SAME_ATTENDEES:
            return lessons_within(self.farthest, lesson, found)
        return found


def courses_of(constraint: Constraint) -> tuple[str, ...]:
    others = constraint.others if isinstance(constraint, Relation) else None
    return (*(constraint.courses or ()), *(others or ()))


def lessons_within(reach: int, lesson: Lesson, others: Iterable[Lesson]) -> list[Lesson]:
    """The `others` that end or start fewer than `reach` periods from a lesson, on one of its days."""
    time = lesson.time
    return [other for other in others if 0 <= time.gap(other.time) < reach and time.shares_day(other.time)]


def _counts_once(scope: Scope, a: Lesson, b: Lesson) -> bool:
    """A pair of two moving meetings is met from both sides."""
    return b.meeting not in scope.meetings or a.meeting < b.meeting
