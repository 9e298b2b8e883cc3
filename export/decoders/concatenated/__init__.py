"""What the C model and the certificate of a concatenated decoder are made from."""

from typing import Any

from majlogic.export.decoders.algebraic import code_facts
from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.algebra import bits
from majlogic.gen.decoders.concatenated.plan import ConcatenatedDesign


def constants(design: ConcatenatedDesign) -> dict[str, Any]:
    code = design.code
    sent = code.inner[::-1]
    distinct = list(dict.fromkeys(sent))
    return {
        "outer": code.outer,
        "rows": [bits.to_array(rows, code.block_bits).tolist() for rows in distinct],
        "choices": [distinct.index(rows) for rows in sent],
        "distances": design.plan.distances[::-1],
        "mask": bits.to_array([code.mask], code.block_bits)[0].tolist(),
    }


def facts(design: ConcatenatedDesign) -> dict[str, Any]:
    code, plan = design.code, design.plan
    trials = {"erased": list(plan.erased)} if plan.soft else {"thresholds": list(plan.thresholds)}
    return {
        "outer": code_facts(code.outer, plan.outer) | {"erasures": plan.outer.erasures},
        "block_bits": code.block_bits,
        "inner": [[f"{row:x}" for row in rows] for rows in code.inner],
        "distances": list(plan.distances),
        **trials,
    }


EXPORTER = Exporter(constants, facts)
