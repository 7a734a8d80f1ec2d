"""All teachers side by side, or one teacher's page: their load, their wishes, and what stands in the way."""

from __future__ import annotations

import asyncio

from nicegui import ui

from tt_core.api import judge
from tt_core.model import Problem, Text, Timetable
from tt_core.reports.teachers import teacher_page, teachers_page

from ..notes import no_timetable_yet
from ..tab import Tab
from ..widgets import box, button, choice, text

TITLE = Text.in_context("name of a page", "Teachers")
_EVERYONE = ""


def page(tab: Tab) -> None:
    if tab.workspace.timetable is None:
        no_timetable_yet(tab, "person")
    else:
        _Teachers(tab)


class _Teachers:
    def __init__(self, tab: Tab) -> None:
        self._tab, self._name, self._n_drawings = tab, _EVERYONE, 0
        with box("toolbar"):
            text(tab.t(TITLE), "grow", "h1")
            tab.live(self._chooser, "problem")
            printing = button(tab.t(Text("Print this view")), icon="print", kind="primary")
            printing.on("click", js_handler="() => document.querySelector('.preview iframe')?.contentWindow.print()")
        with box("split whole"):
            self._preview = box("card preview")
        tab.on_change(self._draw, "timetable", "problem")
        tab.start(self._draw())

    def _chooser(self) -> None:
        problem, t = self._tab.workspace.problem, self._tab.t
        names = {teacher.name: teacher.name for teacher in problem.teachers} if problem else {}
        if self._name not in names:
            self._name = _EVERYONE
        choice(t(Text("Teacher")), {_EVERYONE: t(Text("All teachers")), **names}, self._name, self._choose)

    def _choose(self, name: str) -> None:
        self._name = name
        self._tab.start(self._draw())

    def _html(self, problem: Problem, timetable: Timetable, name: str) -> bytes:
        result, language = judge(problem, timetable), self._tab.language
        return teacher_page(result, language, name) if name else teachers_page(result, language)

    async def _draw(self) -> None:
        self._n_drawings = mine = self._n_drawings + 1
        workspace = self._tab.workspace
        if workspace.problem is None or workspace.timetable is None:
            return
        self._preview.clear()
        with self._preview:
            ui.spinner(size="40px")
        data = await asyncio.to_thread(self._html, workspace.problem, workspace.timetable, self._name)
        if mine == self._n_drawings:
            self._preview.clear()
            with self._preview:
                address = workspace.downloads.offer("teachers.html", data, shown=True)
                box(tag="iframe").props.update(src=address, title=self._tab.t(TITLE))
