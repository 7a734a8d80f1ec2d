"""Teachers and classes: their sheets, and the cells of Courses that name them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

from tt_core.formats.log import CellError, brief
from tt_core.model import Origin, Severity, StudentClass, Teacher, Text, Weeks
from tt_core.model.classes import ClassTree
from tt_core.model.frozen import maker
from tt_core.model.times import GUEST, numbers_of
from tt_core.spelling.duties import Duty, alternatives, parse_duty, with_whole_duties
from tt_core.spelling.names import NOTHING, Names, key, offer, one_line, run_together, unquote

from ...lint.lookalikes import all_surname_first, surname_first
from ...schema import cells
from ...schema.stand_ins import is_nobody, is_nothing, is_undecided, without_others
from ...tables.listed import Listed
from ...tables.row import Row

_new_teacher, _new_class = maker(Teacher), maker(StudentClass)
MAX_DEPTH = 20  # of a class tree
ANYONE: tuple[str, ...] = ()  # the choice that `?` stands for, until it is known who can teach the course


# What a course's cell of teachers says: those named, the weeks of any who come in only some, and the choices.
Staff = tuple[tuple[str, ...], Mapping[str, Weeks], tuple[tuple[str, ...], ...]]


def suggest(names: Names, text: str, joiner: str) -> Text:
    """A sentence for a name that its sheet does not list."""
    several = joiner.join(run_together(text, names.shown))
    return offer(several) if several else names.offer(text, Text(" Add it there."))


def _is_part_time(rows: list[Row]) -> bool:
    """Whether a teacher is part-time: as their rows state, or else if they have an `only at`."""
    limited = False
    for row in rows:
        if "part time" in row.cells and (stated := row.get("part time", cells.part_time)) is not None:
            return stated
        limited |= "only at" in row.cells and key(row["only at"]) not in NOTHING
    return limited


class Teachers:
    def __init__(self, rows: list[Row], courses: list[Row]) -> None:
        self._courses = courses
        self.names = Names()
        self.rows = Listed(rows, "teacher", self.names, ("part time",))
        self._listed = set(self.rows)
        self.all: dict[str, Teacher] = {}
        for name, own in self.rows.every.items():
            self.all[name] = _new_teacher(name=name, part_time=_is_part_time(own), origin=own[0].origin)

    @cached_property
    def _surname_first(self) -> bool:
        return all_surname_first(row["teachers"] for row in self._courses)

    def add(self, text: str, origin: Origin, *, listed: bool = False) -> str:
        name = self.names.add(text, listed=listed)
        if name not in self.all:
            self.all[name] = Teacher(name=name, origin=origin)
        return name

    def of(self, row: Row, weeks: Weeks) -> Staff:
        """The teachers of a course that meets in `weeks`."""
        names = self.names.as_spelled(row["teachers"])
        if names and self._listed.issuperset(names):
            return names, {}, ()
        texts = row.get("teachers", self.names.split) or []
        if len(texts) == 1 and (name := self.names.get(texts[0])):
            return (name,), {}, ()
        texts = with_whole_duties(texts)
        items = [self._alternatives(row, text, weeks) for text in texts if key(text) != "?"]
        names = tuple(dict.fromkeys(item[0].teacher for item in items if len(item) == 1))
        choices = [tuple(duty.teacher for duty in item) for item in items if len(item) > 1]
        choices += [ANYONE] * (len(texts) - len(items))
        is_listed = self._listed.issuperset(names)
        if not is_listed and (whole := surname_first(row["teachers"], texts, usual=self._surname_first)):
            row.warn(
                "teachers",
                Text(
                    '"{whole}" is read as two teachers. If it is one, put it in double quotes or list it on the '
                    "Teachers sheet; if two, list each.",
                    whole=brief(whole),
                ),
                kind="surname-first",
                severity=Severity.CLASH,
                about=brief(whole),
            )
        return names, own_weeks(duty for item in items for duty in item), tuple(choices)

    def _alternatives(self, row: Row, text: str, weeks: Weeks) -> list[Duty]:
        """One item of the cell: a teacher, or a choice of several."""
        texts = [text] if self.names.get(text) else alternatives(text)
        duties = {duty.teacher: duty for typed in texts if (duty := self._duty(row, typed, weeks))}
        if len(duties) > 1 and any(duty.weeks == GUEST for duty in duties.values()):
            message = Text(
                'A guest cannot be one of a choice, as in "{text}". Give their weeks, or name them alone.',
                text=brief(text),
            )
            row.error("teachers", message)
        return list(duties.values())

    def named_in(self, row: Row) -> tuple[str, ...]:
        """The teachers of a cell that holds plain names, as on Changes."""
        texts = row.get("teachers", self.names.split) or []
        return tuple(dict.fromkeys(filter(None, (self._named(row, unquote(text)) for text in texts))))

    def _duty(self, row: Row, text: str, course_weeks: Weeks) -> Duty | None:
        if name := self.names.get(text):
            return Duty(name)
        try:
            typed, weeks = parse_duty(text)
        except CellError as error:
            row.error("teachers", error.text)
            return None
        if weeks and numbers_of(weeks).isdisjoint(numbers_of(course_weeks)):
            message = Text(
                'The course does not meet in the weeks of "{text}". Mend this cell, or "weeks".', text=brief(text)
            )
            row.error("teachers", message)
        name = self._named(row, unquote(typed))
        return Duty(name, weeks) if name else None

    def _named(self, row: Row, text: str) -> str | None:
        """None for words such as `Staff`, which name nobody."""
        if name := self.names.get(text):
            return name
        if is_nobody(text):
            if not is_nothing(text):
                warn_of_nobody(row, text)
            return None
        name = without_others(text)
        if name != text:
            warn_of_nobody(row, text[len(name) :].strip())
            if is_nobody(name) and not self.names.get(name):
                return None
        return self.add(name, row.at("teachers"))


def own_weeks(duties: Iterable[Duty]) -> dict[str, Weeks]:
    """The weeks of each teacher who does not come every week. One who is named twice has the weeks of both."""
    found: dict[str, Weeks] = {}
    for name, weeks in duties:
        if (earlier := found.setdefault(name, weeks)) != weeks:
            numbered = earlier and weeks and isinstance(earlier, frozenset) and isinstance(weeks, frozenset)
            found[name] = numbers_of(earlier) | numbers_of(weeks) if numbered else ""
    return {name: weeks for name, weeks in found.items() if weeks != ""}


def warn_of_nobody(row: Row, text: str) -> None:
    row.warn(
        "teachers",
        Text(
            '"{text}" is read as no teacher, so whoever it stands for may be double-booked. Write their names, '
            "or delete it; if it is one person, list it on the Teachers sheet.",
            text=brief(text),
        ),
        kind="no-teacher",
        about=brief(text),
    )


class Classes:
    def __init__(self, rows: list[Row]) -> None:
        self.names = Names()
        self.rows = Listed(rows, "class", self.names, ("students", "part of", "division"))
        stating = self.rows.stating
        divisions = Names()
        sizes = {name: stating(name, "students").get("students", cells.count) for name in self.rows}
        self.sized = [name for name, size in sizes.items() if size]  # by a cell of their own
        self.all = {
            name: _new_class(
                name=name,
                students=sizes[name] or 0,
                part_of=stating(name, "part of").get("part of", self._parent),
                division=divisions.add(one_line(text)) if (text := stating(name, "division")["division"]) else "",
                origin=row.origin,
            )
            for name, row in self.rows.items()
        }
        self._add_up(self._depths())

    @cached_property
    def tree(self) -> ClassTree:
        """Ask only once Courses has named its classes."""
        return ClassTree(self.all.values())

    def _parent(self, text: str) -> str | None:
        name = self.names.get(text) or self.names.get(unquote(text))
        if name is None and key(text) not in NOTHING:
            raise self._unknown(text)
        return name

    def _unknown(self, text: str) -> CellError:
        hint = suggest(self.names, text, ", ")
        return CellError(
            Text('The class "{text}" is not on the Classes sheet.{hint}', text=brief(text), hint=hint),
        )

    def _depths(self) -> dict[str, int]:
        """How deep each class lies. A cycle or a tree that is too deep is reported and cut."""
        depths: dict[str, int] = {}
        for start in self.all:
            path: dict[str, None] = {}
            name: str | None = start
            while name is not None and name not in depths and name not in path:
                path[name] = None
                name = self.all[name].part_of
            if name is not None and name in path:
                cycle = brief(" → ".join([*list(path)[list(path).index(name) :], name]))
                self._cut(
                    next(reversed(path)),
                    Text(
                        '"part of" goes round in a cycle: {cycle}. Leave it blank for the largest class.', cycle=cycle
                    ),
                )
            for member in reversed(path):
                depths[member] = depths.get(self.all[member].part_of or "", 0) + 1
                if depths[member] > MAX_DEPTH:
                    depths[member] = 1
                    self._cut(member, Text("The limit is {max_depth} levels of classes.", max_depth=MAX_DEPTH))
        return depths

    def _cut(self, name: str, message: Text) -> None:
        self.rows.stating(name, "part of").error("part of", message)
        self.all[name] = replace(self.all[name], part_of=None)

    def _add_up(self, depths: dict[str, int]) -> None:
        """A class with no size of its own is as large as its largest division."""
        below: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        for name in sorted(depths, key=depths.__getitem__, reverse=True):
            if name in below and not self.rows.stating(name, "students")["students"]:
                self.all[name] = replace(self.all[name], students=max(below[name].values()))
            if (student_class := self.all[name]).part_of:
                below[student_class.part_of][student_class.division] += student_class.students

    def of(self, row: Row) -> tuple[str, ...]:
        if names := self.names.as_spelled(row["classes"]):
            return names
        found: dict[str, None] = {}
        for text in row.get("classes", self.names.split) or ():
            if name := self.names.get(text):
                found[name] = None
            elif is_nothing(text):
                continue
            elif is_undecided(text):
                row.warn(
                    "classes",
                    Text('"{text}" is read as no class. Write the classes that attend, or "none".', text=brief(text)),
                    kind="no-class",
                    about=brief(text),
                )
            elif self.rows:
                error = self._unknown(text).text
                row.error("classes", error)
            else:
                found[self.names.add(text, listed=False)] = None
                self.all[text] = StudentClass(name=text, origin=row.at("classes"))
        return tuple(found)
