"""How the cells of a grid divide into lessons, and those into pieces."""
