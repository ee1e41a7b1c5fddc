"""Work on a project's words and tiers: review, fitting, snapping and exporting."""
