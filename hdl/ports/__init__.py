"""The shell: the ports that the options ask for, round a core that knows nothing of them."""

from copy import copy

from majlogic.hdl.core import Core
from majlogic.hdl.ports.axi import Axi
from majlogic.hdl.ports.framed import Framed
from majlogic.hdl.ports.geared import Geared
from majlogic.hdl.ports.plain import Plain
from majlogic.hdl.ports.wrapper import Wrapper


def with_shell(core: Core) -> Core:
    """Wrap a core in the ports that its shell asks for, unless it is wrapped already."""
    if isinstance(core, Wrapper):
        return core
    interface = core.shell.around(core.interface, registered=core.latency > 0)
    if interface.style == "plain":
        return Plain(core, interface)
    if (interface.takes, interface.gives) != (core.takes, core.gives):
        core = Geared(core, interface)
    # A decoder of frames of any length judges their lengths itself.
    judges = interface.framed and (core.takes.is_word or not core.has_status)
    if judges or interface.id_bits or interface.keeps:
        core = Framed(core, interface.as_streams if interface.style == "axi" else interface)
    if interface.style == "axi":
        return Axi(core, interface)
    if core.interface != interface:
        # The style of the reset needs no logic. It only changes how the Verilog is written.
        core = copy(core)
        core.interface = interface
    return core
