"""A run's budget, and how much of it is spent."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf

from ..engines.common import Engine

CHUNK = 20_000  # moves


@dataclass(slots=True)
class Allowance:
    """Whichever limit is reached first ends the run."""

    kernel: Engine
    moves: float = inf
    seconds: float = inf
    seconds_spent: float = 0.0
    moves_elsewhere: int = 0  # by other kernels that share the search
    rough: Engine | None = None  # one that takes the hot stages: see times_first.py

    @property
    def moves_spent(self) -> int:
        return self.kernel.moves + self.moves_elsewhere + (self.rough.moves if self.rough else 0)

    @property
    def progress(self) -> float:
        by_time = self.seconds_spent / self.seconds if self.seconds > 0 else 1.0
        return min(1.0, max(by_time, self.moves_spent / self.moves))

    @property
    def expected_moves(self) -> float:
        """Of the whole run, at its pace so far."""
        by_time = max(1, self.moves_spent) * self.seconds / self.seconds_spent if self.seconds_spent else inf
        return max(1.0, min(self.moves, by_time))

    def chunk(self, most: float = CHUNK) -> int:
        return max(1, int(min(most, self.moves / 100, self.moves - self.moves_spent)))
