"""The datasheet: a page of Markdown and its two pictures."""

import shlex
from collections.abc import Mapping
from typing import Any

import numpy as np

from majlogic.export import origin
from majlogic.export.diagram import block_diagram
from majlogic.export.recorder import Budget, Recorder
from majlogic.export.rendering import render
from majlogic.export.timing import COLUMNS, timing_diagram
from majlogic.formats.notation import Notation
from majlogic.gen import designer
from majlogic.gen.blank import describe_blank
from majlogic.gen.design import Design
from majlogic.gen.interface import Endless, Port
from majlogic.hdl.core import Core
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.ports import with_shell
from majlogic.hdl.verilog import Lowered
from majlogic.sim import stimulus
from majlogic.sim.models import model

Cost = Mapping[str, Any]
"""The fields of a decoder's measured cost."""

_MOST_SHOWN = 100
"""The most characters in a word that is shown as an example."""

_MOST_WORK = 2_000_000_000
"""Delta cycles times the length of the decoder's Verilog: a few seconds of Amaranth's simulator,
which runs all of a module's logic again for each level of it that changes. Past this the timing
diagram shows only the first clocks."""

_BENCH_SIZE = 10_000
"""Driving and recording the ports costs as much as so many characters of Verilog."""


def datasheet_files(
    design: Design, circuit: Lowered, size: int, cost: Cost | None
) -> dict[str, str]:
    """Return the page and its pictures. `circuit` is the decoder, of `size` characters."""
    code = design.code
    cores = {"encoder": with_shell(encoder(design)), "decoder": with_shell(decoder(design))}
    endless = isinstance(design.word, Endless)
    shown: dict[str, Any] = {"example": None} if endless else _example(design, cores, size)
    page = render(
        "templates/datasheet.md.j2",
        design,
        cores=cores,
        ports=_port_rows(cores),
        cost=cost,
        unit=code.alphabet.unit,
        guarantee=design.guarantee.sentence(code.alphabet.unit),
        blank=describe_blank(design),
        explanation=designer.architecture(design).explain(design),
        endless=endless,
        command=" ".join([origin.command(design), *_device_options(cost)]),
        source=next(iter(origin.carried_files(design)), None),
        **shown,
    )
    files = {"datasheet.md": page, "diagram.svg": block_diagram(design, circuit)}
    return files if endless else files | {"timing.svg": shown["picture"]}


def _example(design: Design, cores: Mapping[str, Core], size: int) -> dict[str, Any]:
    """Simulate the decoder on a damaged word, for the page's example and its timing diagram."""
    code, rng = design.code, np.random.default_rng(0)
    # Whole words show how they follow one another; one word of many clocks fills the picture.
    each_word = cores["decoder"].cycles_per_word
    count = 1 if design.word.beats > 4 or each_word > COLUMNS else 3
    errors = design.guarantee.sure
    messages = stimulus.messages(design, count, rng)
    sent = model(design).encode(messages)
    received, erased = stimulus.damage(design, sent, errors, rng)
    received = stimulus.as_taken(design, received)

    length = (count - 1) * each_word + design.word.beats + cores["decoder"].latency
    budget = Budget(COLUMNS, _MOST_WORK / (size + _BENCH_SIZE) / length)
    recorder, interface = Recorder(design, shell=True), cores["decoder"].interface
    ports = {port.name: recorder.core.signal(port) for port in interface.ports}
    clocks = recorder.record(received, erased, ports, budget=budget)
    if not (answered := any(clock.last for clock in clocks)):
        clocks = clocks[:COLUMNS]
    example = {
        "message": Notation(code.k, code.message_alphabet).write(messages)[0],
        "sent": Notation(code.n, code.alphabet).write(sent)[0],
        "received": Notation(code.n, design.word.alphabet).write(received)[0],
    }
    return {
        "example": example if max(map(len, example.values())) <= _MOST_SHOWN else None,
        "words": count,
        "damage": design.guarantee.damage(errors),
        "answered": answered,
        "picture": timing_diagram(design, interface, clocks),
    }


def _port_rows(cores: Mapping[str, Core]) -> list[tuple[Port, list[int | str]]]:
    """List each port of either core, with its width in each."""
    encoding, decoding = (
        {(p.name, p.is_input): p for p in (*core.interface.controls, *core.interface.ports)}
        for core in cores.values()
    )
    return [
        (port, [ports[key].width if key in ports else "" for ports in (encoding, decoding)])
        for key, port in (decoding | encoding | decoding).items()
    ]


def _device_options(cost: Cost | None) -> list[str]:
    """Return the options of `generate` that ask for this measurement."""
    names = ("device", "liberty")
    return [f"--{name} {shlex.quote(cost[name])}" for name in names if cost and cost.get(name)]
