"""The binary codes of real standards, bit for bit as they are sent."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from majlogic.gen.algebra import bits
from majlogic.gen.algebra.field import default_field
from majlogic.gen.codes.binary import BinaryCode, cyclic_code
from majlogic.gen.codes.families.bch import bch
from majlogic.gen.codes.families.difference_set import difference_set_code
from majlogic.gen.codes.families.golay import PERFECT, golay
from majlogic.gen.codes.families.reed_muller import reed_muller
from majlogic.gen.codes.family import Section
from majlogic.gen.options import Options

_ALGEBRAIC = (("method", "berlekamp-massey"),)
"""No other method reaches these standards' t, so an option that it lacks is refused."""

_BYTEWISE = (*_ALGEBRAIC, ("width", 8))


@dataclass(frozen=True)
class _Preset:
    title: str
    make: Callable[[], BinaryCode]
    wire: str
    left: str
    source: str
    """The encoders, tables or recordings that the preset's words agree with."""
    mask: int = 0
    remarks: tuple[str, ...] = ()
    defaults: tuple[tuple[str, int | str], ...] = ()

    def __call__(self, name: str, options: Options) -> BinaryCode:
        notes = (
            f"On the wire: {self.wire}.",
            f"Left to you: {self.left}.",
            *self.remarks,
            f"Checked against: {self.source}.",
        )
        code = replace(self.make(), name=name, title=self.title, notes=notes, mask=self.mask)
        return replace(code, defaults=self.defaults)


def _cyclic(n: int, generator: int) -> BinaryCode:
    """A short cyclic code that no finite geometry decodes to its full distance."""
    k = n + 1 - generator.bit_length()
    return cyclic_code(f"poly-{n}-{k}", n, generator, methods=("threshold",))


def _ax100() -> BinaryCode:
    """The Golay code whose check bits come from a circulant of order 11, bordered with ones."""
    checks = [bits.rotate(0x476, shift, 11) << 1 | 1 for shift in range(11)] + [0xFFE]
    rows = tuple(check << 12 | 1 << 11 - bit for bit, check in enumerate(checks))
    return BinaryCode(name="ax100-golay", length=24, rows=rows, methods=("multi-step", "threshold"))


def _tetra() -> BinaryCode:
    checks = (
        0x9B60, 0x2DE0, 0xFC20, 0xE03C, 0x983A, 0x5436, 0x2C2E,
        0xFFDF, 0x8339, 0x42B5, 0x21AD, 0x1273, 0x096B, 0x04E7,
    )  # fmt: skip
    # The point of RM(2,5) that each bit sent stands for. Points 3 and 6 are shortened.
    points = (
        0, 16, 8, 4, 2, 1, 18, 10, 12, 15, 28, 9, 26, 25, 14,
        13, 30, 11, 24, 27, 5, 22, 21, 19, 29, 7, 20, 23, 17, 31,
    )  # fmt: skip
    parent = reed_muller(2, 5, "rm-32-16")
    return BinaryCode(
        name="tetra-aach",
        length=30,
        rows=tuple(1 << 29 - bit | check for bit, check in enumerate(checks)),
        methods=parent.methods,
        parent=parent,
        origins=tuple(31 - point for point in reversed(points)),
    )


def _hqc() -> BinaryCode:
    """RM(1,7) with the constant as the last message bit."""
    code = reed_muller(1, 7, "rm-128-8")
    return replace(code, rows=(*code.rows[1:], code.rows[0]))


def _bch(m: int, t: int, n: int) -> Callable[[], BinaryCode]:
    return lambda: bch(default_field(m), 2 * t + 1, n=n)


def _nand(size: int, t: int) -> _Preset:
    """The preset of a sector of `size` bytes, on the smallest field that can hold it."""
    m = (8 * size).bit_length()
    return _Preset(
        f"NAND flash sector of {size} bytes, a BCH code for {t} errors",
        _bch(m, t, 8 * size + m * t),
        wire=f"{size} bytes in address order, bit 7 of each first, then {m * t} check bits",
        left="where the check bytes lie in the spare area; a hardware controller may have another "
        "polynomial or bit order",
        source="bchlib, which wraps lib/bch.c of Linux",
        remarks=("The software BCH of Linux stores its words with --mask ones.",),
        defaults=(*_BYTEWISE, ("blank", str(t))),
    )


def _line_parity() -> BinaryCode:
    """The code with a pair of parities for each address bit: one where it is 1, one where 0."""
    k, address_bits = 2048, 11
    rows = []
    for sent in range(k):
        # Bit 7 of a byte is sent first.
        pairs = (1 + ((sent ^ 7) >> bit & 1) << 2 * bit for bit in range(address_bits))
        rows.append(1 << 2 * address_bits + k - 1 - sent | sum(pairs))
    length = k + 2 * address_bits
    return BinaryCode(name="nand-256-1", length=length, rows=tuple(rows), distance=4, padding_bit=1)


def _dvb_s2(frame: str, m: int, n: int) -> _Preset:
    return _Preset(
        f"DVB-S2 outer BCH code, {frame} frame at rate 1/2",
        _bch(m, 12, n),
        wire=f"a scrambled baseband frame of {n - 12 * m} bits, then {12 * m} check bits",
        left="the baseband header, the scrambler, and the inner LDPC code",
        source="gr-dvbs2 and leansdr",
        remarks=(f"Other rates are bch-n-k with --field {default_field(m).polynomial:#x}.",),
        defaults=_BYTEWISE,
    )


_PRESETS = {
    "darc": _Preset(
        "DARC (FM data radio channel) block code",
        lambda: difference_set_code(4, "ds-273-191").shortened(1),
        wire="190 message bits, then 82 check bits; ds-273-191 shortened by 1",
        left="the 16-bit block identifier, the scrambler, the CRC-14 that ends an information "
        "block's message, and the code down the columns of a frame",
        source="pydarc, and the check value of CRC-82/DARC",
    ),
    "isdbt-tmcc": _Preset(
        "ISDB-T TMCC code",
        lambda: difference_set_code(4, "ds-273-191").shortened(89),
        wire="the bits B20 to B121, then the check bits B122 to B203; ds-273-191 shortened by 89",
        left="the sync word and the other bits before B20, and the differential modulation",
        source="gr-isdbt",
    ),
    "golay23": _Preset(
        "Golay code of codec2 and MMDVM",
        lambda: golay("golay-23-12"),
        wire="12 message bits, then 11 check bits on the generator 0xC75",
        left="framing, interleaving and scrambling; MMDVM's table holds each word one bit further "
        "left",
        source="codec2",
        remarks=(PERFECT,),
    ),
    "golay24": _Preset(
        "Extended Golay code of M17, P25 and MMDVM",
        lambda: golay("golay-23-12").extended(),
        wire="12 message bits, 11 check bits on the generator 0xC75, then even parity",
        left="the sync word, interleaving and scrambling",
        source="libm17",
    ),
    "dmr-slot-type": _Preset(
        "DMR slot type, a shortened Golay code",
        lambda: golay("golay-23-12").shortened(4).extended(),
        wire="4 bits of colour code, 4 of data type, 11 check bits, then even parity",
        left="gathering the word from bits 98 to 107 and 156 to 165 of the burst, counted from 0",
        source="MMDVMHost, and test bursts of ok-dmrlib",
    ),
    "dmr-emb": _Preset(
        "DMR EMB, a shortened quadratic-residue code",
        lambda: _cyclic(17, 0x139).shortened(2).extended(),
        wire="4 bits of colour code, the PI bit, 2 LCSS bits, 8 check bits, then even parity",
        left="gathering the word from bits 108 to 115 and 148 to 155 of the burst, counted from 0",
        source="MMDVMHost, and test bursts of ok-dmrlib",
    ),
    "ale-golay": _Preset(
        "Extended Golay code of 2G ALE (MIL-STD-188-141)",
        lambda: golay("poly-23-12", generator=0xAE3).extended(),
        wire="12 message bits, 11 check bits on the generator 0xAE3, then even parity",
        left="splitting an ALE word in two, inverting the last 12 bits of the second codeword, and "
        "interleaving the two",
        source="ALELite",
        remarks=('For the second half, use a TOML file with code = "ale-golay" and mask = 0xFFF.',),
    ),
    "ax100-golay": _Preset(
        "Extended Golay code of the GomSpace AX100 and U482C length field",
        _ax100,
        wire="12 check bits first, then the message: a spare bit, the flags for Reed-Solomon, "
        "scrambler and convolutional code, and 8 bits of frame length",
        left="the 32-bit sync word before it, and the frame that follows",
        source="words received from satellites, in the recordings of gr-satellites",
    ),
    "pocsag": _Preset(
        "POCSAG codeword, a BCH code with parity",
        lambda: _cyclic(31, 0x769).extended(),
        wire="the bit that tells address (0) from message (1), 20 more message bits, 10 check "
        "bits, then even parity",
        left="the preamble, finding the sync word 0x7CD215D8, and the batches that follow it",
        source="MMDVMHost, and the sync word",
    ),
    "qr-format": _Preset(
        "QR code format information, a BCH code",
        lambda: bch(default_field(4), 7),
        wire="2 level bits, 3 mask-pattern bits and 10 check bits, format bit 14 first, all XORed "
        "with 0x5412",
        left="reading the two copies from the symbol, and choosing between them",
        source="ZXing",
        mask=0x5412,
    ),
    "ccsds-tc-bch": _Preset(
        "CCSDS telecommand BCH code",
        lambda: _cyclic(63, 0xC5),
        wire="56 message bits, then 7 check bits, which are inverted",
        left="the filler 0 that makes each word 64 bits, the start and tail sequences, and the "
        "randomiser",
        source="test data of SpacePyLibrary and eu.dariolucia.ccsds",
        mask=0x7F,
    ),
    "tetra-aach": _Preset(
        "TETRA access assignment channel, a shortened Reed-Muller code",
        _tetra,
        wire="14 message bits, then 16 check bits; rm-32-16 shortened twice and reordered",
        left="the cell's scrambler, and the word's place in the burst",
        source="osmo-tetra",
    ),
    "rds": _Preset(
        "RDS block, a shortened cyclic code for bursts",
        lambda: _cyclic(341, 0x5B9).shortened(315),
        defaults=(("burst", 5),),
        wire="16 message bits, then 10 check bits on the generator 0x5B9, with no offset word",
        left="finding the blocks, choosing each one's offset word, and the differential and "
        "biphase coding",
        source="raw bits of a broadcast, in the tests of redsea",
        remarks=(
            "--mask adds an offset word: 0x0fc for A, 0x198 for B, 0x168 for C, 0x350 for C' and "
            "0x1b4 for D. With the wrong one, most clean blocks look like a correctable burst.",
        ),
    ),
    "hqc-rm17": _Preset(
        "Inner code of HQC, Reed-Muller RM(1,7)",
        _hqc,
        wire="message and word in index order, so the least significant bit of each byte comes "
        "first; the word is not systematic",
        left="repeating each word and merging the copies, and the outer Reed-Solomon code",
        source="PQClean",
        remarks=(
            "This decodes one copy up to t; HQC itself takes the nearest word to all copies.",
        ),
    ),
    "p25-nid": _Preset(
        "P25 Phase 1 network identifier, a BCH code",
        _bch(6, 11, 63),
        wire="12 bits of network access code, 4 of data unit ID, then 47 check bits",
        left="the sync word, the status symbol after the 22nd bit, and the 64th bit, which is not "
        "the word's parity but the XOR of the ID's two lowest bits",
        source="MMDVMHost, op25, and words from the air",
        defaults=_ALGEBRAIC,
    ),
    "nand-256-1": _Preset(
        "NAND flash sector of 256 bytes, the Hamming code of SmartMedia",
        _line_parity,
        wire="256 bytes in address order, bit 7 of each first, then the inverted parities P10, Q10 "
        "and so on to P0, Q0. Pj covers the bits whose address, 8 x byte + bit, has bit j set, and "
        "Qj the others",
        left="where the three check bytes lie in the spare area. They are in the default order of "
        "Linux, whose SmartMedia order swaps the first two",
        source="the bit order of ecc-sw-hamming.c in Linux",
        mask=bits.ones(22),
        defaults=(("blank", "1"),),
    ),
    "nand-512-4": _nand(512, 4),
    "nand-512-8": _nand(512, 8),
    "nand-1024-24": _nand(1024, 24),
    "dvb-s2-bch": _dvb_s2("normal", 16, 32400),
    "dvb-s2-bch-short": _dvb_s2("short", 14, 7200),
    "sarsat-bch1": _Preset(
        "Cospas-Sarsat 406 MHz beacon, first protected field",
        _bch(7, 3, 82),
        wire="bits 25 to 85 of the burst, counted from 1, then the check bits 86 to 106",
        left="the bit and frame sync, the bits from 107 on, and the biphase modulation",
        source="the example of C/S T.001, and ARM_SARSAT_FGB",
    ),
    "sarsat-bch2": _Preset(
        "Cospas-Sarsat 406 MHz beacon, second protected field",
        _bch(6, 2, 38),
        wire="bits 107 to 132 of a long burst, counted from 1, then the check bits 133 to 144",
        left="deciding that the field is there, which needs bit 25 to be 1",
        source="the example of C/S T.001, and ARM_SARSAT_FGB",
    ),
    "sarsat-sgb": _Preset(
        "Cospas-Sarsat second-generation beacon",
        _bch(8, 6, 250),
        wire="202 message bits, then 48 check bits",
        left="the preamble, the split onto the I and Q channels, and the spreading",
        source="the example of C/S T.018, and another encoder of these beacons",
        defaults=_ALGEBRAIC,
    ),
}

SECTION = Section(presets=_PRESETS)
