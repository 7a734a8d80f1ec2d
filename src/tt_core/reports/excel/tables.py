"""The sheets that are lists: the editable one, the changes, and the summary."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...formats.timetable.columns import columns, editable
from ...formats.timetable.edits import BY_HAND, as_written
from ...formats.workbook.schema.sheets import LIST
from .. import listing
from ..handout import Handout
from .book import DECIMAL, INTEGER, Book, Font, Style
from .cells import FAULT_FILL, FIELD, FIELD_NAME, MUTED, PLAIN, TITLE, heading, label_width
from .pages import A4, A4_TALL
from .sheet import Sheet

_NUMBERS = ("meeting", "period", "length")
_MOST_WISHES = 100
_EDITABLE_FILL = "FFFBE8"
_FILTER_BUTTON = 18  # points of a header's width


def _list_rows(handout: Handout) -> Iterator[tuple[bool, dict[str, str | int]]]:
    """Each row, by English header, and whether something is wrong with it."""
    timetable, words = handout.result.timetable, handout.words
    typed = editable(handout.problem.week)
    for meeting, nth, row in listing.rows(handout.problem, timetable):
        entry = handout.entry(meeting)
        if not row["rooms"] and words["online"] not in handout.problem.room:
            row["rooms"] = "".join(handout.captions.where(entry))
        row |= {
            "weeks": row.get("weeks") or handout.captions.course_weeks(entry.course),
            "required": handout.captions.category(entry.course.listings[nth]),
        }
        # A move by hand stays one through an export, until a search has made way for it.
        move = timetable.by_hand.get(meeting)
        row["as written"] = BY_HAND[move.rooms] if move else as_written(*[row[column] for column in typed])
        yield not entry.slots or meeting in handout.findings.at_fault, row


def list_sheet(book: Book, handout: Handout) -> None:
    """The rows of timetable.csv, from cell A1, which `tt check` and `--from` read back."""
    rows, week = list(_list_rows(handout)), handout.problem.week
    typed = editable(week)
    optional = [name for name in ("weeks", "required", "key") if any(row[name] for _, row in rows)]
    names = list(dict.fromkeys([*columns(week), *optional, "as written"]))
    hidden = ("as written",) if "period" in typed else ("as written", *_NUMBERS)
    titles = [LIST.columns.words[name](handout.language) for name in names]
    widths = [
        0 if name in hidden else _column_width(title, {str(row[name]) for _, row in rows})
        for name, title in zip(names, titles, strict=True)
    ]
    sheet = Sheet(book, handout.words["list"], widths)
    sheet.add_line(20, titles, [TITLE._replace(wrap=name not in hidden) for name in names])
    plain = []
    for name in names:
        fill = _EDITABLE_FILL if name in typed and not handout.public else ""
        style = Style(fill=fill, align="left", wrap=name not in hidden)
        plain.append(style._replace(align="center", number=INTEGER) if name in _NUMBERS else style)
    faulty = [style._replace(fill=FAULT_FILL) for style in plain]
    for wrong, fields in rows:
        sheet.add_line(19, map(fields.__getitem__, names), faulty if wrong else plain)
    if not handout.public:
        sheet.hint(0, handout.words["editable" if "period" in typed else "editable_clock"])
    sheet.offer(names.index("day"), range(1, len(rows) + 2), week.days)
    sheet.finish(A4, header=(1, 0), filtered=True)


def _column_width(title: str, texts: Iterable[str]) -> float:
    return max(label_width([title], 10) + _FILTER_BUTTON, label_width(texts, 10, 200)) + 8


def changes_sheet(book: Book, handout: Handout) -> None:
    """The meetings that have moved, as a notice to post."""
    words = handout.words
    sheet = Sheet(book, words["what_moved"], [150, 120, 130, 130])
    heading(sheet, handout, words["changes"])
    top = sheet.add_line(20, (words[key] for key in ("course", "class", "before", "after")), TITLE)
    for meeting, name, before, after in handout.changes():
        course = handout.problem.course[meeting.course]
        what = " ".join(filter(None, (name, handout.captions.of(course).code, course.term and f"[{course.term}]")))
        sheet.add_line(17, (what, ", ".join(course.classes), before, after), FIELD)
    if not handout.result.changes:
        sheet.put(sheet.add_rows(17), 0, words["no_changes"], FIELD, n_columns=4)
    sheet.finish(A4_TALL, header=(top + 1, 0))


def summary_sheet(book: Book, handout: Handout) -> None:
    words, result, findings = handout.words, handout.result, handout.findings
    sheet = Sheet(book, words["summary"], [150, 310, 60])
    heading(sheet, handout, words["summary"])
    for label, value in findings.facts():
        sheet.put(sheet.add_line(18, [label], FIELD_NAME), 1, value, FIELD, n_columns=2)
    _section(sheet, words["not_covered"], [(text,) for text in findings.not_covered])
    general = [(reason.text(handout.language),) for reason in result.reasons if not reason.meeting]
    _section(sheet, words["reasons"], general)
    unplaced = []
    for entry in handout.unplaced:
        lines = (" / ".join(handout.captions.details(entry, None)), findings.blockers.get(entry.meeting))
        unplaced.append((f"{entry.course.name} ({entry.course.id})", "\n".join(filter(None, lines))))
    _section(sheet, words["unplaced"], unplaced)
    if findings.unmet:
        _section(sheet, words["unmet"], [(text,) for text in (*findings.unmet_lines, words["who_unmet"])])
    _section(sheet, words["broken"], [(text,) for violation, text in findings.described if violation.goal is None])
    if result.changes is not None:
        changes = [(f"{name} ({meeting.course})", f"{old} → {new}") for meeting, name, old, new in handout.changes()]
        _section(sheet, words["changes"], [*changes] or [(words["no_changes"],)])
    if moves := [(who, f"{old} → {new}") for who, old, new in findings.section_changes()]:
        _section(sheet, words["section_changes"], [*moves, (words["who_changed"],)])
    _section(sheet, words["goals"], [goal[1:] for goal in findings.goals])
    unslotted = [
        (f"{course.name} ({course.id})", " / ".join(filter(None, (course.term, *course.classes, *course.teachers))))
        for course in handout.problem.courses
        if not course.lengths
    ]
    _section(sheet, words["no_slot"], unslotted)
    titles = {goal: title for goal, title, _, _ in findings.goals}
    wishes = [
        (titles.get(violation.goal, violation.goal), text, violation.cost)
        for violation, text in findings.described
        if violation.goal
    ]
    wishes.sort(key=lambda wish: -wish[2])
    _section(sheet, words["wishes"], wishes[:_MOST_WISHES])
    if len(wishes) > _MOST_WISHES:
        more = words["n_more"].format(len(wishes) - _MOST_WISHES)
        sheet.put(sheet.add_rows(18), 0, more, PLAIN._replace(font=Font(9, False, MUTED), wrap=False))
    sheet.finish(A4_TALL, header=(1, 0))


def _section(sheet: Sheet, title: str, rows: Iterable[Sequence[str | float]]) -> None:
    """A titled table, if it has rows. A short row's last cell takes the rest of the width."""
    for index, fields in enumerate(rows):
        if not index:
            sheet.add_rows(12)
            sheet.put(sheet.add_rows(20), 0, title, TITLE, n_columns=3)
        row = sheet.add_rows(17)
        for column, field in enumerate(fields):
            style = FIELD if isinstance(field, str) else FIELD._replace(align="right", number=DECIMAL)
            sheet.put(row, column, field, style, n_columns=3 - column if column == len(fields) - 1 else 1)
