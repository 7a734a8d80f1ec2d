"""The cells that mention a course go on meaning the same rows when its id, name, section or term changes.

An id that was made from its row changes with the row, and may pass to a namesake. So the workbook is read before and
after the edit, and a course is known by the number of its row, which no edit changes.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..formats.log import CellError
from ..formats.workbook.schema.sheets import CHANGE_NAMES
from ..model import Course
from ..spelling.duties import split_reluctance
from ..spelling.names import NOTHING, Names, key, name_list
from ..spelling.terms import identity
from .changed_rows import ChangedRows
from .contents import Contents
from .fields import split
from .records import Record

Change = tuple[Record, dict[str, str] | None]  # None deletes the row
_MENTIONING = {
    "Rules": "courses",
    "Enrolments": "course",
    "Changes": "course",
    "Exams": "course",
    "Courses": "goes with",
    "Teachers": "can teach",
}


def mentions_courses(rows: ChangedRows) -> bool:
    """If no cell does, the workbook need not be read a second time."""
    return any(column in row.cells for sheet, column in _MENTIONING.items() for row in rows.of(sheet))


class _Words(NamedTuple):
    """What a row of Courses can be called by."""

    typed_id: str
    section_code: str  # which the rows of one section share
    code: str
    id: str
    name: str

    @property
    def codes(self) -> list[str]:
        return list(filter(None, (self.section_code, self.code)))


class _Courses:
    """The rows of Courses by number."""

    def __init__(self, contents: Contents) -> None:
        rows = contents.sheet("Courses").as_read
        self.words: dict[int, _Words] = {}
        self.sections: dict[int, str] = {}
        self.terms: dict[int, str] = {}
        self._by_id: dict[str, set[int]] = defaultdict(set)
        self._by_name: dict[str, set[int]] = defaultdict(set)
        for course in contents.courses:
            for listing in course.listings:
                if listing.origin and (row := rows.get(listing.origin.row)):
                    own_id = course.id if listing.origin == course.origin else f"{listing.code}/{course.term}"
                    typed_id, section = row.cells.get("id", ""), row.cells.get("section", "")
                    section_code = f"{typed_id}-{section}" if typed_id and section else typed_id
                    self._add(row, _Words(typed_id, section_code, listing.code, own_id, listing.name), course.term)

    def _add(self, row: Record, words: _Words, term: str) -> None:
        self.words[row.row], self.terms[row.row] = words, term
        self.sections[row.row] = row.cells.get("section", "")
        self._by_name[key(words.name)].add(row.row)
        for word in filter(None, (words.typed_id, words.section_code, words.code, words.id)):
            self._by_id[key(word)].add(row.row)

    def meant_by(self, word: str, section: str = "", term: str = "") -> set[int]:
        found = self._by_id.get(key(word)) or self._by_name.get(key(word), set())
        found = {number for number in found if identity(self.terms[number]) == identity(term)} or found
        if section and key(section) not in NOTHING:
            return {number for number in found if key(self.sections[number]) == key(section)}
        return found


class CourseMentions:
    def __init__(self, rows: ChangedRows, after: Contents) -> None:
        self._rows = rows
        self._before, self._after = _Courses(rows.contents), _Courses(after)
        self._names = Names(word for words in self._before.words.values() for word in words if word)
        self._deleted = self._before.words.keys() - {row.row for row in rows.of("Courses")}
        self._followed: dict[tuple[str, ...], str] = {}

    def changes(self) -> Iterator[Change]:
        follow = {
            "Rules": self._of_rule,
            "Enrolments": self._of_request,
            "Changes": self._of_change,
            "Exams": self._of_exam,
            "Courses": self._of_part,
            "Teachers": self._of_teacher,
        }
        for sheet, column in _MENTIONING.items():
            for row in self._rows.of(sheet):
                if column in row.cells and not self._rows.has_changed(row, column):
                    yield from follow[sheet](row)

    def _of_exam(self, row: Record) -> Iterator[Change]:
        words = split(row.cells["course"], self._names)
        followed = [self._follow(word, ("", ""), ("", "")) for word in words]
        if followed != words:
            yield row, {"course": name_list(list(filter(None, followed)))} if any(followed) else None

    def _of_teacher(self, row: Record) -> Iterator[Change]:
        words = split(row.cells["can teach"], self._names)
        followed = list(map(self._follow_qualification, words))
        if followed != words:
            yield row, {"can teach": name_list(list(filter(None, followed)))}

    def _follow_qualification(self, word: str) -> str:
        """It keeps its strength of reluctance: `Statistics (0.5)`."""
        try:
            name = word if self._before.meant_by(word) else split_reluctance(word)[0]
        except CellError:
            return word
        new = self._follow(name, ("", ""), ("", ""))
        return new and new + word[len(name) :]

    def _of_rule(self, row: Record) -> Iterator[Change]:
        words = split(row.cells.get("courses", ""), self._names)
        followed = [self._follow(word, ("", ""), ("", "")) for word in words]
        if followed != words:
            left = list(filter(None, followed))
            # A rule between courses would become one between the meetings of the last course.
            n_rows = sum(len(self._after.meant_by(word)) for word in left)
            yield row, {"courses": name_list(left)} if left == followed or n_rows > 1 else None

    def _of_request(self, row: Record) -> Iterator[Change]:
        words = split(row.cells.get("course", ""), self._names)
        section, term = row.cells.get("section", ""), row.cells.get("term", "")
        meant = {number for word in words for number in self._before.meant_by(word, section, term)}
        meant &= self._after.words.keys()
        new_section = _shared(section, meant, self._before.sections, self._after.sections)
        new_term = _shared(term, meant, self._before.terms, self._after.terms)
        followed = [self._follow(word, (section, term), (new_section, new_term)) for word in words]
        if words and not any(followed):
            yield row, None
        elif (followed, new_section, new_term) != (words, section, term):
            yield row, {"course": name_list(list(filter(None, followed))), "section": new_section, "term": new_term}

    def _of_change(self, row: Record) -> Iterator[Change]:
        word = row.cells["course"]
        is_title = CHANGE_NAMES.get(row.cells.get("change", "")) == "booking"
        if not is_title and (followed := self._follow(word, ("", ""), ("", ""))) != word:
            yield row, {"course": followed} if followed else None

    def _of_part(self, row: Record) -> Iterator[Change]:
        before, text = self._before, row.cells["goes with"]
        if row.row not in before.words:
            return
        own = before.words[row.row]
        for number in sorted(before.meant_by(own.typed_id or own.name, term=before.terms[row.row]) - {row.row}):
            by_section = key(text) == key(before.sections[number])
            if not by_section and key(text) not in map(key, before.words[number].codes):
                continue
            if number in self._deleted:
                yield row, {"goes with": ""}
            elif number in self._after.words:
                new = (by_section and self._after.sections[number]) or self._after.words[number].codes[0]
                if key(new) != key(text):
                    yield row, {"goes with": new}
            return

    def _follow(self, word: str, narrowing: tuple[str, str], new_narrowing: tuple[str, str]) -> str:
        """The word for the same rows, or "" if they are deleted. A request narrows it by a section and a term."""
        asked = (word, *narrowing, *new_narrowing)
        if asked not in self._followed:
            meant = self._before.meant_by(word, *narrowing)
            left = meant - self._deleted
            self._followed[asked] = self._word_for(left, word, new_narrowing) if left else "" if meant else word
        return self._followed[asked]

    def _word_for(self, meant: set[int], word: str, narrowing: tuple[str, str]) -> str:
        after = self._after
        if not meant <= after.words.keys():
            return word
        now = after.meant_by(word, *narrowing)
        ids = {key(after.words[number].typed_id) for number in now}
        if now == meant or (now > meant and len(ids) == 1 and "" not in ids):  # an id covers a new section too
            return word
        old, new = self._before.words[min(meant)], after.words[min(meant)]
        same_kind = [new_word for old_word, new_word in zip(old, new, strict=True) if key(old_word) == key(word)]
        fitting = (other for other in (*same_kind, *new) if other and after.meant_by(other, *narrowing) == meant)
        return next(fitting, word)


def _shared(text: str, meant: set[int], before: dict[int, str], after: dict[int, str]) -> str:
    """A request's section or term, which follows its rows if it was theirs and they still agree on one."""
    now = {after[number] for number in meant}
    was_theirs = text and all(key(before[number]) == key(text) for number in meant)
    if was_theirs and len(now) == 1 and key(new := now.pop()) != key(text):
        return new
    return text


def renamed_courses(before: Iterable[Course], after: Iterable[Course]) -> dict[str, Course]:
    """By its old id, each course that has the same rows as before, and that a timetable would now list otherwise."""
    by_rows = {_row_numbers(course): course for course in after}
    return {
        old.id: new
        for old in before
        if (new := by_rows.get(_row_numbers(old)))
        and (old.id, old.term, old.listings) != (new.id, new.term, new.listings)
    }


def _row_numbers(course: Course) -> frozenset[int]:
    return frozenset(listing.origin.row for listing in course.listings if listing.origin)
