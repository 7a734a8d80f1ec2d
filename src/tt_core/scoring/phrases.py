"""Small pieces of sentences: names, times and counts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce

from ..model import Meeting, Problem, Resource, Text, Time, Week, Weeks
from ..model.messages import Words
from ..model.messages import number as number
from ..spelling.notation import notation
from ..spelling.weeks import weeks_text

MOST_NAMED = 6
MOST_TIMES = 3
_BETWEEN_DAYS = Text("/")
KINDS = {"teacher": Text("teacher"), "class": Text("class"), "room": Text("room")}


def listed(names: Sequence[Words], most: int = MOST_NAMED) -> Text:
    """`a, b and c`, or the first few of more than `most`."""
    if len(names) > most:
        return Text("{shown} and {n_more} more", shown=Text.joined(names[: most - 1]), n_more=len(names) - most + 1)
    return all_of(names)


def all_of(names: Sequence[Words]) -> Text:
    if len(names) < 2:
        return Text.joined(names)
    return Text("{first_ones} and {last_one}", first_ones=Text.joined(names[:-1]), last_one=names[-1])


def either(names: Sequence[Words]) -> Text:
    """Alternatives: `101 or 201`, `「101」または「201」`."""
    quoted = [Text("{alternative}", alternative=name) for name in names[:MOST_NAMED]]
    if len(names) < 2:
        return Text.joined(quoted)
    first_ones = reduce(
        lambda a, b: Text("{alternatives}, {next_one}", alternatives=a, next_one=b),
        quoted[:-1],
    )
    if len(names) > MOST_NAMED:
        n_more = len(names) - MOST_NAMED + 1
        return Text("{first_ones} or {n_more} more", first_ones=first_ones, n_more=n_more)
    return Text("{first_ones} or {last_one}", first_ones=first_ones, last_one=quoted[-1])


def course_name(problem: Problem, course_id: str) -> str:
    """Names may repeat, so the id goes with the name, unless one says all that the other does."""
    name = problem.course[course_id].name
    return course_id if name in course_id and not course_id.isdigit() else f"{name} [{course_id}]"


def courses_of(problem: Problem, meetings: Iterable[Meeting]) -> Text:
    return listed([course_name(problem, course_id) for course_id in dict(meetings)])


def resource_name(resource: Resource) -> Text:
    return of_kind(resource.kind).filled(resource=resource.name)


def of_kind(kind: str) -> Text:
    """`teacher {resource}`, to be filled."""
    return Text("{kind} {resource}", kind=KINDS[kind])


def day_sets(week: Week, sets: Iterable[Sequence[int]]) -> Text:
    """`Mon/Wed or Tue/Thu`, `「月・水」または「火・木」`."""
    return either([Text.joined([week.days[day] for day in days], _BETWEEN_DAYS) for days in sets])


def weeks_words(weeks: Weeks) -> Text:
    """`odd weeks`, `weeks 1-7, 9`; nothing for every week."""
    if not weeks:
        return Text.verbatim("")
    if isinstance(weeks, str):
        return Text("odd weeks") if weeks == "odd" else Text("even weeks")
    numbers = weeks_text(weeks).replace("W", "")
    return Text.plural("week {numbers}", "weeks {numbers}", len(weeks), numbers=numbers)


def when(week: Week, time: Time) -> Text:
    """`Mon 1-2`, `Mon/Wed 09:00-10:15`, and its own weeks if it has some."""
    slots = times(week, time.slots(week))
    return Text.joined([slots, weeks_text(time.weeks)], " ") if time.weeks else slots


def options(week: Week, every: Iterable[Time]) -> Text:
    """Some of a meeting's times."""
    return listed([when(week, time) for time in dict.fromkeys(every)], MOST_TIMES)


def starts(week: Week, every: Iterable[Time]) -> Text:
    """The periods in which these times start or, in clock time, the times themselves."""
    own = list(every)
    if (slots := notation(week).start_slots(own)) is None:
        return options(week, own)
    return (
        Text("any time of the week")
        if len(slots) == week.n_slots > 1
        else Text.joined(notation(week).slot_texts(slots))
    )


def times(week: Week, slots: Iterable[int]) -> Text:
    """Slots as a workbook would have them: `Mon 1-3, Tue 2`."""
    return notation(week).slots_text(slots, MOST_NAMED)
