# Which unit to visit. Late in a run most units cost nothing, and a move that gains must take along one that does.

cdef enum:
    COSTLESS = 40  # of 256 draws of a unit that has no part in any cost, those that stand


cdef inline bint is_costly(State k, const Unit* unit) noexcept nogil:
    # Whether a placed unit has a part in any cost. The quickest tests come first. A limit that has never been lower
    # does not count: many, such as the days of a teacher with few open slots, cannot be.
    cdef const Member* member
    cdef const Timeline* timeline
    cdef int day = k.day_of[unit.start], m, g
    cdef int64_t cost = k.start_costs[unit.cost_row + unit.start]
    for m in range(unit.member_at, unit.plain_end):
        member = &k.timelines.members[m]
        cost |= k.timelines.tables[member.table + k.timelines.busy[member.word_at + day]]
    if cost:
        return True
    for m in range(unit.plain_end, unit.member_end):
        timeline = &k.timelines.rows[k.timelines.members[m].timeline]
        for g in range(timeline.limit_at, timeline.limit_end):
            k.annealing.least_over[g] = min(k.annealing.least_over[g], excess(k.limits.rows[g].over))
            cost |= k.limits.rows[g].over > k.annealing.least_over[g]
    return cost != 0 or unit_slack(k, unit) > 0 or pair_cost(k, unit, unit.start) > 0


cdef inline int draw_unit(State k) noexcept nogil:
    cdef uint64_t bits
    cdef int u
    while True:
        bits = draw(&k.random)
        u = unit_in_window(k.region, bits)
        # Temperatures are derived from a fair sample.
        if bits >> 56 < COSTLESS or k.annealing.sampling or k.units[u].start == NONE or is_costly(k, &k.units[u]):
            return u
