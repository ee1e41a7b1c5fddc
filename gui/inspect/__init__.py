"""The Inspect workspace: one recording on one time axis, where words are corrected."""
