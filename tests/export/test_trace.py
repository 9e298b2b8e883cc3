"""`show --trace`, and with it the wiring that the block diagram draws."""

import re

import command_line
import numpy as np
import pytest

import majlogic
from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import design


def _columns(lines):
    """The first table's columns, by their heads."""
    top = next(at for at, line in enumerate(lines) if re.match(r"(clock|position) +in ", line))
    heads = list(re.finditer(r"\S+", lines[top]))
    ends = [*(head.start() for head in heads[1:]), None]
    rows = lines[top + 1 : lines.index("", top)]
    return {
        head[0]: [row[head.start() : end].strip() for row in rows]
        for head, end in zip(heads, ends, strict=True)
    }


def _damaged(made):
    rng = np.random.default_rng(6)
    sent = model(made).encode(stimulus.messages(made, 1, rng))
    received, _ = stimulus.damage(made, sent, made.t, rng)
    return received[0], (sent ^ received)[0]


def test_the_syndrome_of_an_error_in_the_first_bit_turns_every_check():
    word = "1" + "0" * 14
    lines = command_line.run("show", "bch-15-7", "--form", "type1", "--trace", word).lines
    table = _columns(lines)
    assert "".join(table["in"]) == word
    # x^14 is x^7 + x^6 + x^5 + x^3 modulo x^8 + x^7 + x^6 + x^4 + 1.
    at = table["clock"].index("15")
    assert [table[head][at] for head in ("syndrome", "checks", "vote", "flip")] == [
        *("00010111", "1111", "4 >= 3", "1")
    ]
    assert set(table["syndrome"][at + 1 :]) == {"00000000"}
    assert lines[-1] == "At clock 30: 0000000, corrected, 1 changed"


@pytest.mark.slow
@pytest.mark.parametrize("pipeline", [0, 2])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ds-21-11", {"form": "type1"}),
        ("ds-21-11", {"form": "type2", "width": 4, "shorten": 2}),
        ("bch-15-5", {"form": "type1", "method": "multi-step", "width": 2, "erasures": True}),
        ("cyclic-21-8", {"form": "type2", "method": "common-symbol", "optimize": "speed"}),
        ("rm-31-16", {"form": "type2", "method": "scr"}),
        ("rm-63-42", {"form": "type2", "method": "scr", "width": 4, "shorten": 9}),
    ],
)
def test_the_votes_shown_are_the_cores_flips_and_those_are_the_errors(name, options, pipeline):
    made = design(name, pipeline=pipeline, **options)
    word, errors = _damaged(made)
    table = _columns(lines := majlogic.trace(made, word))
    flips = [flip for flip in table["flip"] if flip]
    voted = made.code.k if "Only the message" in "".join(lines) else made.code.n
    assert "".join(flips)[: made.code.n] == "".join(map(str, errors[:voted]))
    votes = [vote for vote in table["vote"] if vote][-len(flips) :]
    assert [">=" in vote for vote in votes] == [flip[0] == "1" for flip in flips]


@pytest.mark.parametrize("name", ["qr-format", "rm-16-5", "ols-32-16"])
def test_a_parallel_decoder_is_shown_a_position_to_a_line(name):
    made = design(name, form="parallel")
    word, errors = _damaged(made)
    table = _columns(majlogic.trace(made, word))
    assert table["in"] == list(map(str, word))
    assert table["flip"] == list(map(str, errors))
    for vote, flip in zip(table["vote"], errors, strict=True):
        assert vote.startswith("sum of") or (">=" in vote) == flip


@pytest.mark.parametrize("pipeline", [0, 2])
def test_the_iterative_method_shows_its_passes(pipeline):
    made = design("ds-21-11", method="iterative", pipeline=pipeline)
    word, errors = _damaged(made)
    flips = [int(flip) for flip in _columns(majlogic.trace(made, word))["flip"] if flip]
    assert (np.reshape(flips, (-1, 21)).sum(axis=0) == errors).all()


def test_the_trap_shows_its_steps():
    made = design("golay-23-12", method="scr-trap")
    word, errors = _damaged(made)
    flips = [int(flip) for flip in _columns(majlogic.trace(made, word))["flip"] if flip]
    assert flips == (errors ^ np.roll(errors, 1)).tolist()


def test_reed_solomon_shows_its_syndromes_and_its_locator():
    lines = majlogic.trace(design("rs-7-3", erasures=True), "05 00 00 00 00 00 00")
    inside = [event for event in _columns(lines)["inside"] if event]
    assert inside[0] == "syndromes 05 05 05 05"
    assert re.fullmatch(r"locator (0[1-7]) \1 00 00 00", inside[1])
    assert inside[2] == "roots wanted 1"
    assert lines[-1].endswith(": 00 00 00, corrected, 1 changed")
    lines = majlogic.trace(design("rs-7-3", erasures=True), "?? ?? ?? ?? ?? 00 00")
    assert "too many errors" in "".join(lines)
    assert lines[-1].endswith(": failed")


def test_bch_shows_the_syndromes_that_it_squares_too():
    made = design("bch-15-7", method="berlekamp-massey", width=1)
    lines = majlogic.trace(made, "01" + "0" * 13)
    inside = [event for event in _columns(lines)["inside"] if event]
    # The second bit sent has the locator 1 / alpha, whose powers in GF(16) are 9, 13, 15 and 14.
    assert inside[0] == "syndromes 09 0d 0f 0e"
    assert inside[2] == "roots wanted 1"


@pytest.mark.slow
def test_a_concatenated_code_shows_each_blocks_reliability_and_each_trial():
    text = "\n".join(majlogic.trace(design("concat-120-44", width=8), "1" + "0" * 119))
    assert re.findall(r"reliability (\d)", text) == ["2", *["4"] * 14]
    assert len(re.findall("candidate 00", text)) == 2 * 15


def test_a_real_code_shows_each_vote():
    made = design("realrm-8-4")
    word = majlogic.encode(made, [[7, -3, 20, 1]])[0]
    word[2] += 500
    text = "\n".join(majlogic.trace(made, word))
    assert sorted(map(int, re.findall(r"gives (\S+)", text))) == [-3, 1, 7, 20]
    assert text.endswith(": 7 -3 20 1, corrected, 1 changed")
