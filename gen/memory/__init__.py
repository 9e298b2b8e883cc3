"""A protected memory: a design, the RAM round its cores, and their ports."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from majlogic.gen.algebra import linear
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.masks import with_named_mask
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, OptionError
from majlogic.gen.interface import Port
from majlogic.gen.memory import ports as groups
from majlogic.gen.memory.ports import BUSES, as_ports
from majlogic.gen.memory.registers import REGISTER_BITS, Register, register_map
from majlogic.gen.options import flag

DEEPEST = 1 << 20
"""The most words that a memory may have."""

_FOR_CORES_ALONE = ("blank", "erasures", "output", "syndrome", "framed", "id_bits", "soft")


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


class Slave(NamedTuple):
    """One of a memory's slaves on a bus."""

    prefix: str
    address_bits: int
    data_bits: int
    writes: bool


@dataclass(frozen=True)
class MemoryDesign:
    """A RAM of `depth` words round a design's cores. It refuses choices that do not fit.

    The *array* is the RAM with its cores and its plain ports. A bus adds slaves in front of it.
    """

    design: Design
    depth: int
    on_reset: str = "clear"
    read_port: bool = False
    bus: str | None = None
    init: tuple[int, ...] = field(default=(), repr=False)
    """The data of the first words at power-up."""
    is_first_release: bool = False
    """Whether it was read from a bundle of 0.1.0. That Verilog has no outputs for failures, and
    reads its RAM on every clock."""

    def __post_init__(self) -> None:
        design, code = self.design, self.design.code
        if type(self.depth) is not int or not 1 <= self.depth <= DEEPEST:
            raise InputError(f"--depth must be 1 to {DEEPEST}, not {self.depth!r}")
        if code.kind == "link":
            raise OptionError(
                "a memory holds plain codewords, not a link's; give a block code without "
                "--randomiser, --marker, --differential or --convolutional"
            )
        if code.kind in ("convolutional", "sparse"):
            raise InputError(
                f"a memory needs a code that is decoded in parallel, such as secded-39-32, "
                f"and {code.name} is not"
            )
        if not isinstance(code, BinaryCode):
            raise InputError(f"a memory needs a binary code such as secded-39-32, not {code.name}")
        for option in design.options.given():
            if option in _FOR_CORES_ALONE:
                raise OptionError(f"{flag(option)} does not apply to a memory; leave it out")
        if design.form != "parallel":
            raise OptionError(
                f"a memory needs --form parallel, and this design of {code.name} is {design.form}"
            )
        design.options.require("a memory's cores", ports=["stream", "plain"])
        self._check_bus()
        self._check_contents()

    def _check_bus(self) -> None:
        if self.bus not in (None, *BUSES):
            raise InputError(f"--bus must be {' or '.join(BUSES)}, not {self.bus!r}")
        if self.bus == "axi-lite":
            code = self.design.code
            self.design.options.require("--bus axi-lite", reset=["low", "async-low"])
            if code.k not in (32, 64):
                raise OptionError(
                    f"--bus axi-lite carries 32 or 64 data bits, and {code.name} has {code.k}; "
                    "take secded-39-32, secded-72-64 or --bus wishbone"
                )

    def _check_contents(self) -> None:
        if self.on_reset not in ("clear", "keep"):
            raise InputError(f"--on-reset must be clear or keep, not {self.on_reset!r}")
        if self.init and not self.keeps:
            raise OptionError("--init does not go with --on-reset clear, which would wipe it")
        if self.init and not self.design.target.initial_values:
            raise OptionError(
                "--init does not apply to --target asic, whose RAM has no contents at power-up"
            )
        if self.keeps and not self.has_contents and not self.bus:
            raise OptionError(
                "--on-reset keep needs --bus with --target asic, "
                "so that software can clear the words after power-up"
            )

    @property
    def module(self) -> str:
        return f"{self.design.stem}_memory"

    @property
    def keeps(self) -> bool:
        """Whether the words outlast a reset."""
        return self.on_reset == "keep"

    @property
    def has_contents(self) -> bool:
        """Whether the RAM holds codewords from power-up."""
        return self.keeps and self.design.target.initial_values

    @property
    def contents(self) -> list[int]:
        """The word that each address stores at power-up, if the RAM has contents."""
        code, rows = self.design.code, self.design.code.rows[::-1]
        words = [linear.combine(rows, data) ^ code.mask for data in self.init]
        return words + [code.mask] * (self.depth - len(words))

    @property
    def clock(self) -> str:
        """The name of the clock's port."""
        return "aclk" if self.bus == "axi-lite" else "clk"

    @property
    def reset(self) -> str:
        """The name of the reset's port."""
        if self.bus == "axi-lite":
            return "aresetn"
        return "rst_n" if self.reset_is_low else "rst"

    @property
    def reset_is_low(self) -> bool:
        return self.bus == "axi-lite" or self.design.options.reset in ("low", "async-low")

    @property
    def reset_is_asynchronous(self) -> bool:
        return self.design.options.reset in ("async-high", "async-low")

    @property
    def controls(self) -> list[Port]:
        """The clock and the reset, which open the module's header."""
        timing = "Asynchronous" if self.reset_is_asynchronous else "Synchronous"
        level = "low" if self.reset_is_low else "high"
        effect = "It keeps the words." if self.keeps else "After it every word reads as 0."
        reset = f"{timing} reset, active {level}. {effect}"
        return as_ports([(self.clock, 1, True, "The clock."), (self.reset, 1, True, reset)])

    @property
    def has_gap(self) -> bool:
        """Whether some addresses have no word."""
        return self.depth < 1 << self.address_bits

    @property
    def address_bits(self) -> int:
        return max(1, (self.depth - 1).bit_length())

    @property
    def readers(self) -> tuple[str, ...]:
        """The prefix of each port that reads the RAM."""
        return ("", "fetch_") if self.read_port else ("",)

    @property
    def registers(self) -> dict[str, Register]:
        """The registers that a bus adds, by name."""
        return register_map(self.design.code.n, self.design.code.k)

    @property
    def slaves(self) -> list[Slave]:
        """The slaves that a bus adds: one for each reader, and last that of the registers."""
        k, last = self.design.code.k, max(r.addresses[-1] for r in self.registers.values())
        return [
            *(Slave(prefix, self.address_bits, k, writes=not prefix) for prefix in self.readers),
            Slave("csr_", last.bit_length(), REGISTER_BITS, writes=True),
        ]

    @property
    def ports(self) -> list[Port]:
        """The ports other than the clock and the reset, in the order of the module's header."""
        if not self.bus:
            return self.array_ports
        rows = [groups.IRQ, groups.inject(self.design.code.n), *self._reports]
        slaves = (
            as_ports(BUSES[self.bus](address, data, writes=writes), prefix)
            for prefix, address, data, writes in self.slaves
        )
        return [*(port for slave in slaves for port in slave), *as_ports(rows)]

    @property
    def array_ports(self) -> list[Port]:
        """The ports of the array, likewise."""
        code, address = self.design.code, self.address_bits
        answers = groups.answers(code.k, self.design.count_width)
        rows = [*groups.requests(address, code.k, writes=True), groups.inject(code.n), *answers]
        ports = as_ports([*rows, *self._reports, *(groups.controls(address) if self.bus else [])])
        if self.read_port:
            ports += as_ports([*groups.requests(address, code.k, writes=False), *answers], "fetch_")
        return ports

    @property
    def _reports(self) -> list[groups.Row]:
        code, address = self.design.code, self.address_bits
        failures = [] if self.is_first_release else groups.failures(address, code.n - code.k)
        return [*groups.counts(address), *failures]
