# An ejection chain: the paper's displacement, carried further and made one move. Force a unit into a slot, put what it
# ejects where that does the least harm, and so on. The move stands if it gets everything placed again at a price within
# the threshold.

cdef enum:
    MAX_DEPTH = 40  # units forced
    MAX_WAITING = 4  # units waiting at once
    DAY_SPARE = 3  # more of them when a whole day is cleared
    TABU = 4  # weight added to a forced unit, so that it is not the next to go
    MAX_NEIGHBOURS = 20  # lifted although nothing ejects them
    LEEWAY = 7  # temperatures by which the cost may pass the threshold on the way
    LEEWAY_RISES = 3  # and mean rises, so that it can when it is cold too
    EJECTION_STEPS = 4  # the price of an ejection is drawn from the lowest and its doublings

# In temperatures. Cheap ejections find long ways round at no cost; dear ones get everything placed in a tight week.
cdef double LOWEST_EJECTION = 0.8

# What a displacement must come to, if it is to stand.
cdef struct Bargain:
    int64_t ceiling  # of the guided cost
    int64_t unplaced
    int64_t hard_price  # to go back to
    int n_others  # the waiting units that are none of its business
    int spare  # units that may wait beyond MAX_WAITING


cdef inline int base_weight(State k, const Unit* unit) noexcept nogil:
    # A unit's weight while annealing: roughly, how hard it is to place again.
    return lessons_in(unit) + unit.span - 1 + TOO_MANY * is_vast(k.graph, unit)


cdef inline int64_t draw_ejection_price(State k, double temperature) noexcept nogil:
    cdef double price = ldexp(LOWEST_EJECTION * temperature, below(&k.random, EJECTION_STEPS))
    return <int64_t>max(1.0, min(price, ldexp(1, 40)))  # times any weight, within 64 bits


cdef inline int hardest_waiting(State k, int n_others) noexcept nogil:
    # Of those that this move has lifted. The compiler numbers the units from the easiest.
    cdef int u = NONE, i
    for i in range(n_others, k.waiting.size):
        u = max(u, k.waiting.items[i])
    return u


cdef inline void end_displacement(State k, bint accepted, int64_t hard_price) noexcept nogil:
    cdef int i, u
    if not accepted:
        undo(k)
    for i in range(k.journal.units.size):
        u = k.journal.units.items[i]
        k.units[u].weight = base_weight(k, &k.units[u])
    commit(k)
    k.cost.hard_price = hard_price


cdef inline Bargain open_bargain(State k, double temperature) noexcept nogil:
    cdef Bargain bargain
    bargain.ceiling = guided(&k.cost) + threshold(&k.random, temperature)
    bargain.unplaced, bargain.hard_price, bargain.spare = k.cost.unplaced, k.cost.hard_price, 0
    k.cost.hard_price = draw_ejection_price(k, temperature)
    return bargain


cdef inline bint is_struck(State k, const Bargain* bargain) noexcept nogil:
    if k.cost.unplaced == bargain.unplaced:
        return guided(&k.cost) <= bargain.ceiling
    return k.cost.unplaced < bargain.unplaced


cdef inline bint force_at_random(State k, int u) noexcept nogil:
    cdef int start = random_start(k, &k.units[u])
    cdef int64_t most = TOO_MANY * k.cost.hard_price
    if k.graph.n_crowds and begin_ejection(k, &k.units[u], start, most) > most:
        return False
    return force(k, u, start, True)


cdef inline bint resettle(State k, int u, int old, bint aimed, const Bargain* bargain, double heat) noexcept nogil:
    # Place a waiting unit, then what it ejects, and so on. It goes to its best start but `old` if `aimed`, or else to a
    # random one.
    cdef double leeway = LEEWAY * heat + LEEWAY_RISES * k.annealing.mean_rise
    cdef int n_others = bargain.n_others, n_neighbours = 0, depth
    cdef bint is_placed
    for depth in range(MAX_DEPTH):
        if k.units[u].crew and not finds_teachers(k, u, depth or old == NONE):
            return False
        if k.region.is_held[u]:
            is_placed = force(k, u, k.journal.starts[u], True)
        elif depth:
            is_placed = force_cheapest(k, u, NONE, heat)
        elif aimed:
            is_placed = force_cheapest(k, u, old, heat)
        else:
            is_placed = force_at_random(k, u)
        if not is_placed:
            return False
        k.units[u].weight += TABU
        lift_until_feasible(k)
        if is_struck(k, bargain):
            return True
        # There is no leeway to keep to if meetings are left out, since placing one more is worth any cost.
        if not bargain.unplaced and guided(&k.cost) - bargain.ceiling > leeway:
            return False
        if k.waiting.size == n_others:  # all placed, and only a little too dear
            lift_split_day(k)
        if k.waiting.size == n_others and n_neighbours < MAX_NEIGHBOURS:
            n_neighbours += 1
            lift_costly_neighbour(k)
        if not 0 < k.waiting.size - n_others <= MAX_WAITING + bargain.spare:
            return False
        u = hardest_waiting(k, n_others)
    return False


cdef bint try_displacement(State k, int u, bint aimed, double temperature) noexcept nogil:
    cdef Bargain bargain = open_bargain(k, temperature)
    cdef int old = k.units[u].start, timeline
    remember(k, u)
    bargain.n_others = k.waiting.size - (old == NONE)
    if old != NONE:
        timeline = timeline_paying_for_days(k, &k.units[u])
        lift(k, u)
        if timeline != NONE:
            clear_day(k, u, timeline, k.day_of[old])
            bargain.spare = DAY_SPARE
    cdef bint accepted = resettle(k, u, old, aimed, &bargain, temperature)
    end_displacement(k, accepted, bargain.hard_price)
    return accepted
