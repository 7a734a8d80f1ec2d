"""An exam session is a Problem whose week has sittings. Each exam is a course with one meeting of one period."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise

from .calendar import Period, Sitting, Week
from .constraints import Constraint, Crowd, Crowding, MixedLengths, Parts, Split, TimeRule
from .entities import Course, RoomOption
from .problem import Problem
from .students import Cohort

MAX_EXAMS = 20_000
MAX_SPLIT = 64  # rooms of one exam
MAX_LOAD = 100  # exams of one student, whose pairs are all listed
LARGE_SHARE = 0.1  # of the exams: those that count as large
LATE_SHARE = 1 / 3  # of the sittings: those that count as late


def session_week(sittings: Iterable[Sitting]) -> Week:
    """A session's week, from its sittings in order: a day for each date, whose n-th sitting is its n-th period."""
    days = [list(of_date) for _, of_date in groupby(sittings, key=lambda sitting: sitting.date)]
    n_periods = max(map(len, days), default=0)
    return Week(
        days=tuple(day[0].date.isoformat() for day in days),
        periods=tuple(Period(name=str(number)) for number in range(1, n_periods + 1)),
        sittings=tuple(day[period] if period < len(day) else None for day in days for period in range(n_periods)),
    )


def overlapping_sittings(sittings: Iterable[Sitting]) -> Iterator[tuple[Sitting, Sitting]]:
    """The neighbouring sittings that overlap in time, so that a student could be given an exam in both."""
    return ((first, second) for first, second in pairwise(sittings) if second.begins < first.ends)


def exam_goals(week: Week, exams: Sequence[Course]) -> list[Constraint]:
    """The goals that every office's session has. The spread reaches to the same sitting of the next day."""
    slots = week.sitting_slots
    return [
        Crowding(goal="two_in_a_row", crowd=Crowd.IN_A_ROW),
        Crowding(goal="two_in_a_day", crowd=Crowd.IN_A_DAY),
        Crowding(goal="three_in_a_day", crowd=Crowd.THIRD_IN_A_DAY),
        Crowding(goal="spread", crowd=Crowd.WITHIN, size=week.n_periods),
        large_early(week, exams, int(LARGE_SHARE * len(exams)), int(LATE_SHARE * len(slots))),
        MixedLengths(goal="mixed_lengths"),
        Split(goal="split_rooms", parts=Parts.ROOMS),
        Split(goal="split_distance", parts=Parts.BUILDINGS),
        Split(goal="split_distance", parts=Parts.CAMPUSES, strength=10),
    ]


def large_early(week: Week, exams: Sequence[Course], n_exams: int, n_sittings: int) -> TimeRule:
    """Keep the largest exams, which take longest to mark, out of the last sittings. Earlier exams win ties."""
    largest = sorted(exams, key=lambda exam: -exam.students)[:n_exams]
    last = week.sitting_slots[::-1][:n_sittings]
    return TimeRule(goal="large_early", courses=tuple(exam.id for exam in largest), slots=frozenset(last))


def seating(problem: Problem, exam: Course, rooms: RoomOption) -> list[int]:
    """How many of an exam's students sit in each of its rooms: all are about equally full."""
    seats = [problem.room[name].seats for name in rooms]
    shares = [exam.students if size is None else size for size in seats]
    if not sum(shares):
        shares = [1] * len(rooms)
    counts, students_left, shares_left = [], exam.students, sum(shares)
    for share in shares:
        counts.append(-(-students_left * share // shares_left) if shares_left else 0)
        students_left, shares_left = students_left - counts[-1], shares_left - share
    return counts


def cohorts_within(problem: Problem, exams: Sequence[Course]) -> tuple[Cohort, ...]:
    """The cohorts that sit some of these exams, each cut down to these exams."""
    if not problem.cohorts or len(exams) == len(problem.courses):
        return problem.cohorts
    of_exam, kept = problem.once(Candidates).of_exam, {exam.id for exam in exams}
    sitting = {id(cohort): cohort for exam in exams for cohort in of_exam[exam.id]}.values()
    return tuple(replace(cohort, exams=tuple(filter(kept.__contains__, cohort.exams))) for cohort in sitting)


class Candidates:
    """Who sits which exams. Share one by `problem.once(Candidates)`."""

    def __init__(self, problem: Problem) -> None:
        self.of_exam: dict[str, list[Cohort]] = defaultdict(list)
        for cohort in problem.cohorts:
            for exam in cohort.exams:
                self.of_exam[exam].append(cohort)

    @cached_property
    def shared(self) -> dict[str, Counter[str]]:
        """By exam, the other exams of its students, each with the number who sit both."""
        found: dict[str, Counter[str]] = defaultdict(Counter)
        for exam, cohorts in self.of_exam.items():
            others = found[exam]
            others.update(other for cohort in cohorts for other in cohort.exams)
            for cohort in cohorts:
                for other in cohort.exams if cohort.size > 1 else ():
                    others[other] += cohort.size - 1
            del others[exam]
        return found
