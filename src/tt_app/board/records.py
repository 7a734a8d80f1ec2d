"""What the browser is given. A meeting is its index, and a place is a day and two points on the day's axis.

Its `slot` is what a drop asks for: a slot of the grid, or in clock time an index into its course's times.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from tt_core.advice.alternatives import Move
from tt_core.advice.obstacles import Obstacle, obstacle_text
from tt_core.history import History, State
from tt_core.model import Language, Limit, Meeting, Placement, Problem, Resource, Text, TimeOption, Timetable, Violation
from tt_core.model.goals import goal_title
from tt_core.reports.axis import hours_text, own_weeks, time_text
from tt_core.reports.handout import Handout
from tt_core.scoring import describe, summarise
from tt_core.scoring.coverage import not_covered
from tt_core.system.collector import collector_paused

from .words import WORDS
from .workbench import Workbench

MOST_LISTED = 150

Record = dict[str, Any]


@collector_paused()
def catalogue(bench: Workbench, language: Language) -> Record:
    problem, handout = bench.problem, bench.handout(language)
    week = handout.week
    times = {time: n for n, time in enumerate(dict.fromkeys(time for c in problem.courses for time in c.times))}
    return {
        "words": {key: text(language) for key, text in WORDS.items()},
        "days": week.days,
        "minutes": week.minutes,
        "times": [_time(handout, each) for each in times],
        "ticks": [
            {"name": each.name, "hours": handout.hours(n), "breakAfter": each.break_after}
            for n, each in enumerate(week.periods)
        ],
        "slots": [
            (day, n, week.label(slot), hours if (hours := handout.hours(n, day)) != handout.hours(n) else "")
            for slot, (day, n) in enumerate(map(week.split, range(week.n_slots)))
        ],
        "stretches": [{"name": each.name, "terms": sorted(each.terms)} for each in handout.stretches],
        "courses": [
            (
                *(*handout.caption(c), c.term, c.weeks, c.block, c.classes, c.teachers, c.students, c.lengths),
                [times[each] for each in c.times],
            )
            for c in problem.courses
        ],
        "resources": {
            "class": _classes(handout),
            "teacher": [
                {"name": name, "meetings": [each.index for each in handout.of(Resource("teacher", name))]}
                for name in handout.names("teacher")
            ],
            "room": [{"name": each.name, "seats": each.seats, "building": each.building} for each in problem.rooms],
        },
        "uncovered": [note.text(language) for note in not_covered(problem)],
    }


def _classes(handout: Handout) -> list[Record]:
    """The master grid has a `row` for each class that is not divided, with what all its students attend."""
    classes = handout.problem.classes
    divided = {each.part_of for each in classes} | {each.name for each in classes if each.members}
    found = []
    for name in handout.names("class"):
        entries = handout.of(Resource("class", name))
        record: Record = {"name": name, "meetings": [each.index for each in entries]}
        if name not in divided:
            record["row"] = [each.index for each in entries if handout.wholly_attends(name, each.course)]
        found.append(record)
    return found


def _time(handout: Handout, time: TimeOption) -> Record:
    assert handout.axis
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
    if time := at.time:
        options = problem.course[meeting.course].times
        slot = options.index(time) if time in options else -1
        return {"slot": slot, "day": time.days[0], "rooms": at.rooms, **_time(handout, time)}
    day, period = problem.week.split(at.start)
    end = min(period + problem.length(meeting), problem.week.n_periods)
    return {"slot": at.start, "day": day, "from": period, "to": end, "rooms": at.rooms}


def state(bench: Workbench, history: History, new: State, old: State | None, language: Language) -> Record:
    """Only the places that differ from `old`."""
    before, after = old.timetable.placements if old else {}, new.timetable.placements
    changed = [*(each for each in after if after[each] != before.get(each)), *(before.keys() - after.keys())]
    redo = history.redoable()
    return {
        "places": [(bench.index[each], place(bench.handout(language), each, after.get(each))) for each in changed],
        "pins": [bench.index[each] for each in new.pins],
        "undo": new.step and new.step.label(language),
        "redo": redo and redo.label(language),
        "notes": [note(language) for note in new.timetable.notes[:MOST_LISTED]],
    }


def score(bench: Workbench, timetable: Timetable, language: Language) -> Record:
    found = bench.score(timetable)
    broken = [each for each in found.broken if each.kind != "unplaced"]
    n_unplaced = len(found.broken) - len(broken)
    return {
        "cost": found.soft,
        "broken": found.hard - n_unplaced,
        "unplaced": n_unplaced,
        "faults": sorted({bench.index[meeting] for each in broken for meeting in each.meetings}),
        "goals": [
            {"goal": each.goal, "title": each.title(language), "words": each.words(language), "cost": each.cost}
            for each in summarise(bench.problem, found)
        ],
    }


def violations(bench: Workbench, found: Sequence[Violation], language: Language) -> Record:
    axis = bench.handout(language).axis
    return {
        "count": len(found),
        "cost": sum(each.cost for each in found),
        "meetings": sorted({bench.index[meeting] for each in found for meeting in each.meetings}),
        "items": [
            {
                "text": describe(bench.problem, each)(language),
                "cost": each.cost if each.goal else None,
                "meetings": [bench.index[meeting] for meeting in each.meetings],
                "slots": (axis.slots(each.slots) if axis else each.slots) if isinstance(each.constraint, Limit) else (),
                "who": each.resource and list(each.resource),
            }
            for each in found[:MOST_LISTED]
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
    changes = ((each, timetable.placements.get(each), at) for each, at in new.items())
    return {
        "cost": found.cost,
        "costs": [
            (goal_title(goal)(language), cost) for goal, cost in sorted(found.costs.items(), key=lambda c: -abs(c[1]))
        ],
        "steps": steps(bench, (each for each in changes if each[1] != each[2]), language),
    }


def obstacles(bench: Workbench, found: Sequence[Obstacle], language: Language) -> Record:
    """Of several people whom the same meetings keep busy, the first stands for all."""
    found = [each for n, each in enumerate(found) if not each.others or all(each.others != o.others for o in found[:n])]
    return {
        "who": ", ".join(dict.fromkeys(_in_a_word(bench.problem, each)(language) for each in found)),
        "why": list(dict.fromkeys(obstacle_text(bench.problem, each)(language) for each in found)),
        "others": [bench.index[other] for each in found if each.kind == "busy" for other in each.others],
    }


def _in_a_word(problem: Problem, obstacle: Obstacle) -> Text:
    if who := obstacle.who or (obstacle.rule and obstacle.rule.subject):
        return Text(who.name, who.name)
    return {
        "overrun": Text("Does not fit", "収まらない"),
        "rule": Text("A rule", "条件"),
        "busy": Text("Same course", "同じ科目"),
        "travel": Text("Too far", "移動できない"),
        "rooms": Text("No room", "教室なし"),
        "block": Text("Its block", "ブロック"),
    }[obstacle.kind]
