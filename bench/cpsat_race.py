"""Race OR-Tools CP-SAT on the goals that both sides can state: avoided times, teachers' idle periods and their days.

    python bench/cpsat_race.py examples/fisheries.xlsx [--ours 2] [--theirs 60] [--workers 2] [--seeds 1]

CP-SAT gets a Boolean for each start and for each start and room, and an at-most-one for each slot of a teacher, a room
and a group of students. It solves independent terms one by one, sharing out its time, and building the model is not
counted. The timetables are judged by the scorer. Exits 1 if ours cost more on average.
"""

from __future__ import annotations

import argparse
import math
import sys
from collections import ChainMap
from dataclasses import replace
from statistics import fmean

from ortools.sat.python import cp_model
from stability import independent_terms

import tt_core
from tt_core import Limit, Problem, TimeRule, Timetable
from tt_core.diagnosis.domains import Domains, on_room
from tt_core.diagnosis.proof.encoding import Encoding
from tt_core.diagnosis.proof.measures import Linear
from tt_core.model.problem import MILLION
from tt_core.model.resolve import resolve
from tt_core.search.terms import select_terms

GOALS = ("avoid", "teacher_idle", "teacher_days", "part_timer_days")


def with_shared_goals(problem: Problem) -> Problem:
    rules = tuple(each for each in problem.constraints if each.goal is None or each.goal in GOALS)
    return replace(problem, constraints=rules, weights={goal: problem.weights.get(goal, 0.0) for goal in GOALS})


def units(encoding: Encoding, goal: TimeRule | Limit) -> Linear:
    problem = encoding.problem
    if isinstance(goal, Limit):
        excess = encoding.excess(goal)
        if not goal.per_week:
            return excess
        # The allowance of days is the fewest that the periods need, so the equality cuts off no timetable.
        over = encoding.model.new_int_var(0, problem.week.n_days, "")
        encoding.model.add(over == excess - goal.per_week)
        return over
    if on_room(goal):
        sys.exit("an avoided time of a room is not modelled")
    terms = []
    for course in goal.courses or ():
        for meeting in problem.course[course].meetings:
            if goal.meeting in (None, meeting.number):
                length = 1 if goal.start_only else problem.length(meeting)
                for start, chosen in encoding.start[meeting].items():
                    if inside := len(goal.slots.intersection(range(start, start + length))):
                        terms.append((1 if goal.flat else inside) * chosen)
    return sum(terms)


class Term:
    """CP-SAT's search of one independent part of the year, which can be taken up again from its best."""

    def __init__(self, part: Problem) -> None:
        self.encoding = encoding = Encoding(Domains(part))
        goals = [each for each in resolve(encoding.attendance) if each.goal and isinstance(each, TimeRule | Limit)]
        encoding.model.minimize(sum(part.price(each) * units(encoding, each) for each in goals))
        self.best: Timetable | None = None
        self.cost, self.bound = math.inf, 0.0

    def search(self, seconds: float, workers: int, seed: int) -> float:
        """The seconds that it took."""
        model, solver = self.encoding.model, cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.num_workers, solver.parameters.random_seed = workers, seed
        status = solver.solve(model)
        self.bound = max(self.bound, solver.best_objective_bound / MILLION)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) and solver.objective_value / MILLION < self.cost:
            self.best, self.cost = self.encoding.timetable(solver), solver.objective_value / MILLION
            model.clear_hints()
            for index, value in enumerate(solver.response_proto.solution):
                model.add_hint(model.get_int_var_from_proto_index(index), value)
        return solver.wall_time


def cp_sat(problem: Problem, seconds: float, workers: int, seed: int) -> tuple[list[Term], float]:
    """Time that is left when a term is proved optimal goes to those that are not."""
    terms = [Term(select_terms(problem, names)[0]) for names in sorted(map(sorted, independent_terms(problem)))]
    spent = 0.0
    for _ in terms:
        unproved = [term for term in terms if term.bound < term.cost - 1e-6]
        for index, term in enumerate(unproved):
            if seconds - spent > 0.1:
                spent += term.search((seconds - spent) / (len(unproved) - index), workers, seed)
    return terms, spent


def race_cp_sat(problem: Problem, seconds: float, workers: int, seed: int) -> tuple[float, float]:
    """Its cost as the scorer has it, and its lower bound."""
    terms, spent = cp_sat(problem, seconds, workers, seed)
    bound, claimed = sum(term.bound for term in terms), sum(term.cost for term in terms)
    heading = f"CP-SAT    seed {seed}, {spent:.1f} s, {workers} workers"
    if claimed == math.inf:
        print(f"{heading}: no complete timetable, lower bound {bound:g}")
        return math.inf, bound
    score = tt_core.check(problem, Timetable(dict(ChainMap(*(term.best.placements for term in terms)))))
    by_term = ", ".join(f"{term.cost:g} (bound {term.bound:g})" for term in terms)
    print(f"{heading}: cost {score.soft:g}, lower bound {bound:g}; by term {by_term}", flush=True)
    # Its idle periods may be overstated short of the optimum, but never understated.
    if score.hard or score.soft > claimed + 1e-6:
        sys.exit(f"the model is wrong: {score.hard} broken rules, cost {claimed:g} by its own account")
    return score.soft, bound


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("workbook")
    parser.add_argument("--ours", type=float, default=2, help="seconds, on one core")
    parser.add_argument("--theirs", type=float, default=60, help="seconds")
    parser.add_argument("--workers", type=int, default=2, help="of CP-SAT")
    parser.add_argument("--seeds", type=int, default=1, help="races, with seeds from 1")
    options = parser.parse_args()

    problem = with_shared_goals(tt_core.read(options.workbook))
    races = []
    for seed in range(1, options.seeds + 1):
        ours = tt_core.solve(problem, time=options.ours, jobs=1, seed=seed).score
        print(f"Komawari  seed {seed}, {options.ours:g} s, 1 core: cost {ours.soft:g}, {ours.hard} broken", flush=True)
        theirs, bound = race_cp_sat(problem, options.theirs, options.workers, seed)
        if not ours.hard and ours.soft < bound - 1e-6:
            sys.exit("the model is wrong: our cost is below its bound")
        races.append((math.inf if ours.hard else ours.soft, theirs))
    our_mean, their_mean = map(fmean, zip(*races, strict=True))
    print(f"mean cost: Komawari {our_mean:g}, CP-SAT {their_mean:g}")
    return int(our_mean == math.inf or our_mean > their_mean + 1e-6)


if __name__ == "__main__":
    sys.exit(main())
