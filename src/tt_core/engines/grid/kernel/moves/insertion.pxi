# Where a waiting unit can go at the least price: the weights of the units that it ejects, and its own costs there.

cdef enum:
    HELD_WEIGHT = 100  # more, for ejecting a held unit from its time: it would only take that back


@cython.final
cdef class Ejection:
    cdef int32_t[::1] units  # in the way of the unit being tried
    cdef int size
    cdef int64_t[::1] claimed  # [cell]: equals State.stamp while an earlier lesson of that unit has it
    cdef int64_t price  # of what best_start or cheapest_to_lift last found

    def __init__(self, arrays):
        self.units = np.zeros(len(arrays.units), np.int32)
        self.claimed = np.zeros(arrays.n_cells, np.int64)


cdef inline int64_t eject_price(State k, int v) noexcept nogil:
    # Count v among the ejected, once.
    cdef Unit* unit = &k.units[v]
    if unit.mark == k.stamp:
        return 0
    unit.mark = k.stamp
    k.ejection.units[k.ejection.size] = v
    k.ejection.size += 1
    return unit.weight * k.cost.hard_price


cdef inline int64_t clash_price(State k, const Unit* unit, int start, int64_t cutoff) noexcept nogil:
    cdef int64_t price = 0
    cdef int i, w, slot, v
    cdef uint64_t bits
    cdef Rows rows
    for i in range(unit.span):
        slot = start + i
        rows = rows_of(k.graph, k.graph.vertices[unit.vertex_at + i], slot)
        for w in range(rows.at, rows.end):
            bits = clashing(k.graph, w, slot)
            while bits:
                v = first_holder(k.graph, w, slot, bits)
                price += eject_price(k, v) + k.region.is_held[v] * HELD_WEIGHT * k.cost.hard_price
                if price > cutoff:
                    return price
                bits &= bits - 1
    for i in range(unit.pair_at, unit.hard_end):
        if pair_units(k, &k.pairs.rows[i], start):
            price += eject_price(k, k.pairs.rows[i].other)
    return price


cdef inline void find_clashes(State k, int u, int start) noexcept nogil:
    # List in `ejection` the other units that u would clash with, rooms aside.
    k.stamp += 1
    k.ejection.size = 0
    k.units[u].mark = k.stamp
    clash_price(k, &k.units[u], start, NEVER)


cdef inline int64_t member_price(State k, const Member* member, int start) noexcept nogil:
    # Periods that are busy already are taken to stay so, since the unit replaces what it ejects.
    cdef const Limit* limit
    cdef int day = k.day_of[start], period = k.period_of[start], g, filled
    cdef uint32_t old = k.timelines.busy[member.word_at + day], word
    cdef int64_t price = 0
    if member.mode == COUNTED:
        word, filled = shifted(k, member, old, start, 1), member.periods
        recount(k, member, start, -1)
    elif member.mode == RIVALLED:
        word, filled = old + rivals_met(k, member, start), member.periods
    else:
        word = old + member.pattern if member.mode == TALLY else old | member.pattern << period
        if word == old:
            return 0
        filled = member.periods - count_bits(old & member.pattern << period)
    for g in range(k.timelines.rows[member.timeline].limit_at, k.timelines.rows[member.timeline].limit_end):
        limit = &k.limits.rows[g]
        price += limit_delta(&k.cost, limit, day_change(k.limits, limit, day, word) + limit.fillable * filled)
    return price


cdef inline int64_t members_price(State k, int member_at, int plain_end, int member_end, int start) noexcept nogil:
    cdef const Member* member
    cdef Py_ssize_t day = k.day_of[start]
    cdef int period = k.period_of[start], m
    cdef size_t old, word
    cdef int64_t price = 0
    for m in range(member_at, plain_end):
        member = &k.timelines.members[m]
        old = k.timelines.busy[member.word_at + day]
        word = old | member.pattern << period
        price += k.timelines.tables[member.table + word] - k.timelines.tables[member.table + old]
    for m in range(plain_end, member_end):
        price += member_price(k, &k.timelines.members[m], start)
    return price


cdef inline int64_t owners_price(State k, const Choice* choice, int start, int length, bint eject) noexcept nogil:
    # The price of ejecting whoever has these rooms. With `eject`, do count them as ejected, and claim the rooms.
    cdef int64_t price = 0
    cdef int i, slot, owner, last = NONE
    cdef const Unit* unit
    if length == 1 and choice.cell != NONE and not eject:
        owner = k.rooms.owner[start * k.rooms.n_cells + choice.cell]
        if owner == CLOSED or k.ejection.claimed[choice.cell] == k.stamp:
            return NEVER
        unit = &k.units[k.lessons[excess(owner)].unit]
        return unit.weight * k.cost.hard_price * ((owner != NONE) & (unit.mark != k.stamp))
    for i in range(choice.cell_at, choice.cell_end):
        if eject:
            k.ejection.claimed[k.rooms.cells[i]] = k.stamp
        elif k.ejection.claimed[k.rooms.cells[i]] == k.stamp:
            return NEVER
        for slot in range(start, start + length):
            owner = k.rooms.owner[slot * k.rooms.n_cells + k.rooms.cells[i]]
            if owner == CLOSED:
                return NEVER
            if owner == NONE or owner == last:
                continue
            last = owner
            unit = &k.units[k.lessons[owner].unit]
            if eject:
                price += eject_price(k, k.lessons[owner].unit)
            elif unit.mark != k.stamp:
                price += unit.weight * k.cost.hard_price
    return price


cdef struct RoomSearch:
    int64_t best  # the price of next_choice
    int64_t extra  # the least that any choice yet to be tried pays beside its cost
    int n_free


cdef inline void try_choice(State k, Lesson* lesson, int c, int start, RoomSearch* search) noexcept nogil:
    cdef int64_t price
    if k.rooms.choices[c].cost + search.extra < search.best and is_allowed(k, &k.rooms.choices[c], start):
        price = owners_price(k, &k.rooms.choices[c], start, lesson.length, False)
        search.n_free += price == 0
        if price + search.extra < search.best:
            price += choice_price(k, lesson, c, start)
            if price < search.best:
                search.best, lesson.next_choice = price, c


cdef int64_t rooms_price(State k, Lesson* lesson, int start, int64_t cutoff) noexcept nogil:
    # Set next_choice to the lesson's best rooms, ejecting their owners if need be. NEVER if none is within `cutoff`.
    cdef RoomSearch search = RoomSearch(cutoff + 1, 0, 0)
    cdef int64_t cheapest = k.rooms.choices[lesson.choice_at].cost
    cdef int at = scan_start(k, lesson), i, c = lesson.home if lesson.home != NONE else lesson.choice
    find_near(k, lesson, start)
    cdef int crowd = k.room_costs.n_near + k.units[lesson.unit].lesson_end - k.units[lesson.unit].lesson_at
    if c != NONE:
        try_choice(k, lesson, c, start, &search)
        search.extra = other_room_price(k, lesson, c)
    if search.best > cheapest + search.extra:
        for i in range(find_nearby(k, lesson)):
            try_choice(k, lesson, k.nearby.choices[i], start, &search)
            if search.best <= cheapest + search.extra:
                break
        search.extra += k.nearby.walks
    for i in range(lesson.choice_end - lesson.choice_at):
        if search.best <= cheapest + search.extra:
            break
        if i > MAX_SCAN and search.best <= cutoff and search.best < k.cost.hard_price:
            break
        if min(search.n_free, crowd) > MAX_SCAN:  # in or beside a large block, the whole pool would take quadratic time
            break
        at = at + 1 if at + 1 < lesson.choice_end else lesson.choice_at
        try_choice(k, lesson, at, start, &search)
    if search.best > cutoff:
        return NEVER
    c = lesson.next_choice
    return owners_price(k, &k.rooms.choices[c], start, lesson.length, True) + choice_price(k, lesson, c, start)


cdef inline int64_t begin_ejection(State k, const Unit* unit, int start, int64_t cutoff) noexcept nogil:
    k.stamp += 1
    k.ejection.size = 0
    return clash_price(k, unit, start, cutoff)


cdef inline int64_t price_with_rooms(
    State k, const Unit* unit, int start, int64_t price, int64_t cutoff
) noexcept nogil:
    # Leaves the ejected units in `ejection` and the rooms in next_choice, unless the price passes `cutoff`.
    cdef int64_t for_rooms
    cdef int i, j
    for i in range(unit.lesson_at, unit.lesson_end):
        if price > cutoff:
            return NEVER
        for_rooms = rooms_price(k, &k.lessons[k.lessons[i].turn], start, cutoff - price)
        if for_rooms == NEVER:
            # The others may have claimed all its rooms, so next time it chooses first.
            for j in range(i if cutoff >= NEVER // 2 else 0, unit.lesson_at, -1):
                k.lessons[j].turn, k.lessons[j - 1].turn = k.lessons[j - 1].turn, k.lessons[j].turn
            return NEVER
        price += for_rooms
    return price


cdef inline int64_t insertion_price(State k, int u, int start, int64_t cutoff) noexcept nogil:
    cdef const Unit* unit = &k.units[u]
    cdef int64_t price = begin_ejection(k, unit, start, cutoff)
    if price > cutoff:
        return NEVER
    price += start_price(k, unit, start) + members_price(k, unit.member_at, unit.plain_end, unit.member_end, start)
    return price_with_rooms(k, unit, start, price, cutoff)


cdef int best_start(State k, int u, int excluded) noexcept nogil:
    cdef const Unit* unit = &k.units[u]
    cdef int64_t best = NEVER // 2, price
    cdef int found = NONE, n_ties = 0, i, start  # of equal prices, each is as likely to be found
    k.moves += unit.n_starts
    for i in range(unit.start_at, unit.start_at + unit.n_starts):
        start = k.starts[i]
        if start == excluded:
            continue
        price = insertion_price(k, u, start, best)
        if price < best:
            best, found, n_ties = price, start, 1
        elif price == best:
            n_ties += 1
            if below(&k.random, n_ties) == 0:
                found = start
    k.ejection.price = best
    return found


cdef bint force(State k, int u, int start, bint journal) noexcept nogil:
    # Place a waiting unit, whatever is in the way. Fails only if it finds no rooms at all, or its teachers cannot come.
    if start == NONE or k.start_costs[k.units[u].cost_row + start] == CLOSED:
        return False
    begin_ejection(k, &k.units[u], start, NEVER)
    if price_with_rooms(k, &k.units[u], start, 0, NEVER // 2) >= NEVER // 2:
        return False
    settle(k, u, start, journal)
    return True


cdef void settle(State k, int u, int start, bint journal) noexcept nogil:
    # Place a unit as price_with_rooms has just worked out.
    cdef int n_ejected = k.ejection.size, i
    if journal:
        remember(k, u)
        for i in range(n_ejected):
            remember(k, k.ejection.units[i])
    bag_remove(k.waiting, u)  # first, so that the ejected come out on top
    for i in range(n_ejected):
        lift(k, k.ejection.units[i])
    place(k, u, start)
    if k.units[u].crew:
        evict_for(k, u, journal)
