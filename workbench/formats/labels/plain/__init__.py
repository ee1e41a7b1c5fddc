"""Formats with one label on a line and a fixed order of fields."""
