# Place everything: an unplaced lesson takes the place whose victims weigh least. Each time that it has to, it weighs
# more itself and that place looks worse to it, so the lessons that are hard to place come to stay.

cdef enum:
    WILD_TEAM = 8  # one lesson in so many chooses its team at the temperature of its own weight


@cython.final
cdef class Repair:
    cdef int32_t[::1] weights  # [lesson]
    cdef int32_t[::1] failures  # [option]

    def __init__(self, arrays):
        self.weights = np.ones(len(arrays.lessons), np.int32)
        self.failures = np.zeros(len(arrays.options), np.int32)


cdef int64_t lightest_room(State k, const Lesson* own, int time, int64_t exchange) noexcept nogil:
    cdef const Choice* choice
    cdef int at, n_in
    cdef Quote vacant = cheapest_room(k, own, time, NEVER, 0)
    cdef int64_t price, least = NEVER if vacant.burden else vacant.price
    for at in range(own.choice_at, own.choice_end):
        choice = &k.table.choices[choice_in_order(own, at)]
        price = room_price(k, own, choice)
        if price + exchange >= least:
            break
        n_in = crowd(k.rooms, choice, time)
        if n_in < SHUT and price + n_in * exchange < least:
            least = min(least, price + occupants(k, choice, time, False) * exchange)
    return least


cdef void insert(State k, int lesson, int64_t exchange) noexcept nogil:
    # `exchange` is the soft cost that one unit of weight is worth.
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Choice* rooms
    cdef int index, at, time, n_in, option = NONE, choice = NONE
    cdef int64_t score, least = NEVER
    cdef Quote quote
    survey_times(k, lesson)
    if own.post != NONE:
        k.staffing.noise = <double>exchange * (0.25 if below(&k.random, WILD_TEAM) else k.survey.weights[lesson])
        survey_team(k, lesson, True, exchange)
    while k.survey.victims.size:
        bag_pop(k.survey.victims)
    for index in range(own.n_options):
        at = own.option_at + index
        score = k.survey.prices[index] + k.survey.burdens[index] * exchange + below(&k.random, 2)
        score += k.repairing.failures[at] * exchange
        if score < least:
            score += lightest_room(k, own, k.table.options[at].time, exchange)
            if score < least:
                option, least = at, score
    time, least = k.table.options[option].time, NEVER
    survey_neighbours(k, lesson, time)
    for at in range(own.choice_at, own.choice_end):
        rooms = &k.table.choices[choice_in_order(own, at)]
        score, n_in = room_price(k, own, rooms), crowd(k.rooms, rooms, time)
        if score >= least:
            break
        if n_in < SHUT and score + (exchange if n_in > k.survey.victims.size else 0) < least:
            quote = quote_room(k, lesson, rooms, time, False)
            score = quote.price + quote.burden * exchange + below(&k.random, 2)
            if score < least:
                choice, least = choice_in_order(own, at), score
    quote_room(k, lesson, &k.table.choices[choice], time, True)
    cdef int n_unplaced = k.table.unplaced.size
    for at in range(k.survey.victims.size):
        lift(k, k.survey.victims.items[at])
    put(k, lesson, option, choice)
    while own.post != NONE:
        at = post_to_evict(k, own.post)
        if at == NONE:
            break
        lift(k, k.rosters.lesson_of[at])
    for at in range(own.limit_at, own.limit_end):
        relieve(k, k.limits.of_lessons[at], lesson)
    if k.table.unplaced.size >= n_unplaced:
        k.repairing.failures[option] += 1
        k.survey.weights[lesson] += k.survey.weights[lesson] < LOCKED // 2


cdef void relieve(State k, int index, int newcomer) noexcept nogil:
    # Lift lessons until a limit that is a rule holds: those that share a day with the newcomer first, and it last.
    cdef const Limit* limit = &k.limits.limits[index]
    cdef int at, other, time, chosen, rank, best
    while limit.price == RULE and k.limits.excess[index]:
        chosen, best = NONE, -1
        for at in range(limit.member_at, limit.member_end):
            other, time = lesson_in(k, k.limits.members[at]), k.table.spots[k.limits.members[at]].time
            if time == k.table.no_time:
                continue
            rank = 0 if other == newcomer else 1 + below(&k.random, 1024)
            if rank and newcomer != NONE and k.table.spots[newcomer].option != NONE:
                if (k.table.gaps[time, k.table.spots[newcomer].time] != FAR) != (DAYS <= limit.measure <= WEEKDAYS):
                    rank += 1024
            if rank > best:
                chosen, best = other, rank
        lift(k, chosen)


cdef void repair(State k, int64_t n_moves, int64_t exchange) noexcept nogil:
    cdef int at
    cdef int64_t until = k.moves + n_moves
    k.survey.bearable = NEVER
    for at in range(k.survey.weights.shape[0]):
        k.survey.weights[at] = k.repairing.weights[at]
    while (k.table.unplaced.size or k.broken) and k.moves < until:
        begin(k)
        for at in range(k.limits.limits.shape[0] if k.broken else 0):
            relieve(k, at, NONE)
        insert(k, bag_draw(k.table.unplaced, &k.random), exchange)
        k.moves += 1
        if k.table.unplaced.size < k.best.unplaced or k.best.broken:
            keep_if_best(k)
        if CHECKED:
            audit(k)
    keep_if_best(k)
    for at in range(k.survey.weights.shape[0]):
        k.repairing.weights[at], k.survey.weights[at] = k.survey.weights[at], 1
