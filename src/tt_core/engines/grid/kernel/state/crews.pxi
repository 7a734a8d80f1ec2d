# A unit's teachers, where they are not compiled away. Its rows of starts, costs, timelines and neighbours are then its
# own, and are written anew when one of its posts changes team. So every other move sees an ordinary unit.

# What a unit is without those teachers. The fields are as in Unit.
cdef struct Crew:
    int32_t vertex_at  # the vertices that it shares with others; NONE if its rows never change
    int32_t start_at, n_starts
    int32_t cost_row
    int32_t member_at, plain_end, member_end
    int32_t simple
    int32_t n_teacher_words  # the last so many words of each of its own vertices

# What one team adds to one lesson.
cdef struct Casting:
    int32_t cost_row  # NONE if every start is open and free
    int32_t member_at, plain_end, member_end
    int32_t vertex_at, vertex_end  # each is one teacher in one kind of week
    int32_t charge_at, charge_end


@cython.final
cdef class Crews:
    cdef const Crew[::1] rows  # from 1
    cdef const Casting[::1] castings
    cdef const int32_t[::1] post_of  # [lesson], or NONE
    cdef const int32_t[::1] casting_of  # [lesson] + its post's team: a row of `castings`
    cdef const int32_t[::1] lesson_bounds, lessons  # [post] to [post + 1]: its rows in `lessons`
    cdef const Charge[::1] charges
    cdef const int32_t[::1] timeline_bounds, timelines  # the same for a ledger's timelines
    cdef int64_t[::1] timeline_costs  # [ledger]: what those cost
    cdef int aimed_unit, aimed_start  # while teams are chosen for a unit at one start

    def __init__(self, arrays):
        crews = arrays.crews
        self.rows, self.castings, self.charges = crews.crews, crews.castings, crews.charges
        self.post_of, self.casting_of = crews.post_of, crews.casting_of
        self.lesson_bounds, self.lessons = crews.lesson_bounds, crews.lessons
        self.timeline_bounds, self.timelines = crews.timeline_bounds, crews.timelines
        self.timeline_costs = np.zeros(len(arrays.staff.ledgers), np.int64)
        self.aimed_unit = NONE


cdef inline const Casting* casting_for(State k, int lesson, int team) noexcept nogil:
    return &k.crews.castings[k.crews.casting_of[lesson] + team]


cdef inline const Casting* casting_now(State k, int lesson) noexcept nogil:
    # For a lesson with no post, an empty one.
    cdef int p = k.crews.post_of[lesson]
    return &k.crews.castings[0] if p == NONE else casting_for(k, lesson, k.staffing.posts[p].team)


cdef inline int unit_of_post(State k, int i) noexcept nogil:
    # For a row of `Crews.lessons`.
    return k.lessons[k.crews.lessons[i]].unit


cdef void write_starts(State k, Unit* unit, const Crew* crew) noexcept nogil:
    # If its teachers have no start in common, it keeps one that is closed, and cannot be placed.
    cdef int64_t* costs = &k.start_costs[unit.cost_row]
    cdef const int32_t* starts = &k.starts[crew.start_at]
    cdef int i, lesson, row
    for i in range(crew.n_starts):
        costs[starts[i]] = k.start_costs[crew.cost_row + starts[i]]
    for lesson in range(unit.lesson_at, unit.lesson_end):
        row = casting_now(k, lesson).cost_row
        for i in range(crew.n_starts if row != NONE else 0):
            if costs[starts[i]] == CLOSED or k.start_costs[row + starts[i]] == CLOSED:
                costs[starts[i]] = CLOSED
            else:
                costs[starts[i]] += k.start_costs[row + starts[i]]
    unit.n_starts = 0
    for i in range(crew.n_starts):
        if costs[starts[i]] != CLOSED:
            k.starts[unit.start_at + unit.n_starts] = starts[i]
            unit.n_starts += 1
    unit.n_starts = max(1, unit.n_starts)


cdef inline int copy_members(State k, int at, int end, int to) noexcept nogil:
    cdef int m
    for m in range(at, end):
        k.timelines.members[to + m - at] = k.timelines.members[m]
    return to + end - at


cdef void write_members(State k, Unit* unit, const Crew* crew) noexcept nogil:
    cdef const Casting* casting
    cdef int lesson, m
    unit.plain_end = unit.member_at + crew.plain_end - crew.member_at  # these stay as the compiler wrote them
    for lesson in range(unit.lesson_at, unit.lesson_end):
        casting = casting_now(k, lesson)
        unit.plain_end = copy_members(k, casting.member_at, casting.plain_end, unit.plain_end)
    unit.member_end = copy_members(k, crew.plain_end, crew.member_end, unit.plain_end)
    for lesson in range(unit.lesson_at, unit.lesson_end):
        casting = casting_now(k, lesson)
        unit.member_end = copy_members(k, casting.plain_end, casting.member_end, unit.member_end)
    unit.simple = crew.simple
    for m in range(unit.plain_end, unit.member_end):
        unit.simple &= k.timelines.members[m].mode == EXCLUSIVE


cdef void write_words(State k, const Unit* unit, const Crew* crew, int period) noexcept nogil:
    cdef const Casting* casting
    cdef int end = k.graph.word_bounds[k.graph.vertices[unit.vertex_at + period] + 1], w = end - crew.n_teacher_words
    cdef int lesson, i, vertex
    for i in range(w, end):
        k.graph.words[i].bits = 0
    for lesson in range(unit.lesson_at, unit.lesson_end):
        casting = casting_now(k, lesson)
        for i in range(casting.vertex_at, casting.vertex_end if period < k.lessons[lesson].length else 0):
            vertex = k.graph.vertices[i]
            if i == casting.vertex_at or k.graph.words[w - 1].index != vertex >> 6:
                w += 1
            k.graph.words[w - 1].index = vertex >> 6
            k.graph.words[w - 1].bits |= (<uint64_t>1) << (vertex & 63)


cdef void write_rows(State k, int u) noexcept nogil:
    cdef Unit* unit = &k.units[u]
    cdef const Crew* crew = &k.crews.rows[unit.crew]
    cdef int period
    if unit.crew and crew.vertex_at != NONE:
        write_starts(k, unit, crew)
        write_members(k, unit, crew)
        for period in range(unit.span):
            write_words(k, unit, crew, period)


cdef void set_team(State k, int p, int team) noexcept nogil:
    # None of the post's units may be placed.
    cdef int i
    if team != k.staffing.posts[p].team:
        k.staffing.posts[p].team = team
        for i in range(k.crews.lesson_bounds[p], k.crews.lesson_bounds[p + 1]):
            write_rows(k, unit_of_post(k, i))


cdef void seat_crew(State k, int u, int start, int sign) noexcept nogil:
    # A unit has entered its timelines (sign 1), or left them. Its other vertices and its teachers' ledgers follow.
    cdef const Unit* unit = &k.units[u]
    cdef const Casting* casting
    cdef int shared = k.crews.rows[unit.crew].vertex_at, lesson, i, slot
    for i in range(unit.span if shared != NONE else 0):
        hold(k.graph, k.graph.vertices[shared + i], start + i, u, sign)
    for lesson in range(unit.lesson_at, unit.lesson_end):
        casting = casting_now(k, lesson)
        for i in range(casting.vertex_at, casting.vertex_end):
            for slot in range(start, start + k.lessons[lesson].length):
                hold(k.graph, k.graph.vertices[i], slot, u, sign)
        for i in range(casting.charge_at, casting.charge_end):
            charge_start(k, &k.crews.charges[i], start, sign)


cdef void count_crew(State k, int u, int sign) noexcept nogil:
    cdef int lesson
    for lesson in range(k.units[u].lesson_at, k.units[u].lesson_end):
        if k.crews.post_of[lesson] != NONE:
            k.cost.soft += count_lesson(k.staffing, k.crews.post_of[lesson], sign)


cdef bint crew_is_against(State k, const Unit* unit, int period, int vertex) noexcept nogil:
    # Whether a vertex clashes with any of those that seat_crew holds for a unit in one of its periods.
    cdef const Casting* casting
    cdef int shared = k.crews.rows[unit.crew].vertex_at, lesson, i
    for lesson in range(unit.lesson_at, unit.lesson_end):
        casting = casting_now(k, lesson)
        for i in range(casting.vertex_at, casting.vertex_end if period < k.lessons[lesson].length else 0):
            if are_neighbours(k.graph, vertex, k.graph.vertices[i]):
                return True
    return shared != NONE and are_neighbours(k.graph, vertex, k.graph.vertices[shared + period])


cdef bint is_member(State k, const Unit* unit, const Member* member) noexcept nogil:
    # Whether a unit is now in a timeline that only some of its teams put it in.
    cdef int m
    for m in range(unit.plain_end, unit.member_end):
        if k.timelines.members[m].timeline == member.timeline and k.timelines.members[m].pattern == member.pattern:
            return True
    return False
