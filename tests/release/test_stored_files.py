"""What a release wrote opens whole."""

import json
from pathlib import Path

import pytest
from support.commands import result_of, rows_of, tt
from support.release import as_data, calendar_uids

import tt_core

pytestmark = pytest.mark.parametrize("language", ["en", "ja"])


def cut_to(old, new):
    """`new` without the keys that were added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: cut_to(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(cut_to, old, new))
    return new


def test_a_workbook_means_what_it_did(release, language):
    problem, old = tt_core.read(f"{language}.xlsx"), json.loads(Path(f"{language}-problem.json").read_bytes())
    assert cut_to(old, as_data(problem)) == old and problem.language == language


@pytest.mark.parametrize("name", ["timetable.csv", "timetable.xlsx"])
def test_a_timetable_is_read_whole_and_scores_as_it_did(release, language, name):
    stored, old = Path(f"{language}-timetable"), result_of(f"{language}-timetable")
    assert tt("export", f"{language}.xlsx", stored / name, "--formats", "csv", "--out", "out").exit_code == 0
    rows, new_rows = rows_of(stored / "timetable.csv"), rows_of("out/timetable.csv")
    assert cut_to(rows, new_rows) == rows and list(new_rows[0])[: len(rows[0])] == list(rows[0])
    for violation in old["violations"]:
        del violation["message"]  # words may change
    score = {key: old[key] for key in ("format", "status", "hard", "soft", "costs", "violations")}
    assert cut_to(score, result_of("out")) == score


def test_a_search_from_a_timetable_can_keep_it(release, language):
    stored = f"{language}-timetable/timetable.xlsx"
    done = tt("solve", f"{language}.xlsx", "--from", stored, "--moves", 2000, "--jobs", 1, "--formats", "csv")
    assert done.exit_code == 0 and result_of(f"{language}-timetable")["changes"] == []


def test_calendars_keep_their_uids_whatever_the_timetable(release, language):
    tt("solve", f"{language}.xlsx", "--first", "--seed", 7, "--jobs", 1, "--formats", "ics", "--out", "out")
    old = calendar_uids(f"{language}-timetable")
    assert all(old.values()) and len(old) == 11 and cut_to(old, calendar_uids("out")) == old


def test_an_output_folder_tells_its_own_files_from_edited_ones(release, language):
    folder = Path(f"{language}-timetable")
    (folder / "timetable.csv").write_text("edited")
    assert tt("solve", f"{language}.xlsx", "--first", "--jobs", 1).exit_code == 0
    assert [(path.name, path.read_text()) for path in folder.rglob("*backup*")] == [
        ("timetable.backup-1.csv", "edited")
    ]
