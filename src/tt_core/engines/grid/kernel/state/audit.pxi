# The checked build's rescoring: the cost from the starts and choices alone, against what was kept up step by step.

@cython.final
cdef class Checks:
    cdef readonly int faults
    # To show that the checks fire: errors added to each priced delta, and to the cost kept up at each placing.
    cdef public int64_t planted_error, planted_drift


cdef int count_clashes(State k) noexcept nogil:
    cdef const Unit* unit
    cdef int clashes = 0, u, i, vertex
    for u in range(k.n_units):
        unit = &k.units[u]
        if unit.start != NONE:
            clashes += k.start_costs[unit.cost_row + unit.start] == CLOSED
            for i in range(unit.lesson_at, unit.lesson_end):
                clashes += not k.lessons[i].choice_at <= k.lessons[i].choice < k.lessons[i].choice_end
            find_clashes(k, u, unit.start)
            clashes += k.ejection.size
            for i in range(unit.span):
                vertex = k.graph.vertices[unit.vertex_at + i]
                clashes += k.graph.holder[(unit.start + i) * k.graph.n_vertices + vertex] != u
    for i in range(k.staffing.tallies.shape[0]):
        clashes += k.staffing.tallies[i].over > 0 and not k.staffing.tallies[i].price
    return clashes


cdef State rebuilt(State k, bint paper):
    # The same timetable, placed into a new state. None if it gives a room to two lessons.
    cdef State fresh = State(k.arrays, 0)
    cdef int u, i, c, start
    for i in range(k.staffing.n_open):
        set_team(fresh, i, k.staffing.posts[i].team)
    for u in range(k.n_units):
        start = k.units[u].start
        if start == NONE:
            continue
        for i in range(k.units[u].lesson_at, k.units[u].lesson_end):
            c = fresh.lessons[i].next_choice = k.lessons[i].choice
            if not paper and not is_free(fresh.rooms, &k.rooms.choices[c], start, k.lessons[i].length):
                return None
        if paper:
            paper_place(fresh, u, start, False)
        else:
            place(fresh, u, start)
    return fresh


cdef tuple accounts(State k):
    costs = k.cost.soft, k.cost.guide, k.cost.unplaced, k.cost.broken
    penalties = k.paper.teacher_clashes, k.paper.room_clashes, k.paper.restricted
    times = bytes(k.graph.present), bytes(k.graph.n_present), bytes(k.timelines.busy), bytes(k.timelines.slot_counts)
    rooms = bytes(np.where(k.region.is_lent, NONE, k.rooms.owner)), bytes(k.room_costs.room_set_counts)
    staff = [k.staffing.tallies[i].over for i in range(k.staffing.tallies.shape[0])], k.staffing.ledgers.paid
    return costs, penalties, times, rooms, staff, bytes(k.audiences.counts)


cdef void audit(State k, bint paper) noexcept nogil:
    with gil:
        fresh = rebuilt(k, paper)
        k.checks.faults += count_clashes(k) + (fresh is None or accounts(fresh) != accounts(k))
