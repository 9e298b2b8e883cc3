"""Convolutional codes by their generators, and those of real standards."""

import re
from dataclasses import dataclass, replace

from majlogic.gen.codes.convolutional import CONSTRAINT_LENGTHS, OUTPUTS, ConvolutionalCode
from majlogic.gen.codes.family import Family, Section
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options


def from_generators(name: str) -> ConvolutionalCode:
    """The code of a name such as `conv-171-133n`, where `n` inverts an output."""
    written = name.split("-")[1:]
    if len(written) not in OUTPUTS or not all(re.fullmatch("[0-7]+n?", each) for each in written):
        raise InputError(
            f"{name} is not a convolutional code, whose name has {OUTPUTS[0]} to {OUTPUTS[-1]} "
            "generators in octal, such as conv-171-133 or conv-171-133n"
        )
    generators = tuple(int(each.removesuffix("n"), 8) for each in written)
    if not all(generators):
        raise InputError(f"{name} has a generator of 0, whose output would carry nothing")
    if (length := max(generators).bit_length()) not in CONSTRAINT_LENGTHS:
        raise InputError(
            f"the constraint length must be {CONSTRAINT_LENGTHS[0]} to {CONSTRAINT_LENGTHS[-1]}, "
            f"but the longest generator of {name} has {length} bits"
        )
    return ConvolutionalCode(
        name=name,
        title=f"convolutional code of constraint length {length}",
        generators=generators,
        inverted=tuple(each.endswith("n") for each in written),
    )


@dataclass(frozen=True)
class _Preset:
    title: str
    mother: str
    left: str
    source: str
    """Whose encoder the words agree with."""
    puncture: str = "1"
    tail: str = "none"
    data_bits: int | None = None

    def __call__(self, name: str, options: Options) -> ConvolutionalCode:
        return replace(
            from_generators(self.mother),
            name=name,
            title=self.title,
            notes=(f"Left to you: {self.left}.", f"Checked against: {self.source}."),
            puncture=self.puncture,
            tail=self.tail,
            data_bits=self.data_bits,
        )


def _dvb_s(rate: str, puncture: str) -> _Preset:
    left = "the QPSK mapping, the puncturing phase, the deinterleaver, and the outer code dvb-rs"
    return _Preset(f"DVB-S inner code, rate {rate}", "conv-171-133", left, "leansdr", puncture)


def _wifi(rate: str, puncture: str) -> _Preset:
    left = "the scrambler, the interleaver, and the pad bits that follow a packet's tail"
    title = f"IEEE 802.11a convolutional code, rate {rate}"
    return _Preset(title, "conv-133-171", left, "gr-ieee802-11", puncture, "zero")


def _m17(frame: str, puncture: str, data_bits: int) -> _Preset:
    left = "the sync word, the interleaver and the randomiser"
    return _Preset(f"M17 {frame}", "conv-23-35", left, "libm17", puncture, "zero", data_bits)


_SYMBOL_PHASE = "the symbol phase, the polarity, the sync marker and any outer code"

_PRESETS = {
    "ccsds-conv": _Preset(
        "CCSDS 131.0 convolutional code, rate 1/2", "conv-171-133n", _SYMBOL_PHASE, "GNU Radio"
    ),
    "nasa-dsn-conv": _Preset(
        "The CCSDS convolutional code in NASA-DSN order",
        "conv-133n-171",
        _SYMBOL_PHASE,
        "GNU Radio",
    ),
    "dvb-s-1-2": _dvb_s("1/2", "1"),
    "dvb-s-2-3": _dvb_s("2/3", "1101"),
    "dvb-s-3-4": _dvb_s("3/4", "110110"),
    "dvb-s-5-6": _dvb_s("5/6", "1101100110"),
    "dvb-s-7-8": _dvb_s("7/8", "11010101100110"),
    "wifi-conv-1-2": _wifi("1/2", "1"),
    "wifi-conv-2-3": _wifi("2/3", "1110"),
    "wifi-conv-3-4": _wifi("3/4", "111001"),
    "lte-tbcc": _Preset(
        "LTE tail-biting convolutional code, rate 1/3",
        "conv-133-171-165",
        "the CRC and the rate matching",
        "srsRAN",
        tail="biting",
    ),
    "gsm-xcch": _Preset(
        "GSM control channels, convolutional code",
        "conv-23-33",
        "the Fire code in the last 40 message bits, and the interleaving over four bursts",
        "libosmocore",
        tail="zero",
        data_bits=224,
    ),
    "m17-stream": _m17("stream frame, puncturing P2", "111111111110", 144),
    "m17-packet": _m17("packet frame, puncturing P3", "11111110", 206),
    "m17-lsf": _m17("link setup frame, puncturing P1", "1" + "1011" * 15, 240),
}

SECTION = Section(
    families=(Family("conv", "convolutional", tuple, of_name=from_generators),),
    listed=("conv-7-5", "conv-23-35", "conv-171-133", "conv-561-753"),
    presets=_PRESETS,
)
