"""The Courses sheet."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import partial

from tt_core.model import Course, Week

from ..log import brief
from . import cells
from .names import NOTHING, Names, key, one_line
from .resources import Classes, Rooms, Teachers
from .table import Row
from .terms import Terms

MAX_MEETINGS = 500_000


@dataclass(slots=True)
class _Draft:
    """A row, and as much of its course as the id is made from."""

    row: Row
    name: str
    term: str
    classes: tuple[str, ...]
    teachers: tuple[str, ...]
    lengths: tuple[int, ...]
    id: str = ""


def read_courses(
    rows: list[Row], week: Week, terms: Terms, teachers: Teachers, classes: Classes, rooms: Rooms
) -> list[tuple[Course, Row]]:
    has_terms = any(row["term"] for row in rows)
    drafts = []
    n_meetings = 0
    for row in rows:
        name = one_line(row.need("course", "the course's name", "科目名"))
        lengths = _lengths(row, week)
        if name and lengths:
            row.need("classes", 'the classes that attend (or "none")', "受講するクラス（ない場合は「なし」）")
            if has_terms:
                row.need("term", "the term, as other rows do", "ほかの行と同じように学期")
        n_meetings += len(lengths)
        if n_meetings > MAX_MEETINGS:
            row.error("per week", f"The limit is {MAX_MEETINGS:,} meetings.", f"授業の上限は週{MAX_MEETINGS:,}回です。")
            row.log.check()
        drafts.append(_Draft(row, name, terms.use(row), classes.of(row), teachers.of(row), lengths))
    _give_ids(drafts)
    blocks = Names()
    found = []
    for draft in drafts:
        row = draft.row
        students = row.get("students", cells.count)
        if students is None:
            students = sum(classes.all[name].students for name in draft.classes)
        course = Course(
            id=draft.id,
            name=draft.name,
            classes=draft.classes,
            teachers=draft.teachers,
            rooms=rooms.of(row, students),
            lengths=draft.lengths,
            students=students,
            term=draft.term,
            weeks=row.get("weeks", cells.weeks) or "",
            block=blocks.add(one_line(row["block"])) if row["block"] and key(row["block"]) not in NOTHING else "",
            required=row.get("required", cells.required) is not False,
            origin=row.origin,
        )
        found.append((course, row))
    _check_blocks(found, terms)
    return found


def _lengths(row: Row, week: Week) -> tuple[int, ...]:
    times = row.get("per week", partial(cells.per_week, n_slots=week.n_slots))
    if times == 0 or (times is None and any(cells.takes_no_slot(row[each]) for each in ("length", "pinned"))):
        return ()
    lengths = row.get("length", partial(cells.lengths, n_periods=week.n_periods)) or (1,)
    if len(lengths) == 1:
        return lengths * (times or 1)
    if times not in (None, len(lengths)):
        row.error(
            "per week",
            f'The length "{brief(row["length"])}" makes {len(lengths)} meetings, not {times}. Leave this cell blank.',
            f"連続コマ数「{brief(row['length'])}」は週{len(lengths)}回を表すため、{times}回と合いません。"
            "空欄にしてください。",
        )
    return lengths


def _give_ids(drafts: list[_Draft]) -> None:
    taken: dict[str, Row] = {}
    for draft in drafts:
        row = draft.row
        if row["id"]:
            draft.id = one_line("-".join(filter(None, (row["id"], row["section"]))))
            if (first := taken.setdefault(key(draft.id), row)) is not row:
                row.error(
                    "id",
                    f'The id "{brief(draft.id)}" is already in row {first.origin.row}. '
                    'Change one, or tell them apart in a "section" column.',
                    f"科目コード「{brief(draft.id)}」は{first.origin.row}行目にもあります。"
                    "どちらかを変えるか、「組」の列で区別してください。",
                )
    unnamed = [draft for draft in drafts if not draft.id]
    for draft in unnamed:
        parts = (draft.name, one_line(draft.row["section"]), draft.term, "+".join(sorted(draft.classes)))
        draft.id = "/".join(filter(None, parts))
    counts = Counter(key(draft.id) for draft in unnamed)
    for draft in unnamed:
        if draft.teachers and (counts[key(draft.id)] > 1 or key(draft.id) in taken):
            draft.id += "/" + "+".join(sorted(draft.teachers))
    alike = defaultdict(list)
    for draft in unnamed:
        alike[key(draft.id)].append(draft)
    for same, group in alike.items():
        if len(group) == 1 and same not in taken:
            continue
        ordinal = 0
        # By content, not by position, so that sorting the sheet changes no id.
        for draft in sorted(group, key=lambda each: sorted((name, key(text)) for name, text in each.row.cells.items())):
            ordinal += 1
            while f"{same}/{ordinal}" in taken or f"{same}/{ordinal}" in alike:
                ordinal += 1
            draft.id += f"/{ordinal}"


def _check_blocks(courses: list[tuple[Course, Row]], terms: Terms) -> None:
    blocks: dict[str, dict[str, list[tuple[Course, Row]]]] = defaultdict(lambda: defaultdict(list))
    for course, row in courses:
        if course.block and course.lengths:
            blocks[course.block][course.term].append((course, row))
    for block, by_term in blocks.items():
        seen: dict[str, str] = {}
        for term, members in by_term.items():
            _check_block(brief(block), members)
            others = {seen.setdefault(part, term) for part in terms.parts(term)} - {term}
            if others:
                members[0][1].warn(
                    "block",
                    f'The block "{brief(block)}" is also in the term "{brief(min(others))}". '
                    "Only rows of the same term start together.",
                    f"ブロック「{brief(block)}」は学期「{brief(min(others))}」にもあります。"
                    "同時に始まるのは学期が同じ行だけです。",
                )


def _check_block(block: str, members: list[tuple[Course, Row]]) -> None:
    leader, leading_row = members[0]
    users: dict[tuple[str, str, str], Row] = {}
    for course, row in members:
        if len(course.lengths) != len(leader.lengths) and not {"per week", "length"} & {
            *row.spoiled,
            *leading_row.spoiled,
        }:
            row.error(
                "per week" if "per week" in row.origin.columns else "length",
                f'The courses of the block "{block}" must meet equally often, but this one has {len(course.lengths)} a '
                f"week and row {leading_row.origin.row} has {len(leader.lengths)}.",
                f"ブロック「{block}」の週回数はそろえてください。この行は{len(course.lengths)}回、"
                f"{leading_row.origin.row}行目は{len(leader.lengths)}回です。",
            )
        named_rooms = course.rooms[0] if len(course.rooms) == 1 and row["rooms"] else ()
        for column, names in (("teachers", course.teachers), ("rooms", named_rooms)):
            for name in names:
                weeks = (course.weeks,) if course.weeks else ("odd", "even")
                others = [users.setdefault((column, name, each), row) for each in weeks]
                if other := next((each for each in others if each is not row), None):
                    row.error(
                        column,
                        f'"{brief(name)}" is also in row {other.origin.row}, and the courses of the block "{block}" '
                        "meet at once. Change one, or take it out of the block.",
                        f"「{brief(name)}」は{other.origin.row}行目にもありますが、"
                        f"ブロック「{block}」の授業は同時に行います。"
                        "どちらかを変えるか、ブロックから外してください。",
                    )
