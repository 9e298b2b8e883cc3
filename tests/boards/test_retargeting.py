"""`--target` follows the device or the board, unless it is given."""

import pytest
from command_line import run

import majlogic
from majlogic.boards.retargeting import with_default_target
from majlogic.gen.target import TARGETS
from support import design

# Its pipeline is a stage shorter with LUTs of six inputs.
DEEP = ("ds-21-11", "--form", "parallel", "--optimize", "speed")


def test_each_device_names_its_target():
    targets = {
        device["name"]: device["target"] for device in run("boards", "--json").json["devices"]
    }
    assert set(targets.values()) < set(TARGETS)
    assert [targets[name] for name in ("ice40-up5k", "ecp5-85f", "gw1nr-9", "xc7", "asic")] == [
        *("ice40", "ecp5", "gowin", "xilinx", "asic")
    ]


@pytest.mark.slow
def test_a_bundle_follows_the_device_as_if_its_target_were_given(tmp_path):
    def bundle(*options):
        manifest = run("generate", *DEEP, *options, "-o", tmp_path, "--json").json
        return manifest, (tmp_path / manifest["decoder"]["file"]).read_text()

    assert bundle("--device", "xc7") == bundle("--target", "xilinx") != bundle()


def test_a_target_that_is_given_stays():
    asked = design("bch-15-7", target="ice40")
    assert with_default_target(asked, "xilinx") is asked


def test_a_code_whose_file_has_changed_or_gone_stays_the_same_code(tmp_path):
    file = tmp_path / "mine.toml"
    file.write_text('poly = "0x1d1"\nlength = 15\n')
    made = majlogic.design(file, shorten=2)
    for change in (
        lambda: None,
        lambda: file.write_text('poly = "0x13"\nlength = 15\n'),
        file.unlink,
    ):
        change()
        again = with_default_target(made, "ecp5")
        assert (again.code.n, again.code.k, again.target.name) == (13, 5, "ecp5")
