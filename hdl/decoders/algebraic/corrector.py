"""The ports of the algebraic datapath, and of all that is wrapped round it."""

from amaranth import Module, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.hdl.blank import Result
from majlogic.hdl.schematic import Schematic


class Corrector(wiring.Component):
    """Corrects words, without backpressure.

    Beats may come with any pauses. All that follows a word's last one takes a fixed time.

    Ports:
        i_valid, i_symbol, i_erased, i_last: The beats of words whose ends are `spacing` apart, or
            more. The empty lanes of a last beat may hold anything.
        o_valid, o_symbol, o_last: The beats of the results, with zeros in empty lanes.
        failed, errors: Go with `o_last`, and stay until the next.

    Attributes:
        latency: The clocks from a word's last beat in to its last beat out.
    """

    spacing: int
    latency: int

    def __init__(self, *, lanes: int, bits: int, most_errors: int, lanes_out: int = 0) -> None:
        self.lanes, self.bits, self.most_errors = lanes, bits, most_errors
        super().__init__(
            {
                "i_valid": In(1),
                "i_symbol": In(lanes * bits),
                "i_erased": In(lanes),
                "i_last": In(1),
                "o_valid": Out(1),
                "o_symbol": Out((lanes_out or lanes) * bits),
                "o_last": Out(1),
                "failed": Out(1),
                "errors": Out(range(most_errors + 1)),
            }
        )
        # Like a core, it is often made only to read its timing.
        self._MustUse__silence = True

    @property
    def schematic(self) -> Schematic:
        """Its blocks have all their parts once it is elaborated."""
        raise NotImplementedError

    @property
    def result(self) -> Result:
        return Result(self.o_valid, self.o_symbol, self.o_last, self.failed, self.errors)

    def feed(self, m: Module, valid: Value, beat: Value, erased: Value | int, last: Value) -> None:
        m.d.comb += [
            self.i_valid.eq(valid),
            self.i_symbol.eq(beat),
            self.i_erased.eq(erased),
            self.i_last.eq(last),
        ]
