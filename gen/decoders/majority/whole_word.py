"""The logic that decodes a whole word at once. Bit lists start at position 0."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from majlogic.gen.algebra import bits, linear, poly
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.builds import votes_on_message_alone
from majlogic.gen.decoders.majority.decision import decide
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.gen.design import Design
from majlogic.gen.logic.counting import count_ones
from majlogic.gen.logic.network import ZERO, Bit, Network
from majlogic.gen.logic.status import Status, status_of
from majlogic.gen.logic.trials import with_erasures_filled
from majlogic.gen.logic.words import add_mask, sums


def decoding(
    net: Network,
    design: Design[BinaryCode, MajorityPlan],
    received: Sequence[Bit],
    marks: Sequence[Bit],
) -> tuple[list[Bit], Status]:
    """The result and the status. `marks` is empty without erasures."""
    word = add_mask(net, design.code, received)
    return with_erasures_filled(net, partial(_trial, net, design), word, marks)


def _trial(
    net: Network, design: Design[BinaryCode, MajorityPlan], word: list[Bit], marks: Sequence[Bit]
) -> tuple[list[Bit], Status]:
    code, plan = design.code, design.plan
    if reencodes := votes_on_message_alone(design):
        # XORs of the corrected message find the other errors in less logic than their votes would.
        voted = _votes(net, code, plan, word, bits.positions(sum(code.readout)))
        flips = _reencode(net, code, word, voted)
    else:
        voted = _votes(net, code, plan, word, [p for p in range(code.n) if p not in code.added])
        for p, others in code.added.items():
            received = net.xor(word[q] for q in bits.positions(others | 1 << p))
            voted[p] = net.xor([received, *(voted[q] for q in bits.positions(others))])
        flips = [voted[p] for p in range(code.n)]

    corrected = [net.name(net.xor([word[p], flips[p]]), f"corrected_{p}") for p in range(code.n)]
    status = status_of(
        net,
        design,
        [] if reencodes else sums(net, corrected, list(_open_checks(code, plan))),
        count_ones(net, map(net.unless, flips, marks), design.correct),
        count_ones(net, marks if design.erasures else [], 2 * design.correct),
    )
    if design.output == "codeword":
        return add_mask(net, code, corrected), status
    return sums(net, corrected, code.readout[::-1]), status


def _reencode(net: Network, code: BinaryCode, word: list[Bit], voted: dict[int, Bit]) -> list[Bit]:
    """The flips of all positions, from those of the message."""
    places = [poly.degree(positions) for positions in reversed(code.readout)]
    if max(map(int.bit_count, code.columns)) >= 2 * net.lut - 1:
        codeword = sums(net, [net.xor([word[p], voted[p]]) for p in places], code.columns)
        return [voted.get(p) or net.xor([word[p], codeword[p]]) for p in range(code.n)]
    # Where a bit of the syndrome takes two LUTs at most, it is worked out beside the votes.
    units = [1 << p for p in places]
    checks = [linear.combine(units, column) ^ 1 << p for p, column in enumerate(code.columns)]
    flipped = sums(net, [voted[p] for p in places], code.columns)
    return list(map(net.xor, zip(sums(net, word, checks), flipped, strict=True)))


def _votes(
    net: Network, code: BinaryCode, plan: MajorityPlan, word: list[Bit], wanted: list[int]
) -> dict[int, Bit]:
    """The flip of each wanted position."""
    origins = {p: origin for p, origin in enumerate(code.root_positions) if origin is not None}
    whole = [ZERO] * code.root.n
    for p, origin in origins.items():
        whole[origin] = word[p]
    flips = [
        (plan.flips[0], origins[p]) if plan.cyclic else (plan.flips[origins[p]], 0) for p in wanted
    ]
    return dict(zip(wanted, decide(net, plan, code.root.n, whole, flips), strict=True))


def _open_checks(code: BinaryCode, plan: MajorityPlan) -> Iterator[int]:
    """The lightest checks that the result must be tested on. The others hold by construction."""
    root = code.root
    own = sorted({total.check for total in plan.sums()} - {0}, key=lambda c: (c.bit_count(), c))
    shifts = range(root.n if plan.cyclic else 1)
    wire = {origin: p for p, origin in enumerate(code.root_positions) if origin is not None}
    span = linear.Span()
    for check in chain((bits.rotate(c, s, root.n) for c in own for s in shifts), root.checks):
        if len(span) == len(wire) - code.k:
            return
        sent = [origin for origin in bits.positions(check) if origin in wire]
        if span.add(bits.from_positions(sent)) and not _always_holds(plan, sent):
            yield bits.from_positions(wire[origin] for origin in sent)


def _always_holds(plan: MajorityPlan, check: list[int]) -> bool:
    """Whether the flips mend this check whatever the gates say, as when they re-encode."""
    if plan.cyclic:
        return False
    read, tapped = bits.from_positions(check), 0
    for position in check:
        read ^= plan.flips[position].check
        tapped ^= bits.from_positions(tap.gate for tap in plan.flips[position].taps)
    return not read and not tapped
