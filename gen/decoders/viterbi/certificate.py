"""What a Viterbi decoder is sure to do, from the weights of the paths through its trellis.

The code is linear, so a wrong path is the right one plus an error path, and the weight of the error
path is the number of sent bits in which they differ.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from majlogic.gen.algebra import poly
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.errors import InputError
from majlogic.gen.wording import counted

_UNREACHED = 1 << 24


class Certificate(NamedTuple):
    free_distance: int
    distance: int
    """A frame at a generalized distance below this is corrected, at this traceback depth."""
    is_sound: bool
    """Whether the traceback is deep enough to decode a frame that has no errors."""
    unguarded: int
    """How many of its last message bits a frame without a tail protects less."""
    spread: int
    """The most by which the metrics of a state's two predecessors differ."""

    @property
    def t(self) -> int:
        return max(self.distance - 1, 0) // 2


class _Paths(NamedTuple):
    """The least weights of the error paths of one length, from any step of the puncturing."""

    length: int
    merged: int
    """Of those that have just come back to state 0."""
    unmerged: int
    """Of those that have not."""
    margin: int
    """The least by which an unmerged one is heavier than the lightest way to the same state."""
    floor: int
    """No longer path has a smaller weight or margin than this."""


def certify(plan: ViterbiPlan) -> Certificate:
    """Raise InputError if the code is catastrophic."""
    code = plan.code
    _refuse_catastrophic(code)
    free = free_distance(code)
    # The erasures after a frame may fill the end of a traceback, and then give it no depth.
    deep = plan.traceback + 1 - plan.flush
    is_biting = code.tail == "biting"
    longest = plan.steps(code.k) if is_biting else None
    distance, is_sound = free, True
    for from_any_state in (False, True) if is_biting else (False,):
        for paths in _error_paths(code, _cycle(code), from_any_state=from_any_state):
            least = paths.margin if paths.length >= deep else _UNREACHED
            if not from_any_state or paths.length > plan.wrap:
                least = min(least, paths.merged)
            # A path that goes round a tail-biting frame meets the same errors again.
            laps, most_laps = (-(-each // code.k) for each in (paths.length, longest or 1))
            distance = min(distance, least // min(laps, most_laps))
            is_sound &= least > 0
            if paths.length == longest or paths.floor >= max(distance, 1) * most_laps:
                break
    unguarded = 0
    if code.tail == "none":
        unguarded = next(p.length for p in _error_paths(code) if p.unmerged >= distance) - 1
    spread = metric_spread(code, plan.surest)
    if spread >= 1 << plan.metric_bits - 1:
        raise InputError(f"path metrics of {plan.metric_bits} bits cannot differ by {spread}")
    return Certificate(free, distance, is_sound, unguarded, spread)


def arguments(plan: ViterbiPlan, certificate: Certificate) -> Iterator[str]:
    """The steps of the proof, a sentence each."""
    code, (free, distance, _, unguarded, spread) = plan.code, certificate
    punctured = " after puncturing" if code.is_punctured else ""
    yield "No error path stays away from state 0 at no weight, so the code is not catastrophic."
    yield f"The free distance{punctured} is {free}: two paths differ in so many bits or more."
    laps = ", for each time that it goes round the frame" if code.tail == "biting" else ""
    yield (
        f"A wrong path that has met the right one again, or outlasts a traceback of "
        f"{plan.traceback} steps, is at least {distance} heavier than a rival that has the right "
        f"bit{laps}. So it cannot win in a frame with at most {counted(certificate.t, 'error')}."
    )
    if unguarded:
        yield (
            f"With no tail, a frame's last {counted(unguarded, 'message bit')} have too few "
            "values after them to be as sure."
        )
    yield (
        f"Changing one message bit of a survivor gives a path into the other predecessor, so their "
        f"metrics differ by at most {spread}. That is less than half the range of "
        f"{plan.metric_bits} bits, so metrics that wrap round never overflow."
    )


def free_distance(code: ConvolutionalCode) -> int:
    """The least weight of a path that leaves state 0 and comes back, after puncturing."""
    least = _UNREACHED
    for paths in _error_paths(code):
        least = min(least, paths.merged)
        if paths.unmerged >= least:
            break
    return least


def metric_spread(code: ConvolutionalCode, surest: int) -> int:
    """The most by which the metrics of two states differ, if only their oldest bits do.

    Changing that bit in a path changes what the encoder's impulse response sends until then.
    """
    response = code.labels[[code.states >> age for age in range(code.memory)]]
    sent = _cycle(code)
    steps = (np.arange(len(sent))[:, None] + np.arange(code.memory)) % len(sent)
    return surest * int((sent[steps] * response).sum(axis=(1, 2)).max())


def _cycle(code: ConvolutionalCode) -> np.ndarray:
    """The outputs that are sent at each step, over a period of the steps that the decoder takes."""
    restarts = code.tail == "biting" and code.k % len(code.sent)
    return code.sent_marks(0, code.k if restarts else len(code.sent))


def _error_paths(
    code: ConvolutionalCode, sent: np.ndarray | None = None, *, from_any_state: bool = False
) -> Iterator[_Paths]:
    """The error paths of each length in turn, which start by leaving state 0 or else anywhere."""
    weights = np.array(code.sent if sent is None else sent, np.int32) @ code.labels.T
    lightest = np.full((len(weights), code.states), 0 if from_any_state else _UNREACHED, np.int32)
    lightest[:, 0] = 0
    unmerged = lightest
    for length in count(1):
        branches = np.roll(weights, 1 - length, axis=0)
        lightest = _advance(lightest, branches)
        # No error path takes the branch from state 0 to itself.
        branches[:, 0] = _UNREACHED
        unmerged = _advance(unmerged, branches)
        merged, unmerged[:, 0] = int(unmerged[:, 0].min()), _UNREACHED
        least = int(unmerged.min())
        margin = int((unmerged - lightest)[unmerged < _UNREACHED].min())
        yield _Paths(length, merged, least, margin, least - code.memory * code.outputs)


def _advance(metrics: np.ndarray, branches: np.ndarray) -> np.ndarray:
    """One step of the trellis. The register holds the old state low, and the new one high."""
    candidates = np.tile(metrics, 2) + branches
    return np.minimum(candidates[:, 0::2], candidates[:, 1::2]).clip(max=_UNREACHED)


def _refuse_catastrophic(code: ConvolutionalCode) -> None:
    consequence = "so a few channel errors could cause any number of wrong message bits"
    common = reduce(poly.gcd, code.generators)
    if common.bit_count() > 1:
        raise InputError(
            f"{code.name} is catastrophic: its generators share the factor {common:o} in octal, "
            f"{consequence}"
        )
    # A path of no weight that outlasts the number of states and phases has gone round a loop.
    paths = islice(_error_paths(code, from_any_state=True), code.states * len(code.sent) + 1)
    if not any(each.unmerged for each in paths) or free_distance(code) == 0:
        raise InputError(
            f"{code.name} is catastrophic with the puncturing {code.puncture}: a wrong message can "
            f"send the same bits as the right one for ever, {consequence}"
        )
