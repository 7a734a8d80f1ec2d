"""What a limit asks."""

from __future__ import annotations

from ...model import Limit, Measure, Text, Week
from ...model.constraints import AT_ONCE
from ...scoring.limits import IN_PERIODS
from . import names

_RUNS = (Measure.RUNS, Measure.LONG_RUNS, Measure.LONG_BLOCKS)
_IN_DAYS = (Measure.DAYS, Measure.WEEKDAYS, Measure.FREE_DAYS)
_IN_MEETINGS = (Measure.MEETINGS, Measure.ISOLATED, Measure.SURPLUS, Measure.DEFICIT, Measure.PART_FILLED)
_OF_SOME_SLOTS = (Measure.LOAD, Measure.DAYS, Measure.MEETINGS, *AT_ONCE)
_WITH_PAUSES = (Measure.GAPS, Measure.RUNS, Measure.BLOCKS, Measure.LONG_BLOCKS)

# {most} is an amount, {at} the slots that count, {per} "a day" or "a week", and {length} or {n} the limit's size.
_TEACHING = Text("{who} may have at most {most}{at} {per}")
_BUSY_DAYS = Text("{who} may have at most {most} with meetings{at} {per}")
_LONG_RUNS = Text("{who} may have a run of over {length} at most {most} {per}")
_ASKED = {
    Measure.LOAD: _TEACHING,
    Measure.LENGTHS: _TEACHING,
    Measure.MEETINGS: _TEACHING,
    Measure.DAYS: _BUSY_DAYS,
    Measure.WEEKDAYS: _BUSY_DAYS,
    Measure.LONG_RUNS: _LONG_RUNS,
    Measure.LONG_BLOCKS: _LONG_RUNS,
    Measure.FREE_DAYS: Text("{who} may have at most {most} free {per}"),
    Measure.GAPS: Text("{who} may be idle for at most {most} {per}"),
    Measure.LATE_START: Text("{who} may start at most {most} late {per}"),
    Measure.SHORTFALL: Text("the busy days of {who} may fall short of {length} by at most {most} {per}"),
    Measure.DAILY_SHORTFALL: Text("the days of {who} may fall short of {length} by at most {most} {per}"),
    Measure.RUNS: Text("{who} may go beyond {length} in a row by at most {most} {per}"),
    Measure.SPAN: Text("{who} may have at most {most} from first to last {per}"),
    Measure.SURPLUS: Text("{who} may have at most {most} beyond {n} at once{at} {per}"),
    Measure.DEFICIT: Text("{who} may be at most {most} short of {n} at once{at} {per}"),
    Measure.PART_FILLED: Text("{who} may have at most {most} among under {n}{at} {per}"),
    Measure.OVERLAPS: Text("two meetings of {who} may overlap at most {most}{at} {per}"),
    Measure.ISOLATED: Text("{who} may have at most {most} isolated {per}"),
    Measure.BUILDING_CHANGES: Text("{who} may change buildings at most {most} {per}"),
    Measure.BLOCKS: Text("{who} may start a run of meetings at most {most} {per}"),
}
_ANY_MEASURE = Text('{who} may have "{measure}" at most {most} {per}')


def amount(week: Week, measure: Measure, n: int) -> Text:
    if measure in IN_PERIODS:
        return week.length_text(n)
    if measure in _IN_DAYS:
        return days(n)
    if measure in _IN_MEETINGS:
        return Text.plural_in("how many times", "{n} meeting", "{n} meetings", n)
    return Text.plural("{n} time", "{n} times", n)


def days(n: int) -> Text:
    return Text.plural("{n} day", "{n} days", n)


def limit_text(week: Week, limit: Limit, who: Text) -> Text:
    text = _without_allowance(week, limit, who) or _with_allowance(week, limit, who)
    if limit.pause and limit.measure in _WITH_PAUSES:
        pause = week.length_text(limit.pause)
        return Text("{text} (a gap of up to {pause} is none)", text=text, pause=pause)
    return text


def _without_allowance(week: Week, limit: Limit, who: Text) -> Text | None:
    """The words for a limit that allows nothing per day or week, if that makes it a plain bound on `size`."""
    length = week.length_text(limit.size)
    if limit.per_day or limit.per_week:
        return None
    if limit.measure in _RUNS:
        return Text("{who} may have at most {length} in a row", who=who, length=length)
    if limit.measure is Measure.DAILY_SHORTFALL:
        return Text("{who} must have at least {length} every day", who=who, length=length)
    if limit.measure is Measure.SHORTFALL:
        return Text("{who} must have at least {length} a day, if any", who=who, length=length)
    return None


def _with_allowance(week: Week, limit: Limit, who: Text) -> Text:
    is_daily = limit.per_day or (limit.flat and limit.per_week)
    at = Text.verbatim("")
    if limit.slots is not None and limit.measure in _OF_SOME_SLOTS:
        at = Text(" at {slots}", slots=names.times(week, limit.slots))
    text = _ASKED.get(limit.measure, _ANY_MEASURE).filled(
        who=who,
        most=amount(week, limit.measure, limit.per_day if is_daily else limit.per_week),
        at=at,
        per=Text("a day") if is_daily else Text("a week"),
        length=week.length_text(limit.size),
        n=limit.size,
        measure=limit.measure,
    )
    if not is_daily or not limit.per_week:
        return text
    if limit.flat:
        return Text("{text}, except on {days}", text=text, days=days(limit.per_week))
    more = amount(week, limit.measure, limit.per_week)
    return Text("{text}, and {more} more in the week", text=text, more=more)
