"""The LDPC codes of CCSDS, Wi-Fi, WiMAX and FT8. A name ends in the bits sent and the message."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from majlogic.gen.codes.families.ldpc_tables import MATRICES
from majlogic.gen.codes.family import Section
from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.codes.sparse.matrix import SparseMatrix
from majlogic.gen.options import Options


class _Standard(NamedTuple):
    title: str
    note: str
    shortened: int = 0
    padding: int = 0


_STANDARDS = {
    "ccsds-tc": _Standard(
        "CCSDS telecommand LDPC code",
        "CCSDS 231.0-B. The start sequence, the randomiser and the tail are not included.",
    ),
    "ccsds-ar4ja": _Standard(
        "CCSDS AR4JA LDPC code",
        "CCSDS 131.0-B. The last columns are punctured. The marker and the randomiser are not "
        "included.",
    ),
    "ccsds-c2": _Standard(
        "CCSDS C2 LDPC code",
        "CCSDS 131.0-B. The (8176,7154) code is shortened by 18 bits, and two zeros end the word.",
        shortened=18,
        padding=2,
    ),
    "wifi": _Standard(
        "IEEE 802.11n LDPC code",
        "A whole codeword. The puncturing and the repetition that fit it to symbols are not "
        "included.",
    ),
    "wimax": _Standard("IEEE 802.16e LDPC code", "A whole codeword, with the message first."),
    "ft8": _Standard(
        "FT8 and FT4 LDPC code", "The 91 message bits include the CRC, which is not checked."
    ),
}


def _preset(name: str, options: Options) -> SparseCode:
    prefix, n, k = _parts(name)
    standard, (circulant, text) = _STANDARDS[prefix], MATRICES[name]
    entries = ([entry.partition(":") for entry in row.split()] for row in text.split(";"))
    layers = tuple(tuple((int(block), int(shift or 0)) for block, _, shift in r) for r in entries)
    matrix = SparseMatrix(circulant, 1 + max(map(max, layers))[0], layers)
    start = standard.shortened
    return SparseCode(
        name=name,
        title=standard.title,
        notes=(standard.note,),
        matrix=matrix,
        message=tuple(range(start, start + k)),
        punctured=tuple(range(start + n - standard.padding, matrix.columns)),
        shortened=tuple(range(start)),
        padding=standard.padding,
    )


def _parts(name: str) -> tuple[str, int, int]:
    prefix, n, k = name.rsplit("-", 2)
    return prefix, int(n), int(k)


def fitting_presets(data_bits: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """From each standard, the code that needs the least shortening to carry the message.

    A code that would lose more than half of its message is left out.
    """
    for standard in _STANDARDS:
        sizes = [(k, n, name) for name in MATRICES for p, n, k in [_parts(name)] if p == standard]
        if fitting := [size for size in sizes if data_bits <= size[0] <= 2 * data_bits]:
            k, _, name = min(fitting)
            yield name, {"shorten": k - data_bits} if k > data_bits else {}


SECTION = Section(presets=dict.fromkeys(MATRICES, _preset))
