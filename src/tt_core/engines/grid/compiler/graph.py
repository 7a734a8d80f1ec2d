"""The conflict graph as the kernel's arrays: each vertex's words, and the crowds, which are stored once."""

from __future__ import annotations

from collections import Counter
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...common import Records
from .columns import Column, joined, records, sizes
from .draft import Neighbours, Words

DENSE_WORDS = 3  # up to this many, every word is listed, so that the kernel's loop has one length
FEWEST_RIVALS = 64  # of a crowd. So a vertex is in no more crowds than it could have words


class Graph(NamedTuple):
    words: Records
    word_bounds: NDArray[np.int32]
    crowds: tuple[Records, ...]
    crowdings: Records
    seats: NDArray[np.int32]


def write_graph(neighbours: list[Neighbours]) -> Graph:
    n_words = (len(neighbours) + 63) // 64
    if n_words <= DENSE_WORDS:
        sets = [{index: vertex.word(index) for index in range(n_words)} for vertex in neighbours]
        return _graph(_rows(sets), sizes(sets), [], [0] * len(sets))
    sets = [own for own, _ in neighbours]
    counts, rows = sizes(sets), _rows(sets)
    rows = rows[np.argsort(np.repeat(np.arange(len(sets)) * n_words, counts) - rows["index"], kind="stable")]
    wide = {id(words): words for _, words in neighbours if words}
    if not wide:
        return _graph(rows, counts, [], [0] * len(sets))
    # A wide set that few vertices have is copied after each one's own rows.
    keys, nothing = [id(words) for _, words in neighbours], rows[:0]
    shared, n_rivals = {key: _rows([words]) for key, words in wide.items()}, Counter(keys)
    crowds = {key: shared.pop(key) for key in wide if n_rivals[key] >= FEWEST_RIVALS}
    if shared:
        copies = [shared.get(key, nothing) for key in keys]
        places = np.repeat(counts.cumsum(), sizes(copies))
        rows, counts = np.insert(rows, places, np.concatenate(list(filter(len, copies)))), counts + sizes(copies)
    numbers = {key: number for number, key in enumerate(crowds, 1)}
    return _graph(rows, counts, [nothing, *crowds.values()] if crowds else [], [numbers.get(key, 0) for key in keys])


def _graph(rows: Records, counts: Column, crowds: list[Records], rivals: list[int]) -> Graph:
    """`counts` has each vertex's number of rows, and `rivals` the crowd that it clashes with."""
    members = list(map(_vertices, crowds))
    seated = np.concatenate([np.zeros(0, np.int64), *members])
    seats = np.repeat(np.arange(len(crowds), dtype=np.int32), sizes(members))[np.argsort(seated, kind="stable")]
    n_seats = np.bincount(seated, minlength=len(rivals))
    crowdings = records("crowdings", rival=rivals, seat_at=n_seats.cumsum() - n_seats, seat_end=n_seats.cumsum())
    return Graph(rows, np.concatenate(([0], counts.cumsum()), dtype=np.int32), tuple(crowds), crowdings, seats)


def _rows(sets: list[Words]) -> Records:
    return records(
        "words", index=joined(sets), bits=np.fromiter(chain.from_iterable(map(dict.values, sets)), np.uint64)
    )


def _vertices(rows: Records) -> Column:
    row, bit = np.nonzero(rows["bits"][:, None] >> np.arange(64, dtype=np.uint64) & np.uint64(1))
    vertices: Column = 64 * rows["index"][row] + bit
    return vertices
