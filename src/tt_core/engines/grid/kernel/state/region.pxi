# The units that moves begin with, and the rooms that they may take. At first these are all. Where several kernels share
# a search, each is confined to its own for a while. A move may still push any unit: stopping at the border costs more
# than the clashes that come of crossing it.

cdef enum:
    WINDOW = 64  # units: what they and their neighbours touch stays in the processor's cache


@cython.final
cdef class Region:
    cdef const int32_t[::1] units  # in an order in which neighbours are near
    cdef uint8_t[::1] is_lent  # [slot, cell]: free, but closed here since another kernel may take it
    cdef int width  # units are drawn from a window of so many, which goes round them
    cdef int at

    def __init__(self, arrays):
        self.width = len(arrays.units)
        self.units = np.arange(self.width, dtype=np.int32)
        self.is_lent = np.zeros(len(arrays.closed), np.uint8)


cdef void confine(State k, const uint8_t[::1] rooms) noexcept nogil:
    # To the region's units, and to these rooms.
    cdef int i, slot, cell, size = k.region.units.shape[0]
    k.region.width, k.region.at = min(size, <int>WINDOW), below(&k.random, size)
    for slot in range(k.n_slots):
        for cell in range(k.rooms.n_cells):
            i = slot * k.rooms.n_cells + cell
            if k.region.is_lent[i] or k.rooms.owner[i] == NONE:
                k.region.is_lent[i] = not rooms[cell]
                k.rooms.owner[i] = NONE if rooms[cell] else CLOSED


cdef inline int unit_in_window(Region region, uint64_t bits) noexcept nogil:
    cdef int i = scaled(bits, 32, region.width), size = region.units.shape[0]
    if region.width < size:
        region.at = region.at + 1 if region.at + 1 < size else 0
        i += region.at
        i -= size if i >= size else 0
    return region.units[i]
