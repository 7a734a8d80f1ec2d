import pickle
import random
import re
from pathlib import Path

import pytest
from support.commands import tt
from support.fet_files import activity, among, fet_text, rooms, rule, slots

from tt_core import InputError, Meeting, Placement, Timetable, check, read, read_timetable, solve
from tt_core.formats.fet import locked_fet
from tt_core.formats.fet.reader import KINDS

ACTIVITIES = [activity(1, duration=2), activity(2, "T2", "G2", Number_Of_Students=4), activity(3, Active=False)]
TIME = [
    rule("ActivityPreferredStartingTime", Activity_Id=1, Preferred_Day="Tue", Preferred_Hour="h2"),
    rule("ActivityPreferredStartingTime", Activity_Id=3, Preferred_Day="Tue", Preferred_Hour="h2"),
    rule("ActivityPreferredStartingTimes", 90, Activity_Id=2, **slots("Preferred_Starting_Time", "Wed6")),
    rule("MinDaysBetweenActivities", 95, Consecutive_If_Same_Day=True, **among(1, 2, 3), MinDays=1),
    rule("TeacherMaxDaysPerWeek", Teacher_Name="T1", Max_Days_Per_Week=1),
]
SPACE = [
    rule("ActivityPreferredRoom", Activity_Id=1, Room="V"),
    rule("TeacherHomeRooms", Teacher="T2", **rooms("R2", "Tiny")),
]
TEXT = fet_text(ACTIVITIES, TIME, SPACE)
KEEP = "Keep_Same_Room_In_A_Building"


@pytest.fixture
def write(tmp_path):
    def write(data, name="school.fet"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return tmp_path / name

    return write


def line_of(text, word):
    return text[: text.index(word)].count("\n") + 1


def test_what_is_read(write):
    problem = read(write(TEXT))
    assert [(c.id, c.lengths, c.students, c.rooms) for c in problem.courses] == [
        ("1", (2,), 20, (("V", "R1", "R2"), ("V", "R1", "R3"))),
        ("2", (1,), 4, (("R2",), ("Tiny",))),
    ]
    assert {c.name: c.members for c in problem.classes if c.members} == {
        "Y": ("S1", "S2", "S3", "G3"),
        "G1": ("S1", "S2"),
        "G2": ("S2", "S3"),
    }
    assert problem.weights == {"ActivityPreferredStartingTimes": 1, "MinDaysBetweenActivities": 1}


def test_an_activity_with_no_room_constraint_has_no_room(write):
    assert read(write(fet_text([activity(1)]))).courses[0].rooms == ((),)


@pytest.mark.parametrize(("teachers", "students"), [("T1 T2", "G2"), ("T2", "S1"), ("T2", "G1 G3")])
def test_a_home_room_is_only_for_an_activitys_one_teacher_or_set(write, teachers, students):
    homes = [rule("TeacherHomeRoom", Teacher="T1", Room="R1"), rule("StudentsSetHomeRoom", Students="G1", Room="R1")]
    assert read(write(fet_text([activity(1, teachers, students)], [], homes))).courses[0].rooms == ((),)


@pytest.mark.parametrize(("starts", "hard"), [((0, 6), 0), ((0, 2), 1)])
def test_fet_7_asks_for_days_with_a_tag(write, starts, hard):
    wish = rule("TeachersActivityTagMinHoursDaily", Activity_Tag="lab", Minimum_Hours_Daily=2, Minimum_Days_With_Tag=2)
    problem = read(write(fet_text([activity(n, tags="lab", duration=2) for n in (1, 2)], [wish])))
    timetable = Timetable({Meeting(str(n), 1): Placement(start) for n, start in enumerate(starts, 1)})
    assert check(problem, timetable).hard == hard


@pytest.mark.parametrize(
    ("kind", "fields", "kept", "broken"),
    [
        ("RoomsMaxActivitiesPerTeacher", {"Max_Activities_Per_Teacher": 1}, ["R1 R2 R3", "R1 V R2"], ["R3 R2 R3"]),
        ("RoomMaxActivitiesPerTeacher", {"Room": "V", "Max_Activities_Per_Teacher": 1}, ["R1 R1 V"], ["V R1 V"]),
        ("TeacherMaxActivitiesInRoom", {"Teacher": "T2", "Room": "R1", "Max_Activities_In_Room": 0}, ["R1 R1 R2"], []),
        ("RoomsMaxActivitiesPerTeacher", {"Max_Activities_Per_Teacher": 2, KEEP: True}, ["R1 R3 R1"], ["R1 R2 R3"]),
        (
            "RoomMaxActivitiesPerTeacher",
            {"Room": "R3", "Max_Activities_Per_Teacher": 2, KEEP: True},
            ["R1 R2 R3", "V V V"],
            ["R1 V R3", "R3 R3 R3"],
        ),
    ],
)
def test_fet_7_limits_a_teachers_activities_in_a_room(write, kind, fields, kept, broken):
    space = [rule("SubjectPreferredRooms", Subject="Maths", **rooms("R1", "R2", "R3", "V")), rule(kind, **fields)]
    problem = read(write(fet_text([activity(1), activity(2), activity(3, "T1 T2")], [], space)))
    for names in (*kept, *broken):
        options = (("V", "R1", f"R{2 + n % 2}") if each == "V" else (each,) for n, each in enumerate(names.split(), 1))
        timetable = Timetable({Meeting(str(n), 1): Placement(n, each) for n, each in enumerate(options, 1)})
        assert bool(check(problem, timetable).hard) == (names in broken)
    assert solve(problem, first=True).status == "complete"


def as_fet_7(text):
    text = re.sub(r"(Teacher|Students|Subject|Activity_Tag)_Name>", r"\1>", text.replace("6.8.5", "7.10.0"))
    text = re.sub(r"Preferred_(?:Starting_)?(Day|Hour)>", r"\1>", text).replace("Number_Of", "Number_of")
    return text.replace("</Name>", "</Name><Long_Name>long</Long_Name><Code></Code>")


def as_fet_5(text):
    text = text.replace("<Mode>Official</Mode>", "").replace("<fet ", "<!DOCTYPE FET>\n<fet ")
    return re.sub(r"<(Day|Hour)>(<Name>\w+</Name>)\n</\1>", r"\2", text)


@pytest.mark.parametrize(
    "saved",
    [
        as_fet_5,
        as_fet_7,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("UTF-8", "Shift_JIS").replace("</Mode>", "</Mode><!-- 時間割 -->").encode("cp932"),
    ],
)
def test_other_versions_and_encodings_are_the_same_problem(write, saved):
    assert read(write(saved(TEXT))) == read(write(TEXT))


@pytest.mark.parametrize("text", [TEXT, as_fet_7(TEXT), TEXT.replace(">R1<", "> R&amp;1 &lt;b&gt;<")], ids=range(3))
def test_a_locked_file_holds_the_timetable_and_allows_no_other(write, text):
    path = write(text)
    result = solve(pickle.loads(pickle.dumps(read(path))), moves=2000)
    path.unlink()
    assert (result.status, result.score.soft) == ("complete", 0)
    locked = write(locked_fet(result.problem, result.timetable), "locked.fet")
    assert read_timetable(locked, result.problem) == result.timetable
    assert solve(read(locked), first=True, seed=7).timetable == result.timetable
    assert locked.read_text().count("<Preferred_Day>") > text.count("<Preferred_Day>")  # FET 7.0 reads no other


@pytest.mark.parametrize("space", ["", "<Space_Constraints_List/>", "<!-- </Space_Constraints_List> -->"])
def test_locks_find_their_place_in_a_file_without_space_constraints(write, space):
    problem = read(write(re.sub(r"(?s)<Space_Constraints_List>.*</Space_Constraints_List>", space, TEXT)))
    timetable = Timetable({Meeting("1", 1): Placement(7, ("R1",))})
    assert read_timetable(write(locked_fet(problem, timetable), "locked.fet"), problem) == timetable


def test_fets_list_of_activities(write):
    rows = "<Activity><Id>{}</Id><Day>{}</Day><Hour>h6</Hour><Room>R2</Room></Activity>\n"
    problem = read(write(TEXT))
    path = write(
        f"<Activities_Timetable>{rows.format(2, 'Wed')}{rows.format(9, 'Wed')}</Activities_Timetable>", "a.xml"
    )
    with pytest.raises(InputError, match="line 2: there is no active activity with the id 9"):
        read_timetable(path, problem)
    earlier = read_timetable(path, problem, earlier=True)
    assert earlier.placements == {Meeting("2", 1): Placement(17, ("R2",))}
    assert [each.kind for each in check(problem, earlier).violations] == ["unplaced"]


def test_what_is_not_supported_is_refused_by_name_and_count(write):
    odd = [
        *[rule("TeachersMaxRoomChangesPerDay", Max_Room_Changes_Per_Day=1)] * 2,
        rule("TeachersMaxThreeConsecutiveDays", Active=False),
        rule("TeachersMaxGapsPerDay", 50, Max_Gaps=1),
        rule("TeachersMaxGapsPerWeek", Max_Gaps=1, Except_Fridays=True),
    ]
    path = write(fet_text(ACTIVITIES, [*TIME, *odd], SPACE, mode="Terms"))
    with pytest.raises(InputError) as error:
        read(path)
    *refused, way_on = (note.text.en for note in error.value.notes)
    assert refused == [
        "the mode Terms is not supported, only Official",
        "TeachersMaxRoomChangesPerDay is not supported (2 constraints)",
        "TeachersMaxGapsPerDay with a weight below 100% is not supported (1 constraint)",
        "TeachersMaxGapsPerWeek with <Except_Fridays> is not supported (1 constraint)",
    ]
    assert "FET may reject" in way_on
    assert "--skip-unsupported" in tt("check", path).stderr
    skipped = read(path, skip_unsupported=True)
    assert [note.text.en for note in skipped.notes] == [f"{each}: skipped" for each in refused]
    assert skipped == read(write(TEXT))


@pytest.mark.parametrize(
    ("suffix", "mode"),
    [
        *((each, "Mornings_Afternoons") for each in ("ma10", "morocco8-of-a-school", "algeria40-snapshot-3-jul-2019")),
        ("bp", "Block_Planning"),
        ("mathmake", "Terms"),
    ],
)
def test_fet_5_gives_its_mode_in_its_version(write, suffix, mode):
    with pytest.raises(InputError, match=f"line 2: the mode {mode} is not supported"):
        read(write(fet_text(ACTIVITIES, version=f"5.27.3-{suffix}", mode="")))
    assert not read(write(fet_text(ACTIVITIES, version="5.27.3-snapshot-1-jan-2016", mode=""))).notes


@pytest.mark.parametrize(
    "text",
    [
        fet_text(ACTIVITIES, version="5.20.0", mode="").replace("</fet>", "<Exception_Teachers_One_Day_List/></fet>"),
        fet_text(ACTIVITIES, version="5.44.0-algeria", mode="Official"),
        fet_text(ACTIVITIES, [rule("TeacherMaxDaysPerWeek", Teacher="nobody")], mode="Mornings_Afternoons"),
    ],
    ids=["by a list", "whatever else it says", "before any mistake"],
)
def test_other_signs_of_a_mode(write, text):
    with pytest.raises(InputError, match="the mode Mornings_Afternoons is not supported"):
        read(write(text))


def test_a_wish_to_end_the_day(write):
    problem = read(write(fet_text([activity(1), activity(2)], [rule("ActivityEndsStudentsDay", 90, Activity_Id=1)])))
    timetables = [Timetable({Meeting("1", 1): Placement(1), Meeting("2", 1): Placement(other)}) for other in (0, 2, 8)]
    assert [check(problem, each).soft for each in timetables] == [0, 0.9, 0]


def test_a_first_timetable_takes_a_preferred_room_that_is_free(write):
    wish = rule("SubjectPreferredRoom", 95, Subject="Maths", Room="R1")
    problem = read(write(fet_text([activity(n, "", "") for n in range(1, 16)], [], [wish])))
    assert {place.rooms for place in solve(problem, first=True).timetable.placements.values()} == {("R1",)}


def test_a_floating_lunch_break(write):
    hours = {"Interval_Start_Hour": "h3", "Interval_End_Hour": "h5", "Maximum_Hours_Daily": 1}
    problem = read(write(fet_text([activity(1, duration=2)], [rule("TeachersMaxHoursDailyInInterval", **hours)])))
    broken = [check(problem, Timetable({Meeting("1", 1): Placement(start)})).hard for start in range(5)]
    assert broken == [0, 0, 1, 0, 0]


def test_a_virtual_room_with_too_many_combinations_gets_some(write, monkeypatch):
    monkeypatch.setattr("tt_core.formats.fet.virtual_rooms.MOST_WAYS", 3)
    problem = read(write(TEXT.replace("<Room>V<", "<Room>W<")))
    assert problem.courses[0].rooms == (("W [R1]", "R1", "R3"), ("W [R2]", "R2", "Tiny"))
    assert "only 2 are allowed" in problem.notes[0].text.en
    lock = rule("ActivityPreferredRoom", Activity_Id=1, Room="W", Real_Room=["R2", "R3"])
    with pytest.raises(InputError, match="ActivityPreferredRoom with a virtual room of over 3 combinations"):
        read(write(fet_text(ACTIVITIES, [], [lock])))


def test_a_lock_that_the_file_has_is_not_written_again(write):
    problem = read(write(fet_text([activity(1)], TIME[:1], [rule("ActivityPreferredRoom", Activity_Id=1, Room="R1")])))
    locked = locked_fet(problem, Timetable({Meeting("1", 1): Placement(7, ("R1",))}))
    assert locked.count(b"<ConstraintActivityPreferred") == 2


@pytest.mark.parametrize(
    ("kind", "whose"), [("Teacher", {"Teacher": "T1"}), ("Students", {}), ("Activities", among(1, 2))]
)
def test_fet_7s_pair_of_slots_of_which_one_stays_free(write, kind, whose):
    pair = {"First_Time_Slot": [{"Day": "Mon", "Hour": "h2"}], "Second_Time_Slot": [{"Day": "Tue", "Hour": "h1"}]}
    wish = rule(f"{kind}PairOfMutuallyExclusiveTimeSlots", **whose, **pair)
    problem = read(write(fet_text([activity(1, duration=2), activity(2)], [wish])))
    timetables = [Timetable({Meeting("1", 1): Placement(n), Meeting("2", 1): Placement(6)}) for n in (0, 1, 2)]
    assert [check(problem, each).hard for each in timetables] == [1, 1, 0]


@pytest.mark.parametrize(
    ("time", "space", "words"),
    [
        ([rule("BreakTimes", **slots("Break_Time", "Mon3"))] * 2, [], "FET ignores this one"),
        ([rule("ActivitiesNotOverlapping", 50, **among(1, 2))], [], "FET charges by the hour"),
        ([], [SPACE[0], rule("ActivitiesSameRoomIfConsecutive", **among(1, 2))], "unlike in FET"),
    ],
)
def test_where_we_differ_from_fet_there_is_a_warning(write, time, space, words):
    (note,) = read(write(fet_text([activity(1, duration=2), activity(2, "T2", "G3", duration=2)], time, space))).notes
    assert words in note.text.en


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<Teacher_Name>T1", "<Teacher_Name>T11", "there is no teacher 'T11'; is it 'T1'"),
        ("<Students>G2", "<Students>G9", "there is no students set 'G9'"),
        ("<Preferred_Room>Tiny", "<Preferred_Room>Huge", "there is no room 'Huge'"),
        ("<Preferred_Starting_Day>Wed", "<Preferred_Starting_Day>Sun", "there is no day 'Sun'"),
        ("<Activity_Id>3", "<Activity_Id>4", "there is no activity with the id '4'"),
        ("<Duration>2", "<Duration>0", "<Duration> must be a whole number, 1 or more"),
        ("Percentage>95", "Percentage>nan", "the weight must be a number from 0 to 100"),
        ("<Id>2<", "<Id>01<", "two activities have the id 1"),
        ("</MinDays>", "</Days>", "not well-formed XML"),
        ("<fet ", '<!DOCTYPE fet [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;&a;">]><fet ', "a DOCTYPE that defines"),
        ("<fet ", '<!DOCTYPE fet SYSTEM "other.dtd"><fet ', "a DOCTYPE that defines"),
    ],
)
def test_a_mistake_is_located(write, old, new, message):
    text = TEXT.replace(old, new, 1)
    with pytest.raises(InputError, match=f"school.fet, line {line_of(text, new)}: .*{message}"):
        read(write(text))


def test_every_mistake_is_reported_at_once(write):
    with pytest.raises(InputError) as error:
        read(write(TEXT.replace("_Day>Tue", "_Day>Sun")))
    assert len(error.value.notes) == 2


@pytest.mark.parametrize("share", [0.1, 0.37, 0.5, 0.99])
def test_a_truncated_file(write, share):
    text = TEXT[: int(len(TEXT) * share)]
    with pytest.raises(InputError, match=f"line {text.count(chr(10)) + 1}: the file is cut short"):
        read(write(text))


@pytest.mark.parametrize(("data", "message"), [(b"", "empty"), (b"<html/>", "not a FET file"), (b"\xff\x00A", "UTF-8")])
def test_files_of_other_kinds(write, data, message):
    with pytest.raises(InputError, match=message):
        read(write(data))


def test_a_spoiled_field_is_read_or_located(write):
    draw = random.Random(1).choice
    fields = list(re.finditer(r"<(\w+)>[^<]*</\1>", TEXT))
    located = 0
    for _ in range(200):
        field, value = draw(fields), draw(["", "-1", "0", "99999999999", "1.5", "G1", "V", "<x/>", "²"])
        spoiled = draw(["", field[0] * 2, *[f"<{field[1]}>{value}</{field[1]}>"] * 4])
        try:
            check(read(write(TEXT[: field.start()] + spoiled + TEXT[field.end() :])), Timetable({}))
        except InputError as error:
            assert error.notes[0].origin.row
            located += 1
    assert located > 60


def test_the_manual_lists_every_type():
    words = set(re.findall(r"`(\w+)`", (Path(__file__).parents[3] / "docs" / "fet.md").read_text(encoding="utf-8")))
    prefixes = ("", "Teacher", "Teachers", "Students", "StudentsSet")
    assert [name for name in KINDS if not any(name == prefix + word for prefix in prefixes for word in words)] == []
