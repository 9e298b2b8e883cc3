"""A majority-logic decoder whose --correct exceeds t accepts any codeword that its votes reach."""

import numpy as np
import pytest
from binary_trials import (
    assert_corrects,
    patterns_of_weight,
    patterns_up_to,
    random_messages,
    random_patterns,
    verilog_decoder,
)
from c_model import CModel

import majlogic
from support import design

FORMS = [
    {"form": "type1"},
    {"form": "type2", "width": 3},
    {"form": "type1", "pipeline": 2},
    {"form": "parallel", "pipeline": 2},
    {"form": "serial", "width": 4, "output": "codeword"},
]


def damaged(made, count=200):
    """Words with t to t + 3 errors."""
    sent = majlogic.encode(made, random_messages(made, 4 * count))
    patterns = [random_patterns(made.code.n, made.t + extra, count) for extra in range(4)]
    return sent ^ np.vstack(patterns)


@pytest.mark.parametrize(
    ("name", "form", "restored", "flagged", "wrong"),
    [
        ("bch-15-7", "type1", 70, 69, 316),
        ("bch-15-7", "parallel", 0, 275, 180),
    ],
)
def test_three_errors_end_as_they_do_in_the_textbook_circuit(name, form, restored, flagged, wrong):
    """The counts are from a separate program that follows the course notes' registers."""
    made = design(name, method="one-step", form=form, correct=100)
    patterns = patterns_of_weight(made.code.n, 3)
    messages = random_messages(made, len(patterns))
    decoded = majlogic.decode(made, majlogic.encode(made, messages) ^ patterns)
    right = (decoded.words == messages).all(axis=1)[~decoded.failed]
    assert (right.sum(), decoded.failed.sum(), (~right).sum()) == (restored, flagged, wrong)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        *(("ds-73-45", {"method": "one-step"} | form) for form in FORMS),
        ("mlen-31-5", {"shorten": 1, "extend": True, "form": "type1"}),
        ("eg-255-127", {"method": "scr", "form": "type2"}),
        ("rm-32-6", {"method": "multi-step"}),
        ("cyclic-21-5", {"method": "common-symbol"}),
    ],
)
def test_every_form_accepts_words_past_t_as_the_model_does(name, options):
    t = design(name, **options).t
    made = design(name, correct=t + 2, **options)
    received = damaged(made, 100)
    most_changed = np.argsort(majlogic.decode(made, received).errors)[-10:]
    received = np.vstack([received[most_changed], received[::15]])
    expected = majlogic.decode(made, received)
    assert made.guarantee.sure == t < expected.errors.max() <= t + 2
    with verilog_decoder(made) as decode:
        assert not len(expected.differences(decode(received)))
        assert_corrects(made, patterns_up_to(made.code.n, t, 10), decode)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{"width": 3, "extend": True}, {"form": "parallel"}])
def test_the_c_model_agrees_past_t(options, tmp_path):
    made = design("mlen-31-5", correct=9, **options)
    received = damaged(made)
    assert not len(
        majlogic.decode(made, received).differences(CModel(made, tmp_path).decode(received))
    )


@pytest.mark.slow
def test_the_guarantee_is_still_proved_past_t():
    assert majlogic.prove(design("mlen-15-4", correct=5)).proved


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options", "most"),
    [("ds-21-11", {"erasures": True, "method": "one-step"}, 2), ("bch-63-45", {}, 3)],
)
def test_a_decoder_that_cannot_go_past_t_says_so(name, options, most):
    with pytest.raises(majlogic.InputError, match=f"^--correct must be 0 to {most} "):
        design(name, correct=most + 1, **options)
