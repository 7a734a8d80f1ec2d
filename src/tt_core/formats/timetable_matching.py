"""Which course a row of a timetable is about: by id, then by name, classes and teachers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

from tt_core.model import Course, Problem

from .log import CellError, brief
from .workbook import cells
from .workbook.names import NOTHING, Names, key
from .workbook.table import Row

# What must agree besides the name, from the most exact. A teacher or a class may have changed, but not both.
_STEPS = (("term", "classes", "teachers"), ("term", "classes"), ("term", "teachers"), ("classes", "teachers"))

Traits = dict[str, frozenset[str]]


def unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running a field as a formula."""
    return text[1:].strip() if text[:1] == "'" else text


class Spellings:
    """A problem's names. Its exact spelling comes first: a FET file may have both `a` and `A`."""

    def __init__(self, names: Iterable[str], *, joiners: str = "") -> None:
        self._exact = dict.fromkeys(names)
        self._joiners = joiners

    @cached_property
    def names(self) -> Names:
        return Names(self._exact, joiners=self._joiners)

    @cached_property
    def _unpadded(self) -> dict[str, str | None]:
        """Excel drops the zeros of 007 when it opens a CSV file."""
        found: dict[str, str | None] = {}
        for name in filter(str.isdecimal, self._exact):
            found[name.lstrip("0")] = None if name.lstrip("0") in found else name
        return found

    def get(self, text: str) -> str | None:
        if text in self._exact:
            return text
        return (self.names.get(text) or self.names.get(unguarded(text)) or self._unpadded.get(text)) if text else None

    def split(self, text: str) -> list[str]:
        # "A+B" is two rooms if they exist: the room of that very name is written in quotes.
        pieces = text.split("+") if self._joiners else text.split(", ")
        if '"' not in text and all(piece in self._exact for piece in pieces):
            return pieces
        return self.names.split(text)


class Matcher:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._ids = Spellings(problem.course)
        self._lists = {
            "classes": Spellings(each.name for each in problem.classes),
            "teachers": Spellings(each.name for each in problem.teachers),
        }

    def match(self, rows: list[Row]) -> Iterator[tuple[Row, Course | CellError]]:
        taken: set[str] = set()
        strays: dict[tuple[str, ...], list[Row]] = defaultdict(list)  # the rows of one course, as far as can be told
        for row in rows:
            if found := self._ids.get(row["id"]):
                taken.add(found)
                yield row, self._problem.course[found]
            elif row["id"] or row["course"] or not row.spoiled:
                columns = ("id",) if row["id"] else ("id", "course", "term", "classes", "teachers")
                strays[tuple(key(row[column]) for column in columns)].append(row)
        left = list(strays.values())
        for step in _STEPS:
            if left:
                matched, left = self._by_traits(left, step, taken)
                yield from matched
        for group in left:
            yield from ((row, self._no_course(row)) for row in group)

    def _by_traits(
        self, groups: list[list[Row]], step: tuple[str, ...], taken: set[str]
    ) -> tuple[list[tuple[Row, Course]], list[list[Row]]]:
        matched: list[tuple[Row, Course]] = []
        left = []
        columns = [column for column in step if column in groups[0][0].origin.columns]
        exact = step is _STEPS[0]
        if not exact and not {"classes", "teachers"}.intersection(columns):
            return matched, groups
        alike: dict[tuple[object, ...], list[Course]] = defaultdict(list)
        for course in self._problem.courses:
            traits = _traits(course)
            alike[key(course.name), *map(traits.get, columns)].append(course)
        for group in groups:
            first = group[0]
            traits = self._row_traits(first)
            names = (key(first["course"]), key(unguarded(first["course"])))
            same = next(filter(None, (alike.get((name, *map(traits.get, columns))) for name in names)), [])
            free = [course for course in same if course.id not in taken] or ([] if first["id"] or not exact else same)
            # Courses that agree in everything that the row says can only be told apart by their order.
            twins = exact and {"classes", "teachers"}.issubset(columns)
            if not free or (len(free) > 1 and not twins) or not (exact or any(traits[each] for each in step[1:])):
                left.append(group)
                continue
            for row, course in _dealt(group, free[:1] if first["id"] else free):
                taken.add(course.id)
                matched.append((row, course))
        return matched, left

    def _row_traits(self, row: Row) -> Traits:
        traits = {"term": frozenset({key(row["term"])})}
        for column, spellings in self._lists.items():
            names = [row[column]]
            with suppress(CellError):
                names = spellings.split(row[column])
            traits[column] = frozenset(key(spellings.get(name) or name) for name in names) - NOTHING - {""}
        return traits

    def _no_course(self, row: Row) -> CellError:
        text = row["id"] or row["course"]
        if not text:
            return CellError("This row has neither an id nor a course.", "この行には科目コードも科目名もありません。")
        if not row["id"] and len(ids := self._ids_by_name.get(key(text), [])) > 0:
            return CellError(
                f'It is not clear which "{brief(text)}" this is. Give its id: {brief(", ".join(ids[:20]))}.',
                f"どの「{brief(text)}」か決められません。"
                f"科目コードを記入してください（{brief('、'.join(ids[:20]))}）。",
            )
        shown = brief(" ".join(filter(None, (row["id"], row["course"]))))
        return CellError(f'The input has no course "{shown}".', f"授業「{shown}」は入力にありません。")

    @cached_property
    def _ids_by_name(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for course in self._problem.courses:
            found[key(course.name)].append(course.id)
        return found

    def warn_of_edits(self, row: Row, course: Course) -> None:
        """Only the day, period and rooms are read, so say where a row differs from the input in anything else."""
        if row["id"] and self._ids.get(row["id"]) is None:
            row.warn(
                "id",
                f'The input has no id "{brief(row["id"])}". The row is taken for "{brief(course.id)}", by its name.',
                f"科目コード「{brief(row['id'])}」は入力にないため、科目名から「{brief(course.id)}」とみなしました。",
            )
        own = {"course": course.name, "classes": ", ".join(course.classes), "teachers": ", ".join(course.teachers)}
        for column, text in own.items():
            typed = row[column]
            if not typed or typed == text or key(text) in (key(typed), key(unguarded(typed))):
                continue
            if column == "course" or self._row_traits(row)[column] != _traits(course)[column] - NOTHING:
                _warn_of_edit(row, column, text)
        with suppress(CellError):
            if row["length"] and course.lengths and cells.whole(row["length"]) not in course.lengths:
                _warn_of_edit(row, "length", "+".join(map(str, course.lengths)))


def _warn_of_edit(row: Row, column: str, text: str) -> None:
    row.warn(
        column,
        f'The input has "{brief(text)}" here, and that is what counts. Only day, period and rooms are read from a '
        "timetable; change the rest in the input.",
        f"入力の「{brief(text)}」と違います。時間割から読むのは曜日・時限・教室だけです。"
        "ほかの変更は入力のブックで行ってください。",
    )


def _traits(course: Course) -> Traits:
    return {
        "term": frozenset({key(course.term)}),
        "classes": frozenset(map(key, course.classes)),
        "teachers": frozenset(map(key, course.teachers)),
    }


def _dealt(rows: list[Row], courses: list[Course]) -> Iterator[tuple[Row, Course]]:
    """Rows shared out among courses that look alike: each takes one row for each of its meetings."""
    seen: dict[str, int] = defaultdict(int)
    places = [course for course in courses for _ in course.lengths] or courses
    for row in rows:
        takers = courses if row["meeting"] else places
        yield row, takers[min(seen[key(row["meeting"])], len(takers) - 1)]
        seen[key(row["meeting"])] += 1
