"""The ways to decode, a folder each. The same names key the tables of the other layers."""

from majlogic.gen.architecture import Architecture
from majlogic.gen.decoders.algebraic.architecture import Algebraic
from majlogic.gen.decoders.burst.architecture import ErrorTrapping
from majlogic.gen.decoders.chase.architecture import Chase
from majlogic.gen.decoders.concatenated.architecture import Concatenated
from majlogic.gen.decoders.exhaustive.architecture import Exhaustive
from majlogic.gen.decoders.hadamard.architecture import Hadamard
from majlogic.gen.decoders.information_sets.architecture import InformationSets
from majlogic.gen.decoders.layered.architecture import Layered
from majlogic.gen.decoders.majority.architecture import Majority
from majlogic.gen.decoders.min_sum.architecture import MinSum
from majlogic.gen.decoders.peterson.architecture import Peterson
from majlogic.gen.decoders.real.architecture import Real
from majlogic.gen.decoders.syndrome.architecture import SyndromeDecoding
from majlogic.gen.decoders.viterbi.architecture import Viterbi
from majlogic.gen.link.architecture import Link

DECODERS: dict[str, type[Architecture]] = {
    "exhaustive": Exhaustive,
    "burst": ErrorTrapping,
    "algebraic": Algebraic,
    "peterson": Peterson,
    "information_sets": InformationSets,
    "syndrome": SyndromeDecoding,
    "majority": Majority,
    "concatenated": Concatenated,
    "real": Real,
    "hadamard": Hadamard,
    "min_sum": MinSum,
    "layered": Layered,
    "chase": Chase,
    "viterbi": Viterbi,
    "link": Link,
}
"""The designer asks them in this order, so that a rival can spare a slow search that follows."""
