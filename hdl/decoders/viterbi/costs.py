"""The sums of a step's values that the butterflies share."""

import numpy as np
from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data

from majlogic.hdl.signals import wire_of


class BranchCosts:
    """Adds sums of the values to metrics, a clock after the values came.

    A sum is given by a factor of 1, 0 or -1 for each value. It gets a register when it is first
    used, and shares its adders with its negative.
    """

    def __init__(self, m: Module, values: data.View, forced: Value, surest: int) -> None:
        self._m, self._values, self._forced, self._surest = m, values, forced, surest
        self._signals: dict[str, Signal] = {}

    def add(self, metric: Value, factors: np.ndarray) -> Value:
        sign, name, total = self._total(factors)
        return self._apply(metric, sign, name, total, len(metric))

    def compare(
        self, gap: Value, factors: np.ndarray, *, if_forced: int, name: str
    ) -> tuple[Value, Value]:
        """The signed `gap` plus the sum, less its sign, and whether that is negative.

        In a forced step the answer is `if_forced`. Two registers give the answer for either carry,
        so that it takes one LUT. Were it a gate after the sign, synthesis could copy that gate into
        each bit that the answer steers, and those bits would then take two LUTs each.
        """
        sign, letters, total = self._total(factors)
        width = max(len(gap), len(total))
        result = self._apply(_extend(gap, width + 1), sign, letters, total, width)
        result = wire_of(self._m, name, result[: width + 1])
        if_clear, if_set = (
            self._register(
                f"{letters}_is_negative_if_{top}_or_{if_forced}",
                Mux(self._forced, if_forced, total[-1] ^ top)[0],
            )
            for top in (0, 1)
        )
        return result[:-1], wire_of(self._m, f"{name}_wins", Mux(result[-1], if_set, if_clear))

    def _apply(self, metric: Value, sign: int, name: str, total: Value, width: int) -> Value:
        """A sum that is subtracted is held inverted, as the adder needs it."""
        if sign > 0:
            return metric + _extend(self._register(f"{name}_q", total), width)
        if sign < 0:
            return metric - _extend(~self._register(f"not_{name}_q", ~total), width)
        return metric

    def _total(self, factors: np.ndarray) -> tuple[int, str, Value]:
        """The sign of the first factor, and the name and value of the sum times that sign."""
        used = np.flatnonzero(factors).tolist()
        if not used:
            return 0, "no_cost", Const(0, 1)
        sign = int(factors[used[0]])
        name = "cost_" + "".join("0pn"[factor] for factor in sign * factors)
        if name not in self._signals:
            total, reach = self._values[used[0]], self._surest * len(used)
            for at in used[1:]:
                value = self._values[at]
                total = total + value if factors[at] == sign else total - value
            self._signals[name] = Signal(range(-reach, reach + 1), name=name)
            self._m.d.comb += self._signals[name].eq(total)
        return sign, name, self._signals[name]

    def _register(self, name: str, value: Value) -> Signal:
        if name not in self._signals:
            self._signals[name] = Signal(len(value), name=name, reset_less=True)
            self._m.d.sync += self._signals[name].eq(value)
        return self._signals[name]


def _extend(value: Value, width: int) -> Value:
    """The low bits of a signed value, with its sign repeated up to the width."""
    return Cat(value, value[-1].replicate(width))[:width]
