"""The golden model of the concatenated codes.

From hard bits the model runs Forney's trials as he gave them, erasing the least reliable blocks two
more at a time, where the hardware erases by thresholds. Either way, and by the naive method too,
the answer is the one codeword within `--correct` of the word.
"""

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.codes.concatenated import blocks
from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.sim.models.algebraic import Codec
from majlogic.sim.models.base import Decoded, Model
from majlogic.sim.models.soft import answers, clip, hard_decisions


class ConcatenatedModel(Model):
    def __init__(self, design: ConcatenatedDesign) -> None:
        super().__init__(design)
        code = self._code = design.code
        self._outer = Codec(code.outer)
        tables = {
            rows: bits.to_array([block ^ code.mask for block in blocks(rows)], code.block_bits)
            for rows in set(code.inner)
        }
        self._blocks = np.stack([tables[rows] for rows in reversed(code.inner)])
        """The blocks, by position in wire order and then by symbol."""
        self._distances = (self._blocks[:, 1:] != self._blocks[:, :1]).sum(axis=2).min(axis=1)
        self._shifts = np.arange(code.symbol_bits, dtype=np.uint8)[::-1]

    def encode(self, messages: np.ndarray) -> np.ndarray:
        symbols = messages.reshape(len(messages), self._code.outer.k, self._code.symbol_bits)
        return self._wire(self._outer.encode((symbols << self._shifts).sum(axis=2)))

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        if self.design.plan.soft:
            return self._decode_soft(words)
        outer = self._code.outer
        known = np.ones(words.shape, bool) if erased is None else ~erased.astype(bool)
        symbols, reliabilities = self._nearest(words, known)
        ranks = reliabilities.argsort(axis=1, kind="stable").argsort(axis=1)
        allowance = 2 * self.design.correct - (~known).sum(axis=1)

        result, errors = symbols.copy(), np.zeros(len(words), int)
        failed = np.ones(len(words), bool)
        for count in range(outer.redundancy % 2, outer.redundancy + 1, 2):
            if not (rows := np.flatnonzero(failed)).size:
                break
            trial = self._outer.correct(symbols[rows], ranks[rows] < count, outer.redundancy)
            changes = ((self._wire(trial.words) != words[rows]) & known[rows]).sum(axis=1)
            near = ~trial.failed & (2 * changes <= allowance[rows])
            found = rows[near]
            result[found], errors[found], failed[found] = trial.words[near], changes[near], False

        if self.design.output == "codeword":
            return Decoded(self._wire(result), failed, errors)
        return Decoded(self._messages(result), failed, errors)

    def _decode_soft(self, words: np.ndarray) -> Decoded:
        values, outer = clip(self.design, words), self._code.outer
        blocks = values.reshape(len(words), outer.n, self._code.block_bits)
        decoded = [_likeliest(blocks[:, at], table) for at, table in enumerate(self._blocks)]
        symbols, reliabilities = (np.stack(each, axis=1) for each in zip(*decoded, strict=True))
        ranks = reliabilities.argsort(axis=1, kind="stable").argsort(axis=1)

        unreached = np.iinfo(np.int64).min
        result, largest = symbols.copy(), np.full(len(words), unreached)
        for count in self.design.plan.erased:
            trial = self._outer.correct(symbols, ranks < count, outer.redundancy)
            correlations = np.where(self._wire(trial.words), -values, values).sum(axis=1)
            better = ~trial.failed & (correlations > largest)
            result[better], largest[better] = trial.words[better], correlations[better]
        return answers(
            self.design,
            words,
            codewords=self._wire(result),
            messages=self._messages(result),
            failed=largest == unreached,
        )

    def _messages(self, symbols: np.ndarray) -> np.ndarray:
        messages = symbols[:, : self._code.outer.k, None] >> self._shifts & 1
        return messages.reshape(len(symbols), self._code.k)

    def _nearest(self, words: np.ndarray, known: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The nearest symbol to each block, and its reliability."""
        shape = (len(words), self._code.outer.n)
        signs = np.where(known, 1 - 2 * words.astype(np.float32), 0)
        signs = signs.reshape(*shape, self._code.block_bits)
        symbols, agreement = np.zeros(shape, np.uint8), np.zeros(shape, int)
        for index, table in enumerate(self._blocks):
            correlations = signs[:, index] @ (1 - 2 * table.T.astype(np.float32))
            symbols[:, index] = correlations.argmax(axis=1)
            agreement[:, index] = correlations.max(axis=1)
        # A correlation is the block's length, less twice the errors, less the erasures.
        return symbols, np.maximum(0, self._distances - (self._code.block_bits - agreement))

    def _wire(self, symbols: np.ndarray) -> np.ndarray:
        sent = self._blocks[np.arange(self._code.outer.n), symbols]
        return sent.reshape(len(symbols), self._code.n)


def _likeliest(blocks: np.ndarray, table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each block's nearest symbol, and by how much its correlation beats the runner-up's."""
    correlations = blocks.astype(np.float32) @ (1 - 2 * table.T.astype(np.float32))
    runner_up, best = np.partition(correlations, -2, axis=1)[:, -2:].T
    symbols, tied = correlations.argmax(axis=1), best == runner_up
    rivals = correlations[tied] == best[tied, None]
    for decisions, column in zip(hard_decisions(blocks[tied]).T, table.T, strict=True):
        agreeing = rivals & (column == decisions[:, None])
        rivals = np.where(agreeing.any(axis=1, keepdims=True), agreeing, rivals)
    symbols[tied] = rivals.argmax(axis=1)
    return symbols.astype(np.uint8), best - runner_up
