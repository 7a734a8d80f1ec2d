# Which rooms are free when. Sets of rooms are words of 64 bits, so a look for one costs little more among hundreds.

cdef enum:
    SHUT = 1 << 14  # in `busy`: the room is closed then

cdef struct Shelf:  # a run of choices at one price, whose first rooms are in one word and in rising order
    int64_t price
    uint64_t rooms
    int32_t word
    int32_t choice_at

cdef struct Booking:
    int32_t lesson
    int32_t time


@cython.final
cdef class Rooms:
    cdef const Shelf[::1] shelves
    cdef const int32_t[::1] more
    cdef const uint16_t[::1] overlaps  # from overlap_at[time] to the next: the times that overlap it
    cdef const int64_t[::1] overlap_at
    cdef int16_t[:, ::1] busy  # [room, time]: how many of the room's lessons overlap that time
    cdef uint64_t[:, ::1] vacant  # [time, word]: the rooms where that is 0
    cdef uint64_t[::1] usable  # [word]: those that a move may take
    cdef Booking[:, ::1] held  # [room]
    cdef int32_t[::1] n_held
    cdef int no_room

    def __init__(self, arrays):
        self.shelves, self.more, self.no_room = arrays.shelves, arrays.more_rooms, len(arrays.closed) - 1
        self.overlaps, self.overlap_at = arrays.overlaps, arrays.overlap_at
        self.busy = arrays.closed.astype(np.int16) * np.int16(SHUT)
        self.vacant, self.usable = as_words(~arrays.closed.T), as_words(np.ones(len(arrays.closed), bool))
        self.held = np.zeros((len(arrays.closed), arrays.most_in_room), record_types()["bookings"])
        self.n_held = np.zeros(len(arrays.closed), np.int32)


def as_words(flags):
    """Their last axis as bits."""
    padded = np.zeros((*flags.shape[:flags.ndim - 1], (flags.shape[flags.ndim - 1] + 63) // 64 * 64), bool)
    padded[..., :flags.shape[flags.ndim - 1]] = flags
    return np.packbits(padded, axis=-1, bitorder="little").view("<u8").astype(np.uint64)


cdef inline uint64_t room_bit(int room) noexcept nogil:
    return <uint64_t>1 << (room & 63)


cdef inline int choice_on(const Shelf* shelf, int bit) noexcept nogil:
    return shelf.choice_at + count_bits64(shelf.rooms & (room_bit(bit) - 1))


cdef inline int64_t room_price(State k, const Lesson* own, const Choice* choice) noexcept nogil:
    return choice.price - (own.saving if choice == &k.table.choices[own.home] else 0)


cdef inline int choice_in_order(const Lesson* own, int at) noexcept nogil:
    # For `at` from choice_at up to choice_end: its choices, cheapest first.
    return at if at > own.home else own.home if at == own.choice_at else at - 1


cdef inline const Shelf* shelf_in_order(Rooms rooms, const Lesson* own, int at) noexcept nogil:
    # Likewise, from shelf_at up to shelf_end. A home with a `saving` is also on a later shelf, at the list's price.
    return &rooms.shelves[own.home_shelf if at == own.shelf_at else at]


cdef inline int crowd(Rooms rooms, const Choice* choice, int time) noexcept nogil:
    # The lessons in the way of a choice, or SHUT and more.
    cdef int at, room, total = 0
    for at in range(choice.more_at - 1, choice.more_end):
        room = nth_room(rooms, choice, at)
        total += rooms.busy[room, time] if rooms.usable[room >> 6] & room_bit(room) else SHUT
    return total


cdef inline int nth_room(Rooms rooms, const Choice* choice, int at) noexcept nogil:
    # For `at` from more_at - 1 up to more_end.
    return choice.room if at < choice.more_at else rooms.more[at]


cdef inline void count_in(Rooms rooms, int room, int time, int change) noexcept nogil:
    cdef const uint16_t* overlaps = &rooms.overlaps[0]
    cdef int16_t* busy = &rooms.busy[room, 0]
    cdef uint64_t* vacant = &rooms.vacant[0, room >> 6]
    cdef uint64_t bit = room_bit(room)
    cdef Py_ssize_t at, other, n_words = rooms.vacant.shape[1]
    if change > 0:
        for at in range(rooms.overlap_at[time], rooms.overlap_at[time + 1]):
            other = overlaps[at]
            busy[other] += 1
            vacant[other * n_words] &= ~bit
    else:
        for at in range(rooms.overlap_at[time], rooms.overlap_at[time + 1]):
            other = overlaps[at]
            busy[other] -= 1
            vacant[other * n_words] |= bit & -<uint64_t>(busy[other] == 0)


cdef void book(State k, int lesson, int change) noexcept nogil:
    cdef const Choice* choice = &k.table.choices[k.table.spots[lesson].choice]
    cdef int at, room, index, time = k.table.spots[lesson].time
    if choice.room == k.rooms.no_room:
        return
    for at in range(choice.more_at - 1, choice.more_end):
        room = nth_room(k.rooms, choice, at)
        count_in(k.rooms, room, time, change)
        if change > 0:
            k.rooms.held[room, k.rooms.n_held[room]] = Booking(lesson, time)
        else:
            index = k.rooms.n_held[room] - 1
            while k.rooms.held[room, index].lesson != lesson:
                index -= 1
            k.rooms.held[room, index] = k.rooms.held[room, k.rooms.n_held[room] - 1]
        k.rooms.n_held[room] += change
