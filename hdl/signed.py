"""Signed arithmetic in the forms that take the fewest cells."""

from amaranth import Cat, Mux, Value


def add_or_subtract(total: Value, term: Value, subtract: Value) -> Value:
    """The total with the term added or subtracted, on one carry chain."""
    inverted = (term.as_unsigned() ^ subtract.replicate(len(term))).as_signed()
    # The 1 that completes the negation becomes the chain's carry in.
    return total + inverted + subtract


def clamp(value: Value, bits: int) -> Value:
    """The nearest number that a signed value of that width can hold."""
    sign, above = value[-1], value[bits - 1 :]
    limit = Cat((~sign).replicate(bits - 1), sign)
    return Mux(above.all() | ~above.any(), value[:bits], limit).as_signed()
