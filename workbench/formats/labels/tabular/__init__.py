"""Labels in tables: CSV, workbooks, and what other programs export as columns."""
