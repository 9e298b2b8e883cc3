"""The way from any design to its components. Making one is cheap; elaborating it is the work."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.concatenated import ConcatenatedCode
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.codes.link import LinkCode
from majlogic.gen.codes.real import RealCode
from majlogic.gen.codes.reed_solomon import ReedSolomonCode
from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.design import Design
from majlogic.hdl.blank import BlankDecoder
from majlogic.hdl.core import Core, DecoderCore
from majlogic.hdl.decoders import DECODERS
from majlogic.hdl.encoders.binary import binary_encoder
from majlogic.hdl.encoders.concatenated import ConcatenatedEncoder
from majlogic.hdl.encoders.convolutional import convolutional_encoder
from majlogic.hdl.encoders.real import RealEncoder
from majlogic.hdl.encoders.reed_solomon import ReedSolomonEncoder
from majlogic.hdl.encoders.sparse import SparseEncoder
from majlogic.hdl.link.transmitter import link_encoder
from majlogic.hdl.variable import Variable

C = TypeVar("C", bound=Code)

_ENCODERS: dict[str, Callable[[Design], Core]] = {}


def _add(code: type[C], make: Callable[[Design[C, Any]], Core]) -> None:
    _ENCODERS[code.kind] = make


_add(BinaryCode, binary_encoder)
_add(ReedSolomonCode, ReedSolomonEncoder)
_add(ConcatenatedCode, ConcatenatedEncoder)
_add(RealCode, RealEncoder)
_add(SparseCode, SparseEncoder)
_add(ConvolutionalCode, convolutional_encoder)
_add(LinkCode, lambda design: link_encoder(design, encoder(design.parts["block"])))


def decoder(design: Design) -> DecoderCore | BlankDecoder:
    """The design's decoder."""
    core = DECODERS.make(design)
    if design.blank is None or core.tests_blank:
        return core
    return BlankDecoder(design, DECODERS.make(replace(design, blank=None)))


def encoder(design: Design) -> Core:
    """The design's encoder, which depends on the class of its code and not on its decoder."""
    if design.options.variable and not design.parts:
        return Variable(design, design.encoder_interface, encoder)
    return _ENCODERS[design.code.kind](design)
