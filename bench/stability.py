"""How few meetings `--from` moves when a teacher loses one slot, against the minimum that CP-SAT proves.

    python bench/stability.py examples/fisheries.xlsx [--cases 20] [--seconds 0.9]

Exits 1 if a case is left incomplete, or moves two or more meetings beyond the minimum.
"""

from __future__ import annotations

import argparse
import random
import sys
from dataclasses import replace

from ortools.sat.python import cp_model

import tt_core
from tt_core import Problem, Resource, TimeRule, Timetable
from tt_core.diagnosis.domains import Domains
from tt_core.diagnosis.proof.encoding import Encoding
from tt_core.diagnosis.proof.variants import Variant
from tt_core.search.terms import select_terms


def fewest_moves(problem: Problem, earlier: Timetable, seconds: float) -> tuple[int, bool] | None:
    """A lower bound on the meetings that must change their time, and whether it is reached; None if impossible.

    Rooms may change freely here, which can only lower the figure.
    """
    total, reached = 0, True
    variant = Variant(problem)
    for terms in independent_terms(problem):
        part = variant.part(course.id for course in problem.courses if course.term in terms)
        if not tt_core.check(part, only(earlier, part)).hard:
            continue
        encoding = Encoding(Domains(part))
        stays = [
            starts.get(earlier.placements[each].start, 0)
            for meeting, starts in encoding.start.items()
            for each in part.course[meeting.course].meetings
        ]
        encoding.model.minimize(len(encoding.start) - sum(stays))
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
        solver.parameters.cp_model_presolve = False  # it takes longer than the proof
        solver.parameters.subsolvers.extend(["core", "default_lp"])
        solver.parameters.num_full_subsolvers = 2
        status = solver.solve(encoding.model)
        if status == cp_model.INFEASIBLE:
            return None
        total += max(0, round(solver.best_objective_bound))
        reached &= status == cp_model.OPTIMAL
    return total, reached


def independent_terms(problem: Problem) -> set[frozenset[str]]:
    terms = {course.term for course in problem.courses}
    return {frozenset(course.term for course in select_terms(problem, [term])[0].courses) for term in terms}


def only(timetable: Timetable, problem: Problem) -> Timetable:
    return Timetable({each: place for each, place in timetable.placements.items() if each.course in problem.course})


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbook")
    parser.add_argument("--cases", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=0.9, help="of search in each case")
    parser.add_argument("--proof-seconds", type=float, default=60, help="of CP-SAT in each case")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    problem = tt_core.read(options.workbook)
    earlier = tt_core.solve(problem, seed=options.seed, moves=2_000_000, restarts=1).timetable
    if tt_core.check(problem, earlier).hard:
        sys.exit("no complete timetable to start from")
    unchanged = len(tt_core.solve(problem, earlier=earlier, time=options.seconds).changes or ())
    print(f"unchanged input: {unchanged} changes")
    used = sorted(
        {
            (teacher, slot)
            for meeting, place in earlier.placements.items()
            for teacher in problem.course[meeting.course].teachers
            for slot in range(place.start, place.start + problem.length(meeting))
        }
    )
    random.Random(options.seed).shuffle(used)
    cases = missed = at_minimum = 0
    print("minimum  moved  rooms only  search s  closed")
    for teacher, slot in used:
        closure = TimeRule(subject=Resource("teacher", teacher), slots=frozenset({slot}))
        changed = replace(problem, constraints=(*problem.constraints, closure))
        name = f"{teacher}, {problem.week.label(slot)}"
        if (fewest := fewest_moves(changed, earlier, options.proof_seconds)) is None:
            print(f"{'impossible, so not a case':36}{name}")
            continue
        bound, reached = fewest
        result = tt_core.solve(changed, earlier=earlier, time=options.seconds, seed=options.seed)
        changes = result.changes or ()
        moved = sum(not (each.before and each.after and each.before.start == each.after.start) for each in changes)
        miss = result.status != "complete" or moved > bound + 1
        cases, missed, at_minimum = cases + 1, missed + miss, at_minimum + (moved == bound and not miss)
        shown = f"{'' if reached else '>='}{bound}"
        note = f"  MISSED ({result.status})" if miss else ""
        print(f"{shown:>7}{moved:7}{len(changes) - moved:12}{result.search_seconds:10.3f}  {name}{note}", flush=True)
        if cases == options.cases:
            break
    print(f"{cases} cases: {at_minimum} at the minimum, {cases - missed - at_minimum} one above it, {missed} missed")
    return int(bool(missed or unchanged))


if __name__ == "__main__":
    sys.exit(main())
