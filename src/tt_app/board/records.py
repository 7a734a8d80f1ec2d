"""What the browser is given. A meeting is its index, and a place is a day and two points on the day's axis.

Its `slot` is what a drop asks for: a slot of the grid, or in clock time an index into its course's times.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from tt_core.advice.alternatives import Move
from tt_core.advice.obstacles import Obstacle, obstacle_text
from tt_core.advice.sections import SectionChoice, sizes
from tt_core.editing.pins import in_workbook, written
from tt_core.history import State
from tt_core.model import (
    Language,
    Limit,
    Meeting,
    Placement,
    Problem,
    Resource,
    Text,
    Time,
    Timetable,
    Violation,
    compare,
)
from tt_core.model.goals import goal_title
from tt_core.model.halls import classes_of
from tt_core.model.staffing import Staffing
from tt_core.reports.axis import hours_text, own_weeks, time_text
from tt_core.reports.handout import Handout
from tt_core.scoring import check, describe, summarise
from tt_core.scoring.coverage import not_covered
from tt_core.system.collector import collector_paused

from .words import WORDS
from .workbench import Workbench

MOST_LISTED = 150
MOST_CHANGES = 500

Record = dict[str, Any]


@collector_paused()
def catalogue(bench: Workbench, language: Language) -> Record:
    problem, handout = bench.problem, bench.handout(language)
    week = handout.week
    sections = {section for offering in problem.offerings for section in offering.sections}
    times = {time: n for n, time in enumerate(dict.fromkeys(time for c in problem.courses for time in c.times))}
    return {
        "words": {key: text(language) for key, text in WORDS.items()},
        "days": handout.axis.day_names(language),
        "minutes": week.minutes,
        "exams": bench.everybody is not None,
        "times": [_time(handout, time) for time in times],
        "ticks": [
            {"name": period.name, "hours": handout.axis.hours(n), "breakAfter": period.break_after}
            for n, period in enumerate(week.periods)
        ],
        "slots": [
            (day, n, week.label(slot), hours if (hours := handout.axis.hours(n, day)) != handout.axis.hours(n) else "")
            for slot, (day, n) in enumerate(map(week.split, range(week.n_slots)))
        ],
        "stretches": [{"name": stretch.name, "terms": sorted(stretch.terms)} for stretch in handout.stretches],
        "courses": [
            (
                *(
                    *handout.captions.of(c),
                    c.term,
                    handout.captions.weeks_for_script(c),
                    c.block,
                    classes_of(c),
                    c.teachers,
                    c.students,
                    c.lengths,
                ),
                [times[time] for time in c.times],
                bench.titles[c.id],
                c.id in sections,
            )
            for c in handout.problem.courses
        ],
        "resources": {
            "class": _classes(handout, bench.everybody),
            "teacher": [
                {"name": teacher.name}
                for teacher in problem.teachers
                if handout.problem.once(Staffing).may_teach(teacher.name)
            ],
            "room": [{"name": room.name, "seats": room.seats, "building": room.building} for room in problem.rooms],
        },
        "uncovered": [note.text(language) for note in not_covered(problem)],
    }


def _classes(handout: Handout, everybody: str | None) -> list[Record]:
    """The master grid has a `row` for each class that is not divided, with what all its students attend."""
    classes = handout.problem.classes
    divided = {group.part_of for group in classes} | {group.name for group in classes if group.members}
    found = []
    for name in handout.names("class"):
        entries = handout.of(viewer := Resource("class", name))
        record: Record = {"name": name, "meetings": [entry.index for entry in entries]}
        if line := handout.see_also(viewer):
            record["seeAlso"] = line
        if name not in divided and name != everybody:
            record["row"] = [entry.index for entry in entries if handout.captions.wholly_attends(name, entry.course)]
        found.append(record)
    return found


def _time(handout: Handout, time: Time) -> Record:
    rows, week = handout.axis.rows(time), handout.problem.week
    return {
        "days": time.days,
        "from": rows.start,
        "to": rows.stop,
        "label": time_text(week, time)(handout.language),
        "hours": hours_text(week, time),
        "weeks": own_weeks(time)(handout.language),
    }


def place(handout: Handout, meeting: Meeting, at: Placement | None) -> Record | None:
    if at is None:
        return None
    problem = handout.problem
    chosen = {"rooms": at.rooms, "teachers": at.teachers} if at.teachers else {"rooms": at.rooms}
    if time := at.time:
        options = problem.course[meeting.course].times
        slot = options.index(time) if time in options else -1
        return {"slot": slot, "day": time.days[0], **chosen, **_time(handout, time)}
    day, period = problem.week.split(at.start)
    end = min(period + problem.length(meeting), problem.week.n_periods)
    return {"slot": at.start, "day": day, "from": period, "to": end, **chosen}


def state(bench: Workbench, new: State, old: State | None, language: Language) -> Record:
    """Only the places that differ from `old`."""
    before, after = old.timetable.placements if old else {}, new.timetable.placements
    changed = [
        *(meeting for meeting in after if after[meeting] != before.get(meeting)),
        *(before.keys() - after.keys()),
    ]
    in_cells, rooms = in_workbook(bench.problem, new.timetable), bench.problem.once(written).rooms
    return {
        "places": [
            (bench.index[meeting], place(bench.handout(language), meeting, after.get(meeting))) for meeting in changed
        ],
        "pins": [bench.index[meeting] for meeting in new.pins | in_cells],
        "written": [bench.index[meeting] for meeting in in_cells],
        "looseRooms": [bench.index[m] for m in in_cells - new.pins if m not in rooms and after[m].rooms],
        "made": new.has_timetable,
        "notes": [note(language) for note in new.timetable.notes[:MOST_LISTED]],
    }


def score(bench: Workbench, timetable: Timetable, language: Language) -> Record:
    found = bench.score(timetable)
    broken = [violation for violation in found.broken if violation.kind != "unplaced"]
    n_unplaced = len(found.broken) - len(broken)
    return {
        "cost": found.soft,
        "broken": found.hard - n_unplaced,
        "unplaced": n_unplaced,
        "faults": sorted({bench.index[meeting] for violation in broken for meeting in violation.meetings}),
        "goals": [
            {
                "goal": summary.goal,
                "title": summary.title(language),
                "words": summary.words(language),
                "cost": summary.cost,
            }
            for summary in summarise(bench.problem, found)
        ],
    }


def violations(bench: Workbench, found: Sequence[Violation], language: Language) -> Record:
    axis = bench.handout(language).axis
    return {
        "count": len(found),
        "cost": sum(violation.cost for violation in found),
        "meetings": sorted({bench.index[meeting] for violation in found for meeting in violation.meetings}),
        "items": [
            {
                "text": describe(bench.problem, violation)(language),
                "cost": violation.cost if violation.goal else None,
                "meetings": [bench.index[meeting] for meeting in violation.meetings],
                "slots": axis.slots(violation.slots) if isinstance(violation.constraint, Limit) else (),
                "who": violation.resource and list(violation.resource),
            }
            for violation in found[:MOST_LISTED]
        ],
    }


def steps(
    bench: Workbench, changes: Iterable[tuple[Meeting, Placement | None, Placement | None]], language: Language
) -> list[Record]:
    handout = bench.handout(language)
    return [
        {"meeting": bench.index[meeting], "old": place(handout, meeting, old), "new": place(handout, meeting, new)}
        for meeting, old, new in changes
    ]


def move(bench: Workbench, timetable: Timetable, found: Move, language: Language) -> Record:
    new: dict[Meeting, Placement | None] = {**found.places, **dict.fromkeys(found.lifted)}
    changes = ((meeting, timetable.placements.get(meeting), at) for meeting, at in new.items())
    return {
        "cost": found.cost,
        "costs": [
            (goal_title(goal)(language), cost) for goal, cost in sorted(found.costs.items(), key=lambda c: -abs(c[1]))
        ],
        "steps": steps(
            bench, (change for change in changes if change[2] is None or not found.keeps(*change[:2])), language
        ),
    }


def differences(bench: Workbench, old: State, new: State, language: Language) -> Record:
    """In times and rooms, in students' sections, and in pins."""
    found = compare(bench.problem, old.timetable, new.timetable)
    before, after = check(bench.problem, old.timetable), check(bench.problem, new.timetable)
    by_goal = {goal: round(cost - before.costs[goal], 6) for goal, cost in after.costs.items()}
    total = Move(places={}, cost=after.soft - before.soft, costs={goal: by for goal, by in by_goal.items() if by})
    moved = ((change.meeting, change.before, change.after) for change in found.meetings[:MOST_CHANGES])
    had, has = _pinned_times(bench.problem, old), _pinned_times(bench.problem, new)
    pins = [(had[time], False) for time in had.keys() - has.keys()]
    pins += [(has[time], True) for time in has.keys() - had.keys()]
    return {
        **move(bench, old.timetable, total, language),
        "steps": steps(bench, moved, language),
        "count": len(found.meetings),
        "sections": [
            (change.student, *([bench.titles[section] for section in own] for own in (change.before, change.after)))
            for change in found.sections[:MOST_CHANGES]
        ],
        "nSections": len(found.sections),
        "pins": sorted((bench.index[meeting], pinned) for meeting, pinned in pins)[:MOST_CHANGES],
        "nPins": len(pins),
        "hard": (before.hard, after.hard),
        "soft": (before.soft, after.soft),
    }


def _pinned_times(problem: Problem, state: State) -> dict[object, Meeting]:
    """By course and time, since a pinned meeting may have changed its number."""
    pins, placed = state.pins | in_workbook(problem, state.timetable), state.timetable.placements
    return {(pin.course, placed[pin].start, placed[pin].time): pin for pin in pins}


def section_choices(
    bench: Workbench, timetable: Timetable, found: Sequence[SectionChoice], language: Language
) -> list[Record]:
    n_students, handout = sizes(timetable), bench.handout(language)

    def about(section: str) -> str:
        course = bench.problem.course[section]
        places = (handout.place(timetable.placements.get(meeting)) for meeting in course.meetings)
        size = str(n_students[section]) if course.limit is None else f"{n_students[section]} / {course.limit}"
        return " · ".join((*places, WORDS["students"](language).replace("{}", size)))

    return [
        {
            "sections": choice.sections,
            "lines": [(bench.titles[section], about(section)) for section in choice.sections],
            "current": choice.is_current,
            "full": bool(choice.full),
            "clashes": [bench.titles[course] for course in choice.clashes],
        }
        for choice in found
    ]


def obstacles(bench: Workbench, found: Sequence[Obstacle], language: Language) -> Record:
    """Of several people whom the same meetings keep busy, the first stands for all."""
    found = [
        obstacle
        for n, obstacle in enumerate(found)
        if not obstacle.others or all(obstacle.others != o.others for o in found[:n])
    ]
    return {
        "who": ", ".join(dict.fromkeys(_in_a_word(bench.problem, obstacle)(language) for obstacle in found)),
        "why": list(dict.fromkeys(obstacle_text(bench.problem, obstacle)(language) for obstacle in found)),
        "others": [
            bench.index[other]
            for obstacle in found
            if obstacle.kind in ("busy", "students")
            for other in obstacle.others
        ],
    }


def _in_a_word(problem: Problem, obstacle: Obstacle) -> Text:
    if who := obstacle.who or (obstacle.rule and obstacle.rule.subject):
        return Text.verbatim(who.name)
    return {
        "overrun": Text("Does not fit"),
        "rule": Text("A rule"),
        "busy": Text("Same course"),
        "travel": Text("Too far"),
        "rooms": Text("No room"),
        "block": Text("Its block"),
        "teachers": Text("No teacher"),
        "students": Text("Its students"),
        "seats": Text("Too few seats"),
    }[obstacle.kind]
