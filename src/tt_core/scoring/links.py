"""What pairs of meetings must do: the one definition of each Link."""

from __future__ import annotations

from collections.abc import Callable, Collection

from ..model import Link, Relation, Time, Week
from .layout import Layout, Lesson


def share_a_date(layout: Layout, a: Lesson, b: Lesson) -> bool:
    return a.time.shares_day(b.time) and layout.coincide(a.course, b.course)


def overlap(layout: Layout, a: Lesson, b: Lesson) -> bool:
    return a.time.gap(b.time) < 0 and share_a_date(layout, a, b)


def cannot_attend_both(layout: Layout, a: Lesson, b: Lesson) -> bool:
    """Whether they overlap on some date, or leave no time to travel."""
    return not layout.problem.can_attend_both(a.time, a.rooms, b.time, b.rooms) and layout.coincide(a.course, b.course)


def common_slots(layout: Layout, *lessons: Lesson) -> tuple[int, ...]:
    """Where some meetings overlap or, if two do not, the gap between them."""
    times = [lesson.time for lesson in lessons]
    first, last = sorted((max(time.start for time in times), min(time.end for time in times)))
    days = [day for day in times[0].days if all(day in time.days for time in times)]
    return tuple(layout.week.slot(day, period) for day in days for period in range(first, max(last, first + 1)))


def _nested(a: Collection[int], b: Collection[int]) -> bool:
    return a == b or set(a) <= set(b) or set(b) <= set(a)


def _contains(a: Time, b: Time) -> bool:
    return a.start <= b.start and b.end <= a.end


def _distances(a: Time, b: Time) -> list[int]:
    return [abs(one - other) for one in a.days for other in b.days]


def _weeks(time: Time, week: Week) -> frozenset[int]:
    return time.weeks or frozenset(range(week.n_weeks))


def _comes_before(a: Time, b: Time) -> bool:
    """On their first dates."""
    return (min(a.weeks, default=0), a.days[0], a.end) <= (min(b.weeks, default=0), b.days[0], b.start)


def _follows(a: Time, b: Time, relation: Relation, week: Week) -> bool:
    if a.end > b.start or not _nested(a.days, b.days):
        return False
    between = (week.slot(day, period) for day in a.days for period in range(a.end, b.start))
    return b.start - a.end <= week.slack(relation.size) or relation.skip.issuperset(between)


def _adjacent(a: Time, b: Time, relation: Relation, week: Week) -> bool:
    return _follows(a, b, relation, week) or _follows(b, a, relation, week)


def _short_night(a: Time, b: Time, relation: Relation, week: Week) -> bool:
    for evening, morning in ((a, b), (b, a)):
        next_days = {day + 1 for day in evening.days}
        if relation.link is Link.REST_CIRCULAR:
            next_days = {day % week.n_days for day in next_days}
        if not next_days.isdisjoint(morning.days) and week.n_periods - evening.end + morning.start < relation.size:
            return True
    return False


def _hurried(a: Lesson, b: Lesson, size: int, week: Week) -> bool:
    """Whether one starts fewer than `size` periods after the other ends, on one day and with no break between."""
    gap = a.time.gap(b.time)
    start = max(a.time.start, b.time.start)
    return 0 <= gap < size and a.time.shares_day(b.time) and not week.n_breaks(start - gap, start)


def _walk(layout: Layout, a: Lesson, b: Lesson, size: int) -> bool:
    return bool(a.building and b.building) and a.building != b.building and _hurried(a, b, size, layout.week)


def _in_other_rooms(a: Lesson, b: Lesson) -> bool:
    return bool(a.rooms and b.rooms) and set(a.rooms) != set(b.rooms)


def _no_time_to_travel(layout: Layout, a: Lesson, b: Lesson, size: int) -> bool:
    campuses = {layout.problem.campus(a.rooms), layout.problem.campus(b.rooms)} - {""}
    return len(campuses) > 1 and a.time.shares_day(b.time) and 0 <= a.time.time_to_travel(b.time, layout.week) < size


def _too_long(layout: Layout, a: Lesson, b: Lesson, size: int) -> bool:
    return share_a_date(layout, a, b) and max(a.time.end, b.time.end) - min(a.time.start, b.time.start) > size


# The units by which a pair fails, for the links that look only at the two times.
OF_TIMES: dict[Link, Callable[[Time, Time, Relation, Week], int]] = {
    Link.SAME_START: lambda a, b, rule, week: a.start != b.start or a.days != b.days,
    Link.SAME_DAY: lambda a, b, rule, week: not _nested(a.days, b.days),
    Link.SAME_PERIOD: lambda a, b, rule, week: a.start != b.start,
    Link.SAME_TIME: lambda a, b, rule, week: not (_contains(a, b) or _contains(b, a)),
    Link.DIFFERENT_TIME: lambda a, b, rule, week: a.gap(b) < 0,
    Link.SAME_WEEKS: lambda a, b, rule, week: not _nested(_weeks(a, week), _weeks(b, week)),
    Link.DIFFERENT_WEEKS: lambda a, b, rule, week: a.in_weeks(b.weeks),
    Link.DAYS_APART: lambda a, b, rule, week: max(0, rule.size - min(_distances(a, b))),
    Link.DAYS_WITHIN: lambda a, b, rule, week: max(0, max(_distances(a, b)) - rule.size),
    Link.IN_ORDER: lambda a, b, rule, week: not _comes_before(a, b),
    Link.IN_ORDER_IF_SAME_DAY: lambda a, b, rule, week: a.shares_day(b) and a.end > b.start,
    Link.BACK_TO_BACK: lambda a, b, rule, week: not _follows(a, b, rule, week),
    Link.ADJACENT: lambda a, b, rule, week: not _adjacent(a, b, rule, week),
    Link.ADJACENT_IF_SAME_DAY: lambda a, b, rule, week: a.shares_day(b) and not _adjacent(a, b, rule, week),
    Link.GAP_AFTER: lambda a, b, rule, week: a.shares_day(b) and 0 <= b.start - a.end < rule.size,
    Link.REST: _short_night,
    Link.REST_CIRCULAR: _short_night,
}
# The same for the links that look at rooms, or at whether the courses run together.
OF_LESSONS: dict[Link, Callable[[Layout, Lesson, Lesson, int], int]] = {
    Link.TOGETHER: lambda layout, a, b, size: not overlap(layout, a, b),
    Link.NOT_TOGETHER: lambda layout, a, b, size: overlap(layout, a, b),
    Link.GAP: lambda layout, a, b, size: a.time.gap(b.time) < size and share_a_date(layout, a, b),
    Link.WITHIN: _too_long,
    Link.SAME_ATTENDEES: lambda layout, a, b, size: cannot_attend_both(layout, a, b),
    Link.WALK: _walk,
    Link.ROOM_CHANGE: lambda layout, a, b, size: _in_other_rooms(a, b) and _hurried(a, b, size, layout.week),
    Link.TRAVEL: _no_time_to_travel,
    Link.SAME_ROOM: lambda layout, a, b, size: set(a.rooms) != set(b.rooms),
    Link.DIFFERENT_ROOM: lambda layout, a, b, size: set(a.rooms) == set(b.rooms),
}


def units(layout: Layout, relation: Relation, a: Lesson, b: Lesson) -> int:
    """By how much two lessons fail a relation. Of the two, `a` is the one that it lists first."""
    if of_times := OF_TIMES.get(relation.link):
        return int(of_times(a.time, b.time, relation, layout.week))
    return int(OF_LESSONS[relation.link](layout, a, b, relation.size))
