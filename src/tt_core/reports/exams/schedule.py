"""A session as people look at it: by date, by class, by teacher, by room and by student."""

from __future__ import annotations

import datetime
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from ...model import Course, Meeting, Problem, Sitting, Timetable
from ...model.halls import Post, Seats, classes_of, posts


class Held(NamedTuple):
    """An exam in its sitting."""

    exam: Course
    slot: int
    start: datetime.datetime
    end: datetime.datetime
    rooms: list[tuple[Seats, Post]]


def ends(sitting: Sitting, exam: Course) -> datetime.datetime:
    return sitting.begins + datetime.timedelta(minutes=exam.minutes or sitting.minutes)


def hours_text(start: datetime.datetime, end: datetime.datetime) -> str:
    return f"{start:%H:%M}–{end:%H:%M}"


class Schedule:
    def __init__(self, problem: Problem, timetable: Timetable) -> None:
        self.problem = problem
        # A place on a date that has fewer sittings is no place: the scorer says so.
        real = {meeting: place for meeting, place in timetable.placements.items() if problem.week.sittings[place.start]}
        self.posts = posts(problem, real)
        in_rooms = defaultdict(list)
        for post in self.posts:
            for seats in post.seats:
                in_rooms[seats.exam.id].append((seats, post))
        self.held: dict[str, Held] = {}  # in the order of the sittings
        for exam in map(problem.course.__getitem__, in_rooms):
            place = real[Meeting(exam.id, 1)]
            order, sitting = (*place.rooms, ""), self.sitting(place.start)
            rooms = sorted(in_rooms[exam.id], key=lambda pair: order.index(pair[0].room))
            self.held[exam.id] = Held(exam, place.start, sitting.begins, ends(sitting, exam), rooms)
        self.unplaced = [exam for exam in problem.courses if exam.id not in self.held]

    def sitting(self, slot: int) -> Sitting:
        sitting = self.problem.week.sittings[slot]
        assert sitting
        return sitting

    def hours(self, post: Post) -> tuple[datetime.datetime, datetime.datetime]:
        """Until its longest exam ends."""
        return self.sitting(post.slot).begins, max(self.held[seats.exam.id].end for seats in post.seats)

    @cached_property
    def duties(self) -> dict[str, list[Post]]:
        """By teacher, in the input's order. Those who have none are left out."""
        found: dict[str, list[Post]] = {teacher.name: [] for teacher in self.problem.teachers}
        for post in self.posts:
            for name in post.invigilators:
                found.setdefault(name, []).append(post)
        return {name: own for name, own in found.items() if own}

    @cached_property
    def of_class(self) -> dict[str, list[Held]]:
        """The exams that any student of a class may sit."""
        tree, at_node = self.problem.tree, defaultdict(list)
        order = {exam: index for index, exam in enumerate(self.held)}
        for exam, held in self.held.items():
            for node in tree.expand(classes_of(held.exam)):
                at_node[node].append(exam)
        found = {}
        for group in self.problem.classes:
            if exams := {exam for node in tree.overlapping(group.name) for exam in at_node[node]}:
                found[group.name] = [self.held[exam] for exam in sorted(exams, key=order.__getitem__)]
        return found

    @cached_property
    def of_student(self) -> dict[str, list[tuple[str, str]]]:
        """Each student's exams and rooms, by id and name, in the order of the sittings. Unplaced ones come last."""
        found: dict[str, list[tuple[str, str]]] = {
            cohort.name: [] for cohort in self.problem.cohorts if not cohort.classes
        }
        for exam, held in self.held.items():
            for seats, _ in held.rooms:
                seat = (exam, seats.room)
                for name in seats.names:
                    found[name].append(seat)
        for cohort in self.problem.cohorts if self.unplaced else ():
            if not cohort.classes:
                found[cohort.name] += ((exam, "") for exam in cohort.exams if exam not in self.held)
        return found
