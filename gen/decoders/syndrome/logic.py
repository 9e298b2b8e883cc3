"""The logic that corrects one error in a whole word. Bit lists start at position 0."""

from collections.abc import Sequence

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.syndrome.plan import FEW_CHECKS, SyndromeDesign
from majlogic.gen.decoders.syndrome.planner import predecoded_groups
from majlogic.gen.logic.membership import is_among
from majlogic.gen.logic.network import ONE, ZERO, Bit, Network
from majlogic.gen.logic.pipeline import Pipeline
from majlogic.gen.logic.status import Status
from majlogic.gen.logic.syndrome import shallow_sums
from majlogic.gen.logic.words import add_mask, sums


def decoding(
    net: Network, design: SyndromeDesign, received: Sequence[Bit], marks: Sequence[Bit] = ()
) -> tuple[list[Bit], Status]:
    """The result and the status. This decoder takes no erasures, so `marks` is empty."""
    code, plan = design.code, design.plan
    word = add_mask(net, code, received)
    few = len(plan.checks) <= FEW_CHECKS
    checked = (shallow_sums if few else sums)(net, word, plan.checks)
    syndrome = [net.name(bit, f"check_{index}") for index, bit in enumerate(checked)]
    corrected, status = word, Status(net.any(syndrome), [ZERO])
    if design.correct:
        flips = _flips(net, design, syndrome)
        corrected = [
            net.name(net.xor([word[p], flips[p]]), f"corrected_{p}") for p in range(code.n)
        ]
        if few:
            single = is_among(net, syndrome, set(plan.columns))
            status = Status(net.invert(is_among(net, syndrome, {0, *plan.columns})), [single])
        else:
            # Each position compares the whole syndrome, so a flip shows that it is a column.
            single = net.any(flips)
            status = Status(net.unless(status.failed, single), [single])
    if design.output == "codeword":
        return add_mask(net, code, corrected), status
    return sums(net, corrected, code.readout[::-1]), status


def laid_out(design: SyndromeDesign) -> Pipeline:
    """The decoder's LUTs, to be counted or cut into stages."""
    net = Network(design.target.lut_inputs)
    result, status = decoding(net, design, net.inputs(design.code.n))
    return Pipeline(net, result, [status.failed, *status.errors])


def _flips(net: Network, design: SyndromeDesign, syndrome: list[Bit]) -> list[Bit]:
    groups = predecoded_groups(len(syndrome), net.lut)
    matches: dict[tuple[int, int], Bit] = {(0, 0): ONE}

    def match(compared: int, column: int) -> Bit:
        if (key := (compared, column & compared)) not in matches:
            matches[key] = net.all(
                syndrome[i] if column >> i & 1 else net.invert(syndrome[i])
                for i in bits.positions(compared)
            )
        return matches[key]

    return [
        match(compared, column)
        if compared.bit_count() < net.lut
        else net.all(match(compared & group, column) for group in groups)
        for compared, column in zip(design.plan.compared, design.plan.columns, strict=True)
    ]
