"""The two pages of Live, and the dialog that leads from one to the other."""
