"""Move a fresh week out of the way of what is fixed on single dates, of which the weekly search knows nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from .. import scoring
from ..model import Diary, Domains, Occurrence, Problem, Resource, Result, Term, TimeRule, Timetable
from ..scoring.agenda import Agenda
from .job import Job, settle_dates

MOST_ROUNDS = 8  # a meeting that is moved may meet something else on a date

# Solves a problem again, as near as it can to a timetable. None if the search is to end.
SolveNear = Callable[[Problem, Timetable], Result | None]


def clear_of_dates(job: Job, result: Result, seed: int, solve_near: SolveNear) -> Result:
    """The result with the fewest broken rules. The bars guide the search only: the problem itself is the judge."""
    problem, best = job.problem, result
    bars: dict[TimeRule, None] = {}
    for _ in range(MOST_ROUNDS):
        if not (new := [bar for bar in _bars(problem, result) if bar not in bars]):
            break
        bars |= dict.fromkeys(new)
        barred = replace(
            problem, changes=(), closures=(), intensives=(), made_exams=(), constraints=(*problem.constraints, *bars)
        )
        moved = solve_near(barred, replace(result.timetable, on_dates=frozenset()))
        if moved is None or moved.status != "complete":
            break
        week = Timetable(moved.timetable.placements, enrolments=moved.timetable.enrolments)
        result = settle_dates(job, replace(result, timetable=week, score=scoring.check_week(problem, week)), seed)
        if result.score.hard < best.score.hard:
            best = result
    return best


def _bars(problem: Problem, result: Result) -> Iterator[TimeRule]:
    """For each weekly meeting that clashes on a date, bar that time and others at which its resource is taken."""
    clashes = [violation for violation in result.score.broken if len(violation.occurrences) == 2]
    if not clashes:
        return
    taken, agenda = _taken(problem), Agenda(problem, result.timetable)
    for clash in clashes:
        weekly, fixed = sorted(clash.occurrences, key=lambda one: not one.is_weekly)
        if not weekly.is_weekly or (fixed.is_weekly and not (fixed.changes or weekly.changes)):
            continue
        if weekly.changes and fixed.is_weekly:  # a change is about its meeting where that now is
            weekly, fixed = fixed, weekly
        course, who = problem.course[weekly.meeting.course], clash.resource
        dates = problem.calendar.days(course.term)
        keys: list[Resource | str] = [who] if who else [*agenda.rivals(course.id)]
        alike = (one for key in keys for one in taken.get(key, ()) if one.date in dates)
        slots = frozenset(slot for one in alike for slot in _slots(problem, one))
        slots |= _slots(problem, fixed if clash.kind != "date travel" else weekly)
        domain = problem.once(Domains).of(weekly.meeting)
        if who and who.kind == "room" and len(domain.rooms) > 1:
            during = Term(name=course.term, parts=problem.term_parts[course.term]) if course.term else None
            yield TimeRule(subject=who, slots=slots, during=during)
            continue
        for barred in (slots, _slots(problem, weekly)):  # the wider bar, if that leaves it a time
            if any(barred.isdisjoint(time.slots(problem.week)) for time in domain.times):
                yield TimeRule(courses=(course.id,), slots=barred)
                break


def _taken(problem: Problem) -> dict[Resource | str, list[Occurrence]]:
    """What the office has fixed, by teacher, class, room and course."""
    diary = Diary(problem, Timetable({}))
    taken: dict[Resource | str, list[Occurrence]] = defaultdict(list)
    for one in (*(one for course in diary.touched for one in diary.of_course(course)), *diary.bookings):
        if one.status == "cancelled" or problem.calendar.day_run_on(one.date) is None:
            continue
        taken[one.meeting.course].append(one)
        for name in one.teachers:
            taken[Resource("teacher", name)].append(one)
        for name in one.rooms:
            taken[Resource("room", name)].append(one)
        for name in () if one.is_booking else problem.course[one.meeting.course].classes:
            taken[Resource("class", name)].append(one)
    return taken


def _slots(problem: Problem, one: Occurrence) -> frozenset[int]:
    return frozenset(problem.week.slot(one.day, period) for period in range(one.time.start, one.time.end))
