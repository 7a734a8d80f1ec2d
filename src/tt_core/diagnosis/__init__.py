"""Why a problem has no timetable."""

from .counting.checks import precheck

__all__ = ["precheck"]
