"""A form of the app, as it is typed in and saved, against what the library takes to read the workbook's file."""

from __future__ import annotations

import shutil
import tempfile
from collections import defaultdict
from functools import partial
from pathlib import Path
from statistics import median

from measuring import Row, Setup, Tasks, duration, table
from office_year import cpu_seconds, in_a_form

import tt_core
from tt_core.editing.document import Document
from tt_core.editing.draft import Draft

TYPED = ("Mon 1", "Mon 2", "Tue 1-2", "Wed 3", "Thu")


def tasks(setup: Setup) -> Tasks:
    for name, path in setup.workbooks("fisheries", "campus-x10").items():
        yield {"input": name}, partial(measure, path)


def measure(path: Path) -> Row:
    seconds = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        document = Document(shutil.copyfile(path, Path(folder, path.name)))
        for avoid in TYPED:
            seconds["read"].append(cpu_seconds(partial(tt_core.read, path)))
            for name, (_, step) in zip(("check", "save"), in_a_form(document, avoid), strict=True):
                seconds[name].append(cpu_seconds(step))
            draft = Draft(document.contents, next(iter(document.contents.sheet("Classes").records.values())))
            draft.cells["class"] = f"Class {avoid}"
            seconds["rename"].append(cpu_seconds(partial(document.trial, draft.edits())))
    return {name: median(own) for name, own in seconds.items()}


def tables(rows: list[Row], setup: Setup) -> str:
    def line(row: Row) -> list[str]:
        cells = [row["input"], duration(row["read"])]
        for name in ("check", "rename", "save"):
            cells += [duration(row[name]), f"{row[name] / row['read']:.2f}×"]
        return cells

    headers = "Input|Reading the file|A form's check|Ratio|While renaming|Ratio|Its save|Ratio"
    return table(headers, "<>>>>>>>", map(line, rows))
