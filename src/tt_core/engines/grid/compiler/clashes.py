"""Which units may not meet at once, as a conflict graph: vertices, and a bit set of neighbours for each.

Class trees, overlapping terms, odd and even weeks and overlapping electives all end here, as plain neighbours.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from ....model import Link, Pairing, Relation
from ....model.classes import ClassTree, Mark
from .draft import Draft, Lesson, Neighbours, Words, words_of

Key = tuple[str, str, int]  # the kind of resource, its name, and a layer
STUDENTS = ("class", "elective")
MOST_COPIED = 16  # words of a set of vertices that each of their neighbours gets a copy of


def is_resource(rule: Relation) -> bool:
    """Whether a rule just keeps its courses apart, as a teacher whom they shared would."""
    return rule.goal is None and rule.link is Link.NOT_TOGETHER and rule.pairing is Pairing.ALL and rule.others is None


def find_vertices(draft: Draft) -> None:
    holdings = _number_vertices(draft)
    holders: dict[Key, Words] = defaultdict(dict)
    for vertex, keys in enumerate(holdings):
        index, bit = vertex >> 6, 1 << (vertex & 63)
        for key in keys:
            words = holders[key]
            words[index] = words.get(index, 0) | bit
    draft.neighbours = list(_neighbours(holdings, holders, _against_students(draft.problem.tree, holders)))

    # Mates may share students, but nothing else.
    for mates in {id(unit.mates): unit.mates for unit in draft.units if unit.mates}.values():
        vertices = [vertex for mate in mates for vertex in mate.vertices]
        together = words_of(vertices)
        for vertex in vertices:
            own = (holders[key] for key in holdings[vertex] if key[0] not in STUDENTS)
            draft.neighbours[vertex] = Neighbours(
                _union((_without(_union(draft.neighbours[vertex]), together), *own)), {}
            )


def _neighbours(
    holdings: list[frozenset[Key]], holders: dict[Key, Words], against: dict[Key, list[Words]]
) -> Iterator[Neighbours]:
    """For each vertex, the union of the sets that are `against` its keys. Any other key is against its own holders."""
    copied, wide = dict(holders), dict[Key, list[Words]]()
    large = {key: [words] for key, words in holders.items() if len(words) > MOST_COPIED}
    for key, sets in (large | against).items():
        if max(map(len, sets), default=0) > MOST_COPIED:
            wide[key] = [words for words in sets if len(words) > MOST_COPIED]
            sets = [words for words in sets if len(words) <= MOST_COPIED]
        copied[key] = _union(sets)
    none: Words = {}
    unions: dict[frozenset[int], Words] = {}  # of wide sets, by their identities
    for keys in holdings:
        own = _union(map(copied.__getitem__, keys))
        if not wide or wide.keys().isdisjoint(keys):
            yield Neighbours(own, none)
            continue
        sets = [words for key in keys for words in wide.get(key, ())]
        if (identities := frozenset(map(id, sets))) not in unions:
            unions[identities] = _union(sets)
        yield Neighbours(_without(own, unions[identities]), unions[identities])


def _rules_by_course(draft: Draft) -> dict[str, list[str]]:
    """By course, a name for each rule that keeps it apart from other courses as a shared resource would."""
    apart: dict[str, list[str]] = defaultdict(list)
    for index, rule in enumerate(filter(is_resource, draft.of_type(Relation))):
        for course in dict.fromkeys(lesson.course.id for lesson in draft.covered(rule)):
            apart[course].append(str(index))
    return apart


def _number_vertices(draft: Draft) -> list[frozenset[Key]]:
    """Give each unit its vertices. Returns what each vertex holds."""
    apart = _rules_by_course(draft)
    may_overlap = draft.problem.electives_may_overlap
    # A teacher with only one course needs no key, and the paper's method counts teachers in another way.
    busy = {name for name, courses in draft.attendance.by_teacher.items() if len(courses) > 1 and not draft.paper}

    @cache
    def students(classes: tuple[str, ...], chosen: bool, layers: tuple[int, ...]) -> list[Key]:
        return [(STUDENTS[chosen], node, layer) for node in draft.problem.tree.expand(classes) for layer in layers]

    def held(lesson: Lesson) -> list[Key]:
        course = lesson.course
        keys = students(course.classes, may_overlap and not course.required, lesson.layers).copy()
        for teacher, layer in lesson.duties:
            if teacher in busy:
                keys.append(("teacher", teacher, layer))
        if course.id in apart:
            keys += product(["rule"], apart[course.id], lesson.layers)
        if len(course.lengths) > 1:
            keys += product(["course"], [course.id], lesson.layers)
        return keys

    numbers: dict[frozenset[Key], int] = {}
    holdings: list[frozenset[Key]] = []
    for unit in draft.units:
        if len(unit.lessons) == 1:
            periods = [frozenset(held(unit.lessons[0]))] * unit.lessons[0].length
        else:
            own = [(lesson.length, held(lesson)) for lesson in unit.lessons]
            periods = [frozenset().union(*(keys for n, keys in own if period < n)) for period in range(unit.span)]
        for keys in periods:
            # Only one unit of a vertex is ever present in a slot, so those that can meet at once may not share one.
            alone = unit.mates or not keys or (may_overlap and all(kind == "elective" for kind, _, _ in keys))
            vertex = len(holdings) if alone else numbers.setdefault(keys, len(holdings))
            if vertex == len(holdings):
                holdings.append(keys)
            unit.vertices.append(vertex)
    return holdings


def _against_students(tree: ClassTree, holders: dict[Key, Words]) -> dict[Key, list[Words]]:
    """For each key of students, the sets of vertices that share students with it. Electives may overlap each other."""
    keys = [key for key in holders if key[0] in STUDENTS]
    marked: dict[tuple[str, int], dict[Mark, Words]] = defaultdict(dict)
    parts: dict[tuple[str, int, Mark], list[Words]] = defaultdict(list)
    for key in keys:
        kind, node, layer = key
        for mark in tree.marks(node):
            parts[kind, layer, mark].append(holders[key])
    for (kind, layer, mark), sets in parts.items():
        marked[kind, layer][mark] = _union(sets) if len(sets) > 1 else sets[0]
    against = {}
    for key in keys:
        kind, node, layer = key
        rivals = (marked["class", layer], marked["elective", layer]) if kind == "class" else (marked["class", layer],)
        against[key] = [known[mark] for known in rivals for mark in tree.rival_marks(node) if mark in known]
    return against


def _without(words: Words, gone: Words) -> Words:
    return {index: left for index, bits in words.items() if (left := bits & ~gone.get(index, 0))}


def _union(sets: Iterable[Words]) -> Words:
    words: Words = {}
    for more in sets:
        if not words:
            words = more.copy()
            continue
        for index, bits in more.items():
            words[index] = words.get(index, 0) | bits
    return words
