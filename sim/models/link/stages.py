"""The simple stages of a link, on arrays. Each keeps what it needs from one piece to the next."""

import numpy as np

from majlogic.gen.codes.code import Alphabet
from majlogic.gen.codes.link import LinkCode
from majlogic.sim.models.base import dtype


def to_bits(words: np.ndarray, alphabet: Alphabet) -> np.ndarray:
    """The bits of each row's symbols, the most significant first."""
    digits = words[..., None] >> np.arange(alphabet.bits, dtype=words.dtype)[::-1] & 1
    return digits.astype(np.uint8).reshape(len(words), words.shape[1] * alphabet.bits)


def to_symbols(bits: np.ndarray, alphabet: Alphabet) -> np.ndarray:
    """The inverse of `to_bits`."""
    weights = (1 << np.arange(alphabet.bits)[::-1]).astype(dtype(alphabet))
    return bits.reshape(len(bits), bits.shape[1] // alphabet.bits, alphabet.bits) @ weights


def invert(values: np.ndarray, where: np.ndarray, alphabet: Alphabet) -> np.ndarray:
    """Invert the bits that `where` marks. A soft value is negated instead."""
    if not alphabet.signed:
        return values ^ where.astype(values.dtype)
    return np.where(where, np.minimum(-values, alphabet.values[-1]), values)


def key(code: LinkCode) -> np.ndarray:
    """The symbol that the randomiser adds to each position of a codeword."""
    count = code.codeword_bits
    bits = code.randomiser.sequence(count) if code.randomiser else np.zeros(count, np.uint8)
    return to_symbols(bits[None], code.block.alphabet)[0]


class DifferentialEncoder:
    def __init__(self) -> None:
        self._level = np.zeros(1, np.uint8)

    def push(self, bits: np.ndarray) -> np.ndarray:
        levels = np.bitwise_xor.accumulate(np.concatenate([self._level, bits]))
        self._level = levels[-1:]
        return levels[1:]


class DifferentialDecoder:
    """A change between soft values is as sure as the less sure of the two."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet
        self._level = np.array([alphabet.values[-1] if alphabet.signed else 0], dtype(alphabet))

    def push(self, values: np.ndarray) -> np.ndarray:
        levels = np.concatenate([self._level, values])
        before, now, self._level = levels[:-1], levels[1:], levels[-1:]
        if not self._alphabet.signed:
            return before ^ now
        least = np.minimum(abs(before), abs(now)).clip(max=self._alphabet.values[-1])
        return np.sign(before) * np.sign(now) * least
