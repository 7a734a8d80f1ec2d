"""The ids of courses: giving each row one, and finding courses by them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable
from itertools import chain, count

from tt_core.formats.log import brief
from tt_core.model import Course, Text
from tt_core.spelling.names import Names, key, one_line

from ...schema.sheets import RULE_NAMES
from ...tables.row import Row
from ..terms.sheet import Terms
from .rows import CourseRow

MEETING = "(meeting)"  # no column, but the number of the meeting that a row was made for, out of one that has several
_LASTING = (MEETING, "part", "course", "weeks", "length", "pattern", "days", "teachers")  # columns that tell rows apart


def give_ids(rows: list[CourseRow], terms: Terms) -> None:
    """A row's id is its code, or `code/term` where several terms have that code."""
    for entry in rows:
        entry.id = entry.code = entry.written_code
    if len({key(entry.code) for entry in rows if entry.code}) == len(rows):
        return  # each has a code of its own
    written: dict[str, list[CourseRow]] = defaultdict(list)
    for entry in rows:
        if entry.code:
            written[key(entry.code)].append(entry)
    for same in written.values():
        if len(same) > 1:
            _tell_apart(same, terms, written)
    coded: dict[str, list[CourseRow]] = defaultdict(list)
    for entry in chain.from_iterable(written.values()):
        coded[key(entry.code)].append(entry)
    _make_codes(rows, written.keys() | coded.keys())
    for entry in rows:
        entry.id = entry.code
    if shared := [entry for same in coded.values() if len(same) > 1 for entry in same]:
        _add_terms(shared, {key(entry.code) for entry in rows})


def _tell_apart(same: list[CourseRow], terms: Terms, taken: Container[str]) -> None:
    """Give distinct ids to rows that have one code. A section's rows are numbered; overlapping terms are refused."""
    sections: dict[tuple[str, str], list[CourseRow]] = defaultdict(list)
    for entry in same:
        sections[key(entry.row["id"]), entry.term].append(entry)
    _refuse_repeats([section[0] for section in sections.values()], terms)
    for section in sections.values():
        _number_rows(section, taken)


def _add_terms(shared: list[CourseRow], taken: set[str]) -> None:
    for entry in shared:
        entry.id = f"{entry.code}/{entry.term}"
        while key(entry.id) in taken and not entry.row.spoiled:
            entry.id += "/"
        taken.add(key(entry.id))


def _is_copy(entry: CourseRow, first: CourseRow) -> bool:
    """Whether a row repeats another by mistake. Two rows with one named pattern may be a section's two times."""
    return entry.row.cells == first.row.cells and not (entry.row["pattern"] and ":" not in entry.row["pattern"])


def _number_rows(section: list[CourseRow], taken: Container[str]) -> None:
    """The rows of one section get `103-A/1`, `103-A/2`, in an order that sorting or pinning does not change."""
    if len(section) == 1:
        return
    first = section[0]
    numbers = (number for number in count(1) if f"{key(first.written_code)}/{number}" not in taken)
    for entry in sorted(section, key=lambda entry: ([key(entry.row[name]) for name in _LASTING], _content(entry))):
        entry.code += f"/{next(numbers)}"
    for entry in section[1:]:
        if key(entry.name) != key(first.name) or _is_copy(entry, first):
            code, at = brief(first.written_code), first.row.origin.row
            entry.row.warn(
                "id",
                Text(
                    'Row {at} has the id "{code}" too, so this row is a further meeting of that section. If it '
                    'is another course, give it its own id or "section"; if it is a copy, delete it.',
                    at=at,
                    code=code,
                ),
                kind="repeated-id",
                about=code,
            )


def _refuse_repeats(same: list[CourseRow], terms: Terms) -> None:
    holders: dict[str, CourseRow] = {}  # by part of the year
    for entry in same:
        others = [holders.setdefault(part, entry) for part in terms.parts(entry.term)]
        if first := next((other for other in others if other is not entry), None):
            overlap = Text.verbatim("")
            if first.term != entry.term:
                overlap = Text(', whose term "{term}" overlaps this one', term=brief(first.term))
            entry.row.error(
                "id",
                Text(
                    'The id "{code}" is already in row {row}{overlap}. Change one, or tell them apart in a '
                    '"section" column.',
                    code=brief(entry.code),
                    row=first.row.origin.row,
                    overlap=overlap,
                ),
            )


def _make_codes(rows: list[CourseRow], taken: Container[str]) -> None:
    unnamed = [entry for entry in rows if not entry.code]
    for entry in unnamed:
        parts = (entry.name, one_line(entry.row["section"]), entry.term, "+".join(sorted(entry.classes)))
        entry.code = "/".join(filter(None, parts))
    counts = Counter(key(entry.code) for entry in unnamed)
    for entry in unnamed:
        if entry.teachers and (counts[key(entry.code)] > 1 or key(entry.code) in taken):
            entry.code += "/" + "+".join(sorted(entry.teachers))
    alike = defaultdict(list)
    for entry in unnamed:
        alike[key(entry.code)].append(entry)
    for same, group in alike.items():
        if len(group) == 1 and same not in taken:
            continue
        ordinal = 0
        # By content, not by position, so that sorting the sheet changes no id.
        for entry in sorted(group, key=_content):
            ordinal += 1
            while f"{same}/{ordinal}" in taken or f"{same}/{ordinal}" in alike:
                ordinal += 1
            entry.code += f"/{ordinal}"


def _content(entry: CourseRow) -> tuple[list[tuple[str, str]], str]:
    """What rows are sorted by. Filling in `together` or `key` must not renumber them."""
    texts = sorted((name, key(text)) for name, text in entry.row.cells.items() if name not in ("together", "key"))
    return texts, key(entry.row["together"])


class CourseIndex:
    """Courses by id, by a code that terms or sections share, and by name."""

    def __init__(self, courses: Iterable[tuple[Course, Row]]) -> None:
        self._names = Names()
        # Each by key, and then by the course's id: the rows of one lecture are one course.
        self._ids: dict[str, dict[str, Course]] = defaultdict(dict)
        self._codes: dict[str, dict[str, Course]] = defaultdict(dict)
        self._titles: dict[str, dict[str, Course]] = defaultdict(dict)
        self._rows: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))  # that have it as a code
        for course, row in courses:
            listing = next(listing for listing in course.listings if listing.origin is row.origin)
            for index, text in (
                (self._ids, course.id),
                (self._ids, listing.code),
                (self._codes, row["id"]),
                (self._codes, row["id"] and row["section"] and one_line(f"{row['id']}-{row['section']}")),
                (self._titles, listing.name),
            ):
                if text:
                    index[key(text)][course.id] = course
                    self._names.add(text)
            for text in (listing.code, row["id"]) if len(course.listed_as) > 1 else ():
                self._rows[key(text)][course.id].add(row.origin.row)
            if course.listed_as and course.term:
                self._ids[key(f"{listing.code}/{course.term}")].setdefault(course.id, course)

    def split(self, text: str) -> list[str]:
        return self._names.split(text)

    def offer(self, text: str) -> Text:
        return self._names.offer(text)

    def named(self, text: str) -> list[Course]:
        """Every course that has this as its id, code or name."""
        word = key(text)
        return list({**self._titles.get(word, {}), **self._codes.get(word, {}), **self._ids.get(word, {})}.values())

    def meant_by(self, row: Row, column: str, text: str) -> list[Course]:
        """All that a word of a cell may stand for. That there is none is reported."""
        word = key(text)
        meant = self._ids.get(word) or self._codes.get(word) or self._titles.get(word, {})
        if not meant:
            hint = self._names.offer(text)
            row.error(column, Text('No course has the id or name "{text}".{hint}', text=brief(text), hint=hint))
        return list(meant.values())

    @staticmethod
    def refuse_several(row: Row, column: str, text: str, meant: list[Course]) -> None:
        ids = brief(", ".join(course.id for course in meant[:20]))
        message = Text(
            '"{text}" could be any of {n} courses. Use its id: {ids}', text=brief(text), n=len(meant), ids=ids
        )
        row.error(column, message)

    def find(self, row: Row, *, ordered: bool, chained: bool) -> list[Course]:
        found: dict[str, Course] = {}
        named: dict[str, set[int]] = defaultdict(set)  # by course, the rows that the rule picks out
        for text in row.get("courses", self._names.split) or ():
            word = key(text)
            meant = {course.id: course for course in self.meant_by(row, "courses", text)}
            sections = word in self._codes and word not in self._ids and not self._in_several_terms(meant.values())
            is_one_row = len({course.origin for course in meant.values()}) == 1
            if len(meant) > 1 and (ordered or not (sections or is_one_row) or (is_one_row and chained)):
                self.refuse_several(row, "courses", text, list(meant.values()))
            elif RULE_NAMES.get(row["rule"]) not in (None, "same day", "same room", "same teacher"):
                for course in meant.values():
                    named[course.id] |= self._rows[word][course.id]
                    if len(named[course.id]) > 1:
                        _refuse_parting(row, sorted(named[course.id]))
            found.update(meant)
        return list(found.values())

    @staticmethod
    def _in_several_terms(courses: Iterable[Course]) -> bool:
        """Whether a code comes twice among the courses, so that a rule on all of them would tie one term to another."""
        codes = [listing.code for course in courses for listing in course.listings]
        return len(set(codes)) < len(codes)


def _refuse_parting(row: Row, rows: list[int]) -> None:
    row.error(
        "courses",
        Text(
            "Rows {rows} and {other_rows} of Courses are taught together, so this rule cannot hold between them. "
            "Name only one of them.",
            rows=rows[0],
            other_rows=rows[1],
        ),
    )
