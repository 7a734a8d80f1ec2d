"""Small timetables, made by hand, for the tests of the outputs."""

from datetime import date, time, timedelta
from pathlib import Path

from tt_core import scoring
from tt_core.model import (
    Course,
    Meeting,
    Offering,
    Period,
    Placement,
    Problem,
    Result,
    Room,
    Student,
    StudentClass,
    Teacher,
    Term,
    TimeOption,
    Timetable,
    Week,
    clock_week,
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


def two_labs():
    """Class A has a choice of two meetings, each of which takes Mon 1 and 2."""
    return judged([(course(name, "A", lengths=(2,), block="Labs"), MON) for name in ("Optics", "Acoustics")])


def at(days, start, minutes, weeks=()):
    """A time option of `college`, such as at("MWF", "9:00", 50)."""
    hour, minute = map(int, start.split(":"))
    ticks = {"start": (60 * hour + minute) // 5, "length": minutes // 5}
    return TimeOption(days=tuple(map("MTWRF".index, days)), weeks=frozenset(weeks), **ticks)


def college(*, unplaced=(), **more):
    """In clock time, with students. Each course takes its first time. Student S-300 finds Chemistry full."""
    mornings = (at("MWF", "9:00", 50), at("MWF", "10:00", 50), at("TR", "9:30", 75), at("TR", "11:00", 75))
    hall, lab = (("Hall",), ("Lab",)), (("Lab",),)
    courses = (
        course("MA1", "Y1", "Noether", name="Calculus", rooms=hall, times=mornings),
        course("MA2", "Y1", "Noether", name="Algebra", rooms=hall, times=mornings[1:]),
        course("CH1", "Y1", "Curie", name="Chemistry", rooms=lab, times=mornings[2:], limit=2),
        course("CH2", "Y2", "Curie", name="Glasswork", rooms=lab, times=(at("W", "13:10", 170, range(2)),)),
        course("PH1", "Y2", "Curie", name="Ethics", online=True, times=(at("T", "14:00", 90),)),
    )
    asked = {"S-100": ("MA1", "CH1"), "S-200": ("MA2", "CH1", "PH1"), "S-300": ("MA1", "CH1")}
    problem = Problem(
        week=clock_week(("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"), n_weeks=4),
        courses=courses,
        classes=(StudentClass(name="Y1"), StudentClass(name="Y2")),
        teachers=(Teacher(name="Noether"), Teacher(name="Curie")),
        rooms=(Room(name="Hall", seats=40), Room(name="Lab", seats=10)),
        terms=(Term(name="", first_day=date(2027, 4, 5), last_day=date(2027, 4, 30), holidays=(date(2027, 4, 12),)),),
        students=tuple(Student(name=name, requests=requests) for name, requests in asked.items()),
        offerings=tuple(Offering(id=each.id, configurations=(((each.id,),),)) for each in courses),
        name="college",
        time_zone="America/Detroit",
    )
    placements = {
        Meeting(each.id, 1): Placement(each.times[0].first_slot(problem.week), each.rooms[0], each.times[0])
        for each in courses
        if each.id not in unplaced
    }
    timetable = Timetable(placements, enrolments=asked | {"S-300": ("MA1",)})
    score = scoring.check(problem, timetable)
    return Result(problem=problem, timetable=timetable, score=score, status="incomplete", **more)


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


def vast():
    """The year Y is divided into 101 majors and into 101 languages, so each one's week leaves the others out."""
    parts = (StudentClass(name=f"{way}{n}", part_of="Y", division=way) for way in "ML" for n in range(101))
    placed = [(course(f"For {name}", name, "T"), start) for name, start in {"Y": MON, "M0": TUE, "L0": WED}.items()]
    terms = (Term(name="", first_day=date(2027, 4, 5), last_day=date(2027, 4, 30)),)
    return judged(placed, classes=(StudentClass(name="Y"), *parts), terms=terms, time_zone="Asia/Tokyo")
