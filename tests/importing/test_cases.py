"""Small files, reduced from real ones, that each stand for a kind of misreading."""

import unicodedata
from pathlib import Path

import openpyxl
import pytest
from support.layouts import timetable_rows

import tt_core
from tt_core.importing import NotImported, read_files
from tt_core.importing.layout import Area, Layout, Place, corrections

CASES = Path(__file__).parent.parent / "cases" / "import"


def files(case):
    return sorted((CASES / case).iterdir(), key=lambda file: file.stem in ("enrolments", "requests", "choices"))


@pytest.fixture
def run(tmp_path):
    return lambda case, **options: tt_core.import_file(files(case), tmp_path / "out", **options)


def shown(imported, columns):
    return sorted(" ".join(filter(None, map(row.get, columns.split()))) for row in timetable_rows(imported))


def kinds(imported):
    return {note.kind.removeprefix("import-") for note in imported.doubts}


def broken(imported):
    problem = tt_core.read(imported.workbook)
    return tt_core.check(problem, tt_core.read_timetable(imported.timetable, problem)).broken


def requests(imported):
    return {student.name: sorted(student.requests) for student in tt_core.read(imported.workbook).students}


def test_a_files_name_is_no_class(run):
    assert run("file-name-is-class").counts["classes"] == 0


def test_graduates_are_not_in_the_first_year(run):
    assert shown(run("graduate-year-class"), "course classes") == [
        "氷河論 2年",
        "河川学 1年",
        "河川学特論 M1年, M2年",
        "洞窟学",
    ]


def test_a_note_is_no_room(run):
    assert shown(run("room-note-split"), "id rooms") == ["A01", "A02", "A03 K201", "A04 K201"]


def test_sections_that_share_a_laboratory_are_two(run):
    imported = run("sections-share-lab")
    assert imported.counts["joint_lectures"] == 0
    assert {"Ona Pell C116+LAB4", "Ivo Marsh Y101+LAB4"} <= set(shown(imported, "teachers rooms"))


def test_weeks_apart_do_not_clash(run):
    imported = run("week-ranges")
    assert not broken(imported)
    assert "clashes" not in kinds(imported)


def test_a_single_date_is_not_made_weekly(run):
    imported = run("one-date-made-weekly")
    assert shown(imported, "course day") == ["Legal Method Mon", "Mediation Sat"]
    assert "single-date" in kinds(imported)
    assert [str(entry.held_on[0]) for entry in imported.reading.entries if entry.name == "Moot Day"] == ["2027-10-02"]


def test_a_name_among_others_is_the_same_teacher(run):
    assert [found.kind for found in broken(run("name-split-hides-clash"))] == ["clash"]


def test_the_rows_of_a_section_never_overlap(run):
    imported = run("section-overlaps-itself")
    rows = list(openpyxl.load_workbook(imported.workbook)["Courses"].values)
    assert [row[:2] for row in rows if row[0] == "EE200"] == [("EE200", "001")] * 2
    text = imported.timetable.read_text("utf-8-sig").replace("Wed", "Mon").replace("14:00", "09:00")
    imported.timetable.write_text(text.replace("15:50", "10:50"), "utf-8")
    assert [{meeting.course[:5] for meeting in found.meetings} for found in broken(imported)] == [{"EE200"}]


@pytest.mark.parametrize(
    ("case", "columns", "wanted"),
    [
        (
            "start-header-as-time",
            "course start end",
            {"Rivers 09:00 09:50", "Glaciers 14:00 16:00", "Dunes 11:00 12:15"},
        ),
        ("teacher-id-over-name", "teachers", {"Ona Pell", "Ivo Marsh", "Tam Birch"}),
        ("korean-cell-rooms", "start end rooms", {"15:00 16:15 B12-301", "15:00 15:50 B12-301", "09:00 10:50 B12-105"}),
        ("period-ten-as-zero", "period length", {"1 5", "6 5", "6 3", "9 2"}),
    ],
)
def test_columns_and_values(run, case, columns, wanted):
    assert set(shown(run(case), columns)) == wanted


def test_a_type_is_the_part(run):
    (offering,) = tt_core.read(run("lecture-lab-type").workbook).offerings
    assert offering.configurations == ((("G104-A",), ("G104-L1", "G104-L2")),)


def test_a_class_of_thirteen_hours_is_doubted(run):
    doubts = [note for note in run("thirteen-hour-class").doubts if note.kind == "import-long-meeting"]
    assert [(note.origin.row, note.about) for note in doubts] == [(2, "10:30am-11:45pm")]


def test_lists_of_codes_are_split(run):
    assert requests(run("code-list")) == {"S001": ["BIO105", "MATH101"], "S002": ["BIO105", "ENG100"]}


def test_columns_of_requests(run):
    assert requests(run("request-columns")) == {"S1": ["2", "7"], "S2": ["12", "16"], "S3": ["12", "16", "2"]}


RIGHT = {
    "spanish-day-letters": (
        "course day start rooms",
        ["Dunas Fri 11:00 E305", "Dunas Wed 11:00 E305", *(f"Rios {day} 09:00 E201" for day in ("Mon", "Thu", "Tue"))],
    ),
    "vietnamese-headers": (
        "id day period length teachers",
        ["A101 Mon 1 3 Lê Văn Mây", "A102 Tue 6 3", "A103 Wed 4 2 Hồ Thị Gió", "A104 Thu 1 3"],
    ),
    "br-in-cell": (
        "course day period teachers rooms",
        [
            "冰川学 Tue 1 丁戊 明理32", "沙丘学 Mon 3 己庚 博学11", "河流学 Mon 1 甲乙丙 明理21",
            "河流学 Wed 1 甲乙丙 明理21", "洞穴学 Wed 3 辛壬癸 明理32",
        ],
    ),
    "underscore-hours": (
        "course day start end rooms",
        [
            "CAV310 Mon 09:00 11:00 ELM Hall 2", "DUN215 Mon 11:00 12:00 ELM Hall 1",
            "GLA120 Mon 08:00 09:00 OAK Lab 1", "REE411 Mon 10:00 12:00 OAK Lab 1", "RIV111 Mon 08:00 10:00 ELM Hall 1",
        ],
    ),
    "dated-week-grid": (
        "course day start end rooms",
        [
            "CAVE103 Tue 09:00 10:50 LR4", "DUNE102 Fri 10:00 10:50 LR4", "DUNE102 Wed 08:00 09:50 LR7",
            "RIVR101 Mon 08:00 09:50 LR4", "RIVR101 Thu 10:00 10:50 LR7",
        ],
    ),
    "dated-calendar-sheet": (
        "course day period rooms",
        ["氷河論 月 2 102", "氷河論 水 1 102", "河川学 月 1 101", "洞窟学 火 2 講堂", "砂丘論 火 1 101"],
    ),
}  # fmt: skip
PIECES = {"br-in-cell": "{course}</br>{teachers}[{weeks}]周{rooms}", "dated-week-grid": "{course} {rooms}"}


@pytest.mark.parametrize("case", RIGHT)
def test_an_odd_file_is_read_rightly_as_guessed_and_by_a_plain_pattern(run, case):
    columns, wanted = RIGHT[case]
    imported = run(case)
    assert shown(imported, columns) == wanted
    if case in PIECES:
        assert "grid-cells" in kinds(imported)
        imported = run(case, layout=corrections.set_pieces(imported.reading.layout, 0, PIECES[case]))
    assert shown(imported, columns) == wanted


def corrected(path, layout, *steps):
    """As a clerk goes: each correction is made to the layout that the one before has led to."""
    for correct, *arguments in steps:
        layout = correct(layout, *arguments)
        try:
            layout = read_files(path, layout=layout).layout
        except NotImported as stopped:
            layout = stopped.layout
    return layout


def test_days_in_letters_that_no_language_file_has(tmp_path):
    text = files("spanish-day-letters")[0].read_text("utf-8")
    for known, unknown in zip("LAMJV", "QZPYB", strict=True):
        text = text.replace(f",{known},", f",{unknown},")
    (path := tmp_path / "list.csv").write_text(text, "utf-8")
    cold = tt_core.import_file(path, tmp_path / "out")
    assert "time-unread" in kinds(cold)
    days = zip("QZPYB", ("Mon", "Tue", "Wed", "Thu", "Fri"), strict=True)
    steps = [(corrections.set_value, 0, "D", *pair) for pair in days]
    imported = tt_core.import_file(path, tmp_path / "out", layout=corrected(path, cold.reading.layout, *steps))
    columns, wanted = RIGHT["spanish-day-letters"]
    assert shown(imported, columns) == wanted


@pytest.mark.parametrize(
    ("case", "steps"),
    [
        ("vietnamese-headers", [(corrections.add_table, "list", Area(1, 1), "list")]),
        (
            "br-in-cell",
            [(corrections.add_table, "grid", Area(1, 1), "grid"), (corrections.set_pieces, 0, PIECES["br-in-cell"])],
        ),
        (
            "underscore-hours",
            [
                (corrections.add_table, "monday", Area(1, 2), "grid"),
                (corrections.set_default, 0, "day", "Mon"),
                (corrections.set_axis, 0, "building", Place(column=1)),
            ],
        ),
    ],
)
def test_a_table_may_be_pointed_out_from_nothing(run, case, steps):
    columns, wanted = RIGHT[case]
    assert shown(run(case, layout=corrected(files(case), Layout(), *steps)), columns) == wanted


@pytest.mark.parametrize("case", ["vietnamese-headers", "korean-cell-rooms"])
def test_accents_that_are_stored_apart_change_nothing(run, tmp_path, case):
    (file,) = files(case)
    (apart := tmp_path / file.name).write_bytes(unicodedata.normalize("NFD", file.read_bytes().decode()).encode())
    assert timetable_rows(tt_core.import_file(apart, tmp_path / "apart")) == timetable_rows(run(case))


def test_joining_accents_leaves_an_old_kanji_as_it_is(tmp_path):
    (file := tmp_path / "list.csv").write_bytes("科目名,担当教員,曜日,時限\nセ\u3099ミ,\ufa19田,月,1\n".encode())
    assert shown(tt_core.import_file(file, tmp_path / "out"), "course teachers") == ["ゼミ \ufa19田"]
