"""The lower part of the diagram: which stages of a register each check reads, and the votes."""

from dataclasses import dataclass
from typing import Any

from majlogic.export.decoders.majority import wiring
from majlogic.export.decoders.majority.wiring import Stage, Voter, Wired
from majlogic.gen.algebra import bits
from majlogic.gen.decoders.majority.builds import deciding_place
from majlogic.gen.decoders.majority.plan import Vote
from majlogic.gen.wording import counted
from majlogic.hdl.core import DecoderCore

_SPAN = 600
"""The most pixels that a register takes."""

_MOST_ROWS = 20
_MOST_VOTERS = 4


@dataclass(frozen=True)
class _Row:
    taps: list[float]
    gates: str
    terms: int
    note: str = ""


def panels(core: DecoderCore) -> list[dict[str, Any]]:
    """A panel for each register that votes are taken on."""
    design, code = core.design, core.design.code
    if design.form in ("parallel", "serial"):
        first = deciding_place(design)
        whose = f"The word of {code.root.name}" if code.parent else "The received word"
        stage = wiring.whole_word(design, first)
        return [_panel(stage, f"{whose}, and the votes on its position {first}", "flip", 0)]

    stages = wiring.stages(design, core.trials[0])
    leads_to = "to the trap" if design.plan.lock else "flip"
    lead = ", for the first bit of a beat" if design.width > 1 else ""
    divisor = code.root.polynomial if design.form == "type1" else None
    return [
        _panel(stage, f"The register “{stage.register}” and its checks{lead}", output, divisor or 1)
        for stage, output in zip(
            stages, [*["next ring"] * (len(stages) - 1), leads_to], strict=True
        )
    ]


def _panel(stage: Stage, title: str, leads_to: str, loop: int) -> dict[str, Any]:
    """Draw one register with its votes. `loop` marks the stages that its last one feeds."""
    pitch = min(28, _SPAN / stage.size)

    def places(stages: int, offset: float) -> list[float]:
        return sorted({round((at + offset) * pitch) for at in bits.positions(stages)})

    def row(wired: Wired, note: str = "") -> _Row:
        names = wired.gates if len(wired.gates) < 3 else (wired.gates[0], "…", wired.gates[-1])
        terms = wired.places.bit_count() + len(wired.gates)
        return _Row(places(wired.places, 0.5), "+".join(names), terms, note)

    voters = list(stage.voters)
    hidden = max(len(voters) - _MOST_VOTERS, 0)
    if hidden:
        voters[_MOST_VOTERS - 2 : -1] = []
    most = _MOST_ROWS if len(voters) == 1 else _MOST_ROWS // 2
    groups = []
    for voter in voters:
        shown = len(voter.inputs) if len(voter.inputs) <= most else most - 2
        groups.append(
            {
                "rows": [*map(row, voter.inputs[:shown], _notes(voter))],
                "more": len(voter.inputs) - shown,
                "rule": _rule(voter),
                "name": leads_to if stage.direct and voter is voters[-1] else voter.name,
                "skipped": hidden + 1 if hidden and voter is voters[-1] else 0,
            }
        )
    if not stage.direct:
        groups.append(
            {"rows": [row(stage.output)], "more": 0, "rule": [], "name": leads_to, "skipped": 0}
        )
    every = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if step * pitch >= 17)
    every *= 2 if stage.size > 100 else 1
    return {
        "title": title,
        "size": stage.size,
        "pitch": pitch,
        "numbered": range(0, stage.size, every),
        "loop": places(loop & bits.ones(stage.size), 0),
        "groups": groups,
    }


def _notes(voter: Voter) -> list[str]:
    gate = voter.gate
    if isinstance(gate, Vote):
        return [(f"x{weight}" if gate.weights else "") for weight in gate.all_weights]
    return [f"c{number}" for number, subcode in enumerate(gate.subcodes, 1) for _ in subcode.sums]


def _rule(voter: Voter) -> list[str]:
    gate = voter.gate
    if isinstance(gate, Vote):
        return [f"≥ {gate.threshold}", f"of {sum(gate.all_weights)}"]
    return [f"≥ {gate.threshold}", counted(len(gate.subcodes), "table")]
