# Where a lifted lesson could go: first the price of every time, then that of every room at one time.
#
# A neighbour that is in the way is not a price but a victim, with a weight. So is one that costs more than `bearable`,
# since the move could only go on without it.

cdef enum:
    LOCKED = 1 << 20  # the weight of a lesson that the move has already put down

cdef struct Near:  # a neighbour that some rooms would be too far from
    int64_t price
    int32_t other
    int32_t gap

cdef struct Hit:  # a neighbour that overlaps some of 64 options
    uint64_t options
    int64_t amount
    int32_t other
    int32_t total_at  # where the prices or the burdens of those options begin


@cython.final
cdef class Survey:
    cdef int64_t[::1] prices  # [option], but for rooms, travel and limits
    cdef int64_t[::1] burdens  # [option]: the weight of its victims
    cdef int32_t[::1] blamed  # [option]: the last of them, which two links must not count twice
    cdef uint8_t[::1] has_limits  # [option]: whether their price has been added since
    cdef int32_t[::1] hopeful  # options
    cdef Hit[::1] hits
    cdef int32_t[::1] weights  # [lesson]
    cdef Near[::1] near
    cdef int n_near
    cdef Bag victims
    cdef int64_t bearable

    def __init__(self, arrays):
        n_lessons, most = len(arrays.lessons), arrays.lessons["n_options"].max(initial=1)
        self.prices, self.burdens = np.zeros((2, most), np.int64)
        self.blamed, self.weights = np.zeros(most, np.int32), np.ones(n_lessons, np.int32)
        most_near = 2 * n_lessons + len(arrays.rosters.shadows) + arrays.crowds.most_rivals
        self.near = np.zeros(most_near, record_types()["near"])
        self.hits = np.zeros(2 * n_lessons + 1, record_types()["hits"])
        self.has_limits, self.hopeful = np.zeros(most, np.uint8), np.zeros(most, np.int32)
        self.victims = Bag(n_lessons)


cdef inline bint is_victim(Survey survey, int64_t price) noexcept nogil:
    return <uint64_t>price > <uint64_t>survey.bearable  # as RULE is


cdef inline void spread(int64_t* totals, const uint64_t* masks, int n_words, int64_t amount) noexcept nogil:
    cdef int word
    cdef uint64_t mask
    for word in range(n_words):
        mask = masks[word]
        while mask:
            totals[64 * word + lowest_bit(mask)] += amount
            mask &= mask - 1


cdef inline void add_hits(Survey survey, int n_hits, int first_option) noexcept nogil:
    # An option of each hit in every round. No branch depends on a neighbour, as none could be predicted.
    cdef Hit* hits = &survey.hits[0]
    cdef int64_t* totals = &survey.prices[0]
    cdef int at, n_left, to_burdens = &survey.burdens[0] - totals
    cdef int64_t victim
    cdef Hit hit
    for at in range(n_hits):
        victim = -<int64_t>is_victim(survey, hits[at].amount)
        hits[at].amount += (survey.weights[hits[at].other] - hits[at].amount) & victim
        hits[at].total_at = first_option + (to_burdens & victim)
    while n_hits:
        n_left = 0
        for at in range(n_hits):
            hit = hits[at]
            totals[hit.total_at + lowest_bit(hit.options)] += hit.amount
            hit.options &= hit.options - 1
            hits[n_left] = hit
            n_left += hit.options != 0
        n_hits = n_left


cdef inline void survey_overlaps(State k, int lesson, int word) noexcept nogil:
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Spot* spots = &k.table.spots[0]
    cdef const uint64_t* masks = &k.table.masks[own.masks_at + word]
    cdef const Mate* mates = mates_of(k.mates, lesson)
    cdef const Apart* apart
    cdef Hit* hit = &k.survey.hits[0]
    cdef Py_ssize_t at, n_words = (own.n_options + 63) >> 6
    for at in range(own.apart_at, own.apart_end):
        apart = &k.pairs.apart[at]
        hit.options, hit.amount, hit.other = masks[spots[apart.other].time * n_words], apart.overlap, apart.other
        hit += hit.options != 0
    for at in range(k.mates.lists[lesson].size):
        hit.options = masks[spots[mates[at].other].time * n_words]
        hit.amount, hit.other = mates[at].price, mates[at].other
        hit += hit.options != 0
    add_hits(k.survey, hit - &k.survey.hits[0], 64 * word)


cdef void survey_times(State k, int lesson) noexcept nogil:
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Spot* spots = &k.table.spots[0]
    cdef const Option* options = &k.table.options[own.option_at]
    cdef int64_t* prices = &k.survey.prices[0]
    cdef int64_t* burdens = &k.survey.burdens[0]
    cdef const Link* link
    cdef int at, index, units
    memset(&k.survey.has_limits[0], 0, own.n_options)
    for index in range(own.n_options):
        prices[index], burdens[index] = options[index].price, 0
        k.survey.blamed[index] = NONE
    if k.crowds.n:
        survey_crowds(k, lesson)
    for at in range((own.n_options + 63) >> 6):
        survey_overlaps(k, lesson, at)
    for at in range(own.link_at, own.room_link_at):
        link = &k.pairs.links[at]
        if spots[link.other].option == NONE:
            continue
        for index in range(own.n_options):
            units = link_units(k.table, link, options[index].time, spots[link.other].time)
            if not units:
                continue
            if not is_victim(k.survey, link.price):
                prices[index] += link.price * units
            elif k.survey.blamed[index] != link.other:
                burdens[index] += k.survey.weights[link.other]
                k.survey.blamed[index] = link.other


cdef inline void note_near(Survey survey, int other, int gap, int64_t price) noexcept nogil:
    survey.near[survey.n_near] = Near(price, other, gap)
    survey.n_near += 1


cdef void survey_neighbours(State k, int lesson, int time) noexcept nogil:
    # Gathers the victims of one time, and the neighbours that the choice of room will matter to.
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Spot* spots = &k.table.spots[0]
    cdef const int8_t* gaps = &k.table.gaps[time, 0]
    cdef const Mate* mates = mates_of(k.mates, lesson)
    cdef const Apart* apart
    cdef const Link* link
    cdef int at, gap, reach = k.table.most_travel
    k.survey.n_near = 0
    while k.survey.victims.size:
        bag_pop(k.survey.victims)
    for at in range(own.apart_at, own.apart_end):
        apart = &k.pairs.apart[at]
        gap = gaps[spots[apart.other].time]
        if gap < 0:
            if is_victim(k.survey, apart.overlap):
                bag_add(k.survey.victims, apart.other)
        elif gap < reach and apart.hurry:
            note_near(k.survey, apart.other, gap, apart.hurry)
    for at in range(k.mates.lists[lesson].size):
        gap = gaps[spots[mates[at].other].time]
        if gap < 0:
            if is_victim(k.survey, mates[at].price):
                bag_add(k.survey.victims, mates[at].other)
        elif gap < reach:
            note_near(k.survey, mates[at].other, gap, mates[at].price)
    for at in range(own.link_at, own.room_link_at):
        link = &k.pairs.links[at]
        if is_victim(k.survey, link.price) and spots[link.other].option != NONE:
            if link_units(k.table, link, time, spots[link.other].time):
                bag_add(k.survey.victims, link.other)
    if k.crowds.n:
        gather_crowds(k, lesson, time)
    if own.post != NONE:
        survey_teachers(k, k.staffing.posts[own.post].team, time)


cdef int64_t occupants(State k, const Choice* choice, int time, bint gather) noexcept nogil:
    # The weight of the lessons in some rooms at a time that are not victims yet. With `gather`, they become so.
    cdef const int8_t* gaps = &k.table.gaps[time, 0]
    cdef int at, room, index, other
    cdef int64_t weight = 0
    for at in range(choice.more_at - 1, choice.more_end):
        room = nth_room(k.rooms, choice, at)
        for index in range(k.rooms.n_held[room] if k.rooms.busy[room, time] else 0):
            other = k.rooms.held[room, index].lesson
            if gaps[k.rooms.held[room, index].time] < 0 and k.survey.victims.index[other] == NONE:
                weight += k.survey.weights[other]
                if gather:
                    bag_add(k.survey.victims, other)
    return weight


cdef struct Quote:
    int64_t price
    int64_t burden


cdef inline void add_to(Survey survey, Quote* quote, int other, int64_t price, bint gather) noexcept nogil:
    if survey.victims.index[other] != NONE:
        return
    if not is_victim(survey, price):
        quote.price += price
        return
    quote.burden += survey.weights[other]
    if gather:
        bag_add(survey.victims, other)


cdef inline Quote quote_room(State k, int lesson, const Choice* choice, int time, bint gather) noexcept nogil:
    # What a choice of rooms adds to the time that survey_neighbours was given.
    cdef Quote quote = Quote(room_price(k, &k.table.lessons[lesson], choice), occupants(k, choice, time, gather))
    cdef const uint8_t* travel = &k.table.travel[choice.place, 0]
    cdef const Near* near
    cdef const Link* link
    cdef int at
    for at in range(k.survey.n_near):
        near = &k.survey.near[at]
        if near.gap < travel[k.table.spots[near.other].place]:
            add_to(k.survey, &quote, near.other, near.price, gather)
    for at in range(k.table.lessons[lesson].room_link_at, k.table.lessons[lesson].link_end):
        link = &k.pairs.links[at]
        if link.kind == FURTHER_ROOM:  # no one lesson is to blame, and the one that it names may be unplaced
            quote.price += link.price * is_further_room(k.table, link, choice)
        elif room_link_fails(k.table, link, choice):
            add_to(k.survey, &quote, link.other, link.price, gather)
    return quote
