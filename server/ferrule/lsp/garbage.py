"""Collects garbage in many short pauses, and leaves the long one for when nobody is typing.

A collection stops every thread, for a time that grows with the objects that it walks. Python
counts allocations less frees, so its young generations grow without bound while new analyses
replace old ones. The loop therefore empties them after each step. What survives is *old*. Most of
that is freed by reference counts, but a cycle among it takes a walk of the whole heap.
"""

import gc
import sys

SECONDS_OF_REST = 7.0
"""How long the client must be silent before a full collection."""

_YOUNG_OBJECTS = 4_000
_YOUNG_COLLECTIONS = 8
_NEVER = (1 << 31) - 1
_GROWTH_WORTH_COLLECTING = 1.2
# A block is about 70 bytes. A heap that has doubled, and grown by this many, can't wait for a rest.
_MOST_NEW_BLOCKS = 2_000_000


class Collector:
    """All that exists when it is made is taken to last for ever."""

    def __init__(self) -> None:
        gc.freeze()
        gc.set_threshold(_YOUNG_OBJECTS, _YOUNG_COLLECTIONS, _NEVER)
        self._blocks = self._blocks_in_use = sys.getallocatedblocks()

    def collect_young(self) -> None:
        if gc.get_count()[1] < _YOUNG_COLLECTIONS:
            gc.collect(0)
            return
        gc.collect(1)
        self._blocks = sys.getallocatedblocks()
        if self._blocks - self._blocks_in_use > max(self._blocks_in_use, _MOST_NEW_BLOCKS):
            self.collect_all()

    def is_worth_collecting_all(self) -> bool:
        return self._blocks > self._blocks_in_use * _GROWTH_WORTH_COLLECTING

    def collect_all(self) -> None:
        gc.collect()
        self._blocks = self._blocks_in_use = sys.getallocatedblocks()
