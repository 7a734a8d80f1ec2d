# The kernel as Python sees it. Its parts are included, not imported, so that they inline into one loop.

cimport cython
from libc.math cimport ldexp, log, pow
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from math import ceil

import numpy as np


cdef extern from "portable.h" nogil:
    const int64_t NEVER
    int count_bits(uint32_t word)
    int lowest_bit(uint64_t word)
    int highest_bit(uint32_t word)

include "layout.pxi"
include "state.pxi"
include "shapes.pxi"
include "rooms.pxi"
include "placing.pxi"
include "chains.pxi"
include "chain_prices.pxi"
include "chain_rooms.pxi"
include "chain_move.pxi"
include "room_moves.pxi"
include "insertion.pxi"
include "mending.pxi"
include "repair.pxi"
include "thinning.pxi"
include "days.pxi"
include "displacement.pxi"
include "focus.pxi"
include "annealing.pxi"
include "loading.pxi"
include "paper.pxi"
include "audit.pxi"


@cython.final
cdef class Kernel(State):
    """One run's state. Each call searches a little further and returns, so that Python sees Ctrl-C."""

    cdef Mix mix
    cdef PaperSchedule schedule

    def __init__(self, arrays, seed):
        State.__init__(self, arrays, seed)
        empty(self)
        self.fewest = NEVER

    def set_moves(self, double displacements, double rooms, int chain):
        """Set the shares of displacements and room changes in annealing, and the longest chain."""
        self.mix.displacements = ceil(1024 * displacements)
        self.mix.rooms = self.mix.displacements + ceil(1024 * rooms)
        self.mix.chain = min(chain, MAX_CHAIN)

    def best(self):
        """The best timetable so far: each unit's start, and each lesson's choice."""
        return np.array(self.best_start), np.array(self.best_choice)

    def current(self):
        """The timetable that the search is at, in the same form."""
        # NumPy would parse the records' format each time, which takes far longer than copying.
        arrays = np.empty(self.n_units, np.int32), np.empty(self.lessons.shape[0], np.int32)
        copy_out(self, arrays[0], arrays[1])
        return arrays

    def load(self, const int32_t[::1] starts, const int32_t[::1] choices):
        """Go to as much of a timetable as keeps the rules. Call it between repairing and annealing."""
        with nogil:
            load(self, starts, choices)

    def repair(self, int64_t n_moves, int64_t exchange):
        """Work towards a complete timetable. A unit of weight counts as `exchange` of soft cost."""
        self.hard_price = exchange
        with nogil:
            repair(self, n_moves)

    def thin(self, int64_t n_moves, double temperature, int64_t hard_price):
        """Lower the number of unplaced lessons. The temperature is in lessons."""
        self.hard_price = hard_price
        with nogil:
            thin(self, n_moves, temperature)

    def sample_rises(self, int n_moves, int64_t hard_price):
        """The soft cost of the uphill moves among some proposals, none of which is made."""
        cdef Mix mix = self.mix
        cdef int64_t end = self.moves + n_moves
        mix.displacements = mix.rooms = 0
        self.rises, self.n_rises = np.zeros(n_moves, np.int64), 0
        self.hard_price, self.sampling = hard_price, True
        with nogil:
            while self.moves < end:
                visit(self, &mix, hard_price)
        self.sampling = False
        return np.array(self.rises)[:self.n_rises]

    def anneal(self, int64_t n_moves, double hot, double cold, int64_t hard_price):
        """Cool geometrically from `hot` to `cold`. Breaking a rule costs `hard_price`. Returns the mean soft cost."""
        cdef double mean
        self.hard_price = hard_price
        with nogil:
            mean = anneal(self, n_moves, hot, cold, &self.mix)
        return mean

    def start_paper(self, double t0, double gamma, int64_t proposals, weights):
        """Draw the paper's random start. Its cost is then in thousandths of the units of `weights`."""
        self.schedule.t0, self.schedule.gamma, self.schedule.proposals = t0 * FULL_STRENGTH, gamma, proposals
        self.schedule.w1, self.schedule.w2, self.schedule.w3, self.schedule.w4 = weights
        order = list(range(self.n_units))
        while order:
            place_if_free(self, order.pop(below(self, len(order))))
        paper_keep(self, &self.schedule, True)

    def anneal_paper(self, int64_t n_moves, bint first):
        """Go on with the paper's schedule, until cost 0 or, with `first`, until no rule is broken."""
        with nogil:
            paper_anneal(self, n_moves, &self.schedule, first)
