# Choosing a lifted lesson's time and rooms, after the survey. `spare` is the most that its victims may weigh.
#
# A move's first lesson takes any place that it can afford. The others look for the fewest victims, and then for the
# lowest price less some noise. Rooms and limits are dear to look at, so only a time that could win is asked about.

cdef enum:
    ROOMS_TRIED = 32  # the most, by a change of room alone


cdef inline Quote cheapest_room(State k, const Lesson* own, int time, int64_t budget, int spare) noexcept nogil:
    # By the rooms' own prices and their number of lessons alone.
    cdef Quote found = Quote(0, SHUT)
    cdef const Shelf* shelf
    cdef const Choice* choice
    cdef uint64_t rooms
    cdef int at, n_in, fewest
    for fewest in range(2 if spare else 1):
        for at in range(own.shelf_at, own.shelf_end):
            shelf = shelf_in_order(k.rooms, own, at)
            if shelf.price > budget:
                break
            rooms = shelf.rooms & k.rooms.usable[shelf.word]
            if not fewest:
                rooms &= k.rooms.vacant[time, shelf.word]
            while rooms:
                choice = &k.table.choices[choice_on(shelf, lowest_bit(rooms))]
                n_in = crowd(k.rooms, choice, time) if fewest or choice.more_end > choice.more_at else 0
                if n_in <= fewest:
                    return Quote(shelf.price, n_in)
                if n_in < found.burden:
                    found = Quote(shelf.price, n_in)
                rooms &= rooms - 1
    return found


cdef inline bint affords_limits(State k, int lesson, int index, int64_t budget) noexcept nogil:
    # Adds their price to the survey, once. Victims may be in the same limits, so a time that has some is let through.
    cdef const Lesson* own = &k.table.lessons[lesson]
    if own.limit_end > own.limit_at and not k.survey.burdens[index] and not k.survey.has_limits[index]:
        k.survey.has_limits[index] = True
        k.survey.prices[index] += k.chain.refund + limits_price(k, lesson, k.table.options[own.option_at + index].time)
    return k.survey.prices[index] <= budget


cdef int any_option(State k, int lesson, int64_t budget, int spare, int avoid) noexcept nogil:
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const int64_t* prices = &k.survey.prices[0]
    cdef const int64_t* burdens = &k.survey.burdens[0]
    cdef int32_t* hopeful = &k.survey.hopeful[0]
    cdef int index, at, left, n_hopeful = 0
    cdef Quote room
    k.survey.burdens[avoid - own.option_at] = LOCKED
    for index in range(own.n_options):
        hopeful[n_hopeful] = index
        n_hopeful += (burdens[index] <= spare) & (prices[index] <= budget)
    while n_hopeful:
        at = below(&k.random, n_hopeful)
        index, left = hopeful[at], spare - burdens[hopeful[at]]
        room = cheapest_room(k, own, k.table.options[own.option_at + index].time, budget - prices[index], left)
        if room.burden <= left and affords_limits(k, lesson, index, budget - room.price):
            return index
        n_hopeful -= 1
        hopeful[at] = hopeful[n_hopeful]
    return NONE


cdef int best_option(State k, int lesson, int64_t budget, int spare) noexcept nogil:
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const int64_t* prices = &k.survey.prices[0]
    cdef const int64_t* burdens = &k.survey.burdens[0]
    cdef int32_t* hopeful = &k.survey.hopeful[0]
    cdef int at, index, left, n_hopeful = 0, found = NONE, lightest = spare, draws = below(&k.random, N_QUANTILES)
    cdef double noise, least = INFINITY
    cdef Quote room
    for index in range(own.n_options):
        hopeful[n_hopeful] = index
        n_hopeful += (burdens[index] <= spare) & (prices[index] <= budget)
    for at in range(n_hopeful):
        index, noise = hopeful[at], k.chain.temperature * NOISE[(draws + at) % N_QUANTILES]
        left = lightest - burdens[index] - (prices[index] - noise >= least)
        if left < 0:
            continue
        room = cheapest_room(k, own, k.table.options[own.option_at + index].time, budget - prices[index], left)
        if room.burden > left or not affords_limits(k, lesson, index, budget - room.price):
            continue
        if burdens[index] + room.burden < lightest or prices[index] + room.price - noise < least:
            found, least, lightest = index, prices[index] + room.price - noise, burdens[index] + room.burden
    return found


cdef inline int take_bit(Random* random, uint64_t* bits) noexcept nogil:
    # Draw one, and clear it.
    cdef uint64_t rest = bits[0]
    cdef int _skipped
    for _skipped in range(below(random, count_bits64(rest))):
        rest &= rest - 1
    bits[0] ^= room_bit(lowest_bit(rest))
    return lowest_bit(rest)


cdef inline uint64_t clear_rooms(State k, int time, int word) noexcept nogil:
    # Those that are vacant, or may be once the victims have left.
    cdef uint64_t rooms = k.rooms.vacant[time, word]
    cdef const Choice* choice
    cdef int victim, at, room
    for victim in range(k.survey.victims.size):
        choice = &k.table.choices[k.table.spots[k.survey.victims.items[victim]].choice]
        for at in range(choice.more_at - 1, choice.more_end):
            room = nth_room(k.rooms, choice, at)
            rooms |= room_bit(room) if room >> 6 == word else 0
    return rooms


cdef inline Quote try_room(State k, int lesson, int choice, int time, int spare) noexcept nogil:
    if crowd(k.rooms, &k.table.choices[choice], time) > spare + k.survey.victims.size:
        return Quote(0, LOCKED)
    return quote_room(k, lesson, &k.table.choices[choice], time, False)


cdef int best_room(State k, int lesson, int time, int64_t budget, int spare) noexcept nogil:
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Shelf* shelf
    cdef int at, choice, fewest, found = NONE, lightest = spare
    cdef double noise, least = INFINITY
    cdef uint64_t rooms
    cdef Quote quote
    for fewest in range(2):
        for at in range(own.shelf_at, own.shelf_end):
            shelf = shelf_in_order(k.rooms, own, at)
            if shelf.price > budget:
                break
            rooms = shelf.rooms & k.rooms.usable[shelf.word]
            if not fewest:
                rooms &= clear_rooms(k, time, shelf.word)
            noise = k.chain.temperature * EXPONENTIAL[draw(&k.random) >> 53] if rooms else 0
            while rooms and (lightest > fewest or shelf.price - noise < least):
                choice = choice_on(shelf, take_bit(&k.random, &rooms))
                quote = try_room(k, lesson, choice, time, lightest)
                if quote.burden > lightest or quote.price > budget:
                    continue
                if quote.burden < lightest or quote.price - noise < least:
                    found, least, lightest = choice, quote.price - noise, quote.burden
        if not lightest:
            break
    return found


cdef int any_room(State k, int lesson, int time, int64_t budget, int spare, int avoid) noexcept nogil:
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Shelf* shelf
    cdef int at, choice, n_choices = 0
    cdef Quote quote
    for at in range(own.shelf_at, own.shelf_end):
        shelf = shelf_in_order(k.rooms, own, at)
        if shelf.price > budget:
            break
        n_choices += count_bits64(shelf.rooms)
    n_choices = min(n_choices, own.choice_end - own.choice_at)  # a home may be on two shelves
    cdef int first = below(&k.random, n_choices)
    for at in range(first, first + min(n_choices, ROOMS_TRIED)):
        choice = choice_in_order(own, own.choice_at + (at if at < n_choices else at - n_choices))
        if choice != avoid:
            quote = try_room(k, lesson, choice, time, spare)
            if quote.burden <= spare and quote.price <= budget:
                return choice
    return NONE
