"""Columns that the reader does not know: which of them matter, and what is lost without them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from itertools import islice
from typing import NamedTuple

from tt_core.formats.log import CellError, brief
from tt_core.model import Remedy, Severity, Text
from tt_core.spelling.names import fold, key
from tt_core.spelling.times import Times

from ..schema.sheets import COURSES, IGNORE, RULE_COLUMNS
from ..schema.stand_ins import is_nothing
from ..tables.row import Row
from ..tables.table import Table

_SAMPLE = 200  # of a column's different values
_FEW_ROWS = 10  # so few may have one value by chance


class _Doubt(NamedTuple):
    kind: str
    text: Text
    severity: Severity = Severity.ASSUMED


class _Likeness(NamedTuple):
    """What a column of Courses seems to hold."""

    column: str  # ours, for the same thing
    headers: str  # a pattern that is found in the folded header
    what: Text
    effect: Text
    severity: Severity = Severity.ASSUMED
    beside_ours: bool = False  # it matters even if the sheet has our column too


_LIKENESSES = (
    _Likeness(
        "teachers",
        r"faculty|teacher|instructor|lecturer|tutor\b|tutors|\bprof|staff|taught by|assistant|\bta\b|convenor|"
        r"教員|教師|担当|講師|教官|先生",
        Text("teachers"),
        Text("they may be double-booked"),
        Severity.CLASH,
        beside_ours=True,
    ),
    _Likeness(
        "rooms",
        r"room|venue|location|\bhall\b|\bplace\b|教室|講義室|場所|会場",
        Text("rooms"),
        Text.in_context("of rooms", "they may be double-booked"),
        Severity.CLASH,
        beside_ours=True,
    ),
    _Likeness(
        "classes",
        r"\byear\b|\bgrade\b|\blevel\b|\bbatch|cohort|group|programme|\bprogram\b|\bmajor|department|\bdept\b|"
        r"学年|年次|学科|専攻|コース|クラス|対象",
        Text("who attends"),
        Text("their courses may clash"),
        Severity.CLASH,
    ),
    _Likeness(
        "term",
        r"\bterm\b|semester|\bsem\b|quarter|学期|開講期|ターム|クォーター",
        Text("terms"),
        Text("all courses are put in one term"),
    ),
    _Likeness(
        "students",
        r"enrol|capacity|seats|class size|headcount|students|人数|者数|定員",
        Text("numbers of students"),
        Text("rooms may be too small"),
    ),
    _Likeness(
        "per week",
        r"\bhours\b|\bhrs\b|weekly|sessions|frequency|時数|時間数|コマ数|回数",
        Text("how much a course meets"),
        Text("each course meets once a week"),
    ),
)
_ABOUT_A_NAME = re.compile(
    r"\b(?:id|code|count|load|e-?mail|phone|rank|type|size|capacity)\b|番号|コード|id$|数|定員|区分|種別|所属|職|"
    r"カナ|かな|がな|ガナ|英|メール"
)
_TIME_HEADER = re.compile(
    r"^(?:week|meeting |class |start |end |begin )?(?:days?|periods?|times?|slots?)(?:$|\s*[/&(]| of | and )|"
    r"time ?slot|schedule|曜|時限|校時|講時|時間割$|^時間$|時刻"
)
_PERIOD_HEADER = re.compile(
    r"^(?:(?:meeting|class|start|end|begin) )?(?:period|time|slot)s?(?:$|\s*[/&(])|^(?:start|begin)s?$|time ?slot|"
    r"時限|校時|講時|^時間$|時刻"
)
_CLOCK = re.compile(r"\s*\d\d?(?::\d\d|\s*[ap]m)")
_CANCELLED = re.compile(r"cancell?ed|withdrawn|notoffered|不開講|非開講|未開講|開講せず|開講しない|休講|閉講|廃止|中止")
_YEAR = re.compile(r"\byear\b|\bgrade\b|学年|年次")
_OR_IGNORE = Text("If it does not matter, add {ignore} to its header.", ignore=IGNORE)


def warn_of_unread(table: Table, rows: list[Row], times: Times, importing: Remedy) -> list[str]:
    """Warn of each unread column that matters. Returns the headers of the rest."""
    rest = []
    present = {name for name in table.present if any(name in row.cells for row in rows)} if table.unread else set()
    for column, header in table.unread.items():
        values = {number: text for number, text in table.values(column).items() if not is_nothing(text)}
        if not values:
            continue
        if table.sheet is COURSES:
            doubt = _of_courses(header, values, rows, present, times, importing)
        else:
            doubt = _of_resources(header, values.values(), table, times)
        if doubt is None:
            rest.append(brief(header))
            continue
        origin, name, kind = table.grid.at(table.header, column), brief(header), f"unread-{doubt.kind}"
        message = Text(
            'The column "{name}" ({sample}) is not read. {text} {or_ignore}',
            name=name,
            sample=brief(next(iter(values.values()))[:30]),
            text=doubt.text,
            or_ignore=_OR_IGNORE,
        )
        if doubt.kind == "rule":
            table.log.lose(origin, message, kind=kind, about=name)
        else:
            table.log.warn(origin, message, kind=kind, severity=doubt.severity, about=name)
    return rest


def has_times_of_day(table: Table) -> bool:
    """Whether an unread column seems to say in which period, or at what time, each course meets."""
    for column, header in table.unread.items():
        values = [text for text in table.values(column).values() if not is_nothing(text)]
        n_clock_times = sum(bool(_CLOCK.match(fold(text))) for text in values)
        if values and (_PERIOD_HEADER.search(_in_words(header)) or 2 * n_clock_times > len(values)):
            return True
    return False


def _of_courses(
    header: str, values: Mapping[int, str], rows: list[Row], present: Collection[str], times: Times, importing: Remedy
) -> _Doubt | None:
    name = _in_words(header)
    if (
        len(values) > _FEW_ROWS
        and len(set(values.values())) == 1
        and re.fullmatch(r"\d{3,}", next(iter(values.values())))
    ):
        return None  # the academic year, or its code
    if (_TIME_HEADER.search(name) or _are_times(values.values(), times)) and not _repeats(values, rows, "pinned"):
        text = Text(
            "It seems to hold days or periods, so the courses' present times and lengths are lost. An import "
            'keeps them; to fix courses at these times, call the column "pinned".'
        ).with_remedy(importing)
        return _Doubt("times", text, Severity.CLASH)
    if cancelled := next((number for number, cell in values.items() if _CANCELLED.fullmatch(key(cell))), None):
        text = Text(
            'It says "{values}" in row {cancelled}, and that course is placed all the same. Delete such rows, or '
            "write {ignore} in a cell of each.",
            values=brief(values[cancelled]),
            cancelled=cancelled,
            ignore=IGNORE,
        )
        return _Doubt("status", text)
    if _YEAR.search(name) and (shared := _class_of_several_years(values, rows)):
        text = Text(
            'So "{shared}" is one class, though it has several years there. Put the year in each class\'s name.',
            shared=shared,
        )
        return _Doubt("year", text)
    if re.search("campus|キャンパス", name) and len(set(map(key, values.values()))) > 1:
        text = Text('For time to travel between campuses, give each room its "campus" on the Rooms sheet.')
        return _Doubt("campus", text, Severity.CLASH)
    for likeness in _LIKENESSES:
        if not re.search(likeness.headers, name) or (likeness.beside_ours and _ABOUT_A_NAME.search(name)):
            continue
        if likeness.column not in present or (likeness.beside_ours and not _repeats(values, rows, likeness.column)):
            remedy = _remedy(likeness.column, likeness.column in present, importing)
            text = Text(
                "If it holds {what}, {effect}. {remedy}", what=likeness.what, effect=likeness.effect, remedy=remedy
            )
            return _Doubt(likeness.column.replace(" ", "-"), text, likeness.severity)
    return None


def _remedy(column: str, is_present: bool, importing: Remedy) -> Text:
    if column == "classes":
        return Text('Add a column "classes", or import the file.').with_remedy(importing)
    if column == "rooms" and is_present:
        return Text('Move them to "rooms", where + joins two.')
    ours = COURSES.columns.words[column]
    called = Text("{header} 2", header=ours) if is_present else ours
    return Text('To have it read, call it "{called}".', called=called)


def _of_resources(header: str, values: Collection[str], table: Table, times: Times) -> _Doubt | None:
    words, name, present = table.sheet.columns.words, _in_words(header), table.present
    if "not at" not in words:
        return None
    if _are_times(values, times) or times.day(header) is not None or _are_times([header], times):
        return _Doubt(
            "rule", Text('It seems to hold times, which then bind nothing. Write them under "only at" or "not at".')
        )
    size = next((words[column] for column in ("seats", "students") if column in words.keys() - present), None)
    if size and re.search(r"\bcap\b|capacity|seat|size|enrol|students|人数|者数|定員|席|収容|在籍", name):
        return _Doubt(
            "size", Text('If it holds sizes, rooms may be too small. To have it read, call it "{size}".', size=size)
        )
    if "max days" in words and re.search(r"\bmax|limit|上限|最大", name):
        text = Text(
            'If it holds a limit, that is not kept. The limits are "max per day", "max in a row" and "max days".'
        )
        return _Doubt("rule", text)
    if re.search(r"\bterms?\b|semester|学期", name) and "term" not in present and present & {*RULE_COLUMNS.words}:
        return _Doubt(
            "term", Text('The times in a row hold in every term. To keep them to one, call the column "term".')
        )
    return None


def _in_words(header: str) -> str:
    """Exports have headers such as MeetingDays and ROOM_ID."""
    return fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", header[:200]))


def _are_times(values: Collection[str], times: Times) -> bool:
    """Whether most of the values begin with a day, whatever follows it."""
    sample = list(islice(dict.fromkeys(values), _SAMPLE))
    return 2 * sum(_is_time(text, times) for text in sample) > len(sample)


def _is_time(text: str, times: Times) -> bool:
    start = re.match(r"(\D{1,12}?)\s*(?:\d|$)", fold(text))
    if not start or not re.search(r"[^\W\d]", start[1]):
        return False
    try:
        return (
            bool(times.spans(start[1]))
            and times.day(re.split(r"[\s,、・/~-]|(?<=[月火水木金土日])", start[1])[0]) is not None
        )
    except CellError:
        return bool(re.fullmatch(r"m?t?u?w?(?:r|th)?f?", start[1]) and re.search(r"\d:\d\d", text))  # MWF 10:00


def _repeats(values: Mapping[int, str], rows: list[Row], column: str) -> bool:
    """Whether one of our columns says all that these values do."""
    return all(key(values.get(row.origin.row, "")) in key(row[column]) for row in rows)


def _class_of_several_years(years: Mapping[int, str], rows: list[Row]) -> str:
    found = defaultdict(set)
    for row in rows:
        name = row["classes"]
        if name and row.origin.row in years and not is_nothing(name) and not re.search(r"[\d一二三四]", name):
            found[name].add(key(years[row.origin.row]))
    return next((brief(name) for name, own in found.items() if len(own) > 1), "")
