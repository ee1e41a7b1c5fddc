"""Carrying experiments out: on all cores, and redoing only what an edit has changed."""
