"""Which weeks of the year, and which students of a class, something is about."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from weakref import WeakKeyDictionary

from ..model import Limit, Problem, Resource, Text, Violation
from ..model.classes import ClassTree
from ..model.problem import Layer
from .phrases import resource_name

Layers = frozenset[Layer]
_PARITIES = {
    ("odd", "even"): Text("", ""),
    ("odd",): Text("odd weeks", "奇数週"),
    ("even",): Text("even weeks", "偶数週"),
}


class _Index:
    """What is worth keeping about one problem, which may have tens of thousands of violations."""

    def __init__(self, problem: Problem) -> None:
        self.courses: dict[tuple[str, str], list[str]] = defaultdict(list)  # by teacher, and by node
        self.weeks: dict[tuple[object, ...], Layers] = {}
        self.names: dict[Layers, Text] = {}
        self.streams: dict[tuple[str, tuple[str, ...]], list[str]] = {}
        for course in problem.courses:
            if course.lengths:
                for teacher in course.teachers:
                    self.courses["teacher", teacher].append(course.id)
                for node in problem.tree.expand(course.classes):
                    self.courses["class", node].append(course.id)


# A problem cannot be hashed, but its tree lives exactly as long.
_INDEXES: WeakKeyDictionary[ClassTree, _Index] = WeakKeyDictionary()


def _index(problem: Problem) -> _Index:
    if problem.tree not in _INDEXES:
        _INDEXES[problem.tree] = _Index(problem)
    return _INDEXES[problem.tree]


def common_weeks(problem: Problem, courses: Iterable[str]) -> Layers:
    """The weeks in which all of these courses run; if there are none, those in which any does."""
    kinds = {problem.layers[course] for course in courses}
    return frozenset.intersection(*kinds) or frozenset.union(*kinds) if kinds else frozenset()


def _courses(violation: Violation) -> tuple[str, ...]:
    """A goal counts each week of each group apart. A broken rule stands for all that have its meetings."""
    rule = violation.constraint
    if isinstance(rule, Limit) and rule.courses and (rule.goal or not violation.meetings):
        return rule.courses
    return tuple(meeting.course for meeting in violation.meetings)


def weeks_of(problem: Problem, violation: Violation) -> Layers:
    courses, who = _courses(violation), violation.resource
    weeks = _counted_weeks(problem, violation, who, courses) if who else common_weeks(problem, courses)
    if violation.constraint and (term := violation.constraint.during):
        return frozenset(layer for layer in weeks if layer[0] in problem.parts_of(term)) or weeks
    return weeks


def _counted_weeks(problem: Problem, violation: Violation, who: Resource, courses: tuple[str, ...]) -> Layers:
    if not (violation.goal and violation.kind == "limit"):
        return common_weeks(problem, courses)
    index, key = _index(problem), (who, courses, violation.goal == "required_load")
    if key not in index.weeks:
        names = [who.name]
        if who.kind == "class":
            names = [node for each in (*names, *_streams(problem, who, courses)) for node in problem.tree.lineage(each)]
        others = {each for name in names for each in index.courses.get((who.kind, name), ())}.difference(courses)
        weeks = common_weeks(problem, courses)
        # A week that has a further course is counted on its own.
        taken = (problem.layers[each] for each in others if problem.course[each].required or not key[2])
        index.weeks[key] = weeks.difference(*taken) or weeks
    return index.weeks[key]


def weeks_name(problem: Problem, weeks: Layers) -> Text:
    """`spring`, `1Q odd weeks`; nothing for every week of an input with no terms."""
    known = _index(problem).names
    if weeks not in known:
        by_parity: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for part in sorted({part for part, _ in weeks}):
            by_parity[tuple(each for each in ("odd", "even") if (part, each) in weeks)].add(part)
        pieces = [(_terms(problem, parts), _PARITIES[parity]) for parity, parts in by_parity.items()]
        known[weeks] = Text(
            " and ".join(f"{terms} {parity.en}".strip() for terms, parity in pieces),
            "・".join(f"{terms} {parity.ja}".strip() for terms, parity in pieces),
        )
    return known[weeks]


def _terms(problem: Problem, parts: Collection[str]) -> str:
    """Parts of the year, by the longest terms that make them up."""
    left, names = set(parts), []
    for term, own in sorted(problem.term_parts.items(), key=lambda each: -len(each[1])):
        if left.issuperset(own):
            left.difference_update(own)
            names.append((min(own), term))
    return "+".join(name for _, name in sorted([*names, *zip(left, left, strict=True)]))


def week_and_time(weeks: Text, when: Text) -> Text:
    comma = "," * bool(when.en and weeks.en.endswith(" weeks"))
    return Text(f"{weeks.en}{comma} {when.en}".strip(), f"{weeks.ja} {when.ja}".strip())


def _streams(problem: Problem, who: Resource, courses: tuple[str, ...]) -> list[str]:
    """The further classes that a student of a class must be in to attend all of these courses."""
    known, tree = _index(problem).streams, problem.tree
    if (who.name, courses) not in known:
        own = {name for node in tree.expand([who.name]) for name in tree.lineage(node)}
        reach = tree.overlapping(who.name)
        ways = (reach.intersection(tree.expand(each)) for each in {problem.course[c].classes for c in courses})
        nodes = {node for way in ways if len(way) == 1 for node in way} - own
        known[who.name, courses] = sorted(nodes.difference(*(tree.lineage(node)[:-1] for node in nodes)))
    return known[who.name, courses]


def group_name(problem: Problem, who: Resource, courses: tuple[str, ...]) -> Text:
    """`class Bio (French)`, where only some of its students attend all of these courses."""
    name = resource_name(who)
    if who.kind == "class" and (streams := _streams(problem, who, courses)):
        return Text(f"{name.en} ({', '.join(streams)})", f"{name.ja}（{'、'.join(streams)}）")
    return name


def whom(problem: Problem, violation: Violation, who: Resource) -> Text:
    return group_name(problem, who, _courses(violation)) if violation.kind == "limit" else resource_name(who)
