# A student takes other sections of a course, or trades places with another student where those are full.
#
# Beside the clashes, these moves weigh how scattered the students are: the sum, over pairs of lessons, of the root of
# the number that they share. Students who ask for the same thus keep together, which leaves the lessons free to move.
# From an earlier timetable they weigh the price of leaving its sections instead.

cdef enum:
    N_ROOTS = 256

cdef float[N_ROOTS] ROOT_STEP  # from n shared students to n + 1
for _shared in range(N_ROOTS):
    ROOT_STEP[_shared] = (_shared + 1) ** 0.5 - _shared ** 0.5


cdef bint plan_with(State k, const Request* request, int wanted, int32_t* plan) noexcept nogil:
    # Sections that include the wanted one, and keep as many of the present ones as go with it.
    cdef const Section* sections = &k.students.sections[0]
    cdef const Part* part = &k.students.parts[sections[wanted].part]
    cdef int first = part.first_part, n_parts = part.end_part - part.first_part
    cdef int index, at, lesson, n_fit, now, fit
    for index in range(request.seat_end - request.seat_at):
        plan[index] = NONE
    while wanted != NONE:
        plan[sections[wanted].part - first] = wanted
        wanted = sections[wanted].parent
    for index in range(n_parts):
        if plan[index] != NONE:
            continue
        now = k.students.taken[request.seat_at + index]
        if now != NONE and sections[now].part == first + index and goes_with(sections, now, plan, first):
            plan[index] = now
            continue
        part, n_fit = &k.students.parts[first + index], 0
        for at in range(part.section_at, part.section_end):
            lesson = k.students.listed[at]
            if goes_with(sections, lesson, plan, first):
                fit = 8 if k.students.size[lesson] < sections[lesson].limit else 1
                n_fit += fit
                if below(&k.random, n_fit) < fit:
                    plan[index] = lesson
        if not n_fit and not part.further:
            return False
    return True


cdef inline bint goes_with(const Section* sections, int lesson, const int32_t* plan, int first) noexcept nogil:
    cdef int parent = sections[lesson].parent
    return parent == NONE or plan[sections[parent].part - first] == parent


cdef inline int clashes_of(
    State k, const Request* request, const int32_t* plan, const int32_t* other_plan
) noexcept nogil:
    # Of the sections that one plan has and the other has not.
    cdef const Spot* spots = &k.table.spots[0]
    cdef const int32_t* taken = &k.students.taken[0]
    cdef int index, at, total = 0, n_seats = request.seat_end - request.seat_at
    cdef const Spot* spot
    for index in range(n_seats):
        if plan[index] == NONE or plan[index] == other_plan[index]:
            continue
        spot = &spots[plan[index]]
        for at in range(request.diary_at, request.diary_end):
            if taken[at] != NONE and not request.seat_at <= at < request.seat_end:
                total += clashes(k.table, spot, &spots[taken[at]])
        for at in range(n_seats):
            if plan[at] != NONE and (at < index or plan[at] == other_plan[at]):
                total += clashes(k.table, spot, &spots[plan[at]])
    return total


cdef inline bint has_clash(State k, const Request* request) noexcept nogil:
    # In a section that some students could leave.
    cdef const Spot* spots = &k.table.spots[0]
    cdef const int32_t* taken = &k.students.taken[0]
    cdef int seat, at, n_clashes = 0
    for seat in range(request.seat_at, request.seat_end):
        if taken[seat] != NONE and k.mates.stuck[taken[seat]] < 1:
            for at in range(request.diary_at, request.diary_end):
                if taken[at] != NONE:
                    n_clashes += clashes(k.table, &spots[taken[seat]], &spots[taken[at]]) & (at != seat)
    return n_clashes > 0


cdef inline int clash_change(State k, const Request* request, const int32_t* plan) noexcept nogil:
    cdef const int32_t* now = &k.students.taken[request.seat_at]
    return clashes_of(k, request, plan, now) - clashes_of(k, request, now, plan)


cdef float scatter_change(State k, const Request* request, const int32_t* plan) noexcept nogil:
    cdef int seat, at, old, new, other
    cdef float change = 0
    for seat in range(request.seat_at, request.seat_end):
        old, new = k.students.taken[seat], plan[seat - request.seat_at]
        for at in range(request.diary_at, request.diary_end if old != new else 0):
            other = k.students.taken[at]
            if at != seat and old != NONE and other != NONE:
                change -= ROOT_STEP[min(n_shared(k.mates, old, other), N_ROOTS) - 1]
            if request.seat_at <= at < request.seat_end:
                other = plan[at - request.seat_at]
            if at != seat and new != NONE and other != NONE:
                change += ROOT_STEP[min(n_shared(k.mates, new, other), N_ROOTS - 1)]
    return change


cdef inline double other_change(State k, const Request* request, const int32_t* plan, double pull) noexcept nogil:
    # What a plan costs beside its clashes, in clashes.
    if k.homes.priced:
        return leaving_change(k, request, plan) / <double>k.mates.price
    return pull * scatter_change(k, request, plan)


cdef inline int first_full(State k, const Request* request, const int32_t* plan) noexcept nogil:
    # A seat of a plan that is in a full section.
    cdef int index, lesson
    for index in range(request.seat_end - request.seat_at):
        lesson = plan[index]
        if lesson != NONE and lesson != k.students.taken[request.seat_at + index]:
            if k.students.size[lesson] >= k.students.sections[lesson].limit:
                return index
    return NONE


cdef const Request* holder(State k, const Request* request, int index, int lesson) noexcept nogil:
    # Some request that has this section.
    cdef int at = request.rival_at + below(&k.random, request.rival_end - request.rival_at), tries
    for tries in range(min(request.rival_end - request.rival_at, 48)):
        if k.students.taken[k.students.requests[at].seat_at + index] == lesson:
            return &k.students.requests[at]
        at += 7 if tries < 40 else 1
        while at >= request.rival_end:
            at -= request.rival_end - request.rival_at
    return NULL


cdef void try_sections(State k, const Request* request, double temperature) noexcept nogil:
    cdef int32_t* plan = &k.students.plans[0, 0]
    cdef int32_t* traded = &k.students.plans[1, 0]
    cdef const int32_t* now = &k.students.taken[request.seat_at]
    cdef const int32_t* theirs
    cdef const Request* partner = NULL
    cdef int index, change, n_seats = request.seat_end - request.seat_at
    cdef int n_sections = request.section_end - request.section_at
    cdef int wanted = k.students.listed[request.section_at + below(&k.random, n_sections)]
    index = k.students.sections[wanted].part
    if now[index - k.students.parts[index].first_part] == wanted or not plan_with(k, request, wanted, plan):
        return
    cdef double allowed = temperature * EXPONENTIAL[draw(&k.random) >> 53] / k.mates.price
    cdef double pull = 0.5 * temperature / k.mates.price + 0.02  # what scatter weighs, in clashes
    change = clash_change(k, request, plan)
    if change > allowed + 1:
        return
    index = first_full(k, request, plan)
    if index != NONE:
        partner = holder(k, request, index, plan[index])
        if not partner:
            return
        theirs = &k.students.taken[partner.seat_at]
        # They trade just these sections if the partner has them all and nothing hangs on them, or else everything.
        for index in range(n_seats):
            traded[index] = theirs[index] if plan[index] == now[index] else now[index]
        if not can_trade(k, request, plan, traded, theirs):
            for index in range(n_seats):
                plan[index], traded[index] = theirs[index], now[index]
            change = clash_change(k, request, plan)
        change += clash_change(k, partner, traded)
        if change > allowed + 1:
            return
    allowed -= other_change(k, request, plan, pull)
    if partner:
        allowed -= other_change(k, partner, traded, pull)
    if change <= allowed:
        enrol(k, request, plan)
        if partner:
            enrol(k, partner, traded)


cdef inline bint can_trade(
    State k, const Request* request, const int32_t* plan, const int32_t* traded, const int32_t* theirs
) noexcept nogil:
    cdef const Section* sections = &k.students.sections[0]
    cdef const int32_t* now = &k.students.taken[request.seat_at]
    cdef int index, first = sections[traded[0]].part
    if sections[plan[0]].part != first or sections[theirs[0]].part != first:
        return False
    for index in range(request.seat_end - request.seat_at):
        if plan[index] != now[index] and plan[index] != theirs[index]:
            return False
        if traded[index] != NONE and not goes_with(sections, traded[index], traded, first):
            return False
    return True
