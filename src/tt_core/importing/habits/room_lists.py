"""Lists that give all of a section's rooms in one cell, and do not say which meeting has which."""

from __future__ import annotations

from collections.abc import Sequence

from ...model import Text
from ...spelling.names import key
from ..building.draft import Draft
from ..building.joining import grouped
from ..building.sheets import rooms_text
from ..building.simultaneous import Crowds, Lecture, rooms_of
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
        rooms = sorted(rooms_of(section[0]))
        free = [[room for room in rooms if (id(lecture), room) not in taken] for lecture in section]
        for lecture, its_own, kind in zip(section, free, _kinds(section[0], free), strict=True):
            choices.update(dict.fromkeys(map(id, lecture), [room for room in its_own if room in kind] or kind))
    return choices


def _is_special(room: str) -> bool:
    return bool(SPECIAL_ROOM.search(room) or TAGGED.search(room))


def _kinds(first: Lecture, free: list[list[str]]) -> list[list[str]]:
    """The rooms that each meeting of a section may have, given those that were free for it.

    Where it lists a laboratory and a classroom, it had both. The meetings for which only the laboratory was free are
    its practicals, or else the last one is.
    """
    special = sorted(rooms_of(first) & {key(name) for entry in first for name in entry.rooms if _is_special(name)})
    plain = sorted(rooms_of(first).difference(special))
    if not special or not plain:
        return [special or plain] * len(free)
    leaning = [any(room in special for room in own) - any(room in plain for room in own) for own in free]
    n_practicals = min(max(leaning.count(1), 1), len(free) - 1)
    practicals = sorted(range(len(free)), key=leaning.__getitem__)[-n_practicals:]
    return [special if index in practicals else plain for index in range(len(free))]


def offer_choices(draft: Draft, choices: Choices) -> None:
    """The whole set stays one of them, since the imported timetable has it."""
    for course in draft.timed if choices else ():
        if all(id(meeting) in choices for meeting in course.meetings):
            rooms = [room for meeting in course.meetings for room in choices[id(meeting)]]
            # A row has one choice for all its meetings, so a lecture and a practical in one row keep the whole set.
            is_mixed = len({_is_special(draft.rooms[room]["room"]) for room in rooms}) > 1
            singles = [] if is_mixed else [(draft.rooms[room]["room"],) for room in rooms]
            course.cells["rooms"] = rooms_text(dict.fromkeys([*singles, *course.room_sets]), draft.language)
            course.cells.pop("pinned rooms", None)
