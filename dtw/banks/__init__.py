"""One test against many templates at once."""
