"""What `tt explain` prints."""

from __future__ import annotations

from collections import defaultdict

from tt_core.advice.alternatives import Alternatives, Move
from tt_core.advice.obstacles import Obstacle, obstacle_text
from tt_core.diagnosis import wording
from tt_core.diagnosis.proof.explanation import Conflict, Explanation, Fix
from tt_core.diagnosis.proof.statements import needs, statements
from tt_core.model import Meeting, Origin, Placement, Problem, Text
from tt_core.model.goals import goal_title
from tt_core.scoring import phrases

from .. import console
from ..console import words

_BLOCKED = {
    "overrun": Text("-", "-"),
    "rule": Text("x rule", "x 条件"),
    "teacher": Text("x teacher", "x 教員"),
    "class": Text("x class", "x クラス"),
    "room": Text("x room", "x 教室"),
    "rooms": Text("x room", "x 教室"),
    "busy": Text("x itself", "x 同じ科目"),
}


def _line(lead: str, text: Text | str, origin: Origin | None = None) -> None:
    where = Text(f"  ({origin.cell})", f"（{origin.cell}）") if origin and origin.cell else ""
    console.say(f"{lead}{words(text)}{words(where)}")


def say_explanation(problem: Problem, explanation: Explanation, seconds: float) -> None:
    if explanation.status == "solvable":
        console.say(
            Text("Solvable: a timetable that keeps every rule exists.", "すべての条件を満たす時間割があります。")
        )
    elif explanation.status == "undecided":
        console.say(
            Text(
                f"Not decided in {seconds:g} s: no timetable was found, and none was proved impossible. "
                "Give a longer --time, or look at one --term.",
                f"{seconds:g}秒では判定できませんでした。時間割は見つからず、不可能だとも証明できていません。"
                "--time を長くするか、--term で学期を絞ってください。",
            )
        )
    else:
        console.say(Text("Impossible: no timetable keeps every rule.", "すべての条件を満たす時間割はありません。"))
    for number, conflict in enumerate(explanation.conflicts, 1):
        console.say()
        if len(explanation.conflicts) > 1:
            console.say(Text(f"Contradiction {number}", f"矛盾 {number}"))
        _say_conflict(problem, conflict)
    if explanation.fixes:
        console.say()
        _say_fixes(explanation.fixes)
    for caveat in explanation.caveats:
        console.say()
        _line("", caveat.text, caveat.origin)


def _say_fixes(fixes: tuple[Fix, ...]) -> None:
    if fixes[1:]:
        console.say(Text("Any one of these makes it solvable:", "次のどれか1つで時間割を作れるようになります:"))
    else:
        console.say(Text("This makes it solvable:", "次の変更で時間割を作れるようになります:"))
    for number, fix in enumerate(fixes, 1):
        first, *rest = fix.steps
        _line(f"  {number}. ", first.text, first.origin)
        for step in rest:
            _line(words(Text("     and: ", "     さらに: ")), step.text, step.origin)


def _say_conflict(problem: Problem, conflict: Conflict) -> None:
    if conflict.counted:
        console.say(conflict.counted.text)
    console.say(Text("Courses:", "授業:"))
    courses = [problem.course[each] for each in conflict.courses]
    console.say_table(
        (each.origin.cell if each.origin else "", wording.course(problem, each.id), needs(problem, each))
        for each in courses
    )
    if said := statements(problem, conflict):
        console.say(Text("Rules:", "条件:"))
        for note in said:
            _line("  ", note.text, note.origin)
    if conflict.minimal and len(courses) + len(conflict.rules) > 1:
        console.say(
            Text(
                "Without any one of these courses or rules, the rest of them fit.",
                "どの授業や条件を1つ外しても、残りは両立します。",
            )
        )


def say_alternatives(problem: Problem, course: str, found: list[Alternatives]) -> None:
    if not found:
        name = wording.course(problem, course)
        console.say(Text(f"{name.en} takes no weekly slot.", f"{name.ja}は毎週の時間割には入らない授業です。"))
    for index, each in enumerate(found):
        if index:
            console.say()
        _say_heading(problem, each)
        if not problem.week.minutes:
            _say_grid(problem, each)
        _say_moves(problem, each)
        _say_obstacles(problem, each)
        if each.swaps:
            console.say(Text("\nBest swaps:", "\n入れ替えの候補:"))
            console.say_table((_move_row(problem, move, None) for move in each.swaps), align=">")


def _where(problem: Problem, place: Placement) -> str:
    when = words(wording.option(problem.week, place.time)) if place.time else problem.week.label(place.start)
    return when + (f" ({'+'.join(place.rooms)})" if place.rooms else "")


def _signed(cost: float) -> str:
    return f"{'+' if cost > 0 else '-'}{phrases.number(abs(cost))}" if round(cost, 6) else "0"


def _say_heading(problem: Problem, found: Alternatives) -> None:
    name, course = wording.meeting(problem, found.meeting), problem.course[found.meeting.course]
    if found.now:
        where = _where(problem, found.now)
        console.say(wording.sentence(Text(f"{name.en} is at {where}", f"{name.ja}は現在 {where} にあります")))
    else:
        console.say(wording.sentence(Text(f"{name.en} is not placed", f"{name.ja}は未配置です")))
    _line("  ", needs(problem, course), course.origin)
    if course.block:
        _line(
            "  ",
            Text(
                f"The rest of block {course.block} moves with it.",
                f"ブロック「{course.block}」の授業も一緒に動きます。",
            ),
        )


def _say_grid(problem: Problem, found: Alternatives) -> None:
    def cell(slot: int) -> str:
        outcome, here = found.slots[slot], found.now is not None and found.now.start == slot
        if isinstance(outcome, Move):
            return words(Text("* now", "* 現在")) if here else _signed(outcome.cost)
        first = outcome[0]
        return "*" * here + words(_BLOCKED[first.who.kind if first.who else first.kind])

    week = problem.week
    rows = [[str(p + 1), *(cell(week.slot(day, p)) for day in range(week.n_days))] for p in range(week.n_periods)]
    console.say()
    console.say_table([["", *week.days], *rows], align=">")
    console.say(
        Text(
            "  A number is the change in cost; below 0 is better. x: blocked. -: too few periods left.",
            "  数値はコストの増減（負なら改善）、x は置けない理由、- はコマ数が足りない時間です。",
        )
    )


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
    moves = [each for each in found.slots if isinstance(each, Move) and each.places[found.meeting] != found.now]
    if moves:
        console.say(Text("\nIt can go to:", "\n移動できる場所:"))
        moves.sort(key=lambda move: move.cost)
        console.say_table((_move_row(problem, move, found.meeting) for move in moves), align=">")
        if problem.week.minutes:
            console.say(
                Text("  A number is the change in cost; below 0 is better.", "  数値はコストの増減です（負なら改善）。")
            )
    elif problem.week.minutes:
        console.say(Text("\nIt has no other time to go to.", "\nほかに移動できる時間はありません。"))


def _say_obstacles(problem: Problem, found: Alternatives) -> None:
    """Each rule once, with all its starts; then the meetings in the way, start by start."""
    rules: dict[Obstacle, int] = defaultdict(int)
    rows = []
    for slot, outcome in enumerate(found.slots):
        obstacles = () if isinstance(outcome, Move) else outcome
        for each in obstacles:
            if each.rule:
                rules[each] |= 1 << slot
        if obstacles and all(each.kind in ("busy", "rooms", "travel", "block") for each in obstacles):
            distinct = {each.others: each for each in reversed(obstacles)}
            said = (words(obstacle_text(problem, each)) for each in reversed(distinct.values()))
            rows.append((words(wording.starts(problem, found.meeting, 1 << slot)), words(Text("; ", "。")).join(said)))
    if rules or rows:
        console.say(Text("\nWhat blocks it:", "\n置けない理由:"))
    for each, slots in rules.items():
        when = words(wording.starts(problem, found.meeting, slots))
        _line(f"  {when}: ", obstacle_text(problem, each), each.rule.origin if each.rule else None)
    console.say_table(rows)
