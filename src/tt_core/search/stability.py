"""Solve again from an earlier timetable: tie meetings to places, courses to teachers, and students to sections."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import chain

from ..advice.starts import Starts
from ..advice.trial_moves import MoveTester
from ..diagnosis.choices import Choices
from ..model import Constraint, Course, KeepSections, Meeting, Placement, Problem, RoomRule, Timetable
from ..model.comparison import Places, places_by_course
from ..model.domains import is_split
from ..model.goals import MOVED, ROOM_CHANGED, SECTION_CHANGED, STABILITY_GOALS, TEACHER_CHANGED
from ..model.matching import claim
from ..model.problem import MAX_WEIGHT, MILLION
from ..model.staff_rules import KeepTeachers
from ..scoring import check_week
from .drivers import driver_for
from .hand_moves import held

MOVES_PER_TEACHER = 2  # another teacher costs as much as moving this many meetings
ROOM_CHANGES_PER_MOVE = 10  # a move costs as much as this many
LEAVERS_PER_CLASH = 20  # students who change sections: a chain of them may trade places to spare one a clash
SECTION_STRENGTH = 0.25  # of each section that a student leaves, beside 1 for leaving any
ROOM_SHARE_OF_CLASH = 0.9  # the price of another room for a meeting that must move, in students' clashes
MARGIN = 10  # units of the dearest goal: room for the cost that new and displaced meetings bring


def anchor(problem: Problem, earlier: Timetable) -> tuple[Problem, Timetable]:
    """The problem with a price on every departure from `earlier`, and the timetable to start from.

    Weights for changes that the problem has already are kept. Otherwise they are set so high that no other goal is
    worth a move or another room, and only a clash is worth another section. Moves by hand are pinned.
    """
    own = tuple(constraint for constraint in problem.constraints if constraint.goal not in STABILITY_GOALS)
    plain = problem if len(own) == len(problem.constraints) else replace(problem, constraints=own)
    rules, start = _ties(plain, earlier)
    timetable = Timetable(start, enrolments=earlier.enrolments)
    weights = {**problem.weights, **_weights(plain, timetable)}
    if teachers := list(_teacher_ties(plain, earlier)):
        rules += teachers
        weights.setdefault(TEACHER_CHANGED, min(MOVES_PER_TEACHER * weights[MOVED], MAX_WEIGHT))
    if problem.students and earlier.enrolments:
        sections = {student: tuple(dict.fromkeys(taken)) for student, taken in earlier.enrolments.items()}
        rules.append(KeepSections(goal=SECTION_CHANGED, sections=sections, flat=True))
        rules.append(KeepSections(goal=SECTION_CHANGED, sections=sections, strength=SECTION_STRENGTH))
        clash = weights.get("student_clash") or math.inf
        weights.setdefault(SECTION_CHANGED, min(clash / LEAVERS_PER_CLASH, weights[ROOM_CHANGED]))
        if clash < weights[ROOM_CHANGED] and problem.weights.keys().isdisjoint((MOVED, ROOM_CHANGED)):
            # A meeting that must move anyway keeps its room only if no student gets a clash by that.
            strength = ROOM_SHARE_OF_CLASH * clash / weights[ROOM_CHANGED]
            rules = [replace(rule, strength=strength) if _is_displaced_room(rule, start) else rule for rule in rules]
    return replace(problem, constraints=(*own, *rules), weights=weights), timetable


def _teacher_ties(problem: Problem, earlier: Timetable) -> Iterator[Constraint]:
    """A goal for each course that has a choice, to keep those of its earlier teachers who are still candidates."""
    for course in problem.courses:
        places = filter(None, map(earlier.placements.get, course.meetings)) if course.teacher_choices else ()
        had = next((place.teachers for place in places if place.teachers), ())
        if kept := tuple(name for name in had if name in course.candidates):
            yield KeepTeachers(courses=(course.id,), goal=TEACHER_CHANGED, teachers=kept)


def _is_displaced_room(rule: Constraint, start: Container[Meeting]) -> bool:
    """Whether a goal asks for the earlier room of a meeting that cannot keep its time."""
    if not isinstance(rule, RoomRule) or not rule.courses or rule.meeting is None:
        return False
    return Meeting(rule.courses[0], rule.meeting) not in start


def _ties(problem: Problem, earlier: Timetable) -> tuple[list[Constraint], dict[Meeting, Placement]]:
    """The goals and rules that tie meetings to their earlier places, and those of the places that are still allowed."""
    driver, starts = driver_for(problem), problem.once(Starts)
    rules: list[Constraint] = []
    start: dict[Meeting, Placement] = {}
    for course, places, kept in _renumbered(problem, earlier):
        usable = {n: place for n, place in kept.items() if starts.allows_place(Meeting(course.id, n), place)}
        # A place that no meeting could keep is as good as its own to any of them: they are interchangeable.
        spare = [place for place in places.values() if place not in usable.values()]
        for number, place in kept.items():
            meeting, homes = Meeting(course.id, number), dict.fromkeys([place, *spare])
            times = [problem.time_of(meeting, home) for home in homes]
            rules.append(replace(driver.keep_to(problem, meeting, times), goal=MOVED))
            options = tuple(dict.fromkeys(home.rooms for home in homes))
            # Of two that want one room, the one that was moved by hand keeps it.
            strength = 2 if meeting in earlier.by_hand else 1
            ids = (course.id,)
            rules.append(RoomRule(courses=ids, meeting=number, goal=ROOM_CHANGED, options=options, strength=strength))
        start.update((Meeting(course.id, number), place) for number, place in usable.items())
    return rules + held(problem, earlier, start), _in_valid_rooms(problem, start)


def _renumbered(problem: Problem, earlier: Timetable) -> Iterator[tuple[Course, Places, Places]]:
    """Each course with its earlier places: by their numbers then, and by the meetings that take them over."""
    by_course = places_by_course(problem, earlier)
    leaders: dict[tuple[str, str], Places] = {}  # the first course of each block, which the others follow
    for course in problem.courses:
        if places := by_course.get(course.id):
            kept = _renumber(problem, course, places, leaders.get((course.term, course.block), {}))
            if course.block:
                leaders.setdefault((course.term, course.block), kept)
            yield course, places, kept


def _renumber(problem: Problem, course: Course, places: Places, leader: Places) -> Places:
    """Deal a course's earlier places to its meetings, so that as many as possible can stay.

    Numbers are kept where that works. A new pin on meeting 1 may name the time that meeting 2 had, and then they trade.
    """
    numbers, starts = range(1, len(course.lengths) + 1), problem.once(Starts)
    holder: dict[int, int] = {}  # by earlier number, the meeting that gets its place

    def wishes(number: int) -> list[int]:
        led = leader[number].start if number in leader else None
        possible = [old for old, place in places.items() if starts.allows_place(Meeting(course.id, number), place)]
        return sorted(possible, key=lambda old: (places[old].start != led, old != number))

    for number in numbers:
        for old in wishes(number)[:1]:
            if old not in holder and (old == number or number in leader):
                holder[old] = number
    # Those with the fewest starts choose first, and a pinned meeting goes before one that was added.
    for number in sorted(numbers, key=lambda n: len(problem.once(Choices).times[Meeting(course.id, n)])):
        if number not in holder.values():
            claim(number, wishes, holder, set())
    for number in numbers:
        left = [old for old in places if old not in holder]
        if left and number not in holder.values():
            holder[number if number in left else left[0]] = number
    return {number: places[old] for old, number in holder.items()}


def _in_valid_rooms(problem: Problem, start: dict[Meeting, Placement]) -> dict[Meeting, Placement]:
    """A meeting whose room is no longer allowed keeps its time, in a room that is vacant if there is one."""
    domains = problem.once(Choices).domains
    valid, homeless = {}, []
    for meeting, place in start.items():
        options = domains.of(meeting).rooms
        spellings = (rooms for rooms in options if set(rooms) == set(place.rooms))
        is_offered = place.rooms in options or is_split(problem.course[meeting.course], place.rooms, options)
        rooms = place.rooms if is_offered else next(spellings, None)
        if rooms is None or domains.closing(meeting, problem.time_of(meeting, place), rooms):
            homeless.append(meeting)
        else:
            valid[meeting] = place if rooms is place.rooms else replace(place, rooms=rooms)
    if not homeless:
        return valid
    tester = MoveTester(problem, Timetable(valid), goals=False)
    for meeting in homeless:
        lesson = tester.lesson_at(meeting, start[meeting])
        rooms = next(chain(tester.vacant(lesson, ()), domains.open_rooms(meeting, lesson.time)))
        valid[meeting] = replace(start[meeting], rooms=rooms)
        tester.occupancy.put(meeting, tester.in_rooms(lesson, rooms))
    return valid


def _weights(problem: Problem, start: Timetable) -> dict[str, float]:
    given = problem.weights
    if MOVED in given:
        return {ROOM_CHANGED: given.get(ROOM_CHANGED, given[MOVED] / ROOM_CHANGES_PER_MOVE)}
    enough = _most_to_gain(problem, start) + 1
    room = given.get(ROOM_CHANGED, min(enough, MAX_WEIGHT / ROOM_CHANGES_PER_MOVE))
    return {ROOM_CHANGED: float(room), MOVED: float(min(max(room, enough) * ROOM_CHANGES_PER_MOVE, MAX_WEIGHT))}


def _most_to_gain(problem: Problem, start: Timetable) -> int:
    """More than changing one meeting can save: a cost falls only if a course that it is about changes."""
    stakes: dict[str, float] = defaultdict(float)
    for violation in check_week(problem, start).violations:
        if violation.goal and violation.constraint:
            whole_week = violation.kind in ("limit", "room count", "fairness")
            for course in violation.constraint.courses or () if whole_week else {m.course for m in violation.meetings}:
                stakes[course] += violation.cost
    others = [weight for goal, weight in problem.weights.items() if goal not in STABILITY_GOALS]
    dearest = max([0.0, *others, *(price / MILLION for price in map(problem.price, problem.constraints))])
    return math.ceil(max(stakes.values(), default=0) + MARGIN * dearest)
