"""The Periods sheet: the periods of a day, and the days on which they have other clock times."""

from __future__ import annotations

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field

from tt_core.formats.log import CellError, Doubt, Log, brief, refusal
from tt_core.model import Origin, Period, Text, Week
from tt_core.model.calendar import MAX_PERIODS, MAX_SLOTS
from tt_core.spelling.days import day_names, weekday
from tt_core.spelling.names import NOTHING, key, one_line
from tt_core.spelling.times import Times

from ...schema import cells
from ...schema.sheets import IGNORE
from ...tables.row import Row

DEFAULT_PERIODS = 5
_LUNCH = ("昼休み", "昼休憩", "昼", "昼食", "休憩", "lunch", "lunchbreak", "break")
_EVERY_DAY = NOTHING | {"all", "alldays", "daily", "everyday", "others", "default", "毎日", "全曜日", "通常", "その他"}


@dataclass(slots=True)
class _Line:
    row: Row
    days: list[int] | None  # None for every day that has no row of its own
    start: datetime.time | None
    end: datetime.time | None
    break_after: bool


@dataclass(slots=True)
class _Listed:
    """A period and its rows."""

    number: int
    name: str
    lines: list[_Line] = field(default_factory=list)

    @property
    def usual(self) -> _Line:
        return next((line for line in self.lines if line.days is None), self.lines[0])

    def on(self, day: int) -> _Line:
        return next((line for line in self.lines if day in (line.days or ())), self.usual)

    def times(self, day: int) -> tuple[datetime.time | None, datetime.time | None]:
        return self.on(day).start or self.usual.start, self.on(day).end or self.usual.end

    def period(self, n_days: int) -> Period:
        start, end = self.usual.start, self.usual.end
        others = tuple((day, *self.times(day)) for day in range(n_days) if self.times(day) != (start, end))
        pause = any(line.break_after for line in self.lines)
        return Period(name=self.name, start=start, end=end, break_after=pause, other_times=others)


def read_week(rows: list[Row], days: tuple[str, ...]) -> Week:
    listed = sorted(_listed(rows, days), key=lambda period: period.number)
    for position, period in enumerate(listed, 1):
        if period.number != position:
            period.usual.row.error(
                "period",
                Text(
                    "Period {position} was expected here. Number the periods 1, 2, 3 and so on, each once.",
                    position=position,
                ),
            )
            break
    _check_clock(listed, len(days))
    for period in listed:
        _warn_of_days(period, days)
    named = [period for period in listed if not period.name.isdigit()]
    for period in named if len(named) < len(listed) else ():
        number, shown = period.number, brief(period.name)
        period.usual.row.warn(
            "period",
            Text(
                '"{shown}" is taken as period {number}, and courses are placed in it. If that is meant, write '
                "{number}; if not, add {ignore} to it.",
                shown=shown,
                number=number,
                ignore=IGNORE,
            ),
            kind="named-period",
            about=shown,
        )
    periods = [period.period(len(days)) for period in listed] or [
        Period(name=str(n + 1)) for n in range(DEFAULT_PERIODS)
    ]
    return Week(days=days, periods=tuple(periods))


def _listed(rows: list[Row], days: tuple[str, ...]) -> list[_Listed]:
    listed: list[_Listed] = []
    line = None
    for row in rows:
        name = one_line(row.need("period", Text("the period's number")))
        if key(name) in _LUNCH:
            if line and line.days is None and key(row["day"]) not in {"", *_EVERY_DAY}:
                row.warn(
                    "day",
                    Text("A break holds on every day, so this has no effect. Clear the cell."),
                    kind="period-break",
                )
            if line:
                line.break_after = True
            continue
        numbered = any(char.isdigit() for char in name)
        number = row.get("period", lambda text: cells.whole(key(text).removeprefix("period"), 1)) if numbered else None
        name = str(number) if number else name
        line = _Line(
            row,
            row.get("day", lambda text: _days(text, days)),
            row.get("start", cells.clock),
            row.get("end", cells.clock),
            bool(row.get("break after", cells.break_after)),
        )
        same = next((period for period in listed if key(period.name) == key(name)), None)
        if same is None or (line.days is None and same.usual.days is None):
            listed.append(same := _Listed(number or len(listed) + 1, name))
        for other in same.lines:
            if both := set(line.days or ()) & set(other.days or ()):
                day, at = brief(days[min(both)]), other.row.origin.row
                row.error(
                    "day",
                    Text(
                        "Row {at} gives this period its times on {day} already. Keep that day in one of the rows.",
                        at=at,
                        day=day,
                    ),
                )
                break
        same.lines.append(line)
        if len(listed) > MAX_PERIODS or len(listed) * len(days) > MAX_SLOTS or len(same.lines) > MAX_SLOTS:
            raise refusal(
                row.at("period"),
                Text(
                    "The limit is {max_periods} periods a day and {max_slots:,} slots a week.",
                    max_periods=MAX_PERIODS,
                    max_slots=MAX_SLOTS,
                ),
            )
    return listed


def _days(text: str, days: tuple[str, ...]) -> list[int] | None:
    """A day that the week does not have is harmless, since nothing meets on it."""
    known = {key(name): day for day, name in enumerate(days)}
    if key(text) in _EVERY_DAY - known.keys():
        return None
    try:
        names = day_names(text, "en")
    except CellError as error:
        names = error.value if isinstance(error, Doubt) else (text,)
    weekdays = {weekday(name): day for day, name in enumerate(days) if weekday(name) is not None}
    found = {name: known.get(key(name), weekdays.get(weekday(name))) for name in names}
    meant = [day for day in found.values() if day is not None]
    if strays := [name for name, day in found.items() if day is None]:
        raise Doubt(
            meant,
            Text(
                '"{day}" is not one of the days, so it gets no times of its own. Write some of {days}, or add it '
                'to "days" on Settings.',
                day=brief(strays[0]),
                days=Text.joined(map(brief, days)),
            ),
            "period-day",
        )
    return meant


def _check_clock(listed: list[_Listed], n_days: int) -> None:
    for day in range(n_days):
        latest, before = datetime.time.min, None
        for period in listed:
            line = period.on(day)
            for column, time in zip(("start", "end"), period.times(day), strict=True):
                if time is not None and time < latest and column not in line.row.spoiled:
                    remedy = Text("Use the 24-hour clock.")
                    if before and before.days != line.days:
                        at = before.row.origin.row
                        remedy = Text(
                            "That is in row {at}: give the day its own row for each period that moves.", at=at
                        )
                    line.row.error(
                        column,
                        Text(
                            "{time:%H:%M} is earlier than the time before it, {latest:%H:%M}. {remedy}",
                            time=time,
                            latest=latest,
                            remedy=remedy,
                        ),
                    )
                if time is not None:
                    latest, before = time, line


def _warn_of_days(period: _Listed, days: tuple[str, ...]) -> None:
    """A row for one day changes clock times and nothing else, though it may look as if it did."""
    usual, shown = period.usual, brief(period.name)

    def listing(some: Iterable[int]) -> str:
        return brief(", ".join(days[day] for day in some))

    rest = [day for day in range(len(days)) if day not in (period.on(day).days or ())]
    if usual.days is not None and rest and any(line.days for line in period.lines):
        usual.row.warn(
            "day",
            Text(
                "Period {shown} has no row for {listing}, so it is open there too, at this row's times. Add a "
                'row with a blank day; to close a period, use "not at".',
                shown=shown,
                listing=listing(rest),
            ),
            kind="period-other-days",
            about=shown,
        )
    for line in period.lines:
        blank = [column for column in ("start", "end") if not line.row[column]]
        if line.days and line is not usual and blank:
            line.row.warn(
                blank[0],
                Text(
                    "This is blank, so period {shown} keeps its usual time on {listing}, and stays open. Fill it "
                    'in; to close a period, use "not at".',
                    shown=shown,
                    listing=listing(line.days),
                ),
                kind="period-blank",
            )
        if line.break_after and not usual.break_after:
            line.row.warn(
                "break after",
                Text(
                    "The break after period {shown} holds on every day. Mark it in row {row} too.",
                    shown=shown,
                    row=usual.row.origin.row,
                ),
                kind="period-break",
            )


def warn_of_noon(times: Times, origin: Origin, log: Log) -> None:
    """`am` and `pm` are the same periods on every day."""
    week = times.week
    if times.guessed_noon:
        noon = week.n_periods // 2
        log.warn(
            origin,
            Text(
                '"am" is taken to end with period {noon}. To change that, mark the lunch break on the Periods sheet.',
                noon=noon,
            ),
            kind="noon",
        )
    for period in week.periods if times.asked_noon else ():
        for day, start, _ in period.other_times:
            if start and period.start and (start.hour < 12) != (period.start.hour < 12):
                name, shown = brief(week.days[day]), brief(period.name)
                log.lose(
                    origin,
                    Text(
                        '"am" and "pm" go by the usual times, though period {shown} starts at {start:%H:%M} on '
                        "{name}. Write period numbers instead.",
                        shown=shown,
                        start=start,
                        name=name,
                    ),
                    kind="noon-by-day",
                )
