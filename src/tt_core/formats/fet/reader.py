"""A FET file as a Problem."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ...model import Constraint, Course, InputError, Note, Origin, Problem, Relation, Text
from .activities import ACTIVITY_KINDS
from .entry import Entry, Made, RoomWish, Terms
from .people import PEOPLE_KINDS
from .record import UNLESS_FALSE, FetDocument, Record, UnsupportedError, gathering
from .rooms import ROOM_KINDS, RoomPlan
from .school import School

KINDS = {**ACTIVITY_KINDS, **PEOPLE_KINDS, **ROOM_KINDS}
TIME_LIST, SPACE_LIST = "Time_Constraints_List", "Space_Constraints_List"
_RENAMED = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "ActivityPreferredTime": "ActivityPreferredStartingTime",
    **{f"2Activities{how}": f"TwoActivities{how}" for how in ("Consecutive", "Grouped", "Ordered")},
}
# FET 5's other modes were separate programs, known by the word after the version's number.
_MODES = {
    "bp": "Block_Planning",
    "mathmake": "Terms",
    **dict.fromkeys(("ma", "morocco", "algeria"), "Mornings_Afternoons"),
}
_WAY_ON = Text(
    "--skip-unsupported goes on without these; FET may then reject the timetable",
    "--skip-unsupported を付けると、これらを除いて続けます（その時間割は FET で通らないことがあります）",
)


@dataclass(frozen=True, kw_only=True)
class FetProblem(Problem):
    """A problem that keeps its file, so that a timetable can be written into it whatever became of the original."""

    xml: str = field(default="", compare=False, repr=False)


def open_fet(path: str | os.PathLike[str], *roots: str) -> FetDocument:
    document = FetDocument(path)
    tag = document.root.tag
    if tag.lower() != "fet" and tag not in roots:
        row = document.origin(document.root).row
        raise document.refusal(row, f"not a FET file: it holds <{tag}>", f"FET のファイルではありません（<{tag}>）")
    return document


def constraint_records(document: FetDocument) -> Iterator[tuple[str, Record]]:
    for section in document.root:
        if section.tag in (TIME_LIST, SPACE_LIST):
            for element in section:
                name = element.tag.removeprefix("Constraint")
                yield _RENAMED.get(name, name), Record(document, element)


def read_fet(path: str | os.PathLike[str], *, skip_unsupported: bool = False) -> Problem:
    """Read a `.fet` file. What is not supported is an error, or with `skip_unsupported` a note of the problem."""
    document = open_fet(path)
    school = School(document)
    made, unsupported = _translate(school)
    notes = [*_mode(document), *(_unsupported(name, form, origins) for (name, form), origins in unsupported.items())]
    if notes and not skip_unsupported:
        raise InputError([*notes, Note(_WAY_ON)])
    plan = RoomPlan(school, [each for each in made if isinstance(each, RoomWish)])
    constraints = tuple(each for each in (*made, *plan.goals) if isinstance(each, Constraint) and _matters(each))
    skipped = [Note(Text(f"{note.text.en}: skipped", f"{note.text.ja}。無視します"), note.origin) for note in notes]
    caveats: dict[Text, Note] = {}
    for each in (*document.warnings, *made, *plan.caveats(constraints)):
        if isinstance(each, Note):
            caveats.setdefault(each.text, each)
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
        weights={each.goal: 1.0 for each in constraints if each.goal is not None},
        name=Path(path).stem,
        format="fet",
        sources=(os.fspath(path),),
        notes=(*skipped, *caveats.values()),
        xml=document.text,
    )


def _translate(school: School) -> tuple[list[Made], dict[tuple[str, Text | None], list[Origin]]]:
    """What the active constraints become, and where those are that cannot, by type and form."""
    made: list[Made] = []
    unsupported: dict[tuple[str, Text | None], list[Origin]] = defaultdict(list)
    mistakes: list[Note] = []
    records = constraint_records(school.document)
    for name, record in sorted(records, key=lambda each: not (each[0] in KINDS and KINDS[each[0]].early)):
        origin = school.document.origin(record.element)
        with gathering(mistakes):
            if not record.flag("Active", UNLESS_FALSE, default=True):
                continue
            if name not in KINDS:
                unsupported[name, None].append(origin)
                continue
            if (old := record.element.tag.removeprefix("Constraint")) != name:
                record.warn(
                    f"{old} is an old name, read as {name}",
                    f"{old} は古い名前です。{name} として読みます",
                    record.element,
                )
            try:
                made += _translate_one(school, name, record, origin)
            except UnsupportedError as error:
                unsupported[name, error.form].append(origin)
    if mistakes:
        raise InputError(sorted(mistakes, key=lambda note: note.origin.row if note.origin else 0))
    return made, unsupported


def _translate_one(school: School, name: str, record: Record, origin: Origin) -> list[Made]:
    weight = record.weight()
    if weight < 100 and not KINDS[name].soft:
        raise UnsupportedError("with a weight below 100%", "重みが 100% 未満のもの")
    if weight < 100 and KINDS[name].once and not school.is_first((name, record.signature())):
        return []
    terms = Terms(goal=name if weight < 100 else None, strength=weight / 100, label=name, origin=origin)
    made = list(KINDS[name].translate(Entry(school, record, terms)))
    record.refuse_unread()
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
    if not modes and (suffix := re.match(r"[\d.\s]*-([a-z]+)", root.get("version", "").lower())):
        # A program that is not known may give any constraint another meaning.
        modes = [("Official" if suffix[1] == "snapshot" else _MODES.get(suffix[1], f"'{suffix[1]}'"), root)]
    for mode, element in modes:
        if mode != "Official":
            words = Text(f"the mode {mode} is not supported, only Official", f"モード {mode} には対応していません")
            yield Note(words, document.origin(element))


def _unsupported(name: str, form: Text | None, origins: list[Origin]) -> Note:
    n = len(origins)
    en, ja = (f"{name} {form.en}", f"{name}（{form.ja}）") if form else (name, f"{name} ")
    many = "1 constraint" if n == 1 else f"{n} constraints"
    return Note(Text(f"{en} is not supported ({many})", f"{ja}には対応していません（{n}件）"), origins[0])
