"""What a hand-out says about a course or a meeting, to those who look at it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..model import Course, Language, Listing, Problem, Resource, RoomOption
from ..scoring.phrases import weeks_words
from .axis import own_weeks
from .entries import Entry, Stretch

_MOST_TEACHERS_STACKED = 3  # that get a line each in a narrow cell
_MOST_CLASSES, _CLASSES_SHOWN = 6, 4  # a course can be in a hundred curricula


class Caption(NamedTuple):
    """What a course is called for those who look at it."""

    name: str
    code: str  # empty if it would say nothing
    category: str  # required or elective; empty if the input does not say


class Captions:
    def __init__(self, problem: Problem, language: Language, words: Mapping[str, str]) -> None:
        self.problem, self.language, self.words = problem, language, words
        self._captions: dict[str, Caption] = {}

    def of(self, course: Course, viewer: Resource | None = None) -> Caption:
        """A lecture under several codes shows a class only the codes that are meant for it."""
        if course.listed_as[1:] and viewer and viewer.kind == "class":
            meant = [listing for listing in course.listed_as if self._reaches(listing.classes, viewer.name)]
            return self._caption(meant or course.listed_as)
        if course.id not in self._captions:
            self._captions[course.id] = self._caption(course.listings)
        return self._captions[course.id]

    def _caption(self, listings: Sequence[Listing]) -> Caption:
        coded = self.problem.format != "fet"  # FET's ids only number its activities
        codes = [listing.code for listing in listings if coded and listing.has_code and listing.code != listing.name]
        if len(listings) == 1:
            return Caption(listings[0].name, "".join(codes), self.category(listings[0]))
        names, categories = (listing.name for listing in listings), map(self.category, listings)
        return Caption(*(" / ".join(dict.fromkeys(texts)) for texts in (names, codes, categories)))

    def category(self, listing: Listing) -> str:
        if not self._has_categories or listing.category == "unsaid":
            return ""
        category = listing.category or "required"
        return self.words[category] if category in ("required", "elective") else category

    @cached_property
    def _has_categories(self) -> bool:
        listings = (listing for course in self.problem.courses for listing in course.listings)
        return any(listing.category not in ("", "unsaid") for listing in listings)

    def tag(self, entry: Entry, stretch: Stretch) -> str:
        """When in the year it meets, as far as the grid's title does not say."""
        course = entry.course
        term = course.term if course.term != stretch.name else ""
        if not course.weeks and not (entry.time and entry.time.weeks):
            return term
        return " ".join(filter(None, (term, self.course_weeks(course), self.weeks(entry))))

    def where(self, entry: Entry) -> RoomOption:
        """Its rooms, or its place."""
        return (place,) if entry.slots and not entry.rooms and (place := self.place(entry.course)) else entry.rooms

    def place(self, course: Course) -> str:
        """Where it meets when it takes no room: a shared place, online, or nowhere that is known."""
        return course.place or (self.words["online"] if course.online else "")

    def details(self, entry: Entry, viewer: Resource | None, *, narrow: bool = False) -> list[str]:
        """Classes, teachers and rooms, without what the viewer knows. If `narrow`, a few teachers get a line each."""
        course = entry.course
        listed = {"class": course.classes, "teacher": self.teachers(course, entry.teachers), "room": self.where(entry)}
        if viewer and viewer.kind == "class" and self.wholly_attends(viewer.name, course):
            del listed["class"]
        elif viewer and listed[viewer.kind] == (viewer.name,):
            del listed[viewer.kind]
        return [_joined(kind, names, narrow) for kind, names in listed.items() if names]

    def course_weeks(self, course: Course) -> str:
        weeks = course.weeks
        return self.words.get(weeks, "") if isinstance(weeks, str) else weeks_words(weeks)(self.language)

    def weeks_for_script(self, course: Course) -> str:
        """`odd` and `even` as they are, which a page words and filters by, and numbered weeks in words."""
        return course.weeks if isinstance(course.weeks, str) else self.course_weeks(course)

    def teachers(self, course: Course, names: tuple[str, ...]) -> tuple[str, ...]:
        """The names, each with the teacher's own weeks if known.

        Guests are not marked, as an import may have guessed.
        """
        if not course.teacher_weeks:
            return names
        own = {name: weeks_words(weeks) for name, weeks in course.teacher_weeks if weeks}
        return tuple(f"{name} ({own[name](self.language)})" if name in own else name for name in names)

    def weeks(self, entry: Entry) -> str:
        """The weeks of its own time option."""
        return own_weeks(entry.time)(self.language) if entry.time else ""

    def sheet_title(self, viewer: Resource) -> str:
        """A room's name is often a bare number, so it gets the word for a room unless it has that already."""
        if viewer.kind != "room" or self.words["room"].casefold() in viewer.name.casefold():
            return viewer.name
        return self.words["a_room"].format(viewer.name)

    def _reaches(self, classes: tuple[str, ...], name: str) -> bool:
        """Whether some classes have a student of the class `name`."""
        tree = self.problem.tree
        return not tree.marked(classes).own.isdisjoint(tree.marked((name,)).rivals)

    def wholly_attends(self, name: str, course: Course) -> bool:
        """Whether all the students of a class attend a course."""
        if name in course.classes:
            return True
        tree = self.problem.tree
        named = set(tree.expand(course.classes))
        return not any(map(named.isdisjoint, map(tree.lineage, tree.expand((name,)))))


def _joined(kind: str, names: tuple[str, ...], narrow: bool) -> str:
    if narrow and kind == "teacher" and len(names) <= _MOST_TEACHERS_STACKED:
        return "\n".join(names)
    if kind == "class" and len(names) > _MOST_CLASSES:
        return f"{', '.join(names[:_CLASSES_SHOWN])} … ({len(names)})"
    return ("+" if kind == "room" else ", ").join(names)
