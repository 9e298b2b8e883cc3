"""A link's plan and design: the designs of its parts, and how its frames are found."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import ceil
from typing import ClassVar

from majlogic.gen.codes.code import BIT, Alphabet
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.codes.link import LinkCode
from majlogic.gen.decoders.viterbi import schedule
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.design import Composite, Design
from majlogic.gen.interface import Endless, Framing, Interface, Monitor
from majlogic.gen.link.correlation import Correlation
from majlogic.gen.link.search import Search
from majlogic.gen.soft.alphabet import SoftAlphabet


@dataclass(frozen=True, kw_only=True)
class LinkPlan(Composite):
    architecture: ClassVar[str] = "link"

    code: LinkCode
    block: Design
    viterbi: Design[ConvolutionalCode, ViterbiPlan] | None = None
    """The decoder of the code before puncturing, which takes a zero for each unsent symbol."""
    correlation: Correlation | None = None
    search: Search | None = None
    lanes: int = 1
    """The values in a beat of the stream."""
    soft: int | None = None

    @property
    def parts(self) -> Mapping[str, Design]:
        return {"block": self.block} | ({"viterbi": self.viterbi} if self.viterbi else {})

    @property
    def method(self) -> str:
        return self.block.method

    @property
    def gate_count(self) -> int:
        return sum(part.plan.gate_count for part in self.parts.values())

    @property
    def check_count(self) -> int:
        return self.block.plan.check_count

    @property
    def alphabet(self) -> Alphabet:
        """What a position of the received stream holds."""
        return SoftAlphabet(self.soft) if self.soft else BIT

    @property
    def symbol_lanes(self) -> int:
        """The symbols that the aligner takes at once. They may end at most one trellis step."""
        inner = self.code.convolutional
        return 1 if inner and inner.is_punctured else self.lanes

    @property
    def bit_lanes(self) -> int:
        """The values that the synchroniser takes at once."""
        return 1 if self.viterbi else self.lanes

    @property
    def bit_alphabet(self) -> Alphabet:
        """What a position holds in the synchroniser."""
        return BIT if self.viterbi else self.alphabet

    @property
    def frame_beats(self) -> int:
        """The synchroniser's beats from the one that ends a marker to the end of its frame."""
        return -(-self.code.codeword_bits // self.bit_lanes)

    @property
    def step_clocks(self) -> int:
        """The clocks that the Viterbi decoder takes for each bit."""
        return schedule.pace(self.viterbi.plan) if self.viterbi else 0

    @property
    def lookahead(self) -> int:
        """The symbols past a beat that the correlator must see, in whole beats."""
        reach = self.correlation.length - 1 if self.correlation else 0
        return reach + -reach % self.symbol_lanes

    @property
    def flush(self) -> int:
        """How many values after a frame are sure to push it out of the receiver."""
        if not (self.viterbi and (inner := self.code.convolutional)):
            return self.lanes - 1
        steps = 2 * self.viterbi.plan.traceback + inner.constraint_length
        return self.lookahead + ceil(steps / inner.rate) + 2 * inner.outputs

    @property
    def marker_steps(self) -> int:
        """The trellis steps from the first that the correlator knows to the marker's last."""
        inner = self.code.convolutional
        return self.code.marker_length - inner.constraint_length if inner else 0


@dataclass(frozen=True, kw_only=True, repr=False)
class LinkDesign(Design[LinkCode, LinkPlan]):
    """The messages and results cross the ports as they do in the block code's design."""

    @property
    def message(self) -> Framing:
        return self.plan.block.message

    @property
    def codeword(self) -> Framing:
        if not self.code.is_stream:
            return self.plan.block.codeword
        return Endless(self.code.n, self.width, BIT, lsb_first=self.code.lsb_first)

    @property
    def result(self) -> Framing:
        return self.plan.block.result

    @property
    def count_width(self) -> int:
        return self.plan.block.count_width

    @property
    def unproved(self) -> str:
        return (
            "the prover does not take a link, which rests on simulation; "
            "prove its block code alone, and run `majlogic simulate` on the link"
        )

    @property
    def ragged(self) -> bool:
        return self.plan.block.ragged

    @property
    def decoder_interface(self) -> Interface:
        block = self.plan.block.decoder_interface
        if not self.code.is_stream:
            return block
        counted = "symbols the Viterbi decoder" if self.plan.viterbi else "positions the decoder"
        monitors = (
            Monitor("locked", 1, "The last frame was good, and another is under way."),
            Monitor("inverted", 1, "The last frame arrived with every bit inverted."),
            Monitor(
                "channel_errors",
                self.code.n.bit_length() if self.plan.viterbi else self.count_width,
                f"How many {counted} changed in the last frame.",
            ),
        )
        return replace(block, takes=self.word, monitors=monitors)
