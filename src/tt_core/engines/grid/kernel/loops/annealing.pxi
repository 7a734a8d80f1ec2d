# The annealing loop. It visits a random unit and proposes a few moves of one kind for it: going on with one unit keeps
# its data in the cache and the processor's branch predictions right, which is worth about a third in speed.

cdef enum:
    BATCH = 7  # proposals in a visit
    STRIDE = 1031  # a prime above any number of starts, so that stepping by it repeats none
    COOLING_STEP = 256  # proposals at one temperature
    KEEP_ROOMS = 20  # of 256 chains, those that take their rooms along, pushing back whoever has them
    NEARBY = 224  # of 256 visits to a long list of rooms, those that keep to the buildings of its neighbours
    AIMED = 128  # of 256 displacements

# What a kind of move has lately taken off the cost, and in how many moves.
cdef struct Returns:
    double gain, moves

cdef double FADING = 0.998  # of Returns, at each cooling step
cdef double RAREST = 0.1  # the least share of displacements that is wanted
cdef double FAVOUR = 4  # on a displacement's gain, since it also crosses ridges that no chain can

cdef struct Mix:
    int displacements, rooms  # of 1,024 visits, those below each bound are of its kind; the rest try chains
    int wanted  # of those displacements, how many are tried; the others give way to chains
    int chain  # the most units in one


@cython.final
cdef class Annealing:
    cdef Mix mix
    cdef int32_t[::1] least_over  # [limit]: the lowest excess that it has been seen to have
    cdef bint sampling  # moves are priced, and not made
    cdef bint is_stressed  # prices are not the true ones: see stress.pxi
    cdef int64_t[::1] rises  # the uphill deltas among those
    cdef int n_rises
    cdef double mean_rise
    cdef Returns chains, displacements, handovers
    cdef double handovers_due  # in moves

    def __init__(self, arrays):
        self.least_over = np.full(len(arrays.limits), 1 << 30, np.int32)


cdef inline void count_move(State k, bint made) noexcept nogil:
    k.moves += 1
    if k.annealing.is_stressed:
        return
    if made:
        keep_if_best(k)
    if CHECKED:
        audit(k, False)


cdef inline void visit_starts(State k, int u, int longest, bint keep_rooms, double temperature) noexcept nogil:
    cdef const Unit* unit = &k.units[u]
    cdef int at = below(&k.random, unit.n_starts), stride = STRIDE % unit.n_starts, _i
    cdef int64_t allowed
    for _i in range(min(unit.n_starts, <int>BATCH)):
        allowed = threshold(&k.random, temperature) + k.chain.at_stake
        count_move(k, try_chain(k, u, k.starts[unit.start_at + at], longest, keep_rooms, allowed))
        at += stride
        at -= unit.n_starts if at >= unit.n_starts else 0


cdef inline void visit_likely_starts(State k, int u, int longest, bint keep_rooms, double temperature) noexcept nogil:
    # For a simple unit: every start gets a threshold, and chains are tried only where its own share is within it.
    cdef const Unit* unit = &k.units[u]
    cdef const float* noise = &NOISE[below(&k.random, N_QUANTILES)]
    cdef double slack = unit_slack(k, unit) + start_price(k, unit, unit.start) + k.chain.at_stake
    cdef Py_ssize_t n = 0, i, _i, start, drawn
    cdef int64_t allowed
    cdef bint made = False
    survey_timelines(k, unit, True)
    for i in range(unit.n_starts):
        start = k.starts[unit.start_at + i]
        k.survey.starts[n] = i
        n += (surveyed(k, unit, start) <= slack + temperature * noise[i]) & (not is_symmetric_swap(k, unit, start))
    for _i in range(min(n, <int>BATCH)):
        drawn = below(&k.random, n)
        i = k.survey.starts[drawn]
        n -= 1
        k.survey.starts[drawn] = k.survey.starts[n]
        allowed = <int64_t>min(temperature * noise[i], <double>(NEVER // 4)) + k.chain.at_stake
        made = try_chain(k, u, k.starts[unit.start_at + i], longest, keep_rooms, allowed)
        if made:
            break
    k.moves += unit.n_starts - 1
    count_move(k, made)


cdef inline void visit_rooms(State k, int index, double temperature) noexcept nogil:
    cdef const Lesson* lesson = &k.lessons[index]
    cdef int n = lesson.choice_end - lesson.choice_at, at, i
    cdef int32_t[BATCH] choices  # copied, since a try may look for another lesson's nearby rooms
    cdef int64_t slack = room_slack(k, lesson)
    cdef bint is_away = lesson.home != NONE and lesson.choice != lesson.home, made
    find_near(k, lesson, lesson.start)
    cdef bint is_nearby = not is_away and find_nearby(k, lesson) and below(&k.random, 256) < NEARBY
    n = k.nearby.size if is_nearby else n
    at = below(&k.random, n)
    if is_away:
        at = lesson.home - lesson.choice_at
    for i in range(min(n, <int>BATCH)):
        choices[i] = k.nearby.choices[at] if is_nearby else lesson.choice_at + at
        at = at + 1 if at + 1 < n else 0
    for i in range(min(n, <int>BATCH)):
        made = try_room(k, index, choices[i], threshold(&k.random, temperature), slack)
        count_move(k, made)
        if made:
            return


cdef inline void credit(Returns* returns, int64_t fall, int64_t moves) noexcept nogil:
    returns.gain += max(0, fall)
    returns.moves += moves


cdef inline void adapt_mix(State k, Mix* mix) noexcept nogil:
    # Where teachers' days are a goal a displacement takes as long as ten chains, and often gains less than they would.
    cdef Returns* ours = &k.annealing.displacements
    cdef Returns* theirs = &k.annealing.chains
    cdef double worth = FAVOUR * ours.gain * theirs.moves, rival = theirs.gain * ours.moves
    mix.wanted = mix.displacements
    if worth < rival and not k.cost.unplaced:  # no other move places anything
        mix.wanted -= <int>(mix.displacements * (1 - max(RAREST, worth / rival)))
    ours[0] = Returns(FADING * ours.gain, FADING * ours.moves)
    theirs[0] = Returns(FADING * theirs.gain, FADING * theirs.moves)


cdef inline void visit(State k, const Mix* mix, double temperature) noexcept nogil:
    cdef uint64_t bits = draw(&k.random)
    cdef int u = draw_unit(k), kind = (bits >> 32) & 1023, coin = (bits >> 42) & 255
    cdef const Unit* unit = &k.units[u]
    cdef int64_t soft = k.cost.soft, moves = k.moves
    if kind < mix.wanted:
        if k.cost.unplaced and bits >> 63:
            u = bag_draw(k.waiting, &k.random)
        if k.units[u].n_ties:
            count_move(k, try_party_displacement(k, u, coin < AIMED, temperature))
        else:
            count_move(k, try_displacement(k, u, coin < AIMED, temperature))
        credit(&k.annealing.displacements, soft - k.cost.soft, k.moves - moves)
    elif unit.start == NONE:
        k.moves += 1
    elif mix.displacements <= kind < mix.rooms or (unit.n_starts == 1 and not k.annealing.sampling):
        visit_rooms(k, unit.lesson_at + scaled(bits >> 50, 13, lessons_in(unit)), temperature)
    else:
        k.chain.at_stake = fairness_at_stake(k, unit) if unit.crew else 0
        if unit.simple and not k.annealing.sampling:
            visit_likely_starts(k, u, mix.chain, coin < KEEP_ROOMS, temperature)
        else:
            visit_starts(k, u, mix.chain, coin < KEEP_ROOMS, temperature)
        credit(&k.annealing.chains, soft - k.cost.soft, k.moves - moves)


cdef double anneal(State k, int64_t n_moves, double hot, double cold, Mix* mix) noexcept nogil:
    # Returns the mean soft cost on the way.
    cdef int64_t first = k.moves, n_steps = 0, step_end
    cdef double total = 0, temperature
    while k.moves < first + n_moves and (k.best.soft or k.best.unplaced):
        temperature = hot * pow(cold / hot, <double>(k.moves - first) / n_moves)
        step_end = min(k.moves + COOLING_STEP, first + n_moves)
        adapt_mix(k, mix)
        k.staffing.noise = BLUR * temperature
        while k.moves < step_end:
            visit(k, mix, temperature)
        if k.staffing.n_open:
            hand_over(k, COOLING_STEP, temperature)
        total += k.cost.soft
        n_steps += 1
    k.chain.at_stake = 0
    return total / n_steps if n_steps else k.cost.soft
