"""ELAN's annotation format, .eaf."""
