"""Refuse a problem that is not well formed. Readers make none such, but Python code can, and the kernel checks nothing.

A well-formed problem may still have no timetable: that is for `diagnosis` to say.
"""

from __future__ import annotations

from collections.abc import Container, Mapping
from datetime import date
from weakref import WeakValueDictionary

from .calendar import MAX_DAYS, MAX_PERIODS, MAX_SLOTS, Term, Week
from .clock import MAX_CLOCK_DAYS, MAX_TIMES, MAX_TRAVEL, MINUTES_A_DAY, Travel
from .constraints import (
    Constraint,
    DayPattern,
    ExamGoal,
    KeepSections,
    Limit,
    OptionPrice,
    OptionRule,
    Relation,
    RoomCount,
    RoomFit,
    RoomRule,
    TimeRule,
)
from .dated_validation import check_dated, check_placed
from .day_sets import MAX_DAY_SETS
from .entities import Course, RoomOption
from .exam_validation import check_no_exams, check_session
from .field_checks import Checker
from .messages import Text
from .problem import MAX_WEIGHT, Problem, Timetable
from .staff_rules import StaffRule
from .staff_validation import check_choices, check_staff_rule
from .student_validation import check_students
from .times import MAX_WEEKS, Time

_AS_READ: WeakValueDictionary[int, Problem] = WeakValueDictionary()  # by identity


def as_read(problem: Problem) -> Problem:
    """Note that a reader of ours built this very object, so that mypy has held its fields to their types."""
    _AS_READ[id(problem)] = problem
    return problem


def validate(problem: Problem) -> None:
    """Raises InputError, naming each field that is wrong."""
    checker = _ProblemChecker()
    if _AS_READ.get(id(problem)) is problem:  # only its mappings can have been changed since
        checker.types("Problem.weights", problem.weights, Mapping[str, float])
        checker.types("Problem.travel", problem.travel, Travel)
    else:
        checker.types("Problem", problem, Problem)
    checker.raise_any(problem)
    checker.shape(problem)
    checker.raise_any(problem)  # the rest relies on these
    checker.contents(problem)
    checker.raise_any(problem)


def validate_timetable(problem: Problem, timetable: Timetable, *, earlier: bool = False) -> None:
    """An `earlier` timetable may have meetings and rooms that are gone."""
    checker = Checker()
    checker.types("timetable", timetable, Timetable)
    checker.raise_any(problem)
    week = problem.week
    for meeting, place in timetable.placements.items():
        checker.owner = f"placements[{meeting!r}]"
        checker.whole("start", place.start, 0, week.n_slots - 1)
        if place.time and week.minutes:
            _check_time(checker, "time", place.time, week)
        elif place.time:
            checker.wrong("time", Text("needs a week in clock time"))
        elif week.minutes:
            checker.wrong("time", Text("must be a TimeOption in clock time"))
        if not earlier:
            checker.names("rooms", place.rooms, problem.room, "rooms")
            if checker.names("course", (meeting.course,), problem.course, "courses"):
                checker.whole("number", meeting.number, 1, len(problem.course[meeting.course].lengths))
    if not earlier:
        check_placed(checker, problem, timetable)
        students = {student.name for student in problem.students}
        for student, courses in timetable.enrolments.items():
            checker.owner = f"enrolments[{student!r}]"
            checker.names("key", (student,), students, "students")
            checker.names("value", courses, problem.course, "courses")
    checker.raise_any(problem)


def _check_time(checker: Checker, field: str, time: Time, week: Week) -> None:
    if not time.days or list(time.days) != sorted(set(time.days) & set(range(week.n_days))):
        checker.wrong(f"{field}.days", Text("must be days of the week, in order"))
    if checker.whole(f"{field}.start", time.start, 0, week.n_periods - 1):
        checker.whole(f"{field}.length", time.length, 1, week.n_periods - time.start)
    for number in time.weeks:
        checker.whole(f"{field}.weeks[…]", number, 0, week.n_weeks - 1)
    checker.whole(f"{field}.price", time.price, 0, MAX_WEIGHT)


class _ProblemChecker(Checker):
    def shape(self, problem: Problem) -> None:
        self.owner = "Problem"
        week = problem.week
        self.unique("week.days", week.days)
        if week.minutes:
            self.whole("len(week.sittings)", len(week.sittings), 0, 0)
            if self.whole("week.minutes", week.minutes, 1, MINUTES_A_DAY):
                self.whole("week.n_periods", week.n_periods, *[MINUTES_A_DAY // week.minutes] * 2)
            self.whole("week.n_days", week.n_days, 1, MAX_CLOCK_DAYS)
            self.whole("week.n_weeks", week.n_weeks, 1, MAX_WEEKS)
        else:
            self.whole("week.n_weeks", week.n_weeks, 1, 1)  # only options differ in their weeks
            days_fit = self.whole("week.n_days", week.n_days, 1, MAX_DAYS)
            periods_fit = self.whole("week.n_periods", week.n_periods, 1, MAX_PERIODS)
            if days_fit and periods_fit:
                self.whole("week.n_slots", week.n_slots, 1, MAX_SLOTS)
        self.unique("courses", [course.id for course in problem.courses])
        for field in ("teachers", "classes", "rooms", "terms"):
            self.unique(field, [named.name for named in getattr(problem, field)])
        for goal, weight in problem.weights.items():
            self.weight(f"weights[{goal!r}]", weight)

    def contents(self, problem: Problem) -> None:
        self.problem = problem
        self.teacher_names = {teacher.name for teacher in problem.teachers}
        self.class_names = {student_class.name for student_class in problem.classes}
        self.known: dict[str, tuple[Container[str], str]] = {
            "teacher": (self.teacher_names, "teachers"),
            "class": (self.class_names, "classes"),
            "room": (problem.room, "rooms"),
        }
        self.all_slots = frozenset(range(problem.week.n_slots))
        self.seen: set[int] = set()  # option lists, which many courses share by identity
        self.good_options: set[tuple[str, ...]] = set()
        for room in problem.rooms:
            self.owner, self.origin = f"Room({room.name!r})", room.origin
            self.whole("seats", room.seats or 0)
        self.other_times(problem.week)
        swaps: dict[date, int] = {}
        for term in problem.terms:
            self.owner, self.origin = f"Term({term.name!r})", term.origin
            self.swap_days(term, swaps)
        self.classes()
        for course in problem.courses:
            self.owner, self.origin = f"Course({course.id!r})", course.origin
            self.course(course)
            if course.times or problem.week.minutes:
                self.times(course)
        self.raise_any(problem)
        self.travel_and_times()
        check_students(self, problem)
        (check_session if problem.week.sittings else check_no_exams)(self, problem)
        check_dated(self, problem)
        self.blocks()
        self.codes()
        for index, constraint in enumerate(problem.constraints):
            self.owner, self.origin = f"Problem.constraints[{index}]", constraint.origin
            self.constraint(constraint)

    def other_times(self, week: Week) -> None:
        for period in week.periods:
            self.owner, self.origin = f"Period({period.name!r})", None
            for day, _, _ in period.other_times:
                self.whole("other_times[…][0]", day, 0, week.n_days - 1)

    def swap_days(self, term: Term, seen: dict[date, int]) -> None:
        for day, weekday in term.swap_days:
            if self.whole("swap_days[…][1]", weekday, 0, 6) and seen.setdefault(day, weekday) != weekday:
                self.wrong("swap_days", Text("gives {day} a second weekday", day=day))

    def classes(self) -> None:
        by_name = {student_class.name: student_class for student_class in self.problem.classes}
        rooted: set[str] = set()
        for student_class in by_name.values():
            self.owner, self.origin = f"StudentClass({student_class.name!r})", student_class.origin
            self.whole("students", student_class.students)
            parent = () if student_class.part_of is None else (student_class.part_of,)
            for field, names in (("members", student_class.members), ("part_of", parent)):
                if self.names(field, names, by_name, "classes") and any(by_name[name].members for name in names):
                    self.wrong(field, Text("names a class that has members"))
            if student_class.members and parent:
                self.wrong("part_of", Text("cannot go with members"))
            path, name = set(), student_class.part_of
            while name in by_name and name not in rooted and name not in path:
                path.add(name)
                name = by_name[name].part_of
            if name in path:
                self.wrong("part_of", Text("leads round in a circle"))
            rooted |= path

    def course(self, course: Course) -> None:
        self.names("classes", course.classes, self.class_names, "classes")
        self.names("teachers", course.teachers, self.teacher_names, "teachers")
        if course.teacher_choices or course.load:
            check_choices(self, course, self.teacher_names)
        self.options("rooms", course.rooms)
        for length in course.lengths:
            self.whole("lengths[…]", length, 1)
        self.whole("students", course.students)
        if course.limit:
            self.whole("limit", course.limit)
        if course.parent is not None:
            self.names("parent", (course.parent,), self.problem.course, "courses")
        if course.weeks or course.teacher_weeks:
            self.weeks(course)
        for listing in course.listed_as:
            self.names("listed_as[…].classes", listing.classes, self.class_names, "classes")
            self.names("listed_as[…].teachers", listing.teachers, self.teacher_names, "teachers")

    def weeks(self, course: Course) -> None:
        possible = (*course.teachers, *course.candidates)
        self.names("teacher_weeks", tuple(name for name, _ in course.teacher_weeks), possible, "teachers")
        for weeks in (course.weeks, *dict(course.teacher_weeks).values()):
            for number in () if isinstance(weeks, str) else weeks:
                self.whole("weeks[…]", number, 0, MAX_WEEKS - 1)

    def times(self, course: Course) -> None:
        week = self.problem.week
        if course.times and not week.minutes:
            self.wrong("times", Text("needs a week in clock time"))
        elif len(course.lengths) > 1 and week.minutes:
            self.wrong("lengths", Text("must have one meeting at most in clock time"))
        elif id(course.times) not in self.seen:
            for time in course.times:
                if id(time) not in self.seen:
                    _check_time(self, "times[…]", time, week)
            self.seen.update(map(id, (course.times, *course.times)))

    def travel_and_times(self) -> None:
        self.owner, self.origin = "Problem", None
        problem, travel = self.problem, self.problem.travel
        for pair in travel.rooms:
            self.names("travel.rooms", pair, problem.room, "rooms", once=False)
        for periods in (*travel.rooms.values(), travel.buildings, travel.campuses):
            self.whole("travel", periods, 0, MAX_TRAVEL)
        timed = (course for course in problem.courses if course.times)
        lists = {(id(course.times), course.term, course.weeks): course for course in timed}.values()
        n_times = len({(time, course.term, course.weeks) for course in lists for time in course.times})
        self.whole("the number of different times", n_times, 0, MAX_TIMES)

    def codes(self) -> None:
        """A timetable's rows are told apart by code and term."""
        listed = [course for course in self.problem.courses if course.listed_as]
        if not listed:
            return
        taken = {(course.id, course.term) for course in self.problem.courses if not course.listed_as}
        for course in listed:
            for listing in course.listed_as:
                if (listing.code, course.term) in taken:
                    self.owner, self.origin = f"Course({course.id!r})", listing.origin
                    self.wrong(
                        "listed_as",
                        Text("has the code {code!r}, which its term has already", code=listing.code),
                    )
                taken.add((listing.code, course.term))

    def blocks(self) -> None:
        counts: dict[tuple[str, str], int] = {}
        for course in self.problem.courses:
            n = len(course.lengths)
            if course.block and n and counts.setdefault((course.term, course.block), n) != n:
                self.owner, self.origin = f"Course({course.id!r})", course.origin
                self.wrong(
                    "lengths",
                    Text("must have as many meetings as the rest of block {block!r}", block=course.block),
                )

    def options(self, field: str, options: tuple[RoomOption, ...]) -> None:
        if id(options) in self.seen:
            return
        self.seen.add(id(options))
        for option in set(options) - self.good_options:
            if self.names(f"{field}[…]", option, self.problem.room, "rooms"):
                self.good_options.add(option)

    def slots(self, field: str, slots: frozenset[int]) -> None:
        if not slots <= self.all_slots:
            self.whole(f"{field}[…]", min(slots - self.all_slots), 0, len(self.all_slots) - 1)

    def pattern(self, rule: DayPattern) -> None:
        if rule.goal is not None or rule.subject or rule.during or rule.courses is None:
            self.wrong(
                "",
                Text("must have courses, and no goal, subject or term"),
            )
        elif self.whole("len(days)", len(rule.days), 1, MAX_DAY_SETS):
            known = map(self.problem.course.get, rule.courses)
            counts = {len(course.lengths) for course in known if course and course.lengths}
            for days in rule.days:
                in_week = all(self.whole("days[…][…]", day, 0, self.problem.week.n_days - 1) for day in days)
                if in_week and not counts | {len(days)} <= {len(set(days))}:
                    self.wrong(
                        "days",
                        Text("must have a different day for each meeting, and {days} has not", days=days),
                    )

    def constraint(self, rule: Constraint) -> None:
        if (who := rule.subject) and who.name not in self.known[who.kind][0]:
            self.names("subject", (who.name,), *self.known[who.kind])
        if rule.courses:
            self.names("courses", rule.courses, self.problem.course, "courses", once=False)
        if rule.goal == "":
            self.wrong("goal", Text("must be a name, or None for a rule"))
        self.weight("strength", rule.strength)
        if rule.during and not rule.during.parts:
            self.names("during", (rule.during.name,), self.problem.term_parts, "terms")
        if (meeting := getattr(rule, "meeting", None)) is not None:
            self.whole("meeting", meeting, 1)
        match rule:
            case TimeRule():
                self.slots("slots", rule.slots)
                for number in rule.weeks:
                    self.whole("weeks[…]", number, 0, self.problem.week.n_weeks - 1)
            case RoomRule():
                self.options("options", rule.options)
            case RoomCount():
                self.whole("most", rule.most)
                self.whole("per_site", rule.per_site or 0)
                if rule.per_site is not None and rule.sites is None:
                    self.wrong("per_site", Text("needs sites"))
                for site in rule.sites or ():
                    self.options("sites", site)
            case Limit():
                self.slots("slots", rule.slots or frozenset())
                for field in ("per_day", "per_week", "size"):
                    self.whole(field, getattr(rule, field))
                self.whole("pause", rule.pause, 0, self.problem.week.n_periods)
                self.whole("scale", rule.scale, 0, MAX_WEIGHT)
            case Relation():
                self.names("others", rule.others or (), self.problem.course, "courses", once=False)
                self.whole("size", rule.size)
                self.slots("skip", rule.skip)
            case StaffRule():
                check_staff_rule(self, rule, self.teacher_names)
            case DayPattern():
                self.pattern(rule)
            case _ if isinstance(rule, ExamGoal):
                self.whole("size", getattr(rule, "size", 0))
            case RoomFit() | OptionRule() | OptionPrice() | KeepSections():
                pass
            case _:
                self.wrong("", Text("must be one of the subclasses of Constraint"))
