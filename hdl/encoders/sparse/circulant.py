"""An encoder of circulant shift registers, for quasi-cyclic codes whose check bits are dense."""

from amaranth import Cat, Const, Module, Mux, Signal

from majlogic.gen.codes.sparse.code import SparseCode
from majlogic.gen.decoders.layered.plan import LayeredDesign
from majlogic.gen.decoders.layered.timing import group_size
from majlogic.hdl.core import Core
from majlogic.hdl.shell import stall_as_one
from majlogic.hdl.signals import cat_all, delay_by, wire_of, xor_tree
from majlogic.hdl.sparse.gearing import in_groups
from majlogic.hdl.sparse.parts import count, looked_up
from majlogic.hdl.sparse.walk import Walk

_LARGEST_TABLE = 1 << 18
"""The most bits in the first rows of the generator's circulants."""


class CirculantEncoder(Core):
    """Each message bit adds a row of the generator to the check bits, as the message passes.

    The rows of a circulant are rotations of its first. Only the first rows are stored, and the
    registers of the check bits rotate in their place. Words follow with no gap.
    """

    @staticmethod
    def suits(code: SparseCode) -> bool:
        """Whether the message comes first, and substitution would cost over twice the matrix."""
        matrix, given, size = code.matrix, code.k + len(code.shortened), code.encoding.circulant
        return (
            size > 1
            and code.message[-1] < given
            and code.encoding.terms * size > 2 * matrix.ones
            and 0 < _last_check(code) - given <= _LARGEST_TABLE * size // given
        )

    def __init__(self, design: LayeredDesign) -> None:
        code, size = design.code, design.code.matrix.circulant
        self._design, self._group = design, group_size(code, size, size, design.width)
        super().__init__(in_groups(design.encoder_interface, self._group))
        self._given, self._end = code.k + len(code.shortened), _last_check(code)
        self.cycles_per_word = (self._end + code.padding) // self._group
        rows = -(-self._given // size // 16)
        self.size = (self._end - self._given) * (rows + -(-self._group // 2))

    def elaborate(self, platform: object) -> Module:
        m, code, group = Module(), self._design.code, self._group
        size, given, end = code.matrix.circulant, self._given, self._end
        walk = Walk(m, "position", range(end + code.padding), group)
        taking = walk.among("taking", code.message)
        adding = walk.among("adding", range(given))
        m.d.comb += walk.step.eq(self.i.valid | ~taking)
        bits = delay_by(m, Mux(taking, self.i.payload, 0), 1, "bits")
        step = delay_by(m, walk.step, 1, "step", reset=True)
        turning = delay_by(m, adding, 1, "turning")

        ends_block = count(m, "offset", size // group, walk.step & adding) == size // group - 1
        block = count(m, "block", given // size, walk.step & adding & ends_block)
        row = delay_by(m, looked_up(m, "row", block, self._first_rows(), end - given), 1, "row")
        checks = Signal(end - given)
        following = []
        for at in range(0, len(checks), size):
            own, first = checks[at : at + size], row[at : at + size]
            terms = [
                first.rotate_left(turn) & cat_all([bit] * size)
                for turn, bit in enumerate(bits[::-1])
            ]
            total = wire_of(m, f"sum_{at // size}", xor_tree([own, *terms]))
            # To leave, the registers form one chain, which fills with zeros for the next word.
            behind = Cat(checks[at + size : at + size + group], Const(0, group))[:group]
            following += [total[group:], Mux(turning, total[:group], behind)]
        with m.If(step):
            m.d.sync += checks.eq(Cat(following))

        on_wire = [*code.sent.tolist(), *range(end, end + code.padding)]
        sent = delay_by(m, walk.step & walk.among("sent", on_wire), 2, "valid", reset=True)
        last = delay_by(m, walk.among("ends", on_wire[-group:]), 2, "last")
        data = delay_by(m, Mux(turning, bits, checks[:group][::-1]), 1, "data")
        return stall_as_one(self, m, valid=sent, data=data, last=last, ready=taking, skid=False)

    def _first_rows(self) -> list[int]:
        """The check bits of the first bit of each block of the message."""
        encoding = self._design.code.encoding
        size, rows = encoding.circulant, []
        for block in range(self._given // size):
            checks = encoding.run([0] * block + [1])[self._given // size : self._end // size]
            rows.append(sum(value << at * size for at, value in enumerate(checks)))
        return rows


def _last_check(code: SparseCode) -> int:
    """The column after the last block that is sent."""
    size = code.matrix.circulant
    return (int(code.sent[-1]) // size + 1) * size
