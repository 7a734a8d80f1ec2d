"""What blocks each meeting that a timetable leaves out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence

from ..diagnosis import wording
from ..diagnosis.counting.alone import why_no_start
from ..model import Meeting, Problem, Reason, Score, Text, Time, Timetable
from .alternatives import Move, price_at
from .obstacles import Obstacle, obstacle_text
from .trial_moves import MoveTester

MOST_CLAUSES = 6
# Work is counted and not timed, so that a timetable always gets the same reasons. A step is one start looked at.
MOST_STEPS = 30_000
JUDGING_STEPS = 10  # holding a start against the limits and relations
ROOMS_PER_STEP = 8

Blocked = tuple[Obstacle, list[Time]]  # with the times that it accounts for


def reasons_for(problem: Problem, timetable: Timetable, score: Score) -> list[Reason]:
    """Why meetings are left out of the week, and then what can be said about its dates."""
    found = blockers(problem, timetable)
    if problem.has_dated_rows:
        from .dates import date_reasons

        found += date_reasons(problem, timetable, score)
    return found


def blockers(problem: Problem, timetable: Timetable) -> list[Reason]:
    """A reason for each unplaced meeting: the few things that between them rule out all its starts.

    Where very many are unplaced, the later ones are tried at one start only.
    """
    unplaced = [m for course in problem.courses for m in course.meetings if m not in timetable.placements]
    if not unplaced:
        return []
    return list(map(_ReasonFinder(MoveTester(problem, timetable, goals=False)).reason, unplaced))


class _ReasonFinder:
    def __init__(self, tester: MoveTester) -> None:
        self._tester, self._problem = tester, tester.problem
        self._steps = 0
        self._full: dict[Hashable, list[Obstacle]] = {}  # many meetings may wait for one long list of rooms
        closures = (rule for rules in tester.closures.values() for rule in rules)
        self._closed_to_all = all(rule.courses is None and rule.meeting is None for rule in closures)

    def reason(self, meeting: Meeting) -> Reason:
        problem = self._problem
        if not (possible := self._tester.choices.times[meeting]):
            return _no_start_reason(problem, meeting)
        brief = self._steps > MOST_STEPS
        found: dict[Time, list[Obstacle]] = {}
        for time in possible[:1] if brief else problem.times_offered(meeting):
            found[time] = self._in_the_way(meeting, time)
            if not found[time]:
                return _reason(problem, meeting, _would_fit(problem, meeting, time), [])
        covering = _cover(found)
        if brief:
            return _reason(problem, meeting, _first_start(problem, meeting, covering[0], len(possible)), covering)
        return _reason(problem, meeting, _no_place(problem, meeting, covering), covering)

    def _in_the_way(self, meeting: Meeting, time: Time) -> list[Obstacle]:
        tester = self._tester
        start = tester.starts.number(meeting, time)
        assert start is not None
        self._steps += 1
        plans = tester.starts.plans(meeting, start)
        if len(plans) == 1 and (found := tester.obstacles(tester.roomless(plans[0]), plans[0])):
            return found
        options = tester.options(meeting)
        course = self._problem.course[meeting.course]
        needs = (self._problem.seats_needed(course), course.most_rooms, course.alone)
        key = (id(options), time, self._problem.layers[meeting.course], needs)
        is_open = bool(course.teacher_choices)
        is_like_others = self._closed_to_all and plans == [{meeting: time}] and not is_open
        if is_like_others and key in self._full:
            return self._full[key]
        self._steps += JUDGING_STEPS + len(options) // ROOMS_PER_STEP
        if isinstance(outcome := price_at(tester, meeting, start), Move):
            return []
        if is_open and not tester.layout.of_course[meeting.course]:
            self._steps += JUDGING_STEPS * len(teams := course.teams)
            if len(teams) > 1 and _is_about_teacher(outcome[0]):
                return [Obstacle("teachers")]
        if is_like_others and outcome[0].kind == "rooms":
            self._full[key] = list(outcome)
        return list(outcome)


def _is_about_teacher(obstacle: Obstacle) -> bool:
    who = obstacle.who or (obstacle.rule.subject if obstacle.rule else None)
    return who is not None and who.kind == "teacher"


def _reason(problem: Problem, meeting: Meeting, text: Text, covering: list[Blocked]) -> Reason:
    others = (other.course for obstacle, _ in covering for other in obstacle.others)
    origins = (obstacle.rule.origin for obstacle, _ in covering if obstacle.rule)
    return Reason(
        text=wording.sentence(text),
        courses=tuple(dict.fromkeys([meeting.course, *others])),
        origins=wording.distinct([problem.course[meeting.course].origin, *origins]),
        meeting=meeting,
    )


def _no_start_reason(problem: Problem, meeting: Meeting) -> Reason:
    """The cause may be the whole course's or block's, but the words open with the meeting that was left out."""
    reasons = why_no_start(problem, meeting)
    own = next((reason for reason in reasons if meeting.course in reason.courses), None)
    first, course, name = own or reasons[0], problem.course[meeting.course], wording.meeting(problem, meeting)
    text = first.text
    if own is None or own.courses[1:] or (course.lengths[1:] and not course.rooms):
        lead = Text("{name} has no place", name=name)
        if own is None:
            lead = Text("{name} must start with the rest of block {block}", name=name, block=course.block)
        text = Text("{verdict} {note}", verdict=wording.sentence(lead), note=text)
    courses = tuple(dict.fromkeys((meeting.course, *first.courses)))
    return Reason(text=text, courses=courses, origins=first.origins, meeting=meeting)


def _would_fit(problem: Problem, meeting: Meeting, time: Time) -> Text:
    name, when = wording.meeting(problem, meeting), wording.starts(problem.week, [time])
    return Text("{name} would fit at {when}, if no other meeting that was left out goes there", name=name, when=when)


def _no_place(problem: Problem, meeting: Meeting, covering: list[Blocked]) -> Text:
    return Text("{name} has no place: {why}", name=wording.meeting(problem, meeting), why=_clauses(problem, covering))


def blocked_text(problem: Problem, found: dict[Time, list[Obstacle]], most: int) -> Text:
    """What is in the way at some times, in a few clauses."""
    return _clauses(problem, _cover(found), most)


def _clauses(problem: Problem, covering: list[Blocked], most: int = MOST_CLAUSES) -> Text:
    clauses = [_clause(problem, obstacle, times) for obstacle, times in covering[:most]]
    if rest := sum(len(times) for _, times in covering[most:]):
        clauses.append(Text.plural("other things block {n} more start", "other things block {n} more starts", rest))
    return Text.joined(clauses, Text("; "))


def _first_start(problem: Problem, meeting: Meeting, blocked: Blocked, n_possible: int) -> Text:
    name = wording.meeting(problem, meeting)
    why, when = obstacle_text(problem, blocked[0]), wording.starts(problem.week, blocked[1])
    first = Text("{name} does not fit at {when}: {why}", name=name, when=when, why=why)
    if not (rest := n_possible - 1):
        return first
    return Text.plural(
        "{first}. Too many meetings were left out to look at its {n} other start",
        "{first}. Too many meetings were left out to look at its {n} other starts",
        rest,
        first=first,
    )


def _cover(found: dict[Time, list[Obstacle]]) -> list[Blocked]:
    """Few obstacles that between them rule out every time. Rules come first."""
    by_cause: dict[Obstacle, dict[Time, Obstacle]] = defaultdict(dict)
    for time, obstacles in found.items():
        for obstacle in obstacles:
            by_cause[obstacle._replace(others=())][time] = obstacle
    left = set(found)
    covering = []
    while left:
        useful = [cause for cause in by_cause if not left.isdisjoint(by_cause[cause])]
        best = max(useful, key=lambda cause: (cause.kind == "rule", len(left.intersection(by_cause[cause]))))
        times = [time for time in by_cause[best] if time in left]
        others = tuple(dict.fromkeys(other for time in times for other in by_cause[best][time].others))
        covering.append((best._replace(others=others), times))
        left.difference_update(times)
    return covering


def _clause(problem: Problem, obstacle: Obstacle, times: Sequence[Time]) -> Text:
    text = obstacle_text(problem, obstacle)
    if obstacle.kind == "rule":
        return text
    return Text("at {when}, {text}", when=wording.starts(problem.week, times), text=text)
