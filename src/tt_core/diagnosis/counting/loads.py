"""How much of its week each teacher, class and room is asked for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ...model import Constraint, Course, Limit, Measure, Meeting, Problem, Resource, TimeRule, Timetable
from ...model.attendance import Attendance


class Load(NamedTuple):
    needed: int  # periods, or ticks in clock time, in its tightest week
    free: int  # the slots that its own times and limits leave

    @property
    def excess(self) -> int:
        return self.needed - self.free


def loads(
    problem: Problem, timetable: Timetable | None = None, *, wanted: Callable[[Resource], bool] = bool
) -> dict[Resource, Load]:
    """A room counts the meetings that `timetable` puts in it, and the others that have no choice."""
    attendance, tree = problem.once(Attendance), problem.tree
    timetable = timetable or Timetable({})
    lengths = cache(lambda course: _lengths(problem, problem.course[course], timetable))
    hours = _teaching_hours(problem)
    rules = _rules_by_subject(problem)

    def tightest(periods: dict[str, int], binding: Sequence[Constraint], *, students: bool = False) -> Load:
        found = []
        for week in attendance.weeks(tuple(periods)) or [()]:
            needed = _attended(problem, week, periods) if students else sum(periods[course] for course in week)
            covering = [rule for rule in binding if _covers(problem, rule, week)]
            found.append(Load(needed, _free(problem, hours, covering)))
        return max(found, key=lambda load: load.excess)

    def periods_of(courses: Iterable[str]) -> dict[str, int]:
        return {course: sum(lengths(course).values()) for course in courses}

    found = {}
    for who in filter(wanted, (Resource("teacher", teacher.name) for teacher in problem.teachers)):
        found[who] = tightest(periods_of(attendance.of(who)), rules[who])
    for node in tree.expand(group.name for group in problem.classes):
        lineage = [Resource("class", name) for name in tree.lineage(node)]
        if not any(map(wanted, lineage)):
            continue
        courses = periods_of(attendance.of_nodes(tree.lineage(node)))
        load = tightest(courses, [rule for who in lineage for rule in rules[who]], students=True)
        for who in filter(wanted, lineage):  # a class is as full as the fullest of its parts
            found[who] = max(found.get(who, load), load, key=lambda part: part.excess)
    rooms = list(filter(wanted, (Resource("room", room.name) for room in problem.rooms)))
    in_rooms = _in_rooms(attendance.courses if rooms else (), timetable, lengths)
    return found | {who: tightest(in_rooms[who.name], rules[who]) for who in rooms}


def _rules_by_subject(problem: Problem) -> dict[Resource, list[Constraint]]:
    rules: dict[Resource, list[Constraint]] = defaultdict(list)
    for rule in problem.constraints:
        if rule.subject and rule.goal is None:
            rules[rule.subject].append(rule)
    return rules


def _lengths(problem: Problem, course: Course, timetable: Timetable) -> dict[Meeting, int]:
    """The periods that each meeting takes in a week, over all its days. An unplaced one counts its shortest time."""
    found = {}
    for meeting, length in zip(course.meetings, course.lengths, strict=True):
        place = timetable.placements.get(meeting)
        time = problem.time_of(meeting, place) if place else None
        found[meeting] = max(length, time.length * len(time.days)) if time else course.fewest_periods(length)
    return found


def _teaching_hours(problem: Problem) -> set[int]:
    """Where courses list their times, each day from the first of them to the last; or else the whole week."""
    week = problem.week
    spans: dict[int, tuple[int, int]] = {}
    for times in {id(course.times): course.times for course in problem.courses}.values():
        for time in times:
            for day in time.days:
                start, end = spans.get(day, (time.start, time.end))
                spans[day] = min(start, time.start), max(end, time.end)
    if not spans:
        return set(range(week.n_slots))
    return {week.slot(day, tick) for day, span in spans.items() for tick in range(*span)}


def _covers(problem: Problem, rule: Constraint, week: Sequence[str]) -> bool:
    if not week:
        return rule.courses is None and rule.during is None
    return all(problem.holds_for(rule, course) and (rule.courses is None or course in rule.courses) for course in week)


def _attended(problem: Problem, courses: Iterable[str], periods: Mapping[str, int]) -> int:
    """The periods that one student attends: one course of each block, and perhaps only one of the electives."""
    choices: dict[object, int] = defaultdict(int)
    for course in map(problem.course.__getitem__, courses):
        optional = problem.electives_may_overlap and not course.required
        choice = (course.block, course.term) if course.block else None if optional else course.id
        choices[choice] = max(choices[choice], periods[course.id])
    return sum(choices.values())


def _in_rooms(
    courses: Iterable[Course], timetable: Timetable, lengths: Callable[[str], Mapping[Meeting, int]]
) -> dict[str, dict[str, int]]:
    found: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for course in courses:
        only = course.rooms[0] if len(course.rooms) == 1 else ()
        for meeting, length in lengths(course.id).items():
            placement = timetable.placements.get(meeting)
            for room in placement.rooms if placement else only:
                found[room][course.id] += length
    return found


def _free(problem: Problem, hours: set[int], rules: Sequence[Constraint]) -> int:
    week = problem.week
    closed = {slot for rule in rules if isinstance(rule, TimeRule) and not rule.start_only for slot in rule.slots}
    days = [0] * week.n_days
    for slot in hours - closed:
        days[slot // week.n_periods] += 1
    limits = [rule for rule in rules if isinstance(rule, Limit) and rule.slots is None]
    for limit in limits:
        if limit.measure is Measure.LOAD and limit.per_day:
            days = [min(free, limit.per_day) for free in days]
    most_days = min(
        (limit.per_week for limit in limits if limit.measure is Measure.DAYS and limit.per_week), default=None
    )
    return sum(sorted(days, reverse=True)[:most_days])
