# The search for a complete timetable. It lowers the weight of the unplaced units and broken limits, as in an auction:
# one of them is drawn, and if what is in its way weighs more, its own weight is raised until it can win. What is hard
# to satisfy thus comes to be kept, and no cycle lasts. Once that has not been enough for a while it turns patient: it
# looks deeper for a way that needs no bid, and raises weights more slowly.

cdef enum:
    UNIT_WEIGHT = 300  # of a lesson at first; the figures below are on this scale
    SPAN_WEIGHT = 75  # more, for each further period of it
    LIMIT_WEIGHT = 7  # low, so that rules on the week's shape bend until everything is placed
    MAX_WEIGHT = 1 << 22
    WINNER_BONUS = 11  # keeps a unit from being ejected straight back
    BID_NOISE = 50  # temperatures: of bids, and of the chains tried between them
    CHAIN_NOISE = 12
    UNIT_STEP = 5  # a losing bid closes one part in so many of the gap
    LIMIT_STEP = 4
    GROUP_PERCENT = 60  # of its weight that a limit must bid for a whole day or room
    LIMIT_TRIES = 45  # chains tried for a broken limit, for a waiting unit, and anywhere, at each step
    BLOCKER_TRIES = 6
    RANDOM_TRIES = 2
    REPAIR_CHAIN = 32
    FIRST_RESTART = 200  # steps for each unit until the first one
    RESTART_GROWTH = 3  # each later wait is so many times the steps so far
    PATIENCE = 30  # steps for each unit until it turns patient
    PATIENT_LIMIT_STEP = 30
    PATIENT_LIMIT_TRIES = 24
    LIMIT_DIVES = 2  # of those tries
    DIVE_DEPTH = 8  # units placed in turn
    DIVE_WIDTH = 2  # ejected units that may wait at once
    RANDOM_WALK = 6000  # one patient bid in so many gives way to a random start; more would unsettle a tight problem
    PAIRS_A_CHANCE = 12  # a unit has one such chance for so many hard pairs, as a large group has no other way out
    MOST_CHANCES = 3

cdef struct Repair:
    int64_t steps, next_restart
    int64_t fewest, fewest_before  # the least of unplaced + broken so far, and at the last restart
    int n_unseen  # units that the first pass has yet to try


cdef void reset_weights(State k, int per_lesson, int per_period, int of_limit) noexcept nogil:
    cdef int i
    for i in range(k.n_units):
        k.units[i].weight = lessons_in(&k.units[i]) * (per_lesson + per_period * (k.units[i].span - 1))
    for i in range(k.limits.rows.shape[0]):
        if k.limits.rows[i].weight:
            k.limits.rows[i].weight = of_limit
    k.cost.weighted = of_limit * k.cost.broken


cdef inline int weight_increase(int weight, int64_t rival, int step) noexcept nogil:
    return <int>min(1 + (rival - weight) // step, <int64_t>(MAX_WEIGHT - weight)) if rival >= weight else 0


cdef inline bint is_patient(State k) noexcept nogil:
    return k.repairing.steps > <int64_t>PATIENCE * k.n_units


cdef bint dive(State k, int u, int start, int64_t before) noexcept nogil:
    # Force a waiting unit in, then what it ejects, and so on. Keep that as soon as the energy, with the weights of the
    # ejected, is well under `before`; otherwise take back the whole journal.
    cdef int n_others = k.waiting.size - 1, _depth, i
    cdef int64_t weight
    for _depth in range(DIVE_DEPTH):
        if start == NONE:
            break
        find_clashes(k, u, start)
        if k.waiting.size - 1 - n_others + k.ejection.size > DIVE_WIDTH or not force(k, u, start, True):
            break
        weight = WINNER_BONUS
        for i in range(n_others, k.waiting.size):
            weight += k.units[k.waiting.items[i]].weight
        if energy(&k.cost) + weight * k.cost.hard_price < before:
            commit(k)
            return True
        if k.waiting.size == n_others:
            break
        u = k.waiting.items[k.waiting.size - 1]
        staff(k, u)
        start = best_start(k, u, k.journal.starts[u])
    undo(k)
    commit(k)
    return False


cdef bint try_dive(State k, int u) noexcept nogil:
    cdef const Unit* unit = &k.units[u]
    if unit.n_ties or not is_patient(k):
        return False
    return dive(k, u, random_start(k, unit), energy(&k.cost) + unit.weight * k.cost.hard_price)


cdef bint try_random_walk(State k, int u) noexcept nogil:
    # Units that rules hold together can outbid each other for ever where there is no room for them all, since leaving
    # would eject the whole group. Once one of them has been made to leave, the others follow it.
    cdef int n_chances = max(1, min((k.units[u].hard_end - k.units[u].pair_at) // PAIRS_A_CHANCE, <int>MOST_CHANCES))
    if not is_patient(k) or below(&k.random, RANDOM_WALK) >= n_chances:
        return False
    return force(k, u, random_start(k, &k.units[u]), False)


cdef void bid_as_party(State k, int u) noexcept nogil:
    # Its ties give up their starts too, and get them back if the bid loses. What is in the way is shared among them.
    cdef Unit* unit = &k.units[u]
    cdef bint won = False
    lift_party(k, u)
    cdef int start = best_party_start(k, u, NONE)
    cdef int64_t rival = k.ejection.price // k.cost.hard_price // (1 + unit.n_ties)
    if unit.crew:
        rival += weight_to_evict(k, u)
    if start != NONE:
        unit.weight += weight_increase(unit.weight, rival, UNIT_STEP)
        if rival < unit.weight + threshold(&k.random, BID_NOISE):
            won = force_party(k, u, start, min(unit.weight + WINNER_BONUS, <int>MAX_WEIGHT))
    if not won:
        undo(k)
    commit(k)


cdef void bid(State k, int u) noexcept nogil:
    cdef Unit* unit = &k.units[u]
    if unit.crew and k.staffing.n_open:
        staff_for_bid(k, u)
    if unit.n_ties:
        bid_as_party(k, u)
        return
    cdef int start = best_start(k, u, NONE)
    cdef int64_t rival = k.ejection.price // k.cost.hard_price + (weight_to_evict(k, u) if unit.crew else 0)
    if start != NONE:
        unit.weight += weight_increase(unit.weight, rival, UNIT_STEP)
        if rival < unit.weight + threshold(&k.random, BID_NOISE) and force(k, u, start, False):
            unit.weight = min(unit.weight + WINNER_BONUS, <int>MAX_WEIGHT)


cdef bint try_repair_chain(State k, int u, int start) noexcept nogil:
    return try_chain(k, u, start, REPAIR_CHAIN, False, threshold(&k.random, <double>k.cost.hard_price * CHAIN_NOISE))


cdef void move_blocker(State k, int u) noexcept nogil:
    # Try to move something that is in a waiting unit's way.
    cdef int v
    k.moves += 1
    find_clashes(k, u, random_start(k, &k.units[u]))
    if k.ejection.size:
        v = k.ejection.units[below(&k.random, k.ejection.size)]
        try_repair_chain(k, v, random_start(k, &k.units[v]))


cdef inline bint would_help(State k, const Limit* limit, const Contributor* contributor, int start) noexcept nogil:
    # False if moving the contributor alone would not lower the total. It is far quicker to tell than a chain's price.
    if limit.measure >= BUILDING_CHANGES or k.timelines.members[contributor.row].mode != EXCLUSIVE:
        return True
    cdef const Member* member = &k.timelines.members[contributor.row]
    cdef int old = k.units[contributor.unit].start, day = k.day_of[old], day2 = k.day_of[start]
    cdef uint32_t word = k.timelines.busy[member.word_at + day] ^ member.pattern << k.period_of[old]
    cdef uint32_t word2 = word if day == day2 else k.timelines.busy[member.word_at + day2]
    cdef uint32_t periods = member.pattern << k.period_of[start]
    if word2 & periods == periods:
        return False
    cdef int left = day_change(k.limits, limit, day, word) if day != day2 else 0
    return left + day_change(k.limits, limit, day2, word2 | periods) < 0


cdef bint try_other_room(State k, int index) noexcept nogil:
    cdef const Lesson* lesson = &k.lessons[index]
    cdef int c = lesson.choice_at + below(&k.random, lesson.choice_end - lesson.choice_at)
    return try_room(k, index, c, threshold(&k.random, <double>k.cost.hard_price * CHAIN_NOISE), room_slack(k, lesson))


cdef bint mend_limit(State k, const Limit* limit) noexcept nogil:
    # Try to bring a broken limit within its maximum by moves that leave nothing unplaced.
    cdef const Contributor* contributor
    cdef int n = limit.contributor_end - limit.contributor_at, i, u, start
    cdef int64_t before
    cdef bint patient = is_patient(k)
    for i in range(PATIENT_LIMIT_TRIES if patient else LIMIT_TRIES):
        contributor = &k.limits.contributors[limit.contributor_at + below(&k.random, n)]
        u = contributor.unit
        start = random_start(k, &k.units[u])
        k.moves += 1
        if not contributes(k, limit, contributor):
            continue
        if patient and i >= PATIENT_LIMIT_TRIES - LIMIT_DIVES:
            before = energy(&k.cost)
            remember(k, u)
            lift(k, u)
            dive(k, u, start, before)
        elif limit.measure >= BUILDING_CHANGES and below(&k.random, 2):
            try_other_room(k, contributor.row)
        elif would_help(k, limit, contributor, start):
            try_repair_chain(k, u, start)
        if limit.over <= 0:
            return True
    return False


cdef void bid_for_limit(State k, int g) noexcept nogil:
    # To have one of its units lifted or, if no one alone would help, a group of them.
    cdef Limit* limit = &k.limits.rows[g]
    cdef int u = cheapest_to_lift(k, g), group = NONE, more
    cdef int64_t rival = k.ejection.price
    if rival >= NEVER:
        group = light_group(k, limit)
        if group == NONE:
            return
        rival = k.ejection.price * GROUP_PERCENT // 100
    more = weight_increase(limit.weight, rival, PATIENT_LIMIT_STEP if is_patient(k) else LIMIT_STEP)
    limit.weight += more
    k.cost.weighted += <int64_t>more * limit.over
    if rival >= limit.weight:
        return
    if group == NONE:
        lift(k, u)
    else:
        lift_group(k, limit, group)


cdef void repair_step(State k) noexcept nogil:
    cdef int n_waiting = k.waiting.size, pick = below(&k.random, n_waiting + k.limits.broken.size), _i, u, g
    if pick < n_waiting:
        u = k.waiting.items[pick]
        for _i in range(BLOCKER_TRIES):
            move_blocker(k, u)
        if not try_random_walk(k, u) and not try_dive(k, u):
            bid(k, u)
    else:
        g = k.limits.broken.items[pick - n_waiting]
        if not mend_limit(k, &k.limits.rows[g]):
            bid_for_limit(k, g)
    for _i in range(RANDOM_TRIES if k.cost.unplaced or k.cost.broken else 0):
        u = below(&k.random, k.n_units)
        k.moves += 1
        if k.units[u].start != NONE:
            try_repair_chain(k, u, random_start(k, &k.units[u]))


cdef void keep_feasible_part(State k) noexcept nogil:
    # Only a timetable that breaks no rule is worth keeping, so see what this one comes to once it breaks none.
    k.repairing.fewest = k.cost.unplaced + k.cost.broken
    lift_until_feasible(k)
    keep_if_best(k)
    undo(k)
    commit(k)


cdef void restart_repair(State k) noexcept nogil:
    # If it got nowhere since the last time, forget the weights and the timetable: that is the way out of a stall. The
    # waits grow fast, since a tight problem is solved only once its weights have had long to settle.
    cdef int u, n_starts
    cdef bint is_gaining = k.repairing.fewest < k.repairing.fewest_before
    k.repairing.fewest_before = k.repairing.fewest
    k.repairing.next_restart += FIRST_RESTART * k.n_units + RESTART_GROWTH * k.repairing.steps
    if is_gaining:
        return
    for u in range(k.n_units if k.repairing.steps else 0):
        if k.units[u].start != NONE:
            lift(k, u)
    reset_weights(k, UNIT_WEIGHT, SPAN_WEIGHT, LIMIT_WEIGHT)
    for u in range(k.n_units):  # ejecting a unit that has nowhere else to go only comes back
        n_starts = k.units[u].n_starts
        k.units[u].weight += min(k.units[u].weight, <int>MAX_WEIGHT // 32) * 16 // (n_starts * n_starts)
    k.repairing.n_unseen = k.n_units


cdef void repair(State k, int64_t n_moves) noexcept nogil:
    cdef int64_t end = k.moves + n_moves
    while (k.cost.unplaced or k.cost.broken) and k.moves < end:
        if k.repairing.steps == k.repairing.next_restart:
            restart_repair(k)
        k.repairing.steps += 1
        if k.repairing.n_unseen:  # one pass over all, the hardest first
            k.repairing.n_unseen -= 1
            if k.units[k.repairing.n_unseen].start == NONE:
                bid(k, k.repairing.n_unseen)
        else:
            repair_step(k)
        keep_if_best(k)
        if not k.repairing.n_unseen and k.cost.unplaced + k.cost.broken < k.repairing.fewest:
            keep_feasible_part(k)
        if CHECKED:
            audit(k, False)
