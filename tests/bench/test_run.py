"""The benchmark script's journal and page, and that the adapter gives FET our rules."""

import sys
from dataclasses import replace

import pytest
from support.books import FISHERIES

import tt_core

if sys.platform != "linux":
    pytest.skip("the benchmarks run on Linux", allow_module_level=True)

from journal import Journal, write_block
from peers import fet, fet_workbook


def test_a_journal_keeps_its_whole_lines_and_refuses_another_build(tmp_path):
    path = tmp_path / "journal"
    journal = Journal(path)
    for seed in (1, 2):
        journal.add({"seed": seed}, {"soft": seed})
    path.write_bytes(path.read_bytes()[:-3])
    Journal(path).add({"seed": 3}, {"soft": 3})
    assert [Journal(path).get({"seed": seed}) for seed in (1, 2, 3)] == [{"soft": 1}, None, {"soft": 3}]
    path.write_bytes(path.read_bytes().replace(b"+", b"+0"))
    with pytest.raises(SystemExit, match="not a journal of this build"):
        Journal(path)


def test_only_the_marked_block_of_the_page_is_replaced(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- itc -->\nold\n<!-- /itc -->\nafter\n")
    write_block(page, "itc", "new")
    assert page.read_text() == "before\n<!-- itc -->\n\nnew\n\n<!-- /itc -->\nafter\n"


@pytest.mark.skipif(fet.version() is None, reason="fet-cl is not installed")
def test_fets_timetable_for_the_example_keeps_our_rules():
    problem = tt_core.read(FISHERIES)
    timetable, _ = fet_workbook.solve(problem, 60, 1)
    assert tt_core.check(problem, timetable).hard == 0
    with pytest.raises(ValueError, match="cannot state electives"):
        fet_workbook.solve(replace(problem, electives_may_overlap=True), 60, 1)
