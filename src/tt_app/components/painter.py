"""Availability, painted on a week."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from nicegui import ui

from tt_core.editing.painting import Mark
from tt_core.model import Week

from ..tab import Tab


class Painter(ui.element, component="painter.js"):
    def __init__(
        self, tab: Tab, week: Week, brushes: Sequence[Mark], on_paint: Callable[[list[int], Mark], object]
    ) -> None:
        super().__init__()
        self._n_slots = week.n_slots
        self.props.update(
            days=list(week.days),
            periods=week.n_periods,
            labels=[week.label(slot) for slot in range(week.n_slots)],
            brushes=list(brushes),
            words={
                "closed": tab.t("Not at", "不可"),
                "avoid": tab.t("Avoid", "避けたい"),
                "": tab.t("Free", "可能"),
                "brush": tab.t("Paint with", "塗る記号"),
                "period": tab.t("Period", "時限"),
            },
        )
        self.on("painted", lambda event: on_paint(event.args["slots"], event.args["mark"]))

    def show(self, marks: Mapping[int, Mark]) -> None:
        self.props["marks"] = [marks.get(slot, "") for slot in range(self._n_slots)]
