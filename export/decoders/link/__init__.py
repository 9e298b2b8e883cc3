"""What a link's C model and certificate add to those of its parts."""

from typing import Any

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.codes.link import LinkCode
from majlogic.gen.design import Design
from majlogic.gen.link.plan import LinkPlan
from majlogic.sim.models.link.stages import key


def constants(design: Design[LinkCode, LinkPlan]) -> dict[str, Any]:
    return {"key": key(design.code).tolist()}


def facts(design: Design[LinkCode, LinkPlan]) -> dict[str, Any]:
    code = design.code
    return {
        "randomiser": code.randomiser and str(code.randomiser),
        "marker": code.marker,
        "differential": code.differential,
        "puncture": code.convolutional and code.convolutional.puncture,
    }


EXPORTER = Exporter(constants, facts)
