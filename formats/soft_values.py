"""Turning a demodulator's samples into soft values."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from majlogic.formats.forms import FileFormat, Gain
from majlogic.formats.quoting import quoted
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options
from majlogic.gen.soft.alphabet import SoftAlphabet

_MEASURED = 1 << 16
"""How many values the automatic gain is taken from."""

_SIGNS = {"auto": 1, "-auto": -1}

HARD_BITS = (
    "the input holds only 0 and 1, so it is hard bits and not soft values; leave out --soft, "
    "or give a positive value for each 0 and a negative one for each 1"
)


def quantise(samples: ArrayLike, bits: int, gain: Gain = "auto") -> np.ndarray:
    """Scale, round and clip a demodulator's samples to soft values, as `--gain` does.

    Args:
        samples: Real numbers in an array of any shape, which the result keeps.
        bits: The design's `soft`. The result lies within 2^(bits-1) - 1 of zero.
        gain: The factor. `"auto"` brings the mean magnitude of the first 65,536 samples to
            2^(bits-2). A negative factor or `"-auto"` is for samples that are positive for a 1.
    """
    array = np.asarray(samples)
    if array.dtype.kind not in "iuf":
        raise InputError(f"samples must be real numbers, not {array.dtype}")
    alphabet = SoftAlphabet(Options(soft=bits).soft or 0)
    (values,) = _scale(refuse_hard_bits([array]), alphabet, gain)
    return values


def soft_values(
    arrays: Iterable[np.ndarray], alphabet: SoftAlphabet, file: FileFormat
) -> Iterator[np.ndarray]:
    """Yield each array of a file's values as soft values, in the same shape."""
    if file.form == "bits":
        return (np.where(bits, -alphabet.surest, alphabet.surest) for bits in arrays)
    arrays = refuse_hard_bits(arrays)
    if file.form == "u8":
        arrays = (array - 128.0 for array in arrays)
    if file.gain is None and file.form not in ("f32", "u8"):
        return arrays
    return _scale(arrays, alphabet, "auto" if file.gain is None else file.gain)


def refuse_hard_bits(arrays: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
    """Pass the arrays on, and raise at their end if they held 0 and 1 and nothing else."""
    zero = one = other = False
    for array in arrays:
        if not other:
            zeros, ones = array == 0, array == 1
            zero, one, other = zero or zeros.any(), one or ones.any(), not (zeros | ones).all()
        yield array
    if zero and one and not other:
        raise InputError(HARD_BITS)


def _scale(
    arrays: Iterator[np.ndarray], alphabet: SoftAlphabet, gain: Gain
) -> Iterator[np.ndarray]:
    arrays = map(_as_floats, arrays)
    if gain in _SIGNS:
        head, count = [], 0
        while count < _MEASURED and (array := next(arrays, None)) is not None:
            head.append(array)
            count += array.size
        measured = np.concatenate([[], *(each.ravel()[:_MEASURED] for each in head)])[:_MEASURED]
        magnitudes = np.abs(measured[np.isfinite(measured)])
        mean = magnitudes.mean() if magnitudes.any() else 1
        factor, arrays = _SIGNS[str(gain)] * 2 ** (alphabet.bits - 2) / mean, chain(head, arrays)
    else:
        factor = _factor(gain)
    for array in arrays:
        yield np.rint(factor * array).clip(-alphabet.surest, alphabet.surest).astype(np.int64)


def _as_floats(array: np.ndarray) -> np.ndarray:
    if np.isnan(array).any():
        raise InputError("a sample is NaN; give 0 where nothing is known, or check the file's form")
    return array.astype(float)


def _factor(gain: Gain) -> float:
    try:
        factor = float(gain)
    except (TypeError, ValueError):
        factor = 0
    if not (factor and math.isfinite(factor)):
        raise InputError(f"--gain must be auto, -auto or a number other than 0, not {quoted(gain)}")
    return factor
