"""Which columns say when a row meets. Values that are times say themselves of which kind, whatever their header."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from ...apply.dates import dates_in, weekdays_of
from ...fields import NOTES, RULES, TIMES
from ...notation import clock_times, patterns, slots
from ...notation.headers import is_header, speaks_of
from .claims import HEADED, Naming
from .labels import time_or_year
from .samples import Sample

_USUAL_START = 0.75  # of a period's rows. A short day or another campus may have other bells
_TICKS = 0.85  # under the days. They say less than a header that is known, and more than a word in one
_WITH_DAYS = 0.3
_MOST_ROWS = 0.9
_WEEK_OF_ROWS = 12  # so many are needed for bare numbers to show themselves to be days


def name_times(naming: Naming, *, is_grid: bool) -> None:
    columns = [sample for sample in naming.samples if not sample.is_label]
    kinds = {sample: kind for sample in columns if (kind := _kind(sample))}
    for sample in (sample for sample in columns if "time" not in naming.closed and _is_of_one_day_or_term(sample)):
        naming.take("time", sample.key, "header")
    if set(kinds.values()) == {"day"}:
        kinds |= _bare_ends(columns)
    is_paired = {"start", "end"} <= set(kinds.values())
    for start, end in pairwise(kinds) if "start" not in naming.closed and not is_paired else ():
        if kinds[start] in ("time", "start") and kinds[end] in ("time", "start", "end") and _are_ends(start, end):
            kinds |= {start: "start", end: "end"}
            break
    for field in TIMES:
        claims = {sample: _claim(sample) for sample in naming.free() if kinds.get(sample) == field}
        if field == "time" and "day" not in kinds.values() and len(claims) > 1:  # hours alone would place nothing
            claims = {sample: claim and claim + _WITH_DAYS * has_days(sample) for sample, claim in claims.items()}
        is_lacking = _is_lacking(field, naming, kinds)
        naming.award(field, {s: claim for s, claim in claims.items() if claim > (0 if is_lacking else HEADED)})
    if naming.is_open("start") and "end" not in naming.closed:
        naming.drop("end")
    for sample in naming.taken_for("time"):  # as under "Time and room"
        if naming.is_open("rooms") and speaks_of(sample.header, "rooms"):
            naming.take("rooms", sample.key, "header")
    naming.refused |= {sample.key: sample.said for sample in columns if sample.said in TIMES and sample not in kinds}
    if not is_grid:
        _take_second_meetings(naming, kinds)
        _find_days(naming)
        _find_periods(naming)
        _drop_false_periods(naming)
        _find_dates(naming)


def _kind(column: Sample) -> str:
    """The field of time that its values are, if any. Fewer of them will do under a header that speaks of time."""
    said = column.said
    if said in ("length", *RULES) or (said == "rooms" and column.others("time", "day")):
        return ""  # Mon:101 says which room is whose
    if said == "term" and column.distinct < 9 and column.matching(r"^(?:[A-Z]\d)+$") > 0.5:
        return ""  # S1 is no Saturday
    least = 0.3 if said in TIMES else 0.7
    is_one_end = said in ("start", "end")
    if column.like("time") >= least and any(slots.when(text).slots for text in column.filled):
        return "time"
    if column.like("day") >= least or (said == "day" and _are_day_numbers(column)):
        return "day"
    if column.like("day letters") >= (least if said in TIMES else 0.9) and (said in TIMES or _is_a_week(column)):
        return "day"
    if said in TIMES and column.like("period") >= least:
        return said if is_one_end else "period"
    is_stamped = column.matching(patterns.CLOCK) > 0.7 and column.is_dated
    if is_one_end and (is_stamped or column.matching(patterns.BARE_HOUR) > 0.7):
        return said
    if column.like("clock") >= least and (said != "rooms" or has_days(column)):  # 01:52-101 is a room
        return said if is_one_end else "time"
    return "time" if said in TIMES and column.matching(patterns.NO_SLOT) >= least else ""


def _are_day_numbers(column: Sample) -> bool:
    """Under a header that only has the word in it, one number all the way down is how many days."""
    return column.matching(patterns.DAY_NUMBER) > 0.5 and (is_header(column.header) or not column.is_constant)


def _is_a_week(column: Sample) -> bool:
    """A few letters may be anything, such as M and F."""
    return len({day for text in column.filled for day in slots.days_of(text, letters=True)}) > 3


def _claim(column: Sample) -> float:
    if column.said == NOTES:  # remarks may be office hours
        return 0.1 * (column.share > 0.8 and not patterns.NOT_TEACHING.search(column.header))
    strength = _TICKS if column.column.likely == "day" else column.strength * (1 if column.said in TIMES else 0.5)
    return HEADED * bool(column.said) + strength + 0.1 * column.share - column.is_constant * 0.2


def _is_lacking(field: str, naming: Naming, kinds: Mapping[Sample, str]) -> bool:
    """Whether a column with no known header is needed for it."""
    if field == "time":
        headed = {kind for sample, kind in kinds.items() if _claim(sample) > HEADED}
        return not headed >= {"day", "period"} and "start" not in kinds.values()
    if field == "day":
        return not any(map(has_days, naming.taken_for("time")))
    return not naming.taken_for("time")


def has_days(column: Sample) -> bool:
    """Whether a column of times gives their days too."""
    n_with_days = sum(bool(slots.when(text).slots or clock_times.when(text).slots) for text in column.filled)
    return 2 * n_with_days > len(column.filled) or bool(slots.days_of(column.header)) or not column.like("clock")


def _is_of_one_day_or_term(column: Sample) -> bool:
    """A list may have a column of periods for each day, or one of times for each term."""
    if patterns.TERM.fullmatch(slots.normal(column.header)):
        return column.like("time") > 0.7
    return (
        len(slots.days_of(column.header, letters=column.like("clock") > 0.5)) == 1
        and column.said not in TIMES  # Do is Thursday, and Polish for "to"
        and column.like("period") + column.like("clock") > 0.5
        and not any(
            _kind(o) in ("time", "day") for o in column.others(*TIMES) if o.header and not slots.days_of(o.header)
        )
    )


def _are_ends(start: Sample, end: Sample) -> bool:
    """Whether each holds one time of day, and the second's is the later."""
    pairs = [(slots.clock_of(a), slots.clock_of(b)) for a, b in zip(start.all, end.all, strict=True) if a and b]
    return sum(len(a) == len(b) == 1 and a < b for a, b in pairs) > 0.8 * len(pairs)


def _bare_ends(columns: Sequence[Sample]) -> dict[Sample, str]:
    """Under no known header, 1000 beside 1130 is a start and an end if each row's two are a meeting apart."""
    for start, end in pairwise(columns):
        if not start.said and not end.said and start.matching(patterns.BARE_HOUR) > _MOST_ROWS:
            spans = [f"{a}-{b}" for a, b in zip(start.all, end.all, strict=True) if a]
            if sum(span[-1] in "059" and bool(clock_times.stretches(span)) for span in spans) > _MOST_ROWS * len(spans):
                return {start: "start", end: "end"}
    return {}


def _take_second_meetings(naming: Naming, kinds: Mapping[Sample, str]) -> None:
    """With no headers, columns of different days side by side are a row's meetings, and so are as many of times."""
    bare = [(a, b) for a, b in pairwise(kinds) if not a.header and not b.header and b.position == a.position + 1]
    days = [(a, b) for a, b in bare if kinds[a] == kinds[b] == "day" and _are_other_days(a, b)]
    times = [(a, b) for a, b in bare if kinds[a] == kinds[b] == "time" and days]
    for sample in (sample for pair in (*days, *times) for sample in pair):
        if sample.key not in naming.how and kinds[sample] in naming.keys.keys() - naming.closed:
            naming.take(kinds[sample], sample.key, "values")


def _are_other_days(a: Sample, b: Sample) -> bool:
    """And not the same in another language."""
    return any(slots.days_of(x) != slots.days_of(y) for x, y in zip(a.all, b.all, strict=True) if x and y)


def _find_days(naming: Naming) -> None:
    """Days in signs that nobody knows are still the days, so that only their meanings need be said."""
    unread = [own.key for own in naming.samples if naming.refused.get(own.key) == "day" and own.distinct > 1]
    if unread and naming.is_open("day") and any(sample.like("clock") > 0.7 for sample in naming.samples):
        naming.take("day", unread[0], "header")
    # With no other sign of a day, numbers that run through a week and stand before periods or hours are days.
    timed = naming.taken_for("period", "start", "time")
    if "slot" in naming.keys or any(map(has_days, naming.taken_for("time"))):
        return
    for days, hours in pairwise(naming.samples):
        is_week = days.matching(patterns.DAY_NUMBER) > 0.9 and slots.WORKING_DAYS <= days.distinct <= 6
        is_unknown = not days.said and days.key not in naming.how and len(days.filled) >= _WEEK_OF_ROWS
        are_hours = hours in timed if timed else not hours.said and hours.like("period") > 0.9
        if is_week and is_unknown and are_hours and days.n_with(hours) > 2 * days.distinct:
            naming.award("day", {days: 1})


def _find_periods(naming: Naming) -> None:
    """Small numbers are the period if they are worded so, or stand beside the day."""
    labels = {time_or_year(sample) for sample in naming.samples if sample.is_label}
    times = naming.taken_for("time", "start")
    if "day" not in {*naming.keys, *labels} or labels & {"period", "time"} or any(t.like("time") > 0.2 for t in times):
        return
    day = next((sample.position for sample in naming.taken_for("day")), 0)
    claims = {
        sample: 2 * bool(sample.matching(r"\D")) + 1 / (1 + abs(sample.position - day - 0.9))
        for sample in naming.free()
        if not sample.said and not sample.is_label and sample.like("period") > 0.7
        if sample.distinct > 1 or sample.matching("限")
        if abs(sample.position - day) == 1 or not sample.header or sample.matching(r"\D") > 0.7
        if all(map(sample.mirrors, times))  # beside clock times, they must go with those
    }
    naming.award("period", dict([max(claims.items(), key=lambda claim: claim[1])]) if claims else {})


def _drop_false_periods(naming: Naming) -> None:
    """Small numbers under a word such as Hours are credits if they do not fit another column of times."""
    periods, times = naming.taken_for("period"), naming.taken_for("time", "start")
    if len(periods) == 1:
        lacks_days = "day" not in naming.keys and any(has_days(sample) and sample.share > 0.5 for sample in times)
        if lacks_days or any(sample.like("clock") > 0.5 and not _keep_bells(periods[0], sample) for sample in times):
            naming.drop("period")


def _keep_bells(periods: Sample, clocks: Sample) -> bool:
    """Whether each period begins, as a rule, at one time of day, and later than the one before."""
    starts = defaultdict[int, Counter[object]](Counter)
    for a, b in zip(periods.all, clocks.all, strict=True):
        if (own := slots.periods_of(a)) and (clock := slots.clock_of(b)):
            starts[own[0]][clock[0]] += 1
    usual = [starts[period].most_common(1)[0] for period in sorted(starts)]
    n_backward = sum(str(a) > str(b) for (a, _), (b, _) in pairwise(usual))
    is_regular = sum(n for _, n in usual) >= _USUAL_START * sum(own.total() for own in starts.values())
    return is_regular and n_backward <= (1 - _USUAL_START) * (len(usual) - 1)


def _find_dates(naming: Naming) -> None:
    """A course's first and last day; or the date of each row, if it has no day of the week or agrees with it."""
    unused = [sample for sample in (*naming.free(), *naming.taken_for("start")) if not sample.is_label]
    dated = [sample for sample in unused if sample.is_dated]
    ends = [sample for sample in dated if patterns.DATES_HEADER.fullmatch(slots.normal(sample.header))]
    days = naming.taken_for("day")
    has_hours = not naming.keys.keys().isdisjoint(("period", "start", "time"))
    if has_hours and not any(map(has_days, naming.taken_for("time"))) and len(ends) < (1 if days else 2):
        ends = [s for s in dated if not patterns.NOT_TEACHING.search(s.header) and _is_on_days(s, days)][:1]
    elif len(ends) == 1 and len(dates_in(ends[0].filled[0])) < 2:
        ends = []
    for sample in ends if naming.is_open("date") else ():
        naming.take("date", sample.key, "header")


def _is_on_days(dates: Sample, days: Sequence[Sample]) -> bool:
    weekdays = weekdays_of(dates.filled)
    if not days:
        return len(weekdays) >= 0.9 * dates.distinct
    pairs = zip(dates.all, days[0].all, strict=True)
    return sum(slots.days_of(day) == (weekdays.get(text),) for text, day in pairs) > 0.9 * len(dates.all)
