"""Writes down what a release's manual promises.

Run it with the Python of that release, and give it the folder of the release's checkout.
"""

import hashlib
import inspect
import json
import re
import shlex
import sys
from pathlib import Path

import click
import numpy as np

import majlogic
from majlogic.cli.program import program

HERE = Path(__file__).parent
LONGEST = 1100
"""Longer codes of the catalogue take seconds each to plan."""


def commands():
    """For each command, every spelling of its flags with any choices."""
    context = click.Context(program)
    named = {name: program.get_command(context, name) for name in program.list_commands(context)}
    return {
        name: sorted(
            f"{flag} {choice}".strip()
            for parameter in command.get_params(context)
            for flag in (*parameter.opts, *parameter.secondary_opts)
            for choice in ("", *getattr(parameter.type, "choices", ()))
        )
        for name, command in ({"majlogic": program} | named).items()
    }


def functions():
    """Each function's parameters: `N:name` may be given in place N, and `name=` left out."""
    return {
        name: [
            spelling
            for place, p in enumerate(inspect.signature(function).parameters.values())
            for spelling, holds in (
                (p.name, True),
                (f"{place}:{p.name}", p.kind is p.POSITIONAL_OR_KEYWORD),
                (f"{p.name}=", p.default is not p.empty),
            )
            if holds
        ]
        for name in majlogic.__all__
        if inspect.isfunction(function := getattr(majlogic, name))
    }


def names():
    """The public names of the package and of what it gives, and the values of the options."""
    made = majlogic.design("ds-21-11", erasures=True)
    things = {
        "Design": made,
        "Decoded": majlogic.decode(made, "0" * 21),
        "decoder": majlogic.decoder(made),
        "encoder": majlogic.encoder(made),
    }
    found = {key: [n for n in dir(thing) if n[0] != "_"] for key, thing in things.items()}
    choices = [f"{key} {value}" for key, values in majlogic.CHOICES.items() for value in values]
    return found | {"majlogic": list(majlogic.__all__), "CHOICES": choices}


def cores(arguments):
    """The t, modules and ports of the design on a command line, and a digest of one codeword."""
    context = click.Context(program)
    parsed = program.get_command(context, "show").make_context("show", shlex.split(arguments))
    given = {name: value for name, value in parsed.params.items() if name in majlogic.OPTIONS}
    options = {n: value for n, value in given.items() if value is not None and value is not False}
    made = majlogic.design(*parsed.params["codes"], **options)
    manifest = majlogic.manifest(made)
    message = np.array([(37 * i * i + 11 * i + 5) % 251 for i in range(manifest["k"])])
    word = majlogic.encode(made, message % 2 ** manifest.get("symbol_bits", 3))
    facts = {"t": made.t, "word": hashlib.sha256(str(word.tolist()).encode()).hexdigest()[:12]}
    for part in ("encoder", "decoder"):
        facts[part] = [manifest[part]["module"]] + [
            f"{port['direction']} {port['width']} {name}"
            for name, port in manifest[part]["ports"].items()
            if not name.endswith(("tvalid", "tready"))
        ]
    return facts


def _requests(manual):
    """The arguments of each `generate` and `show` in the manual that needs no file."""
    lines = re.findall(r"majlogic (?:generate|show) ([^#`&|\n]+)", manual)
    own_options = r" (-o|--trace|--device|--liberty) \S+| --json"
    requests = (re.sub(own_options, "", line).strip() for line in lines)
    return [each for each in requests if not re.search(r"\.[a-z]|[A-Z]{3}|\\|\$", each)]


def _write(name, rows):
    lines = (f"{json.dumps(key)}: {json.dumps(row, separators=',:')}" for key, row in rows.items())
    (HERE / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    pages = [Path(sys.argv[1], "README.md"), *sorted(Path(sys.argv[1], "docs").rglob("*.md"))]
    manual = "\n".join(page.read_text(encoding="utf-8") for page in pages)
    python = Path(sys.argv[1], "docs", "python.md").read_text(encoding="utf-8")
    shown = set(re.findall(r"[`.](\w+)", python))
    _write("commands", commands())
    _write("functions", functions())
    _write("names", {k: [n for n in v if n in shown or k == "CHOICES"] for k, v in names().items()})
    listed = [code["name"] for code in majlogic.list_codes() if code["n"] <= LONGEST]
    _write("designs", {each: cores(each) for each in dict.fromkeys([*listed, *_requests(manual)])})
