"""The UID of each meeting's event, by which a calendar takes a new timetable as an update of the old one."""

from __future__ import annotations

import re
import uuid
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from ..model import Course, Listing, Problem
from ..model.diary import DatedRows
from ..system.files import safe_stem
from .entries import Entry

_NAMESPACE = uuid.UUID("5d0f6f0e-7c1b-4b55-9a55-6b6f6d617761")  # a change would double every imported event
_UID = re.compile(rb"^UID:([0-9a-f-]{36})\r?$", re.MULTILINE)


def uid_of(problem: Problem, *identity: object) -> str:
    scope = (problem.calendar_id,) if problem.calendar_id else ()
    return str(uuid.uuid5(_NAMESPACE, "\x1f".join(map(str, (*identity, *scope)))))


def event_uids(problem: Problem, entries: list[Entry], earlier: Iterable[Path]) -> dict[Entry, str]:
    """Nothing that a new solve can change is in a UID.

    A course's code can change when another row is added, if it was made up, or is one of a lecture's several. Such a
    meeting keeps the UID that it has in the calendars of an `earlier` folder.
    """

    def uid(entry: Entry, code: str) -> str:
        # The year keeps next year's course from replacing this one.
        term = entry.course.term
        return uid_of(problem, code, entry.meeting.number, term, _year(problem, entry.course))

    codes = {entry: _codes(entry.course, bool(problem.calendar_id)) for entry in entries}
    found = {entry: uid(entry, own[0]) for entry, own in codes.items() if len(own) == 1}
    choices = {entry: [uid(entry, code) for code in own] for entry, own in codes.items() if entry not in found}
    taken = set(found.values())

    def give(entry: Entry, offered: Iterable[str]) -> None:
        if entry not in found and (free := next((choice for choice in offered if choice not in taken), None)):
            found[entry] = free
            taken.add(free)

    if choices and (known := _known(earlier)):
        for entry, uids in choices.items():
            teachers = {safe_stem(name, set()) for name in entry.teachers}
            give(entry, (choice for choice in uids if known.get(choice) == teachers))
        for entry, uids in choices.items():
            give(entry, (choice for choice in uids if choice in known))
    for entry, uids in choices.items():
        give(entry, uids[:1])
    for entry, uids in choices.items():
        give(entry, chain(uids, (uid(entry, f"{codes[entry][0]}/{number}") for number in count(1))))
    return found


def _year(problem: Problem, course: Course) -> int:
    """In which its term starts or, if that has no dates, its own first date lies."""
    if spans := problem.calendar.spans[course.term]:
        return spans[0][0].year
    rows = problem.once(DatedRows)
    if course.id in rows.intensive:
        return rows.intensive[course.id].dates[0].year
    return min(change.dates[0] for change in rows.changes[course.id]).year


def _codes(course: Course, shortest_first: bool) -> list[str]:
    """The codes that a course has or may have had.

    The first is for a new UID: with no calendar id, its present code.
    """
    codes = [listing.code for listing in course.listings]
    made_up = [
        code for listing in course.listings if not listing.has_code for code in _other_codes(listing, course.term)
    ]
    if shortest_first and not course.listings[0].has_code:
        codes = made_up[:1] + codes
    return list(dict.fromkeys(codes + made_up))


def _other_codes(listing: Listing, term: str) -> Iterator[str]:
    """The forms that a made-up code can take: beside a look-alike row it gains its teachers, and then a number."""
    ending = "".join(f"/{piece}" for piece in (term, "+".join(sorted(listing.classes))) if piece)
    teachers = f"/{'+'.join(sorted(listing.teachers))}" if listing.teachers else ""
    at = listing.code.find(ending, len(listing.name))
    stem = listing.code[: at + len(ending)] if at >= 0 else listing.code
    yield from (stem, stem + teachers, f"{stem}{teachers}/1", f"{stem}{teachers}/2")


def _known(folders: Iterable[Path]) -> dict[str, set[str]]:
    """The UIDs of the first folder that has calendars, each with the teachers whose files hold it."""
    known: dict[str, set[str]] = defaultdict(set)
    for folder in folders:
        with suppress(OSError):
            for path in filter(Path.is_file, folder.glob("calendars/*/*.ics")):
                for uid in _UID.findall(path.read_bytes()):
                    known[uid.decode()].update([path.stem] if path.parent.name == "teachers" else [])
        if known:
            break
    return dict(known)
