"""What the C model and the certificate of a Chase decoder add to those of its hard decoder."""

from typing import Any

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.algebra import bits, linear
from majlogic.gen.decoders.chase.plan import ChaseDesign


def constants(design: ChaseDesign) -> dict[str, Any]:
    plan = design.plan
    return {
        "parity": (plan.hard.t + bits.parity(design.code.mask)) % 2,
        "toggles": [0] * plan.by_parity + [1 << at for at, g in enumerate(plan.groups) for _ in g],
    }


def facts(design: ChaseDesign) -> dict[str, Any]:
    plan = design.plan
    return {
        "weakest": plan.weakest,
        "triples": plan.triples,
        "by_parity": plan.by_parity,
        "rows": [f"{row:x}" for row in linear.echelon(design.code.rows)],
    }


EXPORTER = Exporter(constants, facts)
