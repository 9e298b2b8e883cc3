"""What the C model and the certificate of a Viterbi decoder are made from."""

from typing import Any

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.codes.convolutional import ConvolutionalCode
from majlogic.gen.decoders.viterbi.certificate import certify
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.design import Design


def constants(design: Design[ConvolutionalCode, ViterbiPlan]) -> dict[str, Any]:
    code, places = design.code, [1 << output for output in range(design.code.outputs)]
    return {
        "labels": ((code.labels ^ code.inverted) @ places).tolist(),
        "sent": (code.sent_marks(0, len(code.sent)) @ places).tolist(),
    }


def facts(design: Design[ConvolutionalCode, ViterbiPlan]) -> dict[str, Any]:
    code, plan = design.code, design.plan
    return {
        "generators": [f"{generator:o}" for generator in code.generators],
        "puncture": code.puncture,
        "tail": code.tail,
        "wrap": plan.wrap if code.tail == "biting" else 0,
        "unguarded": certify(plan).unguarded,
        "largest_magnitude": plan.surest,
        "metric_bits": plan.metric_bits,
    }


EXPORTER = Exporter(constants, facts)
