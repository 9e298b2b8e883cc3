"""The key equation, solved with a table of inverses and half the multipliers."""

from amaranth import Const, Module, Mux, Signal, Value

from majlogic.gen.decoders.algebraic.folding import Dividing
from majlogic.hdl.counter import Counter
from majlogic.hdl.decoders.algebraic.solvers.base import Decision, Solver
from majlogic.hdl.field import Factor, inverse, sum_of_terms
from majlogic.hdl.signals import delay_by, gate_mux, wire_of


class DividingSolver(Solver[Dividing]):
    """Finds the error locator by Berlekamp-Massey, a row of terms each clock:

        current[i] = current[i + 1] + quotient * earlier[i]

    `quotient` is the discrepancy, over the last one that made the locator grow. Both polynomials
    circle in shift registers, and a row is renewed as it goes from the lowest place to the highest.
    The multipliers and the divider read their operands further up, so the rows never wait for them.
    In the end `current` holds the locator.
    """

    def elaborate(self, platform: object) -> Module:
        m, folding, width = Module(), self._folding, self._field.m
        lanes, lead = folding.lanes, folding.lead
        turn, running, ending = self._run(m, folding.rows)
        current, earlier = self._registers("current", marked=True), self._registers("earlier")
        discrepancy = wire_of(m, "discrepancy", current[lead * lanes][:width])
        decision = self._decide(m, turn, discrepancy)
        quotient = self._divide(m, decision, discrepancy, turn, running)

        nearly_done = delay_by(m, ending, lead - 1, "nearly_done", reset=True)
        done = delay_by(m, nearly_done, 1, "done", reset=True)
        # The turns stop with the last iteration, `lead` clocks before its last row is renewed.
        nearly = turn.at(lead - 2) | nearly_done
        last_row = delay_by(m, nearly, 1, "last_row")

        def hold(flag: Value, name: str) -> Value:
            """Hold a flag of the decision while its iteration's rows pass. A load clears it."""
            register = Signal(name=name, reset_less=True)
            m.d.sync += register.eq(gate_mux(last_row, flag, register) & ~self._load)
            return register

        grows = hold(decision.grows, "row_grows")
        erasing = hold(decision.erasing, "row_erasing") if folding.plan.erasures else 0
        opening = Signal(reset_less=True)
        m.d.sync += opening.eq(self._load | (opening & ~last_row))

        # A word starts with its last `lead` rows still to pass the lowest place. The quotient is
        # then zero, but they move down by one term, so they are loaded one higher.
        first_current, first_earlier = self._initial()
        top, ahead = first_current[-1], (folding.rows - lead) * lanes
        first_current = [*first_current[ahead - 1 : -1], *first_current[:ahead]]
        first_earlier = [*first_earlier[ahead:], *first_earlier[:ahead]]

        # The term above a row has a register of its own, since the last row has none.
        above = Signal.like(current[0], name="above", reset_less=True)
        following = self._load_or(first_current[lanes], current[2 * lanes], len(above))
        m.d.sync += above.eq(gate_mux(nearly, Mux(opening, top, Const(0, len(above))), following))
        next_current: list[Value] = [*current[lanes:]]
        next_earlier: list[Value] = [*earlier[lanes:]]
        for index, upper in enumerate([*current[1:lanes], above]):
            lower = earlier[folding.stages * lanes + index]
            product = quotient.times(m, lower, folding.stages, f"lane_{index}")
            result = wire_of(m, f"result_{index}", upper ^ product)
            next_current.append(result)
            next_earlier.append(
                Mux(erasing, result, self._next_earlier(upper, earlier[index], grows))
            )
        self._give(m, next_current, overlaps=folding.overlaps)
        m.d.comb += self.o.valid.eq(done)

        for register, first, value in zip(
            current + earlier,
            first_current + first_earlier,
            next_current + next_earlier,
            strict=True,
        ):
            m.d.sync += register.eq(self._load_or(first, value, len(register)))
        return m

    def _divide(
        self, m: Module, decision: Decision, discrepancy: Value, turn: Counter, running: Value
    ) -> Factor:
        """Make the register that holds each iteration's quotient, and zero between words."""
        gf, stages = self._field, self._folding.divider_stages
        reciprocal = Factor(gf, "reciprocal")
        quotient = Factor(gf, "quotient", multipliers=self._folding.lanes)
        inverted = inverse(m, gf, discrepancy, stages)
        latest = Signal(gf.m, reset_less=True)
        kept = gate_mux(turn.at(1) & decision.grows, inverted, latest)
        m.d.sync += [
            latest.eq(Mux(self._starting, 1, kept)),
            reciprocal.sums.eq(reciprocal.expand(latest)),
        ]

        dividend = wire_of(m, "dividend", decision.discrepancy)
        divided = wire_of(
            m, "divided", sum_of_terms(m, reciprocal.terms(dividend), stages, "divider")
        )
        idle = Signal(reset_less=True)
        active = delay_by(m, running, stages - 1, "active", reset=True)
        m.d.sync += idle.eq(~active)
        loading = self._stall.part(m, ~active | turn.at(stages - 1), "loading")
        loading.d.sync += quotient.sums.eq(
            Mux(idle, 0, quotient.expand_product(reciprocal, divided))
        )
        return quotient
