"""The students' sections that the office's timetable.xlsx carries, so that it is whole wherever it is copied to.

They are a row of its hidden sheet: `ROW_NAME`, then JSON in base 64, which no spreadsheet program changes.
A student stands there as a digest of their name, so the file names nobody.
"""

from __future__ import annotations

import base64
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from tt_core.model import Result
from tt_core.model.students import count_clashes
from tt_core.system.files import digest

ROW_NAME = ":sections"  # the other rows are named for sheets, whose names cannot have a colon

_FORMAT = 1
_DIGEST_LENGTH = 16
_MOST_IN_A_CELL = 30_000


class Carried(NamedTuple):
    students: dict[str, list[tuple[str, str]]]  # by `student_key`, the code and term of each section
    file_digest: str  # of the enrolments.csv that was written with it
    n_clashes: dict[str, int]  # by `student_key`, of those who had any


def student_key(name: str) -> str:
    return digest(name.encode(errors="replace"))[:_DIGEST_LENGTH]


def carried_row(result: Result, file_digest: str) -> list[str]:
    problem, timetable = result.problem, result.timetable
    clashes = (violation.meetings for violation in result.score.violations if violation.kind == "student clash")
    used = dict.fromkeys(course for taken in timetable.enrolments.values() for course in taken)
    number = {course: index for index, course in enumerate(used)}
    record = {
        "format": _FORMAT,
        "file": file_digest,
        "sections": [(problem.course[course].listings[0].code, problem.course[course].term) for course in used],
        "students": {
            student_key(name): [number[section] for section in own] for name, own in timetable.enrolments.items()
        },
        "clashes": {student_key(name): n for name, n in count_clashes(timetable.enrolments, clashes).items() if n},
    }
    return packed(ROW_NAME, record)


def packed(name: str, record: object) -> list[str]:
    """A row of the hidden sheet. Keys are sorted, since the order of the students' digests would tell who is who."""
    text = base64.b64encode(json.dumps(record, separators=(",", ":"), sort_keys=True).encode()).decode()
    # A letter keeps each cell from being a number or a formula.
    return [name, *(f"s{text[at : at + _MOST_IN_A_CELL]}" for at in range(0, len(text), _MOST_IN_A_CELL))]


def unpacked(name: str, rows: Sequence[Sequence[str]]) -> Any:
    """None if the hidden sheet has no such row, or a spoiled one."""
    cells = next((row[1:] for row in rows if row[0] == name), ())
    try:
        return json.loads(base64.b64decode("".join(cell[1:] for cell in cells), validate=True))
    except (ValueError, RecursionError):
        return None


def read_carried(rows: Sequence[Sequence[str]]) -> Carried | None:
    """The sections in the hidden sheet's rows. None if the sheet has no row for them, or a spoiled one."""
    record = unpacked(ROW_NAME, rows)
    try:
        sections = [(str(code), str(term)) for code, term in record["sections"]]
        students = {key: [sections[index] for index in own] for key, own in record["students"].items()}
        n_clashes = {key: int(n) for key, n in record["clashes"].items()}
        return Carried(students, str(record["file"]), n_clashes) if record["format"] == _FORMAT else None
    except (ValueError, LookupError, TypeError, AttributeError):
        return None
