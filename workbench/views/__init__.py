"""What the views draw, worked out without Qt."""
