"""Find lists on a page: under one or two lines of headers or none, one below another or side by side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ....formats.sheets.grid import Cells
from ....spelling.names import key
from ...fields import NOTES
from ...layout import Area, Block, Place
from ...layout.parts import GROUP
from ...notation import patterns
from ...notation.headers import field_named, is_header
from ...pages import Page
from .. import looks
from . import titles

HEADER_ROWS = 50  # the first header is among this many filled rows
_STACKED = frozenset(("course", "teachers", "rooms", "id"))  # what is written over one another


class FoundList(NamedTuple):
    block: Block
    kind: Hashable  # equal for those with the same fields, so that a small sheet is read as its larger neighbours are
    headers: dict[str, str]  # of its labels


class _Rows(NamedTuple):
    above: Sequence[int]
    headers: list[int]
    body: Sequence[int]


def header_row(page: Page, numbers: Sequence[int]) -> int | None:
    """The first row that names the most fields."""
    best, most = None, 0.0
    for number in numbers[:HEADER_ROWS]:
        cells = page.rows[number]
        named = {text: field for text in cells.values() if (field := field_named(text))}
        score = sum(1 if is_header(text) else 0.6 for text in {field: text for text, field in named.items()}.values())
        # A value may hold a header's word, as 担当未定 does, but a header row holds no data.
        score -= (
            0.7
            * sum(looks.is_datum(text) and not looks.day(text) for text in set(cells.values()) - named.keys())
            * (score < 3 and "student" not in named.values())  # beside students, codes may head their ticks
        )
        alone = len(cells) == 1 and all(len(page.rows[row]) == 1 for row in numbers[:HEADER_ROWS])
        pair = len(cells) == 2 and len(named) == 1  # a title such as "Teacher | Smith"
        if score > most + 0.5 * bool(most) and score >= 1 and (len(cells) > 1 or alone) and not (pair and best):
            best, most = number, score
    return best


def find_lists(page: Page, *, is_alone: bool) -> Iterator[FoundList]:
    found = [rows for rows in _rows_of_lists(page) if rows.body]
    aboves = [[[(n, column) for column in page.rows[n]] for n in reversed(rows.above)] for rows in found]
    for rows, above, title in zip(found, aboves, titles.telling(page, aboves), strict=True):
        labels = titles.labels_above(page, above, is_alone=is_alone) | title
        headers = headers_of(page, rows.headers)
        named = tuple(
            (c, field) for c, header in headers.items() if (field := field_named(header.text)) not in ("", NOTES)
        )
        tiles = _tiles(headers) or _tiles_of_terms(headers)
        used = {column for number in (*rows.headers, *rows.body[:HEADER_ROWS]) for column in page.rows[number]}
        # To the right of them all, what has no header is a note.
        shared = tuple(c for c in sorted(used.difference(*tiles)) if c in headers or c < tiles[-1][0]) if tiles else ()
        top = rows.headers[-1] + 1 if rows.headers else rows.body[0]
        for tile in tiles or [range(1, page.width + 1)]:
            places = {name: label.place for name, label in labels.items()}
            if tiles and (group := next((headers[c].group for c in tile if c in headers), 0)):
                places[GROUP] = Place(rows.headers[0], group)
            block = Block(page.name, Area(top, tile[0], rows.body[-1], tile[-1]), tuple(rows.headers), places, shared)
            kind = named or tuple((column, header.text) for column, header in headers.items())
            yield FoundList(block, kind, {name: label.header for name, label in labels.items()})


def _rows_of_lists(page: Page) -> Iterable[_Rows]:
    if (height := stacked_height(page, page.numbers)) > 1:
        n_above = len(page.numbers) % height
        return [_Rows(page.numbers[:n_above], [], page.numbers[n_above:])]
    first = header_row(page, page.numbers)
    return _headless(page) if first is None else _headed(page, first)


def stacked_height(page: Page, numbers: Sequence[int]) -> int:
    """The rows of each course, where they are copied into one column and a time comes round at even steps. Else 1."""
    rows = [page.rows[number] for number in numbers[: 4 * HEADER_ROWS]]
    if any(len(cells) > 1 for cells in rows):
        return 1
    timed = [n for n, cells in enumerate(rows) if any(looks.gives_a_time(text) for text in cells.values())]
    steps = {b - a for a, b in pairwise(timed)}
    return steps.pop() if len(steps) == 1 and len(timed) > 2 else 1


def _headed(page: Page, first: int) -> Iterator[_Rows]:
    numbers, words = page.numbers, set(page.rows[first].values())
    starts = [i for i, n in enumerate(numbers) if n == first or (n > first and _is_header(page.rows[n], words))]
    starts = [index for index in starts if index - 1 not in starts]  # a second line starts no table
    top = 0
    for start, following in zip(starts, [*starts[1:], len(numbers)], strict=True):
        end = following
        while following < len(numbers) and end > start + 2 and _is_title(page, numbers[end - 1], numbers[following]):
            end -= 1
        lines = [numbers[start]]
        if start + 1 < end and (_is_second_line(page, *numbers[start : start + 2]) or has_double_rows(page, lines[0])):
            lines.append(numbers[start + 1])
        body = numbers[start + len(lines) : end]
        if start > top and len(page.rows[numbers[start - 1]]) > 1 and _heads(page, numbers[start - 1], lines[0]):
            start -= 1
            lines.insert(0, numbers[start])
        yield _Rows(numbers[top:start], lines, body)
        top = end


def _headless(page: Page) -> Iterator[_Rows]:
    """A list with no header that is known: its first row may still be one, in other words."""
    if numbers := page.numbers:
        usual = sorted(len(page.rows[number]) for number in numbers)[len(numbers) // 2]
        start = next(index for index, number in enumerate(numbers) if 2 * len(page.rows[number]) > usual)
        first, body = page.rows[numbers[start]], numbers[start + 1 : start + 41]
        data = [c for c in first if sum(looks.is_datum(page.text(number, c)) for number in body) > 0.8 * len(body)]
        is_headed = bool(data) and not any(map(looks.is_datum, first.values()))
        yield _Rows(numbers[:start], numbers[start : start + is_headed], numbers[start + is_headed :])


def has_double_rows(page: Page, top: int) -> bool:
    """Under `Course` over `Teacher`, each course has two rows."""
    for column, text in page.rows.get(top + 1, {}).items():
        upper, lower = page.text(top, column), field_named(text)
        if is_header(text) and is_header(upper) and len({field_named(upper), lower} & _STACKED) == 2:
            first, second = (
                looks.mean(lower, [page.text(top + n + half, column) for n in range(2, 42, 2)]) for half in (0, 1)
            )
            if second > first + 0.2:
                return True
    return False


def _is_header(cells: Cells, first: set[str]) -> bool:
    half = max(2, (len(cells) + 1) // 2)
    if sum(text in first for text in cells.values()) >= half:
        return True
    return len(cells) > 1 and is_header(next(iter(cells.values()))) and sum(map(is_header, cells.values())) >= half


def _is_title(page: Page, number: int, header: int) -> bool:
    column, text = min(page.rows[number].items())
    aside = column <= min(page.rows[header]) or text[0] in patterns.NOTE_MARKS or looks.day(text) > 0
    return (len(page.rows[number]) == 1 and aside) or _heads(page, number, header)


def _heads(page: Page, number: int, header: int) -> bool:
    """Whether a row is an upper line of a header: it labels columns that the header leaves blank, or its repeats."""
    cells, below = page.rows[number], page.rows[header]
    fills = any(column not in below and field_named(text) for column, text in cells.items())
    repeats = Counter(below.values())
    return fills or (len(cells) > 1 and sum(repeats[below.get(column, "")] == len(cells) for column in cells) > 1)


def _is_second_line(page: Page, header: int, number: int) -> bool:
    cells = page.rows[number]
    if 2 * sum(map(is_header, cells.values())) >= max(len(cells), 2):
        return True
    tall = [column for column in page.rows[header] if page.source(number, column) == (header, column)]
    return len(tall) > 1


class _Header(NamedTuple):
    text: str
    group: int  # the column of the label above it
    over: str  # that label


def headers_of(page: Page, lines: Sequence[int]) -> dict[int, _Header]:
    found = {}
    group = 0
    for column in range(1, page.width + 1):
        texts = list(dict.fromkeys(filter(None, (page.shown(number, column) for number in lines))))
        group = column if len(lines) > 1 and page.text(lines[0], column) else group
        if texts:
            # 教員 above 氏名 is the teacher, 教員 above 所属 is not, and 1年次 above 担当 is a group's label.
            joined = " ".join(texts)
            fits = (line for line in (texts[-1], texts[0]) if is_header(line))
            text = (
                texts[-1]
                if len(texts) == 1 or (is_header(texts[-1]) and key(texts[-1]) != "name")
                else next(fits, joined)
            )
            text = text if field_named(joined) != NOTES or len(texts) == 1 else joined
            found[column] = _Header(text, group, page.text(lines[0], group))
    return found


def _tiles(headers: dict[int, _Header]) -> list[range]:
    """The columns of each of the lists that stand side by side, if there are several."""
    texts = {column: header.text for column, header in headers.items()}
    named = [column for column, text in texts.items() if field_named(text) == "course"]
    starts = [column for column in named if texts[column] == texts[named[0]] and column - 1 not in named]
    steps = {b - a for a, b in pairwise(starts)}
    if len(steps) != 1:
        return []
    step, first = steps.pop(), starts[0]
    while first > starts[0] - step + 1 and first - 1 in texts and texts[first - 1] == texts.get(first - 1 + step):
        first -= 1
    return [range(first + tile * step, first + (tile + 1) * step) for tile in range(len(starts))]


def _tiles_of_terms(headers: dict[int, _Header]) -> list[range]:
    """Each term may stand over a day, a period and a room of its own."""
    terms: dict[int, dict[str, int]] = {}
    for column, header in headers.items():
        if header.over and header.text != header.over and looks.term(header.over):
            terms.setdefault(header.group, {})[header.text] = column
    if len(terms) < 2 or len(set(map(frozenset, terms.values()))) > 1:
        return []
    return [range(min(own.values()), max(own.values()) + 1) for own in terms.values()]
