"""The dirt in lists that a program has taken from a web page or a PDF."""

import pytest


def test_rooms_in_brackets_after_days_and_a_room_for_each_column_of_times(read):
    text = (
        "Course|Teacher|Time|Venue|Time|Venue\n"
        "Law|ASH|M (R: 12H) W (R: 12H)  9:00-10:00|R12|Th 14:00-16:00|R14\nArt|ELM|||T (R2) 9:00-10:00|R2"
    )
    found, _ = read(text, "course day start rooms")
    assert found == ["Art Tue 09:00 R2", "Law Mon 09:00 R12", "Law Thu 14:00 R14", "Law Wed 09:00 R12"]


def test_a_second_time_that_is_not_understood_is_doubted(read):
    text = "Course|Teacher|Time 1|Time 2\nLaw|ASH|Mon 1|Xy 2\nArt|ELM|Tue 1|Wed 2\nMusic|OAK|Tue 2|Fri 3"
    assert "time-partly-read" in read(text)[1]


def test_an_unquoted_comma_between_time_and_days(read):
    text = "Time/Days|Title|Room|Instructor\n9:00-9:50|MW|Law|R1|ASH\n10:00-10:50|T|Art|R2|ELM"
    assert read(text, "course day teachers")[0] == ["Art Tue ELM", "Law Mon ASH", "Law Wed ASH"]


def test_zeros_for_blanks_and_a_course_that_has_only_a_code(read):
    rows = [f"LAW 10{n}|Weekly Count|9:00|10:00|{day}|ASH" for n, day in enumerate(("M", "T", "W"))]
    text = "\n".join(["Course|Census|Start|End|Days|Instructor", *rows, "LAW 200|Daily Count|TBA|0|0|0"])
    found, doubts = read(text, "course day")
    assert found == ["LAW 100 Mon", "LAW 101 Tue", "LAW 102 Wed"]
    assert not doubts & {"time-unread", "numbered-days"}


def test_the_day_of_an_examination_is_no_day_of_teaching(read):
    text = "Course|Teacher|Days/Hr|Midterm Date,Day\nLaw|ASH|M W 2|Friday\nArt|ELM|TBA|Monday"
    found, doubts = read(text)
    assert found == ["Art ELM", "Law Mon 2 ASH", "Law Wed 2 ASH"]
    assert "time-unread" not in doubts


def test_a_column_of_sections_or_cohorts(read):
    text = "Code|Course|Section / Cohort|Teacher|Day|Period\nLW101|Law|BIZ1|ASH|Mon|1\nLW101|Law|BIZ2|ELM|Mon|1"
    assert read(text, "classes teachers")[0] == ["BIZ1 ASH", "BIZ2 ELM"]


def test_a_period_beside_a_word_for_no_day(read):
    found, doubts = read("科目名|曜日|時限|教員\n哲学|月|1|青木\n法学|火|2|井上\n実習|他|9|上田", "course")
    assert found == ["哲学", "法学"]
    assert "time-unread" not in doubts


def test_the_numbers_of_rows_are_no_codes(read):
    slots = [(day, period) for day in "月火水木金" for period in range(1, 5)]
    rows = [f"{n}|{'国語' if period < 3 else '数学'}|{day}|{period}" for n, (day, period) in enumerate(slots, 1)]
    assert set(read("\n".join(["id|subject|day|period", *rows]), "course length")[0]) == {"国語 2", "数学 2"}


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["Anne  Shaw (I), Bo Elm(O)", "Cy Oak", "Di Fir"], "Anne Shaw, Bo Elm"),
        (["青木 一, 井上 二", "SHAW, Anne", "ELM, Bo"], "青木 一, 井上 二"),
        (["青木 一・SHAW，Anne", "井上 二・Bo Elm", "上田 三・Cy Oak"], '青木 一, "SHAW, Anne"'),
    ],
)
def test_where_a_name_ends(read, cells, first):
    rows = [f"Law {n}|Mon|{n}|{cell}" for n, cell in enumerate(cells, 1)]
    found, _ = read("\n".join(["Course|Day|Period|Teacher", *rows]), "period teachers")
    assert found[0] == f"1 {first}"


def test_years_in_words_hidden_addresses_and_a_virtual_room(read):
    text = (
        "day,period,room,mail,branch,subject,year\nMon,1,Virtual Classroom,ash@example.org,Sea,Law,First\n"
        "Mon,2,R1,ash[AT]example.org,Sea,Art,Third Year"
    )
    found, _ = read(text.replace(",", "|"), "classes teachers rooms")
    assert found == ["Sea Year 1 ash@example.org", "Sea Year 3 ash@example.org R1"]


def test_an_escaped_ampersand_or_apostrophe(read):
    text = "Course|Teacher|Time\nLaw &amp; Order|Ann O&#39;Neil|Mon 1\nArt|Bo Elm|Tue 2"
    assert read(text, "course teachers")[0] == ["Art Bo Elm", "Law & Order Ann O'Neil"]


def test_labelled_pieces_that_are_wrapped_anywhere(read):
    text = (
        "节次|星期一|星期二|星期三\n"
        "1|法学导论¶(1-2节)1-16周/场地:东楼-¶101/教¶师:甲一/教学班人¶数:50||美术(1-3节)2-16周(双)/场地:西楼2¶02/教师:乙¶二\n"
        "2|||\n"
        "3||音乐¶(3-3节)1-3周,5-7周/场地:东楼-101/教师:丙三,甲一¶¶书法¶(3-4节)9-16周/场地:东楼-101/教师:乙二|\n"
        "4|||"
    )
    found, doubts = read(text, "course day period length teachers rooms", "en")
    assert found == [
        "书法 Tue 3 2 乙二 东楼-101",
        "法学导论 Mon 1 2 甲一 东楼-101",
        "美术 Wed 1 3 乙二 西楼202",
        "音乐 Tue 3 1 丙三, 甲一 东楼-101",
    ]
    assert doubts <= {"grid-cells"}


def test_a_korean_date_is_not_a_monday(read):
    text = "과목명|담당교수||\n법학|갑일동|03월 03일|수1,2\n미학|을이동|03월 03일|화3\n화학|병삼동|02월 02일|목4"
    assert read(text, "course day period")[0] == ["미학 Tue 3", "법학 Wed 1", "화학 Thu 4"]


def test_a_short_day_written_over_each_of_its_periods(read):
    text = "Docente|Lu|Lu|Ma|Ma|Me|Me|Gi|Gi|Ve|Ve\n|1|2|1|2|1|2|1|2|1|2\nASH|1A|||2B||||||1A\nELM||1A|||2B||1A|||"
    found, _ = read(text, "teachers day period")
    assert found == ["ASH Fri 2", "ASH Mon 1", "ASH Tue 2", "ELM Mon 2", "ELM Thu 1", "ELM Wed 1"]


def test_numbered_groups_of_a_course_are_its_sections(read):
    text = (
        "Código|Asignatura|Grupo|Profesor|Día|Horario\nDER101|Derecho|Grupo 1|ASH|Lunes|9:00-11:00\n"
        "DER101|Derecho|Grupo 2|ELM|Martes|9:00-11:00\nART101|Arte|Grupo 1|OAK|Lunes|9:00-11:00"
    )
    assert read(text, "course day classes")[0] == ["Arte Mon", "Derecho Mon", "Derecho Tue"]


def test_german_for_nobody_and_for_every_other_week(read):
    text = "Titel|Lehrende|Termin\nRecht|N.N.|Mo 10:00-12:00\nKunst|ELM|Mi, 12:00 - 14:00, 14-tägl."
    found, doubts = read(text, "course day teachers")
    assert found == ["Kunst Wed ELM", "Recht Mon"]
    assert "fortnightly" in doubts


def test_a_korean_room_with_its_kind_after_the_time(read):
    text = "과목명|담당교수|시간\n법학|갑일동|수1,2 / 1관(동관) 101호 <강의실>\n미학|을이동|화3 / 2관 B202호 <강의실>"
    assert read(text, "course rooms")[0] == ["미학 2관 B202호 <강의실>", "법학 1관(동관) 101호 <강의실>"]


@pytest.mark.parametrize("hours", [("1230PM|0145PM", "0800AM|0915AM"), ("1230P|145P", "800A|915A")])
def test_starts_and_ends_with_am_or_pm_and_no_colon(read, hours):
    text = f"Course|Instr|Days|Start|End\nLaw|ASH|M|{hours[0]}\nArt|ELM|T|{hours[1]}"
    assert read(text, "course day start end")[0] == ["Art Tue 08:00 09:15", "Law Mon 12:30 13:45"]


def test_bare_starts_and_ends_under_no_header(read):
    days = ("M", "T", "W", "Th", "F")
    text = "\n".join(f"{day}|LAW10{n}|L{n + 1}|1{n}00|1{n}50" for n, day in enumerate(days))
    assert read(text, "course day start end rooms")[0][:2] == ["LAW100 Mon 10:00 10:50 L1", "LAW101 Tue 11:00 11:50 L2"]


def test_a_line_for_each_meeting_with_its_teacher_and_its_room(read):
    law = "Ash, Ann / T 07:30-09:00PM; MAIN, Old Hall, H18¶Ash, Ann / R 09:00-10:00AM; MAIN, Old Hall, H20-Studio/Lab"
    text = f"Name|Faculty / Schedule\nLaw|{law}\nArt|Elm, Bo / M 10:50AM-12:30PM; MAIN, New Hall, N1"
    assert read(text, "course day start teachers rooms")[0] == [
        'Art Mon 10:50 "Elm, Bo" N1',
        'Law Thu 09:00 "Ash, Ann" H20-Studio/Lab',
        'Law Tue 19:30 "Ash, Ann" H18',
    ]


def test_a_coded_start_with_its_number_of_lessons(read):
    text = "Course|Teacher|Time\nLaw|ASH|2.0820-2 / CS-101¶4.1330-3 / CS-102\nArt|ELM|6.1830-1 / CS-101"
    found, _ = read(text, "course day start end rooms")
    assert found == ["Art Fri 18:30 19:20 CS-101", "Law Mon 08:20 10:00 CS-101", "Law Wed 13:30 16:00 CS-102"]


def test_and_within_the_name_of_a_building(read):
    text = "Course|Day|Period|Room\nLaw|Mon|1|Arts and Sciences 101\nArt|Tue|1|Physics Lab and Chemistry Lab"
    assert read(text, "rooms")[0] == ["Arts and Sciences 101", "Physics Lab+Chemistry Lab"]


def test_a_whole_name_in_capitals_before_another(read):
    text = "Course|Teacher|Day|Period\nLaw|ANN SHAW, Tom Reed|Mon|1\nArt|Bo Elm|Tue|1\nMusic|Cy Oak|Tue|2"
    assert "ANN SHAW, Tom Reed" in read(text, "teachers")[0]


@pytest.mark.parametrize("other", ["", "year"])
def test_the_whole_year_in_two_languages(read, other):
    text = f"科目名|学期|曜時限\n法学|通年|月1\n美術|秋AB|火1\n音楽|春AB|水1\n演劇|{other}|木1"
    assert len(read(text, language="en")[0]) == 4


def test_rooms_marked_with_a_day_and_a_start(read):
    rooms = "SUN 2PM:9G-31; SUN 3:30PM:7A-01"
    text = f"Course|Day|Start|End|Room\nLaw|Sun|2:00 PM|3:20 PM|{rooms}\nLaw|Sun|3:30 PM|4:50 PM|{rooms}"
    assert read(text, "start rooms")[0] == ["14:00 9G-31", "15:30 7A-01"]


def test_a_quota_is_no_class(read):
    text = "Course|Class Quota|Day|Period\nLaw|30|Mon|1\nArt|30|Mon|1\nMusic|20|Tue|1"
    assert read(text, "course classes")[0] == ["Art", "Law", "Music"]


def test_a_remark_in_brackets_on_teaching_online(read):
    text = "科目名|曜日|時限|講義室\n法学|月|1|遠隔授業（試験は対面） / 403教室\n美術|時間割外||遠隔授業"
    found, doubts = read(text, "course rooms")
    assert found == ["法学 403教室"]
    assert "time-unread" not in doubts


def test_a_second_meeting_that_is_the_examination(read):
    text = (
        "Course|Type|Days|Hours|Room|Type2|Days2|Hours2|Room2\n"
        "Law|LECT|M|1:30-2:45pm|R1|EXAM|F|8:00-11:00am|R9\nArt|DISC|T|9:00-9:50am|R2"
    )
    assert read(text, "course day rooms")[0] == ["Art Tue R2", "Law Mon R1"]


def test_a_second_day_that_always_goes_with_the_first(read):
    rows = ["Law|Mon|1|Wed|2", "Art|Tue|1|Thu|2", "Music|Mon|1|Wed|2", "Drama|Tue|1|Thu|2"]
    found, _ = read("\n".join(["Course|Day 1|Period 1|Day 2|Period 2", *rows]))
    assert found[:2] == ["Art Thu 2", "Art Tue 1"]


def test_a_note_beside_lists_that_stand_side_by_side(read):
    text = "Day|Period|Course|Teacher|Course|Teacher\nMon|1|Law|ASH|Art|ELM||Updated 12/9\nMon|2|Music|OAK|Drama|FIR"
    assert read(text, "course rooms")[0] == ["Art", "Drama", "Law", "Music"]
