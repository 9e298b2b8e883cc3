"""The last stage of a soft decoder that finds a whole result at once."""

from amaranth import Cat, Module, Mux, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import In

from majlogic.gen.design import Design
from majlogic.gen.target import Target
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.gearbox import Scatter
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, wire_of
from majlogic.hdl.soft_noise import NoiseGate, with_verdict
from majlogic.hdl.storage import ram


class Result(wiring.Component):
    """Applies `--correct` to a result, and gives it out in beats from the next clock on.

    Ports:
        i_valid, i_word: The message or codeword. The one before must have left.
        i_found, i_changes: Whether there is one, and how many hard decisions it changes.
    """

    def __init__(self, design: Design) -> None:
        self._design, length = design, design.result.length
        self._scatter = Scatter(length=length, width=design.width, tag=1 + design.count_width)
        changes = In(range(design.code.n + 1))
        super().__init__(
            {"i_valid": In(1), "i_word": In(length), "i_found": In(1), "i_changes": changes}
        )

    def elaborate(self, platform: object) -> Module:
        m, design = Module(), self._design
        m.submodules.scatter = scatter = self._scatter
        too_many = self.i_changes > design.correct if design.correct < design.code.n else 0
        failed = wire_of(m, "failed", ~self.i_found | too_many)
        m.d.comb += [
            scatter.i.valid.eq(self.i_valid),
            scatter.i.payload.eq(self.i_word),
            scatter.i_tag.eq(Cat(failed, Mux(failed, 0, self.i_changes))),
            scatter.o.ready.eq(1),
        ]
        return m

    def shell(
        self, core: DecoderCore, body: Module, gate: NoiseGate | None, *, ready: Value | int
    ) -> Module:
        """Add the ports to a body that ends in this stage. Any gate needs the result's metric."""
        scatter = self._scatter
        if gate:
            body.d.comb += gate.judge.eq(self.i_valid)
        failed, errors = with_verdict(gate, scatter.o_tag[0], scatter.o_tag[1:])
        return stall_as_one(
            core,
            body,
            valid=scatter.o.valid,
            data=scatter.o.payload,
            last=scatter.last,
            failed=failed,
            errors=errors,
            ready=ready,
            skid=self._design.optimize == "speed",
        )


def delay_line(m: Module, target: Target, name: str, value: Value, clocks: int) -> Value:
    """Delay a value by so many clocks, in a RAM if that is smaller on the target."""
    if not target.worth_a_ram(clocks, len(value)):
        return delay_by(m, value, clocks, name)
    m.submodules[f"{name}_address"] = address = Counter(clocks, pauses=False)
    depth, doc = 1 << len(address.state), f"A delay of {clocks} clocks."
    write, (read,) = ram(m, name, len(value), depth, block=True, doc=doc)
    m.d.comb += [
        address.step.eq(1),
        write.addr.eq(address.state),
        write.data.eq(value),
        write.en.eq(1),
        read.addr.eq(address.following),
    ]
    return read.data
