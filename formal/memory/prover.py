"""The order of the proofs for a memory, and what their outcomes mean."""

import time
from collections.abc import Callable
from functools import cached_property

from oxidd.util import DDMemoryError

from majlogic.formal import claims, sat
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.memory.circuit import MemoryCircuit
from majlogic.formal.memory.coding import decoder_function, encoder_inputs
from majlogic.formal.memory.plain_array import Run
from majlogic.formal.results import Property, Result
from majlogic.formal.specification import LinearSpecification
from majlogic.formal.words import WordFunction
from majlogic.gen import progress
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.memory import ProtectedMemory

_DEEPEST_SEARCHED = 16
"""The deepest memory whose runs are followed past its clearing, in search of a fault."""


class _Refuted(Exception):
    """A run from a reset breaks the claim."""


class MemoryProver:
    """Proves a memory's Verilog. Its component is made only to learn the latency."""

    def __init__(self, memory: MemoryDesign, verilog: str, deadline: Deadline) -> None:
        self._memory, self._verilog, self._deadline = ProtectedMemory(memory), verilog, deadline
        self._specification = LinearSpecification(memory.design)

    def prove(self) -> list[Property]:
        """Each claim rests on those before it."""
        steps: dict[str, Callable[[], str]] = {
            "memory.encodes": self._encodes,
            "memory.corrects": lambda: self._decodes(claims.prove_correction),
            "memory.accepts": lambda: self._decodes(claims.prove_acceptance),
            "memory.array": self._array,
        }
        found: list[Property] = []
        for name, step in steps.items():
            since, unproved = time.monotonic(), [p.name for p in found if p.result != "proved"]
            with progress.task(f"Proving {name}"):
                result, detail = _try(step, unproved)
            seconds = time.monotonic() - since
            found.append(Property(name=name, result=result, seconds=seconds, detail=detail))
        return found

    @cached_property
    def _circuit(self) -> MemoryCircuit:
        return MemoryCircuit(self._verilog, self._memory.interface, self._deadline)

    @cached_property
    def _decoder(self) -> WordFunction:
        return decoder_function(self._circuit, self._memory.latency, self._deadline)

    def _encodes(self) -> str:
        message, upset = encoder_inputs(self._circuit, self._specification)
        self._circuit.outputs |= {"message": message, "upset": upset}
        return "every word that is stored is a message's codeword plus a pattern"

    def _decodes(self, claim: Callable[[WordFunction, LinearSpecification, Deadline], str]) -> str:
        return claim(self._decoder, self._specification, self._deadline)

    def _array(self) -> str:
        """Prove by k-induction, over enough clocks to empty the pipeline and fill it again."""
        latency, depth = self._memory.latency, self._memory.interface.depth
        clocks, run = 2 * latency + 4, Run(self._circuit, latency)
        earlier = [shows for _ in range(clocks) for shows in run.clock().values()]
        suspected = self._first(run.clock(), self._circuit.graph.any(earlier) ^ 1)

        searched = clocks + (depth + clocks) * (bool(suspected) and depth <= _DEEPEST_SEARCHED)
        run = Run(self._circuit, latency)
        run.clock(reset=True)
        for clock in range(1, searched + 1):
            if fault := self._first(run.clock(), 1):
                raise _Refuted(f"{clock} clocks after a reset, {fault}")
        if suspected:
            raise Undecided(f"induction cannot rule out that {suspected}")
        return f"all {depth:,} words, in any run, by induction over {clocks} clocks"

    def _first(self, faults: dict[str, int], assumed: int) -> str | None:
        """The first of the faults that can show."""
        graph = self._circuit.graph
        for fault, shows in faults.items():
            if sat.satisfy(graph, graph.and_(assumed, shows), self._deadline) is not None:
                return fault
        return None


def _try(step: Callable[[], str], unproved: list[str]) -> tuple[Result, str]:
    if unproved:
        return "unknown", f"it rests on {unproved[0]}"
    try:
        return "proved", step()
    except _Refuted as refutation:
        return "refuted", str(refutation)
    except claims.Counterexample as found:
        flipped = [position for position, bit in enumerate(found.case.error) if bit]
        return "refuted", f"a word with the bits {flipped} flipped gets a wrong answer"
    except DDMemoryError:
        return "unknown", "the BDDs outgrew their memory"
    except Undecided as error:
        return "unknown", str(error)
