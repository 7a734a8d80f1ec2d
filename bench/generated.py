"""Problems made from a seed, so that the benchmarks and the gate need nobody else's data."""

from __future__ import annotations

import random
from collections import defaultdict
from itertools import product
from pathlib import Path

from tt_core import (
    Course,
    DayPattern,
    Limit,
    Measure,
    Offering,
    OptionPrice,
    Period,
    Placement,
    Problem,
    Resource,
    Room,
    Student,
    StudentClass,
    Teacher,
    TimeOption,
    TimeRule,
    Timetable,
    Week,
    clock_week,
)

EXAMPLE = Path(__file__).parent.parent / "examples" / "fisheries.xlsx"


def curricula_text(seed: int = 1, n_courses: int = 100, n_rooms: int = 17, n_curricula: int = 70) -> str:
    """An ITC-2007 file of about the competition's size and density."""
    rng = random.Random(seed)
    lectures = [rng.choice([2, 3, 3, 3, 4, 5]) for _ in range(n_courses)]
    courses = [
        f"c{n} t{rng.randrange(n_courses * 4 // 5)} {count} {min(count, 3)} {rng.choice([15, 30, 45, 70, 100, 150])}"
        for n, count in enumerate(lectures)
    ]
    rooms = [f"r{n} {40 + 160 * n // n_rooms}" for n in range(n_rooms)]
    curricula = []
    for n in range(n_curricula):
        near = rng.randrange(n_courses - 12)  # a department's curricula overlap
        members = rng.sample(range(near, near + 12), rng.randint(2, 5))
        curricula.append(f"q{n} {len(members)} " + " ".join(f"c{each}" for each in members))
    closed = [f"c{n} {slot // 5} {slot % 5}" for n in range(n_courses) for slot in rng.sample(range(25), 5)]
    head = [
        *("Name: generated", f"Courses: {n_courses}", f"Rooms: {n_rooms}", "Days: 5", "Periods_per_day: 5"),
        *(f"Curricula: {n_curricula}", f"Constraints: {len(closed)}"),
    ]
    sections = {"COURSES": courses, "ROOMS": rooms, "CURRICULA": curricula, "UNAVAILABILITY_CONSTRAINTS": closed}
    return "\n".join(
        [*head, *(line for name, rows in sections.items() for line in ("", f"{name}:", *rows)), "", "END."]
    )


def packed(size: int = 8, seed: int = 1) -> Problem:
    """As many classes as teachers and rooms, all busy all week. It is built around a timetable, so it has one."""
    rng = random.Random(seed)
    triples = [
        triple
        for _ in range(25)
        for triple in zip(range(size), rng.sample(range(size), size), rng.sample(range(size), size), strict=True)
    ]
    rng.shuffle(triples)
    return _problem(size, size, triples, ())


def school(n_classes: int = 12, seed: int = 1) -> Problem:
    """Classes busy all week, and teachers who may have no idle period. It too is built around a timetable."""
    rng = random.Random(seed)
    n_teachers = 2 * n_classes
    triples = []
    for _ in range(5):
        teachers = iter(rng.sample(range(n_teachers), n_teachers))
        shifts = []
        for _ in range(n_classes):
            early, late, change = next(teachers), next(teachers), rng.randint(2, 3)
            shifts.append([early] * change + [late] * (5 - change))
        for period in range(5):
            triples += [
                (k, shift[period], k) for k, shift in zip(rng.sample(range(n_classes), n_classes), shifts, strict=True)
            ]
    rng.shuffle(triples)
    shapes = (
        {"measure": Measure.GAPS},
        {"measure": Measure.SHORTFALL, "size": 2},
        {"measure": Measure.LOAD, "per_day": 3},
    )
    limits = tuple(Limit(subject=Resource("teacher", f"T{n}"), **shape) for n in range(n_teachers) for shape in shapes)
    return _problem(n_classes, n_teachers, triples, limits)


def us_campus(n_cohorts: int = 12, seed: int = 1) -> tuple[Problem, Timetable]:
    """Courses on MWF or on MW or TR, and labs, with a timetable of cost 0 that they were made from.

    There are three rooms for four cohorts, busy for about seven periods in eight. A teacher has
    four courses or so, wants no idle period, and avoids half of the periods that the planted timetable leaves free.
    """
    rng = random.Random(seed)
    n_periods, n_rooms = 8, n_cohorts * 3 // 4
    mwf, mw, tr = (0, 2, 4), (0, 2), (1, 3)
    week = Week(days=tuple("MTWRF"), periods=tuple(Period(name=str(n + 1)) for n in range(n_periods)))
    courses, rules, places = [], [], {}
    busy: dict[str, set[int]] = defaultdict(set)  # by teacher
    free = {each: rng.sample(range(n_cohorts), n_cohorts) for each in product((mwf, tr), range(n_periods))}
    for room, (side, days) in product(range(n_rooms), enumerate((mwf, tr))):
        for period in range(0, n_periods, 2):
            teacher = f"T{(room + side * (1 + period // 2)) % n_rooms}-{period}"  # two in a row, on each side
            both = [each for each in free[days, period] if each in free[days, period + 1]]
            if days == tr and both and rng.random() < 0.2:
                pieces = [(period, (day,), 2, both[0]) for day in days]
            else:
                pieces = [
                    (at, mw if days == mwf and rng.random() < 0.2 else days, 1, free[days, at][-1])
                    for at in (period, period + 1)
                    if rng.random() < 0.92
                ]
            for at, own, length, cohort in pieces:
                for each in range(at, at + length):
                    free[days, each] = [other for other in free[days, each] if other != cohort]
                    busy[teacher].update(week.slot(day, each) for day in own)
                name, size = f"C{len(courses)}", room * 3 // n_rooms
                options = tuple((f"R{n}",) for n in range(n_rooms) if n * 3 // n_rooms >= size)
                course = Course(
                    id=name,
                    name=name,
                    classes=(f"K{cohort}",),
                    teachers=(teacher,),
                    rooms=options,
                    lengths=(length,) * len(own),
                )
                courses.append(course)
                places |= {
                    each: Placement(week.slot(day, at), (f"R{room}",))
                    for each, day in zip(course.meetings, own, strict=True)
                }
                if own[1:]:
                    rules.append(DayPattern(courses=(name,), days=(mwf,) if own == mwf else (mw, tr)))
    for teacher, slots in busy.items():
        unused = [{week.slot(day, period) for day in days} for days, period in free]
        avoided = frozenset().union(*(each for each in unused if slots.isdisjoint(each) and rng.random() < 0.5))
        rules.append(TimeRule(subject=Resource("teacher", teacher), slots=avoided, goal="avoid"))
    problem = Problem(
        week=week,
        courses=tuple(courses),
        classes=tuple(StudentClass(name=f"K{n}") for n in range(n_cohorts)),
        teachers=tuple(Teacher(name=name) for name in busy),
        rooms=tuple(Room(name=f"R{n}") for n in range(n_rooms)),
        constraints=tuple(rules),
        weights={"avoid": 10, "teacher_idle": 4},
    )
    return problem, Timetable(places)


def sectioned(n_offerings: int = 60, n_students: int = 600, seed: int = 1) -> Problem:
    """Lectures in clock time with their labs, in scarce rooms, and students who mostly keep to one department."""
    rng = random.Random(seed)
    shapes = (((0, 2, 4), 10, 12), ((1, 3), 15, 18), *(((day,), 22, 24) for day in range(5)))
    times = [
        [
            TimeOption(days=days, start=start, length=length, price=abs(start - 132) // 24)
            for start in range(96, 204, step)
        ]
        for days, length, step in shapes
    ]
    lectures, labs = tuple(times[0] + times[1]), tuple(each for some in times[2:] for each in some)
    asked = [
        {(near + rng.randrange(12)) % n_offerings for _ in range(5)}
        for near in rng.choices(range(n_offerings), k=n_students)
    ]
    rooms = [(f"R{n}",) for n in range(n_offerings // 4)]
    courses, offerings = [], []
    for n in range(n_offerings):
        size, parts = sum(n in each for each in asked), []
        for options, count in ((lectures, 1), (labs, rng.choice([0, 2, 3]))):
            parts += [tuple(f"C{len(courses) + each}" for each in range(count))] * bool(count)
            courses += [
                Course(
                    id=name,
                    name=name,
                    times=options,
                    rooms=tuple(rng.sample(rooms, 4)),
                    limit=size // count + 2,
                    teachers=(f"T{n // 2}",),
                )
                for name in (parts[-1] if count else ())
            ]
        offerings.append(Offering(id=f"O{n}", configurations=(tuple(parts),)))
    return Problem(
        week=clock_week("MTWRF"),
        courses=tuple(courses),
        teachers=tuple(Teacher(name=f"T{n}") for n in range((n_offerings + 1) // 2)),
        rooms=tuple(Room(name=name) for (name,) in rooms),
        offerings=tuple(offerings),
        students=tuple(
            Student(name=f"S{n}", requests=tuple(f"O{x}" for x in sorted(each))) for n, each in enumerate(asked)
        ),
        constraints=(OptionPrice(goal="time"),),
        weights={"time": 2, "student_clash": 5},
    )


def _problem(size: int, n_teachers: int, triples: list[tuple[int, int, int]], limits: tuple[Limit, ...]) -> Problem:
    return Problem(
        week=Week(days=tuple("ABCDE"), periods=tuple(Period(name=str(n + 1)) for n in range(5))),
        courses=tuple(
            Course(id=f"C{n}", name=f"C{n}", classes=(f"K{k}",), teachers=(f"T{t}",), rooms=((f"R{r}",),))
            for n, (k, t, r) in enumerate(triples)
        ),
        classes=tuple(StudentClass(name=f"K{n}") for n in range(size)),
        teachers=tuple(Teacher(name=f"T{n}") for n in range(n_teachers)),
        rooms=tuple(Room(name=f"R{n}") for n in range(size)),
        constraints=limits,
        weights={},
    )
