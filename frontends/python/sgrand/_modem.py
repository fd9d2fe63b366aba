"""Constellations and demappers: BPSK, and the Gray maps of TS 38.211, at unit mean energy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sgrand import _arguments as arguments
from sgrand._errors import ArgumentError
from sgrand._library import call, index_of, library, names

_MODULATIONS = names(library.sgrand_modulation_name)
_METHODS = ["exact", "max-log", "symbols"]  # sgrand_demapping


def bits_per_symbol(modulation: str) -> int:
    """The bits m in a symbol of "bpsk", "qpsk", "16qam" or "64qam"."""
    return int(library.sgrand_modulation_bits(index_of("modulation", modulation, _MODULATIONS)))


def modulate(modulation: str, bits: ArrayLike) -> NDArray[np.complex64]:
    """Maps bits of shape (..., m·s) to symbols of shape (..., s)."""
    m = bits_per_symbol(modulation)
    array = arguments.bits("bits", bits)
    if array.ndim == 0 or array.shape[-1] % m:
        raise ArgumentError(f"{modulation} needs rows of a multiple of {m} bits, not {array.shape}")
    symbols = np.empty((*array.shape[:-1], array.shape[-1] // m), np.complex64)
    index = _MODULATIONS.index(modulation)
    call(library.sgrand_modulate, index, array.ctypes, symbols.size, symbols.ctypes)
    return symbols


def demap(
    modulation: str, symbols: ArrayLike, n0: ArrayLike, method: str = "exact"
) -> NDArray[np.float32]:
    """Turns received symbols of shape (..., s) into soft values.

    Args:
        symbols: Complex. For BPSK they may be real.
        n0: The variance of the complex noise, which is twice that of I or Q: a number, or an array
            that broadcasts to the symbols.
        method: "exact" and "max-log" give LLRs of shape (..., s·m). "symbols" gives
            log-likelihoods of shape (..., s, 2^m), for a Decoder with symbol_bits = m.
    """
    m = bits_per_symbol(modulation)
    method_index = index_of("method", method, _METHODS)
    received = arguments.array_of(f"{modulation} symbols", symbols, "cfi" if m == 1 else "c")
    iq = arguments.contiguous(np.atleast_1d(received), np.complex64)
    noise = _noise(n0, iq.shape)
    per_symbol = (*iq.shape, 1 << m)
    per_bit = (*iq.shape[:-1], iq.shape[-1] * m)
    soft = np.empty(per_symbol if method == "symbols" else per_bit, np.float32)
    index = _MODULATIONS.index(modulation)
    buffers = (iq.ctypes, iq.size, noise.ctypes, noise.size, soft.ctypes)
    call(library.sgrand_demap, index, method_index, *buffers)
    return soft


def _noise(n0: ArrayLike, shape: tuple[int, ...]) -> NDArray[np.float32]:
    noise = arguments.array_of("n0", n0, "iuf")
    if noise.size != 1:
        try:
            noise = np.broadcast_to(noise, shape)
        except ValueError:
            raise ArgumentError(f"n0 of shape {noise.shape} does not fit symbols {shape}") from None
    return arguments.contiguous(noise, np.float32)
