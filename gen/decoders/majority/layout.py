"""How a word of a cyclic code lies in the beats of a serial core, and in its registers."""

from collections.abc import Sequence
from dataclasses import dataclass

from majlogic.gen.algebra import poly
from majlogic.gen.codes.cyclic_order import Beats
from majlogic.gen.decoders.majority.decision import Shifted, decide
from majlogic.gen.decoders.majority.plan import MajorityDesign, MajorityPlan, Sum, Tap
from majlogic.gen.logic.network import Bit, Network
from majlogic.gen.target import Target


@dataclass(frozen=True)
class Layout(Beats):
    """A register holds the word modulo `modulus`, and is multiplied by x^width on each clock.

    So the beat that is being decided always lies in the same places.
    """

    plan: MajorityPlan
    form: str
    target: Target

    @classmethod
    def of(cls, design: MajorityDesign) -> "Layout":
        return cls(design.code, design.width, design.plan, design.form, design.target)

    @property
    def modulus(self) -> int:
        """The register's modulus: the generator in Type I, and x^n + 1 in Type II."""
        return self.generator if self.form == "type1" else poly.cycle(self.period)

    @property
    def first_place(self) -> int:
        """Where lane 0 of the first beat lies in a register that has just taken the last."""
        return (self.beats - 1) * self.width

    @property
    def turn(self) -> int:
        """The clocks that a stage of sequential reduction takes to go round its ring."""
        return -(-self.period // self.width)

    @property
    def stage_lanes(self) -> int:
        """The places that a stage of reduction must decide each clock to keep up with the beats."""
        return -(-self.period // self.beats)

    def final_place(self, *, overlapped: bool) -> int:
        """Where lane 0 of the first beat lies in the last ring, which each stage turns further."""
        if overlapped:
            turned = (self.beats - 1) * self.stage_lanes
        else:
            turned = max(self.beats, self.turn) * self.width
        return self.first_place + len(self.plan.stored) * turned

    def leading_place(self, pipeline: int) -> int:
        """Where the first bit must lie in a syndrome register that is to see its own corrections.

        The bit then reaches the stage below the top as its flip leaves the pipeline.
        """
        return (poly.degree(self.generator) - 2 - pipeline) % self.period

    def flips(self, place: int) -> list[Shifted]:
        """The sum that decides each lane, when lane 0 lies at this place."""
        lanes = range(self.uncoded if self.beats == 1 else 0, self.width)
        unused = [(Sum(), 0)] * lanes.start
        return unused + [(self.plan.flips[0], place + lane) for lane in lanes]

    def stage(self, index: int, lanes: int) -> list[Shifted]:
        """The sums that a stage of sequential reduction stores for its lowest places."""
        return [(Sum(taps=(Tap(self.plan.stored[index]),)), place) for place in range(lanes)]

    def decide(
        self, net: Network, register: Sequence[Bit], stage: int, wanted: Sequence[Shifted]
    ) -> list[Bit]:
        """The logic of a stage's sums.

        Stage 0 reads the word's register, and others the last ring.
        """
        stored = self.plan.stored[stage - 1] if stage else None
        return decide(net, self.plan, self.period, register, wanted, stored=stored)
