"""sweep.json: what the rows of a folder were run with, so that other rows are never mixed in."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..model import InputError, Note, Origin, Text
from ..system.files import safe_stem, write_atomic
from ..system.version import build
from .plan import Plan, Subject

FORMAT = 1
NAME = "sweep.json"


@dataclass(kw_only=True)
class Manifest:
    format: int = FORMAT
    version: str  # the build that began the folder, which made any row that names none
    options: dict[str, Any]
    settings: list[str]
    weights: list[str]  # those of the settings that are goals'
    goals: list[str]
    inputs: dict[str, dict[str, str]]  # by the name in runs.csv: "sha256", and "folder" under best/


def settle(folder: Path, plan: Plan, *, fresh: bool) -> tuple[Manifest, dict[Subject, str]]:
    """Write the folder's manifest, or add new inputs and goals. Returns it with each input's name in runs.csv."""
    budget = plan.budget
    manifest = wanted = Manifest(
        version=build(),
        options={
            "--time": budget.time,
            "--moves": budget.moves,
            "--first": budget.first,
            "--restarts": budget.restarts,
            "--term": sorted(plan.terms),
            "--from": _digest([plan.earlier]) if plan.earlier else None,
            "--from (sections)": _sections_digest(plan),
        },
        settings=list(plan.setting_names),
        weights=list(plan.weight_names),
        goals=list(plan.goal_names),
        inputs={},
    )
    digests = {subject: _digest(subject.problem.sources or [subject.path]) for subject in plan.subjects}
    if not fresh:
        manifest = _read(folder / NAME)
        changes = _changes(manifest, wanted) + [
            Text("{path} has changed", path=subject.path)
            for subject, digest in digests.items()
            if manifest.inputs.get(subject.path, {}).get("sha256", digest) != digest
        ]
        if changes:
            raise refusal(folder, Text.joined(changes, Text.in_context("between clauses", "; ")))
        manifest.goals += [goal for goal in wanted.goals if goal not in manifest.goals]
    names = {subject: _enter(manifest, subject, digest, plan) for subject, digest in digests.items()}
    write_atomic(folder / NAME, json.dumps(asdict(manifest), indent=2) + "\n")
    return manifest, names


def refusal(folder: Path, message: Text) -> InputError:
    text = Text(
        "the runs here cannot be added to: {message}. Give another --out, or remove this folder", message=message
    )
    return InputError([Note(text, Origin(file=str(folder)))])


def _enter(manifest: Manifest, subject: Subject, digest: str, plan: Plan) -> str:
    if subject.path in manifest.inputs:
        return subject.path
    typed = {other.path for other in plan.subjects}
    for name, entry in manifest.inputs.items():
        if name not in typed and entry["sha256"] == digest and Path(name).name == Path(subject.path).name:
            return name  # the same file, by another path
    taken = {entry["folder"].casefold() for entry in manifest.inputs.values()}
    stem = Path(subject.path).stem
    stem = safe_stem(subject.path if stem.casefold() in taken else stem, taken)
    manifest.inputs[subject.path] = {"sha256": digest, "folder": stem}
    return subject.path


def _digest(paths: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for path in sorted(map(Path, paths)):
        for file in sorted(path.glob("*.[cC][sS][vV]")) if path.is_dir() else [path]:
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def _sections_digest(plan: Plan) -> str | None:
    """A digest of the earlier timetable's sections, which may be in another file than the timetable."""
    earlier = (subject.earlier.enrolments for subject in plan.subjects if subject.earlier)
    given = next(filter(None, earlier), None)
    return hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest() if given else None


def _read(path: Path) -> Manifest:
    try:
        fields = json.loads(path.read_bytes())
        if fields["format"] > FORMAT:
            raise refusal(path.parent, Text("a later release wrote them"))
        manifest = Manifest(**fields)
        folders = [entry["folder"] for entry in manifest.inputs.values() if entry["sha256"]]
        names = [*folders, *manifest.settings, *manifest.weights, *manifest.goals, *manifest.options.keys()]
        if all(isinstance(name, str) for name in names) and all(Path(name).name == name != ".." for name in folders):
            return manifest
    except InputError:
        raise
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        pass
    raise refusal(path.parent, Text("{name} is missing or damaged", name=NAME))


def _changes(old: Manifest, new: Manifest) -> list[Text]:
    changes = []
    pairs = {name: (old.options.get(name, value), value) for name, value in new.options.items()}
    pairs["--set"] = (old.settings, new.settings)
    for name, (before, now) in pairs.items():
        if before != now:
            a, b = _shown(before), _shown(now)
            changes.append(Text("{name} was {a} and is now {b}", name=name, a=a, b=b))
    return changes


def _shown(value: object) -> Text:
    if value is None or value is False or value == []:
        return Text("not given")
    if value is True:
        return Text("given")
    text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)[:20]
    return Text.verbatim(text)
