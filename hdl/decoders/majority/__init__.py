"""The majority-logic decoders."""

from majlogic.gen.decoders.majority.builds import reencodes
from majlogic.gen.decoders.majority.plan import MajorityDesign
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.decoders.majority.cyclic_decoder import CyclicDecoder
from majlogic.hdl.decoders.majority.iterative import IterativeDecoder
from majlogic.hdl.decoders.majority.parallel import whole_word_decoder
from majlogic.hdl.decoders.majority.reencoding import ReencodingDecoder
from majlogic.hdl.decoders.majority.scr_trap import TrapDecoder


def decoder(design: MajorityDesign) -> DecoderCore:
    if design.plan.passes:
        return IterativeDecoder(design)
    if design.plan.lock:
        return TrapDecoder(design)
    if design.form in ("parallel", "serial"):
        return whole_word_decoder(design)
    return ReencodingDecoder(design) if reencodes(design) else CyclicDecoder(design)
