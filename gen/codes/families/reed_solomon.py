"""Reed-Solomon codes of every size, and those of the standards."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from majlogic.gen.codes.code import Code
from majlogic.gen.codes.family import Family, Member, Section
from majlogic.gen.codes.reed_solomon import LONGEST, reed_solomon
from majlogic.gen.options import Options

DUAL_BASIS = (0x8D, 0xEF, 0xEC, 0x86, 0xFA, 0x99, 0xAF, 0x7B)
"""Berlekamp's basis for the field 0x187: bit i from the top is the trace of u * alpha^(117 i)."""


def _build(n: int, k: int, name: str, options: Options) -> Code:
    return reed_solomon(name, n, k, options.field, options.first_root, options.root_step)


def _members() -> Iterator[Member]:
    """The codes whose symbols fit a byte. The others are too many to list."""
    for n in range(2, 256):
        for k in range(1, n):
            yield Member(n, k, partial(_build, n, k))


def _preset(
    title: str,
    n: int,
    k: int,
    *,
    field: int,
    first_root: int,
    root_step: int = 1,
    basis: tuple[int, ...] = (),
    notes: list[str],
) -> Callable[[str, Options], Code]:
    def build(name: str, options: Options) -> Code:
        code = reed_solomon(name, n, k, field, first_root, root_step)
        return replace(code, title=title, basis=basis, notes=tuple(notes))

    return build


def _ccsds(t: int) -> Callable[[str, Options], Code]:
    return _preset(
        f"CCSDS telemetry Reed-Solomon code for {t} errors, in the dual basis",
        255,
        255 - 2 * t,
        field=0x187,
        first_root=128 - t,
        root_step=11,
        basis=DUAL_BASIS,
        notes=[
            f"On the wire: {255 - 2 * t} message bytes, then {2 * t} check bytes, all in the dual "
            "basis.",
            "--interleave gives the link's depth, and --shorten each codeword's virtual fill.",
            "Left to you: the sync marker, the randomiser, and any inner convolutional code.",
        ],
    )


def _ccsds_link(name: str, options: Options) -> Code:
    link = {"randomiser": "ccsds", "marker": "0x1acffc1d", "convolutional": "ccsds-conv"}
    title = "CCSDS telemetry link, from symbols to frames"
    return replace(_ccsds(16)(name, options), title=title, defaults=tuple(link.items()))


def _ethernet(name: str, n: int) -> Callable[[str, Options], Code]:
    return _preset(
        f"IEEE 802.3 Reed-Solomon code {name}",
        n,
        514,
        field=0x409,
        first_root=0,
        notes=[
            f"On the wire: 514 message symbols of 10 bits, then {n - 514} check symbols.",
            "A lane carries bit 0 of a symbol first.",
            "Left to you: transcoding, scrambling, alignment markers, and the lanes.",
        ],
    )


_RULE = f"n must be 2 to {LONGEST}, which fills GF({LONGEST + 1}), and k must be 1 to n - 1"

_FAMILIES = (Family("rs", "Reed-Solomon", _members, _RULE, of_size=_build),)

_PRESETS = {
    "ccsds-tm": _ccsds(16),
    "ccsds-link": _ccsds_link,
    "ccsds-tm-239": _ccsds(8),
    "kp4": _ethernet("KP4", 544),
    "kr4": _ethernet("KR4", 528),
    "ccsds-rs": _preset(
        "CCSDS Reed-Solomon code in the conventional basis",
        255,
        223,
        field=0x187,
        first_root=112,
        root_step=11,
        notes=[
            "On the wire: 223 message bytes, then 32 check bytes, in the conventional basis.",
            "For a shorter frame, --shorten gives the number of leading zero bytes not sent.",
            "Many satellites send this basis. For the standard's dual basis, use ccsds-tm.",
            "Left to you: the sync marker and the randomiser.",
        ],
    ),
    "dvb-rs": _preset(
        "DVB outer Reed-Solomon code",
        204,
        188,
        field=0x11D,
        first_root=0,
        notes=[
            "On the wire: a transport packet of 188 bytes, sync byte first, then 16 check bytes.",
            "Left to you: finding the sync byte, energy dispersal before the encoder, and the "
            "convolutional interleaver after it.",
        ],
    ),
    "qr-rs": _preset(
        "QR code block, version 1, level M",
        26,
        16,
        field=0x11D,
        first_root=0,
        notes=[
            "On the wire: 16 data bytes, then 10 check bytes.",
            "Other versions and levels are rs-n-k with --field 0x11d --first-root 0.",
            "A reader may correct fewer than 5 errors to guard against misreads: see --correct.",
            "Left to you: placing the bytes in the symbol, and the data mask.",
        ],
    ),
}

_LISTED = ("rs-7-3", "rs-15-11", "rs-15-5", "rs-255-239", "rs-255-223")

SECTION = Section(_FAMILIES, _LISTED, _PRESETS)
