"""Compares a batch in Python with the C call alone, on the same frames and the same library.

The C figure is one call of sgrand_decode_batch into buffers that are already in use.
"""

import argparse
import statistics
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import sgrand
from sgrand._library import RESULT, library


def noisy_frames(code: sgrand.Code, count: int, ebn0_db: float) -> NDArray[np.float32]:
    rng = np.random.default_rng(1)
    sent = sgrand.modulate("bpsk", code.encode(rng.integers(2, size=(count, code.k)))).real
    n0 = code.n / code.k / 10 ** (ebn0_db / 10)
    return sgrand.demap("bpsk", sent + rng.normal(0, np.sqrt(n0 / 2), sent.shape), n0)


def contenders(code: sgrand.Code, llrs: NDArray[np.float32]) -> dict[str, Callable[[], object]]:
    decoder = sgrand.Decoder(code)
    count = len(llrs)
    buffers = [np.ones((count, size), np.uint8) for size in (code.n, code.k, RESULT.itemsize)]
    arguments = (decoder._handle, 0, llrs.ctypes, count, *(b.ctypes for b in buffers), None)
    return {
        "C": lambda: library.sgrand_decode_batch(*arguments),
        "Python": lambda: decoder.decode(llrs),
        "with a new decoder": lambda: sgrand.Decoder(code).decode(llrs),
    }


def cpu_seconds(run: Callable[[], object]) -> float:
    """Of a second run, which finds the caches as a loop over batches would."""
    run()
    start = time.thread_time()
    run()
    return time.thread_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--code", default="nr-ul:128,105")
    parser.add_argument("--ebn0", type=float, nargs="+", default=[4, 6], help="in dB")
    parser.add_argument("--frames", type=int, nargs="+", default=[1000, 10_000, 100_000])
    parser.add_argument("--rounds", type=int, default=31)
    options = parser.parse_args()

    code = sgrand.Code(options.code)
    for ebn0 in options.ebn0:
        for count in options.frames:
            runs = contenders(code, noisy_frames(code, count, ebn0))
            # Taking turns, and comparing within a round, cancels the drift of a shared machine.
            rounds = [[cpu_seconds(run) for run in runs.values()] for _ in range(options.rounds)]
            for column, name in enumerate(runs):
                each = statistics.median(row[column] for row in rounds) / count * 1e6
                ratio = statistics.median(row[column] / row[0] for row in rounds)
                print(f"{ebn0:4} dB {count:8} frames  {name:18} {each:8.3f} µs  {ratio:.3f} × C")


if __name__ == "__main__":
    main()
