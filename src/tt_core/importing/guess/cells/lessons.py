"""Cut the text of each slot of a grid into lessons, and sort each lesson's pieces by what they seem to be.

No cell says which of its lines is the teacher. So the pieces go by their looks, and by how the whole file writes its
cells: what begins one cell is likely to begin a lesson wherever it stands.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from ....spelling.names import key
from ...apply.grids import Patch, is_empty
from ...layout.parts import CELL, DAY, PERIOD, Lesson
from ...notation import patterns, slots
from ...notation.headers import field_named
from ...pages import At, Page
from ...records import Column
from .. import looks
from ..drafts import FIRST_PIECE
from ..tables.grid_stubs import own_clock
from .forms import by_form
from .known import by_known_pieces
from .labelled import labelled_lessons
from .pieces import ASIDES, KINDS, SLOTS, Piece, kind_of, pieces
from .style import WORDY, CellStyle, Pieces, has_teacher

OWNER = "owner"  # the label of a grid that is one teacher's
_FIELDS = re.compile(r"([^:]{1,80}?) ?: ([^:]{1,400}?) ?: ([^:]{0,200}?) ?(?:[{\[]([^:{\[]*)[}\]])?")  # a: b: c {room}
_BARE_WORDS = re.compile(r"[^\d\n()（）]+")
_SECTIONS = re.compile(r"[A-Za-z](?: ?, ?[A-Z])*")
_BETWEEN = r"(?:\s*[:：=]\s*|\s+[-–—]\s+)"
_LEGEND_LINE = re.compile(
    rf"(?:\d\d?[.)] )?([^:：=]{{1,40}}?){_BETWEEN}"  # the code
    rf"(?:([^:：=]+?)(?:{_BETWEEN}| ?\((?=[^()]{{6,}}\)$)))?"  # perhaps the title
    r"((?:[^:：=()]|\([^()]*\))+)\)?"  # the teachers, who may be in brackets
)
PIECES = {CELL: Column(CELL, likely="course")} | {
    f"{CELL}-{slot}": Column(f"{CELL}-{slot}", likely=field) for slot, field in KINDS.values()
}


def reads_down(patches: list[Patch], *, is_owned: bool) -> bool:
    """Whether lessons that take several cells stand side by side in their slot."""
    squares = [patch.rows for patch in patches if len(patch.rows) > 1 and len(patch.rows[0]) > 1]
    if not squares:
        return False
    style = CellStyle(patches, owned=is_owned)
    leads = (
        [key(cell.text) in style.leaders or kind_of(cell.text) == style.lead != "word" for cell in rows[0]]
        for rows in squares
    )
    return 2 * sum(map(all, leads)) > len(squares)


def lessons_by_text(patches: list[Patch], *, is_owned: bool, down: bool) -> dict[str, list[Lesson]]:
    banners = _banners(patches)
    patches = [patch for patch in patches if patch.text() and patch.text() not in banners]
    labelled = {text: own for text in {patch.text(down=down) for patch in patches} if (own := labelled_lessons(text))}
    patches = [patch for patch in patches if patch.text(down=down) not in labelled]
    found = _in_fields({patch.text(down=down) for patch in patches})
    if not found:
        seconds = _second_halves(patches)
        patches = [patch for patch in patches if patch.text() not in seconds]
        style = CellStyle(patches, owned=is_owned)
        cells = {patch.text(down=down): [cell.text for cell in patch.unnamed(down=down)] for patch in patches}
        found = {
            text: [one for lesson in _lessons(texts, style) for one in _choices(_sorted(lesson, style), style)]
            for text, texts in cells.items()
        }
        lines = {
            text: [line for cell in own for line in style.lines(cell) if not is_empty(line)]
            for text, own in cells.items()
        }
        found |= (formed := by_form(lines, found))
        found |= by_known_pieces(found, formed)
        for text in seconds:
            rest = (piece for line in text.splitlines() for piece in pieces(line, first=False, inline=False))
            found[text] = [{SLOTS[piece.kind]: piece.text for piece in rest}]
    for patch in (patch for patch in patches if ":" in patch.facts.get(PERIOD, ":")):
        text = patch.text(down=down)
        if len(own_clock(text)) == 2:
            found[text] = [lesson | {"time": patterns.CLOCK.findall(slots.normal(text))[0]} for lesson in found[text]]
    return dict(sorted((found | labelled | {text: [] for text in banners}).items()))


def _banners(patches: list[Patch]) -> set[str]:
    """A few words that are merged over the whole week, among lessons that say more, are a break's in any language."""
    days = defaultdict(set)
    for patch in patches:
        days[patch.origin, patch.text()].add(patch.facts.get(DAY))
    texts = {text for _, text in days}
    wide = {text for (_, text), own in days.items() if len(own) >= slots.WORKING_DAYS and _BARE_WORDS.fullmatch(text)}
    return wide if 2 * sum(not _BARE_WORDS.fullmatch(text) for text in texts) > len(texts) else set()


def are_teachers_own(patches: list[Patch]) -> bool:
    """Whether the cells name classes, and no people."""
    style = CellStyle(patches, owned=False)
    lessons = (lesson for patch in patches for lesson in _lessons([cell.text for cell in patch.unnamed()], style))
    kinds = [[piece.kind for piece in lesson] for lesson in lessons]
    n_taught = sum("word" in own and sum(kind in WORDY for kind in own) > 1 for own in kinds)
    return 2 * sum("group" in own for own in kinds) > len(kinds) > 3 * n_taught


def _lessons(texts: list[str], style: CellStyle) -> list[Pieces]:
    lessons: list[Pieces] = []
    for lines in map(style.lines, texts):
        apart = len(lines) > 1 and (not lessons or style.taught)
        for line in lines:
            found = pieces(line, first=True, inline=style.inline)
            whole = style.inline and has_teacher(found) and bool(lessons) and has_teacher(lessons[-1])
            if found and (not lessons or whole or style.begins(found[0], lessons[-1], apart=apart)):
                lessons.append(_with_whole_code(list(found), style))
            elif found:
                lessons[-1] += pieces(line, first=False, inline=style.inline)
            apart = not found
    last = lessons[-1] if len(lessons) > 1 and style.taught and style.lead == "code" else []
    if len(last) == 1 and key(last[0].text) not in style.leaders:  # a room, however like a code
        lessons[-2:] = [lessons[-2] + last]
    return lessons


def _with_whole_code(first: Pieces, style: CellStyle) -> Pieces:
    """A first line that is all codes and marks is one name, however it is spaced."""
    while style.lead == "code" and len(first) > 1 and first[1].kind in ("code", "other"):
        more = f"({first[1].text})" if len(first[1].text) == 1 else first[1].text
        first[:2] = [Piece(f"{first[0].text} {more}", "code")]
    found = re.fullmatch(r"(.*[\d)])\s+(\D+)", first[0].text) if style.taught and len(first) == 1 else None
    if found and key(found[2]) in style.people:  # a teacher who usually has a line of their own
        return [Piece(found[1], first[0].kind), Piece(found[2], "word")]
    return first


def _sorted(lesson: Pieces, style: CellStyle) -> Lesson:
    lesson = sorted(lesson, key=lambda piece: piece.kind in ASIDES)
    if style.title_first and lesson[0].kind in ("code", "place", "group"):  # before its title, for once
        lesson = sorted(lesson, key=lambda piece: piece.kind != "subject")
    name, rest = lesson[0].text, lesson[1:]
    if style.taught and len(rest) == 1 and (found := patterns.WING_OR_SURNAME.fullmatch(rest[0].text)):
        rest = [Piece(found[1], "word"), Piece(found[2], "place")]
    if style.teacher_first and rest and rest[0].kind == "group" and not any(piece.kind in WORDY for piece in rest):
        rest[0] = Piece(rest[0].text, "subject")  # a short title with a number, as in PY-2
    if sum(piece.kind in WORDY for piece in rest) > 1:
        rest = [Piece(piece.text, "other") if _SECTIONS.fullmatch(piece.text) else piece for piece in rest]
    words = [index for index, piece in enumerate(rest) if piece.kind in WORDY]
    parts: dict[str, list[str]] = defaultdict(list)
    for index, (text, kind) in enumerate(rest):
        if kind == "word" and style.title_second and index == words[0] and not patterns.TITLED.search(text):
            kind = "subject"
        elif kind == "subject" and style.taught and len(words) == 1 + style.title_second and index == words[-1]:
            kind = (
                "word"
                if patterns.NAME_OR_SUBJECT.fullmatch(text) or not (style.title_first or style.title_second)
                else kind
            )
        if kind == "subject" and style.title_first:
            name += " " * name.isascii() + text  # a title that runs on in the next line
        else:
            parts[SLOTS["place" if kind == "code" == style.lead else kind]].append(text)
    return {FIRST_PIECE: name} | {column: "\n".join(texts) for column, texts in parts.items()}


def _choices(lesson: Lesson, style: CellStyle) -> Iterator[Lesson]:
    """`Art/Music` is two lessons if either is one elsewhere, and each has a teacher of its own or none has."""
    split = {column: re.split(r"\s*[/／\n]\s*", text) for column, text in lesson.items()}
    names = split[FIRST_PIECE]
    if all(names) and style.leaders & set(map(key, names)) and len(split.get(SLOTS["word"], names)) == len(names) > 1:
        for index in range(len(names)):
            yield {
                column: parts[index] if len(parts) == len(names) else lesson[column] for column, parts in split.items()
            }
    else:
        yield lesson


def _in_fields(texts: set[str]) -> dict[str, list[Lesson]]:
    """Lessons that a program wrote, a line each with colons between its fields. Empty unless nearly all are so."""
    lines = {
        line: _FIELDS.fullmatch(line.strip()) for text in texts for line in text.splitlines() if not is_empty(line)
    }
    found = [match for match in lines.values() if match]
    if len(found) <= 0.8 * len(lines) or 2 * sum(bool(field_named(match[1])) for match in found) > len(found):
        return {}
    teacher = max((2, 3), key=lambda index: looks.mean("teachers", [match[index] for match in found]))
    is_titled = looks.mean("course", [match[5 - teacher] for match in found]) > 0.6
    named = {1: FIRST_PIECE, teacher: "names", 5 - teacher: "course" if is_titled else "other", 4: "places"}
    lessons = {
        line: {slot: match[index] for index, slot in named.items() if match[index]} if match else {FIRST_PIECE: line}
        for line, match in lines.items()
    }
    return {text: [lessons[line] for line in text.splitlines() if line in lessons] for text in texts}


def _second_halves(patches: list[Patch]) -> set[str]:
    """A double period may have its course in the first period's cell, and its teacher in the second's."""
    at = {_slot(patch): patch.text() for patch in patches}
    pairs = [
        (text, second)
        for (whose, period), text in at.items()
        if period.isdecimal() and int(period) % 2 and (second := at.get((whose, str(int(period) + 1))))
    ]
    taught = [(a, b) for a, b in pairs if _lead(b) == "word" and a != b]
    is_usual = 5 * sum(_lead(a) == "subject" for a, _ in taught) >= len(patches) and len(taught) >= 0.8 * len(pairs)
    if is_usual:
        return {second for _, second in taught}
    # A lesson may also be typed down the slots that it takes, a line in each.
    others = [text for text in at.values() if patterns.TITLED.search(text) or _lead(text) == "place"]
    bare = [text for text in others if "\n" not in text and len(pieces(text, first=False, inline=False)) == 1]
    n_titled = sum(bool(patterns.TITLED.search(text)) for text in bare)
    return set(bare) if 0.2 * len(at) < n_titled <= len(at) - len(bare) else set()


def _slot(patch: Patch) -> tuple[object, str]:
    whose = (patch.origin.sheet, *(text for name, text in patch.facts.items() if name != PERIOD))
    return whose, patch.facts.get(PERIOD, "")


def _lead(text: str) -> str:
    found = pieces(text.partition("\n")[0], first=True, inline=False)
    return found[0].kind if found else ""


def legend_in_lines(page: Page) -> dict[At, list[Lesson]]:
    """Cells such as `FM: Fluid Mechanics - Dr Shaw` beside a grid."""
    found = {}
    for number, cells in page.rows.items():
        for column, text in cells.items():
            lines = filter(
                None, (_LEGEND_LINE.fullmatch(line.strip()) for line in text.splitlines() if len(line) < 200)
            )
            parts = (
                zip(("id", "course", "teachers"), line.groups(), strict=True)
                for line in filter(_gives_a_teacher, lines)
            )
            if own := [{field: part for field, part in line if part} for line in parts]:
                found[number, column] = own
    return found if sum(map(len, found.values())) > 2 else {}


def _gives_a_teacher(line: re.Match[str]) -> bool:
    is_caption = field_named(line[1]) or patterns.CLASS_TEACHER.search(line[1])
    return not is_caption and looks.of("teachers", line[3]) >= 0.6
