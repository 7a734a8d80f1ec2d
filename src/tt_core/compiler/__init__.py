"""From a Problem to the flat integer arrays that an engine runs on."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

from .assemble import compile_problem
from .part import Part

if TYPE_CHECKING:
    from .clock import ClockPart

AnyPart: TypeAlias = "Part | ClockPart"

__all__ = ["AnyPart", "Part", "compile_problem"]
