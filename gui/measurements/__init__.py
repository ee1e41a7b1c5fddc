"""The table of measurements over a project, and its vowel chart."""
