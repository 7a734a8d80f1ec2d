"""FET's constraints on rooms, and the options that they leave each activity."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from ...model import Constraint, Link, Note, Relation, Resource, RoomCount, RoomOption, RoomRule, Text, TimeRule
from .activities import Select
from .entry import Entry, Kind, Made, RoomWish, Translate
from .record import ONLY_TRUE, Record
from .school import Activity, School


def _wish(select: Select, *, home: bool, one: bool) -> Translate:
    def translate(entry: Entry) -> Iterator[Made]:
        school, record = entry.school, entry.record
        rooms = (record.name("Room", school.rooms),) if one else record.names("Room", school.rooms)
        real = record.names("Real_Room", school.rooms)
        if not rooms:
            record.one("Room")
        for room in rooms:
            if room in school.virtual:
                yield from school.virtual[room].caveats(real)
        yield RoomWish(select(school, record), rooms, entry.terms, home, real)

    return translate


def _by(*fields: str) -> Select:
    def select(school: School, record: Record) -> tuple[str, ...]:
        # Here a blank is no wildcard.
        stale = [record.is_stale(field, school.subjects if field == "Subject" else school.tags) for field in fields]
        return () if any(stale) else school.matching(record)

    return select


def _only_teacher(school: School, record: Record) -> tuple[str, ...]:
    record.is_stale("Teacher", school.teachers)
    taught = school.attended.get(Resource("teacher", record.text("Teacher")), ())
    return tuple(activity for activity in taught if len(school.activities[activity].teachers) == 1)


def _only_set(school: School, record: Record) -> tuple[str, ...]:
    record.is_stale("Students", school.classes)
    sets = (record.text("Students"),)
    return tuple(activity.id for activity in school.activities.values() if activity.sets == sets)


def _not_available(*, for_teacher: bool) -> Translate:
    def translate(entry: Entry) -> Iterator[Constraint]:
        school, record = entry.school, entry.record
        courses = None
        if for_teacher:
            courses = tuple(school.attended.get(Resource("teacher", record.name("Teacher", school.teachers)), ()))
        slots = school.slots(record, "Not_Available_Time")
        for room in school.model_rooms(record.name("Room", school.rooms)):
            yield TimeRule(subject=Resource("room", room.name), courses=courses, slots=slots, **entry.terms)

    return translate


def _different_rooms(entry: Entry) -> Iterator[Constraint]:
    most = entry.record.integer("Max_Number_of_Different_Rooms")
    sites = entry.school.sites if entry.school.virtual else None
    yield RoomCount(courses=entry.school.ids(entry.record), most=most, sites=sites, **entry.terms)


def _per_teacher(field: str, *, one_room: bool, one_teacher: bool = False) -> Translate:
    """A teacher has so many activities in a room at most, and perhaps none in the other rooms of its building."""

    def translate(entry: Entry) -> Iterator[Constraint]:
        school, record = entry.school, entry.record
        names = [record.name("Room", school.rooms)] if one_room else list(school.rooms)
        teachers = [record.name("Teacher", school.teachers)] if one_teacher else school.teachers
        most, sites = record.integer(field), school.sites_of(names)
        choices = []  # lists of sites; a teacher uses at most one site of each list
        if record.flag("Keep_Same_Room_In_A_Building", ONLY_TRUE):
            for building in dict.fromkeys(filter(None, (school.rooms[name].building for name in names))):
                inside = [name for name, room in school.rooms.items() if room.building == building]
                others = tuple(chain.from_iterable(school.sites_of(name for name in inside if name not in names)))
                choices.append((*school.sites_of(name for name in inside if name in names), others))
        for who in (Resource("teacher", name) for name in teachers):
            ids = tuple(school.attended.get(who, ()))
            yield RoomCount(subject=who, courses=ids, most=0, sites=sites, per_site=most, **entry.terms)
            for option in choices:
                yield RoomCount(subject=who, courses=ids, sites=option, **entry.terms)

    return translate


ROOM_KINDS = {
    "BasicCompulsorySpace": Kind(lambda entry: ()),
    "RoomNotAvailableTimes": Kind(_not_available(for_teacher=False), soft=True),
    "TeacherRoomNotAvailableTimes": Kind(_not_available(for_teacher=True), soft=True),
    "ActivitiesOccupyMaxDifferentRooms": Kind(_different_rooms),
    "RoomMaxActivitiesPerTeacher": Kind(_per_teacher("Max_Activities_Per_Teacher", one_room=True)),
    "RoomsMaxActivitiesPerTeacher": Kind(_per_teacher("Max_Activities_Per_Teacher", one_room=False)),
    "TeacherMaxActivitiesInRoom": Kind(_per_teacher("Max_Activities_In_Room", one_room=True, one_teacher=True)),
    **{
        name + ending: Kind(
            _wish(select, home="Home" in name, one=ending == "Room"),
            soft=True,
            once=name + ending == "ActivityPreferredRoom",
        )
        for name, select in (
            ("ActivityPreferred", School.id),
            ("SubjectPreferred", _by("Subject")),
            ("ActivityTagPreferred", _by("Activity_Tag")),
            ("SubjectActivityTagPreferred", _by("Subject", "Activity_Tag")),
            ("TeacherHome", _only_teacher),
            ("StudentsSetHome", _only_set),
        )
        for ending in ("Room", "Rooms")
    },
}


class RoomPlan:
    """The options of every activity, and the goals that choose among them.

    Preferred rooms at 100% intersect, and then nothing else counts. Otherwise an activity may use any of its preferred
    rooms or fall back on its home rooms, and goes without a room only if no home room is required.
    """

    def __init__(self, school: School, wishes: Iterable[RoomWish]) -> None:
        self._school = school
        self._shared: dict[tuple[tuple[str, ...], bool], tuple[RoomOption, ...]] = {}
        self._wishes: dict[str, list[RoomWish]] = defaultdict(list)
        soft = []
        for wish in wishes:
            for activity in wish.activities:
                self._wishes[activity].append(wish)
            if wish.terms["goal"] is not None:
                soft.append(wish)
        self.options = {name: self._options_of(activity) for name, activity in school.activities.items()}
        self.goals = [goal for wish in soft for goal in self._goals(wish)]

    def caveats(self, constraints: Iterable[Constraint]) -> Iterator[Note]:
        for constraint in constraints if self._school.virtual else ():
            compares = isinstance(constraint, Relation) and constraint.link is Link.ROOM_CHANGE
            if compares and any(map(self._has_varying_room, constraint.courses or ())):
                words = Text(
                    "{label}: a virtual room with other real rooms counts as another room, unlike in FET",
                    label=constraint.label,
                )
                yield Note(words, constraint.origin)

    def _has_varying_room(self, activity: str) -> bool:
        rooms = (room for wish in self._wishes.get(activity, ()) for room in wish.rooms)
        return any(len(self._school.options_in(room)) > 1 for room in rooms)

    def _as_options(self, rooms: tuple[str, ...], *, or_none: bool = False) -> tuple[RoomOption, ...]:
        if (rooms, or_none) not in self._shared:
            ways = [way for room in rooms for way in self._school.options_in(room)]
            self._shared[rooms, or_none] = (*ways, ()) if or_none else tuple(ways)
        return self._shared[rooms, or_none]

    def _options_of(self, activity: Activity) -> tuple[RoomOption, ...]:
        wishes = self._wishes.get(activity.id, [])
        required = [wish for wish in wishes if not wish.home and wish.terms["goal"] is None]
        if required:
            rooms, or_none = _common(required), False
        else:
            homes = [wish for wish in wishes if wish.home]
            rooms = [room for wish in wishes if not wish.home for room in wish.rooms] + _common(homes)
            or_none = all(wish.terms["goal"] is not None for wish in homes)
        seats = {room: self._school.rooms[room].seats for room in rooms}
        fitting = tuple(room for room, n in seats.items() if n is None or n >= activity.students)
        options = self._as_options(fitting, or_none=or_none)
        for wish in required:
            if wish.real:
                options = tuple(option for option in options if set(option[1:]) == set(wish.real))
        return options

    def _goals(self, wish: RoomWish) -> Iterator[Constraint]:
        if not wish.home:
            yield RoomRule(courses=wish.activities, options=self._as_options(wish.rooms), **wish.terms)
            return
        # FET charges for a home room only when the activity has no room at all.
        alike: dict[int, list[str]] = defaultdict(list)
        for activity in wish.activities:
            if self.options[activity][-1:] == ((),):
                alike[id(self.options[activity])].append(activity)
        for ids in alike.values():
            yield RoomRule(courses=tuple(ids), options=self.options[ids[0]][:-1], **wish.terms)


def _common(wishes: list[RoomWish]) -> list[str]:
    return [room for room in wishes[0].rooms if all(room in wish.rooms for wish in wishes[1:])] if wishes else []
