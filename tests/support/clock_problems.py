"""Small random problems in clock time, with students, that use everything that the clock engine knows."""

import random
from dataclasses import replace

from tt_core.engines.clock import abilities
from tt_core.model import (
    Course,
    Limit,
    Link,
    Measure,
    Offering,
    OptionPrice,
    OptionRule,
    Problem,
    Relation,
    Resource,
    Room,
    RoomCount,
    RoomRule,
    Student,
    StudentClass,
    Teacher,
    TimeOption,
    TimeRule,
    Travel,
    clock_week,
)
from tt_core.model.goals import DEFAULT_WEIGHTS

LINKS = [each for each in Link if each in abilities.LINKS]
MEASURES = [each for each in Measure if each in abilities.MEASURES]
N_DAYS, N_WEEKS = 4, 3


def some(rng, items, least, most):
    return tuple(sorted(rng.sample(list(items), rng.randint(least, min(most, len(items))))))


def with_students(rng, problem):
    """The problem's courses as sections of offerings, with parts, parents and limits, and students who ask for them."""
    waiting, courses, offerings = list(problem.courses), [], []
    while waiting:
        configurations = []
        for _ in range(rng.choice([1, 1, 2])):
            parts = []
            while waiting and (not parts or rng.random() < 0.4):
                size = rng.randint(1, 3)
                parents = [*rng.choice(parts), None] if parts else [None]
                part = [
                    replace(each, limit=rng.choice([None, 2, 5]), parent=rng.choice(parents)) for each in waiting[:size]
                ]
                courses, waiting = courses + part, waiting[size:]
                parts.append(tuple(each.id for each in part))
            configurations += [tuple(rng.sample(parts, len(parts)))] if parts else []
        offerings.append(Offering(id=f"o{len(offerings)}", configurations=tuple(configurations)))
    names = [each.id for each in offerings]
    students = tuple(Student(name=f"s{n}", requests=some(rng, names, 0, 3)) for n in range(rng.randint(1, 9)))
    return replace(problem, courses=tuple(courses), offerings=tuple(offerings), students=students)


def clock_problem(seed, *, most_courses=9):
    rng = random.Random(seed)
    week = clock_week("ABCD", minutes=30, n_weeks=N_WEEKS)
    rooms = tuple(
        Room(
            name=f"r{n}", seats=rng.choice([None, 10, 40]), building=rng.choice("xy"), campus=rng.choice(["", "n", "s"])
        )
        for n in range(4)
    )

    def times():
        return tuple(
            TimeOption(
                days=some(rng, range(N_DAYS), 1, 2),
                start=rng.randint(16, 26),
                length=rng.randint(1, 4),
                weeks=frozenset(some(rng, range(N_WEEKS), 0, 2)),
                price=rng.choice([0, 0, 1, 3]),
            )
            for _ in range(rng.choice([1, 4, 8, 8, 70]))
        )

    def options():
        return tuple({some(rng, [room.name for room in rooms], 0, 2): None for _ in range(rng.randint(1, 4))})

    courses = tuple(
        Course(
            id=f"c{n}",
            name=f"c{n}",
            times=times(),
            rooms=options(),
            teachers=some(rng, "TUV", 0, 1),
            classes=some(rng, "KL", 0, 1),
            students=rng.choice([5, 20]),
            term=rng.choice(["", "", "", "other"]),
            weeks=rng.choice(["", "", "", "odd", "even"]),
            block=rng.choice(["b", *[""] * 12]),
            required=rng.random() < 0.6,
            lengths=(1,) * (rng.random() < 0.95),
        )
        for n in range(rng.randint(2, most_courses))
    )
    ids = [course.id for course in courses]

    def constraint():
        common = {
            "courses": tuple(rng.sample(ids, rng.randint(1, min(4, len(ids))))),
            "goal": rng.choice([None, "g", "h"]),
        }
        common["strength"] = rng.choice([1, 2, 0.5])
        slots = frozenset(week.slot(rng.randrange(N_DAYS), rng.randint(16, 28)) for _ in range(6))
        weeks = frozenset(some(rng, range(N_WEEKS), 0, 1))
        return rng.choice(
            [
                *[Relation(link=rng.choice(LINKS), size=rng.randint(1, 4), **common)] * 5,
                *[
                    Limit(
                        measure=rng.choice(MEASURES),
                        **{name: rng.randint(0, 3) for name in ("per_day", "per_week", "size", "pause")},
                        flat=rng.random() < 0.2,
                        scale=rng.randint(1, 4),
                        **common,
                    )
                ]
                * 3,
                TimeRule(slots=slots, weeks=weeks, flat=rng.random() < 0.3, start_only=rng.random() < 0.3, **common),
                TimeRule(subject=Resource("room", rng.choice(rooms).name), slots=slots, weeks=weeks),
                RoomCount(**common),
                RoomRule(options=options(), **common | {"goal": "g"}),
                OptionRule(times=rng.choice(courses).times[:2], **common | {"goal": "h"}),
            ]
        )

    problem = Problem(
        week=week,
        courses=courses,
        teachers=tuple(Teacher(name=name, part_time=name == "T") for name in "TUV"),
        classes=tuple(StudentClass(name=name) for name in "KL"),
        rooms=rooms,
        constraints=(OptionPrice(goal="time"), *(constraint() for _ in range(rng.randint(0, 8)))),
        weights={goal: rng.choice([0, weight]) * (goal != "walking") for goal, weight in DEFAULT_WEIGHTS.items()},
        electives_may_overlap=rng.random() < 0.5,
        travel=Travel(rooms={("r0", "r1"): rng.randint(0, 3)}, buildings=rng.randint(0, 1), campuses=rng.randint(0, 2)),
    )
    return (
        with_students(rng, replace(problem, weights={**problem.weights, "student_clash": 3})) if seed % 3 else problem
    )
