from itertools import combinations

import pytest
from binary_trials import assert_corrects, patterns_up_to

from majlogic.gen.algebra import latin_squares
from majlogic.gen.codes.catalogue import FAMILIES
from majlogic.gen.codes.families.ols import side
from support import design


@pytest.mark.parametrize("order", range(2, 17))
def test_any_two_places_of_the_cells_take_every_pair_of_symbols(order):
    cells = latin_squares.cells(order)
    pairs = sorted((a, b) for a in range(order) for b in range(order))
    for first, second in combinations(range(len(cells[0])), 2):
        assert sorted((cell[first], cell[second]) for cell in cells) == pairs


@pytest.mark.parametrize(
    ("k", "t", "order"),
    [(8, 4, 7), (32, 1, 6), (32, 2, 7), (100, 2, 10), (100, 3, 11), (128, 3, 12), (128, 4, 13)],
)
def test_the_square_is_the_smallest_with_enough_mates(k, t, order):
    assert side(k, t) == order


def test_every_width_and_t_has_a_name_of_its_own():
    family = FAMILIES["ols"]
    names = [family.name(member) for member in family.members()]
    assert len(set(names)) == len(names)
    for k in range(8, 257):
        assert {f"ols-{k + 2 * t * side(k, t)}-{k}" for t in (1, 2, 3, 4)} <= set(names)


@pytest.mark.parametrize(
    ("n", "k", "t"),
    [(14, 8, 1), (64, 8, 4), (32, 16, 2), (58, 32, 2), (60, 32, 2), (96, 64, 2), (112, 64, 3),
     (140, 100, 2), (200, 128, 3), (280, 196, 3), (384, 256, 4)],
)  # fmt: skip
def test_the_code_corrects_t_errors_with_one_vote_of_2t_checks(n, k, t):
    made = design(f"ols-{n}-{k}", method="one-step", output="codeword")
    assert (made.code.n, made.code.k, made.t) == (n, k, t)
    assert (made.plan.gate_count, made.plan.check_count) == (1, 2 * t)
    assert_corrects(made, patterns_up_to(n, t, 5000))
