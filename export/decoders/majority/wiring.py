"""Which register stages a binary decoder's checks read, for the bit that leads a beat."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.plan import Gate, MajorityDesign, MajorityPlan, Sum, Tap, Vote
from majlogic.hdl.decoders.majority.trial import Trial


class Wired(NamedTuple):
    """The XOR of some stages of the register and of some earlier gates."""

    places: int
    gates: tuple[str, ...]


@dataclass(frozen=True)
class Voter:
    name: str
    gate: Gate
    inputs: tuple[Wired, ...]

    def score(self, values: Sequence[int]) -> int:
        if isinstance(self.gate, Vote):
            return sum(v * weight for v, weight in zip(values, self.gate.all_weights, strict=True))
        rest = iter(values)
        return sum(
            subcode.scores[sum(next(rest) << bit for bit in range(len(subcode.sums)))]
            for subcode in self.gate.subcodes
        )


@dataclass(frozen=True)
class Stage:
    """A register, and the votes that are taken on it."""

    register: str
    size: int
    voters: tuple[Voter, ...]
    output: Wired

    @property
    def direct(self) -> bool:
        """Whether the output is that of one gate, with nothing added."""
        return not self.output.places and len(self.output.gates) == 1

    def read(self, register: int) -> tuple[list[list[int]], int]:
        """The inputs of each voter, and the output, while the register holds this."""
        fired: dict[str, bool] = {}

        def value(wired: Wired) -> int:
            return (bits.parity(wired.places & register) + sum(fired[g] for g in wired.gates)) % 2

        inputs = []
        for voter in self.voters:
            inputs.append([value(wired) for wired in voter.inputs])
            fired[voter.name] = voter.score(inputs[-1]) >= voter.gate.threshold
        return inputs, value(self.output)


def whole_word(design: MajorityDesign, position: int) -> Stage:
    """The votes on one position of the root code, in the forms that decide all at once."""
    plan, n = design.plan, design.code.root.n
    wanted = (plan.flips[0], position) if plan.cyclic else (plan.flips[position], 0)
    return Stage("word", n, *_wire(plan, n, n, *wanted, stored=None))


def stages(design: MajorityDesign, trial: Trial) -> list[Stage]:
    """The stages of a Type I or II decoder: one, and one more for each gate that is stored."""
    plan, n = design.plan, design.code.root.n
    return [
        Stage(
            register.name.removeprefix(trial.name),
            len(register),
            *_wire(plan, n, len(register), *wanted, stored=stored),
        )
        for (register, wanted, *_), stored in zip(trial.probes, [None, *plan.stored], strict=True)
    ]


def _wire(
    plan: MajorityPlan, n: int, size: int, wanted: Sum, shift: int, *, stored: int | None
) -> tuple[tuple[Voter, ...], Wired]:
    """Wire the votes to a register that holds the word, its syndrome, or the gate `stored`."""
    pending: list[Tap] = []

    def name(tap: Tap) -> str:
        offset = (tap.shift - shift) % n
        return f"g{tap.gate}@{offset}" if offset else f"g{tap.gate}"

    def wire_sum(total: Sum, at: int) -> Wired:
        places = total.check | bits.from_positions(s for gate, s in total.taps if gate == stored)
        taps = [Tap(gate, (s + at) % n) for gate, s in total.taps if gate != stored]
        pending.extend(taps)
        return Wired(bits.rotate(places, at, n) & bits.ones(size), tuple(map(name, taps)))

    output = wire_sum(wanted, shift)
    voters: dict[Tap, Voter] = {}
    while pending:
        if (tap := pending.pop()) not in voters:
            gate = plan.gates[tap.gate]
            voters[tap] = Voter(name(tap), gate, tuple(wire_sum(s, tap.shift) for s in gate.sums))
    return tuple(voters[tap] for tap in sorted(voters)), output
