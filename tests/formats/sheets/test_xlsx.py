"""What calamine alone would misread in an .xlsx file, and that openpyxl agrees with it on the rest."""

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
from tt_core.formats.sheets.xlsx_survey import SheetXml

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
        (' t="inlineStr"><v>21</v>', (str, "21")),
        (' t="inlineStr"><is><r><t>Art </t></r><r><t>History</t></r></is>', (str, "Art History")),
        (' t="inlineStr"><is><t>_xD842__xDFB7_<![CDATA[<]]></t></is>', (str, "𠮷<")),
        (' t="inlineStr"><is><r><rPr><family val="99"/><strike val="0"/></rPr><t>a</t></r></is>', (str, "a")),
    ],
)
@pytest.mark.parametrize("name", ["B2", "b2"])  # the second sends the whole sheet to openpyxl
def test_odd_cells(tmp_path, name, cell, expected):
    grid = first_grid(with_rows(tmp_path, f'<row r="2"><c r="{name}"{cell}</c></row>'))
    assert (typed(grid).get((2, 2)), grid.struck) == (expected, {})


def test_both_libraries_read_random_sheets_alike(tmp_path, monkeypatch):
    rng = random.Random(5)
    codes = ["General", "@", "0", "0_ ", "000", '"A"0', "0%", "yyyy/m/d", "h:mm", "[$-F400]h:mm:ss AM/PM", 14, 20, 31]
    contents = [" a\nb ", "数学 & <x>", "_x0041_", 0, 61, 46482, 0.375, 46482.75, -3, 1e-7, True, None]
    for n in range(8):
        with xlsxwriter.Workbook(
            path := tmp_path / f"{n}.xlsx", {"date_1904": n % 2, "constant_memory": n % 4 > 1}
        ) as book:
            looks = [book.add_format({"num_format": code, "font_strikeout": rng.random() < 0.1}) for code in codes]
            sheet = book.add_worksheet()
            for row in range(1, 150):
                sheet.write(row, rng.randrange(1, 30), rng.choice(contents), rng.choice(looks))
            sheet.write_rich_string(150, 0, "Abe ", book.add_format({"font_strikeout": True}), "Ito")
            sheet.merge_range(151, 1, 152, 3, "wide")
        quick = first_grid(path)
        with monkeypatch.context() as patch:
            patch.setattr(SheetXml, "suits_calamine", lambda *_: False)
            slow = first_grid(path)
        assert (typed(quick), quick.struck, quick.merged) == (typed(slow), slow.struck, slow.merged)
        assert quick.struck[151, 1] == "Abe"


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
    first_grid(path, log := Log())
    assert [note.origin.cell for note in log.warnings] == ["Rooms!B2"]
    first_grid(rewrite(path, lambda text: text.replace('fullCalcOnLoad="1"', ""), "xl/workbook.xml"), log := Log())
    assert not log.warnings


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
