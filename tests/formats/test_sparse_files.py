"""A user's sparse matrix: `.qc` files, long alists, and which decoder it gets."""

import json

import numpy as np
import pytest
from sparse_codes import DUAL_DIAGONAL, PUNCTURED, alist, dense, random_rows, rows_of, written

import majlogic
import support
from majlogic.gen.algebra import bits
from majlogic.gen.codes import catalogue
from majlogic.sim.models import model

TELECOMMAND = dense(catalogue.lookup("ccsds-tc-128-64"))


def test_a_shift_moves_the_ones_to_the_right(tmp_path):
    code = majlogic.design(written(tmp_path, "h.qc", DUAL_DIAGONAL)).code
    assert (code.n, code.k) == (36, 18)
    assert rows_of(dense(code))[:3] == [[1, 10, 19, 24], [2, 11, 20, 25], [3, 6, 21, 26]]


def test_a_flag_of_zero_punctures_a_block(tmp_path):
    design = majlogic.design(written(tmp_path, "h.qc", PUNCTURED))
    message = np.random.default_rng(0).integers(2, size=(5, 12), dtype=np.uint8)
    word = model(design).encode(message)
    assert word.shape == (5, 24)
    assert not (dense(design.code) @ np.hstack([message[:, :4], word]).T % 2).any()


def test_a_qc_file_is_read_as_users_save_it(tmp_path):
    text = "\ufeff# rate 1/2\n" + DUAL_DIAGONAL.replace(" ", "\t").replace("\n", " \r\n\r\n")
    (tmp_path / "H.QC").write_bytes(text.encode())
    clean = majlogic.design(written(tmp_path, "clean.qc", DUAL_DIAGONAL))
    assert majlogic.design(tmp_path / "H.QC").code == clean.code


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "begins with three positive numbers"),
        ("3 1 4\n0 1\n", "line 2: a row must have 3 numbers, not 2"),
        ("3 2 4\n0 1 2\n", "says 2 block rows, but 1 lines follow"),
        ("3 1 4\n0 1 2\n0 1 2\n", "only flags of 0 or 1"),
        ("3 1 4\n0 -2 1\n", "or -1 for none, not '-2'"),
        ("3 1 4\n-1 -1 -1\n", "every row is zero"),
        ("3 1 4\n-1 0 1\n", "column 0 has none"),
        ("3 1 4\n0 1 2\n1 1 0\n", "only 8 columns are sent"),
        ("3 1 30000\n0 1 2\n", "up to 65535 rows and columns"),
        ("5 3 4\n0 1 0 -1 -1\n1 3 0 0 -1\n3 0 -1 0 0\n0 0 1 1 1\n", "cannot find 8 punctured bits"),
    ],
)
def test_a_bad_qc_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(majlogic.InputError, match=cause):
        majlogic.design(written(tmp_path, "h.qc", text), message="earliest")


@pytest.mark.parametrize("soft", [None, 4])
def test_an_ldpc_matrix_gets_min_sum_in_every_form(tmp_path, soft):
    rows = ["".join(map(str, row)) for row in TELECOMMAND]
    designs = [
        majlogic.design(written(tmp_path, "h.alist", alist(rows_of(TELECOMMAND), 128)), soft=soft),
        majlogic.design(parity_check=written(tmp_path, "h.txt", "\n".join(rows)), soft=soft),
        majlogic.design(
            written(tmp_path, "h.toml", f"parity_check = {json.dumps(rows)}"), soft=soft
        ),
    ]
    for design in designs:
        assert (design.method, design.code.matrix.circulant) == ("min-sum", 16)
        assert design.code.message == tuple(range(64))


@pytest.mark.parametrize(("n", "soft"), [(48, 4), (64, None)])
def test_a_short_random_matrix_gets_min_sum(tmp_path, n, soft):
    path = written(tmp_path, "h.alist", alist(random_rows(n, n // 2), n))
    assert majlogic.design(path, soft=soft).architecture == "layered"


@pytest.mark.slow
def test_a_certified_decoder_can_still_be_asked_for_with_the_same_words(tmp_path):
    path = written(tmp_path, "h.alist", alist(random_rows(60, 30, seed=1), 60))
    sparse, certified = majlogic.design(path, method="min-sum"), majlogic.design(path, correct=1)
    assert certified.t >= 1
    messages = np.eye(sparse.code.k, dtype=np.uint8)
    assert (model(sparse).encode(messages) == model(certified).encode(messages)).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "soft", "architecture"),
    [("ols-96-64", None, "majority"), ("ds-73-45", 4, "min_sum"), ("ds-73-45", None, "majority")],
)
def test_codes_that_have_better_decoders_keep_them(tmp_path, name, soft, architecture):
    code = catalogue.lookup(name)
    checks = code.orthogonal_checks
    if code.polynomial:
        checks = [bits.rotate(checks[0], by, code.n) for by in range(code.n)]
    path = written(tmp_path, "h.alist", alist(rows_of(bits.to_array(checks, code.n)), code.n))
    assert majlogic.design(path, soft=soft).architecture == architecture


@pytest.mark.slow
def test_an_alist_may_be_longer_than_a_dense_matrix(tmp_path):
    size, layers = 500, catalogue.lookup("wimax-576-288").matrix.layers
    rows = [
        sorted(block * size + (row + 17 * shift) % size for block, shift in layer)
        for layer in layers
        for row in range(size)
    ]
    design = majlogic.design(written(tmp_path, "h.alist", alist(rows, 24 * size)), lanes=25)
    assert (design.code.n, design.code.k, design.code.matrix.circulant) == (12_000, 6000, 500)
    word = model(design).encode(np.random.default_rng(0).integers(2, size=(1, 6000)))[0]
    assert word.any() and not any(word[row].sum() % 2 for row in rows)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("wimax-576-288", {"lanes": 5}, "1, 2, 3, 4, 6, 8, 12 or 24"),
        ("ft8-174-91", {"lanes": 2}, "not quasi-cyclic"),
        ("ft8-174-91", {"ports": "plain"}, "--ports plain needs --form parallel"),
        ("ft8-174-91", {"false_accept": 0.1}, "--false-accept needs --soft"),
        ("bch-15-7", {"lanes": 1}, "--lanes does not apply"),
    ],
)
def test_an_option_that_does_not_fit_is_refused_by_name(name, options, cause):
    with pytest.raises(majlogic.InputError, match=cause):
        support.design(name, **options)
