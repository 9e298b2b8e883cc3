"""Firmware images. The Intel hex, S-records and ELF come from GNU binutils."""

import json

import bundles
import command_line
import pytest

import majlogic
from majlogic.formats.firmware import read_image
from support import design, need

WORDS = [0x11223344, 0, 0, 0xAABBCCDD, 0xEE]

IHEX = ":020000042000DA\n:040000004433221152\n:05000C00DDCCBBAAEEF3\n:00000001FF\n"
"""`WORDS` at 0x20000000, with a gap."""


def read(tmp_path, content, form=None, name="image", width=32, depth=5):
    path = tmp_path / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_image(path, form, width=width, depth=depth)


def test_each_form_that_objcopy_writes_gives_the_same_words(tmp_path):
    tools = "riscv64-unknown-elf-"
    need(f"{tools}as")
    source = ".word 0x11223344, 0, 0\n.data\n.word 0xAABBCCDD\n.byte 0xEE\n.bss\n.zero 400\n"
    (tmp_path / "a.s").write_text(source)
    bundles.run(tmp_path, f"{tools}as", "-march=rv32i", "-mabi=ilp32", "-o", "a.o", "a.s")
    placing = ("-melf32lriscv", "-N", "-Ttext=0x80000000", "-e0x80000000")
    bundles.run(tmp_path, f"{tools}ld", *placing, "-o", "elf", "a.o")
    for form in ("binary", "ihex", "srec", "verilog"):
        bundles.run(tmp_path, f"{tools}objcopy", "-O", form, "elf", form)
    for name in ("elf", "binary", "ihex", "srec"):
        for form in (None, name):
            assert read_image(tmp_path / name, form, width=32, depth=5) == WORDS
    assert read_image(tmp_path / "verilog", "bytes", width=32, depth=5) == WORDS
    for form, advice in ((None, "--from bytes for objcopy"), ("hex", "look like bytes")):
        with pytest.raises(majlogic.InputError, match=advice):
            read_image(tmp_path / "verilog", form, width=32, depth=5)


@pytest.mark.parametrize(
    "content",
    [
        IHEX,
        IHEX.lower().replace("\n", "\r\n\r\n"),
        IHEX.encode("utf-8-sig"),
        IHEX.encode("utf-16"),
        IHEX.encode("utf-16-le"),
        IHEX.replace("\n", "\r"),
        f"// boot loader\n{IHEX}",
    ],
)
def test_intel_hex_is_recognised_however_it_was_saved(content, tmp_path):
    assert read(tmp_path, content) == WORDS


def test_a_byte_keeps_the_lane_of_its_address(tmp_path):
    assert read(tmp_path, "@1002 aa bb cc", "bytes") == [0xBBAA0000, 0xCC]


def test_from_hex_places_words_as_readmemh_does(tmp_path):
    text = "1122_3344 // first\n@4 ee\n/* back */ @3\nAABBCCDD\n"
    assert read(tmp_path, text, "hex") == WORDS
    assert read(tmp_path, "@2\n7\n", "hex") == [0, 0, 7]


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [(b"abcde", "text.bin", [0x64636261, 0x65]), (b"A\0\0\0B\0\0\0", "image", [0x41, 0x42])],
)
def test_raw_bytes_that_could_pass_for_text_are_raw(content, name, words, tmp_path):
    assert read(tmp_path, content, name=name) == words


@pytest.mark.parametrize(
    ("content", "form", "cause"),
    [
        (bytes(21), None, "spans 6 words, and --depth is 5"),
        (IHEX.replace(":00000001", ":0200000480007A\n:0100000001FE\n:00000001"),
         None, "spans 402,653,185 words"),
        (IHEX.replace("52\n", "53\n"), None, "not a valid image for --from ihex"),
        (IHEX.replace("4433", "44g3"), None, "not a hexadecimal digit"),
        (IHEX.removesuffix(":00000001FF\n"), None, "may be cut short"),
        (IHEX + "\0" * 8, None, "line 5: this is not text"),
        (b"\x7fELF\1\1\1", None, "not a valid image for --from elf"),
        ("deadbeef\n", None, "give --from hex"),
        ("1\n1deadbeef\n", "hex", "word 1 is 0x1deadbeef, which does not fit in 32 bits"),
        ("1\n@5 2\n", "hex", "line 2: this is word 0x5, and --depth is 5"),
        ("1\nxxxx\n", "hex", "line 2: 'xxxx' is not a hexadecimal number"),
        ("deadbeef\n", "bytes", "is not a byte"),
        (b"", None, "holds no data"),
    ],
)  # fmt: skip
def test_a_bad_image_is_refused_with_its_cause(content, form, cause, tmp_path):
    with pytest.raises(majlogic.InputError, match=cause):
        read(tmp_path, content, form)


def test_a_bundle_is_made_again_from_its_own_copy_of_the_image(tmp_path, monkeypatch):
    (tmp_path / "boot.hex").write_text(IHEX)
    majlogic.generate(design("secded-39-32"), tmp_path / "ram", depth=6, init=tmp_path / "boot.hex")
    monkeypatch.chdir(tmp_path / "ram")
    before = {path.name: path.read_bytes() for path in (tmp_path / "ram").iterdir()}
    _, *arguments = json.loads(before["manifest.json"])["command"].split()
    assert command_line.run(*arguments).lines
    verilog = (tmp_path / "ram" / "secded_39_32_memory.v").read_bytes()
    assert (
        verilog.partition(b"Licence")[2] == before["secded_39_32_memory.v"].partition(b"Licence")[2]
    )
    assert str(tmp_path).encode() not in b"".join(before.values())
