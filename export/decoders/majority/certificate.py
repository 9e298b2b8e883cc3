"""The facts behind a binary design's t: the code, and the plan itself."""

from typing import Any

from majlogic.gen.decoders.majority.plan import Gate, MajorityDesign, Sum, Vote


def facts(design: MajorityDesign) -> dict[str, Any]:
    """The certificate's fields."""
    code, root, plan = design.code, design.code.root, design.plan
    fields: dict[str, Any] = {"length": root.n}
    if root.polynomial:
        fields["polynomial"] = f"{root.polynomial:x}"
    else:
        fields["rows"] = [f"{row:x}" for row in root.rows]
    if code.parent:
        fields["origins"] = list(code.origins)
    if plan.passes:
        fields["passes"] = list(plan.passes)
    if plan.lock:
        fields |= {"trap": plan.lock, "message": f"{sum(code.readout):x}"}
    gates, flips = list(map(_gate, plan.gates)), list(map(_sum, plan.flips))
    return fields | {"gates": gates, "flips": flips}


def _gate(gate: Gate) -> dict[str, Any]:
    fields = {"target": f"{gate.target:x}", "threshold": gate.threshold}
    if isinstance(gate, Vote):
        return fields | {"sums": list(map(_sum, gate.inputs)), "weights": list(gate.all_weights)}
    subcodes = [{"sums": list(map(_sum, c.sums)), "scores": c.scores.hex()} for c in gate.subcodes]
    return fields | {"cells": subcodes}


def _sum(total: Sum) -> list[Any]:
    return [f"{total.check:x}", *map(list, total.taps)]
