"""`--blank`: the test for erased flash sectors, which comes before any decoder."""

from dataclasses import replace

from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.masks import ones_mask
from majlogic.gen.design import Design, Plan
from majlogic.gen.errors import OptionError
from majlogic.gen.guarantee import BoundedDistance
from majlogic.gen.wording import counted

MOST_ZEROS = 128


def with_blank_test(design: Design[BinaryCode, Plan]) -> Design[BinaryCode, Plan]:
    """Add the test that `--blank` asks for, unless the decoder gives the same answers without."""
    if design.options.blank in (None, "none"):
        return design
    zeros, code = int(str(design.options.blank)), design.code
    if zeros > (most := min((code.n - 1) // 2, MOST_ZEROS)):
        raise OptionError(f"--blank must be 0 to {most} for {code.name}, or none, not {zeros}")
    return design if _corrects_to_ones(design, zeros) else replace(design, blank=zeros)


def left_out_zeros(design: Design) -> int:
    """The most zeros in a codeword that correctable errors can make look erased."""
    return (design.blank or 0) + max(design.t, design.guarantee.reach)


def describe_blank(design: Design) -> list[str]:
    """The sentences that state the test and what it takes from the guarantee, if there is one."""
    if design.blank is None:
        return []
    zeros = f"at most {counted(design.blank, 'zero')}"
    if design.erasures:
        zeros = f"z zeros and s erasures, where 2z + s is at most {2 * design.blank},"
    return [
        f"A word with {zeros} is an erased sector: the result is all ones, `failed` is low, and "
        "`errors` counts the zeros.",
        "This test comes before correction, so the guarantee leaves out the codewords with at most "
        f"{counted(left_out_zeros(design), 'zero')}.",
    ]


def _corrects_to_ones(design: Design[BinaryCode, Plan], zeros: int) -> bool:
    """Whether all ones is the codeword of all ones, and so many errors in it are corrected."""
    code, guarantee = design.code, design.guarantee
    if type(guarantee) is not BoundedDistance or zeros > guarantee.sure or ones_mask(code):
        return False
    if design.options.variable:
        return bool(code.padding_bit)
    unmasked = bits.ones(code.n) ^ code.mask
    if code.message_leads:
        return unmasked >> code.n - code.k == bits.ones(code.k)
    return all(bits.parity(unmasked & positions) for positions in code.readout)
