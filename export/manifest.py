"""manifest.json: what a script needs to know of a design, and the way back to the design."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from majlogic.export import origin
from majlogic.formats.sources import read_options
from majlogic.formats.stored import FORMAT, load_stored
from majlogic.gen import designer, shell
from majlogic.gen.codes.code import Code
from majlogic.gen.codes.syndrome import parity_checks
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.interface import Port
from majlogic.gen.options import MATRIX_FILES, Options
from majlogic.gen.soft.design import noise_test_of
from majlogic.hdl.core import Core
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.ports import with_shell

FILE = "manifest.json"

# What must come out the same when the design is made again. The plan need not: no proof reads it.
_IDENTITY = ("name", "n", "k", "t", "correct")
_SHAPE = ("form", "width", "pipeline")


def manifest(design: Design) -> dict[str, Any]:
    """The manifest of a `design`, as plain JSON values. Nothing is elaborated, so it is cheap."""
    code = design.code
    fields: dict[str, Any] = {
        "name": code.name,
        "n": code.n,
        "k": code.k,
        "t": design.t,
        **design.guarantee.stated(),
        "method": design.method,
        "form": design.form,
        "gates": design.plan.gate_count,
        "checks": design.plan.check_count,
        "decoder": _core(f"{design.stem}_decoder", decoder(design)),
        "encoder": _core(f"{design.stem}_encoder", encoder(design)),
        "testbench": _module(f"{design.stem}_tb"),
        "kind": code.kind,
        "width": design.width,
        "pipeline": design.pipeline,
        "optimize": design.optimize,
        "output": design.output,
        "correct": design.correct,
        "erasures": design.erasures,
        **shell.stated(design),
    }
    if code.alphabet.signed:
        fields |= {"message_bits": code.message_alphabet.bits, "sample_bits": code.alphabet.bits}
    else:
        fields["symbol_bits"] = code.alphabet.bits
    if design.options.soft:
        test = noise_test_of(design)
        fields |= {"soft": design.options.soft, "false_accept": test.false_accept if test else 1}
    if design.options.syndrome:
        fields["parity_check"] = [f"{check:0{code.n}b}" for check in parity_checks(code)[::-1]]
    return fields | {
        "format": FORMAT,
        "source": origin.source(design),
        "options": design.options.written(),
        "command": origin.command(design),
    }


def _module(name: str) -> dict[str, Any]:
    return {"module": name, "file": f"{name}.v"}


def port_fields(ports: list[Port]) -> dict[str, Any]:
    """The direction and width of each port, by name."""
    return {p.name: {"direction": "in" if p.is_input else "out", "width": p.width} for p in ports}


def _core(name: str, core: Core) -> dict[str, Any]:
    core = with_shell(core)
    interface = core.interface
    widths = {port.member: port.width for port in interface.ports}
    fields = _module(name) | {
        "in_width": interface.fields(inputs=True)[0].width,
        "out_width": interface.fields(inputs=False)[0].width,
        "cycles_per_word": core.cycles_per_word,
        "latency": core.latency,
        "in_beats": core.takes.beats,
        "out_beats": core.gives.beats,
        "ports": port_fields([*interface.controls, *interface.ports]),
    }
    if core.has_erasures:
        fields["user_width"] = widths["erased"]
    if core.has_status:
        fields["errors_width"] = interface.count_width
    return fields


def read_manifest(folder: Path) -> dict[str, Any]:
    """The manifest of the bundle in a folder."""
    path = Path(folder, FILE)
    try:
        fields = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(
            f"cannot read {path}: {error.strerror}; give a folder that `majlogic generate` wrote"
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON ({error}); generate the bundle again") from None
    if not isinstance(fields, dict) or fields.get("format") not in range(1, FORMAT + 1):
        raise InputError(
            f"{path} is not a manifest of format 1 to {FORMAT}; generate the bundle again"
        )
    return fields


def read_design(folder: Path) -> Design:
    """Make the design of a bundle again, from nothing but the bundle."""
    path, stated = Path(folder, FILE), read_manifest(folder)
    try:
        source, given = stated["source"], stated["options"]
        copies = {name: Path(folder, copy) for name, copy in MATRIX_FILES.items() if name in given}
        options = read_options(given | copies)
        if source is not None and Path(source).suffix:
            source = str(Path(folder, Path(source).name))
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            f"{path} has no valid `source` and `options`; generate the bundle again"
        ) from None
    code, options = load_stored(source, options, stated)
    design = replace(_as_stated(code, options, stated), source=source)
    made = manifest(design)
    for field in (*_IDENTITY, *_SHAPE):
        if stated.get(field) != made[field]:
            raise InputError(
                f"{path} gives {field} as {stated.get(field)!r}, but its source and options "
                f"make {made[field]!r}; generate the bundle again"
            )
    return design


def _as_stated(code: Code, options: Options, stated: dict[str, Any]) -> Design:
    """Make the design that a manifest states, even if today's defaults would choose another."""
    shape: dict[str, Any] = {field: stated.get(field) for field in _SHAPE}
    if shape["form"] == "parallel":
        shape["width"] = None
    # Only a named method keeps out a newer decoder, or the t that shortening gains.
    choices: list[dict[str, Any]] = [{}, shape | {"method": stated.get("method")}]
    for chosen in choices:
        with suppress(InputError):
            design = designer.design(code, replace(options, **chosen))
            if all(
                getattr(design, field) == stated.get(field) for field in ("t", "method", *_SHAPE)
            ):
                return design
    return designer.design(code, replace(options, **shape))
