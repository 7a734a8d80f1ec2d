# Teams. A lesson that a move has lifted chooses its team and its time together. The handover is a displacement that
# begins by giving one another team: whoever then has no room in their load or their week chooses in turn.

cdef enum:  # of 256
    HANDOVERS = 80  # visits of a lesson that has a choice of teams
    ANY_TEAM = 96  # handovers that take a random team, and not the cheapest other one
    TRADES = 128  # those that eject for a goal on loads too


cdef inline int64_t post_weight(State k, int p) noexcept nogil:
    return k.survey.weights[k.rosters.lesson_of[p]]


cdef void spread_teachers(State k, const Lesson* own, int team, int64_t* burdens) noexcept nogil:
    # Add the weights of a team's other lessons to the options that they overlap.
    cdef const Duty* duty
    cdef const Spot* spot
    cdef int n_words = (own.n_options + 63) >> 6, at, shadow, weight
    for at in range(k.staffing.teams[team].duty_at, k.staffing.teams[team].duty_end):
        duty = &k.staffing.duties[at]
        for shadow in range(k.rosters.bounds[duty.teacher], k.rosters.bounds[duty.teacher + 1]):
            spot = rival_spot(k, duty, shadow)
            if spot:
                weight = k.survey.weights[k.rosters.shadows[shadow].lesson]
                spread(burdens, &k.table.masks[own.masks_at + spot.time * n_words], n_words, weight)


cdef int64_t timing_price(State k, int p, int team, int64_t ejection, int64_t cutoff) noexcept nogil:
    # After survey_times. Rooms and limits are left out, as they are there.
    cdef const Lesson* own = &k.table.lessons[k.rosters.lesson_of[p]]
    cdef int64_t price
    cdef int index
    for index in range(own.n_options):
        k.rosters.burdens[index] = k.survey.burdens[index]
    spread_teachers(k, own, team, &k.rosters.burdens[0])
    for index in range(own.n_options):
        price = option_price(k, team, index)
        if price != CLOSED:
            cutoff = min(cutoff, price + k.survey.prices[index] + ejection * k.rosters.burdens[index])
    return cutoff


cdef void survey_team(State k, int lesson, bint choosing, int64_t ejection) noexcept nogil:
    # After survey_times: let a lesson choose its team, if it may, and add what that team brings to the survey.
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef int team = k.staffing.posts[own.post].team, index
    cdef int64_t price
    if choosing and own.post < k.staffing.n_open and own.post != k.staffing.given:
        team = cheapest_team(k, own.post, NONE, ejection)
        set_team(k, own.post, team)
    cdef int64_t booking = booking_price(k.staffing, team)
    spread_teachers(k, own, team, &k.survey.burdens[0])
    for index in range(own.n_options):
        price = option_price(k, team, index)
        k.survey.prices[index] += NEVER // 2 if price == CLOSED else price + booking


cdef void survey_teachers(State k, int team, int time) noexcept nogil:
    # The part of survey_neighbours that is about a team's other lessons.
    cdef const Duty* duty
    cdef const Spot* spot
    cdef int at, shadow, gap
    for at in range(k.staffing.teams[team].duty_at, k.staffing.teams[team].duty_end):
        duty = &k.staffing.duties[at]
        for shadow in range(k.rosters.bounds[duty.teacher], k.rosters.bounds[duty.teacher + 1]):
            spot = rival_spot(k, duty, shadow)
            gap = k.table.gaps[time, spot.time] if spot else FAR
            if gap < 0:
                bag_add(k.survey.victims, k.rosters.shadows[shadow].lesson)
            elif gap < k.table.most_travel and gap != FAR:
                note_near(k.survey, k.rosters.shadows[shadow].lesson, gap, RULE)


cdef bint evict_for(State k, int p) noexcept nogil:
    # A move has just put a post's lesson down: lift posts until its tallies hold. False if one of them may not move.
    cdef int q = post_to_evict(k, p)
    while q != NONE:
        if post_weight(k, q) == LOCKED or k.chain.n_lifted > min(k.chain.longest, MOST_LIFTED // 2):
            return False
        wait(k, k.rosters.lesson_of[q])
        q = post_to_evict(k, p)
    return True


cdef bint try_handover(State k, int lesson, int64_t rise) noexcept nogil:
    cdef uint64_t bits = draw(&k.random)
    cdef int p = k.table.lessons[lesson].post, longest = k.chain.longest
    begin_chain(k, lesson, rise)
    if (bits & 255) < ANY_TEAM:
        set_team(k, p, other_team(k, p))
    else:
        k.survey.bearable = NEVER
        survey_times(k, lesson)
        set_team(k, p, cheapest_team(k, p, k.staffing.posts[p].team, ejection_price(rise)))
    k.staffing.given, k.staffing.trading = p, (bits >> 8 & 255) < TRADES
    cdef bint accepted = finish_chain(k, put_down(k, 0, min(longest, LATER_VICTIMS), NULL), longest, 1)
    k.staffing.given, k.staffing.trading = NONE, False
    return accepted


cdef inline int64_t ejection_price(int64_t budget) noexcept nogil:
    # So dear that a team with fewer victims comes first, and yet small enough to multiply by any weight.
    return 1 + max(0, min(budget, <int64_t>1 << 32))
