"""Cut a problem down to some of its terms."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..model import InputError, Note, Problem, Relation, Text, Timetable
from ..model.constraints import without_courses
from ..model.staff_rules import DifferentTeachers, SameTeacher
from ..model.term_overlaps import term_identity
from ..spelling.names import key
from ..spelling.notation import notation


def select_terms(problem: Problem, names: Iterable[str] | None) -> tuple[Problem, tuple[Note, ...]]:
    """The named terms and all that are bound to them, with a note if there are such.

    A term that overlaps a chosen one competes for its teachers and rooms, and a relation ties its courses' terms
    together: a timetable made without them could not be used.
    """
    if not (wanted := [names] if isinstance(names, str) else list(names or ())):
        return problem, ()
    present = list(dict.fromkeys(course.term for course in problem.courses))
    chosen = list(dict.fromkeys(_find(problem, name, present) for name in wanted))
    kept = set(chosen)
    ties = list(_ties(problem))
    while grown := [tie for tie in ties if tie & kept and not tie <= kept]:
        kept.update(*grown)
    notes = []
    if added := [term for term in present if term in kept and term not in chosen]:
        text = Text.plural(
            "{added} included too: overlapping weeks or a rule bind it to {chosen}",
            "{added} included too: overlapping weeks or a rule bind them to {chosen}",
            len(added),
            added=Text.joined(added),
            chosen=Text.joined(chosen),
        )
        notes.append(Note(text))
    return problem if kept.issuperset(present) else _without_terms(problem, set(present) - kept), tuple(notes)


def _without_terms(problem: Problem, gone: set[str]) -> Problem:
    dropped = {course.id for course in problem.courses if course.term in gone}
    narrowed = (without_courses(constraint, dropped) for constraint in problem.constraints)
    offerings = tuple(offering for offering in problem.offerings if dropped.isdisjoint(offering.sections))
    offered = {offering.id for offering in offerings}
    students = (
        replace(student, requests=tuple(request for request in student.requests if request in offered))
        for student in problem.students
    )
    return replace(
        problem,
        offerings=offerings,
        students=tuple(student for student in students if student.requests),
        courses=tuple(course for course in problem.courses if course.id not in dropped),
        terms=tuple(term for term in problem.terms if term.name not in gone),
        changes=tuple(change for change in problem.changes if dropped.isdisjoint(change.courses)),
        intensives=tuple(intensive for intensive in problem.intensives if intensive.course not in dropped),
        constraints=tuple(constraint for constraint in narrowed if constraint.courses != ()),
    )


def narrow_timetable(timetable: Timetable, whole: Problem, chosen: Problem) -> Timetable:
    """Without the meetings of the terms that were not chosen, which would look like removed courses."""
    dropped = whole.course.keys() - chosen.course.keys()
    if not dropped:
        return timetable
    placements = {m: at for m, at in timetable.placements.items() if m.course not in dropped}
    enrolments = {name: tuple(c for c in courses if c not in dropped) for name, courses in timetable.enrolments.items()}
    return replace(
        timetable,
        placements=placements,
        enrolments={name: own for name, own in enrolments.items() if own},
        on_dates=frozenset(choice for choice in timetable.on_dates if choice.course not in dropped),
    )


def _find(problem: Problem, name: str, present: list[str]) -> str:
    if found := [term for term in present if term == name] or [term for term in present if key(term) == key(name)]:
        return found[0]
    if found := [term for term in present if term and term_identity(term) == term_identity(name)]:
        return found[0]
    if named := [term for term in present if term]:
        text = Text("no course is in a term “{name}”; the terms are {terms}", name=name, terms=Text.joined(named))
    else:
        text = notation(problem.week).no_terms.filled(name=name)
    raise InputError([Note(text)], problem.language)


def _ties(problem: Problem) -> Iterator[set[str]]:
    """Sets of terms that must be solved together."""
    by_part: dict[str, set[str]] = defaultdict(set)
    for term in {course.term for course in problem.courses if course.lengths}:
        for part in problem.term_parts[term]:
            by_part[part].add(term)
    yield from by_part.values()
    yield from _ties_on_dates(problem)
    yield from ({problem.course[course].term for course in offering.sections} for offering in problem.offerings)
    for rule in problem.constraints:
        is_tie = isinstance(rule, Relation | SameTeacher | DifferentTeachers)
        if is_tie and rule.courses and (rule.goal is None or problem.price(rule)):
            others = rule.others or () if isinstance(rule, Relation) else ()
            yield {problem.course[course].term for course in (*rule.courses, *others)}


def _ties_on_dates(problem: Problem) -> Iterator[set[str]]:
    """A make-up or a session may fall among the meetings of another term."""
    wanted = [(intensive.course, intensive.dates) for intensive in problem.intensives]
    wanted += [(change.courses[0], change.dates) for change in problem.changes if change.kind == "add"]
    by_date = defaultdict(set)
    for course, dates in wanted:
        for date in dates:
            by_date[date].add(problem.course[course].term)
    weekly = {course.term for course in problem.courses if course.lengths}
    for date, terms in by_date.items():
        yield terms | {term for term in weekly if date in problem.calendar.days(term)}
