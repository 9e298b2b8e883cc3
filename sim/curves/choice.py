"""Choosing how a design's words are sent."""

from majlogic.gen.design import Design
from majlogic.gen.interface import Endless
from majlogic.sim.curves.link import LinkTransmission
from majlogic.sim.curves.transmission import BlockTransmission, Transmission


def transmission(design: Design) -> Transmission:
    if isinstance(design.word, Endless):
        return LinkTransmission(design)
    return BlockTransmission(design)
