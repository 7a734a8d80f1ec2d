"""The goals by name: what people call them, and their default weights."""

from __future__ import annotations

from typing import NamedTuple

from .messages import Text


class Goal(NamedTuple):
    title: Text
    weight: float | None = None  # in a workbook, by default; None for those that a workbook does not have
    unit: str = ""  # what it counts, for docs/reference/goals.md


GOALS = {
    "avoid": Goal(
        Text("avoided times"),
        10,
        unit="A period of a meeting in a slot that its course, one of its teachers or a class of its students "
        "would avoid, times the wish's strength. Each wish counts",
    ),
    "student_idle": Goal(
        Text("students' idle periods"), 4, unit="A free period between a group's first and last meeting of a day"
    ),
    "teacher_idle": Goal(
        Text("teachers' idle periods"), 4, unit="The same for a teacher, even in a slot that is closed to them"
    ),
    "long_runs": Goal(
        Text("long runs of teaching"),
        1,
        unit="A period of unbroken teaching beyond half the day's periods, rounded down. Two periods, and the "
        "teacher's longest meeting, are always allowed. A break ends a run",
    ),
    "teacher_days": Goal(
        Text("teachers' days"),
        1,
        unit="A day that a teacher comes in, beyond the fewest whole days that could hold their periods",
    ),
    "part_timer_days": Goal(Text("part-timers' days"), 4, unit="The same for a part-timer, in place of `teacher_days`"),
    "walking": Goal(
        Text("walks between buildings"),
        1,
        unit="Two meetings in different buildings, one straight after the other with no break between, that share "
        "a teacher or students. A meeting is in the building of its first room",
    ),
    "daily_load": Goal(
        Text("even daily load"),
        2,
        unit="A period of a group's day beyond an even spread: its week's periods over its open days, rounded up, "
        "and at least its longest meeting",
    ),
    "required_load": Goal(
        Text("even load of required courses"),
        1,
        unit="The same over required courses only, for a group that also has electives",
    ),
    "room_fit": Goal(
        Text("rooms that fit"),
        1,
        unit="A meeting whose rooms have fewer seats than it has students, or more than twice as many, when "
        "another of its options has neither fault",
    ),
    "different_days": Goal(
        Text("meetings on different days"),
        10,
        unit="A day fewer than a course could use: one for each meeting, up to the whole week. An unplaced meeting"
        " leaves its day unused, so it counts too",
    ),
    "one_room": Goal(Text("one room for a course"), 2, unit="A room option that a course uses beyond its first"),
    "elective_overlap": Goal(
        Text("overlapping electives"),
        8,
        unit="Two meetings of electives that share students and overlap, where the setting `electives may overlap`"
        " allows it. Among more than 50 single-period electives of the same students, the pairs are reported "
        "as a count for each day",
    ),
    "limits": Goal(Text("soft limits"), 10, unit="A period or day over a limit that is marked `(soft)`"),
    "seats": Goal(
        Text("students without a seat"),
        5,
        unit="A student without a seat in a meeting, where the course has a choice of rooms. Only rooms that it "
        "names can be too small. A section counts all who could be given it, since its room is chosen first",
    ),
    "student_clash": Goal(
        Text("students' clashes"),
        5,
        unit="A student and two meetings that they cannot both attend, for an overlap or for lack of time to travel",
    ),
    "guest_clash": Goal(
        Text("guests' overlaps"),
        20,
        unit="Two meetings that overlap and have one teacher, who is a guest in one or both",
    ),
    "teacher_choice": Goal(
        Text("courses taught reluctantly"),
        10,
        unit="A course given to a teacher who would rather not, times the strength",
    ),
    "load_balance": Goal(
        Text("even loads of teachers"),
        2,
        unit="A load of one above or below the even load of a teacher who is a candidate",
    ),
    "fairness": Goal(
        Text("fairness between teachers"),
        0.3,
        unit="A teacher's loss above their floor, priced so that one large loss is dearer than several small ones",
    ),
    "rules": Goal(
        Text("weighted rules"),
        1,
        unit="A pair of meetings that breaks a weighted row of the Rules sheet (for `same room`, a further room), "
        "times the row's weight",
    ),
    "moved": Goal(Text("moved meetings"), unit="A meeting at another start than before"),
    "room_changed": Goal(Text("changed rooms"), unit="A meeting in other rooms than before"),
    "teacher_changed": Goal(Text("changed teachers"), unit="A course with other teachers than before"),
    "section_changed": Goal(
        Text("changed sections"), unit="A student who leaves any of their sections, and a quarter for each section left"
    ),
    "room_capacity": Goal(Text("room capacity"), unit="ITC-2007: a student without a seat in a lecture"),
    "min_working_days": Goal(Text("minimum working days"), unit="ITC-2007: a day short of a course's minimum"),
    "compactness": Goal(
        Text("curriculum compactness"), unit="ITC-2007: a lecture of a curriculum with none next to it"
    ),
    "room_stability": Goal(Text("room stability"), unit="ITC-2007: a room that a course uses beyond its first"),
    "time": Goal(Text("preferred times"), unit="ITC-2019: a point of the penalty of a class's time"),
    "room": Goal(Text("preferred rooms"), unit="ITC-2019: a point of the penalty of a class's room"),
    "distribution": Goal(
        Text("distribution constraints"), unit="ITC-2019: a point of the penalty of a soft distribution"
    ),
    "two_in_a_row": Goal(
        Text("two exams in a row"),
        unit="A student and two of their exams in sittings that follow each other on one date",
    ),
    "two_in_a_day": Goal(
        Text("two exams in a day"),
        unit="A student and two of their exams on one date, in sittings that do not follow each other",
    ),
    "three_in_a_day": Goal(Text("three exams in a day"), unit="A student's exam beyond their second of a date"),
    "spread": Goal(
        Text("exams spread out"), unit="A student and two of their exams that are only a few sittings apart"
    ),
    "large_early": Goal(Text("large exams early"), unit="One of the largest exams in one of the last sittings"),
    "mixed_lengths": Goal(
        Text("mixed lengths in a room"), unit="A length of exam beyond the first, in one room and sitting"
    ),
    "split_rooms": Goal(Text("exams split over rooms"), unit="A room that an exam uses beyond its first"),
    "split_distance": Goal(Text("exams split over buildings"), unit="A building that an exam uses beyond its first"),
    "avoided_sittings": Goal(Text("avoided sittings"), unit="An exam in a sitting to avoid, times the wish's strength"),
    "avoided_rooms": Goal(Text("avoided rooms"), unit="An exam in a room to avoid, times the wish's strength"),
    "own_teacher": Goal(
        Text("exams when their teachers can come"), unit="An exam at a time when none of its own teachers can come"
    ),
    "lecture_time": Goal(
        Text("exams at their lectures' times"),
        unit="With `exams follow lectures`: a student of an exam that is not on a day and at a time of its lectures",
    ),
    "lecture_room": Goal(
        Text("exams in their lectures' rooms"),
        unit="With `exams follow lectures`: an exam that is not in a room of its lectures, though that would seat it",
    ),
}

MOVED, ROOM_CHANGED, SECTION_CHANGED = "moved", "room_changed", "section_changed"
TEACHER_CHANGED = "teacher_changed"
# The price of changes from an earlier timetable.
STABILITY_GOALS = (MOVED, ROOM_CHANGED, TEACHER_CHANGED, SECTION_CHANGED)
DEFAULT_WEIGHTS = {name: float(goal.weight) for name, goal in GOALS.items() if goal.weight is not None}
# The goals of an exam session, with their default weights. The first four count students, and the rest exams.
EXAM_WEIGHTS = {
    "two_in_a_row": 15.0,
    "two_in_a_day": 5.0,
    "three_in_a_day": 40.0,
    "spread": 1.0,
    "large_early": 10.0,
    "mixed_lengths": 20.0,
    "split_rooms": 20.0,
    "split_distance": 40.0,
    "avoided_sittings": 50.0,
    "avoided_rooms": 20.0,
    "own_teacher": 200.0,
    "lecture_time": 200.0,
    "lecture_room": 100.0,
}


def goal_title(name: str) -> Text:
    """A goal's title. One that an input file brought along goes by its name."""
    return GOALS[name].title if name in GOALS else Text.verbatim(name)
