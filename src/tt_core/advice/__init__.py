"""Where else a meeting could go, what blocks it, and what a move costs."""

from .unplaced import blockers

__all__ = ["blockers"]
