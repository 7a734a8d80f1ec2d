"""The page itself. It has no script, and each teacher's part prints on a sheet of its own."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cache, cached_property
from html import escape
from pathlib import Path

from ...advice.trial_moves import MoveTester
from ...advice.wishes import prospect
from ...model import Constraint, Course, Language, Placement, Result, Text, Violation
from ...model.staff_rules import LoadLimit
from ...model.staffing import load_of
from ...scoring.phrases import course_name, number
from ...scoring.teachers import Account, accounts
from ...scoring.words import sentences
from ...search.repairs import quick_repairs
from ..axis import place_text
from ..entries import Stretch, stretches
from ..static_page import static_page, table_row
from .plot import plot
from .words import WORDS, bounds_text, prospect_lines, wish_key, wish_text

# Wishes are looked into in proportion to the search, so that a quick solve stays quick. The worst-off come first.
MOVES_PER_WISH = 200_000
FEWEST_ADVISED, MOST_ADVISED = 20, 200  # wishes in one file
COURSES_PER_WISH = 100  # getting ready takes as long as one wish for so many courses
WISHES_PER_SEARCH = 8  # other meetings are moved aside for only one in so many, since that is much slower

_COLUMNS = ("teacher", "load", "limits", "met", "cost", "floor", "loss")
_STYLE = Path(__file__).with_name("teachers.css")


def teachers_page(result: Result, language: Language) -> bytes:
    n_advised = MOST_ADVISED if result.seed is None else max(FEWEST_ADVISED, result.moves // MOVES_PER_WISH)
    n_advised = min(n_advised, MOST_ADVISED) - len(result.problem.courses) // COURSES_PER_WISH
    page = _Page(result, language, n_advised, n_advised // WISHES_PER_SEARCH)
    sections = map(page.section, range(len(page.teachers)))
    return static_page(WORDS["title"](language), language, _STYLE, [*page.overview(), *sections])


def teacher_page(result: Result, language: Language, name: str) -> bytes:
    """The page of one teacher, without the others' figures."""
    page = _Page(result, language, MOST_ADVISED, MOST_ADVISED)
    own = (page.section(index) for index, account in enumerate(page.teachers) if account.name == name)
    return static_page(WORDS["title"](language), language, _STYLE, own)


class _Page:
    def __init__(self, result: Result, language: Language, n_advised: int, n_searched: int) -> None:
        self._result, self._problem, self._language, self._n_advised = result, result.problem, language, n_advised
        self._n_searched = n_searched
        self._words = {key: self._say(text) for key, text in WORDS.items()}
        everyone = accounts(result.problem, result.timetable, result.score)
        self.teachers = sorted(everyone, key=lambda account: (-account.loss, -account.cost))
        self._limits: dict[str, list[LoadLimit]] = defaultdict(list)
        for rule in result.problem.constraints:
            if isinstance(rule, LoadLimit) and rule.subject:
                self._limits[rule.subject.name].append(rule)
        self._when = cache(lambda start, time: place_text(result.problem, Placement(start, (), time))(language))
        self._number = cache(number)
        self._wish_words: dict[Hashable, str] = {}
        self._wishes = [{wish_key(goal): goal for goal in account.goals} for account in self.teachers]

    @cached_property
    def _tester(self) -> MoveTester:
        return MoveTester(self._problem, self._result.timetable, goals=True)

    def _say(self, text: Text) -> str:
        return escape(text(self._language))

    def overview(self) -> Iterator[str]:
        words, title = self._words, escape(self._problem.title or self._problem.name)
        yield f'<h1>{words["title"]}</h1><p class="aside">{title} · {words["private"]}</p><p>{words["method"]}</p>'
        if self._result.score.hard:
            yield f'<p class="alert">{words["incomplete"]}</p>'
        yield plot(self.teachers, words)
        yield f"<table><thead>{table_row((words[column] for column in _COLUMNS), 'th')}</thead>"
        for index, account in enumerate(self.teachers):
            yield table_row([f'<a href="#t{index}">{escape(account.name)}</a>', *self._figures[index]])
        yield "</table>"

    @cached_property
    def _figures(self) -> list[list[str]]:
        """By teacher, for the columns after the name."""
        return list(map(self._figures_of, range(len(self.teachers))))

    def _figures_of(self, index: int) -> list[str]:
        account, limits = self.teachers[index], self._limits.get(self.teachers[index].name)
        loads = {
            stretch.name: number(max((account.loads.get(part, 0) for part in stretch.parts), default=account.load))
            for stretch in self._stretches
        }
        is_even = len(set(loads.values())) == 1
        load = number(account.load) if is_even else escape(", ".join(f"{name} {own}" for name, own in loads.items()))
        n_met = len(self._met(index))
        met = f"{n_met} / {len(self._wishes[index])}" if self._wishes[index] else "–"
        bounds = self._say(bounds_text(limits)) if limits else "–"
        return [load, bounds, met, *map(number, (account.cost, account.floor, account.loss))]

    @cached_property
    def _stretches(self) -> list[Stretch]:
        return stretches(self._problem)

    def _met(self, index: int) -> dict[Hashable, Constraint]:
        unmet = {wish_key(found.constraint) for found in self.teachers[index].unmet if found.constraint}
        return {key: goal for key, goal in self._wishes[index].items() if key not in unmet}

    def _wish(self, goal: Constraint) -> str:
        if (key := wish_key(goal)) not in self._wish_words:
            self._wish_words[key] = self._say(wish_text(self._problem, goal))
        return self._wish_words[key]

    def section(self, index: int) -> str:
        account, words = self.teachers[index], self._words
        figures = zip(_COLUMNS[1:], self._figures[index], strict=True)
        parts = [f'<section id="t{index}"><h2>{escape(account.name)}</h2><dl>']
        parts += [f"<div><dt>{words[column]}</dt><dd>{figure}</dd></div>" for column, figure in figures]
        parts.append("</dl>")
        if account.unmet:
            parts += [f"<h3>{words['unmet']}</h3>", *self._unmet(account)]
        if met := self._met(index):
            parts += [f'<h3>{words["met"]}</h3><ul class="met">', *(f"<li>{self._wish(goal)}" for goal in met.values())]
            parts.append("</ul>")
        if account.courses:
            parts += [f'<h3>{words["courses"]}</h3><table class="courses">', *map(self._course, account.courses)]
            parts.append("</table>")
        return "".join([*parts, "</section>"])

    def _unmet(self, account: Account) -> Iterator[str]:
        dearest_first = sorted(account.unmet, key=lambda violation: -violation.cost)
        unnamed = [replace(violation, resource=None) for violation in dearest_first]
        is_passed_over = False
        for violation, what in zip(dearest_first, sentences(self._problem, unnamed, self._language), strict=True):
            assert violation.constraint
            yield f'<div class="unmet"><b>{self._wish(violation.constraint)}</b><span>{number(violation.cost)}</span>'
            yield f"<p>{escape(what)}</p>"
            if self._n_advised > 0:
                yield from self._advice(violation)
            else:
                is_passed_over = True
            yield "</div>"
        if not account.loss and not self._result.score.hard:
            yield f"<p>{self._words['at_floor']}</p>"
        elif is_passed_over:
            yield f'<p class="aside">{self._words["not_advised"]}</p>'

    def _advice(self, violation: Violation) -> Iterator[str]:
        self._n_advised -= 1
        found = prospect(self._tester, violation, quick_repairs if self._n_searched > 0 else None)
        self._n_searched -= found.is_searched
        lines = prospect_lines(self._problem, self._result.timetable, found)
        yield from ("<ul>", *(f"<li>{self._say(line)}" for line in lines), "</ul>")

    def _course(self, course: Course) -> str:
        places = list(filter(None, map(self._result.timetable.placements.get, course.meetings)))
        when = "; ".join([self._when(place.start, place.time) for place in places]) or "–"
        rooms = "; ".join(dict.fromkeys(["+".join(place.rooms) for place in places if place.rooms]))
        load = f"{self._words['load']} {self._number(load_of(self._problem, course))}"
        return table_row([*map(escape, (course_name(self._problem, course.id), course.term, when, rooms)), load])
