# The chain move. A unit goes to another start; whatever it runs into goes the same distance the other way, and so on.
# A chain of one is a plain move, of two a swap, of more a Kempe chain. Without ties it touches two days at most.

cdef enum:
    MAX_CHAIN = 64

cdef struct Chain:
    int size
    int32_t[MAX_CHAIN] units  # each has its `target` set
    int32_t[MAX_CHAIN] starts  # theirs, while they move
    int64_t at_stake  # the part of its threshold that it must win back in fairness
    int64_t spread  # equals State.stamp if it has followed a tie


cdef inline bint join(State k, int v, int target, int longest) noexcept nogil:
    cdef Unit* unit = &k.units[v]
    if k.chain.size == longest or k.region.is_held[v] or <unsigned int>target >= <unsigned int>k.n_slots:
        return False
    unit.mark, unit.target = k.stamp, target
    k.chain.units[k.chain.size] = v
    k.chain.size += 1
    return k.start_costs[unit.cost_row + target] != CLOSED


cdef inline bint push_back(State k, const Unit* mover, int v, int longest) noexcept nogil:
    # Send v, which is in the mover's way, in the opposite direction.
    if k.units[v].mark == k.stamp:
        return True
    cdef int target = k.units[v].start + mover.start - mover.target
    return join(k, v, target, longest) and k.day_of[target] == k.day_of[mover.start]


cdef inline bint follow_rooms(State k, const Unit* unit, int longest, bint keep_rooms) noexcept nogil:
    cdef const Lesson* lesson
    cdef const Choice* choice
    cdef int i, j, slot, owner
    for i in range(unit.lesson_at, unit.lesson_end):
        lesson = &k.lessons[i]
        if not keep_rooms and lesson.choice_end - lesson.choice_at > 1:
            continue
        choice = &k.rooms.choices[lesson.choice]
        for slot in range(unit.target, unit.target + lesson.length):
            for j in range(choice.cell_at, choice.cell_end):
                owner = k.rooms.owner[slot * k.rooms.n_cells + k.rooms.cells[j]]
                if owner >= 0 and not push_back(k, unit, k.lessons[owner].unit, longest):
                    return False
    return True


cdef inline bint follow_pairs(State k, const Unit* unit, int longest) noexcept nogil:
    # A partner that would be left behind comes along; one that is in the way goes back.
    cdef int i, v, target
    for i in range(unit.pair_at, unit.hard_end):
        v = k.pairs.rows[i].other
        if k.units[v].mark != k.stamp and pair_units(k, &k.pairs.rows[i], unit.target):
            if i < unit.pair_at + unit.n_ties:
                if not follow_tie(k, unit, v, longest):
                    return False
            elif k.day_of[k.units[v].start] == k.day_of[unit.start]:
                target = k.units[v].start + unit.target - unit.start
                if not join(k, v, target, longest) or k.day_of[target] != k.day_of[unit.target]:
                    return False
            elif k.day_of[k.units[v].start] != k.day_of[unit.target] or not push_back(k, unit, v, longest):
                return False
    return True


cdef inline bint build_chain(State k, int u, int target, int longest, bint keep_rooms) noexcept nogil:
    cdef const Unit* unit
    cdef int done = 0, i, w, slot
    cdef uint64_t bits
    cdef Rows rows
    k.stamp += 1
    k.chain.size = 0
    join(k, u, target, longest)
    while done < k.chain.size:
        unit = &k.units[k.chain.units[done]]
        done += 1
        for i in range(unit.span):
            slot = unit.target + i
            rows = rows_of(k.graph, k.graph.vertices[unit.vertex_at + i], slot)
            for w in range(rows.at, rows.end):
                bits = clashing(k.graph, w, slot)
                while bits:
                    if not push_back(k, unit, first_holder(k.graph, w, slot, bits), longest):
                        return False
                    bits &= bits - 1
        if not follow_rooms(k, unit, longest, keep_rooms) or not follow_pairs(k, unit, longest):
            return False
    return True


cdef inline bint sides_collide(State k) noexcept nogil:
    # Within one day, long units that go opposite ways can land on each other.
    cdef uint32_t forward = 0, backward = 0, periods
    cdef const Unit* unit
    cdef int i
    for i in range(k.chain.size):
        unit = &k.units[k.chain.units[i]]
        periods = up_to(unit.span - 1) << k.period_of[unit.target]
        if unit.target > unit.start:
            forward |= periods
        else:
            backward |= periods
    return (forward & backward) != 0
