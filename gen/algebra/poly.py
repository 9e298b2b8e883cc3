"""Polynomials over GF(2): bit i of an integer is the coefficient of x^i."""

from majlogic.gen.algebra import bits


def degree(a: int) -> int:
    """The degree; -1 for the zero polynomial."""
    return a.bit_length() - 1


def multiply(a: int, b: int) -> int:
    sparse, dense = sorted((a, b), key=int.bit_count)
    product = 0
    for exponent in bits.positions(sparse):
        product ^= dense << exponent
    return product


def divide(a: int, b: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    if not b:
        raise ZeroDivisionError("division by the zero polynomial")
    quotient = 0
    while (shift := a.bit_length() - b.bit_length()) >= 0:
        quotient |= 1 << shift
        a ^= b << shift
    return quotient, a


def remainder(a: int, b: int) -> int:
    return divide(a, b)[1]


def gcd(a: int, b: int) -> int:
    while b:
        a, b = b, remainder(a, b)
    return a


def reciprocal(a: int) -> int:
    return bits.reverse(a, a.bit_length())


def cycle(n: int) -> int:
    """The polynomial x^n + 1."""
    return 1 << n | 1


def powers_of_x(modulus: int, count: int) -> list[int]:
    """The powers x^0 to x^(count - 1), each reduced by the modulus."""
    powers, power, top = [], remainder(1, modulus), degree(modulus)
    for _ in range(count):
        powers.append(power)
        power <<= 1
        if power >> top:
            power ^= modulus
    return powers


def power_of_x(exponent: int, modulus: int) -> int:
    """x^exponent, reduced by the modulus, which needs the term 1 if the exponent is negative."""
    power, base = 1, 0b10 if exponent >= 0 else modulus >> 1
    for digit in f"{abs(exponent):b}":
        # Squaring puts a zero between each two coefficients.
        square = int("0".join(f"{power:b}"), 2)
        power = remainder(multiply(square, base) if digit == "1" else square, modulus)
    return power


def period(modulus: int, most: int) -> int | None:
    """The least n, up to `most`, for which the modulus divides x^n + 1."""
    power, top = 1, degree(modulus)
    for n in range(1, most + 1):
        power <<= 1
        if power >> top:
            power ^= modulus
        if power == 1:
            return n
    return None


def text(a: int) -> str:
    """The polynomial as people write it, such as `x^3+x+1`."""
    terms = [{0: "1", 1: "x"}.get(e, f"x^{e}") for e in reversed(bits.positions(a))]
    return "+".join(terms) or "0"
