"""Which circuit a design is built as. Re-encoding would change answers past t, and is then off."""

from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.feedback import is_meggitt
from majlogic.gen.decoders.majority.layout import Layout
from majlogic.gen.decoders.majority.plan import MajorityDesign, SubcodeVote

_ROM_BITS = range(9, 12)
"""The syndrome lengths whose table outgrows the logic round it, but fits one block RAM."""

ROM_PIPELINE = 2
"""The pipeline round a ROM: one clock to read it, and one to register its output."""


def reencodes(design: MajorityDesign) -> bool:
    """Whether the core votes on the message alone, and reads the other errors off its syndrome."""
    code = design.code
    plain = design.output == "message" and not design.erasures and not code.added
    fits = design.width == 1 and 0 < design.pipeline < code.n - code.k
    return design.form == "type1" and plain and fits and not design.goes_past_t


def votes_on_message_alone(design: MajorityDesign) -> bool:
    """Whether a whole-word core votes on the message bits alone, and encodes them again."""
    code = design.code
    voted = code.systematic and not sum(code.readout) & bits.from_positions(code.added)
    return design.plan.cyclic and voted and not design.goes_past_t


def deciding_place(design: MajorityDesign) -> int:
    """Where a beat's first bit lies as it is voted on: in the last register, or else the word."""
    if design.form not in ("type1", "type2"):
        return next(origin for origin in design.code.root_positions[::-1] if origin is not None)
    layout = Layout.of(design)
    if reencodes(design):
        return layout.leading_place(design.pipeline)
    return layout.final_place(overlapped=not is_meggitt(design)) + design.width - 1


def reads_a_rom(design: MajorityDesign) -> bool:
    """Whether the core's one gate is a table of the whole syndrome, and lies in a ROM."""
    code, (gate, *others) = design.code, design.plan.gates
    is_table = isinstance(gate, SubcodeVote) and len(gate.subcodes) == 1 and not others
    in_time = reencodes(design) and design.pipeline >= ROM_PIPELINE
    return is_table and in_time and code.n - code.k in _ROM_BITS
