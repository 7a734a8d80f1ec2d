import pytest
from support.commands import write_courses


@pytest.fixture
def courses(tmp_path, monkeypatch):
    """A two-term input, in the current folder."""
    monkeypatch.chdir(tmp_path)
    return write_courses("courses.csv")
