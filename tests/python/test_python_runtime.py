"""Memory, threads and lifetimes."""

import gc
import threading
import time
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sgrand
from sgrand._library import library


def noisy(seed, frames):
    return np.random.default_rng(seed).normal(4, 2, (frames, 128)).astype(np.float32)


def peak_memory(action):
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.int8, np.int16])
def test_contiguous_input_is_not_copied(dtype):
    decoder = sgrand.Decoder("nr-ul:128,105")
    llrs = (noisy(1, 5000) * 4).astype(dtype)
    llrs.flags.writeable = False
    decoder.decode(llrs)
    assert peak_memory(lambda: decoder.decode(llrs)) < llrs.nbytes / 4
    assert peak_memory(lambda: decoder.decode(llrs[::-1])) >= llrs.nbytes


@pytest.mark.parametrize("keep", [lambda a: a, lambda a: a[5:][::2].T, memoryview])
def test_memory_is_reused_only_once_nothing_refers_to_it(keep):
    decoder = sgrand.Decoder("nr-ul:128,105")
    first = decoder.decode(noisy(1, 5000))
    address = first.codeword.ctypes.data
    kept = [keep(first.codeword), keep(first.weight)]
    expected = [np.array(each) for each in kept]
    del first
    second = decoder.decode(noisy(2, 5000) * (1.0 - 2.0 * decoder.code.encode(np.ones(105))))
    assert all(map(np.array_equal, kept, expected))
    del kept
    assert decoder.decode(noisy(3, 4000)).codeword.ctypes.data == address
    assert second.codeword.ctypes.data != address


@pytest.mark.parametrize(("dtype", "input_type"), [(np.float32, 0), (np.int8, 2)])
def test_a_batch_reaches_the_library_whole_and_as_it_is(monkeypatch, dtype, input_type):
    decoder = sgrand.Decoder("hamming:127")
    llrs = np.full((5000, 127), 9, dtype)
    calls = []
    monkeypatch.setattr(library, "sgrand_decode_batch", lambda *given: calls.append(given[1:4]))
    decoder.decode(llrs)
    assert calls == [(input_type, llrs.ctypes.data, 5000)]


def test_another_thread_runs_while_a_batch_is_decoded():
    decoder = sgrand.Decoder("random:128,64", work_limit=1e7)
    llrs = np.sign(noisy(2, 10_000) - 4)
    results = []
    worker = threading.Thread(target=lambda: results.append(decoder.decode(llrs)))
    worker.start()
    # The batch is one call of C, so only a thread beside it can spoil just its later frames.
    time.sleep(0.2)
    llrs[:] = np.nan
    worker.join()
    assert results[0].status[[0, -1]].tolist() == [sgrand.Status.UNPROVEN, sgrand.Status.INVALID]


def test_threads_that_share_a_decoder_take_turns():
    decoder = sgrand.Decoder("nr-ul:128,105")
    batches = [noisy(seed, 5000) for seed in range(8)]
    expected = [decoder.decode(batch).codeword for batch in batches]
    with ThreadPoolExecutor(4) as pool:
        for decoded, codewords in zip(pool.map(decoder.decode, batches), expected, strict=True):
            assert np.array_equal(decoded.codeword, codewords)


def test_a_decoder_keeps_its_code_and_both_are_freed():
    code = sgrand.Code("nr-ul:128,105")
    decoder = sgrand.Decoder(code)
    handles = [weakref.ref(code._handle), weakref.ref(decoder._handle)]
    del code
    gc.collect()
    assert all(handle() for handle in handles)
    assert not decoder.decode(np.ones(128)).codeword.any()
    del decoder
    gc.collect()
    assert not any(handle() for handle in handles)
