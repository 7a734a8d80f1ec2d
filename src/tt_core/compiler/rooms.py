"""Each lesson's choices of rooms, with their costs, and the counts of different rooms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ..kernel.arrays import CLOSED, DIFFERENT_ROOMS, NONE, SITES
from ..model import Course, Fit, Problem, RoomCount, RoomFit, RoomOption, RoomRule, TimeRule
from .draft import Choice, ChoiceList, Draft, Lesson, bits_of, mask_of
from .times import on_room, touching, units_by_start

Rule = RoomRule | RoomFit | TimeRule


def list_choices(draft: Draft) -> None:
    """Give each lesson its choices, and drop the starts at which none is open."""
    rules: dict[Lesson, list[Rule]] = defaultdict(list)
    one_of_each_term = {lesson.course.term: lesson.course.id for lesson in draft.lessons}.values()
    for rule in draft.constraints:
        if isinstance(rule, TimeRule) and (room := on_room(rule)) is not None:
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
        own = rules.get(lesson, [])
        options = lesson.course.rooms
        students = lesson.course.students if own else 0
        key = (options if len(options) < 4 else id(options), lesson.layers, lesson.length, students, *map(id, own))
        if key not in lists:
            lists[key] = maker.make(lesson, own)
        lesson.rooms = lists[key]
        if not lesson.rooms.choices:
            lesson.starts = 0
        elif not draft.paper:
            lesson.starts &= lesson.rooms.starts


class _ListMaker:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.closed = {room: frozenset(bits_of(mask)) for room, mask in draft.closed.items()}
        self.buildings, self.campuses = {"": 0}, {"": 0}

    def make(self, lesson: Lesson, rules: list[Rule]) -> ChoiceList:
        draft = self.draft
        options = list({frozenset(option): option for option in reversed(lesson.course.rooms)}.values())[::-1]
        costs = dict.fromkeys(options, 0)
        for rule in rules:
            if not isinstance(rule, TimeRule):
                price = draft.price(rule)
                for option, units in zip(options, self._units(lesson, rule, options), strict=True):
                    if units and rule.goal is None:
                        costs.pop(option, None)
                    elif option in costs:
                        costs[option] += price * units
        timed = [rule for rule in rules if isinstance(rule, TimeRule)]
        choices = sorted((self._choice(lesson, *each, timed) for each in costs.items()), key=lambda each: each.cost)
        starts = 0
        for choice in choices:
            starts |= choice.starts
        buildings = frozenset(choice.building for choice in choices) - {0}
        return ChoiceList(choices, starts, buildings, frozenset(choice.campus for choice in choices))

    def _units(self, lesson: Lesson, rule: RoomRule | RoomFit, options: list[RoomOption]) -> list[int]:
        if isinstance(rule, RoomRule):
            wanted = set(map(frozenset, rule.options))
            return [frozenset(option) not in wanted for option in options]
        return fit_units(self.draft.problem, lesson.course, rule.fit, options)

    def _choice(self, lesson: Lesson, option: RoomOption, cost: int, rules: list[TimeRule]) -> Choice:
        draft = self.draft
        starts = (1 << draft.week.n_slots) - 1
        for room in option:
            if room in self.closed:
                starts &= ~touching(self.closed[room], lesson.length)
        row = NONE
        if rules := [rule for rule in rules if on_room(rule) in option]:
            costs = [0] * draft.week.n_slots
            for rule in sorted(rules, key=lambda each: each.goal is None):
                for start, units in units_by_start(rule, lesson.length).items():
                    costs[start] = costs[start] + draft.price(rule) * units if rule.goal else CLOSED
            starts &= ~mask_of(start for start, each in enumerate(costs) if each == CLOSED)
            row = draft.cost_row(costs)
        cells = tuple(
            draft.cells.setdefault((room, layer), len(draft.cells))
            for room in dict.fromkeys(option)
            for layer in lesson.layers
        )
        building = draft.problem.room[option[0]].building if option else ""
        campus = self.campuses.setdefault(draft.problem.campus(option), len(self.campuses))
        return Choice(
            cost, option, cells, self.buildings.setdefault(building, len(self.buildings)), campus, starts, row
        )


def count_rooms(draft: Draft, room_sets: Collection[frozenset[str]]) -> None:
    site_lists: dict[int, int] = {}  # by identity, since many rules share one
    for rule in draft.of_type(RoomCount):
        lessons = [lesson for lesson in draft.covered(rule) if lesson.unit]
        if len(lessons) <= rule.most + (rule.per_site or 0):
            continue
        if rule.sites is None:
            limit = draft.add_limit(draft.price(rule), measure=DIFFERENT_ROOMS, size=rule.most, over=-rule.most)
            room_limit = {"limit": limit, "at": draft.reserve("room_set_counts", len(room_sets))}
        else:
            if id(rule.sites) not in site_lists:
                site_lists[id(rule.sites)], numbers = len(draft.sites), rule.site_numbers()
                draft.sites += (numbers.get(each, 0) for each in room_sets)
            clip = {"per_day": rule.per_site or 0, "flat": rule.per_site is None}
            limit = draft.add_limit(draft.price(rule), (), measure=SITES, over=-rule.most, **clip)
            at = draft.reserve("room_set_counts", len(rule.sites) + 1)
            room_limit = {"limit": limit, "at": at, "site_at": site_lists[id(rule.sites)]}
        for lesson in lessons:
            lesson.room_limits.append(room_limit)
        draft.contributors[limit] = [(lesson.unit, lesson) for lesson in lessons if lesson.unit]


def fit_units(problem: Problem, course: Course, fit: Fit, options: list[RoomOption]) -> list[int]:
    seats = [_seats(problem, option) for option in options]
    if fit is Fit.OVERFLOW:
        return [0 if each is None else max(0, course.students - each) for each in seats]
    poor = [each is not None and not course.students <= each <= 2 * course.students for each in seats]
    any_snug = any(each is not None and not bad for each, bad in zip(seats, poor, strict=True))
    return [bad and any_snug for bad in poor]


def _seats(problem: Problem, option: RoomOption) -> int | None:
    seats = [problem.room[room].seats for room in option]
    return None if not seats or None in seats else sum(filter(None, seats))
