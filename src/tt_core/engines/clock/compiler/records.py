"""Lists of tuples as the kernel's records."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ...common import Records
from ..kernel import record_types


def records(name: str, rows: Iterable[tuple[int, ...]]) -> Records:
    return np.array(list(rows), record_types()[name])


def integers(values: Iterable[int]) -> NDArray[np.int32]:
    return np.fromiter(values, np.int32)


def bounds(lists: Iterable[Sized]) -> list[int]:
    """Where each list starts when they are laid end to end, and where the last one ends."""
    return [0, *accumulate(map(len, lists))]
