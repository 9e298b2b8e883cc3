"""The lists of codes and tools. They are quick to read, since no code is built."""

import json
from pathlib import Path
from typing import Any

TABLE = Path(__file__).with_name("catalogue.json")
"""The stored catalogue, which `python -m majlogic._listing` writes."""


def list_codes() -> list[dict[str, Any]]:
    """The name, n, k, t, methods and title of each listed code. A family has more members."""
    return json.loads(TABLE.read_bytes())["codes"]


def list_groups() -> dict[str, list[str]]:
    """The listed names under their headings, the standards and the usual choices first."""
    return json.loads(TABLE.read_bytes())["groups"]


def list_tools() -> list[dict[str, Any]]:
    """The name of each outside program, its path or None, and what installs it."""
    from majlogic.sim import tools

    found = {name: tools.locate(name) for name in tools.PROGRAMS}
    return [
        {"name": name, "path": path and str(path), "install": tools.PROGRAMS[name]}
        for name, path in found.items()
    ]
