"""Few files ask what kind of week a problem has. The rest ask the model, the notation or the axis.

Each layer chooses once. To add a file here, take another off.
"""

import ast
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[1] / "src"
ELSEWHERE = ("engines/grid/", "engines/clock/", "engines/exam/", "importing/")

PERIODS_OR_CLOCK = {
    "model/problem.py",
    "model/validation.py",
    "spelling/notation/__init__.py",
    "formats/timetable/rows.py",
    "editing/contents.py",
    "editing/mends.py",
    "reports/axis.py",
    "reports/page/data.py",  # for its script
    "tt_app/board/records.py",
    "tt_cli/views/explain.py",
}
LECTURES_OR_EXAMS = {
    "model/problem.py",
    "model/validation.py",
    "spelling/notation/__init__.py",
    "formats/timetable/rows.py",
    "editing/contents.py",
    "reports/outputs.py",
    "tt_app/board/workbench.py",
}
# Only in clock time does a course list its times. These word it differently if it does.
LISTED_TIMES = {"diagnosis/counting/alone.py", "diagnosis/proof/statements.py", "scoring/layout.py"}
READER = "formats/workbook/read/times/week_kinds.py"  # decides which it is, by whether a course has a pattern
WEEK, ENGINE = "model/calendar.py", "engines/abilities.py"  # the week itself, and where an engine is chosen, ask both
# These are chosen by one of the above for one kind, and then read what only that kind has.
CLOCK_ONLY = {
    "spelling/notation/by_clock.py",
    "formats/timetable/clock_cells.py",
    "formats/workbook/read/times/clock_courses.py",
    "formats/itc/itc2019/solution.py",
}
EXAMS_ONLY = {
    "spelling/notation/by_sitting.py",
    "model/exam_validation.py",
    "formats/timetable/sitting_cells.py",
    "formats/workbook/read/exams/sittings.py",
    "diagnosis/proof/more_sittings.py",
    "reports/exams/schedule.py",
}

_KIND_CLASSES = {"PeriodCells", "ClockCells", "ClockNotation", "ClockAxis", "ClockDriver", "GridDriver"}
_KIND_KEYS = {"period", "days", "end"}  # of a time's record or columns
_KIND_HOLDERS = ("record", "(week)", "time_columns")


def _is_week(node):
    return isinstance(node, ast.Name | ast.Attribute) and any(
        word in ast.unparse(node).rpartition(".")[2] for word in ("week", "teaching", "real", "ticks")
    )


def _tested(node):
    """The expressions of which a node asks whether they are there."""
    match node:
        case ast.If(test=test) | ast.IfExp(test=test) | ast.UnaryOp(operand=test):
            return [test]
        case ast.NamedExpr(value=test) if ast.unparse(test).endswith(".time"):
            return [test]
        case ast.BoolOp(values=tests) | ast.comprehension(ifs=tests) | ast.Call(func=ast.Name("bool"), args=tests):
            return tests
        case ast.Call(func=ast.Name("any"), args=[ast.GeneratorExp(elt=test)]):
            return [test]
        case ast.Compare(left=left, comparators=[ast.Constant(None)]):
            return [left]
    return []


def asks_for_clock_time(node):
    match node:
        case ast.Attribute(value=owner, attr="minutes"):
            return _is_week(owner)
        case ast.Call(func=ast.Name("isinstance"), args=[_, classes]):
            return any(name in ast.unparse(classes) for name in _KIND_CLASSES)
        case ast.Compare(left=ast.Constant(key), ops=[ast.In() | ast.NotIn()], comparators=[holder]):
            return key in _KIND_KEYS and ast.unparse(holder).endswith(_KIND_HOLDERS)
    tested = (ast.unparse(test) for test in _tested(node) if isinstance(test, ast.Name | ast.Attribute))
    return any(text in ("place.time", "placement.time", "at.time") or text.endswith("bells.periods") for text in tested)


def asks_for_listed_times(node):
    return any(isinstance(test, ast.Attribute) and ast.unparse(test).endswith("course.times") for test in _tested(node))


def asks_for_exams(node):
    match node:
        case ast.Attribute(value=owner, attr="sittings"):
            return _is_week(owner)
        case ast.Call(func=ast.Name("isinstance"), args=[_, classes]):
            return "Session" in ast.unparse(classes) or "Sitting" in ast.unparse(classes)
    return any(isinstance(test, ast.Attribute) and test.attr == "sitting_slots" for test in _tested(node))


@pytest.fixture(scope="module")
def askers():
    found = {asks_for_clock_time: set(), asks_for_listed_times: set(), asks_for_exams: set()}
    for path in SOURCE.rglob("*.py"):
        name = path.relative_to(SOURCE).as_posix().removeprefix("tt_core/")
        if not name.startswith(ELSEWHERE):
            nodes = list(ast.walk(ast.parse(path.read_bytes())))
            for asks, names in found.items():
                names.update([name] * any(map(asks, nodes)))
    return found


def test_at_most_a_dozen_files_ask_for_periods_or_clock_time(askers):
    assert askers[asks_for_clock_time] - CLOCK_ONLY == PERIODS_OR_CLOCK | {ENGINE}
    assert len(PERIODS_OR_CLOCK | {READER, WEEK}) <= 12
    assert askers[asks_for_listed_times] - CLOCK_ONLY - PERIODS_OR_CLOCK == LISTED_TIMES


def test_each_layer_chooses_once_between_lectures_and_exams(askers):
    assert askers[asks_for_exams] - EXAMS_ONLY == LECTURES_OR_EXAMS | {ENGINE}
