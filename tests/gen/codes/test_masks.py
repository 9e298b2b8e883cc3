"""`--mask ones` and `--mask stuck`."""

from dataclasses import replace

import numpy as np
import pytest

import majlogic
from majlogic.gen.codes import catalogue, masks


def stuck_words(design):
    top = design.code.alphabet.values[-1]
    return np.array([[0] * design.code.n, [top] * design.code.n])


@pytest.mark.parametrize(
    ("name", "options", "mask"),
    [
        ("secded-13-8", {}, 0x1F),
        ("secded-22-16", {}, 0x27),
        ("secded-39-32", {}, 0x4F),
        ("secded-72-64", {}, 0x9F),
        ("dected-79-64", {}, 0x1E36),
        ("ols-96-64", {}, 0x9E3779B9),
        ("bch-38-32", {}, 0x2A),
        ("golay24", {}, 0x3C6),
        ("qr-format", {}, 0x54E0),
        ("rm-32-16", {}, 0x1031437),
        ("p25-nid", {}, 0x4F1BBCDCBFA5),
        ("nand-512-4", {}, 0x9E3779B97F4A7),
        ("darc", {}, 0x278DDE6E5FD29F057CE73),
        ("rs-7-3", {"shorten": 1, "shorten_at": "end"}, 0xDA9),
        ("dvb-rs", {}, 0x9E3779B97F4A7C15F39CC0605CEDC835),
    ],
)
def test_a_stuck_bus_fails_under_a_mask_that_never_changes(name, options, mask):
    """Stored words depend on these values. A change that moves one loses users' data."""
    design = majlogic.design(name, mask="stuck", **options)
    assert design.code.mask == mask
    assert majlogic.decode(design, stuck_words(design)).failed.all()


@pytest.mark.parametrize(
    ("name", "listed"), [("bch-28-13", 1 << 17), ("bch-28-13", 1), ("rs-6-2", 1)]
)
def test_each_test_of_a_mask_agrees_with_the_list_of_codewords(name, listed, monkeypatch):
    """With a limit of 1, nothing may be listed, and the Berlekamp-Massey algorithm decides."""
    monkeypatch.setattr(masks, "_LISTED", listed)
    design, rng = majlogic.design(name), np.random.default_rng(1)
    code, size = design.code, 1 << design.code.alphabet.bits
    messages = np.indices([size] * code.k).reshape(code.k, -1).T
    codewords = majlogic.encode(design, messages)
    for own in rng.integers(1 << code.n * code.alphabet.bits, size=25).tolist():
        total = own ^ masks.stuck_mask.__wrapped__(replace(code, mask=own))
        symbols = [total // size**at % size for at in reversed(range(code.n))]
        for word in stuck_words(design):
            assert (codewords ^ symbols != word).sum(axis=1).min() > design.t


@pytest.mark.parametrize("name", ["hamming-7-4", "golay23"])
def test_a_perfect_code_has_no_stuck_mask(name):
    assert masks.stuck_mask(catalogue.lookup(name)) is None
    with pytest.raises(majlogic.InputError, match="has no --mask stuck"):
        majlogic.design(name, mask="stuck")


@pytest.mark.parametrize(("name", "options"), [("rds", {}), ("golay24", {"soft": 4})])
def test_stuck_is_refused_where_the_decoder_looks_past_t(name, options):
    with pytest.raises(majlogic.InputError, match="give the same mask as a number, --mask 0x"):
        majlogic.design(name, mask="stuck", **options)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("secded-39-32", {}),
        ("bch-38-32", {"extend": True}),
        ("ccsds-tc-bch", {"shorten": 3}),
        ("tetra-aach", {}),
        ("nand-512-8", {}),
        ("rs-15-11", {"shorten": 2, "shorten_at": "end"}),
        ("ccsds-tm-239", {"interleave": 2, "shorten": 200}),
    ],
)
def test_under_ones_a_message_of_all_ones_is_sent_as_all_ones(name, options):
    design = majlogic.design(name, mask="ones", **options)
    erased = stuck_words(design)[1:]
    assert (majlogic.encode(design, erased[:, : design.code.k]) == erased).all()


def test_a_code_file_names_a_mask_too(tmp_path):
    (path := tmp_path / "ram.toml").write_text('code = "secded-39-32"\nmask = "stuck"\n')
    assert majlogic.design(path).code.mask == 0x4F
