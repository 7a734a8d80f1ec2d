"""The units whose teachers the kernel has to know, and what each team adds to each of their lessons."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ....model import TimeRule
from ....model.entities import Team
from ...common import NONE, Records
from ...common.staff import Post
from ..kernel.arrays import CLOSED, Arrays, CrewArrays
from .columns import Column, from_tuples, joined, records
from .draft import Draft, Lesson, Member, Unit
from .times import touching, units_by_start

CREW_FIELDS = ("start_at", "n_starts", "cost_row", "member_at", "plain_end", "member_end", "simple")
CASTING_FIELDS = (
    "cost_row", "member_at", "plain_end", "member_end", "vertex_at", "vertex_end", "charge_at", "charge_end",
)  # fmt: skip
Casting = tuple[int, ...]


def narrow_teams(draft: Draft) -> None:
    """Drop the teams that leave a lesson no start, and the starts that no team can take."""
    for post in draft.staff.posts.values():
        lessons = draft.lessons_of[post.course.id]
        if post.course.teacher_choices:
            free = {team: [_free_starts(post, team, lesson) for lesson in lessons] for team in post.teams}
            post.teams = [team for team in post.teams if all(free[team])] or [
                team for team in post.teams if any(free[team])
            ]
            for index, lesson in enumerate(lessons):
                lesson.starts = 0
                for team in post.teams:
                    lesson.starts |= free[team][index]


def _rules_for(rules: Iterable[TimeRule], lesson: Lesson) -> list[TimeRule]:
    return [rule for rule in rules if rule.meeting is None or rule.meeting == lesson.meeting.number]


def _free_starts(post: Post, team: Team, lesson: Lesson) -> int:
    starts = lesson.starts
    for teacher in team:
        for rule in _rules_for(post.time_rules.get(teacher, ()), lesson):
            if rule.goal is None:
                starts &= ~touching(rule.slots, 1 if rule.start_only else lesson.length)
    return starts


def number_posts(draft: Draft) -> None:
    """Number the posts. Call it once the lessons have their units."""
    for post in draft.staff.posts.values():
        if not any(lesson.unit for lesson in draft.lessons_of[post.course.id]):
            post.teams = []
    together = (tuple(lesson.course.id for lesson in unit.lessons) for unit in draft.units if unit.lessons[1:])
    for courses in dict.fromkeys(together) if draft.staff.candidates else ():
        draft.staff.keep_apart(courses)
    draft.staff.number()


def no_crews(draft: Draft) -> CrewArrays:
    nothing = np.zeros(0, np.int32)
    return CrewArrays(
        crews=records("crews", vertex_at=[NONE]),
        castings=records("castings", cost_row=[NONE]),
        charges=records("charges"),
        post_of=nothing,
        casting_of=nothing,
        lesson_bounds=nothing,
        lessons=nothing,
        timeline_bounds=_bounds(draft.ledger_timelines),
        timelines=joined(draft.ledger_timelines),
    )


def _bounds(lists: Iterable[Sequence[object]]) -> NDArray[np.int32]:
    return np.array([0, *accumulate(map(len, lists))], np.int32)


class CrewWriter:
    """Adds to arrays that are complete without the posts' teachers."""

    def __init__(self, draft: Draft, arrays: Arrays) -> None:
        self._draft, self._arrays, self._staff = draft, arrays, draft.staff
        self._members: list[Member] = []  # these three lists are appended to the arrays of their names
        self._vertices: list[int] = []
        self._charges: list[tuple[int, int]] = []
        self._teachers: dict[tuple[str, int], int] = {}  # their vertices, by teacher and layer
        self._rows: dict[tuple[object, ...], int] = {}
        self._known: dict[tuple[object, ...], Casting] = {}
        self._castings: list[Casting] = [(NONE, 0, 0, 0, 0, 0, 0, 0)]
        self._most: dict[Unit, list[int]] = defaultdict(lambda: [0, 0])  # members and words that its teams may add

    def arrays(self) -> Arrays:
        draft, arrays = self._draft, self._arrays
        post_of, casting_of = np.full((2, len(arrays.lessons)), NONE, np.int32)
        lessons = [[own for own in draft.lessons_of[post.course.id] if own.unit] for post in self._staff.numbered]
        for post, own in zip(self._staff.numbered, lessons, strict=True):
            for lesson in own:
                post_of[lesson.index], casting_of[lesson.index] = post.index, len(self._castings) - post.team_at
                self._cast(post, lesson)
        arrays = replace(
            arrays,
            members=np.concatenate((arrays.members, from_tuples("members", Member._fields, [self._members]))),
            vertices=np.concatenate((arrays.vertices, joined([self._vertices]))),
            word_bounds=np.append(arrays.word_bounds, np.full(len(self._teachers), len(arrays.words), np.int32)),
            crowdings=np.append(arrays.crowdings, np.zeros(len(self._teachers), arrays.crowdings.dtype)),
            start_costs=np.fromiter((cost for row in draft.start_costs for cost in row), np.int64),
        )
        arrays, crews = _with_own_rows(arrays, {unit.index: most for unit, most in self._most.items()})
        crew_arrays = replace(
            arrays.crews,
            crews=crews,
            castings=from_tuples("castings", CASTING_FIELDS, [self._castings]),
            charges=from_tuples("charges", ("ledger", "row"), [self._charges]),
            post_of=post_of,
            casting_of=casting_of,
            lesson_bounds=_bounds(lessons),
            lessons=joined([lesson.index for lesson in own] for own in lessons),
        )
        return replace(arrays, crews=crew_arrays)

    def _cast(self, post: Post, lesson: Lesson) -> None:
        assert lesson.unit
        castings = [self._casting(post, team, lesson) for team in post.teams]
        self._castings += castings
        most = self._most[lesson.unit]
        most[0] += max(end - at for _, at, _, end, *_ in castings)
        most[1] += max(self._n_words(at, end) for _, _, _, _, at, end, _, _ in castings)
        if post.course.teacher_choices:  # its rows are its own even if its teachers are busy in no week
            most[1] = max(1, most[1])

    def _n_words(self, at: int, end: int) -> int:
        """The words that the vertices from `at` to `end` take up. Neighbours in the list share a word if they can."""
        if end - at < 2:
            return end - at
        first = len(self._arrays.vertices)
        words = [vertex >> 6 for vertex in self._vertices[at - first : end - first]]
        return 1 + sum(map(int.__ne__, words, words[1:]))

    def _casting(self, post: Post, team: Team, lesson: Lesson) -> Casting:
        draft, course = self._draft, post.course.id
        rules = [_rules_for(post.time_rules.get(name, ()), lesson) for name in team]
        row = self._cost_row([rule for own in rules for rule in own], lesson.length)
        members = [member for name in team for member in lesson.members.get(name, ())]
        duties = [(name, layer) for name, layers in self._staff.duties(post, team) for layer in draft.layers[layers]]
        charges = []
        for name, own in zip(team, rules, strict=True) if self._staff.fairness else ():
            if (ledger := self._staff.ledger(name, course)) != NONE:
                wishes = [rule for rule in own if rule.goal] + _rules_for(post.wishes.get(name, ()), lesson)
                charges.append((ledger, self._cost_row(wishes, lesson.length)))
        key = (row, *members, None, *duties, None, *charges)
        return self._known.get(key) or self._known.setdefault(key, (row, *self._store(members, duties, charges)))

    def _store(self, members: list[Member], duties: list[tuple[str, int]], charges: list[tuple[int, int]]) -> Casting:
        member_at, vertex_at = (
            len(self._arrays.members) + len(self._members),
            len(self._arrays.vertices) + len(self._vertices),
        )
        plain = [member for member in members if member.table != NONE]
        self._members += (*plain, *(member for member in members if member.table == NONE))
        first = len(self._draft.neighbours)
        self._vertices += (self._teachers.setdefault(duty, first + len(self._teachers)) for duty in duties)
        self._charges += charges
        return (
            *(member_at, member_at + len(plain), member_at + len(members)),
            *(vertex_at, vertex_at + len(duties)),
            *(len(self._charges) - len(charges), len(self._charges)),
        )

    def _cost_row(self, rules: list[TimeRule], length: int) -> int:
        if not rules:
            return NONE
        if (key := (length, *map(id, rules))) not in self._rows:
            costs = [0] * self._draft.week.n_slots
            for rule in sorted(rules, key=lambda rule: rule.goal is None):
                price = self._draft.price(rule)
                for start, units in units_by_start(rule, length).items():
                    costs[start] = costs[start] + price * units if rule.goal else CLOSED
            self._rows[key] = self._draft.cost_row(costs)
        return self._rows[key]


def _with_own_rows(arrays: Arrays, most: dict[int, list[int]]) -> tuple[Arrays, Records]:
    """Give each of these units a crew, and copies of its rows with room for so many more members and words."""
    units = arrays.units.copy()
    indices = np.array(list(most), np.intp)
    more_members, more_words = np.array(list(most.values()), np.int64).reshape(-1, 2).T
    units["crew"][indices] = 1 + np.arange(len(indices))
    changing = more_members + more_words > 0
    crews = records(
        "crews",
        vertex_at=np.concatenate(([NONE], np.where(changing, units["vertex_at"][indices], NONE))),
        n_teacher_words=np.concatenate(([0], more_words)),
        **{field: np.concatenate(([0], units[field][indices])) for field in CREW_FIELDS},
    )
    indices, more_members, more_words = indices[changing], more_members[changing], more_words[changing]
    own, n_slots = units[indices], np.full(len(indices), arrays.n_slots)
    starts, own["start_at"] = _copies(arrays.starts, own["start_at"], own["n_starts"], 0)
    start_costs, own["cost_row"] = _copies(arrays.start_costs, own["cost_row"], n_slots, 0)
    members, own["member_at"] = _copies(
        arrays.members, own["member_at"], own["member_end"] - own["member_at"], more_members
    )
    # Give the unit its own vertex for each period, with the neighbours of the shared one and then its teachers.
    shared, first = _copies(arrays.vertices, own["vertex_at"], own["span"], 0)
    shared = shared[len(arrays.vertices) :]
    n_words = np.diff(arrays.word_bounds)[shared]
    n_teacher_words = np.repeat(more_words, own["span"])
    words, word_at = _copies(arrays.words, arrays.word_bounds[shared], n_words, n_teacher_words)
    crowdings = records("crowdings", rival=arrays.crowdings["rival"][shared], n_after=n_teacher_words)
    word_bounds = np.concatenate((arrays.word_bounds[:-1], word_at, [len(words)]), dtype=np.int32, casting="same_kind")
    vertices = np.append(arrays.vertices, len(arrays.word_bounds) - 1 + np.arange(len(shared), dtype=np.int32))
    own["vertex_at"], own["symmetry"] = first, len(units) + indices
    own["word_at"], own["word_end"] = word_bounds[vertices[first]], word_bounds[vertices[first] + 1]
    units[indices] = own
    changed = replace(
        arrays,
        units=units,
        starts=starts,
        start_costs=start_costs,
        members=members,
        words=words,
        word_bounds=word_bounds,
        crowdings=np.append(arrays.crowdings, crowdings),
        vertices=vertices,
    )
    return changed, crews


def _copies(rows: Column, at: Column, sizes: Column, spare: Column | int) -> tuple[Column, Column]:
    """The rows, followed by a copy of each stretch of them with some spare ones; and where each copy begins."""
    room = sizes + spare
    begins = len(rows) + room.cumsum() - room
    grown = np.zeros(len(rows) + room.sum(), rows.dtype)
    grown[: len(rows)] = rows
    within = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
    grown[np.repeat(begins, sizes) + within] = rows[np.repeat(at, sizes) + within]
    return grown, begins
