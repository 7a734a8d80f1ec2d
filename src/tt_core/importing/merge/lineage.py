"""A workbook's rows beside the rows that they were imported as, and beside those of a new list."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ...editing.contents import Contents
from ...editing.records import OWN
from ...formats.log import CellError
from ...formats.workbook.as_imported import Rows, stored_rows
from ...formats.workbook.schema.sheets import SOURCE
from ...spelling.duties import split_duty, with_whole_duties
from ...spelling.names import Names, key, name_list, unquote
from .matching import Cells, commonest, course_signs, edited_signs, filled, in_terms, next_terms, paired

# By sheet, the column that has its names, and the column of Courses that uses them.
NAMED_IN = {"Teachers": ("teacher", "teachers"), "Classes": ("class", "classes"), "Rooms": ("room", "rooms")}
SOURCES = [OWN + name for name in SOURCE.names]  # the import's own column, as the editor names it
RESPELLED = "Respelled"  # among the stored rows, which have the office's spellings once there has been a merge


class Link(NamedTuple):
    """One course, by its numbers on each side that has it."""

    now: int | None  # its row in the workbook
    imported: int | None  # among the rows that were imported
    new: int | None  # among the new rows


def rows_of(contents: Contents, sheet: str) -> dict[int, dict[str, str]]:
    """As the reader sees them, with the import's own column under its English name."""
    return {
        number: {SOURCE.en if column in SOURCES else column: str(text) for column, text in record.cells.items() if text}
        for number, record in contents.sheet(sheet).as_read.items()
    }


@cache
def names_in(text: str) -> tuple[str, ...]:
    """Without the weeks that a teacher may have."""
    with suppress(CellError):
        return tuple(unquote(split_duty(item)[0]) for item in with_whole_duties(Names().split(text)))
    return (text,)


class Lineage:
    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.stored = stored_rows(contents.grids)
        self.now = rows_of(contents, "Courses")
        imported = self.stored.get("Courses", [])
        self._imported_as = paired(self.now, dict(enumerate(imported)), edited_signs())
        # By sheet, the office's own names, by the keys of those that the import gave.
        self.renamed = {sheet: self._with_earlier(sheet, self._renamed(sheet, imported)) for sheet in NAMED_IN}
        self.imported = dict(enumerate(self.respelled("Courses", imported)))

    def _with_earlier(self, sheet: str, renamed: dict[str, str]) -> dict[str, str]:
        """With those that earlier merges found, while the workbook has the new name and not the old one."""
        has, found = self._names(sheet), {}
        for row in (row for row in self.stored.get(RESPELLED, ()) if row.get("sheet") == sheet):
            own = renamed.get(key(row["as"]), row["as"])
            if key(own) in has and row["name"] not in has:
                found[row["name"]] = own
        return found | renamed

    @property
    def respellings(self) -> list[Cells]:
        """To be remembered."""
        return [
            {"sheet": sheet, "name": old, "as": new} for sheet in NAMED_IN for old, new in self.renamed[sheet].items()
        ]

    def _names(self, sheet: str) -> set[str]:
        own, column = NAMED_IN[sheet]
        listed = {key(unquote(row.get(own, ""))) for row in rows_of(self.contents, sheet).values()}
        return listed | {key(name) for row in self.now.values() for name in names_in(row.get(column, ""))}

    def _renamed(self, sheet: str, imported: Rows) -> dict[str, str]:
        """A name that has gone from the workbook, where a new one has taken its place."""
        own, column = NAMED_IN[sheet]
        had = {key(unquote(row.get(own, ""))) for row in self.stored.get(sheet, ())}
        has = self._names(sheet)
        swaps = Counter[tuple[str, str]]()
        for number, index in self._imported_as.items():
            was, now = (names_in(row.get(column, "")) for row in (imported[index], self.now[number]))
            gone, come = [name for name in was if key(name) not in has], [name for name in now if name not in was]
            if len(gone) == len(come) == 1 and key(come[0]) not in had:
                swaps[key(gone[0]), come[0]] += 1
        n_successors = Counter(old for old, _ in swaps)
        return {old: new for old, new in commonest(swaps).items() if n_successors[old] == 1}

    def respelled(self, sheet: str, rows: Rows) -> list[Cells]:
        """With the office's own spellings. Otherwise one person would become two, and their clashes be hidden."""
        columns = {column: self.renamed[name] for name, (_, column) in NAMED_IN.items()} if sheet == "Courses" else {}
        if sheet in NAMED_IN:
            columns = dict.fromkeys((NAMED_IN[sheet][0], "part of"), self.renamed[sheet])
        changed = {column: names for column, names in columns.items() if names}
        is_list = sheet == "Courses"
        return [
            filled({**row, **{at: _respelled(row.get(at, ""), names, is_list) for at, names in changed.items()}})
            for row in rows
        ]

    def links(self, new: Sequence[Cells], *, has_sections: bool = True) -> tuple[list[Link], dict[str, str]]:
        """The courses of the terms that the new rows speak of, and the new names of the workbook's terms."""
        fresh, signs = dict(enumerate(new)), course_signs(has_sections=has_sections)
        rolled = next_terms(self.imported or self.now, fresh)
        imported = in_terms(self.imported, rolled)
        stated_again = paired(imported, fresh, signs)
        row_of = {index: number for number, index in self._imported_as.items()}
        links = [Link(row_of.get(index), index, stated_again.get(index)) for index in imported]

        # The office may have its own names for the terms.
        lines = ((link.now, link.imported) for link in links if link.now is not None and link.imported is not None)
        moves = Counter((self.now[number].get("term", ""), imported[index].get("term", "")) for number, index in lines)
        terms = {cells.get("term", ""): cells.get("term", "") for cells in new} | rolled | commonest(moves)

        typed = in_terms({n: cells for n, cells in self.now.items() if n not in self._imported_as}, terms)
        taken = set(stated_again.values())
        unmatched = {index: cells for index, cells in fresh.items() if index not in taken}
        found = paired(typed, unmatched, signs)
        links += [Link(number, None, found.get(number)) for number in typed]
        links += [Link(None, None, index) for index in sorted(unmatched.keys() - found.values())]
        return links, terms


def _respelled(text: str, renamed: Mapping[str, str], is_list: bool) -> str:
    if not is_list:
        return renamed.get(key(unquote(text)), text)
    if not any(key(name) in renamed for name in names_in(text)):
        return text
    duties = (split_duty(item) for item in with_whole_duties(Names().split(text)))
    return ", ".join(
        name_list([renamed.get(key(unquote(name)), unquote(name))]) + (weeks and f" ({weeks})")
        for name, weeks in duties
    )
