"""Amaranth's own simulator, on the component itself."""

from contextlib import nullcontext
from itertools import count
from pathlib import Path

from amaranth import Cat, ClockDomain, Module, Mux, Signal
from amaranth.sim import SimulatorContext

from majlogic.gen import progress
from majlogic.hdl.core import Core
from majlogic.sim.adapter import with_adapter
from majlogic.sim.engines.record import FAULTS, Log
from majlogic.sim.engines.traffic import Script
from majlogic.sim.simulator import simulator_of


class Native:
    def __init__(self, core: Core, verilog: str | None = None) -> None:
        if verilog is not None:
            raise ValueError("Amaranth's simulator does not read Verilog")
        self._played = False
        top = Module()
        top.domains.sync = sync = ClockDomain(async_reset=core.interface.reset_is_asynchronous)
        streams, top.submodules.bench = with_adapter(core)
        # All inputs as one signal: the simulator settles the design after each one that is set.
        inputs = [sync.rst, streams.o.ready, streams.i.valid]
        inputs += map(streams.signal, streams.interface.fields(inputs=True))
        offer = Cat(
            Mux(streams.last, streams.signal(port), 0)
            if port.carries == "word"
            else streams.signal(port)
            for port in streams.interface.fields(inputs=False)
        )
        self._watched = streams.i.ready, streams.o.valid, offer, streams.fault
        self._inputs = Signal(len(Cat(inputs)), name="inputs")
        top.d.comb += Cat(inputs).eq(self._inputs)
        self._simulator = simulator_of(top)
        self._simulator.add_clock(1e-8)
        self._simulator.add_testbench(self._bench)

    def close(self) -> None:
        """Do nothing, since this engine keeps no files."""

    def play(self, script: Script, vcd: Path | None) -> Log:
        if self._played:
            self._simulator.reset()
        self._script, self._log, self._played = script, Log(), True
        with (
            progress.task("Simulating", script.expected) as self._advance,
            self._simulator.write_vcd(str(vcd)) if vcd else nullcontext(),
        ):
            self._simulator.run()
        return self._log

    async def _bench(self, ctx: SimulatorContext) -> None:
        script, log, tick = self._script, self._log, ctx.tick().sample(*self._watched)
        sent = idle = 0
        offering, held = False, None
        for clock in count():
            reset = clock in (0, script.reset_clock)
            mood = script.moods[clock % len(script.moods)]
            offering = not reset and sent < len(script.beats) and (offering or bool(mood & 1))
            accepting = mood >> 1 and clock not in script.block
            beat, completes = divmod(script.beats[sent] if sent < len(script.beats) else 0, 2)
            drive = (beat if offering else ~beat) << 3 | offering << 2 | accepting << 1 | reset
            ctx.set(self._inputs, drive % (1 << len(self._inputs)))
            _, _, ready, valid, fields, fault = await tick

            if fault:
                log.fault = f"{FAULTS['fault']}, at clock {clock}"
                return
            if reset:
                log.taken, log.given, sent, idle, held = [], [], 0, 0, None
                continue
            offer = (fields,) if valid else None
            if held and offer != held:
                log.fault = f"{FAULTS['unstable']}, at clock {clock}"
                return
            held = None if accepting else offer
            if offering and ready:
                offering, sent = False, sent + 1
                if completes:
                    log.taken.append(clock)
            idle += 1
            if offer and accepting:
                log.given.append((clock, fields))
                idle = 0
                self._advance(int(clock > script.reset_clock))
            due = script.expected - len(log.given)
            waited = idle > (script.patience if due else script.linger)
            if clock > script.reset_clock and (waited or due < 0):
                return
