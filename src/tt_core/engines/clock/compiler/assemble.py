"""The steps of compilation for the clock engine, in order."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from itertools import chain

import numpy as np

from ....model import Constraint, KeepSections, Problem, StudentClash, Timetable
from ....model.attendance import Attendance
from ....model.resolve import resolve
from ...common import NONE, Records
from ...common.staff import StaffArrays, goal_prices
from ..kernel import record_types
from ..kernel.arrays import ClockArrays
from .apart import Apart
from .crowds import Crowds
from .draft import Draft, Lesson, lessons_of
from .homes import list_homes
from .limits import list_limits
from .pairs import Pairs
from .part import ClockPart
from .records import bounds, integers, records
from .rooms import Choices, list_choices
from .rosters import Rosters
from .sections import list_sections, mate_lists

_FINEST_OF_A_CLASH = 5  # a fifth of it counts as a price: see FIRM_BELOW in kernel/loops/annealing.pxi


def compile_clock(
    problem: Problem,
    *,
    goals: bool = True,
    enrolments: Mapping[str, Sequence[str]] | None = None,
    resolved: list[Constraint] | None = None,
) -> ClockPart:
    """Without `goals`, only rules are compiled. Students start in their `enrolments`, where they have some.

    `resolved` takes the place of the problem's own constraints and standard goals.
    """
    attendance = problem.once(Attendance)
    constraints = resolve(attendance, goals=goals) if resolved is None else resolved
    draft = Draft(problem, lessons_of(problem, None), constraints, staffed=True)
    return _assemble(draft, Pairs(draft, attendance), enrolments or {})


def compile_students(problem: Problem, timetable: Timetable, settled: Container[str] = ()) -> ClockPart:
    """Only the choice of sections, for a timetable of either kind that stays as it is.

    The `settled` students leave their earlier sections only to make way for others.
    """
    fixed = {meeting: (problem.time_of(meeting, place), place.rooms) for meeting, place in timetable.placements.items()}
    wishes = [constraint for constraint in problem.constraints if isinstance(constraint, KeepSections)]
    draft = Draft(problem, lessons_of(problem, fixed), [StudentClash(goal="student_clash"), *wishes], staffed=False)
    return _assemble(draft, None, timetable.enrolments, settled)


def _assemble(
    draft: Draft, pairs: Pairs | None, enrolments: Mapping[str, Sequence[str]], settled: Container[str] = ()
) -> ClockPart:
    lessons, problem = draft.lessons, draft.problem
    choices = list_choices(draft, exclusive=pairs is not None)
    rosters, staff = Rosters(draft), draft.staff.arrays(record_types(), draft.price)
    crowds = pairs.crowds if pairs else Crowds(draft)
    limits, members, lesson_limits = list_limits(draft, rosters, crowds)
    roster_arrays, team_limits = rosters.arrays(staff, lesson_limits)
    posts = {post.course.id: post.index for post in draft.staff.numbered}
    savings = _savings(staff)
    sections = list_sections(draft, enrolments)
    homes = list_homes(draft, sections, settled)
    masks, masks_at = draft.times.masks([lesson.times for lesson in lessons])
    apart = (pairs.apart if pairs else Apart(len(lessons))).lists()
    links = [pairs.links(lesson.index) if pairs else ([], 0) for lesson in lessons]
    ties = [pairs.ties(lesson.index) if pairs else [] for lesson in lessons]
    option_at, limit_at, tie_at = bounds(lesson.options for lesson in lessons), bounds(lesson_limits), bounds(ties)
    link_at = bounds(rows for rows, _ in links)
    overlaps, overlap_at = draft.times.overlaps()
    rows = (
        (
            _least_price(lesson, choices, savings[posts.get(lesson.course.id, NONE)]),
            lesson.saving,
            masks_at[i],
            *(option_at[i], len(lesson.options), *choices.spans[i]),
            *apart.bounds[2 * i : 2 * i + 3],
            *(link_at[i], link_at[i] + links[i][1], link_at[i + 1]),
            *(limit_at[i], limit_at[i + 1], tie_at[i], tie_at[i + 1], posts.get(lesson.course.id, NONE)),
        )
        for i, lesson in enumerate(lessons)
    )
    prices = goal_prices(draft.constraints, draft.price)
    clash = sum(draft.price(rule) for rule in draft.constraints if isinstance(rule, StudentClash))
    if clash and sections.movable:  # so that cooling goes on until every clash is felt in full
        prices.append(max(1, clash // _FINEST_OF_A_CLASH))
    arrays = ClockArrays(
        n_placeable=sum(lesson.placeable for lesson in lessons),
        n_weeks=problem.week.n_weeks,
        most_in_room=choices.most_in_room,
        n_mates=sum(sections.n_mates),
        student_price=clash,
        leaver_price=homes.leaver_price,
        leaving_price=homes.leaving_price,
        times=draft.times.records,
        options=_options(lessons),
        choices=choices.records,
        shelves=choices.shelves,
        mate_lists=records("mate_lists", mate_lists(sections.n_mates)),
        lessons=records("lessons", rows),
        apart=apart.records,
        links=records("links", chain.from_iterable(of_lesson for of_lesson, _ in links)),
        limits=records("limits", limits),
        sections=records("sections", sections.sections),
        parts=records("parts", sections.parts),
        requests=records("requests", sections.requests),
        homes=records("homes", homes.of_request),
        gaps=draft.times.gaps,
        overlaps=overlaps,
        overlap_at=overlap_at,
        travel=choices.travel,
        masks=masks,
        closed=np.ascontiguousarray(draft.closed),
        more_rooms=choices.more_rooms,
        ties=integers(chain.from_iterable(ties)),
        members=integers(members),
        lesson_limits=integers(chain(*lesson_limits, team_limits)),
        listed=integers(sections.listed),
        home_sections=integers(homes.sections),
        stuck=np.array(sections.stuck, np.float32),
        movable=integers(sections.movable),
        taken=integers(sections.taken),
        staff=staff,
        rosters=roster_arrays,
        crowds=crowds.arrays(),
    )
    return ClockPart(
        terms=tuple(dict.fromkeys(course.term for course in problem.courses if course.lengths)),
        arrays=arrays,
        week=problem.week,
        n_meetings=sum(bool(lesson.meeting.number) for lesson in lessons),
        meetings=tuple(lesson.meeting for lesson in lessons if lesson.placeable),
        courses=tuple(lesson.course.id for lesson in lessons),
        times=tuple(option for lesson in lessons for option in lesson.options),
        options=choices.options,
        rooms=tuple(draft.rooms),
        teams=draft.staff.names(),
        diaries=sections.diaries,
        scale=draft.scale,
        top_price=max(prices),
        fine_price=min(prices),
    )


def _options(lessons: list[Lesson]) -> Records:
    options = np.zeros(sum(len(lesson.times) for lesson in lessons), record_types()["options"])
    if lessons:
        options["price"] = np.concatenate([lesson.prices for lesson in lessons])
        options["time"] = np.concatenate([lesson.times for lesson in lessons])
    return options


def _least_price(lesson: Lesson, choices: Choices, saving: int) -> int:
    """The price of a lesson's cheapest time and rooms, less what placing it can save."""
    if not lesson.placeable:
        return 0
    *_, home, _ = choices.spans[lesson.index]
    return int(lesson.prices.min()) + int(choices.records["price"][home]) - lesson.saving - saving


def _savings(staff: StaffArrays) -> list[int]:
    """By post, the most that placing it can take off the goals on loads; and last a 0, for a lesson with no post."""
    saved = np.maximum(0, -staff.entries["amount"] * staff.tallies["price"][staff.entries["tally"]])
    before = np.concatenate(([0], saved.cumsum()))
    of_teams = (before[staff.teams["entry_end"]] - before[staff.teams["entry_at"]]).tolist()
    return [*(max(of_teams[at:end]) for at, end, _, _ in staff.posts.tolist()), 0]
