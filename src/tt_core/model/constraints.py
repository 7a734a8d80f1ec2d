"""The few general constraints that every input format is expressed in.

Each one counts units of violation over the meetings that are placed. As a rule (no `goal`), it allows none.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from enum import StrEnum

from .calendar import Term, Week
from .entities import Resource, RoomOption
from .frozen import frozen
from .notes import Origin
from .times import Time

# The labels of two rules that follow from a workbook's other cells, and have none of their own.
ONE_SECTION = "section"  # the rows of a section never overlap
TERM_DAYS = "days of the term"  # a course meets only on days for which its term has a date


@frozen
class Constraint:
    """What all constraints have.

    It covers the courses that `subject` teaches or attends, those in `courses`, those that are both, or, given
    neither, all. A unit costs `strength` times the weight of `goal`. With `during`, it covers only the courses that
    run in some week of that term, and a Limit holds only in those weeks.
    """

    subject: Resource | None = None
    courses: tuple[str, ...] | None = None
    goal: str | None = None
    strength: float = 1.0
    during: Term | None = None  # one that the problem does not have needs its `parts`
    label: str = field(default="", compare=False)  # the input's word for it, in English: "not at", "max per day"
    origin: Origin | None = field(default=None, compare=False, repr=False)


@frozen
class TimeRule(Constraint):
    """Keep out of `slots`: a unit for each period spent in them. A room as subject covers whatever meets in it."""

    slots: frozenset[int]
    meeting: int | None = None  # only the meeting of this number
    start_only: bool = False  # only the first period counts, so a pin forbids every start but one
    flat: bool = False  # at most one unit a meeting
    weeks: frozenset[int] = frozenset()  # in clock time, only meetings in one of these weeks; empty for all

    @property
    def room(self) -> str | None:
        """The room that the rule closes, if its subject is a room."""
        return self.subject.name if self.subject and self.subject.kind == "room" else None

    def slots_against(self, time: Time, week: Week) -> list[int]:
        """The slots in which a meeting at this time goes against it."""
        if not time.in_weeks(self.weeks):
            return []
        slots = [time.first_slot(week)] if self.start_only else time.slots(week)
        return [] if self.slots.isdisjoint(slots) else [slot for slot in slots if slot in self.slots]


@frozen
class OptionRule(Constraint):
    """In clock time, take one of `times`: a unit for each meeting that does not."""

    times: tuple[Time, ...]


@frozen
class OptionPrice(Constraint):
    """In clock time, as many units as the `price` of the option that each meeting takes."""


@frozen
class StudentClash(Constraint):
    """The standard goal `student_clash`: a unit for each student and two meetings that they cannot both attend."""


@frozen
class KeepSections(Constraint):
    """A goal: a unit for each of these sections that its student has left for others of the same offering.

    A problem has at most two, one of them `flat`, and they have the same `sections`.
    """

    sections: Mapping[str, tuple[str, ...]] = field(hash=False, repr=False)  # course ids, by student
    flat: bool = False  # at most one unit a student


@frozen
class RoomRule(Constraint):
    """Meet in one of `options` (the order of an option's rooms is free): a unit for each meeting that does not."""

    options: tuple[RoomOption, ...]
    meeting: int | None = None


class Fit(StrEnum):
    OVERFLOW = "overflow"  # a unit for each student without a seat
    SNUG = "snug"  # a unit if the seats are too few, or over twice the students, while another option's are neither

    def suits(self, seats: int, students: int) -> bool:
        return students <= seats and (self is Fit.OVERFLOW or seats <= 2 * students)


@frozen
class RoomFit(Constraint):
    """Seats against students, for each meeting. An option with no room, or with unknown seats, is never counted."""

    fit: Fit


@frozen
class RoomCount(Constraint):
    """A unit for each different option used beyond `most`. Meeting in no room uses none.

    With `sites`, those are counted instead: each is some options, and an option that is in none uses none. With
    `per_site` too, a site counts not once, but once for each of its meetings beyond that number.
    """

    most: int = 1
    sites: tuple[tuple[RoomOption, ...], ...] | None = None
    per_site: int | None = None

    def site_numbers(self) -> dict[frozenset[str], int]:
        """By the rooms of an option, its site, from 1."""
        return {
            frozenset(buildings): n for n, site in enumerate(self.sites or (), 1) for buildings in site if buildings
        }


class Measure(StrEnum):
    """A number for one day, from the periods that are busy. "Counted" periods are those in `Limit.slots`."""

    LOAD = "load"  # busy counted periods
    MEETINGS = "meetings"  # meetings that day
    DAYS = "days"  # 1 if a counted period is busy
    FREE_DAYS = "free days"  # 1 if no period is busy
    GAPS = "gaps"  # free counted periods between the first busy one and the last
    LATE_START = "late start"  # counted periods before the first busy one; 0 on a free day
    SHORTFALL = "shortfall"  # busy periods short of `size`; 0 on a free day
    DAILY_SHORTFALL = "daily shortfall"  # the same, on free days too, unless the day has no counted period
    RUNS = "runs"  # periods beyond `size` in each run; a break ends a run
    LONG_RUNS = "long runs"  # runs of more than `size` periods
    SPAN = "span"  # periods from the first busy one to the last
    ISOLATED = "isolated"  # for each busy period between two free ones (or the day's ends), the meetings in it
    # These four add up, over the counted periods, how many meetings each has
    SURPLUS = "surplus"  # beyond `size`
    DEFICIT = "deficit"  # short of `size`, on free days too
    PART_FILLED = "part filled"  # the distance to 0 or up to `size`, whichever is less
    OVERLAPS = "overlaps"  # in pairs: three at once make three, and four make six
    BUILDING_CHANGES = "building changes"  # from meeting to meeting, passing over those with no building
    LENGTHS = "lengths"  # the meetings' lengths added up, even where they overlap
    WEEKDAYS = "weekdays"  # 1 if the day is busy in any week
    BLOCKS = "blocks"  # runs
    LONG_BLOCKS = "long blocks"  # runs of more than `size` periods, unless all their meetings start together


# The measures that placing one more meeting can lower.
FILLABLE = frozenset({
    Measure.FREE_DAYS, Measure.GAPS, Measure.LATE_START, Measure.SHORTFALL, Measure.DAILY_SHORTFALL, Measure.DEFICIT,
    Measure.PART_FILLED,
})  # fmt: skip
AT_ONCE = (Measure.SURPLUS, Measure.DEFICIT, Measure.PART_FILLED, Measure.OVERLAPS)


@frozen
class Limit(Constraint):
    """The shape of a week: units = max(0, sum over days of max(0, measure - per_day) - per_week).

    It holds separately for each group of students in a class, and for each part of the year and kind of week in which
    the courses differ. A rule on a FILLABLE measure is not broken by what unplaced meetings could still mend: their
    periods are added to `per_week`.

    Where time options differ in their weeks, the units of all are added up, multiplied by `scale` and divided by their
    number, rounding down; a rule allows none before that. A gap of up to `pause` periods is not idle, and ends no run.
    """

    measure: Measure
    per_day: int = 0
    per_week: int = 0
    size: int = 0
    slots: frozenset[int] | None = None  # None counts them all
    flat: bool = False  # a day adds at most 1 to the sum
    pause: int = 0
    scale: int = 1


class Link(StrEnum):
    """What two meetings, a and b, must do. A failure is one unit unless it says otherwise."""

    SAME_START = "same start"  # on the same days
    SAME_DAY = "same day"  # the days of one are among those of the other
    SAME_PERIOD = "same period"  # they start at one time of day
    DAYS_APART = "days apart"  # a unit for each day that their distance is short of `size`
    DAYS_WITHIN = "days within"  # a unit for each day that their distance is over `size`
    NOT_TOGETHER = "not together"  # no common period; asks nothing of courses that never run in the same week
    IN_ORDER = "in order"  # a ends before b starts, on their first dates
    IN_ORDER_IF_SAME_DAY = "in order if same day"
    BACK_TO_BACK = "back to back"  # as SAME_DAY, and b follows a after only `skip` slots or `Relation.slack`
    ADJACENT = "adjacent"  # the same, in either order
    ADJACENT_IF_SAME_DAY = "adjacent if same day"
    GAP = "gap"  # on a date that they share, at least `size` periods lie between them
    GAP_AFTER = "gap after"  # the same, only where b starts after a ends
    REST = "rest"  # on neighbouring days, at least `size` periods of the grid lie between them
    REST_CIRCULAR = "rest circular"  # the same, and the first day follows the last
    # These two fail if one starts fewer than `size` periods after the other ends, on one day and with no break between,
    WALK = "walk"  # and the buildings of their first rooms are known and differ
    ROOM_CHANGE = "room change"  # and both have rooms, but not the same ones
    # On one day and on different campuses, `size` periods lie between them, a break counting as one. Under SHARING it
    # asks nothing of electives that share only students and may overlap.
    TRAVEL = "travel"
    SAME_TIME = "same time"  # the hours of one lie within those of the other, on whatever days
    DIFFERENT_TIME = "different time"  # their hours do not overlap, on whatever days
    SAME_WEEKS = "same weeks"  # the weeks of one are among those of the other
    DIFFERENT_WEEKS = "different weeks"
    TOGETHER = "together"  # they overlap on some date
    WITHIN = "within"  # on a date that they share, at most `size` periods pass from the first start to the last end
    SAME_ATTENDEES = "same attendees"  # one person can attend both, with the time to travel
    SAME_ROOM = "same room"
    DIFFERENT_ROOM = "different room"


# Links that fail only where one meeting closely follows the other, in another room.
NEIGHBOUR_LINKS = (Link.WALK, Link.ROOM_CHANGE, Link.TRAVEL)
# Links that ask nothing of courses that never run in the same week.
SAME_DATE_LINKS = (Link.NOT_TOGETHER, Link.GAP, Link.WITHIN, Link.SAME_ATTENDEES)
# Links that look at rooms.
ROOM_LINKS = (*NEIGHBOUR_LINKS, Link.SAME_ATTENDEES, Link.SAME_ROOM, Link.DIFFERENT_ROOM)
ROOM_MEASURES = (Measure.BUILDING_CHANGES,)


class Pairing(StrEnum):
    """Which pairs of meetings a relation is about. Of a pair, a is the one listed first."""

    ALL = "all"  # every two meetings of the courses; with `others`, each of the courses' with each of the others'
    CHAIN = "chain"  # each course with the next, meeting 1 with meeting 1, and so on while both have one
    SHARING = "sharing"  # every two meetings that share a teacher or students, in some week, and are not of one block
    STUDENTS = "students"  # the same, only for those of two courses that share students


BY_PEOPLE = (Pairing.SHARING, Pairing.STUDENTS)


@frozen
class Relation(Constraint):
    link: Link
    pairing: Pairing = Pairing.ALL
    others: tuple[str, ...] | None = None
    size: int = 1
    skip: frozenset[int] = frozenset()

    @property
    def reach(self) -> int | None:
        """The gap, in periods, from which two meetings of one person always keep the relation.

        None if the relation is not about people's meetings, or if meetings far apart can fail it too.
        """
        if self.pairing in BY_PEOPLE and self.link in NEIGHBOUR_LINKS:
            return self.size
        return 0 if self.pairing is Pairing.STUDENTS and self.link is Link.NOT_TOGETHER else None


@frozen
class DayPattern(Constraint):
    """Each course's meetings start in one period, on one of these sets of days: meeting n on the set's n-th day.

    It is always a rule, and names its courses. Each set has a day for each of their meetings.
    """

    days: tuple[tuple[int, ...], ...]


class Crowd(StrEnum):
    """How close together a student's exams are. A unit is one student and two exams, except in THIRD_IN_A_DAY."""

    IN_A_ROW = "in a row"  # in neighbouring sittings of one date
    IN_A_DAY = "in a day"  # on one date, and not in a row
    WITHIN = "within"  # at most `size` sittings apart, whatever nights and days lie between
    THIRD_IN_A_DAY = "third in a day"  # a unit for each student and exam beyond their second of a date


@frozen
class Crowding(Constraint):
    """A goal of an exam session, about its cohorts."""

    crowd: Crowd
    size: int = 1


@frozen
class MixedLengths(Constraint):
    """A goal of an exam session: in each shared room and sitting, a unit for each length of exam beyond the first."""


class Parts(StrEnum):
    ROOMS = "rooms"
    BUILDINGS = "buildings"
    CAMPUSES = "campuses"


@frozen
class Split(Constraint):
    """A goal of an exam session: a unit for each of an exam's `parts` beyond the first, of those that are known."""

    parts: Parts


ExamGoal = Crowding | MixedLengths | Split


def without_courses(constraint: Constraint, gone: set[str]) -> Constraint:
    """The constraint without the courses that are `gone`. If that leaves `courses == ()`, it covers nothing."""
    if isinstance(constraint, Relation) and constraint.others and not gone.isdisjoint(constraint.others):
        constraint = replace(
            constraint, others=tuple(course_id for course_id in constraint.others if course_id not in gone)
        )
    if constraint.courses is None or gone.isdisjoint(constraint.courses):
        return constraint
    return replace(constraint, courses=tuple(course_id for course_id in constraint.courses if course_id not in gone))
