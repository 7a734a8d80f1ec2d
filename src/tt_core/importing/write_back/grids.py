"""Move the lessons of a grid to their new cells."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product

from ...model import Note, Text
from ..apply.grids import is_empty
from ..apply.items import item_reader
from ..building.joining import grouped, keys
from ..building.sittings import Sitting
from ..layout import ColumnLayout, TableLayout
from ..notation.names import ONLINE
from ..pages import At
from ..records import Table
from .cells import Changes, SheetChanges
from .grid_places import Lesson, Part, Place
from .moves import Move, Moves, unsayable
from .name_cells import NameStyle
from .styles import Hours

_NAMES = ("rooms", "teachers")


class GridWriter:
    def __init__(self, table: Table, layout: TableLayout, places: list[Place], clocks: Mapping[int, Hours]) -> None:
        """`clocks` has the minutes of periods that go by their times."""
        self._table, self._layout, self._clocks = table, layout, clocks
        self._places = places
        self._held: dict[Place, list[Lesson]] = defaultdict(list)  # as the lessons move
        self._new_labels: list[tuple[Place, int, str]] = []  # of rows that are added, with their columns
        self._axes = {  # by the name of a label that is a room or a teacher, its field and its reader
            name: (field, item_reader(field, layout.columns.get(name, ColumnLayout())))
            for field in _NAMES
            for name in table.keys.get(field, ())
            if any(name in place.labels for place in places)
        }
        self._by_owner: dict[Hashable, list[Place]] = defaultdict(list)
        for place in self._places:
            self._by_owner[self._owner(place), place.day].append(place)

    def _owner(self, place: Place, names: Mapping[str, Sequence[str]] | None = None) -> Hashable:
        """What its labels say, or would with these rooms or teachers."""
        said: list[Hashable] = []
        for name, text in sorted(place.labels.items()):
            field, read = self._axes.get(name, ("", None))
            said.append((name, keys((names or {}).get(field) or read(text)) if read else text))
        return tuple(said)

    def write(self, changes: Changes, moves: Moves) -> list[Note]:
        """Returns errors."""
        styles = {field: NameStyle(self._samples(field, moves), whole_cells=False) for field in _NAMES}
        found = {lesson.records[0] for place in self._places for lesson in place.lessons}
        moving = (move for record in self._table.records for move in moves.get(record, ()) if not move.is_still)
        errors = [_no_cell(move) for move in moving if found.isdisjoint(move.entry.records)]
        leaving = []
        for place in self._places:
            for lesson in place.lessons:
                if all(move.is_still for move in moves.get(lesson.records[0], ())):
                    self._held[place].append(lesson)
                else:
                    leaving += [(place, lesson, move) for move in moves[lesson.records[0]] if move.new]
        for place, lesson, move in leaving:
            targets = self._targets(place, move)
            errors += [] if targets else [_no_cell(move)]
            for target in targets:
                self._held[target].append(_renamed(lesson, move, styles))
        dirty = _with_merged_neighbours(
            self._places, {p for p in self._places if p.is_rewritten or self._held[p] != p.lessons}
        )
        contents = {place: _distinct(self._held[place]) for place in dirty}
        self._make_room(contents, changes)
        for place, lessons in contents.items():
            _lay_out(place, lessons, changes[place.page.grid.origin.sheet])
        for place, column, text in self._new_labels:
            sheet = changes[place.page.grid.origin.sheet]
            sheet.texts[_rows_now(place, sheet)[0], column] = text
        _merge_again(contents, changes)
        return errors

    def _samples(self, field: str, moves: Moves) -> Iterator[tuple[tuple[str, ...], str]]:
        for lesson in (lesson for place in self._places for lesson in place.lessons):
            for move in moves.get(lesson.records[0], ())[:1]:
                yield getattr(move.entry, field), "\n".join(lesson.texts.values())

    def _targets(self, source: Place, move: Move) -> list[Place]:
        """One for each period. Among places with the same labels, it is the one most like the lesson's own."""
        assert move.new is not None
        changed = {
            f: getattr(move.new, f) for f in _NAMES if keys(getattr(move.new, f)) != keys(getattr(move.entry, f))
        }
        whose = self._owner(source, changed), move.new.day
        that_day = self._by_owner.get(whose) or self._new_row(source, changed, move.new.day)
        during = grouped((p for p in that_day if self._is_during(p, move.new)), lambda place: place.hours)
        # A row for what is online is no room, and any number of lessons may need one at once.
        is_full = any(all(self._held[place] for place in alike) for alike in during)
        if is_full and move.new.rooms == (ONLINE,) and (row := self._new_row(source, changed, move.new.day)):
            during = [[place] for place in row if self._is_during(place, move.new)]

        def likeness(place: Place) -> tuple[bool, ...]:
            is_free = not self._held[place] or not self._axes
            return place.family == source.family, is_free, place.columns == source.columns, place.rows == source.rows

        return [max(alike, key=likeness) for alike in during]

    def _new_row(self, source: Place, changed: Mapping[str, Sequence[str]], day: int) -> list[Place]:
        """A room that has a row only on other days gets one on this day too, above the last."""
        owner, blank = self._owner(source, changed), dict.fromkeys(_NAMES, ("-",))
        model = next((place for place in self._places if self._owner(place) == owner), None)
        alike = [p for p in self._places if p.day == day and self._owner(p, blank) == self._owner(source, blank)]
        alike = [place for place in alike if place.family == source.family and not place.added]
        if model is None or len({p.rows for p in alike}) < 2 or len({p.page for p in alike}) > 1 or not self._axes:
            return []
        last = max(place.rows[0] for place in alike)
        rows = [place for place in alike if place.rows[0] == last]
        names = [name for name in model.labels if name in self._axes]
        if any(place.label_cells.get(name, (0, 0))[0] != last for place in rows for name in names):
            return []  # its rooms run across
        added = last - 1, 1 + sum(place.page is rows[0].page for place, _, _ in self._new_labels)
        new = [replace(place, rows=range(0), labels=model.labels, lessons=[], added=added) for place in rows]
        self._new_labels += [(new[0], new[0].label_cells[name][1], model.labels[name]) for name in names]
        self._places += new
        self._by_owner[owner, day] += new
        return new

    def _is_during(self, place: Place, sitting: Sitting) -> bool:
        if place.hours is None:
            return False
        start, end = place.hours
        if self._layout.time == "clock as periods":
            start = next((period for period, clock in self._clocks.items() if clock[0] == start), 0)
            end = start + 1
        return 2 * (min(end, sitting.end) - max(start, sitting.start)) >= min(end - start, sitting.length)

    def _make_room(self, contents: Mapping[Place, list[Lesson]], changes: Changes) -> None:
        """Where each lesson has rows of its own, a slot that now has more of them gets more rows."""
        for place, _, _ in self._new_labels:
            assert place.added is not None
            changes[place.page.grid.origin.sheet].new_rows[place.added[0]] = place.added[1]
        for place, lessons in contents.items():
            n_more = sum(len(lesson.rows) for lesson in lessons) - len(place.rows)
            if place.has_parts and place.rows and n_more > 0:
                new_rows, above = changes[place.page.grid.origin.sheet].new_rows, place.rows[-2:][0]
                new_rows[above] = max(new_rows.get(above, 0), n_more)


def _no_cell(move: Move) -> Note:
    why = Text("The grid has no cell for its new time and room.")
    return unsayable(move.entry.origin, move.entry.name, why)


def _renamed(lesson: Lesson, move: Move, styles: Mapping[str, NameStyle]) -> Lesson:
    texts = dict(lesson.texts)
    for field, style in styles.items():
        old, new = getattr(move.entry, field), getattr(move.new, field)
        for spot, text in reversed(texts.items()):
            if (swapped := style.swapped(text, old, new)) is not None:
                texts[spot] = swapped
                break
    return replace(lesson, texts=texts)


def _distinct(lessons: list[Lesson]) -> list[Lesson]:
    """The periods of a meeting may fall in one cell."""
    return list({(frozenset(lesson.texts.items()), lesson.records[0].origin): lesson for lesson in lessons}.values())


def _with_merged_neighbours(places: Sequence[Place], dirty: set[Place]) -> list[Place]:
    sharing = defaultdict(list)
    for place in places:
        for area in place.merges:
            sharing[place.page.name, area].append(place)
    waiting = list(dirty)
    while waiting:
        place = waiting.pop()
        more = {other for area in place.merges for other in sharing[place.page.name, area]} - dirty
        dirty |= more
        waiting += more
    return [place for place in places if place in dirty]


def _column(place: Place, part: Part) -> int:
    """A narrower place has its last column of that header."""
    alike = [column for (header, n), column in place.columns.items() if header == part[0] and n <= part[1]]
    return (alike or list(place.columns.values()))[-1]


def _rows_now(place: Place, sheet: SheetChanges) -> range:
    if place.added:
        row = sheet.row_after(place.added[0]) + place.added[1]
        return range(row, row + 1)
    has_grown = len(place.rows) == 1 and place.has_parts
    n_under = sheet.new_rows.get(place.rows[0], 0) if has_grown else 0
    return range(sheet.row_after(place.rows[0]), sheet.row_after(place.rows[-1]) + 1 + n_under)


def _lay_out(place: Place, lessons: Sequence[Lesson], sheet: SheetChanges) -> None:
    """One under the other, or where there are too few rows, on further lines of the same cells."""
    page, rows = place.page, _rows_now(place, sheet)
    for top, left, bottom, right in place.merges:
        if lessons or place.lessons:
            sheet.unmerged.add((sheet.row_after(top), left, sheet.row_after(bottom), right))
    texts: dict[At, str] = {}
    for row, column in place.cells:
        # A place without lessons may have a note, which stays, or a mark for a free period, which gives way.
        if text := page.text(row, column):
            stays = not place.lessons and not (lessons and is_empty(text))
            texts[sheet.row_after(row), column] = text if stays else ""
    is_stacked = sum(len(lesson.rows) for lesson in lessons) <= len(rows)
    top = rows[0]
    for lesson in lessons:
        is_as_it_was = len(lessons) == 1 and lesson.rows.stop <= len(rows) and not place.has_parts
        shift = top - (0 if is_as_it_was else lesson.rows[0])
        for (row, part), text in lesson.texts.items():
            at = min(row + shift, rows[-1]), _column(place, part)
            texts[at] = "\n".join(filter(None, (texts.get(at), text)))
        for row, part, n_rows, n_columns in lesson.merges if is_stacked else ():
            if (left := _column(place, part)) + n_columns in place.columns.values():
                sheet.merged.add((row + shift, left, row + shift + n_rows, left + n_columns))
        top += len(lesson.rows) * is_stacked
    sheet.texts |= texts


def _merge_again(contents: Mapping[Place, list[Lesson]], changes: Changes) -> None:
    """A lesson that was one cell over several periods is so again, where it has those cells to itself."""
    alone = [(place, own[0]) for place, own in contents.items() if len(own) == 1 and own[0].spills]
    for together in grouped(alone, lambda pair: (pair[0].page.name, pair[0].day, pair[1].records[0].origin)):
        sheet = changes[together[0][0].page.grid.origin.sheet]
        cells = sorted(at for place, _ in together for at in product(_rows_now(place, sheet), place.columns.values()))
        (top, left), (bottom, right) = cells[0], cells[-1]
        texts = {sheet.texts.get(at, "") for at in cells} - {""}
        if len(together) > 1 and len(cells) == (bottom - top + 1) * (right - left + 1) and len(texts) == 1:
            sheet.texts |= dict.fromkeys(cells, "") | {cells[0]: texts.pop()}
            sheet.merged.add((top, left, bottom, right))
