# A lesson's mates are those that it shares students with. Moves of lessons never visit a student: they see only these.
#
# Each lesson has a list of its mates, and a hash table with linear probing that finds one in the list.
#
# Such a move cannot see that students would change sections to get out of its clashes. At their full price, lectures
# would set early, around the sections that students happen to be in. So while it is hot, a clash has a discount as
# far as there are other sections to go to. Moves of lessons are judged by the *felt* cost; all else by the true one.

cdef struct Mate:
    int64_t price  # of their clash, as it is felt
    int32_t other
    int32_t shared

cdef struct MateList:
    int64_t mate_at  # a row that stays blank, and then the mates
    int64_t slot_at
    int32_t last_slot  # one less than a power of two, and more than it can have mates
    int32_t size  # state

cdef struct MateTable:  # one lesson's
    Mate* rows
    uint16_t* slots
    int32_t* size
    int32_t last_slot


@cython.final
cdef class Mates:
    cdef MateList[::1] lists  # [lesson]
    cdef Mate[::1] rows
    cdef uint16_t[::1] slots  # a mate's row in its list; the blank one if the slot is empty
    cdef const float[::1] stuck  # [lesson]: the share of its offering's students for whom no other section has room
    cdef int64_t price  # of one student's clash
    cdef double firmness  # the share of that price which is felt for the others
    cdef float[::1] shares  # [lesson]: the share that is felt for all its students together

    def __init__(self, arrays):
        self.lists, self.stuck, self.price = arrays.mate_lists.copy(), arrays.stuck, arrays.student_price
        self.rows = np.zeros(arrays.n_mates + len(arrays.lessons) + 1, record_types()["mates"])
        self.slots = np.zeros((arrays.mate_lists["last_slot"] + 1).sum(), np.uint16)
        self.firmness, self.shares = 1, np.ones(len(arrays.lessons), np.float32)


cdef inline bint clashes(Timetable table, const Spot* a, const Spot* b) noexcept nogil:
    # Whether one person cannot attend both.
    return table.gaps[a.time, b.time] < table.travel[a.place, b.place]


cdef inline Mate* mates_of(Mates mates, int lesson) noexcept nogil:
    return &mates.rows[mates.lists[lesson].mate_at + 1]


cdef inline int first_slot(MateTable table, int other) noexcept nogil:
    # An odd factor parts runs of neighbours, and no two collide in a table that is as long as there are lessons.
    return <uint32_t>other * 0x9E3779B1U & table.last_slot


cdef inline MateTable table_of(Mates mates, int lesson) noexcept nogil:
    cdef MateList* own = &mates.lists[lesson]
    return MateTable(&mates.rows[own.mate_at], &mates.slots[own.slot_at], &own.size, own.last_slot)


cdef inline int find_slot(MateTable table, int other) noexcept nogil:
    # That of the mate, or the empty one that it would take.
    cdef int at = first_slot(table, other)
    while (table.slots[at] != 0) & (table.rows[table.slots[at]].other != other):
        at = (at + 1) & table.last_slot
    return at


cdef inline int n_shared(Mates mates, int lesson, int other) noexcept nogil:
    cdef MateTable table = table_of(mates, lesson)
    return table.rows[table.slots[find_slot(table, other)]].shared


cdef void drop_mate(MateTable table, int hole) noexcept nogil:
    cdef int row = table.slots[hole], at = (hole + 1) & table.last_slot
    table.slots[find_slot(table, table.rows[table.size[0]].other)] = row
    table.rows[row] = table.rows[table.size[0]]
    table.size[0] -= 1
    while table.slots[at]:  # those that were pushed past the hole move back, or they would not be found
        row = table.slots[at]
        if (at - first_slot(table, table.rows[row].other)) & table.last_slot >= (at - hole) & table.last_slot:
            table.slots[hole], hole = row, at
        at = (at + 1) & table.last_slot
    table.slots[hole] = 0


cdef inline int64_t clash_price(Mates mates, int lesson, int other, int shared) noexcept nogil:
    cdef double share = min(mates.shares[lesson], mates.shares[other])
    return shared * mates.price if share == 1 else <int64_t>(share * shared * mates.price + 0.5)


cdef inline int64_t share(Mates mates, int lesson, int other, int change) noexcept nogil:
    # One student more or fewer, in the first one's list. Returns the change in the price of their clash.
    cdef MateTable table = table_of(mates, lesson)
    cdef int slot = find_slot(table, other)
    if not table.slots[slot]:
        table.size[0] += 1
        table.slots[slot], table.rows[table.size[0]] = table.size[0], Mate(0, other, 0)
    cdef Mate* mate = &table.rows[table.slots[slot]]
    mate.shared += change
    cdef int64_t more = clash_price(mates, lesson, other, mate.shared) - mate.price
    mate.price += more
    if not mate.shared:
        drop_mate(table, slot)
    return more


cdef inline int64_t felt_cost(State k) noexcept nogil:
    return k.soft - k.discount


cdef inline void count_clashes(State k, int lesson, int sign) noexcept nogil:
    # Add those of a placed lesson to the cost, or take them off.
    cdef const Spot* spots = &k.table.spots[0]
    cdef const int8_t* gaps = &k.table.gaps[spots[lesson].time, 0]
    cdef const uint8_t* travel = &k.table.travel[spots[lesson].place, 0]
    cdef const Mate* mates = mates_of(k.mates, lesson)
    cdef const Spot* other
    cdef int64_t all_or_none, n_students = 0, felt = 0
    cdef int at
    for at in range(k.mates.lists[lesson].size):
        other = &spots[mates[at].other]
        all_or_none = -<int64_t>(gaps[other.time] < travel[other.place])
        n_students += mates[at].shared & all_or_none
        felt += mates[at].price & all_or_none
    k.soft += sign * n_students * k.mates.price
    k.discount += sign * (n_students * k.mates.price - felt)


cdef void set_firmness(State k, double firmness) noexcept nogil:
    cdef Mate* mate
    cdef int lesson, at
    k.mates.firmness, k.discount = firmness, 0
    for lesson in range(k.mates.lists.shape[0]):
        k.mates.shares[lesson] = firmness + (1 - firmness) * k.mates.stuck[lesson]
    for lesson in range(k.mates.lists.shape[0]):
        for at in range(k.mates.lists[lesson].size):
            mate = &mates_of(k.mates, lesson)[at]
            mate.price = clash_price(k.mates, lesson, mate.other, mate.shared)
            if lesson < mate.other and clashes(k.table, &k.table.spots[lesson], &k.table.spots[mate.other]):
                k.discount += mate.shared * k.mates.price - mate.price
