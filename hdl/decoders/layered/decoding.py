"""The layered decoder, put together."""

from amaranth import Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.decoders.layered.plan import LayeredDesign
from majlogic.gen.decoders.layered.timing import Timing
from majlogic.gen.wording import counted
from majlogic.hdl.core import Core, DecoderCore
from majlogic.hdl.decoders.layered.engine import Engine
from majlogic.hdl.decoders.layered.intake import Intake
from majlogic.hdl.decoders.layered.outlet import Outlet
from majlogic.hdl.schematic import Block, Event, Route, Schematic
from majlogic.hdl.signals import wire_of
from majlogic.hdl.sparse.gearing import add_gears, in_groups


class LayeredDecoder(DecoderCore):
    """Layered min-sum with stored messages. One word loads and one leaves while a third is decoded.

    Each pass also tests the signs that the pass before has left. A word leaves once those are a
    codeword, or its passes have run out. The arithmetic never stalls: a word is admitted only when
    there is room for its result.
    """

    fixed_timing = False

    def __init__(self, design: LayeredDesign) -> None:
        super().__init__(design)
        timing = self._timing = Timing.of(design)
        self.cycles_per_word, self.latency = timing.cycles_per_word, timing.latency

    def elaborate(self, platform: object) -> Module:
        stages = _Stages(self.design, self._timing.group)
        plan, control = self.design.plan, stages.control
        passes = Block(
            "Passes",
            f"{counted(plan.schedule.lanes, 'lane')}, {plan.schedule.period} clocks a pass",
            [stages.engine],
        )
        deciding = Block("Control", f"stops at a codeword, or after {plan.passes}", [control])
        self.schematic = Schematic(
            blocks=[
                Block("Intake", "holds the channel values", [stages.intake]),
                passes,
                deciding,
                Block("Outlet", "sends the signs, and counts the changes", [stages.outlet]),
            ],
            feedback=Route(deciding, passes, Block("another pass")),
            events=[
                Event(control.admit, "the first pass begins"),
                Event(
                    control.ending & control.checking & ~control.satisfied,
                    "the signs from the pass before fail a check",
                ),
                Event(control.deliver & ~control.unsatisfied, "those signs are a codeword"),
                Event(control.deliver & control.unsatisfied, "the passes have run out"),
            ],
        )
        return add_gears(self, stages)


class Control(wiring.Component):
    """Decides at the end of each pass which word the next one updates, and which one it tests.

    The two differ when a word's last pass is tested during the first pass of the next word.

    Ports:
        ending, satisfied, fresh: Those of the engine.
        checking: For a whole pass: the signs that it tests are a word's.
        loaded, release: Those of the intake.
        room, admit, deliver, unsatisfied: Those of the outlet.
    """

    def __init__(self, passes: int) -> None:
        self._passes = passes
        outputs = ("fresh", "checking", "release", "admit", "deliver", "unsatisfied")
        super().__init__(
            dict.fromkeys(("ending", "satisfied", "loaded", "room"), In(1))
            | dict.fromkeys(outputs, Out(1))
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        running, may_start, last_pass, last_test = Signal(), Signal(), Signal(), Signal()
        done = Signal(range(max(self._passes, 2)), reset_less=True)
        solved = wire_of(m, "solved", ~self.fresh & self.satisfied)
        free = wire_of(m, "free", ~running | solved | last_pass)
        m.d.sync += [
            may_start.eq(self.loaded & self.room & ~self.fresh),
            last_pass.eq(running & Mux(self.fresh, self._passes == 1, done == self._passes - 1)),
            self.admit.eq(self.ending & free & may_start),
            self.release.eq(self.ending & self.fresh),
            self.deliver.eq(self.ending & self.checking & (self.satisfied | last_test)),
            self.unsatisfied.eq(~self.satisfied),
        ]
        with m.If(self.ending):
            m.d.sync += [
                running.eq(~free | may_start),
                self.fresh.eq(free & may_start),
                self.checking.eq(running & ~solved),
                last_test.eq(last_pass),
                done.eq(Mux(self.fresh, 1, done + 1)),
            ]
        return m


class _Stages(Core):
    """The decoder's stages, with ports that are one group of columns wide."""

    def __init__(self, design: LayeredDesign, group: int) -> None:
        super().__init__(in_groups(design.decoder_interface, group))
        self.intake, self.engine = Intake(design, group), Engine(design)
        self.control, self.outlet = Control(design.plan.passes), Outlet(design, group)

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.intake = intake = self.intake
        m.submodules.engine = engine = self.engine
        m.submodules.control = control = self.control
        m.submodules.outlet = outlet = self.outlet
        wiring.connect(m, wiring.flipped(self.i), intake.i)
        wiring.connect(m, outlet.o, wiring.flipped(self.o))
        m.d.comb += [
            intake.release.eq(control.release),
            intake.block.eq(engine.block),
            engine.channel.eq(intake.channel),
            engine.fresh.eq(control.fresh),
            control.ending.eq(engine.ending),
            control.satisfied.eq(engine.satisfied),
            control.loaded.eq(intake.loaded),
            control.room.eq(outlet.room),
            outlet.taken.eq(self.i.valid & self.i.ready),
            outlet.beat.eq(self.i.payload),
            outlet.admit.eq(control.admit),
            outlet.deliver.eq(control.deliver),
            outlet.unsatisfied.eq(control.unsatisfied),
            outlet.shown.eq(engine.shown & control.checking),
            outlet.shown_block.eq(engine.shown_block),
            outlet.signs.eq(engine.signs),
            outlet.unturn.eq(engine.unturn),
            self.last.eq(outlet.last),
            self.failed.eq(outlet.failed),
            self.errors.eq(outlet.errors),
        ]
        return m
