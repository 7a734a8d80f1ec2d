"""Merge the Courses sheet, and let the cells that name its courses and terms follow."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import count

from ...editing.course_mentions import CourseMentions, mentions_courses
from ...formats.workbook.schema.sheets import SHEETS, SOURCE
from ...model import Note, Text
from ...spelling.names import key
from .cells import Edits
from .changes import Change, name_of, whole_row
from .lineage import Lineage, Link, rows_of
from .matching import Cells, commonest

LABELS = ("block", "together")  # whose texts mean nothing, but for which rows share them
_RULE_LOST = Text("This rule named a course that has gone, and now does without it or is removed: {rule}")
_ROW_LOST = Text("This row was about a course that has gone, and is removed: {row}")


class CourseMerge:
    def __init__(self, lineage: Lineage, edits: Edits, new: Sequence[Cells], *, has_sections: bool) -> None:
        self._lineage, self._edits = lineage, edits
        self._links, self.terms = lineage.links(new, has_sections=has_sections)
        self.new = [dict(cells) for cells in new]
        self.row_of: dict[int, int] = {}  # by the index of a new row
        self.notes: list[Note] = []
        for column in LABELS:
            self._relabel(column)

    @property
    def remembered(self) -> list[Cells]:
        """What the next merge starts from: the new rows, and those of the terms that they do not speak of."""
        spoken_of = {link.imported for link in self._links}
        return [*(cells for index, cells in self._lineage.imported.items() if index not in spoken_of), *self.new]

    def _relabel(self, column: str) -> None:
        """The import numbers its groups afresh, and its B1 must not become part of another B1."""
        lineage, shared = self._lineage, Counter[tuple[str, str]]()
        for now, imported, new in self._links:
            old = lineage.imported[imported] if imported is not None else lineage.now[now] if now else {}
            if new is not None and column in old and column in self.new[new]:
                shared[self.new[new][column], old[column]] += 1
        labels = commonest(shared)
        taken = {key(cells.get(column, "")) for cells in (*lineage.now.values(), *lineage.imported.values())}
        numbers = count(1)
        for cells in (cells for cells in self.new if column in cells):
            if (label := cells[column]) not in labels:
                free = label
                while key(free) in taken:
                    free = re.sub(r"[\d-]*$", "", label) + str(next(numbers))
                labels[label] = free
                taken.add(key(free))
            cells[column] = labels[label]

    def merge(self, also_stated: Collection[str]) -> None:
        """A column that the new rows leave wholly blank is not touched, unless it is `also_stated`."""
        stated = {column for cells in self.new for column in cells} | set(also_stated)
        columns = [column for column in SHEETS["Courses"].columns.words if column in stated and column != "term"]
        for link in sorted(self._links, key=lambda link: -1 if link.new is None else link.new):
            if link.new is None:
                self._not_listed(link)
            elif link.now is None:
                self._not_in_workbook(link.imported, link.new)
            else:
                now, given = self._lineage.now[link.now], self.new[link.new]
                imported = None if link.imported is None else self._lineage.imported[link.imported]
                self._edits.update("Courses", link.now, (now, imported, given), columns)
                if SOURCE.en in given:
                    self._edits.write("Courses", link.now, now, {SOURCE.en: given[SOURCE.en]}, None)
                self.row_of[link.new] = link.now
        self._roll_terms()
        self._follow_mentions()

    def _not_listed(self, link: Link) -> None:
        if link.now is None:
            return
        cells = self._lineage.now[link.now]
        # A workbook from before imports were remembered still says which rows came from a file.
        if link.imported is not None or (not self._lineage.imported and SOURCE.en in cells):
            self._edits.remove("Courses", link.now, cells)
        else:
            had = whole_row("Courses", cells, self._lineage.contents.language)
            self._edits.note(Change("kept", "Courses", link.now, name_of("Courses", cells), had=had))

    def _not_in_workbook(self, imported: int | None, new: int) -> None:
        """A course that was deleted by hand stays out of its term, but another year may well want it."""
        given, name = self.new[new], name_of("Courses", self.new[new])
        if imported is not None and self._lineage.imported[imported].get("term") == given.get("term"):
            whole = whole_row("Courses", given, self._lineage.contents.language)
            self._edits.note(Change("kept", "Courses", 0, name, given=whole))
            text = Text("{name} is in the list, but you had deleted it from the workbook, so it stays out.", name=name)
            self.notes.append(Note(text, kind="merge-deleted", about=name))
            return
        self.row_of[new] = self._edits.add("Courses", given)

    def _roll_terms(self) -> None:
        """Every row that is for an old term is now for its successor. Dates are not, so a row with dates stays."""
        edits, contents = self._edits, self._lineage.contents
        rolled = {key(old): new for old, new in self.terms.items() if new and key(old) != key(new)}
        for sheet in (name for name, own in SHEETS.items() if rolled and "term" in own.columns.words):
            left = {record.row for record in edits.rows.of(sheet)}
            for row, cells in rows_of(contents, sheet).items():
                new = rolled.get(key(cells.get("term", ""))) if "term" in cells or sheet == "Courses" else None
                if new and sheet == "Terms" and cells.keys() & SHEETS[sheet].columns.words.keys() - {"term", "parts"}:
                    self._ask_for_dates(cells["term"], new)
                elif new and row in left:
                    edits.write(sheet, row, cells, {"term": new}, None)
        for old, new in self.terms.items():
            if key(old) in rolled:
                edits.note(Change("changed", "Terms", 0, new, "term", old, new))

    def _ask_for_dates(self, old: str, new: str) -> None:
        if key(new) not in {key(record.cells.get("term", "")) for record in self._edits.rows.of("Terms")}:
            self._edits.add("Terms", {"term": new})
            text = Text(
                "The dates of {old} are not those of {new}. Fill in its row on the Terms sheet.", old=old, new=new
            )
            self.notes.append(Note(text, kind="merge-dates"))

    def _follow_mentions(self) -> None:
        """As when a course is renamed or deleted in the app."""
        edits, contents = self._edits, self._lineage.contents
        if not mentions_courses(edits.rows):
            return
        for record, values in list(CourseMentions(edits.rows, edits.plan().after).changes()):
            if values is None:
                edits.remove(record.sheet, record.row, record.cells)
            elif record.row > 0:
                edits.write(record.sheet, record.row, record.cells, _differing(values, record.cells))
            row = whole_row(record.sheet, record.cells, contents.language)
            if record.sheet == "Rules" and (values is None or _n_items(values) < _n_items(record.cells)):
                text, kind = _RULE_LOST.filled(rule=row), "merge-rule"
            elif record.sheet in ("Changes", "Exams") and values is None:
                text, kind = _ROW_LOST.filled(row=row), "merge-mention"
            else:
                continue
            self.notes.append(Note(text, contents.grids[contents.titles[record.sheet]].at(record.row), kind=kind))


def _differing(values: Mapping[str, str], cells: Cells) -> dict[str, str]:
    return {column: text for column, text in values.items() if text != cells.get(column, "")}


def _n_items(rule: Cells) -> int:
    return len(re.split("[,、]", rule.get("courses", "")))
