from itertools import product

import numpy as np
import pytest
from binary_trials import assert_corrects, patterns_up_to

import majlogic
from majlogic.gen import designer
from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.codes.catalogue import lookup
from majlogic.gen.decoders.majority.planners import common_symbol
from majlogic.gen.options import Options
from support import design, shared

# Murad and Fuja's Table 1: the distance of each partition of each code.
TABLE = {
    "cyclic-21-5": (10, 10, 10, 10, 9, 9, 9, 9),
    "cyclic-21-8": (6, 5, 5),
    "cyclic-21-10a": (5,),
    "cyclic-21-10b": (5,),
    "cyclic-21-10c": (4,),
    "cyclic-21-10d": (4,),
    "cyclic-23-11a": (6, 5),
    "cyclic-23-11b": (6, 5),
    "cyclic-24-9": (6, 5, 5),
    "cyclic-28-6a": (12, 12, 11, 11),
    "cyclic-28-6b": (12, 12, 11, 11),
    "cyclic-31-10": (10,),
}

# The checks of their (21,8,6) circuit, three to a subcode.
CIRCUIT = (
    ((0, 1, 7, 15), (1, 5, 7, 9, 11, 13, 17), (0, 1, 3, 9, 11, 13, 19)),
    ((0, 4, 6, 8, 10, 12, 16), (2, 6, 8, 10, 12, 14, 18), (0, 6, 14, 20)),
)

# Their Table 2: eta and tau of each subcode, then the votes' sum and whether the bit is flipped.
DECISIONS = {
    (0, 0, 0, 0): (6, 0), (0, 0, 0, 1): (4, 0), (0, 0, 1, 1): (2, 0),
    (0, 1, 0, 0): (4, 0), (0, 1, 0, 1): (2, 0), (0, 1, 1, 1): (0, 1),
    (1, 1, 0, 0): (2, 0), (1, 1, 0, 1): (0, 1), (1, 1, 1, 1): (-2, 1),
}  # fmt: skip


def score(gate, errors):
    return sum(
        subcode.scores[sum(bits.parity(s.check & errors) << i for i, s in enumerate(subcode.sums))]
        for subcode in gate.subcodes
    )


def test_the_21_8_logic_is_the_papers_on_every_syndrome():
    (gate,) = design("cyclic-21-8", method="common-symbol").plan.gates
    seen = {}
    # Errors in the 13 check positions give each syndrome once.
    for errors in range(1 << 13):
        (a, b, c), (d, e, f) = (
            [bits.parity(bits.from_positions(check) & errors) for check in subcode]
            for subcode in CIRCUIT
        )
        eta_1, tau_1, eta_2, tau_2 = a & ~b & c, a | b | c, d & ~e & f, d | e | f
        total = score(gate, errors)
        assert (total >= gate.threshold) == (eta_1 & tau_2 | eta_2 & tau_1)
        seen.setdefault((eta_1, tau_1, eta_2, tau_2), set()).add(
            (6 - total, total >= gate.threshold)
        )
    assert seen == {state: {outcome} for state, outcome in DECISIONS.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLE)
def test_every_partition_of_the_table_has_its_distance_and_decodes(name):
    found = common_symbol.partitions(lookup(name))
    assert tuple(one.distance for one in found if len(one.subcodes) == 2) == TABLE[name]
    for number, partition in enumerate(found, 1):
        made = majlogic.design(name, partition=number)
        assert made.method == "common-symbol"
        assert made.t == (partition.distance - 1) // 2
        assert_corrects(made, patterns_up_to(made.code.n, made.t, 2000))


def test_the_table_is_the_papers():
    for name, entry in zip(TABLE, shared("facts/common_symbol.json")["table1"], strict=True):
        code = lookup(name)
        assert (code.n, bits.positions(code.polynomial)) == (entry["n"], entry["g"])
        for ours, theirs in zip(common_symbol.partitions(code), entry["partitions"], strict=False):
            assert [len(subcode.checks) for subcode in ours.subcodes] == theirs["syndrome_bits"]
            assert [subcode.distance for subcode in ours.subcodes] == [
                sub[2] for sub in theirs["sub"]
            ]
            for subcode, positions in zip(ours.subcodes, theirs["cells"], strict=True):
                assert set(bits.positions(subcode.support)) <= set(positions)


@pytest.mark.parametrize("number", [1, 9])
def test_half_an_even_distance_is_right_or_unknown(number):
    (gate,) = common_symbol.plan(lookup("cyclic-21-5"), Options(partition=number)).gates
    random = np.random.default_rng(number)
    outcomes = set()
    for weight, _ in product((4, 5), range(2000)):
        errors = bits.from_positions(random.choice(21, weight, replace=False))
        total = score(gate, errors)
        outcomes.add((weight, "unknown" if total == 10 else (total > 10) == errors & 1))
    assert outcomes == {(4, True), (5, True), (5, "unknown")}
    assert gate.threshold == 11


@pytest.mark.slow
def test_the_search_finds_subcodes_for_a_code_in_no_table():
    """Orthogonal checks correct 2 errors of this code, and its syndrome is too long for a table."""
    assert design("bch-31-11", method="one-step").t == 2
    made = design("bch-31-11", method="common-symbol")
    assert made.t >= 3
    assert len(made.plan.gates[0].subcodes) > 1
    assert_corrects(made, patterns_up_to(31, made.t, 5000))


@pytest.mark.slow
def test_the_search_matches_the_table_on_a_bare_polynomial():
    code = cyclic_code("bare", 21, lookup("cyclic-21-5").polynomial)
    best = common_symbol.partitions(code)[0]
    assert best.distance == 10
    assert best.entries < 2 * 2**6


@pytest.mark.slow
def test_a_code_that_is_not_cyclic_has_subcodes_but_no_numbered_partitions():
    code = BinaryCode(name="rows", length=16, rows=lookup("dmr-emb").rows)
    assert designer.design(code, Options(method="common-symbol")).t == 2
    with pytest.raises(majlogic.InputError, match="--partition needs a cyclic code"):
        common_symbol.plan(code, Options(partition=1))


def test_a_partition_that_does_not_exist_is_refused_with_the_range():
    with pytest.raises(majlogic.InputError, match="must be 1 to 3 for cyclic-21-8, not 4"):
        majlogic.design("cyclic-21-8", partition=4)
