"""Writes down what a user can depend on. Run it with the Python of a release, from any folder."""

import dataclasses
import inspect
import json
import re
import shutil
import tempfile
from pathlib import Path

import click
import numpy as np

import majlogic
from majlogic.cli.program import program
from majlogic.hdl.verilog import convert

HERE = Path(__file__).parent
SPEED = {"optimize": "speed"}
FORM_LEFT_OPEN = ["bch-15-7", "bch-31-21", "bch-63-51", "pocsag", "golay24", "hamming-63-57"]
DESIGNS = [
    *((code, options) for code in FORM_LEFT_OPEN for options in ({}, SPEED)),
    # Its t is short of its distance, and `errors` may widen with t unless `correct` holds it.
    ("bch-63-16", {"correct": 7}),
    ("hamming-7-4", {"form": "parallel", "pipeline": 1, "extend": True, "name": "link"}),
    ("ds-21-11", {"form": "type1", "width": 4, "output": "codeword"}),
    ("ds-21-11", {"form": "type2", "width": 3, "erasures": True}),
    ("ds-73-45", {"method": "iterative"}),
    ("golay-23-12", {"method": "scr-trap"}),
    ("rm-16-5", {"form": "serial", "width": 2}),
    ("ols-32-16", {"shorten": 4}),
    (None, {"poly": "0x139", "length": 17}),
    ("rs-15-11", {"erasures": True}),
    ("ccsds-rs", {}),
    ("concat-49-9", {}),
    ("realrm-8-4", {}),
]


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
    options = [field.name for field in dataclasses.fields(made.options)]
    choices = [f"{key} {value}" for key, values in majlogic.CHOICES.items() for value in values]
    return found | {"majlogic": list(majlogic.__all__), "options": options, "CHOICES": choices}


def verilog_ports(core, module):
    """The direction and width of each port, as `i8` or `o1`."""
    header = re.search(rf"^module {module}\b(.*?)\);", convert(core, module), re.M | re.S)[1]
    declared = r"^\s*(in|out)put\s+(?:(?:wire|reg|signed)\s+)*(?:\[\s*(\d+):0\]\s*)?(\w+)"
    return {
        name: f"{direction[0]}{int(top or 0) + 1}"
        for direction, top, name in re.findall(declared, header, re.M)
    }


def cores(code, options, ports=verilog_ports):
    """A design's form, modules and ports, and the word of one fixed message."""
    made = majlogic.design(code, **options)
    manifest = majlogic.manifest(made)
    bits = manifest.get("symbol_bits", 3)
    message = np.array([(37 * i * i + 11 * i + 5) % 251 for i in range(made.code.k)]) % 2**bits
    (word,) = majlogic.encode(made, message)
    facts = {"code": code, "options": options, "t": made.t, "form": made.form}
    facts["word"] = "".join(f"{value:0{-(-bits // 4)}x}" for value in word.tolist())
    if "sample_bits" in manifest:
        facts["word"] = " ".join(map(str, word))
    for part in ("encoder", "decoder"):
        module = manifest[part]["module"]
        facts[part] = module, ports(getattr(majlogic, part)(made), module)
    return json.loads(json.dumps(facts))


def _write(name, rows):
    lines = (f"{json.dumps(key)}: {json.dumps(row, separators=',:')}" for key, row in rows.items())
    (HERE / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


if __name__ == "__main__":
    for listing in (commands, functions, names):
        _write(listing.__name__, listing())
    designs = [cores(*each) for each in DESIGNS]
    labels = ("-".join(map(str, [each["code"], *each["options"].values()])) for each in designs)
    _write("designs", dict(zip(labels, designs, strict=True)))
    with tempfile.TemporaryDirectory() as bundle:
        majlogic.generate(majlogic.design(HERE / "beacon_code.toml"), bundle)
        for file in ("manifest.json", "certificate.json"):
            shutil.copy(Path(bundle, file), HERE)
