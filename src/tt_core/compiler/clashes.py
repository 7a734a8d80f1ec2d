"""Which units may not meet at once, as a conflict graph: vertices, and a bit set of neighbours for each.

Class trees, overlapping terms, odd and even weeks and overlapping electives all end here, as plain neighbours.
"""

from __future__ import annotations

from collections import defaultdict

from ..model import Link, Pairing, Relation
from .draft import Draft, Lesson, mask_of

Key = tuple[str, str, int]  # the kind of resource, its name, and a layer
STUDENTS = ("class", "elective")
DENSE_WORDS = 3  # up to this many, every word is listed, so that the kernel's loop has one length


def is_resource(rule: Relation) -> bool:
    """Whether a rule just keeps its courses apart, as a teacher whom they shared would."""
    return rule.goal is None and rule.link is Link.NOT_TOGETHER and rule.pairing is Pairing.ALL and rule.others is None


def find_vertices(draft: Draft) -> None:
    apart: dict[Lesson, list[tuple[str, str]]] = defaultdict(list)
    for index, rule in enumerate(filter(is_resource, draft.of_type(Relation))):
        for lesson in draft.covered(rule):
            apart[lesson].append(("rule", str(index)))

    numbers: dict[frozenset[Key], int] = {}
    holdings: list[frozenset[Key]] = []
    holders: dict[Key, int] = defaultdict(int)
    for unit in draft.units:
        held = [(lesson.length, _held(draft, lesson, apart.get(lesson, []))) for lesson in unit.lessons]
        for period in range(unit.span):
            keys = frozenset(key for length, keys in held if period < length for key in keys)
            # Only one unit of a vertex is ever present in a slot, so those that can meet at once may not share one.
            alone = unit.mates or all(kind == "elective" for kind, _, _ in keys)
            vertex = len(holdings) if alone else numbers.setdefault(keys, len(holdings))
            if vertex == len(holdings):
                for key in keys:
                    holders[key] |= 1 << vertex
                holdings.append(keys)
            unit.vertices.append(vertex)

    against = {key: _against(draft, key, holders) for key in holders}
    for keys in holdings:
        neighbours = 0
        for key in keys:
            neighbours |= against[key]
        draft.neighbours.append(neighbours)
    for unit in draft.units:
        if unit.mates:
            together = mask_of(vertex for mate in unit.mates for vertex in mate.vertices)
            for vertex in unit.vertices:  # mates may share students, but nothing else
                draft.neighbours[vertex] &= ~together
                for key in holdings[vertex]:
                    if key[0] not in STUDENTS:
                        draft.neighbours[vertex] |= against[key]


def _held(draft: Draft, lesson: Lesson, rules: list[tuple[str, str]]) -> list[Key]:
    course = lesson.course
    kind = "elective" if draft.problem.electives_may_overlap and not course.required else "class"
    names = [(kind, node) for node in draft.problem.tree.expand(course.classes)] + rules
    if not draft.paper:
        names += [("teacher", teacher) for teacher in course.teachers]
    if len(course.lengths) > 1:
        names.append(("course", course.id))
    return [(*name, layer) for name in names for layer in lesson.layers]


def _against(draft: Draft, key: Key, holders: dict[Key, int]) -> int:
    kind, name, layer = key
    if kind not in STUDENTS:
        return holders[key]
    mask = 0
    for node in draft.problem.tree.overlapping(name):
        mask |= holders.get(("class", node, layer), 0)
        if kind == "class":
            mask |= holders.get(("elective", node, layer), 0)
    return mask


def list_words(draft: Draft) -> list[int]:
    """Cut the neighbour sets into words. Returns the bounds of each vertex's rows."""
    n_words = (len(draft.neighbours) + 63) // 64
    rows, bounds = draft.rows["words"], [0]
    for mask in draft.neighbours:
        if n_words <= DENSE_WORDS:
            rows += ({"index": index, "bits": mask >> 64 * index & (1 << 64) - 1} for index in range(n_words))
        else:
            while mask:
                index = (mask.bit_length() - 1) // 64
                bits = mask >> 64 * index
                rows.append({"index": index, "bits": bits})
                mask ^= bits << 64 * index
        bounds.append(len(rows))
    return bounds
