"""A run of a memory's circuit on any inputs, which remembers its last few clocks."""

from abc import ABC, abstractmethod

from majlogic.formal.graph import Graph
from majlogic.formal.memory.circuit import MemoryCircuit, Signals

Faults = dict[str, int]
"""For each fault, a literal that is 1 if it shows."""


class Run(ABC):
    """A run that starts from any state, with any past.

    Attributes:
        past: The signals of earlier clocks, the latest first. Those before a reset are zeros.
    """

    def __init__(self, circuit: MemoryCircuit, latency: int) -> None:
        self.circuit, self.graph, self.memory = circuit, circuit.graph, circuit.memory
        self.latency, self.state = latency, circuit.any_state()
        self.past: list[Signals] = [_Unknown(self) for _ in range(latency + 2)]
        self.now: Signals = {}

    def start(self) -> None:
        """Run the first clock after power-up, which is one of reset."""
        self.clock(resetting=1)

    @abstractmethod
    def clock(self, resetting: int) -> Faults:
        """Run one clock on any inputs. `resetting` is the literal of the reset."""

    def step(self, resetting: int, given: Signals) -> None:
        """Let the circuit take a clock, and set `now` to its signals."""
        reset = {self.memory.reset: [resetting ^ self.memory.reset_is_low]}
        self.now, self.state = self.circuit.clock(self.state, given | reset)

    def remember(self, resetting: int) -> None:
        """Make `now` the latest of the past."""
        self.past = [
            zeros_if(self.graph, resetting, {name: clock[name] for name in self.now})
            for clock in (self.now, *self.past[:-1])
        ]

    def outside_reset(self, faults: Faults, resetting: int) -> Faults:
        return {fault: self.graph.and_(resetting ^ 1, shows) for fault, shows in faults.items()}


class _Unknown(Signals):
    """A clock before the run began. Each signal is any value, as wide as it is now."""

    def __init__(self, run: Run) -> None:
        self._run = run

    def __missing__(self, name: str) -> list[int]:
        return self.setdefault(name, self._run.graph.variables(len(self._run.now.get(name, [0]))))


def zeros_if(graph: Graph, condition: int, signals: Signals) -> Signals:
    return {name: select(graph, condition, [0] * len(bits), bits) for name, bits in signals.items()}


def select(graph: Graph, condition: int, high: list[int], low: list[int]) -> list[int]:
    return [graph.mux(condition, *pair) for pair in zip(high, low, strict=True)]
