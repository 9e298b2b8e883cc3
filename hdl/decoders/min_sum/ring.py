"""The soft values of a word, in a ring that turns past the check units."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.min_sum.plan import MinSumDesign
from majlogic.hdl.decoders.min_sum.check_unit import CheckUnit
from majlogic.hdl.signals import cat_all, wire_of


class Ring(wiring.Component):
    """A cell for each position, and a saturating adder where each tap's message catches up with it.

    A cell's value v stands for v + 1/2, in two's complement. After loading, and after each whole
    turn, cell p holds position p.

    Ports:
        beat: The values that are loaded, the last sent first.
        moving: Load the beat, or turn by one cell. Loading must wait a clock after turning.
        turning: With `moving`, turn rather than load.
        signs: The hard decisions of the cells of the positions that are sent.
        odd: The check whose messages are landing did not hold.
    """

    def __init__(self, design: MinSumDesign) -> None:
        self._design, plan = design, design.plan
        super().__init__(
            {
                "beat": In(data.ArrayLayout(plan.value_bits, design.width)),
                "moving": In(1),
                "turning": In(1),
                "signs": Out(design.code.n),
                "odd": Out(1),
            }
        )
        self.cells = [self._register(f"cell_{at}") for at in range(plan.length)]
        self.units = [CheckUnit(plan, len(taps)) for taps in plan.taps]

    def _register(self, name: str) -> Signal:
        return Signal(self._design.plan.value_bits, name=name, reset_less=True)

    def elaborate(self, platform: object) -> Module:
        m, design, cells = Module(), self._design, self.cells
        plan, n = design.plan, design.code.n

        live = self.turning
        for age in range(1, plan.delay):
            was_live = Signal(name=f"turned_{age}", reset_less=True)
            m.d.sync += was_live.eq(live)
            live = wire_of(m, f"live_{age}", was_live & self.turning)

        updated: list[Value] = list(cells)
        for index, (unit, taps) in enumerate(zip(self.units, plan.taps, strict=True)):
            m.submodules[f"check_{index}"] = unit
            m.d.comb += [unit.live.eq(live), unit.values.eq(Cat(cells[tap] for tap in taps))]
            for place, tap in enumerate(taps):
                at = (tap + plan.delay) % plan.length
                updated[at] = _add_message(
                    m, at, cells[at], unit.sizes[place], unit.negative[place]
                )
        turned = [updated[-1], *updated[:-1]]

        # The padding of the last beat stops short of the ring. With one lane, loading is turning.
        padding = [self._register(f"padding_{at}") for at in range(design.word.padding)]
        sure_zero = Const((1 << plan.value_bits - 1) - 1, plan.value_bits)
        chain = [*self.beat, *padding, *(updated if design.width == 1 else cells)]
        loaded = chain[len(padding) : len(padding) + n] + [sure_zero] * (plan.length - n)
        with m.If(self.moving):
            m.d.sync += [cell.eq(value) for cell, value in zip(padding, chain, strict=False)]
            for cell, turn, load in zip(cells, turned, loaded, strict=True):
                m.d.sync += cell.eq(turn if turn is load else Mux(self.turning, turn, load))

        m.d.comb += [
            self.signs.eq(cat_all(cell[-1] for cell in cells[:n])),
            self.odd.eq(Cat(unit.odd for unit in self.units).any()),
        ]
        return m


def _add_message(m: Module, at: int, value: Value, size: Value, negative: Value) -> Value:
    """Add with saturation. The message's sign is also the carry that negates it."""
    width = len(value)
    addend = Cat(size ^ negative.replicate(len(size)), negative.replicate(width - len(size)))
    total = wire_of(m, f"sum_{at}", (Cat(1, value) + Cat(negative, addend))[1 : width + 1])
    sign = value[-1]
    overflow = (sign == negative) & (total[-1] != sign)
    return wire_of(
        m, f"updated_{at}", Mux(overflow, Cat((~sign).replicate(width - 1), sign), total)
    )
