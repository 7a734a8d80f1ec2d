# All that the engine knows.

@cython.final
cdef class State:
    cdef Timetable table
    cdef Rooms rooms
    cdef Students students
    cdef Mates mates
    cdef Homes homes
    cdef Staffing staffing
    cdef Rosters rosters
    cdef Pairs pairs
    cdef Crowds crowds
    cdef Limits limits
    cdef Journal journal
    cdef Survey survey
    cdef Displacement chain
    cdef Repair repairing
    cdef Region region
    cdef Best best
    cdef Random random
    cdef int64_t soft
    cdef int64_t discount  # of that, what annealing lets off for now: see mates.pxi
    cdef int broken  # limits that are rules and are exceeded. No other rule is ever broken: the lesson is left out
    cdef int64_t moves
    cdef int faults
    cdef object arrays

    def __init__(self, arrays, uint64_t seed):
        self.arrays, self.random.counter = arrays, seed
        self.table, self.rooms, self.students = Timetable(arrays), Rooms(arrays), Students(arrays)
        self.pairs, self.limits, self.journal = Pairs(arrays), Limits(arrays), Journal()
        self.survey, self.chain, self.repairing = Survey(arrays), Displacement(), Repair(arrays)
        self.crowds, self.homes, self.best = Crowds(arrays), Homes(arrays), Best(arrays)
        self.mates, self.region = Mates(arrays), Region(arrays)
        self.staffing, self.rosters = Staffing(arrays.staff), Rosters(arrays)
        self.soft = open_accounts(self.staffing)
        for p in range(len(arrays.staff.posts)):
            set_team(self, p, self.staffing.posts[p].team)
