"""The files in tests/cases/fet, each reduced from one of FET's users or from FET 7."""

from pathlib import Path

import pytest

from tt_core import InputError, read, solve
from tt_core.formats.fet import locked_fet

CASES = Path(__file__).parents[2] / "cases" / "fet"


def solved(name, **options):
    result = solve(read(CASES / f"{name}.fet"), **options or {"moves": 5000})
    assert result.status == "complete"
    return result


def starts(result):
    return {meeting.course: place.start for meeting, place in result.timetable.placements.items()}


def test_fet_5s_mornings_and_afternoons_are_refused_by_name():
    with pytest.raises(InputError, match="the mode Mornings_Afternoons is not supported"):
        read(CASES / "fet5-mornings-afternoons-read-as-official.fet")


def test_locks_are_spelled_as_fet_7_0_reads_them():
    result = solved("fet70-locks-not-read")
    locked, n = locked_fet(result.problem, result.timetable), len(result.problem.courses)
    assert (locked.count(b"<Preferred_Day>"), locked.count(b"<Preferred_Hour>")) == (n, n)


def test_a_missing_flag_keeps_two_on_a_day_consecutive():
    assert starts(solved("consecutive-flag-missing")) == {"1": 0, "2": 1}


def test_a_first_timetable_takes_the_free_preferred_room():
    result = solved("first-leaves-rooms-empty", first=True)
    assert [place.rooms for place in result.timetable.placements.values()] == [("R1",)] * 12


@pytest.mark.parametrize(
    ("name", "words"), [("room-rule-for-unknown-tag", "no activity tag 'Gone'"), ("old-name-min-n-days", "old name")]
)
def test_what_fet_opens_is_opened_with_a_warning(name, words):
    assert [words in note.text.en for note in solved(name).problem.notes] == [True]


def test_a_floating_lunch_break():
    taken = set(starts(solved("max-hours-daily-in-interval")).values())
    assert not any({day, day + 1} <= taken for day in (0, 3))


@pytest.mark.parametrize("name", ["min-simultaneous", "occupy-min-slots"])
def test_a_slot_that_must_be_occupied(name):
    assert 0 in starts(solved(name)).values()


def test_a_rooms_activities_per_teacher():
    (rule,) = solved("room-max-activities-per-teacher").problem.constraints
    assert (rule.subject.name, rule.sites, rule.per_site) == ("Ito", ((("R1",),),), 1)


def test_a_wish_to_end_the_students_day():
    result = solved("soft-ends-students-day")
    assert (result.score.soft, list(result.problem.weights)) == (0, ["ActivityEndsStudentsDay"])
