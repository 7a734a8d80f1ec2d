"""Which weeks of the year, and which students of a class, something is about."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import reduce
from typing import NamedTuple

from ..model import Limit, Problem, Resource, Text, Violation
from ..model.attendance import Attendance
from ..model.layers import Layers as Layers
from .phrases import resource_name, weeks_words


class _Group(NamedTuple):
    name: Text
    courses: frozenset[str]  # in any week


class _Index:
    """What is worth keeping about one problem, which may have tens of thousands of violations."""

    def __init__(self, problem: Problem) -> None:
        self.names: dict[Layers, Text] = {}
        self._problem = problem
        self._attendance = problem.once(Attendance)
        self._ways: dict[str, dict[tuple[str, ...], str]] = defaultdict(dict)  # by class, then a course's classes
        self._classes = {course.id: course.classes for course in problem.courses}
        self._groups: dict[tuple[str, frozenset[str]], _Group] = {}
        self._others: dict[Resource, _Group] = {}  # teachers and rooms
        self._lineages: dict[str, set[str]] = {}  # by class, the nodes that all its students are in
        self._last: tuple[Resource, tuple[str, ...], _Group] | None = None

    def group(self, who: Resource, courses: tuple[str, ...]) -> _Group:
        """The teacher, or those students of a class, who attend all of these courses."""
        if who.kind != "class":
            if who not in self._others:
                taught = self._attendance.by_teacher.get(who.name, ()) if who.kind == "teacher" else ()
                self._others[who] = _Group(resource_name(who), frozenset(taught))
            return self._others[who]
        if self._last is None or self._last[0] is not who or self._last[1] is not courses:
            ways = self._ways[who.name]
            attending = set(map(self._classes.__getitem__, courses))
            for classes in attending.difference(ways):
                ways[classes] = self._way(who.name, classes)
            key = (who.name, frozenset(map(ways.__getitem__, attending)))
            if key not in self._groups:
                self._groups[key] = self._students(who, key[1] - {""})
            self._last = who, courses, self._groups[key]
        return self._last[2]

    def _way(self, name: str, classes: tuple[str, ...]) -> str:
        """The node that a student of class `name` must be in to belong to `classes`. Empty unless there is just one."""
        tree = self._problem.tree
        rivals, nodes = tree.marked((name,)).rivals, tree.expand(classes)
        way = [node for node in nodes if not rivals.isdisjoint(tree.marks(node))]
        return way[0] if len(way) == 1 else ""

    def _students(self, who: Resource, nodes: frozenset[str]) -> _Group:
        tree, name = self._problem.tree, resource_name(who)
        if (own := self._lineages.get(who.name)) is None:
            own = self._lineages[who.name] = set().union(*map(tree.lineage, tree.expand((who.name,))))
        nodes -= own
        streams = sorted(nodes.difference(*[tree.lineage(node)[:-1] for node in nodes]))
        if streams:
            name = Text("{class_name} ({streams})", class_name=name, streams=Text.joined(streams))
        above = set().union(*map(tree.lineage, (who.name, *streams)))
        return _Group(name, frozenset().union(*[self._attendance.by_node.get(node, ()) for node in above]))


def common_weeks(problem: Problem, courses: Iterable[str]) -> Layers:
    """The weeks in which all of these courses run; if there are none, those in which any does."""
    kinds = set(map(problem.layers.__getitem__, courses))
    if len(kinds) == 1:
        return kinds.pop()
    return frozenset.intersection(*kinds) or frozenset.union(*kinds) if kinds else frozenset()


def is_counted_apart(violation: Violation) -> bool:
    """Whether a violation is about one week of one group of students, as a goal's is.

    A broken rule that names meetings stands for all the weeks and groups that have those meetings.
    """
    rule = violation.constraint
    return isinstance(rule, Limit) and bool(rule.courses and (rule.goal or not violation.meetings))


def _courses(violation: Violation) -> tuple[str, ...]:
    if violation.constraint and is_counted_apart(violation):
        return violation.constraint.courses or ()
    return tuple(dict(violation.meetings))


def weeks_of(problem: Problem, violation: Violation) -> Layers:
    courses, who = _courses(violation), violation.resource
    weeks = common_weeks(problem, courses)
    if who and violation.goal and violation.kind == "limit":
        # A week that has a further course is counted on its own.
        others = problem.once(_Index).group(who, courses).courses.difference(courses)
        if violation.goal == "required_load":
            others = frozenset(course_id for course_id in others if problem.course[course_id].required)
        weeks = weeks.difference(*set(map(problem.layers.__getitem__, others))) or weeks
    if violation.constraint and (term := violation.constraint.during):
        return frozenset(layer for layer in weeks if layer.part in problem.parts_of(term)) or weeks
    return weeks


def weeks_name(problem: Problem, weeks: Layers) -> Text:
    """`spring`, `1Q odd weeks`; nothing for every week of an input with no terms."""
    known = problem.once(_Index).names
    if weeks not in known:
        alike: dict[Text, set[str]] = defaultdict(set)  # parts, by the words for their weeks
        for part in sorted({layer.part for layer in weeks}):
            alike[_within_part(problem, part, weeks)].add(part)
        pieces = (_spaced(_terms(problem, parts), words) for words, parts in alike.items())
        known[weeks] = (
            reduce(
                lambda a, b: Text("{some_weeks} and {other_weeks}", some_weeks=a, other_weeks=b),
                pieces,
            )
            if weeks
            else Text.verbatim("")
        )
    return known[weeks]


def _within_part(problem: Problem, part: str, weeks: Layers) -> Text:
    own = [layer for layer in weeks if layer.part == part]
    term = next(term for term, parts in problem.term_parts.items() if part in parts)
    for parity in ("", "odd", "even"):
        if set(own) == {layer for layer in problem.year.layers(term, parity) if layer.part == part}:
            return weeks_words(parity)
    return weeks_words(frozenset(number for layer in own for _, number in layer.numbers[:1] if number >= 0))


def _spaced(terms: str, words: Text) -> Text:
    return Text.joined([piece for piece, shown in ((terms, terms), (words, words("en"))) if shown], " ")


def _terms(problem: Problem, parts: Collection[str]) -> str:
    """Parts of the year, by the longest terms that make them up."""
    left, names = set(parts), []
    for term, own in sorted(problem.term_parts.items(), key=lambda entry: -len(entry[1])):
        if left.issuperset(own):
            left.difference_update(own)
            names.append((min(own), term))
    return "+".join(name for _, name in sorted([*names, *zip(left, left, strict=True)]))


def week_and_time(weeks: Text, when: Text) -> Text:
    """A comma keeps `odd weeks` or `weeks 1-7` from running into the time, where a term's name needs none."""
    english = weeks("en")
    if not english or not when("en"):
        return weeks if english else when
    if re.search(r"weeks?( [\d, -]+)?$", english):
        return Text("{in_weeks}, {at_time}", in_weeks=weeks, at_time=when)
    return Text.joined([weeks, when], " ")


def group_name(problem: Problem, who: Resource, courses: tuple[str, ...]) -> Text:
    """`class Bio (French)`, where only some of its students attend all of these courses."""
    return problem.once(_Index).group(who, courses).name if who.kind == "class" else resource_name(who)


def whom(problem: Problem, violation: Violation, who: Resource) -> Text:
    return group_name(problem, who, _courses(violation)) if violation.kind == "limit" else resource_name(who)
