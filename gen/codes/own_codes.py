"""The user's own binary code, from its generator polynomial."""

from dataclasses import replace

from majlogic.gen import limits
from majlogic.gen.algebra import poly
from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.codes.division import Division
from majlogic.gen.errors import InputError


def from_polynomial(
    generator: int, n: int | None, length_option: str, crc: int | None = None
) -> BinaryCode:
    """The code whose words of n bits are a message and its remainder.

    Where n is no period of the generator, the code is a shortened one. `length_option` is how the
    user would give n. With `crc`, the generator has that degree, and may lack its top term.
    """
    if crc is not None:
        if (degree := poly.degree(generator)) > crc:
            raise InputError(f"--crc must be at least the polynomial's degree, {degree}, not {crc}")
        generator |= 1 << crc
    shown = poly.text(generator) if generator.bit_count() <= 40 else "the polynomial"
    if generator == 1 or not generator & 1:
        raise InputError(
            f"{shown} is no generator, which must have the term 1 and a degree of 1 or more"
        )
    degree, period = poly.degree(generator), poly.period(generator, limits.CYCLIC_LENGTH)
    if n is None:
        advice = f"; its shortest cyclic code has length {period}" if period else ""
        raise InputError(f"{shown} needs {length_option}{advice}")
    if n <= degree:
        raise InputError(
            f"the polynomial's degree must be 1 to {n - 1} at length {n}, not {degree}"
        )
    name = f"poly-{n}-{n - degree}"
    whole = n + -n % period if period else None
    if not whole or whole > limits.CYCLIC_LENGTH:
        return BinaryCode(name=name, length=n, rows=Division(generator, n - degree))
    code = cyclic_code(f"poly-{whole}-{whole - degree}", whole, generator)
    return replace(code.shortened(whole - n), name=name) if whole > n else code
