"""The check node of min-sum."""

from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.min_sum.plan import MinSumPlan, check_levels
from majlogic.hdl.signals import delay_by, wire_of


class Least(NamedTuple):
    """The two least magnitudes of a run of taps, and its parity."""

    first: Value
    """The least magnitude."""
    second: Value | None
    """The second least, or None for a single tap."""
    place: Value
    """Which tap of the run has the least."""
    odd: Value
    """The sum of the signs."""


class CheckUnit(wiring.Component):
    """Sends each tap the least magnitude on the other taps, with the sign that evens the check.

    A tree finds the two least magnitudes and the place of the least, which is sent the second.
    The latency is the plan's delay: so many of its levels end in registers.

    Parameters:
        plan: Gives the widths, the scaling and the delay.
        weight: How many taps.

    Ports:
        values: The value at each tap.
        live: Goes with the last level's inputs. While it is low, the messages are zero.
        sizes, negative: Each message's magnitude and sign.
        odd: High with the messages if the check does not hold.
    """

    def __init__(self, plan: MinSumPlan, weight: int) -> None:
        self._plan, self._weight = plan, weight
        self._levels = check_levels(max(map(len, plan.taps)))
        super().__init__(
            {
                "values": In(data.ArrayLayout(plan.value_bits, weight)),
                "live": In(1),
                "sizes": Out(data.ArrayLayout(plan.message_bits, weight)),
                "negative": Out(weight),
                "odd": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m, plan = Module(), self._plan

        def after(level: int, name: str, value: Value) -> Value:
            """Register a level's value if a stage ends there. The stages are spread evenly."""
            stages = [plan.delay * done // self._levels for done in (level, level + 1)]
            if stages[1] > stages[0] and len(value):
                register = Signal(len(value), name=name, reset_less=True)
                m.d.sync += register.eq(value)
                return register
            return wire_of(m, name, value) if len(value) else value

        signs = after(0, "signs", Cat(value[-1] for value in self.values))
        sizes = (v[plan.shift : -1] ^ v[-1].replicate(plan.message_bits) for v in self.values)
        runs = [
            Least(after(0, f"size_{tap}", size), None, Cat(), signs[tap])
            for tap, size in enumerate(sizes)
        ]
        last = self._levels - 1
        for level in range(1, last):
            pairs = [runs[at : at + 2] for at in range(0, len(runs), 2)]
            runs = []
            for index, pair in enumerate(pairs):
                merged = _merge(m, f"{level}_{index}", *pair) if pair[1:] else pair[0]
                fields = (
                    None if value is None else after(level, f"{name}_{level}_{index}", value)
                    for name, value in merged._asdict().items()
                )
                runs.append(Least._make(fields))

        (whole,) = runs
        assert whole.second is not None
        signs = delay_by(
            m, signs, plan.delay * last // self._levels - plan.delay // self._levels, "signs"
        )
        for tap in range(self._weight):
            size = Mux(self.live, Mux(whole.place == tap, whole.second, whole.first), 0)
            m.d.comb += self.sizes[tap].eq(after(last, f"message_{tap}", size))
        negative = Mux(self.live, signs ^ whole.odd.replicate(self._weight), 0)
        m.d.comb += [
            self.negative.eq(after(last, "message_signs", negative)),
            self.odd.eq(after(last, "is_odd", whole.odd)),
        ]
        return m


def _merge(m: Module, name: str, low: Least, high: Least) -> Least:
    """Join two adjacent runs. Between equal magnitudes, the choice changes no message."""
    upper = wire_of(m, f"upper_{name}", _less(high.first, low.first))
    second = Mux(upper, _min(low.first, high.second), _min(high.first, low.second))
    within = Cat(high.place, Const(0, len(low.place) - len(high.place)))
    place = Cat(Mux(upper, within, low.place), upper) if len(low.place) else upper
    return Least(Mux(upper, high.first, low.first), second, place, low.odd ^ high.odd)


def _min(a: Value, b: Value | None) -> Value:
    return a if b is None else Mux(_less(b, a), b, a)


def _less(a: Value, b: Value) -> Value:
    """Compare in plain gates. For so few bits, a carry chain is larger and slower."""
    less = ~a[0] & b[0]
    for bit in range(1, len(a)):
        less = Mux(a[bit] ^ b[bit], b[bit], less)
    return less
