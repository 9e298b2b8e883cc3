"""Choosing among the trials' codewords by their metrics."""

from amaranth import Module, Mux, Signal

from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign
from majlogic.hdl.decoders.concatenated.status import CandidateChecker
from majlogic.hdl.selection import sum_tree
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.soft_metric import metric, metric_latency, split_signs


class NearestCandidate(CandidateChecker):
    """Encodes each candidate again, and keeps the one that contradicts the least of the word.

    Attributes:
        settled, least: High a clock before `failed` changes, and the kept candidate's metric.
    """

    criterion = "keep the nearest"

    def __init__(self, design: ConcatenatedDesign, *, words: int, length: int) -> None:
        super().__init__(design, words=words, length=length)
        most = design.code.n * design.word.alphabet.values[-1]
        self.least = Signal(range(most + 1), reset_less=True)
        self.settled = Signal()

    @staticmethod
    def _counting_clocks(design: ConcatenatedDesign) -> int:
        return 3 + metric_latency(design.code.block_bits)

    def elaborate(self, platform: object) -> Module:
        m, design, code = Module(), self._design, self._design.code
        encoded, stored, now = self._compare(m)
        signs, held = split_signs(stored, design.word.alphabet.bits)
        unlike = delay_by(m, signs ^ encoded, 1, "unlike")
        magnitudes = [delay_by(m, each, 1, f"magnitude_{p}") for p, each in enumerate(held)]
        least, total = self.least, Signal.like(self.least, name="total")
        changes = Signal(range(code.n + 1), reset_less=True)
        block_metric = metric(m, unlike, magnitudes, "metric", most=code.block_bits)
        block_changes = sum_tree(m, list(unlike), "changes", code.block_bits.bit_length())
        m.d.sync += [
            total.eq(Mux(now.starts, 0, total) + block_metric),
            changes.eq(Mux(now.starts, 0, changes) + block_changes),
        ]

        found = Signal()
        spare = Signal()
        best = Signal(reset_less=True)
        kept_changes = Signal.like(changes, reset_less=True)
        better = wire_of(m, "better", ~now.outer_failed & (~found | (total < least)))
        with m.If(now.ending):
            m.d.sync += found.eq((found | better) & ~now.decided)
            with m.If(better):
                m.d.sync += [least.eq(total), kept_changes.eq(changes), spare.eq(~spare)]
        # The first symbol leaves two clocks after the decision, so the status has one to spare.
        any_found = delay_by(m, found | better, 1, "any_found")
        too_many = kept_changes > design.correct if design.correct < code.n else 0
        failed = wire_of(m, "refused", ~any_found | too_many)
        m.d.sync += self.settled.eq(now.decided)
        with m.If(self.settled):
            m.d.sync += [self.failed.eq(failed), self.errors.eq(Mux(failed, 0, kept_changes))]
        with m.If(now.decided):
            m.d.sync += best.eq(Mux(better, spare, ~spare))
        self._keep(m, now, now.valid, spare=spare, best=best)
        return m
