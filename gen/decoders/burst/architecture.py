"""Error trapping, for one burst in a word of a cyclic or shortened cyclic code."""

from collections.abc import Iterable, Iterator

from majlogic.gen.algebra import poly
from majlogic.gen.architecture import Architecture, Estimate
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import Beats, divisible
from majlogic.gen.decoders.burst.certificate import LONGEST, longest_burst, tells_apart
from majlogic.gen.decoders.burst.plan import BurstDesign, BurstPlan
from majlogic.gen.design import Design
from majlogic.gen.errors import OptionError
from majlogic.gen.guarantee import Burst
from majlogic.gen.options import Options


class ErrorTrapping(Architecture[BinaryCode, BurstPlan]):
    codes = BinaryCode
    methods = (BurstPlan.method,)
    options = frozenset({"burst"})
    deepest_pipeline = 0

    def worth_listing(self, code: BinaryCode) -> Iterable[str]:
        return ()

    def designs(self, code: BinaryCode, options: Options) -> Iterator[BurstDesign]:
        # Unasked, it corrects one error in a long CRC, which may have no other decoder.
        is_long_crc = not (code.has_matrix_root or code.added or code.field)
        if not (options.burst or options.method or is_long_crc):
            return
        if code.added or not divisible(code):
            raise OptionError(
                "--burst needs a cyclic or shortened cyclic code, sent message first and with no "
                f"added parity bit, which {code.name} is not"
            )
        subject = f"a burst in {code.name}" if options.burst else f"{code.name} by error-trapping"
        options.require(subject, form=["type1"], width=[1], pipeline=[0])
        generator = Beats(code, 1).generator
        length = options.burst or (options.method and longest_burst(generator, code.n)) or 1
        if length > LONGEST or not tells_apart(generator, code.n, length):
            if most := longest_burst(generator, code.n):
                raise OptionError(f"--burst must be at most {most} for {code.name}, not {length}")
            subject = "--burst does not apply to" if options.burst else "there is no decoder for"
            raise OptionError(f"{subject} {code.name}, which corrects no error")
        yield Design(
            code=code,
            plan=BurstPlan(generator=generator, length=length),
            t=1,
            guarantee=Burst(n=code.n, reach=length),
            arguments=(
                f"No codeword lies within two windows of {length} adjacent positions, so the "
                "bursts all have different syndromes, and none has that of a codeword.",
                "A burst that is trapped has the word's syndrome, so it is the only such burst.",
                "One that would reach past the word's end stays in the register, and is flagged.",
            ),
            form="type1",
            correct=length,
            options=options,
        )

    def estimate(self, design: BurstDesign) -> Estimate:
        n = design.code.n
        return Estimate(5 * design.plan.check_count // 2 + 6 * n.bit_length(), 150, n)

    def explain(self, design: BurstDesign) -> Iterator[str]:
        code, plan = design.code, design.plan
        yield f"Generator: {poly.text(plan.generator)}"
        if code.mask:
            yield f"Mask, added to every word: {code.mask:#x}"
        yield ""
        yield (
            "The syndrome register turns as the word leaves. When its "
            f"{plan.check_count - plan.length} lowest stages are zero, the rest hold the burst."
        )
        yield from ("", f"Why any burst of up to {plan.length} bits is corrected:")
        yield from (f"  {argument}" for argument in design.arguments)
