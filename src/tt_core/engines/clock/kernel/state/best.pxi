# The best timetable so far. It is looked for between batches of moves, since a copy takes in every student.

@cython.final
cdef class Best:
    cdef public int64_t soft
    cdef public int unplaced, broken
    cdef int32_t[::1] options
    cdef int32_t[::1] choices  # the lessons' choices of rooms, then the students' sections, then the posts' teams

    def __init__(self, arrays):
        self.broken = 1 << 30
        self.options = np.full(len(arrays.lessons), NONE, np.int32)
        self.choices = np.full(len(arrays.lessons) + len(arrays.taken) + len(arrays.staff.posts), NONE, np.int32)

    def solution(self):
        return np.array(self.options), np.array(self.choices)


cdef void copy_into(State k, Best best) noexcept nogil:
    cdef int at, n_lessons = k.table.lessons.shape[0]
    best.soft, best.unplaced, best.broken = k.soft, k.table.unplaced.size, k.broken
    for at in range(n_lessons):
        best.options[at], best.choices[at] = k.table.spots[at].option, k.table.spots[at].choice
    if k.students.taken.shape[0]:
        memcpy(&best.choices[n_lessons], &k.students.taken[0], k.students.taken.shape[0] * sizeof(int32_t))
    for at in range(k.staffing.posts.shape[0]):
        best.choices[n_lessons + k.students.taken.shape[0] + at] = k.staffing.posts[at].team


cdef inline void keep_if_best(State k) noexcept nogil:
    if k.broken != k.best.broken:
        if k.broken < k.best.broken:
            copy_into(k, k.best)
    elif k.table.unplaced.size != k.best.unplaced:
        if k.table.unplaced.size < k.best.unplaced:
            copy_into(k, k.best)
    elif k.soft < k.best.soft:
        copy_into(k, k.best)
