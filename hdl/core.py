"""The ports and the timing that every encoder and decoder has."""

from operator import attrgetter

from amaranth import Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from majlogic.gen.design import Design
from majlogic.gen.interface import Interface, Port
from majlogic.gen.shell import Shell
from majlogic.hdl.schematic import Schematic


class Core(wiring.Component):
    """A stage in the `sync` domain: an encoder, a decoder or a part of a link. It knows no Design.

    Ports:
        i: Beats in. The core counts them.
        o: Beats out.
        last: Goes with `o`; high on a word's last beat.
        erased: Goes with `i`; a mark for each position of the beat. Only with erasures.
        failed: Goes with `last`; the word was not accepted. Decoders only.
        errors: Goes with `last`; how many positions were changed, 0 if failed. Decoders only.
        syndrome: Goes with `last`. Only with `--syndrome`.
        i_last: Goes with `i`; high on a frame's last beat. Only where words vary in length, and
            in the shell of `--framed`.
        i_unused, o_unused: Go with `i_last` and `last`; the empty lanes of that beat. Only where
            the interface is `ragged`.
        i_id, o_id, i_keep, o_keep: In the shell alone; `tid` and `tkeep` each way.

    Attributes:
        interface: The description of these ports.
        shell: The ports that are wanted round it, and its target.
        takes, gives: How words are cut into beats on `i` and on `o`.
        cycles_per_word: The distance between words in a steady stream with no stalls.
        latency: The most clocks from a word's last beat in to its last beat out, likewise.
        fixed_timing: Whether every word takes just that long. If not, they are the worst case.
        most_words: The most whole words that can be inside at once, if the core states it.
    """

    cycles_per_word: int
    latency: int
    fixed_timing = True
    most_words: int | None = None

    def __init__(self, interface: Interface, shell: Shell | None = None) -> None:
        self.shell = shell or Shell()
        self.interface, self.takes, self.gives = interface, interface.takes, interface.gives
        self.has_status, self.has_erasures = interface.count_width > 0, interface.erasures
        members = {}
        for port in interface.ports:
            name, _, part = port.member.partition(".")
            if part in ("", "payload"):
                shape = stream.Signature(port.width) if part else port.width
                members[name] = (In if port.is_input else Out)(shape)
        super().__init__(members)
        # Cores are often made only to read their timing.
        self._MustUse__silence = True

    def result_length(self, length: int) -> int:
        """The positions given for a frame of so many. InputError if the ports cannot carry it."""
        return self.gives.length - self.takes.length + length

    def keep_timing_of(self, core: "Core") -> None:
        """State the timing of a core that this one holds and adds no register to."""
        self.cycles_per_word, self.latency = core.cycles_per_word, core.latency
        self.fixed_timing = core.fixed_timing

    def signal(self, port: Port) -> Signal:
        """The signal that one of the interface's ports stands for."""
        return attrgetter(port.member)(self)


class EncoderCore(Core):
    def __init__(self, design: Design) -> None:
        self.design = design
        super().__init__(design.encoder_interface, Shell.of(design))


class DecoderCore(Core):
    schematic: Schematic
    """Declared as the decoder is elaborated."""
    tests_blank = False
    """Whether it has the test of `--blank` built in, and so needs none round it."""

    def __init__(self, design: Design) -> None:
        self.design = design
        super().__init__(design.decoder_interface, Shell.of(design))
