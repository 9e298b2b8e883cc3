"""What each way to decode adds to the bundle."""

from typing import Any, TypeVar

from majlogic.export.decoders import (
    algebraic,
    burst,
    chase,
    concatenated,
    exhaustive,
    hadamard,
    information_sets,
    layered,
    link,
    majority,
    min_sum,
    peterson,
    real,
    syndrome,
    viterbi,
)
from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.decoders.algebraic.plan import AlgebraicPlan
from majlogic.gen.decoders.burst.plan import BurstPlan
from majlogic.gen.decoders.chase.plan import ChasePlan
from majlogic.gen.decoders.concatenated.plan import ConcatenatedPlan
from majlogic.gen.decoders.exhaustive.plan import ExhaustivePlan
from majlogic.gen.decoders.hadamard.plan import HadamardPlan
from majlogic.gen.decoders.information_sets.plan import InformationSetPlan
from majlogic.gen.decoders.layered.plan import LayeredPlan
from majlogic.gen.decoders.majority.plan import MajorityPlan
from majlogic.gen.decoders.min_sum.plan import MinSumPlan
from majlogic.gen.decoders.peterson.plan import PetersonPlan
from majlogic.gen.decoders.real.certificate import CertifiedPlan
from majlogic.gen.decoders.syndrome.plan import SyndromePlan
from majlogic.gen.decoders.viterbi.plan import ViterbiPlan
from majlogic.gen.design import Design, Plan
from majlogic.gen.link.plan import LinkPlan

P = TypeVar("P", bound=Plan)

EXPORTERS: dict[str, Exporter[Design]] = {}


def _add(plan: type[P], exporter: Exporter[Design[Any, P]]) -> None:
    EXPORTERS[plan.architecture] = exporter


_add(MajorityPlan, majority.EXPORTER)
_add(SyndromePlan, syndrome.EXPORTER)
_add(ExhaustivePlan, exhaustive.EXPORTER)
_add(BurstPlan, burst.EXPORTER)
_add(AlgebraicPlan, algebraic.EXPORTER)
_add(PetersonPlan, peterson.EXPORTER)
_add(ConcatenatedPlan, concatenated.EXPORTER)
_add(CertifiedPlan, real.EXPORTER)
_add(MinSumPlan, min_sum.EXPORTER)
_add(LayeredPlan, layered.EXPORTER)
_add(InformationSetPlan, information_sets.EXPORTER)
_add(ChasePlan, chase.EXPORTER)
_add(HadamardPlan, hadamard.EXPORTER)
_add(ViterbiPlan, viterbi.EXPORTER)
_add(LinkPlan, link.EXPORTER)


def exporter_of(design: Design) -> Exporter[Design]:
    return EXPORTERS[design.architecture]
