"""A program written against a release keeps working. Anything may be added."""

import json
from pathlib import Path

import pytest
from support.release import JSON_COMMANDS, interface, json_keys

import tt_core
from tt_core.search.settings import parameter_fields


def recorded(name):
    return json.loads(Path(name).read_bytes())


def test_every_name_parameter_and_option_is_still_there(release):
    offers = set(interface()["offers"])
    assert [each for each in recorded("interface.json")["offers"] if each not in offers] == []


def test_no_call_needs_more_than_it_did(release):
    needs = interface()["needs"]
    more = {name: set(needs[name]) - set(old) for name, old in recorded("interface.json")["needs"].items()}
    assert {name: each for name, each in more.items() if each} == {}


def test_every_search_parameter_can_still_be_set(release):
    parameters = recorded("interface.json")["parameters"]
    assert [(method, name) for method, name in parameters if name not in parameter_fields(method)] == []


@pytest.mark.parametrize("command", JSON_COMMANDS)
def test_exit_statuses_and_json_keys_stay(release, command):
    if command == "explain, impossible":
        pytest.importorskip("ortools")
    keys = json_keys(command)
    assert [each for each in recorded("json-keys.json")[command] if each not in keys] == []


def test_what_is_returned_and_raised_keeps_its_attributes(release):
    problem = tt_core.read("en.xlsx")
    written = tt_core.write(tt_core.solve(problem, first=True), "out", formats=["csv"])
    assert (written.folder, list(written.notes)) == (Path("out"), [])
    assert {path.name for path in written.paths} == {"timetable.csv", "result.json"}
    with pytest.raises(tt_core.InputError) as caught:
        tt_core.read_timetable("impossible.csv", problem)
    assert caught.value.notes[0].origin.file == "impossible.csv" and caught.value.language == "en"
