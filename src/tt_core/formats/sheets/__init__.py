"""Any spreadsheet or delimited text, as cells."""
