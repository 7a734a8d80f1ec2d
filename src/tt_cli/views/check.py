"""What `tt check` prints. The broken rules come first; the verdict comes last, where the terminal stops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from tt_core import scoring
from tt_core.model import Origin, Problem, Reason, Resource, Score, Text, Violation
from tt_core.model.notes import Column
from tt_core.model.problem import overlapping_terms
from tt_core.reports.students import by_offering
from tt_core.reports.words import WORDS
from tt_core.scoring.phrases import number, resource_name, times
from tt_core.scoring.summary import in_units
from tt_core.scoring.weeks import Layers, week_and_time, weeks_name, weeks_of
from tt_core.spelling.notation import notation

from .. import console
from ..console import Message
from .sizes import placing, verdict
from .solve import ON_DATES, UNMET, n_unmet, print_not_covered, print_unavoidable, with_requests

MOST_CELLS = 8
MOST_LETTERS = 30
MOST_ABOUT_STUDENTS = 20  # lines: there can be one for each student, or for each two courses


def say_input(problem: Problem, reasons: Sequence[Reason], explain: str) -> None:
    console.say(notation(problem.week).size_text(problem))
    _say_columns(problem.columns)
    _say_terms(problem)
    _say_weekdays(problem)
    print_not_covered(problem)
    if not reasons:
        console.say(
            Text("No mistake found, and counting finds no contradiction. Only a search can show that everything fits.")
        )
        return
    console.say()
    console.say(Text("Impossible: no timetable can keep every rule."))
    for reason in reasons:
        _say_item(reason.text, reason.origins)
    console.say(Text("For the smallest changes that would help: {explain}", explain=explain))


def _say_columns(columns: Sequence[Column]) -> None:
    if not columns:
        return
    console.say()
    console.say(Text("Columns, and what each was taken for:"))
    unread = Text("(not read)")
    console.say_table(
        (column.origin.cell, _short(column.header), "->", column.taken_for or unread, _short(column.sample))
        for column in columns
    )
    console.say()


def _short(text: str) -> str:
    return text if len(text) <= MOST_LETTERS else text[: MOST_LETTERS - 1] + "…"


def _say_terms(problem: Problem) -> None:
    overlaps = term_overlaps(problem)
    if len(overlaps) < 2:
        return
    console.say(Text("Terms, and those whose courses can clash with theirs:"))
    alone = Text("overlaps no other")
    console.say_table(
        (name, Text("overlaps {terms}", terms=Text.joined(others)) if others else alone)
        for name, others in overlaps.items()
    )
    console.say()


def _say_weekdays(problem: Problem) -> None:
    tallies, days = list(problem.calendar.tallies.values()), problem.week.days
    if not tallies:
        return
    console.say(Text("How many times each day's timetable runs:"))
    rows: list[Sequence[Message]] = [("", *(days[day] for day in tallies[0].counts), "")]
    for tally in tallies:
        weeks = WORDS.get(tally.weeks, Text.verbatim(""))
        short = [days[day] for day in tally.short]
        flag = Text("! {days}: fewer than {most}", days=Text.joined(short), most=tally.most)
        label = Text.joined([tally.term, weeks] if tally.weeks else [tally.term], " ")
        rows.append((label, *map(str, tally.counts.values()), flag if short else ""))
    console.say_table(rows, align="<" + ">" * len(tallies[0].counts))
    if any(tally.short and not tally.weeks for tally in tallies):
        console.say(Text('To even them out, use "swap days" or "teaching days" on the Terms sheet.'))
    console.say()


def term_overlaps(problem: Problem) -> dict[str, list[str]]:
    """Each term with the others that it overlaps."""
    weekly = {course.term for course in problem.courses if course.lengths}
    found: dict[str, list[str]] = {term.name: [] for term in problem.terms if term.name and term.name in weekly}
    for a, b in overlapping_terms(problem):
        found.setdefault(a, []).append(b)
        found.setdefault(b, []).append(a)
    return found


def _say_item(text: Text, origins: Iterable[Origin | None]) -> None:
    cells = list(dict.fromkeys(origin.cell for origin in origins if origin and origin.cell))
    where = f"  [{', '.join(cells[:MOST_CELLS])}{', ...' * (len(cells) > MOST_CELLS)}]" if cells else ""
    console.say(f"  - {console.words(text)}{where}")


def _say_violations(problem: Problem, title: Text, violations: list[Violation]) -> None:
    if not violations:
        return
    console.say(title)
    for violation in violations:
        if violation.constraint or violation.dates:
            origins = [violation.origin]
        else:
            origins = [problem.course[meeting.course].origin for meeting in violation.meetings]
        _say_item(scoring.describe(problem, violation), origins)
    console.say()


def _say_goals(problem: Problem, score: Score) -> None:
    """Print the unmet wishes of each goal, and then the table of costs. The dearest goal comes first."""
    goals = sorted(scoring.summarise(problem, score), key=lambda goal: -goal.cost)
    unmet: dict[str | None, list[Violation]] = defaultdict(list)
    for violation in score.violations:
        unmet[violation.goal].append(violation)
    for goal in goals:
        if unmet[goal.goal]:
            console.say(f"{console.words(goal.title)}:")
            _say_by_whom(problem, unmet[goal.goal])
            console.say()
    if goals:
        cost = number(score.soft)
        console.say(Text("Cost {cost} (lower is better):", cost=cost))
        console.say_table(((number(goal.cost), goal.title, goal.words) for goal in goals), align=">")
        print_unavoidable(problem, score)
        console.say()


def say_score(problem: Problem, score: Score, on_dates: Sequence[Reason] = ()) -> None:
    left_out = [violation for violation in score.broken if violation.kind == "unplaced"]
    broken = [violation for violation in score.broken if violation.kind != "unplaced" and violation.student is None]
    _say_violations(problem, Text("Broken rules:"), broken)
    _say_violations(problem, Text("Not placed:"), left_out)
    if on_dates:
        console.say(ON_DATES)
        for reason in on_dates:
            _say_item(reason.text, reason.origins)
        console.say()
    if lines := by_offering(problem, score.broken):
        console.say(UNMET)
        for line in lines[:MOST_ABOUT_STUDENTS]:
            _say_item(line, ())
        _say_rest(len(lines))
        console.say(Text("  --json names the students."))
        console.say()
    _say_goals(problem, score)
    total = sum(len(course.lengths) for course in problem.courses)
    if not score.broken:
        print_not_covered(problem)
    unmet_requests = n_unmet(score)
    n_broken = score.hard - len(left_out) - unmet_requests
    complete = not (left_out or n_broken or unmet_requests)
    detail = placing(problem.week, total, total - len(left_out), n_broken, complete=complete)
    console.say(with_requests(verdict(Text("Complete") if complete else Text("Incomplete"), detail), problem, score))


def _say_rest(n_lines: int) -> None:
    if (rest := n_lines - MOST_ABOUT_STUDENTS) > 0:
        console.say(Text("  and {rest:,} more, listed by --json", rest=rest))


def _say_by_whom(problem: Problem, violations: Sequence[Violation]) -> None:
    """One goal: a row for each teacher or class in each kind of week, and for each wish about courses alone."""
    whose: dict[tuple[Resource, Layers], list[Violation]] = defaultdict(list)
    others = []
    for violation in violations:
        if violation.resource:
            whose[violation.resource, weeks_of(problem, violation)].append(violation)
        else:
            others.append(violation)
    alike: dict[tuple[Resource, Text, frozenset[int]], list[Layers]] = defaultdict(list)  # weeks that read the same
    for (who, weeks), some in whose.items():
        alike[
            who, in_units(problem.week, some), frozenset(slot for violation in some for slot in violation.slots)
        ].append(weeks)
    priced = []
    for (who, _, slots), kinds in alike.items():
        some = [violation for weeks in kinds for violation in whose[who, weeks]]
        when = week_and_time(weeks_name(problem, frozenset().union(*kinds)), times(problem.week, slots))
        priced.append(
            (sum(violation.cost for violation in some), resource_name(who), in_units(problem.week, some), when)
        )
    rows: list[Sequence[Message]] = [(number(row[0]), *row[1:]) for row in sorted(priced, key=lambda row: -row[0])]
    console.say_table(rows, align=">")
    others.sort(key=lambda violation: -violation.cost)
    shown = others[:MOST_ABOUT_STUDENTS] if violations[0].kind in ("student clash", "crowding") else others
    console.say_table(
        ((number(violation.cost), scoring.describe(problem, violation)) for violation in shown), align=">"
    )
    if len(shown) < len(others):
        _say_rest(len(others))
