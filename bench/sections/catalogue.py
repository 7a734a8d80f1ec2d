"""A whole university's catalogue, where a class is a faculty's thousand electives, against a tenth of it."""

from __future__ import annotations

import random
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measuring import TT, Row, Setup, Tasks, duration, table, timed
from office_year import Sheets

from .growth import save

SMALL, LARGE = 1_400, 14_000  # sections
N_FACULTIES = 10
MOVES_A_SECTION = 50  # on periods, placing a meeting takes one for each slot
TERMS = ("spring", "1Q", "2Q")  # the first overlaps the others


def plain(n: int) -> Sheets:
    """In clock time, with fifteen times to choose from."""
    rng = random.Random(1)
    rows = ((f"C{i}", f"Course {i}", rng.choice(TERMS), f"F{i % N_FACULTIES}", f"T{i // 4}") for i in range(n))
    return {
        "Courses": [
            ("id", "course", "term", "classes", "teachers", "required", "students", "pattern"),
            *((*row, "no", 30, "lecture") for row in rows),
        ],
        "Patterns": [
            ("pattern", "days", "start", "minutes"),
            ("lecture", "MWF", ", ".join(f"{hour}:00" for hour in range(8, 17)), 50),
            ("lecture", "TR", "8:00, 9:30, 11:00, 12:30, 14:00, 15:30", 75),
        ],
        "Rooms": [("room", "seats"), *((f"R{i}", 40) for i in range(n // 12))],
        "Settings": [("setting", "value"), ("electives may overlap", "yes")],
    }


def varied(n: int, *, in_clock_time: bool) -> Sheets:
    """A course in five is longer, one in ten is of two faculties, and each faculty has three required ones.

    Rooms are in twelve buildings. In clock time there are 171 times, and ten minutes to travel.
    """
    rng, sheets = random.Random(1), plain(n)
    courses: list[tuple[object, ...]] = []
    for i in range(n):
        faculties = {i % N_FACULTIES, rng.randrange(N_FACULTIES) if rng.random() < 0.1 else i % N_FACULTIES}
        classes, is_long = ", ".join(f"F{number}" for number in sorted(faculties)), rng.random() < 0.2
        shape = ("lab" if is_long else "lecture") if in_clock_time else 1 + is_long
        required = "yes" if i < 3 * N_FACULTIES else "no"
        courses.append((f"C{i}", f"Course {i}", rng.choice(TERMS), classes, f"T{i // 4}", required, 30, shape))
    sheets["Courses"] = [(*sheets["Courses"][0][:-1], "pattern" if in_clock_time else "length"), *courses]
    sheets["Rooms"] = [("room", "seats", "building"), *((f"R{i}", 40, f"B{i % 12}") for i in range(n // 10))]
    starts = ", ".join(f"{8 + half // 2}:{half % 2 * 30:02}" for half in range(19))
    patterns = [("lecture", "MWF", 50), ("lecture", "TR", 75), ("lecture", "MW", 75), ("lecture", "WF", 75)]
    patterns += [("lab", day, 170) for day in "MTWRF"]
    sheets["Patterns"][1:] = [(name, days, starts, minutes) for name, days, minutes in patterns]
    if in_clock_time:
        sheets["Settings"].append(("building travel", 10))
    else:
        del sheets["Patterns"]
    return sheets


SHAPES: dict[str, Callable[[int], Sheets]] = {
    "Plain": plain,
    "Varied": partial(varied, in_clock_time=True),
    "Varied, on periods": partial(varied, in_clock_time=False),
}


def tasks(setup: Setup) -> Tasks:
    for shape, make in SHAPES.items():
        yield {"shape": shape}, partial(measure, make)


def commands(n: int, source: Path, out: Path) -> dict[str, tuple[object, ...]]:
    """In their order: the later ones use the timetable of `solve`, which alone writes the default hand-outs."""
    quiet, search, timetable = (
        ("-q", "--jobs", 1),
        ("--restarts", 1, "--moves", MOVES_A_SECTION * n),
        out / "timetable.csv",
    )
    aside = ("--formats", "csv", "--out", out.with_name("aside"))
    return {
        "solve --first": ("solve", source, "--first", *quiet, *aside),
        "solve": ("solve", source, *search, *quiet, "--out", out),
        "solve --from": ("solve", source, "--from", timetable, *search, *quiet, *aside),
        "check": ("check", source, timetable),
        "explain --course": ("explain", source, timetable, "--course", "C100"),
        "export": ("export", source, timetable, *aside),
    }


def measure(make: Callable[[int], Sheets]) -> Row:
    row: Row = {}
    for n in (SMALL, LARGE):
        with tempfile.TemporaryDirectory() as folder:
            source, out = save(make(n), Path(folder)), Path(folder, "out")
            row[str(n)] = {name: list(timed(*TT, *words)) for name, words in commands(n, source, out).items()}
            row["record"] = (out / "result.json").stat().st_size / 1e6
    return row


def tables(rows: list[Row], setup: Setup) -> str:
    lines = []
    for row in rows:
        for command, (large, megabytes) in row[str(LARGE)].items():
            small, record = row[str(SMALL)][command][0], f"{row['record']:.1f} MB" * (command == "solve")
            times = (duration(small), duration(large), f"{large / small:.1f}×")
            lines.append([row["shape"], f"`{command}`", *times, f"{megabytes:.0f} MB", record])
    return table(f"Catalogue|Command|{SMALL:,} sections|{LARGE:,}|Ratio|Memory|`result.json`", "<<>>>>>", lines)
