"""Amaranth's simulator, for designs of any width."""

import sys

from amaranth import Elaboratable
from amaranth.sim import Simulator


def simulator_of(top: Elaboratable) -> Simulator:
    """Compile a design for Amaranth's simulator.

    Amaranth writes each signal's mask in decimal, which Python refuses above some 14,000 bits.
    """
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return Simulator(top)
    finally:
        sys.set_int_max_str_digits(limit)
