"""The stream rules, as gates and registers that watch a core's ports and nothing else."""

from dataclasses import replace

from majlogic.formal.netlist import Netlist
from majlogic.gen import limits
from majlogic.gen.interface import Framing, Interface
from majlogic.hdl.core import Core


class Scoreboard:
    """A monitor that is added to the netlist's graph. Its attributes are literals.

    Attributes:
        beat_in, beat_out: How many beats of the present word have crossed each port.
        entered: A word is complete, at its frame's last beat or at the most that it may have.
        dropping: The rest of a frame that is too long is coming in.
        fits: A frame of the right length can have the source's beat at this place.
        words: How many words have been taken in full and not yet given in full.
        offered: The source's last beat was refused. `legal` says that it is offered again.
        shown: The core's last beat was refused.
        breaches: For each rule, whether the core breaks it on this clock.
        fault: The adapter's `fault` port.
        own: The scoreboard's own registers.
        waits: Nothing happens on this clock, although it is the core's turn.
    """

    def __init__(self, netlist: Netlist, core: Core) -> None:
        g, ports = netlist.graph, netlist.inputs | netlist.outputs
        self._graph = g
        self.registers: dict[int, int] = {}
        (self.reset,), (self.s_valid,) = ports["rst"], ports["s_axis_tvalid"]
        (self.m_ready,), (self.s_ready,) = ports["m_axis_tready"], ports["s_axis_tready"]
        (self.m_valid,), (self.m_last,) = ports["m_axis_tvalid"], ports["m_axis_tlast"]
        self.takes = g.and_(self.s_valid, self.s_ready)
        self.gives = g.and_(self.m_valid, self.m_ready)
        self.s_last, self.s_keep = ports.get("s_axis_tlast", []), ports.get("s_axis_tkeep", [])
        self.s_id = ports.get("s_axis_tid", [])
        self.dropping = g.variable() if self.s_last else 0
        self.beat_in, whole, self.entered = self._counter(
            core.takes.beats, g.and_(self.takes, self.dropping ^ 1), g.any(self.s_last)
        )
        # Where words vary in length, only the longest has a last beat that is known.
        early = self.m_last if core.takes.shortest else 0
        self.beat_out, final, self.left = self._counter(core.gives.beats, self.gives, early)

        # No core holds more words than its latency has clocks, or than its stages can keep.
        self.words = g.variables((min(core.latency, 2 * limits.PIPELINE) + 8).bit_length())
        self.words_after = g.add(g.add(self.words, [self.entered]), [self.left], subtract=True)
        self.offered, self.shown = g.variables(2)
        self.keep(self.words, self.words_after)
        self.keep([self.offered], [g.and_(self.s_valid, self.s_ready ^ 1)])
        self.keep([self.shown], [g.and_(self.m_valid, self.m_ready ^ 1)])

        holds = g.any(self.words)
        begun = g.any([holds, *self.beat_in, g.and_(self.s_valid, self.dropping ^ 1)])
        self.fits, unchanged = self._frames(core.interface, whole) if self.s_last else (1, 1)
        repeated = g.and_(self.s_valid, unchanged)
        self.legal = g.and_(self.reset ^ 1, g.or_(self.offered ^ 1, repeated))
        if not core.takes.is_word:
            # Where frames have any length, the proofs are for those of the nominal one.
            self.legal = g.and_(self.legal, g.or_(self.s_valid ^ 1, self.fits))
        self.breaches = {
            "a beat is withdrawn before it is taken": g.and_(self.shown, self.m_valid ^ 1),
            "a beat comes out that belongs to no word": g.and_(self.m_valid, begun ^ 1),
            "m_axis_tlast is wrong": g.and_(self.m_valid, g.xor(self.m_last, g.or_(final, early))),
            "a word is out before it is in": g.all(self.left, holds ^ 1, self.entered ^ 1),
            "words go in and do not come out": g.all(*self.words),
        }
        if keep := ports.get("m_axis_tkeep"):
            gives = core.gives
            ending = g.equals(keep, gives.keep(gives.lanes - gives.padding))
            right = g.mux(self.m_last, 1 if core.interface.ragged else ending, g.all(*keep))
            self.breaches["m_axis_tkeep is wrong"] = g.and_(self.m_valid, right ^ 1)
        self.fault = g.any(ports.get("fault", []))
        if self.fault:
            self.breaches["a bit that carries nothing is wrong"] = self.fault
        self.own = list(self.registers)
        owed = g.or_(holds, g.and_(self.s_valid, self.m_ready))
        self.waits = g.all(owed, self.takes ^ 1, self.m_valid ^ 1)

    def keep(self, registers: list[int], values: list[int]) -> None:
        """Give registers their next values. Reset clears them."""
        for register, value in zip(registers, values, strict=True):
            self.registers[register] = self._graph.and_(value, self.reset ^ 1)

    def _frames(self, interface: Interface, whole: int) -> tuple[int, int]:
        """Tell whether the source's beat fits, and whether its framing is as it was a clock ago."""
        g, takes, (last,) = self._graph, interface.takes, self.s_last
        if not takes.is_word:
            interface = replace(interface, takes=Framing(takes.length, takes.lanes, takes.alphabet))
            interface = replace(interface, ragged=False)

        def holds(positions: int) -> int:
            return g.equals(self.s_keep, takes.keep(positions)) if self.s_keep else 1

        def among(beats: range) -> int:
            enough = g.exceeds(self.beat_in, beats[0] - 2) if beats[0] > 1 else 1
            return g.and_(enough, g.exceeds(self.beat_in, beats[-1] - 1) ^ 1)

        ends = g.any(
            g.and_(holds(positions), among(beats)) for positions, beats in interface.endings
        )
        fits = g.mux(last, ends, g.and_(whole ^ 1, holds(takes.lanes)))
        previous_id = g.variables(len(self.s_id))
        ids = zip(self.s_id, previous_id, strict=True)
        self.keep(previous_id, [g.mux(self.takes, now, before) for now, before in ids])
        fits = g.and_(fits, g.and_(g.any(self.beat_in), g.differ(self.s_id, previous_id)) ^ 1)
        too_long = g.and_(g.or_(self.dropping, whole), last ^ 1)
        self.keep([self.dropping], [g.mux(self.takes, too_long, self.dropping)])
        earlier, refused = g.variables(2), g.and_(self.s_valid, self.s_ready ^ 1)
        self.keep(earlier, [g.and_(refused, each) for each in (last, fits)])
        return fits, g.differ(earlier, [last, fits]) ^ 1

    def _counter(self, length: int, step: int, early: int) -> tuple[list[int], int, int]:
        """Add a counter. Return its count, whether that is the last, and whether it wraps now."""
        g = self._graph
        count = g.variables((length - 1).bit_length())
        last = g.equals(count, length - 1)
        wraps = g.and_(g.or_(last, early), step)
        self.keep(count, [g.and_(bit, wraps ^ 1) for bit in g.add(count, [step])])
        return count, last, wraps


class Follower:
    """Follows one word through the ports. The free input `pick` may choose any word.

    Attributes:
        chosen: The word has been picked.
        arriving: It has been picked, and is not yet all in.
        place: Once it is in, its place in the queue from 1; and 0 when it has left.
        offers, shows: A beat of it is on the input, or on the output.
    """

    def __init__(self, netlist: Netlist, board: Scoreboard) -> None:
        g = netlist.graph
        self.pick, self.chosen, self.arriving = g.variables(3)
        self.place = g.variables(len(board.words))
        between = g.any([*board.beat_in, board.offered, board.dropping]) ^ 1
        coming = g.or_(self.arriving, g.all(self.pick, self.chosen ^ 1, between, board.s_valid))
        queued, first = g.any(self.place), g.and_(coming, g.any(board.words) ^ 1)
        self.offers = g.and_(coming, board.s_valid)
        self.shows = g.and_(g.or_(first, g.equals(self.place, 1)), board.m_valid)
        self.gone = g.all(self.chosen, self.arriving ^ 1, queued ^ 1)

        moved = g.add(self.place, [g.and_(queued, board.left)], subtract=True)
        joins = g.and_(coming, board.entered)
        self.registers = [self.chosen, self.arriving, *self.place]
        board.keep(
            self.registers,
            [
                g.or_(self.chosen, coming),
                g.and_(coming, board.entered ^ 1),
                *(g.mux(joins, a, b) for a, b in zip(board.words_after, moved, strict=True)),
            ],
        )
        behind = g.add([*board.words, 0], self.place, subtract=True)[-1]
        self.consistent = g.all(
            behind ^ 1,
            g.and_(queued, self.arriving) ^ 1,
            g.or_(self.chosen, g.or_(queued, self.arriving) ^ 1),
            g.and_(self.arriving, between) ^ 1,
        )
