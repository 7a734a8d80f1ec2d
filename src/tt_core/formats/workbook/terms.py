"""Terms: which parts of the year each one covers, and its dates."""

from __future__ import annotations

import datetime
import re
from dataclasses import replace

from tt_core.model import Term

from ..log import brief
from . import cells
from .names import Names, key, one_line
from .settings import repeated
from .table import Row

MAX_TERMS = 200
_QUARTERS = ("1Q", "2Q", "3Q", "4Q")
_PARTS: dict[str, tuple[str, ...]] = {"spring": ("1Q", "2Q"), "autumn": ("3Q", "4Q"), "year": ("spring", "autumn")}
_ALIASES = {
    **dict.fromkeys(("前期", "前学期", "春学期", "春期", "春", "spring", "springterm", "springsemester"), "spring"),
    **dict.fromkeys(("後期", "後学期", "秋学期", "秋期", "秋", "autumn", "autumnterm", "autumnsemester"), "autumn"),
    **dict.fromkeys(("fall", "fallterm", "fallsemester"), "autumn"),
    **dict.fromkeys(("通年", "year", "fullyear", "full-year", "allyear", "yearlong", "year-long"), "year"),
    **{"前期前半": "1Q", "前期後半": "2Q", "後期前半": "3Q", "後期後半": "4Q"},
}
_QUARTER = re.compile(r"第?([1-4])(?:q|ク[ォオ]ー?ター?)|(?:q|quarter)([1-4])")
_SEVERAL = re.compile(r"q?([1-4])q?([-~・,、/+])q?([1-4])q?")


def term_identity(name: str) -> str:
    """What is equal for all the names of one term."""
    found = _QUARTER.fullmatch(key(name))
    return f"{found[1] or found[2]}Q" if found else _ALIASES.get(key(name).rstrip(".。"), key(name))


class Terms:
    def __init__(self, rows: list[Row]) -> None:
        self._names = Names()
        self._listed: dict[str, Row] = {}  # by identity
        self._dated: dict[str, Term] = {}
        self._parts: dict[str, tuple[str, ...]] = {}
        self._used: dict[str, Row] = {}
        self._spelled = {quarter: quarter for quarter in _QUARTERS}
        for row in rows[: MAX_TERMS + 1]:
            name = one_line(row.need("term", "the term's name", "学期名"))
            if not name or self._too_many(row, len(self._listed)):
                continue
            if self._listed.setdefault(term_identity(name), row) is not row:
                repeated(row, "term", name, self._listed[term_identity(name)])
                continue
            self._spelled.setdefault(term_identity(name), self._names.add(name))
            self._dated[term_identity(name)] = _dates(name, row)
        for identity in self._listed:
            self._expand(identity, ())

    def use(self, row: Row) -> str:
        """The name of a course's term."""
        name = self._names.add(one_line(row["term"]), listed=False) if row["term"] else ""
        if name not in self._used and not self._too_many(row, len(self._used)):
            self._used[name] = row
        return name

    @staticmethod
    def _too_many(row: Row, n_terms: int) -> bool:
        if n_terms >= MAX_TERMS:
            row.error("term", f"The limit is {MAX_TERMS} terms.", f"学期の上限は{MAX_TERMS}個です。")
        return n_terms >= MAX_TERMS

    def parts(self, name: str) -> tuple[str, ...]:
        identity = term_identity(name)
        self._spelled.setdefault(identity, name)
        if identity not in self._listed and (pieces := self._pieces(name)):
            return tuple(dict.fromkeys(part for piece in pieces for part in self._expand(piece, ())))
        return self._expand(identity, ())

    def _known(self, identity: str) -> bool:
        return identity in self._listed or identity in _PARTS or identity in _QUARTERS

    def _pieces(self, name: str) -> list[str]:
        """The terms in a name such as 1Q・2Q or 2-3Q."""
        if (found := _SEVERAL.fullmatch(key(name))) and "q" in key(name):
            ends = sorted((int(found[1]), int(found[3])))
            return [f"{number}Q" for number in (range(ends[0], ends[1] + 1) if found[2] in "-~" else ends)]
        pieces = [term_identity(piece) for piece in re.split(r"[・,、;/+&]", key(name))]
        return pieces if len(pieces) > 1 and all(map(self._known, pieces)) else []

    def _expand(self, identity: str, above: tuple[str, ...]) -> tuple[str, ...]:
        if identity not in self._parts:
            row = self._listed.get(identity)
            names = (row.get("parts", self._names.split) if row else None) or _PARTS.get(identity, ())
            found: list[str] = []
            for name in names:
                for part in (
                    self._pieces(name) if term_identity(name) not in self._listed and self._pieces(name) else [name]
                ):
                    inner = term_identity(part)
                    self._spelled.setdefault(inner, part)
                    if inner == identity:
                        found.append(self._spelled[inner])
                    elif inner not in above:
                        found += self._expand(inner, (*above, identity))
                    else:
                        (row or self._listed[inner]).error(
                            "parts",
                            f'"{brief(part)}" would be a part of itself. List only smaller terms as parts.',
                            f"「{brief(part)}」の内訳が循環しています。内訳には、より短い学期だけを記入してください。",
                        )
            self._parts[identity] = tuple(dict.fromkeys(found)) or (self._spelled[identity],)
        return self._parts[identity]

    def finish(self) -> tuple[Term, ...]:
        """The terms that courses use: those of the Terms sheet in its order, then the rest as they came."""
        order = {identity: index for index, identity in enumerate(self._listed)}
        names = sorted(self._used, key=lambda name: order.get(term_identity(name), len(order)))
        if names == [""]:
            only = next(iter(self._dated.values())) if len(self._dated) == 1 else Term(name="")
            return (replace(only, name=""),)
        terms = tuple(self._term(name) for name in names if name)
        known = [term for term in terms if self._known(term_identity(term.name)) or self._pieces(term.name)]
        covered = {
            part for parts in (*map(self._parts.__getitem__, self._listed), *(t.parts for t in known)) for part in parts
        }
        for term in terms:
            if covered and covered.isdisjoint(term.parts):
                self._used[term.name].warn(
                    "term",
                    f'"{brief(term.name)}" is taken as a term of its own, whose courses clash with no other term\'s. '
                    "If it overlaps one, mend its name or give its parts on the Terms sheet.",
                    f"「{brief(term.name)}」は独立した学期として扱い、ほかの学期の授業との重複は調べません。"
                    "期間が重なる場合は、名前を直すか「学期」シートに内訳を記入してください。",
                )
        return terms

    def _term(self, name: str) -> Term:
        parts = self.parts(name)
        own = self._dated.get(term_identity(name)) or Term(name=name, origin=self._used[name].at("term"))
        around = [term for each, term in self._dated.items() if set(parts) <= set(self._parts[each])]
        inside = {each: term for each, term in self._dated.items() if set(self._parts[each]) < set(parts)}
        holidays = {day for term in (*around, *inside.values()) for day in term.holidays}
        # A year-long course meets while one of its semesters does, and not in the vacation between them.
        spans = {
            each: (term.first_day, term.last_day) for each, term in inside.items() if term.first_day and term.last_day
        }
        if not own.first_day and {part for each in spans for part in self._parts[each]} == set(parts):
            days = {day for first, last in spans.values() for day in _between(first, last)}
            own = replace(own, first_day=min(days), last_day=max(days))
            holidays.update(set(_between(min(days), max(days))) - days)
        return replace(own, name=name, parts=parts, holidays=tuple(sorted(holidays)))


def _between(first: datetime.date, last: datetime.date) -> list[datetime.date]:
    return [first + datetime.timedelta(days) for days in range((last - first).days + 1)]


def _dates(name: str, row: Row) -> Term:
    first, last = row.get("first day", cells.date), row.get("last day", cells.date)
    if first and last and not 0 <= (last - first).days < 1000:
        if last < first and last.year == first.year:
            en = f"The last day, {last}, is before the first day, {first}. Check both dates."
            ja = f"終了日（{last}）が開始日（{first}）より前です。両方の日付を確認してください。"
        else:
            en = f"The term cannot run from {first} to {last}. Check the years."
            ja = f"学期の期間が {first} から {last} までになっています。年を確認してください。"
        row.error("last day", en, ja)
        first = last = None
    holidays = row.get("holidays", cells.dates) or ()
    return Term(name=name, first_day=first, last_day=last, holidays=holidays, origin=row.origin)
