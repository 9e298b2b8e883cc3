"""How a soft design is made from its certificate, and how it is explained."""

from collections.abc import Iterator
from typing import NamedTuple

from majlogic.gen.architecture import C, P
from majlogic.gen.codes.code import Code
from majlogic.gen.design import Design
from majlogic.gen.options import Options
from majlogic.gen.soft.architecture import accepted_soft_changes
from majlogic.gen.soft.guarantee import GeneralizedDistance, SoftGuarantee
from majlogic.gen.soft.noise import NoiseTest, noise_test


class Certificate(NamedTuple):
    t: int
    """The errors that are corrected when all magnitudes are equal."""
    distance: int
    """Any word at a generalized distance below this is corrected."""
    arguments: tuple[str, ...]
    """The steps of the proof, a sentence each."""
    kind: type[GeneralizedDistance] = GeneralizedDistance


def soft_design(
    code: C, options: Options, plan: P, certificate: Certificate, *, pipeline: int = 0
) -> Design[C, P]:
    """Make the serial design of a plan that is certified to a generalized distance."""
    options.require(f"{plan.method} on {code.name}", form=["serial"], width=range(1, code.n + 1))
    t, distance, arguments, kind = certificate
    correct = accepted_soft_changes(options, code.n)
    test = requested_noise_test(code, options, t, distance)
    return Design(
        code=code,
        plan=plan,
        t=t,
        guarantee=kind(n=code.n, reach=t, accepted=2 * correct, distance=distance, noise_test=test),
        arguments=arguments,
        form="serial",
        width=options.width or 1,
        pipeline=pipeline,
        correct=correct,
        options=options,
    )


def requested_noise_test(
    code: Code, options: Options, t: int, distance: int | None = None
) -> NoiseTest | None:
    """The test that `--soft` and `--false-accept` ask for. `noise_test` explains the rest."""
    if options.soft is None:
        return None
    return noise_test(
        n=code.n,
        k=code.k,
        bits=options.soft,
        false_accept=options.false_accept,
        t=t,
        distance=distance,
    )


def noise_test_of(design: Design) -> NoiseTest | None:
    """The test that the design's results must pass, if it has one."""
    return design.guarantee.noise_test if isinstance(design.guarantee, SoftGuarantee) else None


def what_is_certain(design: Design) -> Iterator[str]:
    """The lines that end the design's explanation."""
    yield from ("", "What is certain:")
    yield from (f"  {argument}" for argument in design.arguments)
    if test := noise_test_of(design):
        yield from ("", "The test for noise:")
        yield from (f"  {sentence}" for sentence in test.sentences())
