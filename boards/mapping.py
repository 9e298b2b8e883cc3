"""Sparing ABC the steps that it does not finish on deep parity logic."""

from majlogic.gen import designer
from majlogic.gen.design import Design

_MOST_LUTS = 200
"""The most LUTs of checks and votes between registers that ABC's SAT solver handles quickly."""


def mapping_settings(design: Design) -> list[str]:
    """Yosys commands to run before synthesis.

    ABC resynthesizes each LUT with its neighbours, then checks its own result. Both ask a SAT
    solver, which takes many minutes over the XORs and adders of a large decision.
    """
    if design.pipeline < 2 and designer.architecture(design).decision_luts(design) > _MOST_LUTS:
        return ["scratchpad -set abc9.nomfs true", "scratchpad -set abc9.verify false"]
    return []
