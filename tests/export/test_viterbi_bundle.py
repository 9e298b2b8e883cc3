"""What is made of a convolutional code: the bundle, the C model, the proofs and the self-test."""

import ctypes
import json
import subprocess
import sys

import bundles
import convolutional_oracle as oracle
import numpy as np
import pytest
import virtual_board
from c_model import FLAGS, CModel
from command_line import run

import support
from majlogic.export.c_model import model_files
from majlogic.export.certificate import certificate_files
from majlogic.formal.effort import Deadline, OutOfTime
from majlogic.formal.netlist import read_netlist
from majlogic.formal.prover import Prover
from majlogic.formal.specification import specification_of
from majlogic.hdl import cores
from majlogic.hdl.verilog import convert
from majlogic.sim import stimulus, tools
from majlogic.sim.models import model

pytestmark = pytest.mark.slow

FAST = {"optimize": "speed"}


@pytest.mark.parametrize(
    "options",
    [
        {"soft": 4, "width": 2, "puncture": "110110"},
        {"tail": "zero", "ports": "axi", "id_bits": 2, "lsb_first": True},
        {"soft": 3, "tail": "biting", "data_bits": 16, "reset": "async-low"},
    ],
)
def test_the_testbench_passes(options, tmp_path):
    manifest = bundles.write(support.design("conv-7-5", **FAST, **options), tmp_path, words=16)
    assert manifest["framed"]
    assert manifest["decoder"]["errors_width"] == 16
    assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")


def test_the_testbench_fails_a_decoder_of_another_code(tmp_path):
    manifest = bundles.write(support.design("conv-7-5", name="a", **FAST), tmp_path, words=8)
    other = convert(cores.decoder(support.design("conv-5-7", **FAST)), "a_decoder")
    (tmp_path / manifest["decoder"]["file"]).write_text(other)
    assert bundles.icarus(tmp_path, manifest)[-1] == "FAIL: a_decoder"


@pytest.mark.parametrize(
    ("name", "options"),
    [("lte-tbcc", {"data_bits": 40, "soft": 4}), ("m17-lsf", {"soft": 3}), ("dvb-s-3-4", {})],
)
def test_the_c_model_gives_the_models_answers(name, options, tmp_path):
    golden = model(support.design(name, **options))
    c, rng = CModel(golden.design, tmp_path), np.random.default_rng(0)
    messages, (words, _) = (
        stimulus.messages(golden.design, 8, rng),
        stimulus.assortment(golden, 45, rng),
    )
    assert (c.encode(messages) == golden.encode(messages)).all()
    assert not len(golden.decode(words).differences(c.decode(words)))


@pytest.mark.parametrize("seed", range(4))
def test_the_c_model_takes_frames_of_any_length(seed, tmp_path):
    support.need("gcc")
    rng = np.random.default_rng(seed)
    tail, soft = ["none", "zero"][seed % 2], [None, 5][seed // 2]
    design = oracle.random_design(rng, tail=tail, soft=soft, name="c")
    for name, text in model_files(design).items():
        (tmp_path / name).write_text(text)
    strict = [flag for flag in FLAGS if "sanitize" not in flag]
    bundles.run(tmp_path, "gcc", *strict, "-shared", "-fPIC", "c.c", "-o", "c.so")
    c = ctypes.CDLL(str(tmp_path / "c.so"))
    message, word = rng.integers(0, 2, 900, np.uint8), np.zeros(4000, np.uint8)
    length = c.c_encode_frame(message.ctypes, ctypes.c_size_t(900), word.ctypes)
    assert word[:length].tolist() == oracle.encode(design, message).tolist()
    for size in (*range(1, 30), length - 1, length):
        received = oracle.noisy(design, word[:size], rng, 1.0).astype(np.int8)
        expected = model(design).decode(received[None])
        result = np.zeros(c.c_message_length(ctypes.c_size_t(size)), np.uint8)
        count = c.c_decode_frame(received.ctypes, ctypes.c_size_t(size), result.ctypes)
        assert count == (-1 if expected.failed[0] else expected.errors[0])
        assert result.tolist() == expected.words[0].tolist()


def check(folder, design, **changes):
    for name, text in certificate_files(design).items():
        (folder / name).write_text(text)
    stated = json.loads((folder / "certificate.json").read_text())
    (folder / "certificate.json").write_text(json.dumps(stated | changes))
    return bundles.run(folder, sys.executable, "check_certificate.py", status=int(bool(changes)))


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ccsds-conv", {"soft": 4, "traceback": 30}),
        ("m17-packet", {}),
        ("lte-tbcc", {"data_bits": 40}),
        ("conv-7-5-7", {"tail": "biting", "data_bits": 31, "puncture": "11110"}),
    ],
)
def test_the_checker_proves_the_distance_and_no_more(name, options, tmp_path):
    design = support.design(name, **options)
    assert check(tmp_path, design).startswith("PASS")
    assert check(tmp_path, design, distance=design.guarantee.distance + 1).startswith("FAIL")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"metric_bits": 6}, "overflow"),
        ({"traceback": 20}, "too short"),
        ({"unguarded": 10}, "unguarded"),
        ({"free_distance": 11}, "free distance is 10"),
        (
            {"generators": ["6", "5"], "distance": 1, "traceback": 999, "tail": "zero"},
            "catastrophic",
        ),
    ],
)
def test_the_checker_fails_a_false_certificate(changes, reason, tmp_path):
    assert reason in check(tmp_path, support.design("ccsds-conv", soft=4), **changes)


def test_the_encoder_is_proved_for_its_nominal_frame():
    design = support.design("conv-7-5", tail="zero", puncture="1110", optimize="area")
    core = cores.encoder(design)
    found = Prover(core, specification_of(design), Deadline(600)).prove(
        convert(core, "e"), "e", None
    )
    assert {each.result for each in found} == {"proved"}
    assert f"frames of {design.code.k} positions" in found[-2].detail


def test_a_time_limit_also_ends_the_reading_of_a_large_core(monkeypatch):
    def expire(*_, timeout, **__):
        assert timeout <= 5
        raise subprocess.TimeoutExpired("yosys", timeout)

    monkeypatch.setattr(tools, "run", expire)
    with pytest.raises(OutOfTime):
        read_netlist("", "core", Deadline(3))


def test_the_self_test_passes_in_a_simulated_board():
    design = support.design("conv-15-13", soft=4, width=2, **FAST)
    with virtual_board.from_design(design, None).running() as board:
        sizes = ("--words", 16, "--run-words", 100, "--timeout", 60)
        verdict = run("selftest", "--port", board.port, *sizes, "--json").json
    assert verdict["passed"]
    assert [each["restored"] for each in verdict["runs"]][: design.t + 1] == [100] * (design.t + 1)
