"""A word going by, a beat each clock and with no gap."""

from amaranth import Module, Value

from majlogic.hdl.counter import Counter
from majlogic.hdl.signals import delay_by
from majlogic.hdl.timer import Timer


class Sweep:
    """The flags of a sweep. They mean something while it is `running`.

    With a `lag`, they follow the counter by a clock, as data does that it reads from a memory.
    """

    def __init__(self, counter: Counter, active: Value, beats: int, lag: int = 0) -> None:
        self.counter, self.beats, self.lag = counter, beats, lag
        self._active = active
        # A module of their own, since a flag may first be asked for inside another's `If`.
        self._flags = Module() if lag else None
        self._late: dict[str, Value] = {}

    @classmethod
    def after(cls, m: Module, name: str, start: Value, beats: int, *, lag: int = 0) -> "Sweep":
        """A sweep whose counter runs from the clock after each pulse of `start`."""
        m.submodules[name] = timer = Timer(beats)
        m.d.comb += timer.start.eq(start)
        sweep = cls(timer, timer.step, beats, lag)
        if lag:
            m.submodules[f"{name}_late"] = sweep._flags
        return sweep

    @property
    def running(self) -> Value:
        return self._flag("running", self._active)

    @property
    def first(self) -> Value:
        return self.at(0)

    @property
    def last(self) -> Value:
        return self.at(self.beats - 1)

    @property
    def ending(self) -> Value:
        """A pulse on the sweep's last beat."""
        return self.running & self.last

    def at(self, beat: int) -> Value:
        return self._flag(f"at_{beat}", self.counter.at(beat))

    def before(self, beat: int) -> Value:
        return self._flag(f"before_{beat}", self.counter.before(beat))

    def _flag(self, name: str, value: Value) -> Value:
        if self.lag and name not in self._late:
            self._late[name] = delay_by(self._flags, value, 1, name, reset=name == "running")
        return self._late.get(name, value)
