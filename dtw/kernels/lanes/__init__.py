"""The parts of the bank's kernel, which works on a block of templates with one in each vector lane."""
