"""Small timetables, made by hand, for the tests of the outputs."""

from datetime import date, time, timedelta
from pathlib import Path

from tt_core import scoring
from tt_core.model import (
    Course,
    Meeting,
    Period,
    Placement,
    Problem,
    Result,
    Room,
    StudentClass,
    Teacher,
    Term,
    Timetable,
    Week,
)

CASES = Path(__file__).parents[1] / "cases" / "outputs"
WEEK = Week(
    days=("Mon", "Tue", "Wed"),
    periods=tuple(Period(name=str(n + 1), start=time(9 + 2 * n), end=time(10 + 2 * n, 30)) for n in range(4)),
)
MON, TUE, WED = 0, 4, 8

AWKWARD = [
    *("=1+1", "<b>", "A&B", "</script>", "K/1:[a]", "長" * 50 + "x" * 50),
    *("'quoted", "Smith, J.", 'say "hi"', "_x0041_", "CON", "{{name}}", "<!--", "007", "50%?#"),
]


def course(id, classes="", teachers="", **more):
    return Course(
        id=id, name=more.pop("name", id), classes=tuple(classes.split()), teachers=tuple(teachers.split()), **more
    )


def judged(placed, *, classes=None, result=None, **more):
    """A result from (course, start) pairs. A course meets in its first room option; a start of None is unplaced."""
    courses = tuple(each for each, _ in placed)
    named = dict.fromkeys(name for each in courses for name in each.classes)
    rooms = dict.fromkeys(name for each in courses for option in each.rooms for name in option)
    problem = Problem(
        week=more.pop("week", WEEK),
        courses=courses,
        classes=classes or tuple(StudentClass(name=name) for name in named),
        teachers=tuple(Teacher(name=name) for name in dict.fromkeys(t for each in courses for t in each.teachers)),
        rooms=tuple(Room(name=name, seats=40) for name in rooms),
        **more,
    )
    timetable = Timetable({Meeting(c.id, 1): Placement(start, c.rooms[0]) for c, start in placed if start is not None})
    score = scoring.check(problem, timetable)
    status = "incomplete" if score.hard else "complete"
    return Result(problem=problem, timetable=timetable, score=score, status=status, **(result or {}))


def faculty(*, seminar=TUE + 2, **more):
    """A year of two departments, divided again into two streams. By default, Teacher T1 is idle at Tue 2."""
    classes = (
        StudentClass(name="Y"),
        *(StudentClass(name=name, part_of="Y", division="department") for name in ("D", "F")),
        *(StudentClass(name=name, part_of="Y", division="stream") for name in ("a", "b")),
    )
    placed = [
        (course("Lecture", "Y", "T1 T2", rooms=(("R1", "R2"),), lengths=(2,), students=60), MON),
        (course("English", "a", "T2", rooms=(("R1",),), block="Languages"), MON + 2),
        (course("French", "b", "T3", rooms=(("R2",),), block="Languages"), MON + 2),
        (course("Physics", "D", "T1", rooms=(("R1",),), students=10), TUE),
        (course("Seminar", "F", "T1", rooms=(("R2",),)), seminar),
        (course("Fieldwork", "F", lengths=()), None),
    ]
    return judged(placed, classes=classes, name="faculty", **more)


def awkward():
    """Each awkward name is at once an id, a course, a class, a teacher, a room and a term."""
    placed = [
        (Course(id=name, name=name, classes=(name,), teachers=(name,), rooms=((name,),), term=name), index % 12)
        for index, name in enumerate(AWKWARD)
    ]
    # Terms that had the same dates would share a grid.
    mondays = {name: date(2027, 4, 5) + timedelta(weeks=index) for index, name in enumerate(AWKWARD)}
    terms = tuple(Term(name=name, first_day=day, last_day=day + timedelta(4)) for name, day in mondays.items())
    return judged(placed, terms=terms, name="</title><b>", time_zone="Asia/Tokyo")
