"""Each teacher's page, their figures in result.json, and that none of it is public."""

import html
import json
import random
from dataclasses import replace

import pytest
from support import clock_problems, random_problems
from support.books import load
from support.choices import with_choices

from tt_core import Result
from tt_core.advice.trial_moves import MoveTester
from tt_core.advice.wishes import prospect
from tt_core.api import judge
from tt_core.model import InputError, Meeting, Placement, Timetable
from tt_core.model.fairness import bearer
from tt_core.reports import write_outputs
from tt_core.reports.teachers import teacher_page, teachers_page
from tt_core.scoring import check
from tt_core.scoring.teachers import unavoidable
from tt_core.search.repairs import quick_repairs

SHEETS = {
    "Courses": """id|course|classes|teachers|pinned|avoid
        A|Art|1A|Vale||Tue 1 (0.5)
        B|Biology|1A|<b>Reed</b>|Mon 2|
        C|Chemistry|1B|Moss or Vale||""",
    "Teachers": "teacher|avoid|max load|can teach\nVale|Mon 1, Tue 2|3|\n<b>Reed</b>|Mon||\nMoss|||Chemistry (0.5)",
    "Periods": "period\n1\n2",
    "Settings": "setting|value\ndays|Mon, Tue",
    "Goals": "goal|weight\nload_balance|0\ndaily_load|0\nteacher_days|0",
}
PLACES = {"A": Placement(0), "B": Placement(1), "C": Placement(1, teachers=("Moss",))}


@pytest.fixture
def result(tmp_path):
    return judge(load(tmp_path, **SHEETS), Timetable({Meeting(name, 1): place for name, place in PLACES.items()}))


def page_of(result, name, language="en"):
    return html.unescape(teacher_page(result, language, name).decode())


def test_the_figures(result, tmp_path):
    folder = write_outputs(result, tmp_path / "out").folder
    assert json.loads((folder / "result.json").read_bytes())["teachers"] == [
        {"name": "Vale", "load": 1, "cost": 10, "floor": 0},
        {"name": "<b>Reed</b>", "load": 1, "cost": 10, "floor": 10},
        {"name": "Moss", "load": 1, "cost": 5, "floor": 0},
    ]
    assert unavoidable(result.problem, result.score) == 10
    page = (folder / "teachers.html").read_text(encoding="utf-8")
    assert (page.count("<section"), page.count('<rect class="loss"')) == (3, 3)
    assert "<b>Reed" not in page


def test_what_meeting_a_wish_would_cost_the_others(result):
    page = page_of(result, "Vale")
    assert "≤ 3" in page
    assert "Art [A]: Mon 1 → Tue 1. Cost to others: +5 (avoided times +5). To this teacher: −10." in page
    assert "Reed" not in page
    assert "Mon 2 (Moss) → Mon 2 (Vale). Cost to others: ±0. To this teacher: −5." in page_of(result, "Moss")
    assert "ほかへのコスト: +5" in page_of(result, "Vale", "ja")


def test_what_stands_in_the_way(result):
    page = page_of(result, "<b>Reed</b>")
    assert "Biology [B] is pinned to Mon 2." in page
    assert "No timetable could lower this teacher's cost" in page


def test_others_make_way_at_a_price(tmp_path):
    sheets = {
        "Courses": "id|course|classes|teachers\nA|Art|1A|Vale\nB|Biology|1A|Reed",
        "Teachers": "teacher|avoid\nVale|Mon 1\nReed|Mon 1 (0.5)",
        "Periods": "period\n1\n2",
        "Settings": "setting|value\ndays|Mon",
    }
    timetable = Timetable({Meeting("A", 1): Placement(0), Meeting("B", 1): Placement(1)})
    page = page_of(judge(load(tmp_path, **sheets), timetable), "Vale")
    assert "at Mon 2, class 1A has Biology [B]" in page
    assert "Art [A]: Mon 1 → Mon 2; Biology [B]: Mon 2 → Mon 1. Cost to others: +5" in page


@pytest.mark.parametrize(("strength", "n_searches"), [(0.25, 1), (1, 2)])
def test_a_second_start_is_searched_only_if_the_first_raises_the_total_cost(tmp_path, strength, n_searches):
    """Vale gains 5 at either start, and whoever makes way loses 2.5 or 10."""
    sheets = {
        "Courses": "id|course|classes|teachers\nA|Art|1A|Vale\nB|Biology|1A|Reed\nC|Chemistry|1A|Moss",
        "Teachers": f"teacher|avoid\nVale|Mon 1 (0.5)\nReed|Mon 1 ({strength})\nMoss|Mon 1 ({strength})",
        "Periods": "period\n1\n2\n3",
        "Settings": "setting|value\ndays|Mon",
    }
    problem, starts = load(tmp_path, **sheets), []
    timetable = Timetable({Meeting(name, 1): Placement(slot) for slot, name in enumerate("ABC")})
    (wish,) = (found for found in check(problem, timetable).violations if found.goal == "avoid")

    def repair(tester, meeting, start):
        starts.append(start)
        return quick_repairs(tester, meeting, start)

    way = prospect(MoveTester(problem, timetable, goals=True), wish, repair).way
    assert (len(starts), way.is_whole, way.others) == (n_searches, True, {"avoid": 10 * strength})


def scattered(problem, rng):
    """As an office's own timetable may be: with clashes, and with meetings left out."""
    places = {}
    for course in problem.courses:
        team = rng.choice(course.teams) if course.teacher_choices else ()
        for meeting in course.meetings:
            if course.rooms and (times := problem.times_offered(meeting)) and rng.random() < 0.9:
                places[meeting] = problem.placement(rng.choice(times), rng.choice(course.rooms), team)
    return Timetable(places)


@pytest.mark.parametrize("draw", [random_problems.random_problem, clock_problems.clock_problem])
def test_any_problem_gets_a_page_with_every_unmet_wish(draw):
    n_unmet = n_ways = 0
    for seed in range(16):
        problem = with_choices(seed, draw(seed)) if seed % 2 else draw(seed)
        problem = replace(problem, weights={**problem.weights, "teacher_idle": 4, "teacher_days": 1})
        timetable = scattered(problem, random.Random(seed))
        result = Result(problem=problem, timetable=timetable, score=check(problem, timetable), status="incomplete")
        page = teachers_page(result, "en").decode()
        wishes = [found for found in result.score.violations if found.constraint and bearer(found.constraint)]
        assert page.count('<div class="unmet">') == len(wishes)
        n_unmet, n_ways = n_unmet + len(wishes), n_ways + page.count("Cost to others")
    assert n_unmet >= n_ways > 3


def test_none_of_it_is_public(result, tmp_path):
    written = write_outputs(result, tmp_path / "public", public=True)
    assert "teachers.html" not in [path.name for path in written.paths]
    for path in written.paths:
        assert not any(word in path.read_bytes() for word in (b'"floor"', b"fairness", b"unavoidable"))
    (tmp_path / "mixed").mkdir()
    (tmp_path / "mixed" / "teachers.html").write_bytes(teacher_page(result, "en", "Vale"))
    with pytest.raises(InputError, match=r"teachers\.html"):
        write_outputs(result, tmp_path / "mixed", public=True)
