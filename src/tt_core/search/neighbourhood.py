"""A few meetings of a timetable as a small problem of their own, in which all the others stand still.

Its size does not grow with the timetable's, so a search in it is quick. It only proposes: whatever it finds is priced
again by the scorer, on the whole.
"""

from __future__ import annotations

import heapq
from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from ..advice.pricing import courses_of
from ..advice.starts import Plan
from ..advice.trial_moves import MoveTester, Teams
from ..model import (
    Constraint,
    Course,
    Link,
    Meeting,
    Placement,
    Relation,
    RoomOption,
    RoomRule,
    StudentClash,
    TimeRule,
    Timetable,
)
from ..model.fairness import Fairness
from ..model.goals import MOVED, ROOM_CHANGED
from ..model.problem import MILLION
from ..model.staff_rules import IfChosen, StaffRule
from ..model.staffing import Staffing
from .drivers import driver_for
from .hand_moves import closure, pin_rules
from .parameters import TunedParameters
from .run import Run

MOST_OPTIONS = 14  # of one course's rooms, beside as many that it has now or that are in the same building
MOST_VACANT = 4  # more, for a meeting that is being put somewhere
FEW_ROOMS = 3  # a course with more is likely to find one free, without moving those who have them
ROOM_CHANGES_PER_MOVE = 2
PRICE_STEPS = 1000  # prices are rounded to one part in so many of the dearest, which keeps the kernel's numbers small


def surroundings(tester: MoveTester, first: Iterable[Meeting], pins: Collection[Meeting], most: int) -> set[Meeting]:
    """These meetings and the nearest others, by the people, rooms and rules that they share.

    None is pinned, and none of the others is in a clash, which the kernel would have to mend first.
    """
    placed = tester.layout.lesson
    given = dict.fromkeys(meeting.course for meeting in first)
    queue, seen, found = deque(given), set(given), set[Meeting]()
    while queue and (len(found) < most or queue[0] in given):
        course = tester.problem.course[queue.popleft()]
        for meeting in course.meetings:
            mates = [mate for mate in tester.choices.together(meeting) if mate in placed]
            sound = course.id in given or all(map(tester.is_sound, mates))
            if sound and not any(mate in pins for mate in mates):
                found.update(mates)
        if len(seen) < 2 * most:
            near = [other for other in dict.fromkeys(_near(tester, course)) if other not in seen]
            near = [other for other in near if tester.attendance.concurrent(course.id, other)]
            seen.update(near)
            queue += near
    return found


def _sharing_people(tester: MoveTester, course: Course, team: Iterable[str]) -> set[str]:
    """The courses of its weeks that have its students, or one of this team as the timetable stands."""
    offers, sharing = tester.problem.once(Staffing).offers, set[str]()
    for name in team:
        sharing.update(tester.attendance.by_teacher.get(name, ()))
        sharing.update(other for other in offers.get(name, ()) if name in tester.team_of(other))
    return tester.pricer.sharing(course.id) | tester.attendance.concurrent_with(course.id, sharing)


def _near(tester: MoveTester, course: Course) -> Iterator[str]:
    yield from sorted(_sharing_people(tester, course, tester.team_of(course.id)))
    for rule in tester.pricer.constraints_on([course.id]):
        if rule.goal is None and not isinstance(rule, IfChosen | StaffRule):
            yield from courses_of(tester.pricer.narrowed(rule, [course.id]))
    if len(course.rooms) <= FEW_ROOMS:
        rooms = (room for option in course.rooms for room in option)
        yield from (lesson.course.id for room in rooms for lesson in sorted(tester.layout.in_room.get(room, ())))


class Neighbourhood:
    """`free` meetings may move, at a price. Those in `put` must have the times it says, in `rooms` if it has them.

    Every course keeps its teachers, or has those of `teams`.
    """

    def __init__(
        self,
        tester: MoveTester,
        free: Collection[Meeting],
        put: Plan,
        rooms: Mapping[Meeting, RoomOption],
        teams: Teams,
    ) -> None:
        problem, placed = tester.problem, tester.layout.lesson
        self._tester, self._put, self._rooms, self._driver = tester, put, rooms, driver_for(problem)
        self._teams = teams
        self._moving = dict.fromkeys(sorted({*free, *put}))
        self._own = frozenset(meeting.course for meeting in self._moving)
        self._constraints = list(self._touched())
        options = {course: self._room_options(problem.course[course]) for course in self._own}
        self._usable_rooms = sorted({room for own in options.values() for option in own for room in option})
        ids = sorted(self._concerned(), key=lambda course: (tester.attendance.order.get(course, -1), course))
        # The kernel holds no clash, so a meeting that is in one is left out, and only keeps others from its slots.
        self._fixed = {
            meeting: replace(tester.timetable.placements[meeting], teachers=())
            for course in ids
            for meeting in problem.course[course].meetings
            if meeting in placed and meeting not in self._moving
            if tester.is_sound(meeting)
            or (course in self._own and tester.fits(placed[meeting], {meeting, *self._moving}))
        }
        courses = tuple(
            replace(course, rooms=options[course.id]) if course.id in options else self._held(course)
            for course in map(self._staffed, ids)
        )
        self._problem = replace(problem, courses=courses, constraints=(), weights={}, students=(), offerings=())
        self._rules = [*self._own_rules(), *self._standing_still(), *self._rooms_in_use()]
        self.dearest = max(map(problem.price, self._constraints), default=0) / MILLION or 1.0

    def _team(self, course: str) -> tuple[str, ...]:
        return self._teams.get(course) or self._tester.team_of(course)

    def _staffed(self, course_id: str) -> Course:
        course = self._tester.problem.course[course_id]
        return replace(course, teachers=self._team(course_id), teacher_choices=()) if course.teacher_choices else course

    def _sharing(self, course: str) -> set[str]:
        return _sharing_people(self._tester, self._tester.problem.course[course], self._team(course))

    def _touched(self) -> Iterator[Constraint]:
        pricer, own = self._tester.pricer, self._own
        for constraint in pricer.constraints_on(own):
            if isinstance(constraint, IfChosen) and (who := constraint.subject):
                taught = tuple(course for course in constraint.courses or () if who.name in self._team(course))
                yield from () if own.isdisjoint(taught) else [constraint.over(taught)]
            elif isinstance(constraint, StudentClash):
                yield from self._keeping_students_apart(constraint)
            elif not isinstance(constraint, StaffRule | Fairness):  # fairness is left to the final price
                yield pricer.narrowed(constraint, own)

    def _keeping_students_apart(self, goal: StudentClash) -> Iterator[Constraint]:
        """Students keep their sections, so they become a wish to keep apart each two courses that share some."""
        pricer, own = self._tester.pricer, self._own
        apart = Relation(link=Link.NOT_TOGETHER, goal=goal.goal)
        for course in sorted(own):
            for other, n_students in pricer.shared_students(course).items():
                if other in self._tester.attendance.order and (other not in own or course < other):
                    yield replace(apart, courses=(course,), others=(other,), strength=n_students)

    def _concerned(self) -> set[str]:
        """A room cannot be closed for only some of a term's weeks, so the courses that have it then are taken in."""
        tester = self._tester
        sharing = map(self._sharing, self._own)
        holders = (lesson.course for room in self._usable_rooms for lesson in tester.layout.in_room.get(room, ()))
        in_some_weeks = {course.id for course in holders if course.weeks}
        return in_some_weeks.union(self._own, *sharing, *map(courses_of, self._constraints))

    def _held(self, course: Course) -> Course:
        """A course that stands still needs no options but those that it has."""
        places = [self._fixed[meeting] for meeting in course.meetings if meeting in self._fixed]
        return self._tester.problem.held_to(course, places)

    def _room_options(self, course: Course) -> tuple[RoomOption, ...]:
        """A course's long list of rooms, cut to its present ones, a few vacant ones and others nearby."""
        if len(course.rooms) <= MOST_OPTIONS:
            return course.rooms
        tester, problem = self._tester, self._tester.problem
        allowed = tester.options(course.meetings[0])
        kept = [lesson.rooms for lesson in tester.layout.of_course[course.id]]
        kept = [option for option in kept if tester.layout.is_option(option, course.rooms)]
        homes = {problem.room[room].building for option in kept for room in option}

        def is_at_home(option: RoomOption) -> bool:
            return bool(option) and problem.room[option[0]].building in homes

        def distance(option: RoomOption) -> tuple[bool, int]:
            return not is_at_home(option), abs((problem.seats_in(option) or 0) - course.students)

        for meeting in course.meetings:
            if meeting in self._rooms:
                kept.append(self._rooms[meeting])
            elif meeting in self._put:
                vacant = tester.vacant(tester.layout.lesson_at(meeting, self._put[meeting]), [meeting])
                kept += heapq.nsmallest(MOST_VACANT, vacant, distance)
        kept += islice(filter(is_at_home, allowed), 2 * MOST_OPTIONS)
        return tuple(dict.fromkeys([*kept[: 2 * MOST_OPTIONS], *allowed[:MOST_OPTIONS]]))[: 2 * MOST_OPTIONS]

    def _own_rules(self) -> Iterator[Constraint]:
        tester, domains = self._tester, self._tester.domains
        for meeting in self._moving:
            brought = tester.choices.candidates.time_rules(meeting, self._team(meeting.course))
            yield from (replace(rule, courses=(meeting.course,), meeting=meeting.number) for rule in brought)
            if meeting in self._put or domains.time_rules(meeting):
                times = [self._put[meeting]] if meeting in self._put else domains.free_times(meeting)
                yield self._driver.keep_to(self._problem, meeting, times)
            if meeting in self._rooms or domains.room_rules(meeting):
                options = (self._rooms[meeting],) if meeting in self._rooms else tester.options(meeting)
                yield RoomRule(courses=(meeting.course,), meeting=meeting.number, options=options)
        for rule in (rule for room in self._usable_rooms for rule in tester.closures.get(room, ())):
            yield rule if rule.courses is None else tester.pricer.among(rule, self._own)

    def _standing_still(self) -> Iterator[Constraint]:
        every_slot = frozenset(range(self._problem.week.n_slots))
        for course in self._problem.courses:
            for meeting in course.meetings:
                if place := self._fixed.get(meeting):
                    time_rule, room_rule = pin_rules(self._problem, meeting, place)
                    yield from (time_rule, room_rule) if len(course.rooms) > 1 else (time_rule,)
                elif meeting not in self._moving:
                    yield TimeRule(courses=(course.id,), meeting=meeting.number, slots=every_slot)
                    yield from self._keeping_clear(meeting)

    def _keeping_clear(self, left_out: Meeting) -> Iterator[Constraint]:
        """Meetings that share people with one left out may stay where they are, but take no more of its slots."""
        attendance, placed = self._tester.attendance, self._tester.layout.lesson
        if lesson := placed.get(left_out):
            sharing = self._sharing(left_out.course)
            for other in self._moving:
                if other.course in sharing and attendance.concurrent(other.course, left_out.course):
                    slots = frozenset(lesson.slots).difference(placed[other].slots if other in placed else ())
                    yield TimeRule(courses=(other.course,), meeting=other.number, slots=slots, weeks=lesson.time.weeks)

    def _rooms_in_use(self) -> Iterator[Constraint]:
        """A room is closed while a meeting that the kernel does not see has it."""
        taken: dict[tuple[str, str, frozenset[int]], set[int]] = defaultdict(set)
        for room in self._usable_rooms:
            for lesson in self._tester.layout.in_room.get(room, ()):
                if lesson.meeting not in self._fixed and lesson.meeting not in self._moving:
                    taken[room, lesson.course.term, lesson.time.weeks].update(lesson.slots)
        for (room, term, weeks), slots in taken.items():
            yield closure(self._tester.problem, room, frozenset(slots), term, weeks)

    def search(
        self,
        *,
        move_price: float,
        moves: int,
        barred: Sequence[tuple[Meeting, int]] = (),
        emphasis: Callable[[Constraint], float] = lambda _: 1,
    ) -> dict[Meeting, Placement] | None:
        """The new places of those that move, or None if not all could be placed. `barred` are slots not to start in."""
        placed = self._tester.timetable.placements
        constraints = [*self._rules, *self._weighted(emphasis), *self._staying(move_price)]
        for meeting, slot in barred:
            rule = TimeRule(courses=(meeting.course,), meeting=meeting.number, slots=frozenset([slot]), start_only=True)
            constraints.append(rule)
        start = self._fixed | {
            meeting: replace(placed[meeting], teachers=()) for meeting in self._moving if meeting in placed
        }
        for meeting, time in self._put.items():
            rooms = self._rooms.get(meeting, placed[meeting].rooms if meeting in placed else ())
            start[meeting] = self._problem.placement(time, rooms)
        found: dict[Meeting, Placement] = {}
        for part in self._driver.compile_resolved(self._problem, constraints):
            if not self._moving.keys().isdisjoint(part.meetings):
                run = Run(part, TunedParameters(), seed=1, restart=0, moves=moves, start=part.encode(Timetable(start)))
                found |= part.decode(run.finish().solution)
        if not found.keys() >= self._put.keys():
            return None
        for meeting in self._moving.keys() & found.keys():
            if self._tester.problem.course[meeting.course].teacher_choices:
                found[meeting] = replace(found[meeting], teachers=self._team(meeting.course))
        moved = (meeting for meeting in self._moving if meeting in found and found[meeting] != placed.get(meeting))
        return {meeting: found[meeting] for meeting in moved}

    def _weighted(self, emphasis: Callable[[Constraint], float]) -> Iterator[Constraint]:
        for constraint in self._constraints:
            price = self._tester.problem.price(constraint) * emphasis(constraint) / MILLION
            if constraint.goal is None:
                yield constraint
            elif strength := round(price / self.dearest * PRICE_STEPS):
                yield replace(constraint, strength=strength)

    def _staying(self, move_price: float) -> Iterator[Constraint]:
        strength = max(ROOM_CHANGES_PER_MOVE, round(move_price / self.dearest * PRICE_STEPS))
        for meeting in self._moving:
            if now := self._tester.timetable.placements.get(meeting):
                time_rule, room_rule = pin_rules(self._problem, meeting, now)
                if meeting in self._put:  # it keeps its room only where another gains nothing
                    yield replace(room_rule, goal=ROOM_CHANGED, strength=1)
                else:
                    yield replace(time_rule, goal=MOVED, strength=strength)
                    yield replace(room_rule, goal=ROOM_CHANGED, strength=strength // ROOM_CHANGES_PER_MOVE)
