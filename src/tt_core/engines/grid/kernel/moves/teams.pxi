# Teams for a waiting unit. Whenever a move is about to place a unit whose posts are wholly lifted, it chooses them
# anew.

cdef enum:
    DISOWN = 6  # one bid in so many of a unit lifts the rest of its posts, so that their teams can change
    TEAM_NOISE = 8  # the temperature of teams in a bid, on the scale of weights
    WILD_TEAM = 24  # one bid in so many chooses at the temperature of its own weight


cdef inline int64_t post_weight(State k, int p) noexcept nogil:
    cdef int64_t weight = 0
    cdef int i
    for i in range(k.crews.lesson_bounds[p], k.crews.lesson_bounds[p + 1]):
        weight += k.units[unit_of_post(k, i)].weight
    return weight


cdef inline int64_t weight_in_the_way(State k, int index, const Casting* casting, int start) noexcept nogil:
    # Of the units that have a lesson's students or these teachers. Only the last is kept from counting twice.
    cdef const Unit* unit = &k.units[k.lessons[index].unit]
    cdef int shared = k.crews.rows[unit.crew].vertex_at, last = NONE, i, j, vertex, v
    cdef int64_t weight = 0
    cdef uint64_t bits
    cdef Rows rows
    for i in range(k.lessons[index].length):
        rows = rows_of(k.graph, k.graph.vertices[shared + i], start + i)
        for j in range(rows.at, rows.end):
            bits = clashing(k.graph, j, start + i)
            while bits:
                v, bits = first_holder(k.graph, j, start + i, bits), bits & (bits - 1)
                weight, last = weight + k.units[v].weight * (v != last), v
        for j in range(casting.vertex_at, casting.vertex_end):
            vertex = k.graph.vertices[j]
            if k.graph.present[(start + i) * k.graph.n_words + (vertex >> 6)] >> (vertex & 63) & 1:
                v = k.graph.holder[(start + i) * k.graph.n_vertices + vertex]
                weight, last = weight + k.units[v].weight * (v != last), v
    return weight


cdef int64_t lesson_timing(State k, int index, const Casting* casting, int64_t ejection, int64_t best) noexcept nogil:
    # The least that a lesson pays at any start with one team, rooms and its students' timelines aside, up to `best`.
    cdef int u = k.lessons[index].unit, i, start
    cdef const Crew* crew = &k.crews.rows[k.units[u].crew]
    cdef bint aimed = u == k.crews.aimed_unit
    cdef int64_t price
    for i in range(1 if aimed else crew.n_starts):
        start = k.crews.aimed_start if aimed else k.starts[crew.start_at + i]
        price = k.start_costs[casting.cost_row + start] if casting.cost_row != NONE else 0
        if price == CLOSED:
            continue
        price += k.start_costs[crew.cost_row + start]
        if price < best:
            price += ejection * weight_in_the_way(k, index, casting, start)
        if price < best:
            best = min(best, price + members_price(k, casting.member_at, casting.plain_end, casting.member_end, start))
    return best


cdef int64_t timing_price(State k, int p, int team, int64_t ejection, int64_t cutoff) noexcept nogil:
    cdef int64_t price = 0
    cdef int i, lesson
    for i in range(k.crews.lesson_bounds[p], k.crews.lesson_bounds[p + 1]):
        lesson = k.crews.lessons[i]
        price += lesson_timing(k, lesson, casting_for(k, lesson, team), ejection, cutoff - price)
        if price >= cutoff:
            break
    return price


cdef inline int waiting_post(State k, int lesson) noexcept nogil:
    # The lesson's post, if none of it is placed.
    cdef int p = k.crews.post_of[lesson]
    return NONE if p == NONE or k.staffing.posts[p].n_placed else p


cdef int book_waiting(State k, const Unit* unit, int sign) noexcept nogil:
    # For a moment, so that the posts of a block see each other's teams. Returns how many of them have a choice.
    cdef int n_open = 0, lesson, p
    for lesson in range(unit.lesson_at, unit.lesson_end):
        p = waiting_post(k, lesson)
        if p != NONE:
            book_team(k.staffing, k.staffing.posts[p].team, sign)
            n_open += p < k.staffing.n_open
    return n_open


cdef void choose_teams(State k, int u, int start) noexcept nogil:
    # For a start or, if that is NONE, for the best. Each post of a block would take another to be the best, so without
    # a start they change only the teams that are over a limit.
    cdef const Unit* unit = &k.units[u]
    cdef bint freely = book_waiting(k, unit, 1) == 1 or start != NONE
    cdef int n = lessons_in(unit), first = below(&k.random, n), i, p
    k.crews.aimed_unit, k.crews.aimed_start = u if start != NONE else NONE, start
    for i in range(n):
        p = waiting_post(k, unit.lesson_at + (first + i) % n)
        if p == NONE or p >= k.staffing.n_open or p == k.staffing.given:
            continue
        if freely or tally_over(k.staffing, k.staffing.posts[p].team, True, False) != NONE:
            book_team(k.staffing, k.staffing.posts[p].team, -1)
            set_team(k, p, cheapest_team(k, p, NONE, k.cost.hard_price))
            book_team(k.staffing, k.staffing.posts[p].team, 1)
    k.crews.aimed_unit = NONE
    book_waiting(k, unit, -1)


cdef inline void staff(State k, int u) noexcept nogil:
    if k.staffing.n_open and k.units[u].crew:
        choose_teams(k, u, NONE)


cdef bint finds_teachers(State k, int u, bint choosing) noexcept nogil:
    # Whether a waiting unit's teams leave it a start, after choosing them anew if it may.
    if choosing:
        staff(k, u)
    return k.start_costs[k.units[u].cost_row + k.starts[k.units[u].start_at]] != CLOSED


cdef inline int random_crew_start(State k, int u) noexcept nogil:
    # Any that it could have with some teachers.
    cdef const Crew* crew = &k.crews.rows[k.units[u].crew]
    return k.starts[crew.start_at + below(&k.random, crew.n_starts)]


cdef void lift_post(State k, int p, bint journal) noexcept nogil:
    cdef int i, u
    for i in range(k.crews.lesson_bounds[p], k.crews.lesson_bounds[p + 1]):
        u = unit_of_post(k, i)
        if k.units[u].start != NONE:
            if journal:
                remember(k, u)
            lift(k, u)


cdef void evict_for(State k, int u, bint journal) noexcept nogil:
    # A unit has just been placed: lift posts until its tallies hold. Where two of its own collide, that lifts it again.
    cdef int lesson, q
    for lesson in range(k.units[u].lesson_at, k.units[u].lesson_end):
        while k.crews.post_of[lesson] != NONE:
            q = post_to_evict(k, k.crews.post_of[lesson])
            if q == NONE:
                break
            lift_post(k, q, journal)


cdef int64_t weight_to_evict(State k, int u) noexcept nogil:
    # What a waiting unit's teams would eject, wherever it went.
    cdef int64_t weight = 0
    cdef int lesson, p
    for lesson in range(k.units[u].lesson_at, k.units[u].lesson_end):
        p = waiting_post(k, lesson)
        if p != NONE:
            weight += eviction_weight(k, p, k.staffing.posts[p].team) // post_size(k, p)
    return weight


cdef inline int post_size(State k, int p) noexcept nogil:
    return k.crews.lesson_bounds[p + 1] - k.crews.lesson_bounds[p]


cdef void staff_for_bid(State k, int u) noexcept nogil:
    cdef const Unit* unit = &k.units[u]
    cdef int p = k.crews.post_of[unit.lesson_at + below(&k.random, lessons_in(unit))]
    cdef bint for_a_start = lessons_in(unit) > 1 and below(&k.random, 2)
    if p != NONE and p < k.staffing.n_open and not k.repairing.n_unseen and not below(&k.random, DISOWN):
        lift_post(k, p, False)
    k.staffing.noise = <double>k.cost.hard_price * (TEAM_NOISE if below(&k.random, WILD_TEAM) else unit.weight)
    choose_teams(k, u, random_crew_start(k, u) if for_a_start else NONE)
