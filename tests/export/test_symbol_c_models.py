"""The C models of the BCH, Reed-Solomon and concatenated codes."""

import numpy as np
import pytest
import symbol_words
from c_model import CModel

from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import design

METHOD = "berlekamp-massey"


def _agree(made, folder, count):
    golden, built, rng = model(made), CModel(made, folder), np.random.default_rng(3)
    sent = stimulus.messages(made, 20, rng)
    assert (built.encode(sent) == golden.encode(sent)).all()
    words, erased = stimulus.assortment(golden, count, rng)
    expected = golden.decode(words, erased)
    assert 0 < expected.failed.sum() < count
    assert not expected.differences(built.decode(words, erased)).size
    return built


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("rs-2-1", {"erasures": True}, 100),
        ("rs-6-1", {"erasures": True, "first_root": 6, "root_step": 5}, 4000),
        ("rs-31-21", {"correct": 3, "erasures": True, "output": "codeword"}, 1000),
        ("dvb-rs", {}, 200),
        ("ccsds-rs", {"erasures": True, "shorten": 100}, 100),
        ("kp4", {}, 16),
        ("bch-63-16", {"method": METHOD}, 400),
        ("bch-4200-4096", {"method": METHOD, "mask": 0x123456789, "output": "codeword"}, 16),
        ("bch-31-21", {"method": METHOD, "shorten": 9, "extend": True, "erasures": True}, 2000),
        (None, {"method": METHOD, "poly": 0xE309, "length": 31}, 1000),
        ("concat-120-44", {"method": "naive", "erasures": True}, 1000),
        ("justesen-120-20", {"erasures": True, "output": "codeword", "shorten": 4}, 1000),
        ("justesen-4080-1960", {}, 8),
    ],
)
def test_it_agrees_with_the_golden_model(name, options, count, tmp_path):
    _agree(design(name, **options), tmp_path, count)


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "output"), [(0, "message"), (6, "codeword"), (7, "message")])
def test_it_follows_a_random_wire(seed, output, tmp_path):
    made = symbol_words.random_wire(seed).design(erasures=True, output=output)
    _agree(made, tmp_path, 200)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"), [("rs-7-3", {"interleave": 2, "erasures": True}), ("bch-15-7", {})]
)
def test_it_takes_frames_of_every_length(name, options, tmp_path):
    made = design(name, variable=True, framed=True, **options)
    golden, built, rng = model(made), CModel(made, tmp_path), np.random.default_rng(3)
    for unsent in range(made.code.k):
        sent = stimulus.messages(made, 20, rng)[:, unsent:]
        assert (built.encode(sent) == golden.encode(sent)).all()
        received = [each[:, unsent:] for each in stimulus.assortment(golden, 200, rng)]
        assert not golden.decode(*received).differences(built.decode(*received)).size


@pytest.mark.slow
def test_gmd_corrects_errors_packed_into_few_blocks_of_a_users_code(tmp_path):
    made = design(symbol_words.own_code(tmp_path))
    built, rng = _agree(made, tmp_path, 200), np.random.default_rng(4)
    sent = stimulus.messages(made, 500, rng)
    decoded = built.decode(built.encode(sent) ^ symbol_words.packed(made, 500, made.t, rng))
    assert (decoded.words == sent).all()
    assert (decoded.errors == made.t).all()


def test_bits_above_a_symbol_reach_no_table(tmp_path):
    built = CModel(design("rs-7-3"), tmp_path)
    sent = np.array([[1, 6, 3]], np.uint8)
    word = built.encode(sent | 0xF8)
    assert (word == built.encode(sent)).all()
    assert (built.decode(word | 0xF8).words == sent).all()
