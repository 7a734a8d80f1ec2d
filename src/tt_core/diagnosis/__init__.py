"""Why a problem has no timetable."""

from .counting.checks import precheck
from .counting.places import short_of_places

__all__ = ["precheck", "short_of_places"]
