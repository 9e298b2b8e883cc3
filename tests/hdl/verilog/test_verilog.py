"""The exported Verilog as text, and as other tools take it."""

import os
import random
import re
import subprocess
import sys

import bundles
import pytest

import majlogic
from majlogic.hdl.verilog import convert
from majlogic.sim import tools
from support import design, need

DESIGNS = [
    ("bch-15-7", {"form": "type1"}),
    ("bch-15-7", {"form": "parallel", "pipeline": 0}),
    ("ds-73-45", {"form": "type1", "optimize": "speed", "width": 4, "erasures": True}),
    ("ds-21-11", {"method": "iterative", "shorten": 3, "width": 2, "pipeline": 1}),
    ("rm-31-16", {"method": "scr", "form": "type2", "extend": True, "output": "codeword"}),
    ("hamming-7-4", {"method": "scr-trap", "optimize": "speed"}),
    ("qr-format", {"form": "serial", "width": 4}),
    ("ols-96-64", {"optimize": "speed"}),
    ("rs-15-11", {"erasures": True, "optimize": "speed"}),
    ("concat-49-9", {}),
    ("justesen-42-9", {"erasures": True, "optimize": "speed", "width": 4, "output": "codeword"}),
    ("realrm-8-4", {}),
    ("realrm-16-5", {"method": "plurality", "noise": 2, "output": "codeword"}),
    ("rds", {}),
    ("ds-21-11", {"width": 1, "optimize": "speed"}),
    ("mlen-7-3", {"method": "exhaustive"}),
    ("eg-15-7", {"soft": 3, "method": "min-sum", "shorten": 2, "width": 2, "passes": 2}),
    ("hamming-15-11", {"method": "syndrome"}),
    ("bch-31-16", {"method": "berlekamp-massey", "width": 4}),
    ("rs-15-11", {"width": 3}),
    ("golay23", {"form": "parallel", "shorten": 4, "pipeline": 2}),
    ("dmr-emb", {"soft": 3, "width": 3, "optimize": "speed"}),
    ("qr-format", {"soft": 3, "width": 2}),
    ("justesen-42-15", {"soft": 3, "width": 6, "optimize": "speed"}),
]


def cores():
    for index, (name, options) in enumerate(DESIGNS):
        made = design(name, **options)
        yield f"decoder_{index}", majlogic.decoder(made)
        yield f"encoder_{index}", majlogic.encoder(made)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Every core, and a bench that holds them all with their inputs at 0."""
    folder, lines = tmp_path_factory.mktemp("cores"), []
    for module, core in cores():
        (folder / f"{module}.v").write_text(convert(core, module))
        connections = [".clk(clk)", ".rst(rst)"]
        for port, _, width, is_input, *_ in core.interface.ports:
            wire = f"{width}'d0" if is_input else f"{module}_{port}"
            connections.append(f".{port}({wire})")
            if not is_input:
                lines.append(f"wire [{width - 1}:0] {wire};")
                lines.append(
                    f'always @(negedge clk) if (!rst && ^{wire} === 1\'bx) $display("{wire}");'
                )
        lines.append(f"{module} {module}_core ({', '.join(connections)});")
    (folder / "all.v").write_text(
        "module all; reg clk = 0, rst = 1; always #1 clk = !clk; always @(posedge clk) rst <= 0;\n"
        + "\n".join(lines)
        + '\ninitial begin #80 $display("done"); $finish(0); end endmodule\n'
    )
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("standard", ["-g2005", "-g2012"])
def test_cores_live_in_one_design_and_no_output_is_x_after_reset(folder, standard):
    need("iverilog")
    files = sorted(path.name for path in folder.glob("*.v"))
    assert not tools.run("iverilog", standard, "-o", standard[1:], *files, folder=folder).stdout
    assert tools.run("vvp", standard[1:], folder=folder).stdout.split() == ["done"]


@pytest.mark.slow
def test_verilators_strictest_lint_finds_nothing(folder):
    need("verilator")
    for path in folder.glob("*coder_*.v"):
        text = path.read_text()
        assert re.findall(r"lint_off (\w+)", text) == ["TIMESCALEMOD"]
        assert not re.search(r"\.py\b|/\w+/", text)
        arguments = ("--lint-only", "-Wall", "-Wno-DECLFILENAME", "--language", "1364-2005")
        assert "%" not in tools.run("verilator", *arguments, path.name, folder=folder).stdout


def test_each_module_has_the_cores_name_and_a_comment_and_each_signal_a_name(folder):
    for path in folder.glob("*coder_*.v"):
        text = path.read_text()
        comments, names = zip(*re.findall(r"(.*)\nmodule (\w+)", text), strict=True)
        assert names[0] == path.stem
        assert all(name.startswith(f"{path.stem}_") for name in names[1:])
        assert all(comment.startswith("// ") for comment in comments)
        assert not re.search(r"(reg|wire) +(\[.*\] )?(\w+_)?(signal|like|n\d+)(_\w+)?\b", text)


def scrambled(text):
    """Every register and every word of a RAM starts at a value of its own."""
    rng = random.Random(0)

    def scramble(found):
        return re.sub(
            r"= (\d+)'\w+;", lambda it: f"= {rng.getrandbits(min(int(it[1]), 31))};", found[0]
        )

    text = re.sub(r"words\[at\] = \S+;", "words[at] = {4{$random}};", text)
    return re.sub(r"initial begin.*?end\n|initial \w+ = .*?;", scramble, text, flags=re.DOTALL)


def stripped(text):
    """As a tool reads it that ignores initial values."""
    return re.sub(r"initial begin.*?end\n|initial .*?;\n", "", text, flags=re.DOTALL)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), DESIGNS, ids=[name for name, _ in DESIGNS])
def test_no_answer_depends_on_an_initial_value(name, options, tmp_path):
    """Unknown values show most faults, and random ones those that an `if` would hide."""
    manifest = bundles.write(design(name, **options), tmp_path, words=8)
    cores = {path: path.read_text() for path in tmp_path.glob("*coder.v")}
    assert len(cores) == 2
    for change in (stripped, scrambled):
        for path, text in cores.items():
            path.write_text(change(text))
            assert (change(text) != text) == ("always" in text)
        assert bundles.icarus(tmp_path, manifest)[-1].startswith("PASS")


@pytest.mark.slow
def test_the_bytes_are_the_same_on_every_run():
    script = (
        "import majlogic; from majlogic.hdl.verilog import convert\n"
        f"for name, options in {DESIGNS[:7]}:\n"
        "    print(convert(majlogic.decoder(majlogic.design(name, **options)), 'core'))"
    )
    texts = {
        subprocess.check_output(
            [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in ("1", "2")
    }
    assert len(texts) == 1


def test_the_ports_are_those_of_the_contract():
    text = convert(majlogic.decoder(design("ds-21-11", width=4, erasures=True)), "core")
    ports = re.findall(r"(input|output) +wire (?:\[(\d+):0\] )?(\w+)", text.partition(");")[0])
    assert {name: (way, int(top or 0) + 1) for way, top, name in ports} == {
        "clk": ("input", 1), "rst": ("input", 1),
        "s_axis_tdata": ("input", 4), "s_axis_tuser": ("input", 4),
        "s_axis_tvalid": ("input", 1), "s_axis_tready": ("output", 1),
        "m_axis_tdata": ("output", 4), "m_axis_tvalid": ("output", 1),
        "m_axis_tready": ("input", 1), "m_axis_tlast": ("output", 1),
        "failed": ("output", 1), "errors": ("output", 2),
    }  # fmt: skip
