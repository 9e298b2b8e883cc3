"""Estimates of a binary design's size and speed, from its plan alone.

They rank designs and are never reported as measured. The constants were fitted to placed and
routed iCE40 cores.
"""

from math import ceil, log, log2

from majlogic.gen.algebra import bits, poly
from majlogic.gen.architecture import Estimate, megahertz
from majlogic.gen.decoders.majority.builds import (
    reads_a_rom,
    reencodes,
    votes_on_message_alone,
)
from majlogic.gen.decoders.majority.feedback import is_meggitt
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.decoders.majority.plan import MajorityDesign, ScoredSubcode, SubcodeVote, Vote
from majlogic.gen.target import ICE40

_MOST_COMPARED = 2000
"""The most checks that are compared to find which are shifts of one another."""


def estimate(design: MajorityDesign) -> Estimate:
    """The cost of the decoder with its status in use."""
    luts, depth = decision_luts(design), decision_depth(design)
    if reencodes(design):
        return _reencoding(design, luts, depth)
    shell = _registers if design.form in ("type1", "type2") else _whole_word
    return shell(design, luts, depth)


def _whole_word(design: MajorityDesign, luts: int, depth: int) -> Estimate:
    n, k = design.code.n, design.code.k
    levels = depth + log2(n)
    cells = luts + (1 + design.erasures) * (k + n * min(design.t, 3))
    if design.pipeline:
        cells += (luts + n) // 4 + k * (2 + min(design.pipeline, ceil(levels)))
        # In a chain, a check waits for the gates before it: on average for half of the stages.
        waiting = {s.check for gate in design.plan.gates for s in gate.sums if s.check and s.taps}
        cells += len(waiting) * design.pipeline // 2
    if design.form == "serial":
        cells += n + k + 4 * n.bit_length()
    rate = megahertz(max(levels / (design.pipeline + 1), 2) + 1, cells)
    return Estimate(cells, rate, design.word.beats)


def _reencoding(design: MajorityDesign, luts: int, depth: int) -> Estimate:
    n, k = design.code.n, design.code.k
    if reads_a_rom(design):
        luts, depth = 0, 1
    buffer = 4 if design.target.worth_a_ram(2 * k, 1) else 2 * k
    control = 3 * n.bit_length() + 3 * design.count_width + design.pipeline + 26
    cells = luts * 9 // 8 + 2 * (n - k) + buffer + control
    return Estimate(cells, megahertz(max(depth / design.pipeline, 1.6), cells), n)


def _registers(design: MajorityDesign, luts: int, depth: int) -> Estimate:
    plan, trials = design.plan, 1 + design.erasures
    layout = Layout.of(design)
    beats, stages, counter = layout.beats, len(plan.stored), layout.beats.bit_length() + 10
    registers = poly.degree(layout.modulus) + stages * layout.period
    remainder = poly.degree(layout.generator)
    status = remainder // 3 + 4 * design.count_width + 4 * design.width
    if design.form == "type1":
        in_ram = design.target.worth_a_ram(beats, design.width)
        luts += counter // 2 if in_ram else beats * design.width
    if is_meggitt(design):
        status += remainder * (design.form == "type2")
        cells = luts + trials * (registers + status) + counter
        clocks = 2 * beats + stages * ceil(layout.period / design.width)
        return Estimate(cells, megahertz(depth + 1, cells), clocks)
    # Each stage has a counter and a line of start pulses, and makes the word wait in a memory.
    control = (2 + 2 * stages) * counter + (1 + stages) * design.pipeline
    cells = luts * 3 // 2 + trials * (2 * registers + remainder + status) + control
    return Estimate(cells, megahertz(max(depth / max(design.pipeline, 1), 2.5), cells), beats)


def decision_luts(design: MajorityDesign) -> int:
    """The LUTs of all the checks and votes in the core."""
    plan, root, lut = design.plan, design.code.root, design.target.lut_inputs
    totals = plan.distinct_sums
    scored = {
        each for gate in plan.gates if isinstance(gate, SubcodeVote) for each in gate.subcodes
    }
    votes = sum(map(_table_luts, scored))
    votes += sum(_vote_luts(gate, lut) for gate in plan.gates if isinstance(gate, Vote))
    if design.form in ("type1", "type2"):
        copies = min(design.width, root.n)
        read = bits.ones(root.n - root.k if design.form == "type1" else root.n)
        read = bits.rotate(read, 1, root.n)
        terms = [(s.check & read).bit_count() + len(s.taps) for s in totals]
    else:
        copies = root.n if plan.cyclic else 1
        checks = {total.check for total in totals}
        if plan.cyclic and len(checks) <= _MOST_COMPARED:
            checks = {_least_shift(check, root.n) for check in checks}
        terms = [*map(int.bit_count, checks), *(len(s.taps) + bool(s.check) for s in totals)]
        if not plan.stored and votes_on_message_alone(design):
            return _message_luts(design, votes, terms)
    return (1 + design.erasures) * copies * (votes + sum(xor_luts(count, lut) for count in terms))


def _message_luts(design: MajorityDesign, votes: int, shifted_terms: list[int]) -> int:
    """The LUTs of a whole-word core that votes on the k message bits and encodes them again."""
    code, lut = design.code, design.target.lut_inputs
    own_terms = (s.check.bit_count() + len(s.taps) for s in design.plan.distinct_sums)
    apart = code.k * sum(xor_luts(count, lut) for count in own_terms)
    shared = code.root.n * sum(xor_luts(count, lut) for count in shifted_terms)
    # A check bit sums half of the message, and about half of those XORs are shared.
    encoder = (code.n - code.k) * xor_luts(code.k // 4 + 2, lut)
    return (1 + design.erasures) * (code.k * votes + min(apart, shared) + encoder)


def decision_depth(design: MajorityDesign) -> int:
    """The most LUTs from a register to a decision."""
    plan, serial = design.plan, design.form in ("type1", "type2")
    depths: list[float] = []
    for gate in plan.gates:
        inputs = (
            log(max(total.check.bit_count() + len(total.taps), 1), design.target.lut_inputs)
            + max(
                (depths[g] for g, _ in total.taps if not serial or g not in plan.stored), default=0
            )
            for total in gate.sums
        )
        depths.append(ceil(max(inputs, default=0)) + max(1, 2.4 * log2(len(gate.sums) or 1) - 4))
    return ceil(max(depths, default=0))


def xor_luts(terms: int, lut: int = ICE40.lut_inputs) -> int:
    return ceil(max(terms - 1, 0) / (lut - 1))


def _vote_luts(gate: Vote, lut: int) -> int:
    if len(gate.inputs) <= lut or gate.threshold in (1, sum(gate.all_weights)):
        return max(xor_luts(len(gate.inputs), lut), 1)
    return sum(map(int.bit_count, gate.all_weights)) * 7 // 4 - 5


def _table_luts(subcode: ScoredSubcode) -> int:
    """The LUTs of a table. A large one has many equal parts, and a sparse one many empty parts."""
    entries = len(subcode.scores)
    filled = entries - subcode.scores.count(0)
    digit = max(min(entries // 12, int(1.5 * entries**0.6), filled * 6 // 5), 2)
    return max(subcode.scores).bit_length() * digit


def _least_shift(check: int, n: int) -> int:
    return min((bits.rotate(check, -p, n) for p in bits.positions(check)), default=0)
