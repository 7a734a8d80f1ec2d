# The displacement: put a lesson elsewhere, lift what is then in its way, and find those new places in turn.
#
# The rise that the move may have is drawn first. So at each step only what is still affordable is considered, and a
# move that cannot be accepted ends early. With no victims allowed, it is a plain move to any affordable place.

cdef enum:
    MOST_LIFTED = 64
    FIRST_VICTIMS = 3  # the most that a move's first lesson may have
    LATER_VICTIMS = 2


@cython.final
cdef class Displacement:
    cdef int32_t[MOST_LIFTED] lifted  # in the order in which they are put down again
    # What lifting each added to its limits, such as a gap in a day. That is forgiven while it waits, as it may return.
    cdef int64_t[MOST_LIFTED] refunds
    cdef int64_t refund  # of the one that is being put down
    cdef int64_t at_stake  # what the first lesson cost, beyond its floor
    cdef int n_lifted
    cdef int64_t ceiling  # of the felt cost, less the floors of the lessons that wait
    cdef double temperature
    cdef int longest  # the most victims of one move
    cdef double share  # of moves that may have victims
    cdef double room_share  # of moves that keep the time


cdef inline void wait(State k, int lesson) noexcept nogil:
    cdef int64_t refund = lift(k, lesson) if k.table.spots[lesson].option != NONE else 0
    refund = max(0, refund)
    k.chain.lifted[k.chain.n_lifted], k.chain.refunds[k.chain.n_lifted] = lesson, refund
    k.chain.n_lifted += 1
    k.chain.ceiling += refund - k.table.lessons[lesson].floor


cdef inline int64_t end_wait(State k, int turn) noexcept nogil:
    # Returns the most that the lesson may cost, beside its refund.
    k.chain.refund = k.chain.refunds[turn]
    k.chain.ceiling += k.table.lessons[k.chain.lifted[turn]].floor - k.chain.refund
    return k.chain.ceiling + k.chain.refund - felt_cost(k)


cdef inline void take_along(State k, int lesson) noexcept nogil:
    if k.table.spots[lesson].option != NONE and k.survey.weights[lesson] != LOCKED:
        if k.chain.n_lifted < MOST_LIFTED // 2:
            wait(k, lesson)


cdef void lift_ties(State k, int lesson) noexcept nogil:
    # Lessons that a rule ties to this one could only stand in its way, so they move with it.
    cdef int at
    for at in range(k.table.lessons[lesson].tie_at, k.table.lessons[lesson].tie_end):
        take_along(k, k.table.ties[at])


cdef bint settle(State k, int lesson, int option, int choice) noexcept nogil:
    # Put a lesson down and lift its victims. False if one of them may not move.
    cdef int at, n_timed = k.survey.victims.size, first = k.chain.n_lifted, broken
    quote_room(k, lesson, &k.table.choices[choice], k.table.options[option].time, True)
    if first + k.survey.victims.size > MOST_LIFTED:
        return False
    for at in range(k.survey.victims.size):
        if k.survey.weights[k.survey.victims.items[at]] == LOCKED:
            return False
    for at in range(k.survey.victims.size):
        wait(k, k.survey.victims.items[at])
    for at in range(first, first + n_timed):  # one that only lost its room may well stay at its time
        lift_ties(k, k.chain.lifted[at])
    broken = k.broken
    put(k, lesson, option, choice)
    k.survey.weights[lesson] = LOCKED
    if k.table.lessons[lesson].post != NONE and not evict_for(k, k.table.lessons[lesson].post):
        return False
    return k.broken <= broken


cdef bint put_down(State k, int turn, int spare, const Spot* was) noexcept nogil:
    # `was` is given for a move's first lesson, which must go elsewhere.
    cdef int lesson = k.chain.lifted[turn], index, choice, time, attempt
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef int64_t budget = end_wait(k, turn)
    if budget < own.floor:
        return False
    k.survey.bearable = budget - own.floor
    survey_times(k, lesson)
    if own.post != NONE:
        survey_team(k, lesson, was == NULL, ejection_price(k.survey.bearable))
    for attempt in range(3):
        index = any_option(k, lesson, budget, spare, was.option) if was else best_option(k, lesson, budget, spare)
        if index == NONE:
            return False
        time = k.table.options[own.option_at + index].time
        survey_neighbours(k, lesson, time)
        choice = best_room(k, lesson, time, budget - k.survey.prices[index], excess(spare - k.survey.victims.size))
        if choice != NONE:
            return settle(k, lesson, own.option_at + index, choice)
        k.survey.burdens[index] = LOCKED
    return False


cdef bint change_room(State k, int lesson, int spare, const Spot* was) noexcept nogil:
    cdef int64_t budget = end_wait(k, 0) - k.table.options[was.option].price
    k.survey.bearable = NEVER
    survey_neighbours(k, lesson, was.time)
    if k.table.lessons[lesson].post != NONE:
        budget -= booking_price(k.staffing, team_of(k, lesson))
    cdef int choice = any_room(k, lesson, was.time, budget, spare, was.choice)
    return choice != NONE and settle(k, lesson, was.option, choice)


cdef inline void begin_chain(State k, int lesson, int64_t rise) noexcept nogil:
    begin(k)
    k.chain.n_lifted, k.chain.ceiling = 0, felt_cost(k) + rise
    wait(k, lesson)
    k.chain.at_stake = k.chain.ceiling - rise - felt_cost(k)


cdef inline bint finish_chain(State k, bint going, int longest, int n_given) noexcept nogil:
    # The first lesson is down, if it is still `going`. The first `n_given` that were lifted are no victims.
    cdef int at, n_done = 1, spare
    while going and n_done < k.chain.n_lifted:
        spare = excess(longest + n_given - k.chain.n_lifted)
        going = put_down(k, n_done, min(spare, LATER_VICTIMS), NULL)
        n_done += 1
    for at in range(k.chain.n_lifted):
        k.survey.weights[k.chain.lifted[at]] = 1
    k.moves += n_done
    if going and felt_cost(k) <= k.chain.ceiling and k.broken <= k.journal.before.broken:
        return True
    undo(k)
    return False


cdef bint try_displacement(State k, int lesson, int64_t rise, int longest, bint same_time, bint tied) noexcept nogil:
    cdef Spot was = k.table.spots[lesson]
    cdef bint going
    begin_chain(k, lesson, rise)
    if tied:
        lift_ties(k, lesson)
    cdef int n_given = k.chain.n_lifted
    if same_time:
        going = change_room(k, lesson, min(longest, LATER_VICTIMS), &was)
    else:
        going = put_down(k, 0, min(longest, FIRST_VICTIMS), &was if was.option != NONE else NULL)
    return finish_chain(k, going, longest, n_given)


cdef bint try_group(State k, int lesson, int64_t rise) noexcept nogil:
    # Lessons that links hold together, be they goals or rules, could seldom get elsewhere one at a time.
    cdef Spot was = k.table.spots[lesson]
    cdef int at
    begin_chain(k, lesson, rise)
    for at in range(k.table.lessons[lesson].link_at, k.table.lessons[lesson].link_end):
        take_along(k, k.pairs.links[at].other)
    for at in range(k.chain.n_lifted):
        lift_ties(k, k.chain.lifted[at])
    cdef int n_given = k.chain.n_lifted
    cdef bint going = put_down(k, 0, min(k.chain.longest, FIRST_VICTIMS), &was)
    return finish_chain(k, going, k.chain.longest + n_given, n_given)
