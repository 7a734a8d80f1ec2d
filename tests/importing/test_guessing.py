"""Columns and the pieces of cells go by their place and by the rest of the file, where words and looks mislead."""

import pytest
from support.layouts import WORDS, School, bookings, save

from tt_core import import_file

# The room Taller is also a word for a course, and no teacher has a title or initials.
SPANISH = WORDS["en"] | {
    "courses": ["Cálculo I", "Química", "Dibujo", "Redes", "Inglés", "Derecho Civil", "Contabilidad", "Ética"],
    "teachers": [f"{given} {family}" for given in ("Ana", "Luis") for family in ("Olmo", "Roble", "Pino", "Haya")],
    "rooms": ["Aula 1", "E-204", "Taller"],
}


@pytest.mark.parametrize(
    "layout",
    ["grid_for_each_class", "grid_with_slashes", "grid_with_lessons_on_one_line", "grid_with_all_lessons_in_a_cell"],
)
def test_a_piece_is_what_most_in_its_place_are(tmp_path, layout):
    school = School("en", SPANISH)
    imported = import_file(save(tmp_path / "in.xlsx", getattr(school, layout)()), tmp_path / "out")
    for column, part in {"teachers": "teacher", "rooms": "room"}.items():
        assert bookings(imported, column) == {(getattr(x, part), x.day, x.period, x.course) for x in school.lessons}


def test_a_second_teacher_in_the_place_of_the_rooms_is_still_one(read):
    sheet = "|1|2|3\nMon|Law¶Ash¶R101|Art¶Elm¶R102|Music¶Oak¶R101\nTue|Drama¶Ash¶Elm"
    assert "Drama Ash, Elm" in read(sheet, "course teachers rooms")[0]


def test_the_headers_of_a_lessons_parts_outweigh_their_looks(read):
    sheet = "|月||||火||||水\n時限" + "|コード|科目名|担当者|教室" * 3
    sheet += "\n1|E101|法学|甲野|201|E102|簿記|乙川|202\n2|E103|数学|丙田|201"
    assert read(sheet, "id course rooms")[0] == ["E101 法学 201", "E102 簿記 202", "E103 数学 201"]


def test_a_column_of_rooms_beside_each_class(read):
    sheet = "Day|Period|1A|Room|1B|Room\nMon|1|Law|D1|Art|D2\n|2|Art|D2\n|3\nTue|1|||Law|D1\n|2\n|3"
    assert read(sheet, "classes course rooms")[0] == ["1A Art D2", "1A Law D1", "1B Art D2", "1B Law D1"]


def test_a_calendar_with_the_day_of_the_month_and_remarks(read):
    rows = "".join(f"\n{n}|{day}|法学|101|簿記|102" for n, day in zip((8, 9, 10), "月火水", strict=True))
    found, _ = read(f"日付|曜日|1時限|教室|2時限|教室|3時限|教室|行事|備考|担任{rows}", "course period rooms classes")
    assert set(found) == {"法学 1 101 クラス", "簿記 2 102 クラス"}


def test_titles_names_and_rooms_under_unknown_headers(read):
    sheet = (
        "Koodi|Opintojakso|Op|Opettaja|Päivä|Alkaa|Loppuu|Tila|Paikkoja\n"
        "A0101|Laskenta|5|Aa Koivu|maanantai|10:15|12:00|U2|20\n"
        "A1110|Ohjelmointi 1|5|Bee Kuusi|tiistai|12:15|14:00|T1|15\n"
        "B1100|Lämpöoppi|5|Cee Mänty|torstai|08:15|10:00|Y124|80\n"
        "B1200|Valo-oppi|5|Cee Mänty|perjantai|08:15|10:00|Y124|80"
    )
    assert read(sheet, "course day start teachers rooms", "en")[0][0] == "Laskenta Mon 10:15 Aa Koivu U2"


def test_a_few_rows_with_no_header_and_a_column_that_never_changes(read):
    rows = [f"School of Design|{title}|Mon {n}" for n, title in enumerate(("Caves", "Dunes", "Rivers"), 1)]
    assert read("\n".join(rows), "course")[0] == ["Caves", "Dunes", "Rivers"]


def test_of_two_columns_of_codes_the_full_one(read):
    sheet = "科目番号|科目名|曜時限|科目コード\n01K051|法学|月1|0A5001\n01K052|簿記|月2|\n01K053|数学|月3|"
    assert read(sheet, "id")[0] == ["01K051", "01K052", "01K053"]


def test_of_two_columns_of_courses_the_more_varied(read):
    rows = "".join(f"\nMon|{n}|G1_LAW 0710{n}|BA_{1 + n % 2}" for n in range(1, 7))
    assert read(f"Day|Period|Module|Course{rows}", "course")[0][0] == "G1_LAW 07101"


def test_numbers_that_do_not_follow_the_clock_are_no_periods(read):
    rows = "Law|Mon|18:00|20:00|1\nArt|Tue|13:00|14:00|2\nMusic|Wed|09:00|10:00|3"
    assert read(f"Title|Day|Start|End|Timeslot\n{rows}", "start")[0] == ["09:00", "13:00", "18:00"]


def test_days_under_a_header_that_says_class(read):
    rows = "Law|MWF|09:00|09:50\nArt|TTH|11:00|11:50"
    assert read(f"Title|Class Pattern|Start|End\n{rows}", "day")[0] == ["Fri", "Mon", "Thu", "Tue", "Wed"]


def test_days_and_periods_as_bare_numbers_with_no_header(read):
    rows = [f"{title}|Dr Ash|{day}|{n}" for day in range(5) for n, title in enumerate(("Law", "Art", "Music"), 1)]
    found, doubts = read("\n".join(rows), "course day period")
    assert (found[0], "numbered-days" in doubts) == ("Art Fri 2", True)


@pytest.mark.parametrize(
    ("sheet", "found"),
    [
        ("Teacher|Class|Day|Period\nAsh|7A|Mon|1\nElm|7B|Mon|1", ["7A Ash", "7B Elm"]),
        ("Room|Days|Time\nR101|M|9:00-9:50\nR102|T|9:00-9:50", ["R101", "R102"]),
    ],
)
def test_a_list_with_no_courses_is_named_for_who_or_what_is_busy(read, sheet, found):
    meetings, doubts = read(sheet, "course teachers")
    assert (meetings, "no-course" in doubts) == (found, True)


def test_such_a_list_beside_one_of_courses_is_not_read(read):
    sheets = {"x": "Course|Teacher|Time\nLaw|Ash|Mon 1", "Away": "Teacher|Day|Period\nAsh|Tue|1\nElm|Wed|2"}
    assert read(sheets)[0] == ["Law Mon 1 Ash"]


def test_records_stacked_in_one_column(read):
    courses = (("Calculus", "M", "Ann Ash"), ("Biology", "T", "Bo Elm"), ("History", "W", "Cy Oak"))
    sheet = "data\n" + "\n".join(
        f"{title}\n{day} 9:00-9:50\n{name}\nRoom 10{len(title)}" for title, day, name in courses
    )
    assert read(sheet, "course day teachers rooms")[0][0] == "Biology Tue Bo Elm Room 107"


def test_a_slash_in_every_room_parts_it_from_its_building(read):
    rows = "".join(f"\nLaw {n}|Mon {n}|1CC{n}/10{n}" for n in range(1, 7))
    assert read(f"Course|Time|Room{rows}", "rooms")[0][0] == "1CC1/101"


def test_hours_under_each_day_explain_each_other(read):
    sheet = "Course|Mon|Tue|Wed\nLaw|7-9||7-9\nArt|9-11|11-13"
    assert read(sheet, "day start")[0] == ["Mon 07:00", "Mon 09:00", "Tue 11:00", "Wed 07:00"]


def test_marks_for_a_kind_of_lesson_are_no_part_of_a_title(read):
    cell = "法学{}¶({}节)1-16周/场地:A101/教师:甲一".format
    sheet = f"节次|星期一|星期二|星期三\n1|{cell('★', '1-2')}\n2\n3||{cell('◆', '3-4')}"
    assert read(sheet, "course")[0] == ["法学", "法学"]


@pytest.mark.parametrize("cell", ["Физика (лек)¶доц. Ясень А.А.¶ауд. 305", "Физика (лек) доц. Ясень А.А. ауд. 305"])
def test_a_bracket_is_no_teacher_beside_one_with_a_title(read, cell):
    assert read(f"|1|2|3\nMon|{cell}\nTue", "teachers rooms", "en")[0] == ["доц. Ясень А.А. ауд. 305"]


def test_roman_periods_beside_a_column_of_days_are_no_letters_of_days(read):
    rows = "Lunedì|I|Law\nMartedì|IV|Art\nMartedì|V|Music"
    assert read(f"Giorno|Ora|Materia\n{rows}", "course day period")[0] == ["Art Tue 4", "Law Mon 1", "Music Tue 5"]


def test_a_description_is_the_title_only_if_nothing_is_more_like_one(read):
    rows = "Mon 1|Theory of Law|Note: in person\nMon 2|History of Art|Note: in person\nMon 3|Music|Note: moved to lab"
    assert read(f"Time|Xx|Description\n{rows}", "course")[0] == ["History of Art", "Music", "Theory of Law"]
