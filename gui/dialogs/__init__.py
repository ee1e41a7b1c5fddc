"""Dialogs that ask for more than a file name."""
