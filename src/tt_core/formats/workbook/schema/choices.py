"""What a column offers to pick from, in Excel's drop-down lists and in the app's forms."""

from __future__ import annotations

from tt_core.model import Language

from .sheets import CHANGE_NAMES, RULE_NAMES

# The columns that hold names from another sheet, or from other rows of their own.
FROM_SHEET = {
    "Courses.classes": "Classes", "Courses.teachers": "Teachers", "Courses.rooms": "Rooms",
    "Classes.part of": "Classes", "Availability.teacher": "Teachers", "Courses.pattern": "Patterns",
    "Courses.pinned rooms": "Rooms", "Exams.rooms": "Rooms", "Changes.rooms": "Rooms", "Changes.teachers": "Teachers",
}  # fmt: skip


_QUARTERS = ["1Q", "2Q", "3Q", "4Q"]
# These are words that the reader takes, so a language without its own gets the English ones.
_USUAL_WORDS = {
    "en": {
        "mark": ["yes", "no"],
        "term": ["spring", "autumn", "year", *_QUARTERS],
        "weeks": ["odd", "even"],
        "required": ["yes", "no"],
    },
    "ja": {
        "mark": ["○", "×"],
        "term": ["前期", "後期", "通年", *_QUARTERS],
        "weeks": ["奇数週", "偶数週"],
        "required": ["必修", "選択"],
    },
}


def marks(language: Language) -> tuple[str, str]:
    """A language's marks for yes and no."""
    yes, no = _USUAL_WORDS.get(language, _USUAL_WORDS["en"])["mark"]
    return yes, no


def choices(column: str, language: Language) -> list[str] | None:
    """The usual words of a column, or of a setting."""
    yes, no = marks(language)
    return {
        **_USUAL_WORDS.get(language, _USUAL_WORDS["en"]),
        "part time": [yes, no],
        "break after": [yes],
        "through break": [yes],
        "many at once": [yes],
        "slot": ["○", "△", "×"],
        "change": [word(language) for word in CHANGE_NAMES.words.values()],
        "rule": [word(language) for word in RULE_NAMES.words.values()],
        "electives may overlap": [yes, no],
        "exams share rooms": [yes, no],
        "exams follow lectures": [yes, no],
    }.get(column)
