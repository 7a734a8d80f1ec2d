"""The hand-outs as web pages. They have no script, and print as they are."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from pathlib import Path
from zlib import crc32

from ...model import Text
from ...model.halls import Post, Seats, classes_of, rolls
from ...spelling.width import width
from ..static_page import static_page, table_row
from .schedule import hours_text
from .tables import Line, Table, Tables, without_empty_columns

NAMES_A_PAGE = 120  # on a door list: four columns of thirty
_NAMES_A_HEADING = 16  # that would fit in the space of an exam's heading
_WIDEST, _GAP = 32, 3  # letters of a column


def page_bytes(tables: Tables, title: Text, body: Iterable[str], *, kind: str, notices: Sequence[str] = ()) -> bytes:
    """`kind` is a class of the style sheet."""
    problem = tables.schedule.problem
    heading = " – ".join(filter(None, (problem.title or problem.name, title(tables.language))))
    top = [f"<h1>{escape(heading)}</h1>", *(f'<p class="notice">{escape(notice)}</p>' for notice in notices)]
    return static_page(heading, tables.language, Path(__file__).with_suffix(".css"), [*top, *body], kind)


def sections(tables: Iterable[Table]) -> list[str]:
    """A title is in its table's head, so that it is repeated on every page that the table runs to."""

    @cache  # thousands of students have the same line
    def row(line: Line, tag: str = "td") -> str:
        return table_row(map(escape, line), tag)

    every = without_empty_columns(tables)
    kind = f"t{crc32(repr(every[0].header).encode())}" if every else ""
    return _widths(every, kind) + [
        f'<section><table class="{kind}"><thead><tr><th colspan="{len(header)}"><h2>{escape(title)}</h2></th></tr>'
        f"{row(header, 'th')}</thead><tbody>{''.join(map(row, lines))}</tbody></table></section>"
        for title, header, lines in every
    ]


def _widths(tables: list[Table], kind: str) -> list[str]:
    """Column widths that all the tables of one kind share, so that their columns line up."""
    lines = {line for table in tables for line in (table.header, *table.lines)}
    letters = [min(_WIDEST, max(map(width, set(column)))) + _GAP for column in zip(*lines, strict=True)]
    rules = (f".{kind} td:nth-child({number}){{width:{n / sum(letters):.1%}}}" for number, n in enumerate(letters, 1))
    return [f"<style>{''.join(rules)}</style>"] if tables else []


def door_lists(tables: Tables) -> Iterable[str]:
    """A sheet for each room and sitting, or several where the names need them."""
    for post in tables.schedule.posts:
        pieces = [
            (seats, seats.names[first : first + NAMES_A_PAGE])
            for seats in post.seats
            for first in range(0, max(1, len(seats.names)), NAMES_A_PAGE)
        ]
        sheets: list[list[str]] = []
        space = 0
        for seats, names in pieces:
            if (needed := len(names) + _NAMES_A_HEADING) > space:
                sheets.append([])
                space = NAMES_A_PAGE + _NAMES_A_HEADING
            sheets[-1].append(_door_exam(tables, seats, names))
            space -= needed
        for number, exams in enumerate(sheets, 1):
            count = f" ({number}/{len(sheets)})" if len(sheets) > 1 else ""
            yield f"<section>{_door_head(tables, post, count)}{''.join(exams)}</section>"


def _door_head(tables: Tables, post: Post, count: str) -> str:
    start, end = tables.schedule.hours(post)
    when = escape(f"{tables.date(start.date())} {hours_text(start, end)}{count}")
    problem = tables.schedule.problem
    about = [problem.title or problem.name]
    if post.invigilators:
        about.append(Text("Invigilators: {names}", names=", ".join(post.invigilators))(tables.language))
    return f"<header><h2>{escape(post.room)}</h2><b>{when}</b></header><p>{escape(' · '.join(about))}</p>"


def _door_exam(tables: Tables, seats: Seats, names: list[str]) -> str:
    held, language = tables.schedule.held[seats.exam.id], tables.language
    about = [hours_text(held.start, held.end), *classes_of(seats.exam)]
    if seats.n_students:
        about.append(Text.plural("{n} student", "{n} students", seats.n_students)(language))
    if others := [other for other, _ in held.rooms if other is not seats]:
        roll = tables.schedule.problem.once(rolls)[seats.exam.id]
        rooms = ", ".join(_with_range(other, roll) for other in others)
        about.append(Text("Also in {rooms}", rooms=rooms)(language))
    items = "".join(f"<li>{escape(name)}</li>" for name in names)
    return f"<h3>{escape(tables.title_of(seats.exam.id))}</h3><p>{escape(' · '.join(about))}</p><ul>{items}</ul>"


def _with_range(seats: Seats, roll: list[str]) -> str:
    """A room with its first and last student, if all those between them sit there."""
    names = seats.names
    is_run = names and roll.index(names[-1]) - roll.index(names[0]) + 1 == len(names)
    return f"{seats.room} ({names[0]} – {names[-1]})" if is_run else seats.room
