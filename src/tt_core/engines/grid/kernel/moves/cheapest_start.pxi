# Where a displacement puts a waiting unit. Its starts are priced in the order of an estimate, so that few need be.

cdef double BLUR = 0.5  # temperatures of noise on each start's price, so that the same chain is not tried for ever


cdef inline int n_clashing(State k, const Unit* unit, int start) noexcept nogil:
    cdef int n = 0, i, w, vertex
    for w in range(unit.word_at, unit.word_end):
        n += count_bits64(clashing(k.graph, w, start))
    for i in range(1, unit.span):
        vertex = k.graph.vertices[unit.vertex_at + i]
        for w in range(k.graph.word_bounds[vertex], k.graph.word_bounds[vertex + 1]):
            n += count_bits64(clashing(k.graph, w, start + i))
    for i in range(unit.span if k.graph.n_crowds else 0):
        n += n_rivals(k.graph, k.graph.vertices[unit.vertex_at + i], start + i)
    return n


cdef inline Py_ssize_t lowest_estimate(Survey survey, Py_ssize_t n) noexcept nogil:
    cdef double least = INFINITY
    cdef Py_ssize_t found = 0, i
    for i in range(n):
        found = i if survey.estimates[i] < least else found
        least = min(least, survey.estimates[i])
    return found


cdef bint force_cheapest(State k, int u, int excluded, double temperature) noexcept nogil:
    # Into the journal.
    cdef const Unit* unit = &k.units[u]
    cdef const float* noise = &NOISE[below(&k.random, N_QUANTILES)]
    cdef double best = NEVER // 4, hard_price = k.cost.hard_price, blur = 0.01 + BLUR * temperature, for_rooms = 0
    cdef int64_t price, cutoff
    cdef Py_ssize_t i, start, found = NONE, last = NONE
    k.moves += unit.n_starts
    survey_timelines(k, unit, False)
    for i in range(unit.lesson_at, unit.lesson_end):
        for_rooms += k.rooms.choices[k.lessons[i].choice_at].cost
    for i in range(unit.n_starts):
        start = k.starts[unit.start_at + i]
        k.survey.estimates[i] = surveyed(k, unit, start) + hard_price * n_clashing(k, unit, start) + blur * noise[i]
    while True:
        i = lowest_estimate(k.survey, unit.n_starts)
        if k.survey.estimates[i] + for_rooms >= best:
            break
        k.survey.estimates[i] = INFINITY
        start = k.starts[unit.start_at + i]
        if start == excluded or is_symmetric_swap(k, unit, start):
            continue
        price, cutoff = <int64_t>surveyed(k, unit, start), <int64_t>(best - blur * noise[i])
        price += begin_ejection(k, unit, start, cutoff - price) + pair_cost(k, unit, start)
        price, last = price_with_rooms(k, unit, start, price, cutoff), start
        if price + blur * noise[i] < best:
            best, found = price + blur * noise[i], start
    if found == NONE or found != last:
        return force(k, u, found, True)
    settle(k, u, found, True)
    return True
