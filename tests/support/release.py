"""What a release promises, put into words and plain data that a later build can be held to.

`tests/release/record.py` runs this under the release, so it uses only what the release has.
"""

import dataclasses
import datetime
import enum
import inspect
import json
from collections.abc import Mapping
from pathlib import Path

import typer.main

import tt_core
from tt_cli.main import app

from .commands import result_of, tt

SWEEP = ("sweep", "en.xlsx", "--set", "method=tuned,paper", "--set", "avoid=1,4", "--moves", 2000, "--jobs", 1)
_QUICK = ("--moves", 2000, "--jobs", 1, "--formats", "csv", "--out", "out")
# Each runs among the stored files. Those of `solve` leave a result.json, and the others print JSON.
JSON_COMMANDS = {
    "check": ("check", "en.xlsx", "--json"),
    "check, impossible": ("check", "impossible.csv", "--json"),
    "check, a broken timetable": ("check", "en.xlsx", "broken.csv", "--json"),
    "explain, a course": ("explain", "en.xlsx", "en-timetable/timetable.csv", "--course", "101", "--json"),
    "explain, impossible": ("explain", "impossible.csv", "--json"),
    "solve, from a broken timetable": ("solve", "en.xlsx", "--from", "broken.csv", *_QUICK),
    "solve, anyway": ("solve", "impossible.csv", "--anyway", *_QUICK),
}


def interface():
    """`offers` may only grow in a later build, and each list in `needs` only shrink."""
    offers, needs = [], {}
    for name, thing in _public_things():
        offers.append(name)
        if inspect.isclass(thing):
            offers += [f"{name} is a {base.__name__}" for base in thing.__mro__[1:-1] if base.__name__[0] != "_"]
        if callable(thing) and not isinstance(thing, enum.EnumMeta):
            parameters = inspect.signature(thing).parameters.values()
            offers += [f"{name}({way})" for place, each in enumerate(parameters) for way in _ways_to_give(place, each)]
            needs[name] = [each.name for each in parameters if each.default is each.empty]
    root = typer.main.get_command(app)
    for name, command in {"tt": root, **{f"tt {name}": each for name, each in root.commands.items()}}.items():
        offers += [name, *(f"{name} {way}" for way in _ways_to_call(command))]
        needs[name] = [each.opts[0] for each in command.params if each.required and each.opts[0].startswith("-")]
        needs[name] += [f"argument {i}" for i, each in enumerate(_arguments(command)) if each.required]
    return {"offers": offers, "needs": needs}


def _public_things():
    for name in tt_core.__all__:
        thing = getattr(tt_core, name)
        yield name, thing
        if isinstance(thing, enum.EnumMeta):
            yield from ((f"{name}.{each.name}", None) for each in thing)
        elif inspect.isclass(thing):
            ours = [base for base in thing.__mro__ if base.__module__.startswith("tt_core")]
            members = {key: value for base in reversed(ours) for key, value in vars(base).items()}
            fields = [each.name for each in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
            for key in sorted({*members, *fields}):
                if not key.startswith("_") or key == "__call__":
                    yield f"{name}.{key}", members[key] if inspect.isfunction(members.get(key)) else None


def _ways_to_give(place, parameter):
    if parameter.kind is not parameter.KEYWORD_ONLY:
        yield f"{parameter.name} at {place}"
    if parameter.kind is not parameter.POSITIONAL_ONLY:
        yield f"{parameter.name} by name"
    if parameter.default is not parameter.empty:
        yield f"{parameter.name} is {parameter.default!r} if not given"


def _arguments(command):
    return [each for each in command.params if each.param_type_name == "argument"]


def _ways_to_call(command):
    for place, argument in enumerate(_arguments(command)):
        yield f"argument {place}"
        if argument.nargs == -1:
            yield f"argument {place}, repeated"
    for option in (each for each in command.params if each.param_type_name == "option"):
        for flag in option.opts:
            yield flag if option.is_flag else f"{flag} VALUE"
            if option.multiple:
                yield f"{flag} VALUE, repeated"


def json_keys(name):
    """The exit status of one of JSON_COMMANDS, and each key of its JSON with the type of its value."""
    done = tt(*JSON_COMMANDS[name])
    # Which wishes a search leaves unmet may change. `check` gives the same keys for a fixed timetable.
    record = {**result_of("out"), "violations": []} if name.startswith("solve") else json.loads(done.stdout)
    return [f"exit status {done.exit_code}", *sorted(set(key_paths(record)))]


def key_paths(value, path=""):
    if value is not None:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"
    if isinstance(value, dict):
        for key, each in value.items():
            yield from key_paths(each, f"{path}.{key}")
    elif isinstance(value, list):
        for each in value:
            yield from key_paths(each, f"{path}[]")


def as_data(value):
    """A part of the model as JSON would hold it, without what equality ignores."""
    if dataclasses.is_dataclass(value):
        fields = {each.name: getattr(value, each.name) for each in dataclasses.fields(value) if each.compare}
        return {"class": type(value).__name__, **as_data(fields)}
    if isinstance(value, Mapping):
        return {str(key): as_data(each) for key, each in value.items()}
    if isinstance(value, tuple | frozenset):
        return [as_data(each) for each in (value if isinstance(value, tuple) else sorted(value))]
    if isinstance(value, enum.Enum):
        return value.name
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else value


def calendar_uids(folder):
    return {
        path.relative_to(folder).as_posix(): sorted(
            line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("UID:")
        )
        for path in Path(folder).rglob("*.ics")
    }
