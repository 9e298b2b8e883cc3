"""A protected memory: a design, the RAM round its cores, and their ports."""

from dataclasses import dataclass, replace

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.masks import with_named_mask
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.interface import Port
from majlogic.gen.options import flag

DEEPEST = 1 << 20
"""The most words that a memory may have."""

COUNT_BITS = 16

_FOR_CORES_ALONE = ("blank", "erasures", "output", "syndrome", "framed", "id_bits")


def with_default_mask(design: Design) -> Design:
    """The design with `--mask stuck`, unless a mask was chosen or the code has no such mask."""
    code = design.code
    if design.options.mask is not None or not isinstance(code, BinaryCode) or code.mask:
        return design
    options = replace(design.options, mask="stuck")
    try:
        return replace(design, code=with_named_mask(code, options), options=options)
    except InputError:
        return design


@dataclass(frozen=True)
class MemoryDesign:
    """A RAM of `depth` words round a design's cores. It refuses a design that cannot serve."""

    design: Design
    depth: int

    def __post_init__(self) -> None:
        design, code = self.design, self.design.code
        if type(self.depth) is not int or not 1 <= self.depth <= DEEPEST:
            raise InputError(f"--depth must be 1 to {DEEPEST}, not {self.depth!r}")
        if not isinstance(code, BinaryCode):
            raise InputError(f"a memory needs a binary code such as secded-39-32, not {code.name}")
        if design.form != "parallel":
            raise OptionError(
                f"a memory needs --form parallel, and this design of {code.name} is {design.form}"
            )
        design.options.require("a memory's cores", ports=["stream", "plain"])
        for option in design.options.given():
            if option in _FOR_CORES_ALONE:
                raise OptionError(f"{flag(option)} does not apply to a memory; leave it out")

    @property
    def module(self) -> str:
        return f"{self.design.stem}_memory"

    @property
    def reset(self) -> str:
        """The name of the reset's port."""
        return "rst_n" if self.reset_is_low else "rst"

    @property
    def reset_is_low(self) -> bool:
        return self.design.options.reset in ("low", "async-low")

    @property
    def reset_is_asynchronous(self) -> bool:
        return self.design.options.reset in ("async-high", "async-low")

    @property
    def has_gap(self) -> bool:
        """Whether some addresses have no word."""
        return self.depth < 1 << self.address_bits

    @property
    def address_bits(self) -> int:
        return max(1, (self.depth - 1).bit_length())

    @property
    def strobes(self) -> int:
        return -(-self.design.code.k // 8)

    @property
    def ports(self) -> list[Port]:
        """The ports other than the clock and the reset, in the order of the module's header."""
        code, address = self.design.code, self.address_bits
        rows = [
            ("req_valid", 1, True, "A request is offered."),
            ("req_ready", 1, False, "It is taken at this edge. Low until the words are cleared."),
            ("req_write", 1, True, "1 for a write, 0 for a read."),
            ("req_addr", address, True, "The word."),
            ("req_data", code.k, True, "The data to write."),
            ("req_strobe", self.strobes, True, "A bit for each byte to write, bit 0 the lowest."),
            ("inject", code.n, True, "Added to the word that this write stores. Tie it to 0."),
            ("rsp_valid", 1, False, "High for one clock for each read, in order."),
            ("rsp_data", code.k, False, "The corrected data."),
            ("rsp_failed", 1, False, "The word cannot be corrected. Discard `rsp_data`."),
            ("rsp_errors", self.design.count_width, False, "The bits corrected; 0 if failed."),
            ("scrub", 1, True, "While high, idle clocks read each word in turn and repair it."),
            ("corrected_count", COUNT_BITS, False, "Accesses that corrected a word. It saturates."),
            ("failed_count", COUNT_BITS, False, "Accesses whose word failed. It saturates."),
            ("error_addr", address, False, "The word that was last counted; 0 before any."),
        ]
        return [Port(name, name, width, is_in, "", text) for name, width, is_in, text in rows]
