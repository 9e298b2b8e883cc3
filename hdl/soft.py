"""Reading soft values from a port."""

from amaranth import Cat, Value


def hard_decision(value: Value) -> Value:
    return value[-1]


def magnitude(value: Value) -> Value:
    """The magnitude, which is one bit narrower. The most negative value counts as its neighbour.

    A negation flips each bit above the lowest 1, which takes no carry chain.
    """
    sign, low = value[-1], value[:-1]
    most_negative = sign & ~low.any()
    return Cat(bit ^ (sign & low[:at].any()) | most_negative for at, bit in enumerate(low))


def lanes(beat: Value, bits: int) -> list[Value]:
    """The values of a beat, the last sent first."""
    return [beat[at : at + bits] for at in range(0, len(beat), bits)]
