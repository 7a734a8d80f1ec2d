"""Problems small enough to score by hand: three days of six periods, so Tuesday is from slot 6, Wednesday from 12."""

from tt_core.model import Course, Meeting, Period, Placement, Problem, Room, StudentClass, Teacher, Timetable, Week
from tt_core.scoring import check

ROOMS = (
    Room(name="A1", seats=30, building="A", campus="N"),
    Room(name="A2", seats=100, building="A", campus="N"),
    Room(name="B1", seats=50, building="B", campus="S"),
    Room(name="yard"),
)
ANYWHERE = (*((room.name,) for room in ROOMS), ("A1", "B1"), ())
# Year Y is divided by department, and again by stream.
CLASSES = (
    StudentClass(name="Y"),
    *(StudentClass(name=name, part_of="Y", division="department") for name in ("D1", "D2")),
    *(StudentClass(name=name, part_of="Y", division="stream") for name in ("S1", "S2")),
    StudentClass(name="K"),
    StudentClass(name="D1+K", members=("D1", "K")),
)


def course(name, *lengths, teachers="", classes="", rooms=ANYWHERE, **more):
    people = {"teachers": tuple(teachers.split()), "classes": tuple(classes.split())}
    return Course(id=name, name=name, lengths=lengths or (1,), rooms=rooms, **people, **more)


def problem(courses, *constraints, lunch=False, weights=None, **more):
    """With `lunch`, there is a break after the third period."""
    periods = tuple(Period(name=str(n), break_after=lunch and n == 3) for n in range(1, 7))
    return Problem(
        week=Week(days=("Mon", "Tue", "Wed"), periods=periods),
        courses=tuple(courses),
        teachers=(Teacher(name="T"), Teacher(name="U")),
        classes=CLASSES,
        rooms=ROOMS,
        constraints=constraints,
        weights=weights or {},
        **more,
    )


def score(problem, **places):
    """A place is a slot, or a slot and its rooms; a list has one for each meeting, None if it is unplaced."""
    placements = {
        Meeting(name, number): Placement(place[0], place[1:]) if isinstance(place, tuple) else Placement(place)
        for name, some in places.items()
        for number, place in enumerate(some if isinstance(some, list) else [some], 1)
        if place is not None
    }
    return check(problem, Timetable(placements))
