"""The encoder of a sparse code."""

from amaranth import Module

from majlogic.gen.codes.sparse.matrix import divisors
from majlogic.gen.decoders.layered.plan import LayeredDesign
from majlogic.gen.decoders.layered.timing import Timing
from majlogic.hdl.core import EncoderCore
from majlogic.hdl.encoders.sparse.circulant import CirculantEncoder
from majlogic.hdl.encoders.sparse.substitution import SubstitutionEncoder
from majlogic.hdl.sparse.gearing import add_gears


class SparseEncoder(EncoderCore):
    """The smallest encoder that keeps up with words of one pass, or if none does, the fastest."""

    fixed_timing = False

    def __init__(self, design: LayeredDesign) -> None:
        super().__init__(design)
        offers: list[SubstitutionEncoder | CirculantEncoder] = [
            SubstitutionEncoder(design, lanes) for lanes in divisors(design.code.encoding.circulant)
        ]
        if CirculantEncoder.suits(design.code):
            offers.append(CirculantEncoder(design))
        pace = Timing.of(design).fastest
        self._inner = min(offers, key=lambda offer: (max(self._clocks(offer), pace), offer.size))
        self.cycles_per_word = self._clocks(self._inner)
        self.latency = self.cycles_per_word * (2 if self.takes.beats <= 2 else 1) + self.gives.lanes

    def _clocks(self, inner: SubstitutionEncoder | CirculantEncoder) -> int:
        """Ports that are narrower than the inner encoder's make it wait."""
        if self.takes == inner.takes:
            return inner.cycles_per_word
        waits = (
            max(ours.beats - its.beats, 0)
            for ours, its in ((self.takes, inner.takes), (self.gives, inner.gives))
        )
        slack = self.takes.lanes // inner.takes.lanes + inner.takes.lanes // self.takes.lanes
        return inner.cycles_per_word + sum(waits) + slack + 2

    def elaborate(self, platform: object) -> Module:
        return add_gears(self, self._inner)
