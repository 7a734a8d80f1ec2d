"""The Settings and Goals sheets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from tt_core.formats.log import CellError, brief, refusal
from tt_core.model import Language, Text
from tt_core.model.calendar import MAX_DAYS
from tt_core.model.goals import DEFAULT_WEIGHTS, EXAM_WEIGHTS, GOALS
from tt_core.spelling.days import WEEKDAYS, day_names
from tt_core.spelling.names import NOTHING, Names, key, offer, one_line

from ..schema import cells
from ..schema.sheets import IGNORE, SETTING_NAMES
from ..schema.words import Word, Words
from ..tables.row import Row

T = TypeVar("T")
_WEIGHTS = DEFAULT_WEIGHTS | EXAM_WEIGHTS


@cache
def goal_names() -> Words:
    """Made late, since it takes the Japanese catalogue."""
    return Words(*(Word(name, GOALS[name].title("ja"), GOALS[name].title("en")) for name in _WEIGHTS))


@dataclass(frozen=True, slots=True)
class Settings:
    days: tuple[str, ...]
    seat_share: float
    electives_may_overlap: bool
    time_zone: str
    title: str
    calendar_id: str
    rows: dict[str, Row]  # the filled ones by name, for settings that only their own reader can make sense of

    def get(self, name: str, parse: Callable[[str], T]) -> T | None:
        return self.rows[name].get("value", parse) if name in self.rows else None


def read_settings(rows: list[Row], language: Language) -> Settings:
    named = _by_name(rows)

    def value(name: str, parse: Callable[[str], T]) -> T | None:
        return named[name].get("value", parse) if name in named else None

    days = value("days", lambda text: day_names(text, language))
    if days and len(days) > MAX_DAYS:
        raise refusal(named["days"].at("value"), Text("The limit is {max_days} days.", max_days=MAX_DAYS))
    if "days" in named and named["days"].spoiled:
        days = WEEKDAYS[language]  # so that the one mistake does not make every Saturday another
    calendar_id = value("calendar id", key) or ""
    return Settings(
        days=days or WEEKDAYS[language][:5],
        seat_share=value("seat share", cells.share) or 1.0,
        electives_may_overlap=bool(value("electives may overlap", _may_overlap)),
        time_zone=value("time zone", _time_zone) or "",
        title=value("title", one_line) or "",
        calendar_id="" if calendar_id in NOTHING else calendar_id,
        rows={name: row for name, row in named.items() if row["value"]},
    )


def _by_name(rows: list[Row]) -> dict[str, Row]:
    named: dict[str, Row] = {}
    for row in rows:
        text = row.need("setting", Text("the setting's name"))
        if name := SETTING_NAMES.get(text):
            if named.setdefault(name, row) is not row:
                row.refuse_repeat("setting", named[name])
        elif slip := SETTING_NAMES.near_miss(text):
            message = Text('There is no setting "{text}".{hint}', text=brief(text), hint=offer(slip.text))
            row.lose("setting", message, kind=f"slip for {slip.en}")
        elif text:
            message = Text(
                '"{text}" is passed over; if it is your own, add {ignore} to it. The settings are: {listing}.',
                text=brief(text),
                ignore=IGNORE,
                listing=SETTING_NAMES.listing,
            )
            row.warn("setting", message, kind="unknown-setting", about=brief(text))
    return named


def _may_overlap(text: str) -> bool:
    return cells.yes_or_no(text, ("可", "許可"), ("不可",))


def _time_zone(text: str) -> str:
    from zoneinfo import available_timezones

    zones = Names(sorted(available_timezones()))
    if name := zones.get("Asia/Tokyo" if key(text) in ("jst", "日本", "東京") else "_".join(text.split())):
        return name
    hint = zones.offer(text)
    raise CellError(
        Text('"{text}" is not a time zone such as Asia/Tokyo or Europe/London.{hint}', text=brief(text), hint=hint),
    )


def read_weights(rows: list[Row]) -> tuple[dict[str, float], dict[str, Row]]:
    """The weight of every goal, and the rows of those that the sheet lists."""
    weights = dict(_WEIGHTS)
    named: dict[str, Row] = {}
    for row in rows:
        name, weight = row.word("goal", goal_names(), Text("the goal's name")), row.get("weight", cells.weight)
        if name and named.setdefault(name, row) is not row:
            row.refuse_repeat("goal", named[name])
        elif name and weight is not None:
            weights[name] = weight
    return weights, named
