"""What `show` says of a real-number design."""

from collections.abc import Iterator

import numpy as np

from majlogic.gen.codes.code import Alphabet
from majlogic.gen.decoders.real.certificate import RealDesign
from majlogic.gen.decoders.real.plan import Check

_CHECKS_SHOWN = 16


def explain(design: RealDesign) -> Iterator[str]:
    for part in (_code, _votes, _guarantee):
        yield from part(design)
        yield ""
    yield from _noise(design)


def _code(design: RealDesign) -> Iterator[str]:
    code = design.code
    yield f"Order {code.r}, minimum distance {code.distance}."
    yield f"Message samples a0 to a{code.k - 1}: {_range(code.message_alphabet)}."
    yield f"Word samples v0 to v{code.n - 1}: {_range(code.alphabet)}."
    yield "A codeword is the sum of these rows, each times its message sample:"
    for index, row in enumerate(code.matrix):
        yield f"  {f'a{index}':>3}  {''.join(np.array(list('-0+'))[row + 1])}"


def _votes(design: RealDesign) -> Iterator[str]:
    rule = {"median": "lower median", "plurality": "most frequent value"}[design.method]
    yield f"Each sample, the last first, is the {rule} of its checks."
    yield "Its row is subtracted from the word before the next vote. The first vote:"
    vote = design.plan.votes[0]
    for check in vote.checks[:_CHECKS_SHOWN]:
        yield f"  a{vote.row} = {_sum(check)}"
    if len(vote.checks) > _CHECKS_SHOWN:
        yield f"  and {len(vote.checks) - _CHECKS_SHOWN} more"


def _guarantee(design: RealDesign) -> Iterator[str]:
    fewest = min(len(vote.checks) for vote in design.plan.votes)
    yield f"Each vote has {fewest} checks or more, and no two of them share a position."
    yield f"So errors of any size in t = {design.t} samples leave more than half of them right."
    if design.plan.certificate.reach > design.t:
        yield (
            f"Without noise, up to {design.plan.certificate.reach} errors are corrected if no "
            "two are of the same size."
        )
    tie = ", or if a vote is tied" if design.method == "plurality" else ""
    yield f"A word fails if the number of changed samples is above {design.correct}{tie}."


def _noise(design: RealDesign) -> Iterator[str]:
    code, certificate = design.code, design.plan.certificate
    if not certificate.noise:
        yield "With --noise 0 the result is exact (bound 0), and any difference is a change."
        return
    yield (
        f"With noise of at most {certificate.noise} in each sample, and t errors, "
        "each message sample is off by at most its bound:"
    )
    for row in range(code.k):
        threshold = (
            f"  threshold {certificate.thresholds[row]}" if design.method == "plurality" else ""
        )
        yield f"  {f'a{row}':>3}  bound {certificate.bounds[row]}{threshold}"
    yield f"Each sample of the re-encoded result is off by at most {certificate.codeword_bound}."
    yield (
        "A received sample counts as changed if it differs from the re-encoded result by more "
        f"than {certificate.tolerance}."
    )
    if max(certificate.bounds) >= len(code.message_alphabet.values) - 1:
        yield (
            "Warning: a bound spans the whole range of a sample, so it promises nothing and the "
            "status tells little. Raise --bits, lower --noise, or take a code of lower order."
        )


def _range(alphabet: Alphabet) -> str:
    return f"{alphabet.bits} bits, {alphabet.values[0]} to {alphabet.values[-1]}"


def _sum(check: Check) -> str:
    text = " ".join(f"{'+' if sign > 0 else '-'} v{position}" for position, sign in check)
    return text.removeprefix("+ ")
