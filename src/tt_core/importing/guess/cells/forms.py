"""Find the form that most of a grid's lessons are written in, such as `course (teacher) room`, and read them by it.

One piece alone may look like anything: `Taller` like a course, and `Annex` like a person. So each place in the form
has the field that all its pieces together suggest, by their looks and by how they go with the courses.
"""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from ...layout.parts import Lesson
from ...notation import patterns
from ...notation.headers import field_named, is_header
from .. import looks
from ..drafts import FIRST_PIECE
from .pieces import ASIDES, SLOTS, kind_of, round_weeks

Shape = tuple[str, ...]  # what stands before, between and after the pieces

_ALWAYS = r"[\n()（）\[\]【】{}]"
# A file may part its pieces by one of these too. Another has it inside them, as in M-III or `Shaw, A.`.
_SOMETIMES = (
    "(?!)",
    "(?<= )[-–](?= )",
    "[/／]",
    "[,，、]",
    "[;；]",
    r"[:：](?!\d\d\b)",
    "[・･]",
    "-",
    "[◇|｜@]",
    "_",
    rf"(?<=[{patterns.CJK}])\s|\s(?=[{patterns.CJK}])",
    r"(?<=\d{3}) (?![A-Z](?![\w.-]))|(?<=\d{3}[A-Z]) |(?<=\d{3} [A-Z]) ",  # after a course's code and section
)
_GAPS = [re.compile(rf"((?:[^\S\n]*(?:{_ALWAYS}|{other}))+[^\S\n]*)") for other in _SOMETIMES]
_QUALIFIER = re.compile(r" ?[(（]([^()（）\n]*)[)）]")
_WHOLE = re.compile(r"(?m)^(?:[A-Z]{1,5}[-_]\d{3,4}|\w{1,4}-\w{1,2}$)")  # CS-101 and 1-A
_ONE_WORD = re.compile(r"\S+")
_NUMBERED = re.compile(r".*\d.*")
_CAPTION = re.compile(r"([^:：]{1,20})[:：]\s*(.+)")
_FIELDS = {"course": "course", "names": "teachers", "places": "rooms", "groups": "classes", "codes": "id"}

_COMMON, _USUAL = 0.25, 0.5  # of the lessons, that have the form exactly; and that have it at least
_FEWEST, _SAMPLE = 2, 300  # lessons
_MOST_PLACES, _MOST_GAPS = 7, 12
_ENOUGH = 0.5  # evidence, for a place to have a field


class _Written(NamedTuple):
    """One lesson, and what its cell's pieces were taken for one by one."""

    text: str
    taken: Sequence[Lesson]


class _Place(NamedTuple):
    parts: Sequence[str]
    votes: defaultdict[str, float]  # by name, the share of its parts that were taken for that


class _Form(NamedTuple):
    gaps: re.Pattern[str]
    shape: Shape
    names: list[str]  # of each place. One with none goes on with the place before it
    evidence: float


def by_form(lines: Mapping[str, list[str]], lessons: Mapping[str, list[Lesson]]) -> dict[str, list[Lesson]]:
    """A new reading for each cell that has the usual form. `lessons` is how each was read alone."""
    bare = {
        text: [side for line in own for side in round_weeks(_without_clock(line))[::2] if side]
        for text, own in lines.items()
        if own and _bare(own[0]) == own[0]  # else its captions say what each line is
    }
    cells = _written(bare, lessons)
    sample = [lesson for own in cells.values() for lesson in own]
    sample = sample[:: 1 + len(sample) // _SAMPLE]
    forms = [form for gaps in _GAPS if len(sample) >= _FEWEST and (form := _usual_form(sample, gaps))]
    if not forms:
        return {}
    form = max(forms, key=lambda form: round(form.evidence, 1))
    exact = (_read(text, form, spans) for text, _ in sample for spans in [_spans(text, form.gaps)[0]])
    counts = Counter(piece for lesson in exact for piece in lesson.items())
    usual = {text: name for (name, text), _ in reversed(counts.most_common())}
    read = {text: [_best_reading(lesson, form, usual) for lesson in own] for text, own in cells.items()}
    read = {text: own for text, own in read.items() if all(own)}
    for text, own in read.items():
        weeks = [lesson["weeks"] for lesson in lessons[text] if "weeks" in lesson]
        for lesson, said in zip(own, weeks, strict=False) if len(weeks) == len(own) else ():
            lesson.setdefault("weeks", said)
    return read


def _without_clock(line: str) -> str:
    return patterns.CLOCK.sub("", line).replace("()", "").strip()


def _written(lines: Mapping[str, list[str]], lessons: Mapping[str, list[Lesson]]) -> dict[str, list[_Written]]:
    """Each cell's lessons. Where a lesson usually has so many lines, a cell with twice that has two."""
    height = math.gcd(*map(len, lines.values()))
    if height < 3:
        heights = Counter(len(own) // len(lessons[text]) for text, own in lines.items() if lessons[text])
        height = max(heights, key=heights.__getitem__, default=1)
    found = {}
    for text, own in lines.items():
        n_lessons = len(lessons[text])
        # Two lines may be two lessons, but not if one of them was then left a bare word.
        is_one = len(own) == height == 2 and any(len(lesson) == 1 for lesson in lessons[text])
        if own and (len(own) == height * n_lessons or is_one or (height > 2 and len(own) % height == 0)):
            tops = range(0, len(own), height)
            found[text] = [_Written("\n".join(own[top : top + height]), lessons[text]) for top in tops]
    return found


def _spans(text: str, gaps: re.Pattern[str]) -> tuple[list[tuple[int, int]], Shape]:
    """Where the pieces are, and what stands round them. A bracket such as (2) or (lab) is a part of its piece."""
    masked = _QUALIFIER.sub(lambda found: "x" * len(found[0]) if _qualifies(found) else found[0], text)
    masked = _WHOLE.sub(lambda found: re.sub("[-_]", "x", found[0]), masked)
    spans, shape, at = [], [""], 0
    for index, part in enumerate(gaps.split(masked)):
        if index % 2:
            shape[-1] = "".join(part.replace("（", "(").replace("）", ")").replace("\n", "¶").split()) or " "
        elif part:
            spans.append((at, at + len(part)))
            shape.append("")
        at += len(part)
    return spans, tuple(shape)


def _qualifies(bracket: re.Match[str]) -> bool:
    inner = bracket[1].strip()
    return (len(inner) == 1 and inner.isascii()) or patterns.KIND_OF_MEETING.fullmatch(inner) is not None


def _bare(part: str) -> str:
    """Without a caption such as `Room:`."""
    found = _CAPTION.fullmatch(part)
    return found[2] if found and field_named(found[1]) else part


def _usual_form(sample: Sequence[_Written], gaps: re.Pattern[str]) -> _Form | None:
    split = [_spans(lesson.text, gaps) for lesson in sample]
    shapes = Counter(shape for _, shape in split)
    held = {
        shape: sum(n for other, n in shapes.items() if _is_within(shape, other))
        for shape, n in shapes.items()
        if n >= _COMMON * len(sample) and 2 < len(shape) <= _MOST_PLACES + 1
    }
    shape = max(held, key=held.__getitem__, default=())
    if not shape or held[shape] <= _USUAL * len(sample):
        return None
    alike = [(lesson, spans) for lesson, (spans, own) in zip(sample, split, strict=True) if own == shape]
    places = []
    for index in range(len(shape) - 1):
        parts = [_bare(lesson.text[slice(*spans[index])]) for lesson, spans in alike]
        votes = Counter(_name_of(part, lesson.taken) for part, (lesson, _) in zip(parts, alike, strict=True))
        places.append(_Place(parts, defaultdict(float, {name: n / len(parts) for name, n in votes.items()})))
    plain = [place for place in places if not _is_mixed(place)]
    if len(plain) < len(places) and not any(place.votes["names"] > _USUAL for place in plain):
        return None
    if any(all(map(is_header, place.parts)) for place in places):
        return None
    names, evidence = _name_places(places, shape)
    taken = Counter(name for lesson, _ in alike for name in {name for own in lesson.taken for name in own})
    # What most cells were found to have must not be lost within a longer piece.
    lost = (
        name
        for name, n in taken.items()
        if n > _USUAL * len(alike)
        and name not in (*names, "other", "weeks")
        and all(p.votes[name] < _USUAL for p in places)
    )
    form = _Form(gaps, shape, names, evidence * held[shape] / len(sample))
    if FIRST_PIECE not in names or any(lost):
        return None
    return None if any(map(_is_open, _read(alike[0][0].text, form, alike[0][1]).values())) else form


def _is_mixed(place: _Place) -> bool:
    """Whether some lessons have a teacher there, and others a room."""
    return min(place.votes["names"], place.votes["places"]) > _COMMON / 2


def _is_within(shape: Shape, longer: Shape) -> bool:
    rest = iter(longer[1:-1])
    return (shape[0], shape[-1]) == (longer[0], longer[-1]) and all(gap in rest for gap in shape[1:-1])


def _name_of(part: str, lessons: Sequence[Lesson]) -> str:
    """The piece that it was taken for, whole, or that it begins the lesson's first."""
    spelled = {part, _QUALIFIER.sub("", part)}
    whole = (name for lesson in lessons for name, text in lesson.items() if spelled & set(text.split("\n")))
    return next(whole, FIRST_PIECE * any(lesson.get(FIRST_PIECE, "").startswith(part) for lesson in lessons))


def _name_places(places: Sequence[_Place], shape: Shape) -> tuple[list[str], float]:
    """Each field goes to one place at most, so that the evidence for them all is greatest."""
    asides = [_aside(place) for place in places]
    free = [index for index, aside in enumerate(asides) if not aside]
    if not free:
        return [], 0
    lead = max(free, key=lambda index: _as_course(places[index]) + 0.2 * (index == free[0]))
    others = [index for index in free if index != lead]
    is_taught = any(place.votes["names"] > _USUAL for place in places)
    evidence = {
        (index, name): _evidence(name, places[index], places[lead], is_taught=is_taught)
        for index in others
        for name in _FIELDS
    }
    for index in others:  # a bracket that was left in its title is seldom a teacher after all
        place = places[index]
        is_in_title = shape[index] == "(" and place.votes["names"] < _COMMON
        evidence[index, "names"] -= _share(patterns.CLASS, place) + 0.4 * is_in_title * _share(_ONE_WORD, place)
        if shape[index] in ("/", ","):  # a class is often in a title's brackets, but not set off like this
            evidence[index, "groups"] = max(evidence[index, "groups"], 0.6 * _share(patterns.CLASS, place))
    choices = (
        dict(zip(chosen, names, strict=True))
        for size in range(min(len(others), len(_FIELDS)) + 1)
        for chosen in combinations(others, size)
        for names in permutations(_FIELDS, size)
    )
    best = max(choices, key=lambda choice: sum(evidence[pair] - _ENOUGH for pair in choice.items()))
    names = [best.get(index) or asides[index] for index in range(len(places))]
    if names[lead + 1 : lead + 2] == ["other"] and shape[lead + 1] == " " and places[lead + 1].votes[""] > _USUAL:
        names[lead + 1] = ""  # as the L of CS101 L
    total = sum(evidence[pair] for pair in best.items()) + _ENOUGH * sum(map(bool, names)) - _ENOUGH * len(best)
    names[lead] = "course" if "course" not in names else "codes"
    # The first piece has its field only once it is compared with the grid's labels.
    first = max(range(len(places)), key=lambda index: (places[index].votes[FIRST_PIECE], index == lead))
    if names[first] == "groups" and places[lead].votes[""] > _USUAL and _share(_NUMBERED, places[lead]) > _COMMON:
        return [], 0  # they are one code, as 10A/Ma1 is
    names[first] = FIRST_PIECE
    return _with_the_rest(names, places, shape), total


def _with_the_rest(names: list[str], places: Sequence[_Place], shape: Shape) -> list[str]:
    """Empty if a place with no field is something of its own, and nothing says what."""
    for index, place in enumerate(places):
        if not names[index] and index and names[index - 1] == "places" and place.votes["places"] > _USUAL:
            names[index] = "groups" * (2 * len(set(place.parts)) <= len(set(places[index - 1].parts)))
        if not names[index] and (not index or "¶" in shape[index] or place.votes[""] < _USUAL):
            return []
        if not names[index] and shape[index] == "-" == shape[index + 1] and names[index - 1] == FIRST_PIECE:
            return []  # nothing says which hyphen ends the course
        if not names[index] and names[index - 1] == "names" and _like("names", place.parts) < 0.1:
            names[index] = "other"
    return names


def _aside(place: _Place) -> str:
    """Its name, if it holds weeks, terms, or kinds of meeting."""
    kinds = Counter(map(kind_of, place.parts))
    n_plain = sum(bool(patterns.KIND_OF_MEETING.fullmatch(p) or patterns.QUANTITY.fullmatch(p)) for p in place.parts)
    for kind in ASIDES:
        if kinds[kind] > _USUAL * len(place.parts) or place.votes[SLOTS[kind]] > _USUAL:
            return SLOTS[kind]
    return "other" if n_plain > _USUAL * len(place.parts) else ""


def _like(name: str, parts: Iterable[str]) -> float:
    return looks.mean(_FIELDS[name], list(parts))


def _as_course(place: _Place) -> float:
    as_code = 0.3 * _like("codes", place.parts) * place.votes[FIRST_PIECE]
    as_taken = 0.2 * place.votes[FIRST_PIECE] + 0.5 * place.votes["course"]
    return _like("course", place.parts) + as_code + as_taken - _share(patterns.CLASS, place)


def _share(pattern: re.Pattern[str], place: _Place) -> float:
    return sum(bool(pattern.fullmatch(part)) for part in place.parts) / len(place.parts)


def _evidence(name: str, place: _Place, courses: _Place, *, is_taught: bool) -> float:
    """A code goes with one title, where a room is shared by several. Beside a teacher, a bare number is a room."""
    parts = place.parts
    n_pairs = len(set(zip(parts, courses.parts, strict=True)))
    shared = min(1, 2 * (n_pairs / len(set(parts)) - 1))
    fit = _like(name, parts) + 0.3 * place.votes[name]
    if name == "places":
        numbered = _share(_NUMBERED, place)
        classes = _share(patterns.CLASS, place) if is_taught else _like("groups", parts)
        varied = min(1, len(set(parts)) / 8)
        as_code = place.votes["codes"] * (1 - shared)
        return fit + (0.2 + 0.2 * varied + 0.3 * shared) * min(1, 3 * numbered) - classes - as_code
    if name == "groups" and is_taught:
        return min(fit, _ENOUGH + 0.05 + _share(patterns.CLASS, place))
    if name == "codes":
        return fit - 0.7 * shared
    if name == "course":  # beside a code
        return fit * (_like("codes", courses.parts) > _USUAL)
    return fit + 0.1 * (name == "names") if place.votes[name] + place.votes[FIRST_PIECE] or name == "names" else 0


def _read(text: str, form: _Form, spans: Sequence[tuple[int, int]]) -> Lesson:
    """Nothing, unless there is a span for each place."""
    whole: list[tuple[str, int, int]] = []
    for name, (start, end) in zip(form.names, spans, strict=True) if len(spans) == len(form.names) else ():
        whole.append((name, start, end) if name else (*whole.pop()[:2], end))
    lesson: Lesson = {}
    for name, start, end in whole:
        part = text[start : end + _is_open(text[start:end])]  # with its closing bracket
        lesson[name] = "\n".join(filter(None, (lesson.get(name), _bare(part))))
    return lesson


def _is_open(text: str) -> bool:
    return sum(map(text.count, "(（[【")) > sum(map(text.count, ")）]】"))


def _readings(text: str, form: _Form) -> Iterator[Lesson]:
    """One for each way in which the form's gaps are among the lesson's. The others are then inside its pieces."""
    spans, shape = _spans(text, form.gaps)
    if len(shape) > _MOST_GAPS or not _is_within(form.shape, shape):
        return
    for cuts in combinations(range(1, len(spans)), len(form.names) - 1):
        if tuple(shape[cut] for cut in cuts) == form.shape[1:-1]:
            ends = zip((0, *cuts), (*cuts, len(spans)), strict=True)
            yield _read(text, form, [(spans[first][0], spans[end - 1][1]) for first, end in ends])


def _best_reading(written: _Written, form: _Form, usual: Mapping[str, str]) -> Lesson:
    def fit(lesson: Lesson) -> float:
        new = (_like(name, [text]) for name, text in lesson.items() if name in _FIELDS and text not in usual)
        return 2 * sum(text in usual for text in lesson.values()) + sum(new)

    is_exact = _spans(written.text, form.gaps)[1] == form.shape
    if not is_exact and all(set(form.names) - {""} <= own.keys() for own in written.taken):
        return {}  # it has more than the form, and nothing was missed
    # Nor may a piece swallow one that is known, or one for which the form has no place.
    kept = [
        line
        for own in written.taken
        for name, text in own.items()
        for line in text.splitlines()
        if (line in usual or name not in (*form.names, "other", "groups", "weeks")) and len(line) > 1
    ]
    readings = (
        own
        for own in _readings(written.text, form)
        if _may_be(own, usual) and not any(line in text for text in own.values() for line in kept if text not in kept)
    )
    best = max(readings, key=fit, default={})
    return next((own for own in written.taken if _agrees(own, best)), best)


def _agrees(taken: Lesson, read: Lesson) -> bool:
    """Whether its pieces are the same, but for a section's letter or the like, which it has set aside."""
    pieces = {name: text for name, text in taken.items() if name not in ("other", "weeks")}
    return bool(read) and pieces == {name: _QUALIFIER.sub("", text) for name, text in read.items()}


def _may_be(lesson: Lesson, usual: Mapping[str, str]) -> bool:
    """Not if a piece is known from another place, as a second teacher is, or is surely something else."""
    return all(
        usual.get(text, name) == name
        and (name in ("names", FIRST_PIECE) or not patterns.TITLED.search(text))
        and (kind_of(text) not in ASIDES or name == SLOTS[kind_of(text)])
        for name, text in lesson.items()
    )
