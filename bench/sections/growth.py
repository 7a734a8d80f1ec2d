"""What ten times the size costs along each dimension: the whole command's time and memory, above its start-up."""

from __future__ import annotations

import csv
import json
import random
import re
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import office_year
from measuring import Row, Setup, Tasks, Timing, duration, table, timed
from office_year import Sheets

WARM = Path(__file__).parent.parent / "warm.py"
ROUNDS = 3
USUAL_COURSES = 500  # of an office whose year is timed
MOVES_A_COURSE = 200  # with goals: enough to place everything, and too few to hide the other steps


def courses(n: int) -> Sheets:
    """Departments of 200 courses, each with rooms of its own in two buildings. A course in five meets twice."""
    rows = (
        (f"C{i}", f"Course {i}", f"K{i // 10}", f"T{i // 200 * 47 + i % 47}", f"Kind{i // 200}", 20 + i % 5 * 10)
        for i in range(n)
    )
    return {
        "Courses": [
            ("id", "course", "classes", "teachers", "rooms", "students", "per week"),
            *((*row, 1 + (i % 5 == 0)) for i, row in enumerate(rows)),
        ],
        "Rooms": [
            ("room", "seats", "type", "building"),
            *((f"R{i}", 40 + i % 4 * 20, f"Kind{i // 16}", f"B{i // 8}") for i in range(-(-n // 200) * 16)),
        ],
    }


def room_pool(n: int) -> Sheets:
    """Ten courses for each room, of fifty sizes, and any may use any room that seats it."""
    return {
        "Courses": [
            ("id", "course", "classes", "teachers", "students"),
            *((f"C{i}", f"Course {i}", f"K{i // 10}", f"T{i // 3}", 10 + i * 7 % 50 * 2) for i in range(10 * n)),
        ],
        "Rooms": [("room", "seats"), *((f"R{i}", 120 - i % 10 * 10) for i in range(n))],
    }


def block(n: int) -> Sheets:
    """Seminars of one class that start together, in a tenth more rooms than they need."""
    return {
        "Courses": [
            ("id", "course", "classes", "teachers", "block"),
            *((f"C{i}", f"Course {i}", "K", f"T{i}", "") for i in range(10)),
            *((f"S{i}", f"Seminar {i}", "K", f"T{i}", "Seminars") for i in range(n)),
        ],
        "Rooms": [("room", "seats", "building"), *((f"R{i}", 40, f"B{i % 5}") for i in range(n + n // 10))],
    }


def electives(n: int) -> Sheets:
    """Of one class, beside its ten required courses."""
    return {
        "Courses": [
            ("id", "course", "classes", "teachers", "required"),
            *((f"C{i}", f"Course {i}", "K", f"T{i // 3}", "yes" if i < 10 else "no") for i in range(10 + n)),
        ],
        "Settings": [("setting", "value"), ("electives may overlap", "yes")],
    }


def open_electives(n: int) -> Sheets:
    """Five faculties of six departments. Half of the electives are open to several departments, from some year up."""
    rng, sheets = random.Random(1), electives(0)

    def classes() -> str:
        faculty, first_year = rng.randrange(5), rng.randrange(3)
        departments = rng.sample(range(6), rng.choice([2, 3, 4, 6]))
        names = [f"F{faculty}D{department}Y{year}" for department in departments for year in range(first_year, 4)]
        return ", ".join(names) if rng.random() < 0.5 else rng.choice(names)

    sheets["Courses"][1:] = [(f"C{i}", f"Course {i}", classes(), f"T{i // 4}", "no") for i in range(n)]
    sheets["Rooms"] = [("room", "seats", "building"), *((f"R{i}", 40, f"B{i % 4}") for i in range(n // 10 + 2))]
    return sheets


def class_tree(n: int) -> Sheets:
    """A year that is divided in two ways, into half of the classes each. Every class has two courses of its own."""
    return {
        "Courses": [
            ("id", "course", "classes", "teachers"),
            *((f"Y{i}", f"Lecture {i}", "Year", f"L{i}") for i in range(5)),
            *((f"C{i}", f"Course {i}", f"K{i // 2}", f"T{i}") for i in range(2 * n)),
        ],
        "Classes": [
            ("class", "part of", "division"),
            ("Year", "", ""),
            *((f"K{i}", "Year", ("major", "language")[i % 2]) for i in range(n)),
        ],
    }


def clashes(n: int) -> Sheets:
    """A timetable to check, with all of one teacher's courses in one slot."""
    return {
        "Courses": [
            ("id", "course", "classes", "teachers"),
            *((f"C{i}", f"Course {i}", f"K{i // 10}", "T") for i in range(n)),
        ],
        "timetable": [("id", "meeting", "day", "period", "rooms"), *((f"C{i}", 1, "Mon", 1, "") for i in range(n))],
    }


FIRST, GOALS, CHECK = "solve --first", "solve", "check"
# With n for each command: large enough to tell from the start-up, and small enough for 10n to take seconds.
DIMENSIONS: dict[str, tuple[Callable[[int], Sheets], dict[str, int]]] = {
    "Courses": (courses, {FIRST: 2000, GOALS: 1000}),
    "Rooms in one pool": (room_pool, {FIRST: 200, GOALS: 100}),
    "Courses in one block": (block, {FIRST: 1000, GOALS: 200}),
    "Overlapping electives": (electives, {FIRST: 2000, GOALS: 400}),
    "Electives of many classes": (open_electives, {GOALS: 1000}),
    "Classes in one year": (class_tree, {FIRST: 500, GOALS: 300}),
    "Meetings that clash": (clashes, {CHECK: 2000}),
}


def tasks(setup: Setup) -> Tasks:
    for dimension, (make, sizes) in DIMENSIONS.items():
        for command, n in sizes.items():
            yield {"dimension": dimension, "command": command, "n": n}, partial(grow, make, n, command)
    yield {"year": USUAL_COURSES}, partial(year, USUAL_COURSES)


def year(n: int) -> Row:
    office_year.seconds(office_year.DEPARTMENT)  # which pays for the imports
    return {"small": office_year.seconds(n), "large": office_year.seconds(10 * n)}


def grow(make: Callable[[int], Sheets], n: int, command: str) -> Row:
    """The sizes take turns, so that a slow spell of the machine does not fall on one alone."""
    sizes = {"tiny": 2, "small": n, "large": 10 * n}
    rounds = [{name: run(make(2), make(size), command) for name, size in sizes.items()} for _ in range(ROUNDS)]
    return {name: list(min(each[name] for each in rounds)) for name in sizes}


def widened(cell: object) -> object:
    """T7 as T00007. Longer names cost more, as those of five letters are checked for slips, so all have one length."""
    return re.sub(r"(?<=[A-Za-z ])\d+", lambda number: number[0].zfill(5), cell) if isinstance(cell, str) else cell


def save(sheets: Sheets, folder: Path) -> Path:
    """Returns the workbook, which is a folder beside any timetable."""
    (folder / "in").mkdir(parents=True)
    for name, rows in sheets.items():
        with (folder / ("" if name == "timetable" else "in") / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(rows)
    return folder / "in"


def moves(sheets: Sheets) -> int:
    """A block moves as one course."""
    header, *rows = sheets["Courses"]
    return MOVES_A_COURSE * len({dict(zip(header, row, strict=True)).get("block") or row[0] for row in rows})


def words(sheets: Sheets, command: str, folder: Path) -> list[str]:
    wide = {name: [tuple(map(widened, row)) for row in rows] for name, rows in sheets.items()}
    source, options = save(wide, folder), ("-q", "--jobs", 1, "--formats", "csv", "--out", folder / "out")
    choices = {
        CHECK: ("check", source, folder / "timetable.csv"),
        FIRST: ("solve", source, "--first", *options),
        GOALS: ("solve", source, "--moves", moves(sheets), *options),
    }
    return list(map(str, choices[command]))


def run(warm_up: Sheets, sheets: Sheets, command: str) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        commands = [words(each, command, Path(folder, str(i))) for i, each in enumerate((warm_up, sheets))]
        times = Path(folder, "times.json")
        whole = timed(sys.executable, WARM, times, json.dumps(commands))
        return Timing(json.loads(times.read_text())[-1], whole.megabytes)


def tables(rows: list[Row], setup: Setup) -> str:
    return f"{dimensions_table(rows[:-1])}\n\n{year_table(rows[-1])}"


def year_table(row: Row) -> str:
    times = ((title, small, row["large"][title]) for title, small in row["small"].items())
    lines = ([title, duration(small), duration(large), f"{large / small:.0f}×"] for title, small, large in times)
    return table(f"An office's year|{row['year']:,} courses|{10 * row['year']:,}|Ratio", "<>>>", lines)


def dimensions_table(rows: list[Row]) -> str:
    def line(row: Row) -> list[str]:
        cells = [row["dimension"], f"`{row['command']}`", f"{row['n']:,}"]
        for figure, (show, least) in enumerate(((duration, 0.01), ("{:.0f} MB".format, 1))):
            small, large = (max(least, row[size][figure] - row["tiny"][figure]) for size in ("small", "large"))
            cells += [show(small), show(large), f"{large / small:.0f}×"]
        return cells

    return table("What grows|Command|n|Time at n|At 10n|Ratio|Memory at n|At 10n|Ratio", "<<>>>>>>>", map(line, rows))
