"""Decide whether a problem has a timetable; if not, say what contradicts and what to change."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal

from ...engines.common.invigilators import with_invigilators
from ...model import Constraint, Limit, Meeting, Note, Problem, Reason, Remedy, StudentClash, Text, Timetable
from ...scoring import check
from ...scoring.phrases import listed
from .. import wording
from ..counting.checks import contradictions, precheck
from .cores import Core, locate, rules_counted, shrink
from .feasibility import INSTALL, Answer, Confirm, Decider, Search, has_cp_sat, keeps_rules
from .mends import Edit, Mender
from .seating import seat_students, with_limits
from .variants import Variant

MOST_CONFLICTS = 10
MOST_FIXES = 6
SEATING_SHARE = 0.05  # of the time, for the sections of one offering


@dataclass(frozen=True, slots=True, kw_only=True)
class Conflict:
    """Courses and rules that no timetable can satisfy together."""

    courses: tuple[str, ...]
    rules: tuple[Constraint, ...]
    minimal: bool  # it was proved that the rest has a timetable, whichever one of them is dropped
    counted: Reason | None = None  # the argument in one sentence, where counting gives one


@dataclass(frozen=True, slots=True, kw_only=True)
class Fix:
    """Changes that together make the problem solvable, the changed problem, and a timetable for it."""

    steps: tuple[Note, ...]
    problem: Problem = field(repr=False)
    timetable: Timetable = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class Explanation:
    status: Literal["solvable", "impossible", "undecided"]
    conflicts: tuple[Conflict, ...] = ()
    fixes: tuple[Fix, ...] = ()  # any one of them is enough
    caveats: tuple[Note, ...] = ()  # what was not proved
    timetable: Timetable | None = field(default=None, repr=False)  # if it is solvable


def explain(
    problem: Problem, *, seconds: float = 60.0, search: Search | None = None, confirm: Confirm | None = None
) -> Explanation:
    """Prove a problem solvable or impossible within about `seconds`.

    `search` gives the best timetable that it can find in so many seconds. Nothing rests on it being right, but large
    problems need it to finish in time. No fix is offered that `confirm` refuses.
    """
    decider = Decider(seconds, search, confirm)
    if problem.invigilation:
        return _with_invigilators(problem, _of_times_and_rooms(decider, problem))
    return _with_students(decider, problem) if problem.students else _of_times_and_rooms(decider, problem)


def _with_invigilators(problem: Problem, found: Explanation) -> Explanation:
    """The proof is about sittings and rooms. A timetable counts only if invigilators can be found for it too."""
    if found.timetable is None:
        staffed = (replace(fix, timetable=with_invigilators(fix.problem, fix.timetable)) for fix in found.fixes)
        fixes = tuple(fix for fix in staffed if not check(fix.problem, fix.timetable).hard)
        return replace(found, fixes=fixes, caveats=(*found.caveats, *[Note(_NO_FIX)] * bool(found.fixes and not fixes)))
    if not check(problem, timetable := with_invigilators(problem, found.timetable)).hard:
        return replace(found, timetable=timetable)
    text = Text("The exams can have sittings and rooms, but no way was found to give them all their invigilators.")
    return Explanation(status="undecided", caveats=(Note(text),))


def _with_students(decider: Decider, problem: Problem) -> Explanation:
    """Explain a problem with students. Sections are decided apart, and the limits to raise are added to every fix."""
    seating = seat_students(problem, decider.seconds * SEATING_SHARE)
    found = _of_times_and_rooms(decider, replace(problem, students=()))
    fixes = []
    for fix in [Fix(steps=(), problem=problem, timetable=found.timetable)] if found.timetable else found.fixes:
        raised, timetable = with_limits(replace(fix.problem, students=()), seating.limits), fix.timetable
        if seating.limits and not keeps_rules(raised, timetable):  # a section has outgrown its room
            timetable = decider.decide(Variant(raised).part(raised.course)).timetable or timetable
        whole, seated = replace(raised, students=problem.students), replace(timetable, enrolments=seating.enrolments)
        if keeps_rules(whole, seated) and (not seating.steps or decider.confirms(whole, seated)):
            fixes.append(Fix(steps=(*seating.steps, *fix.steps), problem=whole, timetable=seated))
    caveats = [*found.caveats, *_about_students(problem, seating.undecided)]
    if fixes and not fixes[0].steps:
        return Explanation(status="solvable", caveats=tuple(caveats), timetable=fixes[0].timetable)
    conflicts = (*map(_counted, seating.shortages), *found.conflicts)
    if not conflicts:
        return Explanation(status="undecided", caveats=tuple(caveats))
    if not fixes and (found.fixes or not found.conflicts):
        caveats.append(Note(_NO_FIX))
    return Explanation(status="impossible", conflicts=conflicts, fixes=tuple(fixes), caveats=tuple(caveats))


def _counted(reason: Reason) -> Conflict:
    return Conflict(courses=reason.courses, rules=(), minimal=False, counted=reason)


def _about_students(problem: Problem, undecided: list[str]) -> list[Note]:
    rule = next((rule for rule in problem.constraints if isinstance(rule, StudentClash) and not rule.goal), None)
    notes = [Note(_NO_CLASH_RULE, rule.origin) if rule else Note(_CLASHES)]
    if undecided:
        names = listed(undecided)
        text = Text("It was not decided whether the sections of {names} can take all who ask for them.", names=names)
        notes.append(Note(text))
    return notes


def _of_times_and_rooms(decider: Decider, problem: Problem) -> Explanation:
    variant = Variant(problem)
    reasons = precheck(problem)
    if reasons and not has_cp_sat():
        return Explanation(status="impossible", conflicts=tuple(map(_counted, reasons)), caveats=(Note(_COUNTED_ONLY),))
    if not all(reason.courses for reason in reasons):  # a load that no weekly course has a part in
        return Explanation(status="impossible", conflicts=tuple(map(_counted, reasons)))
    if overload := next((reason for reason in reasons if _is_gross(problem, reason)), None):
        return _overloaded(decider, variant, overload, [reason for reason in reasons if reason is not overload])
    everything = list(variant.attendance.order)
    found = locate(decider, variant, everything)
    if isinstance(found, Answer):
        if found.solvable:
            return Explanation(status="solvable", timetable=found.timetable)
        return Explanation(status="undecided", caveats=_unmodelled(problem))
    cores = [shrink(decider, variant, found)]
    mender = Mender(decider, variant, cores[0], everything)
    fixes = _fixes(mender.edits())
    if not fixes:
        fixes = _in_several_steps(decider, variant, cores)
    if len(cores) < MOST_CONFLICTS:
        fixes = _with_gentler(decider, variant, cores[0], fixes)
    caveats = [] if all(core.minimal for core in cores) else [Note(_NOT_MINIMAL)]
    caveats += _about_fixes(mender, fixes, n_conflicts=len(cores))
    conflicts = tuple(_conflict(variant, core) for core in cores)
    return Explanation(status="impossible", conflicts=conflicts, fixes=tuple(fixes), caveats=tuple(caveats))


def _about_fixes(mender: Mender, fixes: list[Fix], *, n_conflicts: int = 1) -> list[Note]:
    if not fixes:
        return [Note(_MANY if n_conflicts >= MOST_CONFLICTS else _NO_FIX)]
    return [] if mender.thorough else [Note(_NOT_ALL_TRIED)]


def _is_gross(problem: Problem, reason: Reason) -> bool:
    """Whether many courses make an overload that no one of them accounts for."""

    def most_periods(meeting: Meeting) -> int:
        return max((time.length * len(time.days) for time in problem.times_offered(meeting)), default=0)

    periods = (sum(map(most_periods, problem.course[course].meetings)) for course in reason.courses)
    return len(reason.courses) > MOST_CONFLICTS and reason.excess > max(periods)


def _overloaded(decider: Decider, variant: Variant, overload: Reason, others: list[Reason]) -> Explanation:
    """Report an overload whole. Cut down, it would be just one period too many, and hide how much there is to mend."""
    courses = sorted(overload.courses, key=variant.attendance.order.__getitem__)
    core = Core(courses, rules_counted(decider, variant, overload), minimal=False)
    mender = Mender(decider, variant, core, list(variant.attendance.order))
    fixes = _with_gentler(decider, variant, core, _fixes(mender.of_overload()))
    caveats = _about_fixes(mender, fixes)
    rules = tuple(variant.constraints[index] for index in core.rules)
    first = Conflict(courses=tuple(courses), rules=rules, minimal=False, counted=overload)
    conflicts = (first, *map(_counted, others[: MOST_CONFLICTS - 1]))
    return Explanation(status="impossible", conflicts=conflicts, fixes=tuple(fixes), caveats=tuple(caveats))


def _fixes(edits: Iterable[Edit]) -> list[Fix]:
    fixes = []
    for edit in edits:
        if keeps_rules(edit.variant.problem, edit.timetable):
            steps = _steps([edit])
            fixes.append(Fix(steps=steps, problem=edit.variant.problem, timetable=edit.timetable))
            if len(fixes) == MOST_FIXES:
                break
    return fixes


def _in_several_steps(decider: Decider, variant: Variant, cores: list[Core]) -> list[Fix]:
    """No one change is enough. Set a course of each contradiction aside until the rest is solvable, adding the new
    contradictions to `cores`; then bring the courses back one by one, each with an edit if it needs one."""
    courses = set(variant.attendance.order)
    aside: list[str] = []
    while True:
        if not cores[-1].courses:
            return []
        aside.append(cores[-1].courses[-1])
        courses.remove(aside[-1])
        found = locate(decider, variant, courses)
        if isinstance(found, Answer):
            break
        if len(cores) == MOST_CONFLICTS or not decider.left:
            return []
        cores.append(shrink(decider, variant, found))
    if not found.solvable:
        return []
    edits: list[Edit] = []
    timetable = None
    for core, course in zip(reversed(cores), reversed(aside), strict=True):
        courses.add(course)
        timetable = decider.decide(variant.part(courses)).timetable if edits else None
        if timetable is None:
            if (edit := next(Mender(decider, variant, core, courses).edits(), None)) is None:
                return []
            edits.append(edit)
            variant, timetable = edit.variant, edit.timetable
    if timetable is None or not _holds(decider, variant, timetable):
        return []
    steps = _steps(edits)[::-1]
    return [Fix(steps=steps, problem=variant.problem, timetable=timetable)]


def _with_gentler(decider: Decider, variant: Variant, core: Core, fixes: list[Fix]) -> list[Fix]:
    """The fixes. If each removes a course, fixes that keep every course are sought and put first."""
    n_courses = len(variant.problem.courses)
    if any(len(fix.problem.courses) == n_courses for fix in fixes):
        return fixes
    gentler = _one_after_another(decider, variant, core)
    return [*(fix for fix in gentler if not fixes or len(fix.problem.courses) == n_courses), *fixes]


def _one_after_another(decider: Decider, variant: Variant, core: Core) -> list[Fix]:
    """Mend whatever contradicts next. This saves a course that has two things wrong with it from being removed."""
    edits: list[Edit] = []
    while len(edits) < MOST_CONFLICTS and (edit := next(Mender(decider, variant, core).edits(), None)):
        edits.append(edit)
        variant = edit.variant
        found = locate(decider, variant, list(variant.attendance.order), share=0.5)
        if not isinstance(found, Answer):
            core = shrink(decider, variant, found)
        elif found.timetable is not None and edits[1:] and _holds(decider, variant, found.timetable):
            return [Fix(steps=_steps(edits), problem=variant.problem, timetable=found.timetable)]
        else:
            break
    return []


def _holds(decider: Decider, variant: Variant, timetable: Timetable) -> bool:
    return keeps_rules(variant.problem, timetable) and decider.confirms(variant.problem, timetable)


def _steps(edits: list[Edit]) -> tuple[Note, ...]:
    """The edits as steps for the user. If a limit was eased twice, only its last value is given."""
    last = {edit.replaces: edit for edit in edits}
    kept = (edit for edit in edits if edit.replaces is None or last[edit.replaces] is edit)
    return tuple(Note(wording.sentence(edit.text), edit.origin) for edit in kept)


def _conflict(variant: Variant, core: Core) -> Conflict:
    return Conflict(
        courses=tuple(core.courses),
        rules=tuple(variant.constraints[index] for index in core.rules),
        minimal=core.minimal,
        counted=next(contradictions(variant.part(core.courses, core.rules)), None),
    )


def _unmodelled(problem: Problem) -> tuple[Note, ...]:
    from .measures import MODELLED  # which needs OR-Tools, as anything undecided has

    limits = (rule for rule in problem.constraints if isinstance(rule, Limit) and rule.goal is None)
    rules = [rule for rule in limits if rule.measure not in MODELLED]
    if not rules:
        return ()
    text = Text(
        "The proof can only try timetables one by one against some limits, and may miss a contradiction that "
        "rests on them. This input has {n}, beginning with: {asked}.",
        n=len(rules),
        asked=wording.rule_text(problem, rules[0]),
    )
    return (Note(text, rules[0].origin),)


_CLASHES = Text(
    "The proof covers times, rooms and places in sections. It does not reason about students' clashes, which are "
    "the goal student_clash."
)
_NO_CLASH_RULE = Text(
    "The proof cannot reason about the rule that no student may have a clash, and would miss a contradiction "
    "that rests on it."
)
_COUNTED_ONLY = Text("Narrowing this down and suggesting changes needs OR-Tools. {install}", install=INSTALL)
_NOT_MINIMAL = Text(
    "The contradiction is proved, but not that every course and rule listed is needed for it."
).with_remedy(Remedy("time"))
_NO_FIX = Text(
    "No change could be confirmed to make the whole input solvable, and there may be more contradictions. Mend "
    "what is listed and try again."
).with_remedy(Remedy("time"))
_MANY = Text("There may be more contradictions than these. Mend them and run this again.")
_NOT_ALL_TRIED = Text("Some other changes could not be decided in time, so a smaller one may exist.")
