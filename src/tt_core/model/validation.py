"""Refuse a problem that is not well formed. Readers make none such, but Python code can, and the kernel checks nothing.

A well-formed problem may still have no timetable: that is for `diagnosis` to say.
"""

from __future__ import annotations

from collections.abc import Container, Mapping
from datetime import date, time
from operator import attrgetter
from typing import Any

from . import (
    Constraint,
    Course,
    DayPattern,
    Fit,
    Limit,
    Link,
    Listing,
    Measure,
    Meeting,
    Pairing,
    Period,
    Placement,
    Problem,
    Relation,
    Resource,
    Room,
    RoomCount,
    RoomFit,
    RoomRule,
    StudentClass,
    Teacher,
    Term,
    TimeRule,
    Timetable,
    Week,
    clock_validation,
)
from .calendar import MAX_DAYS, MAX_PERIODS, MAX_SLOTS
from .checker import Checker
from .clock import TimeOption
from .constraints import OptionPrice, OptionRule
from .day_sets import MAX_DAY_SETS


def validate(problem: Problem) -> None:
    """Raises InputError, naming each field that is wrong."""
    checker = _ProblemChecker()
    checker.shape(problem)
    checker.raise_any(problem)  # the rest relies on these
    checker.contents(problem)
    checker.raise_any(problem)


def validate_timetable(problem: Problem, timetable: Timetable, *, earlier: bool = False) -> None:
    """An `earlier` timetable may have meetings and rooms that are gone."""
    checker = Checker()
    if checker.is_a("timetable", timetable, Timetable) and checker.is_a("placements", timetable.placements, Mapping):
        for meeting, at in timetable.placements.items():
            checker.owner = f"placements[{meeting!r}]"
            if not (checker.is_a("key", meeting, Meeting) and checker.is_a("value", at, Placement)):
                continue
            checker.whole("start", at.start, 0, problem.week.n_slots - 1)
            if not problem.week.minutes:
                checker.is_a("time", at.time, type(None))
            elif checker.is_a("time", at.time, TimeOption) and at.time:
                clock_validation.check_time(checker, "time", at.time, problem.week)
            if earlier:
                checker.tuple_of("rooms", at.rooms, str)
                continue
            checker.names("rooms", at.rooms, problem.room, "rooms")
            if checker.names("course", (meeting.course,), problem.course, "courses"):
                checker.whole("number", meeting.number, 1, len(problem.course[meeting.course].lengths))
        students = {each.name for each in problem.students}
        for student, courses in timetable.enrolments.items() if not earlier else ():
            checker.owner = f"enrolments[{student!r}]"
            checker.names("key", (student,), students, "students")
            checker.names("value", courses, problem.course, "courses")
    checker.raise_any(problem)


class _ProblemChecker(Checker):
    def shape(self, problem: Problem) -> None:
        if not self.is_a("problem", problem, Problem):
            return
        self.owner = "Problem"
        week = problem.week
        if (
            self.is_a("week", week, Week)
            and self.tuple_of("week.days", week.days, str)
            and self.tuple_of("week.periods", week.periods, Period)
        ):
            self.unique("week.days", week.days)
            if week.minutes:
                clock_validation.check_week(self, week)
            elif self.whole("week.n_days", week.n_days, 1, MAX_DAYS) & self.whole(
                "week.n_periods", week.n_periods, 1, MAX_PERIODS
            ):
                self.whole("week.n_slots", week.n_slots, 1, MAX_SLOTS)
        for field, kind, key in (
            ("courses", Course, "id"),
            ("teachers", Teacher, "name"),
            ("classes", StudentClass, "name"),
            ("rooms", Room, "name"),
            ("terms", Term, "name"),
        ):
            if self.tuple_of(field, getattr(problem, field), kind):
                names = tuple(map(attrgetter(key), getattr(problem, field)))
                if self.tuple_of(f"{field}.{key}", names, str):
                    self.unique(field, names)
        self.tuple_of("constraints", problem.constraints, Constraint)
        if self.is_a("weights", problem.weights, Mapping):
            for goal, weight in problem.weights.items():
                self.weight(f"weights[{goal!r}]", weight)

    def contents(self, problem: Problem) -> None:
        self.problem = problem
        self.known: dict[str, tuple[Container[str], str]] = {
            "teacher": ({each.name for each in problem.teachers}, "teachers"),
            "class": ({each.name for each in problem.classes}, "classes"),
            "room": (problem.room, "rooms"),
        }
        self.all_slots = frozenset(range(problem.week.n_slots))
        self.seen: set[int] = set()  # option lists, which many courses share by identity
        self.good_options: set[tuple[str, ...]] = set()
        for room in problem.rooms:
            self.owner, self.origin = f"Room({room.name!r})", room.origin
            self.whole("seats", 0 if room.seats is None else room.seats)
            self.is_a("building", room.building, str)
            self.is_a("campus", room.campus, str)
        self.other_times(problem.week)
        swaps: dict[date, int] = {}
        for term in problem.terms:
            self.owner, self.origin = f"Term({term.name!r})", term.origin
            self.tuple_of("parts", term.parts, str)
            for field in ("holidays", "teaching_days", "weeks_off"):
                self.tuple_of(field, getattr(term, field), date)
            self.swap_days(term, swaps)
            for field in ("first_day", "last_day"):
                self.is_a(field, getattr(term, field) or date.min, date)
        self.classes()
        for course in problem.courses:
            self.owner, self.origin = f"Course({course.id!r})", course.origin
            self.course(course)
            clock_validation.check_course(self, course, problem, self.seen)
        self.raise_any(problem)
        clock_validation.check_problem(self, problem)
        self.blocks()
        self.codes()
        for index, constraint in enumerate(problem.constraints):
            self.owner, self.origin = f"Problem.constraints[{index}]", constraint.origin
            self.constraint(constraint)
            clock_validation.check_constraint(self, constraint, problem.week)

    def other_times(self, week: Week) -> None:
        for period in week.periods:
            self.owner, self.origin = f"Period({period.name!r})", None
            for each in period.other_times if self.tuple_of("other_times", period.other_times, tuple) else ():
                if self.whole("len(other_times[…])", len(each), 3, 3):
                    self.whole("other_times[…][0]", each[0], 0, week.n_days - 1)
                    self.tuple_of("other_times[…]", tuple(filter(None, each[1:])), time)

    def swap_days(self, term: Term, seen: dict[date, int]) -> None:
        for each in term.swap_days if self.tuple_of("swap_days", term.swap_days, tuple) else ():
            if (
                self.whole("len(swap_days[…])", len(each), 2, 2)
                and self.is_a("swap_days[…][0]", each[0], date)
                and self.whole("swap_days[…][1]", each[1], 0, 6)
                and seen.setdefault(*each) != each[1]
            ):
                self.wrong("swap_days", f"gives {each[0]} a second weekday", f"{each[0]} の曜日が2通りあります")

    def classes(self) -> None:
        by_name = {each.name: each for each in self.problem.classes}
        rooted: set[str] = set()
        for each in by_name.values():
            self.owner, self.origin = f"StudentClass({each.name!r})", each.origin
            self.whole("students", each.students)
            parent = () if each.part_of is None else (each.part_of,)
            for field, names in (("members", each.members), ("part_of", parent)):
                if self.names(field, names, by_name, "classes") and any(by_name[name].members for name in names):
                    self.wrong(field, "names a class that has members", "members のあるクラスは指定できません")
            if each.members and parent:
                self.wrong("part_of", "cannot go with members", "members と同時には指定できません")
            path, name = set(), each.part_of
            while isinstance(name, str) and name in by_name and name not in rooted and name not in path:
                path.add(name)
                name = by_name[name].part_of
            if isinstance(name, str) and name in path:
                self.wrong("part_of", "leads round in a circle", "所属が循環しています")
            rooted |= path

    def course(self, course: Course) -> None:
        self.names("classes", course.classes, *self.known["class"])
        self.names("teachers", course.teachers, *self.known["teacher"])
        self.options("rooms", course.rooms)
        if self.is_a("lengths", course.lengths, tuple):
            for length in course.lengths:
                self.whole("lengths[…]", length, 1)
        self.whole("students", course.students)
        self.one_of("weeks", course.weeks, ("", "odd", "even"))
        if not type(course.name) is type(course.term) is type(course.block) is str:
            for field in ("name", "term", "block"):
                self.is_a(field, getattr(course, field), str)
        if course.listed_as != () and self.tuple_of("listed_as", course.listed_as, Listing):
            for each in course.listed_as:
                self.is_a("listed_as[…].code", each.code, str)
                self.is_a("listed_as[…].name", each.name, str)
                self.names("listed_as[…].classes", each.classes, *self.known["class"])
                self.names("listed_as[…].teachers", each.teachers, *self.known["teacher"])

    def codes(self) -> None:
        """A timetable's rows are told apart by code and term."""
        taken = {(course.id, course.term) for course in self.problem.courses if not course.listed_as}
        for course in self.problem.courses:
            for each in course.listed_as:
                if (each.code, course.term) in taken:
                    self.owner, self.origin = f"Course({course.id!r})", each.origin
                    self.wrong(
                        "listed_as",
                        f"has the code {each.code!r}, which its term has already",
                        f"コード {each.code!r} が同じ学期の中で重複しています",
                    )
                taken.add((each.code, course.term))

    def blocks(self) -> None:
        counts: dict[tuple[str, str], int] = {}
        for course in self.problem.courses:
            n = len(course.lengths)
            if course.block and n and counts.setdefault((course.term, course.block), n) != n:
                self.owner, self.origin = f"Course({course.id!r})", course.origin
                self.wrong(
                    "lengths",
                    f"must have as many meetings as the rest of block {course.block!r}",
                    f"週回数をブロック {course.block!r} のほかの科目とそろえてください",
                )

    def options(self, field: str, options: Any) -> None:
        if id(options) in self.seen or not self.is_a(field, options, tuple):
            return
        self.seen.add(id(options))
        try:
            fresh = set(options) - self.good_options
        except TypeError:
            fresh = options
        for option in fresh:
            if self.names(f"{field}[…]", option, *self.known["room"]):
                self.good_options.add(option)

    def slots(self, field: str, slots: Any) -> None:
        if self.is_a(field, slots, frozenset) and slots and not slots <= self.all_slots:
            for slot in slots - self.all_slots:
                self.whole(f"{field}[…]", slot, 0, len(self.all_slots) - 1)

    def during(self, term: Term) -> None:
        named = self.is_a("during.name", term.name, str) and self.tuple_of("during.parts", term.parts, str)
        if named and not term.parts:
            self.names("during", (term.name,), self.problem.term_parts, "terms")

    def pattern(self, rule: DayPattern) -> None:
        if rule.goal is not None or rule.subject or rule.during or not isinstance(rule.courses, tuple):
            self.wrong(
                "",
                "must have courses, and no goal, subject or term",
                "courses を指定し、goal・subject・during は None にしてください",
            )
        elif self.tuple_of("days", rule.days, tuple) and self.whole("len(days)", len(rule.days), 1, MAX_DAY_SETS):
            known = (self.problem.course.get(each) for each in rule.courses if isinstance(each, str))
            counts = {len(course.lengths) for course in known if course and course.lengths}
            for days in rule.days:
                in_week = all(self.whole("days[…][…]", day, 0, self.problem.week.n_days - 1) for day in days)
                if in_week and not counts | {len(days)} <= {len(set(days))}:
                    self.wrong(
                        "days",
                        f"must have a different day for each meeting, and {days} has not",
                        f"各回に別の曜日を1つずつ指定してください（値は {days}）",
                    )

    def constraint(self, each: Constraint) -> None:
        subject = each.subject
        is_resource = subject is not None and self.is_a("subject", subject, Resource)
        if subject and is_resource and self.one_of("subject.kind", subject.kind, tuple(self.known)):
            self.names("subject", (subject.name,), *self.known[subject.kind])
        for field in ("courses", "others"):
            if (ids := getattr(each, field, None)) is not None:
                self.names(field, ids, self.problem.course, "courses", once=False)
        if each.goal is not None and self.is_a("goal", each.goal, str) and not each.goal:
            self.wrong("goal", "must be a name, or None for a rule", "名前か、必須の条件なら None にしてください")
        self.weight("strength", each.strength)
        if each.during is not None and self.is_a("during", each.during, Term):
            self.during(each.during)
        if (meeting := getattr(each, "meeting", None)) is not None:
            self.whole("meeting", meeting, 1)
        match each:
            case TimeRule():
                self.slots("slots", each.slots)
            case RoomRule():
                self.options("options", each.options)
            case RoomFit():
                self.is_a("fit", each.fit, Fit)
            case RoomCount():
                self.whole("most", each.most)
                if (each.sites, each.per_site) != (None, None) and self.is_a("sites", each.sites, tuple):
                    self.whole("per_site", each.per_site or 0)
                    for site in each.sites or ():
                        self.options("sites", site)
            case Limit():
                self.is_a("measure", each.measure, Measure)
                self.slots("slots", frozenset() if each.slots is None else each.slots)
                for field in ("per_day", "per_week", "size"):
                    self.whole(field, getattr(each, field))
            case Relation():
                self.is_a("link", each.link, Link)
                self.is_a("pairing", each.pairing, Pairing)
                self.whole("size", each.size)
                self.slots("skip", each.skip)
            case DayPattern():
                self.pattern(each)
            case OptionRule() | OptionPrice():
                pass
            case _:
                self.wrong("", "must be one of the subclasses of Constraint", "Constraint のサブクラスを使ってください")
