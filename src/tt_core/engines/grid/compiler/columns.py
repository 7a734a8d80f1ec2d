"""The kernel's records from columns of numbers. A field that is left out is 0."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Sized
from functools import cache
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...common import Records
from ..kernel import record_types

Column = NDArray[Any]


@cache
def types() -> dict[str, np.dtype[np.void]]:
    return record_types()


def records(name: str, **columns: Column | list[int]) -> Records:
    made = np.zeros(max(map(len, columns.values()), default=0), types()[name])
    fill(made, **columns)
    return made


def fill(made: Records, **columns: Column | list[int]) -> None:
    """Raises OverflowError for a number that its field cannot hold, which NumPy would cut short."""
    for field, column in columns.items():
        values = np.array(column, np.int64) if isinstance(column, list) else column
        made[field] = values
        if (made[field] != values).any():
            raise OverflowError(field)


def from_rows(name: str, rows: Sequence[Mapping[str, int]]) -> Records:
    return records(name, **{field: [row.get(field, 0) for row in rows] for field in set().union(*rows)})


def from_tuples(name: str, fields: Sequence[str], lists: Iterable[Iterable[tuple[int, ...]]]) -> Records:
    numbers = np.fromiter(chain.from_iterable(chain.from_iterable(lists)), np.int64).reshape(-1, len(fields))
    return records(name, **dict(zip(fields, numbers.T, strict=True)))


def bit_table(masks: Iterable[int], n_bits: int) -> NDArray[np.uint8]:
    """A row of 0s and 1s for each mask, from its lowest bit."""
    n_bytes = n_bits // 8 + 1
    packed = np.frombuffer(b"".join([mask.to_bytes(n_bytes, "little") for mask in masks]), np.uint8)
    return np.unpackbits(packed.reshape(-1, n_bytes), axis=1, count=n_bits, bitorder="little")


def joined(lists: Iterable[Iterable[int]]) -> NDArray[np.int32]:
    return np.fromiter(chain.from_iterable(lists), np.int32)


def sizes(lists: Iterable[Sized]) -> NDArray[np.int64]:
    return np.fromiter(map(len, lists), np.int64)


def bounds(prefix: str, lists: Iterable[Sized], first: int = 0) -> dict[str, Column]:
    """Where each list begins and ends, once they are joined."""
    counts = sizes(lists)
    ends = first + counts.cumsum()
    return {f"{prefix}_at": ends - counts, f"{prefix}_end": ends}
