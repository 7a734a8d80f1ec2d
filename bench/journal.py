"""Where results are kept: the journal of a run, and the blocks of the page."""

from __future__ import annotations

import json
import sys
from pathlib import Path

from measuring import Row

from tt_core.system.files import write_atomic
from tt_core.system.version import build


class Journal:
    """A line of JSON for each result, after one that names the build. A line counts once it has ended."""

    def __init__(self, path: Path) -> None:
        self._path = path
        head = json.dumps({"build": build()}).encode() + b"\n"
        data = path.read_bytes() if path.exists() else head
        if not data.startswith(head):
            sys.exit(f"{path} is not a journal of this build, {build()}: give another --journal")
        whole = data[: data.rfind(b"\n") + 1]
        if whole != data or not path.exists():
            write_atomic(path, whole)
        self._results = {json.dumps(key): result for key, result in map(json.loads, whole.splitlines()[1:])}

    def get(self, key: Row) -> Row | None:
        return self._results.get(json.dumps(key))

    def add(self, key: Row, result: Row) -> None:
        with self._path.open("a", encoding="utf-8") as file:
            file.write(json.dumps([key, result]) + "\n")
        self._results[json.dumps(key)] = result


def write_block(page: Path, name: str, text: str) -> None:
    """Replace what stands between the page's two comments of that name."""
    before, opening, rest = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        sys.exit(f"{page} has no place marked <!-- {name} -->")
    write_atomic(page, f"{before}{opening}\n{text}\n\n{closing}{after}")
