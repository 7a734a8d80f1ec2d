"""The rows of our workbook's sheets, from a draft."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from ...formats.workbook.schema.choices import marks
from ...formats.workbook.schema.sheets import SOURCE
from ...formats.workbook.schema.words import Word
from ...formats.workbook.template.writer import Rows, goals_rows, settings_rows
from ...model import Language, Origin
from ...model.clock import MINUTES_A_DAY, clock_text
from ...model.times import GUEST
from ...spelling.days import WEEKDAYS
from ...spelling.duties import duty_text
from ...spelling.names import Lookalikes, key, name_list, room_set
from ...spelling.numbers import runs
from ..doubts import Doubts
from ..notation.names import ONLINE, natural
from .draft import Cells, Draft, Slot, Taught, first_spellings
from .joining import Offering, cell_keys
from .shapes import days_text, patterns
from .terms import terms_to_list

_MOST_SOURCES = 12  # cells named for one row
_IN_JAPANESE = {
    "odd": "奇数週", "even": "偶数週", "yes": "必修", "no": "選択", "unknown": "不明", "assumed": "仮に必修",
    "none": "なし", ONLINE: "オンライン",
}  # fmt: skip


def all_rows(draft: Draft, doubts: Doubts) -> dict[str, Rows]:
    """By sheet, but for Enrolments."""
    language = draft.language
    terms = list(dict.fromkeys(row.entry.term for row in draft.offerings if row.entry.term))
    settings = {
        "title": draft.facts.title,
        "days": ", ".join(WEEKDAYS[language][day] for day in draft.days),
        "electives may overlap": marks(language)[not draft.electives_overlap],
    }
    return {
        "Patterns": patterns(draft) if draft.in_clock_time else [],  # first, since it names the courses' patterns
        "Courses": _courses(draft, doubts),
        "Teachers": _teachers(draft),
        "Classes": _classes(draft),
        "Rooms": list(draft.rooms.values()),
        "Periods": _periods(draft),
        "Terms": [{"term": name} for name in terms_to_list(terms)],
        "Rules": draft.rules,
        "Goals": goals_rows(language, draft.weights),
        "Settings": settings_rows(language, settings),
    }


def _word(english: str, language: Language) -> str:
    return Word(english, _IN_JAPANESE.get(english, english))(language)


def rooms_text(options: Iterable[tuple[str, ...]], language: Language) -> str:
    return ", ".join(
        _word(ONLINE, language) if rooms == (ONLINE,) else room_set(rooms) or _word("none", language)
        for rooms in options
    )


@lru_cache(maxsize=1 << 10)
def slots_text(
    slots: frozenset[Slot], days: tuple[int, ...], n_periods: int, language: Language, strength: float = 1
) -> str:
    """`Wed, Mon/Fri 4-5`; in clock time, which has no periods, `Fri 16:00-18:00`."""
    days_of: dict[tuple[int, int], list[int]] = defaultdict(list)
    for day in days:
        for first, last in runs({step for own, step in slots if own == day}):
            days_of[first, last].append(day)
    items = [WEEKDAYS[language][day] for day in days_of.pop((1, n_periods), ())]
    for (first, last), own in sorted(days_of.items()):
        steps = str(first) + f"-{last}" * (last > first) if n_periods else f"{first:02}:00-{last + 1}:00"
        items.append(f"{days_text(own, language)} {steps}")
    return ", ".join(item + f" ({strength})" * (strength < 1) for item in items)


def _courses(draft: Draft, doubts: Doubts) -> Rows:
    several_files = len({meeting.origin.file for row in draft.offerings for meeting in row.meetings or [row.entry]}) > 1
    no_class = _word("none", draft.language) * any(row.entry.classes for row in draft.offerings)
    # Beside courses that say what they are, a blank would be printed as required.
    unsaid = _word("assumed", draft.language) * any(
        row.entry.more.get("required") in ("yes", "no") for row in draft.offerings
    )
    rows = {}
    for course in draft.courses:
        shared = _shape(draft, course) | course.cells
        guests = {name for meeting in course.meetings for name in draft.guests.get(id(meeting), ())}
        for row in course.rows:
            cells = rows[id(row)] = _as_listed(draft, row, guests) | shared
            cells["classes"] = cells["classes"] or no_class
            cells["required"] = cells["required"] or unsaid
            cells[SOURCE.en] = _source(row.entry.origins, several_files=several_files)
            if "rooms" not in cells:
                cells["rooms"] = _room_choices(draft, course, row, doubts)
        _add_times(draft, course, rows[id(course.rows[0])])  # once, since a slot that two rows avoid costs twice
    return [rows[id(row)] for row in draft.offerings]


def _as_listed(draft: Draft, row: Offering, guests: set[str]) -> Cells:
    entry, language = row.entry, draft.language
    teachers = [duty_text(name_list([name]), GUEST if key(name) in guests else "") for name in entry.teachers]
    cells = {
        **entry.more,
        "id": entry.code,
        "section": entry.section,
        "course": entry.name,
        "key": entry.key,
        "term": entry.term,
        "weeks": _word(entry.weeks, language),
        "required": _word(entry.more.get("required", ""), language),
        "classes": name_list(entry.classes),
        "teachers": ", ".join(teachers),
    }
    if not draft.has_requests or cells.get("limit") == "0":  # which is how most lists say that there is none
        cells.pop("limit", None)
    return cells


def _shape(draft: Draft, course: Taught) -> Cells:
    if draft.in_clock_time or not course.meetings:
        return {}
    lengths = [str(len(meeting.periods)) for meeting in course.meetings]
    if len(set(lengths)) == 1:  # a blank is 1
        cells = {"length": lengths[0] * (lengths[0] != "1"), "per week": str(len(lengths)) * (len(lengths) > 1)}
    else:
        cells = {"length": "+".join(lengths), "per week": ""}
    if any(period in draft.breaks for meeting in course.meetings for period in meeting.periods[:-1]):
        cells["through break"] = marks(draft.language)[0]
    return cells


def _add_times(draft: Draft, course: Taught, cells: Cells) -> None:
    """The habits' times follow those that the file itself gives."""
    week = (tuple(draft.days), draft.n_periods, draft.language)
    if course.closed:
        cells["not at"] = ", ".join(filter(None, (cells.get("not at"), slots_text(course.closed, *week))))
    said = course.closed
    for strength, avoided in sorted(course.avoided.items(), reverse=True):
        slots, said = avoided - said, said | avoided
        cells["avoid"] = ", ".join(filter(None, (cells.get("avoid"), slots_text(slots, *week, strength))))


def _room_choices(draft: Draft, course: Taught, row: Offering, doubts: Doubts) -> str:
    """Blank where any room will do, so that the file's room is only where the search starts."""
    options = list({cell_keys(meeting.rooms): meeting.rooms for meeting in row.meetings or [row.entry]}.values())
    if not any(options) and not (row.meetings and draft.rooms):
        return ""
    if row.meetings and all(draft.may_leave(course, rooms) for rooms in options):
        return ""
    if not all(options):
        doubts.add("room-blank", row.entry.origin, row.entry.name)
    return rooms_text(options, draft.language)


def _source(origins: Sequence[Origin], *, several_files: bool) -> str:
    places = [str(origin) if several_files else origin.cell for origin in origins[:_MOST_SOURCES]]
    return ", ".join(places) + ", …" * (len(origins) > _MOST_SOURCES)


def _teachers(draft: Draft) -> Rows:
    """A name that is close to a commoner one is not listed, so that the workbook goes on warning of it."""
    every = [name for row in draft.offerings for name in row.entry.teachers]
    uses = Counter(map(key, every))
    names = sorted(first_spellings(every).values(), key=lambda name: -uses[key(name)])
    alike, yes = Lookalikes(names), marks(draft.language)[0]
    return [
        {"teacher": name, "part time": yes * (key(name) in draft.facts.part_time), **draft.teachers[key(name)]}
        for name in sorted(names)
        if alike.match(name) in (None, name)
    ]


def _classes(draft: Draft) -> Rows:
    names = first_spellings(name for row in draft.offerings for name in row.entry.classes).values()
    return [{"class": name, **draft.classes[key(name)]} for name in sorted(names, key=natural)]


def _periods(draft: Draft) -> Rows:
    last, yes = draft.n_periods, marks(draft.language)[0]
    clocks = [draft.facts.clocks.get(period, ()) for period in range(1, last + 1)]
    times = [time for clock in clocks for time in clock]
    if any(len(clock) != 2 or not clock[0] < clock[1] < MINUTES_A_DAY for clock in clocks) or any(
        a > b for a, b in pairwise(times)
    ):
        clocks = [()] * last
    return [
        {"period": str(period), "break after": yes * (period in draft.breaks and period < last)}
        | dict(zip(("start", "end"), map(clock_text, clock), strict=False))
        for period, clock in enumerate(clocks, 1)
    ]
