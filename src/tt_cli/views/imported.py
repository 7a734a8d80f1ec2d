"""What `tt import` prints: the doubts, then the columns that it read, the counts and the habits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from tt_core.importing import Habit, Imported, NotImported, TableReading
from tt_core.importing.fields import title_of
from tt_core.model import Note, Text
from tt_core.scoring.records import origin_json
from tt_core.spelling.sizes import days_a_week, size_of_input
from tt_core.system.shell import command_line

from .. import console
from .merged import changes_json, say_changes

if TYPE_CHECKING:
    from tt_core.importing.merge.lists import TakenIn

FORMAT = 1
_MOST_SHEETS = 3


def say_imported(found: Imported, taken: TakenIn | None = None) -> None:
    console.warn(found.doubts)
    _say_tables(found.tables, with_unused=False)
    n = found.counts
    week = Text.plural(" of {n} period", " of {n} periods", n["periods"])
    if n["patterns"]:
        week = Text.plural(" in clock time, with {n} pattern", " in clock time, with {n} patterns", n["patterns"])
    size = size_of_input(
        courses=n["courses"],
        meetings=n["meetings"],
        teachers=n["teachers"],
        classes=n["classes"],
        rooms=n["rooms"],
        week=Text.joined([days_a_week(n["days"]), week], ""),
    )
    console.say(size)
    lesser = {
        "terms": Text.plural("term", "terms", n["terms"]),
        "students": Text("students"),
        "requests": Text("requests of theirs for a course"),
        "joint_lectures": Text("lectures under several codes"),
        "without_slot": Text("courses with no weekly slot"),
        "unplaced": Text("meetings with no time yet"),
        "not_imported": Text("rows not imported"),
    }
    console.say_table(([f"{n[name]:,}", words] for name, words in lesser.items() if n[name]), align=">")
    _say_habits(found.habits)
    if taken:
        say_changes(taken)
    console.say_written(found.folder, (found.workbook, found.timetable, found.layout))
    book, timetable = str(found.workbook), str(found.timetable)
    solve = ["tt", "solve", book, *(("--from", timetable) if n["unplaced"] < n["meetings"] else ())]
    console.say(Text("Look over the workbook, then:"))
    console.say("  " + command_line(["tt", "check", book, *solve[4:]]))
    console.say("  " + command_line(solve))


def _say_habits(habits: Sequence[Habit]) -> None:
    if kept := [habit for habit in habits if habit.is_kept]:
        console.say()
        console.say(Text("Habits that a new timetable will keep (to drop one: --drop-habit NAME):"))
        console.say_table((habit.id, habit.evidence) for habit in kept)
    if dropped := [habit.id for habit in habits if not habit.is_kept]:
        console.say(Text("Habits dropped: {names}", names=Text.joined(dropped)))
    if habits:
        console.say()


def say_stopped(stopped: NotImported) -> None:
    _say_tables(stopped.tables, with_unused=True)
    if stopped.choices:
        options = (command_line(["--map", *map("=".join, choice.items())]) for choice in stopped.choices)
        console.tell(
            Text("To choose: {option}", option=Text.joined(options, Text.in_context("between options", " or ")))
        )


def _say_tables(tables: Sequence[TableReading], *, with_unused: bool) -> None:
    for table in tables:
        more = len(table.sheets) - _MOST_SHEETS
        names = Text.verbatim(", ".join(name.strip() for name in table.sheets[:_MOST_SHEETS]))
        if more > 0:
            names = Text("{sheets} and {more} more", sheets=names, more=more)
        if table.shape == "grid":
            holds = Text.plural("a grid of {n} lesson", "a grid of {n} lessons", table.rows)
        else:
            holds = Text.plural("a list of {n} row", "a list of {n} rows", table.rows)
        console.say(Text.joined([names, holds], ": "))
        console.say_table(
            (
                column.column,
                _short(column.header, 20),
                " + ".join(console.words(title_of(name)) for name in column.fields) or "-",
                _short(" | ".join(" ".join(text.split()) for text in column.sample), 50),
            )
            for column in table.columns
            if column.fields or with_unused
        )
        unused = [
            f"{c.column} {_short(c.header, 20)}".strip() for c in table.columns if not c.fields and c.column.isupper()
        ]
        if unused and not with_unused:
            console.say(Text("  Not read: {columns}", columns=Text.joined(unused)))
        console.say()


def _short(text: str, columns: int) -> str:
    if console.width(text) <= columns:
        return text
    while console.width(text) >= columns:
        text = text[:-1]
    return text + "…"


def say_json(found: Imported, taken: TakenIn | None = None) -> None:
    console.say_json(
        {
            "format": FORMAT,
            "status": "imported",
            "workbook": str(found.workbook),
            "timetable": str(found.timetable),
            "layout": str(found.layout),
            "tables": [asdict(table) for table in found.tables],
            "counts": dict(found.counts),
            "doubts": notes_json(found.doubts),
            **(changes_json(taken) if taken else {}),
            "habits": [
                {
                    "id": habit.id,
                    "kind": habit.kind,
                    "evidence": console.words(habit.evidence),
                    "effect": console.words(habit.effect),
                    "rule": habit.is_rule,
                    "kept": habit.is_kept,
                }
                for habit in found.habits
            ],
        }
    )


def say_stopped_json(stopped: NotImported) -> None:
    console.say_json(
        {
            "format": FORMAT,
            "status": "stopped",
            "tables": [asdict(table) for table in stopped.tables],
            "errors": notes_json(stopped.notes),
            "choices": [dict(choice) for choice in stopped.choices],
        }
    )


def notes_json(notes: Iterable[Note]) -> list[dict[str, Any]]:
    return [
        {
            "kind": note.kind,
            "text": console.words(note.text),
            "origin": origin_json(note.origin) if note.origin else None,
        }
        for note in notes
    ]
