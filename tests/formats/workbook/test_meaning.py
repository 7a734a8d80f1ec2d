"""What each sheet and column becomes in the model."""

import datetime
import unicodedata

import pytest
from support.books import ONE_COURSE, load, warnings

from tt_core.model import NO_ROOM, InputError, Limit, Link, Measure, Pairing, Relation, Resource, RoomCount, TimeRule
from tt_core.model.goals import DEFAULT_WEIGHTS

ROOMS = "room|seats|type\n21|40\n22|100\n23\nL1|20|lab\nL2|60|lab\nA+B|50|hall"
EVERY = frozenset(range(25))


def test_two_columns_are_enough(tmp_path):
    problem = load(tmp_path, Courses=ONE_COURSE)
    (course,) = problem.courses
    assert (course.id, course.lengths, course.rooms, course.teachers) == ("Maths/1A", (1,), NO_ROOM, ())
    assert (problem.week.days, problem.week.n_periods) == (("Mon", "Tue", "Wed", "Thu", "Fri"), 5)
    assert (problem.language, problem.name, problem.notes) == ("en", "book", ())
    assert course.origin.at("classes").cell == "Courses!B2"


@pytest.mark.parametrize("sheets", [{}, {"Rooms": "room\n101\n22"}])
def test_the_plus_of_an_exponent_joins_no_rooms(tmp_path, sheets):
    problem = load(tmp_path, Courses="course|classes|rooms\nArt|1A|1.01E+02\nLaw|1A|1.01E+02+22", **sheets)
    assert [course.rooms for course in problem.courses] == [(("101",),), (("101", "22"),)]
    assert [note.kind for note in problem.notes] == ["room-exponent"] * 2


def test_room_options(tmp_path):
    typed = ["", "lab", "21+22", "21, 22", "online", "a+b", '"A+B"+21', "L1, none", "ＬＡＢ"]
    rows = [["course", "classes", "students", "rooms"], *([f"c{i}", "1A", 50, text] for i, text in enumerate(typed))]
    problem = load(tmp_path, Courses=rows, Rooms=ROOMS)
    assert [course.rooms for course in problem.courses] == [
        (("22",), ("23",)),
        (("L2",),),
        (("21", "22"),),
        (("21",), ("22",)),
        NO_ROOM,
        (("A+B",),),
        (("A+B", "21"),),
        (("L1",), ()),
        (("L2",),),
    ]
    assert problem.courses[1].rooms is problem.courses[8].rooms
    assert list(warnings(problem)) == ["Courses!D5", "Courses!D9"]


def test_seat_share_and_class_sizes_decide_the_rooms(tmp_path):
    problem = load(
        tmp_path,
        Courses="course|classes\na|1A\nb|Y1\nc|1A, 1B, 2A",
        Classes="class|students|part of\nY1\n1A|20|Y1\n1B|25|Y1\n2A|30",
        Rooms="room|seats\n21|41\n22|100",
        Settings="setting|value\nseat share|50%",
    )
    assert [room.seats for room in problem.rooms] == [20, 50]
    assert [(each.students, len(each.rooms)) for each in problem.courses] == [(20, 2), (45, 1), (75, 0)]


def test_lengths_and_courses_with_no_slot(tmp_path):
    rows = "course|classes|length|per week\na|x|2+1\nb|x|2|3\nc|x||0\nd|x||集中\ne|||随時\nf|x|２＋１|2"
    assert [each.lengths for each in load(tmp_path, Courses=rows).courses] == [(2, 1), (2, 2, 2), (), (), (), (2, 1)]


def test_ids_survive_sorting(tmp_path):
    header = ["id", "section", "course", "classes", "teachers", "length"]
    rows = [
        ["7", "A", "Lab", "1A"],
        ["7", "B", "Lab", "1B"],
        [None, None, "Art", "1B, 1A"],
        [None, None, "Gym", "1A", "T1"],
        [None, None, "Gym", "1A", "T2", 1],
        [None, None, "Gym", "1A", "T2", 2],
    ]
    forward, backward = (load(tmp_path, Courses=[header, *each]).courses for each in (rows, rows[::-1]))
    assert [each.id for each in forward] == ["7-A", "7-B", "Art/1A+1B", "Gym/1A/T1", "Gym/1A/T2/1", "Gym/1A/T2/2"]
    assert forward == backward[::-1]


def test_times_and_limits(tmp_path):
    problem = load(
        tmp_path,
        Courses="id|course|classes|teachers|length|pinned|avoid\nc|c|1A|T|2+1|Mon 3-4, Tue 1|Fri 4-5 (0.5), Fri 5",
        Teachers="teacher|only at|max per day|max in a row|max days|part time\nT|Mon, Tue|3|2|4\nU|||||yes\nV",
        Classes="class|not at\n1A|Wed 1",
        Rooms="room|not at\n21|Thu 2",
    )
    teacher, course = Resource("teacher", "T"), ("c",)
    assert problem.constraints == (
        TimeRule(courses=course, slots=EVERY - {2}, meeting=1, start_only=True),
        TimeRule(courses=course, slots=EVERY - {5}, meeting=2, start_only=True),
        TimeRule(courses=course, slots=frozenset({24}), goal="avoid"),
        TimeRule(courses=course, slots=frozenset({23}), goal="avoid", strength=0.5),
        TimeRule(subject=teacher, slots=frozenset(range(10, 25))),
        Limit(subject=teacher, measure=Measure.LOAD, per_day=3),
        Limit(subject=teacher, measure=Measure.RUNS, size=2),
        Limit(subject=teacher, measure=Measure.DAYS, per_week=4),
        TimeRule(subject=Resource("class", "1A"), slots=frozenset({10})),
        TimeRule(subject=Resource("room", "21"), slots=frozenset({16})),
    )
    assert (problem.constraints[4].label, problem.constraints[4].origin.cell) == ("only at", "Teachers!B2")
    assert [each.part_time for each in problem.teachers] == [True, True, False]


@pytest.mark.parametrize(
    "grid",
    [
        "teacher|Mon 1|Mon 2|Tue 1|Tue 2|Sat 1\nT|×|△|○|△0.3",
        "出講希望\n教員|月||火||備考\n|1|2|1|2\nT|x|▲|〇|△(0.3)|要相談\n○可 △避けたい ×不可",
        "|月曜1限|月曜2限|火曜1限|火曜2限\nＴ|✕|△||△ 0.3",
    ],
)
def test_the_availability_grid(tmp_path, grid):
    problem = load(
        tmp_path,
        Courses="course|classes|teachers\na|1A|T",
        Teachers="teacher|avoid\nT|Mon 2 (0.5), Tue 2 (0.5)",
        Availability=grid,
    )
    assert [(set(rule.slots), rule.goal, rule.strength, rule.origin.sheet) for rule in problem.constraints] == [
        ({1}, "avoid", 1, "Availability"),
        ({6}, "avoid", 0.5, "Teachers"),
        ({0}, None, 1, "Availability"),
    ]


def test_rules(tmp_path):
    problem = load(
        tmp_path,
        Courses="id|section|course|classes\na||Art|x\nb||Biology|x\nc|1|Lab|x\nc|2|Lab|x",
        Rules="""rule|courses|weight
            Same Day|a, b
            別の日|c|2.5
            not together|a、c-2
            in order|biology, art
            back-to-back|a, b
            same room|a, b|3
            same day|a, c-1|0""",
    )
    assert problem.constraints == (
        Relation(courses=("a", "b"), link=Link.SAME_DAY, pairing=Pairing.CHAIN),
        Relation(courses=("c-1", "c-2"), link=Link.DAYS_APART, goal="rules", strength=2.5),
        Relation(courses=("a", "c-2"), link=Link.NOT_TOGETHER),
        Relation(courses=("b", "a"), link=Link.IN_ORDER, pairing=Pairing.CHAIN),
        Relation(courses=("a", "b"), link=Link.BACK_TO_BACK, pairing=Pairing.CHAIN),
        RoomCount(courses=("a", "b"), goal="rules", strength=3),
    )


def test_goals_and_settings(tmp_path):
    problem = load(
        tmp_path,
        Courses=ONE_COURSE,
        Goals="goal|weight\nteacher idle|0\n学生の空きコマ|7\nWalks between buildings|2.5\navoid",
        Settings="setting|value\ndays|Mon-Sat\n選択科目の重複|○\ntime zone|asia/tokyo\n表題|2027 Science",
        Periods="period|start|end\n1限|9:00|10:30\n昼休み\n2限|13:00|14:30",
    )
    assert problem.weights == {**DEFAULT_WEIGHTS, "teacher_idle": 0, "student_idle": 7, "walking": 2.5}
    assert (problem.week.days[-1], problem.electives_may_overlap, problem.time_zone) == ("Sat", True, "Asia/Tokyo")
    assert problem.title == "2027 Science"
    assert [(each.name, each.start.hour, each.break_after) for each in problem.week.periods] == [
        ("1", 9, True),
        ("2", 13, False),
    ]


def test_known_terms_and_terms_of_their_own(tmp_path):
    names = ["春学期", "Fall", "通年", "第2クォーター", "2-3Q", "夏"]
    problem = load(tmp_path, Courses=[["course", "classes", "term"], *(["a", "x", name] for name in names)])
    assert [" ".join(term.parts) for term in problem.terms] == ["1Q 2Q", "3Q 4Q", "1Q 2Q 3Q 4Q", "2Q", "2Q 3Q", "夏"]
    assert list(warnings(problem)) == ["Courses!C7"]


def test_a_year_takes_its_parts_and_dates_from_its_semesters(tmp_path):
    terms = [
        ["term", "parts", "first day", "last day", "holidays"],
        ["前期", "A, B", datetime.date(2027, 4, 8), "2027/7/30", datetime.date(2027, 5, 3)],
        ["後期", None, "2027-08-02", "2028-01-31"],
    ]
    year, half = load(tmp_path, Courses="course|classes|term\na|x|通年\nb|x|a", Terms=terms).terms
    assert (year.parts, half.parts) == (("A", "B", "3Q", "4Q"), ("A",))
    assert (str(year.first_day), str(year.last_day)) == ("2027-04-08", "2028-01-31")
    assert list(map(str, year.holidays)) == ["2027-05-03", "2027-07-31", "2027-08-01"]


def test_names_are_shown_as_their_own_sheet_spells_them(tmp_path):
    problem = load(
        tmp_path,
        Courses="course|classes|teachers|rooms\na|１ａ|teacher  x|ｾﾞﾐ3",
        Teachers="teacher\nTeacher X",
        Classes="class\n1A",
        Rooms="room\nゼミ３",
    )
    course = problem.courses[0]
    assert (course.classes, course.teachers, course.rooms) == (("1A",), ("Teacher X",), (("ゼミ３",),))


def test_only_likely_misspellings_of_a_teacher_are_warned_of(tmp_path):
    typed = ["教員髙", "Teacher 2", "Teacher B", "教員低", "Taecher 1", "未定"]
    rows = [["course", "classes", "teachers"], *([f"c{i}", "x", name] for i, name in enumerate(typed))]
    problem = load(tmp_path, Courses=rows, Teachers="teacher\n教員高\nTeacher 1\nTeacher A")
    assert sorted(warnings(problem)) == ["Courses!C2", "Courses!C6", "Courses!C7"]
    assert problem.courses[5].teachers == ()


def test_short_names_and_forgotten_commas(tmp_path):
    courses = "course|classes|teachers\na|x|Kato\nb|x|Itoh\nc|x|Mori Ito\nd|x|Mori Jun"
    problem = load(tmp_path, Courses=courses, Teachers="teacher\nSato\nIto\nMori")
    found = warnings(problem)
    assert sorted(found) == ["Courses!C3", "Courses!C4", "Courses!C5"]
    assert '"Mori Jun" is taken to be different from "Mori"' in found["Courses!C5"]
    assert 'write "Mori, Ito"' in found["Courses!C4"]
    assert problem.courses[2].teachers == ("Mori Ito",)
    assert not warnings(load(tmp_path, Courses=courses, Teachers="teacher\nSato\nIto\nMori\nItoh\nMori Ito\nMori Jun"))


@pytest.mark.parametrize("typed", ["上と同じ", "山田および鈴木"])
def test_a_word_whose_voicing_mark_is_stored_apart_is_still_no_teacher(tmp_path, typed):
    def outcome(form):
        rows = f"course|classes|teachers\na|x|山田\nb|x|{unicodedata.normalize(form, typed)}\nc|x|鈴木"
        try:
            problem = load(tmp_path, Courses=rows)
        except InputError as error:
            return [note.origin.row for note in error.notes]
        return [len(problem.teachers), *(note.kind for note in problem.notes)]

    assert outcome("NFD") == outcome("NFC")
