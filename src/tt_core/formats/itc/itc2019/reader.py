"""An instance as a Problem in clock time. Its classes are our courses, and its courses our offerings."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from xml.etree.ElementTree import Element

from tt_core.model import (
    NO_ROOM,
    Constraint,
    Course,
    Limit,
    Link,
    Measure,
    Offering,
    OptionPrice,
    Problem,
    Relation,
    Resource,
    Room,
    RoomRule,
    Student,
    Text,
    Time,
    TimeRule,
    Travel,
    clock_week,
)
from tt_core.model.clock import MAX_TRAVEL, MINUTES_A_DAY
from tt_core.model.times import MAX_WEEKS
from tt_core.spelling.days import WEEKDAYS
from tt_core.system.collector import collector_paused

from ...log import brief
from .elements import File

DAYS = WEEKDAYS["en"]
_GOALS = {"time": "time", "room": "room", "distribution": "distribution", "student": "student_clash"}
_LINKS = {
    "SameStart": Link.SAME_PERIOD, "SameTime": Link.SAME_TIME, "DifferentTime": Link.DIFFERENT_TIME,
    "SameDays": Link.SAME_DAY, "DifferentDays": Link.DAYS_APART, "SameWeeks": Link.SAME_WEEKS,
    "DifferentWeeks": Link.DIFFERENT_WEEKS, "SameRoom": Link.SAME_ROOM, "DifferentRoom": Link.DIFFERENT_ROOM,
    "Overlap": Link.TOGETHER, "NotOverlap": Link.NOT_TOGETHER, "SameAttendees": Link.SAME_ATTENDEES,
    "Precedence": Link.IN_ORDER, "WorkDay": Link.WITHIN, "MinGap": Link.GAP,
}  # fmt: skip
_N_PARAMETERS = dict.fromkeys(_LINKS, 0) | {
    "WorkDay": 1,
    "MinGap": 1,
    "MaxDays": 1,
    "MaxDayLoad": 1,
    "MaxBreaks": 2,
    "MaxBlock": 2,
}


@collector_paused()
def read_itc2019(path: str | os.PathLike[str]) -> Problem:
    return _Reader(File(path, "problem")).problem(Path(path))


class _Reader:
    def __init__(self, file: File) -> None:
        self.file, root = file, file.root
        n_slots = file.number(root, "slotsPerDay", 1, MINUTES_A_DAY)
        if MINUTES_A_DAY % n_slots:
            file.refuse(root, Text("slotsPerDay must divide a day into whole minutes"))
        days, n_weeks = DAYS[: file.number(root, "nrDays", 1, len(DAYS))], file.number(root, "nrWeeks", 1, MAX_WEEKS)
        self.week = clock_week(days, minutes=MINUTES_A_DAY // n_slots, n_weeks=n_weeks)
        self.rooms: dict[str, Room] = {}
        self.courses: dict[str, Course] = {}
        self.offerings: dict[str, Offering] = {}
        self.constraints: list[Constraint] = [OptionPrice(goal="time")]
        self._times: dict[tuple[tuple[str, str], ...], Time] = {}

    def _section(self, name: str, tag: str) -> list[Element]:
        parts = self.file.children(
            self.file.root, name, "optimization", "rooms", "courses", "distributions", "students"
        )
        return [child for part in parts for child in self.file.children(part, tag)]

    def problem(self, path: Path) -> Problem:
        file = self.file
        travel = self._rooms(self._section("rooms", "room"))
        for element in self._section("courses", "course"):
            self._offering(element)
        self.constraints += map(self._distribution, self._section("distributions", "distribution"))
        students: dict[str, Student] = {}
        for element in self._section("students", "student"):
            asked = dict.fromkeys(
                file.known(child, "id", self.offerings, "course") for child in file.children(element, "course")
            )
            name = file.new(element, students)
            students[name] = Student(name=name, requests=tuple(asked), origin=file.origin(element))
        if (weights := file.root.find("optimization")) is None:
            file.refuse(file.root, Text("there is no <optimization>"))
        return Problem(
            week=self.week,
            courses=tuple(self.courses.values()),
            rooms=tuple(self.rooms.values()),
            constraints=tuple(self.constraints),
            weights={goal: float(file.number(weights, name, default=0)) for name, goal in _GOALS.items()},
            students=tuple(students.values()),
            offerings=tuple(self.offerings.values()),
            travel=travel,
            title=file.root.get("name", ""),
            name=path.stem,
            format="itc2019",
            sources=(str(path),),
        )

    def _rooms(self, elements: list[Element]) -> Travel:
        file, week, travel = self.file, self.week, {}
        for element in elements:
            name = file.new(element, self.rooms)
            # A class's listed rooms are the whole rule: they are often smaller than its limit.
            self.rooms[name] = Room(name=name, origin=file.origin(element))
        for element, room in zip(elements, self.rooms.values(), strict=True):
            for way in file.children(element, "travel", "unavailable"):
                other = file.known(way, "room", self.rooms, "room")
                travel[room.name, other] = file.number(way, "value", 0, MAX_TRAVEL)
            closed: dict[frozenset[int], set[int]] = defaultdict(set)
            for child in element.findall("unavailable"):
                (days, weeks), start = file.dates(child, week, may_be_none=True), file.number(child, "start")
                end = min(week.n_periods, start + file.number(child, "length"))
                for day in days:
                    closed[weeks].update(range(week.slot(day, start), week.slot(day, end)))
            who = Resource("room", room.name)
            self.constraints += [
                TimeRule(
                    subject=who, slots=frozenset(slots), weeks=weeks, flat=True, label="unavailable", origin=room.origin
                )
                for weeks, slots in closed.items()
            ]
        return Travel(rooms=travel)

    def _offering(self, element: Element) -> None:
        file, configurations = self.file, []
        name = file.new(element, self.offerings)
        for config in file.children(element, "config"):
            parts = [file.children(part, "class") for part in file.children(config, "subpart")]
            part_of = {file.word(section, "id"): index for index, part in enumerate(parts) for section in part}
            if not parts or not all(parts):
                file.refuse(config, Text("a config or one of its subparts is empty"))
            configurations.append(
                tuple(tuple(self._course(section, name, part_of) for section in part) for part in parts)
            )
        if not configurations:
            file.refuse(element, Text("this course has no config"))
        self.offerings[name] = Offering(id=name, configurations=tuple(configurations), origin=file.origin(element))

    def _course(self, element: Element, offering: str, siblings: dict[str, int]) -> str:
        file = self.file
        name, origin = file.new(element, self.courses), file.origin(element)
        penalties = {
            file.known(child, "id", self.rooms, "room"): file.number(child, "penalty", default=0)
            for child in file.children(element, "room", "time")
        }
        needs_room = file.flag(element, "room", True)
        # A solution gives no length, so of two options that differ only in that, the first is meant.
        times = {
            (option.days, option.start, option.weeks): option
            for option in map(self._time, reversed(element.findall("time")))
        }
        self.courses[name] = Course(
            id=name,
            name=f"course {offering}",
            rooms=tuple((room,) for room in penalties) if needs_room else NO_ROOM,
            times=tuple(reversed(times.values())),
            limit=file.number(element, "limit"),
            parent=file.known(element, "parent", siblings, "class of this config")
            if "parent" in element.attrib
            else None,
            origin=origin,
        )
        self.constraints += self._room_prices(self.courses[name], penalties if needs_room else {})
        return name

    def _time(self, element: Element) -> Time:
        if (same := tuple(element.attrib.items())) not in self._times:
            file, n_periods = self.file, self.week.n_periods
            (days, weeks), start = file.dates(element, self.week), file.number(element, "start", 0, n_periods - 1)
            length, price = (
                file.number(element, "length", 1, n_periods - start),
                file.number(element, "penalty", default=0),
            )
            self._times[same] = Time(days=days, start=start, length=length, weeks=weeks, price=price)
        return self._times[same]

    @staticmethod
    def _room_prices(course: Course, penalties: dict[str, int]) -> Iterator[RoomRule]:
        """A wish for the rooms below each penalty, worth the step up to it."""
        below = 0
        for level in sorted(set(penalties.values()) - {0}):
            better = tuple((room,) for room, penalty in penalties.items() if penalty < level)
            yield RoomRule(
                courses=(course.id,), goal="room", strength=level - below, options=better, origin=course.origin
            )
            below = level

    def _distribution(self, element: Element) -> Constraint:
        file, text = self.file, self.file.word(element, "type")
        found = re.fullmatch(r"(\w+)(?:\((\d{1,6}(?:,\d{1,6})*)\))?", text.replace(" ", ""), re.ASCII)
        kind, numbers = (
            (found[1], [int(argument) for argument in (found[2] or "").split(",") if argument]) if found else ("", [])
        )
        if _N_PARAMETERS.get(kind) != len(numbers):
            file.refuse(
                element,
                Text('there is no distribution type "{text}"', text=brief(text)),
            )
        ids = tuple(file.known(child, "id", self.courses, "class") for child in file.children(element, "class"))
        goal = None if file.flag(element, "required", False) else "distribution"
        penalty, origin = file.number(element, "penalty", default=0) if goal else 1, file.origin(element)
        if kind in _LINKS:
            size = numbers[0] if numbers else 1
            return Relation(
                courses=ids, goal=goal, strength=penalty, link=_LINKS[kind], size=size, label=text, origin=origin
            )
        limit = Limit(courses=ids, goal=goal, measure=Measure.LENGTHS, scale=penalty, label=text, origin=origin)
        if kind == "MaxDays":
            return replace(limit, measure=Measure.WEEKDAYS, per_week=numbers[0], scale=1, strength=penalty)
        if kind == "MaxDayLoad":
            return replace(limit, per_day=numbers[0])
        if kind == "MaxBreaks":
            return replace(limit, measure=Measure.BLOCKS, per_day=numbers[0] + 1, pause=numbers[1])
        return replace(limit, measure=Measure.LONG_BLOCKS, size=numbers[0], pause=numbers[1])
