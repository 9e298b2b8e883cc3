from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import majlogic
from majlogic.cli.output import force_option
from majlogic.cli.parameters import PATH, CodeCommand, Request, json_option
from majlogic.cli.printing import print_json, print_table

_CORES: dict[str, dict[str, Any]] = {
    "used": {"bare": True, "connect": ["status"]},
    "full": {},
    "bare": {"bare": True},
}


@click.command("synth", cls=CodeCommand)
@click.option("--device", default="ice40-hx8k", metavar="D", help="The device. Default ice40-hx8k.")
@click.option("--liberty", type=PATH, metavar="FILE", help="The cell library of --device asic.")
@click.option(
    "--part",
    type=click.Choice(["decoder", "encoder"], case_sensitive=False),
    default="decoder",
    help="Which core. Default decoder.",
)
@click.option(
    "--seed",
    type=click.IntRange(0, 2**31 - 1),
    default=1,
    metavar="N",
    help="The placer's seed. Default 1.",
)
@click.option("--keep", type=PATH, metavar="DIR", help="Keep the scripts and logs in DIR.")
@force_option
@json_option
def command(request: Request, keep: Path | None, as_json: bool, **how: Any) -> None:
    """Place and route a core, and print its cells and clock rate.

    The first row is the core as it is used: failed and errors connected, m_axis_tready tied high,
    and a register on each port counted. The full core has backpressure too, and is counted
    without those registers; the bare one is the first with its status left open.

    `majlogic boards` lists the devices. For xc7 and asic, Yosys counts cells and logic levels.

    \b
    Examples:
      majlogic synth ds-73-45 --optimize speed --device ice40-up5k
      majlogic synth dvb-rs --device asic --liberty cells.lib
    """
    design = request.design(buildable=True)
    costs = {
        name: asdict(majlogic.synthesize(design, keep=keep and keep / name, **ports, **how))
        for name, ports in _CORES.items()
    }
    if as_json:
        print_json(costs.pop("full") | costs)
        return
    words_per_clock = 1 / majlogic.manifest(design)[how["part"]]["cycles_per_word"]
    bits_per_clock = design.code.k * design.code.message_alphabet.bits * words_per_clock
    rows = [{"core": name} | _figures(cost, bits_per_clock) for name, cost in costs.items()]
    click.echo(f"The {how['part']} of {design.code.name} on {costs['full']['device']}:")
    print_table(list(rows[0]), (list(row.values()) for row in rows))


def _figures(cost: dict[str, Any], bits_per_clock: float) -> dict[str, object]:
    """A row of the table, by the headings of its columns."""
    if cost["device"] == "asic":
        area = "-" if cost["area"] is None else f"{cost['area']:.1f}"
        size = {"cells": cost["cells"], "flip-flops": cost["flip_flops"], "area": area}
    else:
        size = {
            "cells": cost["cells"],
            "LUTs": cost["luts"],
            "flip-flops": cost["flip_flops"],
            "block RAMs": cost["brams"],
        }
    if cost["fmax_mhz"] is None:
        return size | {"logic levels": cost["logic_levels"]}
    rate = bits_per_clock * cost["fmax_mhz"]
    return size | {
        "MHz": f"{cost['fmax_mhz']:.1f}",
        "Mbit/s": f"{rate:.0f}",
        "Mbit/s a cell": f"{rate / max(cost['cells'], 1):.3f}",
    }
