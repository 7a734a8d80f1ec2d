"""Whole sentences, with the cells that they point at."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...model import Constraint, Meeting, Origin, Problem, Reason, Text
from .rules import rule_text

MOST_CLAUSES = 4
_OUR_OPENINGS = ("class", "room", "rooms", "meeting", "every", "the", "students")


def sentence(clause: Text) -> Text:
    """A clause with a full stop. Names keep their case, so only our own opening words are capitalised."""
    worded = Text("{clause}.", clause=clause).in_each_language()
    for language, words in worded.items():
        if words.partition(" ")[0] in _OUR_OPENINGS:
            worded[language] = words[0].upper() + words[1:]
    return Text.stored(worded)


def distinct(origins: Iterable[Origin | None]) -> tuple[Origin, ...]:
    return tuple(dict.fromkeys(filter(None, origins)))


def reason(
    problem: Problem,
    statement: Text,
    meetings: Iterable[Meeting],
    rules: Sequence[Constraint] = (),
    *,
    first: Sequence[Text] = (),
    cited: Sequence[Constraint] = (),
    column: str = "",
    excess: int = 0,
) -> Reason:
    """A statement, followed by the clauses `first` and by what `rules` ask.

    It points at the cells of those rules and of the `cited` ones, then at the courses' rows or one `column` of them.
    """
    asked = (rule_text(problem, rule) for rule in {id(rule): rule for rule in rules}.values())
    if clauses := list(dict.fromkeys([*first, *asked])):
        if len(clauses) > MOST_CLAUSES:
            clauses[MOST_CLAUSES - 1 :] = [Text("and {n} more rules", n=len(clauses) - MOST_CLAUSES + 1)]
        causes = Text.joined(clauses, Text("; "))
        statement = Text("{statement}: {causes}", statement=statement, causes=causes)
    ids = tuple(dict.fromkeys(meeting.course for meeting in meetings))
    rows = (problem.course[course].origin for course in ids)
    cells = [*(rule.origin for rule in (*rules, *cited)), *(row.at(column) if row and column else row for row in rows)]
    return Reason(text=sentence(statement), courses=ids, origins=distinct(cells), excess=excess)
