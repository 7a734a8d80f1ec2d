import random
from dataclasses import replace

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from support.results import AWKWARD, CASES, MON, TUE, awkward, course, faculty, judged, two_labs

import tt_core
from tt_core.formats.timetable.checksums import CHECKSUM_SHEET
from tt_core.model import Change, Meeting, Period, Placement, Reason, StudentClass, Term, Text, Week
from tt_core.reports import write_outputs
from tt_core.reports.entries import stretches
from tt_core.reports.excel import xlsx_bytes
from tt_core.reports.excel.pages import A3, lay_out
from tt_core.reports.handout import Handout
from tt_core.reports.master import Block, Master


@pytest.fixture
def book(tmp_path):
    def written(result, **options):
        write_outputs(result, tmp_path, formats="xlsx", **options)
        workbook = openpyxl.load_workbook(tmp_path / "timetable.xlsx")
        assert workbook[CHECKSUM_SHEET].sheet_state == "veryHidden"
        del workbook[CHECKSUM_SHEET]
        return workbook

    return written


def texts(sheet):
    return [cell.value for row in sheet.iter_rows() for cell in row if cell.value is not None]


def test_the_master_grid_merges_joint_and_long_meetings(book):
    sheet = book(faculty())["Timetable"]
    assert [sheet[cell].value for cell in ("A4", "B4", "B5", "C2", "G2")] == ["Y", "D", "F", "Mon", "Tue"]
    assert sheet["C4"].value == "Lecture\nT1, T2\nR1+R2"
    assert sheet["E4"].value == "Languages\nEnglish / French\n2 courses"
    assert sheet["I5"].value == "Seminar\nT1\nR2"
    assert {"C4:D5", "E4:E5"} <= set(map(str, sheet.merged_cells.ranges))
    assert texts(sheet)[-5:-2] == ["Mon 3  Languages", "English  a / T2 / R1", "French  b / T3 / R2"]
    assert texts(sheet)[-2:] == ["Courses with no weekly slot", "Fieldwork  F"]


def test_sheets_headers_and_paper(book):
    workbook = book(faculty(), language="ja")
    setup = [(sheet.title, sheet.freeze_panes, sheet.page_setup.paperSize) for sheet in workbook]
    assert setup == [
        ("時間割", "C4", 8),
        ("クラス別", "B1", 9),
        ("教員別", "B4", 8),
        ("教室別", "B4", 8),
        ("一覧", "A2", 9),
        ("教室の利用状況", "A4", 9),
        ("概要", "A2", 9),
    ]
    assert workbook["時間割"].print_title_rows == "$1:$3"
    cards = workbook["クラス別"]
    assert [cards.cell(each.id + 1, 1).value for each in cards.row_breaks.brk] == ["F   faculty"]


def test_what_is_wrong_is_said(book):
    seminar = Meeting("Seminar", 1)
    reason = Reason(text=Text.verbatim("T1 is never free"), meeting=seminar)
    change = Change(meeting=seminar, before=Placement(TUE, ("R2",)), after=None)
    workbook = book(replace(faculty(seminar=None), reasons=(reason,), changes=(change,)))
    assert "Unplaced meetings: 1" in workbook["Timetable"]["A2"].value
    assert "Unplaced: Seminar" in texts(workbook["By class"])
    assert {"F / T1\nT1 is never free", "Tue 1 R2 → —", "Fieldwork (Fieldwork)"} <= set(texts(workbook["Summary"]))


def test_a_clash_shows_both_meetings(book):
    assert "! Physics\nD\nR1\n! Seminar\nF\nR2" in texts(book(faculty(seminar=TUE))["By teacher"])


def test_awkward_names_stay_text(book):
    workbook = book(awkward())
    assert len(workbook.sheetnames) == len(AWKWARD) + 8
    assert all(len(name) <= 31 and not set(name) & set("[]:*?/\\'") for name in workbook.sheetnames)
    assert {cell.data_type for sheet in workbook for row in sheet.iter_rows() for cell in row} == {"s", "n"}
    assert [cell.value for cell in workbook["List"]["C"][1:]] == AWKWARD


def test_a_control_character_does_not_spoil_the_file(book):
    assert book(judged([(course("C", "A", name="a\x0bb"), MON)]))["List"]["C2"].value == "a_x000B_b"


def test_a_long_name_makes_its_row_taller(book):
    sheet = book(judged([(course("C", "A", name="長" * 60), MON), (course("D", "B"), MON)]))["Timetable"]
    assert sheet.row_dimensions[4].height >= 15 * 8 > sheet.row_dimensions[5].height


def test_a_wide_week_breaks_between_days(book):
    week = Week(days=tuple(f"D{n}" for n in range(33)), periods=tuple(Period(name=f"{n}h") for n in range(10)))
    sheet = book(judged([(course("C", "A"), 329)], week=week))["Timetable"]
    assert sheet.cell(4, 331).value == "C"
    assert {(each.id - 1) % 10 for each in sheet.col_breaks.brk} == {0}


def test_a_problem_with_nothing_to_place(book):
    assert book(judged([(course("C", lengths=()), None)])).sheetnames == ["Timetable", "List", "Summary"]


@pytest.mark.parametrize(
    ("used", "expected"),
    [
        ("spring year", {"spring": "spring year", "fall": "year"}),
        ("year", {"year": "year"}),
        ("fall 1Q spring", {"1Q": "1Q spring", "2Q": "spring", "fall": "fall"}),
        ("other spring", {"spring": "spring", "other": "other"}),
    ],
)
def test_overlapping_terms_share_a_grid(used, expected):
    parts = {"1Q": "1Q", "spring": "1Q 2Q", "fall": "3Q 4Q", "year": "1Q 2Q 3Q 4Q"}
    terms = tuple(Term(name=name, parts=tuple(each.split())) for name, each in parts.items())
    problem = judged([(course(term, term=term), MON) for term in used.split()], terms=terms).problem
    assert [(each.name, " ".join(sorted(each.terms))) for each in stretches(problem)] == list(expected.items())


@pytest.mark.parametrize("seed", range(30))
def test_cells_cover_exactly_what_each_class_attends(seed):
    rng = random.Random(seed)
    classes = (*(StudentClass(name=name) for name in "ABCD"), StudentClass(name="AC", members=("A", "C")))
    placed = [
        (
            course(
                f"C{n}",
                " ".join(rng.sample(["A", "B", "C", "D", "AC"], rng.randint(0, 3))),
                lengths=(rng.randint(1, 3),),
                block=rng.choice(["", "", "X"]),
            ),
            rng.randrange(12),
        )
        for n in range(12)
    ]
    expected = {
        (name, slot, each.id)
        for each, start in placed
        for name in "".join(each.classes) or [""]
        for slot in range(start, min(start + each.lengths[0], start // 4 * 4 + 4))
    }
    grid = Master(Handout(judged(placed, classes=classes), "en")).grids[0]
    shown = {("", slot, each.course.id) for each in grid.loose for slot in each.slots}
    covered = list({place[:2] for place in shown})
    for cell in grid.cells:
        for row in grid.rows[cell.row : cell.row + cell.n_rows]:
            for slot in cell.slots:
                covered.append((row.name, slot))
                for item in cell.items:
                    if isinstance(item, Block):
                        shown |= {(row.name, slot, each.course.id) for each in item.entries} & expected
                    else:
                        shown.add((row.name, slot, item.course.id))
    assert shown == expected
    assert sorted(covered) == sorted({place[:2] for place in expected})


@pytest.mark.parametrize("name", ["<r><t>x</t></r>", "_x0041_", "=1+1", "{=A1}", "http://example.org", "a\ud800b"])
def test_text_in_a_grid_is_only_text(tmp_path, name):
    result = judged([(course("C", "A", "T", name=name), MON)])
    handout = Handout(result, "en")
    (tmp_path / "t.xlsx").write_bytes(xlsx_bytes(handout, Master(handout)))
    workbook = CalamineWorkbook.from_path(tmp_path / "t.xlsx")
    shown = name.replace("\ud800", "?")
    assert workbook.get_sheet_by_name("Timetable", load_merged_cells=False).to_python()[3][1] == f"{shown}\nC\nT"
    assert shown in workbook.get_sheet_by_name("List", load_merged_cells=False).to_python()[1]


def test_full_width_signs_stay_out_of_sheet_names(book):
    quarters = tt_core.solve(tt_core.read(CASES / "fullwidth-sheet-name/quarters.xlsx"), first=True)
    assert "／" in "".join(each.term for each in quarters.problem.courses)
    assert "／" not in "".join(book(quarters).sheetnames)
    workbook = book(judged([(course("C", "A", term="前：／？＊［］＼￥期"), MON)]))
    assert workbook.sheetnames[0] == "Timetable 前________期"


def test_pages_past_the_limit_of_breaks_go_on_in_another_sheet(book, monkeypatch):
    monkeypatch.setattr("tt_core.reports.excel.sheet._MOST_BREAKS", 2)
    workbook = book(judged([(course(f"C{n}", f"K{n}"), MON) for n in range(7)]))
    pages = {
        sheet.title: [sheet.cell(row + 1, 1).value[:2] for row in (0, *(each.id for each in sheet.row_breaks.brk))]
        for sheet in workbook
        if sheet.title.startswith("By class")
    }
    assert pages == {"By class": ["K0", "K1", "K2"], "By class 2": ["K3", "K4", "K5"], "By class 3": ["K6"]}


def test_the_same_result_gives_the_same_bytes(tmp_path):
    for name in "ab":
        write_outputs(faculty(), tmp_path / name, formats="xlsx")
    assert (tmp_path / "a/timetable.xlsx").read_bytes() == (tmp_path / "b/timetable.xlsx").read_bytes()
    assert openpyxl.load_workbook(tmp_path / "a/timetable.xlsx").properties.modified.year == 2000


def test_long_meetings_that_share_a_cell_name_their_periods(book):
    assert "Optics\n[periods 1–2]\nAcoustics\n[periods 1–2]" in texts(book(two_labs())["By class"])


@pytest.mark.parametrize(("n_rows", "grid", "n_pages"), [(21, True, 2), (21, False, 3), (26, True, 3)])
def test_a_grid_shrinks_a_little_to_save_its_last_page(n_rows, grid, n_pages):
    sizes = ([A3.height / 10] * n_rows, [A3.width])
    layout = lay_out(A3, sizes, (0, 0), (range(n_rows), ()), cards=False, grid=grid)
    assert len(layout.down) + 1 == n_pages
    assert layout.scale >= 0.85


def test_a_large_campus_has_the_same_words_and_rules_in_fewer_cells(book, monkeypatch):
    def rules(sheet, row, column):
        cell = sheet._cells.get((row, column)) or sheet.row_dimensions[row]
        if not cell.has_style:
            cell = next(each for each in sheet.column_dimensions.values() if each.min <= column <= each.max)
        return [side and side.color and side.color.rgb for side in (cell.border.left, cell.border.bottom)]

    usual = book(faculty())
    monkeypatch.setattr("tt_core.reports.excel.cells._MOST_IN_TWO_FONTS", 0)
    monkeypatch.setattr("tt_core.reports.excel.sheet._MOST_RULED_SINGLY", 1)
    plain = book(faculty())
    assert len(plain["By room"]._cells) < len(usual["By room"]._cells)
    for name in ("By class", "By teacher", "By room"):
        cells = {at: cell for at, cell in usual[name]._cells.items() if isinstance(cell, openpyxl.cell.Cell)}
        assert [rules(plain[name], *at) for at in cells] == [rules(usual[name], *at) for at in cells]
        assert [plain[name].cell(*at).value for at in cells] == [cell.value for cell in cells.values()]


@pytest.mark.parametrize("make", [faculty, awkward])
def test_a_large_workbook_is_the_same_though_its_rows_wait_on_disk(book, monkeypatch, make):
    def looks(sheet):
        cells = {at: (cell.value, cell.border.left, cell.fill.fgColor.rgb) for at, cell in sheet._cells.items()}
        heights = {row: dimension.height for row, dimension in sheet.row_dimensions.items()}
        shown = repr(sorted(cells.items())).replace("_x005F", "")  # openpyxl leaves this escape in inline text
        return shown, heights, sorted(map(str, sheet.merged_cells.ranges))

    in_memory = book(make())
    monkeypatch.setattr("tt_core.reports.excel.is_large", lambda handout: True)
    on_disk = book(make())
    assert list(map(looks, on_disk)) == list(map(looks, in_memory))
