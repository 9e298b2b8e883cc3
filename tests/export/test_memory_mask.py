"""The mask of a memory's stored words: `stuck` by default, and none in a bundle of 0.1.0."""

import json
import shutil
from pathlib import Path
from random import Random

import command_line
import pytest
from amaranth.sim import Simulator

import majlogic
from majlogic.export.manifest import read_design
from support import design

OLD_BUNDLE = Path(__file__).parents[1] / "released" / "memory_bundle"
"""Written by 0.1.0, with `majlogic memory secded-8-4 --depth 3 --name ram`."""


def dead_words_fail(made):
    """Whether a read fails when the stored word is all zeros, and when it is all ones."""
    memory, n, k = majlogic.memory(made, depth=2), made.code.n, made.code.k
    data, flags = Random(1).getrandbits(k) | 1, []
    (word,) = majlogic.encode(memory.interface.design, [[int(bit) for bit in f"{data:0{k}b}"]])
    word = int("".join(map(str, word)), 2)

    async def testbench(ctx):
        for name, value in {"req_valid": 1, "req_strobe": -1, "req_data": data}.items():
            ctx.set(getattr(memory, name), value)
        for dead in (0, (1 << n) - 1):
            ctx.set(memory.inject, word ^ dead)
            for write in (1, 0):
                ctx.set(memory.req_write, write)
                await ctx.tick().until(memory.req_ready)
            flags.append(ctx.get(memory.rsp_failed))

    simulator = Simulator(memory)
    simulator.add_clock(1e-8)
    simulator.add_testbench(testbench)
    simulator.run()
    return flags


@pytest.mark.parametrize("name", ["secded-39-32", "dected-16-7"])
def test_a_dead_bus_fails_by_default(name):
    assert dead_words_fail(design(name)) == [1, 1]


def test_with_mask_0_a_word_of_zeros_is_good_as_it_was():
    assert dead_words_fail(design("secded-39-32", mask=0))[0] == 0


def test_the_default_is_the_mask_stuck_and_the_cores_alone_have_none():
    inside = majlogic.memory(design("secded-22-16"), depth=2).interface.design
    assert inside.code.mask == design("secded-22-16", mask="stuck").code.mask != 0
    assert design("secded-22-16").code.mask == 0


@pytest.mark.parametrize(
    ("arguments", "mask"),
    [("secded-8-4", "stuck"), ("secded-8-4 --mask 0", "0x0"), ("bch-7-4", None)],
)
def test_the_bundle_names_its_mask_if_the_code_has_one(arguments, mask, tmp_path):
    printed = command_line.run(
        "memory", *arguments.split(), "--depth", "2", "-o", tmp_path, "--json"
    )
    assert printed.json["options"].get("mask") == mask
    assert (f"--mask {mask}" in printed.json["command"]) == bool(mask)
    assert bool(read_design(tmp_path).code.mask) == (mask == "stuck")


@pytest.mark.slow
def test_a_bundle_of_the_first_release_proves_with_its_old_words(tmp_path):
    shutil.copytree(OLD_BUNDLE, tmp_path, dirs_exist_ok=True)
    assert "mask" not in json.loads((tmp_path / "manifest.json").read_bytes())["options"]
    old = read_design(tmp_path)
    assert majlogic.memory(old, depth=3).interface.design.code.mask == 0
    proof = majlogic.prove(tmp_path)
    assert proof.proved and "memory.array" in {each.name for each in proof.properties}
