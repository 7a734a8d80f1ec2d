# Chains through tied units. A tie is a hard pair that holds meetings on different days to one period, so neither can
# change its period alone. The chain takes the others along, and may then touch any number of days.

cdef inline bint suits_chain(State k, const Unit* unit, int start) noexcept nogil:
    # Whether a start is open, and goes with the targets of the unit's ties that are in the chain.
    cdef const Pair* pair
    cdef int i
    for i in range(unit.pair_at, unit.pair_at + unit.n_ties):
        pair = &k.pairs.rows[i]
        if k.units[pair.other].mark == k.stamp:
            if k.pairs.tables[pair.table + k.units[pair.other].target * k.n_slots + start]:
                return False
    return k.start_costs[unit.cost_row + start] != CLOSED


cdef bint follow_tie(State k, const Unit* mover, int v, int longest) noexcept nogil:
    # Bring v to the mover's new period: on its own day if that will do, or else on any that does.
    cdef const Unit* unit = &k.units[v]
    cdef int target = unit.start - k.period_of[unit.start] + k.period_of[mover.target], day, _i
    k.chain.spread = k.stamp
    if suits_chain(k, unit, target):
        return join(k, v, target, longest)
    day = below(&k.random, k.n_days)
    for _i in range(k.n_days):
        day = day + 1 if day + 1 < k.n_days else 0
        target = day * k.n_periods + k.period_of[mover.target]
        if suits_chain(k, unit, target):
            return join(k, v, target, longest)
    return False


cdef inline bint are_neighbours(ConflictGraph graph, int vertex, int other) noexcept nogil:
    cdef Rows rows = Rows(graph.word_bounds[vertex], graph.word_bounds[vertex + 1])
    cdef int w
    if graph.n_crowds:
        rows = rows_with_crowd(graph, vertex)
    for w in range(rows.at, rows.end):
        if graph.words[w].index == other >> 6 and (graph.words[w].bits >> (other & 63)) & 1:
            return True
    return False


cdef bint targets_collide(State k) noexcept nogil:
    # Units that go the same distance stay clear of each other. Any others may not.
    cdef const Unit* a
    cdef const Unit* b
    cdef int i, j, slot, vertex
    for i in range(1, k.chain.size):
        a = &k.units[k.chain.units[i]]
        for j in range(i):
            b = &k.units[k.chain.units[j]]
            if a.target - a.start == b.target - b.start:
                continue
            for slot in range(max(a.target, b.target), min(a.target + a.span, b.target + b.span)):
                vertex = k.graph.vertices[a.vertex_at + slot - a.target]
                if are_neighbours(k.graph, vertex, k.graph.vertices[b.vertex_at + slot - b.target]):
                    return True
                if b.crew and crew_is_against(k, b, slot - b.target, vertex):
                    return True
    return False


cdef void shift_timelines(State k, bint forward) noexcept nogil:
    # Move the chain in the timelines alone, to its targets or back. All leave before any comes.
    cdef const Unit* unit
    cdef int coming, i
    for coming in range(2):
        for i in range(k.chain.size):
            unit = &k.units[k.chain.units[i]]
            update_timelines(k, unit, unit.target if coming == forward else unit.start, 2 * coming - 1)


cdef int64_t price_spread(State k) noexcept nogil:
    # What price_timelines gives for two days, for any number: by making the change and taking it back. That is as
    # much work as a move for each unit, and is counted so.
    cdef int64_t before = energy(&k.cost), delta
    k.moves += k.chain.size - 1
    shift_timelines(k, True)
    delta = energy(&k.cost) - before
    shift_timelines(k, False)
    return delta
