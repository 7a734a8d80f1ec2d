"""What calamine alone would misread in an .xlsx file, and that our own reading agrees with it on the rest."""

import datetime
import random
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
import xlsxwriter
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from support.books import FISHERIES, ONE_COURSE, refused, save
from support.sheets import SHEET, first_grid, grids, parts_of, rewrite, table, typed, with_rows, zipped

from tt_core.formats import read
from tt_core.formats.log import Log
from tt_core.formats.sheets.grid import NO_VALUE, Dated, Shown, Unreadable
from tt_core.formats.sheets.values import Values
from tt_core.formats.sheets.xlsx import XlsxFile

CASES = Path(__file__).parents[2] / "cases" / "reading"


@pytest.mark.parametrize("case", ["strict-time", "iso-date-millis"])
def test_dates_and_times_in_iso_form(case):
    sheets = grids(CASES / case / "in.xlsx")
    assert table(sheets["Periods"])[2] == ["2", "11:00:00", "12:30:00"]
    assert table(sheets["Terms"])[1] == ["spring", "2027-04-05", "2027-07-30", "2027-05-03"]
    assert len(read(CASES / case / "in.xlsx").courses) == 1


@pytest.mark.parametrize(
    ("case", "rooms"),
    [("inlinestr-with-v", ["21"]), ("lowercase-ref", ["21"]), ("number-format-literal", ["A101", "B101"])],
)
def test_rooms_are_what_excel_shows(case, rooms):
    assert [course.rooms for course in read(CASES / case / "in.xlsx").courses] == [((room,),) for room in rooms]


def test_a_struck_row():
    grid = first_grid(CASES / "strike-through" / "row.xlsx")
    assert grid.rows[3][2] == "Chemistry"
    assert grid.struck == {(3, column): "" for column in grid.rows[3]}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (' t="e"><v>#SPILL!</v>', (Unreadable, "#SPILL!")),
        (" t='e'><f>A1</f><v>#REF!</v>", (Unreadable, "#REF!")),
        ("><f>1+1</f>", (Unreadable, NO_VALUE)),
        ("><f>1+1</f><v></v>", (Unreadable, NO_VALUE)),
        ('><f t="shared" si="0"/>', (Unreadable, NO_VALUE)),
        (' t="str"><f>""</f><v/>', None),
        (">\n <f>1+1</f>\n <v>2</v>\n", (str, "2")),
        ("><v>12345678901234567891</v>", (str, "12345678901234567891")),
        (' t="b"><v>false</v>', (str, "FALSE")),
        (' t="d"><v>2027-04-05T09:00:00Z</v>', (Dated, "2027-04-05 09:00:00")),
        (' t="d"><v>2027-04-04T23:59:59.9999</v>', (Dated, "2027-04-05")),
        (' t="d"><v>PT25H30M</v>', (Dated, "25:30:00")),
        (' t="inlineStr"><v>21</v>', (str, "21")),
        (' t="inlineStr"><is><r><t>Art </t></r><r><t>History</t></r></is>', (str, "Art History")),
        (' t="inlineStr"><is><t>_xD842__xDFB7_<![CDATA[<]]></t></is>', (str, "𠮷<")),
        (' t="inlineStr"><is><r><rPr><family val="99"/><strike val="0"/></rPr><t>a</t></r></is>', (str, "a")),
    ],
)
@pytest.mark.parametrize(("name", "with_calamine"), [("B2", True), ("b2", True), ("b2", False)])
def test_odd_cells(tmp_path, monkeypatch, name, with_calamine, cell, expected):
    if not with_calamine:
        monkeypatch.setattr(XlsxFile, "_suits_calamine", lambda *_: False)
    grid = first_grid(with_rows(tmp_path, f'<row r="2"><c r="{name}"{cell}</c></row>'))
    assert (typed(grid).get((2, 2)), grid.struck) == (expected, {})


def test_random_sheets_are_read_alike_with_calamine_and_without(tmp_path, monkeypatch):
    rng = random.Random(5)
    codes = ["General", "@", "0", "0_ ", "000", '"A"0', "0%", "yyyy/m/d", "h:mm", "[$-F400]h:mm:ss AM/PM", 14, 20, 31]
    contents = [" a\nb ", "数学 & <x>", "_x0041_", 0, 61, 46482, 0.375, 46482.75, 1e-7, True, None]
    filled, fill = [], Values.fill
    monkeypatch.setattr(Values, "fill", lambda *args, **options: filled.append(fill(*args, **options)))
    for n in range(4):
        options = {"date_1904": n % 2, "constant_memory": n > 1}
        with xlsxwriter.Workbook(path := tmp_path / f"{n}.xlsx", options) as book:
            for code in codes:  # a sheet for each, as one odd cell keeps its sheet from calamine
                sheet, look = book.add_worksheet(), book.add_format({"num_format": code})
                for row, content in enumerate(contents):
                    sheet.write(row, rng.randrange(30), content, look)
                sheet.merge_range(20, 1, 21, 3, "wide", look)
            sheet = book.add_worksheet("Negative")
            sheet.write(0, 0, -3, book.add_format({"num_format": 14}))
        quick = grids(path)
        with monkeypatch.context() as patch:
            patch.setattr(XlsxFile, "_suits_calamine", lambda *_: False)
            slow = grids(path)
        for name, grid in quick.items():
            assert (typed(grid), grid.merged) == (typed(slow[name]), slow[name].merged)
    assert len(filled) >= 4 * 7


@pytest.mark.parametrize("inline", [True, False])
def test_part_of_a_cell_is_struck_through(tmp_path, inline):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx", {"constant_memory": inline}) as book:
        book.add_worksheet().write_rich_string(0, 0, "Abe ", book.add_format({"font_strikeout": True}), "Ito")
    grid = first_grid(path)
    assert (grid.rows, grid.struck) == ({1: {1: "Abe Ito"}}, {(1, 1): "Abe"})


def test_a_long_sheet_with_one_format(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, names := [f"student {n}" for n in range(12_000)])
        sheet.write(0, 1, 7, book.add_format({"num_format": "000"}))
        sheet.merge_range(0, 2, 1, 2, None)
    grid = first_grid(path)
    assert ([row[1] for row in grid.rows.values()], grid.rows[1][2], grid.merged) == (names, "007", [(1, 3, 2, 3)])


def test_a_clean_file_needs_no_openpyxl():
    code = "import sys, tt_core; tt_core.read(sys.argv[1]); sys.exit('openpyxl' in sys.modules)"
    subprocess.run([sys.executable, "-c", code, FISHERIES], check=True)


def test_a_strict_file(tmp_path):
    def edit(book):
        book["Courses"]["B2"].number_format = '"A"0'
        book["Courses"]["C2"].number_format = "yyyy-mm-dd"

    parts = parts_of(save(tmp_path / "a.xlsx", {"Courses": [["a"], ["b", 1, datetime.date(2027, 4, 5)]]}, edit))
    for old, new in (("spreadsheetml/2006", "spreadsheetml"), ("officeDocument/2006", "officeDocument")):
        spaces = f"schemas.openxmlformats.org/{old}".encode(), f"purl.oclc.org/ooxml/{new}".encode()
        parts = {name: data.replace(*spaces) for name, data in parts.items()}
    cells = typed(first_grid(zipped(tmp_path / "strict.xlsx", parts)))
    assert list(cells.values()) == [(str, "a"), (str, "b"), (Shown, "A1"), (Dated, "2027-04-05")]


def test_a_stray_cell_in_the_far_corner(tmp_path):
    grid = first_grid(with_rows(tmp_path, '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))
    assert grid.rows == {1: {1: "course", 2: "classes", 3: "teachers"}, 1 << 20: {1 << 14: "1"}}


def test_formulas_stored_as_zero_for_excel_to_calculate(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        book.add_worksheet("Rooms").write_row(1, 0, ["21", "=20*2"])
    assert first_grid(path).rows[2][2] is NO_VALUE
    rewrite(path, lambda text: text.replace('fullCalcOnLoad="1"', ""), "xl/workbook.xml")
    assert (first_grid(path, log := Log()).rows[2][2], log.warnings) == ("0", [])


def test_a_zero_among_formulas_that_have_results_is_warned_of(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet("Rooms")
        sheet.write_formula("A1", "=20*2", value=40)
        sheet.write_formula("B1", "=20*3")
    assert table(first_grid(path, log := Log())) == [["40", "0"]]
    assert [note.origin.cell for note in log.warnings] == ["Rooms!B1"]


@pytest.mark.parametrize("strike", [True, False])
def test_strike_through_by_conditional_formatting_is_warned_of(tmp_path, strike):
    def edit(book):
        book["Courses"].conditional_formatting.add("A2:B9", FormulaRule(["$C2=1"], font=Font(strike=strike)))

    first_grid(save(tmp_path / "a.xlsx", {"Courses": ONE_COURSE}, edit), log := Log())
    assert ["Conditional formatting" in note.text.en for note in log.warnings] == [True] * strike


def test_a_part_that_is_longer_than_it_says(tmp_path):
    path = save(tmp_path / "a.xlsx", {"Courses": ONE_COURSE})
    sheet = parts_of(path)[SHEET]
    data = bytearray(rewrite(path, lambda text: text + " " * 1000).read_bytes())
    entry = data.rindex(SHEET.encode()) - 46
    struct.pack_into("<I", data, entry + 16, zlib.crc32(sheet))
    struct.pack_into("<I", data, entry + 24, len(sheet))
    path.write_bytes(data)
    assert "damaged" in refused(read, path)[""]


def test_a_table_of_strings_that_claims_to_be_vast(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        book.add_worksheet().write(0, 0, "a")
    rewrite(path, lambda text: text.replace('Count="1"', f'Count="{10**15}"'), "xl/sharedStrings.xml")
    assert table(first_grid(path)) == [["a"]]
