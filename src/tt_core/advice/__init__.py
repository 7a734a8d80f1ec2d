"""Where else a meeting could go, what blocks it, and what a move costs."""

from .obstacles import blockers

__all__ = ["blockers"]
