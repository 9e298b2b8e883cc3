"""A core's Verilog describes that core, in names and comments that a reader can follow."""

import re

import pytest

import majlogic
from majlogic.hdl.verilog import convert
from support import design


def _verilog(code, **options):
    return convert(majlogic.decoder(design(code, **options)), "core")


def _header(code, **options):
    return _verilog(code, **options).partition("\nmodule ")[0]


@pytest.mark.parametrize(
    ("code", "options", "word"),
    [("ds-21-11", {"erasures": True}, "erase"), ("secded-13-8", {"pipeline": 2}, "_q1")],
)
def test_a_header_speaks_of_an_option_only_if_the_core_has_it(code, options, word):
    assert word in _header(code, **options)
    assert not re.search(f"{word}|erasure|pipeline|serial", _header(code))


def test_a_header_gives_the_meaning_of_each_port():
    header, _, rest = _verilog("hamming-7-4", ports="axi").partition("\nmodule ")
    ports = re.findall(r"put +wire (?:\[\S+\] )?(\w+)", rest.partition("\n);")[0])
    assert len(ports) > 10
    assert re.findall(r"(?m)^// (\w+): ", header) == ports


@pytest.mark.parametrize(
    ("code", "options"),
    [("secded-13-8", {}), ("ds-21-11", {}), ("bch-15-7", {"erasures": True, "form": "type2"})],
)
def test_the_flags_have_the_names_of_their_ports(code, options):
    assert not re.search(r"status_\d", _verilog(code, **options))


def test_the_solvers_first_scale_is_a_constant_with_a_name_and_a_comment():
    text = _verilog("rs-15-11", optimize="speed")
    assert re.search(r"// The symbol 1 .*\n *localparam \[\d+:0\] ONE = ", text)
    assert "scale <= ONE;" in text
