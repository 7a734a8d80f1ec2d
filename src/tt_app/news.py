"""What every tab is told above its page: a running search, a result to choose, and a timetable from a command."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from functools import partial
from typing import NamedTuple

from nicegui import ui

from tt_core.history import ASIDE, State
from tt_core.model import Score, Text
from tt_core.scoring import check
from tt_core.scoring.phrases import number

from .notes import faults
from .tab import Tab
from .widgets import banner, box, button, link_button, text, tone_icon

_SEARCHING = Text("A search is running. The timetable cannot be changed until it ends.")
_PROVING = Text("Looking for the reason why no timetable was found.")
_WORSE = Text("The search’s result is worse than the current timetable.")
_OVERTAKEN = Text("The timetable was changed during the search.")
_ADOPTED = Text("A timetable was written to the folder from outside the app, and is now the current one.")
_KEPT_ASIDE = Text("The folder holds another timetable, older than the current one.")


class _Rival(NamedTuple):
    """Another timetable than the current one. Whichever is passed over stays in the history."""

    why: Text
    title: Text
    step: int
    choose: Callable[[bool], Coroutine[object, None, None]]  # with whether it is taken


def draw(tab: Tab) -> None:
    tab.live(partial(_unread, tab), "problem", "timetable")
    _running(tab)
    _Choice(tab)


def _unread(tab: Tab) -> None:
    if error := tab.workspace.unread:
        words = tab.t(Text("The timetable in the folder is not shown here."))
        banner("warn", f"{words} {tab.words_of(error)[0]}")


def _running(tab: Tab) -> None:
    solving, t = tab.solving, tab.t
    with box("banner info running").props("role=status") as shown:
        ui.spinner(size="19px")
        words = text("", "grow")
        bar = box(tag="progress")
        bar.props["aria-label"] = t(Text("Progress"))
        stop = button("", solving.stop, icon="stop").props("data-key=stop")

    def refresh() -> None:
        shown.set_visibility(solving.is_running)
        if attempt := solving.attempt:
            searching = attempt.stage == "searching"
            words.set_text(t(_SEARCHING if searching else _PROVING))
            stop.set_text(t(Text("Stop and keep the best")) if searching else t(Text("Stop")))
            bar.set_visibility(searching)
            bar.props["value"] = round(attempt.share, 2)

    refresh()
    tab.on_change(refresh, "search", "progress")


def _rival(tab: Tab, state: State) -> _Rival | None:
    if choice := tab.solving.choice:
        why = _OVERTAKEN if choice.overtaken else _WORSE
        return _Rival(why, Text("The search’s"), choice.step.id, tab.solving.choose)
    step = tab.workspace.adopted
    if step and step.kind == ASIDE:
        return _Rival(_KEPT_ASIDE, Text("The folder’s"), step.id, tab.workspace.answer_adopted)
    if step and step == state.step and step.parent:
        return _Rival(_ADOPTED, Text("The one before"), step.parent, tab.workspace.answer_adopted)
    return None


class _Choice:
    """Both are scored on the data as it is now."""

    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        tab.live_later(self._score, self._draw, "search", "timetable", "problem")

    def _score(self) -> tuple[_Rival, int, list[Score]] | None:
        """The rival, the current step, and the scores of the current timetable and the rival."""
        workspace, problem = self._tab.workspace, self._tab.workspace.problem
        state = workspace.state if self._tab.solving.choice or workspace.adopted else None
        if problem is None or state is None or state.step is None or (rival := _rival(self._tab, state)) is None:
            return None
        sides = (state, workspace.history.at(problem, rival.step))
        return rival, state.step.id, [check(problem, side.timetable) for side in sides]

    def _draw(self, scored: tuple[_Rival, int, list[Score]]) -> None:
        tab, t, (rival, step, scores) = self._tab, self._tab.t, scored
        old, new = sorted((step, rival.step))
        with box("banner warn choosing").props("role=status"):
            tone_icon("warn")
            text(t(rival.why), "grow")
            with self._side(t(Text("Current")), scores[0]):
                button(t(Text("Keep this")), lambda: tab.start(rival.choose(False)))
            with self._side(t(rival.title), scores[1]):
                button(t(Text("Take this")), lambda: tab.start(rival.choose(True)))
            link_button(t(Text("What differs")), f"/board?old={old}&new={new}", kind="quiet")

    def _side(self, title: str, score: Score) -> ui.element:
        t, cost = self._tab.t, number(score.soft)
        with box("line candidate") as side, box():
            text(title, "muted small")
            verdict = t(faults(score)) if score.hard else t(Text("Complete"))
            text(t(Text("{verdict}, cost {cost}", verdict=verdict, cost=cost)), tag="b")
        return side
