"""An office's files while their import is looked over. `pages/review/` draws it."""

from .imports import Imports
from .intake import TEXT_SUFFIXES, Intake, safe_name, unused
from .steps import Into

__all__ = ["TEXT_SUFFIXES", "Imports", "Intake", "Into", "safe_name", "unused"]
