"""Change a workbook's cells without losing anything: what the app's forms, sliders and mends come down to."""
