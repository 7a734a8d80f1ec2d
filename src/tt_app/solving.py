"""The search that the Solve page starts, and the proof that follows a failure. They outlast the tab."""

from __future__ import annotations

import asyncio
import time
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from tt_core.diagnosis.proof.explanation import Explanation
from tt_core.editing.mends import mending
from tt_core.editing.records import Edit
from tt_core.model import InputError, Meeting, Problem, Result, Text
from tt_core.search.hand_moves import with_pins

from . import jobs

if TYPE_CHECKING:
    from .workspace import Workspace

PROOF_SECONDS = 30.0
REDRAW_SECONDS = 0.5


@dataclass(eq=False)
class Attempt:
    read: Problem  # as the workbook was
    problem: Problem  # with the board's pins
    order: jobs.Order
    pins: frozenset[Meeting] = frozenset()
    stage: Literal["searching", "proving", "done"] = "searching"
    began: float = field(default_factory=time.monotonic)
    shown: float = 0.0  # when
    share: float = 0.0
    curves: dict[tuple[str, ...], list[tuple[float, float]]] = field(default_factory=dict)  # seconds and cost, by terms
    unsettled: int = 0  # meetings that are unplaced and rules that are broken, in the best so far
    result: Result | None = None
    explanation: Explanation | None = None
    mends: list[list[Edit] | None] = field(default_factory=list)  # for each fix; None if it must be made by hand
    stopped: bool = False


class Solving:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.attempt: Attempt | None = None
        self._n_searches = 0

    @property
    def is_running(self) -> bool:
        return self.attempt is not None and self.attempt.stage != "done"

    @property
    def finding(self) -> Attempt | None:
        """The attempt, if it has a result and neither the data nor the pins have changed since."""
        attempt, workspace = self.attempt, self._workspace
        if attempt is None or attempt.result is None or attempt.read is not workspace.problem or workspace.mistakes:
            return None
        return attempt if attempt.pins == (state.pins if (state := workspace.state) else frozenset()) else None

    async def solve(self, *, seconds: float | None, near: bool, anyway: bool = False) -> None:
        """`near` moves as little of the current timetable as it can. Raises InputError."""
        workspace = self._workspace
        if self.is_running or workspace.problem is None or workspace.mistakes:
            return
        self._n_searches += 1  # pressing again gives another timetable
        state, read = workspace.state, workspace.problem
        order = jobs.Order(seconds, self._n_searches, state.timetable if state and near else None, anyway)
        self.attempt = attempt = Attempt(read, with_pins(read, state.timetable, state.pins) if state else read, order)
        attempt.pins = state.pins if state else frozenset()
        workspace.changed("search")
        try:
            await self._search(attempt)
            if attempt.result and attempt.result.status in ("impossible", "incomplete") and not attempt.stopped:
                await self._prove(attempt)
        except InputError:
            if not attempt.stopped:
                raise
        finally:
            attempt.stage = "done"
            workspace.changed("search")

    async def _search(self, attempt: Attempt) -> None:
        workspace = self._workspace

        def hear(news: float | jobs.Costs) -> None:
            if not isinstance(news, dict):
                attempt.share = news
                return
            attempt.unsettled = sum(hard for hard, _ in news.values())
            for terms, (_, soft) in news.items():
                curve = attempt.curves.setdefault(terms, [])
                if len(curve) > 1 and curve[-1][1] == curve[-2][1] == soft:
                    curve.pop()
                curve.append((round(time.monotonic() - attempt.began, 2), soft))
            if time.monotonic() - attempt.shown > REDRAW_SECONDS:
                attempt.shown = time.monotonic()
                workspace.changed("progress")

        result = await workspace.worker.run(jobs.search, attempt.problem, attempt.order, on_report=hear)
        if attempt is self.attempt:
            attempt.result = result
            if result.timetable.placements:
                workspace.record(attempt.read, result.timetable, Text("Solved", "自動作成"))

    async def _prove(self, attempt: Attempt) -> None:
        workspace = self._workspace
        attempt.stage = "proving"
        workspace.changed("search")
        found = await workspace.worker.run(jobs.prove, attempt.problem, max(PROOF_SECONDS, attempt.order.seconds or 0))
        if attempt is not self.attempt or workspace.document is None:
            return
        if found.timetable and attempt.result and attempt.result.score.hard:
            workspace.record(attempt.read, found.timetable, Text("Found by the proof", "証明で発見"))
        contents = workspace.document.contents
        for fix in found.fixes:
            current = contents.problem is attempt.read
            attempt.mends.append(
                await asyncio.to_thread(mending, contents, fix.problem, fix.timetable) if current else None
            )
        attempt.explanation = found

    def stop(self) -> None:
        """A search ends with its best. A proof has nothing to keep."""
        if self.attempt and self.is_running:
            self.attempt.stopped = True
            worker = self._workspace.worker
            worker.stop() if self.attempt.stage == "searching" else worker.close()

    def abandon(self) -> None:
        self.stop()
        self.attempt = None
