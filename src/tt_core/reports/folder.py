"""What is kept of the earlier result in the output folder, and what people are told about its files."""

from __future__ import annotations

import csv
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from ..formats.output_folder import DATES_FILE, SECTIONS_FILE
from ..model import Note, Result, Text
from ..system.files import file_digest, identity
from ..system.folder import Event, Ledger, plain_name

# These are the whole timetable, of lectures or of exams: every other file can be made from them.
_LISTS = ("timetable.csv", SECTIONS_FILE, "exams.csv", "seats.csv")

_CHOSEN = "chosen on dates"  # in a ledger: dates.csv is one of those lists

_WHY = {
    "input": Text("is an input of this run"),
    "foreign": Text("was already there"),
    "edited": Text("has been edited"),
}


def about(result: Result) -> dict[str, Any]:
    """What the next run needs to know of a result, to tell whether it replaces it."""
    terms = dict.fromkeys(course.term for course in result.problem.courses if course.lengths)
    found = {"terms": list(terms) if result.timetable.placements else [], "complete": not result.score.hard}
    return found | {_CHOSEN: True} if result.timetable.on_dates else found


def to_keep(folder: Path, ledger: Ledger, edition: str, inputs: Iterable[str | os.PathLike[str]]) -> list[str]:
    """The least of the earlier files from which their timetable can be had whole, once `edition` has replaced them."""
    latest = [name for name, entry in ledger.files.items() if entry.edition == ledger.edition]
    present = {plain_name(name): name for name in latest if "/" not in name and (folder / name).is_file()}
    intact = {plain for plain, name in present.items() if file_digest(folder / name) == ledger.files[name].sha256}
    lists = [plain for plain in (*_LISTS, *[DATES_FILE] * (_CHOSEN in (ledger.about or ()))) if plain in present]
    kept = [present[plain] for plain in lists]
    if edition == ledger.edition:
        # The timetable is unchanged. Keep its lists, all together, only if one is an input or has been edited.
        is_input = not {identity(folder / name) for name in kept}.isdisjoint(map(identity, inputs))
        return kept if is_input or not intact.issuperset(lists) else []
    for stem in ("timetable", "exams"):
        if intact.issuperset([f"{stem}.csv", *lists]):
            return kept
        if f"{stem}.xlsx" in intact:
            return [*kept, present[f"{stem}.xlsx"]]
    return [name for name in latest if name != "result.json"]


def why_keep_all(folder: Path, ledger: Ledger, result: Result, edition: str) -> Text | None:
    """Why all the earlier result's files are kept, as it has what the new one lacks. None if its lists are enough."""
    if all(entry.edition.startswith(edition) for entry in ledger.files.values()):
        return None
    before, now = ledger.about or _about_files(folder), about(result)
    if not isinstance(terms := before.get("terms"), list):
        return Text("may be of another term")
    if not terms:
        return None
    if not now["terms"]:
        return Text("is the last there is, since this run made none")
    if lost := [str(term) for term in terms if term and term not in now["terms"]]:
        return Text("has {terms}, which this one has not", terms=Text.joined(lost))
    if result.status == "interrupted":
        return Text("may be better than this interrupted one")
    if before.get("complete") and not now["complete"]:
        return Text("was complete, which this one is not")
    return None


def _about_files(folder: Path) -> dict[str, Any]:
    """The same as `about`, for a folder of release 1.0, whose ledger does not say."""
    try:
        record = json.loads((folder / "result.json").read_bytes())
        if record["status"] == "impossible":
            return {"terms": []}
        with (folder / "timetable.csv").open(encoding="utf-8-sig", newline="") as file:
            terms = dict.fromkeys(row["term"] for row in csv.DictReader(file))
        return {"terms": list(terms), "complete": not record["hard"]}
    except (OSError, ValueError, LookupError, TypeError, csv.Error):
        return {}


def described(events: Sequence[Event], why_kept: Text | None = None) -> list[Note]:
    """Without `why_kept`, that the earlier timetable was kept is the usual thing, and no cause for a warning."""
    return [Note(text) for text in _texts(events, why_kept)]


def _texts(events: Sequence[Event], why_kept: Text | None) -> Iterator[Text]:
    for kind, path, now in events:
        if kind == "stuck":
            yield Text("{path} is from an earlier run and could not be removed. Close it and delete it.", path=path)
        elif now and kind == "locked":
            yield Text(
                "{path} is open in another program or cannot be replaced, so it is NOT this result. The new one "
                "is {now}. Close {path_name}, then rename the new one or run again.",
                path=path,
                now=now.name,
                path_name=path.name,
            )
        elif now and (why := _WHY.get(kind)):
            yield Text("{path} {why}, so it is kept as {now}.", path=path, why=why, now=now.name)
    if why_kept and (kept := [now for kind, _, now in events if now and kind == "kept"]):
        names = ", ".join(dict.fromkeys(backup.name for backup in kept))
        yield Text(
            "The earlier timetable in {parent} {why_kept}. It is kept as {names}",
            parent=kept[0].parent,
            why_kept=why_kept,
            names=names,
        )
    if removed := [path.name for kind, path, _ in events if kind == "removed"]:
        names = ", ".join(removed[:4]) + (", …" if len(removed) > 4 else "")
        yield Text("Removed an earlier run's files, which this run does not write: {names}", names=names)
