"""Codes, with their encoders."""

import itertools
import math
import os
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sgrand._arguments import Bits, bits, check_length, rows, unsigned
from sgrand._errors import ArgumentError
from sgrand._library import Handle, library, library_holding_gil, names

_Recipe = tuple[Callable[..., "Code"], tuple[object, ...]]


class Code:
    """The n-bit words c with H·c = t, and a map to and from k-bit messages.

    A code never changes, so threads may share it. Arrays of bits have one bit an element, along
    their last axis.
    """

    def __init__(self, spec: str) -> None:
        """Builds the code that a SPEC names, such as "nr-ul:128,105" or "h:code.alist"."""
        if not isinstance(spec, str):
            raise TypeError(
                f"a SPEC is a string, not {type(spec).__name__}: "
                "for a matrix, use Code.from_parity_checks or Code.from_generator"
            )
        if "\0" in spec:
            raise ArgumentError(f"the SPEC {spec!r} holds a NUL character")
        self._build((Code, (spec,)), library.sgrand_code_from_spec, os.fsencode(spec))

    def _build(self, recipe: _Recipe, create: Callable[..., int], *arguments: object) -> "Code":
        self._handle = Handle(create, *arguments, free=library.sgrand_code_free)
        self._recipe = recipe
        return self

    @classmethod
    def from_parity_checks(cls, h: ArrayLike, target: ArrayLike | None = None) -> "Code":
        """Builds a code from checks, a row each, and their values. Redundant rows are allowed."""
        matrix = _matrix("h", h)
        values = np.zeros(len(matrix), np.uint8) if target is None else bits("target", target)
        if values.shape != (len(matrix),):
            raise ArgumentError(f"target must have the shape ({len(matrix)},), not {values.shape}")
        return cls.__new__(cls)._build(
            (cls.from_parity_checks, (matrix, values.copy())),
            library.sgrand_code_from_parity_checks,
            matrix.ctypes,
            *matrix.shape,
            values.ctypes,
        )

    @classmethod
    def from_generator(cls, g: ArrayLike) -> "Code":
        """Builds a code from generator rows. A row that depends on earlier ones is left out."""
        matrix = _matrix("g", g)
        return cls.__new__(cls)._build(
            (cls.from_generator, (matrix,)),
            library.sgrand_code_from_generator,
            matrix.ctypes,
            *matrix.shape,
        )

    def with_mask(self, mask: int) -> "Code":
        """A copy under another RNTI, or with another value XORed onto the CRC."""
        return Code.__new__(Code)._build(
            (Code.with_mask, (self, mask)),
            library.sgrand_code_with_mask,
            self._handle,
            unsigned("mask", mask, 64),
        )

    @property
    def n(self) -> int:
        """The bits in a codeword."""
        return int(library_holding_gil.sgrand_code_n(self._handle))

    @property
    def k(self) -> int:
        """The bits in a message."""
        return int(library_holding_gil.sgrand_code_k(self._handle))

    @property
    def distance_bound(self) -> int:
        """A proven lower bound on the minimum distance."""
        return int(library.sgrand_code_distance_bound(self._handle))

    @property
    def mask(self) -> int:
        """The RNTI of the SPEC, the value given to with_mask, or 0."""
        return int(library.sgrand_code_mask(self._handle))

    @property
    def mask_bits(self) -> int:
        """The width of the mask: 16 for a 5G downlink code, that of a CRC, and otherwise 0."""
        return int(library.sgrand_code_mask_bits(self._handle))

    @property
    def description(self) -> str:
        """One line that says what the code is."""
        return os.fsdecode(library.sgrand_code_description(self._handle))

    def parity_checks(self) -> tuple[Bits, Bits]:
        """H, of n - k independent rows, and t."""
        h = np.empty((self.n - self.k, self.n), np.uint8)
        target = np.empty(len(h), np.uint8)
        library.sgrand_code_parity_checks(self._handle, h.ctypes, target.ctypes)
        return h, target

    def generator(self) -> Bits:
        """G. The codeword of m is m·G plus the codeword of the zero message."""
        g = np.empty((self.k, self.n), np.uint8)
        library.sgrand_code_generator(self._handle, g.ctypes)
        return g

    def encode(self, messages: ArrayLike) -> Bits:
        """Turns messages of shape (..., k) into codewords of shape (..., n)."""
        words = _words("messages", messages, self.k)
        return self._convert(library_holding_gil.sgrand_encode, words, self.n)

    def extract_message(self, codewords: ArrayLike) -> Bits:
        """The inverse of encode."""
        words = _words("codewords", codewords, self.n)
        return self._convert(library_holding_gil.sgrand_extract_message, words, self.k)

    def syndrome(self, words: ArrayLike) -> NDArray[np.uint64]:
        """H·word + t for words of shape (..., n), with check i in bit i: 0 for a codeword."""
        array = _words("words", words, self.n)
        shape = array.shape[:-1]
        syndrome = library_holding_gil.sgrand_syndrome
        values = (syndrome(self._handle, word) for word in rows(array, math.prod(shape)))
        return np.fromiter(values, np.uint64).reshape(shape)[()]

    def _convert(self, function: Callable[..., None], words: Bits, length: int) -> Bits:
        output = np.empty((*words.shape[:-1], length), np.uint8)
        count = output.size // length
        for source, target in zip(rows(words, count), rows(output, count), strict=True):
            function(self._handle, source, target)
        return output

    def __reduce__(self) -> _Recipe:
        return self._recipe

    def __repr__(self) -> str:
        return f"<sgrand.Code: {self.description}>"


def _matrix(what: str, values: ArrayLike) -> Bits:
    """A copy, which the caller cannot change before the code is pickled."""
    matrix = bits(what, values)
    if matrix.ndim != 2:
        raise ArgumentError(f"{what} must have two dimensions, not the shape {matrix.shape}")
    return matrix.copy()


def _words(what: str, values: ArrayLike, length: int) -> Bits:
    words = bits(what, values)
    check_length(what, words, length)
    return words


class Family(NamedTuple):
    """A form of SPEC."""

    name: str
    syntax: str
    example: str
    summary: str


def families() -> list[Family]:
    """The forms of SPEC that Code takes."""
    entries = itertools.takewhile(bool, map(library.sgrand_family_at, itertools.count()))
    return [
        Family(*(getattr(entry.contents, field).decode() for field in Family._fields))
        for entry in entries
    ]


def crc_names() -> list[str]:
    """The names that "crc:NAME,N" takes."""
    return names(library.sgrand_crc_name)
