"""A parallel core with no handshake."""

from amaranth import EnableInserter, Module

from majlogic.hdl.ports.wrapper import Wrapper, wires


class Plain(Wrapper):
    """Takes a word and gives its result, with no handshake and no reset.

    With no pipeline it is combinational. With one, the result follows after `latency` clocks on
    which `enable` is high.
    """

    def elaborate(self, platform: object) -> Module:
        m, core = Module(), self.core
        m.submodules.core = EnableInserter(self.enable)(core) if self.latency else core
        taken, given = (self.interface.fields(inputs=side)[0] for side in (True, False))
        m.d.comb += wires(
            self,
            self.core,
            i_payload=self.signal(taken),
            i_valid=1,
            o_ready=1,
            **{given.member: core.o.payload},
        )
        return m
