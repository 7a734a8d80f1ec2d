# Annealing under stress, which is a guided local search. In a cold timetable the last few costs stay where they are,
# though most could go. So a timeline that keeps costing something is made to feel dearer, until the cost moves on.
# Prices are true again after each round, and only then is a timetable kept as the best.

cdef enum:
    ROUND = 30  # moves for each unit
    STEPS = 4  # levels that double a price
    TOP_LEVEL = 6

cdef double AIM = 10  # the level that a costly timeline heads for: past the top, so that it gets there soon
cdef double PACE = 0.04  # of the way to that, or back to 0, in a round


@cython.final
cdef class Stress:
    cdef const int32_t[::1] timelines  # all but teachers' own, whose true costs `fairness` must see at each move
    cdef double[::1] levels  # [timeline]
    cdef int32_t[::1] true_tables  # [timeline]
    cdef int64_t[::1] true_prices  # [limit]
    cdef const int64_t[::1] tables  # [level, entry]: the compiler's tables, which are level 0, and dearer copies
    cdef int n_entries

    def __init__(self, arrays):
        numbers = np.arange(len(arrays.timelines), dtype=np.int32)
        self.timelines, self.levels = np.setdiff1d(numbers, arrays.crews.timelines), np.zeros(len(numbers))
        self.true_tables, self.true_prices = arrays.timelines["table"].copy(), arrays.limits["price"].copy()
        self.tables = np.outer(STEPS + np.arange(TOP_LEVEL + 1), arrays.tables).ravel() // STEPS
        self.n_entries = len(arrays.tables)


cdef void set_prices(State k, bint stressed) noexcept nogil:
    cdef Timeline* timeline
    cdef int i, t, g, level
    for i in range(k.stress.timelines.shape[0]):
        t = k.stress.timelines[i]
        timeline, level = &k.timelines.rows[t], <int>(k.stress.levels[t] + 0.5) if stressed else 0
        k.cost.soft -= timeline_cost(k, t)
        if timeline.table != NONE:
            timeline.table = k.stress.true_tables[t] + level * k.stress.n_entries
        for g in range(timeline.limit_at, timeline.limit_end):
            k.limits.rows[g].price = k.stress.true_prices[g] * (STEPS + level) // STEPS
        k.cost.soft += timeline_cost(k, t)
    for i in range(k.timelines.members.shape[0] if k.stress.timelines.shape[0] else 0):
        k.timelines.members[i].table = k.timelines.rows[k.timelines.members[i].timeline].table
    k.annealing.is_stressed = stressed


cdef void anneal_under_stress(State k, int64_t n_moves, double temperature) noexcept nogil:
    cdef int64_t end = k.moves + n_moves
    cdef double aim
    cdef int i, t
    while k.moves < end and (k.best.soft or k.best.unplaced):
        set_prices(k, True)
        anneal(k, min(ROUND * <int64_t>k.n_units, end - k.moves), temperature, temperature, &k.annealing.mix)
        set_prices(k, False)
        count_move(k, True)
        for i in range(k.stress.timelines.shape[0]):
            t = k.stress.timelines[i]
            aim = AIM * (timeline_cost(k, t) > 0)
            k.stress.levels[t] = min(k.stress.levels[t] + PACE * (aim - k.stress.levels[t]), <double>TOP_LEVEL)
