"""The term as one tab sees it, and the one way in which that tab changes it."""

from __future__ import annotations

import asyncio
import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace

from tt_core.advice.dates import DateAdvice, date_reasons
from tt_core.editing.contents import Contents
from tt_core.editing.dated import DatedEdits
from tt_core.editing.plan import Plan
from tt_core.editing.records import Edit
from tt_core.history import OvertakenError, State
from tt_core.model import InputError, Note, Occurrence, Problem, Resource, Score, Text
from tt_core.reports.announcing import Announcer
from tt_core.reports.dates import n_owed
from tt_core.scoring.on_dates import date_violations
from tt_core.search.on_dates import fill_dates, withdrawn

from ...tab import Tab
from ...titles import titles

Key = tuple[object, ...]
_NOTHING_OPEN = Text("Nothing is left for the search to choose.")


def key_of(occurrence: Occurrence) -> Key:
    """What stays the same when a meeting is cancelled, or changes its room or teachers."""
    return (
        occurrence.date,
        occurrence.meeting,
        occurrence.time.start,
        occurrence.rooms * occurrence.is_booking,
        occurrence.exam and occurrence.exam.title,
    )


class TermNow:
    """One state of the workbook and the timetable, with what is worked out from it."""

    def __init__(self, contents: Contents, problem: Problem, state: State, tab: Tab) -> None:
        self.contents, self.problem, self.state = contents, problem, state
        self.advice = DateAdvice(problem, state.timetable)
        self.diary = diary = self.advice.diary
        self.announcer = Announcer(diary, tab.language)
        self.faults = date_violations(problem, state.timetable)
        self.at_fault = {key_of(occurrence) for fault in self.faults for occurrence in fault.occurrences}
        self.owed = {course: n for course in diary.touched if (n := n_owed(diary.of_course(course)))}

    def find(self, like: Occurrence) -> Occurrence | None:
        own = [*self.diary.bookings, *self.diary.exams] if like.is_booking else []
        if like.meeting.course in self.problem.course:
            own = self.diary.of_course(like.meeting.course)
        return next((occurrence for occurrence in own if key_of(occurrence) == key_of(like)), None)

    def of(self, viewer: Resource | None, date: datetime.date) -> list[Occurrence]:
        """With what has gone to another room or teacher. Without a viewer, everybody's changes."""
        held = sorted(self.diary.on(date), key=lambda occurrence: occurrence.time.start)
        if viewer is None:
            return [one for one in held if self.announcer.is_news(one) or key_of(one) in self.at_fault]
        if viewer.kind == "class":
            attended = set(self.advice.agenda.rules.courses_of(viewer.name))
            nodes = self.problem.tree.expand([viewer.name])
            return [
                one
                for one in held
                if one.meeting.course in attended or (one.exam and one.exam.classes.intersection(nodes))
            ]
        if viewer.kind == "room":
            return [one for one in held if viewer.name in one.rooms + (one.usual or one).rooms]
        return [one for one in held if viewer.name in one.teachers + (one.usual or one).teachers]

    def title(self, occurrence: Occurrence) -> Text:
        if occurrence.is_booking:
            return Text.verbatim(occurrence.changes[0].title or Text("Booked"))
        return Text.verbatim(self.problem.once(titles)[occurrence.meeting.course])

    def edits(self, notes: str = "") -> DatedEdits:
        return DatedEdits(self.contents, self.diary, notes)


class Clerk:
    def __init__(self, tab: Tab, contents: Contents, problem: Problem, state: State) -> None:
        self.tab, self.now = tab, TermNow(contents, problem, state, tab)
        self.followers: list[Callable[[], None]] = []  # what is drawn again when `now` is another
        self._turn = asyncio.Lock()
        tab.on_change(self._follow, "problem", "timetable")

    async def _follow(self) -> None:
        async with self._turn:
            workspace = self.tab.workspace
            document, problem, state = workspace.document, workspace.problem, workspace.state
            if document is None or problem is None or state is None:
                self.tab.go("/daily")
            elif problem is not self.now.problem or state.step != self.now.state.step:
                self.now = await asyncio.to_thread(TermNow, document.contents, problem, state, self.tab)
                for follower in list(self.followers):
                    follower()

    def do(self, edits: Callable[[], Sequence[Edit]], label: Text, then: Callable[[], object] | None = None) -> object:
        """One step of the history: the edits, and what the search chooses for the blanks that they leave."""

        async def step(now: TermNow) -> None:
            await self._step(now, edits, label)
            if then:
                then()
            await self._follow()

        return self.tab.start(step(self.now))

    async def _step(self, now: TermNow, make_edits: Callable[[], Sequence[Edit]], label: Text) -> None:
        workspace, earlier = self.tab.workspace, now.state.timetable
        if workspace.mistakes:
            raise InputError(workspace.mistakes)
        edits = make_edits()
        after = await asyncio.to_thread(lambda: Plan(now.contents, edits).after) if edits else now.contents
        if after.problem is None:
            raise InputError(after.mistakes)
        filled = await asyncio.to_thread(fill_dates, after.problem, replace(earlier, notes=()))
        if workspace.problem is not now.problem:  # what was offered may no longer be free
            raise OvertakenError
        if not edits and filled.on_dates == earlier.on_dates:
            raise InputError(await asyncio.to_thread(_why_nothing_is_chosen, now))
        await workspace.change(now.state, label, filled, now.state.pins, edits=edits)
        self.tab.say(label)
        if notes := list(withdrawn(after.problem, earlier, filled)):
            self.tab.refuse(InputError(notes))


def _why_nothing_is_chosen(now: TermNow) -> list[Note]:
    score = Score(hard=len(now.faults), soft=0, costs={}, violations=tuple(now.faults))
    reasons = date_reasons(now.problem, now.state.timetable, score)
    return [Note(reason.text) for reason in reasons] or [Note(_NOTHING_OPEN)]
