"""Solve: the button, the curve, the verdict and the weights."""

from __future__ import annotations

import asyncio
from functools import partial
from typing import Any

from nicegui import events, ui
from nicegui.elements.mixins.text_element import TextElement

from tt_core import scoring
from tt_core.editing.fields import weighting
from tt_core.model import Note, Result, Score, Text
from tt_core.model.goals import goal_title
from tt_core.scoring.crowding import crowding_lines
from tt_core.scoring.phrases import number
from tt_core.scoring.summary import summarise, without_seats
from tt_core.spelling.notation import notation

from ..jobs import Way
from ..notes import coverage, faults, note_list, why_not_editable
from ..tab import Tab
from ..widgets import Tone, box, button, choice, link_button, text, tone_icon
from . import contradiction
from .changes import Changes
from .departures import departures_card

_EFFORTS = {
    "": Text("Standard"),
    "30": Text("30 seconds"),
    "120": Text("2 minutes"),
    "600": Text("10 minutes"),
}
_STARTS = {
    "afresh": Text("Start afresh"),
    "near": Text("Move as little as possible"),
}
_LINES = (("#14569b", "solid"), ("#b35c00", "dashed"), ("#1d6b3a", "dotted"), ("#7b3fa0", [10, 3, 2, 3]))
_WITH_MOVES = Text("This includes a high price for each meeting that is moved.")
_FEW_MOVES = Text("It moved as little as it could. For the weights to count in full, choose “Start afresh”.")
_TOP_WEIGHT = 20
_MOST_BROKEN = 4


def page(tab: Tab) -> None:
    _Solve(tab)


class _Solve:
    def __init__(self, tab: Tab) -> None:
        self._tab, self._workspace, t = tab, tab.workspace, tab.t
        self._effort, self._start = "", "near"
        self._score: Score | None = None
        self._goals: dict[str, tuple[ui.element, ui.element, ui.element]] = {}
        tab.live(partial(why_not_editable, tab), "problem", "file")
        with box("toolbar"):
            text(t(Text("Make the timetable")), "grow", "h1")
            self._controls()
        with box("split solve"):
            with box("stack-v").props("tabindex=0"):
                self._verdict = tab.live(self._draw_verdict, "search")
                tab.live(partial(contradiction.draw, tab, self._solve), "search", "problem", "timetable")
                departures_card(tab)
                Changes(tab)
                with box("card") as self._curve:
                    text(
                        t(
                            Text("Cost of the best timetable so far (lower is better)"),
                        ),
                        tag="h2",
                    )
                    self._with_moves = text(t(_WITH_MOVES), "muted small")
                    self._chart = ui.echart(self._chart_options(), renderer="svg").classes("curve")
            with box("card stack-v weights"):
                self._weights()
        self._refresh_controls()
        self._progress()
        tab.on_change(self._refresh_controls, "search", "problem", "timetable", "file")
        tab.on_change(self._progress, "progress", "search")
        tab.on_change(self._judge, "problem", "timetable")
        tab.start(self._judge())

    def _controls(self) -> None:
        t = self._tab.t
        with box("line", "label") as self._start_choice:
            text(t(Text("Current timetable")), "muted", "span")
            options = {name: t(words) for name, words in _STARTS.items()}
            choice(t(Text("Current timetable")), options, self._start, partial(setattr, self, "_start"))
        with box("line", "label"):
            text(t(Text("Time")), "muted", "span")
            options = {name: t(words) for name, words in _EFFORTS.items()}
            choice(t(Text("Time")), options, self._effort, partial(setattr, self, "_effort"))
        self._go = button(t(Text("Solve")), self._solve, icon="play_arrow", kind="primary").classes("go")

    def _solve(self, anyway: bool = False) -> None:
        seconds = float(self._effort) if self._effort and self._effort in _EFFORTS else None
        way: Way = "near" if self._start == "near" else "afresh"
        self._tab.start(self._tab.solving.solve(way, seconds=seconds, anyway=anyway))

    def _refresh_controls(self) -> None:
        workspace = self._workspace
        self._go.set_enabled(not self._tab.solving.is_running and not workspace.mistakes)
        self._start_choice.set_visibility(workspace.timetable is not None)
        document, problem = workspace.document, workspace.problem
        fixed = document is None or not document.is_workbook or bool(document.read_only) or workspace.open_elsewhere
        for goal, (slider, shown, _) in self._goals.items():
            weight = problem.weights.get(goal, 1) if problem else 0
            slider.props.update({"max": max(_TOP_WEIGHT, weight), "value": weight, "disabled": fixed})
            shown.props["data-weight"] = f"{weight:g}"

    async def _judge(self) -> None:
        """The verdict is always the scorer's, on the data as it is now."""
        workspace = self._workspace
        problem, timetable, self._score = workspace.problem, workspace.timetable, None
        self._verdict()
        if problem is None or timetable is None:
            return
        score = await asyncio.to_thread(scoring.check, problem, timetable)
        if problem is workspace.problem and timetable == workspace.timetable:
            self._score = score
            self._verdict()
            met = {summary.goal: summary for summary in summarise(problem, score)}
            for goal, (_, _, now) in self._goals.items():
                now.clear()
                with now:
                    idle = Text("nothing to count") if problem.weights.get(goal) else Text("off")
                    words = self._tab.t(met[goal].words if goal in met else idle)
                    text(words, "grow", "span")
                    text(number(met[goal].cost) if goal in met else "", tag="b")

    def _draw_verdict(self) -> None:
        workspace, t, score = self._workspace, self._tab.t, self._score
        attempt, problem = self._tab.solving.attempt, workspace.problem
        self._standing: TextElement | None = None
        if problem is None or contradiction.is_shown(self._tab.solving):
            return
        with box("card stack-v").props("role=status"):
            if attempt and attempt.stage == "searching":
                text(t(Text("Searching…")), "verdict", "h2")
                self._standing = text("", "muted")
            elif workspace.timetable is None:
                text(t(Text("Ready to solve")), "verdict", "h2")
                text(t(notation(problem.week).size_text(problem)), "muted")
                coverage(self._tab)
            elif score is None:
                text(t(Text("Checking…")), "verdict", "h2")
            else:
                self._draw_score(score)
                if standing := without_seats(problem, score):
                    note_list(self._tab, standing)
                for line in crowding_lines(problem, workspace.timetable):
                    text(t(line))
                if result := self._result:
                    note_list(self._tab, result.notes)
                    if attempt and attempt.order.way == "near":
                        if not (result.changes or result.section_changes or result.date_changes):
                            text(t(Text("The search changed nothing.")))
                        text(t(_FEW_MOVES), "muted small")
                coverage(self._tab)

    @property
    def _result(self) -> Result | None:
        """The last search's, while its timetable is the current one."""
        attempt = self._tab.solving.attempt
        return (
            attempt.result
            if attempt and attempt.result and attempt.result.timetable == self._workspace.timetable
            else None
        )

    def _draw_score(self, score: Score) -> None:
        workspace, t = self._workspace, self._tab.t
        wrong, cost = faults(score), number(score.soft)
        tone: Tone = "bad" if score.hard else "good"
        title = t(Text("Incomplete")) if score.hard else t(Text("Complete"))
        words = t(
            Text("Every meeting is placed and no rule is broken. Cost {cost}.", cost=cost),
        )
        if score.hard:
            words = t(
                Text("{wrong}. Solve, or mend by hand.", wrong=wrong),
            )
        if self._workspace.mistakes:
            tone, title = "warn", t(Text("Not checked"))
            words = t(Text("The data has mistakes to mend first."))
        with box("line outcome"):
            tone_icon(tone)
            with box("grow"):
                text(title, "verdict", "h2")
                text(words, "muted")
            link_button(t(Text("Open the board")), "/board").props("icon-right=arrow_forward")
        if workspace.problem and not workspace.mistakes:
            rules = [violation for violation in score.broken if violation.kind != "unplaced"]
            shown = [Note(scoring.describe(workspace.problem, violation)) for violation in rules[:_MOST_BROKEN]]
            note_list(self._tab, shown, "bad")
            if more := len(rules) - len(shown):
                text(
                    t(Text("and {more:,} more, on the board", more=more)),
                    "muted small",
                )

    def _chart_options(self) -> dict[str, Any]:
        axis = {"type": "value", "axisLabel": {"color": "#4a5866"}, "splitLine": {"lineStyle": {"color": "#eef2f6"}}}
        return {
            "animation": False,
            "grid": {"left": 8, "right": 16, "top": 30, "bottom": 4},
            "legend": {"top": 0, "right": 0, "selectedMode": False, "itemStyle": {"opacity": 0}, "type": "scroll"},
            "xAxis": {**axis, "name": self._tab.t(Text("seconds")), "nameLocation": "middle", "nameGap": 24},
            "yAxis": {**axis, "scale": True, "boundaryGap": ["5%", "5%"]},
            "series": [],
        }

    def _progress(self) -> None:
        attempt, t = self._tab.solving.attempt, self._tab.t
        if attempt is None:
            self._curve.set_visibility(False)
            return
        # With the price of moves, the curve would contradict the cost in the verdict.
        near = attempt.order.way != "afresh"
        self._curve.set_visibility(bool(attempt.curves) and (attempt.stage == "searching" or not near))
        self._with_moves.set_visibility(near)
        self._chart.options["legend"]["show"] = len(attempt.curves) > 1
        self._chart.options["series"] = [
            {
                "type": "line",
                "step": "end",
                "name": ", ".join(terms[:3]),
                "showSymbol": False,
                "color": _LINES[index % len(_LINES)][0],
                "lineStyle": {"type": _LINES[index % len(_LINES)][1]},
                "data": [list(point) for point in curve],
            }
            for index, (terms, curve) in enumerate(attempt.curves.items())
        ]
        if self._standing and attempt.curves:
            cost, n = number(round(sum(curve[-1][1] for curve in attempt.curves.values()), 1)), attempt.unsettled
            name = t(Text("Cost with the price of moves")) if near else t(Text("Cost"))
            begun = [term for terms in attempt.curves for term in terms]
            if not {course.term for course in attempt.read.courses if course.lengths} <= {*begun}:
                name = f"{name} ({', '.join(begun)})"  # the other terms will add to it
            self._standing.set_text(f"{name} {cost}" + t(Text(", {n:,} still to settle", n=n)) * bool(n))

    def _weights(self) -> None:
        t, problem = self._tab.t, self._workspace.problem
        assert problem is not None
        with box():
            text(t(Text("What matters")), tag="h2")
            text(
                t(
                    Text("A higher weight counts for more. 0 turns a goal off."),
                ),
                "muted small",
            )
        with box("goals"):
            with box("goal titles"):
                text(t(Text("Goal")))
                text(t(Text("Weight")))
                with box("line now"):
                    text(t(Text("In this timetable")), "grow", "span")
                    text(t(Text("Cost")), tag="span")
            standard = problem.standard_goal_names
            in_use = (goal for goal in problem.weights if any(rule.goal == goal for rule in problem.constraints))
            for goal in (standard or in_use) if problem.format == "workbook" else problem.weights:
                with box("goal"):
                    title = t(goal_title(goal))
                    text(title, "goal-name")
                    slider = box(tag="input").props("type=range min=0 step=1")
                    slider.props["aria-label"] = title
                    slider.on(
                        "input", js_handler="({ target }) => (target.nextElementSibling.dataset.weight = target.value)"
                    )
                    slider.on("change", partial(self._weigh, goal), js_handler="(event) => emit(+event.target.value)")
                    self._goals[goal] = slider, box("weight"), box("line now")

    def _weigh(self, goal: str, event: events.GenericEventArguments) -> None:
        weight, title = float(event.args), goal_title(goal)
        label = Text("Set the weight of “{title}” to {weight:g}", title=title, weight=weight)

        async def save() -> None:
            if document := self._workspace.document:
                await self._workspace.edit([weighting(document.contents, goal, weight)], label)

        self._tab.keep(goal, save)
