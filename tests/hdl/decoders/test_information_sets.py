"""The decoder by two information sets, against searches of all the codewords."""

from dataclasses import replace

import numpy as np
import pytest
from c_model import CModel
from soft_checks import checker_verdict

import majlogic
from majlogic.gen.decoders.information_sets.certificate import certify
from majlogic.sim.engines import run
from majlogic.sim.models import model
from support import design, need


def by_sets(code, **options):
    return design(code, method="information-sets", **options)


def all_messages(k):
    return (np.arange(1 << k)[:, None] >> np.arange(k) & 1).astype(np.uint8)


def assert_finds_the_nearest(made, received, erased, decoded):
    messages = all_messages(made.code.k)
    codewords = majlogic.encode(made, messages)
    signs = np.where(erased, 0, 1 - 2.0 * received).astype(np.float32)
    changes = ((~erased).sum(axis=1)[:, None] - signs @ (1 - 2 * codewords.T.astype("f"))) / 2
    near = 2 * changes.min(axis=1) + erased.sum(axis=1) <= 2 * made.correct
    results = codewords if made.output == "codeword" else messages
    assert near.any()
    assert np.array_equal(decoded.failed, ~near)
    assert np.array_equal(decoded.errors, changes.min(axis=1) * near)
    assert np.array_equal(decoded.words[near], results[changes.argmin(axis=1)][near])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options"),
    [
        ("ax100-golay", {"optimize": "speed", "output": "codeword"}),
        ("golay23", {"pipeline": 2}),
        ("golay23", {"correct": 2, "mask": 0x51A3C7, "width": 5}),
        ("golay23", {"erasures": True, "shorten": 3, "output": "codeword"}),
        ("dmr-slot-type", {"correct": 1}),
        ("qr-format", {"correct": 0}),
        ("rm-16-5", {"erasures": True, "correct": 2}),
    ],
)
def test_a_word_is_accepted_exactly_when_it_is_near_a_codeword(code, options, tmp_path):
    need("iverilog")
    made, rng = by_sets(code, **options), np.random.default_rng(1)
    shape = (200, made.code.n)
    sent = majlogic.encode(made, rng.choice(all_messages(made.code.k), shape[0]))
    erased = rng.random(shape) < 0.1 * made.erasures
    received = sent ^ (rng.random(shape) < np.where(erased, 0.5, 0.1))
    marks, in_c = erased if made.erasures else None, CModel(made, tmp_path)
    assert np.array_equal(
        in_c.encode(all_messages(made.code.k)[:30]),
        majlogic.encode(made, all_messages(made.code.k)[:30]),
    )
    for decoded in (
        run(majlogic.decoder(made), received, marks, engine="icarus").decoded,
        model(made).decode(received, marks),
        in_c.decode(received, marks),
    ):
        assert_finds_the_nearest(made, received, erased, decoded)


@pytest.mark.slow
def test_every_syndrome_of_the_golay_code_is_decoded_or_flagged():
    need("iverilog")
    made, checks = design("golay24", form="parallel"), all_messages(12)
    messages = np.random.default_rng(2).permutation(checks)
    received = majlogic.encode(made, messages) ^ np.pad(checks, ((0, 0), (12, 0)))
    decoded = run(majlogic.decoder(made), received, engine="icarus").decoded
    assert np.bincount(decoded.errors[~decoded.failed]).tolist() == [1, 24, 276, 2024]
    assert_finds_the_nearest(made, received, np.zeros(received.shape, bool), decoded)


@pytest.mark.parametrize(
    ("code", "options"),
    [("ax100-golay", {}), ("golay24", {"optimize": "speed"}), ("golay23", {"form": "parallel"})],
)
def test_it_is_chosen_for_the_parallel_golay_cores(code, options):
    made = design(code, **options)
    assert (made.method, made.form) == ("information-sets", "parallel")


def test_the_certificate_refuses_sets_that_overlap_or_rows_of_another_code():
    made = by_sets("golay24")
    first, second = made.plan.sets
    with pytest.raises(majlogic.InputError, match="overlap"):
        certify(made.code, replace(made.plan, sets=(first, first)))
    with pytest.raises(majlogic.InputError, match="no information set"):
        certify(made.code, replace(made.plan, sets=(first, second | {0: second[0] ^ 3 << 20})))


def test_the_exported_checker_refuses_sets_that_overlap_or_a_fourth_error(tmp_path):
    made = by_sets("golay23")
    assert "corrects any 3 errors" in checker_verdict(made, tmp_path)
    assert "overlap" in checker_verdict(made, tmp_path, sets=[list(made.plan.sets[0])] * 2)
    assert "only 3 is proved" in checker_verdict(made, tmp_path, t=4)


@pytest.mark.parametrize(
    ("code", "options", "message"),
    [
        ("bch-15-7", {}, "needs a distance of 7"),
        ("bch-63-45", {}, "at most half are message"),
        ("golay24", {"form": "type1"}, "--form must be parallel or serial"),
    ],
)
def test_what_it_cannot_serve_is_refused_with_the_reason(code, options, message):
    with pytest.raises(majlogic.InputError, match=message):
        by_sets(code, **options)
