"""One error found from the syndrome, with flags that are exact."""

import json
import random
import sys
from dataclasses import replace
from functools import partial
from itertools import combinations

import bundles
import numpy as np
import pytest
from binary_trials import (
    assert_corrects,
    assert_keeps_the_promise,
    every_pattern,
    random_messages,
    random_patterns,
    row,
    verilog_decoder,
)
from c_model import CModel

import majlogic
from majlogic.export.certificate import certificate, certificate_files
from majlogic.gen.decoders.syndrome.certificate import corrects_one
from majlogic.gen.decoders.syndrome.logic import laid_out
from majlogic.gen.logic.membership import is_among
from majlogic.gen.logic.network import Network
from support import design


def hsiao(folder, k, r):
    """A code file as a user has it: the lightest odd columns, in the order of `combinations`."""
    odd = [set(c) for weight in range(3, r + 1, 2) for c in combinations(range(r), weight)]
    columns = [*odd[:k], *({i} for i in range(r))]
    rows = ["".join(str(int(i in column)) for column in columns) for i in range(r)]
    path = folder / "hsiao.toml"
    path.write_text(f"parity_check = {json.dumps(rows)}\nmask = 0x2a\n")
    return path


def assert_exact_flags(made):
    """On every syndrome: a word passes just when it is a codeword, or one flip from one."""
    n, k = made.code.n, made.code.k
    messages = random_messages(made, 1 << n - k)
    words = majlogic.encode(made, messages) ^ [row(s, n) for s in range(1 << n - k)]
    near = (words[:, None] ^ every_pattern(n, 1)).reshape(-1, n)
    found = (majlogic.encode(made, near[:, :k]) == near).all(axis=1).reshape(len(words), -1)
    with verilog_decoder(made) as decode:
        assert_corrects(made, every_pattern(n, 1), decode)
        for decoded in (decode(words), majlogic.decode(made, words)):
            assert np.array_equal(decoded.failed, ~found.any(axis=1))
            assert np.array_equal(decoded.errors, found[:, 1:].any(axis=1))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("secded-39-32", {}),
        ("secded-72-64", {"target": "xilinx"}),
        ("secded-28-22", {"optimize": "speed"}),
        ("hamming-127-120", {"shorten": 56, "extend": True, "form": "parallel"}),
    ],
)
def test_a_syndrome_that_is_no_column_is_flagged(name, options):
    made = design(name, **options)
    assert (made.method, made.form) == ("syndrome", "parallel")
    assert bool(made.pipeline) == ("optimize" in options)
    assert_exact_flags(made)


def test_a_users_hsiao_code_with_a_mask_is_decoded_by_its_syndrome(tmp_path):
    made = majlogic.design(hsiao(tmp_path, 64, 8))
    assert (made.method, made.code.mask) == ("syndrome", 0x2A)
    assert_exact_flags(made)


@pytest.mark.slow
def test_a_code_of_4096_data_bits_takes_a_few_luts_for_each(tmp_path):
    made = majlogic.design(hsiao(tmp_path, 4096, 14), buildable=True)
    assert len(laid_out(made).nodes) < 3 * 4096
    assert_corrects(made, random_patterns(4110, 1, 20))


def test_a_width_gives_a_serial_core():
    made = design("secded-22-16", width=4)
    assert (made.form, made.method) == ("serial", "syndrome")
    assert majlogic.campaign(made, engine="icarus", words=12).cycles_per_word == 6


@pytest.mark.parametrize(
    ("name", "options", "t"),
    [
        ("secded-13-8", {"mask": 0x1055}, 1),
        ("secded-13-8", {"correct": 0}, 0),
        ("rm-16-11", {"method": "syndrome"}, 1),
        ("bch-15-7", {"method": "syndrome"}, 1),
    ],
)
def test_the_core_and_the_c_model_agree_with_a_search_of_all_codewords(name, options, t, tmp_path):
    made = design(name, **options)
    in_c, messages = CModel(made, tmp_path), random_messages(made, 20)
    assert np.array_equal(in_c.encode(messages), majlogic.encode(made, messages))
    with verilog_decoder(made) as in_verilog:
        for decode in (None, in_c.decode, in_verilog):
            assert_keeps_the_promise(made, t, 60, decode)


def test_a_plan_that_compares_too_little_has_no_certificate(tmp_path):
    made = design("secded-72-64")
    for name, text in certificate_files(made).items():
        (tmp_path / name).write_text(text)
    assert bundles.run(tmp_path, sys.executable, "check_certificate.py").startswith("PASS")
    # Position 20 has three ones, which a column of five ones holds too.
    compared = [*made.plan.compared[:20], made.plan.columns[20], *made.plan.compared[21:]]
    assert not corrects_one(made.code, replace(made.plan, compared=tuple(compared)))
    for change in ({"compared": compared}, {"columns": made.plan.columns[::-1]}, {"t": 2}):
        (tmp_path / "certificate.json").write_text(json.dumps(certificate(made) | change))
        bundles.run(tmp_path, sys.executable, "check_certificate.py", status=1)


@pytest.mark.parametrize("lut", [4, 6])
def test_membership_of_any_set_is_exact(lut):
    dice = random.Random(lut)
    for width in (3, 5, 7, 8, 9, 12):
        everything = range(1 << width)
        for members in (
            set(),
            set(dice.sample(everything, width)),
            {each for each in everything if dice.random() < 0.5},
            {each for each in everything if each.bit_count() == 3},
        ):
            net = Network(lut)
            inputs = net.inputs(width)
            output = is_among(net, inputs, members)
            values = {0: np.zeros(1 << width, int), 1: np.ones(1 << width, int)}
            values |= {bit: np.array(everything) >> i & 1 for i, bit in enumerate(inputs)}
            for bit in net.cone([output]):
                node = net.nodes[bit]
                table = row(node.table, 1 << len(node.inputs))[::-1].astype(int)
                values[bit] = table[sum(values[each] << i for i, each in enumerate(node.inputs))]
            assert set(np.flatnonzero(values[output])) == members


@pytest.mark.slow
@pytest.mark.parametrize("checks", [17, 70])
def test_a_long_syndrome_locates_one_error_and_flags_two_in_every_layer(checks, tmp_path):
    rng = np.random.default_rng(checks)
    matrix = np.hstack([rng.integers(2, size=(checks, 20)), np.eye(checks, dtype=int)])
    made = majlogic.design(parity_check=matrix, method="syndrome", mask=5)
    n = made.code.n
    doubles = majlogic.encode(made, random_messages(made, 50)) ^ random_patterns(n, 2, 50)
    with verilog_decoder(made) as in_verilog:
        for decode in (partial(majlogic.decode, made), CModel(made, tmp_path).decode, in_verilog):
            assert_corrects(made, every_pattern(n, 1), decode)
            assert decode(doubles).failed.all()
