"""Kinds of rooms. A course stays with the kind that it had, and a room that is like no other is a kind by itself."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations

from ...formats.workbook.read.resources.rooms import ALSO_NO_ROOM
from ...formats.workbook.schema.stand_ins import NO_ROOM_WORDS
from ...lexicon import any_of
from ...model import Text
from ...spelling.names import fold, key, name_list
from ..building.draft import Draft, Taught
from ..building.joining import cell_keys, grouped, keys, linked
from ..building.sheets import rooms_text
from ..building.simultaneous import span
from ..notation import patterns
from ..notation.names import natural
from .listing import Habits, some_of

_OWN_SHARE = 0.7  # of a room's courses that are of one class or subject, where it is theirs
_TELLING_SHARE = 0.5  # of the whole file. A class or subject that has more is in every room anyway
_VARIED = 4  # different titles in a room that nobody owns, where it is for general use
_FEWEST_TWINS = 3  # rooms of one series with equal seats. Two may be equal by chance
_FEWEST_IN_COMMON = 2  # titles that two general rooms both hold, where either would do
_MOST_ROOMS_OF_A_TITLE = 12  # a course that is held everywhere says little about any two rooms
_ENOUGH_ROOMS, _MOST_LISTED = 50, 200  # for courses that are yet to be placed; and in one cell
_NUMBER = re.compile(r"\d+|\b[ivx]{1,4}$")

_LETTERS = re.compile(r"[^\W\d]{2,}")
_LONGEST_TITLE = 100
_MARKS = re.compile(r"(?<=.)[(<\[【].*|(?:(?<![a-z])(?:[ivx]{3,4}|[a-z]{1,2})\b|[\d\W])+$")
_PRACTICAL = re.compile(rf"(?<![a-z]){any_of('habits', 'practical')}s?(?![a-z])")
TAGGED = re.compile(r"\d\W*[^\W\d]{2}\D*$")  # the letters after the number of A514-PC may say what it is for

Kind = list[str]  # the keys of its rooms


@dataclass(slots=True, eq=False)
class _Use:
    """How a room was used."""

    room: str  # its key
    series: Hashable  # its building and its name without the numbers; None if it has no number
    seats: int | None
    is_special: bool  # its name says so, or most of its courses are practical
    titles: set[str] = field(default_factory=set)
    owner: Hashable = None  # the class or subject that has most of it
    shape: Hashable = None  # the commonest length and number of its courses' meetings

    @property
    def is_general(self) -> bool:
        return self.series is not None and not self.is_special and not self.owner and len(self.titles) >= _VARIED


def keep_kinds(draft: Draft, habits: Habits) -> list[Kind]:
    """Returns the kinds within which courses move."""
    held: dict[str, list[Taught]] = {room: [] for room, cells in draft.rooms.items() if "many at once" not in cells}
    for course in draft.courses:
        for room in keys(name for rooms in course.room_sets for name in rooms) & held.keys():
            held[room].append(course)
    stated = {key(room): kind for room, kind in draft.facts.room_types.items() if key(room) in held}
    uses = _uses(draft, {room: courses for room, courses in held.items() if room not in stated})
    special = {use.room for use in uses if use.is_special}
    spare = {use.room for use in uses if not use.titles} - special
    kinds = grouped(stated, lambda room: key(stated[room]))
    kinds += _alike([use for use in uses if use.room not in spare])
    # A course that is added later, with a blank cell, gets a room of the ordinary kind.
    kinds.sort(key=lambda kind: (kind[0] in special, -sum(len(held[room]) for room in kind)))
    if spare and (not kinds or kinds[0][0] in special):
        kinds.insert(0, [])
    if spare:
        kinds[0] += [room for room in held if room in spare]
    if len(kinds) < 2 or not habits.adopt("room-kinds", _evidence(draft, kinds, stated), _EFFECT):
        return [list(held)]
    cell_of = _name_kinds(draft, kinds, stated)
    for course in draft.timed:
        _keep_to_kind(draft, course, cell_of)
    plain = [use.room for use in uses if not use.is_special]
    if not stated and len(kinds[0]) < min(len(plain), _ENOUGH_ROOMS):
        _offer_to_newcomers(draft, plain[:_MOST_LISTED])
    return kinds


_EFFECT = Text('Each course keeps to the kind of room that it had: see "type" on Rooms, and "rooms" on Courses.')


def _evidence(draft: Draft, kinds: list[Kind], stated: dict[str, str]) -> Text:
    if stated:
        counts = Counter(stated.values()).most_common()
        listed = some_of(f"{kind} ({n})" for kind, n in counts)
        return Text("The file gives kinds of rooms: {kinds}.", kinds=listed)
    return Text(
        "By their names and use, {n} rooms are of {n_kinds} kinds. The ordinary one has {rooms}.",
        n=sum(map(len, kinds)),
        n_kinds=len(kinds),
        rooms=some_of(draft.rooms[room]["room"] for room in kinds[0]),
    )


def _uses(draft: Draft, held: dict[str, list[Taught]]) -> list[_Use]:
    features: list[Callable[[Taught], Hashable]] = [lambda course: cell_keys(course.entry.classes), _subject, _title]
    values = [{course: feature(course) for course in draft.courses} for feature in features]
    overall = [Counter(by_course.values()) for by_course in values]
    uses = []
    for room, courses in held.items():
        name, building = draft.rooms[room]["room"], draft.rooms[room]["building"]
        unnumbered, n_numbers = _NUMBER.subn("#", fold(name))
        is_special = bool(patterns.SPECIAL_ROOM.search(name)) or 2 * sum(map(_is_practical, courses)) > len(courses)
        use = _Use(room, (building, key(unnumbered)) if n_numbers else None, draft.seats(room), is_special)
        uses.append(use)
        if not courses:
            continue
        use.titles = set(map(_title, courses))
        use.shape = Counter(map(_shape, courses)).most_common(1)[0][0]
        for by_course, totals in zip(values, overall, strict=True):
            value, n = Counter(by_course[course] for course in courses).most_common(1)[0]
            is_telling = value and totals[value] <= _TELLING_SHARE * len(draft.courses)
            if is_telling and n >= _OWN_SHARE * len(courses) and (n > 1 or is_special):
                use.owner = value
                break
    return uses


def _title(course: Taught) -> str:
    return _stem(course.entry.name)


@lru_cache(maxsize=1 << 15)
def _stem(name: str) -> str:
    """Without what tells its sections or levels apart: Korean II B is korean."""
    return _MARKS.sub("", fold(name[:_LONGEST_TITLE])) or name


def _subject(course: Taught) -> str:
    """The letters that its code begins with."""
    letters = _LETTERS.match(course.entry.code)
    return letters[0] if letters else ""


def _shape(course: Taught) -> Hashable:
    if not course.meetings:
        return None
    start, end = span(course.meetings[0])
    return end - start, len(course.meetings) > 2


def _is_practical(course: Taught) -> bool:
    text = fold(f"{course.entry.name} {course.entry.more.get('part', '')}")
    return _PRACTICAL.search(text) is not None


def _alike(uses: list[_Use]) -> list[Kind]:
    """Rooms are alike if they are of one numbered series and were used alike, or hold the same varied courses."""
    mixed = {use.series for use in uses if use.is_special or use.owner}
    twins = Counter((use.series, use.seats) for use in uses)
    in_common = _holding_the_same([use for use in uses if use.is_general and not TAGGED.search(use.room)])

    def links(use: _Use) -> Iterator[Hashable]:
        if use.series is None:
            return
        if use.owner:
            yield "owner", use.series, use.owner, use.is_special, use.shape
        if use.series not in mixed:
            yield "plain", use.series
        if use.seats and not use.is_special and twins[use.series, use.seats] >= _FEWEST_TWINS:
            yield "seats", use.series, use.seats
        if use.is_general:
            yield "general", use.series, use.shape
            yield from in_common[use.room]

    return [[use.room for use in kind] for kind in linked(uses, links) if kind]


def _holding_the_same(uses: list[_Use]) -> dict[str, list[Hashable]]:
    """For each room, the pairs of rooms that it is in which hold the same courses."""
    rooms_of: dict[str, list[str]] = defaultdict(list)
    for use in uses:
        for title in use.titles:
            rooms_of[title].append(use.room)
    telling = (rooms for rooms in rooms_of.values() if len(rooms) <= _MOST_ROOMS_OF_A_TITLE)
    found: dict[str, list[Hashable]] = defaultdict(list)
    for pair, n in Counter(pair for rooms in telling for pair in combinations(rooms, 2)).items():
        for room in pair if n >= _FEWEST_IN_COMMON else ():
            found[room].append(pair)
    return found


def _name_kinds(draft: Draft, kinds: list[Kind], stated: dict[str, str]) -> dict[str, str]:
    """Give the rooms their types. Returns, by room, the cell of Courses that asks for its kind."""
    cell_of = dict.fromkeys(kinds[0], "")
    for kind in kinds[1:]:
        names = sorted((draft.rooms[room]["room"] for room in kind), key=natural)  # so it keeps its name next year
        own = stated.get(kind[0], "")
        if not own or key(own) in draft.rooms or key(own) in NO_ROOM_WORDS | ALSO_NO_ROOM:  # it could not be asked for
            like = Text("like {room}", room=names[0]) if kind[1:] else Text("special")
            own = like(draft.language)
        asked = name_list([own]) if kind[1:] else rooms_text([(names[0],)], draft.language)
        for room in kind:
            draft.rooms[room]["type"], cell_of[room] = own, asked
    return cell_of


def _offer_to_newcomers(draft: Draft, rooms: list[str]) -> None:
    """A course with no time or room yet has shown no kind, and the ordinary one alone may be too few rooms."""
    cell = rooms_text(((draft.rooms[room]["room"],) for room in rooms), draft.language)
    for course in draft.courses:
        if not course.meetings and not course.entry.rooms and course.entry.more.get("per week") != "0":
            course.cells["rooms"] = cell


def _keep_to_kind(draft: Draft, course: Taught, cell_of: dict[str, str]) -> None:
    had = course.room_sets
    asked = {cell_of[key(rooms[0])] if draft.may_leave(course, rooms) else keys(rooms) for rooms in had}
    if len(asked) > 1:
        # A choice of two kinds would let the lecture and its practical both take the same one.
        course.cells["pinned rooms"] = rooms_text(had, draft.language)
        course.cells["rooms"] = rooms_text({keys(rooms): rooms for rooms in had}.values(), draft.language)
    elif isinstance(cell := asked.pop(), str):
        course.cells["rooms"] = cell
