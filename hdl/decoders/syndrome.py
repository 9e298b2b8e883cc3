"""The decoder that finds a single error, and its status, from the syndrome."""

from majlogic.gen.decoders.syndrome.logic import decoding
from majlogic.gen.decoders.syndrome.plan import SyndromeDesign
from majlogic.gen.wording import counted
from majlogic.hdl.decoders.whole_word import WholeWordDecoder, WordLogic
from majlogic.hdl.schematic import Block


def decoder(design: SyndromeDesign) -> WholeWordDecoder:
    description = (
        "Corrects one error in a word: it flips the bit whose column of the checks is the "
        "syndrome. A syndrome that is neither zero nor a column raises `failed`."
    )
    blocks = [
        Block("Syndrome", counted(design.plan.check_count, "check")),
        Block("Correct", "flip the bit whose column it is"),
        Block("Status", "zero, a column, or neither"),
    ]
    return WholeWordDecoder(design, WordLogic(decoding, description, blocks))
