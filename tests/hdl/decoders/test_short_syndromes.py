"""Parallel cores of cyclic codes whose gates all read one short syndrome."""

import numpy as np
import pytest
from binary_trials import (
    assert_corrects,
    every_pattern,
    patterns_up_to,
    random_messages,
    random_patterns,
    verilog_decoder,
)

import majlogic
from support import design

SECDED = {"shorten": 56, "extend": True, "method": "threshold"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "t"),
    [
        ("hamming-127-120", SECDED, 1),
        ("hamming-63-57", SECDED | {"shorten": 0, "optimize": "speed", "output": "codeword"}, 1),
        ("ccsds-tc-bch", {"method": "threshold"}, 1),
        ("dmr-emb", {}, 2),
        ("pocsag", {"method": "threshold", "pipeline": 2}, 2),
    ],
)
def test_it_keeps_the_wire_corrects_t_and_flags_one_more(name, options, t):
    made, serial = design(name, form="parallel", **options), design(name, width=1, **options)
    assert serial.plan.cyclic and not made.plan.cyclic
    messages, n = random_messages(made, 200), made.code.n
    words = majlogic.encode(serial, messages)
    assert np.array_equal(majlogic.encode(made, messages), words)
    with verilog_decoder(made) as decode:
        assert_corrects(made, patterns_up_to(n, t, 600), decode)
        assert decode(words ^ random_patterns(n, t + 1, len(words))).failed.all()


@pytest.mark.slow
def test_a_single_error_is_found_by_the_fewest_checks_that_can_tell_where():
    made = design("hamming-127-120", form="parallel", **SECDED)
    assert len({total for gate in made.plan.gates for total in gate.sums}) == (72).bit_length()
    assert "not by its generator x^7+x^3+1" in "\n".join(majlogic.describe(made))
    assert majlogic.prove(made).proved


@pytest.mark.slow
def test_a_word_of_512_data_bits_is_corrected():
    made = design("hamming-1023-1013", shorten=501, extend=True, form="parallel", buildable=True)
    assert_corrects(made, every_pattern(523, 1))


def test_the_form_does_not_change_t_where_shortening_has_raised_the_distance():
    # The one word that is left besides zero is the generator with its parity, of weight 8.
    options = {"shorten": 20, "optimize": "speed"}
    assert design("pocsag", form="parallel", **options).t == design("pocsag", width=1, **options).t


def test_a_method_that_is_named_keeps_its_papers_circuit():
    made = design("bch-15-5", method="multi-step", form="parallel")
    assert (made.plan.cyclic, made.plan.gate_count) == (True, 7)
