# Counts by audience, for courses that are each open to their own set of classes: see joint_courses.py. A row stands for
# a time, or a time and a building. A lesson there counts for every audience that it shares students with, eight at
# once, so that one look tells a lesson how many rivals it would meet.

cdef struct Octet:
    int16_t[8] at

cdef Octet[2][256] STEPS_OF_BITS  # [whether the lesson comes, a byte of `rivals`]: 1 or -1 for each bit
for _byte in range(256):
    for _bit in range(8):
        STEPS_OF_BITS[1][_byte].at[_bit] = _byte >> _bit & 1
        STEPS_OF_BITS[0][_byte].at[_bit] = -(_byte >> _bit & 1)


@cython.final
cdef class Audiences:
    cdef const uint8_t[:, ::1] rivals  # [audience]: a bit for each that shares students with it, as it does itself
    cdef int16_t[:, ::1] counts  # [row, audience]

    def __init__(self, arrays):
        self.rivals = arrays.rivals
        self.counts = np.zeros((arrays.n_rows, 8 * arrays.rivals.shape[1]), np.int16)


cdef inline bint are_rivals(Audiences audiences, int one, int other) noexcept nogil:
    return audiences.rivals[one, other >> 3] >> (other & 7) & 1


cdef void tell_rivals(Audiences audiences, int row, int audience, int sign) noexcept nogil:
    # A lesson comes (sign 1) or goes.
    cdef const uint8_t* rivals = &audiences.rivals[audience, 0]
    cdef const Octet* steps = STEPS_OF_BITS[sign > 0]
    cdef Octet* counts = <Octet*>&audiences.counts[row, 0]
    cdef Octet total  # a copy, so that the eight additions compile to one
    cdef Py_ssize_t at, i, n_bytes = audiences.rivals.shape[1]
    for at in range(n_bytes):
        total = counts[at]
        for i in range(8):
            total.at[i] += steps[rivals[at]].at[i]
        counts[at] = total
