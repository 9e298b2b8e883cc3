"""The real-number codes: their matrices, certificates and options."""

from dataclasses import replace

import numpy as np
import pytest
from real_words import FAMILY, design

import support
from majlogic.gen import designer
from majlogic.gen.decoders.real.certificate import certify
from majlogic.gen.decoders.real.plan import Term
from majlogic.gen.errors import InputError
from majlogic.gen.options import GENERAL, OFFERED, flag


def signs(text):
    return ["-0+".index(character) - 1 for character in text]


def test_the_first_samples_and_checks_are_those_that_the_paper_prints():
    made = design("realrm-16-11")
    columns = [{row: c for row, c in enumerate(v) if c} for v in made.code.matrix.T[:4].tolist()]
    assert columns == [{0: 1}, {0: -1, 4: 1}, {0: 1, 3: 1}, {0: -1, 3: -1, 4: -1, 10: 1}]
    first = made.plan.votes[0]
    assert first.row == 10
    assert first.checks == tuple(
        tuple((4 * block + offset, sign) for offset in range(4))
        for block, sign in enumerate([1, -1, 1, -1])
    )


def test_the_matrix_checks_and_bounds_are_the_recomputed_ones():
    facts = support.shared("facts/real_reed_muller.json")["instances"][0]
    made = design("realrm-16-11", noise=1)
    assert made.code.matrix.tolist() == [signs(row) for row in facts["G"]]
    assert list(made.plan.certificate.bounds) == facts["median_error_bound_per_symbol"]
    for vote in made.plan.votes[:6]:
        expected = [signs(check) for check in facts["checks"][f"a{vote.row}"]]
        assert [[dict(check).get(p, 0) for p in range(16)] for check in vote.checks] == expected


def test_the_family_has_the_recomputed_parameters():
    rows = support.shared("facts/real_reed_muller.json")["family"]["rows"]
    for r, _, n, k, d, t, reach, _, by_order in rows:
        made = design(f"realrm-{n}-{k}", method="plurality", noise=3)
        assert (made.code.distance, made.t, made.correct) == (d, t, reach)
        orders = np.bitwise_count(made.code.monomials)
        bounds = np.array(made.plan.certificate.bounds)
        assert [bounds[orders == i].max() for i in range(r + 1)] == [3 * b for b in by_order]


@pytest.mark.parametrize("name", FAMILY)
def test_every_member_is_certified_to_half_its_lightest_row(name):
    made = design(name)
    lightest = np.count_nonzero(made.code.matrix, axis=1).min()
    assert (made.method, made.t, made.correct) == ("median", lightest // 2 - 1, lightest // 2 - 1)
    assert made.plan.certificate.tolerance == 0


@pytest.mark.parametrize("bits", [2, 16, 32])
def test_a_word_has_room_for_a_full_scale_codeword_and_as_large_an_error(bits):
    for name in FAMILY:
        code = design(name, bits=bits).code
        full_scale = int(abs(code.matrix).sum(axis=0).max()) << bits - 1
        most_noise = (1 << bits) - 1
        assert 2 * full_scale + most_noise <= code.alphabet.values[-1]


def with_check(plan, check):
    vote, *rest = plan.votes
    return replace(plan, votes=(replace(vote, checks=(check, *vote.checks[1:])), *rest))


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda c: c[1:], "each position once"),
        (lambda c: (*c, Term(4, 1)), "each position once"),
        (lambda c: (Term(0, -1), *c[1:]), "cancel row 0"),
        (lambda c: tuple(Term(p, -s) for p, s in c), "does not sum to it"),
        (lambda c: tuple(Term(p, 2 * s) for p, s in c), "only add and subtract"),
    ],
)
def test_the_certificate_refuses_a_spoilt_check(spoil, complaint):
    made = design("realrm-16-11")
    with pytest.raises(InputError, match=complaint):
        certify(made.code, with_check(made.plan, spoil(made.plan.votes[0].checks[0])))


def test_the_certificate_refuses_votes_out_of_order_or_missing():
    made = design("realrm-16-11")
    first, second, *rest = made.plan.votes
    with pytest.raises(InputError, match=r"row 9 .* cancel row 10"):
        certify(made.code, replace(made.plan, votes=(second, first, *rest)))
    with pytest.raises(InputError, match="once on each"):
        certify(made.code, replace(made.plan, votes=made.plan.votes[:-1]))


REFUSED = {
    "poly": "x+1", "length": 16, "shorten": 1, "extend": True, "field": 19, "first_root": 0,
    "root_step": 1, "bits": 33, "noise": -1, "method": "gmd", "partition": 1, "form": "parallel",
    "width": 2, "pipeline": 1, "correct": 2, "erasures": True,
}  # fmt: skip


@pytest.mark.parametrize("option", REFUSED)
def test_what_does_not_fit_is_refused_by_name(option):
    with pytest.raises(InputError, match=flag(option)):
        design("realrm-16-11", **{option: REFUSED[option]})


@pytest.mark.parametrize("option", sorted(OFFERED.keys() - REFUSED.keys() - GENERAL))
def test_no_option_is_overlooked(option):
    _, metavar, _, bounds, choices = OFFERED[option]
    value = choices[-1] if choices else bounds[1] if bounds else "0x2" if metavar else True
    with pytest.raises(InputError, match=flag(option)):
        design("realrm-16-11", **{option: value})


def test_the_explanation_states_the_bounds():
    text = "\n".join(designer.explain(design("realrm-16-11", noise=2)))
    # Four terms and nothing subtracted yet; the last sample of a word holds every row.
    assert "a10  bound 8" in text
    assert f"more than {2 * (1 + 309 + 22 + 62 + 130 + 22 + 4 + 12 + 4 + 36 + 12 + 4)}" in text
    assert "Warning" not in text


def test_a_bound_that_promises_nothing_is_called_so():
    assert "Warning" in designer.explain(design("realrm-16-11", bits=8, noise=1))[-1]
