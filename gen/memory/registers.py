"""The map of a memory's registers, from which the hardware, C header and datasheet are made."""

from typing import NamedTuple

REGISTER_BITS = 32

PERIOD_BITS = 24
"""The width of SCRUB_PERIOD."""

EVENTS = {
    "CORRECTED": "A word has been corrected.",
    "FAILED": "A word has failed. FAILURE_ADDR and FAILURE_SYNDROME hold the first.",
    "DROPPED": "A write was not stored.",
}
"""The bits of STATUS and IRQ_ENABLE, from bit 0."""


class Register(NamedTuple):
    name: str
    address: int
    """In words of 32 bits."""
    words: int
    """How many addresses it takes. The first has the lowest bits."""
    is_writable: bool
    meaning: str

    @property
    def addresses(self) -> range:
        return range(self.address, self.address + self.words)


def register_map(n: int, k: int) -> dict[str, Register]:
    """The registers for a code, by name. Those whose size depends on the code come last."""
    rows = [
        ("STATUS", 1, True, "The events that have happened. Write 1 to a bit to clear it."),
        ("IRQ_ENABLE", 1, True, "The events that raise the interrupt."),
        ("CORRECTED_COUNT", 1, True, "The accesses that corrected a word. Any write clears it."),
        ("FAILED_COUNT", 1, True, "The accesses whose word failed. Any write clears it."),
        ("CORRECTED_ADDR", 1, False, "The word that was last corrected."),
        ("FAILURE_ADDR", 1, False, "The first word that failed since FAILED was cleared."),
        ("SCRUB_PERIOD", 1, True, "The fewest clocks between the scrubber's reads; 0 stops it."),
        ("CLEAR", 1, True, "Write 1 to set every word to 0. It reads 1 until that is done."),
        ("REWRITE", 1, True, "Write an address to store REWRITE_DATA there. It reads as 0."),
        ("REWRITE_DATA", k, True, "The data for REWRITE. It reads as 0."),
        ("INJECT", n, True, "The bits that the next REWRITE flips, once. It reads as 0."),
        ("FAILURE_SYNDROME", n - k, False, "The syndrome of the word at FAILURE_ADDR."),
    ]
    registers, address = {}, 0
    for name, bits, is_writable, meaning in rows:
        registers[name] = Register(name, address, -(-bits // REGISTER_BITS), is_writable, meaning)
        address += registers[name].words
    return registers
