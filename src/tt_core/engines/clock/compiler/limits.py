"""Limits on the shape of a week, each with its lessons."""

from __future__ import annotations

from ....model import Limit, Measure
from ....model.staff_rules import IfChosen
from ...common import NONE
from ..abilities import MEASURES
from ..kernel.arrays import RULE
from .crowds import Crowds
from .draft import Draft
from .rosters import Rosters

MOST_VISITED = 64  # lessons of a limit; more are a crowd
_OF_EACH_MEETING = (Measure.LENGTHS, Measure.MEETINGS)  # other measures count two at one time as one


def list_limits(
    draft: Draft, rosters: Rosters, crowds: Crowds
) -> tuple[list[tuple[int, ...]], list[int], list[list[int]]]:
    """The records, their members end to end, and each lesson's limits."""
    rows: list[tuple[int, ...]] = []
    members: list[int] = []
    of_lessons: list[list[int]] = [[] for _ in draft.lessons]
    for constraint in draft.constraints:
        limit = constraint.over(constraint.courses or ()) if isinstance(constraint, IfChosen) else constraint
        if isinstance(limit, Limit):
            crowd = NONE
            if limit is not constraint and limit.subject and limit.subject.name in draft.staff.candidates:
                own = rosters.join(limit.subject.name, limit.courses or (), len(rows))
            else:
                own = [lesson.index for lesson in draft.covered(limit.courses)]
                for index in own:
                    of_lessons[index].append(len(rows))
                if len(own) > MOST_VISITED and limit.measure not in _OF_EACH_MEETING:
                    crowd = crowds.number(own)
            price = RULE if limit.goal is None else draft.price(limit)
            shape = (
                limit.per_day,
                limit.per_week,
                limit.size,
                limit.pause,
                limit.flat,
                limit.scale,
                draft.staff.ledger_of(limit),
            )
            rows.append((price, len(members), len(members) + len(own), MEASURES.index(limit.measure), *shape, crowd))
            members += own
    return rows, members, of_lessons
