"""Limits that the meetings cannot keep, wherever they go."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from ...model import Constraint, Limit, Measure, Meeting, Problem, Reason, Text, Week
from ...model.times import mask_of
from ...scoring.weeks import group_name
from .. import wording
from ..choices import Choices
from ..cliques import Clique, without_overlaps
from .footprints import day_mask, footprints, members, union
from .overloads import in_week
from .people import each_week, load_of

_RUNS = (Measure.RUNS, Measure.LONG_RUNS)
_CAPS = (Measure.LOAD, Measure.DAYS, Measure.SPAN, *_RUNS)
Limits = list[tuple[Constraint, Limit]]  # each as it was written, and resolved


def tight_limits(problem: Problem) -> Iterator[Reason]:
    """Hold each person's periods against all of that person's limits at once."""
    choices = problem.once(Choices)
    weeks: dict[Clique, Limits] = defaultdict(list)
    for rule, piece in choices.resolved():
        if not isinstance(piece, Limit) or piece.measure not in _CAPS or not piece.courses:
            continue
        if piece.subject and piece.subject.kind != "room":
            weeks[Clique((piece.subject,), piece.courses)].append((rule, piece))
        elif len(piece.courses) == 1:
            weeks[Clique((), piece.courses)].append((rule, piece))
    said: set[tuple[object, ...]] = set()
    for week, limits in weeks.items():
        reasons = (_over_limits(problem, clique, limits) for clique in without_overlaps(choices.attendance, week))
        if reason := next(filter(None, reasons), None):
            # Report one of a person's weeks or streams, and not the others that differ only in some courses.
            gist = (week.who or week.courses, reason.excess, *(id(rule) for rule, _ in limits))
            if not any((gist, course) in said for course in reason.courses):
                said.update((gist, course) for course in reason.courses)
                yield reason


def _over_limits(problem: Problem, clique: Clique, limits: Limits) -> Reason | None:
    prints, meetings = problem.once(footprints), load_of(problem, clique)
    for rule, limit in limits:
        longest = max(1, _longest(problem.week, limit))
        for meeting in meetings:
            is_cut_in_two = limit.measure in _RUNS and problem.course[meeting.course].through_break
            if prints[meeting].shortest > longest and not is_cut_in_two:
                text = Text(
                    "{name} takes {length} in a row, but {asked}",
                    name=wording.meeting(problem, meeting),
                    length=problem.week.length_text(prints[meeting].shortest),
                    asked=wording.rule_text(problem, rule),
                )
                return wording.reason(problem, text, [meeting], cited=[rule], column="length")
    for number, held in each_week(problem, meetings):
        usable = union(prints[meeting].slots for meeting in held)
        if sum(prints[meeting].least for meeting in held) > _capacity(problem.week, usable, limits):
            return _too_little_space(problem, clique, held, limits, number)
    return None


def _too_little_space(
    problem: Problem, clique: Clique, meetings: list[Meeting], limits: Limits, week_number: int | None
) -> Reason:
    week, prints = problem.week, problem.once(footprints)
    usable = union(prints[meeting].slots for meeting in meetings)
    needed, most = sum(prints[meeting].least for meeting in meetings), _capacity(week, usable, limits)
    for dropped in list(limits):
        rest = [limit for limit in limits if limit is not dropped]
        if rest and _capacity(week, usable, rest) == most:
            limits = rest
    rules = [rule for rule, _ in limits]
    if _capacity(week, (1 << week.n_slots) - 1, limits) > most:
        rules += [
            rule for meeting in meetings for rule in problem.once(Choices).confining(meeting, set(members(usable)))
        ]
    ids = [meeting.course for meeting in meetings]
    names = wording.courses(problem, ids)
    who = wording.resource(clique.who[0]) if clique.who else names
    if clique.of_students:
        who = group_name(problem, clique.who[0], tuple(ids))
    amount = week.length_text(needed)
    amount = Text("{amount} a week", amount=amount) if week_number is None else in_week(amount, week_number)
    text = Text(
        "{who} has {needed}{what}, and the rules leave space for {most}",
        who=who,
        needed=wording.in_common_term(problem, amount, ids),
        what=Text(" ({names})", names=names) if clique.who else "",
        most=week.length_text(most),
    )
    return wording.reason(problem, text, meetings, rules, excess=needed - most)


def _counts_all(week: Week, limit: Limit) -> bool:
    return limit.slots is None or len(limit.slots) == week.n_slots


def _longest(week: Week, limit: Limit) -> int:
    """The longest single meeting that a limit admits."""
    if limit.measure is Measure.DAYS or (limit.flat and limit.per_week):
        return week.n_periods
    if limit.measure is Measure.LONG_RUNS:
        return week.n_periods if limit.per_day or limit.per_week else limit.size
    if limit.measure is Measure.LOAD and not _counts_all(week, limit):
        return week.n_periods
    return limit.per_day + limit.per_week + (limit.size if limit.measure is Measure.RUNS else 0)


def _capacity(week: Week, usable: int, limits: Limits) -> int:
    """An upper bound on the busy periods of a week that keeps these limits."""
    days = [usable & day_mask(week, day) for day in range(week.n_days)]
    held = [day.bit_count() for day in days]
    weekly = []
    for _, limit in limits:
        if limit.measure is Measure.DAYS:
            continue
        by_day = [_day_capacity(week, day, limit) for day in days]
        if not limit.per_week:
            held = list(map(min, held, by_day))
        elif limit.measure is Measure.LOAD and not limit.flat:
            weekly.append(sum(by_day) + limit.per_week)
    for _, limit in limits:
        if limit.measure is Measure.DAYS and not limit.per_day and _counts_all(week, limit):
            weekly.append(sum(sorted(held, reverse=True)[: limit.per_week]))
    return min([sum(held), *weekly])


def _day_capacity(week: Week, usable: int, limit: Limit) -> int:
    if limit.measure in (Measure.LOAD, Measure.SPAN):
        counted = usable if limit.slots is None or limit.measure is Measure.SPAN else usable & mask_of(limit.slots)
        return (usable & ~counted).bit_count() + min(counted.bit_count(), limit.per_day)
    if limit.per_day:
        return usable.bit_count()
    held = run = 0
    last = -2
    for slot in members(usable):  # taking every slot that the run allows is as good as any choice
        if slot != last + 1 or week.periods[last % week.n_periods].break_after:
            run = 0
        if run < limit.size:
            held, run, last = held + 1, run + 1, slot
    return held


def tight_totals(problem: Problem) -> Iterator[Reason]:
    """Limits on what simply adds up, over the whole term and whoever attends."""
    choices = problem.once(Choices)
    for rule, limit in choices.resolved():
        if isinstance(limit, Limit) and not limit.flat and limit.slots is None:
            meetings = [meeting for meeting in choices.meetings_of(limit.courses or ()) if choices.times[meeting]]
            if _adds_up_to_too_much(problem, limit, meetings):
                names = wording.courses(problem, (meeting.course for meeting in meetings))
                text = Text("{names} would break a limit at any of their times", names=names)
                confining = (other for meeting in meetings for other in choices.confining(meeting))
                yield wording.reason(problem, text, meetings, [rule, *confining])


def _adds_up_to_too_much(problem: Problem, limit: Limit, meetings: list[Meeting]) -> bool:
    week, prints = problem.week, problem.once(footprints)
    shapes = [prints[meeting].shapes for meeting in meetings]
    if limit.measure in (Measure.DAYS, Measure.WEEKDAYS) and not limit.per_day:
        return any(min(len(shape.shifts) for shape in own) > limit.per_week for own in shapes)
    # A teacher's meetings never overlap, so the load is the sum of their lengths. `tight_limits` has already counted
    # single weeks.
    is_taught = limit.subject is not None and limit.subject.kind == "teacher" and week.n_weeks > 1
    in_periods = limit.measure is Measure.LENGTHS or (limit.measure is Measure.LOAD and is_taught)
    if not in_periods and limit.measure is not Measure.MEETINGS:
        return False
    needed = sum(
        min(
            (shape.length if in_periods else 1) * len(shape.shifts) * (len(shape.weeks) or week.n_weeks)
            for shape in own
        )
        for own in shapes
    )
    usable = union(prints[meeting].slots for meeting in meetings)
    n_days = sum(bool(usable & day_mask(week, day)) for day in range(week.n_days))
    return needed > week.n_weeks * (limit.per_day * n_days + limit.per_week)
