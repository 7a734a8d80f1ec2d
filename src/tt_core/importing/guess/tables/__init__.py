"""Where the lists and grids of a page are."""
