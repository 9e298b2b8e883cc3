"""Proving a design or a bundle."""

import os
from pathlib import Path

from majlogic import formal
from majlogic.export.manifest import manifest, read_design, read_manifest
from majlogic.export.memory import read_memory
from majlogic.formal import Proof
from majlogic.gen import designer
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.verilog import convert

_CORES = {"encoder": encoder, "decoder": decoder}


def prove(
    subject: Design | str | os.PathLike[str],
    *,
    timeout: float = 600,
    traces: str | os.PathLike[str] | None = None,
) -> Proof:
    """Prove a design's Verilog or, given a bundle's folder, the Verilog as it lies there.

    Args:
        subject: The design, or the folder.
        timeout: Seconds, for the whole run.
        traces: A folder in which a refuted property leaves a VCD file.
    """
    if not timeout > 0:
        raise InputError(f"the timeout must be above 0 seconds, not {timeout:g}")
    design = subject if isinstance(subject, Design) else read_design(Path(subject))
    if design.unproved:
        raise InputError(design.unproved)
    designer.ensure_buildable(design)
    fields, memory = manifest(design), None
    if isinstance(subject, Design):
        texts = {
            part: convert(make(design), fields[part]["module"]) for part, make in _CORES.items()
        }
    else:
        if memory := read_memory(Path(subject), design):
            fields["memory"] = {"module": memory.module, "file": f"{memory.module}.v"}
        parts = [part for part in (*_CORES, "memory") if part in fields]
        texts = {part: _read_core(Path(subject), part, fields[part]) for part in parts}
    kept = None if traces is None else Path(traces)
    return formal.prove(design, texts, timeout=timeout, traces=kept, memory=memory)


def _read_core(folder: Path, part: str, made: dict[str, str]) -> str:
    # Otherwise the file that a user's scripts take from the manifest might not be the one proved.
    stated = read_manifest(folder).get(part)
    for field in ("module", "file"):
        if not isinstance(stated, dict) or stated.get(field) != made[field]:
            raise InputError(
                f"the manifest in {folder} does not give {made[field]} as the {part}'s {field}; "
                "generate the bundle again"
            )
    path = folder / made["file"]
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
