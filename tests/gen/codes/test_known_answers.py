"""One word of each long preset, as another encoder or the standard gives it.

The short binary presets have theirs in tests/hdl/decoders/test_standards.py.
"""

import numpy as np
import pytest
from binary_trials import row

import majlogic
from majlogic.gen.codes.families import reed_solomon
from support import design

# The check bits of the message 0, 1, 2 and so on, in bytes or in symbols.
COUNTING = {
    # libfec
    "ccsds-tm": 0x4FFB92DD557EC67F27FB8982CF58F8FD028AD117FCEF6B2793D0418826578651,
    "ccsds-rs": 0x2FBD4FB4748494B9ACD554627212EEB3EBED41191DE1D36320EA49290B25ABCF,
    # eu.dariolucia.ccsds
    "ccsds-tm-239": 0x9755133F2714A3FBE0101E8F0E0AC1D2,
    # leansdr
    "dvb-rs": 0x311D78D6C860F878B7189F1A54961D5F,
    # serdespy
    "kp4": 0x13256036286F32429AB26371611002C3F7E086085369096E690F3B27E67897AE502A53BBBDB,
    "kr4": 0xCB645F118D25B3FDF6B6C69B1833744439,
    # bchlib, which wraps lib/bch.c of Linux
    "nand-512-4": 0xECD0E0A751C49,
    "nand-512-8": 0xA9BCEBB1E14D242BBE4146B3D4,
    "nand-1024-24": int(
        "60CA6C2620E8160C6B4D0B2F6EEDACAD6376750E15F91AA5BCED5F6DE8543AA011F1BDC1D9C705E0CC85", 16
    ),
    # gr-dvbs2
    "dvb-s2-bch": 0x9D2DA399302B0BEA31C2A148838FD452DB02B7D26F614D29,
    "dvb-s2-bch-short": 0x28805C667B40C202C436A2632216FFCEA24E02A889,
}

# A message and its check bits.
PUBLISHED = {
    # ISO/IEC 18004, the digits 01234567 in version 1-M
    "qr-rs": (0x10200C566180EC11EC11EC11EC11EC11, 0xA524D4C1ED36C7872C55),
    # C/S T.018, Appendix B.1
    "sarsat-sgb": (0x39823D32618658622811F0000000000003FFF004030680258, 0x492A4FC57A49),
    # Block A of a broadcast in the tests of redsea, less its offset word
    "rds": (0x22E1, 0x1CC ^ 0x0FC),
}


def check_bits(made, message):
    number = 0
    for position in majlogic.encode(made, [message])[0, made.code.k :].tolist():
        number = number << made.code.alphabet.bits | position
    return number


def test_every_reed_solomon_preset_is_here():
    """`ccsds-link` is `ccsds-tm` in a link, and is tried with the links."""
    assert set(reed_solomon.SECTION.presets) - {"ccsds-link"} <= {*COUNTING, *PUBLISHED}


@pytest.mark.parametrize("name", COUNTING)
def test_a_counting_message_gets_the_check_bits_of_another_encoder(name):
    made = design(name)
    message = np.arange(made.code.k)
    if made.code.alphabet.bits == 1:
        message = np.unpackbits(message.astype(np.uint8))[: made.code.k]
    assert check_bits(made, message) == COUNTING[name]


@pytest.mark.parametrize("name", PUBLISHED)
def test_a_published_message_gets_its_check_bits(name):
    made, (message, checks) = design(name), PUBLISHED[name]
    bits = row(message, made.code.k * made.code.alphabet.bits)
    assert check_bits(made, bits if made.code.alphabet.bits == 1 else np.packbits(bits)) == checks


@pytest.mark.parametrize(
    ("byte", "bit", "stored"), [(0, 0, "aaaaab"), (255, 7, "555557"), (0x12, 5, "a9a667")]
)
def test_the_line_parities_of_a_single_one_spell_its_address(byte, bit, stored):
    """Worked out from the order of the parities in ecc-sw-hamming.c of Linux."""
    sector = np.zeros(256, np.uint8)
    sector[byte] = 1 << bit
    checks = check_bits(design("nand-256-1"), np.unpackbits(sector))
    assert f"{checks << 2 | 3:06x}" == stored
