"""Filling each LUT, by taking in the functions that it reads."""

from collections import Counter
from collections.abc import Sequence

from majlogic.gen.logic.network import PARITY, Bit, Network, Node, number

_FEW = 3
"""The most readers that a function is copied into. More copies would load its inputs."""


def pack_luts(net: Network, outputs: Sequence[Bit]) -> dict[Bit, Node]:
    """The functions behind the outputs, merged into full LUTs.

    They keep their numbers and order.
    """
    nodes = {bit: net.nodes[bit] for bit in net.cone(outputs)}
    readers = Counter(outputs)
    for node in nodes.values():
        readers.update(node.inputs)
    for bit in list(nodes):
        for inner in sorted(nodes[bit].inputs, key=lambda b: -net.depths[b]):
            if inner not in nodes or (readers[inner] > _FEW and len(nodes[inner].inputs) > 1):
                continue
            inputs = {*nodes[bit].inputs, *nodes[inner].inputs} - {inner}
            if len(inputs) <= net.lut:
                readers.subtract(nodes[bit].inputs)
                nodes[bit] = _compose(nodes[bit], inner, nodes[inner], tuple(sorted(inputs)))
                readers.update(inputs)
                if not readers[inner]:
                    readers.subtract(nodes.pop(inner).inputs)
    return nodes


def _compose(outer: Node, bit: Bit, inner: Node, inputs: tuple[Bit, ...]) -> Node:
    table = 0
    for row in range(1 << len(inputs)):
        values = {source: row >> place & 1 for place, source in enumerate(inputs)}
        values[bit] = _output(inner, values)
        table |= _output(outer, values) << row
    return Node(inputs, table)


def _output(node: Node, values: dict[Bit, int]) -> int:
    row = number(values[source] for source in node.inputs)
    return (row.bit_count() if node.table == PARITY else node.table >> row) & 1
