"""The options that say what is on the wire."""

from dataclasses import dataclass

from majlogic.gen import limits
from majlogic.gen.options.option import option


@dataclass(frozen=True, kw_only=True)
class CodeOptions:
    poly: int | None = option("Your own cyclic code, in place of CODE.", "POLY", str)
    length: int | None = option(
        "The length of the --poly code.", "N", bounds=(2, limits.CYCLIC_LENGTH)
    )
    crc: int | None = option(
        "The degree of a --poly that is written without its top term, as CRCs are.",
        "W",
        bounds=(1, limits.LENGTH),
    )
    parity_check: str | None = option(
        "Your own parity-check matrix, in place of CODE.", "FILE", str
    )
    generator: str | None = option("Your own generator matrix, in place of CODE.", "FILE", str)
    message: str | None = option(
        "Where a parity-check matrix has its message: first, last, earliest or P,P,... from 0.",
        "WHERE",
        str,
    )
    shorten: int = option(
        "Drop the first S message positions.", "S", bounds=(0, limits.CYCLIC_LENGTH), default=0
    )
    shorten_at: str | None = option(
        "Reed-Solomon: where the unsent zeros stand, by default at the message's start",
        choices=("start", "end"),
    )
    interleave: int | None = option(
        "Reed-Solomon: a word is I codewords, a symbol of each in turn.", "I", bounds=(1, 32)
    )
    extend: bool = option("Append an overall even parity bit.", default=False)
    mask: int | str | None = option(
        "Add the number X to every word. With ones, all ones is a codeword; with stuck, all "
        "zeros and all ones both fail.",
        "X",
        str,
    )
    lsb_first: bool = option(
        "Binary codes: in bytes, in files and on AXI ports, bit 0 comes first.", default=False
    )
    field: int | None = option("Reed-Solomon and BCH: the field's polynomial.", "POLY", str)
    first_root: int | None = option("Reed-Solomon: the first root is alpha^(S*B). Default 1.", "B")
    root_step: int | None = option("Reed-Solomon: the roots lie alpha^S apart. Default 1.", "S")
    bits: int | None = option("Real-number codes: width of a message sample. Default 16.", "N")
    puncture: str | None = option(
        "Convolutional codes: a pattern over the encoder's output, in which 1 is sent.", "BITS", str
    )
    tail: str | None = option(
        "Convolutional codes: how a frame ends, by default with no tail",
        choices=("none", "zero", "biting"),
    )
    data_bits: int | None = option(
        "Convolutional codes: frames of exactly K message bits.",
        "K",
        bounds=(1, limits.CYCLIC_LENGTH),
    )
    randomiser: str | None = option(
        "Links: add a sequence to each codeword: ccsds, POLY:SEED or none.", "SEQUENCE", str
    )
    marker: str | None = option("Links: send these bits before each codeword.", "HEX", str)
    marker_errors: int | None = option(
        "Links: how many bits of a marker may be wrong while searching.", "N", bounds=(0, 64)
    )
    differential: bool = option("Links: send a 1 as a change (NRZ-M).", default=False)
    convolutional: str | None = option(
        "Links: a convolutional code over the whole stream, or none.", "CODE", str
    )
