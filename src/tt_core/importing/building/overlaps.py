"""What a file has at the same time: one lecture under two codes, choices for a class, or a clash.

A clash must stay a clash. So an overlap is explained away only by plain evidence (one name), or where the file does
the same thing so often that it is a habit.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from functools import cache
from itertools import product

from ...formats.workbook.schema.words import Word
from ...model import Language
from ...spelling.names import key
from ..doubts import Doubts
from ..entries import Entry
from ..notation.names import ONLINE, distinct
from .joining import cell_keys, grouped, identity, keys, linked
from .simultaneous import (
    Crowds,
    Lecture,
    Names,
    Parts,
    at_once,
    classes_of,
    rooms_of,
    stretches_of_year,
    teachers_of,
)

_JOINT = Word("joint ", "合併")
_HABIT = 3  # times that a file must do something
_COMMON = 0.08  # of the classes' busy periods that have two courses, where that is no accident
_CATALOGUE = 2.5  # courses in a class's average busy period, where nobody takes them all
_FULL_WEEK = 0.9  # of the periods in use, in which a school's class is busy. Its parallel lessons are no coincidence
_SCHOOL_WEEK = 20  # periods. A class with fewer is not so full

_Marks = Callable[[Lecture], Iterable[Hashable]]


@cache
def _stem(name: str) -> str:
    return re.sub(r"[(<\[【〈].*", "", key(name)) or key(name)


def choose_weeks(entries: list[Entry], doubts: Doubts) -> None:
    """Fortnightly courses take odd weeks, or even ones if another that they would clash with has done so."""
    taken: dict[Hashable, str] = {}
    for alike in grouped((entry for entry in entries if entry.weeks == "either"), lambda entry: key(entry.name)):
        uses = [
            (entry.day, period, name)
            for entry in alike
            for period in entry.periods
            for name in keys((*entry.teachers, *entry.classes, *entry.rooms))
        ]
        weeks = "even" if any(taken.get(use) == "odd" for use in uses) else "odd"
        taken.update(dict.fromkeys(uses, weeks))
        for entry in alike:
            entry.weeks = weeks
        doubts.add("fortnightly", alike[0].origin, alike[0].name)


def lectures(
    entries: list[Entry], stand_ins: Set[str] = frozenset()
) -> tuple[list[Lecture], list[tuple[Entry, Entry]]]:
    """Meetings at one time that are one lecture: they share a teacher or a room, and a name or (by habit) both.

    With them come the pairs that only the habit joins.
    """

    def by_name(entry: Entry) -> list[Hashable]:
        # Two sections may share a laboratory beside their own rooms, so it takes all the rooms.
        rooms = rooms_of([entry])
        shared: list[Hashable] = [*cell_keys(entry.teachers).difference(stand_ins), *([rooms] if rooms else [])]
        return [*((_stem(entry.name), each) for each in shared), entry.more.get("together") or id(entry)]

    def by_staff(lecture: Lecture) -> list[Hashable]:
        staff = ((cell_keys(entry.teachers), cell_keys(entry.rooms)) for entry in lecture)
        return [(teachers, rooms) for teachers, rooms in staff if not teachers <= stand_ins]

    slots = grouped(
        (e for e in entries if e.day is not None), lambda e: (key(e.term), e.weeks, e.day, e.periods, e.clock)
    )
    named = [linked(slot, by_name) for slot in slots]
    staffed = [group for slot in named for group in linked(slot, by_staff)]
    pairs = {frozenset(key(lecture[0].name) for lecture in group) for group in staffed if len(group) > 1}
    if len(pairs) < _HABIT:
        return [lecture for slot in named for lecture in slot], []
    doubted = [(group[0][0], group[1][0]) for group in staffed if len(group) > 1]
    return [[entry for lecture in group for entry in lecture] for group in staffed], doubted


def _elective(lecture: Lecture) -> bool:
    return all(entry.more.get("required") in ("no", "unknown") for entry in lecture)


def _busy_periods(found: Sequence[Lecture], names_of: Names, parts: Parts) -> dict[tuple[str, Hashable], list[int]]:
    """For each name and each period in which it is busy, the indices of its lectures there."""
    stretches = stretches_of_year(found, parts)
    busy: dict[tuple[str, Hashable], list[int]] = defaultdict(list)
    for index, lecture in enumerate(found):
        first = lecture[0]
        for name in names_of(lecture):
            for stretch in stretches[first.term, first.weeks]:
                for period in first.periods:
                    busy[name, (stretch, first.day, period)].append(index)
    return busy


def explain(found: list[Lecture], parts: Parts, doubts: Doubts, language: Language) -> bool:
    """Mark lectures as `together`, as blocks and as electives. Returns whether electives may overlap."""
    busy = _busy_periods(found, classes_of, parts)
    crowds = busy.values()
    shared = {tuple(crowd) for crowd in crowds if len(crowd) > 1}
    habit = len(shared) >= _HABIT and sum(len(crowd) > 1 for crowd in crowds) >= _COMMON * len(crowds)
    stated = any("required" in entry.more for lecture in found for entry in lecture)
    catalogue = habit and not stated and sum(map(len, crowds)) >= _CATALOGUE * len(crowds)
    crowded = sorted({index for crowd in shared for index in crowd})
    marks: _Marks = _choices(found, busy, stated=stated) if habit and not catalogue else lambda _: ()
    company = {} if catalogue else _blocks(found, crowded, marks)
    apart = [crowd for crowd in shared if len({company.get(index, index) for index in crowd}) > 1]
    if habit and not stated and apart:
        loose = range(len(found)) if catalogue else {index for crowd in apart for index in crowd}
        chosen = {identity(entry) for index in loose for entry in found[index]}
        for entry in (entry for lecture in found for entry in lecture if identity(entry) in chosen):
            entry.more = entry.more | {"required": "unknown"}
        doubts.add("electives", None, len(chosen))
    overlap = any(sum(_elective(found[index]) for index in crowd) > 1 for crowd in apart)
    if overlap and stated:
        doubts.add("electives-overlap", None)
    _label(found, company, doubts, language)
    return overlap


def _choices(found: list[Lecture], busy: Mapping[tuple[str, Hashable], list[int]], *, stated: bool) -> _Marks:
    """In a file whose classes often have two courses at once, the evidence that two are more than a coincidence."""
    n_busy = Counter(name for name, _ in busy)
    least = max(_SCHOOL_WEEK, _FULL_WEEK * len({period for _, period in busy}))
    full = {name for name, n in n_busy.items() if n >= least} if not found[0][0].clock else set()
    recurring: dict[int, Hashable] = {}
    for course in grouped((lecture[0] for lecture in found), identity):
        # Courses that keep one period on paired days coincide on both days by a single chance.
        if len(course) > 1 and len(set(map(_start, course))) > 1:
            times = frozenset((meeting.day, _start(meeting)) for meeting in course)
            recurring.update(dict.fromkeys(map(id, course), times))

    def marks(lecture: Lecture) -> Iterator[Hashable]:
        if stated and not _elective(lecture):  # nobody can take two required courses at once, so the class divides
            yield "required"
        if not stated and not full.isdisjoint(classes_of(lecture)):
            yield "full week"
        if id(lecture[0]) in recurring:
            yield recurring[id(lecture[0])]

    return marks


def _start(entry: Entry) -> int:
    return (entry.clock or entry.periods)[0]


def _blocks(found: list[Lecture], crowded: Iterable[int], more_marks: _Marks) -> dict[int, Hashable]:
    """By lecture, the courses that it runs beside: those of its title, of its cell, or with one of its marks."""

    def links(index: int) -> list[Hashable]:
        first = found[index][0]
        marks = [_stem(first.name), first.origin, *more_marks(found[index])]
        return [(name, mark) for name in classes_of(found[index]) for mark in marks]

    company: dict[int, Hashable] = {}
    free = (index for index in crowded if "block" not in found[index][0].more)
    for slot in grouped(free, lambda i: (key(found[i][0].term), found[i][0].day, _start(found[i][0]))):
        for group in linked(slot, links):
            taken: set[Hashable] = set()
            members = []
            for index in group if len(group) > 1 and not all(_elective(found[index]) for index in group) else ():
                uses = {(kind, name) for kind in (teachers_of, rooms_of) for name in kind(found[index])}
                if taken.isdisjoint(uses):  # or else it is a clash, and stays one
                    members.append(index)
                    taken |= uses
            if len(members) > 1 and {found[index][0].weeks for index in members} != {"odd", "even"}:
                company.update(
                    dict.fromkeys(members, frozenset(identity(e) for index in members for e in found[index]))
                )
    return company


def _label(found: list[Lecture], company: dict[int, Hashable], doubts: Doubts, language: Language) -> None:
    blocks: dict[Hashable, int] = {}
    joint: dict[Hashable, int] = {}
    for index, lecture in enumerate(found):
        labels = {}
        if index in company:
            labels["block"] = f"B{blocks.setdefault(company[index], len(blocks) + 1)}"
        if len(lecture) > 1:
            number = joint.setdefault((frozenset(map(identity, lecture)), company.get(index)), len(joint) + 1)
            labels["together"] = f"{_JOINT(language)}{number}"
            rooms = distinct(name for entry in lecture for name in entry.rooms if name != ONLINE)
            if short := next((e for e in lecture if set() < keys(e.rooms) - {ONLINE} < keys(rooms)), None):
                other = next(e for e in lecture if keys(e.rooms) - keys(short.rooms) - {ONLINE})
                doubts.add("together-rooms", short.origin, short.name, other.origin.cell, "+".join(rooms))
            for entry in lecture:
                entry.rooms = rooms or lecture[0].rooms
        for entry in lecture if labels else ():
            entry.more = entry.more | labels
    if blocks:
        doubts.add("blocks", None, len(blocks))


def class_clashes(
    found: Sequence[Lecture], names_of: Names, parts: Parts, *, electives_overlap: bool
) -> Iterator[tuple[str, Lecture, Lecture]]:
    """The pairs of lectures that a class has at once, and that are neither a block nor electives."""
    for name, crowds in at_once(found, names_of, parts).items():
        for crowd in crowds:
            for lecture in (lecture for lecture in crowd if not (electives_overlap and _elective(lecture))):
                block = lecture[0].more.get("block")
                for other in crowd:
                    if other is not lecture and not (block and block == other[0].more.get("block")):
                        yield name, lecture, other


def _regulars(guests: Mapping[int, set[str]]) -> Names:
    return lambda lecture: teachers_of(lecture).difference(guests.get(id(lecture[0]), ()))


def clashing(found: Sequence[Lecture], crowds: Iterable[Crowds], parts: Parts, *, electives_overlap: bool) -> set[int]:
    """The id() of each meeting that is in one of the crowds, or in a class's clash."""
    sets = [crowd for by_name in crowds for own in by_name.values() for crowd in own]
    sets += [pair for _, *pair in class_clashes(found, classes_of, parts, electives_overlap=electives_overlap)]
    return {id(entry) for crowd in sets for lecture in crowd for entry in lecture}


def bookings(found: list[Lecture], guests: Mapping[int, set[str]], parts: Parts) -> Counter[tuple[str, Hashable]]:
    """How many lectures each teacher has in each busy period."""
    stretches, regulars = stretches_of_year(found, parts), _regulars(guests)
    counts = Counter[tuple[str, Hashable]]()
    for lecture in found:
        first = lecture[0]
        counts.update(
            product(regulars(lecture), product(stretches[first.term, first.weeks], [first.day], first.periods))
        )
    return counts
