"""Sparse codes: the standards' words, the structure that is found, and the encoding."""

import random
import zlib

import numpy as np
import pytest
from sparse_codes import WEIGHT_TWO, dense, expanded, random_rows, rows_of

import majlogic
import support
from majlogic.gen.algebra import bits
from majlogic.gen.codes import catalogue, matrices
from majlogic.gen.codes.families.ldpc import fitting_presets
from majlogic.gen.codes.families.ldpc_tables import MATRICES
from majlogic.gen.codes.sparse.matrix import SparseMatrix
from majlogic.gen.codes.sparse.own_codes import from_matrix
from majlogic.sim.models import model

# The CRC-32 of the word for the message bytes 11, 48, 85 and so on. Each was found by dense
# elimination on the standard's matrix, with none of the package's code.
CHECKSUMS = {
    "ccsds-tc-128-64": 0xBFDEC2AF, "ccsds-tc-256-128": 0xBEE6CECE, "ccsds-tc-512-256": 0xF80D5C5A,
    "ccsds-ar4ja-2048-1024": 0x278C612B, "ccsds-ar4ja-1536-1024": 0x86ABD0EC,
    "ccsds-ar4ja-1280-1024": 0xAD48B223, "ccsds-c2-8160-7136": 0xF2EB6FCE,
    "wifi-648-324": 0x4DC20855, "wifi-648-432": 0x91098F04, "wifi-648-486": 0x5DD99C7A,
    "wifi-648-540": 0x9A2D1EFF, "wifi-1296-648": 0x5C5B8D14, "wifi-1296-864": 0xF8B4638A,
    "wifi-1296-972": 0x510697E9, "wifi-1296-1080": 0xCDF155C6, "wifi-1944-972": 0xB84DD684,
    "wifi-1944-1296": 0x7CD6435D, "wifi-1944-1458": 0x112FBC6E, "wifi-1944-1620": 0xE103CB1F,
    "wimax-576-288": 0x5F4D1450, "ft8-174-91": 0x2BD813CF,
}  # fmt: skip

# From the encoders of labrador-ldpc and of kgoba/ft8_lib.
PUBLISHED = {
    "ccsds-tc-128-64": "44B91658CCA5795ABA11CBECECBC32B7",
    "ft8-174-91": "A43FF06D43CA9A5F9C776D96AE5074036C8163E282C8",
}


def from_hex(text, length):
    return bits.to_array([int(text, 16)], 4 * len(text))[:, :length]


@pytest.mark.parametrize("name", MATRICES)
def test_a_preset_gives_the_word_that_its_matrix_defines(name):
    design = support.design(name)
    message = np.unpackbits((np.arange(1000) * 37 + 11).astype(np.uint8))[: design.code.k]
    word = model(design).encode(message[None])
    assert name.endswith(f"-{word.size}-{message.size}")
    assert zlib.crc32(np.packbits(word).tobytes()) == CHECKSUMS[name]


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_preset_gives_a_published_word(name):
    design = support.design(name)
    word = from_hex(PUBLISHED[name], design.code.n)
    assert (model(design).encode(word[:, : design.code.k]) == word).all()


@pytest.mark.slow
def test_every_reference_vector_is_encoded_and_restored():
    for preset in support.shared("ldpc.json")["presets"]:
        golden = model(support.design(preset["id"]))
        for vector in preset["vectors"]:
            message = from_hex(vector["message"], preset["k"])
            word = from_hex(vector["word"], preset["n"])
            assert (golden.encode(message) == word).all()
            word[0, [5, 77]] ^= 1
            decoded = golden.decode(word)
            assert (decoded.words == message).all() and decoded.errors.tolist() == [2]


@pytest.mark.parametrize("name", ["ccsds-tc-128-64", "wifi-648-540", "ft8-174-91"])
def test_the_circulants_of_a_plain_matrix_are_found(name):
    code = catalogue.lookup(name)
    found = SparseMatrix.from_rows(rows_of(dense(code)), code.matrix.columns)
    assert found.circulant == code.matrix.circulant
    assert list(map(set, found.layers)) == list(map(set, code.matrix.layers))


def test_one_misplaced_one_spoils_the_structure():
    matrix = expanded(WEIGHT_TWO, 4)
    matrix[5, 13] ^= 1
    assert SparseMatrix.from_rows(rows_of(matrix), 20).circulant == 1


@pytest.mark.parametrize("message", ["earliest", "first", "last"])
def test_any_matrix_has_the_words_of_its_dense_code(message):
    """The matrices have redundant rows, empty columns, and check bits that are fixed at zero."""
    rng, compared = random.Random(message), 0
    for _ in range(120):
        size, blocks = rng.choice([1, 1, 3, 4]), rng.randint(3, 7)
        base = [
            [rng.sample(range(size), min(rng.choice([0, 1, 1, 2]), size)) for _ in range(blocks)]
            for _ in range(rng.randint(1, blocks))
        ]
        checks, n = expanded(base, size).astype(np.uint8), size * blocks
        matrix = SparseMatrix.from_rows(rows_of(checks), n)
        try:
            expected = matrices.from_parity_check(bits.from_array(checks), n, message)
        except majlogic.InputError:
            with pytest.raises(majlogic.InputError):
                from_matrix(matrix, message)
            continue
        code = from_matrix(matrix, message)
        assert code.k == expected.k
        size = code.encoding.circulant
        for column, row in zip(code.message, bits.to_array(expected.rows, n), strict=True):
            found = code.encoding.run([0] * (column // size) + [1 << column % size])
            word = [found[at // size] >> at % size & 1 for at in range(n)]
            assert not (checks @ word % 2).any()
            assert [word[at] for at in code.message] == row[list(code.message)].tolist()
        compared += 1
    assert compared > 20


def test_dual_diagonal_check_bits_need_no_dense_inverse():
    code = catalogue.lookup("wifi-1944-972")
    assert code.encoding.gap == 1
    assert code.encoding.terms * code.matrix.circulant < 2 * code.matrix.ones


@pytest.mark.slow
def test_a_matrix_whose_encoder_would_be_dense_is_refused():
    with pytest.raises(majlogic.InputError, match="as a dense system, and the most is 1024"):
        from_matrix(SparseMatrix.from_rows(random_rows(32_000, 16_000), 32_000), None)


def test_the_presets_that_fit_a_message_are_shortened_to_it():
    fitting = dict(fitting_presets(256))
    assert fitting == {
        "ccsds-tc-512-256": {},
        "wifi-648-324": {"shorten": 68},
        "wimax-576-288": {"shorten": 32},
    }
