"""Whether two rows differ by more than chance, given that they were tested on the same words."""

from collections.abc import Hashable, Mapping

Outcomes = Mapping[Hashable, int]
"""The errors that a row made on each test."""


def paired_p(one: Outcomes, other: Outcomes) -> float | None:
    """The two-sided sign test over the tests that both took; None if there are none.

    Where a test is either right or wrong, this is McNemar's exact test.
    """
    differences = [errors - other[test] for test, errors in one.items() if test in other]
    if not differences:
        return None
    worse, better = sum(d > 0 for d in differences), sum(d < 0 for d in differences)
    count, ways, tail = worse + better, 1, 0
    for taken in range(min(worse, better) + 1):
        tail += ways
        ways = ways * (count - taken) // (taken + 1)
    return min(2 * tail / (1 << count), 1.0)
