"""A teacher's wishes, limits and prospects in words."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence

from ...advice.obstacles import obstacle_text
from ...advice.unplaced import blocked_text
from ...advice.wishes import Prospect, Way
from ...diagnosis import wording
from ...model import Constraint, Limit, Measure, Problem, Text, TimeRule, Timetable
from ...model.goals import goal_title
from ...model.staff_rules import AvoidTeacher, IfChosen, LoadLimit
from ...scoring.phrases import number
from ..axis import place_text

MOST_CAUSES = 4

WORDS = {
    "title": Text("Teachers' loads and wishes"),
    "private": Text("For the office. It shows everybody's wishes, so do not publish it."),
    "method": Text(
        "A teacher's cost is that of their own unmet wishes. Their floor is the least that it could be if they "
        "were alone. Their loss is the rest, which comes of sharing the week with others."
    ),
    "incomplete": Text("This timetable is incomplete, so these figures may change."),
    "teacher": Text("Teacher"),
    "load": Text.in_context("of a teacher", "Load"),
    "limits": Text.in_context("of a teacher", "Limits"),
    "met": Text("Wishes met"),
    "cost": Text("Cost"),
    "floor": Text.in_context("of a teacher", "Floor"),
    "loss": Text("Loss"),
    "plot": Text("Each teacher's cost, the largest loss first"),
    "courses": Text.in_context("of a teacher", "Courses"),
    "unmet": Text("Wishes not met"),
    "at_floor": Text("No timetable could lower this teacher's cost: their own courses and times allow no less."),
    "not_advised": Text("To see what stands in the way, choose this teacher under Teachers in tt serve."),
}
_STANDARD = {
    "teacher_idle": Text("No idle time between classes"),
    "long_runs": Text("No long run of teaching"),
    "teacher_days": Text("No more days than the teaching needs"),
}
_STANDARD["part_timer_days"] = _STANDARD["teacher_days"]


def wish_key(goal: Constraint) -> Hashable:
    """A key that is equal for all resolved pieces of one wish."""
    rule = goal.rule if isinstance(goal, IfChosen) else goal
    match rule:
        case TimeRule():
            return rule.goal, rule.slots, rule.weeks
        case Limit() if rule.goal not in _STANDARD:
            return rule.goal, rule.measure, rule.per_day, rule.per_week, rule.size
        case LoadLimit():
            return rule.goal, rule.least, rule.most
        case AvoidTeacher():
            return rule.goal, rule.courses
    return rule.goal


def wish_text(problem: Problem, goal: Constraint) -> Text:
    rule, week = goal.rule if isinstance(goal, IfChosen) else goal, problem.week
    match rule:
        case TimeRule():
            return Text("No teaching at {when}", when=wording.times(week, rule.slots, rule.weeks))
        case LoadLimit() if rule.goal == "load_balance":
            return Text("An even share: {load}", load=wording.load_bounds(rule))
        case LoadLimit():
            return Text("To have {load}", load=wording.load_bounds(rule))
        case AvoidTeacher():
            return Text("Not to teach {names}", names=wording.courses(problem, rule.courses or ()))
        case Limit() if rule.goal not in _STANDARD:
            return _limit_text(problem, rule)
    return _STANDARD.get(rule.goal or "") or goal_title(rule.goal or "")


def _limit_text(problem: Problem, limit: Limit) -> Text:
    most = wording.amount(problem.week, limit.measure, limit.per_day or limit.per_week or limit.size)
    match limit.measure:
        case Measure.LOAD | Measure.MEETINGS if not limit.per_week:
            return Text("At most {most} a day", most=most)
        case Measure.RUNS if not limit.per_day and not limit.per_week:
            return Text("At most {most} in a row", most=most)
        case Measure.DAYS if limit.slots is None:
            return Text("At most {most} a week", most=most)
    return wording.rule_text(problem, limit)


def bounds_text(limits: Sequence[LoadLimit]) -> Text:
    """`≥ 4, ≤ 6, ≤ 5 (soft)`."""
    items = []
    for limit in limits:
        for sign, bound in (("≥", limit.least or None), ("≤", limit.most)):
            if bound is not None:
                item = Text.verbatim(f"{sign} {number(bound)}" + (f" {limit.during.name}" if limit.during else ""))
                items.append(Text("{bound} (soft)", bound=item) if limit.goal else item)
    return Text.joined(items)


def prospect_lines(problem: Problem, timetable: Timetable, found: Prospect) -> Iterator[Text]:
    causes = [
        Text(
            "{name} cannot move: {why}",
            name=wording.meeting(problem, meeting),
            why=blocked_text(problem, times, MOST_CAUSES),
        )
        for meeting, times in found.blocked.items()
    ]
    refusals = dict.fromkeys(obstacle_text(problem, obstacle) for _, obstacle in found.refused)
    if refusals:
        names, why = wording.courses(problem, dict(found.refused)), Text.joined([*refusals][:MOST_CAUSES], Text("; "))
        causes.append(Text("{names} cannot change hands: {why}", names=names, why=why))
    causes += [wording.rule_text(problem, rule) for rule in found.confining[:MOST_CAUSES]]
    if not (found.way and found.way.is_whole and found.way.is_direct):  # otherwise only its price is in the way
        yield from map(wording.sentence, causes)
    if found.way:
        yield _way_text(problem, timetable, found.way)
    elif found.is_open:
        yield Text("Other meetings would have to move. For the cost, choose this teacher under Teachers in tt serve.")
    else:
        yield Text("No small change was found that meets it.")


def _way_text(problem: Problem, timetable: Timetable, way: Way) -> Text:
    steps = [
        Text(
            "{name}: {old} → {new}",
            name=wording.meeting(problem, meeting),
            old=place_text(problem, old),
            new=place_text(problem, new),
        )
        for meeting, new in way.move.places.items()
        if (old := timetable.placements.get(meeting)) and old != new
    ]
    changes = Text.joined(steps, Text("; "))
    if way.is_whole:
        how = Text("This would meet it: {changes}.", changes=changes)
    else:
        how = Text("This would ease it: {changes}.", changes=changes)
    by_goal = [Text.joined([goal_title(goal), _signed(cost)], " ") for goal, cost in way.others.items()]
    others = Text.verbatim(_signed(sum(way.others.values())))
    if by_goal:
        others = Text("{total} ({parts})", total=others, parts=Text.joined(by_goal))
    return Text("{how} Cost to others: {others}. To this teacher: {own}.", how=how, others=others, own=_signed(way.own))


def _signed(cost: float) -> str:
    return ("+" if cost > 0 else "−" if cost < 0 else "±") + number(abs(cost))
