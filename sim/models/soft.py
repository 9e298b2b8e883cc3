"""What the golden models of all soft decoders share."""

import numpy as np

from majlogic.gen.design import Design
from majlogic.gen.soft.alphabet import SoftAlphabet
from majlogic.gen.soft.design import noise_test_of
from majlogic.gen.soft.noise import NoiseTest
from majlogic.sim.models.base import Decoded


def clip(design: Design, words: np.ndarray) -> np.ndarray:
    """Replace the most negative soft value with its neighbour."""
    return SoftAlphabet(design.word.alphabet.bits).clip(words)


def hard_decisions(words: np.ndarray) -> np.ndarray:
    return (words < 0).view(np.uint8)


def is_noise(test: NoiseTest, words: np.ndarray, codewords: np.ndarray) -> np.ndarray:
    """Which words the test rejects, given the codeword that was found for each."""
    sizes = test.alphabet.magnitudes(words.astype(np.int8)).view(np.uint8)
    blank = _row_sums(sizes == 0) > test.n - test.k
    if test.ratio is None:
        return blank
    unlike = codewords != hard_decisions(words)
    metric, total = _row_sums(sizes * unlike), _row_sums(sizes)
    per_metric, per_weak, per_size = test.weights
    passes = per_metric * metric + per_weak * _row_sums(sizes < test.weak_below) <= per_size * total
    if test.distance is not None:
        passes |= total - 2 * metric > (test.n - test.distance) * sizes.max(axis=1).astype(int)
    if test.changes is not None:
        passes |= _row_sums(unlike) <= test.changes
    return np.asarray(blank | ~passes)


def _row_sums(rows: np.ndarray) -> np.ndarray:
    """On short rows of bytes, `einsum` is several times as fast as `sum`."""
    return np.einsum("ij->i", rows.view(np.uint8), dtype=np.uint32).astype(np.int64)


def answers(
    design: Design,
    words: np.ndarray,
    *,
    codewords: np.ndarray,
    messages: np.ndarray,
    failed: np.ndarray,
) -> Decoded:
    """Add the status to the codewords that were found, which are given as on the wire.

    A word also fails if its codeword changes more than `--correct`, or the noise test rejects it.
    """
    errors = _row_sums(codewords != hard_decisions(words))
    failed = failed | (errors > design.correct)
    if test := noise_test_of(design):
        failed |= is_noise(test, words, codewords)
    result = codewords if design.output == "codeword" else messages
    return Decoded(result, failed, np.where(failed, 0, errors))
