"""What else must change when a form renames or deletes something, for the workbook to go on meaning what it did."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ..formats.log import brief, refusal
from ..formats.sheets.files import origin_of
from ..formats.workbook.schema.sheets import SETTING_NAMES, SHEETS
from ..model import Text
from ..spelling.marks import meaning
from ..spelling.names import key
from ..spelling.terms import identity
from . import fields, mentions, painting
from .changed_rows import ChangedRows, Place
from .contents import Contents
from .course_mentions import CourseMentions, mentions_courses
from .day_mentions import renamed_days, with_days_renamed
from .fields import name_in
from .mentions import MENTIONED_IN, same_name
from .records import OWN, SLOT, Edit, Record

_LIST_ALL_OR_NONE = ("Classes", "Rooms", "Periods")
_ROW_PER_NAME = ("Teachers", "Classes", "Rooms", "Availability", "Terms")  # and per term
_ADD_UP = ("not at", "avoid")  # of two rows for one person, both hold


class Carried:
    """Some edits, of which one may be marked `carries`, with all that follows from that one.

    `read` gives the workbook as it would be after some edits. Raises InputError if two rows cannot become one.
    """

    def __init__(self, contents: Contents, edits: Sequence[Edit], read: Callable[[list[Edit]], Contents]) -> None:
        self.users: list[Record] = []  # the other rows that use what is renamed or deleted
        self.renamed: tuple[str, str] | None = None  # from, to
        self.rooms: dict[str, str] = {}  # new names by old
        self.teachers: dict[str, str] = {}  # likewise, of those who may have been chosen for a course
        self.days: dict[str, str] = {}  # likewise
        self.is_merge = False  # the new name was in use, so the two are one from now on
        self._contents = contents
        self._rows = rows = ChangedRows(contents, edits)
        self._own: Place | None = None
        for edit, place in zip(edits, rows.places, strict=True):
            if edit.carries:
                self._own = place
                self._carry(edit, contents.sheet(place[0]).as_read.get(place[1], edit.record._replace(row=place[1])))
                self._follow_courses(edit.record.sheet, read)
        self.edits = rows.edits(last=self._own)

    def _carry(self, edit: Edit, row: Record) -> None:
        sheet, old = row.sheet, name_in(row)
        if edit.values is None:
            if old and sheet in MENTIONED_IN and not self._named(sheet, old):
                self._take_out(sheet, old)
            return
        new = name_in(row._replace(cells={**row.cells, **edit.values}))
        if sheet == "Courses":
            self._carry_group(row, edit.values)
            self._carry_course(row, edit.values)
        elif sheet == "Settings" and SETTING_NAMES.get(new) == "days" and edit.values.get("value"):
            self._carry_days(edit.values["value"])
        elif old and new and old != new and sheet in MENTIONED_IN:
            self._rename(row, old, new)
        if sheet == "Rooms":
            self._carry_type(row.cells.get("type", ""), edit.values.get("type", "").strip())
        if old and new and sheet in _ROW_PER_NAME and (old != new or row.row < 0):
            self._merge(sheet, new)
        if row.row < 0 and self.users and len(edit.values) == 1:
            self._rows.change(row, None)  # a name that had no row needs none now
        elif sheet in _LIST_ALL_OR_NONE and not self._contents.sheet(sheet).records:
            for other in fields.records(self._contents, sheet):
                if not same_name(sheet, name_in(other), old) and not self._named(sheet, name_in(other)):
                    self._rows.add(Edit(other, {}))

    def _named(self, sheet: str, name: str) -> list[Record]:
        return [row for row in self._rows.of(sheet) if same_name(sheet, name_in(row), name)]

    def _rename(self, row: Record, old: str, new: str) -> None:
        sheet = row.sheet
        known = (name_in(other) for other in fields.records(self._contents, sheet))
        is_known = not same_name(sheet, old, new) and any(same_name(sheet, name, new) for name in known)
        namesakes = [other for other in self._named(sheet, old) if other.row != row.row]
        if sheet == "Patterns" and is_known and namesakes:
            return  # one row moves from a pattern to another, and both remain
        self.renamed, self.is_merge = (old, new), is_known
        if sheet == "Rooms":
            self.rooms[old] = new
        elif sheet == "Teachers" and any(course.teacher_choices for course in self._contents.courses):
            self.teachers[old] = new
        for other in namesakes:
            self._change(other, {SHEETS[sheet].required[0]: new})
        for other, column, text in mentions.rewritten(self._rows, sheet, old, new):
            self._change(other, {column: text})
        if sheet == "Classes":  # one that is merged with its parent or its part must not become a part of itself
            for other in self._named(sheet, new):
                if same_name(sheet, other.cells.get("part of", ""), new):
                    self._rows.change(other, {"part of": ""})
        if sheet == "Teachers" and is_known:
            self._merge("Availability", new)

    def _carry_type(self, old: str, new: str) -> None:
        """Courses that ask for a type follow the last room that had it."""
        left = (key(room.cells.get(column, "")) for room in self._rows.of("Rooms") for column in ("room", "type"))
        if old and new and key(old) not in left:
            for row, column, text in mentions.rewritten(self._rows, "Rooms", old, new):
                self._change(row, {column: text})

    def _take_out(self, sheet: str, name: str) -> None:
        for row, column, text in mentions.rewritten(self._rows, sheet, name, ""):
            if sheet == "Terms":
                self.users.append(row)  # a term needs no row, and a blank in its place would mean every term
            else:
                self._change(row, None if row.sheet == "Availability" else {column: text})

    def _change(self, row: Record, values: dict[str, str] | None) -> None:
        self._rows.change(row, values)
        if (row.sheet, row.row) != self._own:
            self.users.append(row)

    def _carry_days(self, typed: str) -> None:
        self.days = renamed_days(self._contents, typed)
        if self.days:
            self.renamed = next(iter(self.days.items()))
            for row, values in with_days_renamed(self._rows, self.days):
                self._change(row, values)

    def _carry_group(self, row: Record, values: Mapping[str, str]) -> None:
        """A block or a joint lecture has no row of its own: it is the rows of one term that have its name."""
        if "term" not in values:
            for column in values.keys() & {"block", "together"}:
                others = self._others_in_term(row)
                self._share(column, row, values, others, others)

    def _others_in_term(self, row: Record) -> list[Record]:
        return [other for other in self._rows.of("Courses") if other.row != row.row and _agree(row, other, "term")]

    def _carry_course(self, row: Record, values: Mapping[str, str]) -> None:
        """A course's sections share its id or, with none, its name. The rows of one section share both."""
        if "section" in values or "term" in values:
            return  # the row is on its way elsewhere
        others = self._others_in_term(row)
        if "id" in row.cells:
            sections = [other for other in others if _agree(row, other, "id")]
            meetings = [other for other in sections if _agree(row, other, "section")]
            if any(map(self._repeats_an_id, (row, *meetings))):
                return  # two courses have one id by mistake, which this edit may be mending
            self._share("id", row, values, sections, others)
            self._share("course", row, values, meetings, [])
        elif "section" in row.cells:
            sections = [other for other in others if "section" in other.cells and "id" not in other.cells]
            self._share("course", row, values, sections, others)

    def _share(
        self, column: str, row: Record, values: Mapping[str, str], group: list[Record], others: list[Record]
    ) -> None:
        """The `group` takes a row's new value, unless one of `others` has that, and so the row is joining it."""
        old, new = row.cells.get(column, ""), values.get(column, "").strip()
        is_joining = key(old) != key(new) and any(key(other.cells.get(column, "")) == key(new) for other in others)
        if old and new and not is_joining:
            self.renamed = old, new
            for other in group:
                if _agree(row, other, column):
                    self._change(other, {column: new})

    def _repeats_an_id(self, row: Record) -> bool:
        notes = self._contents.notes.get((row.sheet, row.row), ())
        return any(self._contents.locate(note.origin)[2] == "id" for note in notes)

    def _follow_courses(self, sheet: str, read: Callable[[list[Edit]], Contents]) -> None:
        if (sheet == "Courses" or self.users) and mentions_courses(self._rows):
            for row, values in list(CourseMentions(self._rows, read(self._rows.edits())).changes()):
                self._change(row, values)

    def _merge(self, sheet: str, name: str) -> None:
        """A name's rows for one term become one: the row that had the name first."""
        by_term = defaultdict(list)
        for row in self._named(sheet, name):
            by_term[identity(row.cells.get("term", ""))].append(row)
        column = SHEETS[sheet].required[0]
        for rows in by_term.values():
            kept, *others = sorted(rows, key=lambda row: (row.row < 0, self._rows.has_changed(row, column)))
            for other in others:
                values = {at: self._joined(kept, at, text) for at, text in other.cells.items() if at != column}
                self._rows.change(kept, values)
                self._rows.change(other, None)
                kept = kept._replace(cells={**kept.cells, **values})
                self.is_merge = True
                if (sheet, other.row) == self._own:
                    self._own = sheet, kept.row

    def _joined(self, kept: Record, column: str, text: str) -> str:
        theirs = kept.cells.get(column, "")
        if not theirs or key(theirs) == key(text) or column == "term":
            return theirs or text
        if column.startswith(OWN):
            return f"{theirs}; {text}"
        if column.startswith(SLOT) and {meaning(theirs), meaning(text)} != {"avoid"}:
            return max(theirs, text, key=lambda mark: ("", "avoid", "closed").index(meaning(mark)))
        if column in _ADD_UP and (both := painting.joined(self._contents.times, theirs, text)):
            return both
        origin = origin_of(self._contents.path)
        raise refusal(
            replace(origin, sheet=self._contents.sheet(kept.sheet).title, row=max(kept.row, 0)),
            Text(
                '"{name}" has a row already, with "{theirs}" under "{column}" where this one has "{ours}". For '
                "the two to become one, make them agree or clear one.",
                name=brief(name_in(kept)),
                column=SHEETS[kept.sheet].columns.words.get(column) or column[1:],
                theirs=brief(theirs),
                ours=brief(text),
            ),
        )


def _agree(a: Record, b: Record, column: str) -> bool:
    return key(a.cells.get(column, "")) == key(b.cells.get(column, ""))
