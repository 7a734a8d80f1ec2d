"""Make a layout from cells. There are two steps, and the folders that they use answer one question each.

    finding.py      where the tables are (tables/)
    completing.py   all that a layout leaves open. Each table is a `Draft`, begun by list_drafts.py or grid_drafts.py:
                    how a grid's cells divide (cells/), which field each column has (columns/), what the table holds
                    (contents.py), what to ask (questions.py), and what its values mean (values/)

All of them go by looks.py, which says how much one value looks like a course, a person or a room.
"""
