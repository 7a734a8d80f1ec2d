"""What a column, a label or a piece of a cell may be taken for."""

from __future__ import annotations

from itertools import starmap

from ..formats.workbook.schema.sheets import COURSES
from ..formats.workbook.schema.words import Word
from ..model import Text
from ..spelling.names import key

NOTES = "notes"  # a column that is known to say nothing about the timetable
TIMES = ("time", "day", "period", "start", "end")
RULES = ("only at", "not at", "avoid", "pinned")
LISTED = ("teachers", "rooms", "classes", *RULES)  # may take several columns

# Another's column of days or patterns says when a course meets now, not what it may use.
OURS = [word for word in COURSES.columns.words.values() if word.en not in ("days", "pattern", "goes with")]
_MORE = {
    "key": "連携キー", "day": "曜日", "period": "時限", "time": "曜時限", "start": "開始", "end": "終了",
    "date": "日付", "slot": "時間枠", "student": "学生", "year": "学年", "department": "学科", "building": "建物",
    "seats": "定員", "room type": "教室の種類", "status": "状態", NOTES: "備考",
}  # fmt: skip
# By English name. Their names in every language are read, so they are no messages.
FIELDS = {word.en: word for word in (*OURS, *starmap(Word, _MORE.items()))}


def title_of(field: str) -> Text:
    return FIELDS[field].text


def field_called(name: str) -> str:
    """The field that a person means by a name in either language, or nothing."""
    by_name = {key(spelled): field for field, word in FIELDS.items() for spelled in word.names}
    return by_name.get(key(name.replace("_", " "))) or by_name.get(f"{key(name)}s", "")
