"""What a core costs: its exported Verilog through Yosys and nextpnr."""

import os
import shutil
import tempfile
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from majlogic.boards import counting, harness
from majlogic.boards.devices import ASIC, Device, Technology, lookup_device
from majlogic.boards.fitting import refuse_if_too_large
from majlogic.boards.mapping import mapping_settings
from majlogic.boards.reports import Cost, Utilisation, count_primitives, read_timing
from majlogic.boards.retargeting import with_default_target
from majlogic.gen import progress
from majlogic.gen.design import Design
from majlogic.gen.errors import InputError, ToolError
from majlogic.hdl import cores, verilog
from majlogic.sim import tools
from majlogic.sim.staging import OutputFolder

_PARTS = {"decoder": cores.decoder, "encoder": cores.encoder}
_CORE = "core"


def synthesize(
    design: Design,
    device: str = "ice40-hx8k",
    *,
    bare: bool = False,
    connect: Collection[str] = (),
    part: str = "decoder",
    keep: Path | None = None,
    seed: int | Sequence[int] = 1,
    liberty: str | os.PathLike[str] | None = None,
    force: bool = False,
) -> Cost:
    """Place and route the decoder or the encoder; for `xc7` and `asic`, only map it.

    Args:
        design: What `majlogic.design` gave.
        device: A name that `majlogic boards` lists. It sets the target, if the design has none.
        bare: Count the registers on the ports too, tie `m_axis_tready` high, and leave `failed`
            and `errors` open.
        connect: What a bare core has in use all the same: `"status"`, `"backpressure"` or both.
        part: `"decoder"` or `"encoder"`.
        keep: A folder that gets the Verilog, scripts and logs, even when a tool fails.
        seed: The placer's seed. Of several, the one with the median clock rate counts.
        liberty: The Liberty file of the standard cells, for the device `asic` alone.
        force: Replace files in `keep` that majlogic did not write.
    """
    chosen = lookup_device(device)
    if chosen is ASIC and liberty is None:
        raise InputError("--device asic needs --liberty FILE, the library of its standard cells")
    if chosen is not ASIC and liberty is not None:
        raise InputError(f"--liberty is for --device asic, not {chosen.name}")
    if part not in _PARTS:
        raise InputError(f"--part must be {' or '.join(_PARTS)}, not {part!r}")
    if not set(connect) <= set(harness.OPTIONAL):
        raise InputError(f"connect may hold {' and '.join(harness.OPTIONAL)}, not {connect!r}")
    if not (seeds := [seed] if isinstance(seed, int) else list(seed)):
        raise InputError("give at least one seed")
    if isinstance(chosen, Device):
        tools.require(chosen.family.nextpnr)
    used, subject = connect if bare else harness.OPTIONAL, f"the {part} of {design.code.name}"
    if kept := keep and OutputFolder(Path(keep), "synth", force=force):
        kept.check(["core.v", "harness.v"])
    with tempfile.TemporaryDirectory(prefix="majlogic-") as scratch:
        folder = Path(scratch)
        if liberty is not None:
            counting.take_liberty(liberty, folder)
        design = with_default_target(design, chosen.target)
        core = _PARTS[part](design)
        try:
            with progress.task(f"Writing {subject}"):
                _write(folder / "core.v", verilog.convert(core, _CORE))
                _write(folder / "harness.v", harness.harness(core, _CORE, used))
            if isinstance(chosen, Technology):
                with progress.task(f"Synthesizing {subject}"):
                    return _count(design, chosen, folder, bare=bare)
            pins = harness.pin_count(core, used) <= chosen.pins
            return _Placement(design, chosen, folder, subject, seeds).measure(bare=bare, pins=pins)
        finally:
            if kept:
                with kept.staged() as staged:
                    shutil.copytree(scratch, staged, dirs_exist_ok=True, copy_function=shutil.copy)


def _write(file: Path, text: str) -> None:
    file.write_text(text, encoding="utf-8", newline="\n")


def _read_commands(design: Design) -> list[str]:
    """The Yosys commands that come before synthesis."""
    return [*mapping_settings(design), "read_verilog core.v harness.v"]


def _count(design: Design, technology: Technology, folder: Path, *, bare: bool) -> Cost:
    count = counting.count_asic if technology is ASIC else counting.count_xc7
    return replace(
        count(folder, _read_commands(design), harness.MODULE if bare else _CORE), bare=bare
    )


@dataclass(frozen=True)
class _Placement:
    """Yosys and nextpnr, on the core and the harness that are in the folder."""

    design: Design
    device: Device
    folder: Path
    subject: str
    seeds: Sequence[int]

    def measure(self, *, bare: bool, pins: bool) -> Cost:
        with progress.task(f"Synthesizing {self.subject}"):
            counting.run_yosys(self.folder, *self._script(bare=bare, pins=pins))
        with progress.task(f"Placing and routing on {self.device.name}"):
            arguments = ["--report", "report.json"]
            if self.device.clock_pin:
                _write(self.folder / "clock.cst", f'IO_LOC "clk" {self.device.clock_pin};\n')
                arguments += ["--vopt", "cst=clock.cst"]
            timings = []
            for seed in self.seeds:
                utilisation = self._nextpnr(harness.MODULE, seed, *arguments)
                timings.append(read_timing(self.folder / "report.json"))
            if not bare:
                utilisation = self._nextpnr(_CORE, self.seeds[0], "--pack-only")

        counted = harness.MODULE if bare else _CORE
        netlist, family = self.folder / f"{counted}.json", self.device.family
        fmax, path = sorted(timings, key=lambda timing: timing[0])[(len(timings) - 1) // 2]
        return Cost(
            device=self.device.name,
            bare=bare,
            cells=utilisation.cells.used,
            luts=count_primitives(netlist, counted, family.lut),
            flip_flops=count_primitives(netlist, counted, family.flip_flop),
            brams=utilisation.brams.used,
            fmax_mhz=fmax,
            critical_path=path,
            pins=pins,
        )

    def _script(self, *, bare: bool, pins: bool) -> list[str]:
        synth = f"{self.device.family.synth} -top {harness.MODULE}"
        lines = _read_commands(self.design)
        if bare:
            lines.append(synth)
        else:
            # Mapped apart from its harness, the netlist that is counted is the one that is timed.
            lines += [
                f"setattr -mod -set keep_hierarchy 1 {_CORE}",
                synth,
                *self._core_alone(),
                f"setattr -mod -unset keep_hierarchy {_CORE}",
                "flatten",
            ]
        if not pins:
            # Nothing is optimised after this, so the logic stays as if the pins were there.
            lines.append(f"delete -port {harness.MODULE}/*_pin")
        if self.device.clock_pin:
            lines.append(f"iopadmap -inpad IBUF O:I {harness.MODULE}/clk")
        return [*lines, f"write_json {harness.MODULE}.json"]

    def _core_alone(self) -> list[str]:
        write = f"write_json {_CORE}.json"
        if not self.device.clock_pin:
            return [write]
        # Gowin's packer refuses a port that has no buffer.
        return ["design -push-copy", f"delete -port {_CORE}/*", write, "design -pop"]

    def _nextpnr(self, top: str, seed: int, *arguments: str) -> Utilisation:
        log = self.folder / f"nextpnr-{top}.log"
        try:
            tools.run(
                self.device.family.nextpnr,
                *self.device.arguments,
                *("--json", f"{top}.json", "--top", top, "--seed", str(seed)),
                *("--timing-allow-fail", "--quiet", "--log", log.name, *arguments),
                folder=self.folder,
            )
        except ToolError:
            used = Utilisation.read(self.device.family, log)
            refuse_if_too_large(self.design, self.subject, self.device.name, used)
            raise
        return Utilisation.read(self.device.family, log)
