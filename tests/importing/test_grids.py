"""Grids whose cells and axes only the whole file explains."""

import pytest
from support.layouts import save, timetable_rows

import tt_core
from tt_core import import_file

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
TITLES = ("Glaciers", "Dunes", "Rivers", "Caves", "Reefs")
TEACHERS = ("Maria Ash", "Ben Elm", "Cy Oak", "Di Yew", "Ed Fir")
ROOMS = ("FF4", "101", "LT-1", "C-301", "Annex", "G1", "204")
LESSONS = {
    (day, period): (TITLES[n := (day + 2 * period) % 5], TEACHERS[n], ROOMS[(3 * day + period) % 7])
    for day in range(5)
    for period in range(4)
}
WANTED = sorted(f"{' '.join(lesson)} {DAYS[day]} {period + 1}" for (day, period), lesson in LESSONS.items())
COLUMNS = "course teachers rooms day period"


def grid(form="{0}\n{1}\n{2}", days=DAYS, periods="1234"):
    rows = ([label, *(form.format(*LESSONS[day, n]) for day in range(5))] for n, label in enumerate(periods))
    return [["", *days], *rows]


@pytest.mark.parametrize(
    "form",
    ["{0}\n{1}\n{2}", "{0}\n{2}\n{1}", "{0}-{1}-{2}", "{0}; {1}; {2}", "{0} ({1}) [{2}]", "{0}\nby {1}\nin {2}"],
)
def test_lessons_are_read_by_the_form_that_most_have(read, form):
    assert read({"x": grid(form)}, COLUMNS)[0] == WANTED


def test_an_odd_cell_is_read_by_the_names_in_the_others(read):
    rows = grid()
    rows[1][1] = "{} ({}) {}".format(*LESSONS[0, 0])
    assert read({"x": rows}, COLUMNS)[0] == WANTED


@pytest.mark.parametrize("code", ["GL-10{}", "GEO 10{} A", "10A/Ma{}"])
def test_a_code_is_not_taken_apart(read, code):
    rows = [["", *DAYS], *([n + 1, *(f"{code.format((n + d) % 5)}\nDr Ash" for d in range(5))] for n in range(3))]
    assert set(read({"x": rows}, "course rooms")[0]) == {code.format(n) for n in range(5)}


@pytest.mark.parametrize("between", [", ", "\n", " / "])
def test_codes_that_also_begin_cells_are_lessons_and_no_rooms(read, between):
    codes = [[[f"GEO {101 + (n + 2 * d + k) % 7}" for k in range(2)] for d in range(5)] for n in (0, 3)]
    rows = [["", *DAYS], *([n + 1, *map(between.join, own)] for n, own in enumerate(codes))]
    wanted = [f"{code} {DAYS[d]} {n + 1}" for n, own in enumerate(codes) for d in range(5) for code in own[d]]
    assert read({"x": rows}, COLUMNS)[0] == sorted(wanted)


@pytest.mark.parametrize(
    "periods",
    [
        ["Sesi 1", "Sesi 2", "Sesi 3", "Sesi 4"],
        ["Period-I", "Period-II", "Period-III", "Period-IV"],
        "一二三四",
        [f"{n}\n{8 + n}:00\n｜\n{8 + n}:50" for n in range(1, 5)],
    ],
)
def test_labels_that_count_are_periods(read, periods):
    assert read({"x": grid(periods=periods)}, COLUMNS)[0] == WANTED


def test_labels_that_count_rooms_are_no_periods(read):
    with pytest.raises(tt_core.InputError, match="no periods"):
        read({"x": grid(periods=["Room 1", "Room 2", "Room 3", "Room 4"])})


@pytest.mark.parametrize(
    "hours", ["8h-9h 9h-10h 11h-12h 13h-14h", "8-9am 9-10am 11-12noon 1-2pm", "8-00 9-00 11-00 13-00"]
)
def test_hours_in_other_spellings(read, hours):
    assert set(read({"x": grid(periods=hours.split())}, "start")[0]) == {"08:00", "09:00", "11:00", "13:00"}


def test_days_with_more_words(read):
    assert read({"x": grid(days=[f"{day} (online)" for day in DAYS])}, COLUMNS)[0] == WANTED


def test_a_day_with_a_letter_in_each_row(read):
    sheet = "Day|Period|1A|1B\nM|1|Law|Art\nO|2\nN|3|Art\nT|1\nU|2||Law\nE|3\nW|1|Law\nE|2\nD|3"
    assert read(sheet, "course day period")[0] == ["Art Mon 1", "Art Mon 3", "Law Mon 1", "Law Tue 2", "Law Wed 1"]


def test_a_label_for_several_days(read):
    found, _ = read("|MWF|TTh\n1|Law¶Dr Ash\n2||Art¶Dr Elm\n3", "course day")
    assert found == ["Art Thu", "Art Tue", "Law Fri", "Law Mon", "Law Wed"]


def test_a_day_among_its_hours(read):
    hours = "\n9:00-10:00|{}\n10:15-11:15\n11:30-12:30"
    sheet = "|1A|1B" + "".join(f"\n{day}" + hours.format(title) for day, title in zip(DAYS, TITLES, strict=True))
    assert read(sheet, "course day")[0] == sorted(map(" ".join, zip(TITLES, DAYS, strict=True)))


@pytest.mark.parametrize("headers", [["No", "Code", "Course", "Teacher"], []])
def test_a_numbered_legend_is_no_part_of_the_grid(read, headers):
    rows = [["", *DAYS], *([n + 1, *(f"GEO10{(n + d) % 5}" for d in range(5))] for n in range(2)), [3], [], headers]
    rows += [[n + 1, f"GEO10{n}", TITLES[n], f"Dr {TEACHERS[n]}"] for n in range(5)]
    wanted = [f"GEO10{n} Dr {TEACHERS[n]}" for n in range(5)]
    assert read({"x": rows}, "course teachers")[0] == sorted(2 * wanted)


def test_titles_tell_apart_sheets_that_have_no_names(read):
    sheets = {f"Sheet{n}": f"Timetable of Dr {name}\n|Mon|Tue|Wed\n1\n2\n3" for n, name in enumerate(("Ash", "Elm"), 1)}
    sheets = {name: text.replace("\n1", f"\n1{'|' * n}Law") for n, (name, text) in enumerate(sheets.items(), 1)}
    assert read(sheets, "teachers day")[0] == ["Dr Ash Mon", "Dr Elm Tue"]


def test_a_header_for_the_course_and_its_teacher(read):
    sheet = (
        "|月||火\n時限" + "|科目（担当）|教室" * 2 + "\n1|法学（甲野）|201|簿記（乙川）|202\n|数学（丙田）|203\n2\n3"
    )
    assert read(sheet, "course teachers rooms")[0] == ["数学 丙田 203", "法学 甲野 201", "簿記 乙川 202"]


def merged(tmp_path, rows, ranges, columns):
    imported = import_file(save(tmp_path / "in.xlsx", {"x": rows}, ranges), tmp_path / "out")
    return sorted(" ".join(filter(None, map(row.get, columns.split()))) for row in timetable_rows(imported))


def test_half_hours_that_only_merged_cells_show(tmp_path):
    rows = [["", *DAYS[:3]], ["8:00", "Law"], ["", "", "Art"], ["9:00"], [], ["10:00"], [], ["11:00"]]
    assert merged(tmp_path, rows, ["B2:B4", "C3:C5"], "course start end") == ["Art 08:30 10:00", "Law 08:00 09:30"]


def test_words_across_the_whole_week_are_a_break(tmp_path):
    rows = grid(periods=["9:00-9:50", "10:00-10:50", "13:00-13:50", "14:00-14:50"])
    rows.insert(3, ["12:00-12:50", "Lounastauko"])
    assert set(merged(tmp_path, rows, ["B4:F4"], "course")) == set(TITLES)


def test_a_course_of_a_grid_in_clock_time_is_kept_on_different_days(tmp_path):
    rows = grid(periods=["9:00-9:50", "10:00-10:50", "11:00-11:50", "12:00-12:50"])
    imported = import_file(save(tmp_path / "in.xlsx", {"x": rows}), tmp_path / "out")
    rules = [rule for rule in tt_core.read(imported.workbook).constraints if rule.label == "different days"]
    assert sorted(len(rule.courses) for rule in rules) == [4] * len(TITLES)


def test_numbered_days_beside_numbered_periods_head_a_list(read):
    sheet = "Course|Day 1|Period 1|Day 2|Period 2|Day 3|Period 3\nRivers|Mon|1|Fri|2|Thu|3\nDunes|Tue|2|Wed|1"
    wanted = ["Dunes Tue 2", "Dunes Wed 1", "Rivers Fri 2", "Rivers Mon 1", "Rivers Thu 3"]
    assert read(sheet, "course day period")[0] == wanted


def test_periods_that_only_their_order_explains_are_a_doubt(tmp_path):
    def doubts(name, periods):
        source = tmp_path / f"{name}.csv"
        source.write_text("\n".join(",".join(row) for row in grid("{0}", periods=periods)), encoding="utf-8")
        imported = import_file([source], tmp_path / name)
        return [doubt.text.en for doubt in imported.doubts if doubt.kind == "import-time-codes"]

    [doubt] = doubts("unknown", [f"Kipindi {n}" for n in "1234"])
    assert '"Kipindi 1" for "1"' in doubt
    assert doubts("plain", "1234") == []
