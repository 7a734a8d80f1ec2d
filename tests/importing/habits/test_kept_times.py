from pathlib import Path

import pytest

import tt_core

CASES = Path(__file__).parents[2] / "cases" / "habits"
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
IN_CLOCK_TIME = "Course,Section,Title,Days,Times,Location,Instructor"


def starts(found, name):
    return {time.start * found.problem.week.minutes // 60 for time in found.course(name).times}


def test_evening_courses_stay_in_the_evening_and_the_others_out_of_it(draft):
    found = draft("evening-to-daytime")
    assert (starts(found, "Torts"), starts(found, "Tax Law (part-time)")) == ({9, 13}, {18})


def test_evening_courses_that_clash_are_given_other_evenings(draft):
    evenings = [f"LW70{n},001,{name},T,18:00-20:50,N10{n},Ann Vale" for n, name in enumerate(("Tax", "Shipping"))]
    others = ["LW705,001,Trusts,W,18:00-19:20,N101,Bo Reed", "LW106,001,Torts,M,9:00-11:50,N101,Bo Reed"]
    found = draft([IN_CLOCK_TIME, *evenings, *others])
    assert starts(found, "Tax") == {18}
    solved = found.solved()
    assert solved["Tax"][0][0].days != solved["Shipping"][0][0].days


def test_saturday_courses_stay_on_saturday(draft):
    days = (*DAYS, "Sat", "Sat")
    found = draft(["Course,Teacher,Day,Period", *(f"C{n},Ann Vale,{day},{1 + n % 2}" for n, day in enumerate(days))])
    on_saturday = {name for name, [(time, _)] in found.solved().items() if time.days == (5,)}
    assert on_saturday == {"C5", "C6"}


def test_a_school_that_teaches_six_days_has_no_weekend(draft):
    lines = [f"{name},{name} Teacher,{day},{n}" for n, name in enumerate(("Maths", "Art"), 1) for day in ("Tue", "Sat")]
    assert "weekend" not in draft(["Course,Teacher,Day,Period", *lines]).habits


def test_night_classes_keep_the_late_periods(draft):
    lines = [f"Torts {n},Ann Vale,1A,{day},{n}" for n, day in enumerate(DAYS, 1)]
    lines += [f"Night {n},Bo Reed,1N,{day},{6 + n % 2}" for n, day in enumerate(DAYS)]
    solved = draft(["Course,Teacher,Class,Day,Period", *lines]).solved()
    assert {name.split()[0] for name, [(time, _)] in solved.items() if time.start >= 5} == {"Night"}
    assert all(time.start >= 5 for name, [(time, _)] in solved.items() if "Night" in name)


@pytest.mark.parametrize("seed", [1, 2])
def test_pairs_stay_and_so_does_the_free_day(draft, seed):
    found = draft("paired-days-lost", dropped_habits=["teacher-days"])
    assert found.habits["paired-days:2"].evidence.en.startswith("12 of 12 courses")
    for (first, _), (second, _) in found.solved(seed).values():
        assert first.start == second.start
        assert first.days + second.days in ((0, 3), (1, 4))
    assert "free-days" in found.habits


def test_a_few_courses_show_no_free_day(draft):
    assert set(draft(["Course,Teacher,Day,Period", "Torts,Ann Vale,Mon,1", "Rome,Bo Reed,Tue,2"]).habits) == set()


def test_a_rarely_used_period_stays_with_the_course_that_had_it(draft):
    lines = [f"C{day}{period}{n},T{day}{n},{day},{period}" for day in DAYS for period in range(1, 5) for n in range(7)]
    solved = draft(["Course,Teacher,Day,Period", *lines, "Choir,Ann Vale,Tue,5", "Band,Bo Reed,Thu,5"]).solved()
    assert {name for name, [(time, _)] in solved.items() if time.start == 4} == {"Choir", "Band"}


def test_no_laboratory_is_put_over_lunch(draft):
    found = draft("lab-over-lunch")
    assert [period.break_after for period in found.problem.week.periods] == [False, True, False, False, False]
    assert all(time.start != 1 for [(time, _)] in found.solved().values() if time.length == 2)


def test_a_course_that_ran_over_lunch_still_may(draft):
    lines = (CASES / "lab-over-lunch" / "list.csv").read_text(encoding="utf-8").splitlines()
    found = draft(
        [*lines, '生物演習,白井 次郎,2A,"木1,2"', '物理演習,赤井 花子,2B,"金1,2"', '野外実習,青井 一郎,2C,"火1,2,3,4"']
    )
    assert "break:2" in found.habits
    assert [course.name for course in found.problem.courses if course.through_break] == ["野外実習"]
    assert found.broken() == []


def with_column(case, folder, change):
    for path in (CASES / case / "in").iterdir():
        text = path.read_text(encoding="utf-8")
        (folder / path.name).write_text(change(text) if path.name == "Courses.csv" else text, encoding="utf-8")
    return tt_core.solve(tt_core.read(folder), moves=2000, jobs=1).status


def test_an_all_day_laboratory_can_be_let_through_the_break(tmp_path):
    def allowed(text):
        return text.replace("length", "length,through break").replace("Vale,4", "Vale,4,yes")

    assert with_column("lab-through-lunch", tmp_path, str) == "impossible"
    assert with_column("lab-through-lunch", tmp_path, allowed) == "complete"


def test_a_teacher_of_one_week_is_busy_only_then(tmp_path):
    def in_weeks(text):
        return text.replace("Vale, Reed", "Vale (W3), Reed").replace("Vale, Fern", "Vale (W9), Fern")

    assert with_column("relay-lecture", tmp_path, str) == "impossible"
    assert with_column("relay-lecture", tmp_path, in_weeks) == "complete"


def test_a_sections_rows_keep_to_different_days(draft):
    lines = ["EE100,001,Circuits,M,9:00-9:50,N101,Ann Vale", "EE100,001,Circuits,W,10:00-10:50,N101,Ann Vale"]
    found = draft([IN_CLOCK_TIME, *lines, "EE200,001,Signals,M,10:00-10:50,N102,Bo Reed"])
    (first, _), (second, _) = found.solved()["Circuits"]
    assert first.days != second.days
    assert not found.problem.notes or {note.kind for note in found.problem.notes} == {"no-classes"}


def test_so_do_those_of_a_grid_whose_lessons_are_named_by_codes(draft):
    rows = ["9:00-9:55,CS240,,MA101", "10:00-10:55,,CS240,", "11:00-11:55,PH110,,"]
    found = draft([",Monday,Tuesday,Wednesday", *rows])
    assert "different-days" in found.habits
    (first, _), (second, _) = found.solved()["CS240"]
    assert first.days != second.days


def test_long_meetings_keep_the_afternoon_and_short_ones_the_morning(draft):
    lines = [f"Optics {n},Ann Vale,{day},3-4" for n, day in enumerate(DAYS)]
    lines += [f"Torts {n}{period},Bo Reed,{day},{period}" for n, day in enumerate(DAYS) for period in (1, 2)]
    solved = draft(["Course,Teacher,Day,Period", *lines]).solved()
    assert {(time.length, time.start) for [(time, _)] in solved.values()} == {(2, 2), (1, 0), (1, 1)}


def test_a_code_that_two_teachers_share_out_is_one_section(draft):
    teachers = {"Mon": "Ann Vale", "Tue": "Ann Vale", "Thu": "Bo Reed", "Fri": "Bo Reed"}
    found = draft(
        ["Code,Course,Teacher,Day,Period", *(f"JP101,Japanese,{who},{day},2" for day, who in teachers.items())]
    )
    assert [course.id for course in found.problem.courses] == ["JP101/1", "JP101/2"]
    assert len({time.days for time, _ in found.solved()["Japanese"]}) == 4
