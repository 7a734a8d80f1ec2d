"""How much of an input a timetable has placed, in words."""

from __future__ import annotations

from tt_core.model import Text, Week
from tt_core.spelling.notation import notation


def placing(week: Week, total: int, placed: int, broken: int, *, complete: bool) -> Text:
    if complete:
        return notation(week).all_placed_text(total)
    rules = Text("no rule broken")
    if broken:
        rules = Text.plural_in("in a summary", "{n} rule broken", "{n} rules broken", broken)
    return notation(week).placed_text(placed, total, rules)


def verdict(status: Text, detail: Text) -> Text:
    return Text("{status}: {detail}.", status=status, detail=detail)
