"""Contradictions that counting finds. Each check relaxes the problem, so none can call a solvable one impossible."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations, islice

from ...model import Course, Meeting, Problem, Reason, Resource, Text
from .. import wording
from ..domains import Domains
from .clock import without_options
from .fixed import broken_by_fixed
from .limits import broken_links, tight_limits
from .overloads import overloaded_people, overloaded_rooms

MOST_REASONS = 50


def precheck(problem: Problem) -> list[Reason]:
    """Reasons why the problem has no timetable. An empty list proves nothing."""
    if problem.week.minutes:
        return list(islice(without_options(problem), MOST_REASONS))
    return list(islice(contradictions(Domains(problem)), MOST_REASONS))


def contradictions(domains: Domains) -> Iterator[Reason]:
    """The later checks pass over meetings that have no start at all, so one mistake gives one reason."""
    seen = set()
    checks = (_without_start, _blocks, overloaded_people, overloaded_rooms, tight_limits, broken_by_fixed, broken_links)
    for reason in chain.from_iterable(check(domains) for check in checks):
        if frozenset(reason.courses) not in seen:
            seen.add(frozenset(reason.courses))
            yield reason


def _without_start(domains: Domains) -> Iterator[Reason]:
    done: set[Meeting] = set()
    for meeting, starts in domains.starts.items():
        if not starts and meeting not in done:
            done.update(domains.together(meeting))
            yield from why_no_start(domains, meeting)


def why_no_start(domains: Domains, meeting: Meeting) -> list[Reason]:
    """For a meeting that has no start: what is wrong with it, or with the rest of its block or its days."""
    members = domains.together(meeting)
    if found := [reason for member in members if (reason := _alone(domains, member))]:
        return found
    problem = domains.problem
    ids = [member.course for member in members]
    names, block = wording.courses(problem, ids), problem.course[meeting.course].block
    rules = domains.confining(meeting, 0)
    if not block:
        text = Text(
            f"{names.en} has no period that is open to it on all of its days",
            f"{names.ja}には、どの曜日にも置ける時限がありません",
        )
        return [wording.reason(problem, wording.because(problem, text, rules), ids, rules, column="days")]
    text = Text(
        f"the courses of block {block}, {names.en}, must start together, but no start suits them all",
        f"ブロック「{block}」の{names.ja}は同時に始める必要がありますが、全部に合う時間がありません",
    )
    return [wording.reason(problem, wording.because(problem, text, rules), ids, rules, column="block")]


def _alone(domains: Domains, meeting: Meeting) -> Reason | None:
    problem = domains.problem
    course, length, name = problem.course[meeting.course], problem.length(meeting), wording.meeting(problem, meeting)
    own = domains.own_starts(meeting)
    if not domains.fitting(length):
        text = Text(
            f"{name.en} takes {length} periods in a row, and no day has that many without a break",
            f"{name.ja}は{length}コマ連続ですが、休憩をはさまずに{length}コマ続く時間帯がありません",
        )
        return wording.reason(problem, text, [course.id], column="length")
    if not course.rooms:
        return _no_room(problem, course)
    rules = domains.confining(meeting, 0, alone=True)
    if not domains.options(meeting):
        text = Text(f"{name.en} has no room that its rules allow", f"{name.ja}には条件を満たす教室がありません")
        rules, column = list(domains.room_rules(meeting)), "rooms"
    elif not own and length > 1:
        text = Text(
            f"{name.en} takes {length} periods in a row with no break between, and no such time is open to it",
            f"{name.ja}は{length}コマ連続ですが、休憩をはさまずに続けて取れる時間がありません",
        )
        column = "length"
    elif not own:
        text, column = Text(f"{name.en} has no possible time", f"{name.ja}を置ける時間がありません"), ""
    elif not own & domains.starts_with_room(meeting):
        text = Text(
            f"{name.en} has no room that is open when it can meet",
            f"{name.ja}を置ける時間には、使える教室がありません",
        )
        column = "rooms"
    else:
        return None
    return wording.reason(problem, wording.because(problem, text, rules), [course.id], rules, column=column)


def _no_room(problem: Problem, course: Course) -> Reason:
    name, n, row = wording.course(problem, course.id), course.students, course.origin
    classes = [each for each in problem.classes if each.name in course.classes]
    cells = [row.at("students")] if row else []
    if row and n == sum(each.students for each in classes):  # its own cell may be blank
        cells = [row, *(each.origin.at("students") for each in classes if each.origin)]
    large = [room.name for room in problem.rooms if room.seats is None or room.seats >= n]
    if large:
        rooms = wording.listing(map(wording.same, large), most=3)
        text = Text(
            f"{name.en} has {wording.count(n, 'student')}, and no room that seats them ({rooms.en}) is of a type "
            "that it may use",
            f"{name.ja}（{n}人）が入れる教室（{rooms.ja}）は、どれも種別が合いません",
        )
        cells += [row.at("rooms")] if row else []
    else:
        most = max((room.seats or 0 for room in problem.rooms), default=0)
        text = Text(
            f"{name.en} has {wording.count(n, 'student')}, and no room seats more than {most}",
            f"{name.ja}の受講者は{n}人ですが、教室の定員は最大{most}人です",
        )
    return Reason(text=wording.sentence(text), courses=(course.id,), origins=wording.distinct(cells))


def _blocks(domains: Domains) -> Iterator[Reason]:
    """Courses that start together cannot share a teacher."""
    problem = domains.problem
    for meetings in domains.blocks.values():
        for a, b in combinations([problem.course[each.course] for each in meetings], 2):
            shared = [name for name in a.teachers if name in b.teachers]
            if shared and domains.attendance.concurrent(a.id, b.id):
                names, who = wording.courses(problem, [a.id, b.id]), wording.resource(Resource("teacher", shared[0]))
                text = Text(
                    f"{names.en} start together in block {a.block}, but {who.en} teaches both",
                    f"{names.ja}はブロック「{a.block}」で同時に始まりますが、どちらも{who.ja}の担当です",
                )
                yield wording.reason(problem, text, [a.id, b.id], column="teachers")
