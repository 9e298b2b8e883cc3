"""The search that chose the columns of the `secded` codes of common sizes.

    python benchmarks/columns.py [K...]

It prints the best few choices of the heaviest columns' shapes, by the depth and then the number of
4-input LUTs in the decoder. For 32 bits the first few were also placed and routed, and the second
won. The columns are now fixed, whatever it finds.
"""

from collections.abc import Iterator
from itertools import combinations, islice

import _script

from majlogic.gen import designer
from majlogic.gen.codes.families.memory import (
    SEARCHED,
    Shape,
    columns,
    secded,
    secded_checks,
    shapes,
)
from majlogic.gen.decoders.syndrome.logic import laid_out
from majlogic.gen.options import Options

MOST_TRIED = 60


def choices(k: int) -> Iterator[tuple[Shape, ...]]:
    """Those with no shape taken in part come first, and then those with the fewest shapes."""
    weight = columns(k)[-1].bit_count()
    sizes = {shape: len(each) for shape, each in shapes(secded_checks(k)).items()}
    needed = k - sum(size for shape, size in sizes.items() if sum(shape) < weight)
    heaviest = [shape for shape in sizes if sum(shape) == weight]
    sets = [each for size in range(len(heaviest)) for each in combinations(heaviest, size + 1)]
    spare = {each: sum(map(sizes.__getitem__, each)) - needed for each in sets}
    yield from (each for each in sets if not spare[each])
    for each in sets:
        for last in each:
            if 0 < spare[each] < sizes[last]:
                yield (*(shape for shape in each if shape != last), last)


def cost(k: int, heaviest: tuple[Shape, ...]) -> tuple[int, int]:
    logic = laid_out(designer.design(secded(k, heaviest, "trial"), Options()))
    return max(logic.cut(1).stages.values()) + 1, len(logic.nodes)


if __name__ == "__main__":
    parser = _script.parser(__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=list(SEARCHED), metavar="K")
    arguments = parser.parse_args()
    sizes, most = ([min(SEARCHED)], 1) if arguments.quick else (arguments.sizes, MOST_TRIED)
    for k in sizes:
        ranked = sorted((cost(k, each), each) for each in islice(choices(k), most))
        for (levels, luts), each in ranked[:4]:
            print(f"{k} data bits: {levels} levels, {luts} LUTs, {each}", flush=True)
