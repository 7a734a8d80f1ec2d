"""Which weeks of the year, and which students of a class, something is about."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache, reduce

from ..model import Limit, Problem, Resource, Text, Violation
from ..model.attendance import Attendance
from ..model.layers import Layers as Layers
from .phrases import resource_name, weeks_words

IN_STREAMS = Text("{class_name} ({streams})")


class _Index:
    """What is worth keeping about one problem, which may have tens of thousands of violations."""

    def __init__(self, problem: Problem) -> None:
        self.names: dict[Layers, Text] = {}
        self._kinds = set(problem.layers.values())  # of weeks that a course runs in
        self.only_weeks = min(self._kinds) if len(self._kinds) == 1 else None  # where all courses run in the same
        self._tree = problem.tree
        self._attendance = problem.once(Attendance)
        self._classes = {course.id: course.classes for course in problem.courses}
        self._way = cache(self._find_way)
        self._lineages = cache(self._find_lineages)
        self.can_be_cut = cache(self._can_be_cut)

    def _can_be_cut(self, weeks: Layers) -> bool:
        """Whether some course runs in some of these weeks, but not in all."""
        return any(weeks & kind and weeks - kind for kind in self._kinds)

    def streams(self, name: str, courses: Iterable[str]) -> list[str]:
        """The further classes that a student of class `name` must be in to attend all of these courses."""
        own, nodes = self._lineages(name), set()
        for classes in set(map(self._classes.__getitem__, courses)):
            if own.isdisjoint(classes) and (node := self._way(name, classes)) and node not in own:
                nodes.add(node)
        if len(nodes) > 1:
            nodes.difference_update(*[self._tree.lineage(node)[:-1] for node in nodes])
        return sorted(nodes)

    def attended(self, who: Resource, courses: tuple[str, ...]) -> set[str]:
        """All the courses, in any week, of the teacher or of those students of a class who attend these."""
        if who.kind != "class":
            return set(self._attendance.by_teacher.get(who.name, ()) if who.kind == "teacher" else ())
        above = set().union(*map(self._tree.lineage, (who.name, *self.streams(who.name, courses))))
        return set().union(*[self._attendance.by_node.get(node, ()) for node in above])

    def _find_lineages(self, name: str) -> set[str]:
        """The nodes from the roots down to a class."""
        return set().union(*map(self._tree.lineage, self._tree.expand((name,))))

    def _find_way(self, name: str, classes: tuple[str, ...]) -> str:
        """The node that a student of class `name` must be in to belong to `classes`. Empty unless there is just one."""
        tree = self._tree
        if len(nodes := tree.expand(classes)) == 1:
            return nodes[0]
        rivals = tree.marked((name,)).rivals
        way = [node for node in nodes if not rivals.isdisjoint(tree.marks(node))]
        return way[0] if len(way) == 1 else ""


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
    index = problem.once(_Index)
    if index.only_weeks and violation.meetings and not (violation.constraint and violation.constraint.during):
        return index.only_weeks
    courses, who = _courses(violation), violation.resource
    weeks = common_weeks(problem, courses)
    if who and violation.goal and violation.kind == "limit" and index.can_be_cut(weeks):
        # A week that has a further course is counted on its own.
        others = index.attended(who, courses).difference(courses)
        if violation.goal == "required_load":
            others = {course_id for course_id in others if problem.course[course_id].required}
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
    return before_time(weeks).filled(at_time=when) if when("en") else weeks


def before_time(weeks: Text) -> Text:
    """`spring {at_time}`, to be filled. A comma keeps `odd weeks` or `weeks 1-7` from running into the time."""
    if not (english := weeks("en")):
        return Text("{at_time}")
    if re.search(r"weeks?( [\d, -]+)?$", english):
        return Text("{in_weeks}, {at_time}", in_weeks=weeks)
    return Text("{in_term} {at_time}", in_term=weeks)


def group_name(problem: Problem, who: Resource, courses: tuple[str, ...]) -> Text:
    """`class Bio (French)`, where only some of its students attend all of these courses."""
    name, streams = resource_name(who), problem.once(_Index).streams(who.name, courses) if who.kind == "class" else ()
    return IN_STREAMS.filled(class_name=name, streams=Text.joined(streams)) if streams else name


def streams_of(problem: Problem, violation: Violation, class_name: str) -> list[str]:
    """The further classes that set apart the students whom a limit's violation is about."""
    return problem.once(_Index).streams(class_name, _courses(violation))
