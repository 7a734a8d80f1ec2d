"""Has this problem a timetable? Counting, the caller's search and CP-SAT each answer where they are quickest."""

from __future__ import annotations

import importlib.util
import os
import time
from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from ...model import InputError, Limit, Meeting, Note, Problem, Text, Timetable, Violation
from ...scoring import check_week
from ..choices import Choices
from ..counting.checks import contradictions

if TYPE_CHECKING:
    from .encoding import Encoding

Search = Callable[[Problem, float], Timetable]  # the best timetable found for a problem in so many seconds

FEW_OPTIONS = 4  # a longer list of rooms is left out of the first model, since it seldom binds and is most of the size
FEW_MEETINGS = 40  # CP-SAT settles a problem this small before a search would give up
MOST_REFUSALS = 200  # solutions of one model that the scorer may refuse

INSTALL = Text('To install it, run this in your clone of Komawari: pip install ".[explain]"')
NEEDS_EXTRA = Text("a short search found no timetable, and a proof needs OR-Tools. {install}", install=INSTALL)


# Whether the input can be changed into a mended problem, so that it allows a timetable which that problem allows.
Confirm = Callable[[Problem, Timetable], bool]


class Answer(NamedTuple):
    solvable: bool | None  # None: not decided
    timetable: Timetable | None = None  # one that the scorer accepts


NO, UNDECIDED = Answer(False), Answer(None)


def has_cp_sat() -> bool:
    return importlib.util.find_spec("ortools") is not None


def keeps_rules(problem: Problem, timetable: Timetable) -> bool:
    return not _broken(problem, timetable)


def _broken(problem: Problem, timetable: Timetable) -> Sequence[Violation]:
    rules = tuple(rule for rule in problem.constraints if rule.goal is None)
    return check_week(replace(problem, constraints=rules, weights={}), timetable).broken


class Decider:
    """Decides problems one after another, within one time limit for them all."""

    def __init__(self, seconds: float, search: Search | None, confirm: Confirm | None = None) -> None:
        self.seconds = seconds
        self.search = search
        self.confirms: Confirm = confirm or (lambda mended, timetable: True)
        self._deadline = time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    def attempt(self, problem: Problem, seconds: float | None = None) -> Timetable | None:
        """A search, by default a short one: most solvable problems need no more."""
        if seconds is None:
            seconds = min(self.left / 4, 0.3 + sum(len(course.lengths) for course in problem.courses) / 1000)
        return self.search(problem, seconds) if self.search and seconds > 0 else None

    def decide(self, problem: Problem, *, share: float = 0.2, search: bool = True) -> Answer:
        """`share` is the part of the time left that CP-SAT may use."""
        if next(contradictions(problem), None):
            return NO
        if search and len(problem.once(Choices).times) > FEW_MEETINGS:
            found = self.attempt(problem)
            if found is not None and keeps_rules(problem, found):
                return Answer(True, found)
        return _prove(problem, time.monotonic() + self.left * share)


def _prove(problem: Problem, deadline: float) -> Answer:
    if not has_cp_sat():
        raise InputError([Note(NEEDS_EXTRA)], problem.language)
    from .clauses import TooBig
    from .encoding import Encoding
    from .exam_encoding import SessionEncoding, needs_halls

    choices, encode = problem.once(Choices), SessionEncoding if needs_halls(problem) else Encoding
    try:
        if any(len(choices.rooms(meeting)) > FEW_OPTIONS for meeting in choices.times):
            relaxed = encode(problem, most_options=FEW_OPTIONS, deadline=deadline)
            if (answer := _solve(relaxed, deadline)).timetable is None:
                return answer
            if keeps_rules(problem, housed := _with_rooms(problem, answer.timetable, relaxed.place)):
                return Answer(True, housed)
        return _against_the_scorer(encode(problem, deadline=deadline), deadline)
    except TooBig:
        return UNDECIDED


def _against_the_scorer(encoding: Encoding, deadline: float) -> Answer:
    """A rule that the model lacks is learnt from the scorer, which refuses each solution that breaks it."""
    for _ in range(MOST_REFUSALS):
        answer = _solve(encoding, deadline)
        if answer.timetable is None or not (broken := _broken(encoding.problem, answer.timetable)):
            return answer
        for violation in broken:
            rule, candidates = violation.constraint, encoding.choices.candidates
            if rule and rule.subject and candidates.binds_candidate(rule):  # the candidate's other courses may mend it
                encoding.forbid(answer.timetable, candidates.staffing.may_teach(rule.subject.name))
            elif isinstance(rule, Limit):
                encoding.forbid(answer.timetable, rule.courses or ())
            else:
                return UNDECIDED
    return UNDECIDED


def _solve(encoding: Encoding, deadline: float) -> Answer:
    """Run CP-SAT. The answer's timetable satisfies the model, and still has to be scored."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.001, deadline - time.monotonic())
    # One worker gives the same answer every time; a large model needs the variety of several.
    solver.parameters.num_workers = 1 if len(encoding.time) <= FEW_MEETINGS else max(2, min(8, os.cpu_count() or 1))
    solver.parameters.catch_sigint_signal = False
    status = _interruptible(lambda: solver.solve(encoding.model), solver.stop_search)
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Answer(True, encoding.timetable(solver))
    return NO if status == cp_model.INFEASIBLE else UNDECIDED


def _interruptible(solve: Callable[[], object], stop: Callable[[], None]) -> object:
    """Solve in a thread, so that Ctrl-C reaches this one at once."""
    from concurrent.futures import ThreadPoolExecutor, wait

    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(solve)
        try:
            while not future.done():
                wait([future], timeout=0.1)
        finally:
            while not future.done():
                stop()
                wait([future], timeout=0.1)
        return future.result()


def _with_rooms(problem: Problem, timetable: Timetable, with_room: Container[Meeting]) -> Timetable:
    """Give the meetings that have no room yet the first free one, fewest options first."""
    choices, placements = problem.once(Choices), dict(timetable.placements)
    taken: dict[tuple[str, object], int] = defaultdict(int)  # the slots of each room in each kind of week
    for meeting in sorted(placements, key=lambda meeting: (meeting not in with_room, len(choices.rooms(meeting)))):
        when = problem.time_of(meeting, placements[meeting])
        slots = when.mask(problem.week)
        weeks = list(product(problem.layers[meeting.course], when.weeks or range(problem.week.n_weeks)))
        for option in (
            (placements[meeting].rooms,) if meeting in with_room else choices.domains.open_rooms(meeting, when)
        ):
            if not any(taken[key] & slots for key in product(option, weeks)):
                placements[meeting] = replace(placements[meeting], rooms=option)
                for key in product(option, weeks):
                    taken[key] |= slots
                break
    return Timetable(placements)
