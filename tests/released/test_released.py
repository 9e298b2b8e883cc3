"""What the last release's manual documents still works, and the files that it stored still open.

`record.py`, run with that release, wrote the lists of commands, functions, names and designs.
"""

import json
import shutil
import subprocess
import sys

import pytest
import record

import majlogic

STORED_BUNDLE = ("manifest.json", "beacon_code.toml")


def stored(name):
    return json.loads((record.HERE / f"{name}.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("listing", [record.commands, record.functions, record.names])
def test_no_command_flag_choice_parameter_or_name_has_gone(listing):
    now = listing()
    released = stored(listing.__name__).items()
    assert [(key, name) for key, old in released for name in old if name not in now[key]] == []


def test_a_released_function_needs_no_new_argument():
    now = record.functions()
    for function, old in stored("functions").items():
        added = [name for name in now[function] if name.isidentifier() and name not in old]
        assert [name for name in added if f"{name}=" not in now[function]] == [], function


@pytest.mark.slow
@pytest.mark.parametrize(("arguments", "old"), stored("designs").items(), ids=stored("designs"))
def test_a_listed_code_or_a_command_of_the_manual_keeps_its_ports_and_words(arguments, old):
    new = record.cores(arguments)
    assert new["t"] >= old["t"]
    assert new["word"] == old["word"]
    for part in ("encoder", "decoder"):
        assert set(old[part]) <= set(new[part])
        # A user's instance would leave a new input floating.
        assert [port for port in {*new[part]} - {*old[part]} if port.startswith("in ")] == []


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    """Today's bundle of the stored code file."""
    folder = tmp_path_factory.mktemp("bundle")
    majlogic.generate(majlogic.design(record.HERE / "beacon_code.toml"), folder)
    return folder


def test_a_stored_code_file_keeps_its_code_and_mask():
    made = majlogic.design(record.HERE / "beacon_code.toml")
    # The message 1 gives the generator itself, then its parity, and the mask is added.
    word = (0b111010001 << 1 | 1) ^ 0x5A5A
    assert majlogic.encode(made, "0000001").tolist() == [[int(bit) for bit in f"{word:016b}"]]


def test_a_manifest_keeps_its_fields(bundle):
    old, new = stored("manifest"), json.loads((bundle / "manifest.json").read_bytes())
    assert old.keys() <= new.keys()
    for part in ("encoder", "decoder", "testbench"):
        assert old[part].keys() <= new[part].keys()


@pytest.mark.slow
def test_a_bundle_with_a_stored_manifest_is_proved(bundle, tmp_path):
    assert stored("manifest")["format"] == 1
    for file in (*bundle.glob("*coder.v"), *map(record.HERE.joinpath, STORED_BUNDLE)):
        shutil.copy(file, tmp_path)
    assert majlogic.prove(tmp_path).proved


def test_todays_checker_passes_a_stored_certificate(bundle):
    assert stored("certificate")["format"] == 1
    command = [sys.executable, bundle / "check_certificate.py", record.HERE / "certificate.json"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert result.stdout == "PASS: 'beacon' corrects any 2 errors\n"
