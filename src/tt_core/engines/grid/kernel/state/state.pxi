# Everything that a run knows: the timetable, and the parts that are kept in step with it. Each part is declared in the
# file that changes it.
#
# The tuned method keeps one invariant: placed units never clash, over a teacher, a class or a room, and keep their hard
# pairs. What it cannot keep is unplaced, or shows on a hard limit.

cdef class State:
    cdef object arrays
    cdef int n_units, n_days, n_periods, n_slots
    cdef const int32_t[::1] day_of, period_of  # [slot]

    # The timetable: each unit's start, and each lesson's choice of rooms.
    cdef Unit[::1] units
    cdef Lesson[::1] lessons
    cdef int32_t[::1] starts  # lists of those that a unit may have
    cdef int64_t[::1] start_costs  # [row, slot]
    cdef Bag waiting  # the unplaced units

    cdef Random random
    cdef readonly int64_t moves
    cdef int64_t stamp  # counts up, which clears every `mark` at once

    # state/
    cdef ConflictGraph graph
    cdef Rooms rooms
    cdef Staffing staffing
    cdef Crews crews
    cdef Journal journal
    cdef Region region
    cdef readonly Best best
    cdef readonly Checks checks
    # costs/
    cdef Cost cost
    cdef Pairs pairs
    cdef Timelines timelines
    cdef Limits limits
    cdef RoomCosts room_costs
    cdef Audiences audiences
    cdef Survey survey
    # moves/
    cdef NearbyRooms nearby
    cdef Chain chain
    cdef Ejection ejection
    # loops/
    cdef Repair repairing
    cdef Annealing annealing
    cdef Stress stress  # None until it is wanted
    cdef Paper paper

    def __init__(self, arrays, uint64_t seed):
        self.arrays = arrays
        self.n_units, self.n_days, self.n_periods = len(arrays.units), arrays.n_days, arrays.n_periods
        self.n_slots = arrays.n_slots
        self.day_of, self.period_of = np.divmod(np.arange(self.n_slots, dtype=np.int32), np.int32(self.n_periods))
        self.units, self.lessons = arrays.units.copy(), arrays.lessons.copy()
        self.starts, self.start_costs = arrays.starts.copy(), arrays.start_costs.copy()
        self.waiting = Bag(self.n_units)
        self.random.counter = seed

        self.graph, self.rooms = ConflictGraph(arrays), Rooms(arrays)
        self.staffing, self.crews = Staffing(arrays.staff), Crews(arrays)
        self.journal, self.best, self.checks = Journal(arrays), Best(arrays), Checks()
        self.pairs, self.timelines = Pairs(arrays), Timelines(arrays)
        self.limits, self.room_costs, self.audiences = Limits(arrays), RoomCosts(arrays), Audiences(arrays.audiences)
        self.survey, self.nearby, self.region = Survey(arrays), NearbyRooms(arrays), Region(arrays)
        self.ejection, self.annealing, self.paper = Ejection(arrays), Annealing(arrays), Paper(arrays)
        self.repairing.fewest = NEVER
        self.cost.unavoidable = arrays.staff.unavoidable
        start_empty(self)


cdef void start_empty(State k) noexcept nogil:
    # Set up a new state as the timetable with nothing placed.
    cdef Limit* limit
    cdef int u, i, g, day, over
    for u in range(k.n_units):  # the compiler puts the hardest last, which is on top
        k.units[u].start = NONE
        write_rows(k, u)
        count_placed(k, u, False)
    for i in range(k.lessons.shape[0]):
        k.lessons[i].start = k.lessons[i].choice = NONE
        k.lessons[i].turn = i
        for g in range(k.lessons[i].room_limit_at, k.lessons[i].room_limit_end):
            k.limits.rows[k.room_costs.limits[g].limit].n_lessons += 1
    for i in range(k.timelines.rows.shape[0]):
        if k.timelines.rows[i].table != NONE:
            k.cost.soft += k.n_days * k.timelines.tables[k.timelines.rows[i].table]
    for g in range(k.limits.rows.shape[0]):
        limit = &k.limits.rows[g]
        if limit.measure == DIFFERENT_ROOMS and limit.size == 1:
            limit.pull = <int32_t>min(PULL * limit.price / max(1, limit.n_lessons - 1), 1e9)
        over, limit.over = limit.over, 0
        for day in range(k.n_days if limit.measure < BUILDING_CHANGES else 0):
            k.limits.days[limit.day_at + day].value = day_value(k.limits, limit, day, 0)
            over += k.limits.days[limit.day_at + day].value
        if limit.weight and over > 0:
            k.cost.unavoidable += over
            over = 0
        adjust_limit(k, g, over)
    k.cost.soft += open_accounts(k.staffing)
    for i in range(k.crews.timeline_costs.shape[0]):
        k.cost.soft += charge(k.staffing.ledgers, i, timelines_change(k, i))
    save(k, k.cost.broken, k.cost.unplaced, k.cost.soft)
