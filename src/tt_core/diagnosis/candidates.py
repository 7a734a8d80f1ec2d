"""The rules that hold only once a teacher is chosen, and those on who teaches what."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from ..model import Constraint, Meeting, Problem, Time, TimeRule
from ..model.attendance import Attendance
from ..model.pieces import resolve_with_choices
from ..model.staff_rules import IfChosen, StaffRule
from ..model.staffing import Staffing


class Candidates:
    """Share one by `problem.once(Candidates)`."""

    def __init__(self, problem: Problem) -> None:
        self._week, self.staffing = problem.week, problem.once(Staffing)
        # Each rule as it was written, with each of its resolved pieces. Those on times are not among them.
        self.resolved: list[tuple[Constraint, IfChosen | StaffRule]] = []
        self._time_rules: dict[str, list[tuple[TimeRule, frozenset[str]]]] = defaultdict(list)  # by teacher
        attendance = problem.once(Attendance)
        for rule in problem.constraints:
            if rule.goal is not None or not (isinstance(rule, StaffRule) or self.binds_candidate(rule)):
                continue
            for piece in resolve_with_choices(attendance, rule):
                if isinstance(piece, IfChosen) and isinstance(rule, TimeRule) and rule.subject:
                    self._time_rules[rule.subject.name].append((rule, frozenset(piece.courses or ())))
                elif isinstance(piece, IfChosen | StaffRule):
                    self.resolved.append((rule, piece))

    def binds_candidate(self, rule: Constraint) -> bool:
        return rule.subject is not None and rule.subject.kind == "teacher" and rule.subject.name in self.staffing.offers

    def time_rules(self, meeting: Meeting, teachers: Iterable[str]) -> list[TimeRule]:
        """The time rules that would bind a meeting if these teachers were chosen for it."""
        return [
            rule
            for name in teachers
            for rule, courses in self._time_rules.get(name, ())
            if meeting.course in courses and rule.meeting in (None, meeting.number)
        ]

    def barring(self, meeting: Meeting, teachers: Iterable[str], time: Time) -> list[TimeRule]:
        return [rule for rule in self.time_rules(meeting, teachers) if rule.slots_against(time, self._week)]
