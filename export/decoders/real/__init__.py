"""What the C model and the certificate of a real-number decoder are made from."""

from typing import Any

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.decoders.real.certificate import RealDesign


def constants(design: RealDesign) -> dict[str, Any]:
    votes, certificate = design.plan.votes, design.plan.certificate
    # For each vote and position: the check that it belongs to, and its sign there.
    places = [
        sorted((p, index, sign) for index, check in enumerate(vote.checks) for p, sign in check)
        for vote in votes
    ]
    return {
        "generator": design.code.matrix.tolist(),
        "rows": [vote.row for vote in votes],
        "sizes": [len(vote.checks) for vote in votes],
        "checks": [[index for _, index, _ in vote] for vote in places],
        "signs": [[sign for _, _, sign in vote] for vote in places],
        "thresholds": [certificate.thresholds[vote.row] for vote in votes],
        "tolerance": certificate.tolerance,
    }


def facts(design: RealDesign) -> dict[str, Any]:
    return {
        "bits": design.code.bits,
        "noise": design.plan.certificate.noise,
        "generator": design.code.matrix.tolist(),
        "votes": [
            {
                "row": vote.row,
                "bound": design.plan.certificate.bounds[vote.row],
                "threshold": design.plan.certificate.thresholds[vote.row],
                "checks": [[list(term) for term in check] for check in vote.checks],
            }
            for vote in design.plan.votes
        ],
    }


EXPORTER = Exporter(constants, facts)
