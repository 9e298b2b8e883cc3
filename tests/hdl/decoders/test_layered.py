"""The layered decoder and the sparse encoders, as exported Verilog."""

from dataclasses import replace

import numpy as np
import pytest
from sparse_codes import (
    DUAL_DIAGONAL,
    PUNCTURED,
    WEIGHT_TWO,
    alist,
    expanded,
    random_rows,
    rows_of,
    written,
)

import majlogic
import support
from majlogic.gen import designer
from majlogic.gen.algebra import bits
from majlogic.gen.codes.families.ldpc_tables import MATRICES
from majlogic.gen.options import Options
from majlogic.hdl import cores
from majlogic.sim import engines, stimulus
from majlogic.sim.models import model

pytestmark = pytest.mark.slow

FILES = {
    "dual.qc": DUAL_DIAGONAL,
    "punctured.qc": PUNCTURED,
    "two.alist": alist(rows_of(expanded(WEIGHT_TWO, 4)), 20),
    "random.alist": alist(random_rows(40, 20, seed=3), 40),
}


@pytest.mark.parametrize(
    ("file", "options"),
    [
        ("dual.qc", {"lanes": 3, "soft": 4, "passes": 4, "target": "asic"}),
        ("dual.qc", {"lanes": 6, "soft": 5, "passes": 1, "width": 3, "output": "codeword"}),
        ("dual.qc", {"lanes": 6, "passes": 2, "width": 4, "shorten": 2, "correct": 1}),
        ("punctured.qc", {"lanes": 2, "soft": 8, "passes": 3, "ports": "axi", "id_bits": 2}),
        ("two.alist", {"lanes": 4, "soft": 3, "passes": 3, "false_accept": 1, "shorten": 1}),
        ("random.alist", {"lanes": 1, "soft": 4, "passes": 2, "framed": True}),
    ],
)
def test_the_cores_agree_with_the_model_through_stalls_and_resets(tmp_path, file, options):
    support.need("iverilog")
    design = majlogic.design(written(tmp_path, file, FILES[file]), **options)
    report = majlogic.campaign(design, engine="icarus", words=18)
    assert report.corrected and report.failed


def test_zeros_may_follow_the_last_column(tmp_path):
    support.need("iverilog")
    code = majlogic.design(written(tmp_path, "h.qc", DUAL_DIAGONAL), shorten=2).code
    options = Options(soft=4, lanes=6, width=2, passes=2, output="codeword")
    design = designer.design(replace(code, padding=2), options)
    assert design.code.n == 36 - 2 + 2
    assert majlogic.campaign(design, engine="icarus", words=9).corrected


def test_words_that_take_every_pass_follow_at_the_stated_distance(tmp_path):
    support.need("iverilog")
    design = majlogic.design(written(tmp_path, "h.qc", DUAL_DIAGONAL), soft=4, lanes=3, passes=6)
    golden, core = model(design), cores.decoder(design)
    noise = np.random.default_rng(0).integers(-7, 8, (60, 36))
    slow = engines.run(core, noise[golden.passes(noise) == 6][:5], engine="icarus")
    assert slow.cycles_per_word == core.cycles_per_word == 6 * design.plan.schedule.period
    clean = stimulus.as_taken(design, golden.encode(np.ones((5, 18), np.uint8)))
    assert engines.run(core, clean, engine="icarus").clocks < 0.7 * slow.clocks


@pytest.mark.parametrize("options", [{"width": 4, "shorten": 4}, {"width": 3, "shorten": 1}])
def test_the_circulant_encoder_gives_words_with_no_gap(options):
    design = support.design("ccsds-tc-128-64", lanes=16, **options)
    messages = stimulus.messages(design, 4, np.random.default_rng(0))
    run = engines.run(cores.encoder(design), messages, traffic=engines.Traffic.rough())
    assert (run.words == model(design).encode(messages)).all()
    assert cores.encoder(design).cycles_per_word < 128 * 1.1


@pytest.mark.parametrize("name", MATRICES)
def test_the_encoder_keeps_up_with_its_decoder(name):
    design = support.design(name)
    assert cores.encoder(design).cycles_per_word <= cores.decoder(design).cycles_per_word / 2


@pytest.mark.parametrize(
    "name",
    [
        "ccsds-tc-128-64",
        "ccsds-ar4ja-1280-1024",
        "ccsds-c2-8160-7136",
        "wifi-648-486",
        "wimax-576-288",
        "ft8-174-91",
    ],
)
def test_a_reference_vector_of_each_family_passes_through_the_verilog(name):
    support.need("iverilog")
    (preset,) = (each for each in support.shared("ldpc.json")["presets"] if each["id"] == name)
    message, word = (
        bits.to_array([int(text, 16)], 4 * len(text))[:, : preset[length]]
        for text, length in zip(preset["vectors"][0].values(), "kn", strict=True)
    )
    design = support.design(name, soft=4, passes=4)
    assert (engines.run(cores.encoder(design), message, engine="icarus").words == word).all()
    values = 4 - 8 * word.astype(int)
    values[0, [3, 50, -1]] //= -2
    decoded = engines.run(cores.decoder(design), values, engine="icarus").decoded
    assert (decoded.words == message).all() and decoded.errors.tolist() == [3]
