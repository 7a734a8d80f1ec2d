"""The names of meetings, people, rooms and times."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from ...model import Meeting, Problem, Resource, RoomOption, Text, Week
from ...scoring.phrases import MOST_NAMED, course_name, either, listed, resource_name
from ...scoring.weeks import common_weeks, weeks_name
from ...spelling.notation import notation
from ...spelling.weeks import weeks_text


def course(problem: Problem, course_id: str) -> Text:
    return Text.verbatim(course_name(problem, course_id))


def courses(problem: Problem, ids: Iterable[str], *, most: int = MOST_NAMED) -> Text:
    return listed([course_name(problem, course_id) for course_id in dict.fromkeys(ids)], most)


def meeting(problem: Problem, which: Meeting) -> Text:
    name = course(problem, which.course)
    if len(problem.course[which.course].lengths) < 2:
        return name
    return Text("meeting {number} of {name}", number=which.number, name=name)


def meetings(problem: Problem, every: Iterable[Meeting]) -> Text:
    return listed([meeting(problem, which) for which in every])


def resource(who: Resource) -> Text:
    return Text.verbatim(who.name) if who.kind == "teacher" else resource_name(who)


def rooms(choices: Iterable[RoomOption]) -> Text:
    """Room options as alternatives, in words."""
    return either(
        ["+".join(option) or Text.in_context("without a room", "no room") for option in dict.fromkeys(choices)]
    )


def room_names(names: Iterable[str]) -> Text:
    """`room 101`, `rooms 101 and 102`."""
    every = list(dict.fromkeys(names))
    return Text.plural("room {names}", "rooms {names}", len(every), names=listed(every))


def times(week: Week, slots: Iterable[int], weeks: frozenset[int] = frozenset()) -> Text:
    """All of them, as a workbook spells them: `Mon, Tue 1-2`, `Mon/Wed 09:00-09:50 W1-7`."""
    every = set(slots)
    text = (
        Text("any time of the week")
        if len(every) == week.n_slots > 1
        else Text.joined(notation(week).slot_texts(every))
    )
    return Text.joined([text, weeks_text(weeks)], " ") if 0 < len(weeks) < week.n_weeks else text


def in_common_term(problem: Problem, amount: Text, ids: Collection[str]) -> Text:
    """`3 periods in 1Q`, where these courses do not all run in the same weeks."""
    if len({problem.layers[course_id] for course_id in ids}) < 2:
        return amount
    weeks = weeks_name(problem, common_weeks(problem, ids))
    return Text("{amount} in {weeks}", amount=amount, weeks=weeks)


def travel(problem: Problem, here: RoomOption, there: RoomOption) -> Text:
    return Text(
        "the way between rooms {here} and {there} takes {length}",
        here=here[0],
        there=there[0],
        length=problem.week.length_text(problem.travel_time(here, there)),
    )
