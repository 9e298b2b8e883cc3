"""Burst correction: the model, the Verilog, the C model, the certificate and the proofs."""

import json
import sys

import bundles
import numpy as np
import pytest
from binary_trials import random_messages, row, verilog_decoder
from c_model import CModel

import majlogic
from support import design, need, shared

FIRE = {"poly": "(x^5+1)(x^3+x+1)", "length": 35}


def bursts(n, length):
    """Every pattern whose errors span at most `length` bits, the empty one first."""
    return sorted({shape << at for shape in range(1 << length) for at in range(n - length + 1)})


def remainder(word, generator):
    while word.bit_length() >= generator.bit_length():
        word ^= generator << word.bit_length() - generator.bit_length()
    return word


def assert_exact(made, generator, length, decode):
    """Every burst is corrected, and a word with any other syndrome is flagged."""
    n, k = made.code.n, made.code.k
    correctable = bursts(n, length)
    others = sorted(set(range(1 << n - k)) - {remainder(b, generator) for b in correctable})
    assert len(correctable) + len(others) == 1 << n - k
    patterns = np.array([row(pattern, n) for pattern in correctable + others])
    messages = random_messages(made, len(patterns))
    words = majlogic.encode(made, messages)
    decoded, good = decode(words ^ patterns), len(correctable)
    assert decoded.failed.tolist() == [False] * good + [True] * len(others)
    assert decoded.errors.tolist() == [b.bit_count() for b in correctable] + [0] * len(others)
    assert (decoded.words == (words if made.output == "codeword" else messages))[:good].all()


CASES = [
    ("rds", {"mask": 0x1B4}, 0x5B9, 5),
    ("rds", {"burst": 2, "output": "codeword", "mask": 0x2000198, "optimize": "speed"}, 0x5B9, 2),
    (None, FIRE | {"burst": 3}, 0x16B, 3),
    (None, {"poly": 0x79, "length": 15, "method": "error-trapping", "shorten": 2}, 0x79, 3),
    ("hamming-7-4", {"burst": 1}, 0xB, 1),
]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options", "generator", "length"), CASES)
def test_exactly_the_bursts_are_corrected_in_all_three(name, options, generator, length, tmp_path):
    made = design(name, **options)
    assert_exact(made, generator, length, lambda words: majlogic.decode(made, words))
    c_model = CModel(made, tmp_path)
    assert_exact(made, generator, length, c_model.decode)
    messages = random_messages(made, 20)
    assert (c_model.encode(messages) == majlogic.encode(made, messages)).all()
    with verilog_decoder(made) as decode:
        assert_exact(made, generator, length, decode)


def test_rds_has_367_bursts_and_says_so():
    made = design("rds")
    assert len(bursts(26, 5)) == 1 + 367
    assert [majlogic.manifest(made)[key] for key in ("n", "k", "t", "burst")] == [26, 16, 1, 5]
    assert majlogic.decoder(made).cycles_per_word == 26


def test_rds_blocks_from_the_air_are_codewords_under_their_offsets():
    (entry,) = (each for each in shared("presets.json") if each["id"] == "rds")
    for vector in entry["vectors"]:
        made = design("rds", mask=f"0x{vector['offset']}")
        sent = majlogic.encode(made, f"0x{vector['message']}")
        assert sent.tolist() == [row(int(vector["codeword"], 16), 26).tolist()]


def test_the_longest_burst_is_the_one_that_a_search_of_all_syndromes_finds():
    for name, generator in (("bch-15-7", 0x1D1), ("golay-23-12", 0xC75), ("bch-15-5", 0x537)):
        made = design(name, method="error-trapping")
        counts = [
            len({remainder(b, generator) for b in found}) - len(found)
            for found in (bursts(made.code.n, made.correct + more) for more in (0, 1))
        ]
        assert counts[0] == 0 > counts[1]


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("rds", {"burst": 6}, "--burst must be at most 5 for rds, not 6"),
        ("rds", {"burst": 4000}, "--burst must be at most 5 for rds, not 4000"),
        ("rds", {"width": 2}, "--width must be 1"),
        ("rds", {"erasures": True}, "--erasures does not go with the --burst 5 of rds"),
        ("rds", {"burst": 3, "method": "threshold"}, "--burst does not apply"),
        ("golay24", {"burst": 2}, "no added parity bit"),
        ("ols-32-16", {"burst": 2}, "needs a cyclic"),
        ("rs-15-11", {"burst": 2}, "--burst does not apply to rs-15-11"),
        (None, {"poly": "x+1", "length": 7, "burst": 1}, "corrects no error"),
        ("rds", {"mask": 1 << 26}, "--mask has 27 bits, and a word of rds has 26"),
        ("rds", {"mask": "0fc"}, "--mask must be a number like 0xfc"),
        ("rds", {"mask": "110"}, "--mask must be a number like 0xfc"),
        ("rds", {"mask": -1}, "--mask must be a number like 0xfc"),
    ],
)
def test_what_does_not_fit_is_refused_with_the_reason(name, options, message):
    with pytest.raises(majlogic.InputError, match=message):
        majlogic.design(name, **options)


def test_a_named_method_takes_the_place_of_the_presets_burst():
    assert "burst" not in majlogic.manifest(design("rds", method="threshold"))


def test_a_mask_is_added_after_shortening_and_extension():
    plain, masked = (design("bch-15-7", shorten=2, extend=True, mask=m) for m in (None, "0x2001"))
    difference = majlogic.encode(plain, "10110") ^ majlogic.encode(masked, "10110")
    assert difference.tolist() == [row(0x2001, 14).tolist()]


@pytest.mark.slow
def test_the_bundle_passes_its_testbench_its_checker_and_its_proofs(tmp_path):
    manifest = bundles.write(design("rds", mask=0xFC), tmp_path, words=500)
    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")
    assert "all 368 patterns" in (tmp_path / "rds_tb.v").read_text()
    checker = (sys.executable, "check_certificate.py")
    assert "any burst of up to 5 bits" in bundles.run(tmp_path, *checker)
    proof = majlogic.prove(tmp_path)
    assert {each.result for each in proof.properties} == {"proved"}

    certificate = json.loads((tmp_path / "certificate.json").read_text())
    (tmp_path / "certificate.json").write_text(json.dumps(certificate | {"n": 400, "k": 390}))
    assert "looks like one at 0" in bundles.run(tmp_path, *checker, status=1)


@pytest.mark.slow
def test_the_proof_refutes_a_core_that_accepts_longer_bursts(tmp_path):
    for length in (4, 5):
        bundles.write(design("rds", burst=length), tmp_path / str(length), words=4)
    (tmp_path / "5/rds_decoder.v").replace(tmp_path / "4/rds_decoder.v")
    results = {each.name: each.result for each in majlogic.prove(tmp_path / "4").properties}
    assert results["decoder.accepts"] == "refuted"


@pytest.mark.parametrize("optimize", ["area", "speed"])
def test_the_campaign_passes_with_stalls_and_a_reset(optimize):
    need("iverilog")
    report = majlogic.campaign(design("rds", optimize=optimize), engine="icarus", words=200)
    assert min(report.ok, report.corrected, report.failed) > 0


def test_the_curve_of_a_burst_decoder_meets_its_formula():
    (curve,) = majlogic.curve([design("rds")], channel="bsc", levels=[0.03], words=20_000).curves
    (point,) = curve.points
    assert point.word.low < point.bounded_distance < point.word.high
