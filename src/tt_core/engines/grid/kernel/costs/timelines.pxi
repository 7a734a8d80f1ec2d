# A timeline is the week of a teacher, a class or any other set of units, as one word of busy periods a day.

cdef enum:  # how a member changes its timeline's word for the day
    EXCLUSIVE = 0  # adds its periods' bits, which no other member can hold
    TALLY = 1  # adds to a count of meetings
    SHARED = 2  # members may overlap, so the bits follow a counter for each slot
    COUNTED = 3  # the same counters, but the word is a sum over them. Each lesson is a member, and there is one limit
    RIVALLED = 4  # the same, with counters by audience: the word is the pairs of rivals that meet at once

cdef struct Timeline:
    int32_t table  # a plain timeline's cost is the sum over days of tables[table + word]; NONE if it has limits
    int32_t limit_at, limit_end
    int32_t counter_at  # offset in slot_counts, if SHARED or COUNTED; its first row of Audiences, if RIVALLED
    # state: its words for the two days of the chain being priced
    uint32_t here, there
    int64_t mark

# A unit's part in a timeline.
cdef struct Member:
    int32_t timeline
    int32_t word_at  # timeline * n_days
    int32_t table
    int32_t mode
    uint32_t pattern  # its periods' bits from the start; for TALLY, its meetings; for RIVALLED, its audience
    int32_t periods  # of all its lessons in the timeline


@cython.final
cdef class Timelines:
    cdef Timeline[::1] rows
    cdef Member[::1] members
    cdef const int64_t[::1] tables
    cdef uint32_t[::1] busy  # [timeline, day]
    cdef int32_t[::1] slot_counts  # [SHARED or COUNTED timeline, slot]
    cdef int32_t[::1] touched  # by the chain being priced

    def __init__(self, arrays):
        self.rows, self.members, self.tables = arrays.timelines.copy(), arrays.members.copy(), arrays.tables
        self.busy = np.zeros(len(arrays.timelines) * arrays.n_days, np.uint32)
        self.slot_counts = np.zeros(arrays.n_slot_counts, np.int32)
        self.touched = np.zeros(len(arrays.timelines), np.int32)


cdef inline int64_t limits_delta(State k, int t, int day, uint32_t word, int day2, uint32_t word2) noexcept nogil:
    # The price of new words on two days. If the days are the same, only the second word counts.
    cdef const Limit* limit
    cdef int64_t delta = 0
    cdef int g, change
    for g in range(k.timelines.rows[t].limit_at, k.timelines.rows[t].limit_end):
        limit = &k.limits.rows[g]
        change = day_change(k.limits, limit, day2, word2)
        if day != day2:
            change += day_change(k.limits, limit, day, word)
        delta += limit_delta(&k.cost, limit, change)
    return delta


cdef int recount(State k, const Member* member, int start, int sign) noexcept nogil:
    # Change a COUNTED timeline's counters, and say how its word changes.
    cdef const Timeline* timeline = &k.timelines.rows[member.timeline]
    cdef const Limit* limit = &k.limits.rows[timeline.limit_at]
    cdef uint32_t counted = k.limits.days[limit.day_at + k.day_of[start]].counted >> k.period_of[start]
    cdef int change = 0, i, n
    for i in range(member.periods):
        n = k.timelines.slot_counts[timeline.counter_at + start + i]
        k.timelines.slot_counts[timeline.counter_at + start + i] = n + sign
        if counted >> i & 1:
            change += period_share(limit, n + sign) - period_share(limit, n)
    return change


cdef inline int rivals_met(State k, const Member* member, int start) noexcept nogil:
    # What a RIVALLED member would add to its timeline's word.
    cdef int row = k.timelines.rows[member.timeline].counter_at + start, n = 0, i
    for i in range(member.periods):
        n += k.audiences.counts[row + i, member.pattern]
    return n


cdef int recount_rivals(State k, const Member* member, int start, int sign) noexcept nogil:
    # As `recount`, for a RIVALLED timeline. A member that is there is among its own rivals.
    cdef int row = k.timelines.rows[member.timeline].counter_at + start, n = rivals_met(k, member, start), i
    for i in range(member.periods):
        tell_rivals(k.audiences, row + i, member.pattern, sign)
    return n if sign > 0 else member.periods - n


cdef inline uint32_t shifted(State k, const Member* member, uint32_t word, int start, int sign) noexcept nogil:
    # A day's word once a member has come (sign 1) or gone (sign -1). A timeline's counters change too.
    cdef int period = k.period_of[start], at, i
    if member.mode == EXCLUSIVE:
        return word + sign * (member.pattern << period)
    if member.mode == TALLY:
        return word + sign * member.pattern
    if member.mode == COUNTED:
        return word + recount(k, member, start, sign)
    if member.mode == RIVALLED:
        return word + recount_rivals(k, member, start, sign)
    at = k.timelines.rows[member.timeline].counter_at + start
    for i in range(count_bits(member.pattern)):
        k.timelines.slot_counts[at + i] += sign
        word &= ~((<uint32_t>1) << (period + i))
        word |= (<uint32_t>(k.timelines.slot_counts[at + i] != 0)) << (period + i)
    return word


cdef inline void update_timelines(State k, const Unit* unit, int start, int sign) noexcept nogil:
    cdef const Member* member
    cdef const Limit* limit
    cdef Py_ssize_t day = k.day_of[start]
    cdef int period = k.period_of[start], m, g, change
    cdef size_t old, word
    for m in range(unit.member_at, unit.plain_end):
        member = &k.timelines.members[m]
        old = k.timelines.busy[member.word_at + day]
        word = old ^ (member.pattern << period)
        k.timelines.busy[member.word_at + day] = word
        k.cost.soft += k.timelines.tables[member.table + word] - k.timelines.tables[member.table + old]
    for m in range(unit.plain_end, unit.member_end):
        member = &k.timelines.members[m]
        word = shifted(k, member, k.timelines.busy[member.word_at + day], start, sign)
        k.timelines.busy[member.word_at + day] = word
        for g in range(k.timelines.rows[member.timeline].limit_at, k.timelines.rows[member.timeline].limit_end):
            limit = &k.limits.rows[g]
            change = day_change(k.limits, limit, day, word)
            k.limits.days[limit.day_at + day].value += change
            adjust_limit(k, g, change + sign * limit.fillable * member.periods)
