"""The key equation, solved without a division."""

from collections.abc import Callable

from amaranth import Cat, Module, Mux, Signal, Value

from majlogic.gen.decoders.algebraic.folding import Scaling
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.solvers.base import Decision, Solver
from majlogic.hdl.field import Factor, linear_map, sum_of_terms
from majlogic.hdl.signals import delay_by, wire_of, xor_tree

Lane = Callable[[Value, Value, str], Value]
"""A lane makes the new current[i] from current[i + 1] and earlier[i], `stages` turns later."""


class ScalingSolver(Solver[Scaling]):
    """Finds the error locator by Berlekamp-Massey without inversions, a row of terms each turn:

        current[i] = scale * current[i + 1] + discrepancy * earlier[i]

    current[0] is the next discrepancy, and `scale` the last one that made the locator grow. Both
    polynomials circle through the multipliers in shift registers, and stand in their places on the
    first turn of an iteration. In the end `current` holds the locator.
    """

    def elaborate(self, platform: object) -> Module:
        m, folding, width = Module(), self._folding, self._field.m
        serial, lanes = folding.digits > 1, folding.lanes
        digit = Counter(folding.digits) if serial else None
        turn, running, ending = self._run(m, folding.turns, digit)
        current, earlier = self._registers("current", marked=True), self._registers("earlier")
        decision = self._decide(m, turn, current[0][:width])
        rescaling = wire_of(m, "rescaling", self._closing & decision.grows)

        rows = m
        if digit:
            m.submodules.digit = digit
            m.d.comb += digit.step.eq(running)
            if folding.digits > 2:
                nearly = running & digit.at(folding.digits - 3)
            else:
                nearly = self._load | (digit.last & ~ending)
            upcoming = delay_by(m, self.start | nearly, 1, "shifts_next", reset=True)
            rows = self._stall.part(m, upcoming, "shifting")
            lane = self._digit_serial(m, decision, turn.at(0), rescaling, digit)
        else:
            lane = self._parallel(m, decision, turn.at(0), rescaling)

        def later(value: Value, turns: int, name: str) -> Value:
            return delay_by(rows, value, turns, name)

        # When a row is in the multipliers, the first term of the next has become current[0].
        uppers = [*(later(current[i], 1, f"upper_{i - 1}") for i in range(1, lanes)), current[0]]
        next_current: list[Value] = [*current[lanes:]]
        next_earlier: list[Value] = [*earlier[lanes:]]
        for index, upper in enumerate(uppers):
            lower = later(earlier[index], 1, f"lower_{index}")
            mark = later(upper[width:], folding.stages, f"mark_{index}")
            result = wire_of(m, f"result_{index}", lane(upper[:width], lower, f"lane_{index}"))
            kept = later(
                self._next_earlier(upper, lower, decision.grows), folding.stages, f"kept_{index}"
            )
            next_current.append(Cat(result, mark))
            next_earlier.append(Mux(decision.erasing, result, kept))
        self._give(m, next_current)
        m.d.comb += self.o.valid.eq(ending)

        # What enters on the first turn comes round as the term above the last row.
        next_current[-lanes] = next_current[-lanes] & ~turn.at(0).replicate(len(current[0]))
        for registers, initial, following in zip(
            (current, earlier), self._initial(), (next_current, next_earlier), strict=True
        ):
            for register, first, value in zip(registers, initial, following, strict=True):
                rows.d.sync += register.eq(self._load_or(first, value, len(register)))
        return m

    def _parallel(self, m: Module, decision: Decision, deciding: Value, rescaling: Value) -> Lane:
        scale, discrepancy = (
            Factor(self._field, name, multipliers=self._folding.lanes)
            for name in ("scale", "discrepancy")
        )
        with m.If(deciding):
            m.d.sync += discrepancy.sums.eq(discrepancy.expand(decision.discrepancy))
        with m.If(self._load):
            m.d.sync += scale.sums.eq(scale.expand(1))
        with m.Elif(rescaling):
            m.d.sync += scale.sums.eq(discrepancy.sums)

        def lane(upper: Value, lower: Value, name: str) -> Value:
            terms = scale.terms(upper) + discrepancy.terms(lower)
            return scale.convert(
                wire_of(m, name, sum_of_terms(m, terms, self._folding.stages, name))
            )

        return lane

    def _digit_serial(
        self, m: Module, decision: Decision, deciding: Value, rescaling: Value, digit: Counter
    ) -> Lane:
        """Make a lane that multiplies by Horner's rule. Its factors rotate once in each turn."""
        gf, digits, size = self._field, self._folding.digits, self._folding.digit_bits
        scale = Signal(digits * size, reset_less=True)
        discrepancy = Signal.like(scale, reset_less=True)
        rotated = discrepancy.rotate_left(size)
        m.d.sync += [
            discrepancy.eq(Mux(deciding, decision.discrepancy, rotated)),
            scale.eq(Mux(self._load, 1, Mux(rescaling, rotated, scale.rotate_left(size)))),
        ]

        def lane(upper: Value, lower: Value, name: str) -> Value:
            partial = [
                delay_by(m, Mux(a, upper, 0) ^ Mux(b, lower, 0), 1, f"{name}_bit_{bit}") << bit
                for bit, (a, b) in enumerate(zip(scale[-size:], discrepancy[-size:], strict=True))
            ]
            # Only what would leave the register is reduced, so no term of this clock waits for it.
            total = Signal(gf.m + size - 1, name=f"{name}_total", reset_less=True)
            places = range(size, size + len(total))
            shifted = [1 << place if place < len(total) else gf.alpha(place) for place in places]
            carried = Mux(digit.at(1), 0, linear_map(total, shifted, len(total)))
            m.d.sync += total.eq(xor_tree(partial) ^ carried)
            product = linear_map(total, [gf.alpha(place) for place in range(len(total))], gf.m)
            if digits == 2:
                return product
            return delay_by(
                self._stall.part(m, digit.at(0), "multiplied"), product, 1, f"{name}_product"
            )

        return lane
