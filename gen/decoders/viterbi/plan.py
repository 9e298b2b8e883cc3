"""What a Viterbi decoder decides, whatever its speed."""

from dataclasses import dataclass
from typing import ClassVar

from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.soft.noise import NoiseTest

COUNT_BITS = 16
"""The width of `errors`, which stays at its largest value once it gets there."""


@dataclass(frozen=True, kw_only=True)
class ViterbiPlan:
    """The Viterbi algorithm, traced back in blocks.

    A path's metric is the sum of the values at which it sends a 1, and the least wins. The two
    paths into a state differ in the bit that has just left the register. On a tie, the one wins in
    which that bit equals the next oldest, so the rule treats 0 and 1 alike. In the states of
    all zeros and all ones it loses on every odd step, or a constant message would win every tie.

    A frame is cut into blocks of `traceback` steps. Each block is decoded by tracing back from
    state 0 at the end of the next block, or at the frame's end if that comes first. A frame with no
    zero tail is followed by `memory` steps of erasures, through which state 0 inherits the best
    path of all. A tail-biting frame starts with every state equally likely, and is extended round
    its ends by `wrap` steps each way.
    """

    architecture: ClassVar[str] = "viterbi"
    method: ClassVar[str] = "viterbi"

    code: ConvolutionalCode
    soft: int | None
    """The bits in a soft value. Hard decisions count as 1 and -1."""
    traceback: int
    """The steps in a block, which is an even number."""
    metric_bits: int
    """The width of a path metric. Metrics wrap round, and only their differences count."""
    is_shared: bool = False
    """Whether one add-compare-select unit serves all the states in turn. It changes no result."""
    is_folded: bool = False
    """Whether each unit serves two states, which differ in `folding_bit`. It changes no result."""
    noise: NoiseTest | None = None
    """Judges each frame, where frames have one length."""

    @property
    def surest(self) -> int:
        """The largest magnitude of a value."""
        return (1 << self.soft - 1) - 1 if self.soft else 1

    @property
    def sum_bits(self) -> int:
        """The width in which two paths into a state are compared, with their branches added."""
        return ((1 << self.metric_bits - 1) + self.code.outputs * self.surest).bit_length() + 1

    @property
    def folding_bit(self) -> int | None:
        """A bit of the state that no generator taps, if there is one above the two oldest.

        Two states that differ only there have branches of the same costs, so they can share a unit.
        """
        code = self.code
        untapped = (b for b in range(2, code.memory) if all(~g >> b & 1 for g in code.generators))
        return next(untapped, None)

    @property
    def flush(self) -> int:
        """The steps of erasures that follow a frame."""
        return self.code.memory - self.code.tail_bits

    @property
    def wrap(self) -> int:
        return max(self.traceback - self.code.memory, self.code.memory)

    def steps(self, message_bits: int) -> int:
        """All the steps that the decoder takes for a frame."""
        memory = self.code.memory
        around = memory + 2 * self.wrap if self.code.tail == "biting" else 0
        return message_bits + memory + around

    @property
    def gate_count(self) -> int:
        """There is one choice between two paths for each state."""
        return self.code.states

    @property
    def check_count(self) -> int:
        return 0
