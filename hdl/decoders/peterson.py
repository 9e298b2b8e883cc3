"""The decoder that solves for the error locator in closed form."""

from majlogic.gen.decoders.peterson.logic import decoding
from majlogic.gen.decoders.peterson.plan import PetersonDesign
from majlogic.gen.wording import counted
from majlogic.hdl.decoders.whole_word import WholeWordDecoder, WordLogic
from majlogic.hdl.schematic import Block


def decoder(design: PetersonDesign) -> WholeWordDecoder:
    description = (
        f"Corrects up to {counted(design.t, 'error')} in a BCH word by Peterson's closed form of "
        "the locator. It sums the odd syndromes, multiplies out the locator's coefficients, and "
        "tries every position as a root at once. `failed` rises when it finds too few roots."
    )
    blocks = [
        Block("Syndromes", f"{counted(design.t, 'element')} of GF(2^{design.plan.field.m})"),
        Block("Locator", "in closed form"),
        Block("Roots", "all positions at once"),
        Block("Correct", "flip the bit at each root"),
        Block("Status", "as many roots as errors"),
    ]
    return WholeWordDecoder(design, WordLogic(decoding, description, blocks))
