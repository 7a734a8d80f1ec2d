"""Which course a row of a timetable is about: by its key or id, and by its name, term, classes and teachers."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

from tt_core.model import Course, Listing, Problem, Text
from tt_core.spelling.names import NOTHING, Names, key
from tt_core.spelling.terms import identity

from ..log import CellError, brief
from ..workbook.schema import cells
from ..workbook.tables.row import Row

# What must agree besides the name, from the most exact. A teacher or a class may have changed, but not both.
_STEPS = (("term", "classes", "teachers"), ("term", "classes"), ("term", "teachers"), ("classes", "teachers"))
_MOST_TWINS = 60  # each is tried with the rows of every other

Traits = dict[str, str | frozenset[str]]
Misfit = Callable[[list[Row], Course], int]  # in how many ways some rows do not suit a course


def unguarded(text: str) -> str:
    """A field without the apostrophe that keeps a spreadsheet from running it as a formula."""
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
        if text.endswith(".0") and text[:-2].isdecimal():  # a whole number, from a program that keeps decimals
            return self.names.get(text) or self.get(text[:-2])
        return (self.names.get(text) or self.names.get(unguarded(text)) or self._unpadded.get(text)) if text else None

    def split(self, text: str) -> list[str]:
        # "A+B" is two rooms if they exist: the room of that very name is written in quotes.
        pieces = text.split("+") if self._joiners else text.split(", ")
        if '"' not in text and all(piece in self._exact for piece in pieces):
            return pieces
        return self.names.split(text)


class Listed(NamedTuple):
    """What a row of a timetable can be about: a course under one of its codes."""

    course: Course
    listing: Listing


class _Claim(NamedTuple):
    """Rows that say the same about their course."""

    rows: list[Row]
    traits: Traits  # of the columns that the timetable has
    by_id: list[int]  # what the id names now, as indices of `Matcher.listed`


class Matcher:
    def __init__(self, problem: Problem, *, earlier: bool) -> None:
        self._earlier = earlier
        self.listed = [Listed(course, listing) for course in problem.courses for listing in course.listings]
        self._by_id: dict[str, list[int]] = defaultdict(list)
        for index, (_, listing) in enumerate(self.listed):
            self._by_id[listing.code].append(index)
        for index, (course, _) in enumerate(self.listed):
            self._by_id.setdefault(course.id, [index])
        self._ids = Spellings(self._by_id)
        self._lists = {
            "classes": Spellings(group.name for group in problem.classes),
            "teachers": Spellings(teacher.name for teacher in problem.teachers),
        }
        self.names = cache(self._split)
        self._rows: dict[int, list[Row]] = {}
        self._keyed: set[int] = set()  # those whose rows were found by their key
        self._renumbered: list[tuple[Row, int]] = []

    @cached_property
    def _traits(self) -> list[Traits]:
        return [_traits(listed) for listed in self.listed]

    @cached_property
    def _titles(self) -> set[str]:
        return {key(listing.name) for _, listing in self.listed}

    def match(self, rows: list[Row], misfit: Misfit) -> tuple[dict[int, list[Row]], list[tuple[Row, CellError]]]:
        """The rows by index of `listed`, and those that belong to nothing. The surest matches are made first."""
        left = self._by_ids(self._claims(rows), ("course", "term", "classes", "teachers"))
        # Courses often trade teachers, so an id is doubted for its teachers alone only if ids have been renumbered.
        doubtful = [claim for claim in left if not self._named(claim, ("course", "term", "classes"))]
        left = [claim for claim in left if self._named(claim, ("course", "term", "classes"))]
        left += self._by_traits(doubtful, _STEPS[0])
        if self._renumbered:
            left = self._by_traits(left, _STEPS[0])
        left = self._by_ids(left, ("course", "term", "classes"))
        if not self._renumbered:
            left = self._by_ids(left, ("course", "term"))
            renamed = [claim for claim in left if claim.traits.get("course") not in self._titles]
            left = [claim for claim in left if claim.traits.get("course") in self._titles]
            left += self._by_ids(renamed, ("term",))
        for step in _STEPS[1:]:
            left = self._by_traits(left, step)
        for columns in (("course", "term"), ("term",), ()):
            left = self._by_ids(left, columns)
        self._sort_out_twins(misfit)
        self._warn_of_renumbering()
        return self._rows, [(row, self._no_course(row, claim)) for claim in left for row in claim.rows]

    def _as_written(self, row: Row) -> int | None:
        """The listing for which a row was written, if the row is unchanged.

        Most are, and need no comparing of names.
        """
        named, said = self._by_id.get(row["id"], ()), row.cells
        if len(named) == 1 and all(said.get(at, text) == text for at, text in _texts(self.listed[named[0]]).items()):
            return named[0]
        return None

    def _by_keys(self, rows: list[Row]) -> list[Row]:
        """Returns the rows that are left. A key needs the name and term too, since records systems use keys again."""
        holders: dict[tuple[str, str, str], list[int]] = defaultdict(list)
        for index, (course, listing) in enumerate(self.listed):
            if listing.key:
                holders[_keyed_name(listing.key, listing.name, course.term)].append(index)
        left = []
        for row in rows:
            own = holders.get(_keyed_name(row["key"], row["course"], row["term"]), []) if row["key"] else []
            if len(own) != 1:
                left.append(row)
                continue
            self._rows.setdefault(own[0], []).append(row)
            self._keyed.add(own[0])
            if (named := self._ids.get(row["id"])) and own[0] not in self._by_id[named]:
                self._renumbered.append((row, own[0]))
        return left

    def _claims(self, rows: list[Row]) -> list[_Claim]:
        found: dict[tuple[object, ...], _Claim] = {}
        rows = self._by_keys(rows)
        for row in rows:
            if (index := self._as_written(row)) is not None and not (index in self._keyed and row["key"]):
                self._rows.setdefault(index, []).append(row)
            elif row["id"] or row["course"] or not row.spoiled:
                traits, known = self._row_traits(row), self._ids.get(row["id"])
                same = (known or key(row["id"]), traits.get("term")) if row["id"] else ("", "", *traits.values())
                found.setdefault(same, _Claim([], traits, self._by_id[known] if known else [])).rows.append(row)
        return list(found.values())

    def _named(self, claim: _Claim, columns: tuple[str, ...]) -> list[int]:
        """The courses that have a claim's id and agree with it in these columns, as far as it fills them."""
        said = [column for column in columns if claim.rows[0][column]]
        return [index for index in claim.by_id if all(claim.traits[at] == self._traits[index][at] for at in said)]

    def _by_ids(self, claims: list[_Claim], columns: tuple[str, ...]) -> list[_Claim]:
        left = []
        for claim in claims:
            named = self._named(claim, columns)
            if len(named) == 1 and self._may_take(claim, named[0]):
                self._rows.setdefault(named[0], []).extend(claim.rows)
            else:
                left.append(claim)
        return left

    def _may_take(self, claim: _Claim, index: int) -> bool:
        """Whether a course may get these rows too. It may not get those of another id, or of a term that lost it."""
        if index not in self._rows:
            return True
        if index in self._keyed and claim.rows[0]["key"]:
            return False
        other, own = self._rows[index][0], claim.rows[0]
        if other["id"] and index not in self._by_id.get(self._ids.get(other["id"]) or "", ()):
            return False
        return not (self._earlier and own["term"] and other["term"] and _term(own["term"]) != _term(other["term"]))

    def _by_traits(self, claims: list[_Claim], step: tuple[str, ...]) -> list[_Claim]:
        if not claims:
            return []
        columns = [column for column in step if column in claims[0].traits]
        exact = step is _STEPS[0]
        if not exact and not {"classes", "teachers"}.intersection(columns):
            return claims
        alike: dict[tuple[object, ...], list[int]] = defaultdict(list)
        for index, traits in enumerate(self._traits):
            alike[traits["course"], *map(traits.get, columns)].append(index)
        left = []
        for claim in claims:
            first, traits = claim.rows[0], claim.traits
            same = alike.get((traits.get("course"), *map(traits.get, columns)), [])
            free = [index for index in same if index not in self._rows] or ([] if first["id"] or not exact else same)
            # Courses that agree in everything that the row says can only be told apart by their order.
            twins = exact and {"classes", "teachers"}.issubset(columns)
            if not free or (len(free) > 1 and not twins) or not (exact or any(map(traits.get, step[1:]))):
                left.append(claim)
                continue
            self._give(claim, free)
        return left

    def _give(self, claim: _Claim, free: list[int]) -> None:
        """Deal a claim's rows to the `free` listings. Rows with an id go to one, that of the id if it is free."""
        first = claim.rows[0]
        if first["id"]:
            free = [index for index in free if index in claim.by_id][:1] or free[:1]
        if claim.by_id and free[0] not in claim.by_id:
            self._renumbered.append((first, free[0]))
        for row, index in self._dealt(claim.rows, free):
            self._rows.setdefault(index, []).append(row)

    def _dealt(self, rows: list[Row], alike: list[int]) -> Iterator[tuple[Row, int]]:
        """Rows shared out among courses that look alike: each takes one row for each of its meetings."""
        queues: dict[int, deque[int]] = defaultdict(deque)  # by meeting; 0 for rows that name none
        for index in alike:
            for _, number in self.listed[index].course.meetings:
                queues[0].append(index)
                queues[number].append(index)
        for row in rows:
            number = 0
            with suppress(CellError):
                number = cells.whole(row["meeting"] or "0")
            yield row, queues[number].popleft() if queues[number] else alike[-1]

    def _sort_out_twins(self, misfit: Misfit) -> None:
        """Swap rows between courses that look alike where they then fit better. Ids that somebody chose are trusted."""
        alike: dict[tuple[object, ...], list[int]] = defaultdict(list)
        for index, listed in enumerate(self.listed):
            if index not in self._keyed and (self._renumbered or not self._has_own_id(index)):
                alike[tuple(_traits(listed).values())].append(index)
        for twins in (group for group in alike.values() if 1 < len(group) <= _MOST_TWINS):
            held = [self._rows.pop(index, []) for index in twins]
            prices = [[misfit(rows, self.listed[index].course) for index in twins] for rows in held]
            for index, holder in zip(twins, _cheapest(prices), strict=True):
                if held[holder]:
                    self._rows[index] = held[holder]

    def _has_own_id(self, index: int) -> bool:
        """Whether a listing's rows name it by an id that somebody chose. A made-up id may have changed."""
        listing, rows = self.listed[index].listing, self._rows.get(index)
        made = listing.code.startswith(f"{listing.name}/")
        return not made and rows is not None and self._ids.get(rows[0]["id"]) is not None

    def _row_traits(self, row: Row) -> Traits:
        title = key(row["course"])
        traits: Traits = {
            "course": title if title in self._titles else key(unguarded(row["course"])),
            "term": _term(row["term"]),
            "classes": self.names("classes", row["classes"]),
            "teachers": self.names("teachers", row["teachers"]),
        }
        return {column: value for column, value in traits.items() if column in row.origin.columns}

    def teacher_choices(self, course: Course) -> Sequence[tuple[str, ...]]:
        """The teachers that a timetable may give a course. Empty if the input leaves no choice."""
        return course.teams if course.teacher_choices else ()

    def _split(self, column: str, text: str) -> frozenset[str]:
        spellings, names = self._lists[column], [text]
        with suppress(CellError):
            names = spellings.split(text)
        return frozenset(key(spellings.get(name) or name) for name in names) - NOTHING - {""}

    def _no_course(self, row: Row, claim: _Claim) -> CellError:
        text = row["id"] or row["course"]
        if not text:
            return CellError(Text("This row has neither an id nor a course."))
        if len(claim.by_id) > 1 and not row["term"]:
            terms = [self.listed[index].course.term for index in claim.by_id]
            return CellError(
                Text(
                    'Several terms have a course "{name}". Say which under "term": {terms}.',
                    name=brief(text),
                    terms=brief(", ".join(terms)),
                ),
            )
        if not row["id"] and len(ids := self._ids_by_name.get(key(text), [])) > 0:
            return CellError(
                Text(
                    'It is not clear which "{name}" this is. Give its id: {ids}.',
                    name=brief(text),
                    ids=brief(", ".join(ids[:20])),
                ),
            )
        shown = brief(" ".join(filter(None, (row["id"], row["course"], row["term"] if claim.by_id else ""))))
        return CellError(Text('The input has no course "{shown}".', shown=shown))

    @cached_property
    def _ids_by_name(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for _, listing in self.listed:
            found[key(listing.name)].append(listing.code)
        return found

    def _warn_of_renumbering(self) -> None:
        for row, index in sorted(self._renumbered, key=lambda pair: pair[0].origin.row):
            old, new, name = brief(row["id"]), brief(self.listed[index].listing.code), brief(row["course"])
            row.warn(
                "id",
                Text(
                    'The id "{old}" names another course in the input. The row is taken for "{name}", which is '
                    '"{new}".',
                    old=old,
                    name=name,
                    new=new,
                ),
                kind="renumbered",
            )

    def warn_of_edits(self, row: Row, index: int) -> None:
        """Only the day, period and rooms are read, so say where a row differs from the input in anything else."""
        course, listing = self.listed[index]
        if row["id"] and self._ids.get(row["id"]) is None:
            row.warn(
                "id",
                Text(
                    'The input has no id "{id}". The row is taken for "{code}", by its name.',
                    id=brief(row["id"]),
                    code=brief(listing.code),
                ),
            )
        for column, text in _texts(self.listed[index]).items():
            typed = row[column]
            if typed in ("", text, course.name) or key(text) in (key(typed), key(unguarded(typed))):
                continue
            said = self._row_traits(row)[column]
            choices = self.teacher_choices(course) if column == "teachers" else ()
            if choices:
                if not any(said == frozenset(map(key, option)) for option in choices):
                    _warn_of_other_teachers(row)
            elif said != self._traits[index][column]:
                warn_of_edit(row, column, text)


def _warn_of_other_teachers(row: Row) -> None:
    message = Text(
        '"{text}" is not one of the choices that the input gives this course, so it has no teacher chosen.',
        text=brief(row["teachers"]),
    )
    row.warn("teachers", message)


def warn_of_edit(row: Row, column: str, text: str) -> None:
    row.warn(
        column,
        Text(
            'The input has "{text}" here, and that is what counts. Only day, period and rooms are read from a '
            "timetable; change the rest in the input.",
            text=brief(text),
        ),
    )


@lru_cache(maxsize=1 << 8)
def _term(name: str) -> str:
    return identity(unguarded(name))


def _keyed_name(records_key: str, name: str, term: str) -> tuple[str, str, str]:
    """Excel drops the zeros of 007 when it opens a CSV file."""
    return key(unguarded(records_key)).lstrip("0"), key(unguarded(name)), _term(term)


def _texts(listed: Listed) -> dict[str, str]:
    course, listing = listed
    classes, teachers = ", ".join(listing.classes), ", ".join(listing.teachers)
    return {"course": listing.name, "term": course.term, "classes": classes, "teachers": teachers}


def _traits(listed: Listed) -> Traits:
    return {
        "course": key(listed.listing.name),
        "term": _term(listed.course.term),
        "classes": frozenset(map(key, listed.listing.classes)) - NOTHING,
        "teachers": frozenset(map(key, listed.listing.teachers)) - NOTHING,
    }


def _cheapest(prices: list[list[int]]) -> list[int]:
    """A cheap assignment of a row to each column: start from the diagonal, and swap pairs while the sum falls."""
    rows = list(range(len(prices)))
    traded = True
    while traded:
        traded = False
        for a, b in combinations(range(len(rows)), 2):
            if prices[rows[a]][b] + prices[rows[b]][a] < prices[rows[a]][a] + prices[rows[b]][b]:
                rows[a], rows[b], traded = rows[b], rows[a], True
    return rows
