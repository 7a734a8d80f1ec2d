"""Which classes share students, against the groups of students that their trees have."""

import random

import pytest

from tt_core.model import StudentClass
from tt_core.model.classes import ClassTree


@pytest.mark.parametrize("seed", range(20))
def test_classes_overlap_if_a_group_is_in_both(seed):
    rng, names = random.Random(seed), list("abcdefghijkl")
    classes = [StudentClass(name=name) for name in names[:2]]
    classes += (
        StudentClass(name=names[n], part_of=rng.choice(names[:n]), division=rng.choice(["", "x", "y"]))
        for n in range(2, len(names))
    )
    tree = ClassTree([*classes, StudentClass(name="both", members=tuple(rng.sample(names, 2)))])
    groups = [set(group.classes) for root in tree.roots for group in tree.groups(root, names)]
    assert sum(map(tree.count_groups, tree.roots)) == len(groups)
    for name in (*names, "both"):
        expected = set().union(*(group for group in groups if not group.isdisjoint(tree.expand([name]))))
        assert tree.overlapping(name) == expected
        assert tree.n_overlapping(name) == len(expected)
