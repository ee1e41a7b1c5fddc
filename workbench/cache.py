"""A bounded store of results that threads share."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

V = TypeVar("V")


class Cache(Generic[V]):
    """Drops the least recently used results once their weights pass `capacity`.

    No lock is held while computing: two threads may do the same work, but neither waits for the other.
    """

    def __init__(self, capacity: float, weigh: Callable[[V], float] = lambda _: 1) -> None:
        self._capacity, self._weigh = capacity, weigh
        self._weight = 0.0
        self._results: OrderedDict[Hashable, V] = OrderedDict()
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> V | None:
        with self._lock:
            result = self._results.get(key)
            if result is not None:
                self._results.move_to_end(key)
            return result

    def get(self, key: Hashable, compute: Callable[[], V]) -> V:
        result = self.peek(key)
        if result is not None:
            return result
        result = compute()
        with self._lock:
            if key not in self._results:
                self._results[key] = result
                self._weight += self._weigh(result)
            while self._weight > self._capacity and len(self._results) > 1:
                self._weight -= self._weigh(self._results.popitem(last=False)[1])
        return result
