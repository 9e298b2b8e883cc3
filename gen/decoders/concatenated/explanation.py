"""What `show` says of a concatenated design."""

from collections import Counter
from collections.abc import Iterator

from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.gen.decoders.algebraic.explanation import describe
from majlogic.gen.decoders.concatenated.plan import ERASE_NOTHING, ConcatenatedDesign
from majlogic.gen.soft.design import what_is_certain


def _describe_code(code: ConcatenatedCode) -> Iterator[str]:
    """The outer code and the inner ones."""
    outer = code.outer
    yield f"Outer code: Reed-Solomon ({outer.n},{outer.k}), distance {outer.distance}."
    yield from (f"  {line}" for line in describe(outer))
    size = f"({code.block_bits},{code.symbol_bits})"
    if len(set(code.inner)) == 1:
        distance = code.inner_distances[0]
        yield f"Inner code: {size}, distance {distance}; top bit of the symbol first:"
        yield from (f"  {row:0{code.block_bits}b}" for row in reversed(code.inner[0]))
    else:
        counts = sorted(Counter(code.inner_distances).items())
        spread = ", ".join(f"{count} of distance {d}" for d, count in counts)
        yield f"Inner codes: {size}, one for each position: {spread}."
    if code.mask:
        yield f"Added to every block: {code.mask:0{code.block_bits}b}."


def explain(design: ConcatenatedDesign) -> Iterator[str]:
    plan = design.plan
    yield from _describe_code(design.code)
    yield ""
    if plan.soft:
        yield (
            "Each block is decoded by maximum likelihood. Its reliability is how much more the "
            "runner-up contradicts of the magnitudes."
        )
        yield (
            f"The trials erase the {', '.join(map(str, plan.erased))} least reliable blocks. Of "
            "the codewords found, the one that contradicts the least is kept."
        )
        yield from what_is_certain(design)
        return
    if plan.thresholds == (ERASE_NOTHING,):
        yield "The decoder decodes each block, and then the outer word once, without erasures."
    else:
        less = " and less its erased bits" if plan.erasures else ""
        yield (
            "The decoder decodes each block and ranks it by its reliability: the inner distance "
            f"less twice the bits that it changed{less}, or 0."
        )
        for trial, threshold in enumerate(plan.thresholds, 1):
            yield f"  Trial {trial} erases the blocks of reliability {threshold} or less."
    limit = f"2e + s <= {2 * design.correct}" if plan.erasures else f"e <= {design.correct}"
    yield f"An outer codeword is encoded again, and accepted when it changes e bits with {limit}."
    yield ""
    yield f"Why t = {design.t}:"
    yield from (f"  {argument}" for argument in design.arguments)
