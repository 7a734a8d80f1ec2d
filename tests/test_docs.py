"""The manual against the code, and its links against each other."""

import re
import runpy
from pathlib import Path

import pytest

from tt_core.model.goals import GOALS

ROOT = Path(__file__).parent.parent
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*.md")])


def prose(page):
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_reference_is_what_the_code_says():
    for path, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]().items():
        assert path.read_text(encoding="utf-8") == text, "run `python docs/generate.py`"


def test_every_goal_says_what_it_counts():
    assert [name for name, goal in GOALS.items() if not goal.unit] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    assert broken == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_source_file_that_is_named_exists(page):
    files = [
        "/" + path.as_posix()
        for folder in ("src", "tests", "bench", "docs", ".ci")
        for path in (ROOT / folder).rglob("*")
    ]
    named = re.findall(r"`(?:\.\./)*([\w.-]+/[\w./-]+\.(?:py|pxi|js))`", prose(page))
    ours = [name for name in named if not name.startswith(("tools/", "DATA/"))]  # the benchmarks' data is not here
    assert [name for name in ours if not any(file.endswith("/" + name) for file in files)] == []
