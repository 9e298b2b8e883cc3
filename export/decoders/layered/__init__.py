"""What the C model and the certificate of a layered decoder are made from."""

from itertools import accumulate
from typing import Any

import numpy as np

from majlogic.export.decoders.exporter import Exporter
from majlogic.gen.decoders.layered.plan import LayeredDesign, write_delay


def constants(design: LayeredDesign) -> dict[str, Any]:
    code, schedule = design.code, design.plan.schedule
    edges = [(visit.layer, edge) for visit in schedule.visits for edge in visit.edges]
    steps, kinds = code.encoding.steps, np.zeros(code.matrix.columns, int)
    for flag, columns in ((1, code.sent), (2, code.message), (4, code.shortened)):
        kinds[list(columns)] |= flag
    return {
        "kinds": kinds.tolist(),
        "visit_starts": accumulate((len(visit.edges) for visit in schedule.visits), initial=0),
        "edges": [edge for _, edge in edges],
        "addresses": [schedule.message_addresses[at, e.block, e.shift] for at, e in edges],
        "targets": [step.target for step in steps],
        "step_starts": accumulate((len(step.terms) for step in steps), initial=0),
        "terms": [term for step in steps for term in step.terms],
    }


def facts(design: LayeredDesign) -> dict[str, Any]:
    code, plan = design.code, design.plan
    return {
        "circulant": code.matrix.circulant,
        "blocks": code.matrix.blocks,
        "layers": list(code.matrix.layers),
        "punctured": code.punctured,
        "shortened": code.shortened,
        "padding": code.padding,
        "lanes": plan.schedule.lanes,
        "period": plan.schedule.period,
        "write_delay": write_delay(plan.schedule.lanes),
        "visits": [[visit.start, visit.edges] for visit in plan.schedule.visits],
        "largest_channel": max(plan.arithmetic.channel),
        "largest_message": max(plan.arithmetic.messages),
        "known": plan.arithmetic.known,
        "sum_bits": plan.arithmetic.sum_bits,
    }


EXPORTER = Exporter(constants, facts)
