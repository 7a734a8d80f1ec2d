"""Widgets that have a part in the browser."""
