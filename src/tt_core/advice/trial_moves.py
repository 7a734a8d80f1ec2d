"""Try meetings in other places of a timetable: what is in the way, and what it would cost."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache
from itertools import combinations, islice, product

from ..diagnosis.choices import Choices
from ..model import Course, Meeting, Placement, Problem, Resource, Room, RoomOption, TimeRule, Timetable
from ..model.entities import Team
from ..model.exams import Candidates
from ..scoring.clashes import students_choose
from ..scoring.exams import can_share
from ..scoring.layout import Lesson
from ..scoring.staff import teachers_of
from .obstacles import Obstacle
from .occupancy import Occupancy
from .pricing import Pricer
from .starts import Plan, Starts

MOST_STAFFINGS = 60  # that are tried at one start

Trial = Mapping[Meeting, Lesson]
Teams = Mapping[str, Team]  # by course, in place of those that the timetable has
Journey = tuple[Lesson, Resource, int]  # to or from another lesson: who makes it, and the periods that they have


class MoveTester:
    """Answers for a timetable, which it leaves as it is. `moving` are meetings to count as out of their places."""

    def __init__(self, problem: Problem, timetable: Timetable, *, goals: bool) -> None:
        self.problem, self.timetable = problem, timetable
        self.choices, self.starts = problem.once(Choices), problem.once(Starts)
        self.domains = self.choices.domains
        self.occupancy = Occupancy(problem, timetable)
        self.layout, self.attendance = self.occupancy.layout, self.occupancy.layout.attendance
        self.pricer = Pricer(self.occupancy, timetable, goals=goals)
        self.options = self.choices.rooms
        self._sat_with = problem.once(Candidates).shared  # by exam, those that share its students
        self.travel_time = cache(problem.travel_time)
        self._farthest = problem.longest_people_travel
        self._sound: dict[Meeting, bool] = {}
        self.closures: dict[str, list[TimeRule]] = defaultdict(list)  # by room
        self._ever_closed: dict[str, int] = defaultdict(int)  # by room, a mask of slots
        for rule in problem.constraints:
            if isinstance(rule, TimeRule) and rule.goal is None and rule.room is not None:
                self.closures[rule.room].append(rule)
                self._ever_closed[rule.room] |= sum(1 << slot for slot in rule.slots)

    def follow(self, timetable: Timetable) -> None:
        """Answer for another timetable of the same problem from now on."""
        if timetable is self.timetable:
            return
        old, new = self.timetable.placements, timetable.placements
        for meeting in old.keys() - new.keys():
            self.occupancy.put(meeting, None)
        for meeting, place in new.items():
            if place is not old.get(meeting) and place != old.get(meeting):
                self.occupancy.put(meeting, self.lesson_at(meeting, place))
        self.pricer.follow(timetable)
        self._sound.clear()
        self.timetable = timetable

    def lesson_at(self, meeting: Meeting, place: Placement) -> Lesson:
        return self.layout.lesson_at(meeting, self.problem.time_of(meeting, place), place.rooms, place.teachers)

    def in_rooms(self, lesson: Lesson, rooms: RoomOption) -> Lesson:
        return self.layout.lesson_at(lesson.meeting, lesson.time, rooms, lesson.teachers)

    def placement(self, lesson: Lesson) -> Placement:
        return self.problem.placement(
            lesson.time, lesson.rooms, lesson.teachers if lesson.course.teacher_choices else ()
        )

    def team_of(self, course: str) -> Team:
        """A course's present teachers. Until one of its meetings is placed, only those whom it names outright."""
        return teachers_of(self.layout, course)

    def roomless(self, plan: Plan, teams: Teams | None = None) -> list[Lesson]:
        teams = {meeting.course: self.team_of(meeting.course) for meeting in plan} | {**(teams or {})}
        return [self.layout.lesson_at(meeting, time, (), teams[meeting.course]) for meeting, time in plan.items()]

    def staffings(self, plan: Plan) -> Iterator[Teams]:
        """The ways to staff those of a plan's courses that have no teachers chosen yet."""
        courses = map(self.problem.course.__getitem__, dict(plan.keys()))
        waiting = [course for course in courses if course.teacher_choices and not self.layout.of_course[course.id]]
        if len(waiting) > 1:  # a block: each course tries only the teams that are free, or else its first team
            lists = [
                [team for team in own.teams if self._is_free(plan, own.id, team)] or own.teams[:1] for own in waiting
            ]
            ways = (way for way in islice(product(*lists), MOST_STAFFINGS**2) if len(set(way)) == len(way))
            chosen = list(islice(ways, MOST_STAFFINGS)) or [tuple(teams[0] for teams in lists)]
        else:
            chosen = list(islice(product(*(course.teams for course in waiting)), MOST_STAFFINGS))
        return ({course.id: team for course, team in zip(waiting, way, strict=True)} for way in chosen)

    def _is_free(self, plan: Plan, course: str, team: Team) -> bool:
        own = {meeting: time for meeting, time in plan.items() if meeting.course == course}
        return not self.obstacles(self.roomless(own, {course: team}), plan)

    def start_of(self, meeting: Meeting) -> int | None:
        """None if it is unplaced, or at a time that its course does not list."""
        lesson = self.layout.lesson.get(meeting)
        return self.starts.number(meeting, lesson.time) if lesson else None

    def obstacles(self, lessons: Iterable[Lesson], moving: Collection[Meeting]) -> list[Obstacle]:
        """The rules and people that keep these lessons from their times, whatever their rooms."""
        found: list[Obstacle] = []
        busy: dict[Resource | None, list[Lesson]] = defaultdict(list)
        for lesson in lessons:
            time = lesson.time
            if not self.starts.is_offered(lesson.meeting, time):
                return [Obstacle("overrun")]
            found += [Obstacle("rule", rule) for rule in self.domains.barring(lesson.meeting, time)]
            if lesson.course.teacher_choices:
                barring = self.choices.candidates.barring(lesson.meeting, lesson.teachers, time)
                found += [Obstacle("rule", rule) for rule in barring]
            sat = (other for other in self.layout.lessons(self._sat_with[lesson.course.id]) if other.time == time)
            if at_once := [other for other in sat if other.meeting not in moving]:
                found.append(Obstacle("students", others=_meetings(at_once)))
            for own in self.layout.of_course[lesson.course.id]:
                if own.meeting not in moving and time.overlaps(own.time):
                    busy[None].append(own)
            for other, who in self._also_attended(lesson, moving):
                if other.course is not lesson.course:
                    busy[who].append(other)
        return found + [Obstacle("busy", who=who, others=_meetings(others)) for who, others in busy.items()]

    def _also_attended(
        self, lesson: Lesson, moving: Collection[Meeting], reach: int = 0
    ) -> Iterator[tuple[Lesson, Resource]]:
        for other, who in self.occupancy.sharing_people(lesson, reach, binding=True):
            if other.meeting not in moving and self._must_attend_both(who, lesson, other):
                yield other, who

    def _must_attend_both(self, who: Resource, a: Lesson, b: Lesson) -> bool:
        if not a.time.in_weeks(b.time.weeks):
            return False
        if who.kind == "teacher":
            return self.attendance.teaches_both(who.name, a.course.id, b.course.id)
        concurrent = self.attendance.concurrent(a.course.id, b.course.id)
        return concurrent and not students_choose(self.problem, a.course, b.course)

    def _holders(self, lesson: Lesson, mask: int, room: str, moving: Collection[Meeting]) -> list[Lesson]:
        return [
            other
            for other in self.occupancy.in_room(room, mask)
            if other.meeting not in moving
            and lesson.time.in_weeks(other.time.weeks)
            and self.attendance.concurrent(lesson.course.id, other.course.id)
        ]

    def rooms_at(
        self, lesson: Lesson, options: Iterable[RoomOption], moving: Collection[Meeting]
    ) -> Iterator[tuple[RoomOption, Obstacle | None]]:
        """Each option with what keeps a lesson out of it: it is closed, in use, or too far from another lesson."""
        mask = self.occupancy.mask(lesson.time)
        near = self._also_attended(lesson, moving, self._farthest) if self._farthest else ()
        journeys = [(other, who, lesson.time.gap(other.time)) for other, who in near]
        for rooms in options:
            yield rooms, self._why_not_free(lesson, mask, rooms, moving) or self._why_too_far(rooms, journeys)

    def _why_not_free(
        self, lesson: Lesson, mask: int, rooms: RoomOption, moving: Collection[Meeting]
    ) -> Obstacle | None:
        if self.problem.lacking_seats(lesson.course, rooms):
            return Obstacle("seats")
        return self._why_in_use(lesson, mask, rooms, moving)

    def _why_in_use(self, lesson: Lesson, mask: int, rooms: RoomOption, moving: Collection[Meeting]) -> Obstacle | None:
        for room in rooms:
            if self._ever_closed[room] & mask and (rules := self.domains.closing(lesson.meeting, lesson.time, (room,))):
                return Obstacle("rule", rules[0])
        for room in rooms:
            others = self._holders(lesson, mask, room, moving)
            if others and not can_share(self.problem.room[room], [self.in_rooms(lesson, rooms), *others]):
                return Obstacle("busy", who=Resource("room", room), others=_meetings(others))
        return None

    def _why_too_far(self, rooms: RoomOption, journeys: list[Journey]) -> Obstacle | None:
        for other, who, periods in journeys:
            if 0 <= periods < self.travel_time(rooms, other.rooms):
                return Obstacle("travel", who=who, others=(other.meeting,))
        return None

    def why_not_in(self, lesson: Lesson, moving: Collection[Meeting]) -> Obstacle | None:
        """What keeps a lesson out of its own rooms."""
        return next(self.rooms_at(lesson, [lesson.rooms], moving))[1]

    def vacant(self, lesson: Lesson, moving: Collection[Meeting]) -> Iterator[RoomOption]:
        """The rooms that it could have at its time, those that it has in the timetable first."""
        options, now = self.options(lesson.meeting), self.layout.lesson.get(lesson.meeting)
        if now and len(options) > 1 and self.may_have(lesson.meeting, now.rooms):
            options = (now.rooms, *(rooms for rooms in options if rooms != now.rooms))
        yield from (rooms for rooms, obstacle in self.rooms_at(lesson, options, moving) if obstacle is None)
        yield from self.splits(lesson, moving)

    def splits(self, lesson: Lesson, moving: Collection[Meeting]) -> Iterable[RoomOption]:
        """Some ways to seat an exam in several of the rooms that are empty at its time."""
        if lesson.course.most_rooms < 2:
            return ()
        mask = self.occupancy.mask(lesson.time)
        singles = (option for option in self.options(lesson.meeting) if len(option) == 1)
        empty = (option[0] for option in singles if not self._why_in_use(lesson, mask, option, moving))
        rooms = (self.problem.room[name] for name in empty if not self._holders(lesson, mask, name, moving))
        return _splits(lesson.course, rooms)

    def may_have(self, meeting: Meeting, rooms: RoomOption) -> bool:
        return self.layout.is_option(rooms, self.options(meeting), self.problem.course[meeting.course].most_rooms)

    def fits(self, lesson: Lesson, moving: Collection[Meeting]) -> bool:
        """Whether its own rules allow a lesson, and nobody else has its people or rooms then."""
        return (
            self.may_have(lesson.meeting, lesson.rooms)
            and not self.obstacles([lesson], moving)
            and not self.why_not_in(lesson, moving)
        )

    def is_sound(self, meeting: Meeting) -> bool:
        """Whether a placed meeting `fits` where it is."""
        if meeting not in self._sound:
            self._sound[meeting] = self.fits(self.layout.lesson[meeting], (meeting,))
        return self._sound[meeting]

    def clash_within(self, lessons: Iterable[Lesson]) -> Obstacle | None:
        """Why these lessons cannot all be held, whatever the others do."""
        return next(filter(None, (self._clash(a, b) for a, b in combinations(lessons, 2))), None)

    def _clash(self, a: Lesson, b: Lesson) -> Obstacle | None:
        gap = a.time.gap(b.time)
        if gap >= self.problem.people_travel(a.rooms, b.rooms) or not a.time.shares_day(b.time):
            return None
        overlap = gap < 0
        if overlap and a.course is b.course:
            return Obstacle("busy", others=(a.meeting,))
        if overlap and b.course.id in self._sat_with[a.course.id]:
            return Obstacle("students", others=(a.meeting,))
        people = [Resource("teacher", name) for name in a.teachers if name in b.teachers]
        tree, classes = self.problem.tree, b.course.classes
        people += [Resource("class", own) for own in a.course.classes if any(tree.overlap(own, c) for c in classes)]
        for who in people:
            if self._must_attend_both(who, a, b):
                return Obstacle("busy" if overlap else "travel", who=who, others=(a.meeting,))
        shared = [room for room in a.rooms if room in b.rooms]
        if overlap and shared and self.attendance.concurrent(a.course.id, b.course.id):
            return Obstacle("busy", who=Resource("room", shared[0]), others=(a.meeting,))
        return None

    def rooms_clash(self, a: Lesson, b: Lesson) -> bool:
        """Whether two lessons, whose times alone do not clash, clash through their rooms."""
        may_clash = self._farthest or not set(a.rooms).isdisjoint(b.rooms)
        return bool(may_clash and self._clash(a, b))

    def arrange(
        self, plan: Plan, moving: Collection[Meeting], teams: Teams | None = None
    ) -> dict[Meeting, Lesson] | list[Obstacle]:
        """A plan's lessons in vacant rooms, or what is in the way. Limits and relations are not asked."""
        lessons = self.roomless(plan, teams)
        if obstacles := self.obstacles(lessons, moving):
            return obstacles
        if clash := self.clash_within(lessons):
            return [clash]
        seated: dict[Meeting, Lesson] = {}
        for lesson in lessons:
            if not self._seat(lesson, seated, moving, set()):
                return [self._no_room(lesson, moving)]
        return {meeting: seated[meeting] for meeting in plan}

    def _seat(
        self, lesson: Lesson, seated: dict[Meeting, Lesson], moving: Collection[Meeting], tried: set[RoomOption]
    ) -> bool:
        """Add a lesson to those `seated`. It may take the room of one that can have another, as in a matching."""
        for rooms in self.vacant(lesson, moving):
            housed = self.in_rooms(lesson, rooms)
            rivals = [other for other in seated.values() if self.rooms_clash(housed, other)]
            if not rivals:
                seated[lesson.meeting] = housed
                return True
            if len(rivals) == 1 and rooms not in tried:
                tried.add(rooms)
                traded = {**seated, lesson.meeting: housed}
                if self._seat(traded.pop(rivals[0].meeting), traded, moving, tried):
                    seated.update(traded)
                    return True
        return False

    def _no_room(self, lesson: Lesson, moving: Collection[Meeting]) -> Obstacle:
        options = self.options(lesson.meeting)
        found = [obstacle for _, obstacle in self.rooms_at(lesson, options, moving) if obstacle]
        if lesson.course.most_rooms > 1:  # rooms that are too small by themselves would help together
            mask = self.occupancy.mask(lesson.time)
            found = [obstacle for rooms in options if (obstacle := self._why_in_use(lesson, mask, rooms, moving))]
        if found and len(options) == 1:
            return found[0]
        holders = tuple(dict.fromkeys(other for obstacle in found for other in obstacle.others))
        return next((obstacle for obstacle in found if obstacle.kind == "travel"), Obstacle("rooms", others=holders))


def _meetings(lessons: list[Lesson]) -> tuple[Meeting, ...]:
    """Each once, in an order that does not depend on which moves have been tried."""
    if len(lessons) == 1:
        return (lessons[0].meeting,)
    return tuple(dict.fromkeys(lesson.meeting for lesson in sorted(lessons)))


def _splits(exam: Course, empty: Iterable[Room]) -> Iterator[RoomOption]:
    """The fewest of these rooms that seat an exam together: within each building, and then anywhere."""
    rooms = sorted((room for room in empty if room.seats), key=lambda room: -(room.seats or 0))
    by_building = defaultdict(list)
    for room in rooms:
        by_building[room.campus, room.building].append(room)
    found = (_fewest(exam, some) for some in (*by_building.values(), rooms))
    return iter(sorted(dict.fromkeys(option for option in found if 1 < len(option) <= exam.most_rooms), key=len))


def _fewest(exam: Course, largest_first: list[Room]) -> RoomOption:
    """The fewest rooms that seat an exam: the largest ones, and then the smallest that seats the rest. Or none."""
    left = exam.students
    for index, room in enumerate(largest_first):
        if (room.seats or 0) >= left:
            last = next(other for other in reversed(largest_first) if (other.seats or 0) >= left)
            return (*(other.name for other in largest_first[:index]), last.name)
        left -= room.seats or 0
    return ()
