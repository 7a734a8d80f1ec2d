# The timetable: each lesson takes one of its options of time, and one of its choices of rooms.

cdef enum:
    FAR = 127  # as a gap: the two times share no date

cdef struct Time:
    uint64_t weeks
    uint32_t days
    int32_t start
    int32_t end
    int32_t order  # of its first date in the term

cdef struct Option:
    int64_t price
    int32_t time

cdef struct Choice:
    int64_t price
    int32_t room  # the first, or the spare row of `Rooms.busy` if it has none
    int32_t more_at  # its other rooms, in `Rooms.more`
    int32_t more_end
    int32_t place  # its row of `travel`
    int32_t room_set  # equal for choices of the same rooms; 0 for no room

cdef struct Lesson:
    int64_t floor  # the least that its option and its choice can cost
    int64_t saving  # how much less its `home` costs it than the list says: so lessons can share a list, but not a home
    int64_t masks_at
    int32_t option_at
    int32_t n_options
    int32_t choice_at  # cheapest first, but for its `home`
    int32_t choice_end
    int32_t shelf_at  # the same choices
    int32_t shelf_end
    int32_t home  # its cheapest choice: the list's first, unless it has a `saving`
    int32_t home_shelf  # stands in for the one at `shelf_at`, which with a `saving` is one before the list's own
    int32_t apart_at  # those that can cost something come first
    int32_t soft_end
    int32_t apart_end
    int32_t link_at  # those of time alone come first
    int32_t room_link_at
    int32_t link_end
    int32_t limit_at
    int32_t limit_end
    int32_t tie_at
    int32_t tie_end
    int32_t post  # NONE if all its teachers are compiled away

cdef struct Spot:
    int32_t option  # NONE while the lesson is not placed
    int32_t choice
    int32_t time  # while it is not, the spare one, which is FAR from all
    int32_t place


@cython.final
cdef class Timetable:
    cdef Lesson[::1] lessons
    cdef const Option[::1] options
    cdef const Choice[::1] choices
    cdef const Time[::1] times
    cdef const int8_t[:, ::1] gaps  # [time, time]: the ticks between them, or -1 if they overlap
    cdef const uint8_t[:, ::1] travel  # [place, place], in ticks
    # [masks_at + time * words + word]: which of a lesson's options overlap a time. So one look at each neighbour prices
    # all the options at once.
    cdef const uint64_t[::1] masks
    cdef const int32_t[::1] ties  # lessons that a rule keeps at one time, or on the same days
    cdef Spot[::1] spots  # [lesson], and then [shadow]
    cdef Bag unplaced
    cdef int n_placeable  # the lessons after these have nowhere to go, and are there for their students
    cdef int no_time
    cdef int most_travel

    def __init__(self, arrays):
        self.lessons, self.options, self.choices = arrays.lessons.copy(), arrays.options, arrays.choices
        self.times, self.gaps, self.travel = arrays.times, arrays.gaps, arrays.travel
        self.masks, self.ties = arrays.masks, arrays.ties
        self.n_placeable, self.no_time, self.most_travel = arrays.n_placeable, len(arrays.times), arrays.travel.max()
        spots = np.zeros(len(arrays.lessons) + len(arrays.rosters.shadows), record_types()["spots"])
        spots["option"], spots["choice"], spots["time"] = NONE, NONE, self.no_time
        self.spots = spots
        self.unplaced = Bag(len(arrays.lessons))
        cdef int lesson
        for lesson in range(self.n_placeable):
            bag_add(self.unplaced, lesson)
