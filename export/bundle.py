"""The bundle: everything that a user takes away."""

import json
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from majlogic.export import manifest as manifests
from majlogic.export import origin
from majlogic.export.c_model import model_files
from majlogic.export.certificate import certificate_files
from majlogic.export.datasheet import Cost, datasheet_files
from majlogic.export.headers import refuse_standard_header
from majlogic.export.link import stream_model_files, stream_testbench
from majlogic.export.memory import memory_files
from majlogic.export.rendering import header, render
from majlogic.export.summary import summary
from majlogic.export.testbench import testbench
from majlogic.export.vhdl import vhdl_package
from majlogic.formal import proof_files
from majlogic.gen import designer, progress
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError
from majlogic.gen.memory import MemoryDesign
from majlogic.gen.options import MATRIX_FILES
from majlogic.hdl.core import Core
from majlogic.hdl.cores import decoder, encoder
from majlogic.hdl.ports import with_shell
from majlogic.hdl.verilog import Lowered, lower_core
from majlogic.sim.models import model
from majlogic.sim.models.link import StreamModel
from majlogic.sim.staging import OutputFolder

_UNMEASURED_MHZ = 50


def bundle_folder(design: Design, folder: Path, *, force: bool = False) -> OutputFolder:
    """Check that the design's bundle can be written in the folder, before any long work."""
    designer.ensure_buildable(design)
    refuse_standard_header(design)
    output = OutputFolder(folder, "bundle", force=force, unlisted=_unlisted_files(folder))
    output.check([manifests.FILE, f"{design.stem}_decoder.v", f"{design.stem}_encoder.v"])
    return output


def write_bundle(
    design: Design,
    output: OutputFolder,
    cost: Cost | None,
    echo: Callable[[str], object] | None,
    memory: MemoryDesign | None = None,
) -> list[Path]:
    """Write the bundle whole or not at all, in place of any earlier one, and return its files."""
    with progress.task("Building the cores"):
        circuits = {"decoder": lower_core(decoder(design)), "encoder": lower_core(encoder(design))}
    try:
        texts = _texts(design, circuits, cost, memory)
        contents = {name: text.encode() for name, text in texts.items()}
        for name, source in origin.carried_files(design).items():
            # A code file that already lies where its copy would go stays the user's.
            copy = output.path / name
            if isinstance(source, bytes):
                contents[name] = source
            elif name in output.ours or not (copy.exists() and copy.samefile(source)):
                contents[name] = source.read_bytes()
        with output.staged() as scratch:
            for name, content in contents.items():
                (scratch / name).parent.mkdir(exist_ok=True)
                (scratch / name).write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write the bundle in {output.path}: {error}") from None
    if echo:
        echo(summary(design, circuits["decoder"], cost))
    return [output.path / name for name in (*contents, output.ledger)]


def _unlisted_files(folder: Path) -> list[str]:
    """Name the files of a bundle that has no ledger, as release 0.1.0 wrote it."""
    try:
        stated = manifests.read_manifest(folder)
        stem = stated["decoder"]["module"].removesuffix("_decoder")
        names = [copy for option, copy in MATRIX_FILES.items() if option in stated["options"]]
    except (InputError, KeyError, TypeError, AttributeError):
        return []
    names += [manifests.FILE, "datasheet.md", "certificate.json"]
    names += {f"{stem}_code.toml", f"{stem}_code.alist"} & {str(stated.get("source"))}
    if "memory" not in stated:
        names += ["diagram.svg", "timing.svg", "formal/README.md"]
        for part in ("encoder", "decoder"):
            names += [f"formal/{stem}_{part}.sby", f"formal/{stem}_{part}_properties.v"]
    endings = (
        "_encoder.v",
        "_decoder.v",
        "_memory.v",
        "_tb.v",
        "_pkg.vhd",
        ".c",
        ".h",
        ".core",
        ".sdc",
    )
    for name in ("check_certificate.py", *(stem + ending for ending in endings)):
        with suppress(OSError, ValueError):
            if b"Made by:   majlogic " in (folder / name).read_bytes():
                names.append(name)
    return names


def _texts(
    design: Design, circuits: dict[str, Lowered], cost: Cost | None, memory: MemoryDesign | None
) -> dict[str, str]:
    fields = manifests.manifest(design)
    files = {manifests.FILE: json.dumps(fields, indent=2) + "\n"}
    opening = "".join(f"// {line}\n" for line in header(design))
    with progress.task("Writing the Verilog"):
        for part, circuit in circuits.items():
            files[fields[part]["file"]] = f"{opening}\n{circuit.text(fields[part]['module'])}"
    stream = golden if isinstance(golden := model(design), StreamModel) else None
    files |= stream_model_files(stream) if stream else model_files(design)
    files |= certificate_files(design)
    files[f"{design.stem}_pkg.vhd"] = vhdl_package(design)
    if memory:
        with progress.task("Writing the memory"):
            return memory_files(memory, files)
    verilog = files[fields["decoder"]["file"]]
    with progress.task("Writing the testbench"):
        files[fields["testbench"]["file"]] = (
            stream_testbench(stream, len(verilog)) if stream else testbench(design, len(verilog))
        )
    with progress.task("Writing the datasheet"):
        files |= datasheet_files(design, circuits["decoder"], len(verilog), cost)
    files[f"{design.stem}.core"] = render("templates/core.j2", design)
    files[f"{design.stem}.sdc"] = _constraints(design, "decoder", decoder(design), cost)
    files[f"{design.stem}_encoder.sdc"] = _constraints(design, "encoder", encoder(design), cost)
    return files if design.unproved else files | proof_files(design)


def _constraints(design: Design, part: str, core: Core, cost: Cost | None) -> str:
    """The SDC of one core. It names the inputs, as SDC has no portable "all but the clock"."""
    interface, timed = with_shell(core).interface, cost if cost and cost["fmax_mhz"] else None
    inputs = [port.name for port in (*interface.controls, *interface.ports) if port.is_input]
    return render(
        "templates/clock.sdc.j2",
        design,
        part=part,
        megahertz=int(timed["fmax_mhz"]) if timed else _UNMEASURED_MHZ,
        cost=timed,
        clock=interface.clock,
        inputs=[name for name in inputs if name != interface.clock],
    )
