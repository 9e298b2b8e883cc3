"""The golden models: what each design computes, worked out with no hardware in sight."""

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
from majlogic.gen.design import Design
from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.table import Table
from majlogic.sim.models.algebraic import AlgebraicModel
from majlogic.sim.models.base import Decoded, Model
from majlogic.sim.models.blank import BlankModel
from majlogic.sim.models.burst import BurstModel
from majlogic.sim.models.chase import ChaseModel
from majlogic.sim.models.concatenated import ConcatenatedModel
from majlogic.sim.models.exhaustive import ExhaustiveModel
from majlogic.sim.models.hadamard import HadamardModel
from majlogic.sim.models.information_sets import InformationSetModel
from majlogic.sim.models.layered import LayeredModel
from majlogic.sim.models.link import link_model
from majlogic.sim.models.majority import MajorityModel
from majlogic.sim.models.min_sum import MinSumModel
from majlogic.sim.models.real import RealModel
from majlogic.sim.models.syndrome import SyndromeModel
from majlogic.sim.models.viterbi import ViterbiModel

__all__ = ["Decoded", "Model", "model"]

MODELS = Table[Model]()
MODELS.add(MajorityPlan, MajorityModel)
MODELS.add(SyndromePlan, SyndromeModel)
MODELS.add(ViterbiPlan, ViterbiModel)
MODELS.add(ExhaustivePlan, ExhaustiveModel)
MODELS.add(BurstPlan, BurstModel)
MODELS.add(AlgebraicPlan, AlgebraicModel)
MODELS.add(PetersonPlan, AlgebraicModel)
MODELS.add(ConcatenatedPlan, ConcatenatedModel)
MODELS.add(CertifiedPlan, RealModel)
MODELS.add(MinSumPlan, MinSumModel)
MODELS.add(LayeredPlan, LayeredModel)
MODELS.add(InformationSetPlan, InformationSetModel)
MODELS.add_composite(ChasePlan, ChaseModel)
MODELS.add(HadamardPlan, HadamardModel)
MODELS.add_composite(LinkPlan, link_model)


def model(design: Design) -> Model:
    """The design's golden model."""
    if design.blank is None:
        return MODELS.make(design)
    return BlankModel(design, MODELS.make(design))
