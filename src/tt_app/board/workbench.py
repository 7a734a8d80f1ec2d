"""What is worked out once for a problem, and shared by the boards of all tabs. Any thread may call it."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

from tt_core.advice.trial_moves import MoveTester
from tt_core.editing.pins import in_workbook, with_rooms_let_go, written
from tt_core.model import Language, Meeting, Problem, Resource, Result, Score, StudentClass, Text, Timetable
from tt_core.model.halls import classes_of, own_teachers
from tt_core.reports.handout import Handout
from tt_core.scoring import check
from tt_core.system.collector import collector_paused

from ..titles import titles
from ..workspace import Workspace

MOST_IN_ONE_VIEW = 500  # exams, for the board to open on all of them
_ALL_EXAMS = Text("All exams")


class Workbench:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        # The board's own class, whose week is a whole session.
        self.everybody = _ALL_EXAMS(problem.language) if problem.week.sittings else None
        self.judging = asyncio.Lock()
        self._testers: dict[bool, MoveTester] = {}  # by whether the workbook's pinned rooms are let go
        self._scored: tuple[Timetable, Score] | None = None
        self._testing, self._scoring = threading.Lock(), threading.Lock()
        self._handouts: dict[Language, Handout] = {}

    @cached_property
    def meetings(self) -> list[Meeting]:
        """The browser knows a meeting by its place here."""
        return [meeting for course in self.problem.courses for meeting in course.meetings]

    @cached_property
    def index(self) -> dict[Meeting, int]:
        return {meeting: index for index, meeting in enumerate(self.meetings)}

    @property
    def titles(self) -> dict[str, str]:
        return self.problem.once(titles)

    def handout(self, language: Language) -> Handout:
        """With nothing placed: it is for the names, and for who attends what."""
        if language not in self._handouts:
            score = Score(hard=0, soft=0, costs={}, violations=())
            shown = _as_listed(self.problem, self.everybody) if self.everybody else self.problem
            result = Result(problem=shown, timetable=Timetable({}), score=score, status="incomplete")
            self._handouts[language] = Handout(result, language)
        return self._handouts[language]

    def meetings_of(self, who: Resource, timetable: Timetable, term_names: frozenset[str]) -> set[Meeting]:
        if who.kind == "room":
            found = [meeting for meeting, place in timetable.placements.items() if who.name in place.rooms]
        else:
            found = [entry.meeting for entry in next(iter(self._handouts.values())).of(who)]
        if who.kind == "teacher":
            found += [meeting for meeting, place in timetable.placements.items() if who.name in place.teachers]
        return {meeting for meeting in found if self.problem.course[meeting.course].term in term_names}

    @contextmanager
    def tester(self, timetable: Timetable, *, for_room_of: Meeting | None = None) -> Iterator[MoveTester]:
        """To choose the room of a meeting that the workbook pins, that pin must not bind."""
        let_go = for_room_of in self.problem.once(written).rooms and for_room_of in in_workbook(self.problem, timetable)
        with self._testing, collector_paused():
            if let_go not in self._testers:
                problem = with_rooms_let_go(self.problem) if let_go else self.problem
                self._testers[let_go] = MoveTester(problem, timetable, goals=True)
            self._testers[let_go].follow(timetable)
            yield self._testers[let_go]

    def prepare(self, timetable: Timetable) -> None:
        """So that the first meeting to be picked up need not wait."""
        with self.tester(timetable):
            pass

    def score(self, timetable: Timetable) -> Score:
        with self._scoring, collector_paused():
            if self._scored is None or self._scored[0] != timetable:
                self._scored = timetable, check(self.problem, timetable)
            return self._scored[1]


def _as_listed(problem: Problem, name: str) -> Problem:
    """Exams are shown under their courses' classes and teachers, who bind them to nothing."""
    everybody = StudentClass(name=name)
    exams = (
        replace(exam, classes=(everybody.name, *classes_of(exam)), teachers=own_teachers(exam))
        for exam in problem.courses
    )
    others = [group for group in problem.classes if group.name != everybody.name]
    classes = (everybody, *others) if len(problem.courses) <= MOST_IN_ONE_VIEW else (*others, everybody)
    return replace(problem, courses=tuple(exams), classes=classes)


_BENCHES: WeakKeyDictionary[Workspace, Workbench] = WeakKeyDictionary()


def workbench_of(workspace: Workspace, problem: Problem) -> Workbench:
    if workspace not in _BENCHES or _BENCHES[workspace].problem is not problem:
        _BENCHES[workspace] = Workbench(problem)
    return _BENCHES[workspace]
