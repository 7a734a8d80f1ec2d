"""The cells of a list that say when a row meets, and the columns that only repeat them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import Literal, NamedTuple

from ...spelling.days import weekday
from ..apply.values import as_text
from ..building.joining import grouped, keys
from ..building.sittings import Sitting
from ..layout import ColumnLayout
from ..notation import clock_times, slots
from .coded_times import CodedTimes, counted_time
from .moves import Move
from .name_cells import NameStyle
from .styles import CLOCK_HOURS, PERIODS, TIME, Days, DayStyle, Hours, HourStyle, TimeStyle, days_phrase, usual

Role = Literal["days", "hours", "start", "end", "both", "tick", "hours on a day"]

_GAP = r"[\s:：/,、・･_(（\[の-]{0,4}"
_AGREEING = 0.95  # of the rows, for a column that is not read to be a copy of one that is


class Run(NamedTuple):
    """The sittings of a row that are written as one: some days, at one time and in the same rooms."""

    days: Days
    hours: Hours
    rooms: tuple[str, ...]


class Week(NamedTuple):
    """What the cells of a table have in common."""

    by_the_clock: bool
    clocks: Mapping[int, Hours]  # of periods, where the file gives them
    day_names: Sequence[str]  # for a file that has none yet
    order: Sequence[int]  # of its days


def runs_of(sittings: Iterable[Sitting], week: Week, *, apart: bool = False) -> list[Run]:
    """With `apart`, one for each day."""
    alike = grouped(dict.fromkeys(sittings), lambda s: (s.hours, keys(s.rooms), s.day if apart else 0))
    return [Run(tuple(sorted((s.day for s in own), key=week.order.index)), own[0].hours, own[0].rooms) for own in alike]


@cache
def _phrase(by_the_clock: bool) -> re.Pattern[str]:
    return re.compile(rf"(?P<days>{days_phrase()})(?P<gap>{_GAP})(?P<hours>{CLOCK_HOURS if by_the_clock else PERIODS})")


def copied_role(header: str, samples: Sequence[tuple[Run, str]], week: Week) -> Role | None:
    """What a column that is not read repeats, if anything. It must not go on saying the old times."""
    filled = [(run, text) for run, text in samples if text]
    if (day := weekday(header)) is not None and all((day in run.days) == bool(text) for run, text in samples):
        return "tick"
    if len({text for _, text in filled}) < 2:
        return None
    votes = [_role_of(run, text, week) for run, text in filled]
    role = usual(votes, "")
    roles: tuple[Role, ...] = ("days", "hours", "start", "end")
    return next((own for own in roles if own == role and votes.count(role) >= _AGREEING * len(votes)), None)


def _role_of(run: Run, text: str, week: Week) -> str:
    if set(slots.days_of(text, letters=True)) == set(run.days):
        return "days"
    if not re.fullmatch(CLOCK_HOURS, text):
        return ""
    first, last = (week.clocks.get(period, (0, 0)) for period in (run.hours[0], run.hours[1] - 1))
    start, end = run.hours if week.by_the_clock else (first[0], last[1])
    return {(start,): "start", (end,): "end", (start, end): "hours"}.get(slots.clock_of(text), "")


class TimeColumn:
    def __init__(self, role: Role, own: ColumnLayout, samples: Sequence[tuple[list[Run], str]], week: Week) -> None:
        """`samples` are its cells, each with what it says."""
        self.role, self._week = role, week
        self.day = next(iter(slots.days_of(own.implies or (*own.header, "")[0])), None)
        self.is_of_a_day = role == "tick" or (role != "both" and bool(own.implies))
        self._phrase = _phrase(week.by_the_clock)
        self._coded = self._learn_code(own, samples) if role == "both" else None
        simple = [(runs[0], text) for runs, text in samples if len(runs) == 1 and text]
        days, hours = list[tuple[Days, str]](), list[tuple[Hours, str]]()
        self._gap, self._between = " " * week.day_names[0].isascii(), "\n"
        if role == "both":
            days, hours = self._learn_phrases(samples)
        elif role == "days":
            days = [(run.days, text[slice(*_days_in(text))]) for run, text in simple]
        else:
            hours = [(run.hours, text) for run, text in simple if not slots.weeks_in(text)]
        meant = {
            text: slots.days_of(meaning) for text, meaning in (own.values or {}).items() if isinstance(meaning, str)
        }
        self._days = DayStyle(days, {own[0]: text for text, own in meant.items() if len(own) == 1}, week.day_names)
        self._in_times = week.by_the_clock or any(re.search(r"\d[:：]\d", text) for _, text in hours)
        if role in ("start", "end"):
            edges = [(self._edge(own), text) for own, text in hours]
            times = [(minute, text) for minute, text in edges if minute is not None]
            self._time = counted_time(times) or TimeStyle(times)
            hours = [((edge, edge + 1), text) for edge, text in edges if edge is not None and not self._in_times]
        self._hours = HourStyle(hours, by_the_clock=week.by_the_clock, clocks=week.clocks)
        self._tick = usual((text for run, text in simple if self.day in run.days), "X")
        self._no_tick = usual((text for runs, text in samples if all(self.day not in run.days for run in runs)), "")

    def _learn_code(self, own: ColumnLayout, samples: Sequence[tuple[list[Run], str]]) -> CodedTimes | None:
        """Its cells are in code if only the layout says what they mean."""
        values = own.values or {}
        examples = [(runs[0].days, runs[0].hours, text) for runs, text in samples if text in values]
        n_coded = sum(self._said(text) != self._said(as_text(values[text])) for _, _, text in examples)
        return CodedTimes(examples, by_the_clock=self._week.by_the_clock) if 2 * n_coded > len(samples) else None

    def _learn_phrases(
        self, samples: Sequence[tuple[list[Run], str]]
    ) -> tuple[list[tuple[Days, str]], list[tuple[Hours, str]]]:
        days, hours, gaps, betweens = [], [], [], []
        for _, text in samples:
            found = [(match, said) for match in self._phrase.finditer(text) if (said := self._said(match[0]))]
            for match, said in found:
                days.append((tuple(day for day, _ in said), match["days"]))
                hours.append((said[0][1], match["hours"]))
                gaps.append(match["gap"])
            if len(found) > 1 and re.fullmatch(r"\W+", between := text[found[0][0].end() : found[1][0].start()]):
                betweens.append(between)
        self._gap = usual((gap for gap in gaps if not re.search(r"[(（\[]", gap)), self._gap)
        self._between = usual(betweens, "\n")
        return days, hours

    def _said(self, phrase: str) -> list[tuple[int, Hours]]:
        if self._week.by_the_clock:
            return [(slot.day, (slot.clock[0], slot.clock[1])) for slot in clock_times.when(phrase).slots]
        return [
            (slot.day, (slot.periods[0], slot.periods[-1] + 1)) for slot in slots.when(phrase, long_days=True).slots
        ]

    def _edge(self, hours: Hours) -> int | None:
        """The minute or the period that a column of starts or ends has."""
        if self._week.by_the_clock:
            return hours[self.role == "end"]
        period = hours[1] - 1 if self.role == "end" else hours[0]
        if not self._in_times:
            return period
        return clock[self.role == "end"] if (clock := self._week.clocks.get(period)) else None

    def spelled(self, runs: Sequence[Run], old: str, *, plain: bool) -> str:
        """Runs that differ in their hours get a line each."""
        if self.role == "tick":
            return self._tick if any(self.day in run.days for run in runs) else self._no_tick
        if self.is_of_a_day:
            runs = [run for run in runs if self.day in run.days]
        if self.role == "both":
            return self.phrases(runs, None, plain=plain)
        if self.role == "days":
            start, end = _days_in(old)
            lines = "\n".join(self._days(run.days) for run in runs)
            return old[:start] + lines + old[end:] if slots.weeks_in(old) else lines
        if self.role in ("hours", "hours on a day"):
            return "\n".join(self._hours(run.hours) for run in runs)
        edges = (self._edge(run.hours) for run in runs)
        spell = self._time if self._in_times else lambda period: self._hours((period, period + 1))
        return "\n".join("" if edge is None else spell(edge) for edge in edges)

    def _one(self, run: Run) -> str:
        return self._days(run.days) + self._gap + self._hours(run.hours)

    def phrases(self, runs: Sequence[Run], rooms: NameStyle | None, *, plain: bool) -> str:
        """A whole new cell. With `rooms`, it holds those too."""
        if self._coded:
            return self._coded((run.days, run.hours, rooms(run.rooms, plain=plain) if rooms else "") for run in runs)
        lines = (f"{self._one(run)} {rooms(run.rooms, plain=plain) if rooms else ''}".strip() for run in runs)
        return ("\n" if plain or rooms else self._between).join(lines)

    def in_place(
        self, text: str, moves: Sequence[Move], rooms: NameStyle | None, *, apart: bool
    ) -> tuple[str, list[Run]] | None:
        """The cell with each of its times replaced, so that terms and notes stay; and its runs as they now stand."""
        found = [(match, own) for match in self._phrase.finditer(text) if (own := self.moves_in(match[0], moves))]
        if self._coded or sum(len(own) for _, own in found) != len(moves):
            return None
        pieces, every = [text[: found[0][0].start()]], []
        for (match, own), end in zip(found, [*(later.start() for later, _ in found[1:]), len(text)], strict=True):
            tail = text[match.end() : end]
            runs = runs_of((move.new for move in own if move.new), self._week, apart=apart)
            written = list(self._rewritten(match, tail, own, runs, rooms))
            if None in written or not written:
                return None
            is_parted = tail[-1:].isspace()
            pieces.append(("" if is_parted else self._between).join(filter(None, written)))
            every += runs
        return "".join(pieces), every

    def moves_in(self, phrase: str, moves: Sequence[Move]) -> list[Move]:
        said = self._said(phrase)
        return [
            move
            for move in moves
            if move.old
            and any(day == move.old.day and start <= move.old.start < max(end, start + 1) for day, (start, end) in said)
        ]

    def _rewritten(
        self, match: re.Match[str], tail: str, moves: Sequence[Move], runs: Sequence[Run], rooms: NameStyle | None
    ) -> Iterator[str | None]:
        old = runs_of((move.old for move in moves if move.old), self._week)
        for run in runs:
            is_same = len(old) == 1 and (set(old[0].days), old[0].hours) == (set(run.days), run.hours)
            phrase = match[0] if is_same else self._days(run.days) + match["gap"] + self._hours(run.hours)
            own = rooms.swapped(tail, old[0].rooms, run.rooms) if rooms else tail
            if rooms and not re.search(r"\w", tail) and run.rooms:  # it shared the room of the next time
                own = f"\n{rooms(run.rooms)}" + "\n" * bool(tail)
            yield None if own is None else phrase + own


def _days_in(text: str) -> tuple[int, int]:
    """Their stretch of a cell, which may also say that they are fortnightly."""
    found = re.search(days_phrase(), text) if slots.weeks_in(text) else None
    return found.span() if found else (0, len(text))


def has_days(texts: Iterable[str]) -> bool:
    """Whether a column of times has the days too."""
    return any(re.search(days_phrase(), re.sub(TIME, " ", text)) for text in texts)
