import pytest
from support.layouts import LAYOUTS, School, bookings, save

from tt_core import import_file

WITHOUT_ROOMS = ("master_grid_of_teachers", "grid_for_each_teacher", "grid_with_a_legend")


@pytest.mark.parametrize("language", ["en", "ja"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_timetable(tmp_path, layout, language):
    school = School(language)
    imported = import_file(save(tmp_path / "in.xlsx", getattr(school, layout)()), tmp_path / "out")
    assert imported.language == language
    for column, part in {"teachers": "teacher", "classes": "group", "rooms": "room"}.items():
        if column != "rooms" or not layout.startswith(WITHOUT_ROOMS):
            wanted = {(getattr(each, part), each.day, each.period, each.course) for each in school.lessons}
            assert bookings(imported, column) == wanted
    # Each class's legend has all the courses, and those that it does not take are reported.
    spare = len(school.classes) * len(school.courses) - len({(each.group, each.course) for each in school.lessons})
    assert imported.counts["not_imported"] == (spare if layout == "grid_with_a_legend" else 0)
