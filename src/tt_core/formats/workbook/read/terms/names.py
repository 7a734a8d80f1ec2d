"""What the names of terms say about each other: which lie within which, and which follow each other."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from tt_core.spelling.names import fold
from tt_core.spelling.terms import QUARTERS, SUMMER, WORD, YEAR, Customs, Path, Spelling, Step, identity, spelling, word

_ERA = "era"  # the kind of a calendar year, in a workbook that has the same term in several
_WEEKS = range(len(QUARTERS) + 1, 53)  # that a term may be named for
_BUILT_IN = {path[:length] for path in QUARTERS for length in (1, 2, 3)}
_IN_JAPANESE = {"spring": "春", "autumn": "秋", "summer": "夏", "winter": "冬", "former": "前半", "latter": "後半"}


class TermReading(NamedTuple):
    parts: tuple[str, ...]  # two terms overlap if they share one
    known: bool  # if not, a workbook warns of this term unless its Terms sheet lists it


def read_term_names(names: Iterable[str]) -> dict[str, TermReading]:
    """How a workbook that has these terms, and no Terms sheet, reads each."""
    names = list(dict.fromkeys(names))
    tree = TermTree(names)
    doubted = tree.doubted(names)
    return {name: TermReading(tree.parts(name), name not in doubted) for name in names}


class TermTree:
    """Stretches of the year, each with the shorter ones in it. Those that have none are the parts."""

    def __init__(
        self,
        names: Sequence[str],
        stated: Mapping[str, Sequence[str]] | None = None,
        *,
        dated: Iterable[str] = (),
        autumn_first: bool = False,
        on_cycle: Callable[[str, str], None] = lambda name, part: None,
    ) -> None:
        """`stated` has the parts that some of the terms were given. No guess is made about those that are `dated`."""
        stated = stated or {}
        names = list(dict.fromkeys([*names, *(part for parts in stated.values() for part in parts)]))
        customs = Customs(autumn_first, four_terms=not any(map(_is_past_the_fourth, names)))
        self._spellings = {name: spelling(name, customs) for name in names}
        self._autumn_first = autumn_first
        self._on_cycle = on_cycle
        self._settle_spellings(stated, {identity(name) for name in dated})
        self._paths = self._in_years()
        self._stated: dict[Path, tuple[str, Sequence[str]]] = {}
        self._take_stated(stated)
        self._children: dict[Path, dict[Path, None]] = defaultdict(dict)
        self._grow()
        self._leaves: dict[Path, tuple[Path, ...]] = {}
        for path in self._stated:
            self._expand(path, ())
        self._of = {name: self._under(paths) for name, paths in self._paths.items()}
        self._span_the_others()
        self._shown = self._name_parts()
        self._places = self._find_places()

    def parts(self, name: str) -> tuple[str, ...]:
        return tuple(self._shown[leaf] for leaf in self._of[name])

    def is_built_in(self, name: str) -> bool:
        """Whether it is made of the year, its two semesters and its four quarters."""
        paths, _, sure = self._spellings[name]
        return sure and _BUILT_IN.issuperset(paths)

    def says_nothing(self, name: str) -> bool:
        return self._spellings[name].paths == (word(name),)

    def is_stated(self, name: str) -> bool:
        return any(path in self._stated for path in self._paths[name])

    def doubted(self, names: Sequence[str], settled: Callable[[str, str], bool] = lambda a, b: False) -> set[str]:
        """The terms whose place in the year is a guess, or that are taken not to overlap another on no evidence.

        `settled` says whether dates or the Terms sheet already decide a pair.
        """
        found = set()
        for pair in combinations(names, 2):
            if settled(*pair):
                continue
            a, b = (self._spellings[name] for name in pair)
            guessed = [name for name in pair if not self._spellings[name].sure]
            if guessed and not (len(guessed) == 2 and a.paths != b.paths and set(QUARTERS) >= {*a.paths, *b.paths}):
                found.update(guessed)
            elif fall := [name for name, other in (pair, pair[::-1]) if self._may_come_first(name, other)]:
                found.update(fall)
            elif not self._related(*pair):
                found.update([name for name in pair if not self.is_built_in(name)] or pair)
        return found

    def _may_come_first(self, name: str, other: str) -> bool:
        """Whether the term `name` is a fall that may begin the year, so that a quarter `other`, as Q1, may lie in it.

        The spelling 1Q is Japanese, and its year begins in spring.
        """
        if "fall" not in fold(name) or self._autumn_first or not re.search(r"q ?\d|quarter", fold(other)):
            return False
        return self.is_built_in(other) and not re.search("fall|autumn|spring", fold(other))

    def _related(self, a: str, b: str) -> bool:
        first, second = self._of[a], self._of[b]
        if not set(first).isdisjoint(second):
            return True
        return all(
            any(self._places[y].get(series, place) != place for series, place in self._places[x].items())
            for x in first
            for y in second
        )

    def _settle_spellings(self, stated: Mapping[str, Sequence[str]], dated: set[str]) -> None:
        parts_of = {identity(name): parts for name, parts in stated.items()}
        words = {read.paths[0] for read in self._spellings.values() if len(read.paths) == 1}
        for name, (paths, _, sure) in self._spellings.items():
            own = identity(name)
            alone = [identity(part) for part in parts_of.get(own, ())] == [own]
            # "Arts & Crafts" is no list, unless one of them is a term.
            no_list = len(paths) > 1 and all(path[0].kind == WORD and path not in words for path in paths)
            overruled = not sure and (own in dated or own in parts_of)
            restated = own in parts_of and (len(paths) != 1 or (alone and paths[0] not in _BUILT_IN))
            if no_list or overruled or restated:
                self._spellings[name] = Spelling((word(name),))

    def _in_years(self) -> dict[str, tuple[Path, ...]]:
        """Years are passed over, unless they alone tell two terms apart: Fall 2025 and Fall 2026."""
        yearly = [read for read in self._spellings.values() if read.year]
        if not any(
            not (set(a.year) <= set(b.year) or set(b.year) <= set(a.year)) and (x[: len(y)] == y or y[: len(x)] == x)
            for a, b in combinations(yearly, 2)
            for x in a.paths
            for y in b.paths
        ):
            return {name: read.paths for name, read in self._spellings.items()}
        eras = {read.year: Step(f"{_ERA}{len(read.year)}", "-".join(map(str, read.year))) for read in yearly}
        return {
            name: tuple((eras[year], *path) for year in eras if read.year in ((), year) for path in read.paths)
            for name, read in self._spellings.items()
        }

    def _take_stated(self, stated: Mapping[str, Sequence[str]]) -> None:
        for name, parts in stated.items():
            paths = self._paths[name]
            others = [self._paths[part] for part in parts if identity(part) != identity(name)]
            if len(paths) != 1 or paths[0] in self._stated or paths in others:  # another name for some stretch
                paths = ((Step("stated", identity(name)),),)
                self._paths.update((other, paths) for other in self._paths if identity(other) == identity(name))
            self._stated[paths[0]] = (name, parts)
            if paths[0][:1] == SUMMER:  # whose S1 and S2 are no part of the teaching year
                for part in (part for part in parts if not self.is_built_in(part) and part not in stated):
                    own = self._paths[part]
                    self._paths[part] = tuple(SUMMER + path[1:] if path[:1] == YEAR else path for path in own)

    def _grow(self) -> None:
        named = {path: None for paths in self._paths.values() for path in paths}
        for path in named:
            for length in range(1, len(path)):
                self._children[path[:length]][path[: length + 1]] = None
        waiting = list(dict.fromkeys([*self._children, *named]))
        for path in waiting:
            era, own = _split_era(path)
            usual = [era + built_in for built_in in sorted(_BUILT_IN, key=_order) if built_in[:-1] == own and own]
            children = self._children[path]
            # A term with one shorter term in it has time left over. With two or more, they may fill it.
            whole = sum(other[: len(path)] == path != other for other in named) > 1
            if usual and (not whole or any(child in children for child in usual)):
                self._children[path] = dict.fromkeys([*usual, *children])
                waiting += [child for child in usual if child not in children]
            elif children and not whole and path in named:
                children[path] = None

    def _under(self, paths: Iterable[Path]) -> tuple[Path, ...]:
        return tuple(dict.fromkeys(leaf for path in paths for leaf in self._expand(path, ())))

    def _expand(self, path: Path, above: tuple[Path, ...]) -> tuple[Path, ...]:
        if path not in self._leaves:
            name, parts = self._stated.get(path, ("", ()))
            inner = [(part, step) for part in parts for step in self._paths[part] or (word(part),)]
            found: list[Path] = []
            for part, child in inner or [("", step) for step in self._children.get(path, ())]:
                if child == path:
                    found.append(path)
                elif child not in above:
                    found += self._expand(child, (*above, path))
                elif part or _split_era(child)[1] in _BUILT_IN:
                    self._on_cycle(name or self._stated.get(child, ("",))[0], part or child[-1].label)
            self._leaves[path] = tuple(dict.fromkeys(found)) or (path,)
        return self._leaves[path]

    def _span_the_others(self) -> None:
        """`Semester` is `Semester 1` and `2` together. With no such terms, it is taken to be all that there are."""
        every = tuple(dict.fromkeys(leaf for leaves in self._of.values() for leaf in leaves))
        for name in [name for name, leaves in self._of.items() if not leaves]:
            self._of[name] = every if len(every) > 1 else (*every, word(name))

    def _name_parts(self) -> dict[Path, str]:
        sure = [(name, paths) for name, paths in self._paths.items() if self._spellings[name].sure]
        spelled = {paths[0]: name for name, paths in reversed(sure) if len(paths) == 1}
        japanese = not all(fold(name).isascii() for name in self._paths)
        spelled |= {word(name): name for name, paths in self._paths.items() if not paths}

        def shown(path: Path) -> str:
            era, own = _split_era(path)
            if own in QUARTERS:
                return " ".join(step.label for step in (*era, own[-1]))
            if path in spelled:
                return spelled[path]
            label = _IN_JAPANESE.get(path[-1].label, path[-1].label) if japanese else path[-1].label
            before = shown(path[:-1]) if len(path) > 1 and path[:-1] != YEAR else ""
            return f"{before}{'' if japanese else ' '}{label.upper() if path[-1].kind == 'letter' else label}".strip()

        found: dict[Path, str] = {}
        seen: Counter[str] = Counter()
        for leaf in dict.fromkeys(leaf for leaves in self._of.values() for leaf in leaves):
            name = shown(leaf)
            found[leaf] = name + "'" * seen[name]
            seen[name] += 1
        return found

    def _find_places(self) -> dict[Path, dict[object, object]]:
        """For each part, its place in each series of stretches that follow one another."""
        places: dict[Path, dict[object, object]] = defaultdict(dict)
        paths = {whole[: end + 1] for whole in (*self._shown, *self._stated) for end in range(len(whole))}
        for path in paths:
            if path[-1].kind != WORD and not _may_be_a_length(path, paths):
                for leaf in self._expand(path, ()):
                    places[leaf][path[:-1], path[-1].kind] = _place(path)
        for path in self._stated:
            for leaf in self._leaves[path]:
                places[leaf][path] = leaf
        return places


def _is_past_the_fourth(name: str) -> bool:
    """Whether a term's name shows that the year has more than four ターム."""
    steps = (step for path in spelling(name, Customs(four_terms=False)).paths for step in path)
    return "ターム" in fold(name) and any(step.kind == "number" and int(step.label) > len(QUARTERS) for step in steps)


def _order(path: Path) -> int:
    return next(index for index, quarter in enumerate(QUARTERS) if quarter[: len(path)] == path)


def _split_era(path: Path) -> tuple[Path, Path]:
    return (path[:1], path[1:]) if path[0].kind.startswith(_ERA) else ((), path)


def _may_be_a_length(path: Path, paths: set[Path]) -> bool:
    """Terms `16` and `8A` are named for their weeks, and run at once. Terms in a series count up by one."""
    if path[-1].kind != "number" or (number := int(path[-1].label)) not in _WEEKS:
        return False
    return all((*path[:-1], Step("number", str(number + step))) not in paths for step in (-1, 1))


def _place(path: Path) -> object:
    """A term's place in its year. Semesters are often counted through the degree, and then 1 and 3 run at once."""
    if path[-1].kind == "number" and len(path) > 1 and int(path[-1].label) <= 12:
        a_year = {"#semester": 2, "#": len(QUARTERS)}.get(path[-2].kind)
        return int(path[-1].label) % a_year if a_year else path[-1].label
    return path[-1].label
