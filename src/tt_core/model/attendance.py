"""Who goes to which courses, and when in the year."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, combinations, pairwise, product

from .calendar import Term
from .classes import Group
from .constraints import BY_PEOPLE, SAME_DATE_LINKS, Link, Pairing, Relation
from .entities import Course, Meeting, Resource, Team
from .problem import Problem
from .rivalries import Rivalry, rivalries


class Attendance:
    """Look-ups over the courses that have meetings. Course ids always come in the problem's order.

    A teacher has the courses that name them outright. `Staffing` knows those for which they may be chosen.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.courses = [course for course in problem.courses if course.lengths]
        self.order = {course.id: index for index, course in enumerate(self.courses)}
        self.by_teacher: dict[str, list[str]] = defaultdict(list)
        self.by_node: dict[str, list[str]] = defaultdict(list)
        self._by_class: dict[str, tuple[str, ...]] = {}
        self.in_some_weeks = {name for course in self.courses for name, _ in course.teacher_weeks}
        for course in self.courses:
            for teacher in course.teachers:
                self.by_teacher[teacher].append(course.id)
            for node in problem.tree.expand(course.classes):
                self.by_node[node].append(course.id)

    @cached_property
    def meetings(self) -> dict[str, list[Meeting]]:
        """By course, its `Course.meetings`, which are slower to make anew."""
        return {course.id: course.meetings for course in self.problem.courses}

    def of_nodes(self, nodes: Iterable[str]) -> tuple[str, ...]:
        found: list[str] = []
        for node in nodes:
            found += self.by_node.get(node, ())
        found.sort(key=self.order.__getitem__)  # which is quick, as each node's are in order already
        return tuple(dict.fromkeys(found))

    def of(self, subject: Resource) -> tuple[str, ...]:
        """The courses that a teacher teaches, that any student of a class attends, or that may use a room."""
        if subject.kind == "teacher":
            return tuple(self.by_teacher.get(subject.name, ()))
        if subject.kind == "room":
            return tuple(course.id for course in self.courses if any(subject.name in room for room in course.rooms))
        if subject.name not in self._by_class:
            self._by_class[subject.name] = self.of_nodes(self.problem.tree.overlapping(subject.name))
        return self._by_class[subject.name]

    def groups_in(self, name: str) -> list[Group]:
        """Every group of students in a class."""
        tree = self.problem.tree
        return [
            group._replace(home=node if node not in tree.lineage(group.home) else group.home)
            for node in tree.expand([name])
            for root, *path in [tree.lineage(node)]
            for group in tree.groups(root, {*self.by_node.keys() & tree.overlapping(node), node}, path=path)
            if node in group.classes
        ]

    def weeks(
        self, courses: tuple[str, ...], during: Term | None = None, *, teacher: str | None = None
    ) -> list[tuple[str, ...]]:
        """The different sets of these courses that run, or keep a teacher busy, in one week of the year or a term."""
        if self._all_concurrent and during is None and teacher not in self.in_some_weeks:
            return [courses] if courses else []
        layers = self.problem.layers
        if teacher is not None and teacher in self.in_some_weeks:
            layers = {course: self.problem.teacher_layers(course, teacher) for course in courses}
            # without the courses in which the teacher is only a guest
            courses = tuple(filter(layers.__getitem__, courses))
        kinds = {layers[course] for course in courses}
        if len(kinds) < 2 and during is None:
            return [courses] if courses else []
        every = sorted({layer for kind in kinds for layer in kind})
        if during is not None:
            every = [layer for layer in every if layer.part in self.problem.parts_of(during)]
        return list(dict.fromkeys(tuple(course for course in courses if layer in layers[course]) for layer in every))

    def teaches_both(self, teacher: str, a: str, b: str) -> bool:
        """Whether two of a teacher's courses ever keep them busy in the same week."""
        if teacher not in self.in_some_weeks:
            return self.concurrent(a, b)
        return not self.problem.teacher_layers(a, teacher).isdisjoint(self.problem.teacher_layers(b, teacher))

    def common_teachers(self, a: Course, b: Course, teams: tuple[Team, Team] | None = None) -> list[str]:
        """The teachers who have both courses in one and the same week.

        `teams` are the teachers that the two courses were given. By default, only teachers who are named outright
        count.
        """
        of_a, of_b = teams or (a.teachers, b.teachers)
        return [name for name in of_a if name in of_b and self.teaches_both(name, a.id, b.id)]

    @cached_property
    def _all_concurrent(self) -> bool:
        return len(set(self.problem.layers.values())) == 1

    def concurrent(self, a: str, b: str) -> bool:
        """Whether two courses ever run in the same week."""
        return self._all_concurrent or not self.problem.layers[a].isdisjoint(self.problem.layers[b])

    def concurrent_with(self, course: str, others: Iterable[str]) -> set[str]:
        layers = self.problem.layers
        return {other for other in others if not layers[course].isdisjoint(layers[other])}

    def share_students(self, a: Course, b: Course) -> bool:
        marked = self.problem.tree.marked
        return not marked(a.classes).rivals.isdisjoint(marked(b.classes).own)

    def sharing_students(self, course: Course) -> set[str]:
        """The courses, in any week, that one of this course's students attends."""
        return {other for name in course.classes for other in self.of(Resource("class", name))}

    def sharing_people(self, course: Course) -> set[str]:
        return self.sharing_students(course).union(*(self.by_teacher[teacher] for teacher in course.teachers))

    def rivalries(self, relation: Relation) -> list[Rivalry]:
        """The relation's courses that share students. It is for the pairings SHARING and STUDENTS."""
        binding = _is_travel(relation.link, is_rule=not relation.goal)
        return rivalries(self.problem, relation.courses or (), binding=binding)

    def pairs(self, relation: Relation, listed: Iterable[Rivalry] | None = None) -> Iterator[tuple[Meeting, Meeting]]:
        """The pairs of meetings that a resolved relation is about. `listed` limits which of its rivalries count."""
        in_any_weeks = relation.link not in SAME_DATE_LINKS or self._all_concurrent
        for a, b in self._of_people(relation, listed) if relation.pairing in BY_PEOPLE else self._as_named(relation):
            if a != b and (in_any_weeks or self.concurrent(a.course, b.course)):
                yield a, b

    def _as_named(self, relation: Relation) -> Iterable[tuple[Meeting, Meeting]]:
        by_id = self.problem.course
        courses = [by_id[course_id] for course_id in relation.courses or ()]
        if relation.pairing is Pairing.CHAIN:
            return (pair for a, b in pairwise(courses) for pair in zip(a.meetings, b.meetings, strict=False))
        meetings = [meeting for course in courses for meeting in course.meetings]
        if relation.others is None:
            return combinations(meetings, 2)
        return product(meetings, [meeting for other in relation.others for meeting in by_id[other].meetings])

    def _of_people(self, relation: Relation, listed: Iterable[Rivalry] | None) -> Iterator[tuple[Meeting, Meeting]]:
        by_id, order = self.problem.course, self.order
        meetings = {course: by_id[course].meetings for course in relation.courses or ()}
        pairs = [rivalry.pairs() for rivalry in (self.rivalries(relation) if listed is None else listed)]
        if relation.pairing is Pairing.SHARING:
            for course in map(by_id.__getitem__, meetings):
                if course.classes or course.teachers or course.teacher_choices:
                    yield from combinations(meetings[course.id], 2)
            teachers = dict.fromkeys(name for course in meetings for name in by_id[course].teachers)
            taught = (dict.fromkeys(filter(meetings.__contains__, self.by_teacher[name])) for name in teachers)
            fellows = dict.fromkeys(pair for courses in taught for pair in combinations(courses, 2))
            pairs.append((a, b) for a, b in fellows if self.binds_by_teacher(relation, by_id[a], by_id[b]))
        for a, b in chain.from_iterable(pairs):
            if self.concurrent(a, b):
                yield from (
                    product(meetings[a], meetings[b]) if order[a] < order[b] else product(meetings[b], meetings[a])
                )

    def binds_by_teacher(
        self, relation: Relation, a: Course, b: Course, teams: tuple[Team, Team] | None = None
    ) -> bool:
        """Whether two courses are a pair under SHARING because of a teacher alone, so that no rivalry has them."""
        is_rule = not relation.goal
        is_rivalry = self.share_students(a, b) and not self._may_choose(relation.link, a, b, is_rule=is_rule)
        return not is_rivalry and self.binds(relation.link, a, b, is_rule=is_rule, teams=teams)

    def _may_choose(self, link: Link, a: Course, b: Course, *, is_rule: bool) -> bool:
        are_electives = self.problem.electives_may_overlap and not a.required and not b.required
        return are_electives and _is_travel(link, is_rule=is_rule)

    def binds(
        self, link: Link, a: Course, b: Course, *, is_rule: bool = False, teams: tuple[Team, Team] | None = None
    ) -> bool:
        """Whether two courses that share people are a pair under SHARING."""
        if not self.concurrent(a.id, b.id) or same_block(a, b):
            return False
        if self._may_choose(link, a, b, is_rule=is_rule):
            return bool(self.common_teachers(a, b, teams))
        if a.teacher_weeks or b.teacher_weeks:
            return bool(self.common_teachers(a, b, teams)) or self.share_students(a, b)
        return True


def _is_travel(link: Link, *, is_rule: bool) -> bool:
    return link is Link.TRAVEL or (link is Link.WALK and is_rule)


def same_block(a: Course, b: Course) -> bool:
    return bool(a.block) and a.block == b.block and a.term == b.term
