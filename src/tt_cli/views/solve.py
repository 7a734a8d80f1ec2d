"""What `tt solve` prints about a result."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from tt_core import scoring
from tt_core.model import Change, Placement, Problem, Reason, Result, Score, SectionChange, Text, Timetable, Violation
from tt_core.model.goals import STABILITY_GOALS
from tt_core.reports.axis import place_text
from tt_core.reports.departures import departures
from tt_core.reports.students import by_offering, section_codes
from tt_core.scoring.coverage import not_covered
from tt_core.scoring.crowding import crowding_lines
from tt_core.scoring.phrases import course_name, number
from tt_core.scoring.summary import cost_apart, without_seats
from tt_core.scoring.teachers import unavoidable, unavoidable_text
from tt_core.spelling.sizes import students_asking
from tt_core.system.shell import command_line

from .. import console
from ..console import Message
from .dates import print_choices, print_date_changes
from .sizes import placing, verdict

MOST_LISTED = 10
MOST_CHANGES = 30
MOST_CELLS = 8
UNKNOWN_TO_PAPER = ("limit", "relation", "room count", "days")
ON_DATES = Text("On those dates:")
UNMET = Text("Requests that could not be met:")


def explain_command(
    source: str, terms: Sequence[str] | None, skip_unsupported: bool, encoding: str | None, *, exams: bool
) -> str:
    words = ["tt", "explain", source, *(word for term in terms or () for word in ("--term", term))]
    words += ["--encoding", encoding] if encoding else []
    return command_line(words + ["--skip-unsupported"] * skip_unsupported + ["--exams"] * exams)


def print_summary(result: Result, explain: str, *, first: bool, imported: Timetable | None = None) -> None:
    """`explain` is the `tt explain` command for this input, and `imported` the timetable that it was imported with."""
    console.say(_verdict(result))
    if not result.score.hard:
        print_not_covered(result.problem)
    _print_faults(result)
    if result.score.hard and result.status != "interrupted":
        _print_advice(result, explain)
    _print_goals(result)
    print_crowding(result.problem, result.timetable)
    print_choices(result.problem, result.timetable)
    if first and cost_apart(result.score)[0]:
        console.say(Text("  Without --first, the search goes on to lower it."))
    if result.changes is not None:
        if result.changes or not (result.section_changes or result.date_changes):
            _print_changes(result.problem, result.changes)
        if result.section_changes:
            _print_section_changes(result.problem, result.section_changes)
        if result.hall_changes:
            _print_hall_changes(result)
        print_date_changes(result)
        if price := cost_apart(result.score)[1]:
            console.say(
                Text(
                    "  The search priced these changes at {price}, which is not in the cost above.", price=number(price)
                )
            )
    elif imported and (lines := departures(result.problem, imported, result.timetable)):
        console.say()
        console.say(Text("Against the imported timetable:"))
        for line in lines:
            console.say(f"  {console.words(line)}")
    console.say()
    console.say(_effort(result))


def print_crowding(problem: Problem, timetable: Timetable) -> None:
    for line in crowding_lines(problem, timetable):
        console.say()
        console.say(line)


def print_not_covered(problem: Problem) -> None:
    if gaps := not_covered(problem):
        console.say(Text("Not covered by these checks:"))
        _print_list([gap.text for gap in gaps], console.say)


def print_proofs(reasons: Sequence[Reason], explain: str, say: Callable[[Message], None]) -> None:
    say(Text("Impossible: no timetable can keep every rule."))
    _print_list([_with_cells(reason) for reason in reasons], say)
    say(
        Text(
            "For the smallest changes that would help: {explain}\nFor the best partial timetable, add --anyway.",
            explain=explain,
        )
    )


def _verdict(result: Result) -> Text:
    total = sum(len(course.lengths) for course in result.problem.courses)
    placed = len(result.timetable.placements)
    broken = result.score.hard - (total - placed) - n_unmet(result.score)
    detail = placing(result.problem.week, total, placed, broken, complete=not result.score.hard)
    word = {
        "complete": Text("Complete"),
        "incomplete": Text("Incomplete"),
        "interrupted": Text("Interrupted; the best so far"),
    }[result.status]
    return with_requests(verdict(word, detail), result.problem, result.score)


def n_unmet(score: Score) -> int:
    return sum(violation.kind == "unenrolled" for violation in score.violations)


def with_requests(said: Text, problem: Problem, score: Score) -> Text:
    """A verdict, followed by how the students fare: their seats and their requests."""
    for note in without_seats(problem, score):
        said = Text("{verdict} {note}", verdict=said, note=note.text)
    if not (total := sum(len(student.requests) for student in problem.students)):
        return said
    students, requests = students_asking(len(problem.students), total)
    if unmet := n_unmet(score):
        fare = Text(
            "{unmet:,} of the {requests} of {students} could not be met.",
            unmet=unmet,
            requests=requests,
            students=students,
        )
    else:
        fare = Text("Every request has a place ({requests} of {students}).", requests=requests, students=students)
    return Text("{verdict} {note}", verdict=said, note=fare)


def _print_faults(result: Result) -> None:
    broken = [
        violation for violation in result.score.broken if violation.kind != "unplaced" and violation.student is None
    ]
    proofs = [reason for reason in result.reasons if reason.meeting is None and not reason.on_dates]
    sections: list[tuple[Text, Sequence[Message]]] = [
        (
            Text("No complete timetable exists:"),
            [_with_cells(reason) for reason in proofs],
        ),
        (
            Text("Left out:"),
            [_with_cells(reason) for reason in result.reasons if reason.meeting],
        ),
        (Text("Broken rules:"), [_fault(result.problem, violation) for violation in broken]),
        (ON_DATES, [_with_cells(reason) for reason in result.reasons if reason.on_dates]),
        (UNMET, by_offering(result.problem, result.score.broken)),
    ]
    for title, lines in sections:
        if lines:
            console.say()
            console.say(title)
            _print_list(lines, console.say)


def _fault(problem: Problem, violation: Violation) -> Text:
    """A violation in words. One on a date also names its cell, since that is where it is mended."""
    origins = (violation.origin,) if violation.dates and violation.origin else ()
    return _with_cells(Reason(text=scoring.describe(problem, violation), origins=origins))


def _print_advice(result: Result, explain: str) -> None:
    console.say()
    if all(violation.dates for violation in result.score.broken):
        console.say(
            Text("The weekly timetable is complete. Mend the dates or Changes, and keep it by solving with --from.")
        )
        return
    if all(violation.kind == "unenrolled" for violation in result.score.broken):
        console.say(Text("For the places that are lacking: {explain}", explain=explain))
        return
    if any(reason.meeting is None and not reason.on_dates for reason in result.reasons):
        console.say(Text("For the smallest changes that would help: {explain}", explain=explain))
        return
    if result.method == "paper" and any(violation.kind in UNKNOWN_TO_PAPER for violation in result.score.broken):
        console.say(
            Text(
                "The paper's method does not know limits, or rules between meetings. To keep them, leave out "
                "--method paper."
            )
        )
        return
    console.say(
        Text(
            "A longer search (--time) may do better. To learn whether a complete timetable exists: {explain}",
            explain=explain,
        )
    )


def _print_goals(result: Result) -> None:
    goals = [goal for goal in scoring.summarise(result.problem, result.score) if goal.goal not in STABILITY_GOALS]
    if not goals:
        return
    cost = number(cost_apart(result.score)[0])
    console.say()
    if not (unmet := sorted((goal for goal in goals if goal.cost), key=lambda goal: -goal.cost)):
        console.say(Text("Cost 0: every goal is met."))
        return
    console.say(Text("Cost {cost} (lower is better):", cost=cost))
    console.say_table(((number(goal.cost), goal.title, goal.words) for goal in unmet), align=">")
    if met := len(goals) - len(unmet):
        console.say(Text.plural("  The other goal is met in full.", "  The other {n} goals are met in full.", met))
    print_unavoidable(result.problem, result.score)


def print_unavoidable(problem: Problem, score: Score) -> None:
    if floors := unavoidable(problem, score):
        console.say(f"  {console.words(unavoidable_text(floors))}")


def _print_changes(problem: Problem, changes: Sequence[Change]) -> None:
    console.say()
    if not changes:
        console.say(Text("Nothing moved."))
        return
    console.say(Text.plural("{n} meeting changed:", "{n} meetings changed:", len(changes)))

    def place(at: Placement | None, otherwise: Text) -> Message:
        return otherwise if at is None else place_text(problem, at)

    rows = []
    for change in changes[:MOST_CHANGES]:
        course = problem.course[change.meeting.course]
        gone = Text("removed") if change.meeting.number > len(course.lengths) else Text("left out")
        name = f"{course.term} {course_name(problem, course.id)}".strip()
        rows.append((name, place(change.before, Text("new")), "->", place(change.after, gone)))
    console.say_table(rows)
    _print_rest(len(changes) - MOST_CHANGES, console.say)


def _print_hall_changes(result: Result) -> None:
    exams, rows = result.hall_changes, []
    console.say(
        Text.plural(
            "{n} exam stays in place, with other invigilators or seats:",
            "{n} exams stay in place, with other invigilators or seats:",
            len(exams),
        )
    )
    for exam in exams[:MOST_CHANGES]:
        names = (name for hall in result.timetable.placements[exam].halls for name in hall.invigilators)
        rows.append((course_name(result.problem, exam.course), ", ".join(names)))
    console.say_table(rows)
    _print_rest(len(exams) - MOST_CHANGES, console.say)


def _print_section_changes(problem: Problem, changes: Sequence[SectionChange]) -> None:
    n = len({change.student for change in changes})
    console.say()
    console.say(Text.plural("{n} student changed sections:", "{n} students changed sections:", n))
    console.say_table(
        (
            change.student,
            section_codes(problem, change.before) or Text("new"),
            "->",
            section_codes(problem, change.after) or Text("no place"),
        )
        for change in changes[:MOST_CHANGES]
    )
    _print_rest(len(changes) - MOST_CHANGES, console.say)


def _effort(result: Result) -> Text:
    runs, moves, seconds = len(result.restarts), f"{result.moves:,}", f"{result.search_seconds:.3f}"
    if result.search_seconds >= 1:
        seconds = f"{result.search_seconds:.1f}"
    return Text.plural(
        "Found after {seconds} s ({n} run, {moves} moves, seed {seed}).",
        "Found after {seconds} s ({n} runs, {moves} moves, seed {seed}).",
        runs,
        seconds=seconds,
        moves=moves,
        seed=result.seed,
    )


def _with_cells(reason: Reason) -> Text:
    cells = list(dict.fromkeys(origin.cell for origin in reason.origins if origin.cell))
    if not cells:
        return reason.text
    where = ", ".join(cells[:MOST_CELLS]) + ", ..." * (len(cells) > MOST_CELLS)
    return Text("{reason}\n    ({where})", reason=reason.text, where=where)


def _print_list(lines: Sequence[Message], say: Callable[[Message], None]) -> None:
    for line in lines[:MOST_LISTED]:
        say(f"  - {console.words(line)}")
    _print_rest(len(lines) - MOST_LISTED, say)


def _print_rest(rest: int, say: Callable[[Message], None]) -> None:
    if rest > 0:
        say(Text("  and {rest:,} more, listed in result.json", rest=rest))
