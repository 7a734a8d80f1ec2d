"""How many students have exams close together. The goals count pairs of exams; people ask about students."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from ..model import Problem, Text, Timetable


class Crowded(NamedTuple):
    """Each student counts once in each figure. Whoever has two in a row, or three, also has two in a day."""

    students: int
    two_in_a_row: int
    two_in_a_day: int
    three_in_a_day: int


def crowded(problem: Problem, timetable: Timetable) -> Crowded:
    slot_of = {meeting.course: place.start for meeting, place in timetable.placements.items()}
    n_periods, counts = problem.week.n_periods, Counter[str]()
    for cohort in problem.cohorts:
        slots = sorted(slot_of[exam] for exam in cohort.exams if exam in slot_of)
        days = [slot // n_periods for slot in slots]
        counts["students"] += cohort.size
        if len(set(days)) < len(days):
            counts["two_in_a_day"] += cohort.size
            counts["two_in_a_row"] += cohort.size * any(b == a + 1 and b % n_periods for a, b in pairwise(slots))
            counts["three_in_a_day"] += cohort.size * any(a == c for a, c in zip(days, days[2:], strict=False))
    return Crowded(*(counts[name] for name in Crowded._fields))


def crowding_lines(problem: Problem, timetable: Timetable) -> list[Text]:
    """None for a problem that is no session, or whose students are not known."""
    if not problem.cohorts:
        return []
    found = crowded(problem, timetable)
    text = Text(
        "Students with two exams in a row: {in_a_row:,}; with two or more in a day: {two:,}; with three or more: "
        "{three:,} (of {students:,}).",
        students=found.students,
        in_a_row=found.two_in_a_row,
        two=found.two_in_a_day,
        three=found.three_in_a_day,
    )
    return [text]


def crowding_record(problem: Problem, timetable: Timetable) -> dict[str, dict[str, int]]:
    """The part of a JSON result that only a session has."""
    return {"students": crowded(problem, timetable)._asdict()} if problem.has_halls else {}
