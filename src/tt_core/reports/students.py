"""What is said about students where none of them may be named, or where they are too many to list."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from ..model import Problem, SectionChange, Text, Violation


def offering_names(problem: Problem) -> dict[str, str]:
    """By id, what people call each: the name that its sections share, with the id if that adds anything."""
    found = {}
    for offering in problem.offerings:
        names = {problem.course[section].name for section in offering.sections}
        name = names.pop() if len(names) == 1 else offering.id
        found[offering.id] = name if offering.id in name else f"{name} [{offering.id}]"
    for code in {code for student in problem.students for code in student.codes.values()}:
        found.setdefault(code, code)
    return found


def without_name(violation: Violation) -> Text:
    """The words for a violation about one student, without the student's name."""
    what = violation.offering
    return Text("a student has sections of {what} that do not go together, or that they did not ask for", what=what)


def by_offering(problem: Problem, violations: Iterable[Violation]) -> list[Text]:
    """A line for each offering that students lack or have wrongly, the worst first."""
    counts = Counter(
        (violation.kind, violation.offering or "") for violation in violations if violation.student is not None
    )
    names = offering_names(problem) if counts else {}
    lines = []
    for (kind, offering), n in counts.most_common():
        name = names.get(offering, offering)
        if kind == "unenrolled":
            line = Text.plural("{name}: no place for {n} student", "{name}: no place for {n} students", n, name=name)
        else:
            line = Text.plural(
                "{name}: wrong sections for {n} student", "{name}: wrong sections for {n} students", n, name=name
            )
        lines.append(line)
    return lines


def section_codes(problem: Problem, sections: Iterable[str]) -> str:
    codes = (problem.course[section].listings[0].code if section in problem.course else section for section in sections)
    return " + ".join(dict.fromkeys(codes))


def section_moves(problem: Problem, changes: Iterable[SectionChange]) -> list[tuple[int, str, str]]:
    """How many students went from which sections to which, the most first."""
    counts = Counter((change.before, change.after) for change in changes)
    return [(n, section_codes(problem, old), section_codes(problem, new)) for (old, new), n in counts.most_common()]
