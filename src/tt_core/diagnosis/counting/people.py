"""Teachers and students with more to attend than they have time for."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...model import Meeting, Problem, Reason, Text
from ...scoring.phrases import listed
from .. import wording
from ..choices import Choices, Event, event_of
from ..cliques import Clique, cliques_with
from .first_fit import crowded
from .footprints import Footprint, footprints, kinds_of_week, members, union
from .matching import Pool
from .overloads import Demand, Overload, collisions, overload_reason, overloads, slots_in_brackets

ONE_PERSON: Pool = ("",)


def load_of(problem: Problem, clique: Clique) -> list[Meeting]:
    """Meetings of a clique that can never overlap. Of those that start together, the longest stands for all."""
    prints = problem.once(footprints)
    longest: dict[Event, Meeting] = {}
    for course in map(problem.course.__getitem__, clique.courses):
        for meeting in filter(prints.__contains__, course.meetings):
            event = event_of(course, meeting.number)
            if event not in longest or prints[meeting].least > prints[longest[event]].least:
                longest[event] = meeting
    return list(longest.values())


def each_week(problem: Problem, meetings: list[Meeting]) -> Iterator[tuple[int | None, list[Meeting]]]:
    """For each kind of week, its number and the meetings that are sure to be held in it.

    If no time has weeks of its own, the one result is None with all the meetings.
    """
    prints = problem.once(footprints)
    sets = {shape.weeks for meeting in meetings for shape in prints[meeting].shapes}
    if not any(sets):
        yield None, meetings
        return
    for number in kinds_of_week(problem.week, sets):
        yield number, [meeting for meeting in meetings if prints[meeting].is_sure_in(number)]


def overloaded_people(problem: Problem) -> Iterator[Reason]:
    prints, suspects = problem.once(footprints), problem.once(crowded).for_people
    for clique in cliques_with(problem.once(Choices).attendance, (meeting.course for meeting in suspects)):
        meetings = load_of(problem, clique)
        alike: dict[Footprint, list[Meeting]] = defaultdict(list)
        for meeting in meetings:
            alike[prints[meeting]].append(meeting)
        demands = [Demand(footprint, ONE_PERSON, own) for footprint, own in alike.items()]
        found = [reason for overload in overloads(problem, demands) for reason in _too_much(problem, clique, overload)]
        attendee = clique.who[0].name if clique.who and not clique.of_students else ""
        for reason in found or _too_many_long(problem, clique, meetings):
            yield replace(reason, attendee=attendee)


def _too_much(problem: Problem, clique: Clique, overload: Overload) -> Iterator[Reason]:
    week, at_once = problem.week, collisions(problem, overload) if clique.who else []
    for collision in at_once:
        text = Text(
            "{who} would have {names} at once, at {when}",
            who=_whose(problem, clique, collision.meetings),
            names=wording.meetings(problem, collision.meetings),
            when=collision.in_its_weeks(wording.times(week, members(collision.slots))),
        )
        yield overload_reason(problem, text, collision)
    if at_once:
        return
    ids = [meeting.course for meeting in overload.meetings]
    needed = week.length_text(overload.needed)
    if clique.who:
        needed = Text("{needed} of {names}", needed=needed, names=wording.courses(problem, ids))
    text = Text(
        "{who} has {needed} to fit into {held}{where}",
        who=_whose(problem, clique, overload.meetings),
        needed=wording.in_common_term(problem, overload.in_its_weeks(needed), ids),
        held=week.length_text(overload.held),
        where=slots_in_brackets(problem, overload.slots),
    )
    yield overload_reason(problem, text, overload)


def _too_many_long(problem: Problem, clique: Clique, meetings: list[Meeting]) -> Iterator[Reason]:
    """Three periods hold only one meeting of two, which counting periods cannot see."""
    prints = problem.once(footprints)
    for _, held in each_week(problem, meetings):
        for length in sorted({prints[meeting].shortest for meeting in held} - {1}):
            long = [meeting for meeting in held if prints[meeting].shortest >= length]
            starts = union(prints[meeting].starts for meeting in long)
            n_fitting = _most_fitting(starts, length)
            if n_fitting < len(long):
                text = Text(
                    "{who} has {n} meetings of at least {length} in a row ({names}), and the week has space for {most}",
                    who=_whose(problem, clique, long),
                    n=len(long),
                    length=problem.week.length_text(length),
                    names=wording.courses(problem, (meeting.course for meeting in long)),
                    most=n_fitting,
                )
                slots = union(prints[meeting].slots for meeting in long)
                overload = Overload(long, ONE_PERSON, slots, len(long) * length, n_fitting * length)
                yield overload_reason(problem, text, overload)
                return


def _most_fitting(starts: int, length: int) -> int:
    """Always taking the earliest start is as good as any choice."""
    n_fitting = 0
    while starts:
        n_fitting += 1
        starts >>= (starts & -starts).bit_length() - 1 + length
    return n_fitting


def _whose(problem: Problem, clique: Clique, meetings: Iterable[Meeting]) -> Text:
    """The person of a clique. Students go by the smallest classes that these meetings name."""
    if not clique.who:
        return wording.course(problem, clique.courses[0])
    if not clique.of_students:
        return wording.resource(clique.who[0])
    classes = [set(problem.course[meeting.course].classes) for meeting in meetings]
    if common := sorted(set.intersection(*classes)):
        return wording.resource(clique.who[0]._replace(name=common[0]))
    named = set(problem.tree.expand(set.union(*classes)))
    nodes = [node for node in clique.who if node.name in named]
    above = {name for node in nodes for name in problem.tree.lineage(node.name)[:-1]}
    lowest = [node for node in nodes if node.name not in above]
    if len(lowest) == 1:
        return wording.resource(lowest[0])
    names = listed([node.name for node in lowest])
    return Text("the group of students in {names}", names=names)
