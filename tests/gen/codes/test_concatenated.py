"""Concatenated codes: their definition, their certificate and what is refused."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
import symbol_words

import majlogic
import support
from majlogic import InputError
from majlogic.gen.decoders.concatenated.certificate import certify
from support import design


@pytest.mark.parametrize(
    ("name", "gmd"), [("concat-49-9", 9), ("concat-120-44", 9), ("justesen-120-20", 12)]
)
def test_gmd_is_the_default_and_reaches_half_the_designed_distance(name, gmd):
    assert (design(name).method, design(name).t) == ("gmd", gmd)
    assert design(name, method="naive").t == 5


def test_the_codewords_are_those_of_the_reference():
    facts = support.shared("facts/concatenated.json")["instances"]
    for name, fact in zip(["concat-49-9", "concat-120-44", "justesen-120-20"], facts, strict=True):
        word = "".join(f"{block:0{fact['block_bits']}b}" for block in fact["blocks"][::-1])
        decoded = majlogic.decode(design(name, output="codeword"), word)
        assert (decoded.failed[0], decoded.errors[0]) == (False, 0)
        assert design(name).code.distance == fact["designed_distance"]


@pytest.mark.parametrize(
    "name", ["concat-49-9", "concat-49-12", "justesen-42-9", "justesen-120-12"]
)
def test_no_two_codewords_are_within_twice_t(name):
    made = design(name)
    messages = np.array(list(itertools.product((0, 1), repeat=made.code.k))[1:])
    assert majlogic.encode(made, messages).sum(axis=1).min() > 2 * made.t


def test_a_users_own_code_sends_each_outer_symbol_as_an_inner_word(tmp_path):
    made = design(symbol_words.own_code(tmp_path))
    assert (made.code.n, made.code.k, made.t) == (99, 20, (7 * 3 - 1) // 2)
    outer = design("rs-11-5", field="0x19", first_root=3, root_step=2)
    symbols = majlogic.encode(outer, [9, 0, 15, 4, 7])[0]
    bits = np.unpackbits(symbols[:, None], axis=1)[:, 4:]
    rows = np.array(
        [list(row) for row in ("110100000", "011010000", "001101011", "000110110")], int
    )
    blocks = (bits @ rows + np.array(list("101000011"), int)) % 2
    assert (majlogic.encode(made, bits[:5].ravel()) == blocks.ravel()).all()


def test_the_certificate_follows_the_plan():
    made = design("justesen-120-20")
    for dropped in range(len(made.plan.thresholds)):
        fewer = made.plan.thresholds[:dropped] + made.plan.thresholds[dropped + 1 :]
        assert certify(made.code, replace(made.plan, thresholds=fewer)).t < made.t
    with pytest.raises(InputError, match="does not have the distance 3"):
        certify(made.code, replace(made.plan, distances=(3,) * 15))
    with pytest.raises(InputError, match="takes no erasures"):
        certify(made.code, replace(design("justesen-120-20", method="naive").plan, thresholds=(0,)))


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("concat-120-45", {}, "nearest .* concat-120-44"),
        ("concat-120-44", {"shorten": 3}, "multiple of 4"),
        ("concat-120-44", {"field": "0x11d"}, "--field must have degree 4"),
        ("concat-120-44", {"width": 121}, "--width must be 1 to 120"),
        ("concat-120-44", {"method": "one-step"}, "--method must be gmd or naive"),
        ("justesen-120-20", {"method": "naive", "correct": 6}, "--correct must be 0 to 5"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(name, options, words):
    with pytest.raises(InputError, match=words):
        majlogic.design(name, **options)


@pytest.mark.parametrize(
    ("outer", "inner", "words"),
    [
        ("rs-7-3", "hamming-7-4", "must have k = 3"),
        ("hamming-7-4", "hamming-7-4", "must be a Reed-Solomon code"),
        ("rs-15-11", "rs-7-4", "must be a binary linear code"),
    ],
)
def test_parts_that_do_not_fit_each_other_are_refused(outer, inner, words, tmp_path):
    path = tmp_path / "bad.toml"
    path.write_text(f'[outer]\ncode = "{outer}"\n[inner]\ncode = "{inner}"\n')
    with pytest.raises(InputError, match=words):
        majlogic.design(path)
