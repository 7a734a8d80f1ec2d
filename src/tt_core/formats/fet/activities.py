"""FET's constraints on the times of activities."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations

from ...model import Constraint, Limit, Link, Measure, Relation, Text, TimeRule
from .entry import Entry, Kind, Made, Translate
from .record import ONLY_TRUE, TRUE_OR_YES, Record
from .school import School

Select = Callable[[School, Record], tuple[str, ...]]


def _breaks(entry: Entry) -> Iterator[Made]:
    slots = entry.school.slots(entry.record, "Break_Time")
    if not entry.is_second:
        entry.school.breaks = slots
    yield TimeRule(slots=slots, **entry.terms)


def _starting_time(entry: Entry) -> Iterator[Constraint]:
    """Either the day or the hour may be left open."""
    school, record = entry.school, entry.record
    day, hour = record.optional_name("Day", school.days), record.optional_name("Hour", school.hours)
    days = school.days.values() if day is None else [school.days[day]]
    hours = school.hours.values() if hour is None else [school.hours[hour]]
    others = school.outside(school.week.slot(d, h) for d in days for h in hours)
    yield TimeRule(courses=school.id(record), slots=others, start_only=True, **entry.terms)


def _preferred(select: Select, *, starts: bool) -> Translate:
    def translate(entry: Entry) -> Iterator[Constraint]:
        school, record = entry.school, entry.record
        others = school.outside(school.slots(record, "Preferred_Starting_Time" if starts else "Preferred_Time_Slot"))
        yield TimeRule(courses=select(school, record), slots=others, start_only=starts, **entry.terms)

    return translate


def _among(link: Link, size: str = "") -> Translate:
    def translate(entry: Entry) -> Iterator[Constraint]:
        n = entry.record.integer(size) if size else 1
        yield Relation(courses=entry.school.ids(entry.record), link=link, size=n, **entry.terms)

    return translate


def _min_days(entry: Entry) -> Iterator[Constraint]:
    ids, days = entry.school.ids(entry.record), entry.record.minimum("MinDays")
    consecutive = entry.record.flag("Consecutive_If_Same_Day", TRUE_OR_YES, default=True)
    if days:
        yield Relation(courses=ids, link=Link.DAYS_APART, size=days, **entry.terms)
    if entry.hard and days:
        return
    # With every two on a day adjacent, there cannot be three.
    if consecutive and days:
        yield Relation(courses=ids, link=Link.ADJACENT_IF_SAME_DAY, **entry.as_rule)
    elif len(ids) > 2:
        yield Limit(courses=ids, measure=Measure.MEETINGS, per_day=2, **entry.as_rule)


def _min_gaps(entry: Entry) -> Iterator[Made]:
    ids, gaps = entry.school.ids(entry.record), entry.record.minimum("MinGaps")
    if entry.hard and gaps:
        yield Relation(courses=ids, link=Link.GAP, size=gaps, **entry.terms)
        return
    # FET charges for each hour that is missing, so each gap up to the one asked for is a wish of its own.
    for size in range(1, min(gaps, entry.school.week.n_periods) + 1):
        yield Relation(courses=ids, link=Link.GAP, size=size, **entry.terms)
    yield from _not_overlapping(entry, long_ones=1)


def _not_overlapping(entry: Entry, long_ones: int = 2) -> Iterator[Made]:
    """Keep activities apart. Warn that the cost differs from FET's if `long_ones` of a pair last over an hour."""
    ids = entry.school.ids(entry.record)
    yield Relation(courses=ids, link=Link.NOT_TOGETHER, **entry.terms)
    pairs = combinations([entry.school.activities[activity] for activity in ids], 2)
    if not entry.hard and any(
        (a.duration > 1) + (b.duration > 1) >= long_ones
        and a.subgroups.isdisjoint(b.subgroups)
        and set(a.teachers).isdisjoint(b.teachers)
        for a, b in pairs
    ):
        yield entry.caveat(
            Text("an overlap is charged once, where FET charges by the hour, so the totals may differ"),
        )


def _two(link: Link) -> Translate:
    def translate(entry: Entry) -> Iterator[Constraint]:
        school, record = entry.school, entry.record
        ids = school.id(record, "First_Activity_Id") + school.id(record, "Second_Activity_Id")
        skip = school.breaks if link in (Link.BACK_TO_BACK, Link.ADJACENT) else frozenset()
        yield Relation(courses=ids, link=link, skip=skip, **entry.terms)

    return translate


def _three_grouped(entry: Entry) -> Iterator[Made]:
    school = entry.school
    ids = tuple(
        activity for n in ("First", "Second", "Third") for activity in school.id(entry.record, f"{n}_Activity_Id")
    )
    if len(ids) == 3:
        yield from entry.if_soft(Text("each extra day, gap and overlap is charged"))
        yield Limit(courses=ids, measure=Measure.DAYS, per_week=1, **entry.terms)
        yield Limit(courses=ids, measure=Measure.GAPS, slots=school.outside(school.breaks), **entry.terms)
        yield Relation(courses=ids, link=Link.NOT_TOGETHER, **entry.terms)


def _two_sets_ordered(entry: Entry) -> Iterator[Constraint]:
    school, record = entry.school, entry.record
    first, second = (
        school.ids(Record(school.document, record.one(f"{n}_Activities_Ids_Set"))) for n in ("First", "Second")
    )
    yield Relation(courses=first, others=second, link=Link.IN_ORDER, **entry.terms)


def _tags_apart(entry: Entry) -> Iterator[Made]:
    school = entry.school
    yield from entry.if_soft(Text("each pair that overlaps is charged once"))
    tagged = [school.tagged(tag, school.activities) for tag in entry.record.live_names("Activity_Tag", school.tags)]
    for some, others in combinations(tagged, 2):
        yield Relation(courses=some, others=others, link=Link.NOT_TOGETHER, **entry.terms)


def _at_edge(select: Select, kind: str, *, last: bool) -> Translate:
    """An activity begins or ends the day of its students, or of its teachers."""

    def translate(entry: Entry) -> Iterator[Made]:
        school = entry.school
        yield from entry.if_soft(Text("each activity on the wrong side of it is charged"))
        for name in select(school, entry.record):
            people = school.people(school.activities[name], kind)
            rest = school.in_order({other for person in people for other in school.attended[person]} - {name})
            before, after = (rest, (name,)) if last else ((name,), rest)
            yield Relation(courses=before, others=after, link=Link.IN_ORDER_IF_SAME_DAY, **entry.terms)

    return translate


def _occupy_max(entry: Entry) -> Iterator[Constraint]:
    school, record = entry.school, entry.record
    slots, most = school.slots(record, "Selected_Time_Slot"), record.integer("Max_Number_of_Occupied_Time_Slots")
    if most:
        yield Limit(courses=school.ids(record), measure=Measure.LOAD, slots=slots, per_week=most, **entry.terms)
    else:
        yield TimeRule(courses=school.ids(record), slots=slots, **entry.terms)


def _one_of_two_slots(entry: Entry) -> Iterator[Constraint]:
    ids, slots = entry.school.ids(entry.record), entry.school.two_slots(entry.record)
    yield Limit(courses=ids, measure=Measure.LOAD, slots=slots, per_week=1, **entry.terms)


def _occupy_min(entry: Entry) -> Iterator[Constraint]:
    school, record = entry.school, entry.record
    ids, slots = school.ids(record), school.slots(record, "Selected_Time_Slot")
    least = record.minimum("Min_Number_of_Occupied_Time_Slots")
    if least > len(slots):
        raise record.wrong(Text("{least} slots are to be occupied, of {n_slots}", least=least, n_slots=len(slots)))
    if least:
        yield Limit(
            courses=ids, measure=Measure.DEFICIT, size=1, slots=slots, per_week=len(slots) - least, **entry.terms
        )


def _min_simultaneous(entry: Entry) -> Iterator[Constraint]:
    school, record = entry.school, entry.record
    ids, slots = school.ids(record), school.slots(record, "Selected_Time_Slot")
    least, or_none = (
        record.minimum("Min_Number_of_Simultaneous_Activities"),
        record.flag("Allow_Empty_Slots", ONLY_TRUE),
    )
    if least > or_none:
        measure = Measure.PART_FILLED if or_none else Measure.DEFICIT
        yield Limit(courses=ids, measure=measure, size=least, slots=slots, **entry.terms)


def _max_simultaneous(entry: Entry) -> Iterator[Constraint]:
    school, record = entry.school, entry.record
    ids, slots = school.ids(record), school.slots(record, "Selected_Time_Slot")
    most = record.integer("Max_Number_of_Simultaneous_Activities")
    if most == 0:
        yield TimeRule(courses=ids, slots=slots, **entry.terms)
    elif most == 1 and school.outside(slots) <= school.breaks:  # the search is better at clashes than at limits
        yield Relation(courses=ids, link=Link.NOT_TOGETHER, **entry.terms)
    elif most < len(ids):
        yield Limit(courses=ids, measure=Measure.SURPLUS, size=most, slots=slots, **entry.terms)


ACTIVITY_KINDS = {
    "BasicCompulsoryTime": Kind(lambda entry: ()),
    "BreakTimes": Kind(_breaks, early=True),
    "ActivityPreferredStartingTime": Kind(_starting_time, soft=True, once=True),
    "ActivityPreferredDay": Kind(_starting_time, soft=True, once=True),
    **{
        f"{who}Preferred{what}": Kind(_preferred(select, starts=what == "StartingTimes"), soft=True)
        for who, select in (
            ("Activity", School.id),
            ("Activities", School.matching),
            ("Subactivities", School.matching),
        )
        for what in ("StartingTimes", "TimeSlots")
    },
    "ActivitiesSameStartingTime": Kind(_among(Link.SAME_START), soft=True),
    "ActivitiesSameStartingDay": Kind(_among(Link.SAME_DAY), soft=True),
    "ActivitiesSameStartingHour": Kind(_among(Link.SAME_PERIOD), soft=True),
    "ActivitiesNotOverlapping": Kind(_not_overlapping, soft=True),
    "ActivityTagsNotOverlapping": Kind(_tags_apart, soft=True),
    "MinDaysBetweenActivities": Kind(_min_days, soft=True, once=True),
    "MaxDaysBetweenActivities": Kind(_among(Link.DAYS_WITHIN, "MaxDays"), soft=True),
    "MinGapsBetweenActivities": Kind(_min_gaps, soft=True),
    "TwoActivitiesConsecutive": Kind(_two(Link.BACK_TO_BACK), soft=True),
    "TwoActivitiesGrouped": Kind(_two(Link.ADJACENT), soft=True),
    "TwoActivitiesOrdered": Kind(_two(Link.IN_ORDER), soft=True),
    "TwoActivitiesOrderedIfSameDay": Kind(_two(Link.IN_ORDER_IF_SAME_DAY), soft=True),
    "TwoSetsOfActivitiesOrdered": Kind(_two_sets_ordered, soft=True),
    "ThreeActivitiesGrouped": Kind(_three_grouped, soft=True),
    **{
        f"{who}{verb}{ending}{whose}Day": Kind(_at_edge(select, kind, last=verb == "End"), soft=True)
        for who, ending, select in (("Activity", "s", School.id), ("Activities", "", School.matching))
        for verb in ("Begin", "End")
        for whose, kind in (("Students", "class"), ("Teachers", "teacher"))
    },
    "ActivitiesOccupyMaxTimeSlotsFromSelection": Kind(_occupy_max),
    "ActivitiesOccupyMinTimeSlotsFromSelection": Kind(_occupy_min),
    "ActivitiesMinSimultaneousInSelectedTimeSlots": Kind(_min_simultaneous),
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": Kind(_max_simultaneous),
    "ActivitiesPairOfMutuallyExclusiveTimeSlots": Kind(_one_of_two_slots),
    "ActivitiesSameRoomIfConsecutive": Kind(_among(Link.ROOM_CHANGE)),
}
