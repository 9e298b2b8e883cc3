"""The golden model of layered min-sum. It takes one visit after another, and knows no clock."""

import numpy as np

from majlogic.gen.decoders.layered.plan import LayeredDesign, edge_columns
from majlogic.sim.models import soft
from majlogic.sim.models.base import Decoded, Model


class LayeredModel(Model):
    design: LayeredDesign

    def __init__(self, design: LayeredDesign) -> None:
        super().__init__(design)
        schedule = design.plan.schedule
        edges = [(visit.layer, edge) for visit in schedule.visits for edge in visit.edges]
        addresses = [schedule.message_addresses[at, edge.block, edge.shift] for at, edge in edges]
        self._tables = (
            np.cumsum([0, *(len(visit.edges) for visit in schedule.visits)]),
            edge_columns(design.code, schedule),
            np.array(addresses),
            np.array([edge.writes for _, edge in edges]),
            np.array(design.plan.arithmetic.scaled, np.int16),
        )

    def encode(self, messages: np.ndarray) -> np.ndarray:
        """Run the code's encoding on integers that hold a block of all the words at once."""
        code, count = self.design.code, len(messages)
        size, packed = code.encoding.circulant, -(-count // 8)
        columns = np.zeros((code.matrix.columns, packed), np.uint8)
        columns[list(code.message)] = np.packbits(messages, axis=0).T
        blocks = columns.reshape(code.matrix.columns // size, size * packed)
        given = [int.from_bytes(block.tobytes(), "little") for block in blocks]
        found = code.encoding.run(given, 8 * packed)[: len(given)] if count else given
        joined = b"".join(block.to_bytes(size * packed, "little") for block in found)
        columns = np.frombuffer(joined, np.uint8).reshape(columns.shape)
        return self._as_sent(np.unpackbits(columns.T, axis=0, count=count))

    def decode(self, words: np.ndarray, erased: np.ndarray | None = None) -> Decoded:
        values = self._as_soft(words)
        signs, _, failed = self._settle(values)
        messages = signs[:, list(self.design.code.message)]
        return soft.answers(
            self.design, values, codewords=self._as_sent(signs), messages=messages, failed=failed
        )

    def passes(self, words: np.ndarray) -> np.ndarray:
        """How many passes each word takes."""
        return self._settle(self._as_soft(words))[1]

    def _as_soft(self, words: np.ndarray) -> np.ndarray:
        return words if self.design.options.soft else 1 - 2 * words.astype(np.int8)

    def _as_sent(self, columns: np.ndarray) -> np.ndarray:
        code = self.design.code
        return np.pad(columns.take(code.sent, axis=1), ((0, 0), (0, code.padding)))

    def _settle(self, values: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        # numba is slow to import, and only decoding needs it.
        from majlogic.sim.models.layered import kernel

        code, plan = self.design.code, self.design.plan
        sizes = np.array(plan.arithmetic.channel, np.int16)
        # A negative value indexes this table from its end.
        table = np.concatenate([sizes, -sizes[-1:], -sizes[:0:-1]])
        channel = np.zeros((len(values), code.matrix.columns), np.int16)
        channel[:, code.sent] = table[values[:, : len(code.sent)]]
        channel[:, list(code.shortened)] = plan.arithmetic.known
        return kernel.decode(channel, *self._tables, plan.passes)
