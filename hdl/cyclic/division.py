"""Polynomials in registers."""

from amaranth import Cat, Const, Mux, Value

from majlogic.gen.algebra import poly
from majlogic.hdl.signals import xor_tree


def residue(value: Value, modulus: int, shift: int = 0) -> Value:
    """The value times x^shift, modulo the modulus. Give it wires: each bit is read on its own."""
    degree = poly.degree(modulus)
    if modulus == poly.cycle(degree):
        turns = [_pad(value[at : at + degree], degree) for at in range(0, len(value), degree)]
        return xor_tree(turns).rotate_left(shift)
    low = max(degree - shift, 0)
    terms = [_pad(value[:low].shift_left(shift), degree)] if low else []
    powers = poly.powers_of_x(modulus, shift + len(value))[shift:]
    terms += [Mux(value[i], Const(powers[i], degree), 0) for i in range(low, len(value))]
    return xor_tree(terms)


def clear_lanes(beat: Value, lanes: int, when: Value) -> Value:
    """The beat, with its lowest lanes set to zero while the condition holds."""
    return beat & ~Cat(when.replicate(lanes), Const(0, len(beat) - lanes)) if lanes else beat


def lanes_at(ring: Value, place: int, width: int) -> Value:
    """The beat whose lane 0 lies at this place of a ring."""
    return Cat(ring[(place + lane) % len(ring)] for lane in range(width))


def _pad(value: Value, width: int) -> Value:
    return Cat(value, Const(0, width - len(value)))
