# The grid engine as Python sees it. Its files are included, not imported, so that they inline into one loop.
# docs/kernel.md draws them.

cimport cython

from math import ceil

import numpy as np

include "../../common/numbers.pxi"
include "../../common/random.pxi"
include "../../common/bags.pxi"
include "../../common/audiences.pxi"
include "../../common/fairness.pxi"
include "../../common/staffing.pxi"
include "../../common/team_choice.pxi"

include "state/units.pxi"
include "state/conflicts.pxi"
include "state/rooms.pxi"
include "state/crews.pxi"
include "state/placing.pxi"
include "state/journal.pxi"
include "state/region.pxi"
include "state/best.pxi"
include "state/audit.pxi"

include "costs/total.pxi"
include "costs/starts.pxi"
include "costs/limits.pxi"
include "costs/measures.pxi"
include "costs/timelines.pxi"
include "costs/rooms.pxi"
include "costs/teachers.pxi"
include "costs/survey.pxi"

include "moves/nearby_rooms.pxi"
include "moves/free_rooms.pxi"
include "moves/room_change.pxi"
include "moves/chain_building.pxi"
include "moves/tied_chain.pxi"
include "moves/chain_prices.pxi"
include "moves/chain_rooms.pxi"
include "moves/chain.pxi"
include "moves/insertion.pxi"
include "moves/lifting.pxi"
include "moves/whole_days.pxi"
include "moves/cheapest_start.pxi"
include "moves/neighbours.pxi"
include "moves/displacement.pxi"
include "moves/tied_insertion.pxi"
include "moves/teams.pxi"
include "moves/handover.pxi"

include "loops/loading.pxi"
include "loops/repair.pxi"
include "loops/unplaced.pxi"
include "loops/selection.pxi"
include "loops/annealing.pxi"
include "loops/stress.pxi"
include "loops/paper.pxi"

# Only the order of these matters: they hold the structs of all the others.
include "state/state.pxi"
include "records.pxi"


@cython.final
cdef class Kernel(State):
    """One run's state. Each call searches a little further and returns, so that Python sees Ctrl-C."""

    @property
    def soft(self):
        return self.cost.soft

    @property
    def unplaced(self):
        return self.cost.unplaced

    @property
    def broken(self):
        return self.cost.broken

    @property
    def unavoidable(self):
        return self.cost.unavoidable

    @property
    def fairness(self):
        """That goal's part of `soft`."""
        return self.staffing.ledgers.paid

    def set_moves(self, double displacements, double rooms, int chain):
        """Set the shares of displacements and room changes in annealing, and the longest chain."""
        cdef Mix* mix = &self.annealing.mix
        mix.displacements = ceil(1024 * displacements)
        mix.rooms = mix.displacements + ceil(1024 * rooms)
        mix.chain = min(chain, MAX_CHAIN)

    def confine(self, const int32_t[::1] units, const uint8_t[::1] rooms):
        """Anneal only these units, and take only the rooms that are marked. Give all before loading or repairing."""
        self.region.units = units
        with nogil:
            confine(self, rooms)

    def current(self):
        """The timetable that the search is at: each unit's start, each lesson's choice, and each post's team."""
        # NumPy would parse the records' format each time, which takes far longer than copying.
        arrays = np.empty(self.n_units, np.int32), np.empty(self.best.choices.shape[0], np.int32)
        copy_out(self, arrays[0], arrays[1])
        return arrays

    def load(self, const int32_t[::1] starts, const int32_t[::1] choices):
        """Go to as much of a timetable as keeps the rules. Call it between repairing and annealing."""
        with nogil:
            load(self, starts, choices)

    def repair(self, int64_t n_moves, int64_t exchange):
        """Work towards a complete timetable. A unit of weight counts as `exchange` of soft cost."""
        self.cost.hard_price = exchange
        with nogil:
            repair(self, n_moves)

    def reduce_unplaced(self, int64_t n_moves, double temperature, int64_t hard_price):
        """Lower the number of unplaced lessons. The temperature is in lessons."""
        self.cost.hard_price = hard_price
        with nogil:
            reduce_unplaced(self, n_moves, temperature)

    def sample_rises(self, int n_moves, int64_t hard_price):
        """The soft cost of the uphill moves among some proposals, none of which is made."""
        cdef Annealing annealing = self.annealing
        cdef Mix mix = annealing.mix
        cdef int64_t end = self.moves + n_moves
        mix.wanted = mix.displacements = mix.rooms = 0
        annealing.rises, annealing.n_rises = np.zeros(n_moves, np.int64), 0
        self.cost.hard_price, annealing.sampling = hard_price, True
        with nogil:
            while self.moves < end:
                visit(self, &mix, hard_price)
        annealing.sampling = False
        rises = np.array(annealing.rises)[:annealing.n_rises]
        annealing.mean_rise = rises.mean() if len(rises) else 0
        return rises

    def anneal(self, int64_t n_moves, double hot, double cold, int64_t hard_price):
        """Cool geometrically from `hot` to `cold`. Breaking a rule costs `hard_price`. Returns the mean soft cost."""
        cdef double mean
        self.cost.hard_price = hard_price
        with nogil:
            mean = anneal(self, n_moves, hot, cold, &self.annealing.mix)
        return mean

    def anneal_under_stress(self, int64_t n_moves, double temperature, int64_t hard_price):
        """Anneal at one temperature, while the timelines that keep costing something are made to feel dearer."""
        if self.stress is None:
            self.stress = Stress(self.arrays)
            self.timelines.tables = self.stress.tables
        self.cost.hard_price = hard_price
        with nogil:
            anneal_under_stress(self, n_moves, temperature)

    def start_paper(self, double t0, double gamma, int64_t proposals, weights):
        """Draw the paper's random start. Its cost is then in thousandths of the units of `weights`."""
        cdef Paper paper = self.paper
        paper.t0, paper.gamma, paper.proposals = t0 * FULL_STRENGTH, gamma, proposals
        paper.w1, paper.w2, paper.w3, paper.w4 = weights
        order = list(range(self.n_units))
        while order:
            place_if_free(self, order.pop(below(&self.random, len(order))))
        paper_keep(self, True)

    def anneal_paper(self, int64_t n_moves, bint first):
        """Go on with the paper's schedule, until cost 0 or, with `first`, until no rule is broken."""
        with nogil:
            paper_anneal(self, n_moves, first)
