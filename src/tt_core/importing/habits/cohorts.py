"""Cohorts inside cohorts: 1年A is part of 1年, and Architecture Year 4 of both Year 4 and Architecture."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from ...model import Note, Severity, Text
from ...spelling.names import key
from ..building.draft import Draft, first_spellings
from ..building.overlaps import class_clashes
from ..building.simultaneous import Lecture, at_once, classes_of
from ..doubts import Doubts
from .listing import Habits

_MANY_AT_ONCE = 3  # courses of one class. Its students are then not one group that chooses between a few
_MOST_WORDS = 8  # of a name whose every part is tried as the name of a wider class


def nest_classes(draft: Draft, lectures: Sequence[Lecture], habits: Habits, doubts: Doubts) -> None:
    names = first_spellings(name for row in draft.offerings for name in row.entry.classes)
    wider = {same: found for same, name in names.items() if (found := [w for w in _parts(name) if w in names])}
    if not wider:
        return
    refuted = _refuted(draft, lectures, wider)
    for inner, outer in sorted(refuted):
        text = Text(
            '"{inner}" looks like a part of "{outer}", but the file has courses for both at once, so they are '
            'taken to share no students. If they do, fill in "part of" on Classes.',
            inner=names[inner],
            outer=names[outer],
        )
        doubts.notes.append(Note(text, kind="import-not-part", severity=Severity.CLASH, about=names[inner]))
    kept = {inner: own for inner, outers in wider.items() if (own := [o for o in outers if (inner, o) not in refuted])}
    if not kept:
        return
    example = next(iter(kept))
    evidence = Text(
        "Classes named after a wider one, whose courses they never clash with: {n}, such as {inner} in {outer}.",
        n=len(kept),
        inner=names[example],
        outer=names[kept[example][0]],
    )
    effect = Text('They have it under "part of" on Classes.')
    if habits.adopt("cohorts", evidence, effect):
        _write(draft, kept, names)


def _has_year(name: str) -> bool:
    return any(character.isdigit() for character in name)


def _parts(name: str) -> Iterator[str]:
    """The keys of the names that a wider class would have, the nearest first."""
    same, words = key(name), name.split()
    years = (same[: found.end()] for found in re.finditer(r"\d(?:年[生次]?)?(?=\D)", same))
    sizes = range(1, len(words)) if len(words) <= _MOST_WORDS else ()
    shorter = (key("".join(some)) for size in sizes for some in combinations(words, size))
    found = {part for part in years if part != same}
    # A year or a group's letter divides a class. Mathematics Education is no part of Mathematics.
    if _has_year(name) or len(words[-1]) == 1:
        found |= {part for part in shorter if len(part) > 1}  # the 2 of "Year 2" is no class, whatever is called so
    yield from sorted(found, key=lambda part: (-len(part), part))


def _refuted(draft: Draft, lectures: Sequence[Lecture], wider: dict[str, list[str]]) -> set[tuple[str, str]]:
    """The pairs of a class and a wider one that the file does not keep apart."""
    pairs_of: dict[str, list[str]] = {}
    for inner, outers in wider.items():
        for outer in outers:
            for name in (inner, outer):
                pairs_of.setdefault(name, []).append(f"{inner}\n{outer}")

    def pairs(lecture: Lecture) -> set[str]:
        return {pair for name in classes_of(lecture) for pair in pairs_of.get(name, ())}

    clashes = class_clashes(lectures, pairs, draft.parts, electives_overlap=draft.electives_overlap)
    return {
        (inner, outer)
        for pair, a, b in clashes
        for inner, outer in [pair.split("\n")]
        if classes_of(a).isdisjoint(classes_of(b))
    }


def _write(draft: Draft, wider: dict[str, list[str]], names: dict[str, str]) -> None:
    """A class has one place in the tree, so it is named in the courses of any other class that it is part of."""
    parent: dict[str, str] = {}
    beside: dict[str, list[str]] = {}
    for inner in sorted(wider, key=len):
        # A parent brings its own wider classes with it, so all of those must hold for this class too.
        fitting = [outer for outer in wider[inner] if set(wider.get(outer, ())) <= set(wider[inner])]
        if fitting:
            parent[inner] = fitting[0]
            draft.classes[inner]["part of"] = names[fitting[0]]
        reached = {parent[inner], *wider.get(parent[inner], ())} if fitting else set()
        for outer in set(wider[inner]) - reached:
            beside.setdefault(outer, []).append(names[inner])
    for row in draft.offerings if beside else ():
        more = [name for outer in row.entry.classes for name in beside.get(key(outer), ())]
        row.entry.classes = tuple(first_spellings([*row.entry.classes, *more]).values())


def loosen_departments(draft: Draft, lectures: Sequence[Lecture], habits: Habits) -> None:
    """A department with no years is no cohort. Parting its courses would outweigh every real goal, and help nobody."""
    names = first_spellings(name for row in draft.offerings for name in row.entry.classes)
    is_catalogue = all(row.entry.more.get("required") == "unknown" for row in draft.offerings if row.meetings)
    if not (draft.electives_overlap and is_catalogue) or any(map(_has_year, names)):
        return
    name, most = max(
        ((name, max(map(len, crowds))) for name, crowds in at_once(lectures, classes_of, draft.parts).items()),
        key=lambda pair: pair[::-1],
    )
    evidence = Text(
        "The classes are whole departments, with no years: {name} has up to {most} courses at once.",
        name=names[name],
        most=most,
    )
    effect = Text("The goals about a class's week have the weight 0.")
    if most >= _MANY_AT_ONCE and habits.adopt("departments", evidence, effect, is_rule=False):
        draft.weights |= dict.fromkeys(("elective_overlap", "student_idle", "daily_load"), 0)
