"""The bars and boxes that work Live."""
