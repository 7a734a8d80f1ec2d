"""What each team adds to its lesson, and the shadows through which a teacher's limits see their lessons."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ....model.entities import Team
from ...common import NONE
from ...common.staff import Post, StaffArrays
from ..kernel.arrays import RosterArrays
from .draft import Draft, Lesson
from .records import bounds, integers, records


class Rosters:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._staff = draft, draft.staff
        self._posts: dict[str, list[Post]] = {name: [] for name in sorted(self._staff.candidates)}  # by teacher
        for post in self._staff.numbered:
            for name in dict.fromkeys(chain(*post.teams)):
                if name in self._posts:
                    self._posts[name].append(post)
        pairs = ((name, post.course.id) for name, posts in self._posts.items() for post in posts)
        self._shadows = {pair: number for number, pair in enumerate(pairs)}
        self._limits: dict[tuple[str, str], list[int]] = defaultdict(list)  # by teacher and course
        self._rows: dict[bytes, int] = {}
        self._n_prices = 0

    def join(self, teacher: str, courses: Iterable[str], limit: int) -> list[int]:
        """Put a candidate's lessons in a limit. Returns the spots of their shadows."""
        own = [(teacher, course) for course in courses if (teacher, course) in self._shadows]
        for pair in own:
            self._limits[pair].append(limit)
        return [len(self._draft.lessons) + self._shadows[pair] for pair in own]

    def arrays(self, staff: StaffArrays, of_lessons: list[list[int]]) -> tuple[RosterArrays, list[int]]:
        """The rosters' arrays, and the teams' lists of limits, which follow the lessons' lists in one array."""
        castings, charges, limits, shadow_of = [], list[tuple[int, int]](), list[int](), list[int]()
        first = sum(map(len, of_lessons))
        for post in self._staff.numbered:
            course = post.course.id
            lesson = self._draft.of_course[course][0]
            for team in post.teams:
                limit_at, charge_at = first + len(limits), len(charges)
                limits += chain(of_lessons[lesson.index], *(self._limits.get((name, course), ()) for name in team))
                charges += self._charges(post, team, lesson)
                shadow_of += (self._shadows[name, course] for name, _ in self._staff.duties(post, team))
                prices = self._draft.team_prices(post, team, lesson)
                row = self._row(prices) if prices.any() else NONE
                castings.append((row, limit_at, first + len(limits), charge_at, len(charges)))
        shadows = records("shadows", ((self._draft.of_course[course][0].index, 0) for _, course in self._shadows))
        shadows["weeks"][shadow_of] = staff.duties["weeks"]
        arrays = RosterArrays(
            castings=records("castings", castings),
            prices=np.frombuffer(b"".join(self._rows), np.int64),
            charges=records("charges", charges),
            shadows=shadows,
            bounds=integers(bounds(self._posts.values())),
            shadow_of=integers(shadow_of),
            lesson_of=integers(self._draft.of_course[post.course.id][0].index for post in self._staff.numbered),
        )
        return arrays, limits

    def _charges(self, post: Post, team: Team, lesson: Lesson) -> Iterable[tuple[int, int]]:
        for name in team:
            ledger = self._staff.ledger(name, post.course.id)
            wishes = [rule for rule in (*post.time_rules.get(name, ()), *post.wishes.get(name, ())) if rule.goal]
            if ledger != NONE and wishes:
                yield ledger, self._row(self._draft.time_prices(wishes, lesson))

    def _row(self, prices: NDArray[np.int64]) -> int:
        """Equal rows are stored once."""
        if (key := prices.tobytes()) not in self._rows:
            self._rows[key] = self._n_prices
            self._n_prices += len(prices)
        return self._rows[key]
