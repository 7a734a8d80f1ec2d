# Limits on the shape of a week. Each is measured anew when one of its lessons moves: they have few, or are a crowd.

cdef enum:  # in the order of clock/abilities.py
    LOAD, LENGTHS, MEETINGS, DAYS, WEEKDAYS, GAPS, RUNS, BLOCKS, LONG_BLOCKS, SPAN

cdef struct Limit:
    int64_t price
    int32_t member_at
    int32_t member_end
    int32_t measure
    int32_t per_day
    int32_t per_week
    int32_t size
    int32_t pause  # the longest gap that does not end a run
    int32_t flat
    int32_t scale  # units are the excess over all the weeks, times this, over the number of weeks
    int32_t ledger  # of the teacher who bears its price, or NONE
    int32_t crowd  # its members, if they are many and it asks only which times they have; or NONE

cdef struct Change:
    int64_t excess
    int32_t limit


@cython.final
cdef class Limits:
    cdef const Limit[::1] limits
    cdef const int32_t[::1] members
    cdef const int32_t[::1] of_lessons
    cdef int64_t[::1] excess  # [limit]
    cdef Change[::1] changes  # since the move began
    cdef int n_changed
    cdef Time[::1] sorted  # the times of the limit that is being measured, by start
    cdef int n_weeks

    def __init__(self, arrays):
        self.limits, self.members, self.of_lessons = arrays.limits, arrays.members, arrays.lesson_limits
        self.excess, self.n_weeks = np.zeros(len(arrays.limits), np.int64), arrays.n_weeks
        lists = (arrays.lessons, arrays.rosters.castings)
        most = max([(own["limit_end"] - own["limit_at"]).max(initial=0) for own in lists])
        self.changes = np.zeros(MOST_STEPS * most + 1, record_types()["changes"])
        largest = (arrays.limits["member_end"] - arrays.limits["member_at"]).max(initial=0)
        self.sorted = np.zeros(largest + 1, arrays.times.dtype)


cdef int measure_day(const Limit* limit, const Time* times, int n_times, uint32_t day, uint64_t week) noexcept nogil:
    cdef int at, n_met = 0, lengths = 0, load = 0, idle = 0, n_runs = 0, over = 0, n_long = 0
    cdef int first = 0, start = 0, last_start = 0, end = 0  # of the day, and of the run so far
    for at in range(n_times):
        if not (times[at].days & day and times[at].weeks & week):
            continue
        if not n_met or times[at].start > end + limit.pause:
            if n_met:
                idle += times[at].start - end
                over += excess(end - start - limit.size)
                n_long += last_start > start and end - start > limit.size
            else:
                first = times[at].start
            n_runs += 1
            start = times[at].start
        load += excess(times[at].end - max(end, times[at].start))
        lengths += times[at].end - times[at].start
        last_start, end = times[at].start, max(end, times[at].end)
        n_met += 1
    if limit.measure == GAPS:
        return idle
    if limit.measure == DAYS:
        return n_met > 0
    if limit.measure == RUNS:
        return over + excess(end - start - limit.size)
    if limit.measure == LONG_BLOCKS:
        return n_long + (last_start > start and end - start > limit.size)
    if limit.measure == BLOCKS:
        return n_runs
    if limit.measure == SPAN:
        return end - first
    return load if limit.measure == LOAD else lengths if limit.measure == LENGTHS else n_met


cdef inline int measure_week(
    const Limit* limit, const Time* times, int n_times, uint32_t days, uint64_t week
) noexcept nogil:
    # The excess. Days on which the same lessons meet are measured once.
    cdef int at, over, total = 0
    cdef uint32_t day, alike
    while days:
        day, alike = days & (~days + 1), days
        for at in range(n_times):
            alike &= times[at].days if times[at].days & day else ~times[at].days
        over = excess(measure_day(limit, times, n_times, day, week) - limit.per_day)
        total += (min(over, 1) if limit.flat else over) * count_bits(alike)
        days &= ~alike
    return excess(total - limit.per_week)


cdef int64_t measure(State k, const Limit* limit, int extra) noexcept nogil:
    # The excess, summed over the weeks, with one extra time. Weeks in which the same lessons meet are measured once.
    cdef Time* times = &k.limits.sorted[0]
    cdef const int32_t* members = &k.limits.members[0] + limit.member_at
    cdef int at, to, time, n_times = 0
    cdef uint32_t days = 0
    cdef uint64_t weeks = 0, week, alike
    cdef int64_t found = 0
    cdef bint is_crowd = limit.crowd != NONE
    cdef int n_members = k.crowds.n_times[limit.crowd] if is_crowd else limit.member_end - limit.member_at
    for at in range(n_members + 1):
        if at == n_members:
            time = extra
        else:
            time = k.crowds.times[limit.crowd, at] if is_crowd else k.table.spots[members[at]].time
        if time != k.table.no_time:
            to = n_times
            while to and times[to - 1].start > k.table.times[time].start:
                times[to] = times[to - 1]
                to -= 1
            times[to] = k.table.times[time]
            days |= times[to].days
            weeks |= times[to].weeks
            n_times += 1
    if limit.measure == WEEKDAYS:
        return excess(count_bits(days) * (limit.per_day == 0) - limit.per_week) * k.limits.n_weeks
    while weeks:
        week, alike = weeks & (~weeks + 1), weeks
        for at in range(n_times):
            alike &= times[at].weeks if times[at].weeks & week else ~times[at].weeks
        found += measure_week(limit, times, n_times, days, week) * <int64_t>count_bits64(alike)
        weeks &= ~alike
    return found


cdef inline int64_t price_change(Limits limits, const Limit* limit, int64_t before, int64_t after) noexcept nogil:
    return limit.price * (after * limit.scale // limits.n_weeks - before * limit.scale // limits.n_weeks)


cdef int64_t limits_price(State k, int lesson, int time) noexcept nogil:
    # What a lifted lesson would add to its limits at a time. It is out of all reach if that breaks a rule.
    cdef const Limit* limit
    cdef int64_t before, after, price = 0
    cdef int at
    for at in range(k.table.lessons[lesson].limit_at, k.table.lessons[lesson].limit_end):
        limit = &k.limits.limits[k.limits.of_lessons[at]]
        before, after = k.limits.excess[k.limits.of_lessons[at]], measure(k, limit, time)
        if limit.price != RULE:
            price += price_change(k.limits, limit, before, after)
        elif after and not before:
            return NEVER
    return price


cdef inline int64_t update_limits(State k, int lesson) noexcept nogil:
    # Returns the change in their cost.
    cdef int at, index
    cdef int64_t before, after, change, soft = k.soft
    cdef const Limit* limit
    for at in range(k.table.lessons[lesson].limit_at, k.table.lessons[lesson].limit_end):
        index = k.limits.of_lessons[at]
        limit = &k.limits.limits[index]
        if limit.crowd != NONE and not k.crowds.reshaped[limit.crowd]:
            continue
        before, after = k.limits.excess[index], measure(k, limit, k.table.no_time)
        if before == after:
            continue
        if k.limits.n_changed < k.limits.changes.shape[0]:
            k.limits.changes[k.limits.n_changed] = Change(before, index)
            k.limits.n_changed += 1
        k.limits.excess[index] = after
        if limit.price == RULE:
            k.broken += (after > 0) - (before > 0)
        else:
            change = price_change(k.limits, limit, before, after)
            k.soft += change + charge(k.staffing.ledgers, limit.ledger, change)
    return k.soft - soft


cdef inline void restore_limits(State k) noexcept nogil:
    cdef const Change* last
    cdef int64_t change
    cdef const Limit* limit
    while k.limits.n_changed:
        k.limits.n_changed -= 1
        last = &k.limits.changes[k.limits.n_changed]
        limit = &k.limits.limits[last.limit]
        if limit.ledger != NONE:
            change = price_change(k.limits, limit, k.limits.excess[last.limit], last.excess)
            charge(k.staffing.ledgers, limit.ledger, change)
        k.limits.excess[last.limit] = last.excess
