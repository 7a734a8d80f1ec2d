# Trying a chain: build it, price its times, find it rooms, and only then move it.

cdef inline void shift_chain(State k) noexcept nogil:
    # Move it to its targets, rooms aside. The starts that it had become its targets.
    cdef Unit* unit
    cdef int i, start
    for i in range(k.chain.size):
        unit = &k.units[k.chain.units[i]]
        k.chain.starts[i] = unit.start
        leave(k, k.chain.units[i])
    for i in range(k.chain.size):
        unit = &k.units[k.chain.units[i]]
        start, unit.target = unit.target, k.chain.starts[i]
        enter(k, k.chain.units[i], start)


cdef bint finish_chain(State k, int64_t delta, int64_t allowed, bint keep_rooms) noexcept nogil:
    cdef int64_t before, ceiling = energy(&k.cost) + allowed - k.chain.at_stake, unfairness = k.staffing.ledgers.paid
    if k.annealing.sampling:
        if 0 < delta < k.cost.hard_price // 2 and k.annealing.n_rises < k.annealing.rises.shape[0]:
            k.annealing.rises[k.annealing.n_rises] = delta
            k.annealing.n_rises += 1
        return False
    if not assign_chain_rooms(k, allowed - delta, keep_rooms):
        return False
    before = energy(&k.cost)
    shift_chain(k)
    if CHECKED:
        delta += k.checks.planted_error + k.chain.size * k.checks.planted_drift + k.staffing.ledgers.paid - unfairness
        k.checks.faults += energy(&k.cost) - before != delta
    if energy(&k.cost) > ceiling and k.staffing.ledgers.rows.shape[0]:  # too dear once fairness is counted
        shift_chain(k)
        restore_rooms(k)
        return False
    return True


cdef bint try_any_chain(State k, int u, int target, int longest, bint keep_rooms, int64_t allowed) noexcept nogil:
    cdef int64_t delta
    if not build_chain(k, u, target, longest, keep_rooms):
        return False
    delta = price_starts(k)
    if delta == NEVER:
        return False
    if k.chain.spread == k.stamp:
        if targets_collide(k):
            return False
        delta += price_spread(k)
    else:
        if k.day_of[target] == k.day_of[k.units[u].start] and sides_collide(k):
            return False
        delta += price_timelines(k)
    if delta > allowed and is_beyond_rooms(k, k.chain.size, delta - allowed, NEVER):
        return False
    return finish_chain(k, delta, allowed, keep_rooms)


cdef inline bint is_symmetric_swap(State k, const Unit* unit, int target) noexcept nogil:
    # Trading places with itself, or with one of its symmetry class, would change nothing.
    cdef const Unit* other = &k.units[k.graph.holder[target * k.graph.n_vertices + k.graph.vertices[unit.vertex_at]]]
    return (other.start == target) & (other.symmetry == unit.symmetry)


cdef inline bint try_chain(State k, int u, int target, int longest, bint keep_rooms, int64_t allowed) noexcept nogil:
    # The common case: simple units between two slots. Each one's price does not depend on the others, so it is added
    # as the unit joins, and the chain is dropped once the sum passes the threshold. That loses little: a chain that
    # pays in the end is also proposed from the unit that gains.
    cdef Unit* unit = &k.units[u]
    cdef int done = 0, w, v, here, there
    cdef int64_t delta = 0, starts = 0, bound = 0, exact
    cdef uint64_t bits
    cdef Rows rows
    cdef bint paired = False
    if unit.start == target or is_symmetric_swap(k, unit, target):
        return False
    k.stamp += 1
    k.chain.units[0], k.chain.size, unit.mark, unit.target = u, 1, k.stamp, target
    while done < k.chain.size:
        unit = &k.units[k.chain.units[done]]
        done += 1
        if not unit.simple or is_vast(k.graph, unit):
            return try_any_chain(k, u, target, longest, keep_rooms, allowed)
        here, there = unit.start, unit.target
        starts += k.start_costs[unit.cost_row + there] - k.start_costs[unit.cost_row + here]
        delta += price_simple(k, unit)
        bound += unit.slack
        paired |= unit.pair_at != unit.pair_end
        if delta + starts > allowed and is_beyond_rooms(k, done, delta + starts - allowed, bound):
            if not paired or delta + starts - bound - pair_cost(k, unit, here) > allowed:
                return False
        rows = first_rows(k.graph, unit, there)
        for w in range(rows.at, rows.end):
            bits = clashing(k.graph, w, there)
            while bits:
                v = first_holder(k.graph, w, there, bits)
                bits &= bits - 1
                if k.units[v].mark != k.stamp and not join(k, v, here, longest):
                    return False
        if not follow_rooms(k, unit, longest, keep_rooms):
            return False
    exact = price_starts(k) if paired else starts
    if exact == NEVER:  # a partner has to move too
        return try_any_chain(k, u, target, longest, keep_rooms, allowed)
    delta += exact
    if delta > allowed and is_beyond_rooms(k, k.chain.size, delta - allowed, bound):
        return False
    if not keep_rooms and delta + least_room_price(k) > allowed:
        return False
    return finish_chain(k, delta, allowed, keep_rooms)
