# Where a waiting unit can go at the least price: the weights of the units that it ejects, and its own costs there.

cdef inline int64_t eject_price(State k, int v) noexcept nogil:
    # Count v among the ejected, once.
    cdef Unit* unit = &k.units[v]
    if unit.mark == k.stamp:
        return 0
    unit.mark = k.stamp
    k.ejected[k.n_ejected] = v
    k.n_ejected += 1
    return unit.weight * k.hard_price


cdef inline int64_t clash_price(State k, const Unit* unit, int start, int64_t limit) noexcept nogil:
    cdef int64_t price = 0
    cdef int i, w, family, slot
    cdef uint64_t bits
    for i in range(unit.span):
        family, slot = k.families[unit.family_at + i], start + i
        for w in range(k.word_bounds[family], k.word_bounds[family + 1]):
            bits = clashing(k, w, slot)
            while bits:
                price += eject_price(k, first_holder(k, w, slot, bits))
                if price > limit:
                    return price
                bits &= bits - 1
    for i in range(unit.pair_at, unit.hard_end):
        if pair_units(k, &k.pairs[i], start):
            price += eject_price(k, k.pairs[i].other)
    return price


cdef inline void find_clashes(State k, int u, int start) noexcept nogil:
    # List in `ejected` the other units that u would clash with, rooms aside.
    k.stamp += 1
    k.n_ejected = 0
    k.units[u].mark = k.stamp
    clash_price(k, &k.units[u], start, NEVER)


cdef inline int64_t shape_price(State k, const Unit* unit, int start) noexcept nogil:
    # Periods that are busy already are taken to stay so, since the unit replaces what it ejects.
    cdef const Member* member
    cdef const Gauge* gauge
    cdef int day = k.day_of[start], period = k.period_of[start], m, g, filled
    cdef uint32_t old, word
    cdef int64_t price = 0
    for m in range(unit.member_at, unit.plain_end):
        member = &k.members[m]
        old = k.busy[member.word_at + day]
        price += k.tables[member.table + (old | member.pattern << period)] - k.tables[member.table + old]
    for m in range(unit.plain_end, unit.member_end):
        member = &k.members[m]
        old = k.busy[member.word_at + day]
        word = old + member.pattern if member.mode == TALLY else old | member.pattern << period
        if word == old:
            continue
        filled = member.periods - count_bits(old & member.pattern << period)
        for g in range(k.tracks[member.track].gauge_at, k.tracks[member.track].gauge_end):
            gauge = &k.gauges[g]
            price += gauge_delta(k, gauge, day_change(k, gauge, day, word) + gauge.fillable * filled)
    return price


cdef inline int64_t eviction_price(State k, const Choice* choice, int start, int length, bint evict) noexcept nogil:
    # The price of ejecting whoever has these rooms. With `evict`, do count them as ejected, and claim the rooms.
    cdef int64_t price = 0
    cdef int i, slot, owner, last = NONE
    cdef const Unit* unit
    if length == 1 and choice.cell != NONE and not evict:
        owner = k.owner[start * k.n_cells + choice.cell]
        if owner == CLOSED or k.claimed[choice.cell] == k.stamp:
            return NEVER
        unit = &k.units[k.lessons[excess(owner)].unit]
        return unit.weight * k.hard_price * ((owner != NONE) & (unit.mark != k.stamp))
    for i in range(choice.cell_at, choice.cell_end):
        if evict:
            k.claimed[k.cells[i]] = k.stamp
        elif k.claimed[k.cells[i]] == k.stamp:
            return NEVER
        for slot in range(start, start + length):
            owner = k.owner[slot * k.n_cells + k.cells[i]]
            if owner == CLOSED:
                return NEVER
            if owner == NONE or owner == last:
                continue
            last = owner
            unit = &k.units[k.lessons[owner].unit]
            if evict:
                price += eject_price(k, k.lessons[owner].unit)
            elif unit.mark != k.stamp:
                price += unit.weight * k.hard_price
    return price


cdef int64_t housing_price(State k, Lesson* lesson, int start, int64_t limit) noexcept nogil:
    # Set next_choice to the lesson's best rooms, ejecting their owners if need be. NEVER if none is within `limit`.
    cdef int64_t best = limit + 1, price, floor = k.choices[lesson.choice_at].cost
    cdef int at = scan_start(k, lesson), i, c
    cdef int likeliest = lesson.home if lesson.home != NONE else lesson.choice
    find_near(k, lesson, start)
    for i in range(-(likeliest != NONE), lesson.choice_end - lesson.choice_at):
        at = at + 1 if at + 1 < lesson.choice_end else lesson.choice_at
        c = at if i >= 0 else likeliest
        if k.choices[c].cost >= best or not is_allowed(k, &k.choices[c], start):
            continue
        price = eviction_price(k, &k.choices[c], start, lesson.length, False)
        if price < best:
            price += choice_price(k, lesson, c, start)
        if price < best:
            best, lesson.next_choice = price, c
        if best <= floor or (i >= MAX_SCAN and best <= limit and best < k.hard_price):
            break
    if best > limit:
        return NEVER
    c = lesson.next_choice
    return eviction_price(k, &k.choices[c], start, lesson.length, True) + choice_price(k, lesson, c, start)


cdef inline int64_t insertion_price(State k, int u, int start, int64_t limit) noexcept nogil:
    # Leaves the ejected units in `ejected` and the rooms in next_choice, unless the price passes `limit`.
    cdef const Unit* unit = &k.units[u]
    cdef int64_t price, housing
    cdef int i, j
    k.stamp += 1
    k.n_ejected = 0
    price = clash_price(k, unit, start, limit)
    if price > limit:
        return NEVER
    price += start_price(k, unit, start) + shape_price(k, unit, start)
    for i in range(unit.lesson_at, unit.lesson_end):
        if price > limit:
            return NEVER
        housing = housing_price(k, &k.lessons[k.lessons[i].turn], start, limit - price)
        if housing == NEVER:
            # The others may have claimed all its rooms, so next time it chooses first.
            for j in range(i if limit >= NEVER // 2 else 0, unit.lesson_at, -1):
                k.lessons[j].turn, k.lessons[j - 1].turn = k.lessons[j - 1].turn, k.lessons[j].turn
            return NEVER
        price += housing
    return price


cdef int best_start(State k, int u, int shunned) noexcept nogil:
    cdef const Unit* unit = &k.units[u]
    cdef int64_t best = NEVER // 2, price
    cdef int found = NONE, n_ties = 0, i, start  # of equal prices, each is as likely to be found
    k.moves += unit.n_starts
    for i in range(unit.start_at, unit.start_at + unit.n_starts):
        start = k.starts[i]
        if start == shunned:
            continue
        price = insertion_price(k, u, start, best)
        if price < best:
            best, found, n_ties = price, start, 1
        elif price == best:
            n_ties += 1
            if below(k, n_ties) == 0:
                found = start
    k.quote = best
    return found


cdef bint force(State k, int u, int start, bint journal) noexcept nogil:
    # Place a waiting unit, whatever is in the way. Fails only if it finds no rooms at all.
    cdef int i, n_ejected
    if start == NONE or insertion_price(k, u, start, NEVER // 2) >= NEVER // 2:
        return False
    n_ejected = k.n_ejected
    if journal:
        remember(k, u)
        for i in range(n_ejected):
            remember(k, k.ejected[i])
    bag_remove(k, WAITING, u)  # first, so that the ejected come out on top
    for i in range(n_ejected):
        lift(k, k.ejected[i])
    place(k, u, start)
    return True
