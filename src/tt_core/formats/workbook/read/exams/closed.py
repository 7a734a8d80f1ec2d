"""The weekly times and the dates at which teachers, classes and rooms are closed, as sittings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from tt_core.formats.log import Log
from tt_core.model import Origin, Problem, Resource, Text, TimeRule

from .hours import ClosedHours
from .papers import Paper
from .sittings import SessionTimes


class Closed:
    def __init__(
        self,
        courses: Problem,
        times: SessionTimes,
        papers: list[Paper],
        teaching: Iterable[TimeRule],
        hours: ClosedHours,
        log: Log,
    ) -> None:
        """`teaching` has the sittings in which they are busy with that."""
        self._courses, self._times, self._papers = courses, times, papers
        self._rules: dict[Resource, list[TimeRule]] = defaultdict(list)  # with the slots of sittings
        of_each_term = {course.term: course.id for paper in papers for course in paper.courses}.values()
        weekly = [
            rule
            for rule in courses.constraints
            if isinstance(rule, TimeRule) and rule.subject and rule.courses is None
            if any(courses.holds_for(rule, course) for course in of_each_term)
        ]
        as_sittings = (replace(rule, slots=times.closed_by(rule), during=None) for rule in weekly)
        for rule in (*as_sittings, *self._on_dates(hours), *teaching):
            if rule.subject and rule.slots:
                self._rules[rule.subject].append(rule)
        for rule in hours.of_rows(weekly):
            if rule.subject and (further := rule.slots - self.slots(rule.subject)):
                self._rules[rule.subject].append(replace(rule, slots=further))
        partial = (rule for rule in weekly if rule.goal is None and not self._is_whole_days(rule))
        if times.is_guessed and (first := next(partial, None)) and first.origin:
            text = Text(
                "Periods has no clock times, so for the exams the periods are taken to share 09:00-18:00 evenly. "
                "Fill in their starts and ends."
            )
            log.warn(first.origin, text, kind="exam-periods")

    def _is_whole_days(self, rule: TimeRule) -> bool:
        n_periods = self._courses.week.n_periods
        return len(rule.slots) == n_periods * len({slot // n_periods for slot in rule.slots})

    def _on_dates(self, hours: ClosedHours) -> Iterator[TimeRule]:
        for closure in self._courses.closures:
            slots = self._times.on_dates(closure.dates, closure.slots)
            yield TimeRule(subject=closure.subject, slots=slots, label="not at", origin=closure.origin)
        for change in self._courses.changes:
            if change.kind == "booking":
                slots = self._times.on_dates(change.dates, change.slots) | hours.of_booking(change)
                rooms = (Resource("room", name) for name in change.rooms or ())
                for who in (*rooms, *(Resource("teacher", name) for name in change.teachers)):
                    yield TimeRule(subject=who, slots=slots, label="not at", origin=change.origin)

    def slots(self, who: Resource) -> frozenset[int]:
        return frozenset(slot for rule in self._rules.get(who, ()) if not rule.goal for slot in rule.slots)

    def origins(self, who: Resource) -> dict[int, Origin | None]:
        """By slot, the cell that closes it for a teacher, class or room."""
        return {slot: rule.origin for rule in self._rules.get(who, ()) if not rule.goal for slot in rule.slots}

    def avoided(self, who: Resource) -> frozenset[int]:
        return frozenset(slot for rule in self._rules.get(who, ()) if rule.goal for slot in rule.slots)

    def rules(self) -> Iterator[TimeRule]:
        """The time rules of rooms and classes. A teacher's times bind only their duties."""
        tree, of_node = self._courses.tree, defaultdict(list)
        for paper in self._papers:
            for node in tree.expand(paper.classes):
                of_node[node].append(paper.id)
        for who, rules in self._rules.items():
            hard = [rule for rule in rules if not rule.goal]
            if who.kind == "room":
                yield from hard
            elif who.kind == "class":
                exams = tuple(sorted({exam for node in tree.overlapping(who.name) for exam in of_node[node]}))
                yield from (replace(rule, subject=None, courses=exams) for rule in hard if exams)
