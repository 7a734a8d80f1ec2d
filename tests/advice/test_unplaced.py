from support import tiny_clock
from support.tiny import course, only_at, pin, placed, problem, week

from tt_core.advice import blockers, unplaced
from tt_core.model import Limit, Measure, Meeting, Placement, Resource, Timetable, Travel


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


def test_in_clock_time_the_reason_accounts_for_every_option():
    times = [tiny_clock.at("02", hour) for hour in (9, 11, 14)]
    case = tiny_clock.problem(
        tiny_clock.course("A", *times, teachers=("T",), rooms=["R1"]),
        tiny_clock.course("B", tiny_clock.at("2", 9.5), teachers=("T",)),
        tiny_clock.course("C", tiny_clock.at("0", 12), teachers=("T",), rooms=["R3"]),
        tiny_clock.course("D", times[2], rooms=["R1"]),
        travel=Travel(buildings=1),
    )
    others = {"B": (tiny_clock.at("2", 9.5),), "C": (tiny_clock.at("0", 12), "R3")}
    (reason,) = blockers(case, tiny_clock.placed(**others, D=(times[2], "R1")))
    assert reason.text.en == (
        "A has no place: at Mon/Wed 09:00-10:00, T teaches B; at Mon/Wed 11:00-12:00, T has no time to travel to or "
        "from C; at Mon/Wed 14:00-15:00, room R1 holds D."
    )
    assert blockers(case, tiny_clock.placed(**others))[0].text.en.startswith("A would fit at Mon/Wed 14:00-15:00")
