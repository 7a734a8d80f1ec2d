# The paper's displacement, carried further and made one move: force a unit into a slot, put what it ejects where that
# does the least harm, and so on. The move stands if it gets everything placed again at a price within the threshold.

cdef enum:
    MAX_DEPTH = 40  # units forced
    MAX_ADRIFT = 3  # units waiting at once
    DAY_SPARE = 3  # more of them when a whole day is cleared
    TABU = 4  # weight added to a forced unit, so that it is not the next to go
    LEEWAY = 7  # temperatures by which the cost may pass the threshold on the way
    EJECTION_STEPS = 4  # the price of an ejection is drawn from the lowest and its doublings

# In temperatures. Cheap ejections find long ways round at no cost; dear ones get everything placed in a tight week.
cdef double LOWEST_EJECTION = 0.6


cdef inline int bulk(const Unit* unit) noexcept nogil:
    # A unit's weight while annealing: roughly, how hard it is to place again.
    return lessons_in(unit) + unit.span - 1


cdef inline int64_t draw_ejection_price(State k, double temperature) noexcept nogil:
    cdef double price = ldexp(LOWEST_EJECTION * temperature, below(k, EJECTION_STEPS))
    return <int64_t>max(1.0, min(price, ldexp(1, 40)))  # times any weight, within 64 bits


cdef inline int hardest_waiting(State k, int n_others) noexcept nogil:
    # Of those that this move has set adrift. The compiler numbers the units from the easiest.
    cdef int u = NONE, i
    for i in range(n_others, k.bag_size[WAITING]):
        u = max(u, k.bag[WAITING, i])
    return u


cdef bint try_displacement(State k, int u, bint aimed, double temperature) noexcept nogil:
    # The first unit goes to its best other start if `aimed`, or else to a random one.
    cdef int64_t ceiling = k.soft + threshold(k, temperature), missing = k.missing, hard_price = k.hard_price
    cdef int old = k.units[u].start, spare = 0, n_others, track, start, i
    cdef bint accepted = False
    k.hard_price = draw_ejection_price(k, temperature)
    remember(k, u)
    n_others = k.bag_size[WAITING] - (old == NONE)
    if old != NONE:
        track = track_paying_for_days(k, &k.units[u])
        lift(k, u)
        if track != NONE:
            clear_day(k, u, track, k.day_of[old])
            spare = DAY_SPARE
    start = best_start(k, u, old) if aimed else random_start(k, &k.units[u])
    for i in range(MAX_DEPTH):
        if not force(k, u, start, True):
            break
        k.units[u].weight += TABU
        mend(k)
        accepted = k.missing < missing or (k.missing == missing and k.soft <= ceiling)
        # There is no leeway to keep to if meetings are left out, since placing one more is worth any cost.
        if accepted or (not missing and k.soft - ceiling > LEEWAY * temperature):
            break
        if k.bag_size[WAITING] == n_others:  # all placed, and only a little too dear
            reunite(k)
        if not 0 < k.bag_size[WAITING] - n_others <= MAX_ADRIFT + spare:
            break
        u = hardest_waiting(k, n_others)
        start = best_start(k, u, NONE)
    if not accepted:
        take_back(k)
    for i in range(k.bag_size[JOURNAL]):
        u = k.bag[JOURNAL, i]
        k.units[u].weight = bulk(&k.units[u])
    forget(k)
    k.hard_price = hard_price
    return accepted
