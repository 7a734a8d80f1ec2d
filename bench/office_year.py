"""An office's year as a series of steps to time, through the command, the library and what stands behind the app.

Each step works on what the earlier ones wrote. What is done between two steps is not timed.
"""

from __future__ import annotations

import csv
import datetime
import random
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import chdir, redirect_stderr, redirect_stdout
from functools import partial
from io import StringIO
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

from xlsxwriter import Workbook

import tt_core
from tt_app.board.workbench import Workbench
from tt_app.intake import Intake
from tt_cli.app import app
from tt_core.advice.dates import DateAdvice
from tt_core.diagnosis.counting.loads import loads
from tt_core.editing.document import Document
from tt_core.editing.draft import Draft
from tt_core.editing.fields import by_key, resource_of
from tt_core.model import Problem
from tt_core.model.cheapest_week import cheapest_week
from tt_core.model.resolve import by_teacher
from tt_core.system.collector import collector_paused

Sheets = dict[str, list[Sequence[object]]]  # each with its header first
Steps = Iterator[tuple[str, Callable[[], object]]]

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
SLOTS = [f"{day} {period}" for day in DAYS for period in range(1, 6)]
DEPARTMENT = 100  # courses, which have teachers, classes, students and a building of their own
A_DATE, CLOSED = datetime.date(2027, 5, 12), "2027-06-07 ~ 2027-06-18"
FIRST = ("--first", "--jobs", "1", "-q")


def university(n: int, *, closed: bool = False) -> Sheets:
    """A teacher has four courses and three times to avoid, and a class ten courses. `closed` shuts one building."""
    rng = random.Random(1)
    teachers = [f"Teacher {number:05}" for number in range(n // 4)]
    return {
        "Courses": [
            ("id", "course", "term", "classes", "teachers", "students"),
            *(
                (f"C{i}", f"Course {i}", "spring", f"K{i // 10}", teachers[i // DEPARTMENT * 25 + i % 25], 30)
                for i in range(n)
            ),
        ],
        "Teachers": [("teacher", "avoid"), *((name, ", ".join(rng.sample(SLOTS, 3))) for name in teachers)],
        "Rooms": [
            ("room", "seats", "building", "not at"),
            *(
                (f"R{i}", 40 + i % 4 * 20, f"B{i // 8}", CLOSED * (closed and i < n // 125))
                for i in range(n * 8 // 100)
            ),
        ],
        "Periods": [("period", "start", "end"), *((i + 1, f"{8 + 2 * i}:00", f"{9 + 2 * i}:30") for i in range(5))],
        "Terms": [("term", "first day", "last day"), ("spring", "2027-04-05", "2027-07-16")],
        "Sittings": [
            ("date", "start", "minutes"),
            *(("2027-07-19 ~ 2027-07-30", start, 120) for start in ("9:00", "12:00", "15:00")),
        ],
    }


def with_choices(sheets: Sheets) -> Sheets:
    """Any course may go to the teacher of the next instead, and nobody may have more than five."""
    header, *rows = sheets["Courses"]
    courses = [
        (*row[:4], f"{row[4]} or {rival[4]}", row[5]) for row, rival in zip(rows, [*rows[1:], rows[0]], strict=True)
    ]
    teachers = [("teacher", "avoid", "max load"), *((*row, 5) for row in sheets["Teachers"][1:])]
    return sheets | {"Courses": [header, *courses], "Teachers": teachers}


def save(path: str, sheets: Sheets) -> None:
    with Workbook(path) as book:
        for title, rows in sheets.items():
            page = book.add_worksheet(title)
            for number, row in enumerate(rows):
                page.write_row(number, 0, row)


def tt(*words: str) -> None:
    cheapest_week.cache_clear()  # as in a process of its own
    with redirect_stdout(said := StringIO()), redirect_stderr(said):
        status = app(list(words), standalone_mode=False)
    if status:
        raise RuntimeError(f"tt {' '.join(words)} ended with {status}:\n{said.getvalue()}")


def command(line: str, *options: str) -> Callable[[], None]:
    return partial(tt, *line.split(), *options)


def lectures(n: int) -> Steps:
    save("courses.xlsx", university(n))
    yield "`solve --first`, all hand-outs", command("solve courses.xlsx", *FIRST)
    line = "export courses.xlsx courses-timetable/timetable.csv --out exported -q"
    yield "`export`, with advice on the teachers' wishes", command(line)
    cheapest_week.cache_clear()
    yield "Library: the teachers' floors", partial(by_teacher, tt_core.read("courses.xlsx"))
    save("choices.xlsx", with_choices(university(n)))
    yield "`solve --first`, choosing teachers", command("solve choices.xlsx --formats csv", *FIRST)


def in_a_form(document: Document, avoid: str) -> Steps:
    """What the form of the first teacher does when this is typed, and when it is saved."""
    record = next(iter(document.contents.sheet("Teachers").records.values()))
    draft, who = Draft(document.contents, record), resource_of(record)
    draft.cells["avoid"] = avoid

    def check() -> object:
        trial, _ = document.trial(draft.edits())
        assert trial.problem
        return trial.notes, loads(trial.problem, wanted=lambda one: by_key(one) == who)

    yield "App: a form's check", check
    yield "App: a form's save", partial(document.save, draft.edits())


def in_the_app() -> Steps:
    def board() -> Callable[[], None]:
        problem = tt_core.read("courses.xlsx")
        return partial(Workbench(problem).prepare, _timetable(problem))

    cheapest_week.cache_clear()
    yield "App: opening the board", board()
    yield from in_a_form(Document(Path("courses.xlsx")), "Fri 5")
    yield "App: opening the board after that", board()


def dates(n: int) -> Steps:
    yield "`free`", command(f"free courses.xlsx courses-timetable/timetable.csv --on {A_DATE}")
    problem = tt_core.read("courses.xlsx")
    timetable = _timetable(problem)
    yield "Library: free rooms", lambda: DateAdvice(problem, timetable).free(A_DATE)
    save("closed.xlsx", university(n, closed=True))
    line = "solve closed.xlsx --from courses-timetable/timetable.csv --formats csv"
    yield "`solve --from`, a tenth of the rooms closed for two weeks", command(line, *FIRST)


def exams() -> Steps:
    yield "`solve --exams --first`, with invigilators and hand-outs", command("solve courses.xlsx --exams", *FIRST)
    yield "`check --exams`", command("check courses.xlsx courses-exams/exams.csv --exams")


def forms() -> Steps:
    yield "`forms`", command("forms courses.xlsx")
    for path in Path("courses-forms").glob("*.xlsx"):
        _fill_in(path)
    yield "`import --into`, the forms", command("import courses-forms --into courses.xlsx")


def _fill_in(form: Path) -> None:
    """The times that a teacher would rather not have become impossible."""
    with zipfile.ZipFile(form) as sent:
        parts = {name: sent.read(name) for name in sent.namelist()}
    with zipfile.ZipFile(form, "w") as returned:
        for name, content in parts.items():
            returned.writestr(name, content.replace("<t>△</t>".encode(), "<t>×</t>".encode()))


def lists() -> Steps:
    with Path("courses-timetable/timetable.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    save("list.xlsx", _as_a_list(rows))
    yield "`import`, with habits", command("import list.xlsx")
    intake = Intake(Path(), [Path("list.xlsx")])
    yield "App: reading a list for review", intake.read
    tt("solve", "list-imported/courses.xlsx", "--out", "again", "--formats", "csv", *FIRST)
    yield "`export --like`", command("export list-imported/courses.xlsx again/timetable.csv --like list.xlsx")
    save("next.xlsx", _as_a_list(row | {"course": f"New {row['id']}"} if i % 10 else row for i, row in enumerate(rows)))
    yield "`import --into`, next year's list", command("import next.xlsx --into list-imported/courses.xlsx")


def _as_a_list(rows: Iterable[dict[str, str]]) -> Sheets:
    cells = ((r["id"], r["course"], r["classes"], r["teachers"], r["day"], r["period"], r["rooms"]) for r in rows)
    return {"List": [("Code", "Title", "Class", "Instructor", "Day", "Period", "Room"), *cells]}


def _timetable(problem: Problem) -> tt_core.Timetable:
    return tt_core.read_timetable("courses-timetable/timetable.csv", problem)


@collector_paused()
def cpu_seconds(step: Callable[[], object]) -> float:
    began = process_time()
    step()
    return process_time() - began


def seconds(n: int) -> dict[str, float]:
    """The CPU time of each step, with `n` courses."""
    with TemporaryDirectory() as folder, chdir(folder):
        steps = chain(lectures(n), in_the_app(), dates(n), exams(), forms(), lists())
        return {title: cpu_seconds(step) for title, step in steps}
