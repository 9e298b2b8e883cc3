"""The key-equation solvers: one recurrence, folded in the ways that `folding.py` describes."""

from majlogic.gen.decoders.algebraic.folding import Dividing, Folding, Scaling
from majlogic.hdl.decoders.algebraic.solvers.base import Solver
from majlogic.hdl.decoders.algebraic.solvers.dividing import DividingSolver
from majlogic.hdl.decoders.algebraic.solvers.scaling import ScalingSolver
from majlogic.hdl.stall import Stall


def solver(folding: Folding, stall: Stall) -> Solver:
    return {Scaling: ScalingSolver, Dividing: DividingSolver}[type(folding)](folding, stall)
