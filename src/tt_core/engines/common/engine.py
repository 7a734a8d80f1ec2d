"""What the search asks of an engine."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

NONE = -1

Numbers = NDArray[np.int32]
Records = NDArray[np.void]


class Solution(NamedTuple):
    starts: NDArray[np.int32]  # [unit]; NONE if unplaced
    choices: NDArray[np.int32]  # [lesson]


class Best(Protocol):
    soft: int
    unplaced: int
    broken: int

    def solution(self) -> tuple[Numbers, Numbers]: ...


class Engine(Protocol):
    soft: int
    unplaced: int
    broken: int  # rules that the timetable breaks, beside leaving meetings out
    unavoidable: int  # more such rules, which no timetable keeps
    moves: int

    @property
    def best(self) -> Best: ...
    def set_moves(self, displacements: float, rooms: float, chain: int) -> None: ...
    def current(self) -> tuple[Numbers, Numbers]: ...
    def load(self, times: Numbers, choices: Numbers, /) -> None: ...
    def repair(self, n_moves: int, exchange: int) -> None: ...
    def reduce_unplaced(self, n_moves: int, temperature: float, hard_price: int) -> None: ...
    def sample_rises(self, n_moves: int, hard_price: int) -> NDArray[np.int64]: ...
    def anneal(self, n_moves: int, hot: float, cold: float, hard_price: int) -> float: ...


class RegionEngine(Engine, Protocol):
    def confine(self, units: Numbers, rooms: NDArray[np.uint8], /) -> None:
        """Anneal only these units, and take only the rooms that are marked. Give all before loading or repairing."""
