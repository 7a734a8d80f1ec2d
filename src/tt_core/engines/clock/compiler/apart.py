"""The pairs of lessons that have to keep apart, and are of no crowd. Each may have dozens, so they are in arrays."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...common import Records
from ..kernel import record_types
from ..kernel.arrays import RULE


class ApartLists(NamedTuple):
    """Each lesson's records lie together: first those that can cost something, and then the rules."""

    records: Records
    # Lesson i's records run from bounds[2 i] to bounds[2 i + 2], and its rules begin at bounds[2 i + 1].
    bounds: list[int]


class Apart:
    def __init__(self, n_lessons: int) -> None:
        self._n_lessons = n_lessons
        self._prices: dict[tuple[int, int], int] = {}  # numbered: those of overlapping, and of having no time to travel
        self._ends = (array("i"), array("i"))  # [pair]
        self._kinds = array("i")  # [pair] the number of its prices

    def add(self, lesson: int, others: Sequence[int], overlap: int, hurry: int) -> None:
        kind = self._prices.setdefault((overlap, hurry), len(self._prices))
        self._ends[0].extend(array("i", [lesson]) * len(others))
        self._ends[1].extend(others)
        self._kinds.extend(array("i", [kind]) * len(others))

    def lists(self) -> ApartLists:
        """Each pair is listed under both of its lessons, in the order in which the pairs were first added."""
        ends, overlap, hurry = self._merged()
        stretches = (2 * ends + (np.maximum(overlap, hurry) <= 0)[:, None]).ravel()
        counts = np.bincount(stretches, minlength=2 * self._n_lessons)
        order = np.argsort(stretches.astype(np.min_scalar_type(len(counts))), kind="stable")  # small numbers sort fast
        del stretches
        records = np.zeros(len(order), record_types()["apart"])
        records["other"] = ends[:, ::-1].ravel()[order]
        order //= 2
        records["overlap"] = overlap[order]
        records["hurry"] = hurry[order]
        return ApartLists(records, [0, *counts.cumsum().tolist()])

    def _merged(self) -> tuple[NDArray[np.int32], NDArray[np.int64], NDArray[np.int64]]:
        """Each pair once, with its prices added up. A rule outweighs any price."""
        a, b = map(np.asarray, self._ends)
        keys = np.minimum(a, b).astype(np.int64) * self._n_lessons + np.maximum(a, b)
        order = np.argsort(keys, kind="stable")
        starts = np.flatnonzero(np.diff(keys[order], prepend=-1))  # of each run of one pair
        kinds, firsts = np.asarray(self._kinds)[order], order[starts]
        as_added = np.argsort(firsts, kind="stable")
        overlap, hurry = (
            np.where(np.minimum.reduceat(prices, starts) == RULE, RULE, np.add.reduceat(prices, starts))[as_added]
            for prices in (column[kinds] for column in np.array(list(self._prices), np.int64).reshape(-1, 2).T)
        )
        return np.stack([a, b], axis=1)[firsts[as_added]], overlap, hurry
