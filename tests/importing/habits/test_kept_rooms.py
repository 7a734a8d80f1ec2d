import csv
from pathlib import Path

import pytest

import tt_core

CASES = Path(__file__).parents[2] / "cases" / "habits"
HEADER = "Code,Course,Teacher,Day,Period,Room"
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


@pytest.mark.parametrize("with_column", [True, False])
def test_each_course_keeps_its_kind_of_room_and_its_seats(draft, with_column):
    with (CASES / "room-type-ignored" / "list.csv").open(encoding="utf-8") as file:
        lines = [",".join(row if with_column else row[:7] + row[8:]) for row in csv.reader(file)]
    found = draft(lines)
    assert found.rooms("Titration Practical") == {"1001"}
    assert found.rooms("Field Survey") == {"FLD"}
    assert found.rooms("World History") == ({"C10", "C11"} if with_column else {"C10"})
    assert found.course("World History").students == 90 * with_column
    assert (found.problem.room["1001"].type == "Lab Room") == with_column


def test_english_stays_off_the_sports_grounds_and_each_sport_on_its_own(draft):
    found = draft("sports-grounds")
    assert found.rooms("英語A") == {"1A101", "1A102"}
    assert found.rooms("体育(野球)") == {"野球場"}
    assert found.rooms("体育(サッカー)") == {"第1サッカー場"}


def test_a_laboratory_numbered_like_the_classrooms_is_told_by_its_use(draft):
    subjects = ("HIS", "LAW", "ART", "ECO", "GEO")
    lines = [
        f"{subject}{room},{subject} {topic},{subject} Teacher,{day},{room - 100},{room}"
        for room, topic in ((101, "Methods"), (102, "Readings"))
        for subject, day in zip(subjects, DAYS, strict=True)
    ]
    lines += ["CHE1,Titration,Ann Vale,Mon,3,103", "CHE2,Synthesis,Ann Vale,Tue,3,103", "MUS1,Organ,Bo Reed,Tue,3,104"]
    found = draft([HEADER, *lines])
    assert found.rooms("HIS Methods") == {"101", "102"}
    assert (found.rooms("Titration"), found.rooms("Organ")) == ({"103"}, {"104"})


def test_a_lecture_and_its_practical_each_keep_their_room(draft):
    found = draft([HEADER, "P1,Physics,Ann Vale,Mon,1,101", "P1,Physics,Ann Vale,Thu,3,Physics Lab"])
    assert [rooms for _, rooms in found.solved()["Physics"]] == [("101",), ("Physics Lab",)]


def test_a_course_goes_only_where_one_as_large_has_been(draft):
    lines = ["L1,Torts,Ann Vale,Mon,1,101,200", "H1,Rome,Bo Reed,Mon,1,102,20", "A1,Colour,Cy Moss,Tue,1,103,60"]
    found = draft([f"{HEADER},Students", *lines])
    assert (found.rooms("Torts"), found.rooms("Colour")) == ({"101"}, {"101", "103"})
    assert found.rooms("Rome") == {"101", "102", "103"}


def test_a_place_that_holds_many_is_no_clash_and_keeps_its_name(draft, tmp_path):
    sports = [f"S{n},{name},Coach {name},Wed,3,Meadow" for n, name in enumerate(("Archery", "Cricket", "Rugby"))]
    found = draft([HEADER, *sports, "L1,Torts,Ann Vale,Mon,1,101"])
    assert found.broken() == []
    result = tt_core.solve(found.problem, moves=2000, jobs=1)
    tt_core.write(result, tmp_path / "new")
    assert (tmp_path / "new" / "timetable.csv").read_text(encoding="utf-8").count("Meadow") == 3
    assert "Meadow" in (tmp_path / "new" / "timetable.html").read_text(encoding="utf-8")
    for name in ("timetable.csv", "timetable.xlsx"):
        assert tt_core.read_timetable(tmp_path / "new" / name, found.problem).placements == result.timetable.placements


def test_two_courses_in_one_room_stay_a_clash(draft):
    assert draft([HEADER, "L1,Torts,Ann Vale,Mon,1,101", "H1,Rome,Bo Reed,Mon,1,101"]).broken() == ["clash"]


def test_a_shared_place_cannot_have_times_of_its_own(tmp_path):
    (tmp_path / "Courses.csv").write_text("course,classes,rooms\nRugby,1A,Meadow")
    (tmp_path / "Rooms.csv").write_text("room,many at once,not at\nMeadow,yes,Mon")
    with pytest.raises(tt_core.InputError, match="no times of its own"):
        tt_core.read(tmp_path)


def test_rooms_that_a_section_lists_for_all_its_meetings_are_a_choice(draft):
    lines = []
    for day, other, name in (("Mon", "Tue", "Optics"), ("Wed", "Thu", "Waves")):
        lines += [f"{name}1,{name},Ann Vale,{own},1,101+202" for own in (day, other)]
        lines += [f"X{day},Torts {day},Bo Reed,{day},1,101", f"X{other},Rome {other},Cy Moss,{other},1,202"]
    found = draft([HEADER, *lines])
    assert "room-lists" in found.habits
    assert found.rooms("Optics") == {"101", "202", "101+202"}


def test_a_section_that_lists_a_laboratory_and_a_classroom_keeps_both(draft):
    lines = ["Code,Course,Teacher,Day,Time,Room"]
    for day, other, name in (("Mon", "Tue", "Optics"), ("Wed", "Thu", "Waves")):
        lines += [f"{name}1,{name},Ann Vale,{when},101+Lab 2" for when in (f"{day},9:00-12:00", f"{other},9:00-10:00")]
        lines += [f"X{day},Torts {day},Bo Reed,{day},9:00-10:00,101", f"X{other},Rome,Cy Moss,{other},9:00-10:00,Lab 2"]
    optics = [course for course in draft(lines).problem.courses if course.name == "Optics"]
    by_length = sorted(optics, key=lambda course: course.times[0].length)
    assert [[rooms for rooms in course.rooms if len(rooms) == 1] for course in by_length] == [[("101",)], [("Lab 2",)]]


def test_public_hand_outs_have_no_inferred_size_or_type(draft, tmp_path):
    lines = ["L1,Torts,Ann Vale,Mon,1,101,7771", "H1,Rome,Bo Reed,Mon,1,102,20", "S1,Rugby,Cy Moss,Tue,1,Gym,30"]
    result = tt_core.solve(draft([f"{HEADER},Students", *lines]).problem, moves=100, jobs=1)
    for public in (False, True):
        tt_core.write(result, tmp_path / str(public), public=public)
        page = (tmp_path / str(public) / "timetable.html").read_text(encoding="utf-8")
        assert ('"seats":7771' in page, ",7771," in page, '"about":"special"' in page) == (not public,) * 3
