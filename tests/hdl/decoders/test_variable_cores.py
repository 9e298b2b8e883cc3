"""Frames of varying length, as exported Verilog."""

import numpy as np
import pytest
from c_model import CModel

import support
from majlogic import InputError
from majlogic.hdl.cores import decoder, encoder
from majlogic.sim import stimulus
from majlogic.sim.campaign import campaign
from majlogic.sim.engines import Bench, Traffic, run
from majlogic.sim.models import model
from support import design


def _lengths(made, count, rng):
    """How many positions each frame leaves out: the fewest, the most, and any that may be."""
    takes = made.decoder_interface.takes
    allowed = sorted(
        takes.length - (beats - 1) * takes.lanes - ending.positions
        for ending in made.decoder_interface.endings
        for beats in ending.beats
    )
    return np.array([allowed[0], allowed[-1], allowed[-1], *rng.choice(allowed, count - 3)])


def _from(rows, unsent):
    return [row[cut:].tolist() for row, cut in zip(rows, unsent, strict=True)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("rs-15-9", {"framed": True, "erasures": True, "output": "codeword"}),
        ("rs-7-3", {"framed": True, "interleave": 3, "width": 2, "optimize": "speed"}),
        ("rs-22-18", {"ports": "axi", "field": 0x11D, "width": 5, "optimize": "speed"}),
        ("bch-63-45", {"ports": "axi", "width": 16, "extend": True, "erasures": True}),
    ],
)
def test_each_frame_is_a_word_of_its_own_length(name, options):
    support.need("iverilog")
    made, rng = design(name, variable=True, **options), np.random.default_rng(5)
    unsent = _lengths(made, 12, rng)
    messages = stimulus.messages(made, 12, rng) * (np.arange(made.code.k) >= unsent[:, None])
    words = model(made).encode(messages)
    received, erased = stimulus.damage(made, words, made.t - made.erasures, rng, 2 * made.erasures)
    changed = [sum(row) for row in _from((received != words) & ~erased, unsent)]
    wanted = words if made.output == "codeword" else messages

    with Bench(encoder(made), "icarus") as encoding, Bench(decoder(made), "icarus") as decoding:
        for traffic in (Traffic(), Traffic.rough(1)):
            encoded = encoding.run(messages, unsent=unsent, traffic=traffic)
            assert _from(encoded.words, unsent) == _from(words, unsent)
            seen = decoding.run(received, erased, unsent=unsent, traffic=traffic)
            assert _from(seen.words, unsent) == _from(wanted, unsent)
            assert not seen.decoded.failed.any() and seen.decoded.errors.tolist() == changed
        assert decoding.run(received, erased, unsent=unsent).latency <= decoder(made).latency


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"framed": True}, {"ports": "axi", "width": 4}])
def test_an_error_among_the_unsent_positions_fails_the_frame(options):
    support.need("iverilog")
    made = design("rs-14-10", field=0x11D, variable=True, **options)
    rng, unsent = np.random.default_rng(6), np.arange(1, 10)
    # Each word has one symbol that is not zero among those that its frame leaves out.
    messages = rng.integers(1, 256, (9, 10)) * (np.arange(10) >= unsent[:, None])
    messages[np.arange(9), np.where(unsent % 2, unsent - 1, 0)] = 1
    words = model(made).encode(messages.astype(np.uint8))
    with Bench(decoder(made), "icarus") as bench:
        decoded = bench.run(words, unsent=unsent).decoded
    assert decoded.failed.all() and not decoded.errors.any()


def test_whole_frames_follow_with_no_gap():
    support.need("iverilog")
    made = design("rs-31-27", variable=True, framed=True, optimize="speed")
    words = model(made).encode(stimulus.messages(made, 5, np.random.default_rng(7)))
    assert run(decoder(made), words, engine="icarus").cycles_per_word == 31


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("rs-12-9", {"mask": 0x969, "framed": True, "output": "codeword", "width": 2}),
        ("bch-30-25", {"mask": "ones", "ports": "axi", "width": 16, "output": "codeword"}),
    ],
)
def test_a_masked_frame_is_the_word_of_the_code_shortened_to_its_length(name, options, tmp_path):
    support.need("iverilog")
    made, shorter = design(name, variable=True, **options), design(name, shorten=8, **options)
    messages = stimulus.messages(shorter, 4, np.random.default_rng(8))
    words = model(shorter).encode(messages)
    for each in (model(made), CModel(made, tmp_path)):
        assert np.array_equal(each.encode(messages), words)
        assert np.array_equal(each.decode(words ^ (np.arange(words.shape[1]) == 1)).words, words)
    campaign(made, engine="icarus", words=12)


@pytest.mark.parametrize(
    ("mask", "refusal"), [(0x1000, "on the 12 check bits"), ("stuck", "one length")]
)
def test_a_mask_that_fits_one_length_is_refused(mask, refusal):
    with pytest.raises(InputError, match=refusal):
        design("rs-12-9", variable=True, framed=True, mask=mask)
