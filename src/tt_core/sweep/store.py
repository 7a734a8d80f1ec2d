"""A sweep's folder, and runs.csv in it. A row is appended in one write, and counts once its line has ended."""

from __future__ import annotations

import csv
import io
import math
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Self

from ..model import InputError, Note, Origin, Text
from ..reports.listing import guarded
from ..search.settings import METHODS
from ..system.files import safe_stem, write_atomic
from ..system.locks import locked
from ..system.version import build
from .manifest import NAME, refusal, settle
from .plan import Case, Plan, plain
from .statistics import Sample
from .trial import Measured

RUNS = "runs.csv"
_TIMES = ("search_seconds", "first_feasible_seconds", "seconds")

_Key = tuple[str, ...]  # the input, the method, and each setting's value


class Store:
    """Holds the folder, against any other sweep, until it is closed."""

    def __init__(self, folder: Path, plan: Plan) -> None:
        self.folder, self._plan = folder, plan
        self._path = folder / RUNS
        self._samples: dict[_Key, Sample] = {}
        self.builds: Counter[str] = Counter()  # how many rows each made
        with ExitStack() as stack:
            _hold(folder, stack)
            fresh = not self._has_rows()
            self.manifest, self._names = settle(folder, plan, fresh=fresh)
            self._header = self._columns()
            if fresh:
                write_atomic(self._path, "\ufeff" + _line(self._header))
            for case in plan.cases:  # so that they come in the command's order
                self.sample(case)
            if (found := self._load()) != self._header and self.count_missing():
                self._widen(found)
            self._file = stack.enter_context(self._path.open("ab", buffering=0))
            self._open = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._open.close()

    @property
    def samples(self) -> list[Sample]:
        """The sample of every input and setting that has a row, also from earlier commands."""
        return [sample for sample in self._samples.values() if sample.seeds]

    def sample(self, case: Case) -> Sample:
        values = (case.settings.get(name, "") for name in self.manifest.settings)
        return self._sample((self._names[case.subject], case.method, *values))

    def count_missing(self) -> int:
        samples = map(self.sample, self._plan.cases)
        return sum(seed not in sample.seeds for sample in samples for seed in self._plan.all_seeds())

    def add(self, case: Case, seed: int, measured: Measured) -> None:
        found = measured.found
        times = (found.best_seconds, None if measured.hard else found.first_feasible_seconds, found.seconds)
        row = {
            "input": str(guarded(self._names[case.subject])),
            "seed": str(seed),
            "method": case.method,
            **case.settings,
            "hard": str(measured.hard),
            "soft": plain(measured.soft),
            **{f"cost_{goal}": plain(cost) for goal, cost in measured.costs.items()},
            **{f"units_{goal}": plain(round(units, 6)) for goal, units in measured.units.items()},
            "moves": str(measured.moves),
            **{name: "" if time is None else f"{time:.6f}" for name, time in zip(_TIMES, times, strict=True)},
            "replay": self._plan.replay(case, seed),
            "build": build(),
        }
        data = _line(row.get(name, "") for name in self._header).encode(errors="backslashreplace")
        while data:  # only a full disk takes less than all, and then the next write says so
            data = data[self._file.write(data) :]
        self._count(self.sample(case), row)

    def _columns(self) -> list[str]:
        goals = self.manifest.goals
        units = [f"units_{goal}" for goal in goals if self.manifest.weights]
        costs = [f"cost_{goal}" for goal in goals]
        settings = self.manifest.settings
        results = ["hard", "soft", *costs, *units, "moves", *_TIMES]
        return ["input", "seed", "method", *settings, *results, "replay", "build"]

    def _has_rows(self) -> bool:
        """A file of that name that is not ours counts as having rows, so that it is never replaced."""
        if not self._path.exists():
            return False
        with self._path.open("rb") as file:
            header, rest = file.readline(), file.read(1)
        return bool(rest) or not (self.folder / NAME).exists() or _cells(header)[:2] != ["input", "seed"]

    def _sample(self, key: _Key) -> Sample:
        if key not in self._samples:
            name, method, *values = key
            if method not in METHODS:
                raise KeyError(method)
            settings = {name: value for name, value in zip(self.manifest.settings, values, strict=True) if value}
            stem = safe_stem(",".join([method, *map("=".join, settings.items())]), set())
            self._samples[key] = Sample(
                input=name,
                method=method,
                settings=settings,
                weights={name: settings[name] for name in self.manifest.weights},
                folder=f"best/{self.manifest.inputs[name]['folder']}/{stem}",
            )
        return self._samples[key]

    def _count(self, sample: Sample, row: Mapping[str, str]) -> None:
        units = {goal: _number(cell) for goal in self.manifest.goals if (cell := row.get(f"units_{goal}"))}
        feasible = row["first_feasible_seconds"]
        sample.add(
            seed=int(row["seed"]),
            hard=int(row["hard"]),
            soft=_number(row["soft"]),
            units=units,
            best_seconds=_number(row["search_seconds"]),
            feasible_seconds=_number(feasible) if feasible else None,
            seconds=_number(row["seconds"]),
            replay=row["replay"],
        )
        self.builds[row.get("build") or self.manifest.version] += 1

    def _load(self) -> list[str]:
        """Returns the columns of the file, which lacks those that came with a later build or input."""
        with self._path.open("rb") as file:
            header = file.readline()
            found = _cells(header)
            optional = ("cost_", "units_", "build")
            expected = [name for name in self._header if name in found or not name.startswith(optional)]
            if found != expected or not header.endswith(b"\n"):
                raise refusal(self.folder, Text("the header of {runs} was changed", runs=RUNS))
            whole = len(header)
            for number, line in enumerate(file, 2):
                if line.endswith(b"\n"):
                    if _is_filled(line):
                        self._load_row(found, number, line)
                    whole += len(line)
        if whole < self._path.stat().st_size:
            os.truncate(self._path, whole)  # a torn row: its run is missing, and will be made again
        return found

    def _widen(self, found: list[str]) -> None:
        """Give the file the columns that new rows need. A goal that an old row did not measure stays blank."""
        lines = ["\ufeff" + _line(self._header)]
        with self._path.open("rb") as file:
            file.readline()
            for line in filter(_is_filled, file):
                row = {"build": self.manifest.version, **dict(zip(found, _cells(line), strict=True))}
                lines.append(_line(row.get(name, "") for name in self._header))
        write_atomic(self._path, "".join(lines))

    def _load_row(self, columns: list[str], number: int, line: bytes) -> None:
        try:
            row = dict(zip(columns, _cells(line), strict=True))
            values = (row[name] and plain(_number(row[name])) for name in self.manifest.settings)
            sample = self._sample((row["input"].removeprefix("'"), row["method"], *values))
            if int(row["seed"]) not in sample.seeds:
                self._count(sample, row)
                return
            text = Text("this run is listed twice. Delete the line")
        except (ValueError, KeyError):
            text = Text("this is not a row of this sweep. Delete the line, and its run is made again")
        raise InputError([Note(text, Origin(file=str(self._path), row=number))])


def _is_filled(line: bytes) -> bool:
    return bool(line.strip(b", \r\n"))


def _number(cell: str) -> float:
    if not 0 <= (number := float(cell)) < math.inf:
        raise ValueError(cell)
    return number


def _cells(line: bytes) -> list[str]:
    try:
        return next(csv.reader([line.decode("utf-8-sig")]), [])
    except (UnicodeDecodeError, csv.Error):
        return []


def _line(cells: Iterable[str]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerow(cell.replace("\n", " ").replace("\r", " ") for cell in cells)
    return buffer.getvalue()


def _hold(folder: Path, stack: ExitStack) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        stack.enter_context(locked(folder / ".lock", patience=0))
    except TimeoutError:
        text = Text("another sweep is running in this folder")
        raise InputError([Note(text, Origin(file=str(folder)))]) from None
    except OSError as error:
        text = Text(
            "this cannot be used as a folder ({strerror}). Give --out one that you can write to",
            strerror=error.strerror,
        )
        raise InputError([Note(text, Origin(file=str(folder)))]) from error
