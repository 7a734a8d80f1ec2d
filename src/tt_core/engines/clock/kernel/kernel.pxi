# The clock engine as Python sees it: the same methods as the grid engine's, so that one search drives both.
# docs/kernel.md draws its files.

cimport cython

from libc.stdint cimport int8_t, uint16_t
from libc.string cimport memcpy, memset

import numpy as np

include "../../common/numbers.pxi"
include "../../common/random.pxi"
include "../../common/bags.pxi"
include "../../common/audiences.pxi"
include "../../common/fairness.pxi"
include "../../common/staffing.pxi"
include "../../common/team_choice.pxi"

include "state/lessons.pxi"
include "state/rooms.pxi"
include "state/mates.pxi"
include "state/students.pxi"
include "state/homes.pxi"
include "state/rosters.pxi"
include "state/placing.pxi"
include "state/best.pxi"

include "costs/pairs.pxi"
include "costs/limits.pxi"
include "costs/survey.pxi"
include "costs/crowds.pxi"

include "moves/places.pxi"
include "moves/displacement.pxi"
include "moves/teams.pxi"
include "moves/sections.pxi"

include "loops/loading.pxi"
include "loops/repair.pxi"
include "loops/annealing.pxi"

include "state/state.pxi"
include "state/audit.pxi"


def record_types():
    """The NumPy type of each record, read off the structs so that the two cannot differ."""
    if not _TYPES:
        _TYPES.update(_read_types())
    return _TYPES


_TYPES = {}


def _read_types():
    cdef int64_t[32] space
    return {
        "times": np.asarray(<Time[:1]><Time*>space).dtype,
        "options": np.asarray(<Option[:1]><Option*>space).dtype,
        "choices": np.asarray(<Choice[:1]><Choice*>space).dtype,
        "lessons": np.asarray(<Lesson[:1]><Lesson*>space).dtype,
        "spots": np.asarray(<Spot[:1]><Spot*>space).dtype,
        "apart": np.asarray(<Apart[:1]><Apart*>space).dtype,
        "rivals": np.asarray(<Rival[:1]><Rival*>space).dtype,
        "seats": np.asarray(<Seat[:1]><Seat*>space).dtype,
        "links": np.asarray(<Link[:1]><Link*>space).dtype,
        "limits": np.asarray(<Limit[:1]><Limit*>space).dtype,
        "changes": np.asarray(<Change[:1]><Change*>space).dtype,
        "near": np.asarray(<Near[:1]><Near*>space).dtype,
        "sections": np.asarray(<Section[:1]><Section*>space).dtype,
        "parts": np.asarray(<Part[:1]><Part*>space).dtype,
        "requests": np.asarray(<Request[:1]><Request*>space).dtype,
        "homes": np.asarray(<Home[:1]><Home*>space).dtype,
        "shelves": np.asarray(<Shelf[:1]><Shelf*>space).dtype,
        "bookings": np.asarray(<Booking[:1]><Booking*>space).dtype,
        "hits": np.asarray(<Hit[:1]><Hit*>space).dtype,
        "mate_lists": np.asarray(<MateList[:1]><MateList*>space).dtype,
        "mates": np.asarray(<Mate[:1]><Mate*>space).dtype,
        "shadows": np.asarray(<Shadow[:1]><Shadow*>space).dtype,
        "castings": np.asarray(<Casting[:1]><Casting*>space).dtype,
        **staff_types(),
    }


@cython.final
cdef class Kernel:
    cdef State k
    cdef readonly Best best
    cdef readonly int unavoidable

    def __init__(self, arrays, uint64_t seed):
        self.k = State(arrays, seed)
        self.best, self.unavoidable = self.k.best, arrays.staff.unavoidable
        nowhere = np.full(len(arrays.lessons), NONE, np.int32)
        self.load(nowhere, np.concatenate([nowhere, arrays.taken, arrays.staff.posts["team"]]))

    @property
    def soft(self):
        return self.k.soft

    @property
    def unplaced(self):
        return self.k.table.unplaced.size

    @property
    def broken(self):
        return self.k.broken

    @property
    def moves(self):
        return self.k.moves

    @property
    def faults(self):
        return self.k.faults

    def set_moves(self, double displacements, double rooms, int chain):
        """The defaults suit the grid, where a plain move is a whole chain. Here displacements do that work."""
        self.k.chain.share, self.k.chain.room_share = 1.68 * displacements, 2 * rooms
        self.k.chain.longest = chain // 2

    def confine(self, lessons, rooms):
        """Annealing is to move only these lessons, in this order, and their students; only into the marked rooms."""
        arrays, weights = self.k.arrays, np.asarray(self.k.survey.weights)
        weights[:], weights[lessons] = LOCKED, 1
        first_sections = arrays.listed[arrays.requests["section_at"][arrays.movable]]
        # A section that has nowhere to go is in no region, so its students go with the last one that has.
        is_inside = weights[np.minimum(first_sections, arrays.n_placeable - 1)] == 1
        self.k.region.lessons, self.k.region.requests = lessons, arrays.movable[is_inside]
        self.k.rooms.usable = as_words(np.append(rooms, True))

    def current(self):
        cdef Best now = Best(self.k.arrays)
        copy_into(self.k, now)
        return now.solution()

    def load(self, const int32_t[::1] options, const int32_t[::1] choices):
        with nogil:
            load(self.k, options, choices)
            keep_if_best(self.k)

    def repair(self, int64_t n_moves, int64_t exchange):
        with nogil:
            repair(self.k, n_moves, exchange)

    def reduce_unplaced(self, int64_t n_moves, double temperature, int64_t hard_price):
        """The repair goes on: it keeps the timetable that leaves out fewest."""
        self.repair(n_moves, 1 + (hard_price >> 12))

    def sample_rises(self, int64_t n_moves, int64_t hard_price):
        """What moves to any free place would cost, where that is more than nothing."""
        rises = []
        cdef int64_t until = self.k.moves + n_moves, rise
        cdef int lesson
        while self.k.moves < until:
            lesson, rise = below(&self.k.random, self.k.table.n_placeable), -self.k.soft
            if self.k.table.spots[lesson].option == NONE:
                self.k.moves += 1
            elif try_displacement(self.k, lesson, hard_price, 0, not below(&self.k.random, 4), False):
                rises.append(rise + self.k.soft)
                undo(self.k)
        return np.array([each for each in rises if each > 0], np.int64)

    def anneal(self, int64_t n_moves, double hot, double cold, int64_t hard_price):
        cdef double mean
        with nogil:
            mean = anneal(self.k, n_moves, hot, cold, hard_price)
        return mean
