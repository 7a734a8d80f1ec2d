"""The columns and notations of records systems' exports, each beside the plain list that it stands for."""

import pytest

HOURS = ["Art Tue 13:30 15:00", "Law Mon 09:00 10:30"]
PERIODS = ["Art Wed 1 2", "Law Mon 3 2"]
WEEK = ("mon", "tue", "wed", "thu", "fri")
NAMES = [f"{given} {surname}" for given in ("Ann", "Bo", "Cy") for surname in ("Vale", "Reed", "Moss", "Pell")]
TITLES = [f"{field} {level}" for field in ("Physics", "History", "Statistics") for level in ("I", "II", "III", "IV")]


def lines(header, row):
    """Twelve lessons, of which no two are at once."""
    whens = [f"{WEEK[n % 5]}|{1 + n // 5}" for n in range(12)]
    return "\n".join([f"{header}|Day|Period", *(f"{row(n)}|{when}" for n, when in enumerate(whens))])


@pytest.mark.parametrize(
    "sheet",
    [
        "Course|Days|Hours\nLaw|M|900-1030A\nArt|T|130-300P",
        "Course|Time\nLaw|Mon:09:00-10:30\nArt|Tue:13:30-15:00",
        "Course|Time\nLaw|월 09:00(90) 201-101\nArt|화 13:30(90분)",
        "Course|Time\nLaw|월A(09:00-10:30)\nArt|화5(13:30-15:00)",
        "Course|Time\nLaw|2ª 09:00-10:30\nArt|3ª 13:30-15:00",
        "Course|Day|Time\nLaw|Mon|09:00:AM - 10:30:AM\nArt|Tue|01:30:PM - 03:00:PM",
        "Materia|Día|Horario\nLaw|Lun|9 a 10.5\nArt|Mar|13.5 a 15",
        "Course|Day|From|To\nLaw|Mon|0.375|0.4375\nArt|Tue|0.5625|0.625",
        "Course|Day|Start|End\nLaw|Mon|540|630\nArt|Tue|810|900\nLaw|Mon|540|630\nOff||590|690",
        "المقرر|اليوم|من|إلى\nLaw|ن|9:00 ص|10:30 ص\nArt|ث|1:30 م|3:00 م",
        "ชื่อวิชา|วัน|เวลา\nLaw|จ.|09.00-10.30\nArt|อ.|13.30-15.00",
        "Název|Den|Od|Do\nLaw|Po|09:00|10:30\nArt|Út|13:30|15:00",
        "Mata Kuliah|Mulai|Selesai\nLaw|06 Oktober 2025 09:00|06 Oktober 2025 10:30\n"
        "Art|07 Oktober 2025 13:30|07 Oktober 2025 15:00",
        f"title|{'|'.join(f'{day}_s|{day}_t' for day in WEEK)}\nLaw|09:00|10:30\nArt|||13:30|15:00",
        f"TITLE|BEGIN_TIME|END_TIME|{'|'.join(f'MEET_{day.upper()}_DAY' for day in WEEK)}\n"
        "Law|0900|1030|M\nArt|1330|1500||T",
        "Course|North days|North time|South days|South time\nLaw|Mon|9:00-10:30\nArt|||Tue|13:30-15:00",
    ],
)
def test_hours(read, sheet):
    assert [line for line in read(sheet, "course day start end", "en")[0] if " " in line] == HOURS


@pytest.mark.parametrize(("law", "art"), [("10304", "30102"), ("[1]3~4", "[3]1~2"), ("1(3,4)", "3(1,2)")])
def test_days_that_are_numbered_beside_their_periods(read, law, art):
    found, doubts = read(f"Course|Time\nLaw|{law}\nArt|{art}", "course day period length", "en")
    assert (found, "time-codes" in doubts) == (PERIODS, True)


def test_several_numbered_days_in_a_cell(read):
    sheet = "Course|Time\nLaw|2-1(all),4-3(all)\nArt|1-1(all)"
    assert read(sheet, "course day period", "en")[0] == ["Art Mon 1", "Law Thu 3", "Law Tue 1"]


def test_times_with_their_days_come_before_hours_alone(read):
    sheet = "Course|Day/Period|Time|Room\nLaw|Mon 3-4|11:00-12:50|TR+5\nArt|Wed 1-2|9:00-10:50|TR+6"
    assert read(sheet, "course day period length rooms", "en")[0] == ['Art Wed 1 2 "TR+6"', 'Law Mon 3 2 "TR+5"']


def test_late_periods_run_together(read):
    assert read("Course|Day|Period\nLaw|Mon|91011", "period length", "en")[0] == ["9 3"]


def test_day_0_with_no_period_is_no_day(read):
    sheet = "Course|Day|Period\nLaw|1|3-4\nArt|3|1-2\nThesis|0|0"
    assert read(sheet, "course day period length", "en")[0][:2] == PERIODS


@pytest.mark.parametrize(
    "sheet",
    [
        "Course|Time|Room\nLaw|Mon 9:00-10:00; Thu 11:00-12:00|A-101; B-202",
        "Course|Time|Room\nLaw|01:Mon 9:00-10:00¶02:Thu 11:00-12:00|01:A-101¶02:B-202",
        "Course|Time|Room\nLaw|Mon 9:00-10:00; Thu 11:00-12:00|Mon:A-101; Thu:B-202",
        "Course|Days|Start|End|Room\nLaw|Mon, Thu|09:00, 11:00|10:00, 12:00|A-101, B-202",
        "Course|Days|Start|End|Room\nLaw|M; R|09:00; 11:00|10:00; 12:00|A-101; B-202",
        "Course|Schedule\nLaw|Mon 9:00-10:00 A-101¶Thu 11:00-12:00 B-202",
        "Course|Location|Meeting Info\nLaw|Main Campus|Mon 9:00-10:00, A-101¶Lecture Thu 11:00-12:00, B-202, weekly",
        "Course|Day Time Room\nLaw|Mon 9:00-10:00 [A-101] Thu 11:00-12:00 [B-202]",
    ],
)
def test_each_time_has_its_own_room(read, sheet):
    assert read(sheet, "day start rooms", "en")[0] == ["Mon 09:00 A-101", "Thu 11:00 B-202"]


def test_two_rooms_of_one_meeting_are_not_shared_out(read):
    found, _ = read("Course|Time|Room\nLaw|Mon 1, Mon 2|A101, B202", "day period length rooms", "en")
    assert found == ["Mon 1 2 A101+B202"]


def test_a_rooms_own_brackets_stay_whole(read):
    found, _ = read("Course|Time and room\nLaw|Mon 9:00-10:00 (Hall 5(east))", "rooms", "en")
    assert found == ["Hall 5(east)"]


def test_a_building_in_digits_is_no_second_room(read):
    found, _ = read(lines("Course|Room", lambda n: f"{TITLES[n]}|204 05{n:02}"), "rooms", "en")
    assert found == [f"204 05{n:02}" for n in range(12)]


def test_a_list_with_no_headers_may_have_two_meetings_in_a_row(read):
    rows = (f"{TITLES[n]}|Mon|Wed|{8 + n}:00-{8 + n}:50|{8 + n}:10-{8 + n}:55|Dr {NAMES[n]}" for n in range(3))
    assert read("\n".join(rows), "course day start", "en")[0][:2] == ["Physics I Mon 08:00", "Physics I Wed 08:10"]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Faculty|Title|Lecturer Name", lambda n: f"{('Science', 'Arts')[n % 2]}|{TITLES[n]}|{NAMES[n]}"),
        ("Subject|Section Title|Teacher", lambda n: f"{('Biology', 'Music')[n % 2]}|{TITLES[n]}|{NAMES[n]}"),
        ("Activity|Paper title|Teacher", lambda n: f"{('Lecture', 'Lab')[n % 2]}|{TITLES[n]}|{NAMES[n]}"),
        ("Title|Instructor ID|Name", lambda n: f"{TITLES[n]}|Q{100 + n}|{NAMES[n]}"),
        ("Title|Teacher", lambda n: f"{TITLES[n]}|{4000 + n}/{NAMES[n]}"),
        (
            "Title|Instructor First Name|Instructor Middle Name|Instructor Last Name",
            lambda n: f"{TITLES[n]}|{NAMES[n].replace(' ', '||')}",
        ),
    ],
)
def test_titles_and_teachers_are_told_from_the_columns_like_them(read, header, row):
    found, _ = read(lines(header, row), "course teachers", "en")
    assert found == sorted(f"{title} {name}" for title, name in zip(TITLES, NAMES, strict=True))


def test_a_blank_column_of_teachers_is_not_replaced_by_another(read):
    sheet = lines("Course|Teacher|Room|Author|Shelf", lambda n: f"{TITLES[n]}|||{NAMES[n // 2]}|B{100 + n // 2}")
    assert read(sheet, "course teachers rooms", "en")[0] == sorted(TITLES)
