"""Counting beats at the speed of a shift register."""

from collections.abc import Sequence
from functools import cache

from amaranth import Cat, Const, Elaboratable, Module, Signal, Value

from majlogic.gen.algebra import bits
from majlogic.gen.algebra.field import PRIMITIVE
from majlogic.hdl.signals import gate_mux

_ONE_LUT = 4
"""The most bits of state that one LUT of any target can test."""

_WIDEST_SHIFTED = 16
"""The widest LFSR. A longer count is binary, since its sequence would take too long to list."""


class Counter(Elaboratable):
    """Counts from 0 to `length` - 1 and round again, in the states of an LFSR.

    No carry ripples through it, and whatever is asked of it comes straight from a flip-flop.
    A flag that is first asked for after elaboration is decoded from the state instead, which is
    as right and slower. A counter that `pauses` only at 0 is smaller.

    Ports:
        step: Count on.
        restart: With `step`, go to 0.
        state: Differs for every count, and is the same in all counters of one length, so that
            it can address a memory.
        following: The state after the next step, for a read that must be a clock ahead.
    """

    def __init__(self, length: int, *, pauses: bool = True) -> None:
        self.length, self._pauses = length, pauses
        self.step = Signal()
        self.restart = Signal()
        width = max(2, length.bit_length())
        self.state = Signal(width, name="count" if width > _WIDEST_SHIFTED else "lfsr")
        self.following = Signal.like(self.state, name=f"next_{self.state.name}")
        self._elaborated = False
        self._at: dict[int, Signal] = {}
        self._before: dict[int, Signal] = {}

    @property
    def last(self) -> Value:
        return self.at(self.length - 1)

    @property
    def states(self) -> Sequence[int]:
        """The value of `state` at each count."""
        return _states(len(self.state), self.length)

    def at(self, count: int) -> Value:
        """A flag that is high while the counter is at this count."""
        if self.length == 1 or not 0 <= count < self.length:
            return Const(0 <= count < self.length, 1)
        if self._elaborated and count not in self._at:
            return self.state == self.states[count]
        return self._at.setdefault(count, Signal(init=count == 0, name=f"at_{count}"))

    def before(self, count: int) -> Value:
        """A flag that is high while the counter is below this count."""
        if not 0 < count < self.length:
            return Const(count > 0, 1)
        if self._elaborated and count not in self._before:
            return self.state.matches(*self.states[:count])
        return self._before.setdefault(count, Signal(init=1, name=f"before_{count}"))

    def elaborate(self, platform: object) -> Module:
        m = Module()
        width = len(self.state)
        wrap = self.last | self.restart
        # Only the bits that would not be zero anyway are cleared at the end.
        stray = _states(width, self.length + 1)[-1]
        clear = Cat(wrap if stray >> bit & 1 else self.restart for bit in range(width))
        m.d.comb += self.following.eq(_successor(self.state) & ~clear)

        self._elaborated, self.__doc__ = True, self._description()
        updates = [(self.state, self.following)]
        for count, flag in self._before.items():
            updates.append((flag, wrap | (flag & ~self._is(count - 1, among=count))))
        for count, flag in self._at.items():
            precedes = self._precedes(m, count, updates) & ~self.restart if count else wrap
            updates.append((flag, precedes))
        for register, value in updates:
            if self._pauses:
                value = gate_mux(self.step, value, register)
            else:
                value = self._unless_idle(register, value)
            m.d.sync += register.eq(value)
        return m

    def _description(self) -> str:
        """The comment for the Verilog, which gives the length that the class's docstring cannot."""
        kind = "binary counter" if len(self.state) > _WIDEST_SHIFTED else "LFSR"
        return (
            f"Counts from 0 to {self.length - 1} in a {len(self.state)}-bit {kind}. "
            "at_N is high at count N, and before_N below it."
        )

    def _precedes(self, m: Module, count: int, updates: list[tuple[Signal, Value]]) -> Value:
        """High at the count before this one. Where that saves a LUT's delay, it is tested ahead."""
        if self._is_told_by_its_shift(count - 1):
            earlier, wanted = self.states[count - 2 : count]
            near = Signal(name=f"near_{count}")
            lower = self.state[:-1] == earlier & bits.ones(len(self.state) - 1)
            updates.append((near, lower & ~self.restart))
            return near & (self.state[0] == wanted & 1)
        if not self._pauses or len(self.state) > _ONE_LUT or count < 2 or count - 1 in self._at:
            return self._is(count - 1, among=self.length)
        # Whether or not the counter stepped, a clock ago it was at one of these two.
        earlier, wanted = self.states[count - 2 : count]
        near = Signal(name=f"near_{count}")
        was_near = (self.state == earlier) | (self.state == wanted)
        m.d.sync += near.eq(was_near & ~(self.step & self.restart))
        bit = (earlier ^ wanted).bit_length() - 1
        return near & (self.state[bit] == (wanted >> bit & 1)) & ~self._at[count]

    def _is_told_by_its_shift(self, count: int) -> bool:
        """Whether to test all but this count's lowest bit a step early, before they shift up.

        It pays where the state is one bit wider than the two LUTs that feed a flag can test. It is
        wrong if the first or last state has the same lower bits, as those are not followed by a
        shift.
        """
        if len(self.state) != 2 * _ONE_LUT + 1 or count < 2 or count in self._at:
            return False
        ends = (self.states[0], self.states[-1])
        return all((end ^ self.states[count - 1]) & bits.ones(2 * _ONE_LUT) for end in ends)

    def _unless_idle(self, register: Signal, value: Value) -> Value:
        """The register's next value, held while idle. At count 0 a step changes only a few bits."""
        if register is self.state:
            return Cat(value[0] & self.step, value[1:])
        if register is self._at.get(1):
            return value & self.step
        if register is self._at.get(0) or register is self._before.get(1):
            return value | ~self.step
        return value

    def _is(self, count: int, *, among: int) -> Value:
        """Test no more bits than it takes to tell this count from the others below `among`."""
        if count in self._at:
            return self._at[count]
        if len(self.state) > _WIDEST_SHIFTED:
            return self.state == count
        states = self.states[:among]
        differences = [state ^ states[count] for state in states if state != states[count]]
        tested = bits.ones(len(self.state))
        for bit in range(len(self.state)):
            if all(difference & tested & ~(1 << bit) for difference in differences):
                tested ^= 1 << bit
        wanted = (
            self.state[b] if states[count] >> b & 1 else ~self.state[b]
            for b in bits.positions(tested)
        )
        return Cat(wanted).all()


def _successor(state: Value) -> Value:
    if len(state) > _WIDEST_SHIFTED:
        return (state + 1)[:-1]
    # Inverted feedback makes all zeros a state of the sequence, which a plain reset reaches.
    return Cat(~Cat(state[tap] for tap in _taps(len(state))).xor(), state[:-1])


def _taps(width: int) -> list[int]:
    return [exponent - 1 for exponent in bits.positions(PRIMITIVE[width] - 1)]


@cache
def _states(width: int, length: int) -> Sequence[int]:
    if width > _WIDEST_SHIFTED:
        return range(length)
    taps, states = bits.from_positions(_taps(width)), [0]
    while len(states) < length:
        states.append((states[-1] << 1 | bits.parity(states[-1] & taps) ^ 1) & bits.ones(width))
    return states
