"""The Python API, as it is used in a notebook."""

import numpy as np
import pytest

import majlogic
from majlogic.export.manifest import read_design

H = np.array([[1, 1, 1, 0, 1, 0, 0], [0, 1, 1, 1, 0, 1, 0], [1, 1, 0, 1, 0, 0, 1]])


@pytest.mark.parametrize(
    "matrix", [H, H.tolist(), H.astype(bool), H * 1.0, ["1110100", "0111010", "1101001"]]
)
def test_a_matrix_may_be_an_array(matrix):
    assert majlogic.encode(majlogic.design(generator=matrix), "101").tolist() == [
        (H[0] ^ H[2]).tolist()
    ]
    words = majlogic.encode(majlogic.design(parity_check=matrix), np.eye(4, dtype=int))
    assert (words[:, :4] == np.eye(4)).all()
    assert not (words @ H.T % 2).any()


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (2 * H, "only 0 and 1, not 2"),
        (H[0], r"of shape \(7,\)"),
        ([[1, 0, 1], [1, 0]], "must all be as long"),
        (5, "must be rows of numbers"),
    ],
)
def test_what_is_no_matrix_is_refused(matrix, message):
    with pytest.raises(majlogic.InputError, match=message):
        majlogic.design(parity_check=matrix)


@pytest.mark.slow
def test_the_bundle_of_an_array_holds_its_rows(tmp_path):
    design = majlogic.design(parity_check=H, form="parallel")
    majlogic.generate(design, tmp_path)
    assert (tmp_path / "parity_check.txt").read_text() == "1110100\n0111010\n1101001\n"
    assert read_design(tmp_path).code == design.code


def test_a_name_stands_for_its_design():
    assert majlogic.encode("hamming-7-4", "1000").tolist() == [[1, 0, 0, 0, 1, 0, 1]]
    assert majlogic.decode("hamming-7-4", "1100101").words.tolist() == [[1, 0, 0, 0]]


def test_a_design_is_shown_in_one_line():
    shown = repr(majlogic.design("bch-15-7", method="one-step", form="type2"))
    assert shown == "<Design bch-15-7: n = 15, k = 7, t = 2, one-step, type2, width 1>"


@pytest.mark.parametrize(("code", "options"), [("conv-7-5", {}), ("rm-8-4", {"marker": "0x1acf"})])
def test_every_kind_of_design_shows_itself_in_a_short_line(code, options):
    shown = repr(majlogic.design(code, **options))
    assert shown.startswith(f"<Design {code}")
    assert len(shown) < 100
