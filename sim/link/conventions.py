"""Finding the convention of a recording in which a link's receiver found no good frame."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

import numpy as np

from majlogic.gen import designer
from majlogic.gen.algebra import bits
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.codes.families.reed_solomon import DUAL_BASIS
from majlogic.gen.codes.link import CCSDS_RANDOMISER, LinkCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.errors import InputError
from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.options import Options
from majlogic.sim.models import model
from majlogic.sim.models.link.streams import Received, Receiver

VALUES_TRIED = 1 << 21
"""How much of a recording's start is searched."""

_DEPTHS = (1, 2, 3, 4, 5, 8)
_FRAMES_TRIED = 3
_CCSDS_FIELD = 0x187


def convention_that_fits(plan: LinkPlan, values: np.ndarray) -> str | None:
    """The changes to the command line with which most of the first frames are good."""
    code = plan.code
    blocks = list(_blocks(code.block))
    shortest = min((block for block, _ in blocks), key=lambda block: block.n)
    randomisers = dict.fromkeys([code.randomiser, CCSDS_RANDOMISER, None])
    for (inner, inner_change), differential in product(
        _inner_codes(code.convolutional), (code.differential, not code.differential)
    ):
        front = replace(code, convolutional=inner, differential=differential)
        marked = _receive(replace(front, block=shortest), plan.soft, values)
        if not marked:
            continue
        start = 0
        if code.marker:
            start = max(
                0, int((marked.starts[0] - 2 * code.marker_length) / (inner.rate if inner else 1))
            )
        for (block, block_changes), randomiser in product(blocks, randomisers):
            other = replace(front, block=block, randomiser=randomiser)
            found = _receive(other, plan.soft, values[start:][: (_FRAMES_TRIED + 1) * other.n])
            # A constant word fits every convention.
            if found and 2 * (~found.failed & (np.ptp(found.words, axis=1) > 0)).sum() >= len(
                found
            ):
                changes = [*block_changes, inner_change]
                if differential != code.differential:
                    changes.append("--differential" if differential else "no --differential")
                if randomiser != code.randomiser:
                    changes.append(f"--randomiser {'ccsds' if randomiser else 'none'}")
                return " and ".join(change for change in changes if change) or None
    return None


def _receive(code: LinkCode, soft: int | None, values: np.ndarray) -> Received | None:
    """The frames whose markers are beyond doubt, or None if there is no such link."""
    with suppress(InputError):
        plan = designer.design(code, Options(soft=soft, optimize="area")).plan
        assert isinstance(plan, LinkPlan)
        if found := plan.correlation:
            plan = replace(plan, correlation=replace(found, found=found.sure or 0))
        if search := plan.search:
            plan = replace(plan, search=replace(search, errors=search.errors // 3))
        return Receiver(plan, model(plan.block)).push(values, ends=True)
    return None


def _inner_codes(code: ConvolutionalCode | None) -> Iterator[tuple[ConvolutionalCode | None, str]]:
    """The code, and those with its generators in the other order, inverted or read backwards."""
    yield code, ""
    if not code:
        return
    backwards = tuple(bits.reverse(each, code.constraint_length) for each in code.generators)
    inversions = [code.inverted, (False,) * code.outputs, (*[False] * (code.outputs - 1), True)]
    seen = {(code.generators, tuple(flag ^ code.inverted[0] for flag in code.inverted))}
    for taps, order, flags in product((code.generators, backwards), (1, -1), inversions):
        generators, inverted = taps[::order], flags[::order]
        # Inverting every output only changes the polarity, which the receiver finds by itself.
        if (key := (generators, tuple(flag ^ inverted[0] for flag in inverted))) not in seen:
            seen.add(key)
            outputs = zip(generators, inverted, strict=True)
            name = "conv" + "".join(f"-{g:o}n" if flag else f"-{g:o}" for g, flag in outputs)
            punctured = f" --puncture {code.puncture}" if code.is_punctured else ""
            other = replace(code, generators=generators, inverted=inverted)
            yield other, f"--convolutional {name}{punctured}"


def _blocks(code: Code) -> Iterator[tuple[Code, list[str]]]:
    """The code and, for Reed-Solomon, those of another depth or in the other basis of CCSDS."""
    yield code, []
    if not isinstance(code, ReedSolomonCode) or code.mask:
        return
    bases = {code.basis: ""}
    if code.field.polynomial == _CCSDS_FIELD:
        dual = "the dual basis of ccsds-tm"
        bases = {DUAL_BASIS: dual, (): "the conventional basis of ccsds-rs"} | bases
    for (basis, name), depth in product(bases.items(), dict.fromkeys([code.interleave, *_DEPTHS])):
        changes = [name, f"--interleave {depth}" if depth != code.interleave else ""]
        if any(changes):
            one = replace(code.codeword, basis=basis, defaults=())
            yield one.adjusted(Options(interleave=depth)), changes
