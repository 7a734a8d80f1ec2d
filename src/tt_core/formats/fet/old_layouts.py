"""Constraints of FET's earlier layouts, rewritten in the tree as FET converts them when it opens a file."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from ...model import InputError, Note, Text
from .record import Record, constraint_elements, gathering
from .school import School

_RENAMED = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    "3ActivitiesGrouped": "ThreeActivitiesGrouped",
    **{f"2Activities{how}": f"TwoActivities{how}" for how in ("Consecutive", "Grouped", "Ordered")},
    **{f"{who}PreferredTimes": f"{who}PreferredStartingTimes" for who in ("Activity", "Activities")},
    **{f"SubjectSubjectTagPreferred{what}": f"SubjectActivityTagPreferred{what}" for what in ("Room", "Rooms")},
}
# Old constraints that have no number. Each becomes a newer one whose number is 0.
_ABSOLUTE = {
    **{f"{who}NoGaps": (f"{who}MaxGapsPerWeek", "Max_Gaps") for who in ("Teachers", "Students", "StudentsSet")},
    **{
        f"{who}Early": (f"{who}EarlyMaxBeginningsAtSecondHour", "Max_Beginnings_At_Second_Hour")
        for who in ("Students", "StudentsSet")
    },
}
# Old constraints that hold one stretch of a day, each with the field that says whose it is.
_STRETCHES = {
    "Break": "",
    "TeacherNotAvailable": "Teacher",
    "StudentsSetNotAvailable": "Students",
    "RoomNotAvailable": "Room",
}
_DROPPED = {
    "ActivitiesSameRoom", "ActivityEndsDay", "RoomTypeNotAllowedSubjects", "StudentsNHoursDaily",
    "StudentsSetNHoursDaily", "SubjectRequiresEquipments", "SubjectSubjectTagRequireEquipments", "TeacherRequiresRoom",
    "TeacherSubjectRequireRoom", "TeachersSubgroupsMaxHoursDaily", "TeachersSubgroupsNoMoreThanXHoursDaily",
    "TeachersSubjectTagMaxHoursContinuously", "TeachersSubjectTagsMaxHoursContinuously",
    *(
        f"{what}For{who}"
        for what in ("MinimizeNumberOfRooms", "MaxBuildingChangesPerDay", "MaxRoomChangesPerDay")
        for who in ("Teachers", "Students")
    ),
}  # fmt: skip
_NEW_NAMES = {
    **_RENAMED,
    **{old: new for old, (new, _) in _ABSOLUTE.items()},
    **{old: f"{old}Times" for old in _STRETCHES},
}


def new_name(name: str) -> str:
    return _NEW_NAMES.get(name, name)


def modernise(school: School) -> None:
    document = school.document
    mistakes: list[Note] = []
    first: dict[tuple[str, str], Element] = {}  # of the constraints that later stretches are added to
    gone: set[Element] = set()
    for name, element in constraint_elements(document):
        if element.find("Weight_Percentage") is None and name not in _DROPPED:
            _give_percentage(name, Record(document, element))
        stem = name.removesuffix("Times")
        if name not in _NEW_NAMES and name not in _DROPPED and stem not in _STRETCHES:
            continue
        record = Record(document, element)
        if name in _DROPPED:
            record.warn(Text("{name} is no longer in FET, which ignores it", name=name), element)
            gone.add(element)
        elif name in _NEW_NAMES:
            new = _NEW_NAMES[name]
            record.warn(Text("{name} is an old name, read as {new}", name=name, new=new), element)
            element.tag = f"Constraint{new}"
        if name in _ABSOLUTE:
            document.add(element, _ABSOLUTE[name][1], "0")
        if stem in _STRETCHES:
            with gathering(mistakes):
                target = first.setdefault((stem, record.text(_STRETCHES[stem])), element)
                if name == stem:
                    _add_stretch(school, record, target, "Break_Time" if name == "Break" else "Not_Available_Time")
                    gone |= {element} - {target}
    if mistakes:
        raise InputError(mistakes)
    for section in document.root if gone else ():
        section[:] = (element for element in section if element not in gone)


def _give_percentage(name: str, record: Record) -> None:
    """Before FET 5, a constraint had a weight that FET no longer heeds, and was compulsory or not."""
    old = [*record.all("Weight"), *record.all("Compulsory")]
    if not old:
        return
    wanted = record.text("Compulsory") == "yes" or not record.all("Compulsory")
    percentage = wanted * (95 if name == "MinNDaysBetweenActivities" else 100)
    if name == "MinNDaysBetweenActivities" and not wanted:
        record.document.add(record.element, "Consecutive_If_Same_Day", "false")
    record.warn(
        Text("a weight from before FET 5 is read as {percentage}%", percentage=percentage),
        old[0],
    )
    record.document.add(record.element, "Weight_Percentage", str(percentage))
    for element in old:
        record.element.remove(element)


def _add_stretch(school: School, record: Record, target: Element, tag: str) -> None:
    """Add the hours of a record's stretch, up to but not including its end hour. An unknown end is the day's end."""
    day, start = record.name("Day", school.days), school.hours[record.name("Start_Hour", school.hours)]
    end = school.hours.get(record.one("End_Hour").text or "")
    for period in school.week.periods[start:end]:
        slot = school.document.add(target, tag)
        school.document.add(slot, "Day", day)
        school.document.add(slot, "Hour", period.name)
    for field in ("Day", "Start_Hour", "End_Hour"):
        for element in record.all(field):
            record.element.remove(element)
