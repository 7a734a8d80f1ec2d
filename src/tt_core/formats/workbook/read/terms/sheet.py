"""Terms: which parts of the year each one covers, and its dates."""

from __future__ import annotations

import datetime
from collections import Counter
from dataclasses import replace
from functools import cached_property

from tt_core.formats.log import brief
from tt_core.model import Severity, Term, Text, Week
from tt_core.model.meeting_dates import between
from tt_core.model.term_overlaps import Pair, Parts, Spells, sharing_a_part
from tt_core.spelling.names import NOTHING, Names, key, one_line
from tt_core.spelling.terms import QUARTERS, Customs, identity, spelling

from ...tables.row import Row
from .dates import TermDates
from .names import TermTree

MAX_TERMS = 200
MAX_PARTS = 2000
_AUTUMN, _SPRING = range(8, 12), range(1, 5)  # the months in which such a semester, or a quarter of it, begins


class Terms:
    """Every course's term is given to `use` before anything is asked, since a name is read beside the others."""

    def __init__(self, rows: list[Row], week: Week) -> None:
        self.dates = TermDates(week)
        self._names = Names()
        self._listed: dict[str, tuple[Term, Row]] = {}  # by identity
        self._used: dict[str, Row] = {}
        self._weekly: dict[str, Row] = {}
        for row in rows[: MAX_TERMS + 1]:
            name = one_line(row.need("term", Text("the term's name")))
            if not name or self._too_many(row, len(self._listed)):
                continue
            if identity(name) in self._listed:
                row.refuse_repeat("term", self._listed[identity(name)][1])
            else:
                self._listed[identity(name)] = (self.dates.read(self._names.add(name), row), row)
        self._stated: dict[str, list[str]] = {}
        for term, row in self._listed.values():
            if parts := [part for part in row.get("parts", self._names.split) or () if key(part) not in NOTHING]:
                self._stated[term.name] = parts
                if len({part for own in self._stated.values() for part in own}) > MAX_PARTS:
                    row.error("parts", Text("The limit is {max_parts:,} parts.", max_parts=MAX_PARTS))
                    row.log.check()

    def use(self, row: Row, *, weekly: bool) -> str:
        """The name of a course's term."""
        if (name := row["term"]) and (type(name) is not str or name not in self._used):
            name = self._names.add(one_line(name), listed=False)
        if name not in self._used:
            if self._too_many(row, len(self._used)):
                return ""
            self._used[name] = row
        if name and weekly:
            self._weekly.setdefault(name, row)
        return name

    @staticmethod
    def _too_many(row: Row, n_terms: int) -> bool:
        if n_terms >= MAX_TERMS:
            row.error("term", Text("The limit is {max_terms} terms.", max_terms=MAX_TERMS))
        return n_terms >= MAX_TERMS

    def has_date(self, name: str, date: datetime.date) -> bool:
        term = self._terms.get(name)
        return bool(term and term.first_day and term.last_day and term.first_day <= date <= term.last_day)

    def parts(self, name: str) -> tuple[str, ...]:
        return self._parts[name] if name else ("",)

    @property
    def every_part(self) -> Parts:
        """The parts of every term that a course uses or the sheet lists."""
        return self._parts

    def finish(self) -> tuple[Term, ...]:
        """The terms that courses use: those of the Terms sheet in its order, then the rest as they came."""
        parts = self._parts
        self.dates.warn_of_rows({term.name: self._nested(term.name) for term, _ in self._listed.values()})
        if list(self._used) == [""]:
            return (self._only_term(),)
        self._warn_of_contradictions()
        self._warn_of_guesses()
        self._warn_of_idle_rows()
        self._warn_of_idle_parts()
        order = {name: index for index, name in enumerate(self._listed)}
        names = sorted(filter(None, self._used), key=lambda name: order.get(identity(name), len(order)))
        return tuple(replace(self._terms[name], parts=parts[name]) for name in names)

    @cached_property
    def _all(self) -> list[str]:
        return list(dict.fromkeys([*(term.name for term, _ in self._listed.values()), *filter(None, self._used)]))

    @cached_property
    def _tree(self) -> TermTree:
        def on_cycle(name: str, part: str) -> None:
            self._listed[identity(name)][1].error(
                "parts",
                Text('"{part}" would be a part of itself. List only smaller terms as parts.', part=brief(part)),
            )

        dated = [term.name for term, _ in self._listed.values() if term.first_day and term.last_day]
        names = [*self._all[: len(self._listed)], *(part for parts in self._stated.values() for part in parts)]
        return TermTree(
            [*names, *self._all], self._stated, dated=dated, autumn_first=self._autumn_first, on_cycle=on_cycle
        )

    @cached_property
    def _autumn_first(self) -> bool:
        """Whether the dates put 1Q and 2Q in autumn, or 3Q and 4Q in spring."""
        votes = [
            term.first_day.month in (_AUTUMN if paths[0] in QUARTERS[:2] else _SPRING)
            for term, _ in self._listed.values()
            if term.first_day
            and len(paths := spelling(term.name, Customs()).paths) == 1
            and paths[0] in QUARTERS
            and not self._is_seasonal(term.name)
        ]
        # 前期 and 春 are names of one term, which must not come to mean two.
        by_half = any(word in name for name in self._all for word in ("前期", "後期", "前学期", "後学期"))
        return bool(votes) and all(votes) and not by_half

    @staticmethod
    def _is_seasonal(name: str) -> bool:
        return spelling(name, Customs()) != spelling(name, Customs(autumn_first=True))

    @cached_property
    def _terms(self) -> dict[str, Term]:
        """The terms with their dates, but not yet their parts."""
        return {name: self._term(name) for name in self._all}

    @cached_property
    def _named(self) -> Parts:
        return {name: self._tree.parts(name) for name in self._all}

    @cached_property
    def _spells(self) -> Spells:
        return Spells(self._terms.values())

    @cached_property
    def _apart(self) -> set[Pair]:
        """Terms that overlap by their names or parts, and not by their dates."""
        return sharing_a_part({name: self._named[name] for name in self._spells.dated}) - self._spells.pairs

    @cached_property
    def _parts(self) -> Parts:
        """Dates overrule what a name only suggests, but not what the sheet states."""
        overruled = [pair for pair in self._apart if not any(map(self._tree.is_stated, pair))]
        return self._spells.cut(self._named, overruled)

    def _row(self, name: str) -> Row | None:
        return self._listed[identity(name)][1] if identity(name) in self._listed else None

    def _term(self, name: str) -> Term:
        parts = set(self._named[name])
        listed = [(term, set(self._named[term.name])) for term, _ in self._listed.values()]
        if identity(name) in self._listed:
            own = self._listed[identity(name)][0]
        else:
            own = Term(name=name, origin=self._used[name].at("term"))
        vacation: set[datetime.date] = set()
        # A year-long course meets while one of its semesters does, and not in the vacation between them.
        spans = [
            (term.first_day, term.last_day, term_parts)
            for term, term_parts in listed
            if term_parts <= parts and term.first_day and term.last_day
        ]
        if not own.first_day and {part for _, _, covered in spans for part in covered} == parts:
            days = {day for first, last, _ in spans for day in between(first, last)}
            own = replace(own, first_day=min(days), last_day=max(days))
            vacation = set(between(min(days), max(days))) - days
        return self.dates.complete(replace(own, name=name), self._nested(name), vacation)

    def _nested(self, name: str) -> list[str]:
        """The listed terms that lie within a term, or that it lies within."""
        parts = set(self._named[name])
        names = (term.name for term, _ in self._listed.values())
        return [other for other in names if parts.issubset(self._named[other]) or parts.issuperset(self._named[other])]

    def _only_term(self) -> Term:
        listed = list(self._listed.values())
        if len(listed) > 1:
            listed[0][1].warn(
                "term",
                Text(
                    'No course names a term, so this sheet has no effect. Give the courses a "term", or keep one '
                    "row here."
                ),
                kind="idle-term",
            )
        if len(listed) != 1:
            return Term(name="")
        return self.dates.complete(replace(listed[0][0], name=""), [listed[0][0].name])

    def _warn_of_guesses(self) -> None:
        dated, stated = self._spells.dated, {key(part) for parts in self._stated.values() for part in parts}
        weekly = list(self._weekly)

        def settled(a: str, b: str) -> bool:
            """Whether the overlap of two terms is decided: both have dates, or the Terms sheet
            places the unusual ones."""
            if a in dated and b in dated:
                return True
            odd = [(one, other) for one, other in ((a, b), (b, a)) if not self._tree.is_built_in(one)]
            return all(vouched(*pair) for pair in odd or ((a, b), (b, a)))

        def vouched(name: str, other: str) -> bool:
            row = self._row(name)
            if row is None:
                return key(name) in stated
            return bool(row["parts"]) or name not in dated or self._row(other) is not None

        doubted = self._tree.doubted(weekly, settled)
        for name in weekly:
            row = self._row(name)
            if name in doubted and not (row and (row["parts"] or name not in dated)) and key(name) not in stated:
                self._say_how_it_is_taken(name)
            elif self._autumn_first and self._is_seasonal(name) and row is None:
                parts = brief(", ".join(self._named[name]))
                self._weekly[name].warn(
                    "term",
                    Text(
                        'By the dates of the quarters, "{name}" is taken as {parts}. Give its parts on the Terms '
                        "sheet to confirm or change that.",
                        name=brief(name),
                        parts=parts,
                    ),
                    kind="term-by-dates",
                )

    def _say_how_it_is_taken(self, name: str) -> None:
        own, shown = set(self._parts[name]), brief(name)
        if others := [other for other in self._weekly if other != name and not own.isdisjoint(self._parts[other])]:
            named = Text.verbatim(lambda language: brief(Text.joined(others)(language)))
            text = Text('"{shown}" is taken to overlap {named}, and no other term.', shown=shown, named=named)
        else:
            text = Text(
                '"{shown}" is taken as a term of its own, whose courses clash with no other term\'s.', shown=shown
            )
        # With no kind, these warnings are not merged: each names other terms.
        kind = "" if others else "term-of-its-own"
        if self._row(name):
            remedy = Text("To confirm or change that, give the other terms their dates too on the Terms sheet.")
        else:
            remedy = Text(
                "If that is right, list it on the Terms sheet. If not, give its parts there, or every term's dates."
            )
        self._weekly[name].warn(
            "term", Text("{taken} {remedy}", taken=text, remedy=remedy), kind=kind, severity=Severity.CLASH, about=shown
        )

    def _warn_of_contradictions(self) -> None:
        """Warn where dates and names disagree. Terms that only inherit their dates would repeat the warning."""
        terms = {term.name: row for term, row in self._listed.values() if term.first_day and term.last_day}
        named = sharing_a_part({name: self._named[name] for name in terms})
        warned = set()
        for pair in sorted((pair for pair in self._apart | self._spells.pairs if pair <= terms.keys()), key=sorted):
            first, second = sorted(pair, key=self._all.index)
            a, b = brief(first), brief(second)
            if second in warned:
                continue
            if pair in self._apart and any(map(self._tree.is_stated, pair)):
                text = Text(
                    '"{a}" and "{b}" share a part and are taken to overlap, but their dates do not. Check both.',
                    a=a,
                    b=b,
                )
            elif pair in self._apart and all(map(self._tree.is_built_in, pair)):
                text = Text(
                    '"{a}" and "{b}" overlap by their names but not by their dates, so they are taken not to. '
                    "Check the dates, or give their parts.",
                    a=a,
                    b=b,
                )
            elif pair not in named and pair not in self._apart and not self._tree.doubted([first, second]):
                text = Text(
                    'The dates of "{a}" and "{b}" overlap, so their courses are kept from clashing. If one '
                    "follows the other, mend the dates; if not, give them a part in common.",
                    a=a,
                    b=b,
                )
            else:
                continue
            warned.add(second)
            severity = Severity.CLASH if pair in self._apart else Severity.ASSUMED
            terms[second].warn("first day", text, kind="term-dates", severity=severity)

    def _warn_of_idle_rows(self) -> None:
        """A row that no course has to do with is usually a course's term under another name."""
        used = {part for name in self._used for part in self.parts(name)}
        lacking = brief(", ".join(name for name in self._weekly if name not in self._spells.dated))
        for term, row in self._listed.values():
            if lacking and term.first_day and term.last_day and used.isdisjoint(self._parts[term.name]):
                row.warn(
                    "term",
                    Text(
                        'No course is in "{term}", and with no dates there is no calendar for {lacking}. Spell '
                        "the term as the courses do, or add a row for theirs.",
                        term=brief(term.name),
                        lacking=lacking,
                    ),
                    kind="idle-term",
                )
        dated = [row for term, row in self._listed.values() if term.last_day and used & set(self._parts[term.name])]
        if lacking and dated and self._spells.dated.isdisjoint(self._used):
            dated[0].warn(
                "term",
                Text(
                    "These dates are not those of the whole of {lacking}, so there is no calendar. Add a row for each.",
                    lacking=lacking,
                ),
                kind="idle-term",
            )

    def _warn_of_idle_parts(self) -> None:
        """A part that only one cell mentions ties nothing together, and may be a slip for one that would."""
        mentions = Counter(map(identity, (*self._all, *(part for parts in self._stated.values() for part in parts))))
        for name, parts in self._stated.items():
            for part in parts:
                if mentions[identity(part)] == 1 and self._tree.says_nothing(part):
                    self._listed[identity(name)][1].warn(
                        "parts",
                        Text(
                            '"{part}" is no term, and no other term\'s part, so it makes nothing overlap. Check '
                            "its spelling, or give it a row.",
                            part=brief(part),
                        ),
                        kind="idle-part",
                        severity=Severity.CLASH,
                    )
