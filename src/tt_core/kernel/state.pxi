# Everything that a run knows. The tuned method keeps one invariant: placed units never clash, over a teacher, a class
# or a room, and keep their hard pairs. What it cannot keep is unplaced, or shows on a hard gauge.

cdef enum:  # the bags: sets with constant-time adding, removal and drawing
    WAITING, BROKEN, UNSAVED, JOURNAL, N_BAGS

cdef enum:
    N_QUANTILES = 2048

cdef float[N_QUANTILES] EXPONENTIAL  # quantiles of -log(uniform)
for _quantile in range(N_QUANTILES):
    EXPONENTIAL[_quantile] = -log((_quantile + 0.5) / N_QUANTILES)


cdef class State:
    cdef int n_units, n_days, n_periods, n_slots, n_families, n_words, n_cells, n_counters
    cdef uint32_t joined  # bit p: no break lies between periods p and p + 1

    # The problem. layout.pxi explains the records.
    cdef object arrays
    cdef Unit[::1] units
    cdef Lesson[::1] lessons
    cdef Track[::1] tracks
    cdef Gauge[::1] gauges
    cdef GaugeDay[::1] gauge_days
    cdef const Choice[::1] choices
    cdef const Word[::1] words
    cdef const Member[::1] members
    cdef const Suspect[::1] suspects
    cdef const Pair[::1] pairs
    cdef const Watch[::1] watches
    cdef const Link[::1] links
    cdef const int32_t[::1] families  # a family is a set of units that clash with the same others, and with each other
    cdef const int32_t[::1] word_bounds  # [family] to [family + 1]: its rows in `words`
    cdef const int32_t[::1] starts, cells
    cdef const int64_t[::1] start_costs, tables
    cdef const uint8_t[::1] pair_tables
    cdef const int32_t[::1] day_of, period_of  # [slot]

    # Occupancy.
    cdef uint64_t[::1] present  # [slot, word]: the families that meet then
    cdef int32_t[::1] holder  # [slot, family]: which unit, if the family is present
    cdef int32_t[::1] owner  # [slot, cell]: a lesson, NONE or CLOSED
    cdef uint32_t[::1] busy  # [track, day]
    cdef int32_t[::1] slot_counts  # [SHARED track, slot]
    cdef int16_t[::1] place_counts  # [PLACES gauge, place]
    cdef int32_t[::1] sites  # [BUILDING_CHANGES gauge, slot]: the building of the lesson that starts then
    cdef int32_t[::1] bookings  # paper method, [slot, counter]: lessons of each room cell, then of each teacher

    # The cost.
    cdef readonly int64_t soft
    cdef readonly int64_t missing  # unplaced lessons
    cdef readonly int64_t broken  # units over the limit of hard gauges
    cdef int64_t strain  # the same, weighted
    cdef readonly int64_t hopeless  # units over the limit that even an empty timetable has; left out of `broken`
    cdef int64_t hard_price  # what a unit of strain, or of ejected weight, is worth in soft cost

    cdef readonly int64_t best_soft, best_missing, best_broken
    cdef int32_t[::1] best_start, best_choice  # out of date only for UNSAVED units
    cdef int32_t[::1] old_start, old_choice  # of the units in the JOURNAL

    cdef int32_t[:, ::1] bag, bag_index  # [bag, position] and [bag, item]
    cdef int32_t[N_BAGS] bag_size

    # Scratch.
    cdef int64_t stamp
    cdef int64_t quote  # the price of what best_start or culprit last found
    cdef int32_t[::1] chain, touched, ejected, displaced, near
    cdef int n_chain, n_ejected, n_near
    cdef int64_t[::1] claimed  # [cell]: equals `stamp` while an earlier lesson of the unit being tried has it

    cdef uint64_t seed
    cdef readonly int64_t moves

    cdef int32_t[::1] least_over  # [gauge]: the lowest excess that annealing has seen it have
    cdef int64_t visits, next_amnesty  # in repair steps
    cdef int64_t fewest, fewest_before  # the least of missing + broken so far, and at the last amnesty
    cdef int n_unseen  # units that the first pass has yet to try
    cdef int64_t[::1] rises  # uphill deltas, while they are being sampled
    cdef int n_rises
    cdef bint sampling

    # The paper's P2, P3 and P4 (restricted lessons; the avoided ones are in `soft`).
    cdef readonly int64_t teacher_clashes, room_clashes, barred

    # The checked build only.
    cdef readonly int faults
    # To show that the checks fire: errors added to each priced delta, and to the cost kept up at each placing.
    cdef public int64_t planted_error, planted_drift

    def __init__(self, arrays, uint64_t seed):
        self.arrays = arrays
        self.n_units = len(arrays.units)
        self.n_days, self.n_periods = arrays.n_days, arrays.n_periods
        self.n_slots = self.n_days * self.n_periods
        self.n_families = len(arrays.word_bounds) - 1
        self.n_words = (self.n_families + 63) // 64
        self.n_cells, self.n_counters = arrays.n_cells, arrays.n_counters
        self.joined = arrays.joined

        self.units, self.lessons, self.tracks = arrays.units.copy(), arrays.lessons.copy(), arrays.tracks.copy()
        self.gauges, self.gauge_days = arrays.gauges.copy(), arrays.gauge_days.copy()
        self.choices, self.words, self.members = arrays.choices, arrays.words, arrays.members
        self.suspects, self.pairs = arrays.suspects, arrays.pairs
        self.watches, self.links = arrays.watches, arrays.links
        self.families, self.word_bounds = arrays.families, arrays.word_bounds
        self.starts, self.cells = arrays.starts, arrays.cells
        self.start_costs, self.tables, self.pair_tables = arrays.start_costs, arrays.tables, arrays.pair_tables
        self.day_of, self.period_of = np.divmod(np.arange(self.n_slots, dtype=np.int32), np.int32(self.n_periods))

        self.present = np.zeros(self.n_slots * self.n_words, np.uint64)
        self.holder = np.zeros(self.n_slots * self.n_families, np.int32)
        self.owner = np.where(arrays.closed, CLOSED, NONE).astype(np.int32)
        self.busy = np.zeros(len(arrays.tracks) * self.n_days, np.uint32)
        self.slot_counts = np.zeros(arrays.n_slot_counts, np.int32)
        self.place_counts = np.zeros(arrays.n_place_counts, np.int16)
        self.sites = np.zeros(arrays.n_sites, np.int32)
        self.bookings = np.zeros(self.n_slots * self.n_counters, np.int32)

        n_lessons, n_items = len(arrays.lessons), max(self.n_units, len(arrays.gauges), 1)
        self.best_start, self.old_start = np.full((2, self.n_units), NONE, np.int32)
        self.best_choice, self.old_choice = np.full((2, n_lessons), NONE, np.int32)
        self.bag, self.bag_index = np.full((2, N_BAGS, n_items), NONE, np.int32)
        self.chain = np.zeros(MAX_CHAIN, np.int32)
        self.touched = np.zeros(len(arrays.tracks), np.int32)
        self.ejected, self.displaced = np.zeros((2, self.n_units), np.int32)
        self.near = np.zeros(len(arrays.links), np.int32)
        self.claimed = np.zeros(self.n_cells, np.int64)

        self.least_over = np.full(len(arrays.gauges), 1 << 30, np.int32)
        self.seed = seed


cdef inline uint64_t draw(State k) noexcept nogil:
    # SplitMix64: its state is one counter, and it needs no 128-bit product.
    k.seed += 0x9E3779B97F4A7C15ULL
    cdef uint64_t z = k.seed
    z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ (z >> 27)) * 0x94D049BB133111EBULL
    return z ^ (z >> 31)


cdef inline int scaled(uint64_t bits, int width, int n) noexcept nogil:
    # The low `width` bits as a number below n.
    return <int>(((bits & (((<uint64_t>1) << width) - 1)) * <uint64_t>n) >> width)


cdef inline int below(State k, int n) noexcept nogil:
    return scaled(draw(k), 32, n)


cdef inline int64_t threshold(State k, double temperature) noexcept nogil:
    # The rise that a move may have. Drawn first, it lets the move be dropped as soon as it is known to cost more.
    return <int64_t>min(temperature * EXPONENTIAL[draw(k) >> 53], <double>(NEVER // 4))


cdef inline int random_start(State k, const Unit* unit) noexcept nogil:
    return k.starts[unit.start_at + below(k, unit.n_starts)]


cdef inline bint bag_add(State k, int bag, int item) noexcept nogil:
    if k.bag_index[bag, item] != NONE:
        return False
    k.bag_index[bag, item] = k.bag_size[bag]
    k.bag[bag, k.bag_size[bag]] = item
    k.bag_size[bag] += 1
    return True


cdef inline void bag_remove(State k, int bag, int item) noexcept nogil:
    cdef int at = k.bag_index[bag, item], last
    if at != NONE:
        k.bag_size[bag] -= 1
        last = k.bag[bag, k.bag_size[bag]]
        k.bag[bag, at] = last
        k.bag_index[bag, last] = at
        k.bag_index[bag, item] = NONE


cdef inline int bag_pop(State k, int bag) noexcept nogil:
    k.bag_size[bag] -= 1
    cdef int item = k.bag[bag, k.bag_size[bag]]
    k.bag_index[bag, item] = NONE
    return item


cdef inline int bag_draw(State k, int bag) noexcept nogil:
    return k.bag[bag, below(k, k.bag_size[bag])]


cdef inline int64_t energy(State k) noexcept nogil:
    return k.soft + k.hard_price * k.strain


cdef inline int excess(int over) noexcept nogil:
    return over if over > 0 else 0


cdef inline int64_t gauge_delta(State k, const Gauge* gauge, int change) noexcept nogil:
    return (excess(gauge.over + change) - excess(gauge.over)) * (gauge.price + gauge.weight * k.hard_price)


cdef inline void adjust(State k, int g, int change) noexcept nogil:
    cdef Gauge* gauge = &k.gauges[g]
    cdef int more = excess(gauge.over + change) - excess(gauge.over)
    gauge.over += change
    k.soft += more * gauge.price
    if gauge.weight and more:
        k.broken += more
        k.strain += more * gauge.weight
        if gauge.over > 0:
            bag_add(k, BROKEN, g)
        else:
            bag_remove(k, BROKEN, g)
