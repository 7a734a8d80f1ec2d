"""An import under review, without a browser."""

import os
import random
from pathlib import Path

import pytest

from tt_app.intake import Intake, Into, saying
from tt_app.intake.cells import Cells
from tt_app.workspace import Workspace
from tt_core.importing import import_file
from tt_core.importing.fields import FIELDS
from tt_core.importing.layout import Area, Place, corrections, templates
from tt_core.importing.layout.templates import Span
from tt_core.model import InputError, Text

CASES = Path(__file__).parents[1] / "cases/import"
LABEL = Text.verbatim("a correction")


def intake_of(folder, text):
    (folder / "file.csv").write_text(text, encoding="utf-8")
    intake = Intake(folder, [folder / "file.csv"])
    intake.read()
    return intake


def lessons(intake):
    return [(entry.name, *entry.teachers, *entry.rooms) for entry in intake.seen.reading.entries]


def marks_of(text, *pieces):
    return [Span(field, text.index(words), text.index(words) + len(words)) for field, words in pieces]


def divide(intake, name, text, *pieces, alike=True):
    layout = saying.cells_divide(intake.seen.layout, 0, name, text, marks_of(text, *pieces), alike=alike)
    intake.take(intake.correcting(LABEL, layout))


def test_a_cell_with_two_lessons_gives_a_pattern_for_one():
    text = "Rivers\n@Ito\nDunes\n@Abe"
    marks = marks_of(text, ("course", "Rivers"), ("teachers", "Ito"), ("course", "Dunes"), ("teachers", "Abe"))
    assert saying.patterns_for(text, marks) == ["{course}\n@{teachers}"]


@pytest.mark.parametrize(
    ("text", "pieces", "other", "expected"),
    [
        ("Sat10.30.7A", {"day": "Sat", "start": "10.30", "rooms": "7A"}, "Tue8.00.9B", ["Tue", "8.00", "9B"]),
        ("8 May 2027 7:30", {"date": "8 May 2027", "start": "7:30"}, "9 June 2027 9:00", ["9 June 2027", "9:00"]),
        ("8 May 2027 7:30", {"notes": "8 May 2027", "end": "7:30"}, "9 June 2027 9:00", ["9:00"]),
    ],
)
def test_a_piece_may_touch_the_next_or_hold_what_parts_them(text, pieces, other, expected):
    [spans] = templates.divide(other, saying.patterns_for(text, marks_of(text, *pieces.items())))
    assert [other[span.start : span.end] for span in spans] == expected


def test_a_column_may_be_two_things(tmp_path):
    intake = intake_of(tmp_path, "Course,Day,Period\n7A,Mon,1\n")
    intake.take(intake.correcting(LABEL, saying.columns_are(intake.seen.layout, 0, ["A"], "classes", besides=True)))
    assert [(entry.name, *entry.classes) for entry in intake.seen.reading.entries] == [("7A", "7A")]


def doubts_of(intake, kind):
    return [note for note in intake.doubts if note.kind == f"import-{kind}"]


@pytest.mark.parametrize("first_hours", ["9:00", "9:00-9:50"])
def test_choosing_a_length_answers_the_doubt_of_a_start_with_no_end(tmp_path, first_hours):
    intake = intake_of(tmp_path, f"Course,Day,Time\nRivers,Mon,{first_hours}\nDunes,Tue,9:30\nCaves,Tue,13:00\n")
    assert {3, 4} <= {note.origin.row for note in doubts_of(intake, "no-end")}
    intake.take(intake.correcting(LABEL, corrections.set_table_keys(intake.seen.layout, 0, {"minutes": 75})))
    assert not doubts_of(intake, "no-end")
    intake.travel(-1)
    assert doubts_of(intake, "no-end")


@pytest.mark.parametrize(("kind", "days"), [("day-letters", "LMXJV"), ("numbered-days", "12345")])
def test_each_column_of_days_has_a_doubt_that_leads_to_it(tmp_path, kind, days):
    rows = "".join(
        f"{course},{days[n]},1,{days[n - 1]},2,{days[n - 2]},3\n"
        for n, course in enumerate(("Rivers", "Dunes", "Caves", "Reefs", "Lakes"))
    )
    intake = intake_of(tmp_path, "Course,Day,Period,Day,Period,Day,Period\n" + rows)
    cells = [Cells(intake.seen).cell_of(note) for note in doubts_of(intake, kind)]
    assert sorted(cells) == [(0, (2, 2)), (0, (2, 4)), (0, (2, 6))]


def test_a_list_with_no_headers_and_several_rows_to_a_course(tmp_path):
    intake = intake_of(tmp_path, "Rivers,Mon 1\nIto,101\nDunes,Tue 2\nAbe,102\n")
    layout = corrections.add_table(intake.seen.layout, "file", Area(1, 1, 0, 0), "list")
    intake.take(intake.correcting(LABEL, layout))
    layout = corrections.set_rows(corrections.set_range(intake.seen.layout, 0, Area(1, 1, 0, 0)), 0, 2)
    for name, field in {"A": "course", "B": "time", "A2": "teachers", "B2": "rooms"}.items():
        layout = saying.columns_are(layout, 0, [name], field)
    intake.take(intake.correcting(LABEL, layout))
    assert lessons(intake) == [("Rivers", "Ito", "101"), ("Dunes", "Abe", "102")]


def test_pieces_that_touch_divide_only_their_own_text(tmp_path):
    intake = intake_of(tmp_path, "Course,Day,Period\nRiversIto,Mon,1\nDunesAbe,Tue,1\n")
    divide(intake, "A", "RiversIto", ("course", "Rivers"), ("teachers", "Ito"))
    assert lessons(intake) == [("Rivers", "Ito"), ("DunesAbe",)]


def test_a_column_of_a_list_is_divided_and_a_piece_is_given_a_meaning(tmp_path):
    intake = intake_of(tmp_path, "Course,Day,Period\nRivers=It,Mon,1\nDunes=Abe,Tue,1\n")
    divide(intake, "A", "Rivers=It", ("course", "Rivers"), ("teachers", "It"))
    intake.take(intake.correcting(LABEL, saying.values_mean(intake.seen.layout, 0, {("A-teachers", "It"): "Ito"})))
    assert lessons(intake) == [("Rivers", "Ito"), ("Dunes", "Abe")]
    cells = Cells(intake.seen)
    assert cells.spans(cells.pages[0], range(1, 4))[3, 1] == {Span("course", 0, 5), Span("teachers", 6, 9)}


def test_corrections_follow_a_file_that_is_saved_meanwhile(tmp_path):
    intake = intake_of(tmp_path, "Course,Day,Period,Qa\nRivers,Mon,1,7\n")
    intake.take(intake.correcting(LABEL, saying.columns_are(intake.seen.layout, 0, ["D"], "rooms")))
    (tmp_path / "file.csv").write_text("Plan,,,\nQa,Course,Day,Period\n8,Dunes,Mon,1\n")
    assert intake.is_stale
    intake.read()
    assert lessons(intake) == [("Dunes", "8")] and not intake.is_stale


@pytest.mark.parametrize("harm", ["file.csv", "index"])
def test_an_import_that_cannot_go_on_is_not_offered(tmp_path, harm):
    intake = intake_of(tmp_path, "Course,Day,Period\nRivers,Mon,1\n")
    assert [begun.files for begun in Intake.unfinished(tmp_path)] == [intake.files]
    if harm == "index":
        (intake.folder / "steps.json").write_text("{")
    else:
        os.remove(tmp_path / harm)
    assert Intake.unfinished(tmp_path) == []


def test_starting_another_import_keeps_the_corrections_of_the_first(tmp_path):
    first = intake_of(tmp_path, "Course,Day,Period\nRivers=Ito,Mon,1\n")
    divide(first, "A", "Rivers=Ito", ("course", "Rivers"), ("teachers", "Ito"))
    workspace = Workspace(tmp_path, None, None)
    for name in ("second.csv", "third.csv"):
        (tmp_path / name).write_text("Course,Day,Period\nDunes,Tue,1\n")
        workspace.imports.review_file(tmp_path / name, read=True)
    assert [intake.name for intake in workspace.imports.unfinished] == ["third.csv", "file.csv"]  # the second had none
    workspace.imports.end(workspace.imports.current)

    restarted = Workspace(tmp_path, None, None)
    restarted.imports.review_file(tmp_path / "second.csv", read=True)
    restarted.imports.review_file(tmp_path / "file.csv")
    restarted.imports.current.read()
    assert lessons(restarted.imports.current) == [("Rivers", "Ito")]
    assert len(list(tmp_path.glob(".komawari-import-*"))) == 1


def test_a_wrong_layout_is_refused_and_changes_nothing(tmp_path):
    intake = intake_of(tmp_path, "Course,Day,Period\nRivers,Mon,1\n")
    with pytest.raises(InputError, match="version = 1"):
        intake.take(intake.borrowing(intake.add_layout(b"name = 'something else'")))
    assert intake.undoable is None and lessons(intake) == [("Rivers",)]


@pytest.mark.parametrize(
    ("header", "read"), [("Course,Day,Period,Qa", ("Dunes", "8")), ("Subject,Weekday,Slot,Qb", ("Dunes",))]
)
def test_a_new_list_is_read_as_last_time_only_if_that_fits(tmp_path, header, read):
    (tmp_path / "old.csv").write_text("Course,Day,Period,Qa\nRivers,Mon,1,7\n")
    book = import_file(tmp_path / "old.csv", tmp_path / "old", mapping={"rooms": "D"}, dropped_habits="all").workbook
    intake = Intake(tmp_path, into=Into(book, "en"))
    intake.add_upload("new.csv", f"{header}\nDunes,Mon,1,8\n".encode())
    intake.read_as_last_time()
    assert lessons(intake) == [read]
    [again] = Intake.unfinished(tmp_path)
    assert (again.into, again.step.layout.dropped_habits) == (intake.into, ("all",))


def any_correction(cells, chance):
    """One that the page offers for some cell."""
    page, layout = chance.choice(cells.pages), cells.layout
    row, column = chance.randint(1, page.numbers[-1]), chance.randint(1, page.width)
    subject, field = cells.subject(page, row, column), chance.choice(list(FIELDS))
    area = Area(row, column, row + chance.randint(1, 5), column + chance.randint(1, 5))
    ways = [lambda: saying.range_is_table(layout, cells.pages, page, area, chance.choice(["list", "grid"]))]
    if subject:
        table, text = subject.table, subject.text
        marks, alike = [Span(field, 1, 3)], chance.random() < 0.5
        place = chance.choice([subject.place, Place()])
        ways.append(lambda: corrections.set_range(layout, table, area, subject.block))
        ways.append(lambda: corrections.set_default(layout, table, chance.choice(["day", "rooms", "term"]), "Mon"))
        ways.append(lambda: corrections.set_holds(layout, table, chance.choice(["courses", "rooms", "nothing"])))
        ways += [lambda: saying.place_gives(layout, subject, place, field)] * 2
        for name in subject.names[:1]:
            ways += (
                [lambda name=name: saying.columns_are(layout, table, [name], field)] * 3 * (subject.role == "column")
            )
            for written in list(cells.texts(table, name))[:1]:
                ways.append(lambda at=(name, written): saying.values_mean(layout, table, {at: "3"}))
            if len(text) > 2 and text[1:3].isalnum():
                ways += [lambda name=name: saying.cells_divide(layout, table, name, text, marks, alike=alike)] * 2
    return chance.choice(ways)()


@pytest.mark.parametrize("case", ["vietnamese-headers", "br-in-cell", "underscore-hours", "dated-calendar-sheet"])
def test_any_corrections_can_be_shown_kept_and_undone(tmp_path, case):
    chance, intake = random.Random(case), Intake(tmp_path, list((CASES / case).glob("*.csv")))
    intake.read()
    first = lessons(intake)
    for _ in range(6):
        intake.take(intake.correcting(LABEL, any_correction(Cells(intake.seen), chance)))
    [again] = Intake.unfinished(tmp_path)
    again.read()
    assert (again.seen.reading and lessons(again)) == (intake.seen.reading and lessons(intake))
    again.travel(-6)
    assert lessons(again) == first
