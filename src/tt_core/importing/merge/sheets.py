"""Merge the sheets whose rows have names. A room or a teacher that a list does not use still exists, so none goes."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence

from ...formats.workbook.as_imported import DIGEST, Rows, digest_of
from ...formats.workbook.read.settings import goal_names
from ...formats.workbook.schema.sheets import SETTING_NAMES
from ...model import Text
from ...spelling.days import WEEKDAYS, day_names, weekday
from ...spelling.names import key, unquote
from .cells import Edits
from .changes import Change, Kind
from .lineage import NAMED_IN, Lineage, names_in, rows_of
from .matching import Cells

# By sheet, the columns that tell its rows apart.
NAMING = {
    "Teachers": ("teacher", "term"),
    "Classes": ("class", "term"),
    "Rooms": ("room", "term"),
    "Availability": ("teacher", "term"),
    "Periods": ("period", "day"),
    "Patterns": ("pattern", "days"),
    "Terms": ("term",),
    "Rules": ("rule", "courses"),
    "Goals": ("goal",),
    "Settings": ("setting",),
}
_IN_EITHER_LANGUAGE = {"Settings": SETTING_NAMES, "Goals": goal_names()}


def _name(sheet: str, cells: Cells) -> Hashable:
    first, *others = (cells.get(column, "") for column in NAMING[sheet])
    if sheet in _IN_EITHER_LANGUAGE:
        return _IN_EITHER_LANGUAGE[sheet].get(first) or key(first)
    return key(unquote(first)), *map(key, others)


def merge_sheet(lineage: Lineage, edits: Edits, sheet: str, new: Sequence[Cells]) -> list[Cells]:
    """After Courses. Returns what the next merge starts from."""
    imported = {_name(sheet, cells): cells for cells in lineage.respelled(sheet, lineage.stored.get(sheet, ()))}
    given = {_name(sheet, cells): cells for cells in new}
    present = {_name(sheet, record.cells): record for record in edits.rows.of(sheet)}
    listed = {key(unquote(record.cells.get(NAMING[sheet][0], ""))) for record in present.values()}
    columns = [column for column in dict.fromkeys(at for cells in new for at in cells) if column not in NAMING[sheet]]
    wanted = _in_use(edits, sheet)
    for name, cells in given.items():
        first = key(unquote(cells[NAMING[sheet][0]]))
        if (record := present.get(name)) is None:
            has_rows_by_term = sheet in NAMED_IN and first in listed
            if not has_rows_by_term and (name not in imported or (first in wanted and first not in listed)):
                edits.add(sheet, cells)
        elif record.row < 0:
            continue
        elif sheet == "Patterns" or (sheet, name) == ("Settings", "days"):
            _widen(edits, sheet, record.row, (record.cells, imported.get(name, {}), cells))
        else:
            edits.update(sheet, record.row, (record.cells, imported.get(name), cells), columns)
    if sheet != "Rules":
        return list((imported | given).values())
    for name in imported.keys() & present.keys() - given.keys():  # a habit that the new list does not show
        if present[name].cells == imported[name]:
            edits.remove(sheet, present[name].row, present[name].cells)
    return list(given.values())


def _in_use(edits: Edits, sheet: str) -> set[str]:
    """The keys of the names that Courses needs on a sheet, even if their rows were deleted."""
    column = NAMED_IN[sheet][1] if sheet in NAMED_IN else "pattern" if sheet == "Patterns" else ""
    texts = {record.cells.get(column, "") for record in edits.rows.of("Courses")} if column else set()
    return {key(name) for text in texts for item in names_in(text) for name in (item, *item.split("+"))}


def _widen(edits: Edits, sheet: str, row: int, sides: tuple[Cells, Cells, Cells]) -> None:
    """A list of days or starts gains what is new. It loses nothing, since wishes and pins may name any of them."""
    column = "start" if sheet == "Patterns" else "value"
    now, imported, given = (cells.get(column, "") for cells in sides)
    if sheet == "Patterns":
        known = {start.lstrip("0") for start in (*names_in(now), *names_in(imported))}
        more = [start for start in names_in(given) if start.lstrip("0") not in known]
        text = ", ".join(sorted((*names_in(now), *more), key=lambda start: start.zfill(5)))
    else:
        had, was, has = (_weekdays(text, edits) for text in (now or "Mon-Fri", imported, given))
        more = [name for day, name in has.items() if day not in had and day not in was]
        order = {day: place for place, day in enumerate(has)}
        days = sorted((*had.values(), *more), key=lambda name: order.get(weekday(name), len(WEEKDAYS["en"])))
        text = ", ".join(days)
    if more:
        edits.write(sheet, row, sides[0], {column: text})


def _weekdays(text: str, edits: Edits) -> dict[int | None, str]:
    return {weekday(name): name for name in day_names(text, edits.contents.language)} if text else {}


def note_respellings(lineage: Lineage, edits: Edits, rows: Mapping[str, Rows]) -> None:
    """Somebody should see them: the office's name may be that of a successor, and no mere spelling."""
    for sheet, (column, _) in NAMED_IN.items():
        for name in (unquote(cells.get(column, "")) for cells in rows.get(sheet, ())):
            if own := lineage.renamed[sheet].get(key(name)):
                edits.note(Change("kept", sheet, 0, own, column, own, name))


def drop_old_requests(lineage: Lineage, edits: Edits, new: Rows) -> list[Cells]:
    """Before Courses. Those that were typed by hand stay. Returns the new ones that the workbook lacks."""
    imported = {cells[DIGEST] for cells in lineage.stored.get("Enrolments", ())}
    given, present, n_gone = {digest_of(cells) for cells in new}, set(), 0
    for row, cells in rows_of(lineage.contents, "Enrolments").items():
        present.add(digest := digest_of(cells))
        if digest not in given and (digest in imported or not lineage.stored):
            edits.remove("Enrolments", row, cells, listed=False)
            n_gone += 1
    more = [cells for cells in new if digest_of(cells) not in present]
    # They are counted and not listed, so that the list of changes names no student.
    counts: dict[Kind, int] = {"removed": n_gone, "added": len(more)}
    for kind in filter(counts.get, counts):
        name = Text.plural("{n} row of requests", "{n} rows of requests", counts[kind])
        edits.note(Change(kind, "Enrolments", 0, name(lineage.contents.language)))
    return more
