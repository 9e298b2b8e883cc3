"""`--blank`: erased flash sectors, in the models, the cores, the certificate and the proof."""

import json
import sys

import bundles
import numpy as np
import pytest
from binary_trials import random_messages, random_patterns, verilog_decoder
from c_model import CModel

import majlogic
from majlogic.export.manifest import read_design
from majlogic.hdl.cores import decoder
from majlogic.hdl.verilog import convert
from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import ROOT, design, need

DECODERS = [
    ("bch-63-39", {"method": "berlekamp-massey", "width": 8, "optimize": "speed"}),
    ("bch-31-16", {"method": "berlekamp-massey", "form": "parallel", "output": "codeword"}),
    ("bch-31-26", {"variable": True, "ports": "axi", "width": 16, "erasures": True}),
    ("bch-15-7", {"form": "type1", "mask": 5}),
    ("ds-21-11", {"form": "type2", "width": 4, "optimize": "speed", "erasures": True}),
    ("ds-21-11", {"method": "iterative"}),
    ("secded-22-16", {"ports": "plain", "pipeline": 0, "syndrome": True}),
    ("secded-22-16", {"ports": "plain", "pipeline": 2}),
    ("secded-22-16", {"width": 5, "framed": True, "id_bits": 2}),
    ("secded-13-8", {"optimize": "speed", "output": "codeword"}),
    ("rds", {}),
    ("golay24", {"soft": 3, "method": "chase", "weakest": 2}),
]


def with_zeros(n, zeros, count=6):
    return 1 ^ random_patterns(n, zeros, count)


@pytest.mark.parametrize(("name", "t"), [("nand-256-1", 1), ("nand-512-4", 4), ("nand-512-8", 8)])
def test_an_erased_sector_with_up_to_t_flips_reads_as_ones_by_default(name, t):
    made = design(name)
    for zeros in range(t + 1):
        decoded = majlogic.decode(made, with_zeros(made.code.n, zeros))
        assert decoded.words.all() and not decoded.failed.any()
        assert (decoded.errors == zeros).all()
    beyond = majlogic.decode(made, with_zeros(made.code.n, t + 1))
    assert (beyond.failed | ~beyond.words.all(axis=1)).all()


def test_without_the_test_some_erased_sectors_with_one_flip_come_back_as_other_data():
    words = 1 ^ np.eye(4148, dtype=np.uint8)[::4]
    plain = majlogic.decode(design("nand-512-4", blank="none"), words)
    assert (~plain.failed & (plain.errors == 4) & ~plain.words.all(axis=1)).any()
    tested = majlogic.decode(design("nand-512-4"), words)
    assert tested.words.all() and (tested.errors == 1).all()


@pytest.mark.parametrize(("options", "blank"), [({}, None), ({"blank": 5}, 5), ({"correct": 3}, 4)])
def test_under_the_mask_ones_no_logic_is_spent_on_what_correction_does(options, blank):
    assert design("nand-512-4", mask="ones", **options).blank == blank


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), DECODERS)
def test_the_cores_and_the_c_model_follow_the_model_whatever_the_decoder(name, options, tmp_path):
    need("iverilog")
    made = design(name, blank=5, **options)
    majlogic.campaign(made, engine="icarus", words=18)
    golden = model(made)
    words, erased = stimulus.assortment(golden, 30, np.random.default_rng(1))
    expected = golden.decode(words, erased)
    assert (expected.words.all(axis=1) & (expected.errors > 0)).any()
    assert not len(expected.differences(CModel(made, tmp_path).decode(words, erased)))


@pytest.mark.slow
def test_the_count_is_exact_in_a_core_whose_t_is_smaller():
    made = design("bch-63-51", blank=9, width=8, shorten=3)
    words = np.vstack([with_zeros(60, zeros, 1) for zeros in range(10)])
    sent = random_messages(made, 3)
    with verilog_decoder(made) as decode:
        erased, written = decode(words), decode(majlogic.encode(made, sent))
    assert erased.words.all() and erased.errors.tolist() == list(range(10))
    assert np.array_equal(written.words, sent)


@pytest.mark.slow
def test_the_bundle_says_what_the_guarantee_leaves_out_and_is_proved(tmp_path):
    made = design("bch-15-7", blank=3, shorten=1, form="parallel")
    majlogic.generate(made, tmp_path)
    assert (
        "leaves out the codewords with at most 5 zeros" in (tmp_path / "datasheet.md").read_text()
    )
    assert json.loads((tmp_path / "certificate.json").read_text())["left_out_zeros"] == 5
    assert "at most 5 zeros" in bundles.run(tmp_path, sys.executable, "check_certificate.py")
    assert majlogic.prove(tmp_path).proved

    without = design("bch-15-7", shorten=1, form="parallel", name=made.stem)
    (tmp_path / f"{made.stem}_decoder.v").write_text(
        convert(decoder(without), f"{made.stem}_decoder")
    )
    results = {each.name: each.result for each in majlogic.prove(tmp_path).properties}
    assert results["decoder.accepts"] == "refuted"


def test_a_bundle_of_the_first_release_has_no_test_for_erased_sectors():
    assert read_design(ROOT / "tests" / "released" / "flash").blank is None


@pytest.mark.parametrize(
    ("name", "blank", "refusal"),
    [
        ("bch-15-7", 8, "--blank must be 0 to 7"),
        ("bch-15-7", "all", "--blank must be a number of zeros, or none"),
        ("dvb-rs", 2, "--blank does not apply"),
    ],
)
def test_a_blank_that_does_not_fit_is_refused(name, blank, refusal):
    with pytest.raises(majlogic.InputError, match=refusal):
        majlogic.design(name, blank=blank)
