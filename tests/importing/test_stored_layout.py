"""layout.toml: it says all, it fits next year's file, and its mistakes are named."""

import copy
import re
from pathlib import Path

import pytest
from support.layouts import LAYOUTS, School, save

import tt_core
from tt_core.importing import NotImported, read_files
from tt_core.importing.layout import layout_text, read_layout
from tt_core.importing.layout.templates import Span, divide, pattern_for

HEAD = ["Course", "Teacher", "Day", "Period", "Room"]
ROWS = [["Law", "Dr Ash", "Mon", 1, "R101"], ["Art", "Dr Elm", "Tue", 2, "R102"]]


def said(reading):
    return sorted((e.name, e.day, e.periods, e.teachers, e.rooms, e.classes) for e in reading.entries)


def misfits(reading):
    return {
        note.kind.removeprefix("import-")
        for note in reading.doubts.notes
        if "misfit" in note.kind or "new" in note.kind
    }


@pytest.fixture
def again(tmp_path):
    """Read some sheets by the stored layout of others."""

    def run(before, after, edit=str, **options):
        text = layout_text(read_files(save(tmp_path / "before.xlsx", before)).layout)
        (tmp_path / "layout.toml").write_text(edit(text), "utf-8")
        return read_files(save(tmp_path / "after.xlsx", after), layout=tmp_path / "layout.toml", **options)

    return run


@pytest.mark.parametrize("shape", LAYOUTS)
def test_a_stored_layout_reads_its_file_as_the_guess_did_and_next_years_too(tmp_path, again, shape):
    sheets = getattr(School("en"), shape)()
    stored = again(sheets, sheets)
    guessed = read_files(tmp_path / "before.xlsx")
    assert (said(stored), misfits(stored)) == (said(guessed), set())
    assert layout_text(stored.layout) == layout_text(guessed.layout)
    if shape != "list_with_no_header" and "down" not in shape:
        lower = again(sheets, {name: [[], [], *rows] for name, rows in sheets.items()})
        assert (said(lower), misfits(lower)) == (said(guessed), set())


def test_columns_are_followed_by_their_headers_and_rows_to_the_end(again):
    rows = [HEAD, *ROWS, ["Drama", "Dr Oak", "Wed", 3, "R103"]]
    moved = [[row[4], "Credits" if row is HEAD else 2, *row[:4]] for row in rows]
    reading = again({"2026": [HEAD, *ROWS]}, {"2027": [["Next year"], *moved]})
    assert said(reading)[1] == ("Drama", 2, (3,), ("Dr Oak",), ("R103",), ())
    assert misfits(reading) == {"new-column"}
    assert reading.layout.tables[0].named("rooms", "course") == ["C", "A"]


def test_a_stack_of_grids_may_grow_and_each_may_too(again):
    school = School("en")
    longer = copy.copy(school)
    longer.periods = range(1, 7)
    longer.at = school.at | {("1A", 0, 6): school.lessons[0]}
    school.classes = school.classes[:2]
    reading = again(school.grids_stacked(), longer.grids_stacked())
    assert len(reading.entries) == len(longer.at)
    assert {entry.classes for entry in reading.entries} == {("1A",), ("1B",), ("2A",)}


def test_stacked_lists_under_two_lines_of_headers_are_each_found_once(again):
    sheets = {"x": School("en").list_under_two_lines()["x"] * 3}
    reading = again(sheets, sheets)
    assert (len(reading.layout.tables[0].blocks), len(reading.entries)) == (3, 3 * len(School("en").lessons))


def test_a_new_sheet_is_read_as_its_neighbours_and_a_lost_one_is_doubted(again):
    sheets = School("en").grid_for_each_class()
    two = {name: sheets[name] for name in ("1A", "1B")}
    reading = again(two, sheets)
    assert (len(reading.entries), misfits(reading)) == (len(School("en").lessons), {"new-sheet"})
    assert misfits(again(sheets, two)) == {"misfit-gone"}
    assert misfits(again(sheets, sheets, sheets=["1A"])) == set()


def test_a_layout_that_no_longer_fits_says_so(again):
    without_teachers = [[row[0], *row[2:]] for row in (HEAD, *ROWS)]
    assert misfits(again({"x": [HEAD, *ROWS]}, {"x": without_teachers})) == {"misfit-column"}
    with pytest.raises(NotImported, match="does not fit"):
        again({"x": [HEAD, *ROWS]}, School("en").master_grid())


def test_map_changes_a_layout(again):
    sheets = {"x": [[*HEAD, "Second"], *([*row, "Dr Fir"] for row in ROWS)]}
    reading = again(sheets, sheets, mapping={"teachers": "Second", "rooms": ""})
    assert said(reading)[0][3:5] == (("Dr Fir",), ())
    assert reading.layout.tables[0].named("teachers") == ["F"]


def test_values_and_separators_that_a_person_writes(again):
    sheets = {"x": [HEAD, ["Law", "Dr Ash with Dr Elm", "Mon", 0, "see notice"], ROWS[1]]}

    def edit(text):
        text = text.replace('field = "teachers"', 'field = "teachers", split = " with "').partition("[tables.values")[0]
        return text + '[tables.values.D]\n"0" = "10"\n[tables.values.E]\n"see notice" = ""\nR102 = ["R1", "R2"]\n'

    assert said(again(sheets, sheets, edit)) == [
        ("Art", 1, (2,), ("Dr Elm",), ("R1", "R2"), ()),
        ("Law", 0, (10,), ("Dr Ash", "Dr Elm"), (), ()),
    ]


def test_a_course_may_take_several_rows_of_one_column(tmp_path):
    (tmp_path / "layout.toml").write_text(
        'version = 1\n[[tables]]\nshape = "list"\nholds = "courses"\ntime = "periods"\n'
        'blocks = { sheet = "x", range = "A1:" }\n[tables.columns]\nA = { field = "course" }\n'
        'A2 = { field = "teachers", below = 1 }\nA3 = { field = "time", below = 2 }\n'
    )
    rows = [["Law"], ["Dr Ash"], ["Mon 1"], [], ["Art"], [], ["Tue 2"], ["Drama"], ["Dr Oak"], ["Wed 3"]]
    reading = read_files(save(tmp_path / "in.xlsx", {"x": rows}), layout=tmp_path / "layout.toml")
    assert [own[:4] for own in said(reading)] == [
        ("Art", 1, (2,), ()),
        ("Drama", 2, (3,), ("Dr Oak",)),
        ("Law", 0, (1,), ("Dr Ash",)),
    ]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 1", "version = 2", "later release"),
        ("version = 1", "version 1", "cannot be read"),
        ('"teachers"', '"teacher"', r'tables\[1\].columns.B.field: "teacher" is not known here. Use: teachers'),
        ("holds =", "hold =", "Use: holds"),
        ('"A2:"', '"2A"', r"blocks\[1\].range: .* not a range"),
        ("headers = 1", 'headers = "1"', "whole number"),
        ('shape = "list"', "", '"shape" is missing'),
        ('field = "course"', 'pieces = "{title}"', "not a pattern"),
        ('field = "course"', 'field = "course", values = { a = "b" }', '"values" is not known'),
        ("headers = 1", 'headers = 1, shared = "a1"', r"blocks\[1\].shared"),
        ("[tables.columns]", '[tables.values.A]\na = [{ title = "b" }]\n[tables.columns]', '"title" is not known'),
        ("[tables.columns]", '[tables.values.Z]\na = "b"\n[tables.columns]', '"Z" is not known'),
    ],
)
def test_a_mistake_is_named_by_its_key(again, old, new, words):
    with pytest.raises(tt_core.InputError, match=f"layout.toml.*{words}"):
        again({"x": [HEAD, *ROWS]}, {"x": [HEAD, *ROWS]}, lambda text: text.replace(old, new))


def test_an_import_writes_its_layout_and_keeps_one_that_was_edited(tmp_path):
    path = save(tmp_path / "in.xlsx", {"x": [HEAD, *ROWS]})
    first = tt_core.import_file(path, tmp_path / "out")
    edited = first.layout.read_text("utf-8").replace('field = "rooms", ', "") + "# ours\n"
    first.layout.write_text(edited, "utf-8")
    assert tt_core.import_file(path, tmp_path / "out", layout=first.layout).counts["rooms"] == 0
    assert (first.folder / "layout.backup-1.toml").read_text("utf-8") == edited
    assert read_layout(first.layout).tables[0].named("rooms") == []


@pytest.mark.parametrize(
    ("text", "patterns", "wanted"),
    [
        ("Data Mining 101", ["{course} {rooms}"], [["Data Mining", "101"]]),
        ("Law (Ash)\nArt (Elm)", ["{course} ({teachers})"], [["Law", "Ash"], ["Art", "Elm"]]),
        ("Law {R1}", ["{course} {{{rooms}}}"], [["Law", "R1"]]),
        ("Law\n\n 3 credits", ["{course}\n{notes}"], [["Law"]]),
        ("Law", ["{course}/{rooms}"], None),
    ],
)
def test_patterns(text, patterns, wanted):
    lessons = divide(text, patterns)
    assert (lessons and [[text[span.start : span.end] for span in spans] for spans in lessons]) == wanted


def test_a_number_tells_a_room_from_a_teacher_and_marks_make_a_pattern():
    patterns = [pattern_for("Law\nAsh", [Span("course", 0, 3), Span(field, 4, 7)]) for field in ("teachers", "rooms")]
    assert [divide(text, patterns)[0][1].field for text in ("Law\nAsh", "Law\nR1")] == ["teachers", "rooms"]


@pytest.mark.parametrize("shape", LAYOUTS)
def test_each_value_knows_where_it_is_written(tmp_path, shape):
    reading = read_files(save(tmp_path / "in.xlsx", getattr(School("en"), shape)()))
    pages = {page.name: page for page in reading.pages}
    for entry in reading.entries:
        written = [pages[at.sheet].text(at.row, at.column)[at.start : at.end] for at in entry.sources("course")]
        assert entry.name in written or (shape == "list_with_continuation_rows" and written == [""])
        assert entry.sources("day") or entry.sources("time")


def test_an_error_cell_is_reported_where_it_is_read_and_never_filled_from_above(tmp_path):
    rows = [
        ["Day", "Period", "Course", "Teacher", "Credits"],
        ["Mon", 1, "Law", "#N/A", 2],
        ["", 2, "Art", "Dr Elm", "#REF!"],
    ]
    rows += [["#REF!", 1, "Drama", "Dr Oak", 2], ["", 2, "Music", "Dr Oak", 2]]
    reading = read_files(save(tmp_path / "in.xlsx", {"x": rows}))
    errors = [note.origin.cell for note in reading.doubts.notes if note.kind == "import-unreadable"]
    assert errors == ["Sheet1!D2", "Sheet1!A4"]
    assert {entry.name: entry.day for entry in reading.entries} == {"Law": 0, "Art": 0, "Drama": None, "Music": None}


def test_the_examples_in_the_docs_read_what_they_describe(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "layout.md").read_text("utf-8")
    listed = {
        "2027": [
            ["Materia", "Días", "Hora", "Profesor", "Salón", "Créditos"],
            ["Law", "LM", "9:00-10:00", "Ash y Elm", "ver aviso", 3],
        ]
    }
    grid = {name: [["", "Mon", "Tue"], [1, "Art/Music\nAsh/Elm", "Law (Oak)"]] for name in ("1A", "1B")}
    found = []
    for text, sheets in zip(re.findall(r"(?s)```toml\n(.*?)```", page), (listed, grid), strict=True):
        (tmp_path / "layout.toml").write_text(text, "utf-8")
        entries = read_files(save(tmp_path / "in.xlsx", sheets), layout=tmp_path / "layout.toml").entries
        found.append([(entry.name, entry.day, *entry.teachers, *entry.rooms) for entry in entries[:3]])
    assert found == [
        [("Law", 0, "Ash", "Elm"), ("Law", 2, "Ash", "Elm")],
        [("Art", 0, "Ash"), ("Music", 0, "Elm"), ("Law", 1, "Oak")],
    ]
