"""What `tt check` prints. The broken rules come first; the verdict comes last, where the terminal stops."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from tt_core import scoring
from tt_core.model import Origin, Problem, Reason, Resource, Score, Text, Violation
from tt_core.model.problem import overlapping_terms
from tt_core.model.text import Column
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
        (each.origin.cell, _short(each.header), "->", each.taken_for or unread, _short(each.sample)) for each in columns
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
    for each in tallies:
        weeks = WORDS.get(each.weeks, Text.verbatim(""))
        short = [days[day] for day in each.short]
        flag = Text("! {days}: fewer than {most}", days=Text.joined(short), most=each.most)
        label = Text.joined([each.term, weeks] if each.weeks else [each.term], " ")
        rows.append((label, *map(str, each.counts.values()), flag if short else ""))
    console.say_table(rows, align="<" + ">" * len(tallies[0].counts))
    if any(each.short and not each.weeks for each in tallies):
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


def say_score(problem: Problem, score: Score, on_dates: Sequence[Reason] = ()) -> None:
    left_out = [each for each in score.broken if each.kind == "unplaced"]
    broken = [each for each in score.broken if each.kind != "unplaced" and each.student is None]
    for title, violations in (
        (Text("Broken rules:"), broken),
        (Text("Not placed:"), left_out),
    ):
        if violations:
            console.say(title)
            for each in violations:
                of_courses = (problem.course[meeting.course].origin for meeting in each.meetings)
                _say_item(
                    scoring.describe(problem, each), [each.origin] if each.constraint or each.dates else of_courses
                )
            console.say()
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
    for each in violations:
        if each.resource:
            whose[each.resource, weeks_of(problem, each)].append(each)
        else:
            others.append(each)
    alike: dict[tuple[Resource, Text, frozenset[int]], list[Layers]] = defaultdict(list)  # weeks that read the same
    for (who, weeks), some in whose.items():
        alike[who, in_units(problem.week, some), frozenset(slot for each in some for slot in each.slots)].append(weeks)
    priced = []
    for (who, _, slots), kinds in alike.items():
        some = [each for weeks in kinds for each in whose[who, weeks]]
        when = week_and_time(weeks_name(problem, frozenset().union(*kinds)), times(problem.week, slots))
        priced.append((sum(each.cost for each in some), resource_name(who), in_units(problem.week, some), when))
    rows: list[Sequence[Message]] = [(number(row[0]), *row[1:]) for row in sorted(priced, key=lambda row: -row[0])]
    console.say_table(rows, align=">")
    others.sort(key=lambda each: -each.cost)
    shown = others[:MOST_ABOUT_STUDENTS] if violations[0].kind in ("student clash", "crowding") else others
    console.say_table(((number(each.cost), scoring.describe(problem, each)) for each in shown), align=">")
    if len(shown) < len(others):
        _say_rest(len(others))
