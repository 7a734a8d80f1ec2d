"""What FET's constraints mean: costs worked by hand, which FET itself confirms where it is installed."""

import shutil
import sys

import pytest
from peers import fet
from support.fet_files import activity, among, fet_text, rooms, rule, slots

from tt_core import Meeting, Placement, Timetable, check, read

BROKEN = None
# Monday is slots 0 to 5, Tuesday 6 to 11, Wednesday 12 to 17. These are all T1's and G1's.
THREE = [activity(1, tags="lab"), activity(2, tags="lab", subject="Art"), activity(3, tags="talk")]
APART = [activity(1, duration=2), activity(2, "T2", "G3")]
SPLIT = [activity(n, group=1, total=2) for n in (1, 2)]
FREE = [activity(n, "", "", duration=1 + (n == 1)) for n in (1, 2, 3, 4)]
LUNCH = rule("BreakTimes", **slots("Break_Time", "Mon3"))
PAIR = {"First_Activity_Id": 1, "Second_Activity_Id": 2}
ANY = dict.fromkeys(("Teacher_Name", "Students_Name", "Subject_Name", "Activity_Tag_Name"), "")
FIRST_HOURS = slots("Preferred_Starting_Time", "Mon1 Tue1 Wed1")
CHOSEN = among(1, 2) | slots("Selected_Time_Slot", "Mon1 Mon2 Tue1")
ROOMED = rule("SubjectPreferredRooms", Subject="Maths", **rooms("R1", "R2", "R3"))


def min_days(weight, days=1, *, consecutive=False):
    return rule("MinDaysBetweenActivities", weight, Consecutive_If_Same_Day=consecutive, **among(1, 2, 3), MinDays=days)


def at_once(end, n, **more):
    fields = {f"{end}_Number_of_Simultaneous_Activities": n, **more}
    chosen = among(1, 2, 3, 4) | slots("Selected_Time_Slot", "Mon1 Mon2")
    return rule(f"Activities{end}SimultaneousInSelectedTimeSlots", **chosen, **fields)


def away(text, **more):
    return rule("TeacherNotAvailableTimes", Teacher="T1", **slots("Not_Available_Time", text), **more)


def early(days):
    return rule("StudentsEarlyMaxBeginningsAtSecondHour", Max_Beginnings_At_Second_Hour=days)


def min_hours(*, empty_days):
    return rule("StudentsSetMinHoursDaily", Students="S1", Minimum_Hours_Daily=2, Allow_Empty_Days=empty_days)


# name: (activities, time constraints, space constraints, [(places, soft total or BROKEN), ...])
CASES = {
    "subgroups shared by two groups": ([activity(1), activity(2, "T2", "G2")], [], [], [([0, 0], BROKEN), ([0, 1], 0)]),
    "no activity spans a break": (APART, [LUNCH], [], [([1, 0], BROKEN), ([3, 0], 0)]),
    "min days cost by the day": (THREE, [min_days(95, 2)], [], [([0, 3, 6], 0.95 * 4), ([0, 2, 4], BROKEN)]),
    "a copy of min days is dropped": (THREE, [min_days(50)] * 2, [], [([0, 1, 6], 0.5)]),
    "consecutive at weight 0": (
        THREE, [min_days(0, consecutive=True), LUNCH], [], [([1, 0, 6], 0), ([1, 3, 6], BROKEN), ([3, 4, 5], BROKEN)],
    ),
    "consecutive unless it says otherwise": (
        THREE, [rule("MinDaysBetweenActivities", 50, **among(1, 2), MinDays=1)], [],
        [([0, 1, 6], 0.5), ([0, 2, 6], BROKEN)],
    ),
    "only false switches a constraint off": (
        THREE, [rule("TwoActivitiesOrdered", 50, **PAIR, Active="no")], [], [([1, 0, 6], 0.5)],
    ),
    "days without a tag are allowed unless it says otherwise": (
        THREE, [rule("StudentsSetActivityTagMinHoursDaily", Students="G1", Activity_Tag="lab", Minimum_Hours_Daily=2)],
        [], [([0, 1, 6], 0), ([0, 7, 6], BROKEN)],
    ),
    "some of the slots are occupied": (
        APART,
        [rule("ActivitiesOccupyMinTimeSlotsFromSelection", **CHOSEN, Min_Number_of_Occupied_Time_Slots=2)],
        [], [([0, 12], 0), ([1, 6], 0), ([1, 1], BROKEN)],
    ),
    "all of the slots are occupied": (
        APART,
        [rule("ActivitiesMinSimultaneousInSelectedTimeSlots", **CHOSEN, Min_Number_of_Simultaneous_Activities=1)],
        [], [([0, 6], 0), ([1, 6], BROKEN)],
    ),
    "so many at once": (
        FREE, [at_once("Min", 2)], [], [([0, 0, 0, 6], BROKEN), ([0, 0, 1, 6], 0), ([0, 1, 1, 6], BROKEN)],
    ),
    "so many at once, or none": (
        FREE, [at_once("Min", 3, Allow_Empty_Slots=True)], [],
        [([0, 0, 0, 6], BROKEN), ([1, 1, 1, 6], 0), ([6, 6, 7, 8], 0), ([6, 1, 1, 8], BROKEN)],
    ),
    "at most so many at once": (
        FREE, [at_once("Max", 2)], [], [([0, 0, 1, 6], 0), ([0, 1, 1, 6], BROKEN), ([6, 6, 6, 6], 0)],
    ),
    "a virtual room is one room": (
        SPLIT, [],
        [
            rule("SubjectPreferredRooms", Subject="Maths", **rooms("V", "R1")),
            rule("ActivitiesOccupyMaxDifferentRooms", **among(1, 2), Max_Number_of_Different_Rooms=1),
        ],
        [([(0, "V", "R1", "R2"), (1, "V", "R1", "R3")], 0), ([(0, "V", "R1", "R2"), (1, "R1")], BROKEN)],
    ),
    "a minimum of no days only forbids three on one": (
        THREE, [min_days(100, 0, consecutive=True)], [], [([0, 2, 6], 0), ([0, 1, 2], BROKEN)],
    ),
    "a minimum of no gaps keeps them from overlapping": (
        APART, [rule("MinGapsBetweenActivities", **among(1, 2), MinGaps=0)], [], [([0, 2], 0), ([0, 1], BROKEN)],
    ),
    "enough nines make a rule": (THREE, [min_days(99.99999999)], [], [([0, 6, 12], 0), ([0, 2, 12], BROKEN)]),
    "hours off after some that are not active are gaps": (
        THREE, [rule("TeachersMaxGapsPerWeek", Max_Gaps=0), away("Wed1", Active=False), away("Mon2")], [],
        [([2, 3, 9], 0), ([0, 2, 9], BROKEN)],
    ),
    "a preferred day": (
        APART, [rule("ActivityPreferredDay", 50, Activity_Id=1, Preferred_Day="Tue")], [], [([9, 0], 0), ([0, 0], 0.5)],
    ),
    "max days": (THREE, [rule("MaxDaysBetweenActivities", 50, **among(1, 2), MaxDays=0)], [], [([0, 12, 1], 1)]),
    "min gaps cost by the hour": (
        THREE, [rule("MinGapsBetweenActivities", 50, **among(1, 2), MinGaps=3)], [], [([0, 2, 6], 1), ([0, 4, 6], 0)],
    ),
    "consecutive across a break": (
        THREE, [rule("TwoActivitiesConsecutive", 80, **PAIR), LUNCH], [], [([1, 3, 6], 0), ([1, 0, 6], 0.8)],
    ),
    "three grouped": (
        THREE, [rule("ThreeActivitiesGrouped", **PAIR, Third_Activity_Id=3), LUNCH], [],
        [([3, 0, 1], 0), ([4, 0, 1], BROKEN), ([6, 0, 1], BROKEN)],
    ),
    "same start": (APART, [rule("ActivitiesSameStartingTime", 60, **among(1, 2))], [], [([0, 14], 0.6), ([7, 7], 0)]),
    "time slots cost by the hour": (
        APART, [rule("ActivityPreferredTimeSlots", 50, Activity_Id=1, **slots("Preferred_Time_Slot", "Mon1"))], [],
        [([0, 0], 0.5), ([6, 0], 1)],
    ),
    "a day without an hour": (
        APART, [rule("ActivityPreferredStartingTime", Activity_Id=2, Preferred_Day="Tue")], [],
        [([0, 9], 0), ([0, 5], BROKEN)],
    ),
    "a students filter matches by subgroup": (
        APART, [rule("ActivitiesPreferredStartingTimes", 50, **ANY | {"Students_Name": "G2"}, **FIRST_HOURS)], [],
        [([1, 1], 0.5), ([0, 1], 0)],
    ),
    "the second of a split activity": (
        SPLIT, [rule("SubactivitiesPreferredStartingTimes", 50, Component_Number=2, **ANY, **FIRST_HOURS)], [],
        [([1, 0], 0), ([0, 1], 0.5)],
    ),
    "ends the day": (
        THREE, [rule("ActivityEndsStudentsDay", Activity_Id=1)], [], [([2, 0, 9], 0), ([2, 4, 9], BROKEN)],
    ),
    "breaks and own hours off are no gaps": (
        THREE, [rule("TeachersMaxGapsPerWeek", Max_Gaps=0), LUNCH, away("Mon4")], [],
        [([1, 4, 9], 0), ([0, 4, 9], BROKEN)],
    ),
    "early": (THREE, [early(2)], [], [([1, 7, 12], 0), ([1, 7, 13], BROKEN), ([2, 6, 12], BROKEN)]),
    "max hours cost by the subgroup and day": (
        THREE, [rule("StudentsMaxHoursDaily", 90, Maximum_Hours_Daily=1)], [], [([0, 1, 2], 0.9 * 2)],
    ),
    "a run costs once": (
        THREE, [rule("TeachersMaxHoursContinuously", 90, Maximum_Hours_Continuously=1), LUNCH], [],
        [([3, 4, 5], 0.9), ([1, 3, 5], 0)],
    ),
    "hours of a tag": (
        THREE, [rule("TeachersActivityTagMaxHoursDaily", Activity_Tag_Name="lab", Maximum_Hours_Daily=1)], [],
        [([0, 6, 1], 0), ([0, 1, 6], BROKEN)],
    ),
    "empty days allowed": (THREE, [min_hours(empty_days=True)], [], [([0, 1, 2], 0), ([0, 1, 6], BROKEN)]),
    "empty days not allowed": (THREE, [min_hours(empty_days=False)], [], [([0, 1, 2], BROKEN)]),
    "min days a week": (
        THREE, [rule("TeacherMinDaysPerWeek", Teacher_Name="T1", Minimum_Days_Per_Week=2)], [],
        [([0, 1, 6], 0), ([0, 1, 2], BROKEN)],
    ),
    "an interval stops before its end hour": (
        THREE,
        [rule("TeachersIntervalMaxDaysPerWeek", Interval_Start_Hour="h2", Interval_End_Hour="h4", Max_Days_Per_Week=1)],
        [], [([1, 9, 12], 0), ([1, 8, 12], BROKEN)],
    ),
    "one day may be one longer": (
        [activity(n) for n in (1, 2, 3, 4)],
        [rule("TeachersMaxSpanPerDay", Max_Span=2, Allow_One_Day_Exception_of_Plus_One=True)], [],
        [([0, 2, 6, 7], 0), ([0, 2, 6, 8], BROKEN), ([0, 3, 6, 7], BROKEN)],
    ),
    "rest round the week": (
        THREE, [rule("TeachersMinRestingHours", Minimum_Resting_Hours=2, Circular=True)], [],
        [([1, 8, 16], 0), ([0, 8, 16], BROKEN)],
    ),
    "required rooms intersect": (
        APART[:1], [], [ROOMED, rule("ActivityPreferredRooms", Activity_Id=1, **rooms("R2", "Tiny"))],
        [([(0, "R2")], 0), ([(0, "R1")], BROKEN), ([(0, "Tiny")], BROKEN)],
    ),
    "a home room costs only without any room": (
        APART, [],
        [
            rule("ActivityPreferredRoom", Activity_Id=1, Room="R1"),
            rule("TeacherHomeRoom", 80, Teacher="T2", Room="R1"),
            rule("TeacherHomeRoom", 70, Teacher="T1", Room="R2"),
            rule("ActivityPreferredRoom", 30, Activity_Id=2, Room="R1"),
        ],
        [([(0, "R1"), 0], 0.8 + 0.3), ([(0, "R1"), (2, "R1")], 0)],
    ),
    "gaps between buildings": (
        SPLIT, [], [ROOMED, rule("StudentsMinGapsBetweenBuildingChanges", Min_Gaps_Between_Building_Changes=1)],
        [([(0, "R1"), (1, "R2")], 0), ([(0, "R1"), (2, "R3")], 0), ([(0, "R1"), (1, "R3")], BROKEN)],
    ),
    "a virtual room takes its real rooms": (
        APART, [],
        [rule("ActivityPreferredRoom", Activity_Id=n, Room=room) for n, room in ((1, "V"), (2, "R2"))],
        [([(0, "V", "R1", "R3"), (0, "R2")], 0), ([(0, "V", "R1", "R2"), (0, "R2")], BROKEN)],
    ),
    "a virtual room holds two at once, and can be closed": (
        APART, [],
        [
            rule("SubjectPreferredRoom", Subject="Maths", Room="W"),
            rule("RoomNotAvailableTimes", Room="W", **slots("Not_Available_Time", "Tue1")),
        ],
        [
            ([(0, "W [R1]", "R1", "R3"), (0, "W [R2]", "R2", "Tiny")], 0),
            ([(0, "W [R1]", "R1", "R3"), (0, "W [R2]", "R2", "R3")], BROKEN),
            ([(0, "W [R1]", "R1", "R3"), (6, "W [R2]", "R2", "Tiny")], BROKEN),
        ],
    ),
}  # fmt: skip
EACH = [
    pytest.param(case[:3], *outcome, id=f"{name} {n}")
    for name, case in CASES.items()
    for n, outcome in enumerate(case[3])
]


def load(tmp_path, parts, places):
    path = tmp_path / "case.fet"
    path.write_text(fet_text(*parts), encoding="utf-8")
    placed = (Placement(each[0], each[1:]) if isinstance(each, tuple) else Placement(each) for each in places)
    return read(path), Timetable({Meeting(str(n), 1): place for n, place in enumerate(placed, 1)})


@pytest.mark.parametrize(("parts", "places", "total"), EACH)
def test_our_score(tmp_path, parts, places, total):
    score = check(*load(tmp_path, parts, places))
    if total is BROKEN:
        assert score.hard
    else:
        assert (score.hard, score.soft) == (0, pytest.approx(total))


@pytest.fixture(scope="module")
def judge():
    if sys.platform != "linux" or not shutil.which("fet-cl"):
        pytest.skip("fet-cl is not installed")
    return fet.judge


@pytest.mark.parametrize(("parts", "places", "total"), EACH)
def test_fets_verdict(tmp_path, judge, parts, places, total):
    # FET spins on a wrong timetable, and accepts a right one of this size in about 10 ms.
    problem, timetable = load(tmp_path, parts, places)
    verdict = judge(problem, timetable, seconds=0.1 if total is BROKEN else 10)
    assert verdict.timetable == (None if total is BROKEN else timetable)
    assert verdict.soft == (None if total is BROKEN else pytest.approx(total))
