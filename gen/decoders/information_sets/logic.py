"""Decoding by two information sets as one network of LUTs. Bit lists start at position 0."""

from collections.abc import Sequence
from functools import partial

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.information_sets.plan import InformationSet, InformationSetDesign
from majlogic.gen.logic.counting import Count, at_least, count_ones, saturates, total
from majlogic.gen.logic.network import ZERO, Bit, Network
from majlogic.gen.logic.status import Status, status_of
from majlogic.gen.logic.trials import with_erasures_filled
from majlogic.gen.logic.words import add_mask, sums


def decoding(
    net: Network, design: InformationSetDesign, received: Sequence[Bit], marks: Sequence[Bit]
) -> tuple[list[Bit], Status]:
    """The result and the status. `marks` is empty without erasures."""
    word = add_mask(net, design.code, received)
    return with_erasures_filled(net, partial(_trial, net, design), word, marks)


class _Guesses:
    """The guesses that one set holds no error, or one, and whether each is right.

    A guess is right when the syndrome on the other positions, less the guessed row, is light.
    """

    def __init__(
        self, net: Network, rows: InformationSet, syndrome: dict[int, Bit], reach: int, name: str
    ) -> None:
        self._net, self._rows, self._syndrome = net, rows, syndrome
        for p, bit in syndrome.items():
            net.name(bit, f"{name}_check_{p}")
        self._clean = net.name(self.is_near(0, reach), f"{name}_clean")
        self._wrong = {
            p: net.name(self.is_near(row, reach - 1), f"{name}_wrong_at_{p}")
            for p, row in rows.items()
        }
        self.found = net.name(net.any([self._clean, *self._wrong.values()]), f"{name}_found")

    def is_near(self, row: int, most: int) -> Bit:
        """Whether the syndrome differs from the row in at most so many positions."""
        net, positions = self._net, list(self._syndrome)
        *others, last = (
            self._differences(positions[at : at + net.lut], row, most)
            for at in range(0, len(positions), net.lut)
        )
        rest = total(net, others, max(most, 1))
        far = at_least(net, rest.weighted() + last.weighted(), most + 1)
        return net.invert(net.any([far, rest.overflow, last.overflow]))

    def flip(self, p: int) -> Bit:
        """Whether a right guess has an error at the position."""
        net = self._net
        if p not in self._syndrome:
            return self._wrong.get(p, ZERO)
        ones = [bit for q, bit in self._wrong.items() if self._rows[q] >> p & 1]
        zeros = [self._clean, *(bit for bit in self._wrong.values() if bit not in ones)]
        # At most one guess is right, so the smaller of the two lists tells whether it flips p.
        inverse = len(zeros) < len(ones)
        told = net.any(zeros if inverse else ones)
        return net.apply(lambda f, s, t: f and s ^ t ^ inverse, self.found, self._syndrome[p], told)

    def _differences(self, positions: list[int], row: int, most: int) -> Count:
        """Count where the syndrome differs from the row, with one LUT for each digit."""
        inputs = [self._syndrome[p] for p in positions]
        wanted = sum((row >> p & 1) << place for place, p in enumerate(positions))
        counts = [(value ^ wanted).bit_count() for value in range(1 << len(inputs))]
        highest = 1 if most < 1 else 3
        digits = [
            self._net.lookup([min(count, highest) >> place & 1 for count in counts], inputs)
            for place in range(highest.bit_length())
        ]
        over = [count > most and not saturates(most) for count in counts]
        return Count(digits, self._net.lookup(over, inputs))


def _trial(
    net: Network, design: InformationSetDesign, word: list[Bit], marks: Sequence[Bit]
) -> tuple[list[Bit], Status]:
    code, plan, reach = design.code, design.plan, design.correct
    syndromes = _syndromes(net, design, word)
    # The second set is needed only when the first holds two errors.
    first = _Guesses(net, plan.sets[0], syndromes[0], reach, "first")
    second = _Guesses(net, plan.sets[1] if reach > 2 else {}, syndromes[1], reach, "second")
    flips = [net.any([first.flip(p), second.flip(p)]) for p in range(plan.length)]
    corrected = [net.name(net.xor([word[p], flips[p]]), f"corrected_{p}") for p in range(code.n)]

    if design.erasures:
        changes = count_ones(net, map(net.unless, flips, marks), reach)
    else:
        # A lone error lies outside one of the sets, and the code's words are even.
        few = net.any(each.is_near(0, 1) for each in (first, second))
        made_up = plan.length > code.n
        odd, unsent = (reach & 1, flips[-1]) if made_up else (net.xor(word), ZERO)
        weights = [max(2 * (1 - f) + o - u, 0) for u in (0, 1) for f in (0, 1) for o in (0, 1)]
        changes = Count(
            [net.lookup([w >> at & 1 for w in weights], [odd, few, unsent]) for at in (0, 1)]
        )
    erased = count_ones(net, marks if design.erasures else [], 2 * reach)
    lost = net.invert(net.any([first.found, second.found]))
    status = status_of(net, design, [lost], changes, erased)
    if design.output == "codeword":
        return add_mask(net, code, corrected), status
    return sums(net, corrected, code.readout[::-1]), status


def _syndromes(net: Network, design: InformationSetDesign, word: list[Bit]) -> list[dict[int, Bit]]:
    """For each set, where the other positions differ from the codeword that agrees with it.

    A made-up parity bit gives the errors the parity of `correct`, so that it is itself wrong only
    when there is room for one more.
    """
    n, plan = design.code.n, design.plan
    checks = [
        {
            p: bits.from_positions([p, *(q for q, row in rows.items() if row >> p & 1)])
            for p in range(plan.length)
            if p not in rows
        }
        for rows in plan.sets
    ]
    wanted = [check for each in checks for check in each.values()]
    sent = sums(net, word, [check ^ bits.ones(n + 1) * (check >> n) for check in wanted])
    made = {
        check: net.xor([bit, check >> n & design.correct])
        for check, bit in zip(wanted, sent, strict=True)
    }
    return [{p: made[check] for p, check in each.items()} for each in checks]
