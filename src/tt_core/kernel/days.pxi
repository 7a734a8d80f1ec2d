# Where a teacher's days are a goal, moving one meeting mostly adds a day. A displacement lifts the rest with it.

cdef int track_paying_for_days(State k, const Unit* unit) noexcept nogil:
    # One of a unit's tracks whose days are a goal, or NONE.
    cdef int found = NONE, n_found = 0, m, g, t
    for m in range(unit.plain_end, unit.member_end):
        t = k.members[m].track
        for g in range(k.tracks[t].gauge_at, k.tracks[t].gauge_end):
            if k.gauges[g].measure == DAYS and k.gauges[g].price:
                n_found += 1
                found = t if below(k, n_found) == 0 else found
    return found


cdef void clear_day(State k, int u, int track, int day) noexcept nogil:
    # Lift the others of u's track on a day: the day can then be freed, or traded for another, in one move.
    cdef int period, i, m, v
    for period in range(k.n_periods - k.units[u].span + 1):
        find_clashes(k, u, day * k.n_periods + period)
        for i in range(k.n_ejected):
            v = k.ejected[i]
            for m in range(k.units[v].plain_end, k.units[v].member_end):
                if k.members[m].track == track:
                    remember(k, v)
                    lift(k, v)


cdef void reunite(State k) noexcept nogil:
    # Find the last unit that the move has left alone on a new day, and lift its teacher's others from the old one.
    cdef int n_waiting = k.bag_size[WAITING], i, u, track, day, old_day
    for i in range(k.bag_size[JOURNAL] - 1, -1, -1):
        u = k.bag[JOURNAL, i]
        if k.old_start[u] == NONE or k.units[u].start == NONE:
            continue
        day, old_day = k.day_of[k.units[u].start], k.day_of[k.old_start[u]]
        track = track_paying_for_days(k, &k.units[u]) if day != old_day else NONE
        if track == NONE or not k.busy[track * k.n_days + old_day]:
            continue
        if count_bits(k.busy[track * k.n_days + day]) <= k.units[u].span:
            clear_day(k, u, track, old_day)
            if k.bag_size[WAITING] > n_waiting:
                return
