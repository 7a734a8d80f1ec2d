# The records that the compiler fills in, each declared beside the code that reads it.

def record_types():
    """The NumPy type of each record, read off the structs so that the two cannot differ."""
    cdef int64_t[32] space
    return {
        "units": np.asarray(<Unit[:1]><Unit*>space).dtype,
        "lessons": np.asarray(<Lesson[:1]><Lesson*>space).dtype,
        "choices": np.asarray(<Choice[:1]><Choice*>space).dtype,
        "words": np.asarray(<Word[:1]><Word*>space).dtype,
        "crowdings": np.asarray(<Crowding[:1]><Crowding*>space).dtype,
        "timelines": np.asarray(<Timeline[:1]><Timeline*>space).dtype,
        "members": np.asarray(<Member[:1]><Member*>space).dtype,
        "limits": np.asarray(<Limit[:1]><Limit*>space).dtype,
        "limit_days": np.asarray(<LimitDay[:1]><LimitDay*>space).dtype,
        "contributors": np.asarray(<Contributor[:1]><Contributor*>space).dtype,
        "pairs": np.asarray(<Pair[:1]><Pair*>space).dtype,
        "room_limits": np.asarray(<RoomLimit[:1]><RoomLimit*>space).dtype,
        "room_pairs": np.asarray(<RoomPair[:1]><RoomPair*>space).dtype,
        "crews": np.asarray(<Crew[:1]><Crew*>space).dtype,
        "castings": np.asarray(<Casting[:1]><Casting*>space).dtype,
        **staff_types(),
    }
