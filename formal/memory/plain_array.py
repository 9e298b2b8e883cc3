"""A memory beside a plain array, watched at one address, which may be any.

No word's bits appear here. The encoder and the decoder are proved on their own, so a stored word
can stand as the answer that it will give. Every other word of the RAM may give any answer.
"""

from majlogic.formal.graph import Graph
from majlogic.formal.memory.circuit import ANSWER, MemoryCircuit, Signals
from majlogic.gen.memory import COUNT_BITS


class Run:
    """A run that starts from any state. The circuit must have the outputs `message` and `upset`."""

    def __init__(self, circuit: MemoryCircuit, latency: int) -> None:
        self._circuit, self._latency = circuit, latency
        self._graph, self._interface = circuit.graph, circuit.interface
        graph, address_bits = self._graph, self._interface.address_bits
        self._state = graph.variables(len(circuit.registers))
        self._watched = graph.variables(address_bits)
        self._exists = graph.exceeds(self._watched, self._interface.depth - 1) ^ 1
        self._clearing, self._cleared = graph.variable(), graph.variables(address_bits)
        self._array, self._stored = self._any_answer(), self._any_answer()
        """The watched word as the plain array holds it, and as the RAM does."""
        self._mendable = graph.variable()
        """Whether `scrub` has been high since the watched word was written."""
        self._reads = [self._any_answer() for _ in range(self._latency)]
        widths = {port.name: port.width for port in self._interface.ports}
        widths |= dict.fromkeys(("read", "partial", "stalled", "mendable"), 1)
        widths |= {"expected " + name: widths[name] for name in ANSWER}
        self._past = [
            {name: graph.variables(width) for name, width in widths.items()}
            for _ in range(self._latency + 2)
        ]
        """The signals of earlier clocks, the latest first. Those before a reset are zeros."""

    def clock(self, *, reset: bool = False) -> dict[str, int]:
        """Run one clock on any inputs. Return, for each fault, a literal that is 1 if it shows."""
        graph, interface = self._graph, self._interface
        resetting = 1 if reset else graph.variable()
        given = self._reads.pop() | {interface.reset: [resetting ^ interface.reset_is_low]}
        now, self._state = self._circuit.clock(self._state, given)
        (valid,), (ready,), (write,) = now["req_valid"], now["req_ready"], now["req_write"]
        taken, whole = graph.and_(valid, ready), graph.all(*now["req_strobe"])
        held = graph.any([self._clearing, *(p["partial"][0] for p in self._past[:-1])])
        now |= {
            "read": [graph.and_(taken, write ^ 1)],
            "partial": [graph.all(taken, write, whole ^ 1)],
            "stalled": [graph.and_(held ^ 1, ready ^ 1)],
            "mendable": [self._mendable],
        }
        now |= {"expected " + name: bits for name, bits in self._read_of(self._array).items()}
        faults = {
            "a request is taken too soon": graph.and_(held, ready),
            **self._faults(now),
            **self._count_faults(now),
        }
        self._advance(now, graph.all(taken, write, whole), resetting)
        return {fault: graph.and_(resetting ^ 1, shows) for fault, shows in faults.items()}

    def _faults(self, now: Signals) -> dict[str, int]:
        graph, last = self._graph, self._interface.depth - 1
        asked, (writes,) = self._past[self._latency - 1], now["WR_EN"]
        expected = {name: asked["expected " + name] for name in ANSWER}
        excused = graph.and_(self._past[self._latency]["scrub"][0], self._past[0]["stalled"][0] ^ 1)
        not_zeroing = [writes ^ 1, graph.differ(now["WR_ADDR"], self._cleared)]
        passed = graph.add([*self._watched, 0], [*self._cleared, 0], subtract=True)[-1]
        return {
            "a request waits too long": graph.and_(now["stalled"][0], excused ^ 1),
            "an answer is missing, or was not asked for": graph.differ(
                now["rsp_valid"], asked["read"]
            ),
            "a read differs from the plain array": graph.all(
                asked["read"][0],
                self._is_watched(asked["req_addr"]),
                self._differ(now, expected, asked["mendable"][0]),
            ),
            "the words are not cleared in turn": graph.and_(
                self._clearing, graph.any([*not_zeroing, *now["message"], *now["upset"]])
            ),
            "a write goes past the last word": graph.and_(
                writes, graph.exceeds(now["WR_ADDR"], last)
            ),
            "a stored word differs from the plain array": graph.all(
                self._exists,
                graph.or_(self._clearing ^ 1, passed),
                self._differ(self._stored, self._array, self._mendable),
            ),
            "the plain array is not cleared": graph.and_(
                self._clearing, graph.any(bit for bits in self._array.values() for bit in bits)
            ),
        }

    def _count_faults(self, now: Signals) -> dict[str, int]:
        """What a request finds must be counted. What scrubbing finds may be."""
        graph, before, found, asked = self._graph, self._past[0], self._past[1], self._past[-1]
        must = graph.or_(asked["read"][0], asked["partial"][0])
        may = graph.or_(must, asked["scrub"][0])
        events = graph.any(found["rsp_errors"]), found["rsp_failed"][0]
        faults = {}
        for name, event in zip(("corrected_count", "failed_count"), events, strict=True):
            full = graph.equals(before[name], (1 << COUNT_BITS) - 1)
            stayed = graph.differ(now[name], before[name]) ^ 1
            rose = graph.differ(now[name], graph.add(before[name], [full ^ 1])) ^ 1
            allowed = graph.or_(
                graph.and_(stayed, graph.and_(must, event) ^ 1), graph.all(rose, may, event)
            )
            faults[f"{name} is wrong"] = allowed ^ 1
        error = graph.any(events)
        return faults | {
            "error_addr is wrong": graph.or_(
                graph.all(must, error, graph.differ(now["error_addr"], asked["req_addr"])),
                graph.and_(
                    graph.and_(may, error) ^ 1,
                    graph.differ(now["error_addr"], before["error_addr"]),
                ),
            )
        }

    def _advance(self, now: Signals, whole_write: int, resetting: int) -> None:
        graph, partial, beyond = self._graph, self._past[self._latency], self._any_answer()
        stores = graph.and_(now["WR_EN"][0], self._is_watched(now["WR_ADDR"]))
        # A word that is read as it is written is undefined in a block RAM.
        read = graph.and_(self._is_watched(now["RD_ADDR"]), stores ^ 1)
        self._reads.insert(0, _choose(graph, read, self._read_of(self._stored), self._any_answer()))
        written = self._answer(now["message"], now["upset"], beyond)
        self._stored = _choose(graph, stores, written, self._stored)

        replaces = graph.and_(whole_write, self._is_watched(now["req_addr"]))
        merges = graph.all(
            partial["partial"][0],
            self._is_watched(partial["req_addr"]),
            self._array["rsp_failed"][0] ^ 1,
        )
        merged = [
            graph.mux(partial["req_strobe"][bit // 8], partial["req_data"][bit], old)
            for bit, old in enumerate(self._array["rsp_data"])
        ]
        after = _choose(graph, merges, self._answer(merged, partial["inject"], beyond), self._array)
        whole = self._answer(now["req_data"], now["inject"], beyond)
        after = _choose(graph, replaces, whole, after)
        self._array = _unless(graph, after, resetting)
        self._mendable = graph.and_(
            graph.or_(self._mendable, now["scrub"][0]), graph.or_(replaces, merges) ^ 1
        )

        finished = graph.equals(self._cleared, self._interface.depth - 1)
        self._clearing = graph.or_(resetting, graph.and_(self._clearing, finished ^ 1))
        self._cleared = [graph.and_(bit, resetting ^ 1) for bit in graph.add(self._cleared, [1])]
        self._past = [_unless(graph, each, resetting) for each in (now, *self._past[:-1])]

    def _answer(self, message: list[int], upset: list[int], beyond: Signals) -> Signals:
        """The answer to a message's word with these bits flipped, or `beyond` for too many."""
        graph, design = self._graph, self._interface.design
        sure = design.guarantee.sure
        reached = graph.at_least(upset, sure + 1)
        exactly = [graph.and_(reached[count], reached[count + 1] ^ 1) for count in range(sure + 1)]
        errors = [
            graph.any(each for count, each in enumerate(exactly) if count >> place & 1)
            for place in range(design.count_width)
        ]
        corrected = {"rsp_data": message, "rsp_failed": [0], "rsp_errors": errors}
        return _choose(graph, reached[-1], beyond, corrected)

    def _any_answer(self) -> Signals:
        """Any answer that the decoder can give. A word that fails has no errors counted."""
        graph, outputs = self._graph, self._circuit.outputs
        answer = {
            name: [bit if bit < 2 else graph.variable() for bit in outputs[name]] for name in ANSWER
        }
        passes = answer["rsp_failed"][0] ^ 1
        return answer | {"rsp_errors": [graph.and_(bit, passes) for bit in answer["rsp_errors"]]}

    def _read_of(self, word: Signals) -> Signals:
        """What a read of the watched address gives: a failure, if it has no word."""
        failure = word | {"rsp_failed": [1], "rsp_errors": [0] * len(word["rsp_errors"])}
        return _choose(self._graph, self._exists, word, failure)

    def _is_watched(self, address: list[int]) -> int:
        return self._graph.differ(address, self._watched) ^ 1

    def _differ(self, found: Signals, expected: Signals, mendable: int) -> int:
        """The count of errors may have fallen to 0 by scrubbing. A failed word's data is free."""
        graph, (failed,) = self._graph, expected["rsp_failed"]
        data, flag, count = (graph.differ(found[name], expected[name]) for name in ANSWER)
        counted = graph.any(found["rsp_errors"])
        mended = graph.and_(mendable, counted ^ 1)
        miscounted = graph.mux(failed, counted, graph.and_(count, mended ^ 1))
        return graph.any([flag, graph.and_(failed ^ 1, data), miscounted])


def _choose(graph: Graph, select: int, high: Signals, low: Signals) -> Signals:
    return {
        name: [graph.mux(select, *pair) for pair in zip(high[name], low[name], strict=True)]
        for name in ANSWER
    }


def _unless(graph: Graph, signals: Signals, veto: int) -> Signals:
    return {name: [graph.and_(bit, veto ^ 1) for bit in bits] for name, bits in signals.items()}
