# Lower the cost: moves of lessons and moves of students, in turns.

cdef enum:
    BATCH = 256  # moves of lessons between two looks at the temperature and the best
    COPIED_PER_BATCH = 16384  # a timetable of more numbers than this is looked at less often
    GROUPS = 32  # of 256 visits of a lesson that has links
    LONGEST_REST = 24  # rounds, for a lesson at its least cost. It is half that for one that costs a temperature more
    STUDENT_VISITS = 3  # the most for each move of a lesson
    CALM = 6  # a request with no clash tries other sections at one visit in so many

# Firmness is inverse to the temperature. The compiler's finest price sees to it that cooling goes on until it is 1.
cdef double FIRM_BELOW = 0.04  # the temperature at which it is, in clashes of one student
cdef double LEAST_FIRMNESS = 0.05
cdef double FIRMNESS_STEP = 1.1  # the least change that is worth pricing all mates anew


@cython.final
cdef class Region:
    # What annealing may move. It goes round each list in order, which keeps neighbours in the cache.
    cdef const int32_t[::1] lessons
    cdef const int32_t[::1] requests  # those that have a choice, and something to clash with
    cdef uint8_t[::1] rests  # [lesson]: the rounds that it is to sit out
    cdef int next_lesson, next_request

    def __init__(self, arrays):
        self.rests = np.zeros(len(arrays.lessons), np.uint8)
        self.lessons, self.requests = np.arange(arrays.n_placeable, dtype=np.int32), arrays.movable


cdef inline int next_of(const int32_t* items, int n_items, int* cursor) noexcept nogil:
    cursor[0] = cursor[0] + 1 if cursor[0] + 1 < n_items else 0
    return items[cursor[0]]


cdef inline int next_lesson(Region region) noexcept nogil:
    cdef int lesson = next_of(&region.lessons[0], region.lessons.shape[0], &region.next_lesson)
    while region.rests[lesson]:
        region.rests[lesson] -= 1
        lesson = next_of(&region.lessons[0], region.lessons.shape[0], &region.next_lesson)
    return lesson


cdef inline void give_rest(State k, int lesson) noexcept nogil:
    # After a visit. Most lessons soon cost nothing, and the effort belongs to those that have something to gain.
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef int choice = k.table.spots[lesson].choice
    cdef int64_t at_stake = k.chain.at_stake
    if choice == NONE:
        return
    if own.n_options == 1 and not is_open(k, own):  # its clashes are for the others to end
        at_stake = room_price(k, own, &k.table.choices[choice]) - k.table.choices[own.home].price + own.saving
    k.region.rests[lesson] = <uint8_t>(LONGEST_REST / (1 + max(0, at_stake) / k.chain.temperature) + 0.5)


cdef inline bint is_open(State k, const Lesson* own) noexcept nogil:
    # Whether it has a choice of teams.
    return <unsigned int>own.post < <unsigned int>k.staffing.n_open


cdef inline void move_a_lesson(State k, int64_t rise, int64_t hard_price) noexcept nogil:
    cdef uint64_t bits = draw(&k.random)
    cdef int lesson = next_lesson(k.region)
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef double kind = ((bits >> 32) & 0xFFFF) / 65536.0
    cdef bint tied = own.tie_end > own.tie_at and (bits >> 48) & 3
    cdef int longest = k.chain.longest if ((bits >> 50) & 0xFF) / 256.0 < k.chain.share else 0
    if k.table.spots[lesson].option == NONE:
        try_displacement(k, lesson, hard_price, k.chain.longest, False, tied)
    elif is_open(k, own) and below(&k.random, 256) < HANDOVERS:
        try_handover(k, lesson, rise)
    elif own.n_options > 1 and own.link_end > own.link_at and (bits & 255) < GROUPS:
        try_group(k, lesson, rise)
    elif own.choice_end - own.choice_at > 1 and (own.n_options == 1 or kind < k.chain.room_share):
        try_displacement(k, lesson, rise, longest, True, tied and own.link_end > own.room_link_at)
    elif own.n_options > 1:
        try_displacement(k, lesson, rise, longest, False, tied)
    else:
        k.moves += 1
        k.chain.at_stake = NEVER  # nothing was learnt, so one that has a choice of teams does not rest
    give_rest(k, lesson)
    if CHECKED:
        audit(k)


cdef inline void move_a_student(State k, const Request* request, double temperature) noexcept nogil:
    # The heat that moves a lesson from its earlier time would scatter every student, and few would find their way back.
    # So students stay cool, and one who is content moves only as the partner of another.
    if k.homes.priced:
        temperature = min(temperature, <double>k.homes.student_price)
        if not is_content(k, request):
            try_sections(k, request, temperature)
    elif not below(&k.random, CALM) or has_clash(k, request):
        try_sections(k, request, temperature)
    if CHECKED:
        audit(k)


cdef void suit_firmness(State k, double temperature) noexcept nogil:
    cdef double wanted = max(LEAST_FIRMNESS, min(1.0, FIRM_BELOW * k.mates.price / temperature))
    cdef double ratio = max(wanted / k.mates.firmness, k.mates.firmness / wanted)
    if k.mates.price and not k.homes.priced and ratio > (1 if wanted == 1 else FIRMNESS_STEP):
        set_firmness(k, wanted)


cdef double anneal(State k, int64_t n_moves, double hot, double cold, int64_t hard_price) noexcept nogil:
    # Returns the mean cost.
    cdef int64_t began = k.moves, until, n_batches = 0
    cdef int at, request, n_requests = k.region.requests.shape[0] if k.mates.price else 0
    cdef double total = 0, temperature
    cdef int n_visits = <int>(BATCH * min(<double>STUDENT_VISITS, n_requests / <double>k.region.lessons.shape[0]))
    cdef int batches_per_look = 1 + k.best.choices.shape[0] // COPIED_PER_BATCH
    suit_firmness(k, hot)
    while k.moves < began + n_moves:
        temperature = k.chain.temperature = hot * pow(cold / hot, (k.moves - began) / <double>n_moves)
        k.staffing.noise = temperature
        until = min(k.moves + BATCH, began + n_moves)
        while k.moves < until:
            move_a_lesson(k, threshold(&k.random, temperature), hard_price)
        for at in range(n_visits):
            request = next_of(&k.region.requests[0], n_requests, &k.region.next_request)
            move_a_student(k, &k.students.requests[request], temperature)
        if n_batches % batches_per_look == 0:
            keep_if_best(k)
        total += k.soft
        n_batches += 1
    keep_if_best(k)
    return total / n_batches
