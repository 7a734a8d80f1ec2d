"""The judge's side of clock time, where a meeting has several days, and weeks of its own."""
