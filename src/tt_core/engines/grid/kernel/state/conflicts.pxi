# Clashes of teachers and classes, as graph colouring: slots are the colours. A vertex stands for the units that clash
# with the same others and with each other, so at most one of them meets in a slot.
#
# A crowd is a wide set of neighbours that many vertices have, such as all of a year's other division. It is stored
# once and counted by slot, so that its words are read only where some of it meets.

cdef enum:
    TOO_MANY = 64  # units of a crowd for a displacement to eject, or to look through. A vast unit weighs as much
    MOST_TIMELINES = 256  # of a unit that is not vast

# 64 of a vertex's possible neighbours. Only words with a bit set need be listed.
cdef struct Word:
    uint64_t bits
    int64_t index

cdef struct Rows:
    int at, end  # in `words`

# What a vertex has to do with crowds.
cdef struct Crowding:
    int32_t rival  # the crowd that it clashes with, beside its own rows. Crowd 0 is empty
    int32_t n_after  # of its own rows, the last so many are read after the crowd's
    int32_t seat_at, seat_end  # the crowds that it is in


@cython.final
cdef class ConflictGraph:
    cdef Py_ssize_t n_vertices, n_words
    cdef const int32_t[::1] vertices  # of each unit, one for each period of its span
    cdef Word[::1] words  # the vertices' rows, and then each crowd's, with spare rows either side
    cdef const int32_t[::1] word_bounds  # [vertex] to [vertex + 1]: its rows in `words`
    cdef uint64_t[::1] present  # [slot, word]: the vertices that meet then
    cdef int32_t[::1] holder  # [slot, vertex]: which unit, if the vertex is present
    cdef Py_ssize_t n_crowds  # 0 for most problems, which then have none of the following
    cdef const Crowding[::1] crowdings  # [vertex]
    cdef const int32_t[::1] seats
    cdef const int32_t[:, ::1] crowd_bounds  # [crowd]: where its rows begin and end
    cdef int32_t[::1] n_present  # [slot, crowd]

    def __init__(self, arrays):
        self.n_vertices = len(arrays.word_bounds) - 1
        self.n_words = (self.n_vertices + 63) // 64
        self.vertices, self.word_bounds = arrays.vertices, arrays.word_bounds
        self.present = np.zeros(arrays.n_slots * self.n_words, np.uint64)
        self.holder = np.zeros(arrays.n_slots * self.n_vertices, np.int32)
        self.n_crowds, self.crowdings, self.seats = len(arrays.crowds), arrays.crowdings, arrays.seats
        self.n_present = np.zeros(arrays.n_slots * self.n_crowds, np.int32)
        spare = np.zeros(np.diff(arrays.word_bounds).max(initial=0), arrays.words.dtype)
        pieces = [arrays.words]
        for crowd in arrays.crowds:
            pieces += spare, crowd
        self.words = np.concatenate([*pieces, spare])
        self.crowd_bounds = np.cumsum(list(map(len, pieces)), dtype=np.int32)[1:].reshape(-1, 2)


cdef void count_in_crowds(ConflictGraph graph, int vertex, int slot, int sign) noexcept nogil:
    cdef int i
    for i in range(graph.crowdings[vertex].seat_at, graph.crowdings[vertex].seat_end):
        graph.n_present[slot * graph.n_crowds + graph.seats[i]] += sign


cdef inline void hold(ConflictGraph graph, int vertex, int slot, int u, int sign) noexcept nogil:
    if sign > 0:
        graph.present[slot * graph.n_words + (vertex >> 6)] |= (<uint64_t>1) << (vertex & 63)
        graph.holder[slot * graph.n_vertices + vertex] = u
    else:
        graph.present[slot * graph.n_words + (vertex >> 6)] &= ~((<uint64_t>1) << (vertex & 63))
    if graph.n_crowds:
        count_in_crowds(graph, vertex, slot, sign)


cdef inline void occupy(State k, int u, int start) noexcept nogil:
    cdef Unit* unit = &k.units[u]
    cdef int i
    unit.start = start
    for i in range(unit.span):
        hold(k.graph, k.graph.vertices[unit.vertex_at + i], start + i, u, 1)


cdef inline void vacate(State k, int u) noexcept nogil:
    cdef Unit* unit = &k.units[u]
    cdef int i
    for i in range(unit.span):
        hold(k.graph, k.graph.vertices[unit.vertex_at + i], unit.start + i, u, -1)
    unit.start = NONE


cdef inline int n_rivals(ConflictGraph graph, int vertex, int slot) noexcept nogil:
    # How many of the crowd that a vertex clashes with meet in a slot.
    return graph.n_present[slot * graph.n_crowds + graph.crowdings[vertex].rival] if graph.n_crowds else 0


cdef Rows rows_with_crowd(ConflictGraph graph, int vertex) noexcept nogil:
    # Copy a vertex's own rows beside its crowd's, so that one loop reads both. They stay until the next call.
    cdef const Crowding* crowding = &graph.crowdings[vertex]
    cdef int at = graph.word_bounds[vertex], split = graph.word_bounds[vertex + 1] - crowding.n_after, w
    cdef int crowd_at = graph.crowd_bounds[crowding.rival, 0], crowd_end = graph.crowd_bounds[crowding.rival, 1]
    for w in range(at, split + crowding.n_after):
        graph.words[(crowd_at if w < split else crowd_end) + w - split] = graph.words[w]
    return Rows(crowd_at + at - split, crowd_end + crowding.n_after)


cdef inline Rows rows_of(ConflictGraph graph, int vertex, int slot) noexcept nogil:
    # Rows that have all those neighbours of a vertex that meet in a slot.
    if n_rivals(graph, vertex, slot):
        return rows_with_crowd(graph, vertex)
    return Rows(graph.word_bounds[vertex], graph.word_bounds[vertex + 1])


cdef inline Rows first_rows(ConflictGraph graph, const Unit* unit, int slot) noexcept nogil:
    # rows_of a unit's first vertex, in fewer loads.
    if graph.n_crowds:
        return rows_of(graph, graph.vertices[unit.vertex_at], slot)
    return Rows(unit.word_at, unit.word_end)


cdef inline bint is_vast(ConflictGraph graph, const Unit* unit) noexcept nogil:
    # Such as the lecture of a year that has crowds. Pricing it takes as long as pricing all the year's other units,
    # and it can hardly ever make way, so their moves leave it alone.
    return graph.n_crowds and unit.member_end - unit.member_at > MOST_TIMELINES


cdef inline uint64_t clashing(ConflictGraph graph, Py_ssize_t w, int slot) noexcept nogil:
    # Those of a word's vertices that meet in a slot.
    return graph.words[w].bits & graph.present[slot * graph.n_words + graph.words[w].index]


cdef inline int first_holder(ConflictGraph graph, Py_ssize_t w, int slot, uint64_t bits) noexcept nogil:
    return graph.holder[slot * graph.n_vertices + 64 * graph.words[w].index + lowest_bit(bits)]
