"""A cell means the same on periods and in clock time."""

import pytest
from support.books import load, older, refused

import tt_core
from tt_core.model import occurrences

PERIODS = "period|start|end|break after\n1|9:00|10:30\n2|10:40|12:10|yes\n3|13:00|14:30\n4|14:40|16:10"
ROOMS = "room|building|campus\nA1|A|North\nB1|B|North\nS1|S|South"
# One course that writes its time out puts the whole workbook in clock time.
both_kinds = pytest.mark.parametrize("pattern", ["", "Tue 9:00-10:30"], ids=["periods", "clock"])


def is_complete(folder, pattern, *courses, settings="", **sheets):
    """Each course is its room, its length and its pin on Monday."""
    rows = [f"c{n}|c{n}|none|T|{course}" for n, course in enumerate(courses)]
    lines = ["id|course|classes|teachers|rooms|length|pinned|pattern", *rows, f"x|x|none||none|||{pattern}"]
    settings = f"setting|value\n{settings}"
    problem = load(folder, Courses="\n".join(lines), Periods=PERIODS, Rooms=ROOMS, Settings=settings, **sheets)
    return tt_core.solve(problem, moves=2000, restarts=1, jobs=1, seed=1).status == "complete"


@both_kinds
@pytest.mark.parametrize(
    ("setting", "room", "first", "second", "fits"),
    [
        ("building travel|15", "B1", 1, 2, False),
        ("building travel|15 min", "A1", 1, 2, True),
        ("building travel|10", "B1", 1, 2, True),
        ("building travel|15", "B1", 2, 3, True),
        ("campus travel|45 min", "S1", 1, 2, False),
        ("campus travel|45 min", "S1", 2, 3, True),
        ("campus travel|1 h", "S1", 2, 3, False),
        ("campus travel|1 h", "S1", 1, 3, True),
        ("campus travel|1 period", "S1", 3, 4, False),
    ],
)
def test_travel(tmp_path, pattern, setting, room, first, second, fits):
    assert is_complete(tmp_path, pattern, f"A1|1|Mon {first}", f"{room}|1|Mon {second}", settings=setting) == fits


@both_kinds
@pytest.mark.parametrize(
    ("column", "limit", "fits"),
    [
        ("max per day", "2 meetings", True),
        ("max per day", "1 meeting", False),
        ("max per day", "5 hours", True),
        ("max per day", "4 hours", False),
        ("max per day", "4 periods", True),
        ("max per day", "2 periods", False),
        ("max in a row", "190 min", True),
        ("max in a row", "3 hours", False),
        ("max in a row", "2 periods", True),
        ("max in a row", "1 period", False),
    ],
)
def test_limits(tmp_path, pattern, column, limit, fits):
    teachers = f"teacher|{column}\nT|{limit}"
    assert is_complete(tmp_path, pattern, "A1|2|Mon 1", "A1|1|Mon 3", Teachers=teachers) == fits


@both_kinds
@pytest.mark.parametrize(("minutes", "room", "cost"), [(10, "B1", 0), (15, "B1", 5), (15, "S1", 5)])
def test_a_student_needs_the_time_between_buildings_too(tmp_path, pattern, minutes, room, cost):
    courses = f"id|course|rooms|pinned|pattern\na|a|A1|Mon 1\nb|b|{room}|Mon 2\nx|x|none||{pattern}"
    sheets = {"Enrolments": "student|course\nS|a, b", "Settings": f"setting|value\nbuilding travel|{minutes}"}
    problem = load(tmp_path, Courses=courses, Periods=PERIODS, Rooms=ROOMS, **sheets)
    assert tt_core.solve(problem, moves=2000, restarts=1, jobs=1).score.costs["student_clash"] == cost


@both_kinds
@pytest.mark.parametrize("code", ["A", ""])
@pytest.mark.parametrize(
    ("cells", "held"),
    [
        ("Mon 1-2, Wed 4||A1, B1|", [(0, "09:00", "12:10", "A1"), (2, "14:40", "16:10", "B1")]),
        ("|Thu/Mon|B1|Mon 3-4, Thu", [(0, "13:00", "14:30", "B1"), (3, "13:00", "16:10", "B1")]),
    ],
)
def test_meetings_of_two_lengths(tmp_path, pattern, code, cells, held):
    header = "id|course|term|teachers|rooms|length|pinned|days|pinned rooms|only at|pattern"
    problem = load(
        tmp_path,
        Courses=f"{header}\n{code}|Algebra|spring|T or U|A1, B1|2+1|{cells}\nx|x|spring||none||||||{pattern}",
        Periods=PERIODS,
        Rooms=ROOMS,
        Terms="term|first day|last day\nspring|2027-04-05|2027-04-16",
        Changes="change|course|date\ncancel|Algebra|2027-04-12 ~ 2027-04-16",
        Rules="rule|courses\nnot together|Algebra, x",
    )
    result = tt_core.solve(problem, moves=2000, restarts=1, jobs=1)
    own = [one for one in occurrences(problem, result.timetable) if one.meeting.course != "x" and one.status == "held"]
    assert result.status == "complete" and len({one.teachers for one in own}) == 1
    assert sorted((one.day, f"{one.start:%H:%M}", f"{one.end:%H:%M}", *one.rooms) for one in own) == held


@pytest.mark.parametrize(("value", "periods"), [("15", "period\n1\n2"), ("1", PERIODS), ("90", PERIODS)])
def test_a_time_between_buildings_that_periods_cannot_keep_is_refused(tmp_path, value, periods):
    sheets = {"Courses": "course|classes\na|x", "Rooms": ROOMS, "Periods": periods}
    settings = f"setting|value\nbuilding travel|{value}"
    assert list(refused(load, tmp_path, Settings=settings, **sheets)) == ["Settings!B2"]
    assert "building-travel" in [note.kind for note in load(tmp_path, Settings=f"{settings}\nformat|2", **sheets).notes]


def test_a_slip_for_a_later_column_is_refused_unless_the_workbook_is_older(tmp_path):
    problem = older(tmp_path, Courses="course|classes\na|x", Terms="term|swap dyas\nspring|2027-07-20 Mon")
    assert problem.terms[0].swap_days == ()


def tied_to_two_lengths(folder, pattern, *rows):
    header = "id|course|classes|teachers|rooms|length|per week|block|together|pattern|pinned"
    return load(folder, Courses="\n".join((header, *rows, f"x|x|none||none|||||{pattern}")), Periods=PERIODS)


@both_kinds
@pytest.mark.parametrize("order", [1, -1])
def test_a_block_starts_with_both_meetings_of_two_lengths(tmp_path, pattern, order):
    rows = ["a|a|1A|T|none|2+1||B|||Mon 1, Wed 4", "b|b|1A|U|none||2|B"][::order]
    problem = tied_to_two_lengths(tmp_path, pattern, *rows)
    result = tt_core.solve(problem, moves=2000, restarts=1, jobs=1)
    starts = {"a": set(), "b": set(), "x": set()}
    for meeting, place in result.timetable.placements.items():
        starts[meeting.course[0]].add(place.start)
    assert result.status == "complete" and starts["a"] == starts["b"] and len(starts["b"]) == 2


@pytest.mark.parametrize(("own", "other", "cell"), [
    ("B|", "||B", "H3"), ("B|", "2+1+1||B", "H3"), ("B|", "||B||MW 9:00-10:30", "H3"), ("|J", "|||J", "I3"),
])  # fmt: skip
def test_a_row_that_cannot_go_with_two_lengths_is_told_so_once(tmp_path, own, other, cell):
    rows = (f"a|a|1A|T|none|2+1||{own}", f"b|b|1B|U|none|{other}")
    with pytest.raises(tt_core.InputError) as refusal:
        tied_to_two_lengths(tmp_path, "Tue 9:00-10:30", *rows)
    (note,) = refusal.value.notes
    assert f"{note.origin.column}{note.origin.row}" == cell
    assert "the length 2+1, so this row needs 2 meetings a week and no pattern" in note.text.en


def test_a_yes_under_together_joins_no_meetings_of_two_lengths(tmp_path):
    rows = ("a|a|1A|T|none|2+1|||yes", "b|b|1B|U|none|2+1|||yes", "c|c|1C|V|none||||yes")
    problem = tied_to_two_lengths(tmp_path, "Tue 9:00-10:30", *rows)
    assert [course.id for course in problem.courses] == ["a/1", "a/2", "b/1", "b/2", "c", "x"]


@both_kinds
def test_two_lengths_reach_a_row_by_way_of_another(tmp_path, pattern):
    rows = ["a|a|1A|T|none|2+1||B", "b|b|1B|U|none||2|B|J"]
    problem = tied_to_two_lengths(tmp_path, pattern, *rows, "c|c|1C|U|none||2||J")
    assert {course.classes for course in problem.courses if course.teachers == ("U",)} == {("1B", "1C")}
    with pytest.raises(tt_core.InputError):
        tied_to_two_lengths(tmp_path, pattern, *rows, "c|c|1C|U|none||1||J")


def test_a_second_meeting_joins_no_block_that_was_typed(tmp_path):
    rows = ["a|a|1A|T|none|2+1||B", "b|b|1B|U|none||2|B", "c|c|1C|V|none||1|B/2", "d|d|1D|W|none||1|B/2"]
    block = {course.id: course.block for course in tied_to_two_lengths(tmp_path, "Tue 9:00-10:30", *rows).courses}
    assert block["a/2"] == block["b/2"] != block["c"] == block["d"]
