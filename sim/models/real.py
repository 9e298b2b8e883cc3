"""The golden model of the real-number codes."""

import numpy as np

from majlogic.gen.codes.code import Alphabet
from majlogic.gen.decoders.real.certificate import RealDesign
from majlogic.gen.decoders.real.plan import Check
from majlogic.gen.errors import InputError
from majlogic.sim.models.base import Decoded, Model


class RealModel(Model):
    design: RealDesign

    def encode(self, messages: np.ndarray) -> np.ndarray:
        code = self.design.code
        return _samples(messages, code.message_alphabet, "message") @ code.matrix

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        design, code = self.design, self.design.code
        if erased is not None and erased.any():
            raise InputError(f"{code.name} takes no erasures; give every sample a value")
        words = _samples(words, code.alphabet, "word")
        values = code.message_alphabet.values
        messages = np.zeros((len(words), code.k), np.int64)
        failed = np.zeros(len(words), bool)
        residual = words.copy()
        for vote in design.plan.votes:
            sums = np.sort(np.stack([_sum(check, residual) for check in vote.checks], axis=1))
            if design.method == "plurality":
                estimate, tied = _plurality(sums, design.plan.certificate.thresholds[vote.row])
                failed |= tied
            else:
                estimate = sums[:, _middle(sums)]
            messages[:, vote.row] = estimate.clip(values[0], values[-1])
            residual -= np.outer(messages[:, vote.row], code.matrix[vote.row])

        changed = (abs(residual) > design.plan.certificate.tolerance).sum(axis=1)
        failed |= changed > design.correct
        result = words - residual if design.output == "codeword" else messages
        return Decoded(result, failed, np.where(failed, 0, changed))


def _samples(rows: np.ndarray, alphabet: Alphabet, of: str) -> np.ndarray:
    low, high = alphabet.values[0], alphabet.values[-1]
    if (outside := rows[(rows < low) | (rows > high)]).size:
        raise InputError(f"a sample of a {of} must be {low} to {high}, not {outside[0]}")
    return rows.astype(np.int64)


def _sum(check: Check, words: np.ndarray) -> np.ndarray:
    positions, signs = np.array(check).T
    return words[:, positions] @ signs


def _middle(sums: np.ndarray) -> int:
    return (sums.shape[1] - 1) // 2


def _plurality(sums: np.ndarray, threshold: int) -> tuple[np.ndarray, np.ndarray]:
    """For each row of sorted sums, the choice of its longest run, and whether two are longest."""
    words = np.arange(len(sums))
    run = (np.diff(sums, prepend=sums[:, :1]) > threshold).cumsum(axis=1)
    lengths = np.zeros_like(run)
    np.add.at(lengths, (words[:, None], run), 1)
    longest = lengths.max(axis=1)
    first = (run < lengths.argmax(axis=1)[:, None]).sum(axis=1)
    chosen = np.clip(_middle(sums), first, first + longest - 1)
    return sums[words, chosen], (lengths == longest[:, None]).sum(axis=1) > 1
