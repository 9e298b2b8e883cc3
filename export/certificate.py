"""The certificate as JSON, and the stand-alone program that checks it."""

import json
from typing import Any

from majlogic.export.decoders import exporter_of
from majlogic.export.rendering import render
from majlogic.gen.blank import left_out_zeros
from majlogic.gen.design import Design


def certificate(design: Design) -> dict[str, Any]:
    code = design.code
    claim = {"format": 1, "kind": code.kind, "name": code.name, "n": code.n, "k": code.k}
    facts = exporter_of(design).facts(design)
    facts |= {name: certificate(part) for name, part in design.parts.items()}
    if design.blank is not None:
        facts |= {"blank": design.blank, "left_out_zeros": left_out_zeros(design)}
    return claim | {"t": design.t, "method": design.method} | design.guarantee.stated() | facts


def certificate_files(design: Design) -> dict[str, str]:
    fields = ",\n".join(
        f"  {json.dumps(name)}: {_lay_out(value)}" for name, value in certificate(design).items()
    )
    return {
        "certificate.json": f"{{\n{fields}\n}}\n",
        "check_certificate.py": render("templates/checker.py.j2", design),
    }


def _lay_out(value: Any) -> str:
    """Write JSON with a line for each item of a long list."""
    line = json.dumps(value)
    if len(line) <= 80 or not isinstance(value, list) or isinstance(value[0], int | None):
        return line
    return "[\n" + ",\n".join(f"    {json.dumps(item)}" for item in value) + "\n  ]"
