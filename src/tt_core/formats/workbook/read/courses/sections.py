"""The sections of a course: their rows, their parts, their limits, and which go with which."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from tt_core.formats.log import Doubt, brief
from tt_core.model import Course, Link, Offering, Relation, Severity, Text
from tt_core.model.constraints import ONE_SECTION
from tt_core.spelling.names import NOTHING, key

from ...schema import cells
from ...tables.row import Row
from .rows import CourseRow

SECTION_COLUMNS = ("part", "limit", "goes with")


@dataclass(frozen=True, slots=True, eq=False)
class Section:
    """Rows of Courses that a student attends all of, or none."""

    rows: list[CourseRow]
    courses: tuple[str, ...]  # their ids, in order: the first stands for the section

    @property
    def id(self) -> str:
        return self.courses[0]

    @property
    def code(self) -> str:
        return self.rows[0].written_code or self.rows[0].code

    @property
    def label(self) -> str:
        return self.rows[0].row["section"]

    @property
    def parts(self) -> frozenset[str]:
        return frozenset(key(entry.row["part"]) for entry in self.rows) - {"", *NOTHING}

    def stating(self, column: str) -> Row:
        """The first of the section's rows that fills in a column, or else its first row."""
        return next((entry.row for entry in self.rows if entry.row[column]), self.rows[0].row)


def sections_of(rows: list[CourseRow], course_ids: Mapping[CourseRow, str]) -> list[Section]:
    """The rows of one id, or name, and term. Without an id, other people or another part make another section."""
    alike: dict[object, list[CourseRow]] = defaultdict(list)
    for entry in rows:
        label = key(entry.row["section"])
        people = frozenset(entry.classes), frozenset(() if label else entry.teachers)
        alike[label if entry.row["id"] else (label, key(entry.row["part"]), people)].append(entry)
    return [Section(own, tuple(sorted({course_ids[entry] for entry in own}))) for own in alike.values()]


def section_rules(courses: list[tuple[Course, Row]], offerings: Iterable[Offering]) -> Iterator[Relation]:
    """Rules that keep one section's rows from overlapping. Rows with no id count only if students ask for them."""
    coded: dict[tuple[str, str, str], dict[str, None]] = defaultdict(dict)
    for course, row in courses:
        # A row whose id is its course's has shared it with no other: those were numbered.
        if (code := row.cells.get("id")) and (code != course.id or course.listed_as):
            coded[key(code), key(row["section"]), course.term][course.id] = None
    asked = [offering.courses_of(section) for offering in offerings for section in offering.further]
    rows = {course.id: row for course, row in courses if course.lengths} if coded or asked else {}
    for ids in dict.fromkeys(tuple(sorted(rows.keys() & own)) for own in (*coded.values(), *asked) if len(own) > 1):
        if len(ids) > 1:
            yield Relation(courses=ids, link=Link.NOT_TOGETHER, label=ONE_SECTION, origin=rows[ids[-1]].at("id"))


def read_limit(text: str) -> int | None:
    if (limit := cells.count(text)) == 0:
        raise Doubt(
            0,
            Text("A limit of 0 closes this section to every student. For no limit, leave the cell blank."),
            "closed-section",
        )
    return limit


def parts_of(sections: list[Section]) -> list[list[Section]]:
    """The sections of one id and term, by part. A student takes one of each."""
    parts: dict[frozenset[str], list[Section]] = defaultdict(list)
    for section in sections:
        parts[section.parts].append(section)
    stems: dict[str, Row] = {}
    firsts = {names: part[0].stating("part") for names, part in parts.items()}
    for names, row in firsts.items() if len(parts) > 1 else ():
        stem = re.sub(r"(?:[\s_-]*\d+|[\s_-]+[a-z])$", "", row["part"].lower()).rstrip("s. ")
        if len(names) > 1 and (sharing := [other for own, other in firsts.items() if own != names and own & names]):
            _refuse_mixed_parts(row, sharing[0])
        elif not names:
            _warn_of_other_part(row, next(other for other in firsts.values() if other is not row))
        elif stems.setdefault(stem, row) is not row:
            _warn_of_other_part(row, stems[stem])
    return list(parts.values())


def _refuse_mixed_parts(row: Row, other: Row) -> None:
    row.error(
        "part",
        Text(
            "The rows of this section are of several parts, and the section in row {row} has only some of them. "
            'Give each part its own names under "section", and tie them with "goes with".',
            row=other.origin.row,
        ),
    )


def _warn_of_other_part(row: Row, other: Row) -> None:
    row.warn(
        "part",
        Text(
            'This is read as another part than "{part}" in row {row}, so students take both. If they take one or '
            "the other, give the rows the same part.",
            part=brief(other["part"]),
            row=other.origin.row,
        ),
        kind="similar-parts",
        severity=Severity.CLASH,
    )


def warn_of_unnamed(part: list[Section]) -> None:
    """Rows with no id and no section that differ in their teachers may be a choice, or one course's meetings."""
    firsts: dict[frozenset[str], Row] = {}
    for entry in (section.rows[0] for section in part if not section.label and not section.rows[0].row["id"]):
        if (first := firsts.setdefault(frozenset(entry.classes), entry.row)) is not entry.row:
            entry.row.warn(
                "course",
                Text(
                    'A student who asks for "{name}" gets this row or row {row}, not both. Say which is meant '
                    'under "section": one value for rows that they attend together, and two for a choice.',
                    name=brief(entry.name),
                    row=first.origin.row,
                ),
                kind="unnamed-sections",
                severity=Severity.CLASH,
            )


def parents_of(parts: list[list[Section]]) -> dict[Section, Section]:
    """What each section goes with."""
    part_of = {section: index for index, part in enumerate(parts) for section in part}
    parents: dict[Section, Section] = {}
    needs: dict[int, set[int]] = defaultdict(set)
    for section, own in part_of.items():
        row = section.stating("goes with")
        text = row["goes with"]
        if not text or key(text) in NOTHING:
            continue
        others = [other for other, part in part_of.items() if part != own]
        parent = next((other for other in others if key(text) in (key(other.code), key(other.label))), None)
        if parent is None:
            names = brief(", ".join(other.label or other.code for other in others)) or "-"
            row.error(
                "goes with",
                Text(
                    '"{text}" is not one section of another part of this course ({names}). Give the rows one id '
                    'and their "part"; in each lab, name its lecture.',
                    text=brief(text),
                    names=names,
                ),
            )
        elif _reaches(needs, part_of[parent], own):
            row.error(
                "goes with",
                Text("These parts name each other. Fill this column in one way only: in each lab, name its lecture."),
            )
        else:
            parents[section] = parent
            needs[own].add(part_of[parent])
    return parents


def _reaches(needs: Mapping[int, set[int]], start: int, goal: int) -> bool:
    seen, waiting = {start}, [start]
    while waiting:
        new = needs.get(waiting.pop(), set()) - seen
        seen |= new
        waiting += new
    return goal in seen
