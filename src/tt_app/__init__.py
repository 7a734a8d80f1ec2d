"""`tt serve`: the pages and widgets of the browser interface. All timetabling is in tt_core."""
