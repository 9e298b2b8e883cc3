"""What the options for ports ask of a design, and the interfaces that the shell then gives it."""

import math
from dataclasses import dataclass, replace

from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.design import Design
from majlogic.gen.interface import AnyLength, Endless, Framing, Interface
from majlogic.gen.target import ICE40, Target

_BYTE = 8


@dataclass(frozen=True, kw_only=True)
class Shell:
    """What is wanted round a core: the style of its ports, and the device that it is for."""

    style: str = "stream"
    framed: bool = False
    id_bits: int = 0
    reset: str | None = None
    packs: frozenset[Alphabet] = frozenset({BIT})
    """On AXI ports, a beat has a multiple of eight positions of these alphabets."""
    result: str = "message"
    """The name of a decoder's output on plain ports."""
    for_speed: bool = False
    target: Target = ICE40

    @classmethod
    def of(cls, design: Design) -> "Shell":
        """The shell that the design's options ask for."""
        options, word = design.options, design.word
        packs = {BIT}
        if design.code.alphabet == BIT and word.is_word and options.width is None:
            packs.add(word.alphabet)
        return cls(
            style=options.ports,
            framed=design.framed,
            id_bits=options.id_bits or 0,
            reset=options.reset,
            packs=frozenset(() if design.form == "parallel" else packs),
            result=design.output,
            for_speed=design.optimize == "speed",
            target=design.target,
        )

    def around(self, core: Interface, *, registered: bool = True) -> Interface:
        """The ports that a core with this interface has from outside the shell."""
        axi, any_length = self.style == "axi", isinstance(core.takes, AnyLength)
        if axi:
            takes, gives = self._in_bytes(core.takes), self._in_bytes(core.gives)
            core = replace(core, takes=takes, gives=gives, ragged=core.ragged or any_length)
        return replace(
            core,
            style=self.style,
            framed=(self.framed or axi or any_length) and not isinstance(core.takes, Endless),
            keeps=axi,
            id_bits=self.id_bits,
            reset_style=self.reset or ("low" if axi else "high"),
            registered=registered or self.style != "plain",
            result=self.result if self.style == "plain" else core.result,
        )

    def _in_bytes(self, framing: Framing) -> Framing:
        if framing.alphabet not in self.packs:
            return framing
        return replace(framing, lanes=math.lcm(framing.lanes, _BYTE))


def stated(design: Design) -> dict[str, str | int | bool | None]:
    """The manifest's entries for the shell."""
    interface = Shell.of(design).around(design.decoder_interface)
    return {
        "ports": interface.style,
        "framed": interface.framed,
        "id_bits": interface.id_bits,
        "reset": interface.reset and interface.reset_style,
    }
