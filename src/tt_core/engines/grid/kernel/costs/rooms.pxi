# What a choice of rooms costs: in itself, in a course's different rooms, and in walks between buildings.

# A limit that depends on a lesson's rooms.
cdef struct RoomLimit:
    int32_t limit
    int32_t at  # offset in room_set_counts (DIFFERENT_ROOMS, SITES) or in buildings (BUILDING_CHANGES, WALKS)
    int32_t site_at  # offset in sites (SITES)
    int32_t audience  # of the lesson, if a WALKS limit counts by audience, and then `at` is a row of Audiences; or NONE

cdef enum:
    SAME_ROOMS, SAME_BUILDING, SAME_CAMPUS, SAME_BOTH  # the last is the two before it

# Two lessons that should not be close in time, as a pair table says, unless they have the same site.
cdef struct RoomPair:
    int32_t other
    int32_t table
    int32_t limit
    int32_t site  # one of those above
    int32_t if_shared  # it holds only while the two have a teacher in common
    int32_t own  # then, this lesson


@cython.final
cdef class RoomCosts:
    cdef const RoomLimit[::1] limits
    cdef const RoomPair[::1] pairs
    cdef int16_t[::1] room_set_counts  # [DIFFERENT_ROOMS limit, room set] or [SITES limit, site]
    cdef const int32_t[::1] sites  # [list of sites, room set]; 0 for none
    cdef int32_t[::1] buildings  # [BUILDING_CHANGES limit, slot]: that of the lesson that starts then. See `walkers`
    cdef int32_t[::1] near  # the pairs that find_near last found
    cdef int n_near
    cdef bint may_go_roomless

    def __init__(self, arrays):
        self.limits, self.pairs, self.sites = arrays.room_limits, arrays.room_pairs, arrays.sites
        self.room_set_counts = np.zeros(arrays.n_room_set_counts, np.int16)
        self.buildings = np.zeros(arrays.n_building_slots, np.int32)
        self.may_go_roomless = not arrays.choices["room_set"].all()
        self.near = np.zeros(len(arrays.room_pairs), np.int32)


cdef inline int64_t own_cost(State k, const Lesson* lesson, int c, int start) noexcept nogil:
    cdef const Choice* choice = &k.rooms.choices[c]
    cdef int64_t cost = choice.cost + (lesson.away_cost if c != lesson.home else 0)
    if choice.cost_row != NONE:
        cost += k.start_costs[choice.cost_row + start]
    return cost


cdef int building_change_delta(State k, const RoomLimit* room_limit, int start, int building) noexcept nogil:
    # How a BUILDING_CHANGES limit would change if the lesson that starts at `start` were in `building`.
    cdef const Limit* limit = &k.limits.rows[room_limit.limit]
    cdef int first = start - k.period_of[start], last = 0, changes = 0, slot, here
    for slot in range(first, first + k.n_periods):
        here = building if slot == start else k.room_costs.buildings[room_limit.at + slot]
        if here:
            changes += last != 0 and here != last
            last = here
    return clipped(limit, changes) - k.limits.days[limit.day_at + k.day_of[start]].value


cdef inline int walkers(State k, const RoomLimit* room_limit, int slot, bint ending) noexcept nogil:
    # Where the counters begin of a WALKS limit's lessons that start at a slot, or end right before it. The first is for
    # any building, and then there is one for each.
    return room_limit.at + (2 * slot + ending) * k.limits.rows[room_limit.limit].size


cdef inline int n_elsewhere(State k, const RoomLimit* room_limit, int at, int building) noexcept nogil:
    if room_limit.audience == NONE:
        return k.room_costs.buildings[at] - k.room_costs.buildings[at + building]
    return k.audiences.counts[at, room_limit.audience] - k.audiences.counts[at + building, room_limit.audience]


cdef int n_walks(State k, const RoomLimit* room_limit, int start, int length, int building) noexcept nogil:
    # The lessons of a WALKS limit that are in another building, right before or after this one and with no break.
    cdef int first = k.period_of[start], last = first + length - 1, n = 0
    if first and k.limits.joined >> (first - 1) & 1:
        n += n_elsewhere(k, room_limit, walkers(k, room_limit, start, True), building)
    if last + 1 < k.n_periods and k.limits.joined >> last & 1:
        n += n_elsewhere(k, room_limit, walkers(k, room_limit, start + length, False), building)
    return n


cdef inline void count_walker(State k, const RoomLimit* room_limit, int at, int building, int sign) noexcept nogil:
    if room_limit.audience == NONE:
        k.room_costs.buildings[at] += sign
        k.room_costs.buildings[at + building] += sign
    else:
        tell_rivals(k.audiences, at, room_limit.audience, sign)
        tell_rivals(k.audiences, at + building, room_limit.audience, sign)


cdef int count_walks(State k, const RoomLimit* room_limit, const Lesson* lesson, int building, int sign) noexcept nogil:
    # A lesson comes (sign 1) or goes. Returns how the limit changes.
    if building:
        count_walker(k, room_limit, walkers(k, room_limit, lesson.start, False), building, sign)
        count_walker(k, room_limit, walkers(k, room_limit, lesson.start + lesson.length, True), building, sign)
    return sign * n_walks(k, room_limit, lesson.start, lesson.length, building)


cdef inline void find_near(State k, const Lesson* lesson, int start) noexcept nogil:
    # Collect the pairs whose other lesson is close in time.
    cdef const RoomPair* pair
    cdef int i, other
    k.room_costs.n_near = 0
    for i in range(lesson.room_pair_at, lesson.room_pair_end):
        pair = &k.room_costs.pairs[i]
        other = k.lessons[pair.other].start
        k.room_costs.near[k.room_costs.n_near] = i
        k.room_costs.n_near += (other != NONE) & k.pairs.tables[pair.table + excess(other) * k.n_slots + start]


cdef inline const RoomPair* near_pair(RoomCosts costs, int i) noexcept nogil:
    return &costs.pairs[costs.near[i]]


cdef inline int n_in_rooms(RoomCosts costs, const RoomLimit* room_limit, const Choice* choice) noexcept nogil:
    # How many of a DIFFERENT_ROOMS limit's lessons are in these rooms.
    return costs.room_set_counts[room_limit.at + choice.room_set]


cdef double PULL = 0.9  # of the price of one more room: the most that stray_price can be


cdef inline int64_t stray_price(const Limit* limit, int n) noexcept nogil:
    # Counting a course's rooms gives no reason to leave one until the last meeting does. So the search also charges
    # for joining n others in a room, by how many are elsewhere. That draws them all to the fullest.
    return <int64_t>limit.pull * (limit.n_lessons - 1 - n) * (n != 0)


cdef int site_change(State k, const RoomLimit* room_limit, const Choice* choice, int sign) noexcept nogil:
    # How a SITES limit would change if a lesson came to these rooms (sign 1) or left them. A site is clipped as a day.
    cdef const Limit* limit = &k.limits.rows[room_limit.limit]
    cdef int site = k.room_costs.sites[room_limit.site_at + choice.room_set]
    cdef int n = k.room_costs.room_set_counts[room_limit.at + site]
    return clipped(limit, n + sign) - clipped(limit, n) if site else 0


cdef inline bint is_apart(State k, const RoomPair* pair, const Choice* choice) noexcept nogil:
    cdef const Choice* other = &k.rooms.choices[k.lessons[pair.other].choice]
    if pair.if_shared and not share_a_teacher(k.staffing, k.crews.post_of[pair.own], k.crews.post_of[pair.other]):
        return False
    if pair.site == SAME_BUILDING:
        return choice.building != 0 and other.building != 0 and choice.building != other.building
    if pair.site == SAME_CAMPUS:
        return choice.campus != 0 and other.campus != 0 and choice.campus != other.campus
    if pair.site == SAME_BOTH:
        if choice.building != 0 and other.building != 0 and choice.building != other.building:
            return True
        return choice.campus != 0 and other.campus != 0 and choice.campus != other.campus
    return choice.room_set != 0 and other.room_set != 0 and choice.room_set != other.room_set


cdef inline int64_t choice_price(State k, const Lesson* lesson, int c, int start) noexcept nogil:
    # What a lesson that holds no room would pay for a choice. find_near must have been called.
    cdef const Choice* choice = &k.rooms.choices[c]
    cdef const RoomLimit* room_limit
    cdef const Limit* limit
    cdef int64_t price = own_cost(k, lesson, c, start)
    cdef const RoomPair* pair
    cdef int i, is_new
    for i in range(lesson.room_limit_at, lesson.room_limit_end):
        room_limit = &k.room_costs.limits[i]
        limit = &k.limits.rows[room_limit.limit]
        if limit.measure == DIFFERENT_ROOMS:
            is_new = (choice.room_set != 0) & (n_in_rooms(k.room_costs, room_limit, choice) == 0)
            price += limit_delta(&k.cost, limit, is_new)
            price += stray_price(limit, n_in_rooms(k.room_costs, room_limit, choice))
        elif limit.measure == SITES:
            price += limit_delta(&k.cost, limit, site_change(k, room_limit, choice, 1))
        elif limit.measure == WALKS:
            price += limit.price * n_walks(k, room_limit, start, lesson.length, choice.building)
        else:
            price += limit_delta(&k.cost, limit, building_change_delta(k, room_limit, start, choice.building))
    for i in range(k.room_costs.n_near):
        pair = near_pair(k.room_costs, i)
        price += limit_delta(&k.cost, &k.limits.rows[pair.limit], is_apart(k, pair, choice))
    return price


cdef inline int64_t room_slack(State k, const Lesson* lesson) noexcept nogil:
    # About the most that other rooms could save a placed lesson: a move that is worse by more needs no rooms sought.
    cdef const Choice* choice = &k.rooms.choices[lesson.choice]
    cdef const RoomLimit* room_limit
    cdef const Limit* limit
    cdef int64_t slack = own_cost(k, lesson, lesson.choice, lesson.start) - k.rooms.choices[lesson.choice_at].cost
    cdef const RoomPair* pair
    cdef int i, n_others
    for i in range(lesson.room_limit_at, lesson.room_limit_end):
        room_limit = &k.room_costs.limits[i]
        limit = &k.limits.rows[room_limit.limit]
        if limit.measure == WALKS:
            slack += limit.price * n_walks(k, room_limit, lesson.start, lesson.length, choice.building)
            continue
        n_others = n_in_rooms(k.room_costs, room_limit, choice) - 1 if limit.measure == DIFFERENT_ROOMS else 0
        slack += stray_price(limit, n_others) - limit_delta(&k.cost, limit, -(n_others == 0))
    if lesson.n_apart:
        find_near(k, lesson, lesson.start)
        for i in range(k.room_costs.n_near):
            pair = near_pair(k.room_costs, i)
            slack -= limit_delta(&k.cost, &k.limits.rows[pair.limit], -is_apart(k, pair, choice))
    return slack


cdef inline int64_t room_loss_price(State k, const Lesson* lesson) noexcept nogil:
    # The least that a placed lesson pays for losing its room: if its course is in no other, it must open one.
    if lesson.room_limit_at == lesson.room_limit_end:
        return 0
    cdef const Limit* limit = &k.limits.rows[k.room_costs.limits[lesson.room_limit_at].limit]
    return limit.price * ((limit.measure == DIFFERENT_ROOMS) & (limit.over == 0) & (limit.size == 1))


cdef inline int64_t other_room_price(State k, const Lesson* lesson, int c) noexcept nogil:
    # The least that a waiting lesson pays for any choice but c: if all its course is there, it must open another.
    if lesson.room_limit_at == lesson.room_limit_end:
        return 0
    cdef const RoomLimit* room_limit = &k.room_costs.limits[lesson.room_limit_at]
    if k.limits.rows[room_limit.limit].measure != DIFFERENT_ROOMS or k.room_costs.may_go_roomless:
        return 0
    return room_loss_price(k, lesson) * (n_in_rooms(k.room_costs, room_limit, &k.rooms.choices[c]) != 0)


cdef inline void update_room_costs(State k, Lesson* lesson, int sign) noexcept nogil:
    cdef const Choice* choice = &k.rooms.choices[lesson.choice]
    cdef const RoomLimit* room_limit
    cdef const RoomPair* pair
    cdef int i, change, site, n_others, building = choice.building if sign > 0 else 0
    cdef int64_t cost = own_cost(k, lesson, lesson.choice, lesson.start)
    k.cost.soft += sign * cost
    k.units[lesson.unit].slack += sign * (cost - k.rooms.choices[lesson.choice_at].cost)
    for i in range(lesson.room_limit_at, lesson.room_limit_end):
        room_limit = &k.room_costs.limits[i]
        if k.limits.rows[room_limit.limit].measure == DIFFERENT_ROOMS:
            k.room_costs.room_set_counts[room_limit.at + choice.room_set] += sign
            n_others = n_in_rooms(k.room_costs, room_limit, choice) - (sign > 0)
            change = sign * ((choice.room_set != 0) & (n_others == 0))
            k.cost.guide += sign * stray_price(&k.limits.rows[room_limit.limit], n_others)
        elif k.limits.rows[room_limit.limit].measure == SITES:
            change = site_change(k, room_limit, choice, sign)
            site = k.room_costs.sites[room_limit.site_at + choice.room_set]
            k.room_costs.room_set_counts[room_limit.at + site] += sign
        elif k.limits.rows[room_limit.limit].measure == WALKS:
            change = count_walks(k, room_limit, lesson, choice.building, sign)
        else:
            change = building_change_delta(k, room_limit, lesson.start, building)
            k.room_costs.buildings[room_limit.at + lesson.start] = building
            k.limits.days[k.limits.rows[room_limit.limit].day_at + k.day_of[lesson.start]].value += change
        adjust_limit(k, room_limit.limit, change)
    if lesson.n_apart or (sign > 0 and lesson.room_pair_at != lesson.room_pair_end):
        find_near(k, lesson, lesson.start)
        for i in range(k.room_costs.n_near):
            pair = near_pair(k.room_costs, i)
            if is_apart(k, pair, choice):
                adjust_limit(k, pair.limit, sign)
                lesson.n_apart += sign
                k.lessons[pair.other].n_apart += sign
