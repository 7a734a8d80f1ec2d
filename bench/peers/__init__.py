"""Other solvers, each given our problems and judged by our scorer."""
