"""The widths and the scaling of layered min-sum, by a rule that knows no particular code.

The input is brought to 4, 5 or 6 bits. A message is then the least magnitude less an offset of an
eighth of a clean value, and at least 1. The offset never takes more than half: at 4 bits the small
magnitudes carry much of what is known, and a code of high rate fails without them. A check keeps
magnitudes as levels that are one bit narrower than the input. The top level stands for all that lie
past the input's range, and counts for 9/8 of that range. Any less gives an error floor, since a
bit with few checks could not be turned round from the largest wrong value.
"""

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.decoders.layered.plan import Arithmetic

_WIDEST = 6
"""More bits of input gain nothing that can be measured, and are rounded away."""


def arithmetic(code: SparseCode, soft: int | None) -> Arithmetic:
    """The arithmetic for soft values of so many bits, or for hard decisions."""
    bits = soft if soft and soft >= 4 else 5
    # Punctured bits start from zero, so their checks pass on many small magnitudes.
    bits = min(bits + 1 if code.punctured and soft and soft >= 4 else bits, _WIDEST)
    span = 1 << bits - 1
    offset = max(span // 16, 1)
    levels = (*(max(size - offset, (size + 1) // 2) for size in range(span)), span - 1)
    messages = (*range(span - 1), span + span // 8)
    channel = _channel(soft or 2, span)
    weights = code.matrix.column_weights
    largest, known = channel[-1] + int(weights.max()) * messages[-1], 0
    if code.shortened:
        blocks = [column // code.matrix.circulant for column in code.shortened]
        against = int(weights[blocks].max()) * messages[-1]
        known = 1 << against.bit_length()
        largest = max(largest, known + against)
    return Arithmetic(
        channel=channel,
        levels=levels,
        messages=messages,
        known=known,
        sum_bits=largest.bit_length() + 1,
    )


def _channel(soft: int, span: int) -> tuple[int, ...]:
    """No magnitude but 0 becomes 0, so that every hard decision stays as it is."""
    sizes = range(1 << soft - 1)
    if len(sizes) <= span:
        # A coarse input leaves room above its largest value, for messages that outvote it.
        gain = span // (len(sizes) + 1 if soft < 4 else len(sizes))
        return tuple(size * gain for size in sizes)
    step = len(sizes) // span
    return (0, *(min(max((size + (step - 1) // 2) // step, 1), span - 1) for size in sizes[1:]))
