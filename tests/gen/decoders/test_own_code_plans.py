"""What the planners make of a code that comes with no name."""

from random import Random

import pytest
from binary_trials import assert_corrects, assert_keeps_the_promise, patterns_up_to

import majlogic
from majlogic.gen import designer
from majlogic.gen.algebra import bits, linear, poly, roots
from majlogic.gen.codes.binary import cyclic_code
from majlogic.gen.codes.catalogue import lookup
from majlogic.gen.decoders.majority.plan import Vote
from majlogic.gen.decoders.majority.planners import one_step
from majlogic.gen.options import Options
from support import design

ONE_STEP = {
    "ds-7-3": 1, "dti-15-9": 1, "bch-15-7": 2, "dti0-15-6": 2, "mlen-15-4": 3, "ds-21-11": 2,
    "mlen-31-5": 7, "dti-63-49": 1, "dti-63-37": 4, "dti0-63-36": 4, "dti-63-27": 3,
    "dti-63-13": 10, "dti0-63-12": 10, "mlen-63-6": 15, "eg-63-37": 4, "ds-73-45": 4,
}  # fmt: skip


def on_another_element(code, factor):
    """The generator of the code whose position p * factor is this one's position p."""
    moved = bits.from_positions(p * factor % code.n for p in bits.positions(code.polynomial))
    return poly.gcd(poly.cycle(code.n), moved)


def from_rows(tmp_path, rows, n, **options):
    path = tmp_path / "own.toml"
    path.write_text(f'name = "own"\ngenerator = {[f"{row:0{n}b}" for row in rows]}\n')
    return majlogic.design(path, **options)


def scrambled(code):
    """The rows mixed and the columns shuffled, so that it is neither cyclic nor systematic."""
    random = Random(code.n)
    order = random.sample(range(code.n), code.n)
    rows = [bits.from_positions(order[p] for p in bits.positions(row)) for row in code.rows]
    return [row ^ linear.combine(rows, random.getrandbits(i)) for i, row in enumerate(rows)]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "t"), ONE_STEP.items())
def test_a_one_step_code_keeps_its_t_as_a_bare_polynomial_on_any_primitive_element(name, t):
    code = lookup(name)
    for generator in {on_another_element(code, f) for f in roots.multipliers(code.n)}:
        made = majlogic.design(poly=generator, length=code.n, method="one-step")
        assert made.t == t
        assert_corrects(made, patterns_up_to(code.n, t, 200))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "t"), [("ds-73-45", 4), ("rm-63-42", 3)])
def test_the_best_method_is_found_unasked(name, t):
    code = lookup(name)
    assert majlogic.design(poly=on_another_element(code, 5), length=code.n).t == t


@pytest.mark.parametrize(("n", "r"), [(12, 5), (16, 9), (18, 12), (24, 12), (26, 12)])
def test_a_random_code_with_a_short_syndrome_reaches_its_distance(tmp_path, n, r):
    random, k = Random(n), n - r
    tried = [[1 << n - 1 - i | random.getrandbits(r) for i in range(k)] for _ in range(60)]
    least, rows = max((min(map(int.bit_count, linear.all_sums(one)[1:])), one) for one in tried)
    made = from_rows(tmp_path, rows, n, method="threshold")
    assert made.t == (least - 1) // 2 > 0
    assert_corrects(made, patterns_up_to(n, made.t, 3000))
    assert_keeps_the_promise(made, made.t, 100)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "t"), [("golay-24-12", 3), ("rm-32-16", 3), ("rm-64-7", 15), ("ols-32-16", 2)]
)
def test_a_known_code_in_disguise_reaches_its_distance(tmp_path, name, t):
    code = lookup(name)
    made = from_rows(tmp_path, scrambled(code), code.n)
    assert made.t == t
    assert_corrects(made, patterns_up_to(code.n, t, 2500))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "t"),
    [("hamming-127-120", 1), ("bch-63-51", 2), ("golay-23-12", 3), ("cyclic-21-5", 4),
     ("cyclic-28-6a", 5), ("cyclic-31-10", 4)],
)  # fmt: skip
def test_one_gate_reaches_the_distance_that_orthogonal_checks_miss(name, t):
    assert len(one_step.orthogonal_checks(lookup(name))[0]) < 2 * t
    made = design(name, method="threshold")
    assert (made.t, made.plan.gate_count) == (t, 1)
    assert_corrects(made, patterns_up_to(made.code.n, t, 3000))


def test_a_syndrome_too_long_for_a_table_gets_a_weighted_vote():
    (gate,) = design("cyclic-21-5", method="threshold").plan.gates
    assert isinstance(gate, Vote)
    assert max(gate.weights) > 1


def test_a_chain_of_votes_replaces_all_but_one_of_the_tables(tmp_path):
    made = from_rows(tmp_path, scrambled(lookup("golay-24-12")), 24, method="multi-step")
    assert made.t == 3
    assert sum(not isinstance(gate, Vote) for gate in made.plan.gates) == 1
    assert_corrects(made, patterns_up_to(24, 3, 2500))


@pytest.mark.slow
def test_the_same_code_gets_the_same_plan_whatever_it_is_called():
    generator = lookup("cyclic-21-10a").polynomial
    for method in ("common-symbol", "threshold", "multi-step"):
        options = Options(method=method)
        first, second = (
            designer.design(cyclic_code(name, 21, generator), options) for name in "ab"
        )
        assert first.plan == second.plan


def test_a_t_short_of_the_distance_is_told(caplog):
    majlogic.design(poly=lookup("bch-15-5").polynomial, length=15, method="one-step")
    assert "t = 2 falls short" in caplog.text
    assert "its distance is 7, enough for 3" in caplog.text


def test_a_code_of_distance_2_gets_a_decoder_that_only_detects():
    made = majlogic.design(poly="x+1", length=8)
    assert made.t == 0
    assert_keeps_the_promise(made, 0, 50)
