# Which unit to lift when a hard limit is exceeded.

cdef int gain_from_lifting(State k, int g, const Contributor* contributor) noexcept nogil:
    # How far lifting a placed contributor would lower a limit's total.
    cdef const Limit* limit = &k.limits.rows[g]
    cdef const Member* member
    cdef int start = k.units[contributor.unit].start, day = k.day_of[start], before = limit.over, after
    cdef uint32_t word
    if limit.measure >= BUILDING_CHANGES:
        update_room_costs(k, &k.lessons[contributor.row], -1)
        after = limit.over
        update_room_costs(k, &k.lessons[contributor.row], 1)
        return before - after
    member = &k.timelines.members[contributor.row]
    word = shifted(k, member, k.timelines.busy[member.word_at + day], start, -1)
    shifted(k, member, word, start, 1)
    return limit.fillable * member.periods - day_change(k.limits, limit, day, word)


cdef int cheapest_to_lift(State k, int g) noexcept nogil:
    # The unit whose lifting helps a broken limit at the least weight. If none helps, the lightest, priced over NEVER.
    cdef const Contributor* contributor
    cdef int64_t best = 2 * NEVER, price
    cdef int found = NONE, n_ties = 0, i, helps
    for i in range(k.limits.rows[g].contributor_at, k.limits.rows[g].contributor_end):
        contributor = &k.limits.contributors[i]
        if k.units[contributor.unit].start == NONE:
            continue
        k.moves += 1
        helps = min(gain_from_lifting(k, g, contributor), k.limits.rows[g].over)
        price = k.units[contributor.unit].weight
        price = price // helps if helps > 0 else price + NEVER
        if price < best:
            best, found, n_ties = price, contributor.unit, 1
        elif price == best:
            n_ties += 1
            if below(&k.random, n_ties) == 0:
                found = contributor.unit
    k.ejection.price = best
    return found


cdef void lift_until_feasible(State k) noexcept nogil:
    # Lift units, into the journal, until no rule is broken. That ends, since an empty timetable breaks none.
    cdef int v
    while k.cost.broken:
        v = cheapest_to_lift(k, bag_draw(k.limits.broken, &k.random))
        remember(k, v)
        lift(k, v)
