import itertools

import numpy as np
import pytest

import sgrand


def test_16qam_is_that_of_the_standard():
    b = 1 - 2 * np.array(list(itertools.product([0, 1], repeat=4))).T
    expected = (b[0] * (2 - b[2]) + 1j * b[1] * (2 - b[3])) / np.sqrt(10)
    assert np.allclose(sgrand.modulate("16qam", (b.T < 0).ravel()), expected)


@pytest.mark.parametrize("n0", [0.4, [0.2, 0.5, 1, 2, 3], [[0.3], [0.6], [2]]])
@pytest.mark.parametrize("modulation", ["bpsk", "qpsk", "16qam", "64qam"])
def test_demappers_follow_their_definitions(modulation, n0):
    labels = np.array(list(itertools.product([0, 1], repeat=sgrand.bits_per_symbol(modulation))))
    points = sgrand.modulate(modulation, labels.ravel())
    received = np.random.default_rng(1).normal(size=(3, 10)).view(complex)
    logs = -(abs(received[..., None] - points) ** 2) / np.asarray(n0)[..., None]
    for method, combine in (("exact", np.logaddexp.reduce), ("max-log", np.max)):
        llrs = [combine(logs[..., b == 0], -1) - combine(logs[..., b == 1], -1) for b in labels.T]
        expected = np.stack(llrs, axis=-1).reshape(3, -1)
        assert np.allclose(sgrand.demap(modulation, received, n0, method), expected, atol=1e-3)
    expected = logs - logs.max(axis=-1, keepdims=True)
    assert np.allclose(sgrand.demap(modulation, received, n0, "symbols"), expected, atol=1e-3)


def test_bpsk_may_be_real():
    assert np.allclose(sgrand.demap("bpsk", [0.5, -1], 2), [1, -2])


@pytest.mark.parametrize(
    ("action", "error", "text"),
    [
        (lambda: sgrand.modulate("8psk", [0, 0, 0]), sgrand.ArgumentError, "64qam"),
        (lambda: sgrand.modulate("qpsk", np.zeros((2, 3))), sgrand.ArgumentError, "multiple of 2"),
        (lambda: sgrand.demap("qpsk", [1.0, 1.0], 1), TypeError, "float64"),
        (lambda: sgrand.demap("qpsk", [1j, 1j], [1, 1, 1]), sgrand.ArgumentError, "n0 of shape"),
        (lambda: sgrand.demap("qpsk", [1j], -1), sgrand.ArgumentError, "negative"),
        (lambda: sgrand.demap("qpsk", [1j], 1, "soft"), sgrand.ArgumentError, "max-log"),
    ],
)
def test_bad_input_raises(action, error, text):
    with pytest.raises(error, match=text):
        action()
