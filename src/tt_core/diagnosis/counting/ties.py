"""Two meetings whose times and rooms cannot satisfy all that ties them together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations, islice, product
from typing import NamedTuple

from ...model import Constraint, Link, Meeting, Pairing, Problem, Reason, Relation, Resource, RoomOption, Text
from ...model.attendance import same_block
from ...model.constraints import BY_PEOPLE
from ...scoring.layout import Lesson
from .. import wording
from ..choices import Choices
from ..pairs import TIMELESS_LINKS, PairJudge, Tie, shared_person
from .first_fit import crowded
from .footprints import footprints, members, union
from .matching import Need, shortages

MOST_TRIES = 200_000  # pairs of meetings, of rooms and of times in all, after which the rest are passed over
MOST_TRIES_OF_A_PAIR = 5_000
MOST_PAIRS = 2_000  # of one relation
_APART = (Link.NOT_TOGETHER, Link.SAME_ATTENDEES)
_STARTING = Relation(link=Link.SAME_START)

Pair = tuple[Meeting, Meeting]


class _Cause(NamedTuple):
    tie: Tie
    rule: Constraint | None = None  # as it was written; None for a block, or for whom the two share
    is_swapped: bool = False  # whether the tie takes the pair in the other order


def shared_in_blocks(problem: Problem) -> Iterator[Reason]:
    """Courses that start together cannot share a teacher."""
    choices, prints = problem.once(Choices), problem.once(footprints)
    for block in choices.blocks.values():
        taught: dict[str, list[Meeting]] = defaultdict(list)
        for meeting in filter(prints.__contains__, block):
            for teacher in dict.fromkeys(problem.course[meeting.course].teachers):
                taught[teacher].append(meeting)
        for teacher, meetings in taught.items():
            for a, b in combinations(meetings, 2):
                in_one_week = all(x.in_weeks(y.weeks) for x, y in product(choices.times[a], choices.times[b]))
                if in_one_week and choices.attendance.teaches_both(teacher, a.course, b.course):
                    text = Text(
                        "{names} start together in block {block}, but {who} teaches both",
                        names=wording.courses(problem, [a.course, b.course]),
                        block=problem.course[a.course].block,
                        who=teacher,
                    )
                    yield wording.reason(problem, text, [a, b], column="teachers")


def _spreads_over_days(rule: Relation) -> bool:
    return rule.link is Link.DAYS_APART and rule.size > 0 and rule.pairing is Pairing.ALL and rule.others is None


def too_few_days(problem: Problem) -> Iterator[Reason]:
    """Rules that need more days than there are: of meetings n days apart, any n days in a row hold at most one."""
    choices, prints = problem.once(Choices), problem.once(footprints)
    for rule, piece in choices.resolved():
        if not isinstance(piece, Relation) or not _spreads_over_days(piece):
            continue
        meetings = [meeting for meeting in choices.meetings_of(piece.courses or ()) if meeting in prints]
        if len(meetings) < 3:  # a pair is checked exactly
            continue
        stretch = problem.week.n_periods * piece.size
        days = [union(1 << slot // stretch for slot in members(prints[meeting].starts)) for meeting in meetings]
        for shortage in islice(shortages([Need(own, ("",), 1) for own in days], {}), 1):
            inside = [meetings[index] for index in shortage.needs]
            text = Text(
                "the week has days for only {places} of {n} meetings of {names}",
                places=shortage.places,
                n=len(inside),
                names=wording.courses(problem, (meeting.course for meeting in inside)),
            )
            confining = (other for meeting in inside for other in choices.confining(meeting))
            yield wording.reason(problem, text, inside, [rule, *confining])


def impossible_pairs(problem: Problem) -> Iterator[Reason]:
    """Among the pairs that a rule names, and those of a meeting that found no place with its people or its room."""
    check, ruled = _PairCheck(problem), _ruled_pairs(problem)
    for a, b in _each_once(ruled, _crowded_pairs(problem)):
        if check.tries > MOST_TRIES:
            return
        causes = ruled.get((a, b), [])
        if check.can_be_apart(a, b, causes):
            continue
        causes = [*causes, *_shared(problem, a, b)]
        if not check.may_hold(a, b, causes):
            for dropped in list(causes):
                rest = [cause for cause in causes if cause is not dropped]
                if rest and not check.may_hold(a, b, rest):
                    causes = rest
            yield _about_pair(problem, a, b, causes)


def _each_once(ruled: dict[Pair, list[_Cause]], others: Iterator[Pair]) -> Iterator[Pair]:
    yield from ruled
    seen = set(ruled)
    for pair in others:
        if pair not in seen:
            seen.add(pair)
            yield pair


def _ruled_pairs(problem: Problem) -> dict[Pair, list[_Cause]]:
    choices, prints = problem.once(Choices), problem.once(footprints)
    order, found = choices.attendance.order, defaultdict[Pair, list[_Cause]](list)
    for rule, piece in choices.resolved():
        if isinstance(piece, Relation) and piece.pairing not in BY_PEOPLE:
            ahead, back = _Cause(piece, rule), _Cause(piece, rule, is_swapped=True)
            for a, b in islice(choices.attendance.pairs(piece), MOST_PAIRS):
                if a not in prints or b not in prints:
                    continue
                if (order[a.course], a.number) < (order[b.course], b.number):
                    found[a, b].append(ahead)
                else:
                    found[b, a].append(back)
    return found


def _crowded_pairs(problem: Problem) -> Iterator[Pair]:
    choices, prints = problem.once(Choices), problem.once(footprints)
    order, (for_people, for_rooms) = choices.attendance.order, problem.once(crowded)

    def paired(a: Meeting, others: list[Meeting]) -> Iterator[Pair]:
        for b in others:
            if b != a and b in prints:
                yield (a, b) if (order[a.course], a.number) < (order[b.course], b.number) else (b, a)

    for meeting in for_people:
        courses = choices.attendance.sharing_people(problem.course[meeting.course])
        yield from paired(meeting, choices.meetings_of(sorted(courses, key=order.__getitem__)))
    users: dict[str, list[Meeting]] = defaultdict(list)
    for meeting in prints if for_rooms else ():
        for room in choices.needed_rooms(meeting):
            users[room].append(meeting)
    for meeting in for_rooms:
        for room in choices.needed_rooms(meeting):
            yield from paired(meeting, users[room])


def _shared(problem: Problem, a: Meeting, b: Meeting) -> Iterator[_Cause]:
    choices, one, other = problem.once(Choices), problem.course[a.course], problem.course[b.course]
    if who := shared_person(choices.attendance, one, other):
        yield _Cause(who)
    if choices.attendance.concurrent(a.course, b.course):
        yield from (
            _Cause(Resource("room", room)) for room in choices.needed_rooms(a) if room in choices.needed_rooms(b)
        )
    if same_block(one, other) and a.number == b.number:
        yield _Cause(_STARTING)


def _is_timeless(cause: _Cause) -> bool:
    return isinstance(cause.tie, Relation) and cause.tie.link in TIMELESS_LINKS


class _PairCheck:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._choices, self._prints = problem, problem.once(Choices), problem.once(footprints)
        self._judge, self._way = PairJudge(problem), problem.longest_travel
        self.tries = 0

    def can_be_apart(self, a: Meeting, b: Meeting, causes: list[_Cause]) -> bool:
        """Most pairs only have to be apart, and one of them can be over before the other begins."""
        self.tries += 1
        x, y = self._prints[a], self._prints[b]
        return (
            max(y.latest_start - x.earliest_end, x.latest_start - y.earliest_end) >= self._way
            and all(isinstance(cause.tie, Relation) and cause.tie.link in _APART for cause in causes)
            and not same_block(self._problem.course[a.course], self._problem.course[b.course])
        )

    def may_hold(self, a: Meeting, b: Meeting, causes: list[_Cause]) -> bool:
        """False only if every pair of times fails in every pair of rooms."""
        judge, times, last = self._judge, self._choices.times, self.tries + MOST_TRIES_OF_A_PAIR
        for here, there in self._ways(a, b, causes):
            others: list[Lesson] = []  # made as they are needed, since most pairs are settled by their first times
            for time in times[a]:
                own = judge.lesson(a, time, here)
                for index, other_time in enumerate(reversed(times[b])):
                    if index == len(others):
                        others.append(judge.lesson(b, other_time, there))
                    self.tries += 1
                    if self._passes(causes, own, others[index]) or self.tries > last:
                        return True
        return False

    def _passes(self, causes: list[_Cause], a: Lesson, b: Lesson) -> bool:
        fails = self._judge.fails
        return not any(fails(tie, b, a) if is_swapped else fails(tie, a, b) for tie, _, is_swapped in causes)

    def _ways(self, a: Meeting, b: Meeting, causes: list[_Cause]) -> Iterator[tuple[RoomOption, RoomOption]]:
        """One pair of room options for each set of pairs that the causes cannot tell apart.

        Pairs that fail by their rooms alone are left out.
        """
        judge, choices = self._judge, self._choices
        if not any(judge.looks_at_rooms(cause.tie) for cause in causes):
            yield (), ()
            return
        timeless, seen = list(filter(_is_timeless, causes)), set[Hashable]()
        for here, there in product(choices.rooms(a), choices.rooms(b)):
            self.tries += 1
            if (way := judge.way(here, there)) not in seen:
                seen.add(way)
                lessons = judge.lesson(a, choices.times[a][0], here), judge.lesson(b, choices.times[b][0], there)
                if self._passes(timeless, *lessons):
                    yield here, there


def _about_pair(problem: Problem, a: Meeting, b: Meeting, causes: list[_Cause]) -> Reason:
    choices = problem.once(Choices)
    rules = [cause.rule for cause in causes if cause.rule]
    if all(map(_is_timeless, causes)):
        text = Text("{names} have no rooms that go together", names=wording.meetings(problem, [a, b]))
        return wording.reason(
            problem, text, [a, b], [*rules, *(r for m in (a, b) for r in choices.domains.room_rules(m))]
        )
    clauses = []
    for cause in causes:
        if isinstance(cause.tie, Resource):
            clauses.append(Text("both need {who}", who=wording.resource(cause.tie)))
        elif cause.rule is None:
            clauses.append(Text("they start together in block {cause}", cause=problem.course[a.course].block))
    if any(PairJudge(problem).looks_at_rooms(cause.tie) and not _is_timeless(cause) for cause in causes):
        here, there = min(product(choices.rooms(a), choices.rooms(b)), key=lambda rooms: problem.travel_time(*rooms))
        if problem.travel_time(here, there):
            clauses.append(wording.travel(problem, here, there))
    text = Text(
        "{x} ({here}) and {y} ({there}) have no times that go together",
        x=wording.meeting(problem, a),
        here=wording.options(problem.week, choices.times[a]),
        y=wording.meeting(problem, b),
        there=wording.options(problem.week, choices.times[b]),
    )
    return wording.reason(problem, text, [a, b], [*rules, *choices.confining(a), *choices.confining(b)], first=clauses)
