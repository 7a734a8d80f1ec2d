"""Small FET files, written for the tests."""

from html import escape


def tag(name, /, *children, **fields):
    """An element. A field that is a list is repeated, with the count that FET wants before it."""
    body = "".join(children)
    for key, value in fields.items():
        if isinstance(value, list):
            body += "".join(
                tag(key, **each) if isinstance(each, dict) else tag(key, escape(str(each))) for each in value
            )
        else:
            body += tag(key, escape(str(value).lower() if isinstance(value, bool) else str(value)))
    return f"<{name}>{body}</{name}>\n"


def rule(kind, weight=100, /, **fields):
    return tag(f"Constraint{kind}", Weight_Percentage=weight, **fields)


def among(*ids):
    return {"Number_of_Activities": len(ids), "Activity_Id": list(ids)}


def slots(name, text):
    """`slots("Break_Time", "Mon3 Tue3")`, as FET 6 spells it."""
    prefix = {"Preferred_Starting_Time": "Preferred_Starting_", "Preferred_Time_Slot": "Preferred_"}.get(name, "")
    prefix = "Preferred_" if name == "Preferred_Time" else prefix
    prefix = "Selected_" if name == "Selected_Time_Slot" else prefix
    items = [{f"{prefix}Day": each[:3], f"{prefix}Hour": f"h{each[3:]}"} for each in text.split()]
    return {f"Number_of_{name}s": len(items), name: items}


def rooms(*names):
    return {"Number_of_Preferred_Rooms": len(names), "Preferred_Room": list(names)}


def activity(number, teachers="T1", students="G1", *, subject="Maths", tags="", duration=1, group=0, **more):
    return tag(
        "Activity",
        Teacher=teachers.split(),
        Subject=subject,
        Activity_Tag=tags.split(),
        Students=students.split(),
        Duration=duration,
        Total_Duration=more.pop("total", duration),
        Id=number,
        Activity_Group_Id=group,
        **more,
    )


def _names(section, item, names, **count):
    return tag(section, **count, **{item: [{"Name": name} for name in names.split()]})


def _group(name, size, *subgroups):
    return {
        "Name": name,
        "Number_of_Students": size,
        "Subgroup": [{"Name": s, "Number_of_Students": 10} for s in subgroups],
    }


def fet_text(activities, time=(), space=(), *, version="6.8.5", mode="Official"):
    """Three days of six hours. Year Y has the groups G1 (S1, S2), G2 (S2, S3) and G3, which has no subgroups.

    R1 and R2 are in building A and R3 in B, with 100 seats; Tiny has 5. The virtual room V is R1 with
    R2 or R3, and W is R1 or R2 with R3 or Tiny.
    """
    groups = [_group("G1", 20, "S1", "S2"), _group("G2", 20, "S2", "S3"), _group("G3", 10)]
    real = [("R1", "A", 100), ("R2", "A", 100), ("R3", "B", 100), ("Tiny", "", 5)]
    room_list = [{"Name": name, "Building": building, "Capacity": n, "Virtual": False} for name, building, n in real]
    for name, choices in (("V", ["R1", "R2 R3"]), ("W", ["R1 R2", "R3 Tiny"])):
        sets = [{"Number_of_Real_Rooms": len(each), "Real_Room": each} for each in map(str.split, choices)]
        virtual = {"Virtual": True, "Number_of_Sets_of_Real_Rooms": 2, "Set_of_Real_Rooms": sets}
        room_list.append({"Name": name, "Building": "B", "Capacity": 100, **virtual})
    return "".join(
        [
            f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="{version}">\n',
            tag("Mode", mode) if mode else "",
            _names("Days_List", "Day", "Mon Tue Wed", Number_of_Days=3),
            _names("Hours_List", "Hour", "h1 h2 h3 h4 h5 h6", Number_of_Hours=6),
            _names("Subjects_List", "Subject", "Maths Art"),
            _names("Activity_Tags_List", "Activity_Tag", "lab talk"),
            _names("Teachers_List", "Teacher", "T1 T2"),
            tag("Students_List", tag("Year", Name="Y", Number_of_Students=40, Group=groups)),
            tag("Activities_List", *activities),
            _names("Buildings_List", "Building", "A B"),
            tag("Rooms_List", Room=room_list),
            tag("Time_Constraints_List", rule("BasicCompulsoryTime"), *time),
            tag("Space_Constraints_List", rule("BasicCompulsorySpace"), *space),
            "</fet>\n",
        ]
    )
