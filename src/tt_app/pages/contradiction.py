"""Why there is no timetable, and the mends."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from nicegui import ui

from tt_core.diagnosis.proof.explanation import Conflict, Fix
from tt_core.diagnosis.proof.statements import needs, statements
from tt_core.editing.mends import unpinned
from tt_core.editing.records import Edit
from tt_core.model import Note, Problem, Text
from tt_core.scoring.phrases import course_name

from ..notes import note_list, place
from ..solving import Attempt, Solving
from ..tab import Tab
from ..widgets import box, button, card, link_button, text, tone_icon

_MOST_LISTED = 12


def is_shown(solving: Solving) -> bool:
    if (attempt := solving.finding) is None or attempt.result is None:
        return False
    found = attempt.explanation
    return (
        attempt.result.status == "impossible"
        or attempt.order.anyway
        or (found is not None and found.status == "impossible")
    )


def draw(tab: Tab, solve: Callable[..., None]) -> None:
    attempt, t = tab.solving.finding, tab.t
    if attempt is None or attempt.result is None:
        return
    found = attempt.explanation
    if is_shown(tab.solving):
        with box("card stack-v").props("role=status"):
            with box("line outcome"):
                tone_icon("bad")
                with box("grow"):
                    text(t(Text("No timetable is possible")), "verdict", "h2")
                    text(t(Text("These cannot all hold at once.")), "muted")
                if attempt.result.timetable.placements:
                    link_button(t(Text("Open the board")), "/board")
                elif attempt.stage == "done":
                    button(t(Text("Place what fits")), partial(solve, anyway=True))
            if found and found.conflicts:
                for conflict in found.conflicts:
                    _conflict(tab, attempt.problem, conflict)
            else:
                _reasons(tab, attempt)
    elif attempt.result.reasons and attempt.result.timetable == tab.workspace.timetable:
        with card(t(Text("What was left out, and why"))):
            _reasons(tab, attempt)
    if attempt.stage == "proving":
        with box("card line"):
            ui.spinner(size="22px")
            text(t(Text("Looking for the cause, and for the smallest mend…")))
    elif found and (found.fixes or found.caveats):
        _mends(tab, attempt, solve)


def _reasons(tab: Tab, attempt: Attempt) -> None:
    reasons = attempt.result.reasons[:_MOST_LISTED] if attempt.result else ()
    note_list(tab, [Note(reason.text, origin) for reason in reasons for origin in reason.origins or (None,)], "bad")


def _conflict(tab: Tab, problem: Problem, conflict: Conflict) -> None:
    with box("conflict"):
        if conflict.counted:
            text(tab.t(conflict.counted.text), tag="b")
        with box(tag="ul"):
            for note in statements(problem, conflict)[:_MOST_LISTED]:
                with box(tag="li"):
                    text(tab.t(note.text), "words", "span")
                    place(tab, note.origin)
        with box(tag="details"):
            n = len(conflict.courses)
            text(tab.t(Text("The courses ({n:,})", n=n)), tag="summary")
            for course in map(problem.course.__getitem__, conflict.courses[: 5 * _MOST_LISTED]):
                with box():
                    text(f"{course_name(problem, course.id)}: {tab.t(needs(problem, course))}", "words", "span")
                    place(tab, course.origin)


def _in_words(fix: Fix) -> Text:
    return Text.joined((step.text for step in fix.steps), " ")


def _mends(tab: Tab, attempt: Attempt, solve: Callable[..., None]) -> None:
    found, t = attempt.explanation, tab.t
    assert found is not None

    async def apply(fix: Fix, edits: list[Edit]) -> None:
        """One mend is enough, so no other is taken while it is being saved."""
        if attempt is not tab.solving.finding or attempt.is_being_mended:
            return
        attempt.is_being_mended, label = True, _in_words(fix)
        try:
            await tab.workspace.mend(edits, unpinned(attempt.problem, fix.problem), label)
        finally:
            attempt.is_being_mended = False
        tab.say(Text("Mended: {label}", label=label))
        solve()

    def press(fix: Fix, edits: list[Edit]) -> object:
        return tab.start(apply(fix, edits))

    title = t(Text("Any one of these is enough")) if found.fixes[1:] else t(Text("How to mend it"))
    with card(title):
        with box("mends", "ol"):
            for fix, edits in zip(found.fixes, attempt.mends, strict=True):
                with box(tag="li"):
                    with box("grow"):
                        for step in fix.steps:
                            with box():
                                text(t(step.text), "words", "span")
                                place(tab, step.origin)
                    if edits is None:
                        text(t(Text("by hand")), "muted small")
                    else:
                        button(t(Text.in_context("apply and solve", "Apply")), partial(press, fix, edits))
        note_list(tab, found.caveats, "info")
