"""What the commands say about a first workbook's mistakes."""

import subprocess
import sys

import pytest
from support.books import load, refused, save

from tt_core.search.terms import select_terms


def tt(folder, line, **sheets):
    save(folder / "in.xlsx", sheets)
    command = [sys.executable, "-m", "tt_cli", *line.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False).stdout


SOLVE = "solve in.xlsx --first --moves 2000 --jobs 1 --formats csv"
ONE_A_DAY = "teacher|max per day\nT|1"


def test_a_term_is_found_by_any_of_its_names(tmp_path):
    problem = load(tmp_path, Courses="course|classes|term\na|x|spring\nb|x|3Q")
    for name, course in (("前期", "a"), ("Q3", "b")):
        assert [each.name for each in select_terms(problem, [name])[0].courses] == [course]


def test_a_term_that_ends_before_it_starts(tmp_path):
    terms = "term|first day|last day\nspring|2027-06-07|2027-05-30"
    found = refused(load, tmp_path, Courses="course|classes|term\na|x|spring", Terms=terms)
    assert found == {"Terms!C2": "The last day, 2027-05-30, is before the first day, 2027-06-07. Check both dates."}


def test_the_papers_method_is_not_told_to_search_longer(tmp_path):
    courses = "course|classes|teachers|pinned\na|x|T|Mon 1\nb|x|T|"
    courses += "".join(f"\nc{n}|x|T|" for n in range(13))
    shown = tt(tmp_path, f"{SOLVE} --method paper", Courses=courses, Teachers="teacher|max per day\nT|3")
    assert "leave out --method paper" in shown
    assert "longer search" not in shown


def test_every_proof_is_listed_with_a_partial_timetable(tmp_path):
    shown = tt(tmp_path, f"{SOLVE} --anyway", Courses="course|classes|block|pinned\na|x|L|Mon 1\nb|x|L|Mon 2")
    assert "No complete timetable exists:\n  - The courses of block L" in shown


def test_a_limit_is_eased_by_the_name_of_its_column(tmp_path):
    pytest.importorskip("ortools")
    courses = "course|classes|teachers|per week\na|x|T|6"
    assert "Tの1日上限を2コマにする" in tt(tmp_path, "explain in.xlsx --lang ja", Courses=courses, Teachers=ONE_A_DAY)
