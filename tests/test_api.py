import multiprocessing
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from support.commands import write_courses

import tt_core
from tt_core import (
    Constraint,
    Course,
    InputError,
    Limit,
    Link,
    Measure,
    Meeting,
    Period,
    Placement,
    Problem,
    Relation,
    Resource,
    Room,
    RoomRule,
    StudentClass,
    Teacher,
    TimeRule,
    Timetable,
    Week,
)
from tt_core.search import restarts
from tt_core.search.executors import processes
from tt_core.search.job import ScoreMismatchError
from tt_core.search.run import Run

COURSE = Course(id="A", name="Algebra", classes=("1",), teachers=("T",), rooms=(("R",),), lengths=(1, 1))
SMALL = Problem(
    week=Week(days=("Mon", "Tue"), periods=(Period(name="1"), Period(name="2"))),
    courses=(COURSE,),
    teachers=(Teacher(name="T"),),
    classes=(StudentClass(name="1"),),
    rooms=(Room(name="R"),),
)


def course(**changes):
    return {"courses": (replace(COURSE, **changes),)}


def rule(constraint):
    return {"constraints": (constraint,)}


def test_read_solve_check_write(courses):
    problem = tt_core.read(courses)
    result = tt_core.solve(problem, moves=2000, settings={"avoid": 3})
    assert (result.status, result.problem.weights["avoid"], len(result.timetable.placements)) == ("complete", 3, 48)
    assert tt_core.check(result.problem, result.timetable) == result.score
    written = tt_core.write(result, "out", formats=["csv"])
    assert tt_core.read_timetable(written.paths[0], problem) == result.timetable


def test_the_public_names_exist_and_importing_them_is_light():
    assert all(getattr(tt_core, name) for name in tt_core.__all__)
    code = "import sys, tt_cli.app; print(sorted({'numpy', 'openpyxl', 'multiprocessing', 'rich'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (course(teachers=("Nobody",)), r"Course\('A'\).teachers names 'Nobody', which is not in Problem.teachers"),
        (course(teachers="T"), "teachers must be a tuple, not a str"),
        (course(teachers=("T", "T")), "has 'T' more than once"),
        (course(classes=("2",)), "not in Problem.classes"),
        (course(rooms=("R",)), "must be a tuple"),
        (course(rooms=(["R"],)), "must be a tuple"),
        (course(rooms=(("S",),)), "not in Problem.rooms"),
        (course(lengths=(0,)), "lengths.* whole number from 1"),
        (course(lengths=(1.5,)), "lengths.* whole number"),
        (course(students=2**40), "students must be"),
        (course(weeks="third"), "weeks must be one of"),
        ({"courses": (COURSE, COURSE)}, "Problem.courses has 'A' more than once"),
        ({"courses": (replace(COURSE, block="b"), Course(id="B", name="B", block="b"))}, "as many meetings"),
        ({"week": Week(days=(), periods=(Period(name="1"),))}, "n_days"),
        ({"week": Week(days=("Mon",), periods=(Period(name="1"),) * 33)}, "n_periods"),
        ({"rooms": (Room(name="R", seats=-1),)}, "seats"),
        ({"classes": (StudentClass(name="1", part_of="1"),)}, "circle"),
        ({"classes": (StudentClass(name="1", part_of="0"),)}, "part_of names '0'"),
        ({"weights": {"avoid": float("nan")}}, "weights"),
        (rule(TimeRule(slots=frozenset({4}))), "slots.* from 0 to 3, not 4"),
        (rule(TimeRule(slots=frozenset(), subject=Resource("room", "T"))), "not in Problem.rooms"),
        (rule(TimeRule(slots=frozenset(), goal="g", strength=-1)), "strength"),
        (rule(RoomRule(options=(("S",),))), "not in Problem.rooms"),
        (rule(Limit(measure=Measure.LOAD, per_day=-1)), "per_day"),
        (rule(Limit(measure="load")), "must be a Measure"),
        (rule(Relation(link=Link.SAME_DAY, courses=("A",), others=("Z",))), "not in Problem.courses"),
        (rule(Constraint()), "subclasses"),
    ],
)
def test_a_malformed_problem_is_refused(changes, message):
    problem = replace(SMALL, **changes)
    with pytest.raises(InputError, match=message):
        tt_core.solve(problem)
    with pytest.raises(InputError, match=message):
        tt_core.check(problem, Timetable({}))


@pytest.mark.parametrize(
    ("meeting", "placement"),
    [(("Z", 1), (0, ("R",))), (("A", 3), (0, ("R",))), (("A", 1), (4, ("R",))), (("A", 1), (0, ("S",)))],
)
def test_a_timetable_of_another_problem_is_refused(meeting, placement):
    with pytest.raises(InputError, match="placements"):
        tt_core.check(SMALL, Timetable({Meeting(*meeting): Placement(*placement)}))


@pytest.mark.parametrize("options", [{}, {"time": 5}, {"method": "paper"}, {"jobs": 2, "time": 5}])
@pytest.mark.parametrize("changes", [{}, {"courses": ()}, course(lengths=())])
def test_trivial_problems_are_complete(changes, options):
    result = tt_core.solve(replace(SMALL, **changes), first=True, **options)
    assert result.status == "complete" and result.first_feasible_seconds is not None


def test_the_best_restart_wins_term_by_term(courses):
    result = tt_core.solve(tt_core.read(courses), moves=300, restarts=6)
    best = 0
    for term in ("spring", "autumn"):
        runs = [each for each in result.restarts if each.terms == (term,)]
        assert [each.index for each in runs] == list(range(6)) and len({each.soft for each in runs}) > 1
        assert [each for each in runs if each.chosen] == [min(runs, key=lambda each: (each.hard, each.soft))]
        best += min((each.hard, each.soft) for each in runs)[1]
    assert result.score.soft == best


@pytest.mark.parametrize("start_method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()}))
@pytest.mark.parametrize(
    "options", [{"moves": 2000, "restarts": 4}, {"moves": 4, "restarts": 30, "first": True, "method": "paper"}]
)
def test_jobs_do_not_change_the_result(courses, monkeypatch, start_method, options):
    problem = tt_core.read(courses)
    alone = tt_core.solve(problem, seed=5, **options)
    assert len(alone.restarts) > 2
    monkeypatch.setattr(multiprocessing, "get_start_method", lambda allow_none=False: start_method)
    pool = processes.ProcessExecutor
    monkeypatch.setattr(processes, "ProcessExecutor", lambda jobs, warn, **_: pool(jobs, warn, takes_part=False))
    pooled = tt_core.solve(problem, seed=5, jobs=2, **options)
    assert (pooled.timetable, pooled.moves, pooled.notes) == (alone.timetable, alone.moves, ())
    assert not multiprocessing.active_children()


def test_an_easy_problem_starts_no_process(courses, monkeypatch):
    monkeypatch.setattr(processes, "monotonic", lambda: 0.0)  # however slow the machine is
    monkeypatch.setattr(processes.ProcessExecutor, "_start", lambda _: pytest.fail("started a worker"))
    assert tt_core.solve(tt_core.read(courses), first=True, jobs=8).status == "complete"


def test_a_script_needs_no_main_guard(courses):
    Path("script.py").write_text(
        "import multiprocessing, tt_core\nmultiprocessing.set_start_method('spawn')\n"
        "print(tt_core.solve(tt_core.read('courses.csv'), time=0.4).status)"
    )
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, timeout=60)
    assert (done.stdout, done.stderr) == ("complete\n", "")


def test_a_time_too_short_to_begin_still_gives_every_term_a_run(courses):
    result = tt_core.solve(tt_core.read(courses), time=1e-9)
    assert {each.terms for each in result.restarts if each.chosen} == {("spring",), ("autumn",)}


@pytest.mark.parametrize("field", ["soft", "unplaced", "broken"])
def test_a_kernel_that_miscounts_is_a_loud_error(courses, monkeypatch, field):
    class Miscounting(Run):
        def outcome(self):
            outcome = super().outcome()
            return replace(outcome, **{field: getattr(outcome, field) + 1})

    monkeypatch.setattr(restarts, "Run", Miscounting)
    with pytest.raises(ScoreMismatchError, match="disagree"):
        tt_core.solve(tt_core.read(courses), moves=1000)


def test_a_term_brings_along_those_that_overlap_it(tmp_path):
    extra = [[term, term, term, "Class 9", "", "", ""] for term in ("1Q", "2Q", "3Q")]
    problem = tt_core.read(write_courses(tmp_path / "c.csv", ["spring"], extra))
    result = tt_core.solve(problem, terms=["１q"], first=True)
    assert {each.term for each in result.problem.courses} == {"1Q", "2Q", "spring"}
    assert "spring, 2Q included too" in result.notes[0]("en")
    assert list(tt_core.solve(problem, terms=["3Q"], first=True).timetable.placements) == [Meeting("3Q", 1)]


def test_a_term_brings_along_those_that_a_rule_binds_to_it(courses):
    problem = tt_core.read(courses)
    tied = replace(problem, constraints=(Relation(link=Link.SAME_START, courses=("spring1", "autumn1")),))
    assert len(tt_core.solve(tied, terms=["spring"], first=True).timetable.placements) == 48


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    root = Path(__file__).parents[1]
    monkeypatch.chdir(tmp_path)
    shutil.copytree(root / "examples", "examples")
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    for block in blocks:
        exec(block, {})
    assert len(blocks) == 3 and Path("fisheries-timetable/timetable.csv").exists()
