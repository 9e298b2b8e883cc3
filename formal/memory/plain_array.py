"""A memory beside a plain array, watched at one address, which may be any.

No word's bits appear here. The encoder and the decoder are proved on their own, so a stored word
can stand as the answer that it will give. Every other word of the RAM may give any answer.
"""

from majlogic.formal.memory.circuit import ANSWER, MemoryCircuit, Signals
from majlogic.formal.memory.reports import report_faults
from majlogic.formal.memory.run import Faults, Run, select, zeros_if


class ArrayRun(Run):
    """The rules of the array's ports. The circuit must have the outputs `message` and `upset`."""

    def __init__(self, circuit: MemoryCircuit, latency: int) -> None:
        super().__init__(circuit, latency)
        graph, address_bits = self.graph, self.memory.address_bits
        self._watched = graph.variables(address_bits)
        self._exists = graph.exceeds(self._watched, self.memory.depth - 1) ^ 1
        self._clearing, self._cleared = graph.variable(), graph.variables(address_bits)
        self._array, self._stored = self._any_answer(), self._any_answer()
        """The watched word as the plain array holds it, and as the RAM does."""
        self._mendable = graph.variable()
        """Whether `scrub` has been high since the watched word was written."""
        self._reads = [self._answers_of_ram(is_known=False) for _ in range(latency)]
        """The answers on their way through the decoders, the latest first."""

    def start(self) -> None:
        """Contents at power-up must outlast the first reset. Without them the words may be any."""
        if self.memory.has_contents:
            self.state, self._array, self._clearing = self.circuit.power_up(), self._stored, 0
            for clock in self.past:
                clock["partial"] = [0]
        super().start()
        if self.memory.keeps and not self.memory.has_contents:
            self._array = self._stored

    def clock(self, resetting: int) -> Faults:
        graph = self.graph
        self.step(resetting, self._reads.pop())
        now = self.now
        (valid,), (ready,), (write,) = now["req_valid"], now["req_ready"], now["req_write"]
        taken, whole = graph.and_(valid, ready), graph.all(*now["req_strobe"])
        held = graph.any([self._clearing, *(p["partial"][0] for p in self.past[:-1])])
        now |= {
            "read": [graph.and_(taken, write ^ 1)],
            "whole": [graph.all(taken, write, whole)],
            "partial": [graph.all(taken, write, whole ^ 1)],
            "stalled": [graph.and_(held ^ 1, ready ^ 1)],
            "mendable": [self._mendable],
        }
        expected = self._read_of(self._watched, self._array)
        now |= {"expected " + name: bits for name, bits in expected.items()}
        if self.memory.read_port:
            now["fetch_read"] = [graph.all(*now["fetch_req_valid"], *now["fetch_req_ready"])]
        faults = {
            "a request is taken too soon": graph.and_(held, ready),
            **self._port_faults(),
            **self._fetch_faults(),
            **self._ram_faults(),
            **report_faults(self),
        }
        faults = self.outside_reset(faults, resetting) | self._word_faults()
        self._advance(resetting)
        return faults

    def _port_faults(self) -> Faults:
        graph, now, asked = self.graph, self.now, self.past[self.latency - 1]
        excused = graph.and_(self.past[self.latency]["scrub"][0], self.past[0]["stalled"][0] ^ 1)
        missing, wrong = [], []
        for prefix in self.memory.readers:
            (read,) = asked[prefix + "read"]
            missing.append(graph.differ(now[prefix + "rsp_valid"], [read]))
            # A partial write reads its word too, though it gives no answer.
            reads = read if prefix else graph.or_(read, asked["partial"][0])
            found = {name: now[prefix + name] for name in ANSWER}
            expected = {name: asked["expected " + name] for name in ANSWER}
            differs = self._differ(found, expected, asked["mendable"][0])
            wrong.append(graph.all(reads, self._is_watched(asked[prefix + "req_addr"]), differs))
        return {
            "a request waits too long": graph.and_(now["stalled"][0], excused ^ 1),
            "an answer is missing, or was not asked for": graph.any(missing),
            "a read differs from the plain array": graph.any(wrong),
        }

    def _fetch_faults(self) -> Faults:
        """The second port waits only for the clearing, and for a write to its own word."""
        if not self.memory.read_port:
            return {}
        graph, now = self.graph, self.now

        def is_to_its_word(clock: Signals, flag: str, address: str) -> int:
            return graph.and_(
                clock[flag][0], graph.differ(clock[address], now["fetch_req_addr"]) ^ 1
            )

        merging = graph.any(
            is_to_its_word(clock, "partial", "req_addr") for clock in self.past[: self.latency]
        )
        written = is_to_its_word(now, "whole", "req_addr"), is_to_its_word(now, "WR_EN", "WR_ADDR")
        excused = graph.any([self._clearing, merging, *written])
        return {
            "a fetch overtakes a write": graph.and_(merging, now["fetch_read"][0]),
            "a fetch waits too long": graph.and_(now["fetch_req_ready"][0] ^ 1, excused ^ 1),
        }

    def _ram_faults(self) -> Faults:
        graph, now = self.graph, self.now
        (writes,) = now["WR_EN"]
        not_zeroing = [writes ^ 1, graph.differ(now["WR_ADDR"], self._cleared)]
        faults = {
            "the words are not cleared in turn": graph.and_(
                self._clearing, graph.any([*not_zeroing, *now["message"], *now["upset"]])
            ),
            "a write goes past the last word": graph.and_(
                writes, graph.exceeds(now["WR_ADDR"], self.memory.depth - 1)
            ),
        }
        if self.memory.is_first_release:
            return faults
        scrubs = graph.all(*now["scrub"], *now["req_ready"], now["req_valid"][0] ^ 1)
        needless, clashing = [], [graph.and_(now["RD_EN"][0], writes)]
        for prefix in self.memory.readers:
            (reads,), address = now[prefix + "RD_EN"], now[prefix + "RD_ADDR"]
            wanted = now["fetch_read"] if prefix else [*now["read"], *now["partial"], scrubs]
            needless.append(graph.and_(reads, graph.any(wanted) ^ 1))
            clashing.append(graph.all(reads, writes, graph.differ(address, now["WR_ADDR"]) ^ 1))
        return faults | {
            "the RAM is read when no word is wanted": graph.any(needless),
            "the RAM is read as it is written": graph.any(clashing),
        }

    def _word_faults(self) -> Faults:
        """The rules for the watched word, which hold during a reset too."""
        graph = self.graph
        passed = graph.add([*self._watched, 0], [*self._cleared, 0], subtract=True)[-1]
        return {
            "a stored word differs from the plain array": graph.all(
                self._exists,
                graph.or_(self._clearing ^ 1, passed),
                self._differ(self._stored, self._array, self._mendable),
            ),
            "the plain array is not cleared": graph.and_(
                self._clearing, graph.any(bit for bits in self._array.values() for bit in bits)
            ),
        }

    def _advance(self, resetting: int) -> None:
        graph, now = self.graph, self.now
        partial, beyond = self.past[self.latency], self._any_answer()
        self._reads.insert(0, self._answers_of_ram(is_known=True))
        written = self._answer(now["message"], now["upset"], beyond)
        self._stored = self._choose(self._stores(), written, self._stored)

        replaces = graph.and_(now["whole"][0], self._is_watched(now["req_addr"]))
        merges = graph.all(
            partial["partial"][0],
            self._is_watched(partial["req_addr"]),
            self._array["rsp_failed"][0] ^ 1,
        )
        merged = [
            graph.mux(partial["req_strobe"][bit // 8], partial["req_data"][bit], old)
            for bit, old in enumerate(self._array["rsp_data"])
        ]
        after = self._choose(merges, self._answer(merged, partial["inject"], beyond), self._array)
        whole = self._answer(now["req_data"], now["inject"], beyond)
        self._array = self._choose(replaces, whole, after)
        self._mendable = graph.and_(
            graph.or_(self._mendable, now["scrub"][0]), graph.or_(replaces, merges) ^ 1
        )
        self._advance_clearing(resetting)
        self.remember(resetting)

    def _advance_clearing(self, resetting: int) -> None:
        graph, now = self.graph, self.now
        starts = graph.all(*now.get("clear", [0]), *now["req_ready"], now["req_valid"][0] ^ 1)
        goes_on = graph.and_(self._clearing, graph.equals(self._cleared, self.memory.depth - 1) ^ 1)
        if self.memory.keeps:
            # A reset cuts a clear short, and leaves the words as they then are.
            is_cut = graph.and_(resetting, self._clearing)
            self._array = self._choose(is_cut, self._stored, self._array)
            goes_on = graph.and_(goes_on, resetting ^ 1)
        else:
            starts = graph.or_(starts, resetting)
        self._array = zeros_if(graph, starts, self._array)
        self._clearing = graph.or_(starts, goes_on)
        self._cleared = [graph.and_(bit, starts ^ 1) for bit in graph.add(self._cleared, [1])]

    def _stores(self) -> int:
        """Whether the RAM's watched word is written now."""
        return self.graph.and_(self.now["WR_EN"][0], self._is_watched(self.now["WR_ADDR"]))

    def _answers_of_ram(self, *, is_known: bool) -> Signals:
        """The answer that each port will give for what it reads now, or else any answer."""
        graph, answers = self.graph, Signals()
        for prefix in self.memory.readers:
            answer = self._any_answer()
            if is_known:
                # A word that is read as it is written is undefined in a block RAM.
                reads = graph.and_(self.now[prefix + "RD_EN"][0], self._stores() ^ 1)
                address = self.now[prefix + "RD_ADDR"]
                reads = graph.and_(reads, self._is_watched(address))
                answer = self._read_of(address, self._choose(reads, self._stored, answer))
            answers |= {prefix + name: bits for name, bits in answer.items()}
        return answers

    def _answer(self, message: list[int], upset: list[int], beyond: Signals) -> Signals:
        """The answer to a message's word with these bits flipped, or `beyond` for too many."""
        graph, design = self.graph, self.memory.design
        sure = design.guarantee.sure
        reached = graph.at_least(upset, sure + 1)
        exactly = [graph.and_(reached[count], reached[count + 1] ^ 1) for count in range(sure + 1)]
        errors = [
            graph.any(each for count, each in enumerate(exactly) if count >> place & 1)
            for place in range(design.count_width)
        ]
        corrected = {"rsp_data": message, "rsp_failed": [0], "rsp_errors": errors}
        return self._choose(reached[-1], beyond, corrected)

    def _any_answer(self) -> Signals:
        """Any answer that the decoder can give. A word that fails has no errors counted."""
        graph, outputs = self.graph, self.circuit.outputs
        answer = {
            name: [bit if bit < 2 else graph.variable() for bit in outputs[name]] for name in ANSWER
        }
        passes = answer["rsp_failed"][0] ^ 1
        return answer | {"rsp_errors": [graph.and_(bit, passes) for bit in answer["rsp_errors"]]}

    def _read_of(self, address: list[int], word: Signals) -> Signals:
        """What a read gives: the word, or a failure if the address has none."""
        failure = word | {"rsp_failed": [1], "rsp_errors": [0] * len(word["rsp_errors"])}
        return self._choose(self.graph.exceeds(address, self.memory.depth - 1), failure, word)

    def _is_watched(self, address: list[int]) -> int:
        return self.graph.differ(address, self._watched) ^ 1

    def _differ(self, found: Signals, expected: Signals, mendable: int) -> int:
        """The count of errors may have fallen to 0 by scrubbing. A failed word's data is free."""
        graph, (failed,) = self.graph, expected["rsp_failed"]
        data, flag, count = (graph.differ(found[name], expected[name]) for name in ANSWER)
        counted = graph.any(found["rsp_errors"])
        mended = graph.and_(mendable, counted ^ 1)
        miscounted = graph.mux(failed, counted, graph.and_(count, mended ^ 1))
        return graph.any([flag, graph.and_(failed ^ 1, data), miscounted])

    def _choose(self, condition: int, high: Signals, low: Signals) -> Signals:
        return {name: select(self.graph, condition, high[name], low[name]) for name in ANSWER}
