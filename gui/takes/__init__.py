"""All takes of one word on a sheet, and the grid that carried their marks."""
