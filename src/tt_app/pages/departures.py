"""How the current timetable departs from the imported one."""

from __future__ import annotations

from tt_core.model import Text
from tt_core.reports.departures import departures, imported_timetable

from ..tab import Tab
from ..widgets import card, text


def departures_card(tab: Tab) -> None:
    def work() -> list[Text] | None:
        problem, path, now = tab.workspace.problem, tab.workspace.path, tab.workspace.timetable
        if problem is None or path is None or now is None:
            return None
        imported = imported_timetable(path, problem)
        if imported is None or imported.placements == now.placements:
            return None
        return departures(problem, imported, now) or None

    def draw(lines: list[Text]) -> None:
        with card(tab.t(Text("Against the imported timetable"))):
            for line in lines:
                text(tab.t(line))

    tab.live_later(work, draw, "problem", "timetable")
