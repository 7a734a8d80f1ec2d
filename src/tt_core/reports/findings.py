"""What a hand-out says about a timetable as a whole: what is unplaced, broken or unmet, and what it costs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from .. import scoring
from ..model import Language, Meeting, Result, Score, Text, Violation
from ..model.goals import STABILITY_GOALS
from ..model.messages import number
from ..scoring.coverage import not_covered
from ..scoring.summary import cost_apart, without_seats
from ..scoring.teachers import unavoidable
from ..scoring.words import Reported, reported
from .students import by_offering, section_codes, section_moves, without_name

_LISTED_APART = ("unplaced", "unenrolled")


class Findings:
    """`violations` are the result's as they are reported, from a caller that has them already."""

    def __init__(
        self, result: Result, language: Language, words: Mapping[str, str], violations: Sequence[Reported], public: bool
    ) -> None:
        self.result, self.problem = result, result.problem
        self.language, self.words, self.public = language, words, public
        self._reported = violations
        self._n_meetings = sum(len(course.lengths) for course in self.problem.courses)
        placed = result.timetable.placements
        self._n_unplaced = sum(meeting not in placed for course in self.problem.courses for meeting in course.meetings)

    @cached_property
    def broken(self) -> list[Violation]:
        """The broken rules, apart from unplaced meetings and unmet requests."""
        return [violation for violation in self.result.score.broken if violation.kind not in _LISTED_APART]

    @property
    def n_broken(self) -> int:
        """As the score counts them: a clash of several meetings is one for each pair."""
        score = self.result.score
        return score.hard - (len(score.broken) - len(self.broken))

    @cached_property
    def unmet(self) -> list[Violation]:
        """The students' requests that could not be met."""
        return [violation for violation in self.result.score.broken if violation.kind == "unenrolled"]

    @cached_property
    def unmet_lines(self) -> list[str]:
        """Course by course, with no names."""
        return [text(self.language) for text in by_offering(self.problem, self.unmet)]

    @cached_property
    def at_fault(self) -> set[Meeting]:
        return {meeting for violation in self.broken for meeting in violation.meetings}

    @cached_property
    def blockers(self) -> dict[Meeting, str]:
        return {reason.meeting: reason.text(self.language) for reason in self.result.reasons if reason.meeting}

    @cached_property
    def described(self) -> list[tuple[Violation, str]]:
        """The broken rules and unmet wishes in words that name no student. Changes have their own list."""
        violations = self.result.score.violations
        if self.public:
            found = [(violation, self.words["broken"]) for violation in violations]
        else:
            found = list(self._reported or reported(self.problem, violations, self.language))
        return [
            (violation, text if violation.student is None else without_name(violation)(self.language))
            for violation, text in found
            if violation.kind not in _LISTED_APART and violation.goal not in STABILITY_GOALS
        ]

    @cached_property
    def goals(self) -> list[tuple[str, str, str, float]]:
        """Each goal's name, title, state in people's units, and cost."""
        return [
            (summary.goal, summary.title(self.language), summary.words(self.language), summary.cost)
            for summary in scoring.summarise(self.problem, self.result.score)
            if summary.goal not in STABILITY_GOALS
        ]

    @cached_property
    def not_covered(self) -> list[str]:
        """What no check vouches for, because the input does not say it or no rule asks for it."""
        notes = [] if self.public else [*without_seats(self.problem, self.result.score), *not_covered(self.problem)]
        return [note.text(self.language) for note in notes]

    @cached_property
    def warning(self) -> str:
        """Why the timetable is not ready to hand out; empty if it is."""
        counts = (("n_unplaced", self._n_unplaced), ("n_broken", self.n_broken), ("n_unmet", len(self.unmet)))
        faults = [self.words[key].format(n) for key, n in counts if n]
        return self.words["not_ready"].format(self.words["stop"].join(faults)) if faults else ""

    def facts(self) -> list[tuple[str, str]]:
        """The result at a glance."""
        result, words = self.result, self.words
        cost, of_changes = cost_apart(result.score)
        found = [
            (words["status"], words[result.status]),
            (words["placed"], f"{self._n_meetings - self._n_unplaced:,} / {self._n_meetings:,}"),
            (words["broken"], f"{self.n_broken:,}"),
            (words["total_cost"], number(cost)),
        ]
        if n_requests := sum(len(student.requests) for student in self.problem.students):
            found.insert(2, (words["requests_met"], f"{n_requests - len(self.unmet):,} / {n_requests:,}"))
        if floors := unavoidable(self.problem, result.score):
            found.append((words["unavoidable"], number(floors)))
        if of_changes:
            found.append((words["price_of_changes"], number(of_changes)))
        if result.seed is not None:
            found.append((words["search_time"], words["n_seconds"].format(f"{result.search_seconds:.2f}")))
            found.append((words["seed"], str(result.seed)))
        return found

    def section_changes(self, *, named: bool = False) -> list[tuple[str, str, str]]:
        """Who, and their sections before and after. Unless they are `named`, students are only counted."""
        problem, changes = self.problem, self.result.section_changes
        if named:
            rows = [
                (change.student, section_codes(problem, change.before), section_codes(problem, change.after))
                for change in changes
            ]
        else:
            moves = section_moves(problem, changes)
            rows = [(Text.plural("{n} student", "{n} students", n)(self.language), old, new) for n, old, new in moves]
        return [(who, old or "—", new or "—") for who, old, new in rows]


def without_wishes(result: Result) -> Result:
    """A broken rule stays as a mark on its meetings: which rule it is could tell when a teacher is away."""
    broken = tuple(
        Violation(kind=violation.kind if violation.kind in _LISTED_APART else "clash", meetings=violation.meetings)
        for violation in result.score.broken
    )
    score = Score(hard=result.score.hard, soft=0, costs={}, violations=broken)
    return Result(
        problem=result.problem, timetable=result.timetable, score=score, status=result.status, changes=result.changes
    )
