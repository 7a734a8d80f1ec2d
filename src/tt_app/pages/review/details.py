"""How a column or a table is written: the keys of the layout that no pointing shows, each as a list to choose from."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

from tt_core.importing.apply.lists import n_rows_of
from tt_core.importing.fields import TIMES
from tt_core.importing.layout import ColumnLayout, Layout, TableLayout, corrections
from tt_core.importing.notation.names import BOTH_SCRIPTS, COMMA
from tt_core.importing.notation.slots import day_text
from tt_core.model import Text
from tt_core.spelling.days import weekday_text

from ...widgets import choice
from .session import Session
from .words import NAMES

Options = Mapping[Any, Text]  # by the key's value. Each says what it is about, as it stands alone


class _Key(NamedTuple):
    name: str
    title: Text
    options: Options


_BLANK = _Key(
    "blank",
    Text("Blank cells"),
    {
        "nothing": Text("A blank cell is blank"),
        "as above": Text("A blank cell is as above"),
        "skip row": Text("A blank cell skips its row"),
    },
)
_SURNAME_FIRST = _Key(
    "surname_first",
    Text("Commas"),
    {False: Text("“Ash, Jo” is two people"), True: Text("“Ash, Jo” is one person")},
)
_TWO_SCRIPTS = _Key(
    "two_scripts",
    Text("Scripts"),
    {
        False: Text("Each name is written once"),
        True: Text("Each name is repeated in Latin letters"),
    },
)
_IN_NAME = _Key(
    "in_name",
    Text("Buildings"),
    {
        False: Text("A room’s own name is enough"),
        True: Text("The building goes before the room’s name"),
    },
)
_CONTINUES = _Key(
    "continues",
    Text("Halves"),
    {
        False: Text("It stands by itself"),
        True: Text("It is the second half of the column before"),
    },
)
_LOOK_UP = _Key(
    "look_up",
    Text("Codes"),
    {
        "": Text("No other table explains it"),
        "teachers": Text("Another table has the teachers for these codes"),
        "course": Text("Another table has the courses for these codes"),
    },
)
_TIME = _Key(
    "time",
    Text("Kind of time"),
    {
        "periods": Text("Times are numbered periods"),
        "clock": Text("Times are times of day"),
        "clock as periods": Text("Times of day stand for periods"),
    },
)
_DIGITS = _Key(
    "digits",
    Text("Digits"),
    {
        "number": Text("“12” is period 12"),
        "periods": Text("“12” is periods 1 and 2"),
        "paired": Text("“12” is a period for each of two days"),
    },
)
_ZERO_IS_MORNING = _Key(
    "zero_is_morning",
    Text("Early hours"),
    {True: Text("06:30 is in the morning"), False: Text("06:30 is in the evening")},
)
_READ_DOWN = _Key(
    "read_down",
    Text("Order of a slot’s cells"),
    {
        False: Text("A slot’s cells are read row by row"),
        True: Text("A slot’s cells are read column by column"),
    },
)
_SEPARATOR = re.compile(r"[^\w\s().'’]|(?<=\w) [a-z]{1,3} (?=\w)| ")  # a sign, a word such as "and", or a space
_MOST_SEPARATORS = 8
_MINUTES = range(20, 245, 5)
_USUAL_MINUTES = 60
_MOST_ROWS = 8  # of one course
_MOST_SHIFT = 3


def of_column(session: Session, table: int, name: str, fields: Sequence[str]) -> None:
    """Those that bear on a column, an axis or a piece of a cell that is read as these fields."""
    layout = session.cells.layout.tables[table]
    own = layout.columns.get(name, ColumnLayout())
    keys = [_BLANK] if layout.shape == "list" and name.isupper() else []
    if set(NAMES).intersection(fields):
        keys += _name_keys(own, session.cells.texts(table, name.partition("-")[0]), fields)
    if "building" in fields:
        keys.append(_IN_NAME)
    if layout.shape == "list" and name in layout.named(*fields)[1:]:
        keys.append(_CONTINUES)
    if own.look_up or (name.isupper() and any(other.holds == "names" for other in session.cells.layout.tables)):
        keys.append(_LOOK_UP)
    if layout.shape == "grid" and (place := layout.blocks[0].labels.get(name)) and place.column and not place.row:
        keys.append(_shift())
    for key in keys:
        _ask(session, key, getattr(own, key.name), partial(_set_column, table, name, key.name))
    if set(TIMES).intersection(fields) - {"day"}:
        _ask_of_table(session, table, _time_keys(layout))


def of_days(session: Session, table: int, names: Sequence[str]) -> None:
    """Columns of ticks or of times may each stand for a day. Several stand for days that follow each other."""

    def change(first: str, layout: Layout) -> Layout:
        start = days.index(first) if first else 0
        for number, name in enumerate(names, start):
            day = first and days[number % len(days)]
            # A blank means that there is no meeting that day, whatever was guessed while the cells were not understood.
            layout = corrections.set_column_keys(layout, table, name, {"implies": day, "blank": "nothing"})
        return corrections.set_table_keys(layout, table, {"time": None})

    days = [day_text([day]) for day in range(7)]
    one = Text("This column is for {day}")
    several = Text("A column for each day, from {day}")
    options = {"": Text("The cells name their days")}
    options |= {name: (several if names[1:] else one).filled(day=weekday_text(day)) for day, name in enumerate(days)}
    now = session.cells.layout.tables[table].columns[names[0]].implies
    if now in options:  # or else it is a term
        _ask(session, _Key("implies", Text("A column’s day"), options), now, change)


def of_table(session: Session, table: int) -> None:
    layout = session.cells.layout.tables[table]
    _ask_of_table(session, table, _time_keys(layout))
    if layout.shape == "grid":
        return _ask_of_table(session, table, [_READ_DOWN])
    options = {
        n: Text.plural("A course has {n} row", "A course has {n} rows", n)
        for n in range(1, max(_MOST_ROWS, n_rows_of(layout)) + 1)
    }
    key = _Key("below", Text("Rows of a course"), options)
    _ask(session, key, n_rows_of(layout), lambda n_rows, old: corrections.set_rows(old, table, n_rows))


def _name_keys(column: ColumnLayout, texts: Collection[str], fields: Sequence[str]) -> list[_Key]:
    """Only those that could make a difference to these cells."""
    keys = [_split(column, texts)]
    if "teachers" in fields and (column.surname_first or any(map(COMMA.search, texts))):
        keys.append(_SURNAME_FIRST)
    if "teachers" in fields and (column.two_scripts or any(map(BOTH_SCRIPTS.search, texts))):
        keys.append(_TWO_SCRIPTS)
    return keys


def _split(column: ColumnLayout, texts: Iterable[str]) -> _Key:
    """It offers the separators that the cells have."""
    found = Counter(separator for text in texts for separator in _SEPARATOR.findall(text))
    options: dict[tuple[str, ...], Text] = {
        (): Text("Names are parted as usual"),
        ("\n",): Text("A line is one name"),
    }
    for split in (*((separator,) for separator, _ in found.most_common(_MOST_SEPARATORS)), column.split):
        signs = " ".join(sign.strip() or "␣" for sign in split)
        options.setdefault(split, Text("Names are parted by “{signs}”", signs=signs))
    return _Key("split", Text("Between names"), options)


def _shift() -> _Key:
    options = {n: Text("A label is in row {n} of those that it covers", n=n + 1) for n in range(_MOST_SHIFT + 1)}
    return _Key("shift", Text("Where a label stands"), options)


def _time_keys(table: TableLayout) -> list[_Key]:
    if table.time != "clock":
        return [_TIME, _DIGITS] if table.time == "periods" else [_TIME] * (table.time is not None)
    lasting = Text("With no end, it lasts {n} minutes")
    # The layout has 0 for the usual length.
    options = {n: lasting.filled(n=n or _USUAL_MINUTES) for n in sorted({*_MINUTES, table.minutes})}
    if not table.minutes:
        options = {0 if n == _USUAL_MINUTES else n: words for n, words in options.items() if n}
    return [_TIME, _ZERO_IS_MORNING, _Key("minutes", Text("Length of a meeting"), options)]


def _ask_of_table(session: Session, table: int, keys: Iterable[_Key]) -> None:
    def change(name: str, value: object, layout: Layout) -> Layout:
        return corrections.set_table_keys(layout, table, {name: value})

    for key in keys:
        _ask(session, key, getattr(session.cells.layout.tables[table], key.name), partial(change, key.name))


def _set_column(table: int, column: str, name: str, value: object, layout: Layout) -> Layout:
    return corrections.set_column_keys(layout, table, column, {name: value})


def _ask(session: Session, key: _Key, now: object, change: Callable[[Any, Layout], Layout]) -> None:
    values = {repr(value): value for value in key.options}

    def choose(chosen: str) -> None:
        session.correct(key.options[values[chosen]], partial(change, values[chosen]))

    options = {name: session.tab.t(key.options[value]) for name, value in values.items()}
    choice(session.tab.t(key.title), options, repr(now), choose).props["data-name"] = key.name
