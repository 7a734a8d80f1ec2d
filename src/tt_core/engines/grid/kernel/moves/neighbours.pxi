# A move is often too dear only for what it does to others: a meeting is left alone, or beyond a new gap. A
# displacement then goes on with that one.

cdef enum:
    REACH = 2  # periods before and after a unit

cdef struct Neighbour:
    int unit
    int64_t gain


cdef inline int64_t leaving_gain(State k, const Unit* unit) noexcept nogil:
    # What a placed unit's timelines would save without it.
    cdef const Member* member
    cdef const Limit* limit
    cdef int day = k.day_of[unit.start], period = k.period_of[unit.start], m, g
    cdef size_t word
    cdef int64_t gain = 0
    for m in range(unit.member_at, unit.plain_end):
        member = &k.timelines.members[m]
        word = k.timelines.busy[member.word_at + day]
        gain += k.timelines.tables[member.table + word]
        gain -= k.timelines.tables[member.table + (word ^ member.pattern << period)]
    for m in range(unit.plain_end, unit.member_end):
        member = &k.timelines.members[m]
        if member.mode != EXCLUSIVE:
            continue
        word = k.timelines.busy[member.word_at + day] ^ member.pattern << period
        for g in range(k.timelines.rows[member.timeline].limit_at, k.timelines.rows[member.timeline].limit_end):
            limit = &k.limits.rows[g]
            if limit.measure != FREE_DAYS:
                gain -= limit_delta(&k.cost, limit, day_change(k.limits, limit, day, word))
    return gain


cdef inline void look_around(State k, const Unit* unit, int start, Neighbour* best) noexcept nogil:
    # At those near a start that share a teacher or students with the unit, and that the move has not touched.
    cdef int first = start - k.period_of[start], slot, w, v
    cdef uint64_t bits
    cdef Rows rows
    cdef int64_t gain
    for slot in range(max(first, start - REACH), min(first + k.n_periods, start + unit.span + REACH)):
        if k.graph.n_crowds and n_rivals(k.graph, k.graph.vertices[unit.vertex_at], slot) > TOO_MANY:
            continue
        rows = first_rows(k.graph, unit, slot)
        for w in range(rows.at, rows.end):
            bits = clashing(k.graph, w, slot)
            while bits:
                v = first_holder(k.graph, w, slot, bits)
                bits &= bits - 1
                if k.journal.units.index[v] == NONE and not k.region.is_held[v] and not is_vast(k.graph, &k.units[v]):
                    gain = leaving_gain(k, &k.units[v])
                    if gain > best.gain:
                        best.unit, best.gain = v, gain


cdef void lift_costly_neighbour(State k) noexcept nogil:
    # Of the last moved unit that has one, at its old start or its new. All that the move has lifted must be placed.
    cdef Neighbour best = Neighbour(NONE, 0)
    cdef int i, u
    for i in range(k.journal.units.size - 1, -1, -1):
        u = k.journal.units.items[i]
        if k.journal.starts[u] == NONE or k.units[u].start == NONE or k.journal.starts[u] == k.units[u].start:
            continue
        look_around(k, &k.units[u], k.journal.starts[u], &best)
        look_around(k, &k.units[u], k.units[u].start, &best)
        if best.unit != NONE:
            remember(k, best.unit)
            lift(k, best.unit)
            return
