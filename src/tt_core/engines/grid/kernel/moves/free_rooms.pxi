# Finding a lesson free rooms.

cdef enum:
    MAX_SCAN = 48  # of a longer list of choices, one random stretch is looked at


cdef inline int scan_start(State k, const Lesson* lesson) noexcept nogil:
    # Where to begin going round a lesson's choices. A random place shares out the equally good ones.
    cdef int n = lesson.choice_end - lesson.choice_at
    return lesson.choice_at + (below(&k.random, n) if n > 1 else 0)


cdef inline int64_t price_if_free(State k, const Lesson* lesson, int c, int start, int64_t cutoff) noexcept nogil:
    cdef const Choice* choice = &k.rooms.choices[c]
    if (choice.cost <= cutoff) & is_free(k.rooms, choice, start, lesson.length) and is_allowed(k, choice, start):
        return choice_price(k, lesson, c, start)
    return NEVER


cdef int cheapest_free(State k, const Lesson* lesson, int start, int64_t cutoff) noexcept nogil:
    # The best free choice that costs no more than `cutoff`, or NONE.
    cdef int best = NONE, c = scan_start(k, lesson), i
    cdef int64_t price, floor = k.rooms.choices[lesson.choice_at].cost
    find_near(k, lesson, start)
    if lesson.home != NONE:
        price = price_if_free(k, lesson, lesson.home, start, cutoff)
        if price <= cutoff:
            best, cutoff = lesson.home, price - 1
    for i in range(find_nearby(k, lesson)):
        price = price_if_free(k, lesson, k.nearby.choices[i], start, cutoff)
        if price <= cutoff:
            best, cutoff = k.nearby.choices[i], price - 1
            if price <= floor:
                break
    floor += k.nearby.walks
    for i in range(min(lesson.choice_end - lesson.choice_at, <int>MAX_SCAN) if floor <= cutoff else 0):
        c = c + 1 if c + 1 < lesson.choice_end else lesson.choice_at
        price = price_if_free(k, lesson, c, start, cutoff)
        if price <= cutoff:
            best, cutoff = c, price - 1
            if price <= floor:
                break
    return best
