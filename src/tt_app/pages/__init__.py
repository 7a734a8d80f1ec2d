"""A function for each page, which draws it in a Tab."""
