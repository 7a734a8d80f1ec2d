# What is being placed.
#
# Here and in the other files, a struct that record_types() lists is a record that the compiler fills in. `x_at` and
# `x_end` bound its rows in the array of x. Fields after "state" start at 0 and belong to the kernel. Every record is
# a whole number of 8-byte words.

# One time variable: a meeting, or the meetings of a block.
cdef struct Unit:
    int32_t span  # periods of its longest lesson
    int32_t vertex_at  # its vertex in each of those periods
    int32_t start_at, n_starts
    int32_t cost_row  # offset in start_costs
    int32_t lesson_at, lesson_end
    int32_t member_at, plain_end, member_end  # plain timelines first
    int32_t pair_at, hard_end, pair_end  # hard pairs first
    int32_t simple  # one period long, with no ties, and in EXCLUSIVE timelines only
    int32_t restricted_row  # paper method: offset in start_costs of how many lessons a start puts in a restricted slot
    int32_t word_at, word_end  # those of its first vertex
    int32_t n_ties  # of its hard pairs, the first so many hold it to one period with another unit
    int64_t symmetry  # its symmetry class, whose units differ only in their numbers
    int64_t slack  # a rough ceiling on what other rooms could save it; the kernel adds their present cost
    # state
    int32_t start
    int32_t target  # its start under the chain being priced
    int32_t weight  # the price of ejecting it; grows while it is hard to place
    int32_t crew  # from the compiler: its row of Crews, or 0 if all its teachers are compiled away
    int64_t mark  # equals State.stamp while it is in the chain, or among the ejected

# A meeting, with its own choice of rooms.
cdef struct Lesson:
    int64_t away_cost  # paid for any choice but `home`
    int32_t home
    int32_t unit
    int32_t length
    int32_t choice_at, choice_end  # cheapest first
    int32_t room_limit_at, room_limit_end
    int32_t room_pair_at, room_pair_end
    int32_t teacher_at, teacher_end  # paper method: its teachers' counters, in `cells`
    # state
    int32_t choice
    int32_t start  # of its hold on the rooms
    int32_t next_choice  # under the move being made
    int32_t n_apart  # of its room pairs, those that it now fails. Mostly none, which saves looking through them
    int32_t turn  # the lesson of the unit that chooses its rooms in this one's turn


cdef inline int lessons_in(const Unit* unit) noexcept nogil:
    return unit.lesson_end - unit.lesson_at


cdef inline int random_start(State k, const Unit* unit) noexcept nogil:
    return k.starts[unit.start_at + below(&k.random, unit.n_starts)]
