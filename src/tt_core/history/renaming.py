"""What an edit of the workbook has renamed, so that timetables from before it go on meaning the same."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from ..model import Course
from .store import Document


@dataclass(frozen=True, slots=True)
class Renaming:
    rooms: Mapping[str, str] = field(default_factory=dict)  # new names by old
    # By its old id, what a course goes by now: its `id`, and its `term` and `listings` as a document has them.
    courses: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    teachers: Mapping[str, str] = field(default_factory=dict)  # new names by old
    days: Mapping[str, str] = field(default_factory=dict)  # likewise

    @classmethod
    def of(
        cls,
        rooms: Mapping[str, str],
        courses: Mapping[str, Course],
        teachers: Mapping[str, str],
        days: Mapping[str, str],
    ) -> Renaming:
        """`courses` are as they are now, by their old ids."""
        return cls(rooms, {old: _names_of(course) for old, course in courses.items()}, teachers, days)

    def __bool__(self) -> bool:
        return bool(self.rooms or self.courses or self.teachers or self.days)

    def as_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Renaming:
        return cls(stored["rooms"], stored["courses"], stored.get("teachers", {}), stored.get("days", {}))

    def undone(self) -> Renaming:
        """Courses are found again by what else they still share. The rest are known by their names alone."""
        rooms, teachers, days = (
            {new: old for old, new in names.items()} for names in (self.rooms, self.teachers, self.days)
        )
        return Renaming(rooms=rooms, teachers=teachers, days=days)

    def applied(self, document: Document) -> Document:
        """A document of the history, with its courses, places, pins, sections and dates under the new names."""
        if not self or not document:
            return document
        ids = self._new_ids(document.get("courses", {}))
        courses = {new: self._course(old, document["courses"][old]) for old, new in ids.items()}
        places = {
            ids[old]: {number: self._with_new_names(place) for number, place in meetings.items()}
            for old, meetings in document.get("places", {}).items()
            if old in ids
        }
        enrolments = {
            student: [ids[old] for old in sections if old in ids]
            for student, sections in document.get("enrolments", {}).items()
        }
        dates = {
            ids[old]: list(map(self._with_new_names, own))
            for old, own in document.get("dates", {}).items()
            if old in ids
        }
        if "week" in document:
            document = {**document, "week": self._with_new_names(document["week"])}
        return {**document, "courses": courses, "places": places, "enrolments": enrolments, "dates": dates}

    def _new_ids(self, courses: Mapping[str, Any]) -> dict[str, str]:
        """By old id, each course's new id. A deleted course whose id has passed to another is left out."""
        renamed = {old: self.courses[old]["id"] for old in courses if old in self.courses}
        taken = set(renamed.values())
        return {old: renamed.get(old, old) for old in courses if old in renamed or old not in taken}

    def _course(self, old: str, course: Mapping[str, Any]) -> Mapping[str, Any]:
        new = self.courses.get(old)
        return {**course, "term": new["term"], "listings": new["listings"]} if new else course

    def _with_new_names(self, place: Mapping[str, Any]) -> Mapping[str, Any]:
        renamed = {
            key: list(dict.fromkeys(new_names.get(name, name) for name in place[key]))
            for key, new_names in (("rooms", self.rooms), ("teachers", self.teachers), ("days", self.days))
            if key in place
        }
        day = {"day": self.days.get(place["day"], place["day"])} if "day" in place else {}
        return {**place, **renamed, **day}


def _names_of(course: Course) -> dict[str, Any]:
    listings = [[row.code, row.name, list(row.classes), list(row.teachers)] for row in course.listings]
    return {"id": course.id, "term": course.term, "listings": listings}
