"""The passes over a stored word: subtract the last vote's row, and sum the next vote's checks."""

from typing import Any

from amaranth import Module, Mux, Signal, signed
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.real.certificate import RealDesign
from majlogic.hdl.signed import add_or_subtract
from majlogic.hdl.storage import ram, rom


class Sweeper(wiring.Component):
    """Holds the residual: the word, less the rows that are decided. A step visits one position.

    The steps come from a ROM, n to a pass. There is a pass for each vote, and one after the last.

    Ports:
        position: For `store` and `fetch`, which are used only between passes.
        sample, store: Writes a received sample, and rewinds the steps.
        fetch, residual: Reads a sample of the residual, which is there one clock later.
        step, last_step: Takes a step; the last of a pass is marked.
        estimate: The last vote's result. Steady during a pass.
        sum, summed: A check's sum, `DELAY` clocks after the step that closes it.
        changed: Likewise, the step left a residual above the tolerance.
        swept: Likewise, the step was a pass's last.
    """

    DELAY = 4

    def __init__(self, design: RealDesign) -> None:
        self.design = design
        code = design.code
        # Estimates are clamped, so their rows sum to a codeword, whatever the input.
        largest = -code.alphabet.values[0] + code.peak
        terms = max(len(check) for vote in design.plan.votes for check in vote.checks)
        super().__init__(
            {
                "position": In(range(code.n)),
                "sample": In(signed(code.alphabet.bits)),
                "store": In(1),
                "fetch": In(1),
                "residual": Out(range(-largest, largest + 1)),
                "step": In(1),
                "last_step": In(1),
                "estimate": In(signed(code.bits)),
                "sum": Out(range(-terms * largest, terms * largest + 1)),
                "summed": Out(1),
                "changed": Out(1),
                "swept": Out(1),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        n, program = self.design.code.n, _program(self.design)
        layout = data.StructLayout(
            {"position": range(n), "peels": 1, "peels_plus": 1, "negative": 1, "closes": 1}
        )
        # A pass visits each position once, so none is read as it is written.
        write, (read,) = ram(m, "word", len(self.residual), n, doc="The residual of each position.")

        # Bit s of these belongs to the step in stage s: reading, peeling, summing.
        held = Signal(3)
        ends = Signal(3)
        counter = Signal(range(len(program)))
        reading = rom(m, "steps", layout, program, counter, self.step)
        peeling = Signal(layout)
        summing = Signal(layout)
        m.d.sync += [
            counter.eq(Mux(self.store, 0, counter + self.step)),
            held.eq(held << 1 | self.step),
            ends.eq(ends << 1 | self.step & self.last_step),
            peeling.eq(reading),
            summing.eq(peeling),
        ]

        m.d.comb += [
            read.addr.eq(Mux(held[0], reading.position, self.position)),
            read.en.eq(held[0] | self.fetch),
            self.residual.eq(read.data),
        ]

        peeled = Signal.like(self.residual)
        share = Mux(peeling.peels, self.estimate, 0)
        m.d.sync += peeled.eq(add_or_subtract(self.residual, share, peeling.peels_plus))

        m.d.comb += [
            write.addr.eq(Mux(held[2], summing.position, self.position)),
            write.data.eq(Mux(held[2], peeled, self.sample)),
            write.en.eq(held[2] | self.store),
        ]
        so_far = Mux(self.summed, 0, self.sum)
        tolerance = self.design.plan.certificate.tolerance
        beyond = (peeled > tolerance) | (peeled < -tolerance) if tolerance else peeled.any()
        m.d.sync += [
            self.sum.eq(Mux(held[2], add_or_subtract(so_far, peeled, summing.negative), 0)),
            self.summed.eq(held[2] & summing.closes),
            self.changed.eq(held[2] & beyond),
            self.swept.eq(ends[2]),
        ]
        return m


def _program(design: RealDesign) -> list[dict[str, int]]:
    code, votes = design.code, design.plan.votes
    visits = [
        [(*term, term == check[-1]) for check in vote.checks for term in check] for vote in votes
    ]
    # The last pass sums nothing: it only leaves the residual that is counted.
    visits.append([(position, 1, False) for position in range(code.n)])
    peeled = [[0] * code.n, *(code.matrix[vote.row].tolist() for vote in votes)]
    return [
        {
            "position": position,
            "peels": row[position] != 0,
            "peels_plus": row[position] > 0,
            "negative": sign < 0,
            "closes": closes,
        }
        for visit, row in zip(visits, peeled, strict=True)
        for position, sign, closes in visit
    ]
