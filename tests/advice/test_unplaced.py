from support.tiny import course, only_at, pin, placed, problem, week

from tt_core.advice import blockers, unplaced
from tt_core.model import Limit, Measure, Meeting, Placement, Resource, Timetable


def test_blockers_account_for_every_start():
    case = problem(
        course("A", classes=("D1",), teachers=("T1",), rooms=(("R1",),)),
        course("B", classes=("Y",)),
        course("C", rooms=(("R1",),)),
        course("D", teachers=("T1",)),
        rules=[only_at("teacher", "T1", 0, 1, 2)],
    )
    (reason,) = blockers(case, placed(B=(0,), C=(1, "R1"), D=(2,)))
    assert (reason.meeting, reason.courses) == (Meeting("A", 1), ("A", "B", "C", "D"))
    assert reason.text.en == (
        "A has no place: T1 can teach only on Mon; at Mon 1, class D1 has B; at Mon 2, room R1 holds C; "
        "at Mon 3, T1 teaches D."
    )


def test_blockers_name_a_limit():
    limit = Limit(subject=Resource("teacher", "T1"), measure=Measure.LOAD, per_day=1)
    case = problem(*(course(name, teachers=("T1",)) for name in "ABC"), rules=[limit])
    (reason,) = blockers(case, placed(A=(0,), B=(3,)))
    assert "T1 may have at most 1 period a day" in reason.text.en


def test_blockers_admit_a_free_place_and_follow_a_block():
    case = problem(course("A"), course("B", block="K"), course("C", block="K"), rules=[pin("C", 0), pin("C", 1)])
    assert [each.text.en.split(":")[0].split(",")[0] for each in blockers(case, Timetable({}))] == [
        "A would fit at Mon 1",
        "B must start with the rest of block K. C has no possible time",
        "C has no possible time",
    ]


def test_past_the_budget_a_meeting_is_tried_at_one_start(monkeypatch):
    monkeypatch.setattr(unplaced, "MOST_STEPS", 1)
    full = problem(*(course(name, teachers=("T1",)) for name in "ABCD"), grid=week(1, 2))
    first, second = blockers(full, Timetable({Meeting("A", 1): Placement(0), Meeting("B", 1): Placement(1)}))
    assert first.text.ja == "Cを置ける場所がありません。全時間帯はT1がA、Bを担当しています。"
    assert second.text.en == (
        "D does not fit at Mon 1: T1 teaches A. Too many meetings were left out to look at its 1 other start."
    )
