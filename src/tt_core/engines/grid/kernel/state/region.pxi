# The units that moves begin with, and the rooms that they may take. At first these are all. Where several kernels share
# a search, each is confined to its own for a while. The other units are held: they keep their times, though a move may
# send them to other rooms.

cdef enum:
    WINDOW = 64  # units: what they and their neighbours touch stays in the processor's cache
    DRAWS_A_STEP = 4  # of the window. More are quicker, but then it goes round too seldom while it cools


@cython.final
cdef class Region:
    cdef const int32_t[::1] units  # in an order in which neighbours are near
    cdef uint8_t[::1] is_held  # [unit]
    cdef uint8_t[::1] is_lent  # [slot, cell]: free, but closed here since another kernel may take it
    cdef int width  # units are drawn from a window of so many, which goes round them
    cdef int at, n_draws

    def __init__(self, arrays):
        self.width = len(arrays.units)
        self.units = np.arange(self.width, dtype=np.int32)
        self.is_held = np.zeros(self.width, np.uint8)
        self.is_lent = np.zeros(len(arrays.closed), np.uint8)


cdef void confine(State k, const uint8_t[::1] rooms) noexcept nogil:
    # To the region's units, and to these rooms.
    cdef int size = k.region.units.shape[0]
    cdef Py_ssize_t at, slot, cell, n_cells = k.rooms.n_cells
    cdef int32_t* owner
    cdef uint8_t* is_lent
    cdef int32_t was
    k.region.width, k.region.at = min(size, <int>WINDOW), 0
    k.region.is_held[:] = True
    for at in range(size):
        k.region.is_held[k.region.units[at]] = False
    for slot in range(k.n_slots if n_cells else 0):
        owner, is_lent = &k.rooms.owner[slot * n_cells], &k.region.is_lent[slot * n_cells]
        for cell in range(n_cells):  # with no branch, as CLOSED is one below NONE
            was = owner[cell] + is_lent[cell]
            is_lent[cell] = (was == NONE) & (rooms[cell] == 0)
            owner[cell] = was - is_lent[cell]


cdef inline int unit_in_window(Region region, uint64_t bits) noexcept nogil:
    cdef int i = scaled(bits, 32, region.width), size = region.units.shape[0]
    if region.width < size:
        region.n_draws += 1
        if region.n_draws == DRAWS_A_STEP:
            region.n_draws, region.at = 0, region.at + 1 if region.at + 1 < size else 0
        i += region.at
        i -= size if i >= size else 0
    return region.units[i]
