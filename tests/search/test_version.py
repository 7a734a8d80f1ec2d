"""What tells one installation's search from another's."""

import shutil
from pathlib import Path

import pytest

from tt_core.search import version


@pytest.mark.parametrize("source", ["kernel/annealing.pxi", "search/cooling.py"])
def test_a_change_to_the_search_changes_the_version(tmp_path, monkeypatch, source):
    ours, copy = version.build(), tmp_path / "tt_core"
    shutil.copytree(Path(version.__file__).parents[1], copy, ignore=shutil.ignore_patterns("*.so", "*.pyd", "*.c"))
    monkeypatch.setattr(version, "__file__", str(copy / "search" / "version.py"))
    assert version.build.__wrapped__() == ours
    with (copy / source).open("a") as file:
        file.write("# changed\n")
    assert version.build.__wrapped__() != ours
