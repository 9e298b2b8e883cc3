"""The rules of a memory's bus slaves. They assume nothing of the masters.

Each access must reach the array once and unchanged, as soon as the array is ready, and come back
with the array's result. Of the registers' slave, only the handshake is watched.
"""

from majlogic.formal.graph import Cone
from majlogic.formal.memory.circuit import OUTER, MemoryCircuit, Signals
from majlogic.formal.memory.run import Faults, Run
from majlogic.gen.memory import Slave


def combinational_output(circuit: MemoryCircuit) -> str | None:
    """An output that depends on more than registers and the reset, which AXI forbids."""
    allowed = {*circuit.registers, *circuit.inputs[circuit.memory.reset]}
    for name, bits in circuit.outputs.items():
        if name.startswith(OUTER) and not allowed.issuperset(Cone(circuit.graph, bits).leaves):
            return name.removeprefix(OUTER)
    return None


class BusRun(Run):
    """A run that watches the slaves. `latency` is that of the array."""

    def clock(self, resetting: int) -> Faults:
        self.step(resetting, {})
        graph, now, before = self.graph, self.now, self.past[0]
        rules = _Wishbone if self.memory.bus == "wishbone" else _AxiLite
        faults, in_reset = Faults(), []
        for slave in self.memory.slaves:
            watch = rules(self, slave)
            faults |= {f"{watch.name}: {rule}": shows for rule, shows in watch.faults().items()}
            in_reset.append(watch.answers())
        shared = [p.name for p in self.memory.ports if not p.is_input and p.name in now]
        is_whole_write = graph.all(*now["req_write"], *now["req_strobe"])
        faults |= {
            "a command outlasts the array's wait": graph.all(
                *before["commanding"], *before["req_ready"], *now["commanding"]
            ),
            "a command is not a whole write": graph.all(
                *now["commanding"], *now["req_valid"], is_whole_write ^ 1
            ),
            "an output differs from the array's": graph.any(
                graph.differ(now[OUTER + name], now[name]) for name in shared
            ),
        }
        self.remember(resetting)
        answers_in_reset = graph.and_(resetting, graph.any(in_reset))
        return self.outside_reset(faults, resetting) | {
            "a slave answers in reset": answers_in_reset
        }


class _Watch:
    """One slave on one clock of a run."""

    BUS: str
    """What the names of the bus's pins begin with."""

    def __init__(self, run: Run, slave: Slave) -> None:
        self._graph, self._now, self._past, self._slave = run.graph, run.now, run.past, slave
        self.name = f"{slave.prefix}{self.BUS}*"
        self._has_words = slave.prefix in run.memory.readers
        self._latency = run.latency if self._has_words else 1
        self._taken = f"{slave.prefix}taken"
        ready = self._array(run.now, "req_ready") if self._has_words else [1]
        self._is_free = run.graph.all(*ready, run.now["commanding"][0] ^ 1)

    def _pin(self, clock: Signals, name: str) -> list[int]:
        """A pin of the bus. One that a slave for reads lacks is 0."""
        full = f"{OUTER}{self._slave.prefix}{self.BUS}{name}"
        return clock[full] if full in self._now else [0]

    def _array(self, clock: Signals, name: str) -> list[int]:
        return clock[self._slave.prefix + name]

    def _reaches_array(self) -> int:
        return self._graph.and_(self._array(self._now, "req_valid")[0], self._is_free)

    def _request_differs(
        self, clock: Signals, write: int, address: list[int], data: str, strobe: str
    ) -> int:
        """Whether the array's request on a clock is another than the bus's."""
        graph = self._graph
        differs = graph.differ(self._array(clock, "req_addr"), address[-self._slave.address_bits :])
        if not self._slave.writes:
            return differs
        offered = [*self._pin(clock, data), *self._pin(clock, strobe), *clock[OUTER + "inject"]]
        passed = [*clock["req_data"], *clock["req_strobe"], *clock["inject"]]
        wrong_data = graph.and_(write, graph.differ(offered, passed))
        return graph.any([differs, graph.differ(clock["req_write"], [write]), wrong_data])

    def _result_differs(self, clock: Signals, error: int, data: list[int]) -> int:
        """Whether the bus's result is another than the array gives on a clock."""
        graph, (is_read,) = self._graph, self._array(clock, "rsp_valid")
        dropped = clock["write_dropped"][0] if self._slave.writes else 0
        expected = graph.mux(is_read, self._array(clock, "rsp_failed")[0], dropped)
        wrong_data = graph.and_(is_read, graph.differ(data, self._array(clock, "rsp_data")))
        return graph.or_(graph.xor(error, expected), wrong_data)


class _Wishbone(_Watch):
    BUS = "wb_"

    def answers(self) -> int:
        return self._graph.any([*self._pin(self._now, "ack"), *self._pin(self._now, "err")])

    def _asks(self, clock: Signals) -> int:
        return self._graph.all(*self._pin(clock, "cyc"), *self._pin(clock, "stb"))

    def faults(self) -> Faults:
        graph, now = self._graph, self._now
        # An access is under way for as long as the master has asked without a break.
        unbroken, under_way = self._asks(now), []
        for clock in self._past[: self._latency]:
            under_way.append(graph.and_(unbroken, clock[self._taken][0]))
            unbroken = graph.and_(unbroken, self._asks(clock))
        taken = graph.all(self._asks(now), graph.any(under_way) ^ 1, self._is_free)
        now[self._taken] = [taken]
        (ack,), (err,) = self._pin(now, "ack"), self._pin(now, "err")
        faults = {
            "an answer is missing, or was not asked for": graph.xor(self.answers(), under_way[-1]),
            "ack and err are both high": graph.and_(ack, err),
        }
        if not self._has_words:
            return faults
        write, address = self._pin(now, "we")[0], self._pin(now, "adr")
        return faults | {
            "an access is lost or repeated": graph.xor(self._reaches_array(), taken),
            "an access is changed": graph.and_(
                taken, self._request_differs(now, write, address, "dat_w", "sel")
            ),
            "a result is wrong": graph.and_(
                self.answers(), self._result_differs(now, err, self._pin(now, "dat_r"))
            ),
        }


class _AxiLite(_Watch):
    BUS = "s_axil_"

    def answers(self) -> int:
        return self._graph.any([*self._pin(self._now, "rvalid"), *self._pin(self._now, "bvalid")])

    def _offers(self, clock: Signals) -> tuple[int, int]:
        """Whether a read is offered, and whether a write is."""
        write = self._graph.all(*self._pin(clock, "awvalid"), *self._pin(clock, "wvalid"))
        return self._pin(clock, "arvalid")[0], write

    def faults(self) -> Faults:
        graph, now, before = self._graph, self._now, self._past[0]
        under_way = [clock[self._taken][0] for clock in self._past[: self._latency]]
        is_busy = graph.any([*under_way, self.answers()])
        taken = graph.all(graph.any(self._offers(now)), is_busy ^ 1, self._is_free)
        now[self._taken] = [taken]
        (reads,), (writes,) = self._pin(now, "arready"), self._pin(now, "awready")
        read_offered, write_offered = self._offers(before)
        faults = {
            "a ready is missing, or comes unasked": graph.any(
                [
                    graph.xor(graph.or_(reads, writes), under_way[0]),
                    graph.and_(reads, graph.or_(writes, read_offered ^ 1)),
                    graph.and_(writes, write_offered ^ 1),
                    graph.differ(self._pin(now, "wready"), [writes]),
                ]
            ),
            "reads and writes do not take turns": graph.or_(
                graph.all(writes, read_offered, *self._pin(self._past[1], "bvalid")),
                graph.all(reads, write_offered, *self._pin(self._past[1], "rvalid")),
            ),
            **self._channel_faults("r", "arready"),
            **(self._channel_faults("b", "awready") if self._slave.writes else {}),
        }
        if not self._has_words:
            return faults
        changed = [
            graph.and_(ready, self._request_differs(before, write, address, "wdata", "wstrb"))
            for ready, write, address in (
                (reads, 0, self._pin(before, "araddr")),
                (writes, 1, self._pin(before, "awaddr" if self._slave.writes else "araddr")),
            )
        ]
        return faults | {
            "an access is lost or repeated": graph.xor(self._reaches_array(), taken),
            "an access is changed": graph.any(changed),
        }

    def _channel_faults(self, channel: str, accepted: str) -> Faults:
        """A result comes a fixed time after its address was accepted, and stays until taken."""
        graph, now, before = self._graph, self._now, self._past[0]
        (is_new,) = self._pin(self._past[self._latency - 1], accepted)
        (was_valid,), (was_ready,) = (self._pin(before, channel + it) for it in ("valid", "ready"))
        is_stalled = graph.and_(was_valid, was_ready ^ 1)
        payload, earlier = (
            [*self._pin(clock, channel + "resp"), *self._pin(clock, channel + "data")]
            for clock in (now, before)
        )
        low, error = payload[:2]
        wrong = low
        if self._has_words:
            wrong = graph.or_(low, self._result_differs(before, error, self._pin(now, "rdata")))
        return {
            f"{channel}valid is wrong": graph.differ(
                self._pin(now, channel + "valid"), [graph.or_(is_new, is_stalled)]
            ),
            f"a stalled result on {channel} changes": graph.and_(
                is_stalled, graph.differ(payload, earlier)
            ),
            f"a result on {channel} is wrong": graph.and_(is_new, wrong),
        }
