"""`--ports axi` among stock parts: frames are the bytes of `--binary`, and only bad ones fail."""

import io
import json
import random
import re
from pathlib import Path

import numpy as np
import pytest
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

import majlogic
from majlogic.hdl.verilog import convert
from support import design, need

HERE = Path(__file__).parent


@pytest.fixture
def through(tmp_path, monkeypatch):
    """Sends (bytes, tuser) frames through a core, and gives those that come out."""
    need("iverilog")
    monkeypatch.syspath_prepend(HERE)
    monkeypatch.delenv("PYTEST_CURRENT_TEST")

    def run(made, part, frames):
        ports = majlogic.manifest(made)[part]["ports"]
        macros = {
            "IN_BYTES": ports["s_axis_tkeep"]["width"],
            "OUT_BYTES": ports["m_axis_tkeep"]["width"],
            "IN_USER": ports.get("s_axis_tuser", {"width": 1})["width"],
            "OUT_USER": ports["m_axis_tuser"]["width"],
        } | ({"ERASURES": 1} if "s_axis_tuser" in ports else {})
        (tmp_path / "dut.v").write_text(convert(getattr(majlogic, part)(made), "dut"))
        (tmp_path / "sent.json").write_text(json.dumps([(d.hex(), user) for d, user in frames]))
        runner, where = get_runner("icarus"), {"hdl_toplevel": "axi_design", "build_dir": tmp_path}
        sources = [HERE / "axi_design.v", tmp_path / "dut.v"]
        runner.build(
            sources=sources, defines=macros, timescale=("1ns", "1ps"), always=True, **where
        )
        assert get_results(runner.test(test_module="axi_frames", **where)) == (1, 0)
        received = json.loads((tmp_path / "received.json").read_text())
        return [(bytes.fromhex(data), user) for data, user in received]

    return run


def raw_pair(made, dice):
    """A random message and its word, as `encode --binary --to binary` reads and writes them."""
    alphabet, word = made.code.message_alphabet, io.BytesIO()
    values = np.array([dice.choice(alphabet.values) for _ in range(made.code.k)])
    if alphabet.bits == 1:
        message = np.packbits(values).tobytes()
    else:
        size = 1 if alphabet.bits <= 8 else 2
        message = b"".join(
            v.to_bytes(size, "little", signed=alphabet.signed) for v in values.tolist()
        )
    majlogic.encode_file(made, io.BytesIO(message), word, read_as="binary", write_as="binary")
    return message, word.getvalue()


def spoilt(frame):
    """A byte short, a byte long, of one byte, and two frames run together."""
    return [
        each for each in (frame[:-1], frame + b"\0", frame[:1], 2 * frame) if each != frame and each
    ]


def check(through, made, part, cases):
    """Each case is a frame, its tuser, and the result with its tuser. Bad frames go between."""
    bad = spoilt(cases[0][0])
    frames, due = [], []
    for index, (frame, user, result, status) in enumerate(cases):
        frames += [(frame, user), *((each, 0) for each in bad[index : index + 1])]
        due += [(result, status), *[(len(result), 1)] * (index < len(bad))]
    received = through(made, part, frames)
    assert [(len(data) if user & 1 else data, user) for data, user in received] == due


@pytest.mark.slow
def test_dvb_under_stalls_loses_only_the_bad_frames(through):
    made, dice, cases = design("dvb-rs", ports="axi"), random.Random(1), []
    for errors in (8, 0, 5, 8, 1):
        message, word = raw_pair(made, dice)
        received = bytearray(word)
        for position in dice.sample(range(204), errors):
            received[position] ^= dice.randrange(1, 256)
        assert (len(message), word[:188]) == (188, message)
        cases.append((bytes(received), 0, message, errors << 1))
    check(through, made, "decoder", cases)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ds-21-11", {"width": 16, "optimize": "speed"}),
        ("ols-32-16", {"form": "parallel", "pipeline": 0}),
        ("rds", {}),
        ("rs-1023-1019", {"shorten": 1012}),
        ("realrm-8-4", {"bits": 12}),
    ],
)
def test_both_cores_read_and_write_the_bytes_of_a_binary_file(through, name, options):
    made, dice = design(name, ports="axi", **options), random.Random(2)
    pairs = [raw_pair(made, dice) for _ in range(5)]
    check(through, made, "encoder", [(message, 0, word, 0) for message, word in pairs])
    struck = [(bytes([word[0] ^ 0x80]) + word[1:], 0, message, 1 << 1) for message, word in pairs]
    check(through, made, "decoder", struck)


@pytest.mark.slow
def test_a_mark_lies_in_the_bit_of_tuser_that_its_bit_has_in_tdata(through):
    made, dice, cases = design("ds-21-11", ports="axi", erasures=True), random.Random(3), []
    marks = [0xC0, 0x02, 0x10]
    for _ in range(5):
        message, word = raw_pair(made, dice)
        cases.append((bytes(a ^ b for a, b in zip(word, marks, strict=True)), marks, message, 0))
    check(through, made, "decoder", cases)


def test_vivado_is_told_each_signals_bus_the_clock_and_the_reset():
    text = convert(majlogic.encoder(design("rs-7-3", ports="axi", id_bits=2)), "dut")
    header = re.search(r"^module dut .*?^\);", text, re.M | re.S)[0]
    told = {
        name: said for said, name in re.findall(r"\(\* (.*?) \*\)\s+\w+put .*?(\w+),?\n", header)
    }
    assert '"ASSOCIATED_BUSIF s_axis:m_axis, ASSOCIATED_RESET aresetn"' in told.pop("aclk")
    assert '"POLARITY ACTIVE_LOW"' in told.pop("aresetn")
    kind = "xilinx.com:interface:axis:1.0"
    signals = ["tdata", "tkeep", "tlast", "tid", "tvalid", "tready"]
    assert told == {
        f"{bus}_{signal}": f'X_INTERFACE_INFO = "{kind} {bus} {signal.upper()}"'
        for bus, own in (("s_axis", signals), ("m_axis", [*signals, "tuser"]))
        for signal in own
    }
