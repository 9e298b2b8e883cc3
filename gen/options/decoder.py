"""The options that say how words are decoded."""

from dataclasses import dataclass

from majlogic.gen import limits
from majlogic.gen.options.option import option


@dataclass(frozen=True, kw_only=True)
class DecoderOptions:
    noise: int | None = option("Real-number codes: the bound on the noise. Default 0.", "EPS")
    method: str | None = option("The way to decode, by default the strongest", "METHOD", str)
    burst: int | None = option(
        "Correct any one burst of up to L bits, by error trapping.", "L", bounds=(1, limits.LENGTH)
    )
    soft: int | None = option(
        "Decode soft values of B bits, which are positive for a 0.", "B", bounds=(2, 8)
    )
    false_accept: float | None = option(
        "With --soft, the largest share of pure noise that may be accepted. By default, the hard "
        "decoder's share, and at least 0.05. 1 leaves the test out.",
        "P",
        float,
    )
    passes: int | None = option("The most passes of min-sum.", "N", bounds=(1, 64))
    lanes: int | None = option(
        "LDPC codes: checks that are updated at once, a divisor of the circulant's size.",
        "P",
        bounds=(1, limits.WIDTH),
    )
    weakest: int | None = option(
        "How many of the least reliable positions chase tries.", "P", bounds=(1, 8)
    )
    traceback: int | None = option(
        "The depth of the Viterbi decoder's survivors.", "D", bounds=(1, limits.TRACEBACK)
    )
    partition: int | None = option(
        "Which common-symbol partition, as `show` numbers them.", "N", bounds=(1, limits.LENGTH)
    )
    form: str | None = option(
        "The registers around the decision", choices=("type1", "type2", "parallel", "serial")
    )
    width: int | None = option(
        "The bits, symbols or soft values in a beat, in any form but parallel. Default 1.",
        "W",
        bounds=(1, limits.WIDTH),
    )
    pipeline: int | None = option(
        "The register stages inside the decision.", "N", bounds=(0, limits.PIPELINE)
    )
    optimize: str | None = option(
        "Fewest cells, or most throughput for each cell. By default a core is small, but keeps up "
        "with its input where that is cheap",
        choices=("area", "speed"),
    )
    output: str = option(
        "What the decoder gives, by default the message",
        choices=("message", "codeword"),
        default="message",
    )
    correct: int | None = option(
        "Flag a result of more than T changes. Default t, or no limit with --soft.",
        "T",
        bounds=(0, limits.LENGTH),
    )
    blank: str | None = option(
        "A word with at most N zeros is an erased sector, and gives all ones. Default t for the "
        "nand presets; none turns it off.",
        "N",
        str,
    )
    erasures: bool = option("Add an input that marks positions as unknown.", default=False)
    syndrome: bool = option("Add the output syndrome to a parallel decoder.", default=False)
    variable: bool = option(
        "Reed-Solomon and BCH, with --framed: a shorter frame is a shortened word.", default=False
    )
