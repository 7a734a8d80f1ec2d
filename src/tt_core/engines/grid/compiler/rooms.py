"""Each lesson's choices of rooms, with their costs, and the counts of different rooms."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import compress, product

from ....model import RoomCount, RoomFit, RoomOption, RoomRule, TimeRule
from ...common.seats import misfits
from ..kernel.arrays import CLOSED, DIFFERENT_ROOMS, SITES
from .draft import ChoiceList, Draft, Lesson, Place, RoomLimit, appended, bits_of, mask_of
from .times import touching, units_by_start

Rule = RoomRule | RoomFit | TimeRule
_MANY_OPTIONS = 4  # a list of so many is known by its identity, which is quicker to hash


def list_choices(draft: Draft) -> None:
    """Give each lesson its choices, and drop the starts at which none is open."""
    rules: dict[Lesson, list[Rule]] = defaultdict(list)
    one_of_each_term = {lesson.course.term: lesson.course.id for lesson in draft.lessons}.values()
    for rule in draft.constraints:
        if isinstance(rule, TimeRule):
            if (room := rule.room) is None:
                continue
            if rule.goal is None and rule.courses is None and rule.meeting is None and not rule.start_only:
                holds = {draft.problem.holds_for(rule, course) for course in one_of_each_term}
                if len(holds) == 1:
                    draft.closed[room] |= mask_of(rule.slots) if True in holds else 0
                    continue
            covered = draft.covered(rule, rule.meeting)
        elif isinstance(rule, RoomRule | RoomFit):
            covered = draft.covered(rule, rule.meeting if isinstance(rule, RoomRule) else None)
        else:
            continue
        for lesson in covered:
            # A wish for one meeting's own room stays out of the list, which can then still be shared.
            personal = isinstance(rule, RoomRule) and rule.goal and rule.meeting and len(rule.options) == 1
            if personal and isinstance(rule, RoomRule) and lesson.home is None:
                lesson.home, lesson.away_cost = frozenset(rule.options[0]), draft.price(rule)
            else:
                rules[lesson].append(rule)

    maker = _ListMaker(draft)
    lists: dict[tuple[object, ...], ChoiceList] = {}
    for lesson in draft.lessons:
        options = lesson.course.rooms
        key: tuple[object, ...] = (
            options if len(options) < _MANY_OPTIONS else id(options),
            lesson.layers,
            lesson.length,
        )
        if own := rules.get(lesson, ()):
            key += (lesson.course.students, *map(id, own))
        lesson.rooms = lists.get(key) or lists.setdefault(key, maker.make(lesson, own))
        if not lesson.rooms.places:
            lesson.starts = 0
        elif not draft.paper:
            lesson.starts &= lesson.rooms.starts


class _ListMaker:
    """What does not depend on the list is worked out once for each option: lists can be many and long."""

    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.every_start = (1 << draft.week.n_slots) - 1
        self.closed = {room: frozenset(bits_of(mask)) for room, mask in draft.closed.items()}
        self.buildings, self.campuses = {"": 0}, {"": 0}
        self.room_set: Callable[[RoomOption], frozenset[str]] = cache(frozenset)
        self.seats = cache(draft.problem.seats_in)
        self.places: dict[tuple[int, ...], dict[RoomOption, Place]] = defaultdict(dict)  # by layers

    def make(self, lesson: Lesson, rules: Sequence[Rule]) -> ChoiceList:
        options, costs = self._priced(lesson, rules)
        known = self.places[lesson.layers]
        places = [known.get(option) or self._place(option, lesson.layers) for option in options]
        starts, cost_rows = self._open_starts(places, lesson.length, rules)
        if costs:
            order = sorted(range(len(costs)), key=costs.__getitem__)
            places, costs = list(map(places.__getitem__, order)), array("q", sorted(costs))
        buildings = frozenset({place.building for place in places} - {0})
        campuses, numbers = frozenset({place.campus for place in places}), [place.room_set for place in places] or [0]
        return ChoiceList(places, costs, cost_rows, starts, buildings, campuses, range(min(numbers), max(numbers) + 1))

    def _priced(self, lesson: Lesson, rules: Sequence[Rule]) -> tuple[Sequence[RoomOption], Sequence[int]]:
        """The options that the rules allow, and their costs unless all are free."""
        options: Sequence[RoomOption] = lesson.course.rooms
        if len(options) > 1 and len(set(map(self.room_set, options))) < len(options):
            options = list({frozenset(option): option for option in reversed(options)}.values())[::-1]
        costs: list[int] = []
        allowed: list[bool] = []
        for rule in rules:
            if isinstance(rule, TimeRule) or not any(units := self._units(lesson, rule, options)):
                continue
            if rule.goal is None:
                allowed = [ok and not n for ok, n in zip(allowed or [True] * len(units), units, strict=True)]
            else:
                price = self.draft.price(rule)
                costs = [cost + price * n for cost, n in zip(costs or [0] * len(units), units, strict=True)]
        return (list(compress(options, allowed)), list(compress(costs, allowed))) if allowed else (options, costs)

    def _units(self, lesson: Lesson, rule: RoomRule | RoomFit, options: Sequence[RoomOption]) -> list[int]:
        if isinstance(rule, RoomRule):
            wanted = set(map(self.room_set, rule.options))
            return [room_set not in wanted for room_set in map(self.room_set, options)]
        return misfits(list(map(self.seats, options)), lesson.course.students, rule.fit)

    def _place(self, option: RoomOption, layers: tuple[int, ...]) -> Place:
        problem, known = self.draft.problem, self.draft.cells
        cells = tuple([known.setdefault(cell, len(known)) for cell in product(dict.fromkeys(option), layers)])
        building = self.buildings.setdefault(problem.room[option[0]].building if option else "", len(self.buildings))
        campus = self.campuses.setdefault(problem.campus(option), len(self.campuses))
        room_set = self.draft.room_sets.setdefault(self.room_set(option), len(self.draft.room_sets))
        return self.places[layers].setdefault(option, Place(option, cells, building, campus, room_set))

    def _open_starts(self, places: list[Place], length: int, rules: Sequence[Rule]) -> tuple[int, dict[Place, int]]:
        """The starts at which any of the places is open, and a row of costs for each place that a
        time rule is about."""
        timed: dict[str | None, list[TimeRule]] = defaultdict(list)
        for rule in rules:
            if isinstance(rule, TimeRule):
                timed[rule.room].append(rule)
        starts, cost_rows = 0, {}
        for place in places:
            shut = 0
            own: list[TimeRule] = []
            for room in dict.fromkeys(place.option):
                if room in self.closed:
                    shut |= touching(self.closed[room], length)
                own += timed.get(room, ())
            if own:
                costs = self._costs_by_start(own, length)
                shut |= mask_of(start for start, cost in enumerate(costs) if cost == CLOSED)
                cost_rows[place] = self.draft.cost_row(costs)
            starts |= self.every_start & ~shut
            if starts == self.every_start and not timed:
                break
        return starts, cost_rows

    def _costs_by_start(self, rules: list[TimeRule], length: int) -> list[int]:
        costs = [0] * self.draft.week.n_slots
        for rule in sorted(rules, key=lambda rule: rule.goal is None):
            for start, units in units_by_start(rule, length).items():
                costs[start] = costs[start] + self.draft.price(rule) * units if rule.goal else CLOSED
        return costs


def count_rooms(draft: Draft) -> None:
    site_lists: dict[int, int] = {}  # by identity, since many rules share one
    for rule in draft.of_type(RoomCount):
        lessons = [lesson for lesson in draft.covered(rule) if lesson.unit]
        if len(lessons) <= rule.most + (rule.per_site or 0):
            continue
        if rule.sites is None:
            limit = draft.add_limit(draft.price(rule), measure=DIFFERENT_ROOMS, size=rule.most, over=-rule.most)
            # Counters only from the first room set that it can use to the last: a department's are numbered together.
            first = min(lesson.rooms.room_sets.start for lesson in lessons)
            end = max(lesson.rooms.room_sets.stop for lesson in lessons)
            room_limit = RoomLimit(limit, draft.reserve("room_set_counts", end - first) - first)
        else:
            if id(rule.sites) not in site_lists:
                site_lists[id(rule.sites)], numbers = len(draft.sites), rule.site_numbers()
                draft.sites += (numbers.get(room_set, 0) for room_set in draft.room_sets)
            clip = {"per_day": rule.per_site or 0, "flat": rule.per_site is None}
            limit = draft.add_limit(draft.price(rule), (), measure=SITES, over=-rule.most, **clip)
            at = draft.reserve("room_set_counts", len(rule.sites) + 1)
            room_limit = RoomLimit(limit, at, site_lists[id(rule.sites)])
        for lesson in lessons:
            lesson.room_limits = appended(lesson.room_limits, room_limit)
        draft.contributors[limit] = [(lesson.unit, lesson) for lesson in lessons if lesson.unit]
