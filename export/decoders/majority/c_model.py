"""The tables of a binary code's C model."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from majlogic.gen.algebra import bits
from majlogic.gen.codes.binary import BinaryCode
from majlogic.gen.codes.cyclic_order import Beats, divisible
from majlogic.gen.decoders.majority.feedback import feeds_back
from majlogic.gen.decoders.majority.plan import MajorityDesign, MajorityPlan, Sum, Vote


def constants(design: MajorityDesign) -> dict[str, Any]:
    code = design.code
    return {
        **_encoding(code),
        **_readout(code),
        "plan": design.plan,
        "fed_back": design.goes_past_t and feeds_back(design),
        "tables": _Tables(design.plan),
        "mask": _as_bytes([code.mask], code.n)[0],
        "origins": [-1 if origin is None else origin for origin in code.root_positions[::-1]],
    }


def _encoding(code: BinaryCode) -> dict[str, Any]:
    """The encoder's table: a polynomial if possible, as a long code's matrix takes megabytes."""
    if divisible(code):
        return {"divisor": list(f"{Beats(code, 1).generator:b}"), "rows": None}
    return {"divisor": None, "rows": _as_bytes(code.rows, code.n)}


def _readout(code: BinaryCode) -> dict[str, Any]:
    """Where each message bit is read, among the positions that the plan corrects."""
    read: list[int] = []
    ends = []
    for positions in code.readout:
        for added, others in code.added.items():
            positions ^= (others | 1 << added) * (positions >> added & 1)
        read += [code.n - 1 - p for p in bits.positions(positions)]
        ends.append(len(read))
    return {"read": read, "read_ends": ends}


def _as_bytes(vectors: Iterable[int], n: int) -> list[list[int]]:
    return np.packbits(bits.to_array(list(vectors), n), axis=1).tolist()


class _Tables:
    """The plan, flattened. A record says where its items start, and the next where they end."""

    def __init__(self, plan: MajorityPlan) -> None:
        self.positions: list[int] = []
        self.taps: list[str] = []
        self.sums: list[str] = []
        self.scores: list[int] = []
        self.subcodes: list[str] = []
        self.gates: list[str] = []
        self._starts: dict[int, int] = {}
        for index, gate in enumerate(plan.gates):
            ring = plan.stored.index(index) if index in plan.stored else -1
            self.gates.append(_record(len(self.subcodes), gate.threshold, ring))
            if isinstance(gate, Vote):
                self._subcode(gate.inputs, gate.all_weights, b"")
            else:
                for subcode in gate.subcodes:
                    self._subcode(
                        subcode.sums, [1 << bit for bit in range(len(subcode.sums))], subcode.scores
                    )
        self.first_flip = len(self.sums)
        self.gates.append(_record(len(self.subcodes), 0, -1))
        self._subcode([*plan.flips, Sum()], [1] * (len(plan.flips) + 1), b"")

    def _subcode(self, sums: Iterable[Sum], weights: Iterable[int], scores: bytes) -> None:
        self.subcodes.append(_record(len(self.sums), len(self.scores) if scores else -1))
        self.scores += scores
        for total, weight in zip(sums, weights, strict=True):
            if total.check not in self._starts:
                self._starts[total.check] = len(self.positions)
                self.positions += bits.positions(total.check)
            start, size = self._starts[total.check], total.check.bit_count()
            self.sums.append(_record(start, start + size, len(self.taps), weight))
            self.taps += [_record(*tap) for tap in total.taps]


def _record(*fields: int) -> str:
    return f"{{{','.join(map(str, fields))}}}"
