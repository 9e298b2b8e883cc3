"""Showing that the message drops out of a claim, so that the zero message stands for all.

A gate has a *slope* if its value is what it would be for the zero message, plus a fixed sum of the
message's bits. Every check sum has the slope 0, and so has whatever is made of check sums alone.
"""

from collections.abc import Sequence

from majlogic.formal.enumeration import assignments
from majlogic.formal.graph import MUX, VARIABLE, XOR, Cone, Graph
from majlogic.formal.logic import Bits
from majlogic.gen.algebra import bits, linear

_MOST_INPUTS = 8
_MOST_GATES = 64


def cancels(graph: Graph, root: int, message: Sequence[int]) -> bool:
    """Return True only if the root does not depend on these variables."""
    slopes = {0: 0} | {each: 1 << index for index, each in enumerate(message)}
    for literal in graph.behind([root]):
        kind = graph.kind(literal)
        given = [slopes.get(each & ~1, -1) for each in graph.operands(literal)]
        if kind == VARIABLE or not any(given):
            slopes.setdefault(literal, 0)
        elif kind == XOR and -1 not in given:
            slopes[literal] = given[0] ^ given[1]
        elif kind == MUX and given[0] == 0 and given[1] == given[2] != -1:
            slopes[literal] = given[1]
        elif len(cone := Cone(graph, [literal], slopes.__contains__)) > _MOST_GATES:
            return False
        elif (slope := _from_table(cone, [slopes[leaf] for leaf in cone.leaves])) is not None:
            slopes[literal] = slope
    return slopes.get(root & ~1) == 0


def _from_table(cone: Cone, slopes: list[int]) -> int | None:
    """Find a slope from a gate's truth table, since a LUT may hide a sum in other gates."""
    if len(slopes) > _MOST_INPUTS:
        return None
    ((rows, columns),) = assignments(cone.leaves, 1 << _MOST_INPUTS)
    logic, inputs = Bits(rows), list(columns.values())
    (table,) = cone.run(logic, inputs)
    turns = {0: 0}
    slope = 0
    for bit, turned in enumerate(linear.transpose(slopes, max(slopes).bit_length())):
        if turned not in turns:
            flipped = (each ^ logic.one * (turned >> i & 1) for i, each in enumerate(inputs))
            turns[turned] = table ^ cone.run(logic, flipped)[0]
        if turns[turned] not in (0, logic.one):
            return None
        slope |= bits.ones(turns[turned] & 1) << bit
    return slope
