"""How many students attend a course, and where that is not known."""

from __future__ import annotations

from tt_core.formats.log import brief
from tt_core.model import Course, Text

from ..resources.people import Classes
from ..resources.rooms import Rooms
from .offerings import Demand
from .rows import CourseRow


class Sizes:
    def __init__(self, classes: Classes, rooms: Rooms) -> None:
        self._tree = classes.tree
        self._classes = classes
        self._rooms = rooms
        self._totals: dict[tuple[str, ...], int] = {}
        self._known = dict.fromkeys(classes.sized, True)
        self._seats: dict[int, list[int]] = {}  # by the identity of a list of options

    def of(self, lecture: list[CourseRow]) -> int:
        """Stated sizes are added up. A blank adds the students of its classes that no other row has counted."""
        if len(lecture) == 1:
            return self._in_classes(lecture) if lecture[0].students is None else lecture[0].students
        stated = [entry for entry in lecture if entry.students is not None]
        uncounted = self._in_classes(lecture) - self._in_classes(stated) if len(stated) < len(lecture) else 0
        return sum(entry.students or 0 for entry in stated) + uncounted

    def of_enrolled(self, lecture: list[CourseRow], demand: Demand) -> int:
        """The seats that a section needs: for all who may come, or, if no room is so large, for its share of them."""
        rows = [entry.row for entry in lecture if entry.row["rooms"]] or [lecture[0].row]
        seats = min(map(self._rooms.largest, rows))
        if all(entry.students is not None for entry in lecture):  # a stated size gives way only to those who must come
            return int(min(demand.even, seats))
        if demand.most <= seats:
            return demand.most
        return max(demand.certain, int(seats)) if any(map(self._rooms.are_named, rows)) else demand.even

    def _in_classes(self, rows: list[CourseRow]) -> int:
        names = rows[0].classes if len(rows) == 1 else tuple(name for entry in rows for name in entry.classes)
        if len(names) == 1:
            return self._classes.all[names[0]].students
        if names not in self._totals:
            self._totals[names] = self._tree.students(names, self._is_known)
        return self._totals[names]

    def warn_if_unknown(self, lecture: list[CourseRow], course: Course) -> None:
        """Warn if a room would be chosen by a size that leaves out some of the students."""
        if len(lecture) == 1 and course.classes and all(map(self._is_known, course.classes)):
            return
        if not course.lengths or len(course.rooms) < 2 or len(self._seats_of(course)) < 2:
            return
        blank = [entry for entry in lecture if entry.students is None and "students" not in entry.row.spoiled]
        counted = {name for entry in lecture if entry.students is not None for name in entry.classes}
        for entry in blank:
            if not entry.classes or not all(name in counted or self._is_known(name) for name in entry.classes):
                _warn(entry, self._seats_of(course)[0])
                return

    def _is_known(self, name: str) -> bool:
        """Whether a class has a size, or a division in which every class has."""
        if name not in self._known:
            self._known[name] = any(all(map(self._is_known, division)) for division in self._tree.divisions(name))
        return self._known[name]

    def _seats_of(self, course: Course) -> list[int]:
        if id(course.rooms) not in self._seats:
            sizes = ([self._rooms.all[name].seats for name in option] for option in course.rooms if option)
            self._seats[id(course.rooms)] = sorted({sum(filter(None, seats)) for seats in sizes if None not in seats})
        return self._seats[id(course.rooms)]


def _warn(entry: CourseRow, fewest: int) -> None:
    entry.row.warn(
        "students",
        Text(
            'The size of "{name}" is not known, so it may get a room of only {fewest} seats. Fill in "students", '
            "here or for each of its classes on the Classes sheet.",
            name=brief(entry.name),
            fewest=fewest,
        ),
        kind="unknown-size",
        about=brief(entry.name),
    )
