"""What offices need to say, from the file to the command's answer."""

import shutil
from pathlib import Path

import pytest
from support.books import save_csv
from support.commands import result_of, rows_of, tt

CASES = Path(__file__).parents[1] / "cases" / "saying"


@pytest.fixture
def case(tmp_path, monkeypatch):
    def copy(name):
        shutil.copytree(CASES / name, tmp_path, dirs_exist_ok=True)

    monkeypatch.chdir(tmp_path)
    return copy


def edit(path, *pairs):
    text = Path(path).read_text(encoding="utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    Path(path).write_text(text, encoding="utf-8")


def solved(source="in", *options):
    """Each course's days and periods."""
    done = tt("solve", source, "--moves", 20_000, "--jobs", 1, "--formats", "csv", "--out", "out", *options)
    assert done.exit_code == 0, done.output
    found = {}
    for row in rows_of("out/timetable.csv"):
        found.setdefault(row["course"], []).append((row["day"], int(row["period"])))
    return found


def test_availability_differs_by_term(case):
    case("availability-per-term")
    for terms in ((), ("--term", "autumn")):
        at = solved("in", *terms)
        assert at["B"][0][0] == "Thu" and (terms or at["A"][0][0] == "Mon")


def test_a_year_long_course_must_suit_both_terms(case):
    case("availability-per-term")
    edit("in/Courses.csv", ("autumn", "year"))
    done = tt("check", "in")
    assert done.exit_code == 3 and "in spring" in done.output and "in autumn" in done.output


def test_a_period_is_left_between_campuses(case):
    case("two-campuses")
    assert 'column "campus"' in " ".join(tt("check", "in").output.split())
    edit("in/Rooms.csv", ("building", "campus"))
    at = solved()
    assert {at["A"][0][1], at["B"][0][1]} == {1, 3}


def test_a_break_is_time_to_travel_and_explain_says_what_to_set(case):
    pytest.importorskip("ortools")
    case("two-campuses")
    edit("in/Rooms.csv", ("building", "campus"))
    edit("in/Courses.csv", ("1-3", "1-2"))
    done = tt("explain", "in")
    assert done.exit_code == 3 and 'Set "campus travel" to 0' in done.stdout
    save_csv(Path("in/Periods.csv"), "period|break after\n1|yes\n2|")
    assert len(solved()) == 2


def test_pins_over_a_hard_limit_are_seen_and_over_a_soft_one_are_priced(case):
    case("soft-daily-limit")
    done = tt("check", "in")
    assert done.exit_code == 3 and "at most 3 periods a day" in " ".join(done.output.split())
    edit("in/Teachers.csv", (",3", ",3 (soft)"))
    assert solved()["E"][0][0] != "Mon"
    assert result_of("out")["costs"]["limits"] == 10


@pytest.fixture
def mwf(case):
    case("mwf-same-time")
    edit("in.csv", ("per week", "per week,days"), (",3\n", ',3,"MWF, TR"\n'), (",2\n", ',2,"MWF, TR"\n'))


def test_meetings_share_a_period_on_their_days(mwf):
    at = solved("in.csv")
    days = {name: " ".join(day for day, _ in each) for name, each in at.items()}
    assert days == {"Algebra": "Mon Wed Fri", "Biology": "Mon Wed Fri", "Chemistry": "Tue Thu"}
    assert [len({period for _, period in each}) for each in at.values()] == [1, 1, 1]


def test_from_an_earlier_timetable_only_the_course_that_must_move_does(mwf):
    before = solved("in.csv")
    shutil.copy("out/timetable.csv", "earlier.csv")
    save_csv(Path("in/Teachers.csv"), f"teacher|not at\nTeacher A|Wed {before['Algebra'][0][1]}")
    shutil.copy("in.csv", "in/Courses.csv")
    after = solved("in", "--from", "earlier.csv")
    assert [name for name in before if before[name] != after[name]] == ["Algebra"]
    assert len(result_of("out")["changes"]) == 3


@pytest.mark.parametrize(
    ("first", "second", "status"), [("Thu|2", "Tue|2", 0), ("Tue|2", "Thu|3", 1), ("Tue|2", "Fri|2", 1)]
)
def test_a_timetable_is_held_to_the_days_in_any_order(case, first, second, status):
    save_csv(Path("in.csv"), "id|course|classes|days\nC|Chemistry|Y1|MW, TR")
    save_csv(Path("list.csv"), f"id|meeting|day|period\nC|1|{first}\nC|2|{second}")
    done = tt("check", "in.csv", "list.csv")
    assert done.exit_code == status and ("in one period on Mon/Wed or Tue/Thu" in done.stdout) == bool(status)


def test_the_rule_same_period(case):
    case("mwf-same-time")
    save_csv(Path("in/Rules.csv"), "rule|courses\nsame period|Algebra, Chemistry\n同じ時限|Biology")
    shutil.copy("in.csv", "in/Courses.csv")
    periods = {name: {period for _, period in each} for name, each in solved().items()}
    assert len(periods["Algebra"] | periods["Chemistry"]) == len(periods["Biology"]) == 1


def test_nobody_stands_to_spare_an_avoided_period(case):
    case("overfull-room-preferred")
    solved()
    assert [row["rooms"] for row in rows_of("out/timetable.csv")] == ["Mid", "Mid"]


def test_explain_offers_overlapping_electives_before_removing_a_course(case):
    pytest.importorskip("ortools")
    case("explain-misses-electives")
    said = tt("explain", "in.csv", "--lang", "en").stdout
    assert 0 < said.index("electives may overlap") < said.index("Remove")


def test_a_break_may_lie_between_courses_that_are_back_to_back(case):
    case("back-to-back-lunch")
    assert solved() == {"A": [("Mon", 2)], "B": [("Mon", 3)]}
    manual = (CASES.parents[2] / "docs" / "workbook.md").read_text(encoding="utf-8")
    assert "A break, such as lunch, may lie between" in manual
