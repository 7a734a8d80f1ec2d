"""What is in doubt about a table's columns: a toss-up stops the import, and the lesser guesses are noted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NoReturn

from ...formats.log import brief
from ...model import Language, Note, Origin, Remedy, Text
from .. import report
from ..doubts import Doubts
from ..fields import NOTES, TIMES, title_of
from ..layout.parts import CELL
from ..notation.headers import field_named
from ..notation.patterns import NOT_TEACHING
from ..records import Table
from . import looks
from .columns.claims import Naming
from .drafts import Draft


def reading_of(draft: Draft, language: Language) -> report.TableReading:
    return report.reading_of(draft.table, draft.naming.keys, draft.naming.how, language)


def stop(
    drafts: Sequence[Draft],
    origin: Origin | None,
    text: Text,
    language: Language,
    choices: Sequence[Mapping[str, str]] = (),
) -> NoReturn:
    raise report.NotImported([Note(text, origin)], language, (reading_of(draft, language) for draft in drafts), choices)


def _holds_times(table: Table, column: str, header: str) -> bool:
    other = NOT_TEACHING.search(header) or field_named(header) == NOTES or not column.isupper()
    return not other and any(looks.mean(name, table.sample(column)) > 0.7 for name in ("time", "clock"))


def _is_missed(name: str, naming: Naming) -> bool:
    if name in TIMES:
        return "time" not in naming.keys and not naming.keys.keys() & (
            {"day"} if name == "day" else {"period", "start"}
        )
    return name in ("course", "classes", "term") and name not in naming.keys


def question(kept: Sequence[Draft], doubts: Doubts, language: Language) -> None:
    """Stop at a toss-up that matters, and note the lesser guesses."""
    for draft in kept:
        table, naming, headers = draft.table, draft.naming, draft.headers
        # A clerk knows no piece of a cell by its name, and is shown a whole cell instead.
        for name, columns, is_undecided in (rival for rival in naming.rivals if not rival[1][0].startswith(CELL)):
            if is_undecided:
                stop(kept, draft.origin, _toss_up(name, columns), language, [{name: c} for c in sorted(columns)])
            remedy = Remedy("map", f"{name}={columns[1]}")
            doubts.add("rivals", draft.origin, columns[0], title_of(name), columns[1], remedy=remedy)
        for column, how in naming.how.items():
            if how == "values" and (name := naming.fields_of(column)[0]) not in TIMES:
                doubts.add("by-values", draft.origin, column, title_of(name))
        for column in naming.keys.get("course", ()) if not table.grid else ():
            if (name := naming.fields_of(column)[0]) in ("classes", "teachers", "rooms"):
                doubts.add("no-course", draft.origin, title_of(name), remedy=Remedy("map", "course=COLUMN"))
        rivals = {column for _, columns, _ in naming.rivals for column in columns}
        for column in (column for column in headers if column not in naming.how and column not in rivals):
            if _is_missed(name := naming.refused.get(column, ""), naming):
                kind = "times-refused" if name in TIMES else "refused"
                doubts.add(
                    kind,
                    draft.origin,
                    column,
                    headers[column],
                    title_of(name),
                    remedy=Remedy("map", f"{name}={column}"),
                )
            elif not naming.keys.keys() & {"time", "start"} and _holds_times(table, column, headers[column]):
                doubts.add("unused-times", draft.origin, column, remedy=Remedy("map", f"time={column}"))
        if draft.lessons:
            _show_a_cell(draft, doubts)


def _toss_up(field: str, columns: Sequence[str]) -> Text:
    return Text(
        "Columns {columns} are about equally likely to hold the {field}. Say which.",
        columns=Text.joined(columns),
        field=title_of(field),
    )


def _show_a_cell(draft: Draft, doubts: Doubts) -> None:
    record, naming = max(draft.table.records[:50], key=lambda record: len(record.cells)), draft.naming
    parts = [
        (naming.fields_of(k)[0], text) for k, text in record.cells.items() if k.startswith(CELL) and k in naming.how
    ]
    said = Text.joined(Text.joined((title_of(field), brief(text)), " = ") for field, text in parts)
    cell = next(
        (text for text in draft.lessons or () if all(piece.partition("\n")[0] in text for _, piece in parts)), ""
    )
    doubts.add("grid-cells", record.origin, " / ".join(cell.splitlines() or (piece for _, piece in parts)), said)
