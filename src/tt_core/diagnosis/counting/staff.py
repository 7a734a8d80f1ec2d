"""Courses that need more time or load than those who can teach them have, and teachers who cannot be given enough."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ...model import Course, Meeting, Problem, Reason, Text, TimeRule
from ...model.staff_rules import LoadLimit
from ...model.staffing import Staffing
from ...model.times import mask_of
from ...scoring.phrases import listed, number
from .. import wording
from ..candidates import Candidates
from ..choices import Choices
from .footprints import Footprint, footprints
from .matching import Need, Pool, shortages
from .overloads import Demand, Overload, closures_for, overload_reason, overloads


def _pools(course: Course) -> Iterator[Pool]:
    """One for each teacher that a course takes."""
    yield from zip(dict.fromkeys(course.teachers))
    for choice in course.teacher_choices:
        if pool := tuple(name for name in choice if name not in course.teachers) if course.teachers else choice:
            yield pool


def short_of_teachers(problem: Problem) -> Iterator[Reason]:
    """The pools of candidates that have more to teach than time for it.

    A single teacher is left to the check on people. Courses whose teachers have their own weeks are skipped.
    """
    offers = problem.once(Staffing).offers
    if not offers:
        return
    attendance, prints = problem.once(Choices).attendance, problem.once(footprints)
    for ids in attendance.weeks(tuple(attendance.order)):
        alike: dict[tuple[Footprint, Pool], list[Meeting]] = defaultdict(list)
        for course in map(problem.course.__getitem__, ids):
            for pool in _pools(course) if not course.teacher_weeks else ():
                if pool[0] in offers:
                    for meeting in filter(prints.__contains__, course.meetings):
                        alike[prints[meeting], pool].append(meeting)
        closures = closures_for(problem, "teacher", ids)
        demands = [Demand(footprint, pool, meetings) for (footprint, pool), meetings in alike.items()]
        for overload in overloads(problem, demands, closures):
            if any(problem.course[meeting.course].teacher_choices for meeting in overload.meetings):
                yield _too_little_time(problem, overload, closures)


def _too_little_time(problem: Problem, overload: Overload, closures: Sequence[TimeRule]) -> Reason:
    week, ids = problem.week, list(dict.fromkeys(meeting.course for meeting in overload.meetings))
    needed = wording.in_common_term(problem, overload.in_its_weeks(week.length_text(overload.needed)), ids)
    text = Text(
        "{needs}, and {have}",
        needs=_need(problem, ids, needed),
        have=_have(overload.pool, week.length_text(overload.held)),
    )
    pool = set(overload.pool)
    own = (rule for rule in closures if rule.subject and rule.subject.name in pool)
    return overload_reason(problem, text, overload, [rule for rule in own if mask_of(rule.slots) & overload.slots])


def _need(problem: Problem, ids: Sequence[str], amount: Text) -> Text:
    return Text.plural(
        "the course {names} needs {amount}",
        "the {n} courses {names} need {amount}",
        len(ids),
        names=wording.courses(problem, ids),
        amount=amount,
    )


def _have(teachers: Sequence[str], amount: Text) -> Text:
    return Text.plural(
        "their only teacher, {names}, has {amount}",
        "the {n} who can teach them ({names}) have {amount}",
        len(teachers),
        names=listed(teachers),
        amount=amount,
    )


def impossible_loads(problem: Problem) -> Iterator[Reason]:
    """A course is counted as if its load could be split among its candidates."""
    staffing = problem.once(Staffing)
    rules = dict.fromkeys(rule for rule, _ in problem.once(Candidates).resolved if isinstance(rule, LoadLimit))
    for part in staffing.parts if rules else ():
        held = [rule for rule in rules if rule.during is None or part in problem.parts_of(rule.during)]
        limits = [(rule.subject.name, rule) for rule in held if rule.subject and rule.courses is None]
        most = sorted((own for own in limits if own[1].most is not None), key=lambda own: -(own[1].most or 0))
        least = sorted((own for own in limits if own[1].least), key=lambda own: own[1].least)
        work: dict[Pool, list[str]] = defaultdict(list)
        for course in problem.courses:
            for pool in _pools(course) if part in problem.term_parts[course.term] else ():
                work[pool].append(course.id)
        # Of a teacher's several limits, the tightest comes last and stays.
        yield from _over_the_most(staffing, work, dict(most))
        yield from _under_the_least(staffing, work, dict(least))


def _over_the_most(staffing: Staffing, work: dict[Pool, list[str]], limits: dict[str, LoadLimit]) -> Iterator[Reason]:
    problem, pools = staffing.problem, [pool for pool in work if all(name in limits for name in pool)]
    amounts = [sum(map(staffing.steps_of, work[pool])) for pool in pools]
    room = {name: staffing.steps(limit.most or 0) for name, limit in limits.items()}
    for short, needed, held in _unmet(pools, amounts, room):
        ids = list(dict.fromkeys(course for index in short for course in work[pools[index]]))
        names = list(dict.fromkeys(name for index in short for name in pools[index]))
        text = Text(
            "{needs}, and {have}",
            needs=_need(problem, ids, _load(staffing, needed)),
            have=_have(names, Text("room for {load}", load=_load(staffing, held))),
        )
        yield wording.reason(problem, text, _weekly(problem, ids), [limits[name] for name in names])


def _under_the_least(staffing: Staffing, work: dict[Pool, list[str]], limits: dict[str, LoadLimit]) -> Iterator[Reason]:
    """The teachers who cannot all reach their least load. In this matching, teachers compete for the pools' courses."""
    problem, names = staffing.problem, list(limits)
    courses = {str(index): ids for index, ids in enumerate(work.values())}
    sources: dict[str, list[str]] = defaultdict(list)  # by teacher
    for source, pool in zip(courses, work, strict=True):
        for name in pool:
            sources[name].append(source)
    courses[""] = []  # for a teacher who can have none
    pools = [tuple(sources[name]) or ("",) for name in names]
    supply = {source: sum(map(staffing.steps_of, ids)) for source, ids in courses.items()}
    for short, needed, held in _unmet(pools, [staffing.steps(limits[name].least) for name in names], supply):
        teachers = [names[index] for index in short]
        ids = dict.fromkeys(course for index in short for source in pools[index] for course in courses[source])
        text = Text(
            "{names} must have {needed}, and all that they can teach comes to {held}",
            names=listed(teachers),
            needed=_load(staffing, needed),
            held=_load(staffing, held),
        )
        yield wording.reason(problem, text, _weekly(problem, ids), [limits[name] for name in teachers])


def _unmet(pools: list[Pool], amounts: list[int], room: dict[str, int]) -> Iterator[tuple[list[int], int, int]]:
    """The sets of pools that lack load steps: their indices, the steps needed, and the steps that there are.

    The matching treats each step as a slot.
    """
    width = min(max(room.values(), default=0), sum(amounts)) + 1
    every = (1 << width) - 1
    closed = {name: every >> steps << steps for name, steps in room.items()}
    indices = [index for index, amount in enumerate(amounts) if amount]
    for shortage in shortages([Need(every, pools[index], amounts[index]) for index in indices], closed):
        short = [indices[need] for need in shortage.needs]
        yield short, sum(amounts[index] for index in short), shortage.places


def _load(staffing: Staffing, steps: int) -> Text:
    return Text("a load of {load}", load=number(steps * staffing.step))


def _weekly(problem: Problem, ids: Iterable[str]) -> list[Meeting]:
    return [meeting for course in ids for meeting in problem.course[course].meetings]
