"""Where each lesson of the office's file goes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from itertools import zip_longest
from operator import attrgetter
from typing import NamedTuple

from ...formats.log import brief
from ...model import Course, Note, Origin, Problem, Text, Timetable
from ...spelling.names import key, nearest, skeleton
from ..apply.reading import Reading
from ..building.joining import Offering, keys
from ..building.sittings import Sitting, Sittings, courses_by_row, in_clock_time, sitting_of
from ..doubts import Doubts
from ..drafting import build
from ..entries import Entry
from ..merge.lineage import Lineage, names_in
from ..merge.matching import Cells, filled
from ..notation.names import ONLINE
from ..records import Record


class Move(NamedTuple):
    """One entry of the file. Its times are counted as the file counts them, and its names spelled as the file's."""

    entry: Entry
    old: Sitting | None  # None for a meeting that the file does not have yet
    new: Sitting | None

    @property
    def is_still(self) -> bool:
        return self.old == self.new


Moves = Mapping[Record, list[Move]]


def unsayable(origin: Origin, name: str, why: Text) -> Note:
    text = Text("{name} cannot be written here. {why}", name=brief(name), why=why)
    return Note(text, origin, kind="like-unsayable")


def first_period(reading: Reading) -> int:
    """The import counts from 1, even where the file counts from 0."""
    return 0 if any(note.kind.endswith("period-zero") for note in reading.doubts.notes) else 1


class Mover:
    """Matches the file's courses with the workbook's, as a merge would. `only` are the ids of those to write."""

    def __init__(self, reading: Reading, lineage: Lineage, solved: tuple[Problem, Timetable], only: Collection[str]):
        self.errors: list[Note] = []
        self.notes: list[Note] = []
        self.moves: list[Move] = []
        self._reading, self._lineage, self._only = reading, lineage, only
        self._problem, self._timetable = solved
        self._sittings, self._first = Sittings(self._problem), first_period(reading)
        self._rooms = keys(room.name for room in self._problem.rooms)
        self._has_rooms = any("rooms" in table.keys for table in reading.tables)
        self._has_online = any(ONLINE in entry.rooms for entry in reading.entries)  # which a timetable has as no room
        # The file's spellings, by the keys of the workbook's. A room with another name may be another room.
        self._room_names = {key(name): name for entry in reversed(reading.entries) for name in entry.rooms}
        self._replaced: set[str] = set()  # the file's teachers whose courses have all gone to somebody else
        self._teacher_names = self._teachers_spellings()
        if any("teachers" in table.keys for table in reading.tables):
            self._teacher_names = {key(one.name): one.name for one in self._problem.teachers} | self._teacher_names
        # Building joins entries and their records. One more record for each tells which meeting it has ended in.
        self._tagged = {copy(entry.records[0]): entry for entry in reading.entries}
        self._match()

    def _teachers_spellings(self) -> dict[str, str]:
        renamed, found = self._lineage.renamed["Teachers"], dict[str, str]()
        for name in dict.fromkeys(name for entry in self._reading.entries for name in entry.teachers):
            own = renamed.get(key(name), name)
            if not _may_be_one_person(own, name):
                self._replaced.add(key(name))
                continue
            found.setdefault(key(own), name)
            if own != name:
                text = Text(
                    "The workbook has {own} in place of {name}. The file keeps {name}.",
                    own=brief(own),
                    name=brief(name),
                )
                self.notes.append(Note(text, kind="like-renamed", about=name))
        return found

    def _match(self) -> None:
        reading, lineage = self._reading, self._lineage
        entries = [replace(e, records=[*e.records, tag], more=dict(e.more)) for tag, e in self._tagged.items()]
        built = build(
            entries, reading.requests, reading.facts, Doubts(), reading.language, reading.layout.dropped_habits
        )
        rows = lineage.respelled("Courses", list(map(filled, built.rows["Courses"])))
        links, _ = lineage.links(rows, has_sections=any(entry.section for entry in reading.entries))
        courses = courses_by_row(self._problem)
        row_of = {link.new: link.now for link in links if link.new is not None and link.now in courses}
        self.n_matched = len(row_of)
        wanted = set(self._only).difference(courses[row].id for row in row_of.values() if row)
        rowless = [course for course in self._problem.courses if course.id in wanted and course.lengths]
        rowless_names = keys(course.name for course in rowless)
        for index, offering in enumerate(built.offerings):
            if (row := row_of.get(index)) is not None:
                if courses[row].id in self._only:
                    self._move(offering, courses[row], self._teacher_swap(offering, rows[index], lineage.now[row]))
            elif key(offering.entry.name) in rowless_names:
                why = Text("The workbook has this course, but under another id or section. Make the two agree.")
                self.errors.append(unsayable(offering.entry.origin, offering.entry.name, why))
            else:
                self._leave(offering)
        for course in rowless:
            text = Text("{name} has no row in the file, so its times are not in it.", name=brief(course.name))
            self.notes.append(Note(text, course.origin, kind="like-no-row"))
        self._keep_the_rest(built.meetings)

    def _leave(self, offering: Offering) -> None:
        if offering.meetings:
            text = Text(
                "{name} is not in the workbook, so it stays as it was, and may clash.", name=brief(offering.entry.name)
            )
            self.notes.append(Note(text, offering.entry.origin, kind="like-not-in-workbook"))

    def _keep_the_rest(self, meetings: Sequence[Entry]) -> None:
        moved = {id(move.entry) for move in self.moves}
        known = {id(entry) for meeting in meetings for entry in self._entries_of(meeting)}
        for entry in (entry for entry in self._reading.entries if id(entry) not in moved):
            old = sitting_of(entry, self._first)
            self.moves.append(Move(entry, old, old))
            if id(entry) not in known:
                why = Text("It repeats a lesson that stands elsewhere in the file.")
                self.errors.append(unsayable(entry.origin, entry.name, why))

    def _entries_of(self, meeting: Entry) -> list[Entry]:
        return [self._tagged[record] for record in meeting.records if record in self._tagged]

    def _teacher_swap(self, offering: Offering, imported: Cells, now: Cells) -> tuple[str, ...] | None:
        """The workbook's teachers, if they are not the file's."""
        was, wanted = (names_in(cells.get("teachers", "")) for cells in (imported, now))
        written = keys(offering.entry.teachers)
        is_same = keys(was) == keys(wanted) and self._replaced.isdisjoint(written)
        return None if is_same or keys(wanted) == written else wanted

    def _move(self, offering: Offering, course: Course, teachers: tuple[str, ...] | None) -> None:
        placements, entry = self._timetable.placements, offering.entry
        if not all(meeting in placements for meeting in course.meetings):
            why = Text("The timetable has no time for it.")
            self.errors.append(unsayable(entry.origin, entry.name, why))
            return
        sittings = [sitting for m in course.meetings for sitting in self._sittings.of(m, placements[m])]
        if not sittings:
            self._leave(offering)
            return
        chosen = sittings[0].teachers if not course.listed_as[1:] else ()
        spelled = self._teachers(entry, chosen or teachers)
        meetings = list(self._parted(offering.meetings, sittings))
        for meeting, sitting in _pairs(meetings, sittings):
            whole = meeting or (meetings[-1] if meetings else entry)
            for own in self._entries_of(whole):
                old = sitting_of(own, self._first) if meeting else None
                new = sitting and self._part_of(own, whole, sitting)
                if new and spelled is not None:
                    new = new._replace(teachers=_swapped(own.teachers, whole.teachers, spelled))
                if old or new or not sitting:
                    self.moves.append(Move(own, old, new))

    def _parted(self, meetings: Sequence[Entry], sittings: Sequence[Sitting]) -> Iterator[Entry]:
        """The import joins meetings that follow each other. Part them again, into the lengths that the file lacks."""
        had = Counter(own.length for own in map(sitting_of, meetings) if own)
        wanted = Counter(sitting.length for sitting in sittings)
        spare, lacking = had - wanted, wanted - had
        for meeting in meetings:
            if (whole := sitting_of(meeting)) and spare[whole.length]:
                spare[whole.length] -= 1
                yield from self._pieces(meeting, lacking)
            else:
                yield meeting

    def _pieces(self, meeting: Entry, lacking: Counter[int]) -> Iterator[Entry]:
        """Cut only between rows or cells. Each length that is made is taken from `lacking`."""
        tags = (tag for tag in meeting.records if tag in self._tagged)
        left = {tag: own for tag in tags if (own := sitting_of(self._tagged[tag]))}
        for end in sorted({own.end for own in left.values()}):
            start = min(own.start for own in left.values())
            later = {tag: own for tag, own in left.items() if own.end > end}
            if not later or (lacking[end - start] > 0 and all(own.start >= end for own in later.values())):
                lacking[end - start] -= 1
                records, clock = [tag for tag in left if tag not in later], meeting.clock and (start, end)
                yield replace(meeting, records=records, periods=tuple(range(start, end)), clock=clock)
                left = later

    def _teachers(self, entry: Entry, wanted: tuple[str, ...] | None) -> tuple[str, ...] | None:
        """In the file's spellings, or else the workbook's. None if the cell stays."""
        if wanted is None:
            return None
        if keys(wanted) <= self._teacher_names.keys():
            return tuple(self._teacher_names[key(name)] for name in wanted)
        text = Text(
            "The file cannot say who now teaches {name}, so its teachers stay as they were.", name=brief(entry.name)
        )
        self.notes.append(Note(text, entry.origin, kind="like-teacher"))
        return None

    def _part_of(self, entry: Entry, meeting: Entry, sitting: Sitting) -> Sitting | None:
        """An entry may be one period of its meeting, with one of its rooms. None if the meeting now ends before it."""
        own, whole = sitting_of(entry), sitting_of(meeting)
        start, end = sitting.hours
        if own and whole and own.hours != whole.hours:
            moved_by = start - whole.start
            start, end = own.start + moved_by, end if own.end == whole.end else min(end, own.end + moved_by)
            if start >= end:
                return None
        shift = 0 if in_clock_time(self._problem) else self._first - 1
        return Sitting(
            sitting.day, start + shift, end + shift, self._new_rooms(entry, meeting, sitting), entry.teachers
        )

    def _new_rooms(self, entry: Entry, meeting: Entry, sitting: Sitting) -> tuple[str, ...]:
        new = tuple(self._room_names.get(key(name), name) for name in sitting.rooms)
        known = [name for name in meeting.rooms if key(name) in self._rooms and name != ONLINE]
        if keys(known) == keys(new):  # a place that is no room of the workbook's stays, too
            return entry.rooms
        if not self._has_rooms:
            text = Text("The file has no place for rooms, so they are not in it.")
            self.notes.append(Note(text, kind="like-no-rooms"))
            return entry.rooms
        return _swapped(entry.rooms, meeting.rooms, new or (ONLINE,) * self._has_online)


def _may_be_one_person(a: str, b: str) -> bool:
    """Whether one name corrects or completes the other."""
    one, other = skeleton(a), skeleton(b)
    return one in other or other in one or bool(nearest(a, [b]))


def _swapped(own: tuple[str, ...], whole: tuple[str, ...], new: tuple[str, ...]) -> tuple[str, ...]:
    """One row's share of a meeting's new rooms or teachers. Those that stay keep their rows."""
    if keys(whole) == keys(new):
        return own
    gone = [key(name) for name in whole if key(name) not in keys(new)]
    come = [name for name in new if key(name) not in keys(whole)]
    if not own or len(gone) != len(come):
        return new
    successors = dict(zip(gone, come, strict=True))
    return tuple(successors.get(key(name), name) for name in own)


_KEPT = tuple(attrgetter("length", *names) for names in (("day", "start"), ("day", "rooms"), ("rooms",), ("day",), ()))


def _pairs(meetings: Sequence[Entry], sittings: Sequence[Sitting]) -> Iterator[tuple[Entry | None, Sitting | None]]:
    """First those that have not moved, then by room, day and length, so that as few cells as possible change."""
    left, free = {place: sitting_of(meeting) for place, meeting in enumerate(meetings)}, sorted(sittings)
    for kept in _KEPT:
        for place, old in list(left.items()):
            if new := next((s for s in free if old and kept(s) == kept(old)), None):
                yield meetings[place], new
                free.remove(new)
                del left[place]
    yield from zip_longest((meetings[place] for place in left), free)
