"""A save changes the cells that were edited, and nothing else in the file."""

import datetime
import re

import openpyxl
import pytest
from support.books import FISHERIES, refused
from support.office_books import altered, cells_of, made, parts_of

import tt_core
from tt_core.editing.document import Document
from tt_core.editing.records import Edit, Record
from tt_core.editing.xlsx import markup
from tt_core.editing.xlsx.sheet import Sheet

SHEET = "xl/worksheets/sheet1.xml"
COURSES = [["course", "classes", "students", "rooms"], ["Maths", "1A", 30, "101"], ["Art", "1B", 20, "102"]]
SHAREPOINT = {
    "customXml/item1.xml": b"<properties/>",
    "customXml/itemProps1.xml": b"<datastoreItem/>",
    "[trash]/0000.dat": b"\xff\xff\xff\xff\0\0",
    "docMetadata/LabelInfo.xml": b"<labelList/>",
}


def edit(document, row, sheet="Courses", **cells):
    return document.save([Edit(document.contents.sheet(sheet).records[row], cells)])


def add(document, sheet="Courses", **cells):
    return document.save([Edit(Record(sheet, 0, {}), cells)])


def _everything(book, page):
    (chart := book.add_chart({"type": "bar"})).add_series({"values": "=Courses!$C$2:$C$3"})
    page.insert_chart("H2", chart)
    page.insert_image("H20", FISHERIES.parents[1] / "docs/images/cost.png")
    page.insert_textbox("H40", "Draft")
    page.add_sparkline("G2", {"range": "C2:C3"})
    page.write_comment("A2", "Ask the dean")
    page.write_rich_string("A4", "Old", book.add_format({"bold": True}), " ", "Norse")
    page.ignore_errors({"number_stored_as_text": "D2:D3"})
    page.conditional_format("C2:C3", {"type": "data_bar", "data_bar_2010": True})
    book.add_chartsheet("Chart").set_chart(other := book.add_chart({"type": "pie"}))
    other.add_series({"values": "=Courses!$C$2:$C$3"})


def test_every_other_byte_is_carried_through(tmp_path):
    book = altered(made(tmp_path / "book.xlsx", {"Courses": COURSES}, _everything), added=SHAREPOINT)
    before = parts_of(book)
    assert b"<ignoredErrors>" in before[SHEET] and b'<t xml:space="preserve"> </t>' in before["xl/sharedStrings.xml"]
    edit(Document(book), 3, course="Drawing & <design>")
    after = parts_of(book)
    assert list(after) == list(before)
    edited = re.compile(rb'(<row r="3")[^>]*><c r="A3".*?</c>')
    assert edited.sub(rb"\1", after.pop(SHEET)) == edited.sub(rb"\1", before.pop(SHEET))
    assert after == before
    assert [course.name for course in tt_core.read(book).courses] == ["Maths", "Drawing & <design>", "Old Norse"]


def test_a_workbook_with_macros_keeps_them_and_its_suffix(tmp_path):
    kind = {b"openxmlformats-officedocument.spreadsheetml.sheet.main": b"ms-excel.sheet.macroEnabled.main"}
    book = altered(made(tmp_path / "book.xlsm", {"Courses": COURSES}), kind, {"xl/vbaProject.bin": b"macros"})
    add(document := Document(book), course="Music")
    assert (parts_of(book)["xl/vbaProject.bin"], len(tt_core.read(book).courses)) == (b"macros", 3)
    assert document.copy(tmp_path).name == "book.copy-1.xlsm"


def _prefixed(xml):
    return re.sub(rb"<(/?)(?=[a-zA-Z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


STRICT = {
    b"schemas.openxmlformats.org/spreadsheetml/2006/": b"purl.oclc.org/ooxml/spreadsheetml/",
    b"schemas.openxmlformats.org/officeDocument/2006/": b"purl.oclc.org/ooxml/officeDocument/",
}
WRITERS = {
    "prefixes": {"how": _prefixed},
    "no addresses": {"how": lambda xml: re.sub(rb' r="\w+"', b"", xml)},
    "single quotes": {"how": lambda xml: xml.replace(b'"', b"'")},
    "indented": {"how": lambda xml: re.sub(rb"(<row|<c |</row)", rb"\n  \1", xml)},
    "comments": {"how": lambda xml: re.sub(rb"(?=<row|<c )", b'<!-- <row r="2"><c r="A2"/></row> -->', xml)},
    "strict": {"replacements": STRICT},
}


@pytest.mark.parametrize("writer", WRITERS)
def test_xml_as_other_programs_write_it(tmp_path, writer):
    book = altered(made(tmp_path / "book.xlsx", {"Courses": COURSES}), **WRITERS[writer])
    edit(document := Document(book), 2, classes="", students="35", teachers="Ito")
    add(document, course="Music")
    add(document, "Teachers", teacher="Ito")
    found = [(course.name, course.students, *course.classes, *course.teachers) for course in tt_core.read(book).courses]
    assert found == [("Maths", 35, "Ito"), ("Art", 20, "1B"), ("Music", 0)]
    assert "Teachers" in Document(book).contents.titles


def test_new_rows_and_cells_stand_in_order():
    sheet = Sheet(b'<a xmlns="b"><dimension ref="B2"/><sheetData><row r="2"><c r="B2"/><extLst/></row></sheetData></a>')
    for place in ((3, 1), (2, 3), (2, 1), (1, 1)):
        sheet.write(place, 7.0, 0)
    found = re.findall(r'(?<=")[A-C\d:]+(?=")|extLst', sheet.xml().decode())
    assert found == ["A1:C3", "1", "A1", "2", "A2", "B2", "C2", "extLst", "3", "A3"]


def test_a_sheet_too_large_to_parse_is_edited_in_a_copy(tmp_path, monkeypatch):
    padding = {b"</sheetData>": b" " * 20_000 + b"</sheetData>"}
    document = Document(altered(made(tmp_path / "book.xlsx", {"Courses": COURSES}), padding))
    monkeypatch.setattr(markup, "MAX_TEXT", 20_000)
    assert "not written to" in refused(add, document, course="Music")[""]
    add(copy := Document(document.copy(tmp_path)), course="Music")
    assert len(tt_core.read(copy.path).courses) == 3


def test_a_value_is_stored_as_its_column_has_them(tmp_path):
    def dress(book, _, terms):
        terms.set_column("B:C", None, book.add_format({"num_format": "yyyy/m/d"}))

    terms = [["term", "first day", "last day"], ["Spring", 46482, 46598]]
    document = Document(book := made(tmp_path / "book.xlsx", {"Courses": COURSES, "Terms": terms}, dress))
    add(document, course="Music", students="25", rooms="103")
    edit(document, 2, students="007", classes="1-2")
    edit(document, 2, "Terms", **{"last day": "2027-08-06"})
    cells = cells_of(book, results=True)
    assert [cells[f"Courses!{cell}"] for cell in ("C4", "D4", "C2", "B2")] == [25, "103", "007", "1-2"]
    assert cells["Terms!C2"] == datetime.datetime(2027, 8, 6)
    assert openpyxl.load_workbook(book)["Courses"]["B2"].number_format == "@"


def test_a_protected_sheet_is_written_only_where_it_is_unlocked(tmp_path):
    def protect(book, page):
        page.set_column("C:C", None, book.add_format({"locked": False}))
        page.protect()

    book = made(tmp_path / "book.xlsx", {"Courses": COURSES}, protect)
    document = Document(altered(book, {b"<bookViews>": b'<workbookProtection lockStructure="1"/><bookViews>'}))
    edit(document, 2, students="31")
    assert "Unprotect Sheet" in refused(edit, document, 2, students="32", course="x")["Courses!A2"]
    assert "Protect Workbook" in "".join(refused(add, document, "Teachers", teacher="Ito").values())
    assert tt_core.read(book).courses[0].students == 31


@pytest.mark.parametrize(
    ("words", "change"),
    [
        ("digital signature", {"added": {"_xmlsignatures/sig1.xml": b"<Signature/>"}}),
        ("password to modify", {"replacements": {b"<workbookPr": b'<fileSharing hashValue="AA=="/><workbookPr'}}),
        ("tracks changes", {"replacements": {b'relationships/theme"': b'relationships/revisionHeaders"'}}),
    ],
)
def test_what_stands_in_the_way_is_named_and_the_work_goes_on_in_a_copy(tmp_path, words, change):
    book = altered(made(tmp_path / "book.xlsx", {"Courses": COURSES}), **change)
    document, data = Document(book), book.read_bytes()
    assert words in refused(add, document, course="x")[""]
    add(copy := Document(document.copy(tmp_path)), course="Music")
    assert (len(tt_core.read(copy.path).courses), book.read_bytes()) == (3, data)
