# What two lessons ask of each other. Keeping apart is by far the commonest, and has a list of its own.

cdef enum:
    RULE = -1  # as a price

cdef struct Apart:
    int64_t overlap  # the price if they overlap
    int64_t hurry  # the price if there is no time to travel between them
    int32_t other

cdef enum:  # in the order of clock/abilities.py
    SAME_START, SAME_PERIOD, SAME_TIME, DIFFERENT_TIME, SAME_DAY, DAYS_APART, SAME_WEEKS, DIFFERENT_WEEKS
    TOGETHER, IN_ORDER, BACK_TO_BACK, WITHIN, GAP, SAME_ROOM, DIFFERENT_ROOM
    ONE_ROOM  # a RoomCount as a rule, between each two of its lessons
    FURTHER_ROOM  # and as a goal. A lesson's links of one goal lie together, and the first has their number as its size

cdef struct Link:
    int64_t price
    int32_t other
    int32_t kind
    int32_t size
    int32_t second  # whether the other is listed first


@cython.final
cdef class Pairs:
    cdef const Apart[::1] apart
    cdef const Link[::1] links

    def __init__(self, arrays):
        self.apart, self.links = arrays.apart, arrays.links


cdef inline bint nested(uint64_t a, uint64_t b) noexcept nogil:
    return (a & b) == a or (a & b) == b


cdef inline int days_short(uint32_t a, uint32_t b, int size) noexcept nogil:
    cdef int distance
    for distance in range(min(size, 32)):
        if (a << distance | a >> distance) & b:
            return size - distance
    return 0


cdef inline int link_units(Timetable table, const Link* link, int own, int others) noexcept nogil:
    # By how much a link of time alone fails.
    cdef const Time* a = &table.times[others if link.second else own]
    cdef const Time* b = &table.times[own if link.second else others]
    if link.kind == SAME_DAY:
        return not nested(a.days, b.days)
    if link.kind == DAYS_APART:
        return days_short(a.days, b.days, link.size)
    if link.kind == WITHIN:
        return table.gaps[others, own] != FAR and max(a.end, b.end) - min(a.start, b.start) > link.size
    if link.kind == IN_ORDER:
        return a.order > b.order or (a.order == b.order and a.end > b.start)
    if link.kind == GAP:
        return table.gaps[others, own] != FAR and a.start < b.end + link.size and b.start < a.end + link.size
    if link.kind == SAME_TIME:
        return (a.start < b.start and a.end < b.end) or (b.start < a.start and b.end < a.end)
    if link.kind == SAME_START:
        return a.start != b.start or a.days != b.days
    if link.kind == SAME_PERIOD:
        return a.start != b.start
    if link.kind == DIFFERENT_TIME:
        return a.start < b.end and b.start < a.end
    if link.kind == SAME_WEEKS:
        return a.weeks != b.weeks if link.price == RULE else not nested(a.weeks, b.weeks)
    if link.kind == DIFFERENT_WEEKS:
        return (a.weeks & b.weeks) != 0
    if link.kind == TOGETHER:
        return table.gaps[others, own] >= 0
    return not (nested(a.days, b.days) and 0 <= b.start - a.end <= link.size)  # BACK_TO_BACK


cdef bint is_further_room(Timetable table, const Link* links, const Choice* choice) noexcept nogil:
    # Whether some of the others have a room, and none has this one.
    cdef int at, others
    cdef bint any_housed = False
    for at in range(links.size if choice.room_set else 0):
        others = table.spots[links[at].other].choice
        if others != NONE and table.choices[others].room_set:
            if table.choices[others].room_set == choice.room_set:
                return False
            any_housed = True
    return any_housed


cdef inline bint room_link_fails(Timetable table, const Link* link, const Choice* choice) noexcept nogil:
    cdef int others = table.spots[link.other].choice
    if link.kind == FURTHER_ROOM:
        return is_further_room(table, link, choice)
    if others == NONE:
        return False
    if table.choices[others].room_set == choice.room_set:
        return link.kind == DIFFERENT_ROOM
    return link.kind == SAME_ROOM or (link.kind == ONE_ROOM and choice.room_set and table.choices[others].room_set)


cdef int64_t lesson_cost(State k, int lesson) noexcept nogil:
    # All that a placed lesson costs, but for limits and students. It breaks no rule, so no RULE is ever added.
    cdef const Lesson* own = &k.table.lessons[lesson]
    cdef const Spot* spots = &k.table.spots[0]
    cdef const Spot* spot = &spots[lesson]
    cdef const int8_t* gaps = &k.table.gaps[spot.time, 0]
    cdef const uint8_t* travel = &k.table.travel[spot.place, 0]
    cdef const Apart* apart
    cdef const Link* link
    cdef const Spot* other
    cdef int at
    cdef int64_t cost = k.table.options[spot.option].price + room_price(k, own, &k.table.choices[spot.choice])
    for at in range(own.apart_at, own.soft_end):
        apart = &k.pairs.apart[at]
        other = &spots[apart.other]
        if gaps[other.time] < travel[other.place]:
            cost += apart.overlap if gaps[other.time] < 0 else apart.hurry
    for at in range(own.link_at, own.room_link_at):
        link = &k.pairs.links[at]
        if link.price != RULE and spots[link.other].option != NONE:
            cost += link.price * link_units(k.table, link, spot.time, spots[link.other].time)
    for at in range(own.room_link_at, own.link_end):
        link = &k.pairs.links[at]
        cost += link.price * room_link_fails(k.table, link, &k.table.choices[spot.choice])
    if k.crowds.n:
        cost += crowds_cost(k, lesson)
    return cost
