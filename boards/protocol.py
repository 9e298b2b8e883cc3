"""What the host and the gateware agree on. docs/boards.md lays out each frame."""

import binascii
from enum import IntEnum

from majlogic.gen.design import Design

BAUD = 115_200

FLAG = 0x7E
"""Begins and ends each frame, and is nowhere else, so that damage never outlasts a frame."""
ESCAPE = 0x7D
"""Goes before a FLAG or an ESCAPE in the data, which is then sent with TOGGLE flipped."""
TOGGLE = 0x20

TAG_BITS = 5
COUNT_BITS = 16
ERROR_BITS = 8
HEADER_BYTES = 4
CRC_BYTES = 2

# In the first byte of a reply, above the request's tag.
REPLY = 0x80
FAIL_LED = 0x40
PASS_LED = 0x20


class Command(IntEnum):
    IDENTIFY = 0
    DECODE = 1
    RUN = 2


def _crc(content: bytes) -> bytes:
    """CRC-16/GENIBUS. Without its final inversion, the loss of a last zero byte would not show."""
    return (binascii.crc_hqx(content, 0xFFFF) ^ 0xFFFF).to_bytes(CRC_BYTES)


def frame(content: bytes) -> bytes:
    checked = content + _crc(content)
    for special in (ESCAPE, FLAG):
        checked = checked.replace(bytes([special]), bytes([ESCAPE, special ^ TOGGLE]))
    return bytes([FLAG, *checked, FLAG])


def unframe(between_flags: bytes) -> bytes | None:
    """The content of a frame, or None if it is damaged."""
    checked = between_flags
    for special in (FLAG, ESCAPE):
        checked = checked.replace(bytes([ESCAPE, special ^ TOGGLE]), bytes([special]))
    content = checked[:-CRC_BYTES]
    return content if content and frame(content)[1:-1] == between_flags else None


def beat_bits(design: Design) -> int:
    """Bits of a beat in a request: its data, then its erasure marks."""
    return design.word.width + design.erasures * design.word.lanes


def word_bits(design: Design) -> int:
    return design.word.beats * beat_bits(design)


def answer_bits(design: Design) -> int:
    """Bits of an answer in a reply: the result's beats, then `failed`, then `errors`."""
    return design.result.beats * design.result.width + 1 + design.count_width


def buffer_bytes(design: Design) -> int:
    """The room for a request: one iCE40 block RAM, or more if a single word needs it."""
    least = HEADER_BYTES + -(-word_bits(design) // 8) + CRC_BYTES
    return max(512, 1 << (least - 1).bit_length())


def words_per_request(design: Design) -> int:
    return (buffer_bytes(design) - HEADER_BYTES - CRC_BYTES) * 8 // word_bits(design)


def most_errors(design: Design) -> int:
    """How many errors a word the gateware can put in."""
    positions = design.code.n - design.guarantee.spared
    if design.guarantee.spared:
        positions -= positions % design.width
    return min(positions, (1 << ERROR_BITS) - 1)


def sure_errors(design: Design) -> int:
    """How many errors a word the self-test must always see corrected."""
    return min(design.t, design.correct, most_errors(design))
