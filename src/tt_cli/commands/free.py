"""`tt free`: the rooms that are free on a date, and the times at which a course's people are."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from tt_core.model import InputError, Note, Problem, Text, Time

from .. import console
from ..options import Encoding, Input, Json, Lang, NoSections, load_problem, load_timetable

T = TypeVar("T")
FORMAT = 1

HELP = Text("List the rooms that are free on a date, or the times at which a course could meet.")


def command(
    source: Input,
    timetable: Annotated[Path, typer.Argument(metavar="TIMETABLE", help=Text("timetable.csv or timetable.xlsx.").en)],
    on: Annotated[str, typer.Option("--on", metavar="DATE", help=Text("A date, such as 2027-05-12, or a range.").en)],
    at: Annotated[
        str | None, typer.Option("--at", metavar="TIMES", help=Text("Periods or hours: 3-4, or 13:00-14:30.").en)
    ] = None,
    seats: Annotated[
        int,
        typer.Option("--seats", metavar="N", min=0, show_default=False, help=Text("Only rooms that seat so many.").en),
    ] = 0,
    course: Annotated[
        str | None,
        typer.Option("--course", metavar="ID", help=Text("Only times at which its teachers and students are free.").en),
    ] = None,
    no_sections: NoSections = False,
    encoding: Encoding = None,
    as_json: Json = False,
    lang: Lang = None,
) -> None:
    from tt_core.advice.dates import DateAdvice
    from tt_core.spelling.dates import parse_dates

    from ..views.dates import say_free

    problem = load_problem(source, skip_unsupported=False, encoding=encoding)
    dates = _parsed(problem, "--on", lambda: parse_dates(on).sure())
    _need_dates(problem, dates)
    course_id = None if course is None else _course(problem, course, dates[0])
    # Which rooms are free does not depend on who is in which section, and that is most of the reading.
    advice = DateAdvice(problem, load_timetable(timetable, problem, no_sections=no_sections or course is None))
    found = {date: advice.free(date, _times(problem, at, date), seats=seats, course=course_id) for date in dates}
    if as_json:
        items = [_item(problem, date, *free) for date, own in found.items() for free in own]
        console.say_json({"format": FORMAT, "free": items})
    else:
        say_free(problem, found, course_id)


def _parsed(problem: Problem, option: str, parse: Callable[[], T]) -> T:
    from tt_core.spelling.doubts import CellError

    try:
        return parse()
    except CellError as error:
        raise _refusal(problem, Text("{option}: {error}", option=option, error=error.text)) from None


def _refusal(problem: Problem, text: Text) -> InputError:
    return InputError([Note(text)], problem.language)


def _need_dates(problem: Problem, dates: tuple[datetime.date, ...]) -> None:
    """Refuse a date or a calendar that is missing, since rooms that are in use would then be called free."""
    if not dates:
        raise _refusal(problem, Text("Write a date, such as 2027-05-11."))
    if not problem.calendar.is_complete:
        text = Text(
            'Some weekly meetings have no dates, so no room is known to be free. Give each term its "first day" '
            'and "last day" on the Terms sheet, and name the days as days of the week.'
        )
        raise _refusal(problem, text)


def _course(problem: Problem, text: str, date: datetime.date) -> str:
    """The course with this id, code or name. Of several, the one whose term has the date."""
    from tt_core.spelling.names import key

    if text in problem.course:
        return text
    meant = [
        course
        for course in problem.courses
        if any(key(text) in (key(listing.code), key(listing.name)) for listing in course.listings)
    ]
    running = [course for course in meant if date in problem.calendar.days(course.term)]
    if len(meant := running or meant) == 1:
        return meant[0].id
    if not meant:
        raise _refusal(problem, Text('No course has the id or name "{text}".{hint}', text=text, hint=""))
    ids = ", ".join(course.id for course in meant[:20])
    raise _refusal(
        problem, Text('"{text}" could be any of {n} courses. Use its id: {ids}', text=text, n=len(meant), ids=ids)
    )


def _times(problem: Problem, text: str | None, date: datetime.date) -> list[Time] | None:
    """Each stretch that is named."""
    from tt_core.model.dated import periods_of
    from tt_core.spelling.numbers import runs
    from tt_core.spelling.times import Times

    if text is None:
        return None
    day, slots = problem.calendar.day_of(date), _parsed(problem, "--at", lambda: Times(problem.week).closed(text))
    return [
        Time(days=(day,), start=first, length=last + 1 - first)
        for first, last in runs(periods_of(problem.week, slots, day))
    ]


def _item(problem: Problem, date: datetime.date, time: Time, rooms: tuple[str, ...]) -> dict[str, Any]:
    from tt_core.spelling.notation import notation

    week, day = problem.week, time.days[0]
    clock = (week.clock(week.slot(day, time.start))[0], week.clock(week.slot(day, time.end - 1))[1])
    start, end = (None if at is None else f"{at:%H:%M}" for at in clock)
    periods = notation(week).period_record(time.start, time.length)
    return {"date": date.isoformat(), **periods, "start": start, "end": end, "rooms": rooms}
