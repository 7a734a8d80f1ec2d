"""Sets of slots, or of rooms, as the bits of an integer."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache

from ..model import Week


@lru_cache(maxsize=4096)
def mask_of(slots: frozenset[int]) -> int:
    return mask_from(slots)


@lru_cache(maxsize=4096)
def members(mask: int) -> tuple[int, ...]:
    """The positions of the set bits, in order."""
    found = []
    while mask:
        lowest = mask & -mask
        found.append(lowest.bit_length() - 1)
        mask ^= lowest
    return tuple(found)


def mask_from(indices: Collection[int]) -> int:
    """In one pass however wide the mask is, where adding bit after bit would copy it each time."""
    if len(indices) < 8:
        return sum(1 << index for index in set(indices))
    digits = bytearray(b"0") * (max(indices) + 1)
    for index in indices:
        digits[index] = 49  # "1"
    return int(digits[::-1], 2)


def covered(starts: int, length: int) -> int:
    """The slots that a meeting could occupy from these starts."""
    slots = starts
    for offset in range(1, length):
        slots |= starts << offset
    return slots


def touching(slots: int, length: int) -> int:
    """The starts from which a meeting would occupy one of these slots."""
    starts = slots
    for offset in range(1, length):
        starts |= slots >> offset
    return starts


def day_mask(week: Week, day: int) -> int:
    return ((1 << week.n_periods) - 1) << (day * week.n_periods)
