"""Many like violations are reported as one."""

from itertools import combinations

import pytest
from support import hand_scored
from support.books import load

import tt_core
from tt_core import Timetable
from tt_core.scoring import as_json, words


def overlaps(tmp_path, n_by_class):
    """The reported overlaps of electives that all meet at once, each for two periods."""
    rows = [f"{name}{n}|{name}{n}|{name}|no|2" for name, size in n_by_class.items() for n in range(size)]
    problem = load(
        tmp_path,
        Courses="\n".join(["id|course|classes|required|length", *rows]),
        Settings="setting|value\nelectives may overlap|yes",
    )
    meetings = [course.meetings[0] for course in problem.courses]
    score = tt_core.check(problem, Timetable({m: problem.placement(problem.times_offered(m)[0]) for m in meetings}))
    items = [item for item in as_json(problem, score, "en")["violations"] if item["goal"] == "elective_overlap"]
    assert sum(item["cost"] for item in items) == pytest.approx(score.costs["elective_overlap"])
    return items


def test_a_few_pairs_are_listed_one_by_one(tmp_path):
    items = overlaps(tmp_path, {"A": 3})
    assert [(len(item["meetings"]), "count" in item) for item in items] == [(2, False)] * 3


def test_a_crowd_is_one_item_for_each_class(tmp_path):
    items = overlaps(tmp_path, {"A": 10, "B": 4})
    assert [(len(item["meetings"]), item["count"]) for item in items] == [(10, 45), (4, 6)]
    assert items[0]["message"].startswith("45 pairs among 10 meetings, such as: A0")


@pytest.mark.parametrize(("weight", "hard"), [("2", 0), ("hard", 66)])
def test_the_pairs_that_fail_a_rule_at_one_time_are_one_item_whatever_their_classes(tmp_path, weight, hard):
    names = [f"C{n}" for n in range(12)]
    problem = load(
        tmp_path,
        Courses="\n".join(["id|course|classes", *(f"{name}|{name}|K{name}" for name in names)]),
        Rules=f"rule|courses|weight\nnot together|{', '.join(names)}|{weight}",
    )
    meetings = [course.meetings[0] for course in problem.courses]
    score = tt_core.check(problem, Timetable({m: problem.placement(problem.times_offered(m)[0]) for m in meetings}))
    (found,) = [violation for violation in score.violations if violation.kind == "relation"]
    assert (found.count, found.amount, set(found.meetings)) == (66, 66, set(meetings))
    assert (score.hard, found.cost) == (hard, 0 if hard else 132)


def test_a_catalogue_in_clock_time_has_each_overlapping_pair_once(tmp_path):
    terms = ("spring", "1Q", "2Q")
    rows = [f"C{n}|C{n}|A|no|{terms[n % 3]}|lecture" for n in range(40)]
    problem = load(
        tmp_path,
        Courses="\n".join(["id|course|classes|required|term|pattern", *rows]),
        Patterns="pattern|days|start|minutes\nlecture|MW|9:00, 9:30, 10:00|60\nlecture|WF|9:00|75\nlecture|TR|9:00|60",
        Settings="setting|value\nelectives may overlap|yes",
    )
    times = {course.meetings[0]: course.times[n % 5] for n, course in enumerate(problem.courses)}
    timetable = Timetable({meeting: problem.placement(time) for meeting, time in times.items()})
    overlapping = [
        (a, b)
        for a, b in combinations(times, 2)
        if times[a].overlaps(times[b])
        and {problem.course[a.course].term, problem.course[b.course].term} != {"1Q", "2Q"}
    ]
    found = [
        violation for violation in tt_core.check(problem, timetable).violations if violation.goal == "elective_overlap"
    ]
    assert sum(violation.count for violation in found) == len(overlapping) > 5 * len(found)
    assert all(tuple(sorted(violation.meetings[:2])) in map(tuple, map(sorted, overlapping)) for violation in found)
    assert all(any({*pair} <= {*violation.meetings} for violation in found) for pair in overlapping)


def idle_items(**places):
    """Year Y has two departments and two streams, so four groups of students, two in each department."""
    courses = [hand_scored.course(name, classes="Y") for name in places] + [
        hand_scored.course(stream, classes=stream) for stream in ("S1", "S2")
    ]
    problem = hand_scored.problem(courses, weights={"student_idle": 4})
    score = hand_scored.score(problem, **places)
    items = [item for item in as_json(problem, score, "en")["violations"] if item["goal"] == "student_idle"]
    assert sum(item["cost"] for item in items) == pytest.approx(score.costs["student_idle"])
    return items


def test_a_short_report_lists_every_idle_day():
    assert len(idle_items(a=0, b=2, c=6, d=8, e=12, f=15)) == 12


def test_a_long_report_lists_a_few_idle_days_of_a_class_one_by_one(monkeypatch):
    monkeypatch.setattr(words, "MOST_IN_FULL", 0)
    assert [(item["amount"], "count" in item) for item in idle_items(a=0, b=2, c=6, d=8)] == [(1, False)] * 8


def test_a_long_report_has_many_idle_days_of_a_class_and_its_streams_as_one(monkeypatch):
    monkeypatch.setattr(words, "MOST_IN_FULL", 0)
    items = idle_items(a=0, b=2, c=6, d=8, e=12, f=15)
    assert [(item["resource"]["name"], item["count"], item["amount"], item["cost"]) for item in items] == [
        ("D1", 6, 8, 16),
        ("D2", 6, 8, 16),
    ]
    assert [meeting["id"] for meeting in items[0]["meetings"]] == list("abcdef")
    assert [(slot["day"], slot["period"]) for slot in items[0]["slots"]] == [
        ("Mon", 2),
        ("Tue", 2),
        ("Wed", 2),
        ("Wed", 3),
    ]
    assert items[0]["message"].endswith("(Mon 2), and 5 more like it in that class")
