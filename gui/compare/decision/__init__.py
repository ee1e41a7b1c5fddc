"""Views of the decision between words: two rivals, the map, the race and the step profiles."""
