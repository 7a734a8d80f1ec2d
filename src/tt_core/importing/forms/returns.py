"""Take the teachers' answers into a copy of a workbook."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ...editing.plan import Plan
from ...editing.records import Edit
from ...model import InputError, Language, Note, Severity, Text
from ...spelling.marks import CLOSED, sign
from ...system.collector import collector_paused
from ...system.files import identity
from ..doubts import worst_first
from ..merge.changes import ANSWER_HEADERS, CHANGES, Change
from ..merge.merging import Incoming, Target, merge
from ..saving import LAYOUT, TIMETABLE, is_imported
from .answers import Answer
from .applying import Applier
from .collecting import Collected, collect, files_in
from .roster import REMARK, Roster, term_key

REMARKS = Text("Remarks, which only you can act on")


@dataclass(frozen=True, slots=True, kw_only=True)
class Returned:
    workbook: Path
    language: Language
    changes: tuple[Change, ...]
    changes_file: Path
    answered: tuple[str, ...]
    not_answered: tuple[str, ...]  # or their answer was refused
    untouched: tuple[Path, ...]  # forms that nobody has saved, which are no answers
    remarks: tuple[tuple[str, str], ...]  # each with its teacher
    refused: tuple[Note, ...]  # files and sheets of which nothing counts
    doubts: tuple[Note, ...]  # the worst first

    @property
    def summary(self) -> list[Text]:
        n_answered, missing = len(self.answered), self.not_answered
        lines = [
            Text("Answers were taken in from {n} of {total} teachers.", n=n_answered, total=n_answered + len(missing))
        ]
        if missing:
            lines.append(Text("Not answered: {names}", names=Text.joined(missing)))
        if n := len(self.untouched):
            text = Text.plural(
                "{n} form has never been saved, and so is no answer.",
                "{n} forms have never been saved, and so are no answers.",
                n,
            )
            lines.append(text)
        if not self.changes:
            lines.append(Text("The answers change nothing in the workbook."))
        return lines


@collector_paused()
def take_answers(
    paths: Sequence[Path], workbook: Path, out: Path | None = None, encoding: str | None = None
) -> Returned:
    """Raises InputError if there is no answer, or if the result has mistakes. It is then saved, to be mended."""
    target = Target(workbook)
    language, roster = target.contents.language, Roster(target.contents)
    folder = target.out_folder(out, paths)
    ours = {identity(path) for path in (workbook, folder / target.result_name, folder / CHANGES)} - {None}
    collected = collect([file for file in files_in(paths) if identity(file) not in ours], roster, encoding)
    applier = Applier(roster)
    edits = _sound_edits(collected, applier, roster)
    if not collected.answers:
        text = Text("No answer was found. A form that nobody has saved is none.")
        raise InputError([Note(text), *collected.refused, *collected.notes], language)
    merged = merge(target, Incoming({}, answered=edits))

    notes = target.save(folder, merged, _companions(workbook), ANSWER_HEADERS) + target.about_result(collected.notes)
    notes += [note for answer in collected.answers for note in answer.notes]
    notes += _unkept(collected.answers, applier, roster, Roster(merged.contents))
    notes += _narrowed(collected.answers, roster)
    answered = {answer.teacher for answer in collected.answers}
    return Returned(
        workbook=folder / target.result_name,
        language=language,
        changes=merged.changes,
        changes_file=folder / CHANGES,
        answered=tuple(name for name in roster.teachers if name in answered),
        not_answered=tuple(name for name in roster.teachers if name not in answered),
        untouched=tuple(collected.untouched),
        remarks=tuple((answer.teacher, said) for answer in collected.answers if (said := answer.values.get(REMARK))),
        refused=tuple(collected.refused),
        doubts=worst_first(notes),
    )


def _companions(workbook: Path) -> dict[str, bytes]:
    """What an import left beside the workbook, which next year's list and `--from` go on needing."""
    paths = [workbook.with_name(name) for name in (LAYOUT, TIMETABLE)] if is_imported(workbook) else []
    return {path.name: path.read_bytes() for path in paths if path.is_file()}


def _sound_edits(collected: Collected, applier: Applier, roster: Roster) -> list[Edit]:
    """The workbook's own reader judges what was typed. What it refuses is left out, and named in the answer."""
    had = {note.text for note in roster.contents.warnings}
    while True:
        edits = [(answer, edit) for answer in collected.answers for edit in applier.edits(answer)]
        plan = Plan(roster.contents, [edit for _, edit in edits])
        by_place = dict(zip(plan.places, edits, strict=True))
        after, is_sound = plan.after, True
        for note in (*after.mistakes, *(note for note in after.warnings if not after.mistakes)):
            sheet, row, column = after.locate(note.origin)
            answer, edit = by_place.get((sheet, row), (None, None))
            if after.is_mistake(note):
                is_sound &= not (answer and _left_out(answer, column, note.text, collected))
            elif answer and edit and column in answer.cells and column in (edit.values or ()):
                answer.notes.append(replace(note, origin=answer.cells[column], kind=""))
            elif note.text not in had:
                collected.notes.append(note)
        if is_sound:
            return [edit for _, edit in edits]


def _left_out(answer: Answer, column: str, why: Text, collected: Collected) -> bool:
    """Says whether the answer had anything to do with the mistake."""
    if column == "term" and any(answer is counted for counted in collected.answers):
        collected.answers[:] = [counted for counted in collected.answers if counted is not answer]
        collected.refused.append(Note(why, answer.origin))
        return True
    name = "max load" if column == "min load" and column not in answer.values else column  # it is told at the lower
    if answer.values.pop(name, None) is None:
        return False
    answer.unread(answer.cells[name], why)
    return True


def _unkept(answers: Sequence[Answer], applier: Applier, before: Roster, after: Roster) -> Iterator[Note]:
    """Where the new workbook does not say what it should: a cell may hold a formula, or be merged with another's."""
    wanted = {(answer.teacher, term_key(answer.term)): applier.wanted(answer) for answer in answers}
    for teacher in before.teachers:
        for entry in after.entries(teacher):
            strengths = wanted.get((teacher, term_key(entry.term)), before.entry(teacher, entry.term).strengths)
            if any(
                sign(strengths.get(slot, 0.0)) != sign(entry.strengths.get(slot, 0.0))
                for slot in strengths.keys() | entry.strengths.keys()
            ):
                text = Text(
                    "The times of {teacher} in the new workbook are not as answered. "
                    "Look for a formula or a merged cell in their row, and mend it by "
                    "hand.",
                    teacher=teacher,
                )
                yield Note(text, severity=Severity.CLASH)


def _narrowed(answers: Sequence[Answer], roster: Roster) -> Iterator[Note]:
    """An answer that names no term is for the row of all terms, and rows add up."""
    asked = {(answer.teacher, term_key(answer.term)) for answer in answers}
    for answer in (answer for answer in answers if not answer.term):
        for entry in roster.entries(answer.teacher)[1:]:
            is_asked = (entry.teacher, term_key(entry.term)) in asked
            if not is_asked and entry.strongest(frozenset(answer.not_closed - answer.closed)) == CLOSED:
                text = Text(
                    "The row of {teacher} for {term} stays, and closes times that this answer leaves open.",
                    teacher=entry.teacher,
                    term=entry.term,
                )
                yield Note(text, answer.origin)
