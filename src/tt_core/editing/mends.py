"""The cells that turn a workbook into a slightly different problem, one that is mended."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from .. import scoring
from ..diagnosis.proof.feasibility import Confirm
from ..formats.workbook.read.courses.pinned_rooms import COLUMN as PINNED_ROOMS
from ..formats.workbook.read.resources.limits import is_soft
from ..formats.workbook.schema.choices import marks
from ..model import (
    Constraint,
    Course,
    DayPattern,
    InputError,
    Limit,
    Link,
    Meeting,
    OptionRule,
    Origin,
    Problem,
    Relation,
    RoomRule,
    TimeRule,
    Timetable,
)
from ..model.constraints import ONE_SECTION, TERM_DAYS
from ..model.staff_rules import LoadLimit
from ..search.terms import select_terms
from ..spelling.duties import duty_text
from ..spelling.names import name_list, room_set
from ..spelling.notation import notation
from ..spelling.times import Times
from . import fields, painting
from .contents import Contents, stands_in_cells
from .pins import rooms_text, written
from .plan import Plan
from .records import Edit, Record

_NUMBER_OF = {"max per day": "per_day", "max in a row": "size", "max days": "per_week"}


def confirming(path: Path, problem: Problem) -> Confirm | None:
    """What tries a mend of `problem` on the workbook that it was read from. Other inputs are never changed."""
    if not stands_in_cells(problem):
        return None
    load = cache(partial(Contents.load, path))
    terms = {course.term for course in problem.courses}

    def confirm(mended: Problem, proof: Timetable) -> bool:
        # One step of several comes with a timetable of only some courses, or under only some rules.
        return mending(load(), mended, proof, terms=terms, n_broken=scoring.check_week(mended, proof).hard) is not None

    return confirm


def mending(
    contents: Contents, mended: Problem, proof: Timetable, *, terms: Collection[str] | None = None, n_broken: int = 0
) -> list[Edit] | None:
    """The edits that make the workbook `mended`, or its part in some `terms`.

    None unless, read again with them, it has no more than `n_broken` rules against the timetable `proof`.
    """
    if contents.problem is None or not stands_in_cells(mended):
        return None
    try:
        problem = _in_terms(contents.problem, terms)
        edits = [edit for course in problem.courses for edit in _of_course(contents, course, mended)]
        before, after = _by_cell(problem), _by_cell(mended)
        for origin, rules in before.items():
            if rules != after[origin]:
                edits.append(_of_rules(contents, origin, rules, after[origin], mended))
        if mended.electives_may_overlap != problem.electives_may_overlap:
            edits.append(fields.setting(contents, "electives may overlap", marks(contents.language)[0]))
        read = contents.with_grids(Plan(contents, edits).grids).problem if edits else problem
        read = read and _in_terms(read, terms)
    except (InputError, LookupError):
        return None
    if read is None or not (carried := _carried(mended, proof, read)):
        return None
    if not mended.students:
        read = replace(read, students=())
    return edits if scoring.check_week(read, carried).hard <= n_broken else None


def _in_terms(problem: Problem, terms: Collection[str] | None) -> Problem:
    present = {course.term for course in problem.courses}
    return problem if terms is None or present <= set(terms) else select_terms(problem, present.intersection(terms))[0]


def unpinned(problem: Problem, mended: Problem) -> set[Meeting]:
    """The meetings that a mend frees of pins which are in no cell."""
    kept = {rule for rule in mended.constraints if rule.origin is None}
    return {
        Meeting(rule.courses[0], number)
        for rule in problem.constraints
        if isinstance(rule, TimeRule | RoomRule | OptionRule) and rule.origin is None and rule not in kept
        if rule.courses and (number := 1 if isinstance(rule, OptionRule) else rule.meeting)
    }


def _record(contents: Contents, origin: Origin | None) -> Record:
    sheet, row, _ = contents.locate(origin)
    return contents.sheet(sheet).records[row]


def _of_course(contents: Contents, course: Course, mended: Problem) -> Iterator[Edit]:
    new = mended.course.get(course.id)
    for listing in course.listings if new != course else ():
        record = _record(contents, listing.origin)
        if new is None:
            yield Edit(record, None)
            continue
        values = {}
        if new.teachers != course.teachers:
            weeks, left = dict(course.teacher_weeks), (name for name in listing.teachers if name in new.teachers)
            items = [*zip(left), *new.teacher_choices]
            duties = ([duty_text(name_list([name]), weeks.get(name, "")) for name in item] for item in items)
            values["teachers"] = ", ".join(map(" or ".join, duties))
        if new.block != course.block:
            values["block"] = new.block
        if new.rooms != course.rooms:
            typed = record.cells.get("rooms")
            added = [room_set(option) for option in new.rooms if not typed or option not in course.rooms]
            values["rooms"] = ", ".join(filter(None, (typed, *added)))
        if new.limit != course.limit:
            values["limit"] = str(new.limit or "")
        if more := [notation(mended.week).pin_text(time) for time in new.times if time not in course.times]:
            values["pattern"] = " or ".join(filter(None, (record.cells.get("pattern"), *more)))
        if new.lengths != course.lengths:
            values |= _lengths(record, new.lengths)
        if len(new.lengths) < len(course.lengths) and "pinned" in record.cells:
            values["pinned"] = _pin_text(mended, _pins(mended, {new.id})[new.id], len(new.lengths))
        if len(new.lengths) < len(course.lengths) and PINNED_ROOMS in record.cells:
            values[PINNED_ROOMS] = rooms_text([mended.once(written).rooms.get(meeting) for meeting in new.meetings])
        yield Edit(record, values)


def _lengths(record: Record, lengths: tuple[int, ...]) -> dict[str, str]:
    alike = len(set(lengths)) == 1
    values = {"length": str(lengths[0]) if alike else "+".join(map(str, lengths)), "per week": str(len(lengths))}
    return {name: text for name, text in values.items() if text != "1" or name in record.cells}


def _by_cell(problem: Problem) -> dict[Origin, list[Constraint]]:
    """But for the rules that follow from other things, and which no cell can ease."""
    found = defaultdict(list)
    for rule in problem.constraints:
        if rule.origin and rule.goal in (None, "rules") and rule.label not in (ONE_SECTION, TERM_DAYS):
            found[rule.origin].append(rule)
    return found


def _of_rules(
    contents: Contents, origin: Origin, before: list[Constraint], after: list[Constraint], mended: Problem
) -> Edit:
    """The rules that one cell makes, or one row of Availability."""
    if isinstance(before[0], Relation) and before[0].link is Link.TRAVEL:
        size = next((rule.size for rule in after if isinstance(rule, Relation)), 0)
        return fields.setting(contents, "campus travel", str(size))
    record, label = _record(contents, origin), before[0].label
    if record.sheet == "Rules":
        codes = [mended.course[course].listings[0].code for rule in after for course in rule.courses or ()]
        return Edit(record, {"courses": name_list(codes)} if codes[1:] else None)
    if isinstance(before[0], DayPattern):
        return Edit(record, {"days": _days_text(mended, after)})
    if isinstance(before[0], RoomRule):
        return Edit(record, {label: _pinned_rooms_text(after)})
    if label == "pinned" and isinstance(before[0], OptionRule):
        times = [time for rule in after if isinstance(rule, OptionRule) for time in rule.times]
        return Edit(record, {label: ", ".join(map(notation(mended.week).pin_text, times))})
    if label == "pinned":
        return Edit(record, {label: _pin_text(mended, _starts(mended, after), len(before))})
    if isinstance(before[0], Limit | LoadLimit):
        return Edit(record, {label: _limits_text(mended, record.cells[label], after)})
    return Edit(record, _opening(contents, record, label, _closed(before) - _closed(after), mended))


def _days_text(mended: Problem, rules: list[Constraint]) -> str:
    sets = [days for rule in rules if isinstance(rule, DayPattern) for days in rule.days]
    return ", ".join("/".join(mended.week.days[day] for day in days) for days in sets)


def _pinned_rooms_text(rules: list[Constraint]) -> str:
    kept = {rule.meeting: rule.options for rule in rules if isinstance(rule, RoomRule) and rule.meeting}
    pinned = [kept.get(number, ()) for number in range(1, max(kept, default=0) + 1)]
    return rooms_text([options[0] if len(options) == 1 else None for options in pinned])


def _limits_text(mended: Problem, typed: str, rules: list[Constraint]) -> str:
    """The wishes that share the cell stay as they were typed."""
    wishes = [piece.strip() for piece in re.split("[,、;\n]", typed) if is_soft(piece)]
    limits = [(getattr(rule, _NUMBER_OF[rule.label]), rule.measure) for rule in rules if isinstance(rule, Limit)]
    eased = [notation(mended.week).limit_cell(most, measure) for most, measure in limits]
    eased += [f"{rule.most or rule.least:g}" for rule in rules if isinstance(rule, LoadLimit)]
    return ", ".join([*eased, *wishes])


def _opening(contents: Contents, record: Record, column: str, slots: set[int], mended: Problem) -> dict[str, str]:
    """The cells of a row once it no longer closes these slots."""
    parser = Times(mended.week, contents.times.week)
    if record.sheet != "Availability":
        return painting.painted(parser, {column: record.cells[column]}, slots, "")
    if mended.week.minutes:
        blanks = dict.fromkeys(contents.sheet("Availability").columns, "")
        return painting.opened_hours(parser, {**blanks, **record.cells}, slots)
    return painting.painted_grid(contents, record.cells, slots, "")


def _closed(rules: Iterable[Constraint]) -> set[int]:
    return {slot for rule in rules if isinstance(rule, TimeRule) for slot in rule.slots}


def _starts(problem: Problem, pins: Iterable[Constraint]) -> dict[int, int]:
    """By the number of the meeting."""
    every = frozenset(range(problem.week.n_slots))
    return {pin.meeting: min(every - pin.slots) for pin in pins if isinstance(pin, TimeRule) and pin.meeting}


def _pins(problem: Problem, courses: Collection[str]) -> dict[str, dict[int, int]]:
    found: dict[str, dict[int, int]] = defaultdict(dict)
    for rule in problem.constraints:
        if rule.label == "pinned" and rule.origin and rule.courses and rule.courses[0] in courses:
            found[rule.courses[0]] |= _starts(problem, [rule])
    return found


def _pin_text(problem: Problem, starts: dict[int, int], most: int) -> str:
    return ", ".join(problem.week.label(starts[number]) for number in sorted(starts) if number <= most)


def _carried(problem: Problem, timetable: Timetable, read: Problem) -> Timetable | None:
    """A timetable for the same rows read again. Made-up ids may have changed, and pinned meetings now come first."""
    by_row = {course.origin: course for course in problem.courses}
    pins = _pins(read, read.course)
    placements, renamed = {}, {}
    for course in read.courses:
        if (old := by_row.get(course.origin)) is None or old.lengths != course.lengths:
            return None
        left, renamed[old.id] = list(old.meetings), course.id
        for meeting, length in zip(course.meetings, course.lengths, strict=True):
            alike = [other for other in left if problem.length(other) == length]
            start = pins[course.id].get(meeting.number)
            at_pin = (other for other in alike if (at := timetable.placements.get(other)) and at.start == start)
            left.remove(chosen := next(at_pin, alike[0]))
            if chosen in timetable.placements:
                placements[meeting] = timetable.placements[chosen]
    enrolments = {
        name: tuple(renamed.get(section, section) for section in own) for name, own in timetable.enrolments.items()
    }
    return Timetable(placements, enrolments=enrolments)
