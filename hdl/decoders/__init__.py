"""The hardware of each way to decode."""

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
from majlogic.gen.link.plan import LinkPlan
from majlogic.gen.table import Table
from majlogic.hdl.core import DecoderCore
from majlogic.hdl.decoders import exhaustive, information_sets, majority, peterson, syndrome
from majlogic.hdl.decoders.algebraic.decoding import algebraic_decoder
from majlogic.hdl.decoders.burst import BurstDecoder
from majlogic.hdl.decoders.chase.decoding import ChaseDecoder
from majlogic.hdl.decoders.concatenated.decoding import ConcatenatedDecoder
from majlogic.hdl.decoders.hadamard.decoding import HadamardDecoder
from majlogic.hdl.decoders.layered.decoding import LayeredDecoder
from majlogic.hdl.decoders.min_sum.decoding import MinSumDecoder
from majlogic.hdl.decoders.real.decoding import RealDecoder
from majlogic.hdl.decoders.viterbi.decoding import ViterbiCore
from majlogic.hdl.link.receiver import link_decoder

DECODERS = Table[DecoderCore]()
DECODERS.add(MajorityPlan, majority.decoder)
DECODERS.add(SyndromePlan, syndrome.decoder)
DECODERS.add(ViterbiPlan, ViterbiCore)
DECODERS.add(ExhaustivePlan, exhaustive.decoder)
DECODERS.add(BurstPlan, BurstDecoder)
DECODERS.add(AlgebraicPlan, algebraic_decoder)
DECODERS.add(PetersonPlan, peterson.decoder)
DECODERS.add(ConcatenatedPlan, ConcatenatedDecoder)
DECODERS.add(CertifiedPlan, RealDecoder)
DECODERS.add(MinSumPlan, MinSumDecoder)
DECODERS.add(LayeredPlan, LayeredDecoder)
DECODERS.add(InformationSetPlan, information_sets.decoder)
DECODERS.add_composite(ChasePlan, ChaseDecoder)
DECODERS.add(HadamardPlan, HadamardDecoder)
DECODERS.add_composite(LinkPlan, link_decoder)
