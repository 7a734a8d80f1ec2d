"""The size of an input, in words."""

from __future__ import annotations

from tt_core.model import Text


def size_of_input(*, courses: int, meetings: int, teachers: int, classes: int, rooms: int, week: Text) -> Text:
    return Text(
        "{courses} with {meetings}; {teachers}, {classes}, {rooms}; {week}.",
        courses=Text.plural("{n} course", "{n} courses", courses),
        meetings=Text.plural("{n} meeting", "{n} meetings", meetings),
        teachers=Text.plural("{n} teacher", "{n} teachers", teachers),
        classes=Text.plural("{n} class", "{n} classes", classes),
        rooms=Text.plural("{n} room", "{n} rooms", rooms),
        week=week,
    )


def days_a_week(n_days: int) -> Text:
    return Text.plural_in("days a week", "{n} day", "{n} days", n_days)


def students_asking(n_students: int, n_requests: int) -> tuple[Text, Text]:
    return (
        Text.plural_in("in a summary", "{n} student", "{n} students", n_students),
        Text.plural("{n} request", "{n} requests", n_requests),
    )
