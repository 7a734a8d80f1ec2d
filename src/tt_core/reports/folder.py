"""When the result in the output folder is worth keeping, and what people are told about its files."""

from __future__ import annotations

import csv
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..model import Note, Result, Text
from ..system.folder import Event, Ledger

_WHY = {
    "input": Text("is an input of this run", "は今回の入力ファイルなので"),
    "foreign": Text("was already there", "がすでにあったので"),
    "edited": Text("has been edited", "は編集されていたので"),
}


def about(result: Result) -> dict[str, Any]:
    """What the next run needs to know of a result, to tell whether it replaces it."""
    terms = dict.fromkeys(course.term for course in result.problem.courses if course.lengths)
    return {"terms": list(terms) if result.timetable.placements else [], "complete": not result.score.hard}


def why_keep(folder: Path, ledger: Ledger, result: Result, edition: str) -> Text | None:
    """Why the earlier result has something that the new one lacks; None if it is simply replaced."""
    if all(entry.edition.startswith(edition) for entry in ledger.files.values()):
        return None
    before, now = ledger.about or _about_files(folder), about(result)
    if not isinstance(terms := before.get("terms"), list):
        return Text("may be of another term", "は別の学期のものかもしれないため")
    if not terms:
        return None
    if not now["terms"]:
        return Text("is the last there is, since this run made none", "に代わる時間割ができなかったため")
    if lost := [str(term) for term in terms if term and term not in now["terms"]]:
        return Text(f"has {', '.join(lost)}, which this one has not", f"には今回の対象外の{'、'.join(lost)}があるため")
    if result.status == "interrupted":
        return Text("may be better than this interrupted one", "は、中断した今回のものより良いかもしれないため")
    if before.get("complete") and not now["complete"]:
        return Text("was complete, which this one is not", "は完成していて、今回のものは未完成のため")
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


def private_leftovers(folder: Path) -> list[Note]:
    """A folder that is meant for everyone may still hold what the office has kept."""
    kept = (path for path in folder.glob("*.backup-*") if path.is_file() and not path.match("timetable.*csv"))
    if not (names := ", ".join(sorted(path.name for path in kept))):
        return []
    text = Text(
        f"Before you publish {folder}, take out these, which may show wishes, costs or students: {names}",
        f"次のファイルには希望・コスト・学生の情報が残っているおそれがあります。"
        f"{folder} を公開する前に取り除いてください: {names}",
    )
    return [Note(text)]


def described(events: Sequence[Event], why_kept: Text | None = None) -> list[Note]:
    return [Note(text) for text in _texts(events, why_kept or Text("was replaced", "は"))]


def _texts(events: Sequence[Event], why_kept: Text) -> Iterator[Text]:
    for kind, path, now in events:
        if kind == "stuck":
            yield Text(
                f"{path} is from an earlier run and could not be removed. Close it and delete it.",
                f"{path} は以前の実行結果ですが、削除できませんでした。閉じてから削除してください。",
            )
        elif now and kind == "locked":
            yield Text(
                f"{path} is open in another program or cannot be replaced, so it is NOT this result. "
                f"The new one is {now.name}. Close {path.name}, then rename the new one or run again.",
                f"{path} は他のプログラムで開かれているなどの理由で置き換えられず、古い内容のままです。"
                f"今回の結果は {now.name} に保存しました。{path.name} を閉じてから、"
                "新しいファイルの名前を変えるか、もう一度実行してください。",
            )
        elif now and (why := _WHY.get(kind)):
            yield Text(
                f"{path} {why.en}, so it is kept as {now.name}.", f"{path} {why.ja}、{now.name} として残しました。"
            )
    if kept := [now for kind, _, now in events if now and kind == "kept"]:
        names = ", ".join(dict.fromkeys(each.name for each in kept))
        yield Text(
            f"The earlier timetable in {kept[0].parent} {why_kept.en}. It is kept as {names}",
            f"{kept[0].parent} の以前の時間割{why_kept.ja}、次の名前で残しました: {names}",
        )
    if removed := [path.name for kind, path, _ in events if kind == "removed"]:
        names = ", ".join(removed[:4]) + (", …" if len(removed) > 4 else "")
        yield Text(
            f"Removed an earlier run's files, which this run does not write: {names}",
            f"今回は出力しない、以前の実行結果のファイルを削除しました: {names}",
        )
