"""The decoder that finds three errors by two information sets."""

from majlogic.gen.decoders.information_sets.logic import decoding
from majlogic.gen.decoders.information_sets.plan import InformationSetDesign
from majlogic.hdl.decoders.whole_word import WholeWordDecoder, WordLogic
from majlogic.hdl.schematic import Block


def decoder(design: InformationSetDesign) -> WholeWordDecoder:
    description = (
        "Corrects up to three errors, of which one of two information sets holds at most one. For "
        "each set it takes the syndrome on the other positions, and tests all guesses at once: no "
        "error in the set, or one at each position. `failed` rises when no guess fits."
    )
    blocks = [
        Block("Syndromes", "one for each information set"),
        Block("Guesses", f"{design.plan.gate_count} tests of weight"),
        Block("Correct", "the errors of the right guess"),
        Block("Status", "some guess was right"),
    ]
    return WholeWordDecoder(design, WordLogic(decoding, description, blocks))
