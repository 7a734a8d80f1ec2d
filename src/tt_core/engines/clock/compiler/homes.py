"""The sections that students had in an earlier timetable, and the price of leaving them."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field

from ....model import KeepSections
from .draft import Draft
from .sections import Sections


@dataclass
class Homes:
    """Empty if leaving is free."""

    of_request: list[tuple[int, ...]] = field(default_factory=list)
    sections: list[int] = field(default_factory=list)
    leaver_price: int = 0
    leaving_price: int = 0


def list_homes(draft: Draft, seated: Sections, settled: Container[str]) -> Homes:
    wishes = [
        constraint
        for constraint in draft.constraints
        if isinstance(constraint, KeepSections) and draft.price(constraint)
    ]
    if not wishes:
        return Homes()
    homes = Homes(
        leaver_price=sum(draft.price(wish) for wish in wishes if wish.flat),
        leaving_price=sum(draft.price(wish) for wish in wishes if not wish.flat),
    )
    offering_of = {section: offering.id for offering in draft.problem.offerings for section in offering.sections}
    student_at = {at: (number, name) for number, (name, (at, end)) in enumerate(seated.diaries.items()) if at < end}
    for seat_at, _, diary_at, *_ in seated.requests:
        number, name = student_at[diary_at]
        offering = offering_of[draft.lessons[seated.taken[seat_at]].course.id]
        earlier = (section for section in wishes[0].sections.get(name, ()) if offering_of.get(section) == offering)
        at = len(homes.sections)
        homes.sections += (draft.of_course[section][0].index for section in earlier)
        homes.of_request.append((number, at, len(homes.sections), name in settled))
    return homes
