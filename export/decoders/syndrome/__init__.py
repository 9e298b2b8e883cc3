"""What the C model and the certificate of a syndrome decoder are made from."""

from typing import Any

import numpy as np

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.algebra import bits, linear
from majlogic.gen.decoders.syndrome.plan import SyndromeDesign


def constants(design: SyndromeDesign) -> dict[str, Any]:
    code = design.code
    return {
        "columns": np.packbits(bits.to_array(design.plan.checks, code.n).T, axis=1).tolist(),
        "mask": f"{code.mask:0{code.n}b}",
        "word_sums": _sums(code.columns[::-1], code.k),
        "message_sums": _sums(code.readout, code.n),
    }


def _sums(sets: list[int], n: int) -> list[int]:
    """The places in each set, counted in wire order, with -1 after each set."""
    return [at for each in sets for at in [*(n - 1 - p for p in bits.positions(each)), -1]]


def facts(design: SyndromeDesign) -> dict[str, Any]:
    code, plan = design.code, design.plan
    return {
        "columns": plan.columns,
        "compared": list(plan.compared),
        "rows": [bits.positions(row) for row in linear.echelon(code.rows)],
    }


EXPORTER = Exporter(constants, facts)
