"""The decoders that vote on all positions at once."""

from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.gen.decoders.majority.whole_word import decoding
from majlogic.hdl.decoders.majority.blocks import gates_and_checks, status_block
from majlogic.hdl.decoders.whole_word import WholeWordDecoder, WordLogic
from majlogic.hdl.schematic import Block


def whole_word_decoder(design: MajorityDesign) -> WholeWordDecoder:
    description = "Sums all the checks of a word at once, votes on each bit, and tests the result."
    blocks = [
        Block("Vote", f"{gates_and_checks(design)} for a bit, all bits at once"),
        Block("Correct", "add the flips to the word"),
        status_block(design),
    ]
    return WholeWordDecoder(design, WordLogic(decoding, description, blocks))
