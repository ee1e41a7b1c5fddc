"""Fitting the network that places word edges."""
