"""What the C model and the certificate of a Chase decoder add to those of its hard decoder."""

from typing import Any

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.algebra import bits, linear
from majlogic.gen.decoders.chase.plan import ChaseDesign


def constants(design: ChaseDesign) -> dict[str, Any]:
    return {"parity": (design.plan.hard.t + bits.parity(design.code.mask)) % 2}


def facts(design: ChaseDesign) -> dict[str, Any]:
    plan = design.plan
    return {
        "weakest": plan.weakest,
        "by_parity": plan.by_parity,
        "rows": [f"{row:x}" for row in linear.echelon(design.code.rows)],
    }


EXPORTER = Exporter(constants, facts)
