"""The only source of the burst length: a check that no two bursts share a syndrome."""

from bisect import bisect_left

from majlogic.gen.algebra import linear, poly

LONGEST = 64
"""The longest burst, in bits. The work of the check grows with its square."""


def tells_apart(generator: int, n: int, length: int) -> bool:
    """Whether all bursts of up to `length` bits, in a word of n, have syndromes of their own.

    Two bursts with one syndrome add up to a codeword. Moved down until the first begins at position
    0, it is still a multiple of the generator. So it is enough that the powers of x in the window
    at 0 and in any one later window are linearly independent.
    """
    if 2 * length > poly.degree(generator):
        return False
    # The window at 0 holds the unit vectors, which drop out with the low bits.
    powers = [power >> length for power in poly.powers_of_x(generator, n)]
    windows = (powers[start : start + length] for start in range(length, n - length + 1))
    return all(all(map(linear.Span().add, window)) for window in windows)


def longest_burst(generator: int, n: int) -> int:
    """The largest length that `tells_apart` allows, up to `LONGEST`."""
    lengths = range(1, LONGEST + 1)
    return bisect_left(lengths, True, key=lambda length: not tells_apart(generator, n, length))
