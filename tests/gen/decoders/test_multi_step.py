"""Multi-step majority logic, and sequential code reduction beside it."""

import pytest
from binary_trials import assert_corrects, patterns_up_to, random_patterns

import majlogic
from majlogic.gen.algebra import bits
from majlogic.gen.codes.catalogue import lookup
from majlogic.gen.decoders.majority.planners import multi_step
from support import design, shared

# Rudolph and Hartmann's Tables I and II: t, then the gates and checks of the tree and the stages.
# The paper miscounts the row of length 4095.
ROWS = {
    "pg-85-68": (2, (5, 16), (2, 8)),
    "pg-341-195": (10, (21, 400), (2, 40)),
    "eg-1023-288": (42, (85, 7056), (2, 168)),
    "pg-1365-483": (42, (85, 7056), (2, 168)),
    "eg-2047-232": (127, (255, 64516), (2, 508)),
    "eg-4095-3302": (15, (931, 27000), (3, 90)),
    "pg-4681-3105": (36, (73, 5184), (2, 144)),
    "eg-8191-5812": (31, (3907, 238328), (3, 186)),
}


def counts(made):
    return made.plan.gate_count, made.plan.check_count


@pytest.mark.slow
@pytest.mark.parametrize("name", ROWS)
def test_each_row_of_the_tables_has_its_counts_and_decodes(name):
    t, tree, stages = ROWS[name]
    made = design(name, method="scr")
    assert (made.t, counts(made), multi_step.size(made.code)) == (t, stages, tree)
    assert_corrects(made, random_patterns(made.code.n, t, 4))


@pytest.mark.parametrize(
    ("name", "method", "t", "size"),
    [
        ("hamming-7-4", "multi-step", 1, (3, 3)),
        ("hamming-7-4", "scr", 1, (2, 4)),
        ("bch-15-5", "one-step", 2, (1, 4)),
        ("bch-15-5", "multi-step", 3, (7, 21)),
        ("rm-31-16", "multi-step", 3, (7, 36)),
        ("rm-31-16", "scr", 3, (2, 12)),
        ("golay-23-12", "scr", 3, (2, 62)),
        ("golay-23-12", "scr-trap", 3, (1, 56)),
    ],
)
def test_the_papers_circuits_have_their_gates_and_checks(name, method, t, size):
    made = design(name, method=method)
    assert (made.t, counts(made)) == (t, size)


@pytest.mark.parametrize(("name", "xors"), [("rm-31-16", 6), ("rm-63-42", 0), ("pg-85-68", 0)])
def test_the_second_stage_has_the_fewest_xors_possible(name, xors):
    stage = design(name, method="scr").plan.gates[1]
    assert sum(len(total.taps) - 1 for total in stage.sums) == xors


@pytest.mark.slow
@pytest.mark.parametrize("method", ["multi-step", "scr"])
@pytest.mark.parametrize(
    ("name", "t"),
    [("hamming-15-11", 1), ("hamming-63-57", 1), ("hamming-255-247", 1), ("rm-63-22", 7),
     ("rm-63-42", 3), ("rm-127-99", 3), ("rm-255-219", 3), ("eg-63-48", 2), ("eg-255-127", 10),
     ("pg-85-68", 2)],
)  # fmt: skip
def test_geometry_codes_reach_their_t_in_any_number_of_steps(name, t, method):
    made = design(name, method=method)
    assert made.t == t
    assert_corrects(made, patterns_up_to(made.code.n, t, 500))


@pytest.mark.parametrize(
    ("name", "t"),
    [("rm-8-4", 1), ("rm-16-5", 3), ("rm-32-16", 3), ("rm-64-22", 7), ("rm-64-57", 1)],
)
def test_reed_muller_codes_of_even_length_reach_their_t_and_flag_one_more(name, t):
    made = design(name, method="multi-step")
    assert made.t == t
    assert_corrects(made, patterns_up_to(made.code.n, t, 1000))
    assert majlogic.decode(made, random_patterns(made.code.n, t + 1, 200)).failed.all()


def test_the_search_passes_what_the_geometry_gives():
    made = design("bch-63-24", method="multi-step")
    assert made.t == 7
    assert_corrects(made, random_patterns(63, 7, 500))


def test_the_generators_are_the_published_ones():
    facts = shared("facts/sequential_reduction.json")
    free = facts["xor_free_stage2"]
    for name, entry in [
        ("rm-31-16", facts["rm_31_16"]),
        ("golay-23-12", facts["golay_23_12"]),
        ("rm-63-42", free["eg_63_42"]),
        ("pg-85-68", free["pg_85_68"]),
    ]:
        assert bits.positions(lookup(name).polynomial) == entry["g"]


@pytest.mark.slow
def test_a_tree_too_large_to_build_is_described_but_not_generated():
    made = design("eg-4095-3302", method="multi-step")
    assert made.t == 15
    assert "931" in "\n".join(majlogic.describe(made))
    with pytest.raises(majlogic.InputError, match=r"238,328 checks.*scr"):
        majlogic.design("eg-8191-5812", method="multi-step", buildable=True)


@pytest.mark.parametrize("method", ["scr", "scr-trap"])
def test_a_method_that_does_not_fit_says_what_it_needs(method):
    with pytest.raises(majlogic.InputError, match=f"{method} needs a"):
        majlogic.design("cyclic-21-8", method=method)
