"""Ctrl-C ends a search that would take hours."""

import contextlib
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import sgrand

SPEC = "random:256,192"
NOISE = np.random.default_rng(1).normal(size=(2000, 256))
FLAT = np.sign(NOISE[0]) + NOISE[0] / 9  # a fast CPU proves Gaussian noise in under a second
ENDLESS = {"work_limit": 1e13}


class AlarmError(Exception):
    pass


def ring(*_):
    raise AlarmError


@contextlib.contextmanager
def alarm(handler, seconds, again=0):
    earlier = signal.signal(signal.SIGPROF, handler)
    signal.setitimer(signal.ITIMER_PROF, seconds, again)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, earlier)


@pytest.mark.filterwarnings("error")  # an exception that ctypes swallows is a warning
@pytest.mark.parametrize(
    ("method", "options", "frames", "hard"),
    [
        ("decode", ENDLESS, FLAT, False),
        ("decode", ENDLESS, NOISE < 0, True),
        ("decode", {}, NOISE, False),
        ("decode", {"work_limit": 1e5, "confidence": True}, np.tile(FLAT, (100_000, 1)), False),
        ("decode", {"strategy": "heap"}, NOISE, False),
        ("decode", {"strategy": "sweep"}, np.sign(NOISE), False),
        ("decode", {"symbol_bits": 2}, NOISE.reshape(-1, 512), False),
        ("decode_list", {"list_size": 4, **ENDLESS}, NOISE, False),
    ],
)
def test_a_signal_ends_a_search_and_the_decoder_goes_on(method, options, frames, hard):
    decoder = sgrand.Decoder(SPEC, **options)
    for _ in range(2):
        start = time.process_time()
        with pytest.raises(AlarmError), alarm(ring, 0.15):
            getattr(decoder, method)(frames, hard=hard)
        assert time.process_time() - start < 2
    one_error = np.resize([9.0, -9, -9, -9] if "symbol_bits" in options else 9.0, frames.shape[-1])
    one_error[:2] = -1, 9
    decoded = decoder.decode(one_error)
    assert (decoded.status, decoded.flips) == (sgrand.Status.ML, 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("hard", [False, True])
def test_a_signal_ends_the_repair_of_a_packet(hard):
    values = NOISE[0] < 0 if hard else FLAT
    decoder = sgrand.PacketDecoder("CRC-64/ECMA-182", **ENDLESS)
    with pytest.raises(AlarmError), alarm(ring, 0.15):
        decoder.decode(values, hard=hard)
    assert decoder.decode([-1.0] + [9.0] * 71).payload == b"\0"


def test_a_handler_that_does_not_raise_changes_nothing():
    decoder = sgrand.Decoder(SPEC, work_limit=3e8)
    expected = decoder.decode(NOISE[:16])
    rings = []
    with alarm(lambda *_: rings.append(1), 0.01, 0.01):
        decoded = decoder.decode(NOISE[:16])
    assert len(rings) > 2
    assert np.array_equal(decoded.work, expected.work)
    assert np.array_equal(decoded.codeword, expected.codeword)


PROGRAM = """
import concurrent.futures, signal, threading, time
import numpy as np
import sgrand

signal.signal(signal.SIGINT, signal.default_int_handler)
noise = np.random.default_rng(1).normal(size=(50_000, 256))

def one_call(_=None):
    sgrand.Decoder("random:256,192", work_limit=1e13).decode(np.sign(noise[0]) + noise[0] / 9)

def short_calls():
    sgrand.Decoder("random:256,192", work_limit=1e6, list_size=2).decode_list(noise)

def in_a_pool():
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        list(pool.map(one_call, range(100)))

def in_a_thread(target, daemon=False):
    threading.Thread(target=target, daemon=daemon).start()
    time.sleep(1000)

print(flush=True)
"""


@pytest.mark.parametrize(
    "work",
    [
        "one_call()",
        "in_a_pool()",
        "in_a_thread(one_call)",
        "in_a_thread(short_calls)",
        "in_a_thread(one_call, daemon=True)",
    ],
)
def test_ctrl_c_ends_a_program(work):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", PROGRAM + work], **pipes) as process:
        try:
            process.stdout.readline()
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            messages = process.communicate(timeout=20)[1]
        finally:
            process.kill()
    assert process.returncode == -signal.SIGINT
    assert "KeyboardInterrupt" in messages
    assert "Exception ignored" not in messages


def test_a_search_may_follow_a_ctrl_c_that_was_caught():
    decoder = sgrand.Decoder(SPEC, work_limit=1e8)
    expected = decoder.decode(NOISE[:3]).work
    try:
        raise KeyboardInterrupt
    except KeyboardInterrupt:
        assert np.array_equal(decoder.decode(NOISE[:3]).work, expected)
