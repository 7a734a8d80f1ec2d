# Going to a given timetable, or to as much of it as keeps the rules, and copying the present one out.

cdef void place_if_clear(State k, int u, int start, bint rooms_as_given) noexcept nogil:
    # Each lesson takes its next_choice or, unless `rooms_as_given`, any free one.
    cdef const Unit* unit = &k.units[u]
    cdef const Lesson* lesson
    cdef int i, j, c
    if k.start_costs[unit.cost_row + start] == CLOSED:
        return
    find_clashes(k, u, start)
    if k.ejection.size or (unit.crew and is_over_a_tally(k, unit)):
        return
    k.room_costs.n_near = 0
    for i in range(unit.lesson_at, unit.lesson_end):
        lesson = &k.lessons[i]
        c = lesson.next_choice
        if c == NONE or price_if_free(k, lesson, c, start, NEVER) == NEVER:
            c = NONE if rooms_as_given else cheapest_free(k, lesson, start, NEVER - 1)
        if c == NONE:
            for j in range(unit.lesson_at, i):
                release_rooms(k, j)
            return
        take_rooms(k, i, c, start)
    enter(k, u, start)
    count_placed(k, u, True)
    if unit.crew:
        count_crew(k, u, 1)


cdef bint is_over_a_tally(State k, const Unit* unit) noexcept nogil:
    # Whether a waiting unit's teams would break a rule.
    cdef bint found = False
    cdef int lesson, p
    book_waiting(k, unit, 1)
    for lesson in range(unit.lesson_at, unit.lesson_end):
        p = waiting_post(k, lesson)
        found |= p != NONE and tally_over(k.staffing, k.staffing.posts[p].team, True, False) != NONE
    book_waiting(k, unit, -1)
    return found


cdef bint lacks_a_team(State k, int u, const int32_t[::1] choices) noexcept nogil:
    cdef int lesson, p
    for lesson in range(k.units[u].lesson_at, k.units[u].lesson_end):
        p = waiting_post(k, lesson)
        if p != NONE and p < k.staffing.n_open and choices[k.lessons.shape[0] + p] == NONE:
            return True
    return False


cdef bint is_as_given(State k, int u, const int32_t[::1] starts, const int32_t[::1] choices) noexcept nogil:
    cdef int lesson, p
    for lesson in range(k.units[u].lesson_at, k.units[u].lesson_end):
        p = k.crews.post_of[lesson] if k.units[u].crew else NONE
        if k.lessons[lesson].choice != choices[lesson]:
            return False
        if 0 <= p < k.staffing.n_open and k.staffing.posts[p].team != choices[k.lessons.shape[0] + p]:
            return False
    return k.units[u].start == starts[u]


cdef void load(State k, const int32_t[::1] starts, const int32_t[::1] choices) noexcept nogil:
    cdef int u, i, turn
    for u in range(k.n_units):
        if k.units[u].start != NONE and not is_as_given(k, u, starts, choices):
            lift(k, u)
    for i in range(k.lessons.shape[0]):
        k.lessons[i].next_choice = choices[i]
    for i in range(k.staffing.n_open):
        if choices[k.lessons.shape[0] + i] != NONE:
            set_team(k, i, choices[k.lessons.shape[0] + i])
    k.cost.hard_price = 1
    k.repairing = Repair(0, 0, NEVER, 0, 0)  # one that follows begins anew, and so sets its own weights
    reset_weights(k, 1, 0, 1)
    for u in range(k.n_units):
        k.units[u].weight = base_weight(k, &k.units[u])
    for turn in range(2):  # those that can have their own rooms go first
        for u in range(k.n_units - 1, -1, -1):
            if starts[u] == NONE or k.units[u].start != NONE:
                continue
            if not (k.units[u].crew and lacks_a_team(k, u, choices)):
                place_if_clear(k, u, starts[u], turn == 0)
    lift_until_feasible(k)
    commit(k)
    keep_if_best(k)


cdef void copy_out(State k, int32_t[::1] starts, int32_t[::1] choices) noexcept nogil:
    cdef int i
    for i in range(k.n_units):
        starts[i] = k.units[i].start
    for i in range(k.lessons.shape[0]):
        choices[i] = k.lessons[i].choice
    for i in range(k.staffing.posts.shape[0]):
        choices[k.lessons.shape[0] + i] = k.staffing.posts[i].team
