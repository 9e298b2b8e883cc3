"""Maximum likelihood, for the codes that have at most about as many codewords as positions."""

from collections.abc import Iterator

from majlogic.gen import limits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.decoders.hadamard.certificate import certify
from majlogic.gen.decoders.hadamard.plan import HadamardDesign, HadamardPlan, plan
from majlogic.gen.errors import InputError
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import SoftArchitecture
from majlogic.gen.soft.design import soft_design, what_is_certain


class Hadamard(SoftArchitecture[BinaryCode, HadamardPlan]):
    codes = BinaryCode
    methods = (HadamardPlan.method,)

    def designs(self, code: BinaryCode, options: Options) -> Iterator[HadamardDesign]:
        if not _serves(code):
            raise InputError(
                "hadamard takes first-order Reed-Muller and maximum-length codes, and others whose "
                f"positions fill half of their transform; {code.name} is none of them"
            )
        made = plan(code)
        yield soft_design(code, options, made, certify(code, made))

    def loss(self, design: HadamardDesign) -> float:
        return 0

    def explain(self, design: HadamardDesign) -> Iterator[str]:
        plan = design.plan
        if design.code.mask:
            yield f"Mask, added to every word: {design.code.mask:#x}"
        yield (
            f"A Hadamard transform of {plan.size} entries, one each clock, correlates the values "
            f"with every codeword. The largest {'magnitude' if plan.affine else 'entry'} wins."
        )
        yield from what_is_certain(design)


def _serves(code: BinaryCode) -> bool:
    """Whether the transform, of 4 entries or more, is less than twice as long as the word."""
    if code.n > limits.LENGTH or code.k > code.n.bit_length() + 1:
        return False
    return 4 <= plan(code).size < 2 * code.n
