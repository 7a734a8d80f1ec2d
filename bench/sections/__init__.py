"""A module for each section of docs/benchmarks.md.

`tasks(setup)` yields a key and a function for each measurement. `tables(rows, setup)` gets the results, each with its
key merged in, and returns the section's Markdown.
"""
