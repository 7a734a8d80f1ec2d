"""The columns `dates` and `sessions` of Courses."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from tt_core.model import Intensive, Text

from ...schema import cells
from ...tables.row import Row
from ..times.week_kinds import WeekKind

MAX_SESSIONS = 200  # of one course


def read_intensives(kind: WeekKind) -> Iterator[Intensive]:
    found: dict[str, tuple[Intensive, Row]] = {}
    for course, row in kind.courses:
        if "sessions" in row.cells and "dates" not in row.cells:
            message = Text('Without "dates", this has no effect. For a course with no weekly slot, fill those in.')
            row.warn("sessions", message, kind="idle-sessions")
        if not (dates := row.get("dates", cells.dates)):
            continue
        row.need("sessions", Text("the number of periods on those dates"))
        n_periods = row.get("sessions", partial(cells.whole, least=1, most=MAX_SESSIONS))
        if course.lengths or (row["pinned"] and not cells.takes_no_slot(row["pinned"])):
            message = Text(
                'A course on dates has no weekly slot. Clear "per week" and "pinned", and give its periods under '
                '"only at"; or, for a weekly course, clear this cell.'
            )
            row.error("dates", message)
        elif course.teacher_choices:
            row.error("teachers", Text("No teacher is chosen for a course on dates. Name those who teach it."))
        elif n_periods:
            length = row.get("length", partial(cells.whole, least=1, most=kind.times.bells.n_periods)) or 1
            lengths = [min(length, left) for left in range(n_periods, 0, -length)]
            times = {length: kind.session_times(course, row, length) for length in set(lengths)}
            sessions = tuple(times[length] for length in lengths)
            intensive = Intensive(course=course.id, dates=dates, sessions=sessions, origin=row.at("dates"))
            first, its_row = found.setdefault(course.id, (intensive, row))
            if first != intensive:
                message = Text(
                    "This row is taught together with row {row}, whose dates or sessions differ. Make them the same.",
                    row=its_row.origin.row,
                )
                row.error("dates", message)
    return (intensive for intensive, _ in found.values())
