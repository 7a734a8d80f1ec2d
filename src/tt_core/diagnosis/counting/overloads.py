"""Meetings that need more periods than a person, or a pool of rooms or teachers, has at their times."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ...model import Constraint, Meeting, Problem, Reason, Text, TimeRule
from ...model.times import mask_of
from ...spelling.notation import notation
from .. import wording
from ..choices import Choices, event_of
from .footprints import Footprint, Part, footprints, kinds_of_week, members, union
from .matching import Need, Pool, Shortage, shortages

MOST_STRETCHES = 10


class Demand(NamedTuple):
    """Meetings with the same times, each of which needs one of a pool."""

    footprint: Footprint
    pool: Pool
    meetings: list[Meeting]


class Overload(NamedTuple):
    meetings: list[Meeting]
    pool: Pool
    slots: int  # those that they compete for
    needed: int
    held: int
    week: int | None = None  # the week of the term that was counted, where weeks differ
    n_weeks: int = 1  # how many were counted together

    @property
    def excess(self) -> int:
        """In periods a week."""
        return (self.needed - self.held) // self.n_weeks

    def in_its_weeks(self, amount: Text) -> Text:
        if self.n_weeks > 1:
            return Text("{amount} over {n} weeks", amount=amount, n=self.n_weeks)
        return in_week(amount, self.week)


def in_week(amount: Text, number: int | None) -> Text:
    if number is None:
        return amount
    return Text("{amount} in week {n}", amount=amount, n=number + 1)


def closures_for(problem: Problem, kind: str, courses: Sequence[str]) -> list[TimeRule]:
    """The rules that close a room, or a teacher's time, to all of these courses."""
    one_of_each_term = {problem.course[course].term: course for course in courses}.values()
    return [
        rule
        for rule in problem.constraints
        if isinstance(rule, TimeRule) and rule.goal is None and rule.subject and rule.subject.kind == kind
        if rule.courses is None and rule.meeting is None and not rule.start_only
        if all(problem.holds_for(rule, course) for course in one_of_each_term)
    ]


def overloads(problem: Problem, demands: Sequence[Demand], closures: Sequence[TimeRule] = ()) -> Iterator[Overload]:
    """The sets of demands that cannot all be met. `closures` close one of a pool to all of these meetings."""
    # What fits as if all were held in one week fits in every week, so only the rest is looked at week by week.
    as_one_week = _matched(demands, _weekly_parts, _closed(closures, _weekly_mask))
    if not as_one_week:
        return
    tight = {meeting for overload in as_one_week for meeting in overload.meetings}
    demands = [demand for demand in demands if demand.meetings[0] in tight]
    week_sets = {shape.weeks for demand in demands for shape in demand.footprint.shapes}
    week_sets |= {rule.weeks for rule in closures}
    if any(week_sets):
        yield from _week_by_week(problem, demands, closures, week_sets)
    else:
        yield from as_one_week


def _week_by_week(
    problem: Problem, demands: Sequence[Demand], closures: Sequence[TimeRule], week_sets: set[frozenset[int]]
) -> Iterator[Overload]:
    """The overloads of each kind of week, and then those that show only over the whole term."""
    week = problem.week

    def term_mask(rule: TimeRule) -> int:
        return union(mask_of(rule.slots) << number * week.n_slots for number in rule.weeks or range(week.n_weeks))

    blamed: set[Meeting] = set()  # a meeting is reported for the first week in which it is one too many
    for number in kinds_of_week(week, week_sets):
        sure = [demand for demand in demands if demand.footprint.is_sure_in(number)]
        in_force = [rule for rule in closures if not rule.weeks or number in rule.weeks]
        found = _matched(sure, _weekly_parts, _closed(in_force, _weekly_mask))
        yield from (overload._replace(week=number) for overload in found if blamed.isdisjoint(overload.meetings))
        blamed.update(meeting for overload in found for meeting in overload.meetings)
    if any(len({shape.weeks for shape in footprint.shapes}) > 1 for footprint, _, _ in demands):
        for overload in _matched(demands, lambda footprint: [footprint.over_the_term()], _closed(closures, term_mask)):
            if blamed.isdisjoint(overload.meetings):
                slots = union(problem.once(footprints)[meeting].slots for meeting in overload.meetings)
                yield overload._replace(slots=slots, n_weeks=week.n_weeks)


def _weekly_parts(footprint: Footprint) -> list[Part]:
    return footprint.parts


def _weekly_mask(rule: TimeRule) -> int:
    return mask_of(rule.slots)


def _closed(closures: Sequence[TimeRule], mask: Callable[[TimeRule], int]) -> dict[str, int]:
    """The closed slots of each room or teacher."""
    found: dict[str, int] = defaultdict(int)
    for rule in closures:
        found[rule.subject.name if rule.subject else ""] |= mask(rule)
    return found


def _matched(
    demands: Sequence[Demand], parts: Callable[[Footprint], list[Part]], closed: Mapping[str, int]
) -> list[Overload]:
    needs, needy = [], []
    for footprint, pool, meetings in demands:
        for slots, amount in parts(footprint):
            needs.append(Need(slots, pool, amount * len(meetings)))
            needy.append(meetings)
    # The same meetings may be too many on each of their days, or in each of their periods. That is one overload.
    found: dict[frozenset[Meeting], Shortage] = {}
    for shortage in shortages(needs, closed):
        key = frozenset(meeting for index in shortage.needs for meeting in needy[index])
        earlier = found.setdefault(key, shortage)
        if set(earlier.needs).isdisjoint(shortage.needs):
            found[key] = Shortage(earlier.needs + shortage.needs, earlier.places + shortage.places)
    return [
        Overload(
            meetings=list(dict.fromkeys(meeting for index in indices for meeting in needy[index])),
            pool=tuple(dict.fromkeys(name for index in indices for name in needs[index].pool)),
            slots=union(needs[index].slots for index in indices),
            needed=sum(needs[index].amount for index in indices),
            held=places,
        )
        for indices, places in found.values()
    ]


def collisions(problem: Problem, overload: Overload) -> list[Overload]:
    """The sets of an overload's meetings that are at once, if none has a choice of time. Otherwise nothing."""
    prints = problem.once(footprints)
    slots = {meeting: prints[meeting].slots for meeting in overload.meetings}
    is_fixed = all(len(prints[meeting].times) == 1 for meeting in slots)
    if not is_fixed or len(overload.pool) > 1:
        return []
    crowds = {
        tuple(meeting for meeting, own in slots.items() if own >> slot & 1): None
        for slot in members(union(own & ~(own << 1) for own in slots.values()))
    }
    found = []
    for crowd in crowds:
        if len(crowd) > 1 and not any(set(crowd) < set(other) for other in crowds):
            common = ~union(~slots[meeting] for meeting in crowd)
            held = common.bit_count()
            found.append(Overload(list(crowd), overload.pool, common, held * len(crowd), held, overload.week))
    return found


def overload_reason(problem: Problem, text: Text, overload: Overload, more: Sequence[Constraint] = ()) -> Reason:
    """The reason for an overload. It cites the rules that confine its meetings, and their blocks' narrowed courses."""
    choices, slots = problem.once(Choices), set(members(overload.slots))
    leaders = {
        event_of(problem.course[meeting.course], meeting.number): meeting for meeting in overload.meetings
    }.values()
    rules = [*(rule for meeting in leaders for rule in choices.confining(meeting, slots)), *more]
    mates = (mate for meeting in leaders for mate in choices.together(meeting))
    narrowing = [mate for mate in mates if len(choices.domains.of(mate).times) < len(problem.times_offered(mate))]
    return wording.reason(problem, text, [*overload.meetings, *narrowing], rules, excess=overload.excess)


def slots_in_brackets(problem: Problem, slots: int) -> Text:
    """` (Mon 1-2)`, or nothing for the whole week, or for too many stretches to be worth reading."""
    if (
        slots.bit_count() == problem.week.n_slots
        or len(notation(problem.week).slot_texts(members(slots))) > MOST_STRETCHES
    ):
        return Text.verbatim("")
    return Text(" ({when})", when=wording.times(problem.week, members(slots)))
