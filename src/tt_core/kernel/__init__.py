"""The annealing loops in Cython. They check nothing: give them only what the compiler made."""

from ._fast import Kernel, record_types, tabulate
from .engine import Engine

__all__ = ["Engine", "Kernel", "record_types", "tabulate"]
