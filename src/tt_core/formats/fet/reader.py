"""A FET file as a Problem."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ...model import Constraint, Course, InputError, Note, Origin, Problem, Relation, Remedy, Text
from .activities import ACTIVITY_KINDS
from .entry import Entry, Made, RoomWish, Terms
from .old_layouts import modernise
from .people import PEOPLE_KINDS
from .record import UNLESS_FALSE, FetDocument, Record, UnsupportedError, constraint_elements, gathering
from .rooms import ROOM_KINDS, RoomPlan
from .school import School

KINDS = {**ACTIVITY_KINDS, **PEOPLE_KINDS, **ROOM_KINDS}
_EARLY = {name for name, kind in KINDS.items() if kind.early}
TIME_LOCK, ROOM_LOCK = "ActivityPreferredStartingTime", "ActivityPreferredRoom"
# FET 5's other modes were separate programs, known by the word after the version's number.
_MODES = {
    "bp": "Block_Planning",
    "mathmake": "Terms",
    **dict.fromkeys(("ma", "morocco", "algeria"), "Mornings_Afternoons"),
}
_WAY_ON = Text("Without these, FET may reject the timetable.").with_remedy(Remedy("skip-unsupported"))


@dataclass(frozen=True, kw_only=True)
class FetProblem(Problem):
    """A problem that keeps its file, so that a timetable can be written into it whatever became of the original."""

    xml: str = field(default="", compare=False, repr=False)
    room_locks: frozenset[tuple[str, ...]] = field(default=frozenset(), compare=False, repr=False)  # id, then rooms


def open_fet(path: str | os.PathLike[str], *roots: str) -> FetDocument:
    document = FetDocument(path)
    tag = document.root.tag
    if tag.lower() != "fet" and tag not in roots:
        row = document.origin(document.root).row
        raise document.refusal(row, Text("not a FET file: it holds <{tag}>", tag=tag))
    return document


def read_fet(path: str | os.PathLike[str], *, skip_unsupported: bool = False) -> Problem:
    """Read a `.fet` file. What is not supported is an error, or with `skip_unsupported` a note of the problem."""
    document = open_fet(path)
    notes = list(_mode(document))
    try:
        school = School(document)
        modernise(school)
        made, unsupported = _translate(school)
    except InputError:
        if skip_unsupported or not notes:
            raise
        raise InputError([*notes, Note(_WAY_ON)]) from None  # what is a mistake here may be none in that mode
    notes += (_unsupported(name, form, origins) for (name, form), origins in unsupported.items())
    if notes and not skip_unsupported:
        raise InputError([*notes, Note(_WAY_ON)])
    wishes = [item for item in made if isinstance(item, RoomWish)]
    plan = RoomPlan(school, wishes)
    constraints = tuple(item for item in (*made, *plan.goals) if isinstance(item, Constraint) and _matters(item))
    skipped = [Note(Text("{note}: skipped", note=note.text), note.origin) for note in notes]
    caveats: dict[Text, Note] = {}
    for item in (*document.warnings, *made, *plan.caveats(constraints)):
        if isinstance(item, Note):
            caveats.setdefault(item.text, item)
    return FetProblem(
        week=school.week,
        courses=tuple(
            Course(
                id=activity.id,
                name=activity.subject,
                classes=activity.sets,
                teachers=activity.teachers,
                rooms=plan.options[activity.id],
                lengths=(activity.duration,),
                students=activity.students,
                origin=activity.origin,
            )
            for activity in school.activities.values()
        ),
        teachers=tuple(school.teachers.values()),
        classes=tuple(school.classes.values()),
        rooms=tuple(room for name in school.rooms for room in school.model_rooms(name)),
        constraints=constraints,
        weights={constraint.goal: 1.0 for constraint in constraints if constraint.goal is not None},
        name=Path(path).stem,
        format="fet",
        sources=(os.fspath(path),),
        notes=(*skipped, *caveats.values()),
        xml=document.text,
        room_locks=frozenset(
            (*wish.activities, *wish.rooms, *wish.real)
            for wish in wishes
            if wish.terms["label"] == ROOM_LOCK and wish.terms["goal"] is None
        ),
    )


def _translate(school: School) -> tuple[list[Made], dict[tuple[str, Text | None], list[Origin]]]:
    """What the active constraints become, and where those are that cannot, by type and form."""
    made: list[Made] = []
    unsupported: dict[tuple[str, Text | None], list[Origin]] = defaultdict(list)
    mistakes: list[Note] = []
    for name, element in sorted(constraint_elements(school.document), key=lambda named: named[0] not in _EARLY):
        record, origin = Record(school.document, element), school.document.origin(element)
        with gathering(mistakes):
            # Of the constraints that others depend on, FET keeps one for each subject: the first, active or not.
            is_second = name in _EARLY and not school.is_first((name, record.text("Teacher"), record.text("Students")))
            if not record.flag("Active", UNLESS_FALSE, default=True):
                continue
            if name not in KINDS:
                unsupported[name, None].append(origin)
                continue
            try:
                made += _translate_one(school, name, record, origin, is_second=is_second)
            except UnsupportedError as error:
                unsupported[name, error.form].append(origin)
    if mistakes:
        raise InputError(sorted(mistakes, key=lambda note: note.origin.row if note.origin else 0))
    return made, unsupported


def _translate_one(school: School, name: str, record: Record, origin: Origin, *, is_second: bool) -> list[Made]:
    weight = record.weight()
    if weight < 100 and not KINDS[name].soft:
        raise UnsupportedError(Text("with a weight below 100%"))
    terms = Terms(goal=name if weight < 100 else None, strength=weight / 100, label=name, origin=origin)
    entry = Entry(school, record, terms, is_second)
    if KINDS[name].once and not school.is_first((name, record.signature())):
        return [entry.caveat(Text("a copy of an earlier one, which FET drops too"))]
    made = list(KINDS[name].translate(entry))
    record.refuse_unread()
    if is_second:
        text = Text("given a second time. FET ignores this one; here its hours are kept free too")
        made.append(entry.caveat(text))
    return made


def _matters(constraint: Constraint) -> bool:
    """A weight of 0 asks for nothing, and inactive activities can leave a constraint with nothing to be about."""
    if isinstance(constraint, Relation) and not (
        len(constraint.courses or ()) > 1 if constraint.others is None else constraint.others
    ):
        return False
    return constraint.courses != () and constraint.strength > 0


def _mode(document: FetDocument) -> Iterator[Note]:
    root = document.root
    modes = [((element.text or "").strip(), element) for element in root.findall("Mode")]
    modes += (("Mornings_Afternoons", child) for child in root.findall("Exception_Teachers_One_Day_List"))
    if version := re.match(r"\s*(\d+)[\d.\s]*-([a-z]+)", root.get("version", "").lower()):
        major, suffix = version.groups()
        if major == "5" and suffix in _MODES:
            modes.insert(0, (_MODES[suffix], root))
        elif not modes and suffix != "snapshot":
            text = Text(
                "written by a variant of FET ('{variant}'). It is read in Official mode, as FET reads it",
                variant=suffix,
            )
            Record(document, root).warn(text, root)
    for mode, element in [stated for stated in modes if stated[0] != "Official"][:1]:
        words = Text("the mode {mode} is not supported, only Official", mode=mode)
        yield Note(words, document.origin(element))


def _unsupported(name: str, form: Text | None, origins: list[Origin]) -> Note:
    what = Text("{constraint} {form}", constraint=name, form=form) if form else name
    text = Text.plural(
        "{what} is not supported ({n} constraint)", "{what} is not supported ({n} constraints)", len(origins), what=what
    )
    return Note(text, origins[0])
