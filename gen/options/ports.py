"""The options that only choose the shell round a core. A design is valid without them."""

from dataclasses import dataclass

from majlogic.gen import limits
from majlogic.gen.options.option import option


@dataclass(frozen=True, kw_only=True)
class PortOptions:
    ports: str = option(
        "Streams (default), AXI4-Stream in bytes and frames, or no handshake",
        choices=("stream", "axi", "plain"),
        default="stream",
    )
    framed: bool = option("Add s_axis_tlast, and flag frames of the wrong length.", default=False)
    id_bits: int | None = option(
        "Carry an N-bit tid along with each word.", "N", bounds=(1, limits.WIDTH)
    )
    reset: str | None = option(
        "The reset's level and timing, by default high, and low for axi",
        choices=("high", "low", "async-high", "async-low"),
    )
