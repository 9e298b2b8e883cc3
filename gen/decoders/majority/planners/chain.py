"""A chain of gates for a code that is not cyclic and would need a table for each message bit.

Once a position's error is decided it drops out of the checks. They become lighter, and after a few
such positions a small weighted vote does the work of a table.
"""

from dataclasses import replace

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.gen.decoders.majority.planners.ledger import Ledger, voted_positions
from majlogic.gen.decoders.majority.planners.light_checks import light_checks
from majlogic.gen.decoders.majority.planners.subcodes import table_gate, table_worth
from majlogic.gen.decoders.majority.planners.weighting import CANDIDATES, weighted_vote

_LINKS = 6
"""The most positions that drop out, since each adds a gate to the longest path."""

_EFFORT = 300_000_000


def chained_plan(code: BinaryCode, t: int) -> MajorityPlan:
    """Plan a chain of gates for a code that has a short syndrome and a distance above 2t."""
    ledger, decided, most = Ledger(code), 0, table_worth(code, t)
    for position in voted_positions(code):
        rests = dict.fromkeys(c & ~decided for c in light_checks(code) if c >> position & 1)
        checks = sorted(rests, key=int.bit_count)[:CANDIDATES]
        if vote := weighted_vote(position, checks, code.n, t, most, _EFFORT):
            ledger.add(replace(vote, inputs=tuple(ledger.sum_over(s.check) for s in vote.inputs)))
        else:
            ledger.add(table_gate(code, position, t))
        if decided.bit_count() < _LINKS:
            decided |= 1 << position
    return ledger.plan("multi-step")
