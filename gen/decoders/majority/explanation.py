"""What `show` says of a binary design."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from majlogic.gen.algebra import bits, poly
from majlogic.gen.codes.distance import distance, shortfall
from majlogic.gen.decoders.majority.builds import deciding_place
from majlogic.gen.decoders.majority.comparison import beside_conventional
from majlogic.gen.decoders.majority.plan import (
    Gate,
    MajorityDesign,
    SubcodeVote,
    Sum,
    Vote,
)
from majlogic.gen.decoders.majority.planners import common_symbol
from majlogic.gen.decoders.majority.size import ensure_buildable
from majlogic.gen.errors import InputError
from majlogic.gen.wording import counted

_MOST_GATES = 12
_MOST_SUMS = 66
_MOST_TERMS = 40


def explain(design: MajorityDesign) -> Iterator[str]:
    """The code, its gates as the block diagram draws them, and why they correct t errors."""
    code, plan = design.code, design.plan
    if code.root.polynomial:
        parent = f" of {code.root.name}" if code.parent else ""
        terms = poly.text(code.root.polynomial).split("+")
        yield f"Generator{parent}: {_abridge(terms, '+')}"
    if code.mask:
        yield f"Mask, added to every word: {code.mask:#x}"
    bound, exact = distance(code)
    yield f"Minimum distance: {bound}" if exact else f"Minimum distance: at least {bound}"
    if sentence := shortfall(code, design.t):
        yield f"{sentence}."
    yield ""
    if not design.t:
        yield "The decoder changes no bit. It only flags the words that are not codewords."
        return
    # Passes sum their checks as many beats ahead as the pipeline is long.
    ahead = design.pipeline * design.width if plan.passes else 0
    wiring = _Wiring(design, (deciding_place(design) + ahead) % code.root.n)
    yield from wiring.legend()
    yield from wiring.gates()
    if plan.passes:
        yield f"The passes have the thresholds {', '.join(map(str, plan.passes))}."
    if plan.lock:
        yield f"After {counted(plan.lock, 'zero')} of g0 in a row, its running sum is the error."
    elif plan.cyclic:
        yield wiring.flip()
    if plan.method == "common-symbol":
        yield from _partitions(design)
    if plan.method == "scr":
        yield from ("", *beside_conventional(design))
    yield from ("", f"Why t = {design.t}:")
    yield from (f"  {argument}" for argument in design.arguments)
    try:
        ensure_buildable(design)
    except InputError as refusal:
        yield from ("", f"Too large to build: {refusal}.")


@dataclass(frozen=True)
class _Wiring:
    """A plan's gates on the stages of the registers that the core has."""

    design: MajorityDesign
    place: int
    """Where the bit that is decided lies."""

    def legend(self) -> Iterator[str]:
        code, form, stored = self.design.code, self.design.form, self.design.plan.stored
        if form not in ("type1", "type2"):
            yield (
                f"r[p] is the received bit at position p, and e[p] its error; "
                f"{self.place} is sent first."
            )
            if stored:
                yield "g0@s is gate g0 with each of its positions moved up by s."
            return
        if form == "type1":
            yield "s[i] is stage i of the syndrome register: the word r(x) modulo the generator."
            yield "r[p] is the word's coefficient of x^p, and e[p] its error."
        else:
            yield "r[p] is stage p of the register that holds the word, and e[p] its error."
        yield (
            f"The word turns round its {code.root.n} places, and "
            f"{'each bit' if self.design.width == 1 else 'the first bit of each beat'} "
            f"is decided at {self.place}."
        )
        if stored:
            yield "g0@s is stage s of the ring that g0 fills: g0 with its positions moved up by s."

    def gates(self) -> Iterator[str]:
        gates = self.design.plan.gates
        for index, gate in enumerate(gates[:_MOST_GATES]):
            shift = self._shift(index)
            target = _abridge(self._terms("e", gate.target, shift))
            yield f"g{index} estimates {target}: {_rule(gate)}"
            if index and isinstance(gate, SubcodeVote) and gate.sums == gates[0].sums:
                yield "  the same sums as g0"
            else:
                for label, total in islice(_inputs(gate), _MOST_SUMS):
                    yield f"  {label}{self._sum(total, shift)}"
                if len(gate.sums) > _MOST_SUMS:
                    yield f"  and {len(gate.sums) - _MOST_SUMS:,} more"
            if reading := _only_reading(gate):
                yield f"  it fires when they read {reading}"
        if len(gates) > _MOST_GATES:
            yield f"and {len(gates) - _MOST_GATES:,} more gates"

    def flip(self) -> str:
        """The sentence that says what corrects one position, in a plan that is the same for all."""
        total = self._sum(self.design.plan.flips[0], self.place)
        return f"Flip r[{self.place}] by {total}, and the others likewise."

    def _shift(self, gate: int) -> int:
        """The shift at which a gate is wired: 0 if it fills a ring, and else the decided bit's."""
        plan = self.design.plan
        fills_a_ring = self.design.form == "type2" and gate in plan.stored
        return self.place if plan.cyclic and not fills_a_ring else 0

    def _terms(
        self, letter: str, positions: int, shift: int, below: int | None = None
    ) -> list[str]:
        n = self.design.code.root.n
        kept = bits.rotate(positions, shift, n) & bits.ones(below or n)
        return [f"{letter}[{p}]" for p in bits.positions(kept)]

    def _sum(self, total: Sum, shift: int) -> str:
        root = self.design.code.root
        taps = sorted((g, (s + shift - self._shift(g)) % root.n) for g, s in total.taps)
        stored = self.design.plan.stored
        gates = [f"g{g}@{s}" if g in stored else f"g{g}" for g, s in taps]
        if self.design.form != "type1":
            return _abridge(self._terms("r", total.check, shift) + gates) or "0"
        # A check reads the same on the syndrome as on the word, and the syndrome has no high terms.
        tapped = _abridge(self._terms("s", total.check, shift, root.n - root.k) + gates) or "0"
        if gates or not total.check:
            return tapped
        return f"{tapped} = {_abridge(self._terms('e', total.check, shift))}"


def _rule(gate: Gate) -> str:
    if not isinstance(gate, Vote):
        return (
            f"1 when the scores of {len(gate.subcodes)} subcodes add up to {gate.threshold} or more"
        )
    if gate.weights:
        return f"1 when the weights of the true sums add up to {gate.threshold} or more"
    return f"1 when at least {gate.threshold} of these {len(gate.inputs)} sums are"


def _only_reading(gate: Gate) -> str:
    """The values of a gate's sums, subcode by subcode, if it fires on no others."""
    if isinstance(gate, Vote) or gate.threshold != len(gate.subcodes):
        return ""
    if any(sum(subcode.scores) != 1 for subcode in gate.subcodes):
        return ""
    return " ".join(f"{c.scores.index(1):0{len(c.sums)}b}"[::-1] for c in gate.subcodes)


def _inputs(gate: Gate) -> Iterator[tuple[str, Sum]]:
    """The lines that give each of a gate's sums after its label."""
    if isinstance(gate, Vote):
        for total, weight in zip(gate.inputs, gate.all_weights, strict=True):
            yield (f"weight {weight}: " if gate.weights else ""), total
    else:
        for number, subcode in enumerate(gate.subcodes, 1):
            yield from ((f"subcode {number}: ", total) for total in subcode.sums)


def _abridge(terms: list[str], joint: str = " + ") -> str:
    if len(terms) <= _MOST_TERMS:
        return joint.join(terms)
    return f"{joint.join([*terms[: _MOST_TERMS - 1], '...', terms[-1]])} ({len(terms):,} terms)"


def _partitions(design: MajorityDesign) -> Iterator[str]:
    root = design.code.root
    if found := common_symbol.partitions(root):
        chosen = common_symbol.chosen_partition(root, design.options.partition)
        yield from ("", "Partitions, for --partition:")
        for number, partition in enumerate(found, 1):
            yield f"  {number}: {partition}" + (" (in use)" if number == chosen else "")
