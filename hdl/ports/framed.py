"""Adding frames and ids to a core that only knows words."""

from amaranth import Const, Module, Mux, Signal, Value

from majlogic.gen.interface import Endless
from majlogic.hdl.ports.framer import Framer
from majlogic.hdl.ports.queue import Queue
from majlogic.hdl.ports.wrapper import Wrapper, wires
from majlogic.hdl.signals import delay_by


class Framed(Wrapper):
    """Gives one frame for each frame, and carries each one's id past the core.

    A wrong frame gives a failed one of a whole word's length, and does not harm the next. Other
    frames pass just as fast and as soon as in the core alone.
    """

    def elaborate(self, platform: object) -> Module:
        m, core, interface = Module(), self.core, self.interface
        if isinstance(self.takes, Endless):
            m.submodules.core = core
            m.d.comb += wires(self, self.core, o_keep=self._keep())
            return m
        m.submodules.framer = framer = Framer(interface)
        m.submodules.core = core
        m.d.comb += [framer.valid.eq(self.i.valid), framer.word_ready.eq(core.i.ready)]
        if interface.framed:
            m.d.comb += framer.last.eq(self.i_last)
        if interface.id_bits:
            m.d.comb += framer.id.eq(self.i_id)
        if interface.keeps:
            m.d.comb += framer.keep.eq(self.i_keep)

        misframed, word_id = self._queue_verdicts(m, framer)
        changed = {
            "i_valid": framer.word_valid,
            "i_ready": framer.ready,
            "i_payload": Mux(framer.padding, 0, self.i.payload),
            "i_last": framer.ends,
            "o_id": word_id,
            "failed": misframed,
            "misframed": misframed,
        }
        if self.has_erasures:
            changed["erased"] = Mux(framer.padding, 0, self.erased)
        if self.has_status:
            changed |= {"failed": misframed | core.failed, "errors": Mux(misframed, 0, core.errors)}
        if interface.keeps:
            changed |= {"i_unused": self._unused(framer), "o_keep": self._keep()}
        m.d.comb += wires(self, self.core, **changed)
        return m

    def _queue_verdicts(self, m: Module, framer: Framer) -> tuple[Value, Value]:
        """Return whether the frame at the output was wrong, and its id."""
        core, interface = self.core, self.interface
        given_id = self.i_id if interface.id_bits else Const(0, 0)
        if isinstance(self.gives, Endless):
            latest_wrong = Signal()
            m.d.comb += framer.room.eq(1)
            with m.If(core.i.valid & core.i.ready & framer.ends):
                m.d.sync += latest_wrong.eq(framer.wrong)
            return latest_wrong, given_id
        if not self.latency:
            m.d.comb += framer.room.eq(1)
            return framer.wrong, given_id

        taken = Signal()
        word_leaves = Signal()
        late = int(self._has_time_to_spare())
        # In a steady stream, this many words have begun to enter and have not yet left.
        held = 1 + -(-(self.latency + late) // self.cycles_per_word)
        # One more may begin before a late verdict shows that there is no room.
        depth = held + late
        # A core that limits its own words spares `tvalid` the gate that waits for room.
        is_limited = core.most_words is not None and core.most_words < depth
        m.submodules.verdicts = verdicts = Queue(width=1, depth=depth)
        word_enters = taken & framer.ends
        m.d.comb += [
            taken.eq(core.i.valid & core.i.ready),
            word_leaves.eq(core.o.valid & core.o.ready & core.last),
            verdicts.push.eq(delay_by(m, word_enters, late, "entered", reset=True)),
            # An idle source may drive anything, and that must not show on `failed`.
            verdicts.entry.eq(verdicts.push & delay_by(m, framer.wrong, late, "wrong")),
            verdicts.pop.eq(delay_by(m, word_leaves, late, "left", reset=True)),
            framer.room.eq(1 if is_limited else ~verdicts.occupied[held - 1]),
        ]
        misframed = verdicts.head if interface.framed else Const(0)
        if not interface.id_bits:
            return misframed, given_id
        # An encoder gives its first beat before it has its last, so ids have a queue of their own.
        m.submodules.ids = ids = Queue(width=interface.id_bits, depth=depth)
        m.d.comb += [
            ids.push.eq(taken & framer.first),
            ids.entry.eq(given_id),
            ids.pop.eq(word_leaves),
        ]
        return misframed, ids.head

    def _has_time_to_spare(self) -> bool:
        """Whether verdicts move a clock late, which keeps their queue off the critical path."""
        regular = self.has_status and self.fixed_timing and self.takes.is_word
        return regular and min(self.latency, self.gives.beats) > 1 and self.shell.for_speed

    def _unused(self, framer: Framer) -> Value:
        """The empty lanes of the core's last beat."""
        takes = self.takes
        unused = Const(takes.lanes - self.interface.endings[0].positions)
        for positions, _ in self.interface.endings[1:]:
            ends_so = ~framer.wrong & (self.i_keep == takes.keep(positions))
            unused = Mux(ends_so, takes.lanes - positions, unused)
        return unused

    def _keep(self) -> Value:
        """The output's tkeep."""
        core, gives = self.core, self.gives
        usual, others = 0, list(range(1, gives.lanes)) if core.interface.ragged else []
        if gives.is_word:
            # Both frames are shorter than whole ones by the same number of positions.
            surplus, (_, *endings) = self.takes.length - gives.length, self.interface.endings
            usual, others = (
                gives.padding,
                [(surplus - end.positions) % gives.lanes for end in endings],
            )
        final = Const(gives.keep(gives.lanes - usual))
        for unused in others:
            final = Mux(core.o_unused == unused, gives.keep(gives.lanes - unused), final)
        return Mux(core.last, final, gives.keep(gives.lanes))
