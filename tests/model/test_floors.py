"""A floor is never above what exhaustive search finds for the teacher alone, and mostly equal to it."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from support import tiny_clock
from support.books import load

from tt_core.model import InputError, Limit, Resource, TimeRule, Timetable, cheapest_week, floors
from tt_core.model.fairness import bearer
from tt_core.model.resolve import by_teacher
from tt_core.scoring import check

SLOTS = ["Mon 1", "Mon 2", "Mon 3", "Tue 1", "Tue 2", "Tue 3"]
WEEK = {"Settings": "setting|value\ndays|Mon, Tue", "Periods": "period|break after\n1|\n2|yes\n3|"}


def floor(problem, name):
    return sum(goal.floor for goal in by_teacher(problem) if goal.subject.name == name)


def optimum(problem, name):
    """Over every timetable that keeps the rules; None if there is none."""
    meetings = [meeting for course in problem.courses for meeting in course.meetings]

    def costs(places):
        score = check(problem, Timetable(places))
        if len(places) == len(meetings) and not score.hard:
            yield sum(found.cost for found in score.violations if bearer(found.constraint) == name)
        elif len(places) < len(meetings) and all(found.kind in ("unplaced", "limit") for found in score.broken):
            course = problem.course[(meeting := meetings[len(places)]).course]
            for time, team in product(problem.times_offered(meeting), course.teams if course.teacher_choices else [()]):
                yield from costs({**places, meeting: problem.placement(time, course.rooms[0], team)})

    return min(costs({}), default=None)


def tiny_workbook(seed, folder):
    rng = random.Random(seed)

    def maybe(chance, *values):
        return rng.choice(values) if rng.random() < chance else ""

    def some(*counts):
        return ", ".join(rng.sample(SLOTS, rng.choice(counts)))

    courses, left, has_choices = [], 3, seed % 4 == 0
    while left:
        n = min(left, rng.choice([1, 1, 2]))
        left -= n
        courses.append(
            {
                "id": f"C{left}",
                "course": "Course",
                "teachers": rng.choice(["Vale", "Vale or Reed"]) if has_choices else "Vale",
                "per week": n,
                "length": maybe(0.15, 2),
                "weeks": maybe(0.2, "odd", "even"),
                "only at": maybe(0.5, some(1, 2, 3)),
                "days": maybe(0.4 * (n == 2), "MT"),
            }
        )
    if seed % 5 == 1 and courses[0]["per week"] == 1:  # in a block with somebody else's course, which has its own times
        courses = [{**course, "block": "B" * (course is courses[0])} for course in courses]
        courses.append({**courses[0], "id": "X", "teachers": "Reed", "only at": some(2, 3)})
    vale = {"teacher": "Vale", "avoid": maybe(0.8, f"{some(2, 3, 4)}, {some(1)} (0.5)"), "not at": maybe(0.3, some(1))}
    vale |= {column: maybe(0.3, "1 (soft)", "2 (soft)", "2") for column in ("max per day", "max in a row", "max days")}
    vale |= {"can teach": "Course (0.5)", "min load": maybe(0.7 * has_choices, "2", "3 (soft)")}
    sheets = {"Courses": courses, "Teachers": [vale]}
    return load(
        folder, **WEEK, **{name: [list(rows[0]), *map(list, map(dict.values, rows))] for name, rows in sheets.items()}
    )


def tiny_college(seed, _folder):
    rng, case, who = random.Random(seed), tiny_clock.random_problem(seed, "times"), Resource("teacher", "T")
    slots = frozenset(rng.sample(range(case.week.n_slots), case.week.n_slots // 4))
    wishes = (
        TimeRule(subject=who, goal="avoid", slots=slots),
        Limit(subject=who, goal="limits", measure=rng.choice(list(cheapest_week.DAY_MEASURES)), size=2, pause=seed % 2),
    )
    courses = tuple(replace(course, teachers=("T",), block="", rooms=((),), classes=()) for course in case.courses)
    if seed % 3:  # otherwise the times keep weeks of their own
        courses = tuple(replace(own, times=tuple(replace(t, weeks=frozenset()) for t in own.times)) for own in courses)
    return replace(case, courses=courses, constraints=wishes, weights={"teacher_idle": 4, "teacher_days": 1})


@pytest.mark.parametrize(("draw", "name"), [(tiny_workbook, "Vale"), (tiny_college, "T")])
def test_against_exhaustive_search(tmp_path, monkeypatch, draw, name):
    seen = Counter()
    for seed in range(60):
        try:
            problem = draw(seed, tmp_path)
        except InputError:
            continue
        if (best := optimum(problem, name)) is None:
            continue
        found = floor(problem, name)
        assert found <= best + 1e-9
        seen.update(solved=1, above_zero=best > 0, reached=best > 0 and found == pytest.approx(best))
        with monkeypatch.context() as patch:
            patch.setattr(cheapest_week, "MOST_STEPS", 3)
            patch.setattr(floors, "cheapest_week", cheapest_week.cheapest_week.__wrapped__)  # which keeps no answer
            assert floor(replace(problem), name) <= found
    assert seen["above_zero"] >= 20, seen
    assert seen["reached"] >= 0.7 * seen["above_zero"], seen


def test_more_meetings_than_wished_for_periods(tmp_path):
    """Of twelve meetings, four must be at avoided times. Trying every week would never show that."""
    courses = "id|course|teachers\n" + "\n".join(f"C{n}|Course {n}|Vale" for n in range(12))
    teachers = "teacher|avoid\nVale|Mon 5, Tue 5, Wed, Thu, Fri"
    problem = load(tmp_path, Courses=courses, Teachers=teachers, Periods="period\n1\n2\n3\n4\n5")
    assert floor(replace(problem, weights={"avoid": 10}), "Vale") == 40


def test_a_gap_between_pins_is_no_part_of_a_candidate_s_floor(tmp_path):
    courses = "id|course|teachers|pinned\nA|Art|Vale|Mon 1\nB|Biology|Vale|Mon 3\n"
    assert floor(load(tmp_path, Courses=courses), "Vale") == 4
    assert floor(load(tmp_path, Courses=courses + "C|Chemistry|Vale or Reed|"), "Vale") == 0


def test_a_like_teacher_s_perfect_week_is_no_use_at_times_that_one_cannot_or_would_not_have(tmp_path):
    """Each has two lessons, which cost nothing side by side on one day. Vale's week is found first."""
    names = ["Vale", "Reed", "Moss", "Dale"]
    courses = "id|course|teachers\n" + "\n".join(f"{name}{n}|{name} {n}|{name}" for name in names for n in (1, 2))
    teachers = "teacher|not at|avoid\nVale||\nReed|Mon 2, Tue 2|\nMoss||Mon 2, Tue 2\nDale|Mon|"
    problem = load(tmp_path, Courses=courses, Teachers=teachers, **WEEK)
    problem = replace(problem, weights={"teacher_idle": 4, "teacher_days": 3, "avoid": 2})
    assert [floor(problem, name) for name in names] == [0, 3, 2, 0]


def test_floors_follow_weights_that_are_changed_in_place(tmp_path):
    problem = load(tmp_path, Courses="id|course|teachers|pinned\nA|Art|Vale|Mon 1", Teachers="teacher|avoid\nVale|Mon")
    assert floor(problem, "Vale") == 10
    problem.weights["avoid"] = 3
    assert floor(problem, "Vale") == 3
