"""One pure function a stage: the recipe applied to `dsp` and `dtw`."""
