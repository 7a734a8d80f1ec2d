"""An office's own lists and grids, turned into our workbook. `pipeline.py` has the steps; docs/import.md the rules."""

from .apply.reading import Reading
from .habits.listing import Habit
from .pipeline import import_file, looks_importable, read_files
from .report import ColumnReading, Imported, NotImported, TableReading

__all__ = [
    "ColumnReading",
    "Habit",
    "Imported",
    "NotImported",
    "Reading",
    "TableReading",
    "import_file",
    "looks_importable",
    "read_files",
]
