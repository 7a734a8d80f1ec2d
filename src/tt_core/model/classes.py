"""Which classes share students."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Sequence
from math import prod
from typing import NamedTuple

from .entities import StudentClass

Mark = tuple[str, str | None]  # a node itself, or everything in one of its divisions


class Marked(NamedTuple):
    own: frozenset[Mark]
    rivals: frozenset[Mark]


class Group(NamedTuple):
    """Students who are in exactly the same classes."""

    classes: tuple[str, ...]
    home: str  # the class reached by always taking the first division
    share: float  # of the home class, taking the other divisions to split it evenly


class ClassTree:
    def __init__(self, classes: Iterable[StudentClass]) -> None:
        self._by_name = {student_class.name: student_class for student_class in classes}
        self._divisions: dict[str, dict[str, list[str]]] = defaultdict(dict)
        self._expanded: dict[tuple[str, ...], tuple[str, ...]] = {}
        self._lineage: dict[str, tuple[str, ...]] = {}
        self._under: dict[Mark, list[str]] = {}
        self._n_groups: dict[str, int] = {}
        self._overlapping: dict[str, frozenset[str]] = {}
        self._marked: dict[tuple[str, ...], Marked] = {}
        self._marks: dict[str, tuple[Mark, ...]] = {}
        self._rival_marks: dict[str, tuple[Mark, ...]] = {}
        for student_class in self._by_name.values():
            if student_class.part_of is not None:
                self._divisions[student_class.part_of].setdefault(student_class.division, []).append(student_class.name)

    @property
    def roots(self) -> list[str]:
        return [
            student_class.name
            for student_class in self._by_name.values()
            if student_class.part_of is None and not student_class.members
        ]

    def expand(self, names: Iterable[str]) -> tuple[str, ...]:
        """The classes as nodes of trees: a class that has members is replaced by its members."""
        if (found := self._expanded.get(names := tuple(names))) is None:
            nodes = (node for name in names for node in self._by_name[name].members or (name,))
            found = self._expanded[names] = tuple(dict.fromkeys(nodes))
        return found

    def lineage(self, node: str) -> tuple[str, ...]:
        """The path from the root down to a node."""
        if node not in self._lineage:
            parent = self._by_name[node].part_of
            self._lineage[node] = (node,) if parent is None else (*self.lineage(parent), node)
        return self._lineage[node]

    def divisions(self, node: str) -> list[list[str]]:
        """The classes right under a node, for each way of dividing it."""
        return list(self._divisions.get(node, {}).values())

    def below(self, node: str) -> list[str]:
        """A node and everything under it."""
        found = [node]
        for name in found:
            for division in self._divisions.get(name, {}).values():
                found += division
        return found

    def under(self, mark: Mark) -> list[str]:
        """The nodes that have a mark."""
        if mark not in self._under:
            node, division = mark
            children = () if division is None else self._divisions[node][division]
            self._under[mark] = [name for child in children for name in self.below(child)] or [node]
        return self._under[mark]

    def overlapping(self, name: str) -> frozenset[str]:
        """The nodes that share students with a class, its own among them."""
        if name not in self._overlapping:
            self._overlapping[name] = frozenset().union(*map(self.under, self.marked((name,)).rivals))
        return self._overlapping[name]

    def n_overlapping(self, name: str) -> int:
        """The size of `overlapping`, which need not be listed for a node: no two of its rival marks share one."""
        if self._by_name[name].members:
            return len(self.overlapping(name))
        return sum(len(self.under(mark)) for mark in self.rival_marks(name))

    def marks(self, node: str) -> tuple[Mark, ...]:
        """The labels by which overlap is tested: the node itself, and then each division that it lies within.

        Two nodes share students exactly if a mark of one is a rival mark of the other. A node has few marks and few
        rival marks, however many nodes overlap it.
        """
        if node not in self._marks:
            own = self._by_name[node]
            above = () if own.part_of is None else ((own.part_of, own.division), *self.marks(own.part_of)[1:])
            self._marks[node] = ((node, None), *above)
        return self._marks[node]

    def rival_marks(self, node: str) -> tuple[Mark, ...]:
        if node not in self._rival_marks:
            self._rival_marks[node] = tuple(
                [
                    (above, division)
                    for above, own in self.marks(node)
                    for division in (None, *self._divisions.get(above, ()))
                    if division is None or division != own
                ]
            )
        return self._rival_marks[node]

    def marked(self, names: tuple[str, ...]) -> Marked:
        """The marks and the rival marks of some classes together."""
        if names not in self._marked:
            nodes = self.expand(names)
            own, rivals = (frozenset().union(*map(marks_of, nodes)) for marks_of in (self.marks, self.rival_marks))
            self._marked[names] = Marked(own, rivals)
        return self._marked[names]

    def overlap(self, a: str, b: str) -> bool:
        return not self.marked((a,)).rivals.isdisjoint(self.marked((b,)).own)

    def students(self, names: Iterable[str], is_known: Callable[[str], bool]) -> int:
        """The most students that these classes can have together: one who is in several of them counts once.

        `is_known` says whether a class's size has all its students.
        """
        named = set(self.expand(names))
        nodes = [self._by_name[node] for node in named]
        if len({(node.part_of, node.division) for node in nodes}) == 1:  # so they share no students
            return sum(node.students for node in nodes)
        below: dict[str | None, set[str]] = defaultdict(set)
        for node in named:
            for step in self.lineage(node):
                below[self._by_name[step].part_of].add(step)

        def most(node: str) -> int:
            divisions: dict[str, int] = defaultdict(int)
            for child in below[node]:
                divisions[self._by_name[child].division] += most(child)
            own, largest = self._by_name[node].students, max(divisions.values(), default=0)
            if node in named:
                return max(own, largest)
            # Divisions share students, but nothing says how many: all may differ, up to the whole class.
            total = sum(divisions.values())
            return min(total, max(own, largest)) if len(divisions) > 1 and is_known(node) else total

        return sum(map(most, below[None]))

    def count_groups(self, node: str) -> int:
        """How many groups a node and the divisions under it make."""
        if node not in self._n_groups:
            self._n_groups[node] = prod(sum(map(self.count_groups, division)) for division in self.divisions(node))
        return self._n_groups[node]

    def groups(
        self, root: str, used: Container[str], most: int | None = None, *, path: Sequence[str] = ()
    ) -> list[Group]:
        """The groups of students in a tree. A division after the first is ignored if none of its classes is `used`.

        Divisions multiply, so beyond `most` combinations a fixed sample stands for the rest. `path` lists the classes
        from under the root down to one class, and allows the groups outside that class to be left out.
        """
        found = [Group((root,), root, 1.0)]
        for index, division in enumerate(self._divisions.get(root, {}).values()):
            if index and not any(name in used for child in division for name in self.below(child)):
                continue
            if not index and path and self._by_name[path[0]].division == self._by_name[division[0]].division:
                ways = self.groups(path[0], used, most, path=path[1:])
            else:
                ways = [group for child in division for group in self.groups(child, used, most)]
            if not index:
                found = [Group((root, *way.classes), way.home, way.share) for way in ways]
                continue
            n_kept = len(ways) if most is None else min(len(ways), max(1, most // len(found)))
            random.Random(index).shuffle(ways)
            found = [
                Group(group.classes + ways[(i * n_kept + k) % len(ways)].classes, group.home, group.share / n_kept)
                for i, group in enumerate(found)
                for k in range(n_kept)
            ]
        return found
