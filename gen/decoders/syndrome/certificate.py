"""The only source of t for a syndrome decoder: every single error is tried on every position."""

from majlogic.gen.algebra import bits, linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.syndrome.plan import SyndromePlan


def corrects_one(code: BinaryCode, plan: SyndromePlan) -> bool:
    """Whether the checks define the code, and a position is flipped by its own error alone."""
    checks, n = plan.checks, code.n
    if not all(map(code.is_check, checks)) or len(linear.Span(checks)) != n - code.k:
        return False
    whole, distinct = bits.ones(len(checks)), len({0, *linear.transpose(checks, n)}) > n

    def flipped_by(position: int) -> int:
        """The single errors that flip this position. Bit n stands for no error."""
        if distinct and plan.compared[position] == whole:
            return 1 << position
        errors = bits.ones(n + 1)
        for check in (checks[index] for index in bits.positions(plan.compared[position])):
            errors &= check if check >> position & 1 else ~check
        return errors

    return len(plan.compared) == n and all(flipped_by(p) == 1 << p for p in range(n))
