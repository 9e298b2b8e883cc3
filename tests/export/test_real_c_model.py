"""The C model of the real-number codes."""

import numpy as np
import pytest
import real_words
from c_model import CModel

from majlogic.sim.models import model


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("realrm-2-1", {"bits": 2}),
        ("realrm-16-11", {"method": "plurality"}),
        ("realrm-16-5", {"method": "plurality", "noise": 2, "output": "codeword"}),
        ("realrm-64-22", {"noise": 7, "correct": 5}),
        ("realrm-64-57", {"method": "plurality", "bits": 32}),
    ],
)
def test_it_agrees_with_the_golden_model(name, options, tmp_path):
    design, rng = real_words.design(name, **options), np.random.default_rng(2)
    golden, built = model(design), CModel(design, tmp_path)
    sent, words = real_words.messages(design, 50, rng), real_words.assorted(design, 400, rng)
    assert (built.encode(sent) == golden.encode(sent)).all()
    assert not golden.decode(words).differences(built.decode(words)).size
    assert built.decode(np.full((1, design.code.n), np.iinfo(np.int64).min)).failed.all()
