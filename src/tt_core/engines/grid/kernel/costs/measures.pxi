# The shape of a day: what a word of busy periods measures.

cdef enum:  # in the order of grid/abilities.py, then those of rooms
    LOAD, MEETINGS, DAYS, FREE_DAYS, GAPS, LATE_START, SHORTFALL, DAILY_SHORTFALL, RUNS, LONG_RUNS, SPAN, ISOLATED
    SURPLUS, DEFICIT, PART_FILLED, OVERLAPS, BUILDING_CHANGES, DIFFERENT_ROOMS, ROOM_PAIRS, SITES, WALKS


cdef inline uint32_t run_tails(uint32_t word, uint32_t joined, int size) noexcept nogil:
    # The busy periods that have `size` more right before them, in one run.
    cdef int _i
    for _i in range(size):
        word &= (word & joined) << 1
    return word


cdef inline int measured(const Limit* limit, uint32_t word, uint32_t counted, uint32_t joined) noexcept nogil:
    cdef int measure = limit.measure
    if measure == FREE_DAYS:
        return word == 0
    if measure == LOAD:
        return count_bits(word & counted)
    if measure == DAYS:
        return (word & counted) != 0
    if measure == DEFICIT:
        return limit.size * count_bits(counted) - word
    if word == 0:
        return limit.size if measure == DAILY_SHORTFALL and counted else 0
    if measure == GAPS:
        return count_bits(up_to(highest_bit(word)) & (~word + 1) & ~word & counted)
    elif measure == LATE_START:
        return count_bits((word - 1) & ~word & counted)
    elif measure == SHORTFALL or measure == DAILY_SHORTFALL:
        return limit.size - count_bits(word)
    elif measure == RUNS:
        return count_bits(run_tails(word, joined, limit.size))
    elif measure == LONG_RUNS:
        word = run_tails(word, joined, limit.size)
        return count_bits(word & ~((word & joined) << 1))
    elif measure == SPAN:
        return highest_bit(word) - lowest_bit(word) + 1
    elif measure == ISOLATED:
        return count_bits(word & ~(word << 1) & ~(word >> 1))
    return word  # MEETINGS, SURPLUS, PART_FILLED and OVERLAPS


cdef inline int period_share(const Limit* limit, int n) noexcept nogil:
    # What a counted period with n meetings adds to the word of a COUNTED timeline.
    if limit.measure == SURPLUS:
        return excess(n - limit.size)
    if limit.measure == OVERLAPS:
        return n * (n - 1) // 2
    return min(n, limit.size if limit.measure == DEFICIT else excess(limit.size - n))


cdef inline int clipped(const Limit* limit, int amount) noexcept nogil:
    amount = excess(amount - limit.per_day)
    return 1 if limit.flat and amount else amount


def tabulate(int measure, int size, int per_day, bint flat, uint32_t counted, uint32_t joined, int n_periods):
    """A day's value for every word, from which the compiler builds the tables of plain timelines."""
    cdef Limit limit
    limit.measure, limit.size, limit.per_day, limit.flat = measure, size, per_day, flat
    cdef int64_t[::1] values = np.empty(1 << n_periods, np.int64)
    for word in range(1 << n_periods):
        values[word] = clipped(&limit, measured(&limit, word, counted, joined))
    return np.asarray(values)
