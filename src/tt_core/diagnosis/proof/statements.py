"""A contradiction spelled out: what its courses share, and what its rules ask."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from ...model import Course, Link, Note, Problem, Relation, Resource, Text
from ...model.attendance import Attendance
from ...model.exams import Candidates
from ...scoring.clashes import students_choose
from ...scoring.phrases import either, resource_name
from .. import wording
from ..pairs import shared_person
from .explanation import Conflict

FEW_ROOMS = 3  # a longer list is counted, not named
MOST_ROOMS = 8  # of a course's options that are looked at for a rival


def statements(problem: Problem, conflict: Conflict) -> list[Note]:
    """Sentences that cannot all be satisfied. Those about a rule carry its cell."""
    rules = [Note(wording.sentence(wording.rule_text(problem, rule)), rule.origin) for rule in conflict.rules]
    if conflict.counted:  # whose own sentence says what the courses share
        return list(dict.fromkeys(rules))
    courses = [problem.course[course] for course in conflict.courses]
    shared = [*_blocks(problem, courses), *_shared(problem, courses), *_travel(problem, conflict)]
    shared += _sat_together(problem, conflict.courses)
    return list(dict.fromkeys([*rules, *(Note(wording.sentence(text)) for text in shared)]))


def _sat_together(problem: Problem, exams: tuple[str, ...]) -> Iterator[Text]:
    shared = problem.once(Candidates).shared
    for index, exam in enumerate(exams):
        if others := [other for other in exams[index + 1 :] if other in shared[exam]]:
            name, names = wording.course(problem, exam), wording.courses(problem, others)
            yield Text("{name} shares students with {names}", name=name, names=names)


def needs(problem: Problem, course: Course) -> Text:
    """A course's classes, teachers, rooms and meetings, in a line."""
    parts: list[Text | str] = [name for name in (course.term, *course.classes, *course.teachers) if name]
    parts += map(either, course.teacher_choices)
    if problem.seats_needed(course):
        parts.append(Text.plural("{n} student", "{n} students", course.students))
    if len(course.rooms) > FEW_ROOMS:
        parts.append(Text("any of {n} rooms", n=len(course.rooms)))
    elif any(course.rooms):
        parts.append(Text("room {where}", where=wording.rooms(course.rooms)))
    if course.times:
        parts.append(wording.options(problem.week, course.times))
    elif course.lengths not in ((), (1,)):
        parts.append(_meetings(course.lengths))
    return Text.joined(parts)


def _meetings(lengths: tuple[int, ...]) -> Text:
    n, longest = len(lengths), max(lengths)
    if n == 1:
        return Text("{longest} periods", longest=longest)
    if longest == 1:
        return Text("{n} meetings a week", n=n)
    if min(lengths) == longest:
        return Text("{n} meetings of {longest} periods", n=n, longest=longest)
    return Text("{n} meetings of {lengths} periods", n=n, lengths="+".join(map(str, lengths)))


def _travel(problem: Problem, conflict: Conflict) -> Iterator[Text]:
    """For each two courses that one person attends, the longest way that there may be between them."""
    attendance = problem.once(Attendance)
    tied = [
        {*(rule.courses or conflict.courses), *(rule.others or ())}
        for rule in conflict.rules
        if isinstance(rule, Relation) and rule.link is Link.SAME_ATTENDEES
    ]
    for a, b in combinations(map(problem.course.__getitem__, conflict.courses), 2) if problem.longest_travel else ():
        is_tied = any({a.id, b.id} <= courses for courses in tied)
        if is_tied or shared_person(attendance, a, b):
            length = problem.travel_time if is_tied else problem.people_travel
            ways = ((length(here, there), here, there) for here, there in product(a.rooms, b.rooms))
            longest, here, there = max(ways, default=(0, (), ()))
            if longest:
                yield wording.travel(problem, here, there)


def _blocks(problem: Problem, courses: list[Course]) -> Iterator[Text]:
    blocks: dict[tuple[str, str], list[str]] = defaultdict(list)
    for course in courses:
        blocks[course.block, course.term].append(course.id)
    for (block, _), ids in blocks.items():
        if block and ids[1:]:
            yield Text("{names} start together, in block {block}", names=wording.courses(problem, ids), block=block)


def _shared(problem: Problem, courses: list[Course]) -> Iterator[Text]:
    """Each thing that some of the courses share, once, with all of them."""
    sharing: dict[Text, dict[str, None]] = defaultdict(dict)  # by the sentence, with a blank for their names
    sentences = {}
    for a, b in combinations(courses, 2):
        for words in _between(problem, a, b) if problem.once(Attendance).concurrent(a.id, b.id) else ():
            sentences[key := words.filled(names="")] = words
            sharing[key] |= dict.fromkeys((a.id, b.id))
    for key, ids in sharing.items():
        yield sentences[key].filled(names=wording.courses(problem, ids))


def _between(problem: Problem, a: Course, b: Course) -> Iterator[Text]:
    """Sentences about two courses, with `{names}` left to fill. Rooms are named only where no person is shared."""
    common = [Resource("teacher", name) for name in problem.once(Attendance).common_teachers(a, b)]
    if not students_choose(problem, a, b):
        overlapping = [(x, y) for x in a.classes for y in b.classes if problem.tree.overlap(x, y)]
        if alike := [x for x, y in overlapping if x == y]:
            common.append(Resource("class", alike[0]))
        elif overlapping:
            x, y = sorted(overlapping[0])
            yield Text("{names} share students, through classes {x} and {y}", x=x, y=y)
    if not common:
        own, theirs = ({room for option in course.rooms[:MOST_ROOMS] for room in option} for course in (a, b))
        rooms = sorted(own & theirs)
        if len(a.rooms) == len(b.rooms) == 1:
            common = [Resource("room", room) for room in rooms]
        elif rooms:
            yield Text("{names} compete for {rooms}", rooms=wording.room_names(rooms))
    if wanted := _wanted_by_both(a, b, common):
        yield Text("{names} cannot have {teachers} at the same time", teachers=either(sorted(wanted)))
    for who in common:
        yield Text("{names} share {what}, so they cannot meet at once", what=resource_name(who))


def _wanted_by_both(a: Course, b: Course, shared: list[Resource]) -> list[str]:
    """Where a course has a choice, the teachers whom both may have, other than those known to be `shared`."""
    if not (a.candidates or b.candidates):
        return []
    of_b = {*b.teachers, *b.candidates}.difference(who.name for who in shared if who.kind == "teacher")
    return [name for name in (*a.teachers, *a.candidates) if name in of_b]
