"""The cores as Amaranth components."""

from amaranth.lib import wiring

from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.hdl import cores
from majlogic.hdl.core import Core
from majlogic.hdl.packed import Packed
from majlogic.hdl.ports import with_shell


def decoder(design: Design, *, packed: bool = False) -> wiring.Component:
    """The decoder as an Amaranth component in the `sync` domain, with the streams `i` and `o`.

    `framed` adds `i_last`, and `id_bits` adds `i_id` and `o_id`. With `ports="axi"` the payloads
    are bytes, beside `i_keep`, `o_keep` and `user`. With `ports="plain"` the members are the
    Verilog's ports. The reset is always the domain's.

    Args:
        design: What `majlogic.design` gave.
        packed: Make each payload a structure of `data`, `last` and any `erased`, `failed` and
            `errors`. Otherwise a payload is the data alone, and the others are ports beside it.
    """
    return _component(cores.decoder(design), packed=packed)


def encoder(design: Design, *, packed: bool = False) -> wiring.Component:
    """The encoder as an Amaranth component in the `sync` domain, with the streams `i` and `o`.

    The options for ports act as on `decoder`, and `framed` also adds `failed`.

    Args:
        design: What `majlogic.design` gave.
        packed: Make each payload a structure of `data` and `last`. Otherwise a payload is the data
            alone, and `last` is a port beside it.
    """
    return _component(cores.encoder(design), packed=packed)


def _component(core: Core, *, packed: bool) -> wiring.Component:
    if packed and core.shell.style == "plain":
        raise InputError("packed=True needs streams, which ports='plain' does not have")
    return Packed(with_shell(core)) if packed else with_shell(core)
