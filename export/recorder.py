"""A decoder in Amaranth's simulator, with its ports and any inner signals recorded."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from amaranth.hdl import ClockDomain, Module, Value

from majlogic.gen import progress
from majlogic.gen.design import Design
from majlogic.gen.errors import ToolError
from majlogic.hdl.cores import decoder
from majlogic.hdl.ports import with_shell
from majlogic.sim.adapter import with_adapter
from majlogic.sim.engines.frames import frames_of, unpack
from majlogic.sim.simulator import simulator_of


@dataclass(frozen=True)
class Clock:
    """What is seen just before one rising edge. A value that means nothing then is None."""

    number: int
    beat_in: int | None
    marks: int | None
    ready: bool
    ends_input: bool
    beat_out: int | None
    last: bool
    failed: int | None
    errors: int | None
    inside: Mapping[Any, int]


class Budget(NamedTuple):
    """What a recording may cost. It counts steps and not seconds, so that it is repeatable."""

    free_clocks: int
    """So many clocks are always recorded."""
    delta_cycles: float
    """The most delta cycles that a clock may take, on average."""


class Recorder:
    """Makes one recording of a decoder. Its probes exist once the recorder is made.

    With `shell`, the decoder has the ports that its design asks for.
    """

    def __init__(self, design: Design, *, shell: bool = False) -> None:
        self._design, self._result_length = design, decoder(design).result_length
        self.core: Any = with_shell(decoder(design)) if shell else decoder(design)
        top = Module()
        top.domains.sync = ClockDomain()
        self._streams, top.submodules.bench = with_adapter(self.core)
        self._simulator = simulator_of(top)

    def record(
        self,
        words: np.ndarray,
        erased: np.ndarray,
        inside: Mapping[Any, Value | int] | None = None,
        *,
        budget: Budget | None = None,
    ) -> list[Clock]:
        """Send the words back to back, with an output that never stalls.

        The recording ends with the last answer or, if sooner, when it passes its `budget`.
        """
        core, inside = self._streams, inside or {}
        fields = core.interface.fields(inputs=True)
        streams = core.interface.sized(words.shape[1], self._result_length)
        frames = frames_of(streams, words, erased, None, np.random.default_rng(0))
        beats = [unpack(fields, beat) for frame in frames for beat in frame.beats]
        ports = core.i.ready, core.o.valid, core.o.payload, core.last, core.failed, core.errors
        nominal_words = -(-len(beats) // core.takes.beats)
        longest = nominal_words * core.cycles_per_word + core.latency + core.takes.beats
        clocks: list[Clock] = []

        def affordable() -> bool:
            if budget is None or len(clocks) < budget.free_clocks:
                return True
            # Amaranth has no public count, and is held to one minor release.
            return self._simulator._engine._delta_cycles <= budget.delta_cycles * len(clocks)

        async def bench(ctx: Any) -> None:
            ctx.set(core.o.ready, 1)
            taken = answered = 0
            with progress.task("Simulating", longest) as advance:
                while answered < len(words) and affordable():
                    if len(clocks) > 2 * longest:
                        raise ToolError(f"the decoder of {self._design.code.name} did not answer")
                    offer = beats[taken] if taken < len(beats) else {}
                    beat, marks = offer.get("s_axis_tdata"), offer.get("s_axis_tuser", 0)
                    ctx.set(core.i.valid, bool(offer))
                    for port in fields:
                        ctx.set(core.signal(port), offer.get(port.name, 0))
                    sampled = await ctx.tick().sample(*ports, *inside.values())
                    _, _, ready, valid, data, last, failed, errors, *values = sampled
                    moves, last = bool(ready) and beat is not None, bool(valid and last)
                    taken, answered = taken + moves, answered + last
                    clocks.append(
                        Clock(
                            number=len(clocks),
                            beat_in=beat,
                            marks=marks if offer else None,
                            ready=bool(ready),
                            ends_input=moves and taken % len(frames[0].beats) == 0,
                            beat_out=data if valid else None,
                            last=last,
                            failed=failed if last else None,
                            errors=errors if last else None,
                            inside=dict(zip(inside, values, strict=True)),
                        )
                    )
                    advance(1)

        self._simulator.add_clock(1e-6)
        self._simulator.add_testbench(bench)
        self._simulator.run()
        return clocks
