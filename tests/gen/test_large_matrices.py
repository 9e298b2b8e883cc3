"""A large matrix is spared the searches that cannot win, and those that could not be built."""

from random import Random
from unittest import mock

import pytest

import majlogic
from majlogic.gen import designer
from majlogic.gen.algebra import bits
from majlogic.gen.codes.matrices import from_generator, from_parity_check
from majlogic.gen.decoders.majority.architecture import Majority
from majlogic.gen.decoders.majority.planners import one_step
from majlogic.gen.options import Options


def random_code(n, k):
    random = Random(n)
    return from_generator([random.getrandbits(n) for _ in range(k)], n)


def unsearched():
    return mock.patch.object(Majority, "designs", side_effect=AssertionError("it was searched"))


@pytest.mark.slow
@pytest.mark.parametrize(("options", "form"), [({}, "parallel"), ({"width": 4}, "serial")])
def test_votes_that_cannot_reach_a_rivals_t_are_not_looked_for(options, form):
    with unsearched():
        made = designer.design(random_code(300, 8), Options(**options))
    assert (made.method, made.form) == ("exhaustive", form)


@pytest.mark.slow
def test_votes_that_reach_what_is_asked_still_win():
    assert designer.design(random_code(300, 8), Options(correct=3)).architecture == "majority"


@pytest.mark.slow
@pytest.mark.parametrize(("n", "k"), [(24, 4), (40, 6), (300, 8)])
def test_the_quick_test_of_orthogonal_checks_agrees_with_the_search(n, k):
    code = random_code(n, k)
    t = one_step.reach(code)
    assert one_step.may_reach(code, t) and not one_step.may_reach(code, t + 1)


def test_a_sparse_matrix_with_dense_check_bits_is_refused_before_any_search():
    random, n = Random(0), 3000
    code = from_parity_check(
        [bits.from_positions(random.sample(range(n), 10)) for _ in range(n // 2)], n
    )
    with (
        unsearched(),
        pytest.raises(majlogic.InputError, match="LUTs to form its 1,500 check bits"),
    ):
        designer.design(code, Options(), buildable=True)
