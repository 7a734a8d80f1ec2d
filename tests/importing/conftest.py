import pytest
from support.layouts import save, timetable_rows

from tt_core import import_file

SIGNS = str.maketrans("¶¦", "\n|")


@pytest.fixture
def read(tmp_path):
    """Each meeting in brief, and the kinds of doubt. In a sheet, | parts cells, ¶ lines, and ¦ is a bar."""

    def rows(text):
        return [[cell.translate(SIGNS) for cell in line.split("|")] for line in text.split("\n")]

    def run(sheets, columns="course day period teachers", language=None):
        sheets = sheets if isinstance(sheets, dict) else {"x": sheets}
        cells = {name: rows(each) if isinstance(each, str) else each for name, each in sheets.items()}
        imported = import_file(save(tmp_path / "in.xlsx", cells), tmp_path / "out", language=language)
        found = [" ".join(filter(None, map(row.get, columns.split()))) for row in timetable_rows(imported)]
        return sorted(found), {note.kind.removeprefix("import-") for note in imported.doubts}

    return run
