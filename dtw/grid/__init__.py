"""One pair of words on a whole grid: the searches, and the result that explains them."""
