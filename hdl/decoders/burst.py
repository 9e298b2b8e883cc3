"""The error-trapping decoder."""

from amaranth import Cat, Module, Mux, Signal

from majlogic.gen.algebra import poly
from majlogic.gen.codes.cyclic_order import Beats
from majlogic.gen.decoders.burst.plan import BurstDesign
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.counter import Counter
from majlogic.hdl.cyclic.buffer import banked_buffer
from majlogic.hdl.cyclic.output import sent
from majlogic.hdl.cyclic.sweep import Sweep
from majlogic.hdl.cyclic.wire import add_mask
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import delay_by, wire_of


class BurstDecoder(DecoderCore):
    """Corrects one burst in a word by error trapping, a bit each clock and with no gap.

    One register divides the arriving word by the generator, scaled by x^(r - n) so that the first
    bit sent lines up with its top stage. A second takes that syndrome and turns as the word leaves
    its buffer. Once its low stages are zero the burst is trapped in the others: the feedback stops,
    and the burst shifts out onto the word. A word is accepted if the register then ends empty.

    The latency is n + 2 clocks.
    """

    def __init__(self, design: BurstDesign) -> None:
        super().__init__(design)
        self.cycles_per_word, self.latency = design.code.n, design.code.n + 2

    def elaborate(self, platform: object) -> Module:
        m, design = Module(), self.design
        n, generator, r = design.code.n, design.plan.generator, design.plan.check_count
        taps = generator ^ 1 << r
        scale = poly.power_of_x(r - n, generator)

        m.submodules.arriving = arriving = Counter(n)
        m.d.comb += arriving.step.eq(self.i.valid)
        bit = add_mask(m, Beats(design.code, 1), self.i.payload, arriving)
        syndrome = Signal(r, reset_less=True)
        kept = wire_of(m, "kept", Mux(arriving.at(0), 0, syndrome))
        with m.If(arriving.step):
            m.d.sync += syndrome.eq(Cat(0, kept[:-1]) ^ Mux(kept[-1], taps, 0) ^ Mux(bit, scale, 0))

        arrived = wire_of(m, "arrived", arriving.step & arriving.last)
        load = delay_by(m, arrived, 1, "load", reset=True)
        sweep = Sweep.after(m, "leaving", arrived, n, lag=1)
        word = banked_buffer(m, design.target, "buffer", bit, arriving, sweep, wait=1)
        trap = Signal(r, reset_less=True)
        trapped = wire_of(m, "trapped", ~trap[: r - design.plan.length].any())
        flip = wire_of(m, "flip", trap[-1] & trapped)
        turned = Cat(0, trap[:-1]) ^ Mux(trap[-1] & ~trapped, taps, 0)
        m.d.sync += trap.eq(Mux(load, syndrome, turned))

        flips = Signal.like(self.errors, reset_less=True)
        unexplained = Signal(reset_less=True)
        m.d.sync += [flips.eq(Mux(sweep.first, 0, flips) + flip), unexplained.eq(trap[:-1].any())]
        data, valid, last = sent(m, design, sweep, word ^ flip)

        correct = Block("Correct", "add the burst to the word", [data])
        self.schematic = Schematic(
            blocks=[
                Block("Syndrome", "divides the word", [syndrome]),
                Block("Trap", f"turns until {design.plan.length} stages hold it all", [trap]),
                correct,
                Block("Status", "nothing is left in the trap", [flips, unexplained]),
            ],
            bypass=Route(None, correct, Block("Buffer", parts=[word])),
            events=[
                Event(load, f"syndrome {{:0{r}b}}", [syndrome]),
                Event(sweep.running, f"trap {{:0{r}b}}", [trap]),
                Event(sweep.running & flip, "flip"),
            ],
            legend="A register has its top stage on the left, in line with the bit that leaves.",
        )
        return stall_as_one(
            self,
            m,
            valid=valid,
            data=data,
            last=last,
            failed=unexplained,
            errors=Mux(unexplained, 0, flips),
            skid=design.optimize == "speed",
        )
