"""Codes with few message bits, which reach their distance by a search of all codewords."""

import random
import sys

import bundles
import numpy as np
import pytest
from binary_trials import assert_corrects, random_patterns, verilog_decoder
from c_model import CModel

import majlogic
from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import design, need


def random_code(folder, n, k):
    """Its file, and its distance."""
    dice = random.Random(n)
    rows, words = [dice.getrandbits(n) for _ in range(k)], [0]
    for row in rows:
        words += [word ^ row for word in words]
    path = folder / "random.toml"
    path.write_text(f"name = 'random'\ngenerator = {[f'{row:0{n}b}' for row in rows]}")
    return path, min(word.bit_count() for word in words[1:])


@pytest.mark.slow
def test_a_random_code_reaches_its_distance_unasked_and_keeps_its_parallel_ports(tmp_path):
    path, distance = random_code(tmp_path, 44, 12)
    made, t = majlogic.design(path), (distance - 1) // 2
    assert (made.method, made.t, made.form) == ("exhaustive", t, "parallel")
    with verilog_decoder(made) as decode:
        assert_corrects(made, random_patterns(44, t, 3), decode)
    assert majlogic.design(path, form="parallel").t == t
    assert majlogic.decoder(majlogic.design(path, form="parallel", correct=2)).cycles_per_word == 1


def test_a_long_repetition_code_is_a_majority_of_all_its_bits():
    made = design(poly=2**800 - 1, length=800, method="exhaustive", width=100)
    words = np.arange(800) < np.array([[399], [400], [401]])
    decoded = majlogic.decode(made, words)
    assert (made.t, decoded.failed.tolist()) == (399, [False, True, False])
    assert (decoded.words[::2].tolist(), decoded.errors.tolist()) == ([[0], [1]], [399, 0, 399])


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"form": "parallel", "erasures": True, "mask": 0x5412},
        {"form": "parallel", "optimize": "speed", "output": "codeword", "correct": 1},
        {"width": 4, "pipeline": 2, "erasures": True, "extend": True},
        {"shorten": 3, "output": "codeword"},
    ],
)
def test_it_answers_as_majority_logic_does_in_every_layer(options, tmp_path):
    made, voted = (design("bch-15-5", method=m, **options) for m in ("exhaustive", "multi-step"))
    words, erased = stimulus.assortment(model(voted), 300, np.random.default_rng(0))
    expected = model(voted).decode(words, erased)
    for decoder in (model(made), CModel(made, tmp_path)):
        assert not len(expected.differences(decoder.decode(words, erased)))
    need("iverilog")
    majlogic.campaign(made, engine="icarus", words=24)


@pytest.mark.slow
def test_the_bundle_passes_its_testbench_its_checker_and_its_proofs(tmp_path):
    made = design("mlen-7-3", method="exhaustive", form="parallel")
    manifest = bundles.write(made, tmp_path)
    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")
    assert "any 1 errors" in bundles.run(tmp_path, sys.executable, "check_certificate.py")
    assert {each.result for each in majlogic.prove(tmp_path).properties} == {"proved"}


def test_many_message_bits_are_refused():
    with pytest.raises(majlogic.InputError, match="up to 12 message bits"):
        majlogic.design("bch-31-16", method="exhaustive")
