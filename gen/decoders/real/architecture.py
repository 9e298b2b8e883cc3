"""Votes on sums of samples, by their median or their plurality."""

from collections.abc import Iterator

from majlogic.gen.architecture import Architecture
from majlogic.gen.codes.real import RealCode
from majlogic.gen.decoders.real import planner
from majlogic.gen.decoders.real.certificate import CertifiedPlan, RealDesign, certify
from majlogic.gen.decoders.real.explanation import explain
from majlogic.gen.design import Design, accepted_changes
from majlogic.gen.errors import InputError
from majlogic.gen.guarantee import WithinNoise
from majlogic.gen.options import Options


class Real(Architecture[RealCode, CertifiedPlan]):
    codes = RealCode
    methods = ("median", "plurality")
    options = frozenset({"correct", "noise"})
    deepest_pipeline = 0

    explain = staticmethod(explain)

    def designs(self, code: RealCode, options: Options) -> Iterator[RealDesign]:
        options.require(code.name, form=["serial"], width=[1], pipeline=[0])
        plan = planner.plan(code, options.method or self.methods[0])
        certificate = certify(code, plan, _noise(code, options))
        correct = accepted_changes(options, certificate.reach, code)
        yield Design(
            code=code,
            plan=CertifiedPlan(**vars(plan), certificate=certificate),
            t=certificate.t,
            guarantee=WithinNoise(
                n=code.n,
                reach=certificate.t,
                accepted=2 * correct,
                noise=certificate.noise,
                tolerance=certificate.tolerance,
                bounds=certificate.bounds,
            ),
            form="serial",
            correct=correct,
            options=options,
        )


def _noise(code: RealCode, options: Options) -> int:
    noise = 0 if options.noise is None else options.noise
    # This much still fits a sample of the word, on top of a full-scale codeword and error.
    most = (1 << code.bits) - 1
    if not isinstance(noise, int) or not 0 <= noise <= most:
        raise InputError(f"--noise must be 0 to {most} with {code.bits}-bit samples, not {noise!r}")
    return noise
