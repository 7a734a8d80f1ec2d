"""What pairs of meetings must do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from ..model import Link, Pairing, Relation, Week
from ..model.constraints import ROOM_LINKS
from .layout import Finding, Layout, Lesson, PeopleIndex


def _between(a: Lesson, b: Lesson) -> int:
    """The periods of the grid between two lessons, in either order; negative if they overlap."""
    return max(b.start - a.end, a.start - b.end)


def _follows(a: Lesson, b: Lesson, relation: Relation) -> bool:
    return a.day == b.day and a.end <= b.start and relation.skip.issuperset(range(a.end, b.start))


def _adjacent(a: Lesson, b: Lesson, relation: Relation) -> bool:
    return _follows(a, b, relation) or _follows(b, a, relation)


def _short_night(a: Lesson, b: Lesson, relation: Relation, week: Week) -> bool:
    for evening, morning in ((a, b), (b, a)):
        if morning.day == evening.day + 1 and morning.start - evening.end < relation.size:
            return True
        wraps = relation.link is Link.REST_CIRCULAR and (evening.day, morning.day) == (week.n_days - 1, 0)
        if wraps and week.n_slots + morning.start - evening.end < relation.size:
            return True
    return False


def _hurried(a: Lesson, b: Lesson, relation: Relation, week: Week) -> bool:
    """Whether one starts fewer than `size` periods after the other ends, on one day and with no break between."""
    if a.day != b.day or not 0 <= _between(a, b) < relation.size:
        return False
    crossed = range(min(a.end, b.end) - 1, max(a.start, b.start))
    return not any(week.periods[slot % week.n_periods].break_after for slot in crossed)


def _walk(a: Lesson, b: Lesson, relation: Relation, week: Week) -> bool:
    return bool(a.building and b.building) and a.building != b.building and _hurried(a, b, relation, week)


def _room_change(a: Lesson, b: Lesson, relation: Relation, week: Week) -> bool:
    return bool(a.rooms and b.rooms) and set(a.rooms) != set(b.rooms) and _hurried(a, b, relation, week)


def _no_time_to_travel(a: Lesson, b: Lesson, relation: Relation, week: Week) -> bool:
    if a.day != b.day or _between(a, b) < 0:
        return False
    crossed = range(min(a.end, b.end) - 1, max(a.start, b.start))
    return _between(a, b) + sum(week.periods[slot % week.n_periods].break_after for slot in crossed) < relation.size


# The units by which a pair fails; for TRAVEL, if it is on two campuses.
LINKS: dict[Link, Callable[[Lesson, Lesson, Relation, Week], int]] = {
    Link.SAME_START: lambda a, b, r, week: a.start != b.start,
    Link.SAME_DAY: lambda a, b, r, week: a.day != b.day,
    Link.SAME_PERIOD: lambda a, b, r, week: a.start % week.n_periods != b.start % week.n_periods,
    Link.DAYS_APART: lambda a, b, r, week: max(0, r.size - abs(a.day - b.day)),
    Link.DAYS_WITHIN: lambda a, b, r, week: max(0, abs(a.day - b.day) - r.size),
    Link.NOT_TOGETHER: lambda a, b, r, week: _between(a, b) < 0,
    Link.IN_ORDER: lambda a, b, r, week: a.end > b.start,
    Link.IN_ORDER_IF_SAME_DAY: lambda a, b, r, week: a.day == b.day and a.end > b.start,
    Link.BACK_TO_BACK: lambda a, b, r, week: not _follows(a, b, r),
    Link.ADJACENT: lambda a, b, r, week: not _adjacent(a, b, r),
    Link.ADJACENT_IF_SAME_DAY: lambda a, b, r, week: a.day == b.day and not _adjacent(a, b, r),
    Link.GAP: lambda a, b, r, week: a.day == b.day and _between(a, b) < r.size,
    Link.GAP_AFTER: lambda a, b, r, week: a.day == b.day and 0 <= b.start - a.end < r.size,
    Link.REST: _short_night,
    Link.REST_CIRCULAR: _short_night,
    Link.WALK: _walk,
    Link.ROOM_CHANGE: _room_change,
    Link.TRAVEL: _no_time_to_travel,
}
_SAMENESS = (Link.SAME_START, Link.SAME_DAY, Link.SAME_PERIOD)


def judge_relation(layout: Layout, relation: Relation) -> Iterator[Finding]:
    fails = LINKS[relation.link]
    for a, b in _pairs(layout, relation):
        if relation.link is Link.TRAVEL and len({*map(layout.problem.campus, (a.rooms, b.rooms))} - {""}) < 2:
            continue
        if units := fails(a, b, relation, layout.week):
            yield Finding(int(units), (a.meeting, b.meeting), tuple(sorted({*a.slots, *b.slots})))


def _pairs(layout: Layout, relation: Relation) -> Iterator[tuple[Lesson, Lesson]]:
    if relation.pairing is Pairing.SHARING and relation.link in ROOM_LINKS:
        yield from _neighbours(layout, relation)
        return
    if relation.link in _SAMENESS and relation.pairing is Pairing.ALL and relation.others is None:
        yield from _unlike(layout, relation)
        return
    for a, b in layout.attendance.pairs(relation):
        if a in layout.lesson and b in layout.lesson:
            yield layout.lesson[a], layout.lesson[b]


def _unlike(layout: Layout, relation: Relation) -> Iterator[tuple[Lesson, Lesson]]:
    """Hundreds of meetings may have to be alike, and mostly are: pair only those that differ."""
    fails = LINKS[relation.link]
    groups: list[list[Lesson]] = []
    for b in layout.lessons(relation.courses):
        own = None
        for group in groups:
            if fails(group[0], b, relation, layout.week):
                yield from ((a, b) for a in group)
            else:
                own = group
        if own is None:
            groups.append([b])
        else:
            own.append(b)


def _neighbours(layout: Layout, relation: Relation) -> Iterator[tuple[Lesson, Lesson]]:
    """Of the pairs that share people, those close enough in time to fail, earlier first: a small part of them all."""
    lessons = [lesson for lesson in layout.lessons(relation.courses) if lesson.rooms]
    starting: dict[int, PeopleIndex] = defaultdict(lambda: PeopleIndex(layout))
    for lesson in lessons:
        starting[lesson.start].add(lesson)
    for a in lessons:
        for slot in range(a.end, min(a.end + relation.size, (a.day + 1) * layout.week.n_periods)):
            for b in {b.meeting: b for b, _ in starting[slot].sharing(a.course)}.values():
                if a.course is b.course or layout.attendance.binds(relation.link, a.course, b.course):
                    yield a, b
