# In a long list of choices, the few that spare a walk would be found only by going through it all. So the rooms of the
# right buildings are tried first, and all others are then known to pay for every walk.

cdef enum:
    SHORT_LIST = 16  # choices; so few are as quickly gone through
    MOST_NEARBY = 64
    ELSEWHERE = 0xFFFF  # a building that no room is in


@cython.final
cdef class NearbyRooms:
    cdef const int32_t[::1] by_building  # [choice]: each list again, in the order of its buildings, then of its costs
    cdef const uint16_t[::1] buildings  # of those
    cdef int32_t[MOST_NEARBY] choices  # what find_nearby last found
    cdef int size
    cdef int64_t walks  # the price of those that any other choice has

    def __init__(self, arrays):
        lists = np.zeros(len(arrays.choices) + 1, np.int64)
        lists[arrays.lessons["choice_at"]] = lists[arrays.lessons["choice_end"]] = 1
        order = np.argsort(lists[:len(arrays.choices)].cumsum() << 16 | arrays.choices["building"], kind="stable")
        self.by_building, self.buildings = order.astype(np.int32), arrays.choices["building"][order]


cdef inline bint add_building(State k, const Lesson* lesson, int building) noexcept nogil:
    # False if some of its rooms had to be left out.
    cdef int at = lesson.choice_at, n = lesson.choice_end - at, half
    while n > 1:
        half = n >> 1
        at += half * (k.nearby.buildings[at + half - 1] < building)
        n -= half
    while at < lesson.choice_end and k.nearby.buildings[at] == building:
        if k.nearby.size == MOST_NEARBY:
            return False
        k.nearby.choices[k.nearby.size] = k.nearby.by_building[at]
        k.nearby.size += 1
        at += 1
    return True


cdef inline int partners_building(State k, const RoomPair* pair) noexcept nogil:
    cdef int c = k.lessons[pair.other].choice
    return k.rooms.choices[c].building if c != NONE else 0


cdef void gather_nearby(State k, const Lesson* lesson) noexcept nogil:
    cdef Choice far = Choice(0, NONE, 0, 0, 0, ELSEWHERE, 0, NONE)
    cdef const RoomPair* pair
    cdef int i, j, building
    cdef bint is_whole = k.nearby.buildings[lesson.choice_at] != 0  # a room in no known building needs no walk
    if not k.room_costs.n_near:  # it is then best off where those are that may come next to it later
        pair = &k.room_costs.pairs[lesson.room_pair_at + below(&k.random, lesson.room_pair_end - lesson.room_pair_at)]
        add_building(k, lesson, partners_building(k, pair))
    for i in range(k.room_costs.n_near):
        pair = near_pair(k.room_costs, i)
        building = partners_building(k, pair)
        k.nearby.walks += limit_delta(&k.cost, &k.limits.rows[pair.limit], is_apart(k, pair, &far))
        for j in range(i):
            if partners_building(k, near_pair(k.room_costs, j)) == building:
                break
        else:
            is_whole &= add_building(k, lesson, building)
    k.nearby.walks *= is_whole


cdef inline int find_nearby(State k, const Lesson* lesson) noexcept nogil:
    # A lesson's choices in the buildings of those that find_near found. Returns their number.
    k.nearby.size = k.nearby.walks = 0
    if lesson.room_pair_at != lesson.room_pair_end and lesson.choice_end - lesson.choice_at > SHORT_LIST:
        gather_nearby(k, lesson)
    return k.nearby.size
