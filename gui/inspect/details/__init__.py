"""The views under the lanes: one frame, the compression, the waterfall."""
