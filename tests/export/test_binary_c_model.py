"""The C model of the binary codes."""

import numpy as np
import pytest
from c_model import CModel

import majlogic
from majlogic.sim import stimulus
from majlogic.sim.models import model
from support import design


def _agree(made, folder, count=400):
    golden, built, rng = model(made), CModel(made, folder), np.random.default_rng(5)
    sent = stimulus.messages(made, 20, rng)
    assert (built.encode(sent) == golden.encode(sent)).all()
    words, erased = stimulus.assortment(golden, count, rng)
    expected = golden.decode(words, erased)
    assert not expected.failed.all()
    assert not expected.differences(built.decode(words, erased)).size
    return built


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("hamming-15-11", {"method": "multi-step", "extend": True, "output": "codeword"}),
        ("bch-15-7", {"erasures": True, "shorten": 2}),
        ("bch-31-21", {"method": "threshold"}),
        ("hamming-63-57", {"shorten": 25, "extend": True, "form": "parallel"}),
        ("mlen-15-4", {"correct": 2, "erasures": True}),
        ("dti-63-37", {"method": "iterative", "shorten": 5, "extend": True}),
        ("dti0-15-6", {}),
        ("ds-73-45", {"method": "iterative", "correct": 5}),
        ("darc", {"erasures": True}),
        ("rm-63-42", {"method": "scr"}),
        ("rm-32-16", {"erasures": True, "output": "codeword"}),
        ("eg-63-37", {}),
        ("pg-85-68", {"method": "multi-step"}),
        ("golay-23-12", {"method": "scr-trap", "output": "codeword"}),
        ("golay-24-12", {"method": "scr"}),
        ("cyclic-21-8", {"method": "common-symbol", "partition": 1}),
        ("ols-32-16", {"shorten": 3}),
        ("qr-format", {"erasures": True, "output": "codeword"}),
        ("dmr-emb", {}),
    ],
)
def test_it_agrees_with_the_golden_model(name, options, tmp_path):
    _agree(design(name, **options), tmp_path)


def test_a_users_code_need_not_be_systematic(tmp_path):
    rows = '["1101000", "0110100", "0011010", "0001101"]'
    (tmp_path / "own.toml").write_text(f'name = "own"\ngenerator = {rows}\nmask = "1000001"\n')
    built = _agree(majlogic.design(tmp_path / "own.toml", extend=True), tmp_path)
    assert built.encode(np.array([[1, 1, 0, 0]])).tolist() == [[0, 0, 1, 1, 1, 0, 1, 0]]


def test_only_the_lowest_bit_of_an_element_counts(tmp_path):
    built = CModel(design("hamming-7-4"), tmp_path)
    word = built.encode(np.array([[0xFF, 2, 0xFE, 4]], np.uint8))
    assert word.tolist() == [[1, 0, 0, 0, 1, 0, 1]]
    decoded = built.decode(word ^ np.array([0xFE, 3, 2, 2, 2, 2, 2], np.uint8))
    assert (decoded.words.tolist(), decoded.errors.tolist()) == ([[1, 0, 0, 0]], [1])
