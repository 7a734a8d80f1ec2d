"""A rename or a deletion in a form reaches every row that uses the name, and is undone as one."""

import openpyxl
import pytest
from support.books import refused, save, sheets_of

import tt_core
from tt_core.editing import fields
from tt_core.editing.document import Document
from tt_core.editing.draft import Draft
from tt_core.editing.records import Edit
from tt_core.history import History
from tt_core.model import Text

COLLEGE = {
    "Courses": """id|section|course|part|goes with|term|classes|teachers|rooms|pattern
        M1|A|Maths|lecture||spring|1A|Ito, Sato|21+22|long
        M1|L|Maths|lab|A|spring|1A|〃|21, 23|long or short
        ||Art|||autumn|1B|Ito 他|23|short
        ||Music|||autumn|1B|Abe|23|short""",
    "Patterns": "pattern|days|start|minutes\nlong|MW|9:00|90\nlong|TR|9:00|90\nshort|F|9:00, 10:00|50",
    "Teachers": "teacher|not at|term\nIto|Mon|spring\nIto|Tue|autumn",
    "Classes": "class|part of\nY|\n1A|Y\n1B|Y",
    "Rooms": "room|seats\n21|30\n22|30\n23|40",
    "Terms": "term|parts\nspring|\nautumn|\nboth|spring, autumn",
    "Rules": "rule|courses\nnot together|M1-A, M1-L\nnot together|Art/autumn/1B, Music",
    "Enrolments": "student|course|section|term\nS1|M1|A|spring\nS1|M1-L||\nS2|Art, Music||",
    "Settings": "setting|value\nformat|2",
}


def opened(folder, **sheets):
    return Document(save(folder / "book.xlsx", sheets))


def row_of(document, sheet, name):
    return next(row for row in fields.records(document.contents, sheet) if fields.name_in(row) == name)


def typing(document, sheet, name, cells):
    draft = Draft(document.contents, row_of(document, sheet, name))
    draft.cells.update(cells)
    return draft.edits()


def column(document, place):
    sheet, name = place.split(".")
    return [row.cells.get(name, "") for row in document.contents.sheet(sheet).records.values()]


def every_cell(document):
    return {name: document.contents.sheet(name).records for name in COLLEGE}


def in_excel(document, change):
    book = openpyxl.load_workbook(document.path)
    change(book["Courses"])
    book.save(document.path)


@pytest.mark.parametrize(
    ("sheet", "name", "cells", "expected"),
    [
        (
            "Teachers",
            "Ito",
            {"teacher": "Itoh"},
            {"Courses.teachers": ["Itoh, Sato", "Itoh, Sato", "Itoh 他", "Abe"], "Teachers.teacher": ["Itoh", "Itoh"]},
        ),
        ("Teachers", "Abe", {"teacher": "Ave"}, {"Teachers.teacher": ["Ito", "Ito"]}),
        ("Classes", "Y", {"class": "Year"}, {"Classes.part of": ["", "Year", "Year"]}),
        ("Classes", "1B", {"class": "1C"}, {"Rules.courses": ["M1-A, M1-L", "Art/autumn/1C, Music"]}),
        ("Classes", "1A", {"class": "Y"}, {"Classes.part of": ["", "Y"], "Courses.classes": ["Y", "Y", "1B", "1B"]}),
        ("Rooms", "21", {"room": "B1"}, {"Courses.rooms": ["B1+22", "B1, 23", "23", "23"]}),
        ("Rooms", "21", {"room": "22"}, {"Courses.rooms": ["22", "22, 23", "23", "23"], "Rooms.room": ["22", "23"]}),
        (
            "Patterns",
            "long",
            {"pattern": "double"},
            {
                "Courses.pattern": ["double", "double or short", "short", "short"],
                "Patterns.pattern": ["double", "double", "short"],
            },
        ),
        ("Patterns", "long", {"pattern": "short"}, {"Patterns.pattern": ["short", "long", "short"]}),
        (
            "Terms",
            "spring",
            {"term": "first"},
            {
                "Courses.term": ["first", "first", "autumn", "autumn"],
                "Teachers.term": ["first", "autumn"],
                "Terms.parts": ["", "", "first, autumn"],
                "Enrolments.term": ["first", "", ""],
            },
        ),
        (
            "Courses",
            "Maths",
            {"id": "M9"},
            {
                "Courses.id": ["M9", "M9", "", ""],
                "Rules.courses": ["M9-A, M9-L", "Art/autumn/1B, Music"],
                "Enrolments.course": ["M9", "M9-L", "Art, Music"],
            },
        ),
        (
            "Courses",
            "Maths",
            {"section": "Z"},
            {"Courses.goes with": ["", "Z", "", ""], "Enrolments.section": ["Z", "", ""]},
        ),
        (
            "Courses",
            "Art",
            {"course": "Drawing"},
            {
                "Rules.courses": ["M1-A, M1-L", "Drawing/autumn/1B, Music"],
                "Enrolments.course": ["M1", "M1-L", "Drawing, Music"],
            },
        ),
    ],
)
def test_a_rename_reaches_every_row_and_is_undone_as_one(tmp_path, sheet, name, cells, expected):
    document = opened(tmp_path, **COLLEGE)
    before = every_cell(document)
    plan = document.save(typing(document, sheet, name, cells))
    assert not document.contents.mistakes
    assert {place: column(document, place) for place in expected} == expected
    document.save(plan.undo)
    assert every_cell(document) == before


@pytest.mark.parametrize(
    ("sheet", "name", "expected"),
    [
        ("Rooms", "21", {"Courses.rooms": ["22", "23", "23", "23"]}),
        ("Teachers", "Ito", {"Courses.teachers": ["Ito, Sato", "〃", "Ito 他", "Abe"]}),  # she has another row
        ("Classes", "Y", {"Classes.part of": ["", ""]}),
        ("Courses", "Art", {"Rules.courses": ["M1-A, M1-L"], "Enrolments.course": ["M1", "M1-L", "Music"]}),
        ("Courses", "Maths", {"Courses.goes with": ["", "", ""], "Enrolments.course": ["M1-L", "Art, Music"]}),
    ],
)
def test_a_deletion_takes_the_name_out_everywhere(tmp_path, sheet, name, expected):
    document = opened(tmp_path, **COLLEGE)
    before = every_cell(document)
    plan = document.save([Edit(row_of(document, sheet, name), None, carries=True)])
    assert not document.contents.mistakes
    assert {place: column(document, place) for place in expected} == expected
    document.save(plan.undo)
    assert every_cell(document) == before


def test_rows_added_in_excel_follow_a_rename_and_its_undo(tmp_path):
    document = opened(tmp_path, Courses="course|teachers\nA|Ito", Teachers="teacher|not at\nIto|Mon")
    edits = typing(document, "Teachers", "Ito", {"teacher": "Itoh"})
    in_excel(document, lambda page: page.append(["B", "Ito"]))
    plan = document.save(edits)
    in_excel(document, lambda page: page.append(["C", "Itoh"]))
    document.refresh()
    assert column(document, "Courses.teachers") == ["Itoh"] * 3
    document.save(plan.undo)
    assert column(document, "Courses.teachers") == ["Ito"] * 3


def test_a_corrected_name_joins_the_row_that_has_it(tmp_path):
    document = opened(
        tmp_path,
        Courses="course|teachers\nA|Tanak\nB|Tanaka, Tanak",
        Teachers="teacher|not at|max days|notes\nTanak|5|3|new\nTanaka|Mon||head",
        Availability="teacher|Tue 1|Tue 2\nTanaka|○|△\nTanak|×|",
    )
    document.save(typing(document, "Teachers", "Tanak", {"teacher": "Tanaka"}))
    (teacher,) = document.contents.sheet("Teachers").records.values()
    assert teacher.cells == {"teacher": "Tanaka", "not at": "5, Mon", "max days": "3", "#notes": "head; new"}
    assert (column(document, "Availability.@Tue 1"), column(document, "Availability.@Tue 2")) == (["×"], ["△"])
    assert column(document, "Courses.teachers") == ["Tanaka", "Tanaka"]


def test_rows_that_disagree_are_not_merged(tmp_path):
    document = opened(tmp_path, **COLLEGE)
    (message,) = refused(document.save, typing(document, "Rooms", "21", {"room": "23"})).values()
    assert '"40" under "seats" where this one has "30"' in message


def test_the_new_ids_are_known_while_the_workbook_has_a_mistake(tmp_path):
    document = opened(tmp_path, Courses="course|classes|rooms|not at\nArt|1A|21|\nMaths|1B|22|someday")
    renaming = document.save(typing(document, "Classes", "1A", {"class": "1X"})).renaming
    assert {old: new["id"] for old, new in renaming.courses.items()} == {"Art/1A": "Art/1X"}
    assert document.save(typing(document, "Rooms", "21", {"room": "B1"})).renaming.rooms == {"21": "B1"}


def test_mending_a_repeated_id_renames_one_row(tmp_path):
    document = opened(tmp_path, Courses="id|section|course\nX|A|Art\nX|A|Maths")
    document.save(typing(document, "Courses", "Art", {"id": "Y"}))
    assert [course.id for course in tt_core.read(document.path).courses] == ["Y-A", "X-A"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (lambda page: page.cell(2, 2, "2A"), [("Art", "2A", "Abe"), ("Art", "1B", "Ito")]),
        (lambda page: page.cell(2, 1, "Drawing"), [("Drawing", "1A", "Abe"), ("Art", "1B", "Ito")]),
        (lambda page: (page.cell(2, 2, "2A"), page.insert_rows(2)), [("Art", "2A", "Abe"), ("Art", "1B", "Ito")]),
        (lambda page: page.cell(2, 3, "Kato"), None),
        (lambda page: page.delete_rows(2), None),
        (lambda page: (page.delete_rows(2), page.append(["Music", "1A", "Ito"])), None),
        (lambda page: (page.delete_rows(2), page.cell(2, 2, "2B")), None),
    ],
)
def test_a_course_with_no_id_keeps_both_changes_unless_it_may_be_another(tmp_path, change, expected):
    document = opened(tmp_path, Courses="course|classes|teachers\nArt|1A|Ito\nArt|1B|Ito")
    edits = typing(document, "Courses", "Art", {"teachers": "Abe"})
    in_excel(document, change)
    if expected is None:
        assert refused(document.save, edits)
    else:
        document.save(edits)
        assert [(course.name, *course.classes, *course.teachers) for course in document.contents.courses] == expected


def test_pinned_rooms_keep_their_order(tmp_path):
    document = opened(tmp_path, Courses="course|per week|pinned rooms\nArt|3|21, 21, 22", Rooms="room\n21\n22")
    document.save(typing(document, "Rooms", "21", {"room": "B1"}))
    assert column(document, "Courses.pinned rooms") == ["B1, B1, 22"]
    document.save([Edit(row_of(document, "Rooms", "B1"), None, carries=True)])
    assert column(document, "Courses.pinned rooms") == ["*, *, 22"]


def test_the_rows_of_one_section_are_renamed_together(tmp_path):
    document = opened(
        tmp_path,
        Courses="id|section|course|length\nX|A|Art|1\nX|A|Art|2\nX|B|Art|1",
        Enrolments="student|course\nS1|X-A",
    )
    document.save(typing(document, "Courses", "Art", {"id": "Y", "course": "Drawing"}))
    assert column(document, "Courses.id") == ["Y"] * 3
    assert column(document, "Courses.course") == ["Drawing", "Drawing", "Art"]
    assert column(document, "Enrolments.course") == ["Y-A"]


def test_sections_with_no_id_share_a_new_name(tmp_path):
    document = opened(tmp_path, Courses="course|section\nArt|A\nArt|B", Enrolments="student|course\nS1|Art")
    document.save(typing(document, "Courses", "Art", {"course": "Drawing"}))
    assert column(document, "Courses.course") + column(document, "Enrolments.course") == ["Drawing"] * 3


def test_renames_carry_into_changes(tmp_path):
    changes = "change|course|date|rooms|teachers\nadd|Music|2027-10-05|21|Abe\nbooking|Music|2027-10-06|21+22|"
    document = opened(tmp_path, **COLLEGE, Changes=changes)
    for sheet, name, cells in (
        ("Courses", "Music", {"course": "Choir"}),
        ("Rooms", "21", {"room": "B1"}),
        ("Teachers", "Abe", {"teacher": "Ave"}),
    ):
        document.save(typing(document, sheet, name, cells))
    assert column(document, "Changes.course") == ["Choir", "Music"]  # a booking's title is no course
    assert column(document, "Changes.rooms") == ["B1", "B1+22"]
    assert column(document, "Changes.teachers") == ["Ave", ""]


@pytest.mark.parametrize("rooms", [{}, {"Rooms": "room\nMain 101\nEast 101"}])
def test_a_room_that_is_known_by_its_building_is_renamed_there_alone(tmp_path, rooms):
    document = opened(tmp_path, Courses="course|building|rooms\na|Main|101\nb|East|101", **rooms)
    document.save(typing(document, "Rooms", "Main 101", {"room": "Hall"}))
    assert [course.rooms for course in tt_core.read(document.path).courses] == [(("Hall",),), (("East 101",),)]


def test_courses_follow_a_type_once_its_last_room_has_another(tmp_path):
    document = opened(tmp_path, Courses="course|rooms\na|lab", Rooms="room|type\n1|lab\n2|lab")
    for room, expected in (("1", "lab"), ("2", "wet lab")):
        document.save(typing(document, "Rooms", room, {"type": "wet lab"}))
        assert column(document, "Courses.rooms") == [expected]


def setting_days(document, days):
    return document.save(typing(document, "Settings", "days", {"value": days}))


def test_cells_and_timetables_follow_a_day_to_its_new_name(tmp_path):
    document = opened(
        tmp_path,
        Courses="course|teachers|pinned|per week|days\nArt|Ito|day a 2||\nLaw|Abe||1|Day A, Day AB",
        Teachers="teacher|not at|avoid\nIto|Day B, Day AB 1|DayA 3 (0.5)\nAbe|Day B|",
        Settings="setting|value\nformat|3\ndays|Day A, Day B, Day AB",
    )
    before, problem, history = every_cell(document), document.contents.problem, History(tmp_path)
    timetable = tt_core.solve(problem, first=True, jobs=1).timetable
    first = history.record(problem, timetable, Text("Solve")).step
    plan = setting_days(document, "Red, Day B, Blue")
    assert not document.contents.mistakes
    assert column(document, "Courses.pinned") + column(document, "Courses.days") == ["Red 2", "", "", "Red, Blue"]
    assert column(document, "Teachers.not at") == ["Day B, Blue 1", "Day B"]
    assert column(document, "Teachers.avoid") == ["Red 3 (0.5)", ""]
    history.record_edit(Text("Solve"), [], plan.renaming)
    assert history.current(document.contents.problem).timetable.placements == timetable.placements
    history.restore(first.id, Text("Solve"))
    assert history.current(document.contents.problem).timetable.placements == timetable.placements
    document.save(plan.undo)
    assert every_cell(document) == before


@pytest.mark.parametrize(
    ("days", "before", "after"),
    [
        ("Day A, Day B", "teacher|Day A 1|Day A 2|Day B 1|Day B 2", "teacher|Red 1|Red 2|Day B 1|Day B 2"),
        ("Day A, Day B", "|Day A||Day B|\nteacher|1|2|1|2", "|Red||Day B|\nteacher|1|2|1|2"),
        (
            "Mon, Day B",
            "As of Mon\nteacher|Mon 1|Mon 2|Day B 1|Day B 2",
            "As of Mon\nteacher|Red 1|Red 2|Day B 1|Day B 2",
        ),
    ],
)
def test_the_headers_of_availability_follow_a_day(tmp_path, days, before, after):
    marks = "\nIto||×|×|"
    document = opened(
        tmp_path,
        Courses="course|teachers\nArt|Ito",
        Periods="period\n1\n2",
        Availability=before + marks,
        Settings=f"setting|value\nformat|3\ndays|{days}",
    )

    def assert_reads(headers):
        expected = save(tmp_path / "expected.xlsx", {"Availability": headers + marks})
        assert sheets_of(document.path)["Availability"] == sheets_of(expected)["Availability"]
        assert [rule.slots for rule in document.contents.problem.constraints if rule.label == "not at"] == [{1, 2}]

    plan = setting_days(document, "Red, Day B")
    assert_reads(after)
    document.save(plan.undo)
    assert_reads(before)


@pytest.mark.parametrize(
    ("days", "expected"),
    [
        ('Mon, Tue, "Lab day"', "Tue-Lab day 1, 2027-05-12 (Wed)"),
        ("Mon, Tue, Sat", "Tue-Wednesday 1, 2027-05-12 (Wed)"),
        ("月火水", "Tue-Wednesday 1, 2027-05-12 (Wed)"),
        ('Mon, Tue, "Lab day", Wed', "Tue-Wednesday 1, 2027-05-12 (Wed)"),
    ],
)
def test_only_a_day_that_gets_another_name_is_followed(tmp_path, days, expected):
    document = opened(
        tmp_path,
        Courses="course|teachers\nArt|Ito",
        Teachers="teacher|not at\nIto|Tue-Wednesday 1, 2027-05-12 (Wed)",
        Settings="setting|value\nformat|3\ndays|Mon-Wed",
    )
    setting_days(document, days)
    assert column(document, "Teachers.not at") == [expected]


@pytest.mark.parametrize("group", ["block", "together"])
@pytest.mark.parametrize(
    ("name", "expected"), [("Z", ["Z", "Z", "X", "Y"]), ("Y", ["Y", "X", "X", "Y"]), ("", ["", "X", "X", "Y"])]
)
def test_a_group_of_courses_is_renamed_or_joined_or_left(tmp_path, group, name, expected):
    rows = "A|X|spring\nB|X|spring\nC|X|autumn\nD|Y|spring"
    document = opened(tmp_path, Courses=f"course|{group}|term\n{rows}", Settings="setting|value\nformat|3")
    plan = document.save(typing(document, "Courses", "A", {group: name}))
    assert column(document, f"Courses.{group}") == expected
    document.save(plan.undo)
    assert column(document, f"Courses.{group}") == ["X", "X", "X", "Y"]
