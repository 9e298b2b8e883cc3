"""The syndromes of a word, as it arrives."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.algebra import bits, linear
from majlogic.gen.decoders.algebraic.layout import Layout
from majlogic.hdl.decoders.algebraic.lanes import across_gap, gap_flag
from majlogic.hdl.decoders.algebraic.sums import Sums, levels
from majlogic.hdl.field import linear_map, scale_by, square
from majlogic.hdl.signals import delay_by, gate_mux, wire_of
from majlogic.hdl.stall import Stall, load_when

_MOST_NEAR = 192
"""The most bits of syndromes that one set of the input's parities reaches in a clock."""


class Syndromes(wiring.Component):
    """Evaluates the word at each root by Horner's rule, a beat each clock.

    The syndromes are scaled so that the middle lane of the first beat has the locator 1. Of a
    binary word's, one is computed for each set of conjugate roots, and the others are its squares.

    Ports:
        valid, beat, last: The word.
        ending: High two clocks before the one on which `values` are the word's syndromes.
    """

    def __init__(self, layout: Layout, stall: Stall) -> None:
        self._layout, self._stall, plan = layout, stall, layout.plan
        super().__init__(
            {
                "valid": In(1),
                "beat": In(layout.lanes * layout.bits),
                "last": In(1),
                "ending": Out(1),
                "values": Out(data.ArrayLayout(plan.field.m, len(plan.roots))),
            }
        )

    @staticmethod
    def latency(layout: Layout) -> int:
        """The clocks from the last beat to `values`."""
        # Horner's step has room for two more terms.
        pairs = -(-layout.lanes * layout.bits // 8)
        return 2 + (levels(pairs, 4) if layout.stages else 0)

    def elaborate(self, platform: object) -> Module:
        m, layout, gf = Module(), self._layout, self._layout.plan.field
        lag = self.latency(layout) - 1
        horner_step = self._stall.part(m, delay_by(m, self.valid, lag - 1, "valid"), "adding")
        m.d.comb += self.ending.eq(
            delay_by(m, self.valid & self.last, lag - 1, "ending", reset=True)
        )
        within_word = Signal()
        m.d.sync += within_word.eq(gate_mux(self.valid, ~self.last, within_word))
        first = delay_by(m, ~within_word, lag, "first")
        at_gap = delay_by(m, gap_flag(m, layout, self.valid), lag, "at_gap")

        powers = self._conjugates()
        computed = [root for root, (_, squarings) in powers.items() if not squarings]
        terms = self._terms(m, computed, lag)
        values = {root: Signal(gf.m, name=f"syndrome_{root}", reset_less=True) for root in computed}
        # With one lane, the first position adds itself to every syndrome. It is kept aside, so that
        # the registers can be cleared by their reset pins and Horner's step needs no gate for it.
        aside = layout.lanes == 1
        for root, value in values.items():

            def horner(gap: bool, root: int = root) -> Value:
                carried = scale_by(gf, values[root], gf.alpha(root * layout.stride(at_gap=gap)))
                return (carried if aside else carried & ~first.replicate(gf.m)) ^ terms[root, gap]

            following = across_gap(layout, at_gap, horner)
            horner_step.d.sync += value.eq(Mux(first, 0, following) if aside else following)
        opening: Value = Const(0)
        if aside:
            elements = [layout.from_wire(1 << bit) for bit in range(layout.bits)]
            element = linear_map(delay_by(m, self.beat, lag, "beat"), elements, layout.bits)
            opening = load_when(horner_step, element, first, "first_position")
        for port, root in zip(self.values, layout.plan.roots, strict=True):
            base, squarings = powers[root]
            m.d.comb += port.eq(square(gf, values[base], squarings) ^ opening)
        return m

    def _conjugates(self) -> dict[int, tuple[int, int]]:
        """For each root, its conjugate whose syndrome is computed, and how often to square it."""
        plan = self._layout.plan
        known: dict[int, tuple[int, int]] = {}
        for root in plan.roots:
            for squarings in range(plan.field.m if plan.binary else 1):
                known.setdefault((root << squarings) % plan.field.order, (root, squarings))
        return {root: known[root % plan.field.order] for root in plan.roots}

    def _terms(self, m: Module, roots: list[int], lag: int) -> dict[tuple[int, bool], Value]:
        """The term that a beat adds to each syndrome `lag` clocks later, at the gap and not."""
        layout, gf = self._layout, self._layout.plan.field
        elements = [layout.from_wire(1 << bit) for bit in range(layout.bits)]
        whole = layout.beats * layout.lanes + layout.gap
        cases = [(root, gap) for root in roots for gap in {False, layout.gap > 0}]
        masks = []
        for root, gap in cases:
            ahead = layout.stride(at_gap=gap) - whole
            weights = [gf.alpha(root * (ahead - offset)) for offset in layout.offsets(at_gap=gap)]
            images = [gf.multiply(w, element) for w in reversed(weights) for element in elements]
            masks += linear.transpose(images, gf.m)
        # Many syndromes lie too far apart for one set of parities. Their second half gets a set of
        # its own, on other nibbles so that synthesis does not merge the two.
        size = len(self.beat)
        has_two_sets = lag == 1 and size == 8 and len(masks) > _MOST_NEAR
        half = len(masks) // 2 if has_two_sets else len(masks)
        rotated = [bits.rotate(mask, 2, size) << size for mask in masks[half:]]
        source = Cat(self.beat, self.beat.rotate_left(2)) if has_two_sets else self.beat
        sums = Sums.of(source, masks[:half] + rotated).by_nibble(m, "nibble_parities")
        for level in range(1, lag):
            sums = sums.in_groups(m, f"sums_{level}", 4)
        values = sums.values
        return {
            case: wire_of(m, f"added_{case[0]}", Cat(values[i * gf.m : (i + 1) * gf.m]))
            for i, case in enumerate(cases)
        }
