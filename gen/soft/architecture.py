"""How soft decoders take their options, and how one is chosen among them."""

from abc import abstractmethod
from collections.abc import Sequence

from majlogic.gen.architecture import Architecture, C, P
from majlogic.gen.design import Design
from majlogic.gen.options import Options
from majlogic.gen.soft.guarantee import NearestCodeword


class SoftArchitecture(Architecture[C, P]):
    """A way to decode soft values. Of those that fit, the one with the least `loss` is chosen."""

    options = frozenset({"soft", "correct", "false_accept"})
    needs = "soft"

    def may_beat(self, code: C, options: Options, rivals: Sequence[Design]) -> bool:
        return not any(isinstance(rival.guarantee, NearestCodeword) for rival in rivals)

    @abstractmethod
    def loss(self, design: Design[C, P]) -> float:
        """Estimate the dB by which a design trails maximum likelihood at 1 lost word in 1000."""

    def strength(self, design: Design[C, P]) -> float:
        return -self.loss(design)

    def rank(self, design: Design[C, P]) -> tuple[float, ...]:
        return ()


def accepted_soft_changes(options: Options, n: int) -> int:
    """The value of `--correct`, which sets no limit unless it is given."""
    return n if options.correct is None else min(options.correct, n)
