"""What the stages of the Viterbi decoder hand to each other."""

from amaranth import Module, Mux, Signal, Value, signed
from amaranth.lib import data

from majlogic.gen.decoders.viterbi.plan import ViterbiPlan

WRAP_MARKS = ("emits", "closes", "repeats")
"""The flags that tell which steps of an extended tail-biting frame make its result."""


def received_step(plan: ViterbiPlan) -> data.StructLayout:
    """A step as it came: its `values`, which of them were `sent`, and whether it is the `last`.

    A last step is `cut` if the frame ended before all its values came.
    """
    outputs = plan.code.outputs
    values = data.ArrayLayout(plan.soft or 1, outputs)
    fields = {"values": values, "sent": outputs, "last": 1, "cut": 1}
    return data.StructLayout(fields | dict.fromkeys(WRAP_MARKS, int(plan.code.tail == "biting")))


def weighed_values(plan: ViterbiPlan) -> data.ArrayLayout:
    """A step's values as signed numbers, with 0 for an output that was not sent."""
    return data.ArrayLayout(signed(plan.soft or 2), plan.code.outputs)


def step_note(plan: ViterbiPlan) -> data.StructLayout:
    """What is kept of a step until it has been decoded.

    The `counted` ones of its `values` are compared with the result; without a noise test, their
    signs are enough. If the step `emits`, the bit that it pushes out of the encoder's register is
    given, and if it `closes`, that bit is the frame's last. A step that `repeats` one of a
    tail-biting frame's first is encoded with the bit that was given for that one.
    """
    code = plan.code
    return data.StructLayout(
        {
            "values": data.ArrayLayout(plan.soft if plan.noise else 1, code.outputs),
            "counted": code.outputs if code.is_punctured else 1,
            "emits": 1,
            "closes": 1,
            "malformed": int(not code.data_bits),
            "repeats": int(code.tail == "biting"),
        }
    )


class BlockCounter:
    """Counts the steps of a block in `index`, and the blocks in `bank`, while `step` is high."""

    def __init__(self, m: Module, name: str, step: Value, *, length: int, banks: int) -> None:
        self.index = Signal(range(length), name=f"{name}_index")
        self.bank = Signal(range(banks), name=f"{name}_bank")
        self.last = Signal(name=f"{name}_ends_block")
        wraps_alone = length == 1 << len(self.index)
        with m.If(step):
            following = self.index + 1
            m.d.sync += [
                self.index.eq(following if wraps_alone else Mux(self.last, 0, following)),
                self.last.eq(self.index == length - 2),
                self.bank.eq(self.bank + self.last),
            ]
