import shutil
from pathlib import Path

import pytest

RELEASES = [Path(__file__).parent / name for name in ("1.0.0",)]


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request, tmp_path, monkeypatch):
    """The folder of what a release stored. A copy of it is the current folder."""
    monkeypatch.chdir(shutil.copytree(request.param, tmp_path / "release"))
    return request.param
