"""The `selftest` command, over a pseudo-terminal, against the gateware in Verilator."""

from functools import cache

import numpy as np
import pytest
import virtual_board
from amaranth import Module, Signal
from amaranth.lib import wiring
from command_line import run

import majlogic
from majlogic.hdl.core import DecoderCore
from support import design


class Faulty(DecoderCore):
    """The design's decoder, with one thing wrong."""

    def __init__(self, made, fault):
        super().__init__(made)
        self._sound, self._fault = majlogic.decoder(made), fault
        self.cycles_per_word, self.latency = self._sound.cycles_per_word, self._sound.latency

    def elaborate(self, platform):
        m = Module()
        m.submodules.sound = sound = self._sound
        wiring.connect(m, wiring.flipped(self), sound)
        if self._fault == "spoils double errors":
            with m.If(sound.last & (sound.errors == 2)):
                m.d.comb += self.o.payload.eq(~sound.o.payload)
        elif self._fault == "never flags":
            m.d.comb += self.failed.eq(0)
        else:
            words = Signal(range(31))
            m.d.sync += words.eq(words + (self.o.valid & self.o.ready & self.last))
            with m.If(words == 30):
                m.d.comb += self.o.valid.eq(0)
        return m


@cache
def board(code="bch-15-7", fault=None, **options):
    made = design(code, **options)
    return virtual_board.from_design(made, fault and Faulty(made, fault))


def selftest(running, *arguments, words=48, timeout=60):
    sizes = ("--words", words, "--run-words", 100, "--timeout", timeout)
    return run("selftest", "--port", running.port, *sizes, *arguments)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "options", "held"),
    [
        ("bch-15-7", {}, "bch-15-7"),
        (
            "pocsag",
            {"form": "parallel", "pipeline": 0},
            "pocsag --form parallel --pipeline 0",
        ),
        (
            "ds-21-11",
            {"width": 4, "output": "codeword", "erasures": True},
            "ds-21-11 --width 4 --output codeword --erasures",
        ),
        ("rs-15-11", {}, "rs-15-11"),
        ("realrm-16-5", {"bits": 6, "correct": 2}, "realrm-16-5 --bits 6 --correct 2"),
    ],
)
def test_a_sound_board_passes_alone_and_for_the_host(code, options, held):
    with board(code, **options).running() as running:
        assert running.first_light() == "pass"
        verdict = selftest(running, "--json").json
    assert (verdict["passed"], verdict["design"], verdict["leds"]) == (True, held, "pass")
    assert verdict["ok"] + verdict["corrected"] + verdict["failed"] == 48
    assert min(verdict["ok"], verdict["corrected"], verdict["failed"]) > 0
    # Each of these designs corrects two errors.
    restored = [(tally["errors"], tally["restored"]) for tally in verdict["runs"]]
    assert restored == [(0, 100), (1, 100), (2, 100), (3, 0)]
    assert verdict["runs"][3]["flagged"] > 0


@pytest.mark.slow
def test_a_soft_core_passes_alone_and_on_the_hosts_soft_values():
    with board("ds-21-11", soft=3, method="min-sum", width=2).running() as running:
        assert running.first_light() == "pass"
        verdict = selftest(running, "--errors", 0, "--errors", 2, "--json", words=200).json
    assert (verdict["passed"], verdict["mismatches"]) == (True, 0)
    assert min(verdict["ok"], verdict["corrected"], verdict["failed"]) > 0
    assert [tally["restored"] > 90 for tally in verdict["runs"]] == [True, True]


@pytest.mark.slow
def test_the_report_counts_words_over_many_requests():
    with board().running() as running:
        lines = selftest(running, "bch-15-7", "--errors", 2, "--run-words", 40_000, words=600).lines
    assert lines[1].startswith("Sent 600 words: ")
    assert [line.split() for line in lines[-2:]] == [["2", "40000", "40000", "0", "0"], ["PASS"]]


def test_the_host_can_send_words_of_its_own():
    # The generator x^8 + x^7 + x^6 + x^4 + 1 is itself the codeword of the message 0000001.
    texts = ["000000111010001", "100000111010011"]
    words = [[int(bit) for bit in text] for text in texts]
    with board().running() as running, majlogic.connect(running.port, timeout=60) as remote:
        answers = remote.decode(np.array(words))
        with pytest.raises(majlogic.InputError, match="a row of 15 positions"):
            remote.decode(np.zeros((1, 14), int))
        with pytest.raises(majlogic.InputError, match="no erasure input"):
            remote.decode(np.array(words), np.array(words))
    assert answers.words.tolist() == [[0, 0, 0, 0, 0, 0, 1]] * 2
    assert answers.errors.tolist() == [0, 2]
    assert not answers.failed.any()


@pytest.mark.slow
def test_a_wrong_bit_fails_in_all_three_ways():
    with board(fault="spoils double errors").running() as running:
        assert running.first_light() == "fail"
        outcome = selftest(running)
    assert (outcome.status, outcome.out.splitlines()[-1]) == (1, "FAIL")
    assert "of 48 answers differ from the model" in outcome.err
    assert "100 of 100 words with 2 errors were not restored" in outcome.err
    assert "fail LED" in outcome.err


@pytest.mark.slow
def test_a_decoder_that_never_flags_fails_though_its_led_says_pass():
    with board(fault="never flags", correct=1).running() as running:
        assert running.first_light() == "pass"
        outcome = selftest(running)
    assert outcome.status == 1
    assert "answers differ from the model" in outcome.err
    assert "100 of 100 words with 2 errors were not flagged" in outcome.err


@pytest.mark.slow
def test_a_decoder_that_stops_ends_in_a_message():
    with board("hamming-7-4", fault="stops").running() as running:
        assert running.first_light() == "fail"
        outcome = selftest(running, words=8)
    assert outcome.status == 1
    assert "decoder stopped after 30 words" in outcome.err


# In: the first request's flags and its middle, then the words. Out: likewise for the replies.
@pytest.mark.slow
@pytest.mark.parametrize(
    "loss", [{"lose_in": 3}, {"lose_in": 8}, {"lose_in": 40}, {"lose_out": 5}, {"lose_out": 80}]
)
def test_a_lost_byte_costs_only_a_repeat(loss):
    with board().running(**loss) as running:
        verdict = selftest(running, "--json", timeout=1.5).json
    assert verdict["passed"]
    assert verdict["repeats"] >= 1


def test_a_board_with_another_design_is_named():
    with board().running() as running:
        outcome = selftest(running, "bch-15-5")
    assert outcome.status == 1
    assert "the board holds bch-15-7, not bch-15-5" in outcome.err


def test_more_errors_than_positions_are_refused():
    with board().running() as running:
        refusal = selftest(running, "--errors", 16).refusal
    assert refusal == "--errors must be 0 to 15 for bch-15-7, not 16"
