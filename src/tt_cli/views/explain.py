"""What `tt explain` prints."""

from __future__ import annotations

from collections import defaultdict

from tt_core.advice.alternatives import Alternatives, Move
from tt_core.advice.obstacles import Obstacle, obstacle_text
from tt_core.diagnosis import wording
from tt_core.diagnosis.proof.explanation import Conflict, Explanation, Fix
from tt_core.diagnosis.proof.statements import needs, statements
from tt_core.model import Meeting, Origin, Placement, Problem, Text, Time
from tt_core.model.goals import goal_title
from tt_core.scoring import phrases
from tt_core.spelling.notation import notation

from .. import console
from ..console import words

_BLOCKED = {
    "students": Text("x students"),
    "seats": Text("x seats"),
    "overrun": Text.verbatim("-"),
    "rule": Text("x rule"),
    "teacher": Text("x teacher"),
    "class": Text("x class"),
    "room": Text("x room"),
    "rooms": Text("x room"),
    "busy": Text("x itself"),
}


def _line(lead: str, text: Text | str, origin: Origin | None = None) -> None:
    where = Text("  ({cell})", cell=origin.cell) if origin and origin.cell else ""
    console.say(f"{lead}{words(text)}{words(where)}")


def say_explanation(problem: Problem, explanation: Explanation, seconds: float) -> None:
    if explanation.status == "solvable":
        console.say(Text("Solvable: a timetable that keeps every rule exists."))
    elif explanation.status == "undecided":
        console.say(
            Text(
                "Not decided in {seconds:g} s: no timetable was found, and none was proved impossible. Give a "
                "longer --time, or look at one --term.",
                seconds=seconds,
            )
        )
    else:
        console.say(Text("Impossible: no timetable keeps every rule."))
    for number, conflict in enumerate(explanation.conflicts, 1):
        console.say()
        if len(explanation.conflicts) > 1:
            console.say(Text("Contradiction {number}", number=number))
        _say_conflict(problem, conflict)
    if explanation.fixes:
        console.say()
        _say_fixes(explanation.fixes)
    for caveat in explanation.caveats:
        console.say()
        _line("", caveat.text, caveat.origin)


def _say_fixes(fixes: tuple[Fix, ...]) -> None:
    if fixes[1:]:
        console.say(Text("Any one of these makes it solvable:"))
    else:
        console.say(Text("This makes it solvable:"))
    for number, fix in enumerate(fixes, 1):
        first, *rest = fix.steps
        _line(f"  {number}. ", first.text, first.origin)
        for step in rest:
            _line(words(Text("     and: ")), step.text, step.origin)


def _say_conflict(problem: Problem, conflict: Conflict) -> None:
    if conflict.counted:
        console.say(conflict.counted.text)
    console.say(Text("Courses:"))
    courses = [problem.course[course] for course in conflict.courses]
    console.say_table(
        (course.origin.cell if course.origin else "", wording.course(problem, course.id), needs(problem, course))
        for course in courses
    )
    if said := statements(problem, conflict):
        console.say(Text("Rules:"))
        for note in said:
            _line("  ", note.text, note.origin)
    if conflict.minimal and len(courses) + len(conflict.rules) > 1:
        console.say(Text("Without any one of these courses or rules, the rest of them fit."))


def say_alternatives(problem: Problem, course: str, found: list[Alternatives]) -> None:
    if not found:
        name = wording.course(problem, course)
        console.say(Text("{name} takes no weekly slot.", name=name))
    for index, of_meeting in enumerate(found):
        if index:
            console.say()
        _say_heading(problem, of_meeting)
        if not problem.week.minutes:
            _say_grid(problem, of_meeting)
        _say_moves(problem, of_meeting)
        _say_obstacles(problem, of_meeting)
        if of_meeting.swaps:
            console.say(Text("\nBest swaps:"))
            console.say_table((_move_row(problem, move, None) for move in of_meeting.swaps), align=">")


def _where(problem: Problem, place: Placement) -> str:
    when = words(wording.starts(problem.week, [place.opening(problem.week)]))
    return when + (f" ({'+'.join(place.rooms)})" if place.rooms else "")


def _signed(cost: float) -> str:
    return f"{'+' if cost > 0 else '-'}{phrases.number(abs(cost))}" if round(cost, 6) else "0"


def _say_heading(problem: Problem, found: Alternatives) -> None:
    name, course = wording.meeting(problem, found.meeting), problem.course[found.meeting.course]
    if found.now:
        where = _where(problem, found.now)
        console.say(wording.sentence(Text("{name} is at {where}", name=name, where=where)))
    else:
        console.say(wording.sentence(Text("{name} is not placed", name=name)))
    _line("  ", needs(problem, course), course.origin)
    if course.block:
        _line(
            "  ",
            Text("The rest of block {block} moves with it.", block=course.block),
        )


def _say_grid(problem: Problem, found: Alternatives) -> None:
    def cell(slot: int) -> str:
        outcome, here = found.slots[slot], found.now is not None and found.now.start == slot
        if isinstance(outcome, Move):
            return words(Text("* now")) if here else _signed(outcome.cost)
        first = outcome[0]
        return "*" * here + words(_BLOCKED[first.who.kind if first.who else first.kind])

    week = problem.week
    rows = [[str(p + 1), *(cell(week.slot(day, p)) for day in range(week.n_days))] for p in range(week.n_periods)]
    console.say()
    console.say_table([["", *week.days], *rows], align=">")
    console.say(notation(week).legend)


def _move_row(problem: Problem, move: Move, only: Meeting | None) -> tuple[str, str, str]:
    """`only` is the meeting whose name goes without saying."""
    if only:
        what = _where(problem, move.places[only])
    else:
        leaders = {(place.start, place.time): meeting for meeting, place in reversed(list(move.places.items()))}
        what = ", ".join(
            f"{words(wording.meeting(problem, meeting))} -> {_where(problem, move.places[meeting])}"
            for meeting in reversed(leaders.values())
        )
    goals = ", ".join(f"{words(goal_title(goal))} {_signed(cost)}" for goal, cost in move.costs.items())
    return _signed(move.cost), what, goals


def _say_moves(problem: Problem, found: Alternatives) -> None:
    moves = [move for move in found.slots if isinstance(move, Move) and not move.keeps(found.meeting, found.now)]
    if moves:
        console.say(Text("\nIt can go to:"))
        moves.sort(key=lambda move: move.cost)
        console.say_table((_move_row(problem, move, found.meeting) for move in moves), align=">")
        if problem.week.minutes:
            console.say(Text("  A number is the change in cost; below 0 is better."))
    elif problem.week.minutes:
        console.say(Text("\nIt has no other time to go to."))


def _say_obstacles(problem: Problem, found: Alternatives) -> None:
    """Each rule once, with all its starts; then the meetings in the way, start by start."""
    rules: dict[Obstacle, list[Time]] = defaultdict(list)
    rows = []
    for time, outcome in zip(problem.numbered_times(found.meeting), found.slots, strict=True):
        obstacles = () if isinstance(outcome, Move) else outcome
        for obstacle in obstacles:
            if obstacle.rule:
                rules[obstacle].append(time)
        if obstacles and all(obstacle.kind not in ("rule", "overrun") for obstacle in obstacles):
            distinct = {obstacle.others: obstacle for obstacle in reversed(obstacles)}
            said = (words(obstacle_text(problem, obstacle)) for obstacle in reversed(distinct.values()))
            rows.append((words(wording.starts(problem.week, [time])), words(Text("; ")).join(said)))
    if rules or rows:
        console.say(Text("\nWhat blocks it:"))
    for obstacle, times in rules.items():
        when = words(wording.starts(problem.week, times))
        _line(f"  {when}: ", obstacle_text(problem, obstacle), obstacle.rule.origin if obstacle.rule else None)
    console.say_table(rows)
