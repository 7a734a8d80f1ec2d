# Where a teacher's days are a goal, moving one meeting mostly adds a day. A displacement lifts the rest with it.

cdef int timeline_paying_for_days(State k, const Unit* unit) noexcept nogil:
    # One of a unit's timelines whose days are a goal, or NONE.
    cdef int found = NONE, n_found = 0, m, g, t
    for m in range(unit.plain_end, unit.member_end):
        t = k.timelines.members[m].timeline
        for g in range(k.timelines.rows[t].limit_at, k.timelines.rows[t].limit_end):
            if k.limits.rows[g].measure == DAYS and k.limits.rows[g].price:
                n_found += 1
                found = t if below(&k.random, n_found) == 0 else found
    return found


cdef void clear_day(State k, int u, int timeline, int day) noexcept nogil:
    # Lift the others of u's timeline on a day: the day can then be freed, or traded for another, in one move.
    cdef int period, i, m, v
    for period in range(k.n_periods - k.units[u].span + 1):
        find_clashes(k, u, day * k.n_periods + period)
        for i in range(k.ejection.size):
            v = k.ejection.units[i]
            for m in range(k.units[v].plain_end, k.units[v].member_end):
                if k.timelines.members[m].timeline == timeline and not k.region.is_held[v]:
                    remember(k, v)
                    lift(k, v)


cdef void lift_split_day(State k) noexcept nogil:
    # Find the last unit that the move has left alone on a new day, and lift its teacher's others from the old one.
    cdef int n_waiting = k.waiting.size, i, u, timeline, day, old_day
    for i in range(k.journal.units.size - 1, -1, -1):
        u = k.journal.units.items[i]
        if k.journal.starts[u] == NONE or k.units[u].start == NONE:
            continue
        day, old_day = k.day_of[k.units[u].start], k.day_of[k.journal.starts[u]]
        timeline = timeline_paying_for_days(k, &k.units[u]) if day != old_day else NONE
        if timeline == NONE or not k.timelines.busy[timeline * k.n_days + old_day]:
            continue
        if count_bits(k.timelines.busy[timeline * k.n_days + day]) <= k.units[u].span:
            clear_day(k, u, timeline, old_day)
            if k.waiting.size > n_waiting:
                return
