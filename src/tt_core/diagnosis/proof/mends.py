"""Small changes to the input that end a contradiction. Each one offered comes with a timetable that proves it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import combinations, islice, pairwise
from typing import NamedTuple

from ...model import (
    Constraint,
    Course,
    DayPattern,
    Limit,
    Link,
    Measure,
    Origin,
    Problem,
    Relation,
    Room,
    RoomOption,
    Text,
    TimeRule,
    Timetable,
)
from ...model.day_sets import MAX_DAY_SETS
from ...model.staff_rules import LoadLimit
from ...model.staffing import Staffing
from ...scoring import check_week
from ...scoring.phrases import day_sets, when
from .. import wording
from .cores import Core, locate, surplus
from .feasibility import Answer, Decider
from .more_sittings import with_more_sittings
from .other_times import openings, other_times
from .shedding import may_remove, relieving, removing, shed, unblocking, without
from .variants import Variant

MOST_TRIED = 6  # courses or rules of one contradiction, for each kind of change
MOST_OPENINGS = 40  # of one rule's slots


class Edit(NamedTuple):
    text: Text
    origin: Origin | None
    variant: Variant  # with the edit made
    timetable: Timetable
    replaces: int | None = None  # the rule that it states afresh or drops, whatever was done to that before


class Mender:
    """Tries edits to `variant` on known contradictions first, which is quick, and then on all of `courses`.

    Without `courses`, an edit only has to end this one contradiction.
    """

    def __init__(self, decider: Decider, variant: Variant, core: Core, courses: Collection[str] | None = None) -> None:
        self._decider, self._variant, self._core = decider, variant, core
        self._local, self._courses = courses is None, core.courses if courses is None else courses
        self._problem = variant.problem
        self._present = [self._problem.course[course] for course in core.courses if course in self._problem.course]
        self._known = [core.courses]  # contradictions that have defeated an edit, and are likely to defeat the next
        self.thorough = True  # no edit was passed over for lack of time

    def edits(self) -> Iterator[Edit]:
        """The edits that work, the least disruptive first."""
        return filter(self._is_confirmed, self._edits())

    def _is_confirmed(self, edit: Edit) -> bool:
        return self._decider.confirms(edit.variant.problem, edit.timetable)

    def _edits(self) -> Iterator[Edit]:
        yield from self._of_rules()
        for change in (
            self._add_room,
            self._add_time,
            self._unblock,
            self._drop_teacher,
            self._shorten,
            self._drop_meetings,
            self._remove,
        ):
            for course in self._present[-MOST_TRIED:]:
                yield from change(course)

    def of_overload(self) -> Iterator[Edit]:
        """As `edits`, for an overload that no change to one course can end."""
        return filter(self._is_confirmed, self._of_overload())

    def _of_overload(self) -> Iterator[Edit]:
        yield from self._of_rules()
        ids = surplus(self._variant, self._core.courses)
        for text, column, courses in shed(self._problem, self._present, ids):
            edited = self._variant.with_courses(courses)
            if (found := self._solve(edited)) is not None:
                row = self._problem.course[ids[0]].origin
                yield Edit(text, row and row.at(column), edited, found)

    def _of_rules(self) -> Iterator[Edit]:
        variant = self._variant
        rules = [(index, variant.constraints[index]) for index in self._core.rules if index in variant.constraints]
        rules.sort(key=lambda entry: (not isinstance(entry[1], TimeRule), not isinstance(entry[1], Limit)))
        for index, rule in rules[: 2 * MOST_TRIED]:
            if (loose := self._solve(variant.with_rule(index, None))) is not None:
                yield self._loosen(index, rule, loose)
        yield from self._let_electives_overlap(self._present)
        yield from self._add_sittings()

    def _add_sittings(self) -> Iterator[Edit]:
        for text, origin, longer in with_more_sittings(self._variant.base):
            if (found := self._solve(edited := replace(self._variant, base=longer))) is not None:
                yield Edit(text, origin, edited, found)
                return

    def _solve(self, variant: Variant) -> Timetable | None:
        decider = self._decider
        if not decider.left:
            self.thorough = False
            return None
        if self._local:
            return decider.decide(variant.part(self._courses, self._core.rules), share=0.05).timetable
        for candidates in self._known:
            if decider.decide(variant.part(candidates), share=0.05).solvable is False:
                return None
        found = locate(
            decider, variant, [course for course in self._courses if course in variant.attendance.order], share=0.15
        )
        if not isinstance(found, Answer):
            self._known.append(found)
            return None
        self.thorough &= found.solvable is not None
        return found.timetable

    def _loosen(self, index: int, rule: Constraint, loose: Timetable) -> Edit:
        """Give way as little as will do. `loose` is a timetable without the rule."""
        variant, problem = self._variant, self._problem
        if isinstance(rule, TimeRule) and not wording.is_pin(problem, rule):
            return self._open_slots(index, rule, loose)
        if isinstance(rule, Limit | LoadLimit) and (edit := self._ease(index, rule)):
            return edit
        if isinstance(rule, DayPattern) and (edit := self._add_days(index, rule)):
            return edit
        if isinstance(rule, Relation) and rule.link is Link.TRAVEL and rule.label:
            return self._shorten_travel(index, rule, loose)
        if wording.is_pin(problem, rule):
            who = wording.about(problem, rule)
            text = Text("Unpin {who}", who=who)
        else:
            asked = wording.rule_text(problem, rule)
            text = Text("Drop the rule that {asked}", asked=asked)
        return Edit(text, rule.origin, variant.with_rule(index, None), loose, index)

    def _ease(self, index: int, rule: Limit | LoadLimit) -> Edit | None:
        """The smallest step is the likeliest, so it is tried first, and then the rest by halving."""
        week, best, at = self._problem.week, None, 0
        steps: list[Limit | LoadLimit] = list(
            _raised(rule, week.n_periods, week.n_slots)
            if isinstance(rule, Limit)
            else _widened(self._problem.once(Staffing), rule, self._variant.scope[index])
        )
        while steps:
            if (found := self._solve(edited := self._variant.with_rule(index, steps[at]))) is None:
                steps = steps[at + 1 :]
            else:
                best = Edit(wording.easing(self._problem, steps[at]), rule.origin, edited, found, index)
                steps = steps[:at]
            at = len(steps) // 2
        return best

    def _add_days(self, index: int, rule: DayPattern) -> Edit | None:
        """One more set of days, as evenly spread as can be."""
        problem = self._problem
        every = islice(combinations(range(problem.week.n_days), len(rule.days[0])), MAX_DAY_SETS)
        others = sorted(
            set(every) - set(rule.days), key=lambda days: (sum(b - a == 1 for a, b in pairwise(days)), days)
        )
        for days in others[: 2 * MOST_TRIED] if len(rule.days) < MAX_DAY_SETS else ():
            edited = self._variant.with_rule(index, replace(rule, days=(*rule.days, days)))
            if (found := self._solve(edited)) is not None:
                who = wording.about(problem, rule)
                text = Text("Let {who} meet on {when} too", who=who, when=day_sets(problem.week, [days]))
                return Edit(text, rule.origin, edited, found)
        return None

    def _shorten_travel(self, index: int, rule: Relation, loose: Timetable) -> Edit:
        size, edited, timetable = 0, self._variant.with_rule(index, None), loose
        for shorter in range(min(rule.size, self._problem.week.n_periods) - 1, 0, -1):
            eased = self._variant.with_rule(index, replace(rule, size=shorter))
            if (found := self._solve(eased)) is not None:
                size, edited, timetable = shorter, eased, found
                break
        text = Text('Set "campus travel" to {size}', size=size)
        return Edit(text, rule.origin, edited, timetable, index)

    def _let_electives_overlap(self, courses: list[Course]) -> Iterator[Edit]:
        if not self._problem.electives_may_overlap and sum(not course.required for course in courses) > 1:
            edited = self._variant.with_overlapping_electives()
            if (found := self._solve(edited)) is not None:
                text = Text('Set "electives may overlap" to yes, so that a class\'s electives can meet at once')
                yield Edit(text, None, edited, found)

    def _open_slots(self, index: int, rule: TimeRule, timetable: Timetable) -> Edit:
        def opened(slots: Collection[int]) -> Variant:
            return self._variant.with_rule(index, replace(rule, slots=rule.slots.difference(slots)))

        def used_by(found: Timetable) -> frozenset[int]:
            violations = check_week(self._variant.part(self._courses, [index]), found).broken
            return frozenset(slot for violation in violations if violation.kind == "time" for slot in violation.slots)

        slots, every = used_by(timetable), openings(self._problem, rule, self._present)
        for few in every[:MOST_OPENINGS]:
            if few == slots or len(few) > len(slots):
                break
            if (found := self._solve(opened(few))) is not None:
                slots, timetable = used_by(found), found
                break
        for spare in reversed(every):  # where no one opening is enough, the farthest are given back first
            if spare < slots and slots not in every and (found := self._solve(opened(slots - spare))) is not None:
                slots, timetable = used_by(found), found
        return Edit(wording.opening(self._problem, rule, slots), rule.origin, opened(slots), timetable)

    def _try(self, course: Course, edited: Course | None, column: str, text: Text) -> Iterator[Edit]:
        variant = self._variant.with_course(course.id, edited)
        if (found := self._solve(variant)) is not None:
            yield Edit(text, course.origin.at(column) if course.origin else None, variant, found)

    def _name(self, course: Course) -> Text:
        return wording.course(self._problem, course.id)

    def _add_room(self, course: Course) -> Iterator[Edit]:
        """Another room: of the same type if one will do, and large enough unless the course has no room at all."""
        if () in course.rooms:
            return
        name, own = self._name(course), set(course.rooms)
        for rooms, is_too_small in _rooms_to_try(self._problem, course):
            wider = replace(course, rooms=(*course.rooms, *((room.name,) for room in rooms)))
            if not rooms or (found := self._solve(self._variant.with_course(course.id, wider))) is None:
                continue
            used = dict.fromkeys(found.placements[meeting].rooms for meeting in course.meetings)
            added: list[RoomOption] = [option for option in used if option not in own]
            where = wording.rooms(added)
            small = Text(", though it is too small") if is_too_small else Text.verbatim("")
            text = Text("Let {name} use room {where}{small}", name=name, where=where, small=small)
            edited = self._variant.with_course(course.id, replace(course, rooms=(*course.rooms, *added)))
            yield Edit(text, course.origin.at("rooms") if course.origin else None, edited, found)
            return

    def _add_time(self, course: Course) -> Iterator[Edit]:
        for times in other_times(self._problem, course):
            found = self._solve(self._variant.with_course(course.id, replace(course, times=(*course.times, *times))))
            if found is not None and (time := found.placements[course.meetings[0]].time) and time in times:
                text = Text(
                    "Let {name} meet at {when} too", name=self._name(course), when=when(self._problem.week, time)
                )
                edited = self._variant.with_course(course.id, replace(course, times=(*course.times, time)))
                # The course's other cells, such as its days, may rule this time out and leave a later one.
                if self._is_confirmed(edit := Edit(text, course.origin, edited, found)):
                    yield edit
                    return

    def _unblock(self, course: Course) -> Iterator[Edit]:
        if course.block:
            yield from self._try(course, replace(course, block=""), "block", unblocking(self._name(course), course))

    def _drop_teacher(self, course: Course) -> Iterator[Edit]:
        for teacher in course.teachers:
            yield from self._try(course, without(teacher, course), "teachers", relieving(self._name(course), teacher))

    def _shorten(self, course: Course) -> Iterator[Edit]:
        name, longest = self._name(course), max(course.lengths)
        for most in range(min(longest - 1, self._problem.week.n_periods), 0, -1):
            length = self._problem.week.length_text(most)
            text = Text("Shorten {name} to {length} a meeting", name=name, length=length)
            shorter = replace(course, lengths=tuple(min(own, most) for own in course.lengths))
            for edit in self._try(course, shorter, "length", text):
                yield edit
                return

    def _drop_meetings(self, course: Course) -> Iterator[Edit]:
        on_days = any(
            isinstance(rule, DayPattern) and course.id in (rule.courses or ()) for rule in self._problem.constraints
        )
        if course.block or on_days:  # its block, or its sets of days, say how often it meets
            return
        name = self._name(course)
        for n in range(len(course.lengths) - 1, 0, -1):
            text = Text.plural("Cut {name} to {n} meeting a week", "Cut {name} to {n} meetings a week", n, name=name)
            for edit in self._try(course, replace(course, lengths=course.lengths[:n]), "per week", text):
                yield edit
                return

    def _remove(self, course: Course) -> Iterator[Edit]:
        if may_remove(self._problem, {course.id}):
            yield from self._try(course, None, "", removing(self._name(course)))


def _rooms_to_try(problem: Problem, course: Course) -> Iterator[tuple[list[Room], bool]]:
    """Lists of rooms that a course does not have yet, the best first, and whether they are too small for it."""
    types = {problem.room[room].type for option in course.rooms for room in option}
    own = set(course.rooms)
    others = [room for room in problem.rooms if (room.name,) not in own]
    large = [room for room in others if room.seats is None or room.seats >= course.students]
    yield [room for room in large if room.type in types], False
    of_other_types = [room for room in large if room.type not in types]
    yield [room for room in of_other_types if not room.type], False
    yield [room for room in of_other_types if room.type], False
    if not course.rooms:
        yield sorted(others, key=lambda room: room.seats or 0)[-1:], True


def _widened(staffing: Staffing, limit: LoadLimit, courses: Collection[str]) -> Iterator[LoadLimit]:
    """Looser and looser forms of a limit on the load that these courses could make."""
    if limit.most is None:
        lower = range(staffing.steps(limit.least) - 1, 0, -1)
        return (replace(limit, least=steps * staffing.step) for steps in lower)
    higher = range(staffing.steps(limit.most) + 1, sum(map(staffing.steps_of, courses)) + 1)
    return (replace(limit, most=steps * staffing.step) for steps in higher)


def _raised(limit: Limit, n_periods: int, n_slots: int) -> Iterator[Limit]:
    """Looser and looser forms of a limit, changing the number that its author wrote."""
    if (
        not limit.per_day
        and not limit.per_week
        and limit.measure in (Measure.RUNS, Measure.LONG_RUNS, Measure.LONG_BLOCKS)
    ):
        return (replace(limit, size=size) for size in range(limit.size + 1, n_periods + 1))
    if not limit.per_day and not limit.per_week and limit.measure in (Measure.SHORTFALL, Measure.DAILY_SHORTFALL):
        return (replace(limit, size=size) for size in range(limit.size - 1, 0, -1))
    if limit.per_day or (not limit.per_week and limit.label == "max per day"):
        return (replace(limit, per_day=n) for n in range(limit.per_day + 1, n_periods + 1))
    return (replace(limit, per_week=n) for n in range(limit.per_week + 1, n_slots + 1))
