"""Relations and patterns of days, as a table of violations over the two meetings' starts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import chain, combinations, product, repeat

import numpy as np

from ....model import Course, DayPattern, Link, Meeting, Pairing, Relation
from ....model.attendance import same_block
from ....model.constraints import ROOM_LINKS
from ....model.day_sets import searchable
from ...common.pair_tables import Table, pair_table
from ..kernel.arrays import ROOM_PAIRS, SAME_BOTH, SAME_BUILDING, SAME_CAMPUS, SAME_ROOMS
from .clashes import is_resource
from .crowds import count_crowds
from .draft import ChoiceList, Draft, Lesson, RoomPair, Unit, appended, with_entry

SITES = {Link.WALK: SAME_BUILDING, Link.ROOM_CHANGE: SAME_ROOMS, Link.TRAVEL: SAME_CAMPUS}
MOST_TIED = 12  # meetings of a `same period` rule that move as one; a chain could not hold many more
TOGETHER = Relation(link=Link.SAME_START)


def _store(draft: Draft, table: Table) -> tuple[int, int]:
    """The table's offsets as a and as b look it up: the other's start first."""
    known = draft.pair_tables
    return (
        known.setdefault(table.T.tobytes(), len(known) * table.size),
        known.setdefault(table.tobytes(), len(known) * table.size),
    )


def _bind(a: Unit, b: Unit, offsets: tuple[int, int], *, tied: bool) -> None:
    for own, other, table in zip((a, b), (b, a), offsets, strict=True):
        own.hard_pairs = with_entry(own.hard_pairs, (other.index, table), None)
        if tied:
            own.ties = with_entry(own.ties, other.index, None)


def link_patterns(draft: Draft) -> None:
    """Tie each two meetings of a course to one period, on two days that some set gives them."""
    n_days, n_periods = draft.week.n_days, draft.week.n_periods
    offsets: dict[frozenset[tuple[int, int]], tuple[int, int]] = {}
    for pattern in draft.of_type(DayPattern):
        sets = searchable(pattern.days)
        for course in pattern.courses or ():
            for (i, a), (j, b) in combinations(enumerate(draft.lessons_of.get(course, ())), 2):
                if a.unit and b.unit:
                    allowed = frozenset((days[i], days[j]) for days in sets)
                    if allowed not in offsets:
                        by_day = [[(x, y) in allowed for y in range(n_days)] for x in range(n_days)]
                        offsets[allowed] = _store(draft, (np.kron(by_day, np.eye(n_periods)) == 0).astype(np.uint8))
                    _bind(a.unit, b.unit, offsets[allowed], tied=True)


def _ties(draft: Draft, relation: Relation) -> bool:
    """Whether its meetings are to move as one. A FET file's rules of this kind are left to the ordinary moves."""
    if relation.link is not Link.SAME_PERIOD or relation.pairing is not Pairing.ALL or relation.others is not None:
        return False
    return draft.problem.format != "fet" and len(draft.covered(relation)) <= MOST_TIED


def _are_apart(site: int, a: ChoiceList, b: ChoiceList) -> bool | None:
    """Whether two lessons are on different sites; None if that is left to their choices."""
    if site == SAME_ROOMS:
        return None
    if site == SAME_BOTH:
        answers = {_are_apart(SAME_BUILDING, a, b), _are_apart(SAME_CAMPUS, a, b)}
        return True if True in answers else None if None in answers else False
    own, other = (rooms.buildings if site == SAME_BUILDING else rooms.campuses - {0} for rooms in (a, b))
    if not own or not other or (len(own) == 1 and own == other):
        return False
    always = site == SAME_CAMPUS and own.isdisjoint(other) and 0 not in a.campuses and 0 not in b.campuses
    return True if always else None


def link_pairs(draft: Draft) -> None:
    linker = _Linker(draft)
    for unit in draft.units:
        for mate in unit.mates:
            if mate is not unit:
                table, _ = linker.tables(TOGETHER, unit.lessons[0], mate.lessons[0])
                unit.hard_pairs = with_entry(unit.hard_pairs, (mate.index, table), None)
    for relation in draft.of_type(Relation):
        if relation.link is Link.SAME_ATTENDEES:
            linker.link_students(relation)
        elif relation.link in ROOM_LINKS:
            linker.link_rooms(relation, relation, SITES[relation.link])
        elif not is_resource(relation):
            price, tied = draft.price(relation), _ties(draft, relation)
            for a, b in linker.pairs(relation):
                linker.link_times(relation, a, b, price, tied=tied)


class _Linker:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._offsets: dict[tuple[object, ...], tuple[int, int]] = {}
        self._seen: set[tuple[int, ...]] = set()  # the rules between rooms

    @cached_property
    def _lessons(self) -> dict[Meeting, Lesson]:
        return {lesson.meeting: lesson for lesson in self._draft.lessons if lesson.unit}

    def pairs(self, relation: Relation) -> Iterator[tuple[Lesson, Lesson]]:
        """A relation's pairs of lessons that both have a unit. Pairs too many to list are counted by the kernel."""
        lesson = self._lessons.get
        listed, counted = count_crowds(self._draft, relation)
        for one, other in self._draft.attendance.pairs(relation, listed):
            if (a := lesson(one)) and (b := lesson(other)) and not (a.course is b.course and one.course in counted):
                yield a, b

    def _pairs_if_shared(self, relation: Relation) -> Iterator[tuple[Lesson, Lesson]]:
        """The pairs that share a teacher only if certain teams are chosen."""
        draft, attendance, covered = self._draft, self._draft.attendance, set(relation.courses or ())
        may_teach: dict[str, list[Course]] = defaultdict(list)
        for post in draft.staff.numbered if relation.pairing is Pairing.SHARING else ():
            for name in dict.fromkeys(chain(*post.teams)) if post.course.id in covered else ():
                if name in draft.staff.candidates:
                    may_teach[name].append(post.course)
        for a, b in {(a.id, b.id): (a, b) for own in may_teach.values() for a, b in combinations(own, 2)}.values():
            shares = not set(a.teachers).isdisjoint(b.teachers) or attendance.share_students(a, b)
            is_bound = shares and attendance.binds(relation.link, a, b, is_rule=not relation.goal)
            if not is_bound and not same_block(a, b) and attendance.concurrent(a.id, b.id):
                pairs = product(draft.lessons_of[a.id], draft.lessons_of[b.id])
                yield from (pair for pair in pairs if pair[0].unit and pair[1].unit)

    def tables(self, relation: Relation, a: Lesson, b: Lesson, beyond: int = 0) -> tuple[int, int]:
        """The offsets of a pair's tables. Starts that also fail the link with a size of `beyond` are left out."""
        key = (relation.link, relation.size, relation.skip, a.length, b.length, beyond)
        if key not in self._offsets:
            table = pair_table(self._draft.week, relation, a.length, b.length)
            if beyond:
                table = table - pair_table(self._draft.week, replace(relation, size=beyond), a.length, b.length)
            self._offsets[key] = _store(self._draft, table)
        return self._offsets[key]

    def link_times(self, relation: Relation, a: Lesson, b: Lesson, price: int, *, tied: bool) -> None:
        assert a.unit and b.unit
        if a.unit is b.unit:  # a rule between them was seen to when the unit was made
            table = pair_table(self._draft.week, relation, a.length, b.length)
            for start, units in enumerate(table.diagonal().tolist()):
                a.unit.costs = with_entry(a.unit.costs, start, a.unit.costs.get(start, 0) + price * units)
        elif price:
            for_a, for_b = self.tables(relation, a, b)
            of_a, of_b = (b.unit.index, for_a), (a.unit.index, for_b)
            a.unit.pairs = with_entry(a.unit.pairs, of_a, a.unit.pairs.get(of_a, 0) + price)
            b.unit.pairs = with_entry(b.unit.pairs, of_b, b.unit.pairs.get(of_b, 0) + price)
        else:
            _bind(a.unit, b.unit, self.tables(relation, a, b), tied=tied)

    def link_students(self, wish: Relation) -> None:
        """Link students' courses in three disjoint cases: overlap, too close for any travel, or for
        the longer travel."""
        travel, overlap = self._draft.problem.travel, replace(wish, link=Link.NOT_TOGETHER)
        for a, b in self.pairs(wish):
            self.link_times(overlap, a, b, self._draft.price(wish), tied=False)
        shorter, longer = sorted((travel.buildings, travel.campuses))
        if shorter:
            self.link_rooms(wish, Relation(link=Link.TRAVEL, size=shorter), SAME_BOTH)
        if longer > shorter:
            site = SAME_BUILDING if longer == travel.buildings else SAME_CAMPUS
            self.link_rooms(wish, Relation(link=Link.TRAVEL, size=longer), site, beyond=shorter)

    def link_rooms(self, relation: Relation, close: Relation, site: int, beyond: int = 0) -> None:
        """The pairs of a relation must be on one site where their times fail `close`."""
        draft = self._draft
        price, are_apart = draft.price(relation), cache(partial(_are_apart, site))
        alone = relation.link is Link.TRAVEL and not price  # a limit each, so that the repair knows whom to move
        limit, linked = None, set()
        rows: dict[RoomPair, RoomPair] = {}  # equal ones are kept once
        pairs = chain(zip(self.pairs(relation), repeat(False)), zip(self._pairs_if_shared(relation), repeat(True)))
        for (a, b), if_shared in pairs:
            if a.unit is b.unit or (apart := are_apart(a.rooms, b.rooms)) is False:
                continue
            if apart and not if_shared and not beyond:  # whichever rooms they get, so they are an ordinary pair
                self.link_times(close, a, b, price, tied=False)
                continue
            for_a, for_b = self.tables(close, a, b, beyond)
            if not price:
                if (a.index, b.index, for_a, site, if_shared) in self._seen:
                    continue
                self._seen.add((a.index, b.index, for_a, site, if_shared))
            if limit is None or alone:
                limit = draft.add_limit(price, measure=ROOM_PAIRS)
            for own, other, table in ((a, b, for_a), (b, a, for_b)):
                row = RoomPair(other.index, table, limit, site, if_shared, own.index * if_shared)
                own.room_pairs = appended(own.room_pairs, rows.setdefault(row, row))
            for lesson in () if price else (a, b):
                if lesson.unit and (alone or lesson not in linked):
                    linked.add(lesson)
                    draft.contributors.setdefault(limit, []).append((lesson.unit, lesson))
