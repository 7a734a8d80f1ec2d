"""How a file writes the cells of its grids: what comes first, and whether a teacher has a line of their own."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from ....spelling.names import key
from ...apply.grids import Patch, is_empty
from ...apply.values import as_typed
from ...layout.parts import DAY, PERIOD, TERM
from ...notation import patterns
from .. import looks
from .pieces import Kind, Piece, kind_of, pieces

WORDY = ("word", "subject")
Pieces = list[Piece]
_SURELY = 0.9  # how like a person a name with a title or initials is

# Lessons strung on one line. A file is read so only if most of its cells are. A group's name says what it holds.
_STRUNG = (
    re.compile(  # L-CS101 A1,A2 (ABC) LT1
        r"(?P<course>\S*[-\d]\S*) +(?P<classes>\w*[A-Z]\d+\w*(?: ?, ?\w+)*) *"
        r"\((?P<teachers>[A-Z][\w,/ ]+)\) *(?P<rooms>\S*).*"
    ),
    re.compile(  # LA1,A2(CS101)-G1/ABC
        r"(?:[LTP](?=[A-Z]))?(?P<classes>[^()\n]*)\((?P<course>[^()]*\d{3}[^()]*)\)"
        r"[ -]*(?P<rooms>[^/\n]*)/(?P<teachers>.+)"
    ),
    re.compile(r"([A-Za-z]{2,6})[-_]([A-Za-z]\S*?)[-_]([A-Z]?\d{3}\S*)"),  # ABC-DBMS-301
    re.compile(r"([A-Z]{2,6}) ([A-Z]{2,4}) ([A-Z]{0,3}-?\d{1,3}[A-Z]?)"),  # DBMS ABC 301
    re.compile(r"([^/\n]{2,})/([A-Z]{2,5}(?:[+,][A-Z]{2,5})*)(?:/(.*\d.*))?"),  # DBMS/ABC/301
    re.compile(r"([^/\n]+?) / ([^/\n]+?) / ([^/\n]+)"),  # Physics / Shaw / Annex
    re.compile(r"([^\n\d(-]+[^\s\d(-])-((?![IVX]+$|[A-F] )[A-Z][^\n\d-]+)"),  # Physics-Shaw
    re.compile(r"([^\n(]*[a-z][^\n(]*?) ([A-Z]{4,}(?: [A-Z]{3,})*)(?: (\S*\d\S*))?"),  # Physics SHAW 301
    re.compile(r"(?P<course>[A-Z]{2,5} ?\d{3,4}[A-Z]?)[ ,-]+(?P<rooms>(?:L[HRT]|CR|Room|Hall)[ -]?\w+)"),  # CS101 LT1
)
_LIST_SIGNS = [re.compile(rf"{sign}(?![^(（\[]*[)）\]])") for sign in (";", "[,、]", "[/／]")]
_LINE_BREAK = re.compile(r"\r\n?|\n|</?br ?/?>")
_WIDE_CODE = re.compile(r"(?m)^([A-Z]{2,4}) {2,}(?=\d.*\d\d)")  # a slip of the space bar in CE  475
_AFTER_PREFIX = re.compile(r"(?:[】\]］:：]\s*|,?\s+(?:[-–]\s+)?)(?=[^\W\d])")


def has_teacher(line: Sequence[Piece]) -> bool:
    if not any(piece.kind == "word" for piece in line[1:]):
        return False
    return line[0].kind in (*WORDY, "code") or patterns.BATCH_AND_TITLE.fullmatch(line[0].text) is not None


class CellStyle:
    def __init__(self, patches: list[Patch], *, owned: bool) -> None:
        """A grid is `owned` if it is said to be some teacher's."""
        texts = [text for patch in patches for text in _texts(patch)]
        self._strung = next(
            (form for form in _STRUNG if 3 * sum(map(bool, map(form.fullmatch, texts))) > 2 * len(texts)), None
        )
        self._between = _between_lessons(texts)
        n_translated = sum(
            any(_translates(a, b) and kind_of(b) == "subject" for a, b in pairwise(text.splitlines())) for text in texts
        )
        self._prefixed = 2 * sum(len(_without_prefix(text.partition("\n")[0])) > 1 for text in texts) > len(texts)
        self._translated = 2 * n_translated > len(texts)
        filled = [(patch, lines) for patch in patches if (lines := self._filled_lines(patch))]
        cells = [lines for _, lines in filled]
        words = list(map(_later_words, cells))
        seconds = Counter(later[0].kind for later in words if later)
        self.teacher_first = not owned and _is_teacher_first(filled, words)

        n_taught = sum(any(piece.kind == "word" for piece in later) for later in words)
        n_inline = sum(has_teacher(pieces(lines[0], first=True, inline=True)) for lines in cells)
        n_sure = sum(any(looks.of("teachers", piece.text) >= _SURELY for piece in later) for later in words)
        one_line = 4 * n_taught < len(cells) or 3 * n_inline > 2 * len(cells) > 4 * n_sure
        self.inline = one_line and not owned and not self.teacher_first  # a teacher is on the course's line
        self.taught = 2 * n_taught > len(cells) and not self.inline  # or on a later one

        leads = [found[0] for lines in cells if (found := pieces(lines[0], first=True, inline=self.inline))]
        self.lead = _usual_kind(leads)
        self.title_first = self.lead in WORDY and not self.teacher_first
        # After a code or a class, the first words are the title if others follow, or if they mostly read as titles.
        n_lessons = (max(1, sum(kind_of(line) == self.lead != "word" for line in lines)) for lines in cells)
        n_wordy = sum(len(later) > n for later, n in zip(words, n_lessons, strict=True))
        titled = 3 * seconds["subject"] > seconds.total() or 2 * n_wordy > len(cells)
        self.title_second = not self.title_first and (titled or owned or self.teacher_first)
        self.leaders = {key(piece.text) for piece in leads}
        later = [
            own[0] for lines in cells for line in lines[1:] if (own := pieces(line, first=True, inline=self.inline))
        ]
        self._line_each = 2 * sum(key(piece.text) in self.leaders for piece in later) > len(later) + 2
        self.people = {key(piece.text) for later in words for piece in later[:1] if piece.kind == "word"} - self.leaders

    def lines(self, text: str) -> list[str]:
        if self._strung and (found := self._strung.fullmatch(text)):
            named = [f"{name}: {part.strip()}" for name, part in found.groupdict().items() if part]
            return sorted(named, key=lambda line: not line.startswith("course")) or list(filter(None, found.groups()))
        lines = [line.strip() for line in _LINE_BREAK.split(_WIDE_CODE.sub(r"\1 ", as_typed(text).strip('"')))]
        lines[1:] = map(_later_line, lines[1:])
        if self._between:
            lines = [item.strip() for line in lines for item in self._between.split(line)]
        if self._prefixed:
            lines = [part for line in lines for part in _without_prefix(line)]
        if self._translated:
            return [line for above, line in pairwise(["", *lines]) if not _translates(above, line)]
        return lines

    def _filled_lines(self, patch: Patch) -> list[str]:
        return [line for text in _texts(patch) for line in self.lines(text) if not is_empty(line)]

    def begins(self, piece: Piece, lesson: Pieces, *, apart: bool) -> bool:
        """Whether a line that starts with this piece is another lesson. It is `apart` after a blank line."""
        if self._between or (self._line_each and piece.kind in (self.lead, *WORDY * self.title_first)):
            return True
        alike = piece.kind == self.lead or (self.title_first and piece.kind in WORDY)
        if alike and (key(piece.text) in self.leaders or (apart and len(lesson) > 1)):
            return True
        if piece.kind == self.lead != "word":
            return any(known.kind != self.lead for known in lesson[1:])
        finished = [known.kind for known in lesson[-2:]] == ["word", "place"]
        return self.title_first and alike and finished and key(piece.text) not in self.people


def _between_lessons(texts: Sequence[str]) -> re.Pattern[str] | None:
    """The sign that parts several lessons on one line: what follows it is what other cells begin with."""
    lines = [text for text in set(texts) if "\n" not in text]
    for sign in _LIST_SIGNS if len(lines) > 0.8 * len(set(texts)) else ():
        items = [[key(re.split(r"[(（\[]", item)[0]) for item in sign.split(line)] for line in lines]
        firsts, later = {own[0] for own in items}, [item for own in items for item in own[1:] if item]
        are_codes = all(sum(looks.of("id", item.upper()) for item in own) > 0.9 * len(own) for own in (firsts, later))
        is_often = 4 * sum(len(own) > 1 for own in items) > len(lines) > 3
        if is_often and (
            2 * sum(item in firsts for item in later) > len(later) or (are_codes and len(later) > len(lines))
        ):
            return sign
    return None


def _later_line(line: str) -> str:
    """Without the `by` before a teacher. Of a footnote, only what it says of the weeks is kept."""
    if line.startswith("※"):
        return found[0] if (found := patterns.FORTNIGHTLY.search(line)) else ""
    return line[found.end() :] if (found := patterns.BEFORE_A_PIECE.match(line)) else line


def _texts(patch: Patch) -> list[str]:
    return [cell.text for cell in patch.unnamed()]


@lru_cache(maxsize=1 << 14)
def _without_prefix(line: str) -> tuple[str, ...]:
    """A code or a class, and the words after it, as two lines."""
    for gap in _AFTER_PREFIX.finditer(line[:40]):
        head, rest = line[: gap.start()].lstrip("【[［"), line[gap.end() :]
        if re.match(r"[A-Z](?: |$)", rest):  # its section's letter
            continue
        if head.count("(") > head.count(")"):
            break
        if head and kind_of(head) in ("code", "group") and not re.match(r"[A-Z]{1,4}[ ,]+(?:[A-Z]{2,4} )?\d", rest):
            after = pieces(rest, first=False, inline=True)
            if after and after[0].kind in WORDY and len(after[0].text) > 1:
                return head, rest
    return (line,)


def _translates(above: str, line: str) -> bool:
    titled = not above.isascii() and kind_of(above) == "subject"
    return titled and line.isascii() and bool(line) and kind_of(line) in WORDY


def _later_words(lines: list[str]) -> list[Piece]:
    return [piece for line in lines[1:] for piece in pieces(line, first=False, inline=False) if piece.kind in WORDY]


def _usual_kind(leads: list[Piece]) -> Kind:
    kinds = Counter(piece.kind for piece in leads)
    return "subject" if 4 * kinds["subject"] > len(leads) else max(kinds, key=kinds.__getitem__, default="word")


def _is_teacher_first(cells: list[tuple[Patch, list[str]]], words: list[list[Piece]]) -> bool:
    """By their looks; or, where both are mere words, because only a course can be in two places at once."""
    firsts = Counter(kind_of(lines[0]) for _, lines in cells)
    if 2 * firsts["word"] <= len(cells) or 4 * firsts["subject"] >= len(cells):
        return False
    if 3 * sum(later[0].kind == "subject" for later in words if later) > len(cells):
        return True
    pairs = [
        (_slot(patch), lines[0], later[0].text) for (patch, lines), later in zip(cells, words, strict=True) if later
    ]
    n_first = len({(slot, first) for slot, first, _ in pairs})
    n_second = len({(slot, second) for slot, _, second in pairs})
    return n_first == len(set(pairs)) > n_second + 2


def _slot(patch: Patch) -> tuple[str, ...]:
    return tuple(text for name, text in patch.facts.items() if name in (DAY, PERIOD, TERM))
