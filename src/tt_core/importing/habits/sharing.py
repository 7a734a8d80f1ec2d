"""Overlaps that are no clashes: stand-ins, supervisors, guests, and places that hold many courses at once.

A clash must stay a clash, so each needs more than the overlap itself. Such a teacher stays in the workbook as a guest,
whose overlaps are still avoided, and listed.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence

from ...lexicon import any_of
from ...model import Text
from ...spelling.names import key
from ..building.draft import first_spellings
from ..building.simultaneous import Crowds, Lecture, among, rooms_of, teachers_of
from .listing import Habits, some_of

_FEWEST_OVERLAPS = 4  # times in a week. One or two are slips, which real timetables have
_STAND_IN_SHARE = 0.5  # of a name's meetings that overlap. Nobody's real week is like that
_MOST_STAND_INS = 0.1  # of all names. More than that, and it is the terms or times that were misread
_FEWEST_IN_A_RELAY = 3  # teachers. Two may well both come every week
_FEWEST_RELAYED = 3  # overlaps with such courses in the whole file. Fewer do not show that it lists guests
_CROWD = 3  # courses in one room at once. Two are a double booking
_SHARED_SHARE = 0.5  # of a place's meetings that overlap others in it
_MOST_IN_SETS = 0.1  # of its meetings that list other rooms too. With more, the overlaps may come of those lists
_MOST_SHARED = 0.25  # of the rooms, for the same reason as with stand-ins

_SUPERVISED = re.compile(any_of("habits", "supervised"))

Guests = dict[int, set[str]]


def _overlapping(crowds: list[list[Lecture]]) -> list[Lecture]:
    return list({id(lecture): lecture for crowd in crowds for lecture in crowd}.values())


def _teacher_names(lectures: Sequence[Lecture]) -> dict[str, str]:
    return first_spellings(name for lecture in lectures for entry in lecture for name in entry.teachers)


def shared_places(lectures: Sequence[Lecture], by_room: Crowds, habits: Habits) -> set[str]:
    """The keys of rooms such as "Project" or a sports ground."""
    uses = Counter(name for lecture in lectures for name in rooms_of(lecture))
    in_sets = Counter(name for lecture in lectures if len(rooms := rooms_of(lecture)) > 1 for name in rooms)
    crowded = {
        name: crowds
        for name, crowds in by_room.items()
        if in_sets[name] <= _MOST_IN_SETS * uses[name]
        and (max(map(len, crowds)) >= _CROWD or len(crowds) >= _FEWEST_OVERLAPS)
        and len(_overlapping(crowds)) >= _SHARED_SHARE * uses[name]
    }
    if len(crowded) > max(1, _MOST_SHARED * len(uses)):
        return set()
    shown = first_spellings(name for lecture in lectures for name in lecture[0].rooms)
    effect = Text("It is shared: any number of courses may be there at once.")
    places = set()
    for name, crowds in crowded.items():
        evidence = Text(
            "{room} holds up to {most} courses at once: {n} of its {total} meetings overlap.",
            room=shown.get(name, name),
            most=max(map(len, crowds)),
            n=len(_overlapping(crowds)),
            total=uses[name],
        )
        if habits.adopt("shared-place", evidence, effect, about=shown.get(name, name)):
            places.add(name)
    return places


def stand_ins(lectures: Sequence[Lecture], by_teacher: Crowds, habits: Habits) -> set[str]:
    """The keys of names that stand for whoever will teach: a head of department, or the records system's default."""
    loads = Counter(name for lecture in lectures for name in teachers_of(lecture))
    alone = among(by_teacher, lambda _, lecture: len(teachers_of(lecture)) == 1 and not _is_supervision(lecture))
    doubled = {
        name: n_overlapping
        for name, crowds in alone.items()
        if sum(len(crowd) - 1 for crowd in crowds) >= _FEWEST_OVERLAPS
        and (n_overlapping := len(_overlapping(crowds))) >= _STAND_IN_SHARE * loads[name]
    }
    if not doubled or len(doubled) > max(1, _MOST_STAND_INS * len(loads)):
        return set()
    shown = _teacher_names(lectures)
    effect = Text(
        "Taken for a stand-in, and marked (guest): overlaps are listed, and break no rule. Name the real teachers."
    )
    names = set()
    for name, n_overlapping in doubled.items():
        evidence = Text(
            "{n} of the {total} meetings of {teacher} overlap each other.",
            n=n_overlapping,
            total=loads[name],
            teacher=shown[name],
        )
        if habits.adopt("stand-in", evidence, effect, about=shown[name]):
            names.add(name)
    return names


def guests(
    lectures: Sequence[Lecture], by_teacher: Crowds, stand_ins: Collection[str], places: Collection[str], habits: Habits
) -> Guests:
    """By the id() of each meeting, its teachers who need not be there every week."""
    found: Guests = defaultdict(set)
    for lecture in lectures if stand_ins else ():
        _add(found, lecture, teachers_of(lecture).intersection(stand_ins))
    supervised: list[tuple[str, Lecture]] = []
    relayed: list[tuple[str, Lecture]] = []
    for name, crowds in sorted(by_teacher.items()):
        for lecture in _overlapping(crowds) if name not in stand_ins else ():
            if _is_supervision(lecture) or not rooms_of(lecture).isdisjoint(places):
                supervised.append((name, lecture))
            elif any(len(entry.teachers) >= _FEWEST_IN_A_RELAY for entry in lecture):
                relayed.append((name, lecture))
    if len(relayed) < _FEWEST_RELAYED:
        relayed = []
    kinds = {
        "supervisors": (
            supervised,
            Text("Teachers who have something else during a project, thesis or placement: {teachers}."),
        ),
        "guests": (
            relayed,
            Text("Teachers who have something else during a course of three teachers or more: {teachers}."),
        ),
    }
    effect = Text("They are marked (guest) in those courses: overlaps are listed, and break no rule.")
    shown = _teacher_names([lecture for _, lecture in supervised + relayed])
    for kind, (duties, evidence) in kinds.items():
        names = some_of(dict.fromkeys(shown[name] for name, _ in duties))
        if duties and habits.adopt(kind, evidence.filled(teachers=names), effect):
            for name, lecture in duties:
                _add(found, lecture, [name])
    return dict(found)


def _add(found: Guests, lecture: Lecture, names: Collection[str]) -> None:
    for entry in lecture if names else ():
        found[id(entry)].update(map(key, names))


def _is_supervision(lecture: Lecture) -> bool:
    return _SUPERVISED.search(key(lecture[0].name)) is not None
