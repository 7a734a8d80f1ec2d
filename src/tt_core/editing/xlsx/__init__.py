"""Change cells of an .xlsx file, and carry all the rest of it through.

`patch.py` has the steps. A library that loads a whole workbook and saves it again would drop what it does not know.
"""
