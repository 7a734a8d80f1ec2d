"""An office's own lists and grids, turned into our workbook. `pipeline.py` has the steps; docs/import.md the rules."""

from .pipeline import import_file, looks_importable
from .report import ColumnReading, Imported, NotImported, TableReading

__all__ = ["ColumnReading", "Imported", "NotImported", "TableReading", "import_file", "looks_importable"]
