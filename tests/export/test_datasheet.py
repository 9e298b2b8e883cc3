"""The datasheet and its pictures tell the truth about the Verilog beside them."""

import re
from xml.etree import ElementTree

import bundles
import command_line
import pytest

import majlogic
import support
from support import ROOT, design

DESIGNS = [
    ("bch-15-7", {"form": "type1"}),
    ("ds-21-11", {"form": "type2", "optimize": "speed", "width": 4, "erasures": True}),
    ("rm-31-16", {"method": "scr", "form": "type2", "pipeline": 2}),
    ("golay-23-12", {"method": "scr-trap"}),
    ("rm-16-5", {"form": "parallel", "pipeline": 0}),
    ("ols-24-16", {"form": "serial", "width": 5, "output": "codeword"}),
    ("rs-15-11", {"erasures": True}),
    ("concat-49-9", {}),
    ("realrm-8-4", {}),
]


@pytest.fixture(scope="module", params=DESIGNS, ids=lambda case: case[0])
def bundle(request, tmp_path_factory):
    name, options = request.param
    made, folder = design(name, **options), tmp_path_factory.mktemp("bundle")
    return made, folder, bundles.write(made, folder, words=4)


def _page(folder):
    return (folder / "datasheet.md").read_text(encoding="utf-8")


def _texts(picture):
    return ["".join(text.itertext()) for text in ElementTree.parse(picture).iterfind(".//{*}text")]


@pytest.mark.slow
def test_the_instantiations_compile_with_the_widths_that_are_given(bundle):
    support.need("verilator")
    _, folder, manifest = bundle
    pasted = "".join(re.findall(r"```verilog\n(.*?)```", _page(folder), re.S))
    ports = re.findall(r"\((\w+)\),? +// (\w+ ?.*)", pasted)
    declared = "".join(f", {way} {wire}" for wire, way in ports)
    (folder / "top.v").write_text(
        f"module top (input clk, input rst{declared});\n{pasted}endmodule\n"
    )
    bundles.run(folder, "verilator", "--lint-only", "top.v", *bundles.sources(manifest)[1:])


def test_the_timing_diagram_measures_the_stated_latency(bundle):
    _, folder, manifest = bundle
    decoder = manifest["decoder"]
    assert f"| decoder | {decoder['cycles_per_word']} | {decoder['latency']} |" in _page(folder)
    assert _texts(folder / "timing.svg")[-1] == f"latency {decoder['latency']}"
    assert "only its first clocks" not in _page(folder)


@pytest.mark.slow
def test_a_word_too_long_to_simulate_is_drawn_in_part_and_the_page_says_so(tmp_path):
    manifest = bundles.write(design("justesen-4080-1600"), tmp_path, words=4)
    assert manifest["decoder"]["latency"] > 20_000
    assert "shows only its first clocks" in _page(tmp_path)
    texts = _texts(tmp_path / "timing.svg")
    assert "43" in texts and "44" not in texts
    assert not any(text.startswith("latency") for text in texts)


def test_the_block_diagram_counts_every_register_once(bundle):
    _, folder, manifest = bundle
    verilog = (folder / manifest["decoder"]["file"]).read_text()
    ranges = re.findall(r"\breg +(?:\[(\d+):(\d+)\] )?\w+[,;\n]", verilog)
    drawn = re.findall(r"(\d+) flip-flop", " ".join(_texts(folder / "diagram.svg")))
    assert sum(map(int, drawn)) == sum(int(a or 0) - int(b or 0) + 1 for a, b in ranges)
    rest = re.findall(r"Control and pipeline: (\d+)", (folder / "diagram.svg").read_text("utf-8"))
    assert sum(map(int, rest)) <= sum(map(int, drawn)) / 2


def test_the_example_decodes_to_its_message(bundle):
    made, folder, _ = bundle
    example = dict(re.findall(r"^(message|sent|received) +(.*)$", _page(folder), re.M))
    assert (majlogic.encode(made, example["message"]) == _array(made, example["sent"])).all()
    assert majlogic.decode(made, example["received"]).errors.tolist() == [made.t]


def _array(made, text):
    if made.code.alphabet.bits == 1:
        return list(map(int, text))
    return [int(item, 10 if made.code.alphabet.signed else 16) for item in text.split()]


def test_the_taps_that_are_drawn_are_the_textbooks(tmp_path):
    bundles.write(design("bch-15-7", form="type1"), tmp_path, words=4)
    picture = ElementTree.parse(tmp_path / "diagram.svg")
    cells = {t.get("x"): int(t.text) for t in picture.iterfind(".//{*}text") if t.text.isdigit()}
    dots = (path.get("d") for path in picture.iterfind(".//{*}path[@stroke-linecap]"))
    checks = sorted([cells[x] for x in re.findall(r"M(\d+)", row)] for row in dots)
    assert checks == [[0, 2, 6], [1, 5], [3], [7]]
    assert {"≥ 3", "of 4", "8 flip-flops", "Buffer15 flip-flops"} <= {
        *_texts(tmp_path / "diagram.svg")
    }


@pytest.mark.slow
def test_a_measured_cost_reaches_the_page_and_the_constraint(tmp_path):
    assert command_line.run(
        "generate", "hamming-7-4", "--device", "ice40-hx1k", "-o", tmp_path
    ).lines
    page = _page(tmp_path)
    ((cells, luts, megahertz),) = re.findall(
        r"\| ice40-hx1k \| (\d+) \| (\d+) \|.*\| (\S+) \| \S+ \|", page
    )
    assert 10 < int(luts) <= int(cells) < 200
    assert "-o . --device ice40-hx1k" in page
    (period,) = re.findall(r"set period (\S+)", (tmp_path / "hamming_7_4.sdc").read_text())
    assert 1000 / float(period) == pytest.approx(float(megahertz), abs=1.1)


def test_the_manuals_picture_is_what_generate_draws(tmp_path):
    bundles.write(design("ds-21-11", form="type2"), tmp_path, words=4)
    kept = ROOT / "docs" / "images" / "decoder.svg"
    picture = ElementTree.parse(kept)
    assert len(picture.findall(".//{*}path[@stroke-linecap]")) == 5
    drawn = [text for text in _texts(tmp_path / "diagram.svg") if "Control" not in text]
    remedy = "copy diagram.svg from `majlogic generate ds-21-11 --form type2` over it"
    assert [text for text in _texts(kept) if "Control" not in text] == drawn, remedy
