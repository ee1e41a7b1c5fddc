"""One pure function a stage, from audio to an alignment, and the analyser that caches them."""
