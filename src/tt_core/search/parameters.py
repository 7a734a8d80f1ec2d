"""The search parameters that `--set` can name."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

Method = Literal["tuned", "paper"]


def _ranged(default: float, low: float, high: float) -> Any:
    return field(default=default, metadata={"range": (low, high)})


@dataclass(frozen=True, slots=True, kw_only=True)
class TunedParameters:
    """docs/search.md says what each does. A temperature of 0 is derived from the problem."""

    t_start: float = _ranged(0.0, 0, 1e9)
    t_end: float = _ranged(0.0, 0, 1e9)
    chain: int = _ranged(24, 1, 64)
    room_moves: float = _ranged(0.1, 0, 1)
    displacements: float = _ranged(0.5, 0, 1)


@dataclass(frozen=True, slots=True, kw_only=True)
class PaperParameters:
    """The published schedule. The paper gives no weights; these put its runs' ends near the step that it reports."""

    t0: float = _ranged(100.0, 1e-6, 1e9)
    gamma: float = _ranged(0.99, 1e-6, 1)
    proposals: int = _ranged(30, 1, 1e6)
    steps: int = _ranged(2000, 1, 1e9)
    w1: int = _ranged(50, 0, 1e6)
    w2: int = _ranged(50, 0, 1e6)
    w3: int = _ranged(50, 0, 1e6)
    w4: int = _ranged(50, 0, 1e6)


Parameters = TunedParameters | PaperParameters
