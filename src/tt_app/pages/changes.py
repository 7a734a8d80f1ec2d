"""What has changed since before the last search. It comes from the history, so it outlasts the server."""

from __future__ import annotations

from collections.abc import Sequence

from tt_core.model import Change, Comparison, Problem, SectionChange, Text, compare
from tt_core.reports.axis import place_text

from ..notes import and_more
from ..tab import Tab
from ..titles import titles
from ..widgets import box, card, text

_MOST_LISTED = 100
_SINCE = Text("Against the timetable that the last search began from, with what was changed by hand since.")


class Changes:
    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        tab.live_later(self._compare, self._draw, "problem", "timetable")

    def _compare(self) -> tuple[Problem, Comparison] | None:
        workspace = self._tab.workspace
        problem, earlier, now = workspace.problem, workspace.earlier_timetable, workspace.timetable
        return (problem, compare(problem, earlier, now)) if problem and earlier and now else None

    def _draw(self, compared: tuple[Problem, Comparison]) -> None:
        problem, found = compared
        with card(self._tab.t(_heading(found))):
            text(self._tab.t(_SINCE), "muted small")
            self._meetings(problem, found.meetings)
            self._sections(problem, found.sections)

    def _meetings(self, problem: Problem, changes: Sequence[Change]) -> None:
        t, rows = self._tab.t, []
        for change in changes[:_MOST_LISTED]:
            course = problem.course[change.meeting.course]
            about = " · ".join(filter(None, (course.term, ", ".join(course.teachers[:2]))))
            old, new = (
                t(place_text(problem, at)) if at else t(Text("Unplaced")) for at in (change.before, change.after)
            )
            rows.append((problem.once(titles)[course.id], about, old, new))
        self._table(t(Text("Course")), rows, len(changes))

    def _sections(self, problem: Problem, changes: Sequence[SectionChange]) -> None:
        t, title = self._tab.t, problem.once(titles)

        def named(sections: tuple[str, ...]) -> str:
            return ", ".join(title[section] for section in sections) or t(Text("No place"))

        rows = [(change.student, "", named(change.before), named(change.after)) for change in changes[:_MOST_LISTED]]
        self._table(t(Text("Student")), rows, len(changes))

    def _table(self, subject: str, rows: Sequence[tuple[str, str, str, str]], n_all: int) -> None:
        if not rows:
            return
        with box("changes", "table"):
            with box(tag="tr"):
                for title in (subject, self._tab.t(Text("Before")), self._tab.t(Text("After"))):
                    text(title, tag="th")
            for name, about, old, new in rows:
                with box(tag="tr"):
                    with text(name, tag="td"):
                        text(about, "muted small")
                    text(old, tag="td")
                    text(new, tag="td")
        and_more(self._tab, n_all - len(rows))


def _heading(found: Comparison) -> Text:
    n_meetings, n_students = len(found.meetings), len({change.student for change in found.sections})
    if not found:
        return Text("Nothing has changed")
    meetings = Text.plural("{n} meeting changed", "{n} meetings changed", n_meetings)
    students = Text.plural("{n} student in other sections", "{n} students in other sections", n_students)
    return Text.joined([meetings, students]) if n_students else meetings
