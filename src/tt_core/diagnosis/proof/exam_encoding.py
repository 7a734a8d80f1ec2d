"""What an exam session adds to the model: its students, and rooms that are split over or shared within their seats."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from ortools.sat.python import cp_model

from ...model import Meeting, Problem, RoomOption, Time, Timetable
from .clauses import Literal, TooBig
from .encoding import MOST_PLACES, Encoding

Use = tuple[str, Time]  # of a room


def needs_halls(problem: Problem) -> bool:
    """Whether the problem has seats, duties, or split or shared rooms, which a plain Encoding does not model."""
    is_split = any(course.most_rooms > 1 for course in problem.courses)
    return problem.has_halls or is_split or any(room.shared for room in problem.rooms)


class SessionEncoding(Encoding):
    """With `most_options`, no exam gets a room. Invigilators are no part of it."""

    def __init__(self, problem: Problem, *, most_options: int | None = None, deadline: float | None = None) -> None:
        super().__init__(problem, most_options=-1, deadline=deadline)
        self._taken: dict[tuple[Meeting, Time], list[tuple[RoomOption, Literal]]] = defaultdict(list)
        self._alone: dict[Use, list[Literal]] = defaultdict(list)
        self._sharing: dict[Use, list[tuple[int, Literal]]] = defaultdict(list)  # each with its students
        for exams in {frozenset(cohort.exams) for cohort in problem.cohorts if len(cohort.exams) > 1}:
            self._clauses.check_deadline()
            self._clauses.one_at_a_time(problem.week, self._options(sorted(exams)))
        if most_options is not None:
            return
        if sum(map(self._n_places, self.time)) > MOST_PLACES:
            raise TooBig
        for meeting, times in self.time.items():
            self._clauses.check_deadline()
            for time, chosen in times.items():
                self._add_rooms(meeting, time, chosen)
        for use in dict.fromkeys([*self._alone, *self._sharing]):
            self._limit_room(use)

    def _add_rooms(self, meeting: Meeting, time: Time, chosen: Literal) -> None:
        """An exam has up to `most_rooms` single rooms to itself; or else one other option, or a part of one room."""
        exam, problem = self.problem.course[meeting.course], self.problem
        literals, shares, seats = [], [], []

        def offer(option: RoomOption, share: int) -> Literal:
            known = problem.seats_in(option)
            literals.append(literal := self._clauses.new_literal())
            shares.append(share)
            seats.append(exam.students if known is None else min(known, exam.students))
            self._taken[meeting, time].append((option, literal))
            return literal

        for option in dict.fromkeys(self.choices.domains.open_rooms(meeting, time)):
            literal = offer(option, 1 if len(option) == 1 else exam.most_rooms)
            for room in dict.fromkeys(option):
                self._alone[room, time].append(literal)
            if len(option) == 1 and problem.room[option[0]].shared and not exam.alone:
                self._sharing[option[0], time].append((exam.students, offer(option, exam.most_rooms)))
        total = cp_model.LinearExpr.weighted_sum
        self.model.add_bool_or([~chosen, *literals])
        self.model.add(total([*literals, chosen], [*shares, -exam.most_rooms]) <= 0)
        self.model.add(total([*literals, chosen], [*seats, -exam.students]) >= 0)

    def _limit_room(self, use: Use) -> None:
        sharing, seats = self._sharing[use], self.problem.room[use[0]].seats
        is_shared = [self._clauses.implied_by_any([literal for _, literal in sharing])] if sharing else []
        self._clauses.at_most_one([*self._alone[use], *is_shared])
        if sharing and seats is not None:
            self.model.add(sum(n_students * literal for n_students, literal in sharing) <= seats)

    def timetable(self, solver: cp_model.CpSolver) -> Timetable:
        placements = {}
        for meeting, place in super().timetable(solver).placements.items():
            taken = self._taken[meeting, self.problem.time_of(meeting, place)]
            rooms = (room for option, literal in taken if solver.boolean_value(literal) for room in option)
            placements[meeting] = replace(place, rooms=tuple(rooms))
        return Timetable(placements)
