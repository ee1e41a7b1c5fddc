"""Recently drawn stretches of all recordings, so that panning decodes only what comes into view."""

import threading
from collections import OrderedDict
from collections.abc import Hashable

from workbench.formats.audio.summary import Samples


class PageCache:
    """Keeps the most recently used arrays, up to `capacity` bytes."""

    def __init__(self, capacity: int) -> None:
        self._room = capacity
        self._pages: OrderedDict[Hashable, Samples] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Samples | None:
        with self._lock:
            if key in self._pages:
                self._pages.move_to_end(key)
            return self._pages.get(key)

    def put(self, key: Hashable, page: Samples) -> None:
        with self._lock:
            if key not in self._pages:
                self._pages[key] = page
                self._room -= page.nbytes
            while self._room < 0:
                self._room += self._pages.popitem(last=False)[1].nbytes
