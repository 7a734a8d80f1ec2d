"""The steps of compilation, in order."""

from __future__ import annotations

from collections import defaultdict
from typing import Literal

from ....model import (
    Constraint,
    DayPattern,
    InputError,
    Link,
    Meeting,
    Note,
    Pairing,
    Problem,
    Relation,
    RoomRule,
    Text,
    TimeRule,
)
from ....model.attendance import Attendance
from ....model.pieces import resolve_one
from ....model.resolve import resolve
from ....model.staff_rules import IfChosen
from ...common.staff import goal_prices
from .clashes import find_vertices
from .crews import narrow_teams, number_posts
from .draft import Draft, Unit
from .flatten import Flattener
from .narrowing import narrow_starts
from .pairs import link_pairs, link_patterns
from .part import Part
from .rooms import count_rooms, list_choices
from .split import split
from .timelines import lay_timelines
from .times import apply_time_rules
from .units import gather_units, loose_units

# Between a course's own meetings, these links depend on which is numbered first.
ORDERED = (Link.IN_ORDER, Link.IN_ORDER_IF_SAME_DAY, Link.BACK_TO_BACK, Link.GAP_AFTER)


def compile_problem(
    problem: Problem,
    *,
    method: Literal["tuned", "paper"] = "tuned",
    goals: bool = True,
    loose: bool = False,
    resolved: list[Constraint] | None = None,
) -> list[Part]:
    """A Part for each set of terms that is independent of the others. Without `goals`, only rules are compiled.

    With `loose`, the meetings of a block can be left out one by one, at the price of a slower search. `resolved`
    takes the place of the problem's own constraints and standard goals.
    """
    attendance = problem.once(Attendance)
    paper = method == "paper"
    if paper and any(course.teacher_choices for course in problem.courses):
        raise InputError(
            [Note(Text("the paper's method cannot choose teachers"))],
            problem.language,
        )
    if resolved is None:
        resolved = _known_to_paper(attendance) if paper else resolve(attendance, goals=goals)
    try:
        return [_compile(Draft(attendance, courses, own, paper), loose) for courses, own in split(attendance, resolved)]
    except OverflowError:
        text = Text(
            "This is too large to be searched at once. Solve a term or a faculty at a time, or use rounder weights."
        )
        raise InputError([Note(text)], problem.language) from None


def _known_to_paper(attendance: Attendance) -> list[Constraint]:
    problem = attendance.problem
    return [
        piece
        for rule in problem.constraints
        if (isinstance(rule, TimeRule | RoomRule) and rule.goal is None)
        or (isinstance(rule, TimeRule) and rule.goal == "avoid" and problem.price(rule) and rule.room is None)
        for piece in resolve_one(attendance, rule)
    ]


def _compile(draft: Draft, loose: bool) -> Part:
    apply_time_rules(draft)
    list_choices(draft)
    narrow_teams(draft)
    if loose:
        loose_units(draft)
    else:
        gather_units(draft)
    find_vertices(draft)
    _order_units(draft)
    number_posts(draft)
    count_rooms(draft)
    link_patterns(draft)
    link_pairs(draft)
    if not loose:  # narrowing takes it that every unit will be placed
        narrow_starts(draft)
    lay_timelines(draft)
    prices = goal_prices(draft.constraints, draft.price)
    flattener = Flattener(draft)
    return Part(
        terms=tuple(dict.fromkeys(lesson.course.term for lesson in draft.lessons)),
        arrays=flattener.arrays(),
        n_meetings=len(draft.lessons),
        meetings=tuple(lesson.meeting for lesson in flattener.lessons),
        options=flattener.options(),
        rooms=tuple(room for room, _ in draft.cells),
        teams=draft.staff.names(),
        alike=_alike(draft),
        scale=draft.scale,
        top_price=max(prices),
        fine_price=min(prices),
    )


def _order_units(draft: Draft) -> None:
    """Number the units, and their lessons, by neighbours for each possible start. The kernel places the last first."""
    shared = {id(wide): wide for _, wide in draft.neighbours}
    sizes = {key: sum(map(int.bit_count, wide.values())) for key, wide in shared.items()}
    degrees = [sum(map(int.bit_count, own.values()), sizes[id(wide)]) for own, wide in draft.neighbours]

    def difficulty(unit: Unit) -> float:
        return (1 + sum(map(degrees.__getitem__, unit.vertices))) * len(unit.lessons) / unit.starts.bit_count()

    draft.units.sort(key=difficulty)
    n_lessons = 0
    for index, unit in enumerate(draft.units):
        unit.index = index
        for lesson in unit.lessons:
            lesson.index, n_lessons = n_lessons, n_lessons + 1


def _alike(draft: Draft) -> tuple[tuple[Meeting, ...], ...]:
    repeated = [lesson for lesson in draft.lessons if len(lesson.course.lengths) > 1 and not lesson.course.block]
    numbered: set[str] = set()
    for constraint in draft.constraints if repeated else ():
        if isinstance(constraint, IfChosen) and isinstance(constraint.rule, TimeRule) and constraint.rule.meeting:
            numbered.update(constraint.courses or ())
        if (
            isinstance(constraint, DayPattern)
            or (isinstance(constraint, TimeRule | RoomRule) and constraint.meeting)
            or (
                isinstance(constraint, Relation) and (constraint.pairing is Pairing.CHAIN or constraint.link in ORDERED)
            )
        ):
            numbered.update(draft.lessons_of if constraint.courses is None else constraint.courses)
    groups = defaultdict(list)
    for lesson in repeated:
        if lesson.course.id not in numbered:
            groups[lesson.course.id, lesson.length].append(lesson.meeting)
    return tuple(tuple(meetings) for meetings in groups.values() if len(meetings) > 1)
