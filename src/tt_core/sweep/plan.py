"""Which runs a sweep consists of."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from ..model import InputError, Note, Problem, Text, Timetable
from ..model.goals import STABILITY_GOALS
from ..search.budget import MAX_SEED, Budget
from ..search.parameters import Parameters
from ..search.settings import METHODS, apply_settings, parameter_fields
from ..system.shell import command_line

MAX_RUNS = 10_000_000
MAX_CASES = 10_000


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Subject:
    """One input."""

    path: str  # as it was typed
    problem: Problem  # its chosen terms
    earlier: Timetable | None = None


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Case:
    """One input under one setting: what is run once for each seed."""

    subject: Subject
    method: str
    settings: Mapping[str, str]  # without the other method's parameters
    weights: Mapping[str, str]  # those of them that are goals'
    parameters: Parameters


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    subjects: Sequence[Subject]
    cases: Sequence[Case]  # those that compile alike are neighbours
    seeds: Sequence[range]
    budget: Budget
    terms: Sequence[str]
    earlier: str | None  # the path
    anyway: bool
    skip_unsupported: bool
    no_sections: bool
    exams: bool
    encoding: str | None
    setting_names: Sequence[str]
    weight_names: Sequence[str]
    goal_names: Sequence[str]

    @property
    def n_runs(self) -> int:
        return len(self.cases) * sum(map(len, self.seeds))

    def all_seeds(self) -> Iterator[int]:
        return (seed for span in self.seeds for seed in span)

    @property
    def common_options(self) -> list[str]:
        budget = self.budget
        pairs = [
            ("--restarts", budget.restarts),
            ("--time", budget.time and plain(budget.time)),
            ("--moves", budget.moves),
            *(("--term", term) for term in self.terms),
            ("--from", self.earlier),
            ("--encoding", self.encoding),
        ]
        flags = {"--first": budget.first, "--anyway": self.anyway, "--skip-unsupported": self.skip_unsupported}
        flags |= {"--no-sections": self.no_sections, "--exams": self.exams}
        words = [str(word) for pair in pairs if pair[1] is not None for word in pair]
        return words + [flag for flag, given in flags.items() if given]

    def replay(self, case: Case, seed: int) -> str:
        """The `tt solve` command that makes one run again."""
        path = case.subject.path
        words = ["tt", "solve", f"./{path}" if path.startswith("-") else path, "--seed", str(seed)]
        words += self.common_options
        if self.budget.time is not None:
            words += ["--jobs", "1"]
        if case.method != "tuned":
            words += ["--method", case.method]
        for name, value in case.settings.items():
            words += ["--set", f"{name}={value}"]
        return command_line(words)


def plain(number: float) -> str:
    """One spelling for each number, so that `4`, `4.0` and `4e0` are one setting."""
    return repr(float(number) + 0.0).removesuffix(".0")


def parse_seeds(text: str) -> list[range]:
    """`1-1000`, `7` or `1-10,20,30-39`, as ranges in order that do not overlap."""
    spans = []
    for piece in unicodedata.normalize("NFKC", text).split(","):
        match = re.fullmatch(r"\s*([0-9]{1,19})\s*(?:[-–~〜]\s*([0-9]{1,19})\s*)?", piece)
        if not match or not int(match[1]) <= int(match[2] or match[1]) <= MAX_SEED:
            raise _error(
                Text("--seeds takes numbers and rising ranges, as in 1-1000 or 1,5,10-20, not “{text}”", text=text),
            )
        spans.append((int(match[1]), int(match[2] or match[1]) + 1))
    merged: list[range] = []
    for start, stop in sorted(spans):
        if merged and start <= merged[-1].stop:
            start, stop = merged[-1].start, max(stop, merged.pop().stop)
        merged.append(range(start, stop))
    return merged


def make_plan(
    subjects: Sequence[Subject],
    seeds: Sequence[range],
    grid: Mapping[str, Sequence[str]],
    budget: Budget,
    *,
    terms: Sequence[str] = (),
    earlier: str | None = None,
    anyway: bool = False,
    skip_unsupported: bool = False,
    no_sections: bool = False,
    exams: bool = False,
    encoding: str | None = None,
) -> Plan:
    """`grid` has the values of each setting; "method" may be one. Every value is checked before anything runs."""
    methods = list(dict.fromkeys(method.lower() for method in grid.get("method", ["tuned"])))
    grid = {name: values for name, values in sorted(grid.items()) if name != "method"}
    n_cases = len(subjects) * len(methods) * math.prod(map(len, grid.values()))
    n_runs = n_cases * sum(span.stop - span.start for span in seeds)
    if n_cases > MAX_CASES or n_runs > MAX_RUNS:
        raise _error(
            Text(
                "this sweep has {n_runs:,} runs of {n_cases:,} settings; the limits are {max_runs:,} and {max_cases:,}",
                n_runs=n_runs,
                n_cases=n_cases,
                max_runs=MAX_RUNS,
                max_cases=MAX_CASES,
            ),
        )
    tunable = {name for method in methods if method in METHODS for name in parameter_fields(method)}
    weights = [name for name in grid if name not in tunable]
    cases = [case for subject in subjects for method in methods for case in _cases(subject, method, grid, weights)]
    goals: list[str | None] = []
    for subject in subjects:
        goals += [*subject.problem.weights, *(constraint.goal for constraint in subject.problem.constraints)]
    goals += [*weights, *(STABILITY_GOALS if earlier else ())]
    return Plan(
        subjects=subjects,
        cases=cases,
        seeds=seeds,
        budget=budget,
        terms=terms,
        earlier=earlier,
        anyway=anyway,
        skip_unsupported=skip_unsupported,
        no_sections=no_sections,
        exams=exams,
        encoding=encoding,
        setting_names=list(grid),
        weight_names=weights,
        goal_names=[goal for goal in dict.fromkeys(goals) if goal],
    )


def _cases(subject: Subject, method: str, grid: Mapping[str, Sequence[str]], weights: list[str]) -> Iterator[Case]:
    own = parameter_fields(method) if method in METHODS else ()
    names = [*weights, *(name for name in grid if name in own)]  # parameters vary fastest: they need no compiling
    seen = set()
    for values in product(*(grid[name] for name in names)):
        given = dict(zip(names, values, strict=True))
        _, parameters = apply_settings(subject.problem, method, given, earlier=subject.earlier is not None)
        settings = {name: plain(float(value)) for name, value in sorted(given.items())}
        if (key := tuple(settings.values())) not in seen:
            seen.add(key)
            chosen = {name: settings[name] for name in weights}
            yield Case(subject=subject, method=method, settings=settings, weights=chosen, parameters=parameters)


def _error(message: Text) -> InputError:
    return InputError([Note(message)])
