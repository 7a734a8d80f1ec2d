"""Offerings with fewer places than requests. They keep no meeting from its time, so they stop no search."""

from __future__ import annotations

from collections import Counter, defaultdict
from math import inf

from ...model import Meeting, Offering, Problem, Reason, Text
from ...model.students import Configuration, Part
from .. import wording


def short_of_places(problem: Problem) -> list[Reason]:
    """A reason for each offering, or section that is asked for by name, that cannot take all who ask for it."""
    asked = Counter(name for student in problem.students for name in student.requests)
    found = [
        shortage(problem, offering, asked[offering.id], int(places))
        for offering in problem.offerings
        if asked[offering.id]
        and (places := sum(_most_students(problem, parts) for parts in offering.configurations)) < asked[offering.id]
    ]
    counted = {section for reason in found for section in reason.courses}
    for section, n_asked in Counter(name for student in problem.students for name in student.named).items():
        if section not in counted and (limit := problem.course[section].limit) is not None and limit < n_asked:
            found.append(shortage(problem, Offering(id=section, configurations=(((section,),),)), n_asked, limit))
    return found


def shortage(problem: Problem, offering: Offering, n_asked: int, n_places: int) -> Reason:
    name = wording.course(problem, offering.id) if offering.sections == [offering.id] else offering.id
    text = Text(
        "{name} is asked for by {students}, but has places for at most {n_places}. A timetable can still be "
        "made, with at least {requests} listed as unmet",
        name=name,
        students=Text.plural_in("a number of people", "{n} student", "{n} students", n_asked),
        n_places=n_places,
        requests=Text.plural_in("a number of people", "{n} request", "{n} requests", n_asked - n_places),
    )
    return wording.reason(problem, text, (Meeting(section, 1) for section in offering.sections), column="limit")


def _most_students(problem: Problem, parts: Configuration) -> float:
    """No more than any part takes, where a section takes no more than its parent, nor than can follow it."""
    home = {section: part for part in parts for section in part}
    most = {section: inf if (limit := problem.course[section].limit) is None else limit for section in home}

    def places(part: Part, among: Part | None = None) -> dict[str | None, float]:
        """The places in a part's sections, by parent. A parent that is not in the part `among` counts as None."""
        found: dict[str | None, float] = defaultdict(float)
        for section in part:
            parent = problem.course[section].parent
            found[parent if among is None or parent in among else None] += most[section]
        return found

    for _ in parts:
        for part in parts:
            for above in {home[parent] for parent in places(part) if parent is not None}:
                below = places(part, above)
                most.update({parent: min(most[parent], below[parent] + below[None]) for parent in above})
    return min(
        sum(n if parent is None else min(n, most[parent]) for parent, n in places(part).items()) for part in parts
    )
