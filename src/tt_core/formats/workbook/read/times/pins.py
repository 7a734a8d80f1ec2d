"""The column `pinned` of Courses, on a grid of periods."""

from __future__ import annotations

from collections.abc import Iterator

from tt_core.formats.log import CellError
from tt_core.model import Course, Text, TimeRule
from tt_core.spelling.times import Times

from ...schema import cells
from ...tables.row import Row


def pins(course: Course, row: Row, times: Times) -> Iterator[TimeRule]:
    if not row["pinned"] or (not course.lengths and cells.takes_no_slot(row["pinned"])):
        return
    starts = row.get("pinned", lambda text: pinned_starts(text, course.lengths, times)) or []
    if starts and len(starts) < len(course.lengths) and (slot := times.repeats(row["pinned"])) is not None:
        label = times.week.label(slot)
        row.lose(
            "pinned",
            Text(
                "{label} is written twice and pins one meeting, so the others may go anywhere. Give each its own "
                "start.",
                label=label,
            ),
            kind="repeated-pin",
        )
    for number, start in enumerate(starts, 1):
        yield TimeRule(
            courses=(course.id,),
            slots=times.all_but(start),
            meeting=number,
            start_only=True,
            label="pinned",
            origin=row.at("pinned"),
        )


def pinned_starts(text: str, lengths: tuple[int, ...], times: Times) -> list[int]:
    """A start for each pinned meeting. People also write out all of a long meeting's periods: Mon 3-4."""
    starts = []
    rest = list(dict.fromkeys(times.ordered(text)))
    for length in lengths:
        if rest:
            starts.append(start := rest[0])
            spelled_out = rest[:length] == list(range(start, start + length))
            del rest[: length if spelled_out and times.week.fits(start, length, through_break=True) else 1]
    if rest:
        raise CellError(
            Text(
                "There are more times here than the course has meetings ({n} a week). Give one start for each, "
                'such as Mon 1. For a choice of times, use "only at".',
                n=len(lengths),
            ),
        )
    return starts
