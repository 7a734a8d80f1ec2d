"""Which terms run at the same time."""

from __future__ import annotations

import datetime
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from itertools import combinations, pairwise

from .. import lexicon
from .calendar import Term

Parts = dict[str, tuple[str, ...]]  # by term
Pair = frozenset[str]  # of terms

_QUARTER = re.compile(r"第?([1-4])(?:q|ク[ォオ]ー?ター?)|(?:q|quarter)([1-4])")
_WEEK = 7


def term_identity(name: str) -> str:
    """What is equal for all the names of one term."""
    word = "".join(unicodedata.normalize("NFKC", name).casefold().split())
    found = _QUARTER.fullmatch(word)
    return f"{found[1] or found[2]}Q" if found else lexicon.meanings("same_terms").get(word.rstrip(".。"), word)


def sharing_a_part(parts: Mapping[str, Collection[str]]) -> set[Pair]:
    return {frozenset((a, b)) for a, b in combinations(parts, 2) if not set(parts[a]).isdisjoint(parts[b])}


class Spells:
    """The year, cut into spells in each of which the same dated terms run. None runs on its own holidays."""

    def __init__(self, terms: Iterable[Term]) -> None:
        spans = {
            term.name: (range(term.first_day.toordinal(), term.last_day.toordinal() + 1), _ordinals(term.days_off))
            for term in terms
            if term.first_day and term.last_day
        }
        cuts = {day for days, _ in spans.values() for day in (days.start, days.stop)}
        cuts.update(day + step for _, holidays in spans.values() for day in holidays for step in (0, 1))
        self._days: dict[frozenset[str], list[range]] = defaultdict(list)  # by the terms that run
        for start, stop in pairwise(sorted(cuts)):
            if running := [name for name, (days, off) in spans.items() if start in days and start not in off]:
                self._days[frozenset(running)].append(range(start, stop))
        self.dated: set[str] = set().union(*self._days)
        self.pairs = {frozenset(pair) for running in self._days for pair in combinations(running, 2)}

    def cut(self, parts: Parts, apart: Collection[Pair] = ()) -> Parts:
        """New parts, in which terms whose dates overlap share one. Only the pairs in `apart` stop sharing one."""
        named = sharing_a_part({term: of_term for term, of_term in parts.items() if term in self.dated})
        if not apart and all(set.intersection(*(set(parts[term]) for term in running)) for running in self._days):
            return parts
        spells = self._worth_a_part()
        guests: dict[frozenset[str], dict[frozenset[str], None]] = {running: {} for running in spells}
        kept: list[tuple[str, Collection[str]]] = []
        for part, terms in _terms_by_part(parts).items():
            dated = terms & self.dated
            # A term with no dates runs whenever the dated terms that it shares a part with do.
            during = [spell for spell in spells if dated <= spell] or [spell for spell in spells if dated & spell]
            if not dated:
                kept.append((part, terms))
            elif terms != dated:
                for running in during:
                    guests[running][frozenset(terms - dated)] = None
        new = [
            (self._name(running), running | undated)
            for running in spells
            for undated in guests[running] or (frozenset[str](),)
        ]
        new += [("+".join(sorted(pair)), pair) for pair in sorted(named - self.pairs - set(apart), key=sorted)]
        return _by_term(parts, [*new, *kept])

    def _worth_a_part(self) -> list[frozenset[str]]:
        """The spells, as the terms that run, without short ones such as a weekend between two quarters."""
        return [
            running
            for running, days in self._days.items()
            if sum(map(len, days)) >= _WEEK or not any(running < other for other in self._days)
        ]

    def _name(self, running: frozenset[str]) -> str:
        first, last = self._days[running][0].start, self._days[running][-1].stop - 1
        return f"{datetime.date.fromordinal(first)}~{datetime.date.fromordinal(last)}"


def _ordinals(days: Iterable[datetime.date]) -> frozenset[int]:
    return frozenset(day.toordinal() for day in days)


def _terms_by_part(parts: Parts) -> dict[str, set[str]]:
    owners: dict[str, set[str]] = defaultdict(set)
    for term, of_term in parts.items():
        for part in of_term:
            owners[part].add(term)
    return owners


def _by_term(terms: Iterable[str], parts: list[tuple[str, Collection[str]]]) -> Parts:
    found: dict[str, list[str]] = {term: [] for term in terms}
    taken: set[str] = set()
    for name, owners in parts:
        while name in taken:
            name += "'"
        taken.add(name)
        for term in owners:
            found[term].append(name)
    return {term: tuple(of_term) for term, of_term in found.items()}
