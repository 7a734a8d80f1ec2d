"""What `check` and `solve` say about how the input was read, and about what it leaves out."""

import json

from support.books import save
from support.commands import tt

from tt_core import read
from tt_core.scoring.coverage import not_covered

FULL = "course|classes|teachers|rooms|students\na|x|T|21|9\nb|y|U|22|9"


def book(folder, courses, **sheets):
    return save(folder / "in.xlsx", {"Courses": courses, **sheets})


def solve(path):
    return tt("solve", path, "--first", "--jobs", 1, "--formats", "csv", "--out", path.parent / "out")


def test_warnings_are_grouped_and_the_worst_leads(tmp_path):
    rows = (
        "course|classes|teachers|credits\n"
        + "".join(f"c{i}|k{i}|Staff|2\n" for i in range(30))
        + "a|x|山田\nb|y|山田(非)"
    )
    path = book(tmp_path, rows)
    clash, staff, more, remark = tt("check", path).stderr.splitlines()
    assert ("山田(非)" in clash, 'Courses!C2: "Staff"' in staff, "Passed over" in remark) == (True, True, True)
    assert more.startswith("  29 more like it: Courses!C3, Courses!C4")
    listed = json.loads(tt("check", path, "--json").stdout)["warnings"]
    assert [each["severity"] for each in listed] == ["clash", *["assumed"] * 30, "remark"]
    assert (listed[30]["cell"], listed[30]["kind"]) == ("Courses!C31", "no-teacher")


def test_one_mistake_in_many_cells_is_told_once(tmp_path):
    done = tt("check", book(tmp_path, "course|classes|length\n" + "".join(f"c{i}|x|90\n" for i in range(20))))
    first, more = done.stderr.splitlines()
    assert (done.exit_code, "Courses!C2" in first, "19 more like it" in more) == (2, True, True)


def test_check_says_what_each_column_was_taken_for_and_which_terms_overlap(tmp_path):
    path = book(tmp_path, "subject|cohort|semester|credits\na|x|spring|2\nb|x|1Q\nc|x|autumn")
    lines = [" ".join(line.split()) for line in tt("check", path).stdout.splitlines()]
    expected = [
        "Courses!B1 cohort -> classes x",
        "Courses!D1 credits -> (not read) 2",
        "spring overlaps 1Q",
        "autumn overlaps no other",
    ]
    assert [line for line in expected if line not in lines] == []
    record = json.loads(tt("check", path, "--json").stdout)
    assert [each["taken_for"] for each in record["columns"]] == ["course", "classes", "term", None]
    assert {each["name"]: each["overlaps"] for each in record["terms"]} == {
        "spring": ["1Q"],
        "1Q": ["spring"],
        "autumn": [],
    }


def test_complete_says_what_it_does_not_cover(tmp_path):
    path = book(tmp_path, "course|Faculty\na|T\nb|T")
    for shown in (solve(path).stdout, tt("check", path, tmp_path / "out" / "timetable.csv").stdout):
        expected = ("Complete", "no teachers were given", "no classes were given", "no rooms were given", "Courses!B1")
        assert [words for words in expected if words not in shown] == []
    assert "Not covered" not in solve(book(tmp_path, FULL, Rooms="room|seats\n21|9\n22|9")).stdout


def test_gaps_in_some_courses_are_counted_at_their_first_cell(tmp_path):
    problem = read(book(tmp_path, FULL + "\nc|none||21\nd|x|T|online", Rooms="room|seats\n21|9\n22"))
    assert [(note.origin.cell, note.text.en.partition(" (")[0]) for note in not_covered(problem)] == [
        ("Courses!C4", "1 course with no teacher"),
        ("Courses!B4", "1 course with no class"),
        ("Courses!E4", "1 course with no number of students"),
        ("Rooms!3:3", "1 room with no number of seats"),
    ]
    unlisted = not_covered(read(book(tmp_path, FULL + "\nc|x|T")))
    assert [(note.kind, note.origin.cell) for note in unlisted] == [("rooms", "Courses!D4"), ("seats", "Courses!D2")]
