"""Sequential reduction beside the conventional decoder, since checks alone hide its cost."""

from collections.abc import Iterator
from math import ceil

from majlogic.gen.decoders.majority.plan import MajorityDesign, Vote
from majlogic.gen.decoders.majority.planners import multi_step


def beside_conventional(design: MajorityDesign) -> Iterator[str]:
    """A table of both decoders' gates, checks and unshared two-input XORs, for one bit a clock."""
    plan, root = design.plan, design.code.root
    xors = sum(max(s.check.bit_count() + len(s.taps) - 1, 0) for s in plan.sums())
    passes = len(plan.stored) + 1
    rows = {"scr": (plan.gate_count, plan.check_count, xors, passes, passes * root.n)}
    first = plan.gates[0]
    if isinstance(first, Vote) and (tree := multi_step.size(root)):
        # A tree's checks are flats of the same dimension as those of the first stage.
        weight = sum(total.check.bit_count() for total in first.inputs) / len(first.inputs)
        rows["multi-step"] = (*tree, ceil(tree[1] * (weight - 1)), 1, root.n)
    yield f"{'':12}" + "".join(f"{h:>12}" for h in ("gates", "checks", "XORs", "buffers", "clocks"))
    for method, figures in rows.items():
        yield f"{method:12}" + "".join(f"{figure:12,}" for figure in figures)
    yield f"A buffer holds {root.n} bits; the clocks are those that decode a word once it is in."
