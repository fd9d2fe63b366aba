"""Reuse of large outputs. The system takes about as long to supply fresh pages as the decoder
takes to fill them."""

import collections
import contextlib
import math
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

_LEAST_SIZE = 1 << 17  # below this, malloc recycles memory itself


class Recycler:
    """Makes arrays, in the memory of the last one that is no longer referred to."""

    def __init__(self, dtype: np.dtype[Any]) -> None:
        self._dtype = dtype
        self._spare: collections.deque[NDArray[np.uint8]] = collections.deque(maxlen=1)

    def empty(self, shape: tuple[int, ...]) -> NDArray[Any]:
        size = math.prod(shape) * self._dtype.itemsize
        if size < _LEAST_SIZE:
            return np.empty(shape, self._dtype)
        block = self._take(size)
        # A view refers to the first array in its chain of bases, and the memoryview ends the chain
        # here. So the lease lives for as long as any view of it does.
        lease = np.frombuffer(block.data[:size], self._dtype)
        weakref.finalize(lease, self._spare.append, block).atexit = False
        return lease.reshape(shape)

    def _take(self, size: int) -> NDArray[np.uint8]:
        with contextlib.suppress(IndexError):
            block = self._spare.pop()
            if size <= block.size <= 2 * size:
                return block
        return np.empty(size, np.uint8)
