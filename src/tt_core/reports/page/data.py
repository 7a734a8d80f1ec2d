"""What the page's scripts are given. Meetings are referred to by their place in `entries`."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from ...model import Meeting, Resource, Violation
from ..counts import CountTables
from ..handout import KINDS, Handout, Kind
from ..master import Block, Grid, Master
from ..students import offering_names
from .dated import dated_data

_MOST_TRACES = 12  # of one set of terms


def page_data(handout: Handout, master: Master, students: bool = False) -> dict[str, Any]:
    problem, result, week = handout.problem, handout.result, handout.week
    number = {course.id: index for index, course in enumerate(problem.courses)}
    indices: dict[Meeting, list[int]] = defaultdict(list)
    for entry in handout.entries:
        indices[entry.meeting].append(entry.index)
    return {
        "name": handout.title,
        "public": handout.public,
        "words": handout.words,
        "warning": handout.findings.warning,
        "facts": [] if handout.public else handout.findings.facts(),
        "notCovered": handout.findings.not_covered,
        "days": week.days,
        "minutes": week.minutes,
        "periods": [
            (
                period.name,
                handout.axis.hours(n),
                period.break_after,
                {day: handout.axis.hours(n, day) for day, *_ in period.other_times},
            )
            for n, period in enumerate(week.periods)
        ],
        "counts": _counts(CountTables(handout), number, problem.week.days),
        "dated": dated_data(handout, number),
        "lettersWide": master.letters_wide,
        "slots": [week.label(slot) for slot in range(week.n_slots)],
        "courses": [
            (
                *handout.captions.of(course),
                course.term,
                handout.captions.weeks_for_script(course),
                course.block,
                course.classes,
                handout.teachers(course),
                0 if handout.public else handout.size(course),
                handout.captions.place(course),
                *((handout.captions.teachers(course, handout.teachers(course)),) if course.teacher_weeks else ()),
            )
            for course in problem.courses
        ],
        "entries": [
            (
                number[entry.course.id],
                entry.meeting.number,
                entry.slots.start,
                len(entry.slots),
                entry.rooms,
                master.look(entry),
                *((entry.hours, handout.captions.weeks(entry), handout.when(entry)) if entry.hours else ()),
            )
            for entry in handout.entries
        ],
        "resources": {kind: _resources(handout, kind, number) for kind in KINDS}
        | {"student": _students(handout) if students else []},
        "unmet": handout.findings.unmet_lines,
        "grids": [_grid(handout, grid) for grid in master.grids],
        "violations": [_violation(handout, indices, violation, text) for violation, text in handout.findings.described],
        "blockers": [(handout.entry(meeting).index, text) for meeting, text in handout.findings.blockers.items()],
        "reasons": [reason.text(handout.language) for reason in result.reasons if not reason.meeting],
        "changes": None if result.changes is None else _changes(handout),
        "sectionChanges": handout.findings.section_changes(named=students),
        "goals": handout.findings.goals,
        "traces": _traces(handout),
    }


def _counts(tables: CountTables, number: dict[str, int], days: tuple[str, ...]) -> dict[str, Any] | None:
    """The tables of counts. Many courses have the same dates, so a course has an index into `dates`."""
    if not tables.tallies:
        return None
    dates = {text: index for index, text in enumerate(dict.fromkeys(row.dates for row in tables.courses))}
    return {
        "days": [days[day] for day in tables.days],
        "tallies": [
            (label, list(tally.counts.values()), tally.most, tables.shortfall(tally)) for label, tally in tables.tallies
        ],
        "terms": tables.terms,
        "dates": list(dates),
        "courses": [
            (number[row.course.id], row.term, row.n_dates, row.short, row.owed, dates[row.dates])
            for row in tables.courses
        ],
    }


def _resources(handout: Handout, kind: Kind, number: dict[str, int]) -> list[dict[str, Any]]:
    found = []
    for name in handout.names(kind):
        viewer = Resource(kind, name)
        entries, unslotted = handout.of(viewer), handout.unslotted(viewer)
        item: dict[str, Any] = {"name": name, "entries": [entry.index for entry in entries]}
        item["unslotted"] = [entry.index for entry in unslotted]
        if kind == "class":
            several = {entry.course.id: entry.course for entry in (*entries, *unslotted) if entry.course.listed_as[1:]}
            item["captions"] = [(number[id], *handout.captions.of(course, viewer)) for id, course in several.items()]
            item["partly"] = [
                entry.index for entry in entries if not handout.captions.wholly_attends(name, entry.course)
            ]
            if line := handout.see_also(viewer):
                item["seeAlso"] = line
            item["group"] = handout.problem.tree.lineage(name)[0]
        elif kind == "room":
            room = handout.room(name)
            item["onDoor"] = handout.captions.sheet_title(viewer)
            item |= {"seats": room.seats, "about": " ".join(filter(None, (room.campus, room.building, room.type)))}
        found.append(item)
    return found


def _students(handout: Handout) -> list[dict[str, Any]]:
    called, unmet = offering_names(handout.problem), defaultdict(list)
    for violation in handout.findings.unmet:
        unmet[violation.student].append(called[violation.offering or ""])
    return [
        {"name": name, "entries": [entry.index for entry in handout.of_student(name)], "unmet": unmet[name]}
        for name in (student.name for student in handout.problem.students)
    ]


def _grid(handout: Handout, grid: Grid) -> dict[str, Any]:
    """In a cell, a block is the complement (~) of its place in `blocks`."""
    blocks = {block: ~index for index, block in enumerate(grid.blocks)}
    cells: list[list[Any]] = [[] for _ in grid.rows]
    for cell in grid.cells:
        items = [blocks[item] if isinstance(item, Block) else item.index for item in cell.items]
        cells[cell.row].append((cell.slots.start, len(cell.slots), cell.n_rows, items))
    return {
        "name": grid.stretch.name,
        "terms": sorted(grid.stretch.terms),
        "rows": [(row.group, row.name, mine) for row, mine in zip(grid.rows, cells, strict=True)],
        "loose": [entry.index for entry in grid.loose],
        "unslotted": [entry.index for entry in handout.unslotted(None, grid.stretch)],
        "blocks": [(block.name, [entry.index for entry in block.entries], block.subjects) for block in grid.blocks],
    }


def _violation(handout: Handout, indices: dict[Meeting, list[int]], violation: Violation, text: str) -> tuple[Any, ...]:
    entries: list[int] = []
    for meeting in violation.meetings:
        entries += indices[meeting]
    # A limit is about somebody's week, and shows in its slots; anything else shows on its meetings.
    owner = violation.resource if violation.kind == "limit" else None
    slots = handout.axis.slots(violation.slots if owner else ())
    return (text, violation.goal, round(violation.cost, 6), entries, slots, owner)


def _changes(handout: Handout) -> list[tuple[int | None, str, str, str]]:
    index = {entry.meeting: entry.index for entry in handout.meetings}
    return [(index.get(meeting), name, before, after) for meeting, name, before, after in handout.changes()]


def _traces(handout: Handout) -> list[tuple[str, list[Any]]]:
    by_terms: dict[tuple[str, ...], list[Any]] = {}
    for restart in sorted(handout.result.restarts, key=lambda run: not run.chosen):
        if restart.trace:
            points = [(round(seconds, 5), hard, round(soft, 2)) for seconds, hard, soft in restart.trace]
            by_terms.setdefault(restart.terms, []).append((restart.chosen, round(restart.seconds, 5), points))
    return [(", ".join(terms), runs[:_MOST_TRACES]) for terms, runs in by_terms.items()]
