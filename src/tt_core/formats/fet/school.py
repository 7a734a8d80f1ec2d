"""Everything in a FET file but its constraints: the week, the resources and the activities."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element

from ...model import InputError, Note, Origin, Period, Resource, Room, RoomOption, StudentClass, Teacher, Text, Week
from ...model.calendar import MAX_DAYS, MAX_PERIODS, MAX_SLOTS
from .record import ONLY_TRUE, TRUE_OR_YES, FetDocument, Record, gathering
from .virtual_rooms import VirtualRoom

_LEVELS = ("Year", "Group", "Subgroup")


@dataclass(frozen=True, slots=True, kw_only=True)
class Activity:
    id: str
    subject: str
    tags: tuple[str, ...]
    teachers: tuple[str, ...]
    sets: tuple[str, ...]  # of students, as listed
    subgroups: frozenset[str]
    duration: int
    students: int
    component: int  # its place in a split activity, from 1
    origin: Origin


class School:
    def __init__(self, document: FetDocument) -> None:
        self.document = document
        self._top = Record(document, document.root)
        self._mistakes: list[Note] = []
        self.week = self._week()
        self.days = {name: index for index, name in enumerate(self.week.days)}
        self.hours = {period.name: index for index, period in enumerate(self.week.periods)}
        self.subjects = self._named("Subjects_List", "Subject")
        self.tags = self._named("Activity_Tags_List", "Activity_Tag")
        self.teachers = {
            name: Teacher(name=name, origin=document.origin(record.element))
            for name, record in self._named("Teachers_List", "Teacher").items()
        }
        self.subgroups: dict[str, dict[str, None]] = {}  # by students set, its leaves in order
        self.classes = self._classes()
        self.virtual: dict[str, VirtualRoom] = {}
        self.rooms = self._rooms()  # by FET's names
        self._stop_if_wrong()
        self.activities: dict[str, Activity] = {}  # the active ones
        self._inactive: set[str] = set()
        for record in self._listed("Activities_List", "Activity"):
            with gathering(self._mistakes):
                self._add_activity(record)
        self._stop_if_wrong()
        self._order = {name: index for index, name in enumerate(self.activities)}
        self.attended: dict[Resource, list[str]] = defaultdict(list)  # by teacher and by leaf
        for activity in self.activities.values():
            for person in self.people(activity, "teacher") + self.people(activity, "class"):
                self.attended[person].append(activity.id)
        # Filled in from the constraints, before those that depend on them are read.
        self.breaks: frozenset[int] = frozenset()
        self.closed: dict[Resource, frozenset[int]] = {}
        self._seen: set[Hashable] = set()

    def is_first(self, key: Hashable) -> bool:
        """Whether a key is seen for the first time. FET keeps only the first of some constraints."""
        first = key not in self._seen
        self._seen.add(key)
        return first

    def _stop_if_wrong(self) -> None:
        if self._mistakes:
            raise InputError(self._mistakes)

    def _listed(self, section: str, tag: str) -> list[Record]:
        return [record for child in self._top.records(section) for record in child.records(tag)]

    def _named(self, section: str, tag: str) -> dict[str, Record]:
        found: dict[str, Record] = {}
        for record in self._listed(section, tag):
            element = record.one("Name")
            if found.setdefault(element.text or "", record) is not record:
                record.listed_twice(element.text or "", element)
        return found

    def _axis(self, section: str, tag: str, most: int) -> tuple[str, ...]:
        record = Record(self.document, self._top.one(section))
        listed = record.all("Name") or [child.one("Name") for child in record.records(tag)]  # bare, in early FET 5
        if tag == "Hour" and len(listed) == record.integer("Number", default=-2) + 1:
            last = listed.pop()
            record.warn(Text("'{name}' is the end of the day, not an hour", name=last.text), last)
        names: dict[str, Element] = {}
        for element in listed:
            # A lock names its day and hour, so the second of two alike could not be given back to FET.
            if names.setdefault(name := element.text or "", element) is not element:
                self._mistakes += record.wrong(Text("'{name}' is listed twice", name=name), element).notes
        if not 1 <= len(names) <= most:
            raise record.wrong(
                Text("<{section}> lists {n}; from 1 to {most} can be used", section=section, n=len(names), most=most),
            )
        return tuple(names)

    def _week(self) -> Week:
        days = self._axis("Days_List", "Day", MAX_DAYS)
        hours = self._axis("Hours_List", "Hour", min(MAX_PERIODS, MAX_SLOTS // len(days)))
        return Week(days=days, periods=tuple(Period(name=name) for name in hours))

    def _classes(self) -> dict[str, StudentClass]:
        first: dict[str, Record] = {}  # a name under two parents is one set, as it is first given
        children: dict[str, list[str]] = {}
        level = self._listed("Students_List", "Year")
        for below in (*_LEVELS[1:], ""):
            lower = []
            for record in level:
                name = record.one("Name").text or ""
                if first.setdefault(name, record).element.tag != record.element.tag:
                    raise record.wrong(
                        Text(
                            "'{name}' is both a {tag} and a {element_tag}",
                            name=name,
                            tag=first[name].element.tag,
                            element_tag=record.element.tag,
                        ),
                    )
                parts = record.records(below)
                names = [part.text("Name") for part in parts]
                if first[name] is record:
                    children[name] = names
                    lower += parts
                elif set(names) - set(children[name]):
                    record.listed_twice(name, record.element)
            level = lower
        for name in reversed(first):  # the lower levels first
            leaves = {leaf: None for child in children[name] for leaf in self.subgroups[child]}
            self.subgroups[name] = leaves or {name: None}
        return {
            name: StudentClass(
                name=name,
                students=record.integer("Number_of_Students", default=0),
                members=tuple(self.subgroups[name]) if children[name] else (),
                origin=self.document.origin(record.element),
            )
            for name, record in first.items()
        }

    def _rooms(self) -> dict[str, Room]:
        buildings = self._named("Buildings_List", "Building")
        records = self._named("Rooms_List", "Room")
        real = {name for name, record in records.items() if not record.flag("Virtual", ONLY_TRUE)}
        rooms = {}
        for name, record in records.items():
            with gathering(self._mistakes):
                rooms[name] = Room(
                    name=name,
                    seats=record.integer("Capacity") if record.all("Capacity") else None,
                    building=record.optional_name("Building", buildings) or "",
                    origin=self.document.origin(record.element),
                )
                if name not in real:
                    sets = [child.names("Real_Room", real) for child in record.records("Set_of_Real_Rooms")]
                    if not (sets and all(sets)):
                        raise record.wrong(Text("virtual room '{name}' lacks real rooms", name=name))
                    self.virtual[name] = VirtualRoom(rooms[name], sets, records)
        return rooms

    def model_rooms(self, name: str) -> Iterable[Room]:
        return self.virtual[name].stand_ins if name in self.virtual else [self.rooms[name]]

    def options_in(self, name: str) -> list[RoomOption]:
        return self.virtual[name].options if name in self.virtual else [(name,)]

    def sites_of(self, rooms: Iterable[str]) -> tuple[tuple[RoomOption, ...], ...]:
        """To FET, a virtual room is one room whichever real rooms it takes, and is none of them."""
        return tuple(tuple(self.options_in(name)) for name in rooms)

    @cached_property
    def sites(self) -> tuple[tuple[RoomOption, ...], ...]:
        return self.sites_of(self.rooms)

    def _add_activity(self, record: Record) -> None:
        number, group = record.integer("Id"), record.integer("Activity_Group_Id", default=0)
        name = str(number)
        if name in self.activities or name in self._inactive:
            raise record.wrong(Text("two activities have the id {name}", name=name), record.one("Id"))
        if not record.flag("Active", TRUE_OR_YES, default=True):
            self._inactive.add(name)
            return
        sets = record.names("Students", self.classes)
        record.all("Activity_Tag")[:] = (child for child in record.all("Activity_Tag") if child.text)  # a blank is none
        self.activities[name] = Activity(
            id=name,
            subject=record.name("Subject", self.subjects),
            tags=record.names("Activity_Tag", self.tags),
            teachers=record.names("Teacher", self.teachers),
            sets=sets,
            subgroups=frozenset(leaf for students in sets for leaf in self.subgroups[students]),
            duration=record.integer("Duration", least=1),
            students=record.integer(
                "Number_of_Students", default=sum(self.classes[students].students for students in sets)
            ),
            component=number - group + 1 if group else 1,
            origin=self.document.origin(record.element),
        )

    @staticmethod
    def people(activity: Activity, kind: str) -> list[Resource]:
        if kind == "teacher":
            return [Resource("teacher", name) for name in activity.teachers]
        return [Resource("class", name) for name in activity.subgroups]

    def in_order(self, ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(ids, key=self._order.__getitem__))

    def ids(self, record: Record, tag: str = "Activity_Id") -> tuple[str, ...]:
        """The active ones among the activities that a record lists."""
        found = []
        for element in record.all(tag):
            name = str(record.as_integer(element))
            if name in self.activities:
                found.append(name)
            elif name not in self._inactive:
                record.is_stale(tag, (), element)
        return record.once_each(tag, found)

    def id(self, record: Record, tag: str = "Activity_Id") -> tuple[str, ...]:
        """The one activity that a record must name, or nothing if that is not active."""
        name = str(record.integer(tag))
        if name not in self.activities and name not in self._inactive:
            raise record.unknown(tag, record.one(tag))
        return (name,) if name in self.activities else ()

    def tag(self, record: Record, field: str = "Activity_Tag") -> str:
        """The tag that a record must name. No activity has one that is not listed."""
        element = record.one(field)
        record.is_stale(field, self.tags, element)
        return element.text or ""

    def tagged(self, tag: str, ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(activity for activity in ids if tag in self.activities[activity].tags)

    def matching(self, record: Record) -> tuple[str, ...]:
        """The activities that pass a record's filters. A blank filter passes them all."""
        teacher, students = (
            record.optional_name("Teacher", self.teachers),
            record.optional_name("Students", self.classes),
        )
        subject, tag = record.text("Subject") or None, record.text("Activity_Tag") or None
        duration = 0 if record.text("Duration") == "-1" else record.integer("Duration", default=0)
        component = record.integer("Component_Number", default=0)
        if (subject and record.is_stale("Subject", self.subjects)) or (
            tag and record.is_stale("Activity_Tag", self.tags)
        ):
            return ()
        return tuple(
            activity.id
            for activity in self.activities.values()
            if (subject is None or subject == activity.subject)
            and (tag is None or tag in activity.tags)
            and (teacher is None or teacher in activity.teachers)
            and duration in (0, activity.duration)
            and component in (0, activity.component)
            and (students is None or not activity.subgroups.isdisjoint(self.subgroups[students]))
        )

    def slot(self, record: Record) -> int:
        return self.week.slot(self.days[record.name("Day", self.days)], self.hours[record.name("Hour", self.hours)])

    def slots(self, record: Record, tag: str) -> frozenset[int]:
        return frozenset(map(self.slot, record.records(tag)))

    def two_slots(self, record: Record) -> frozenset[int]:
        return frozenset(self.slot(Record(self.document, record.one(f"{n}_Time_Slot"))) for n in ("First", "Second"))

    def outside(self, slots: Iterable[int]) -> frozenset[int]:
        return frozenset(range(self.week.n_slots)).difference(slots)
