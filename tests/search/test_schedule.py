import pytest

from tt_core.search.budget import Budget
from tt_core.search.schedule import MoveSchedule, TimeSchedule, Turn


def take_all(schedule, elapsed=0.0):
    turns = []
    while schedule.ready(elapsed):
        turns.append(schedule.take(elapsed))
    return turns


def test_every_part_has_its_first_restart_before_any_has_a_second():
    assert take_all(MoveSchedule([10, 30], Budget())) == [Turn(1, 0), Turn(0, 0), Turn(1, 1), Turn(0, 1)]


def test_with_first_more_restarts_wait_for_a_stall():
    schedule = MoveSchedule([10, 10], Budget(first=True, restarts=3))
    solved, stalled = take_all(schedule)
    schedule.finish(solved, settled=True)
    assert take_all(schedule) == []
    schedule.finish(stalled, settled=False)
    assert take_all(schedule) == [Turn(1, 1), Turn(1, 2)]


def test_a_settled_restart_outvotes_later_ones_but_waits_for_earlier_ones():
    schedule = MoveSchedule([10], Budget(restarts=3))
    zero, one, two = take_all(schedule)
    schedule.finish(one, settled=True)
    assert [schedule.counts(turn) for turn in (zero, one, two)] == [True, True, False]
    assert not schedule.is_overdue(zero, 0) and schedule.is_overdue(two, 0)


def test_one_job_shares_the_time_by_size():
    schedule = TimeSchedule([30, 10, 60], Budget(time=10), jobs=1)
    elapsed, shares = 0.0, {}
    while turns := take_all(schedule, elapsed):
        (turn,) = turns
        shares[turn.part] = turn.seconds
        elapsed += turn.seconds
        schedule.finish(turn, settled=False)
    assert shares == pytest.approx({0: 3, 1: 1, 2: 6})


def test_what_a_settled_part_leaves_goes_to_the_others():
    schedule = TimeSchedule([10, 10], Budget(time=8, restarts=2), jobs=1)
    assert take_all(schedule) == [Turn(0, 0, 2)]
    schedule.finish(Turn(0, 0, 2), settled=True)
    assert take_all(schedule, 1) == [Turn(1, 0, 3.5)]


def test_there_are_as_many_restarts_as_jobs_for_them():
    turns = take_all(TimeSchedule([30, 10], Budget(time=5), jobs=4))
    assert sorted(turns) == [Turn(0, 0, 5), Turn(0, 1, 5), Turn(0, 2, 5), Turn(1, 0, 5)]


@pytest.mark.parametrize(("restarts", "then"), [(None, [Turn(0, 1, 9)]), (1, [])])
def test_a_freed_job_helps_another_part_unless_the_restarts_were_given(restarts, then):
    schedule = TimeSchedule([30, 10], Budget(time=10, restarts=restarts), jobs=2)
    _, small = take_all(schedule)
    schedule.finish(small, settled=True)
    assert take_all(schedule, 1) == then


def test_a_freed_job_takes_over_a_waiting_part():
    schedule = TimeSchedule([20, 10, 10], Budget(time=10, restarts=1), jobs=2)
    large, small = take_all(schedule)
    assert (large, small) == (Turn(0, 0, 10), Turn(1, 0, 5))
    schedule.finish(large, settled=True)
    assert take_all(schedule, 1) == [Turn(2, 0, 9)]


def test_with_first_and_time_others_join_only_a_run_that_takes_long():
    schedule = TimeSchedule([10], Budget(time=10, first=True), jobs=2)
    assert take_all(schedule, 0) == [Turn(0, 0, 10)]
    assert take_all(schedule, 0.9) == []
    assert take_all(schedule, 2) == [Turn(0, 1, 8)]


def test_nothing_begins_or_goes_on_after_the_time():
    schedule = TimeSchedule([10, 10], Budget(time=1), jobs=1)
    (turn,) = take_all(schedule)
    assert schedule.is_overdue(turn, 1.1)
    schedule.finish(turn, settled=False)
    assert take_all(schedule, 1.1) == []


def test_a_shared_search_is_followed_by_a_restart_only_if_it_fails():
    schedule = MoveSchedule([10], Budget(), shared={0: 2})
    (first,) = take_all(schedule)
    assert schedule.suffices(first)
    schedule.finish(first, settled=False)
    assert take_all(schedule) == [Turn(0, 1)]
    assert len(take_all(MoveSchedule([10], Budget(restarts=2), shared={0: 2}))) == 2


def test_a_shared_search_keeps_its_cores_until_it_stalls():
    schedule = TimeSchedule([10], Budget(time=10), jobs=3, shared={0: 3})
    (first,) = take_all(schedule)
    schedule.note_incomplete(first, 0.5)
    assert take_all(schedule, 0.5) == []
    schedule.note_incomplete(first, 2)
    assert take_all(schedule, 2) == [Turn(0, 1, 8), Turn(0, 2, 8)]
