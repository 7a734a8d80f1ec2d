"""The engines, behind one interface."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from ..engines import AnyPart
from ..engines.abilities import EngineName, engine_for
from ..engines.grid.compiler import Part, compile_problem
from ..model import (
    Constraint,
    InputError,
    Meeting,
    Note,
    OptionRule,
    Placement,
    Problem,
    Text,
    Time,
    TimeRule,
    Timetable,
)
from .parameters import Method
from .regions import Regions, find_regions

if TYPE_CHECKING:
    from ..engines.clock.compiler import ClockPart


class Compilation(NamedTuple):
    parts: list[AnyPart]
    searched: Problem  # what was compiled, which may have weights in place of students
    enrolments: Mapping[str, tuple[str, ...]]  # those that such weights come from


class Meter(Protocol):
    def costs(self, placements: Mapping[Meeting, Placement]) -> dict[str, int] | None:
        """Each goal's cost of a complete timetable, in millionths; None if it cannot tell."""


class Driver(Protocol):
    searches_near: bool  # whether it can search a few meetings while the rest stand still, as a Neighbourhood does

    def compile(self, problem: Problem, method: Method, *, goals: bool, earlier: Timetable | None) -> Compilation:
        """Raises InputError, by name, for what its engine cannot honour."""

    def compile_resolved(self, problem: Problem, constraints: list[Constraint]) -> list[AnyPart]:
        """With these resolved constraints in place of the problem's own and the standard goals."""

    def keep_to(self, problem: Problem, meeting: Meeting, times: Iterable[Time]) -> Constraint:
        """A rule, in the form that its engine takes, that a meeting has one of these times."""

    def meter(self, problem: Problem) -> Meter | None:
        """None if only the scorer can price this problem's timetables goal by goal."""

    def regions(self, problem: Problem, part: AnyPart) -> Regions | None:
        """None if one of its parts is best searched as a whole."""


def driver_for(problem: Problem) -> Driver:
    drivers: dict[EngineName, Driver] = {"grid": GridDriver(), "clock": ClockDriver(), "exam": ExamDriver()}
    return drivers[engine_for(problem)]


class GridDriver:
    searches_near = True

    def compile(self, problem: Problem, method: Method, *, goals: bool, earlier: Timetable | None) -> Compilation:
        enrolments = {}
        if problem.students:
            from .sections import as_weights, first_sections

            enrolments = first_sections(problem, earlier)
            problem = as_weights(problem, enrolments)
        return Compilation([*compile_problem(problem, method=method, goals=goals)], problem, enrolments)

    def compile_resolved(self, problem: Problem, constraints: list[Constraint]) -> list[AnyPart]:
        return [*compile_problem(problem, resolved=constraints)]

    def keep_to(self, problem: Problem, meeting: Meeting, times: Iterable[Time]) -> Constraint:
        return _only_starts(problem, meeting, times)

    def meter(self, problem: Problem) -> Meter | None:
        from ..engines.grid.meter import GoalMeter

        has_choices = any(course.teacher_choices for course in problem.courses)
        return None if problem.students or has_choices else problem.once(GoalMeter)

    def regions(self, problem: Problem, part: AnyPart) -> Regions | None:
        return find_regions(problem, cast("Part", part))


def _only_starts(problem: Problem, meeting: Meeting, times: Iterable[Time]) -> TimeRule:
    others = _all_but(problem.week.n_slots, frozenset(time.first_slot(problem.week) for time in times))
    return TimeRule(courses=(meeting.course,), meeting=meeting.number, slots=others, start_only=True)


@lru_cache(maxsize=1 << 10)  # so that meetings with the same starts share one set
def _all_but(n_slots: int, starts: frozenset[int]) -> frozenset[int]:
    return frozenset(range(n_slots)) - starts


class ClockDriver:
    """Its compiler is imported late, as a search on a grid mostly does without it."""

    searches_near = True

    def compile(self, problem: Problem, method: Method, *, goals: bool, earlier: Timetable | None) -> Compilation:
        from ..engines.clock.compiler import compile_clock

        _refuse_paper(problem, method)
        part = compile_clock(problem, goals=goals, enrolments=earlier.enrolments if earlier else None)
        return Compilation([part], problem, {})

    def compile_resolved(self, problem: Problem, constraints: list[Constraint]) -> list[AnyPart]:
        from ..engines.clock.compiler import compile_clock

        return [compile_clock(problem, resolved=constraints)]

    def keep_to(self, problem: Problem, meeting: Meeting, times: Iterable[Time]) -> Constraint:
        return OptionRule(courses=(meeting.course,), times=tuple(times))

    def meter(self, problem: Problem) -> Meter | None:
        return None

    def regions(self, problem: Problem, part: AnyPart) -> Regions | None:
        return find_regions(problem, cast("ClockPart", part))


class ExamDriver:
    """Its compiler is imported late too."""

    searches_near = False  # a Neighbourhood has no cohorts and no seats

    def compile(self, problem: Problem, method: Method, *, goals: bool, earlier: Timetable | None) -> Compilation:
        from ..engines.exam.compiler import compile_exams

        _refuse_paper(problem, method)
        # Without its goals, even a first timetable would split exams over rooms far apart for no reason.
        return Compilation([compile_exams(problem)], problem, {})

    def compile_resolved(self, problem: Problem, constraints: list[Constraint]) -> list[AnyPart]:
        from ..engines.exam.compiler import compile_exams

        return [compile_exams(problem, resolved=constraints)]

    def keep_to(self, problem: Problem, meeting: Meeting, times: Iterable[Time]) -> Constraint:
        return _only_starts(problem, meeting, times)

    def meter(self, problem: Problem) -> Meter | None:
        return None

    def regions(self, problem: Problem, part: AnyPart) -> Regions | None:
        return None  # students link every exam to many others


def _refuse_paper(problem: Problem, method: Method) -> None:
    if method != "tuned":
        raise InputError([Note(Text("the paper's method needs a grid of periods"))], problem.language)
