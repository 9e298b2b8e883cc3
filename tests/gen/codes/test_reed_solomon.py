"""Reed-Solomon codes: their definition, their certificate and what is refused."""

from dataclasses import replace

import numpy as np
import pytest

import majlogic
import support
from majlogic import InputError
from majlogic.gen.decoders.algebraic.certificate import certify
from majlogic.gen.guarantee import Interleaved
from majlogic.sim import stimulus
from support import design


def test_the_generators_are_those_of_the_reference():
    for fact in support.shared("facts/concatenated.json")["reed_solomon"]:
        code = design(fact["name"]).code
        assert list(code.generator) == fact["g_coefficients"]
        assert code.field.polynomial == sum(1 << exponent for exponent in fact["field"])


@pytest.mark.parametrize("name", ["ccsds-tm", "ccsds-tm-239", "kp4", "kr4"])
def test_a_preset_gives_the_words_of_its_standard(name):
    preset = next(each for each in support.shared("presets.json") if each["id"] == name)
    size = preset["symbol_bits"]
    for vector in preset["vectors"]:
        made = design(name, interleave=int(vector.get("options", "1").split()[-1]))
        digits = f"{int(vector['codeword'], 16):0{made.code.n * size}b}"
        word = [int(digits[at : at + size], 2) for at in range(0, len(digits), size)]
        assert majlogic.encode(made, word[: made.code.k]).tolist() == [word]


def test_the_dual_basis_is_that_of_the_traces():
    # CCSDS 131.0-B: bit i of a byte, from the top, is the trace of u * alpha^(117 i).
    code = design("ccsds-tm").code
    gf = code.field
    for exponent in range(255):
        powers = (exponent + 117 * i for i in range(8))
        traces = [np.bitwise_xor.reduce([gf.alpha(p << j) for j in range(8)]) for p in powers]
        assert code.to_wire(gf.alpha(exponent)) == np.packbits(traces)[0]
        assert code.from_wire(code.to_wire(exponent)) == exponent


def test_an_interleaved_word_counts_all_its_errors_and_fails_with_any_codeword():
    made = design("ccsds-tm", interleave=5)
    sent = stimulus.messages(made, 2, np.random.default_rng(1))
    words = majlogic.encode(made, sent)
    words[0, 1100:1180] ^= 0x5A
    words[1, 3:88:5] ^= 0x5A
    decoded = majlogic.decode(made, words)
    assert (decoded.words[0] == sent[0]).all()
    assert (decoded.failed.tolist(), decoded.errors.tolist()) == ([False, True], [80, 0])
    manifest = majlogic.manifest(made)
    assert [manifest[key] for key in ("n", "k", "t", "interleave")] == [1275, 1115, 16, 5]
    assert manifest["decoder"]["errors_width"] == 7


def test_the_patterns_of_an_interleaved_word_are_sized_by_codeword():
    guarantee = Interleaved(n=21, reach=2, accepted=4, depth=3)
    sizes = np.full(200, 3)
    wrong, _ = guarantee.draw(sizes, 0 * sizes, np.random.default_rng(2))
    counts = wrong.reshape(200, 7, 3).sum(axis=1)
    assert (counts.max(axis=1) == 3).all()
    assert {1, 3} <= {*(counts == 3).sum(axis=1)}

    patterns, size = guarantee.patterns(1000)
    assert (size, len(np.unique(patterns, axis=0))) == (1, 8**3)
    assert patterns.reshape(-1, 7, 3).sum(axis=1).max() == 1
    survives = 0.9**7 + 7 * 0.1 * 0.9**6 + 21 * 0.01 * 0.9**5
    assert guarantee.miss_rate(0.1, erased=False) == pytest.approx(1 - survives**3)


@pytest.mark.parametrize(
    ("name", "options", "n", "k", "t", "bits"),
    [
        ("rs-2-1", {}, 2, 1, 0, 3),
        ("rs-8-3", {}, 8, 3, 2, 4),
        ("rs-7-3", {"field": "0x11d"}, 7, 3, 2, 8),
        ("ccsds-rs", {"shorten": 134}, 121, 89, 16, 8),
        ("dvb-rs", {}, 204, 188, 8, 8),
        ("rs-544-514", {}, 544, 514, 15, 10),
        ("rs-65535-65531", {}, 65535, 65531, 2, 16),
        ("ccsds-tm", {"interleave": 5, "shorten": 23}, 1160, 1000, 16, 8),
    ],
)
def test_sizes(name, options, n, k, t, bits):
    made = design(name, **options)
    assert (made.code.n, made.code.k, made.t, made.code.alphabet.bits) == (n, k, t, bits)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("rs-255-223", {"field": "0x11b"}, "0x11b .* is not a primitive polynomial"),
        ("rs-15-11", {"field": "0x15"}, "0x15 .* is not a primitive polynomial"),
        ("rs-15-11", {"field": "0x20009"}, "degree 3 to 16"),
        ("rs-16-12", {"field": "0x13"}, "n must be at most 15"),
        ("rs-65536-65500", {}, "n must be 2 to 65535"),
        ("rs-15-0", {}, "k must be 1 to 14"),
        ("rs-15-15", {}, "k must be 1 to 14"),
        ("rs-15-20", {}, "k must be 1 to 14"),
        ("rs-15-11", {"root_step": 6}, "shares the factor 3 with 15"),
        ("rs-15-11", {"root_step": 0}, "--root-step must be 1 to 14"),
        ("rs-15-11", {"first_root": 15}, "--first-root must be 0 to 14"),
        ("rs-15-11", {"shorten": 11}, "--shorten must be 0 to 10"),
        ("rs-15-11", {"correct": 3}, "--correct must be 0 to 2"),
        ("rs-15-11", {"width": 33}, "--width must be 1 to 32"),
        ("rs-15-11", {"form": "parallel"}, "--form must be serial"),
        ("rs-15-11", {"method": "gmd"}, "--method must be berlekamp-massey"),
        ("rs-15-11", {"pipeline": 3}, "--pipeline must be 0 to 2"),
        ("rs-15-11", {"extend": True}, "--extend does not apply"),
        ("rs-65535-60000", {}, "n - k must be at most 512"),
        ("rs-15-11", {"interleave": 33}, "--interleave must be 1 to 32"),
        ("rs-30000-29998", {"interleave": 3}, "--interleave must be 1 to 2 "),
        ("rs-15-11", {"interleave": 2, "shorten": 11}, "--shorten must be 0 to 10"),
        ("rs-7-3", {"mask": 1 << 21}, "--mask has 22 bits"),
        ("rs-7-3", {"variable": True}, "--variable needs --framed"),
        ("rs-7-3", {"variable": True, "framed": True, "mask": 1 << 12}, "on the 12 check bits"),
        (
            "rs-6-3",
            {"variable": True, "framed": True, "shorten_at": "end"},
            "not with --shorten-at",
        ),
        ("bch-15-7", {"interleave": 2}, "--interleave does not apply"),
        ("concat-49-9", {"interleave": 2}, "--interleave does not apply"),
        ("dvb-rs", {"first_root": 1}, "fixes --first-root at 0"),
    ],
)
def test_what_does_not_fit_is_refused_by_name(name, options, words):
    with pytest.raises(InputError, match=words):
        majlogic.design(name, **options)


def test_a_symbol_outside_the_field_is_refused():
    with pytest.raises(InputError, match="0 to 7"):
        majlogic.encode(design("rs-7-3"), [1, 8, 2])


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"roots": (1, 2, 3)}, "do not make a codeword"),
        ({"roots": (2, 3, 4, 5)}, "alpha\\^5 is not a root"),
        ({"roots": (1, 2, 4, 3)}, "not taken at steps"),
        ({"step": 3}, "same locator"),
        ({"bound": 5}, "cannot settle"),
    ],
)
def test_the_certificate_refuses_a_wrong_plan(change, words):
    made = design("rs-15-11")
    with pytest.raises(InputError, match=words):
        certify(made.code, replace(made.plan, **change))
