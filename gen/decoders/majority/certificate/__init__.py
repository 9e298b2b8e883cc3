"""The only source of t: a check of a plan against its code that trusts no planner.

Every input of a gate is the parity of the errors over some positions, provided that the gates
before it are right. So each gate is judged alone, and the plan corrects as many errors as its
weakest gate withstands.
"""

from collections import Counter
from dataclasses import dataclass

from majlogic.gen.algebra import bits, linear
from majlogic.gen.algebra.patterns import readings
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.certificate.gates import errors_withstood
from majlogic.gen.decoders.majority.plan import MajorityPlan, Sum, Vote
from majlogic.gen.errors import ToolError
from majlogic.gen.wording import counted


@dataclass(frozen=True)
class Certificate:
    t: int
    arguments: tuple[str, ...]
    """The reasoning, with a sentence for each step."""


def certify(code: BinaryCode, plan: MajorityPlan) -> Certificate:
    """How many errors the plan always corrects. Raises ToolError if it does not fit the code."""
    root, decided = code.root, 0b11 if plan.lock else 0b1
    arguments = [*_parent(code), _checks(root, plan)]

    verdicts: Counter[tuple[int, str]] = Counter()
    for index, gate in enumerate(plan.gates):
        require(not isinstance(gate, Vote) or min(gate.all_weights) > 0, "a weight is not positive")
        meanings = [meaning(total, plan, root.n, index) for total in gate.sums]
        verdicts[errors_withstood(gate, meanings, root.n, 1 << root.n - root.k)] += 1
    for (t, reason), count in verdicts.items():
        subject = "1 gate" if count == 1 else f"Each of {count:,} gates"
        arguments.append(f"{subject} is right under any {counted(t, 'error')}: {reason}.")
    t = min((t for t, _ in verdicts), default=0)

    for position, flip in enumerate(plan.flips):
        found = meaning(flip, plan, root.n, len(plan.gates))
        require(found == decided << position, f"position {position} is flipped by another's error")
    if plan.passes:
        arguments.append(_passes(plan))
    if plan.lock:
        arguments.append(_trap(code, plan, t))
    return Certificate(t, tuple(arguments))


def meaning(total: Sum, plan: MajorityPlan, n: int, earlier: int) -> int:
    """The positions whose errors a sum adds up, if the `earlier` first gates are right."""
    positions = total.check
    for gate, shift in total.taps:
        require(0 <= gate < earlier, "a gate is read before it is decided")
        require(plan.cyclic or not shift, "a gate is shifted in a plan that is not cyclic")
        positions ^= bits.rotate(plan.gates[gate].target, shift, n)
    return positions


def require(holds: bool, fault: str) -> None:
    if not holds:
        raise ToolError(f"the certificate refuses the plan: {fault}")


def _checks(code: BinaryCode, plan: MajorityPlan) -> str:
    checks = {total.check for total in plan.sums()} - {0}
    require(all(map(code.is_check, checks)), "a check is not in the dual code")
    sentence = f"Each of the {len(checks):,} checks is zero on every codeword"
    if not plan.cyclic:
        require(len(plan.flips) == code.n, "a position is never decided")
        return f"{sentence}."
    span = linear.Span(code.rows)
    require(all(bits.rotate(row, 1, code.n) in span for row in code.rows), "the code is not cyclic")
    return f"{sentence}, and the code is cyclic, so one position stands for all."


def _parent(code: BinaryCode) -> list[str]:
    """Show that each word, less its added positions and with zeros put back, is the parent's."""
    if not code.parent:
        return []
    parent = code.parent
    sent = {origin: p for p, origin in enumerate(code.origins) if origin is not None}
    require(len(sent) + len(code.added) == code.n, "two positions are one of the parent's")
    columns = [code.columns[sent[p]] if p in sent else 0 for p in range(parent.n)]
    words = linear.transpose(columns, code.k)
    span = linear.Span(parent.rows)
    require(all(word in span for word in words), "a codeword is not in the parent code")
    require(len(linear.Span(words)) == code.k, "two messages are one word of the parent")
    left_out = linear.Span(parent.columns[p] for p in range(parent.n) if p not in sent)
    require(parent.k - len(left_out) == code.k, "the parent has words that the code lacks")
    for position, others in code.added.items():
        require(code.is_check(others | 1 << position), "an added bit does not follow from the rest")
    return [f"Every codeword is one of {parent.name}, which is decoded in its place."]


def _passes(plan: MajorityPlan) -> str:
    """Show that the earlier passes, at higher thresholds, do no harm."""
    gate = plan.gates[0]
    require(len(plan.gates) == 1 and plan.cyclic, "passes need one cyclic gate")
    require(isinstance(gate, Vote), "passes need a plain vote")
    require(min(plan.passes) == gate.threshold, "the lowest pass is not the gate's threshold")
    return (
        f"No pass has a threshold below {gate.threshold}, so none adds an error, and the one at "
        f"{gate.threshold} removes all that are left."
    )


def _trap(code: BinaryCode, plan: MajorityPlan, t: int) -> str:
    """Try the trap on every pattern of up to t errors."""
    require(plan.cyclic and not code.parent, "a trap needs the cyclic code itself")
    errors = readings([1 << p for p in range(code.n)], code.n, t)
    require(len(errors) == 1 << code.n - code.k, "a trap needs a perfect code")
    message = sum(code.readout)
    for pattern in errors.tolist():
        run = error = 0
        for p in reversed(range(code.n)):
            step = pattern[p] ^ pattern[(p + 1) % code.n]
            if run >= plan.lock:
                error ^= step
            else:
                run = 0 if step else run + 1
            require(error == pattern[p] or not message >> p & 1, "the trap can lock too late")
    return f"The trap was tried on all {len(errors):,} patterns, and locks before any wrong bit."
