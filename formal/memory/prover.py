"""The order of the proofs for a memory, and what their outcomes mean."""

import time
from collections.abc import Callable
from functools import cached_property

from oxidd.util import DDMemoryError

from majlogic.formal import claims, sat
from majlogic.formal.effort import Deadline, Undecided
from majlogic.formal.memory.bus import BusRun, combinational_output
from majlogic.formal.memory.circuit import MemoryCircuit
from majlogic.formal.memory.coding import decoder_function, encoder_inputs
from majlogic.formal.memory.contents import first_wrong_word
from majlogic.formal.memory.plain_array import ArrayRun
from majlogic.formal.memory.run import Faults, Run
from majlogic.formal.results import Property, Result
from majlogic.formal.specification import LinearSpecification
from majlogic.formal.words import WordFunction
from majlogic.gen import progress
from majlogic.gen.memory import MemoryDesign
from majlogic.hdl.memory import ProtectedArray

_DEEPEST_SEARCHED = 16
"""The deepest memory whose runs are followed past its clearing, in search of a fault."""


class _Refuted(Exception):
    """The Verilog breaks the claim."""


class MemoryProver:
    """Proves a memory's Verilog. Its component is made only to learn the latency."""

    def __init__(self, memory: MemoryDesign, verilog: str, deadline: Deadline) -> None:
        self._memory, self._verilog, self._deadline = memory, verilog, deadline
        self._latency = ProtectedArray(memory).latency
        self._specification = LinearSpecification(memory.design)

    def prove(self) -> list[Property]:
        """Each claim rests on those before it."""
        steps: dict[str, Callable[[], str]] = {
            "memory.encodes": self._encodes,
            "memory.corrects": lambda: self._decodes(claims.prove_correction),
            "memory.accepts": lambda: self._decodes(claims.prove_acceptance),
            **({"memory.contents": self._contents} if self._memory.has_contents else {}),
            "memory.array": self._array,
            **({"memory.bus": self._bus} if self._memory.bus else {}),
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
        return MemoryCircuit(self._verilog, self._memory, self._deadline)

    @cached_property
    def _decoder(self) -> WordFunction:
        return decoder_function(self._circuit, self._latency, self._deadline)

    def _encodes(self) -> str:
        message, upset = encoder_inputs(self._circuit, self._specification)
        self._circuit.outputs |= {"message": message, "upset": upset}
        return "every word that is stored is a message's codeword plus a pattern"

    def _decodes(self, claim: Callable[[WordFunction, LinearSpecification, Deadline], str]) -> str:
        return claim(self._decoder, self._specification, self._deadline)

    def _contents(self) -> str:
        wrong = first_wrong_word(self._verilog, self._memory, self._specification, self._deadline)
        if wrong is not None:
            raise _Refuted(f"word {wrong} does not start as the codeword of its data")
        return f"all {self._memory.depth:,} words start as the codewords of their data"

    def _array(self) -> str:
        return f"all {self._memory.depth:,} words, {self._induct(ArrayRun)}"

    def _bus(self) -> str:
        if self._memory.bus == "axi-lite" and (port := combinational_output(self._circuit)):
            raise _Refuted(f"{port} depends on an input of the same clock")
        return f"all {len(self._memory.slaves)} slaves, {self._induct(BusRun)}"

    def _induct(self, make_run: Callable[[MemoryCircuit, int], Run]) -> str:
        """Prove by k-induction, over enough clocks to empty the pipeline and fill it again."""
        graph, depth = self._circuit.graph, self._memory.depth
        clocks, run = 2 * self._latency + 4, make_run(self._circuit, self._latency)
        earlier = [shows for _ in range(clocks) for shows in run.clock(graph.variable()).values()]
        suspected = self._first(run.clock(graph.variable()), graph.any(earlier) ^ 1)

        searched = clocks
        if suspected and depth <= _DEEPEST_SEARCHED:
            searched += depth + clocks
        run = make_run(self._circuit, self._latency)
        run.start()
        for clock in range(1, searched + 1):
            if fault := self._first(run.clock(graph.variable()), 1):
                raise _Refuted(f"{clock} clocks after a reset, {fault}")
        if suspected:
            raise Undecided(f"induction cannot rule out that {suspected}")
        return f"in any run, by induction over {clocks} clocks"

    def _first(self, faults: Faults, assumed: int) -> str | None:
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
