"""Lists that give all of a section's rooms in one cell, and do not say which meeting has which."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...model import Text
from ...spelling.names import key
from ..building.draft import Draft
from ..building.joining import grouped
from ..building.sheets import rooms_text
from ..building.simultaneous import Crowds, Lecture, rooms_of, span
from ..notation.patterns import SPECIAL_ROOM
from .listing import Habits
from .rooms import TAGGED

_FEWEST = 4  # meetings. Fewer may be double bookings
_CLASHING_SHARE = 0.3  # of such meetings. Where the rooms really are used at once, hardly any clash

Choices = dict[int, list[str]]  # by the id() of a meeting, the keys of the rooms that it may have been in


def room_choices(lectures: Sequence[Lecture], by_room: Crowds, habits: Habits) -> Choices:
    several = (lecture for lecture in lectures if len(rooms_of(lecture)) > 1)
    sections = grouped(several, lambda lecture: (key(lecture[0].name), lecture[0].section, rooms_of(lecture)))
    sections = [section for section in sections if len(section) > 1]
    listed = {id(lecture) for section in sections for lecture in section}
    if len(listed) < _FEWEST:
        return {}
    clashing, taken = set(), set()
    for room, crowds in by_room.items():
        for crowd in crowds:
            own = {id(lecture) for lecture in crowd} & listed
            clashing |= own
            if len(own) < len(crowd):  # by a course that has no other room
                taken |= {(same, room) for same in own}
    if len(clashing) < max(_FEWEST, _CLASHING_SHARE * len(listed)):
        return {}
    evidence = Text(
        "{n} of {total} meetings would clash if they took all the rooms that their section lists.",
        n=len(clashing),
        total=len(listed),
    )
    effect = Text('Each needs only one of them: any that was free then. See "rooms" on Courses.')
    if not habits.adopt("room-lists", evidence, effect):
        return {}
    choices: Choices = {}
    for section in sections:
        special = {key(name) for entry in section[0] for name in entry.rooms if _is_special(name)}
        plain = rooms_of(section[0]) - special
        free = {id(own): {room for room in special | plain if (id(own), room) not in taken} for own in section}
        practicals = _practicals(section, free, special) if special and plain else None
        for lecture in section:
            kind = special | plain if practicals is None else special if id(lecture) in practicals else plain
            choices.update(dict.fromkeys(map(id, lecture), sorted(kind & free[id(lecture)] or kind)))
    return choices


def _is_special(room: str) -> bool:
    return bool(SPECIAL_ROOM.search(room) or TAGGED.search(room))


def _practicals(section: list[Lecture], free: Mapping[int, set[str]], special: set[str]) -> set[int] | None:
    """The id() of the meetings that keep the laboratory, in a section that lists one beside a classroom.

    They are the row of Courses for which it was likeliest to be the only free room, and of equals the shortest. None
    on periods, where all the meetings are one row with one choice.
    """

    def likelihood(row: list[Lecture]) -> tuple[float, int]:
        leanings = [bool(free[id(own)] & special) - bool(free[id(own)] - special) for own in row]
        start, end = span(row[0][0])
        return sum(leanings) / len(row), len(row) * (start - end)

    *_, likeliest = sorted(grouped(section, lambda lecture: lecture[0].clock), key=likelihood)
    return {id(lecture) for lecture in likeliest} if likeliest[0][0].clock else None


def offer_choices(draft: Draft, choices: Choices) -> None:
    """The whole set stays one of them, since the imported timetable has it."""
    for course in draft.timed if choices else ():
        if all(id(meeting) in choices for meeting in course.meetings):
            singles = [(draft.rooms[room]["room"],) for meeting in course.meetings for room in choices[id(meeting)]]
            course.cells["rooms"] = rooms_text(dict.fromkeys([*singles, *course.room_sets]), draft.language)
            course.cells.pop("pinned rooms", None)
